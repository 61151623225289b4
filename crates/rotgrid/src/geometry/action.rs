//! A point group as orthogonal maps of the sphere, and its fundamental zone.

use std::array::from_fn;
use std::f64::consts::PI;

use crate::Domain;
use crate::group::{Family, PointGroup};
use crate::vector::{
    Matrix, Quaternion, Vector, apply, apply_transposed, axis, conjugate, dot, product, resized,
    rotate, scaled, square_distance,
};

/// Points whose squared distance is below this are one point, as on an axis or a mirror.
pub(crate) const COINCIDENT: f64 = 1e-20;

/// The maps that leave a point's meaning unchanged: the group's, and −1 for quaternions and lines.
#[derive(Clone, Debug)]
pub(crate) struct Action<const D: usize> {
    /// The identity is first.
    pub(crate) maps: Vec<Matrix<D>>,
    /// Whether −1 is among them.
    pub(crate) has_opposites: bool,
    /// The image of the zone's pole under the inverse of each map.
    poles: Vec<Vector<D>>,
}

impl<const D: usize> Action<D> {
    pub(crate) fn new(domain: Domain, group: PointGroup) -> Self {
        let mut maps: Vec<Matrix<D>> = group.quaternions().iter().map(matrix).collect();
        let has_opposites = domain != Domain::Directions;
        if has_opposites {
            let opposites: Vec<_> = maps.iter().map(|m| m.map(|row| scaled(-1.0, &row))).collect();
            maps.extend(opposites);
        }
        let mut pole = axis(D - 1);
        if D == 3 {
            // A slight lean tells apart the maps that fix z. It points to the middle of a wedge
            // that starts at x, unless that would be along a mirror.
            const LEAN: f64 = 1e-6;
            let wedges = maps.iter().filter(|m| m[2][2] > 1.0 - LEAN).count();
            let azimuth = match (domain, group.0) {
                (Domain::Lines, Family::Dihedral(n)) if n % 2 == 1 => 0.0,
                _ => PI / wedges as f64,
            };
            let (sin, cos) = libm::sincos(azimuth);
            pole = resized(&[LEAN * cos, LEAN * sin, 1.0]);
        }
        let poles = maps.iter().map(|m| apply_transposed(m, &pole)).collect();
        Self { maps, has_opposites, poles }
    }

    /// The image of `point` in the fundamental zone: the one nearest to the identity, or to z.
    pub(crate) fn fold(&self, point: &Vector<D>) -> Vector<D> {
        let mut best = (0, dot(&self.poles[0], point));
        for (index, pole) in self.poles.iter().enumerate() {
            let height = dot(pole, point);
            if height > best.1 {
                best = (index, height);
            }
        }
        apply(&self.maps[best.0], point)
    }

    pub(crate) fn orbit(&self, point: Vector<D>) -> impl Iterator<Item = Vector<D>> {
        self.maps.iter().map(move |map| apply(map, &point))
    }

    /// Whether the point is on an axis or a mirror. No rotation is.
    pub(crate) fn is_pinned(&self, point: &Vector<D>) -> bool {
        D == 3
            && self.orbit(*point).skip(1).any(|image| square_distance(&image, point) < COINCIDENT)
    }

    pub(crate) fn is_same_orbit(&self, a: &Vector<D>, b: &Vector<D>) -> bool {
        self.orbit(*a).any(|image| square_distance(&image, b) < COINCIDENT)
    }
}

/// The map by which a symmetry k of the object acts: q ↦ q·k on rotations, and v ↦ k⁻¹·v on
/// directions. A direction in the object's frame is q⁻¹·z, so the two agree.
pub(crate) fn matrix<const D: usize>(k: &Quaternion) -> Matrix<D> {
    let columns: Matrix<D> = from_fn(|j| match D {
        4 => resized(&product(&axis(j), k)),
        _ => resized(&rotate(&conjugate(k), &axis(j))),
    });
    from_fn(|i| from_fn(|j| columns[j][i]))
}
