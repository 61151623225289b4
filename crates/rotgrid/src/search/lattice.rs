//! Lattices in a fundamental zone, from which the relaxation starts.
//!
//! The thinnest lattice coverings of flat space are the hexagonal one, with thickness 1.21, and
//! the body-centred cubic one, with 1.46. A zone is small enough to be nearly flat, so most of
//! the excess over those figures is in the seams where the lattice meets its images.

use std::array::from_fn;
use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

use pointgroup::parts::Action;
use pointgroup::quaternion::{about, rotate};
use pointgroup::vector::{
    Vector, add_scaled, apply, apply_transposed, axis, dot, norm, resized, scaled, square_distance,
    tangent_frame, unit,
};

use super::random::Random;
use crate::Error;
use crate::domain::{cap, cap_arc};
use crate::meter::Meter;

/// How a lattice lies in the zone.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pose {
    rotation: [f64; 4],
    /// In the lattice's basis.
    shift: Vector<3>,
}

impl Pose {
    /// On the zone's centre and along its axes, so that the lattice shares its symmetry.
    pub(super) const CENTRED: Self = Self { rotation: [0.0, 0.0, 0.0, 1.0], shift: [0.0; 3] };

    pub(super) fn random<const D: usize>(random: &mut Random) -> Self {
        let rotation = match (random.below(4), D) {
            (0, _) => Self::CENTRED.rotation,
            (_, 3) => about(&axis(2), TAU * random.uniform()),
            _ => random.direction(),
        };
        Self { rotation, shift: from_fn(|i| if i < D - 1 { random.uniform() } else { 0.0 }) }
    }
}

/// The points that are nearer to a centre than to its images: a Dirichlet zone.
pub(super) struct Zone<const D: usize> {
    frame: [Vector<D>; D],
    /// In the gnomonic chart at the centre the zone is wall·u ≤ 1. The nearest walls are first.
    walls: Vec<Vector<3>>,
    /// Its share of the sphere.
    share: f64,
}

impl<const D: usize> Zone<D> {
    pub(super) fn new(action: &Action<D>, random: &mut Random) -> Self {
        // On S² the centre is about the centroid of the standard zone, far from every axis.
        let centroid = |sum: Vector<D>, _| add_scaled(&sum, 1.0, &action.fold(&random.direction()));
        let centre = if D == 4 { axis(3) } else { unit(&(0..64).fold([0.0; D], centroid)) };
        let frame = tangent_frame(&centre);
        let wall = |image: Vector<D>| {
            let along: Vector<3> = resized(&apply(&frame, &image)[..D - 1]);
            scaled(2.0 / square_distance(&image, &centre), &along)
        };
        let mut walls: Vec<_> = action.orbit(centre).skip(1).map(wall).collect();
        walls.sort_by(|a, b| dot(b, b).total_cmp(&dot(a, a)));
        Self { frame, walls, share: 1.0 / action.maps.len() as f64 }
    }

    /// The radius of a cap in the chart that keeps volume, where the whole sphere has radius 1.
    fn flat_radius(share: f64) -> f64 {
        if D == 3 { share.sqrt() } else { libm::cbrt(share) }
    }

