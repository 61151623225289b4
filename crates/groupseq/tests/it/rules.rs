//! Rules, orbits and finite groups.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use groupseq::laws::{self, Law};
use groupseq::lowdisc::Error::{NoRules, Weight, WeightSum};
use groupseq::{Chain, CompactGroup, CosetRule, CosetSection, Error, Product, Space, Torus};

use crate::symmetric::{Permutation, Symmetric};

/// The circle, with the rule that a function gives for each degree.
#[derive(Clone, Debug)]
struct Circle(fn(u32) -> Option<CosetRule<f64>>);

fn steps(count: u32, weight: f64) -> Option<CosetRule<f64>> {
    Some((0..count).map(|i| (f64::from(i) / f64::from(count), weight / f64::from(count))).collect())
}

impl CompactGroup for Circle {
    type Element = f64;

    fn identity(&self) -> f64 {
        0.0
    }
    fn multiply(&self, a: &f64, b: &f64) -> f64 {
        (a + b).fract()
    }
    fn inverse(&self, g: &f64) -> f64 {
        (1.0 - g).fract()
    }
    fn drift(&self, g: &f64) -> f64 {
        (g - g.clamp(0.0, 1.0)).abs()
    }
    fn renormalize(&self, g: &mut f64) {
        *g = g.fract();
    }
    fn position(&self, g: &f64) -> Vec<f64> {
        vec![(TAU * g).cos(), (TAU * g).sin()]
    }
}

impl CosetSection for Circle {
    type Coset = f64;

    fn subgroup(&self) -> Option<Self> {
        None
    }
    fn coset_dimension(&self) -> usize {
        1
    }
    fn coset(&self, cube: &[f64]) -> f64 {
        cube[0]
    }
    fn project(&self, g: &f64) -> f64 {
        *g
    }
    fn section(&self, x: &f64) -> f64 {
        *x
    }
    fn embed(&self, h: &f64) -> f64 {
        *h
    }
    fn restrict(&self, g: &f64) -> f64 {
        *g
    }
    fn coset_rule(&self, degree: u32) -> Option<CosetRule<f64>> {
        self.0(degree)
    }
}

const RIGHT: Circle = Circle(|degree| steps(degree + 1, 1.0));

#[test]
fn the_law_suite_finds_a_rule_that_is_not_exact() {
    assert_eq!(laws::check(&RIGHT), Ok(()));
    let failure = laws::check(&Circle(|degree| steps(degree.min(3) + 1, 1.0))).unwrap_err();
    assert_eq!((failure.law, failure.element), (Law::Rule, vec![4.0]));
}

#[test]
fn bad_weights_and_missing_rules_get_typed_errors() {
    let rule = |circle| Chain::new(circle).unwrap().rule_of_degree(3, 0).unwrap_err();
    assert_eq!(rule(Circle(|_| steps(4, 0.5))), WeightSum { sum: 0.5 });
    assert_eq!(rule(Circle(|_| steps(0, 1.0))), WeightSum { sum: 0.0 });
    assert_eq!(rule(Circle(|_| steps(4, -1.0))), Weight { index: 0, weight: -0.25 });
    assert_eq!(rule(Circle(|_| None)), NoRules);
    let fallback = Chain::new(Circle(|_| None)).unwrap().rule(10, 0).unwrap();
    assert_eq!((fallback.point_count(), fallback.degree()), (10, 0));
}

#[test]
fn rules_on_tori_and_products_cancel_the_waves_of_their_degree() {
    let torus = Torus::new(3).unwrap();
    let wave =
        |x: &[f64], k: [f64; 3]| (TAU * x.iter().zip(k).map(|(x, k)| x * k).sum::<f64>()).cos();
    let waves = |x: &[f64]| {
        [[4.0, 0.0, 0.0], [1.0, -2.0, 1.0], [0.0, 0.0, 4.0], [5.0, 0.0, 0.0]].map(|k| wave(x, k))
    };
    let product = Chain::new(Product::new(RIGHT, Torus::new(2).unwrap())).unwrap();
    for means in [
        torus.rule_of_degree(4, 1).unwrap().mean(|x| waves(x.as_slice())),
        Chain::new(torus).unwrap().rule_of_degree(4, 1).unwrap().mean(|x| waves(x.as_slice())),
        product.rule_of_degree(4, 1).unwrap().mean(|(a, b)| waves(&[*a, b[0], b[1]])),
    ] {
        let [exact @ .., aliased] = means.unwrap();
        assert!(exact.iter().all(|mean| mean.abs() < 1e-14) && aliased.abs() > 1e-3);
    }
    assert_eq!(torus.rule(160, 0).unwrap().point_count(), 150);
}

#[test]
fn a_finite_groups_lattice_has_each_element_as_often_as_any_other() {
    let group = Chain::new(Symmetric(5)).unwrap();
    for (count, seed) in [(120, 0), (120, 1), (45, 2), (300, 3)] {
        let mut times = BTreeMap::new();
        group.lattice(count, seed).unwrap().for_each(|g| *times.entry(g).or_insert(0) += 1);
        assert_eq!(times.len() as u64, count.min(120));
        assert!(
            times.values().all(|&times: &u64| times == count / 120 || times == count.div_ceil(120))
        );
    }
    let fixed_points =
        |g: &Permutation| g.0.iter().enumerate().filter(|(i, j)| i == *j).count() as f64;
    let rule = group.rule(1000, 0).unwrap();
    assert_eq!((rule.point_count(), rule.degree()), (120, u32::MAX));
    let mean = group.integrate(fixed_points).unwrap();
    assert!(
        (mean.value - 1.0).abs() < 1e-14 && mean.error < 1e-13 && mean.points < 1000,
        "{mean:?}"
    );
}

#[test]
fn orbits_cancel_what_their_subgroup_does() {
    // The shifts of twelve letters take each letter to every place once.
    let shifts = (0..12).map(|by| Permutation((0..12).map(|i| (i + by) % 12).collect()));
    let plain = Chain::new(Symmetric(12)).unwrap();
    let total = |group: &Chain<Symmetric>| {
        group.lattice(60, 3).unwrap().map(|g| g.0[4].pow(3)).sum::<usize>()
    };
    let exact = 5 * (0..12usize).map(|i| i.pow(3)).sum::<usize>();
    assert_ne!(total(&plain), exact);
    assert_eq!(total(&plain.with_orbits(shifts).unwrap()), exact);
}

#[test]
fn a_subgroup_must_be_one() {
    let with = |angles: &[f64]| Chain::new(RIGHT).unwrap().with_orbits(angles.to_vec()).map(drop);
    assert_eq!(with(&[0.5, 0.0, 0.25, 0.75, 0.5]), Ok(()));
    assert_eq!(with(&[0.0, 0.25, 0.5]), Err(Error::NotClosed { left: 2, right: 1 }));
    assert_eq!(with(&[0.5]), Err(Error::NotClosed { left: 0, right: 0 }));
    assert_eq!(with(&[]), Err(Error::EmptySubgroup));
    assert!(matches!(with(&[0.0, f64::NAN]), Err(Error::OffGroup { index: 1, .. })));
}
