//! Grids of regions and of views times steps, against random probes.

use std::f64::consts::TAU;
use std::ops::ControlFlow;

use rotgrid::{Domain, Error, GridSpace, Region, Side, Symmetry};

use super::support::{Images, assert_near, dot, of, product, random_points, unit};

const IDENTITY: [f64; 4] = [0.0, 0.0, 0.0, 1.0];

/// The radians between unit vectors, for each degree of distance.
fn radians(domain: Domain) -> f64 {
    if domain == Domain::Rotations { 0.5f64 } else { 1.0 }.to_radians()
}

/// Shares of a region's angle. Every other one is 1, which is on its edge.
fn depths() -> impl Iterator<Item = f64> {
    (0..).map(|i| if i % 2 == 0 { 1.0 } else { (f64::from(i) * 0.309_016_994).fract().sqrt() })
}

fn in_ball(domain: Domain, centre: &[f64], degrees: f64) -> impl Iterator<Item = Vec<f64>> {
    random_points(centre.len(), 2).zip(depths()).map(move |(x, depth)| {
        let along: Vec<_> =
            x.iter().zip(centre).map(|(own, c)| own - dot(&x, centre) * c).collect();
        let (sin, cos) = (depth * degrees * radians(domain)).sin_cos();
        unit(&along).iter().zip(centre).map(|(along, c)| sin * along + cos * c).collect()
    })
}

fn in_cone(degrees: f64) -> impl Iterator<Item = Vec<f64>> {
    random_points(4, 3).zip(depths()).map(move |(q, depth)| {
        let (sin, cos) = (depth * degrees * radians(Domain::Rotations)).sin_cos();
        let (axis, spin) = (unit(&q[..2]), unit(&q[2..]));
        product(&[sin * axis[0], sin * axis[1], 0.0, cos], &[0.0, 0.0, spin[0], spin[1]]).to_vec()
    })
}

fn farthest(domain: Domain, points: &[f64], probes: impl Iterator<Item = Vec<f64>>) -> f64 {
    let images = Images::new(of(domain, "C1"), points);
    probes.take(10_000).map(|probe| images.nearest(&probe).1).fold(0.0, f64::max)
}

#[test]
fn a_ball_is_covered_from_within_up_to_its_edge() {
    let sizes = [(10.0, 1.0), (0.05, 0.01), (1.1, 1.0), (0.9, 1.0), (80.0, 25.0), (175.0, 40.0)];
    for (seed, domain) in (0..).zip([Domain::Rotations, Domain::Directions, Domain::Lines]) {
        let centre = random_points(domain.point_len(), seed).next().unwrap();
        for (within, resolution) in
            sizes.into_iter().filter(|size| domain != Domain::Lines || size.0 < 90.0)
        {
            let ball = Region::ball(domain, &centre, within).unwrap();
            let grid = ball.grid(resolution).unwrap();
            let probed = farthest(domain, grid.points(), in_ball(domain, &centre, within));
            let exact = ball.covering_radius(grid.points()).unwrap();
            assert!(
                exact.is_exact && probed <= exact.degrees + 1e-7 && exact.degrees < 1.1 * probed
            );
            assert!(exact.degrees <= grid.covering_radius_degrees() + 1e-9);
            assert!(grid.covering_radius_degrees() <= resolution && grid.weights().is_empty());
            let least = (within * radians(domain)).cos() - 1e-15;
            assert!(grid.points().chunks(centre.len()).all(|x| dot(x, &centre) >= least));
            assert_near(dot(&grid.points()[..centre.len()], &centre), 1.0, 1e-15);
        }
    }
    assert!(
        Region::ball(Domain::Rotations, &IDENTITY, 10.0).unwrap().grid(1.0).unwrap().count() < 2000
    );
}

