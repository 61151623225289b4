use std::ops::ControlFlow;

use rotgrid::Domain::{Directions, Lines, Rotations};
use rotgrid::Size::{Count, Resolution};

use crate::support::{Images, assert_near, dot, of, random_points};

#[test]
fn random_rotations_keep_the_guarantee_and_break_it_when_a_point_is_missing() {
    for (domain, group, degrees) in [
        (Rotations, "C1", 40.0),
        (Rotations, "C3", 35.0),
        (Rotations, "O", 25.0),
        (Directions, "D5", 12.0),
        (Lines, "C2", 15.0),
    ] {
        let space = of(domain, group);
        let grid = space.grid(Resolution(degrees)).unwrap();
        let (radius, points) = (grid.covering_radius_degrees(), grid.points());
        let sampled = Images::new(space, points).farthest(40_000);
        assert!(0.95 * radius < sampled && sampled <= radius && radius <= degrees, "{space:?}");
        let holed = Images::new(space, &points[domain.point_len()..]);
        assert!(holed.farthest(40_000) > degrees, "{space:?}");
    }
}

#[test]
fn the_smallest_grids_keep_their_promises_under_every_kind_of_group() {
    for domain in [Rotations, Directions, Lines] {
        for group in ["C1", "C2", "C3", "C7", "D1", "D2", "D5", "C16"] {
            let space = of(domain, group);
            let resolutions = [1e3, 180.0, 179.9, 90.0, 89.9].map(Resolution);
            for size in [1, 2, 3, 4].map(Count).into_iter().chain(resolutions) {
                let grid = space.grid(size).unwrap();
                let radius = grid.covering_radius_degrees();
                let is_kept = match size {
                    Count(count) => grid.count() <= count,
                    Resolution(degrees) => radius <= degrees,
                };
                assert!(is_kept, "{space:?}, {size:?}");
                assert!(Images::new(space, grid.points()).farthest(300) <= radius);
                assert_near(space.covering_radius_degrees(grid.points()).unwrap(), radius, 1e-9);
                assert!(grid.weights().iter().all(|&weight| weight > 0.0));
            }
        }
    }
}

/// A zone of high order is a thin lens, which the lattice can miss, and its images lie on circles.
#[test]
fn grids_about_an_axis_of_high_order_take_little_work_and_have_their_radius() {
    for (group, count) in [("C1000", 1), ("D1000", 1), ("C999", 2), ("C130", 7), ("D70", 12)] {
        // The callback runs once for each 10 ms or so of counted work.
        let (space, mut calls) = (of(Rotations, group), 0);
        let grid = space.grid_with_progress(Count(count), |_| {
            calls += 1;
            if calls < 100 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        let grid = grid.unwrap();
        let (radius, sampled) =
            (grid.covering_radius_degrees(), Images::new(space, grid.points()).farthest(3000));
        assert!(0.9 * radius < sampled && sampled <= radius, "{group}");
        if count > 2 {
            assert_near(space.covering_radius_degrees(grid.points()).unwrap(), radius, 1e-9);
        }
    }
}

/// The counts are those of the thorough search, as release 1.1.0 ran it for every size.
#[test]
fn the_quick_search_of_a_large_grid_costs_under_two_percent() {
    for (domain, group, degrees, count) in
        [(Rotations, "C1", 10.0, 5760), (Rotations, "C7", 9.0, 1178), (Lines, "O", 1.0, 360)]
    {
        let found = of(domain, group).grid(Resolution(degrees)).unwrap().count();
        assert!(100 * found <= 102 * count, "{found} points with {group}");
    }
}

#[test]
fn karneys_best_sets_are_matched() {
    for (degrees, count) in [(62.9, 24), (44.5, 60), (27.8, 360), (20.85, 648), (16.29, 1992)] {
        let found = of(Rotations, "C1").grid(Resolution(degrees)).unwrap().count();
        assert!(found <= count, "{found} points at {degrees}°");
    }
}

#[test]
fn the_best_coverings_of_the_sphere_by_a_few_points_are_found() {
    let optima =
        [(1.0f64 / 3.0).acos(), 2f64.atan(), 2f64.sqrt().atan(), (3.0 - 5f64.sqrt()).atan()];
    for (count, radians) in [4, 5, 6, 12].into_iter().zip(optima) {
        let grid = of(Directions, "C1").grid(Count(count)).unwrap();
        assert_near(grid.covering_radius_degrees(), radians.to_degrees(), 0.01);
    }
}

#[test]
fn grids_are_thin_and_lie_in_the_zone() {
    for (domain, group, degrees, most) in
        [(Rotations, "D6", 15.0, 1.85), (Directions, "C1", 4.0, 1.3), (Directions, "I", 7.9, 1.45)]
    {
        let space = of(domain, group);
        let grid = space.grid(Resolution(degrees)).unwrap();
        let thickness = space.thickness(grid.count(), degrees);
        assert!((1.2..most).contains(&thickness), "{space:?}: {thickness}");
        let (folded, len) = (space.fold(grid.points()).unwrap(), domain.point_len());
        for (point, folded) in grid.points().chunks(len).zip(folded.chunks(len)) {
            assert_near(dot(point, point), 1.0, 1e-15);
            assert_near(point[len - 1], folded[len - 1], 1e-12);
        }
    }
}

#[test]
fn weights_are_the_shares_that_random_points_find() {
    const PROBES: usize = 200_000;
    // The grids on S² have points on axes and mirrors.
    for (domain, group, count) in [(Rotations, "C1", 11), (Directions, "C3", 12), (Lines, "O", 5)] {
        let grid = of(domain, group).grid(Count(count)).unwrap();
        let (images, mut hits) = (Images::new(of(domain, group), grid.points()), vec![0.0; count]);
        for probe in random_points(domain.point_len(), 2).take(PROBES) {
            hits[images.nearest(&probe).0] += 1.0;
        }
        // Pearson's χ², which passes 40 once in 10⁴ times with 11 degrees of freedom.
        let misfit = |weights: &[f64]| -> f64 {
            let expected = weights.iter().map(|weight| weight * PROBES as f64);
            expected.zip(&hits).map(|(expected, hits)| (hits - expected).powi(2) / expected).sum()
        };
        assert!(misfit(grid.weights()) < 40.0, "{domain:?}");
        assert!(misfit(&vec![1.0 / grid.count() as f64; grid.count()]) > 40.0, "{domain:?}");
        assert_near(grid.weights().iter().sum(), 1.0, 1e-14);
    }
}

/// A better search may change these values. A different processor may not.
#[test]
fn the_bits_are_the_same_on_every_machine() {
    let hash = |domain, group| {
        let grid = of(domain, group).grid(Count(30)).unwrap();
        let mix = |hash: u64, x: &f64| (hash ^ x.to_bits()).wrapping_mul(0x100_0000_01b3);
        grid.points().iter().chain(grid.weights()).fold(0, mix)
    };
    assert_eq!(
        [hash(Rotations, "C2"), hash(Lines, "C3")],
        [0x066a_ab67_2026_a310, 0x343b_1074_e2c9_4d04]
    );
}
