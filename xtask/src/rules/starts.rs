//! The sets from which a search for a rule starts.

use pointgroup::Symmetry;
use pointgroup::parts::{COINCIDENT, Family};
use pointgroup::vector::{
    Vector, add_scaled, angle, norm, resized, scaled, square_distance, sub, unit,
};

use super::solve::{Orbit, Solver};

/// One point of each orbit that lies on an axis, for the groups of the regular polyhedra.
pub(super) fn axes(symmetry: Symmetry, solver: &Solver) -> Vec<Vector<3>> {
    let rotations = symmetry.rotations().elements();
    let ends = rotations[1..].iter().flat_map(|k| [1.0, -1.0].map(|end| (end, k.rotation)));
    distinct(solver, ends.map(|(end, q)| scaled(end, &unit(&resized(&q)))))
}

fn distinct(solver: &Solver, points: impl Iterator<Item = Vector<3>>) -> Vec<Vector<3>> {
    let mut kept: Vec<Vector<3>> = Vec::new();
    for point in points {
        if !kept.iter().any(|other| solver.action.is_same_orbit(other, &point)) {
            kept.push(point);
        }
    }
    kept
}

/// Orbits whose points all have the same weight.
pub(super) fn weighted(solver: &Solver, points: impl IntoIterator<Item = Vector<3>>) -> Vec<Orbit> {
    points.into_iter().map(|point| Orbit { point, weight: solver.size(&point) as f64 }).collect()
}

/// A triangular lattice on the faces of the group's polyhedron, in which h steps and then k more at
/// 60° lead from one vertex to the next (Caspar and Klug's). It is `None` if the group has no
/// polyhedron, or a mirror that the lattice lacks.
pub(super) fn lattice(symmetry: Symmetry, solver: &Solver, [h, k]: [i32; 2]) -> Option<Vec<Orbit>> {
    let (class, golden) = (symmetry.parts().0, (1.0 + 5f64.sqrt()) / 2.0);
    let vertex = match class.family {
        _ if class.has_inversion() && k != 0 && k != h => return None,
        Family::Tetrahedral if !class.has_inversion() => [1.0, 1.0, -1.0],
        Family::Octahedral => [1.0, 0.0, 0.0],
        Family::Icosahedral => [0.0, 1.0, golden],
        _ => return None,
    };
    let face = [0, 1, 2].map(|turn| unit(&[0, 1, 2].map(|i| vertex[(i + turn) % 3])));
    let (edge, area) = (angle(&face[0], &face[1]), h * h + h * k + k * k);
    let point = |(i, j): (i32, i32)| {
        let (b, c) = (i * (h + k) + j * k, j * h - i * k);
        // The sines make the steps equal along each edge of the spherical face.
        let add = |sum, (share, corner): (i32, &Vector<3>)| {
            add_scaled(&sum, (edge * f64::from(share) / f64::from(area)).sin(), corner)
        };
        let shares = [area - b - c, b, c];
        (shares.iter().all(|&share| share >= 0))
            .then(|| unit(&shares.into_iter().zip(&face).fold([0.0; 3], add)))
    };
    let places = (-k..=h).flat_map(|i| (0..=h + k).map(move |j| (i, j)));
    Some(weighted(solver, distinct(solver, places.filter_map(point))))
}

/// The orbits of `pinned`, and `count` more that have pushed each other apart from a spiral. Each
/// `attempt` gives another.
pub(super) fn spread(
    (symmetry, solver): (Symmetry, &Solver),
    pinned: &[Vector<3>],
    count: usize,
    attempt: usize,
) -> Vec<Orbit> {
    let (zone, shift) = (symmetry.zone(), (0.3 + attempt as f64 * 0.754_877_666).fract());
    let step = [0.618_033_989, 0.414_213_562, 0.302_775_638][attempt % 3];
    let spiral =
        |i| zone.point((shift + i as f64 * step).fract(), (i as f64 + shift) / count as f64);
    let mut points: Vec<_> = (0..count).map(spiral).chain(pinned.iter().copied()).collect();
    let total: usize = points.iter().map(|point| solver.size(point)).sum();
    // Points push each other up to a little over the spacing of a hexagonal lattice.
    let reach = 1.2 * (14.5 / total as f64).sqrt();
    for _ in 0..60 {
        let images =
            points.iter().map(|point| (point, solver.action.stabiliser_order(point) as f64));
        let images: Vec<_> = images
            .flat_map(|(point, twins)| solver.action.orbit(*point).map(move |image| (image, twins)))
            .collect();
        for point in &mut points[..count] {
            let is_near = |(image, _): &&(Vector<3>, f64)| {
                (COINCIDENT..reach * reach).contains(&square_distance(image, point))
            };
            let push = |sum, (image, twins): &(Vector<3>, f64)| {
                let away = sub(point, image);
                add_scaled(&sum, 0.25 * (reach / norm(&away) - 1.0) / twins, &away)
            };
            *point = unit(&images.iter().filter(is_near).fold(*point, push));
        }
    }
    weighted(solver, points)
}
