use lowdisc::Value;

use crate::{CosetRule, Error, row};

/// A compact group. The group is a value, which carries its size.
///
/// An element's [components](Value) are its row in blocks and files, and all
/// elements have as many as the identity. Methods may panic on an element of
/// another group.
pub trait CompactGroup: Clone + Send + Sync + 'static {
    /// An element of the group.
    type Element: Value;

    /// The identity.
    fn identity(&self) -> Self::Element;

    /// The product *ab*.
    fn multiply(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// The inverse.
    fn inverse(&self, g: &Self::Element) -> Self::Element;

    /// How far `g` is from the group, by the equations that define it: 0 for an
    /// element, and about the size of the error for one that rounding has moved.
    /// The [law suite](crate::laws) takes anything with no drift for an element.
    fn drift(&self, g: &Self::Element) -> f64;

    /// Moves `g` back to the group from a small [`drift`](Self::drift). Long
    /// products call it every few steps.
    fn renormalize(&self, g: &mut Self::Element);

    /// Where `g` lies in a Euclidean space, in which distances between elements are
    /// taken. The default is its components. Override it if those jump, as an angle
    /// does after a full turn.
    fn position(&self, g: &Self::Element) -> Vec<f64> {
        row::components(g)
    }
}

/// A group whose [positions](CompactGroup::position) keep their distances under
/// translation. Its [`Chain`](crate::Chain) is a [`Metric`](lowdisc::Metric), and so
/// has the discrepancy of a [`PointSet`](lowdisc::PointSet).
pub trait MeanDistance: CompactGroup {
    /// The mean distance from the identity to a random element. The square of a
    /// discrepancy is only as accurate as this, so aim at 10⁻¹².
    fn mean_distance_from_identity(&self) -> f64;
}

/// A group *G* with a closed subgroup *H*, and a choice of one element in each coset *gH*.
///
/// Every *g* is then φ(*x*)·*h* for one coset *x* and one *h* in *H*, and is
/// uniform exactly when *x* and *h* are uniform and independent. *H* has the same
/// Rust type as *G* and a subgroup of its own, and so on down a *chain*.
///
/// The [crate's example](crate) implements it.
pub trait CosetSection: CompactGroup {
    /// A point of *G*/*H*. Almost every coset must have just one list of components.
    type Coset: Value;

    /// The subgroup *H*, or `None` if it has one element. The chain ends there,
    /// and [`embed`](Self::embed) and [`restrict`](Self::restrict) are not called.
    fn subgroup(&self) -> Option<Self>;

    /// The number of cube coordinates that [`coset`](Self::coset) takes. Fewer are better.
    fn coset_dimension(&self) -> usize;

    /// A measure-preserving map from the closed unit cube to *G*/*H*. It must be
    /// continuous almost everywhere, and finite everywhere.
    fn coset(&self, cube: &[f64]) -> Self::Coset;

    /// The projection π: the coset that holds `g`.
    fn project(&self, g: &Self::Element) -> Self::Coset;

    /// The section φ: an element of the coset `x`, so that π(φ(*x*)) = *x*. It must
    /// be continuous almost everywhere.
    fn section(&self, x: &Self::Coset) -> Self::Element;

    /// An element of *H*, as an element of *G*.
    fn embed(&self, h: &Self::Element) -> Self::Element;

    /// The inverse of [`embed`](Self::embed), on its image.
    fn restrict(&self, g: &Self::Element) -> Self::Element;

    /// The map *T*: *g* ↦ (π(*g*), φ(π(*g*))⁻¹·*g*). The second part is `None` at the
    /// end of the chain.
    fn split(&self, g: &Self::Element) -> (Self::Coset, Option<Self::Element>) {
        let x = self.project(g);
        let rest = |_| self.restrict(&self.multiply(&self.inverse(&self.section(&x)), g));
        let h = self.subgroup().map(rest);
        (x, h)
    }

    /// The map *T*⁻¹: (*x*, *h*) ↦ φ(*x*)·*h*, with `None` for the identity. Override
    /// it where that is cheaper than a general product.
    fn join(&self, x: &Self::Coset, h: Option<&Self::Element>) -> Self::Element {
        match h {
            Some(h) => self.multiply(&self.section(x), &self.embed(h)),
            None => self.section(x),
        }
    }

    /// Weighted cosets that integrate exactly every polynomial of `degree` in the group's
    /// [position](CompactGroup::position) that is constant on each coset.
    ///
    /// With one at every level, a [`Chain`](crate::Chain) has [rules](lowdisc::Rule) of that
    /// degree: it pairs each coset with each point of the subgroup's rule. Return `None`
    /// for a degree that is out of reach. A level with finitely many cosets needs no rule.
    fn coset_rule(&self, degree: u32) -> Option<CosetRule<Self::Coset>> {
        let _ = degree;
        None
    }
}

/// The largest drift that a user's element may have. One Newton step squares it, to below
/// rounding.
const MAX_DRIFT: f64 = 1e-9;

/// A user's elements, checked and moved onto the group.
pub(crate) fn checked_elements<G: CompactGroup>(
    group: &G,
    elements: impl IntoIterator<Item = G::Element>,
) -> Result<Vec<G::Element>, Error> {
    let len = row::components(&group.identity()).len();
    let check = |(index, mut element): (usize, G::Element)| {
        let row = row::components(&element);
        let is_readable = row.len() == len && row.iter().all(|x| x.is_finite());
        let drift = if is_readable { group.drift(&element) } else { f64::INFINITY };
        if drift > MAX_DRIFT || drift.is_nan() {
            return Err(Error::OffGroup { index, drift, limit: MAX_DRIFT });
        }
        group.renormalize(&mut element);
        Ok(element)
    };
    elements.into_iter().enumerate().map(check).collect()
}
