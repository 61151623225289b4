//! Seeded properties of the hulls of random points.

use polyhull::{Hull, VolumeWorkspace};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::bodies::*;
use crate::brute_force;

/// Small integers, so that many points are coplanar or equal.
fn lattice_points() -> impl Strategy<Value = Vec<Vec<i64>>> {
    (1..=6usize, 1..=6i64).prop_flat_map(|(d, top)| vec(vec(0..=top, d), d..=[12, 8][d / 5]))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn hulls_agree_with_brute_force(integers in lattice_points(), seed: u64) {
        let (d, reference) = (integers[0].len(), brute_force::hull(&integers));
        let upright: Vec<f64> = integers.iter().flatten().map(|&x| x as f64).collect();
        for points in [Random::new(seed).rotate(&upright, d, d), upright] {
            let hull = Hull::new(&points, d).unwrap();
            let volume = VolumeWorkspace::new().volume(&points, d).unwrap();
            let Some(reference) = &reference else {
                prop_assert!(hull.rank() < d && volume < 1e-10);
                continue;
            };
            prop_assert_eq!(hull.vertices(), &reference.vertices);
            prop_assert_eq!(hull.facets().len(), reference.facets);
            assert_close(hull.facets().iter().map(|facet| facet.area()).sum(), reference.area, 1e-12);
            assert_close(hull.volume(), reference.volume, 1e-11);
            assert_close(volume, reference.volume, 1e-10);
        }
    }

    #[test]
    fn the_hull_of_a_hull_is_the_same(integers in lattice_points(), seed: u64, extra in 0..3usize) {
        let upright: Vec<f64> = integers.iter().flatten().map(|&x| x as f64).collect();
        let d = integers[0].len() + extra;
        let points = Random::new(seed).rotate(&upright, d - extra, d);
        let hull = Hull::new(&points, d).unwrap();
        let again = Hull::new(&pick(&points, d, hull.vertices()), d).unwrap();
        prop_assert_eq!(again.vertices().len(), hull.vertices().len());
        let volumes = (0..=hull.rank()).map(|order| hull.intrinsic_volume(order).unwrap_or(f64::NAN));
        assert_volumes(&again, &Vec::from_iter(volumes), 1e-11);
    }

    #[test]
    fn a_prism_has_the_volumes_of_its_base_and_height(d in 1..=4usize, seed: u64) {
        // V_j of the prism comes from faces of one codimension more than V_j of the base.
        let mut random = Random::new(seed);
        let base = random.normals(10 * d);
        let hull = Hull::new(&base, d).unwrap();
        let volumes = Vec::from_iter((0..=d).map(|order| hull.intrinsic_volume(order).unwrap()));
        let prism = random.rotate(&product(&base, d, &[0.0, 2.0], 1), d + 1, d + 1);
        let exact = product_volumes(&volumes, &[1.0, 2.0]);
        assert_volumes(&Hull::new(&prism, d + 1).unwrap(), &exact, 1e-11);
    }

    #[test]
    fn the_boundary_is_closed_and_encloses_every_point(d in 2..=7usize, count in 8..25usize, seed: u64) {
        let points = Random::new(seed).normals(count * d);
        let hull = Hull::new(&points, d).unwrap();
        for facet in hull.facets() {
            let levels = points.chunks(d).map(|point| dot(facet.normal(), point));
            let top = levels.fold(f64::MIN, f64::max) - dot(facet.normal(), hull.frame().origin());
            prop_assert!((top - facet.offset()).abs() < 1e-11);
        }
        for (index, simplex) in hull.simplices().enumerate() {
            for (corner, other) in simplex.corners().zip(simplex.neighbours()) {
                let other = hull.simplex(other).unwrap();
                prop_assert!(other.neighbours().any(|back| back == index));
                let unshared = simplex.corners().filter(|&c| other.corners().all(|o| o != c));
                prop_assert_eq!(Vec::from_iter(unshared), [corner]);
            }
        }
        prop_assert!(hull.simplex(hull.simplices().len()).is_none());
    }
}