    /// At most `count` points of the lattice, scaled to fill the zone and mapped to it with
    /// volumes kept. There are none if the lattice misses the zone in this pose.
    pub(super) fn lattice(
        &self,
        count: usize,
        pose: Pose,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Vector<D>>, Error> {
        let (basis, cell, ball) = match D {
            3 => ([[1.0, 0.0, 0.0], [0.5, 0.75f64.sqrt(), 0.0], [0.0; 3]], 0.75f64.sqrt(), PI),
            _ => ([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.5; 3]], 0.5, 4.0 * PI / 3.0),
        };
        let basis = basis.map(|vector| rotate(&pose.rotation, &vector));
        // A point's gauge is the least scale, in lattice steps, at which the zone holds it.
        let mut scale = 1.05 * Self::flat_radius((count + 2) as f64 * cell / ball / self.share);
        let mut inside = Vec::new();
        // A zone that is thinner than a step may lie between two layers of the lattice. Three times
        // the scale should hold 3^(D − 1) times the points, so a pose that needs more is given up.
        let largest = 3.0 * scale;
        while inside.len() <= count {
            if scale > largest {
                return Ok(Vec::new());
            }
            inside.clear();
            // On S³ the wall against −1 keeps the zone within a hemisphere.
            let widest = scale * Self::flat_radius(if D == 4 { 0.5 } else { 1.0 });
            let side = (2.0 * widest) as i32 + 2;
            for k in if D == 3 { 0..=0 } else { -side..=side } {
                for j in -side..=side {
                    let at = |i: i32| {
                        let index = add_scaled(&[i, j, k].map(f64::from), 1.0, &pose.shift);
                        apply_transposed(&basis, &index)
                    };
                    let row = self.row(&at(0), &basis[0], side, scale);
                    // Each point of the row is compared with every wall, which counts past order 60.
                    let walls = self.walls.len().saturating_sub(120);
                    meter.spend(10 * side as usize + walls * row.clone().count())?;
                    for point in row.map(at) {
                        if dot(&point, &point) <= widest * widest {
                            inside.extend(self.gauge(&point, scale).map(|gauge| (gauge, point)));
                        }
                    }
                }
            }
            scale *= 1.15;
        }
        inside.sort_by(|a, b| a.0.total_cmp(&b.0));
        // A shell of points with one gauge is kept whole or not at all.
        let outer = inside[count].0;
        inside.retain(|&(gauge, _)| gauge < outer * (1.0 - 1e-9));
        let scale = (outer + inside.last().map_or(outer, |last| last.0)) / 2.0;
        let place = |point| self.place(&scaled(1.0 / scale, point));
        inside.iter().map(|(_, point)| meter.spend(1_000).map(|()| place(point))).collect()
    }

    /// The whole numbers i, up to `side` in size, for which `origin` + i·`step` may have a gauge of
    /// at most `most`. As in [`gauge`](Self::gauge), the nearest walls rule out the others.
    fn row(
        &self,
        origin: &Vector<3>,
        step: &Vector<3>,
        side: i32,
        most: f64,
    ) -> RangeInclusive<i32> {
        let (mut low, mut high) = (f64::from(-side), f64::from(side));
        for wall in self.walls.iter().take(4) {
            // The margin is for rounding.
            let (slope, room) = (dot(wall, step), 1.001 * most - dot(wall, origin));
            if slope < 0.0 {
                low = low.max(room / slope);
            } else if slope > 0.0 || room < 0.0 {
                high = high.min(room / slope.abs());
            }
        }
        low.ceil() as i32..=high.floor() as i32
    }

    /// The gauge of a point of flat space, unless that is above `most`.
    fn gauge(&self, point: &Vector<3>, most: f64) -> Option<f64> {
        let length = norm(point);
        if length == 0.0 {
            return Some(0.0);
        }
        // The cotangent of the angle at which the ray through the point first meets a wall.
        let cotangent = |walls: &[Vector<3>]| {
            walls.iter().map(|wall| dot(wall, point) / length).fold(f64::NEG_INFINITY, f64::max)
        };
        // The angle at a flat radius is at least that radius, and the nearest walls already rule
        // out most points by that alone.
        if cotangent(&self.walls[..self.walls.len().min(4)]) * length > most {
            return None;
        }
        let extent = Self::flat_radius(cap::<D>(libm::atan2(1.0, cotangent(&self.walls))));
        Some(length / extent).filter(|&gauge| gauge <= most)
    }

    fn place(&self, point: &Vector<3>) -> Vector<D> {
        let length = norm(point);
        let share = if D == 3 { length * length } else { length * length * length };
        let (sin, cos) = libm::sincos(cap_arc::<D>(share));
        let mut local: Vector<D> = resized(&scaled(sin / length.max(f64::MIN_POSITIVE), point));
        local[D - 1] = cos;
        unit(&apply_transposed(&self.frame, &local))
    }
}
