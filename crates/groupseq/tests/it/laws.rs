//! Each law is shown to fail on a group that breaks it.

use std::{thread, time::Duration};

use groupseq::laws::{self, Failure, Law, Suite};
use groupseq::lowdisc::Cube;
use groupseq::nalgebra::DVector;
use groupseq::{CompactGroup, CosetSection, Space, Torus};

use crate::symmetric::{Permutation, Symmetric};
use crate::torus::point;

type Point = DVector<f64>;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    EndlessChain,
    NanAtACorner,
    ShiftedSection,
    PanicsAtAHalf,
    HangsAtAHalf,
    CoarseNearIdentity,
    NoWrap,
    WrongIdentity,
    WrongInverse,
    NotAssociative,
    MovingRenormalize,
    DoublingEmbed,
    JoinIgnoresSubgroup,
    BiasedBase,
    WrongAtOnePoint,
}

/// A torus with one fault.
#[derive(Clone)]
struct Broken(Torus, Fault);

impl Broken {
    fn new(fault: Fault) -> Self {
        Self(Torus::new(2).unwrap(), fault)
    }
}

impl CompactGroup for Broken {
    type Element = Point;

    fn identity(&self) -> Point {
        self.0.identity().add_scalar(if self.1 == Fault::WrongIdentity { 0.1 } else { 0.0 })
    }

    fn multiply(&self, a: &Point, b: &Point) -> Point {
        let sum = self.0.multiply(a, b);
        match self.1 {
            Fault::NoWrap => a + b,
            // The term is 0 if a factor or the sum is.
            Fault::NotAssociative => {
                self.0.multiply(&sum, &(a.component_mul(b).component_mul(&sum) / 100.0))
            }
            _ => sum,
        }
    }

    fn inverse(&self, g: &Point) -> Point {
        if self.1 == Fault::WrongInverse { g.clone() } else { self.0.inverse(g) }
    }

    fn drift(&self, g: &Point) -> f64 {
        self.0.drift(g)
    }

    fn renormalize(&self, g: &mut Point) {
        *g *= if self.1 == Fault::MovingRenormalize { 0.999 } else { 1.0 };
        self.0.renormalize(g);
    }

    fn position(&self, g: &Point) -> Vec<f64> {
        self.0.position(g)
    }
}

impl CosetSection for Broken {
    type Coset = Point;

    fn subgroup(&self) -> Option<Self> {
        let subgroup = if self.1 == Fault::EndlessChain { self.0 } else { self.0.subgroup()? };
        Some(Self(subgroup, self.1))
    }

    fn coset_dimension(&self) -> usize {
        1
    }

    fn coset(&self, cube: &[f64]) -> Point {
        match self.1 {
            Fault::NanAtACorner if cube[0] == 1.0 => point([f64::NAN]),
            Fault::BiasedBase if self.0.dimension() == 1 => point([cube[0].powf(1.2)]),
            _ => self.0.coset(cube),
        }
    }

    fn project(&self, g: &Point) -> Point {
        self.0.project(g)
    }

    fn section(&self, x: &Point) -> Point {
        match self.1 {
            Fault::ShiftedSection => self.0.section(&self.0.coset(&[x[0] + 0.125])),
            Fault::PanicsAtAHalf if x[0] == 0.5 => panic!("no section at {}", x[0]),
            Fault::HangsAtAHalf if x[0] == 0.5 => loop {
                thread::park();
            },
            Fault::CoarseNearIdentity if x[0] < 1e-7 => self.0.identity(),
            Fault::WrongAtOnePoint if x[0] == 0.3 => self.0.identity(),
            _ => self.0.section(x),
        }
    }

    fn embed(&self, h: &Point) -> Point {
        let g = self.0.embed(h);
        if self.1 == Fault::DoublingEmbed { self.0.multiply(&g, &g) } else { g }
    }

    fn restrict(&self, g: &Point) -> Point {
        self.0.restrict(g)
    }