#[test]
fn a_cone_of_tilts_is_covered_from_within_up_to_its_edge() {
    for (tilt, resolution) in [
        (20.0, 5.0),
        (0.001, 2.0),
        (4.0, 5.0),
        (9.0, 9.0),
        (100.0, 40.0),
        (179.0, 70.0),
        (60.0, 150.0),
    ] {
        let cone = Region::tilt(tilt).unwrap();
        let grid = cone.grid(resolution).unwrap();
        let probed = farthest(Domain::Rotations, grid.points(), in_cone(tilt));
        let exact = cone.covering_radius(grid.points()).unwrap().degrees;
        assert!(probed <= exact + 1e-7 && exact < 1.1 * probed, "{tilt}: {probed} and {exact}");
        assert!(
            exact <= grid.covering_radius_degrees() && grid.covering_radius_degrees() <= resolution
        );
        let height = |q: &[f64]| 1.0 - 2.0 * dot(&q[..2], &q[..2]);
        assert!(grid.points().chunks(4).all(|q| height(q) >= tilt.to_radians().cos()));
        assert!(grid.count() < 1750);
    }
}

#[test]
fn the_covering_radius_in_a_region_has_its_closed_forms() {
    let radius = |region: Result<Region, Error>, points: &[f64]| {
        region.unwrap().covering_radius(points).unwrap().degrees
    };
    let (sin, cos) = 20f64.to_radians().sin_cos();
    let z = [0.0, 0.0, 1.0];
    // One point, at the centre or outside the region.
    assert_near(radius(Region::ball(Domain::Rotations, &IDENTITY, 7.0), &IDENTITY), 7.0, 1e-8);
    assert_near(
        radius(Region::ball(Domain::Rotations, &IDENTITY, 7.0), &[sin, 0.0, 0.0, -cos]),
        47.0,
        1e-7,
    );
    assert_near(radius(Region::ball(Domain::Directions, &z, 170.0), &[sin, 0.0, cos]), 180.0, 1e-6);
    assert_near(radius(Region::ball(Domain::Lines, &z, 5.0), &[0.0, sin, -cos]), 25.0, 1e-7);
    // A ring leaves its hole in the middle.
    let ring: Vec<_> = (0..9)
        .map(|k| (TAU * f64::from(k) / 9.0).sin_cos())
        .flat_map(|(y, x)| [sin * x, sin * y, cos])
        .collect();
    assert_near(radius(Region::ball(Domain::Directions, &z, 25.0), &ring), 20.0, 1e-7);
    // Six rotations about z.
    let spins: Vec<_> = (0..6)
        .map(|k| (TAU * f64::from(k) / 12.0).sin_cos())
        .flat_map(|(s, c)| [0.0, 0.0, s, c])
        .collect();
    assert_near(
        radius(Region::tilt(40.0), &spins),
        2.0 * (cos * 15f64.to_radians().cos()).acos().to_degrees(),
        1e-7,
    );
}

#[test]
fn a_region_that_is_the_whole_space_has_the_radius_of_the_convex_hull() {
    for (seed, count) in (0..).zip([1, 2, 3, 5, 30, 200]) {
        for (domain, whole) in
            [(Domain::Rotations, 180.0), (Domain::Directions, 180.0), (Domain::Lines, 90.0)]
        {
            let points: Vec<_> =
                random_points(domain.point_len(), seed).take(count + 1).flatten().collect();
            let (centre, points) = points.split_at(domain.point_len());
            let expected = of(domain, "C1").covering_radius_degrees(points).unwrap();
            let cone = Region::tilt(180.0).ok().filter(|_| domain == Domain::Rotations);
            for region in cone.into_iter().chain(Region::ball(domain, centre, whole)) {
                let found = region.covering_radius(points).unwrap();
                // A hole wider than a hemisphere may lie on a long and nearly level ridge.
                assert!(found.is_exact || expected > 90.0);
                assert_near(
                    found.degrees,
                    expected,
                    if found.is_exact { 1e-6 } else { 1e-3 * expected },
                );
            }
        }
    }
}

