use std::f64::consts::{PI, SQRT_2};

use orthoseq::lowdisc::{Error, Evenness};
use orthoseq::{
    Integrator, Method, Metric, Orthogonal, PointSet, SpecialOrthogonal, Sphere, Stiefel,
};

use crate::rows;

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

fn evenness(space: &impl Metric, rows: &[f64]) -> Evenness {
    PointSet::new(space, rows).unwrap().evenness()
}

#[test]
fn mean_distances_have_their_closed_forms() {
    let cases = [
        (Sphere::new(1).unwrap().mean_distance(), 1.0),
        (Sphere::new(2).unwrap().mean_distance(), 4.0 / PI),
        (Sphere::new(3).unwrap().mean_distance(), 4.0 / 3.0),
        (Sphere::new(4).unwrap().mean_distance(), 64.0 / (15.0 * PI)),
        (Sphere::new(5).unwrap().mean_distance(), 48.0 / 35.0),
        (SpecialOrthogonal::new(1).unwrap().mean_distance(), 0.0),
        (SpecialOrthogonal::new(2).unwrap().mean_distance(), 4.0 * SQRT_2 / PI),
        (Orthogonal::new(2).unwrap().mean_distance(), 2.0 * SQRT_2 / PI + 1.0),
        (SpecialOrthogonal::new(3).unwrap().mean_distance(), 16.0 * SQRT_2 / (3.0 * PI)),
    ];
    for (found, exact) in cases {
        assert!((found - exact).abs() < 1e-11, "{found} is not {exact}");
    }
}

#[test]
fn mean_distances_agree_with_sampling() {
    fn check(space: impl Metric) {
        let origin = rows(&space, Method::Random, 1, 9);
        let distances = |rows: &[f64], values: &mut [f64]| {
            let rows = rows.chunks(origin.len());
            values.iter_mut().zip(rows).for_each(|(value, row)| *value = distance(row, &origin));
        };
        let sampled =
            Integrator::new().with_count(1 << 16).integrate_rows(&space, 1, || distances).unwrap();
        assert!((sampled.value[0] - space.mean_distance()).abs() < 2.0 * sampled.error[0]);
    }
    for n in [3, 4, 5, 12] {
        check(Orthogonal::new(n).unwrap());
        check(SpecialOrthogonal::new(n).unwrap());
        check(Stiefel::new(n, 2).unwrap());
    }
}

fn check_discrepancy(space: &impl Metric) {
    let len = space.element_len();
    let random = rows(space, Method::Random, 203, 0);
    let pairs = || random.chunks(len).flat_map(|a| random.chunks(len).map(move |b| distance(a, b)));
    let slow = (space.mean_distance() - pairs().sum::<f64>() / (203.0 * 203.0)).sqrt();
    let found = evenness(space, &random);
    assert!((found.discrepancy / slow - 1.0).abs() < 1e-9);
    let closest = pairs().filter(|&distance| distance > 0.0).fold(f64::INFINITY, f64::min);
    assert!((found.separation.unwrap() / closest - 1.0).abs() < 1e-12);

    let squares = (0..60).map(|seed| evenness(space, &rows(space, Method::Random, 203, seed)));
    let typical = (squares.map(|e| e.discrepancy.powi(2)).sum::<f64>() / 60.0).sqrt();
    assert!((typical / found.random_discrepancy - 1.0).abs() < 0.12);

    let many = rows(space, Method::Random, 1000, 1);
    let clustered: Vec<_> =
        many.chunks(len).filter(|x| x[0] > 0.0).take(203).flatten().copied().collect();
    let ours = [Method::Sobol, Method::Lattice]
        .map(|m| evenness(space, &rows(space, m, 203, 0)).discrepancy);
    let ranking = [ours[1], ours[0], typical, evenness(space, &clustered).discrepancy];
    assert!(ranking.is_sorted(), "{ranking:?}");
}

#[test]
fn the_discrepancy_is_the_double_sum_and_ranks_sets() {
    check_discrepancy(&Sphere::new(3).unwrap());
    check_discrepancy(&SpecialOrthogonal::new(3).unwrap());
    check_discrepancy(&Orthogonal::new(4).unwrap());
    check_discrepancy(&Stiefel::new(6, 2).unwrap());
}

#[test]
fn the_octahedron_has_its_separation_and_covering_radius() {
    let vertices = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].concat();
    let vertices: Vec<_> = vertices.iter().copied().chain(vertices.iter().map(|x| -x)).collect();
    let set = PointSet::new(&Sphere::new(3).unwrap(), &vertices).unwrap();
    assert_eq!(set.evenness().separation, Some(SQRT_2));
    let exact = (2.0 - 2.0 / 3f64.sqrt()).sqrt();
    assert!((0.999 * exact..=exact).contains(&set.covering_radius().unwrap()));
}

#[test]
fn a_point_off_the_manifold_is_named() {
    let group = SpecialOrthogonal::new(2).unwrap();
    let second =
        |row: [f64; 4]| PointSet::new(&group, &[[1.0, 0.0, 0.0, 1.0], row].concat()).unwrap_err();
    let off = |defect| Error::OffManifold { index: 1, defect, limit: 1e-5 };
    assert_eq!(second([1.5, 0.0, 0.0, 1.0]), off(1.25));
    assert_eq!(second([1.0, 0.0, 0.0, -1.0]), off(2.0));
    assert_eq!(second([1.0, f64::NAN, 0.0, 1.0]), off(f64::INFINITY));
    assert!(matches!(PointSet::new(&group, &[]), Err(Error::CountLimit { count: 0, .. })));
}
