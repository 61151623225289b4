use lowdisc::parts::Rules;

use crate::rules::coset_rules;
use crate::{CompactGroup, CosetRule, CosetSection, row};

/// The direct product of two groups. Its elements are pairs, and either group may
/// itself be a product.
///
/// Its chain descends both chains at once, and holds the shorter at the identity
/// when that ends. A row is the first element's row and then the second's.
///
/// ```
/// use groupseq::{Chain, Product, Space, Torus};
///
/// let group = Product::new(Torus::new(1)?, Torus::new(3)?);
/// let (a, b) = Chain::new(group)?.sobol(0)?.get(7)?;
/// assert_eq!((a.len(), b.len()), (1, 3));
/// # Ok::<(), groupseq::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Product<A, B>(Factor<A>, Factor<B>);

impl<A: CompactGroup, B: CompactGroup> Product<A, B> {
    /// The group of pairs, multiplied part by part.
    pub const fn new(first: A, second: B) -> Self {
        Self(
            Factor { group: first, is_trivial: false },
            Factor { group: second, is_trivial: false },
        )
    }
}

impl<A: CompactGroup, B: CompactGroup> CompactGroup for Product<A, B> {
    type Element = (A::Element, B::Element);

    fn identity(&self) -> Self::Element {
        (self.0.group.identity(), self.1.group.identity())
    }

    fn multiply(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        (self.0.group.multiply(&a.0, &b.0), self.1.group.multiply(&a.1, &b.1))
    }

    fn inverse(&self, g: &Self::Element) -> Self::Element {
        (self.0.group.inverse(&g.0), self.1.group.inverse(&g.1))
    }

    fn drift(&self, g: &Self::Element) -> f64 {
        self.0.drift(&g.0) + self.1.drift(&g.1)
    }

    fn renormalize(&self, g: &mut Self::Element) {
        self.0.renormalize(&mut g.0);
        self.1.renormalize(&mut g.1);
    }

    fn position(&self, g: &Self::Element) -> Vec<f64> {
        [self.0.group.position(&g.0), self.1.group.position(&g.1)].concat()
    }
}

impl<A: CosetSection, B: CosetSection> CosetSection for Product<A, B> {
    type Coset = (A::Coset, B::Coset);

    fn subgroup(&self) -> Option<Self> {
        let (a, b) = (self.0.subgroup(), self.1.subgroup());
        (!a.is_trivial || !b.is_trivial).then_some(Self(a, b))
    }

    fn coset_dimension(&self) -> usize {
        self.0.coset_dimension().saturating_add(self.1.coset_dimension())
    }

    fn coset(&self, cube: &[f64]) -> Self::Coset {
        let (a, b) = cube.split_at(self.0.coset_dimension());
        (self.0.coset(a), self.1.coset(b))
    }

    fn project(&self, g: &Self::Element) -> Self::Coset {
        (self.0.group.project(&g.0), self.1.group.project(&g.1))
    }

    fn section(&self, x: &Self::Coset) -> Self::Element {
        (self.0.section(&x.0), self.1.section(&x.1))
    }

    fn embed(&self, h: &Self::Element) -> Self::Element {
        (self.0.embed(&h.0), self.1.embed(&h.1))
    }

    fn restrict(&self, g: &Self::Element) -> Self::Element {
        (self.0.restrict(&g.0), self.1.restrict(&g.1))
    }

    fn join(&self, x: &Self::Coset, h: Option<&Self::Element>) -> Self::Element {
        (self.0.join(&x.0, h.map(|h| &h.0)), self.1.join(&x.1, h.map(|h| &h.1)))
    }

    fn coset_rule(&self, degree: u32) -> Option<CosetRule<Self::Coset>> {
        Some(CosetRule::from_rules(self.0.coset_rules()?.beside(self.1.coset_rules()?), degree))
    }
}

/// A group, or past the end of its chain the subgroup that holds only its identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Factor<G> {
    group: G,
    is_trivial: bool,
}

impl<G: CompactGroup> Factor<G> {
    fn drift(&self, g: &G::Element) -> f64 {
        let group = &self.group;
        if self.is_trivial {
            row::gap(&group.position(g), &group.position(&group.identity()))
        } else {
            group.drift(g)
        }
    }

    fn renormalize(&self, g: &mut G::Element) {
        if self.is_trivial { *g = self.group.identity() } else { self.group.renormalize(g) }
    }
}

impl<G: CosetSection> Factor<G> {
    fn subgroup(&self) -> Self {
        let subgroup = self.group.subgroup();
        let is_trivial = subgroup.is_none();
        Self { group: subgroup.unwrap_or_else(|| self.group.clone()), is_trivial }
    }

    fn is_last(&self) -> bool {
        self.group.subgroup().is_none()
    }

    fn coset_dimension(&self) -> usize {
        if self.is_trivial { 0 } else { self.group.coset_dimension() }
    }

    fn coset(&self, cube: &[f64]) -> G::Coset {
        let group = &self.group;
        if self.is_trivial { group.project(&group.identity()) } else { group.coset(cube) }
    }

    fn coset_rules(&self) -> Option<Rules> {
        if self.is_trivial {
            Some(Rules::finite(vec![row::components(&self.coset(&[]))]))
        } else {
            coset_rules(&self.group)
        }
    }

    fn section(&self, x: &G::Coset) -> G::Element {
        if self.is_trivial { self.group.identity() } else { self.group.section(x) }
    }

    fn embed(&self, h: &G::Element) -> G::Element {
        if self.is_last() { self.group.identity() } else { self.group.embed(h) }
    }

    fn restrict(&self, g: &G::Element) -> G::Element {
        if self.is_last() { self.group.identity() } else { self.group.restrict(g) }
    }

    fn join(&self, x: &G::Coset, h: Option<&G::Element>) -> G::Element {
        if self.is_trivial {
            self.group.identity()
        } else {
            self.group.join(x, h.filter(|_| !self.is_last()))
        }
    }
}