#[test]
fn views_have_equal_steps_and_cover_with_any_symmetry() {
    for (group, resolution) in [
        ("C1", 13.9),
        ("D2", 20.0),
        ("I2", 9.0),
        ("m-3m", 15.0),
        ("C7", 30.0),
        ("C1", 100.0),
        ("C1", 179.0),
        ("C2", 200.0),
    ] {
        let space = GridSpace::new(Domain::Rotations, group.parse().unwrap());
        let grid = space.in_plane_grid(resolution).unwrap();
        let exact = space.covering_radius_degrees(grid.points()).unwrap();
        assert!(
            exact <= grid.covering_radius_degrees() + 1e-6
                && grid.covering_radius_degrees() <= resolution
        );
        assert_near(grid.weights().iter().sum(), 1.0, 1e-12);
        let steps = grid.in_plane_steps().unwrap();
        let (sin, cos) = (TAU / (2 * steps) as f64).sin_cos();
        for view in grid.points().as_chunks::<4>().0.chunks(steps) {
            for (q, next) in view.iter().zip(view.iter().cycle().skip(1)) {
                assert_near(dot(&product(&[0.0, 0.0, sin, cos], q), next).abs(), 1.0, 1e-14);
            }
        }
        assert!(grid.count() <= 3000 && grid.count() / steps <= 135);
    }
}

#[test]
fn bad_regions_and_resolutions_are_refused() {
    for degrees in [0.0, -1.0, 181.0, f64::NAN] {
        assert!(matches!(Region::tilt(degrees), Err(Error::RegionSize { .. })));
    }
    assert!(matches!(
        Region::ball(Domain::Lines, &[1.0, 0.0, 0.0], 91.0),
        Err(Error::RegionSize { .. })
    ));
    assert_eq!(
        Region::ball(Domain::Directions, &IDENTITY, 1.0),
        Err(Error::CentreShape { len: 4, expected: 3 })
    );
    for length in [0.0, 1.01, f64::NAN] {
        let ball = Region::ball(Domain::Directions, &[0.0, length, 0.0], 1.0);
        assert!(matches!(ball, Err(Error::CentreNotUnit { .. })));
    }
    let about = |matrix: [f64; 9]| Region::ball(Domain::Rotations, &matrix, 1.0);
    let half_turn = Region::ball(Domain::Rotations, &[1.0, 0.0, 0.0, 0.0], 1.0);
    assert_eq!(about([1.0, 0.0, 0.0, 0.0, -1.0, 0.0, 0.0, 0.0, -0.999]), half_turn);
    for last in [1.0, -0.9, f64::NAN] {
        let ball = about([1.0, 0.0, 0.0, 0.0, -1.0, 0.0, 0.0, 0.0, last]);
        assert!(matches!(ball, Err(Error::CentreNotRotation { .. })));
    }
    let ball = |within| Region::ball(Domain::Rotations, &IDENTITY, within).unwrap();
    assert!(matches!(ball(10.0).grid(0.0), Err(Error::BadResolution { .. })));
    assert!(matches!(ball(10.0).grid(0.01), Err(Error::TooFine { finest: 0.045, .. })));
    assert!(matches!(ball(1e-3).grid(1e-4), Err(Error::BelowFinest { .. })));
    assert!(matches!(ball(1.0).covering_radius(&[]), Err(Error::Count { .. })));
    let stop = |_| ControlFlow::Break(());
    assert_eq!(Region::tilt(20.0).unwrap().grid_with_progress(1.0, stop), Err(Error::Cancelled));

    let left = "D2".parse::<Symmetry>().unwrap().with_side(Side::Left);
    assert_eq!(GridSpace::new(Domain::Rotations, left).in_plane_grid(9.0), Err(Error::InPlaneSide));
    assert_eq!(GridSpace::new(Domain::Lines, left).in_plane_grid(9.0), Err(Error::InPlaneDomain));
    let rotations = GridSpace::new(Domain::Rotations, Symmetry::TRIVIAL);
    assert!(matches!(rotations.in_plane_grid(0.1), Err(Error::TooFine { .. })));
}
