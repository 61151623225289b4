//! Every kind of space that this crate can name. The crate `haarseq` tests the others.

use std::f64::consts::TAU;

use groupopt::lowdisc::Cube;
use groupopt::nalgebra::{DMatrix, DVector, Matrix3};
use groupopt::orthoseq::groupseq::{Chain, Product, Torus};
use groupopt::orthoseq::{Orthogonal, Side, SpecialOrthogonal, Sphere, Stiefel, Symmetry};
use groupopt::{Error, Minimizer, Space, Stop, lowdisc};

use super::support::{assert_finds, normal, random, so3};

/// The least of ⟨A, X⟩ over frames is minus the sum of A's singular values.
fn procrustes<S: Space<Element = DMatrix<f64>>>(space: &S, n: usize, k: usize) {
    for seed in 0..4 {
        let a = normal(n, k, seed);
        let best = assert_finds(space, |x| x.dot(&a), -a.singular_values().sum(), seed);
        assert!(best.x.is_orthogonal(1e-13));
    }
}

#[test]
fn frames_and_groups_of_any_size() {
    for n in 1..=5 {
        procrustes(&Orthogonal::new(n).unwrap(), n, n);
        procrustes(&Stiefel::new(n + 2, n).unwrap(), n + 2, n);
    }
    procrustes(&Stiefel::new(30, 1).unwrap(), 30, 1);
    assert_finds(&SpecialOrthogonal::new(1).unwrap(), |x| x[0], 1.0, 0);
    assert_finds(&Sphere::new(4).unwrap().box_muller(), |x| x.sum(), -2.0, 0);
}

#[test]
fn a_group_with_only_its_law_and_its_chain() {
    for n in 1..=4 {
        procrustes(&Chain::new(Orthogonal::new(n).unwrap()).unwrap(), n, n);
    }
    let group = Product::new(Torus::new(2).unwrap(), SpecialOrthogonal::new(3).unwrap());
    let kinked =
        |(t, r): &(DVector<f64>, DMatrix<f64>)| t.map(|x| x.min(1.0 - x)).sum() - r.trace();
    assert_finds(&Chain::new(group).unwrap(), kinked, -3.0, 0);
}

#[test]
fn the_component_that_is_higher_nearly_everywhere_is_searched_too() {
    let group = Orthogonal::new(5).unwrap();
    for seed in 0..3 {
        let truth = random(&group, seed);
        let is_own = |x: &DMatrix<f64>| x.determinant() * truth.determinant() > 0.0;
        let function = |x: &DMatrix<f64>| {
            if is_own(x) { 9.0 * (x - &truth).norm_squared() } else { 2.0 + x[0] }
        };
        assert_finds(&group, function, 0.0, seed);
    }
}

#[test]
fn the_elements_of_a_finite_group_are_ranked_with_few_evaluations() {
    let signs = Sphere::new(1).unwrap();
    let value =
        |(a, (b, c)): &(DVector<f64>, (DVector<f64>, DVector<f64>))| a[0] + 2.0 * b[0] + 2.0 * c[0];
    let best = Minimizer::new().with_keep(5).minimize(&(signs, (signs, signs)), value).unwrap();
    let values: Vec<_> = best.minima.iter().map(|own| own.value).collect();
    assert_eq!(values, [-5.0, -3.0, -1.0, -1.0, 1.0]);
    assert!(best.stop == Stop::Tolerance && best.points <= 40);
}

#[test]
fn minima_are_distinct_under_a_symmetry_which_is_checked() {
    // The 24 rotations of a cube are the minima, and D2 has six cosets among them.
    let rotation = random(&so3(), 0);
    for (name, count) in [("C1", 24), ("D2", 6), ("O", 1)] {
        for side in [Side::Right, Side::Left] {
            let cubic = |r: &Matrix3<f64>| {
                -if side == Side::Right { rotation * r } else { r * rotation }
                    .map(|x| x.powi(4))
                    .sum()
            };
            let symmetry = name.parse::<Symmetry>().unwrap().with_side(side);
            let quotient = so3().quotient(symmetry).unwrap();
            let best = Minimizer::new().with_keep(30).minimize(&quotient, cubic).unwrap();
            assert_eq!(best.minima.len(), count);
            assert!(best.minima.iter().all(|own| (own.value + 3.0).abs() < 1e-10));
        }
    }
    let cubic = so3().quotient("O".parse().unwrap()).unwrap();
    let error = Minimizer::new().minimize(&cubic, |r| r.trace());
    assert!(matches!(error, Err(Error::Points(lowdisc::Error::FalseSymmetry { .. }))));
    assert!(Minimizer::new().without_symmetry_check().minimize(&cubic, |r| r.trace()).is_ok());

    // These minima lie on the mirrors, at the edge of the zone.
    let sphere = Sphere::new(3).unwrap();
    let pair = (sphere.quotient("m-3m".parse().unwrap()).unwrap(), sphere);
    let on_edge = |(x, y): &(DVector<f64>, DVector<f64>)| x.map(|x| x.powi(4)).sum() + y[0];
    let best = Minimizer::new().with_keep(9).minimize(&pair, on_edge).unwrap();
    assert!(best.minima.len() == 1 && (best.value + 2.0 / 3.0).abs() < 1e-12);
}

#[test]
fn cubes_tori_and_products() {
    let corner = |x: &DVector<f64>| x[0] - x[1] + (x[2] - 1e-3).powi(2);
    assert_finds(&Cube::new(3).unwrap(), corner, -1.0, 0);
    let torus = Torus::new(2).unwrap();
    let across = Minimizer::new()
        .with_keep(5)
        .minimize(&torus, |x| x.map(|x| -(TAU * x).cos()).sum())
        .unwrap();
    assert!(across.minima.len() == 1 && across.value < -2.0 + 1e-12);

    let product = (so3(), (Sphere::new(3).unwrap(), Cube::new(1).unwrap()));
    let truth = random(&so3(), 0);
    let coupled = |(r, (u, t)): &(Matrix3<f64>, (DVector<f64>, DVector<f64>))| {
        (r - truth).norm_squared() + (1.0 + t[0]) * r.column(0).dot(u)
    };
    assert_finds(&product, coupled, -2.0, 0);
}

/// The unit disc in polar coordinates, with no chart.
#[derive(Clone)]
struct Disc;

impl Space for Disc {
    type Element = [f64; 2];

    fn cube_dimension(&self) -> usize {
        2
    }
    fn element_len(&self) -> usize {
        2
    }
    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        let (sin, cos) = (TAU * cube[1]).sin_cos();
        row.copy_from_slice(&[cube[0].sqrt() * cos, cube[0].sqrt() * sin]);
    }
    fn element(&self, row: &[f64]) -> [f64; 2] {
        [row[0], row[1]]
    }
}

#[test]
fn a_space_with_no_chart_is_searched_in_its_cube() {
    assert_finds(&Disc, |[x, y]| 3.0 * x + 4.0 * y, -5.0, 0);
    assert_finds(&(Disc, so3()), |([x, y], r)| x.hypot(y - 0.5).powi(2) - r.m33, -1.0, 0);
    // This minimum is on two faces of the cube, and counts once.
    let seam = Minimizer::new().with_keep(2).minimize(&Disc, |[x, y]| (x - 0.5).hypot(*y)).unwrap();
    assert!(seam.value < 1e-9 && seam.minima[1..].iter().all(|own| own.value > 0.1));
}
