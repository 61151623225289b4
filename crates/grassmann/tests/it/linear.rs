use std::f64::consts::PI;

use grassmann::lowdisc::lanes::InstructionSet;
use grassmann::lowdisc::{Homogeneous, PointSource, Sobol};
use grassmann::nalgebra::{DMatrix, DVector};
use grassmann::{Error, Grassmann, Method, Metric, PointSet, Space, Subspace, orthoseq};

use crate::{defect, score};

fn all_sizes(largest: usize) -> impl Iterator<Item = Grassmann> {
    (1..=largest).flat_map(|n| (0..=n).map(move |k| Grassmann::new(n, k).unwrap()))
}

/// The worst score over the projector's entries, and over the moments of the squared
/// length that it leaves of a unit vector, which has a beta distribution.
fn worst_score(subspaces: &[Subspace]) -> f64 {
    let (n, k) = subspaces[0].basis().shape();
    let projectors: Vec<_> = subspaces.iter().map(|s| s.projector().unwrap()).collect();
    let mean = DMatrix::identity(n, n) * (k as f64 / n as f64);
    let mut worst = (0..n * n).map(|i| score(&projectors, |p| p[i], mean[i])).fold(0.0, f64::max);
    let slanted = DVector::from_fn(n, |i, _| (i as f64 + 1.0).sin()).normalize();
    let axes = (0..n).map(|i| DMatrix::identity(n, n).column(i).into());
    for v in axes.chain([slanted]) {
        let kept: Vec<_> = projectors.iter().map(|p| v.dot(&(p * &v))).collect();
        for power in 2..5 {
            let exact = (0..power).map(|i| (k + 2 * i) as f64 / (n + 2 * i) as f64).product();
            worst = worst.max(score(&kept, |x| x.powi(power as i32), exact));
        }
    }
    worst
}

#[test]
fn subspaces_of_every_rank_are_uniform() {
    for space in all_sizes(7) {
        for (method, count) in
            [(Method::Sobol, 4096), (Method::Lattice, 300), (Method::ThueMorse, 2048)]
        {
            let subspaces: Vec<_> = space.sample(method, count, 0).unwrap().collect();
            assert_eq!(subspaces.len() as u64, count);
            assert!(subspaces.iter().all(|subspace| defect(subspace.basis()) < 1e-14));
            assert!(worst_score(&subspaces) < 4.5, "{space:?} by {method}");
        }
    }
}

#[test]
fn a_slightly_warped_cube_fails() {
    let space = Grassmann::new(5, 2).unwrap();
    let cube = grassmann::lowdisc::Cube::new(space.cube_dimension()).unwrap().sobol(0).unwrap();
    let warped = cube.take(4096).map(|u| space.map(u.map(|u| u.powf(1.2)).as_slice()).unwrap());
    assert!(worst_score(&warped.collect::<Vec<_>>()) > 4.5);
}

#[test]
fn the_group_methods_span_the_first_columns() {
    let matrices = orthoseq::Orthogonal::new(5).unwrap().sample(Method::Veech, 50, 1).unwrap();
    let spans = matrices.map(|q| Subspace::span(&q.columns(0, 2).into()).unwrap());
    assert!(Grassmann::new(5, 2).unwrap().sample(Method::Veech, 50, 1).unwrap().eq(spans));
}

#[test]
fn blocks_have_the_scalar_bits_and_corners_are_finite() {
    for space in all_sizes(8) {
        let dimension = space.cube_dimension();
        for u in [0.0, 0.5, 1.0] {
            assert!(defect(space.map(&vec![u; dimension]).unwrap().basis()) < 1e-14);
        }
        let mut point = vec![0.0; dimension.max(1)];
        Sobol::new(point.len(), 0).unwrap().point(13, &mut point).unwrap();
        for set in InstructionSet::available() {
            let fast = set.install(|| space.sobol(0).unwrap().get(13)).unwrap();
            assert_eq!(fast.basis(), space.map(&point[..dimension]).unwrap().basis());
        }
    }
}

#[test]
fn large_spaces_stay_orthonormal() {
    for (n, k) in [(64, 32), (64, 63), (1000, 3), (300, 297)] {
        for method in [Method::Sobol, Method::Lattice] {
            let mut subspaces = Grassmann::new(n, k).unwrap().sample(method, 9, 0).unwrap();
            assert!(defect(subspaces.get(8).unwrap().basis()) < 1e-13);
        }
    }
    assert_eq!(Grassmann::new(2, 3), Err(Error::Frames(orthoseq::Error::Rank { k: 3, limit: 2 })));
    assert!(Grassmann::new(0, 0).is_err());
    let refused = Grassmann::new(30_000, 1).unwrap().halton(0).unwrap_err();
    assert!(refused.to_string().ends_with("the largest n is 21202"));
}