    fn join(&self, x: &Point, h: Option<&Point>) -> Point {
        match h.filter(|_| self.1 != Fault::JoinIgnoresSubgroup) {
            Some(h) => self.multiply(&self.section(x), &self.embed(h)),
            None => self.section(x),
        }
    }
}

fn failure(fault: Fault) -> Failure {
    laws::check(&Broken::new(fault)).unwrap_err()
}

#[test]
fn the_symmetric_group_keeps_the_laws() {
    Suite::new(Symmetric(4)).with_elements([Permutation(vec![3, 2, 1, 0])]).check().unwrap();
}

#[test]
fn each_fault_fails_its_own_law_at_its_own_level() {
    for (fault, law, level) in [
        (Fault::EndlessChain, Law::Chain, 0),
        (Fault::NanAtACorner, Law::Coset, 1),
        (Fault::ShiftedSection, Law::Section, 1),
        (Fault::CoarseNearIdentity, Law::RoundTrip, 1),
        (Fault::NoWrap, Law::Drift, 1),
        (Fault::WrongIdentity, Law::Identity, 1),
        (Fault::WrongInverse, Law::Inverse, 1),
        (Fault::NotAssociative, Law::Associativity, 1),
        (Fault::MovingRenormalize, Law::Renormalization, 1),
        (Fault::DoublingEmbed, Law::Subgroup, 0),
        (Fault::JoinIgnoresSubgroup, Law::RoundTrip, 0),
        (Fault::BiasedBase, Law::LeftInvariance, 1),
    ] {
        let failure = failure(fault);
        assert_eq!((failure.law, failure.level), (law, level), "{fault:?}: {failure}");
        assert!(failure.defect > failure.limit);
    }
}

#[test]
fn a_failure_names_the_law_the_element_and_the_defect() {
    assert_eq!(
        failure(Fault::NanAtACorner).to_string(),
        "the law \"every cube point has a finite coset\" fails at level 1 of the chain, at [1.0]: \
         the defect is inf, and the limit is 1.000e-12"
    );
    assert_eq!(failure(Fault::BiasedBase), failure(Fault::BiasedBase));
}

#[test]
fn a_panic_or_a_hang_is_a_failure() {
    let panic = failure(Fault::PanicsAtAHalf);
    assert_eq!((panic.law, panic.element), (Law::Section, vec![0.5]));
    assert_eq!(panic.cause.unwrap(), "it panicked: no section at 0.5");

    let suite = Suite::new(Broken::new(Fault::HangsAtAHalf));
    let hang = suite.with_patience(Duration::from_millis(200)).check().unwrap_err();
    assert_eq!(hang.cause.unwrap(), "no answer came in 200ms");
}

#[test]
fn a_users_elements_are_tried() {
    let suite = Suite::new(Broken::new(Fault::WrongAtOnePoint));
    suite.check().unwrap();
    let failure = suite.clone().with_elements([point([0.3, 0.9])]).check().unwrap_err();
    assert_eq!((failure.law, failure.element), (Law::RoundTrip, vec![0.3, 0.9]));
    assert_eq!(suite.with_elements([point([0.3])]).check().unwrap_err().law, Law::Drift);
}

/// The square, with its second coordinate raised to a power.
#[derive(Clone)]
struct Bent(f64);

impl Space for Bent {
    type Element = Point;

    fn cube_dimension(&self) -> usize {
        2
    }

    fn element_len(&self) -> usize {
        2
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        row.copy_from_slice(&[cube[0], cube[1].powf(self.0)]);
    }

    fn element(&self, row: &[f64]) -> Point {
        Point::from_column_slice(row)
    }
}

#[test]
fn a_groups_own_map_must_agree_with_its_chain() {
    let suite = || Suite::new(Torus::new(2).unwrap());
    suite().with_space(Bent(1.0)).check().unwrap();
    for wrong in [
        suite().with_space(Bent(1.5)),
        suite().with_space(Bent(-1.0)),
        suite().with_space(Cube::new(3).unwrap()),
    ] {
        assert_eq!(wrong.check().unwrap_err().law, Law::Space);
    }
}
