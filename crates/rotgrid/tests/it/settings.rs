//! Grids under reflections, in other axes and on either side, checked with matrices alone.

use rotgrid::pointgroup::quaternion::matrix;
use rotgrid::pointgroup::vector::{apply, multiply, resized};
use rotgrid::{Domain, GridSpace, Side, Size, Symmetry};

use crate::support::{dot, random_points};

/// The farthest that some random points are from all images of `points`, in degrees.
fn probed(domain: Domain, symmetry: Symmetry, points: &[f64]) -> f64 {
    let group = GridSpace::new(domain, symmetry).symmetry().matrices();
    let image = |point: &[f64], k| match (domain, symmetry.side()) {
        (Domain::Rotations, Side::Left) => multiply(k, &matrix(&resized(point))).concat(),
        (Domain::Rotations, Side::Right) => multiply(&matrix(&resized(point)), k).concat(),
        _ => apply(k, &resized(point)).to_vec(),
    };
    let orbits =
        points.chunks(domain.point_len()).map(|point| group.iter().map(|k| image(point, k)));
    let images: Vec<_> = orbits.flatten().collect();
    let distance = |probe: Vec<f64>| {
        let probe = image(&probe, &group[0]);
        let cosine = |other: &Vec<f64>| match domain {
            Domain::Rotations => (dot(&probe, other) - 1.0) / 2.0,
            Domain::Directions => dot(&probe, other),
            Domain::Lines => dot(&probe, other).abs(),
        };
        images.iter().map(cosine).fold(-1.0, f64::max).acos().to_degrees()
    };
    random_points(domain.point_len(), 1).take(3000).map(distance).fold(0.0, f64::max)
}

#[test]
fn grids_cover_under_every_kind_of_group() {
    let directions = "m m11 C1v -1 mm2 3m 31m -4 -6 -4m2 -6m2 -43m m-3m I3 C9v".split(' ');
    let cases = directions.map(|name| (Domain::Directions, name, Side::Right, 17.0)).chain([
        (Domain::Directions, "m", Side::Right, 90.0),
        (Domain::Directions, "C1v", Side::Right, 90.0),
        (Domain::Lines, "-6m2", Side::Left, 17.0),
        (Domain::Rotations, "121", Side::Right, 50.0),
        (Domain::Rotations, "312", Side::Left, 35.0),
        (Domain::Rotations, "-43m", Side::Left, 30.0),
        (Domain::Rotations, "I4", Side::Left, 20.0),
    ]);
    for (domain, name, side, degrees) in cases {
        let symmetry = name.parse::<Symmetry>().unwrap().with_side(side);
        let space = GridSpace::new(domain, symmetry);
        let grid = space.grid(Size::Resolution(degrees)).unwrap();
        let (radius, found) =
            (grid.covering_radius_degrees(), probed(domain, symmetry, grid.points()));
        assert!(0.85 * radius < found && found <= radius && radius <= degrees, "{name}: {found}");
        assert!((space.covering_radius_degrees(grid.points()).unwrap() - radius).abs() < 1e-6);
        assert!(space.thickness(grid.count(), radius) < 3.2, "{name}");
    }
}

#[test]
fn a_grid_for_one_side_or_setting_leaves_holes_in_another() {
    let symmetry: Symmetry = "32".parse().unwrap();
    let grid = GridSpace::new(Domain::Rotations, symmetry).grid(Size::Resolution(25.0)).unwrap();
    for other in [symmetry.with_side(Side::Left), "312".parse().unwrap()] {
        let radius =
            GridSpace::new(Domain::Rotations, other).covering_radius_degrees(grid.points());
        let (radius, found) = (radius.unwrap(), probed(Domain::Rotations, other, grid.points()));
        assert!(28.0 < found && found <= radius && radius < 1.15 * found, "{radius} {found}");
    }
}