#[test]
fn the_mean_distance_and_cosine_moments_agree_with_sampling() {
    for (n, k, exact) in [(2, 1, 2.0 / PI), (3, 1, PI / 4.0), (3, 2, PI / 4.0), (3, 3, 0.0)] {
        assert!((Grassmann::new(n, k).unwrap().mean_distance() - exact).abs() < 1e-11);
    }
    for (n, k) in [(4, 2), (6, 3), (7, 5), (12, 6)] {
        let space = Grassmann::new(n, k).unwrap();
        let origin = space.random(0).unwrap().get(0).unwrap();
        let others = space.sobol(0).unwrap().take(1 << 14);
        let distances: Vec<_> = others.map(|other| origin.distance(&other).unwrap()).collect();
        assert!(score(&distances, |&d| d, space.mean_distance()) < 3.0);
        let cosine = |d: f64| 1.0 - d * d * n as f64 / (k * (n - k)) as f64;
        for (power, moment) in (0..).zip(space.cosine_moments(4)) {
            assert!(score(&distances, |&d| cosine(d).powi(power), moment) < 3.0);
        }
    }
}

#[test]
fn the_discrepancy_is_the_double_sum_and_ranks_sets() {
    for (n, k) in [(3, 1), (4, 2), (6, 4)] {
        let space = Grassmann::new(n, k).unwrap();
        let discrepancy = |set: Vec<Subspace>| {
            let rows: Vec<_> =
                set.iter().flat_map(|s| s.basis().transpose().as_slice().to_vec()).collect();
            let fast = PointSet::new(&space, &rows).unwrap().evenness().discrepancy;
            let sum: f64 =
                set.iter().flat_map(|a| set.iter().map(|b| a.distance(b).unwrap())).sum();
            assert!((fast * fast - (space.mean_distance() - sum / 128.0 / 128.0)).abs() < 1e-12);
            fast
        };
        let of = |method| discrepancy(space.sample(method, 128, 0).unwrap().collect());
        let clustered =
            space.random(1).unwrap().filter(|s| s.projector().unwrap()[1] > 0.0).take(128);
        let ranking = [
            of(Method::Lattice),
            of(Method::Sobol),
            of(Method::Random),
            discrepancy(clustered.collect()),
        ];
        assert!(ranking.is_sorted(), "{ranking:?}");
    }
}

#[test]
fn a_lattice_has_the_mean_projector_almost_exactly() {
    for (n, k) in [(2, 1), (3, 2), (4, 1), (4, 2), (6, 1), (9, 8), (12, 3)] {
        let set = Grassmann::new(n, k).unwrap().lattice(400, 0).unwrap();
        let mean = set.map(|s| s.projector().unwrap()).reduce(|a, b| a + b).unwrap() / 400.0;
        let error = (mean - DMatrix::identity(n, n) * (k as f64 / n as f64)).amax();
        assert!(error < 2e-5, "G({n},{k}): {error}");
    }
}

#[test]
fn the_papers_subspaces_are_the_first_columns_of_its_matrices() {
    use grassmann::orthoseq::Orthogonal;
    use grassmann::orthoseq::groupseq::SubgroupAlgorithm;
    use grassmann::orthoseq::groupseq::normal_udsg::{CopelandErdos, Interval};

    let algorithm =
        SubgroupAlgorithm::new(|level| grassmann::lowdisc::Sobol::new(level.dimension, 3))
            .with_gaps(CopelandErdos::new(7).unwrap(), Interval::digit(2, 7).unwrap())
            .unwrap();
    for (n, k) in [(1, 1), (3, 0), (4, 2), (5, 5)] {
        let matrices = Orthogonal::new(n).unwrap().paper(&algorithm).unwrap();
        let subspaces = Grassmann::new(n, k).unwrap().paper(&algorithm).unwrap();
        let same = subspaces.zip(matrices).take(50).filter(|(s, q)| *s.basis() == q.columns(0, k));
        assert_eq!(same.count(), 50);
    }
    assert!(Grassmann::new(257, 1).unwrap().paper(&algorithm).is_err());
}
