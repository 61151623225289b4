use crate::CompactGroup;

/// The steps between returns to the group. Sixteen products drift by some 10⁻¹⁵, and a return
/// costs two, which adds an eighth to the work. They are counted from the first term,
/// so a term's bits do not depend on how it was reached.
const RENORMALIZE_EVERY: u64 = 16;

/// Veech's products *w*ₘ = *z*₁·*z*₂⋯*z*ₘ of a stream of factors, kept on the group.
///
/// Let the factors be a sequence that lies in no proper closed subgroup, picked
/// by the [`Gaps`](normal_udsg::Gaps) of a normal number. The products are then
/// uniformly distributed. Every 16th is [renormalized](CompactGroup::renormalize),
/// since rounding would otherwise compound.
///
/// ```
/// # use groupseq::CompactGroup;
/// # #[derive(Clone)]
/// # struct Signs;
/// # impl CompactGroup for Signs {
/// #     type Element = f64;
/// #     fn identity(&self) -> f64 { 1.0 }
/// #     fn multiply(&self, a: &f64, b: &f64) -> f64 { a * b }
/// #     fn inverse(&self, g: &f64) -> f64 { *g }
/// #     fn drift(&self, g: &f64) -> f64 { (g.abs() - 1.0).abs() }
/// #     fn renormalize(&self, g: &mut f64) { *g = g.signum() }
/// # }
/// use groupseq::VeechProducts;
/// use groupseq::normal_udsg::{Champernowne, Gaps, Interval};
///
/// // In the group {1, −1}, let z(r) be −1 for odd r. The gaps start 4, 16, 20, 20, 20, 9, 2.
/// let gaps = Gaps::new(&Champernowne::DECIMAL, Interval::digit(5, 10)?)?;
/// let factors = gaps.map(|r| if r % 2 == 1 { -1.0 } else { 1.0 });
/// let products: Vec<f64> = VeechProducts::new(Signs, factors).take(7).collect();
/// assert_eq!(products, [1.0, 1.0, 1.0, 1.0, 1.0, -1.0, -1.0]);
/// # Ok::<(), groupseq::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct VeechProducts<G: CompactGroup, I> {
    walk: Walk<G, G::Element>,
    factors: I,
}

impl<G: CompactGroup, I: Iterator<Item = G::Element>> VeechProducts<G, I> {
    /// The running products of `factors`.
    pub fn new(group: G, factors: impl IntoIterator<IntoIter = I>) -> Self {
        Self { walk: Walk::new(group), factors: factors.into_iter() }
    }
}

impl<G: CompactGroup, I: Iterator<Item = G::Element>> Iterator for VeechProducts<G, I> {
    type Item = G::Element;

    fn next(&mut self) -> Option<G::Element> {
        Some(self.walk.step(&self.factors.next()?).clone())
    }
}

/// A product that grows on the right.
#[derive(Clone, Debug)]
pub(crate) struct Walk<G, E> {
    group: G,
    pub(crate) product: E,
    pub(crate) steps: u64,
}

impl<G: CompactGroup> Walk<G, G::Element> {
    pub(crate) fn new(group: G) -> Self {
        Self { product: group.identity(), group, steps: 0 }
    }

    pub(crate) fn step(&mut self, factor: &G::Element) -> &G::Element {
        self.product = self.group.multiply(&self.product, factor);
        self.steps += 1;
        if self.steps.is_multiple_of(RENORMALIZE_EVERY) {
            self.group.renormalize(&mut self.product);
        }
        &self.product
    }
}
