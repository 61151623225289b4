//! A group as orthogonal maps of a sphere: that of directions, or that of quaternions.

use std::array::from_fn;

use crate::class::{Class, Element};
use crate::quaternion::{conjugate, product, rotate};
use crate::vector::{
    Matrix, Vector, apply, apply_transposed, axis, dot, resized, scaled, square_distance,
    transposed,
};
use crate::wedge::Wedge;

/// Points whose squared distance is below this are one point, as on an axis or a mirror.
pub const COINCIDENT: f64 = 1e-20;

/// The maps that leave a point's meaning unchanged, for a group in its standard axes. `D` is 3 for
/// directions and lines, and 4 for rotations.
#[derive(Clone, Debug)]
pub struct Action<const D: usize> {
    /// The identity is first.
    pub maps: Vec<Matrix<D>>,
    /// Whether −1 is among them.
    pub has_opposites: bool,
    /// The image of the zone's pole under the inverse of each map.
    poles: Vec<Vector<D>>,
}

impl<const D: usize> Action<D> {
    /// Since q and −q are one rotation, a group acts on quaternions as its Laue class.
    pub fn new(class: Class) -> Self {
        let maps: Vec<Matrix<D>> = class.elements().iter().map(Self::map).collect();
        let mut pole = axis(D - 1);
        if D == 3 {
            // Tilting the pole slightly towards the middle of the wedge distinguishes the maps that
            // fix z.
            const LEAN: f64 = 1e-6;
            let Wedge { start, width, .. } = Wedge::of(class);
            let (sin, cos) = libm::sincos(start + width / 2.0);
            pole = resized(&[LEAN * cos, LEAN * sin, 1.0]);
        }
        let poles = maps.iter().map(|m| apply_transposed(m, &pole)).collect();
        Self { maps, has_opposites: class.has_inversion(), poles }
    }

    /// The map by which a symmetry k of the object acts: q ↦ q·k on rotations, and v ↦ k⁻¹·v on
    /// directions. A direction in the object's frame is q⁻¹·z, so the two agree.
    pub fn map(&Element { rotation: k, is_negated }: &Element) -> Matrix<D> {
        let columns: Matrix<D> = from_fn(|j| match D {
            4 => resized(&product(&axis(j), &k)),
            _ => resized(&rotate(&conjugate(&k), &axis(j))),
        });
        transposed(&columns).map(|row| if is_negated { scaled(-1.0, &row) } else { row })
    }

    /// The image of `point` in the fundamental zone: the one nearest to the identity, or to z.
    pub fn fold(&self, point: &Vector<D>) -> Vector<D> {
        let mut best = (0, dot(&self.poles[0], point));
        for (index, pole) in self.poles.iter().enumerate() {
            let height = dot(pole, point);
            if height > best.1 {
                best = (index, height);
            }
        }
        apply(&self.maps[best.0], point)
    }

    /// The point's image under each map.
    pub fn orbit(&self, point: Vector<D>) -> impl Iterator<Item = Vector<D>> {
        self.maps.iter().map(move |map| apply(map, &point))
    }

    /// The number of maps that fix the point.
    pub fn stabiliser_order(&self, point: &Vector<D>) -> usize {
        self.orbit(*point).filter(|image| square_distance(image, point) < COINCIDENT).count()
    }

    /// Whether the point is on an axis or a mirror. No rotation is.
    pub fn is_pinned(&self, point: &Vector<D>) -> bool {
        D == 3 && self.stabiliser_order(point) > 1
    }

    /// Whether one point is an image of the other.
    pub fn is_same_orbit(&self, a: &Vector<D>, b: &Vector<D>) -> bool {
        self.orbit(*a).any(|image| square_distance(&image, b) < COINCIDENT)
    }

    /// Splits the orbit of `point` under a larger group into orbits of this group. It returns one
    /// point of each, with that orbit's share of the whole. `cosets` come from [`Self::cosets`].
    /// Two cosets can give the same orbit only if the point is on an axis or a mirror of the larger
    /// group, which `is_pinned` says.
    pub fn split(
        &self,
        cosets: &[Matrix<D>],
        point: &Vector<D>,
        is_pinned: bool,
    ) -> Vec<(Vector<D>, f64)> {
        let share = 1.0 / cosets.len() as f64;
        let mut points: Vec<(Vector<D>, f64)> = Vec::with_capacity(cosets.len());
        for image in cosets.iter().map(|coset| self.fold(&apply(coset, point))) {
            let earlier = if is_pinned { &mut points[..] } else { &mut [] };
            match earlier.iter_mut().find(|(other, _)| self.is_same_orbit(other, &image)) {
                Some((_, own)) => *own += share,
                None => points.push((image, share)),
            }
        }
        points
    }

    /// The maps that take a point to one point of each orbit of `subgroup` within its own orbit, in
    /// the subgroup's standard axes. It is `None` if `class` has no such subgroup.
    pub fn cosets(class: Class, subgroup: Class) -> Option<Vec<Matrix<D>>> {
        let (frame, own) = (Element::proper(subgroup.embedding(class)?), subgroup.elements());
        let mut representatives: Vec<Element> = Vec::new();
        for k in class.elements().iter().map(|k| k.times(&frame)) {
            let is_known = |a: &Element| own.iter().any(|b| a.times(b).is(&k));
            if representatives.len() * own.len() < class.order()
                && !representatives.iter().any(is_known)
            {
                representatives.push(k);
            }
        }
        Some(representatives.iter().map(Self::map).collect())
    }
}
