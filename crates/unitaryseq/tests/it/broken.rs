//! Matrix groups broken on purpose, which the law suite must reject.

use orthoseq::{Orthogonal, SpecialOrthogonal};
use unitaryseq::groupseq::laws::{self, Failure, Law, Suite};
use unitaryseq::groupseq::{CompactGroup, CosetSection};
use unitaryseq::{Complex64, Unitary};

use crate::{Matrix, su, u};

/// A group with its map of cosets or its section replaced.
#[derive(Clone)]
struct Altered<G: CosetSection> {
    group: G,
    coset: fn(&G, &[f64]) -> G::Coset,
    section: fn(&G, &G::Coset) -> G::Element,
}

fn unaltered<G: CosetSection>(group: G) -> Altered<G> {
    Altered { group, coset: G::coset, section: G::section }
}

impl<G: CosetSection> CompactGroup for Altered<G> {
    type Element = G::Element;

    fn identity(&self) -> G::Element {
        self.group.identity()
    }

    fn multiply(&self, a: &G::Element, b: &G::Element) -> G::Element {
        self.group.multiply(a, b)
    }

    fn inverse(&self, g: &G::Element) -> G::Element {
        self.group.inverse(g)
    }

    fn drift(&self, g: &G::Element) -> f64 {
        self.group.drift(g)
    }

    fn renormalize(&self, g: &mut G::Element) {
        self.group.renormalize(g);
    }
}

impl<G: CosetSection> CosetSection for Altered<G> {
    type Coset = G::Coset;

    fn subgroup(&self) -> Option<Self> {
        self.group.subgroup().map(|group| Self { group, ..*self })
    }

    fn coset_dimension(&self) -> usize {
        self.group.coset_dimension()
    }

    fn coset(&self, cube: &[f64]) -> G::Coset {
        (self.coset)(&self.group, cube)
    }

    fn project(&self, g: &G::Element) -> G::Coset {
        self.group.project(g)
    }

    fn section(&self, x: &G::Coset) -> G::Element {
        (self.section)(&self.group, x)
    }

    fn embed(&self, h: &G::Element) -> G::Element {
        self.group.embed(h)
    }

    fn restrict(&self, g: &G::Element) -> G::Element {
        self.group.restrict(g)
    }
}

fn failure(group: &impl CosetSection) -> (Law, usize) {
    let Failure { law, level, defect, limit, element, .. } = laws::check(group).unwrap_err();
    assert!(defect > limit && !element.is_empty());
    (law, level)
}

#[test]
fn the_wrapper_itself_breaks_nothing() {
    laws::check(&unaltered(u(2))).unwrap();
}

#[test]
fn a_wrong_section_is_rejected() {
    let by_rows =
        Altered { section: |group: &Unitary, x| group.section(x).transpose(), ..unaltered(u(3)) };
    assert_eq!(failure(&by_rows), (Law::Section, 1));
}

#[test]
fn a_section_that_cancels_near_the_identity_is_rejected() {
    // The textbook reflection that exchanges e₁ and x.
    let reflection = |group: &Orthogonal, x: &_| {
        let mut v = -group.section(x).column(0);
        v[0] += 1.0;
        match v.norm_squared() {
            0.0 => group.identity(),
            square => group.identity() - &v * v.transpose() * (2.0 / square),
        }
    };
    let group = Altered { section: reflection, ..unaltered(Orthogonal::new(2).unwrap()) };
    let failure = Suite::new(group).with_tolerance(1e-9).check().unwrap_err();
    assert_eq!((failure.law, failure.level), (Law::Section, 0));
    assert!(failure.element[0] > 0.999_999, "{failure}");
}

#[test]
fn a_missing_component_is_rejected() {
    let coset = |group: &Orthogonal, cube: &[f64]| match group.ambient_dimension() {
        1 => group.project(&group.identity()),
        _ => group.coset(cube),
    };
    let group = Altered { coset, ..unaltered(Orthogonal::new(5).unwrap()) };
    assert_eq!(failure(&group), (Law::Coverage, 4));
}

#[test]
fn a_biased_phase_is_rejected_at_any_level() {
    fn short_turn<const N: usize>(
        group: &Unitary,
        cube: &[f64],
    ) -> <Unitary as CosetSection>::Coset {
        let mut cube = cube.to_vec();
        cube[0] *= if group.ambient_dimension() == N { 0.9 } else { 1.0 };
        group.coset(&cube)
    }
    for (coset, level) in [(short_turn::<1> as fn(&_, &_) -> _, 2), (short_turn::<3>, 0)] {
        let (law, found) = failure(&Altered { coset, ..unaltered(u(3)) });
        assert!(matches!(law, Law::LeftInvariance | Law::RightInvariance) && found == level);
    }
}

#[test]
fn a_map_to_a_subgroup_is_rejected() {
    let failure = Suite::new(u(4)).with_space(su(4)).with_count(2048).check().unwrap_err();
    assert_eq!(failure.law, Law::Space);
    let (whole, half) = (Orthogonal::new(5).unwrap(), SpecialOrthogonal::new(5).unwrap());
    let failure =
        Suite::new(unaltered(whole)).with_space(half).with_count(512).check().unwrap_err();
    assert_eq!(failure.law, Law::Space);
}

#[test]
fn a_phase_is_not_in_the_special_group() {
    let phase = Matrix::identity(3, 3) * Complex64::I;
    assert_eq!((u(3).drift(&phase), su(3).drift(&phase)), (0.0, 2f64.sqrt()));
    assert_eq!(su(3).drift(&Matrix::zeros(3, 3)), 1.0);
    assert_eq!(u(3).drift(&(phase * Complex64::from(f64::NAN))), f64::INFINITY);
    assert_eq!(u(3).drift(&Matrix::identity(2, 2)), f64::INFINITY);
}
