//! Columns of rotations in a cone of tilts, and their relaxation to a thin covering.
//!
//! A column is the rotations q·Rz(γ) for equal steps of γ, which all take z to one direction.
//! Neighbouring columns should be staggered, as in a body-centred cubic lattice. But going round a
//! loop of directions shifts γ by the loop's area, so no lattice fits, and the columns are moved
//! instead. As in the search of the whole space, each step lowers Σ max(r − level, 0)² over the
//! distances r from a site to the corners of its Voronoi cell, here cut off at the cone's edge.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use pointgroup::quaternion::{Quaternion, about, conjugate, product, rotate};
use pointgroup::vector::{
    Vector, add_scaled, axis, cross, dot, norm, resized, scaled, square_distance, unit,
};

use crate::Error;
use crate::geometry::cell::{Cell, Plane, Vertex};
use crate::geometry::patch::{Image, for_each_patch};
use crate::meter::Meter;

/// How far the level is below the largest holes, as a fraction of their radius, at the first step
/// and at the last. A wide gap evens out all the cells, and a narrow one lowers the maximum.
const GAPS: [f64; 2] = [0.12, 0.004];

/// The fraction of its previous step that a site keeps, as in the heavy-ball method.
const MOMENTUM: f64 = 0.8;

/// The most tangent planes that stand for the cone's edge in one cell.
const MOST_CUTS: usize = 6;

#[derive(Clone, Debug)]
pub(super) struct Columns {
    /// One rotation of each column.
    sites: Vec<Quaternion>,
    steps: usize,
    /// Half of the largest tilt.
    extent: f64,
}

impl Columns {
    pub(super) fn about_z(steps: usize, extent: f64) -> Self {
        Self { sites: vec![axis(3)], steps, extent }
    }

    /// Columns at the points of a hexagonal lattice, mapped into the cone with areas kept. Neighbours
    /// are a third of a step apart along their columns. Each trial centres the lattice elsewhere.
    pub(super) fn hexagonal(
        count: usize,
        steps: usize,
        extent: f64,
        arc: f64,
        trial: usize,
    ) -> Self {
        let (side, shift) =
            (count.isqrt() as i32 + 2, [0.01 + 0.377 * trial as f64, 0.291 * trial as f64]);
        let point = |(i, j): (i32, i32)| {
            let (u, v) = (f64::from(i) + shift[0].fract(), f64::from(j) + shift[1].fract());
            ([u + v / 2.0, v * 0.75f64.sqrt()], i - j)
        };
        let mut points: Vec<_> =
            (-side..=side).flat_map(|i| (-side..=side).map(move |j| (i, j))).map(point).collect();
        points.sort_by(|a, b| norm(&a.0).total_cmp(&norm(&b.0)));
        let scale = libm::sin((extent - 0.3 * arc).max(extent / 2.0)) / norm(&points[count - 1].0);
        let site = |&(at, layer): &([f64; 2], i32)| {
            let [x, y] = scaled(scale, &at);
            let tilted = [x, y, 0.0, (1.0 - x * x - y * y).sqrt()];
            product(
                &tilted,
                &about(&axis(2), TAU * f64::from(layer.rem_euclid(3)) / (3 * steps) as f64),
            )
        };
        Self { sites: points[..count].iter().map(site).collect(), steps, extent }
    }

    pub(super) const fn steps(&self) -> usize {
        self.steps
    }

    pub(super) const fn extent(&self) -> f64 {
        self.extent
    }

    pub(super) const fn count(&self) -> usize {
        self.sites.len() * self.steps
    }

    fn spins(&self) -> Vec<Quaternion> {
        (0..self.steps).map(|k| about(&axis(2), TAU * k as f64 / self.steps as f64)).collect()
    }

    /// Every rotation, a column at a time, with *w* ≥ 0.
    pub(super) fn points(&self) -> Vec<Quaternion> {
        let spins = self.spins();
        let points =
            self.sites.iter().flat_map(|site| spins.iter().map(|spin| product(site, spin)));
        points.map(|q| scaled(q[3].signum(), &q)).collect()
    }

    /// Changes the number of steps, and keeps the stagger of the columns as a share of a step.
    pub(super) fn divide(&mut self, steps: usize) {
        let factor = self.steps as f64 / steps as f64 - 1.0;
        for site in &mut self.sites {
            *site = product(site, &about(&axis(2), factor * 2.0 * libm::atan2(site[2], site[3])));
        }
        self.steps = steps;
    }

    /// Moves the columns so that the largest holes shrink. Lengths in a cell are in units of `arc`.
    pub(super) fn relax(
        &mut self,
        rounds: usize,
        arc: f64,
        meter: &mut Meter<'_>,
    ) -> Result<(), Error> {
        let (spins, members) = (self.spins(), Vec::from_iter(0..self.sites.len() as u32));
        let (mut strides, mut mean, mut cell) =
            (vec![[0.0; 3]; members.len()], 1.0, Cell::<4>::default());
        // Sites that share a corner are at most two radii apart, which at first may be over 1 each.
        let reach = 2.0 * libm::sin((2.5 * arc).min(FRAC_PI_2));
        for round in 0..rounds {
            let gap = GAPS[0] * libm::pow(GAPS[1] / GAPS[0], round as f64 / rounds as f64);
            let (level, mut total, mut moment) = (mean * (1.0 - gap), 0.0, 0.0);
            let tips: Vec<Vector<3>> =
                self.sites.iter().map(|site| rotate(site, &axis(2))).collect();
            let images: Vec<_> =
                (0..).zip(&tips).map(|(site, &at)| Image { at, site, map: 0 }).collect();
            for_each_patch(&tips, &members, &images, (12, reach), &mut |patch, nearby| {
                for own in patch.iter().map(|&site| site as usize) {
                    let others = nearby
                        .iter()
                        .filter(|other| square_distance(&other.at, &tips[own]) <= reach * reach);
                    self.cut(&mut cell, own, others.map(|other| other.site as usize), &spins, arc);
                    let (mut force, mut stiffness) = ([0.0; 3], 0.0);
                    for corner in cell.corners() {
                        let radius = (libm::atan(arc * norm(&corner.at)) / arc).min(2.0);
                        if radius > level {
                            let (weight, excess) = (own_weight(&cell, corner), radius - level);
                            force = add_scaled(&force, weight * excess, &unit(&corner.at));
                            (stiffness, total, moment) = (
                                stiffness + weight,
                                total + weight * excess,
                                moment + weight * excess * radius,
                            );
                        }
                    }
                    let stride = add_scaled(
                        &scaled(1.0 / (stiffness + 1.0), &force),
                        MOMENTUM,
                        &strides[own],
                    );
                    strides[own] = scaled((0.1 / norm(&stride)).min(1.0), &stride);
                }
                meter.spend(8_000 * patch.len())
            })?;
            mean = if total > 0.0 { moment / total } else { level };
            for (own, stride) in strides.iter().enumerate() {
                self.sites[own] = self.inside(moved(&self.sites[own], stride, arc));
            }
        }
        Ok(())
    }

    /// Cuts out a site's cell among the nearest three rotations of each of some columns.
    fn cut(
        &self,
        cell: &mut Cell<4>,
        own: usize,
        others: impl Iterator<Item = usize>,
        spins: &[Quaternion],
        arc: f64,
    ) {
        let (back, steps) = (conjugate(&self.sites[own]), self.steps as i64);
        let mut planes = Vec::new();
        for other in others {
            let between = product(&back, &self.sites[other]);
            let nearest = (-libm::atan2(between[2], between[3]) / PI * steps as f64).round() as i64;
            for k in (nearest - 1..=nearest + 1).filter(|&k| other != own || k != nearest) {
                let [x, y, z, w] = product(&between, &spins[k.rem_euclid(steps) as usize]);
                let normal = scaled(w.signum() / arc, &[x, y, z]);
                planes.push(Plane {
                    normal,
                    offset: dot(&normal, &normal) / (1.0 + w.abs()),
                    neighbour: Some(0),
                });
            }
        }
        planes.sort_unstable_by(|a, b| a.offset.total_cmp(&b.offset));
        cell.reset();
        planes.into_iter().filter(|plane| plane.offset > 0.0).for_each(|plane| cell.clip(plane));

        // Each cut is along the edge's tangent plane below the corner that is farthest outside.
        let (sin, cos) = libm::sincos(self.extent);
        for _ in 0..MOST_CUTS {
            let corners = cell.corners().map(|corner| {
                moved(&self.sites[own], &scaled((1.5 / norm(&corner.at)).min(1.0), &corner.at), arc)
            });
            let Some([x, y, z, w]) = corners.max_by(|a, b| tilt_sine(a).total_cmp(&tilt_sine(b)))
            else {
                return;
            };
            let (first, second) = (libm::hypot(x, y), libm::hypot(z, w));
            let outward = [cos * x / first, cos * y / first, -sin * z / second, -sin * w / second];
            let local = product(&back, &outward);
            if !(first * cos - second * sin > 0.002 * arc && local[3] < 0.0) {
                return;
            }
            cell.clip(Plane { normal: resized(&local), offset: -local[3] / arc, neighbour: None });
        }
    }

    /// A rotation with its tilt reduced, if need be, to a little inside the cone.
    fn inside(&self, site @ [x, y, z, w]: Quaternion) -> Quaternion {
        let (sin, cos) = libm::sincos(self.extent * (1.0 - 1e-6));
        let (first, second) = (sin / tilt_sine(&site), cos / libm::hypot(z, w));
        if first < 1.0 { [first * x, first * y, second * z, second * w] } else { site }
    }
}

/// The sine of half of a rotation's tilt.
fn tilt_sine(&[x, y, ..]: &Quaternion) -> f64 {
    (x * x + y * y).sqrt()
}

/// The rotation at a point of a site's cell.
fn moved(site: &Quaternion, &[x, y, z]: &Vector<3>, arc: f64) -> Quaternion {
    unit(&product(site, &[arc * x, arc * y, arc * z, 1.0]))
}

/// The rate at which a corner's distance falls as the site moves towards it. That is the site's
/// barycentric weight: 1 − Σ μ over the neighbours, if the corner is Σ μ·normal over its planes.
fn own_weight(cell: &Cell<4>, corner: &Vertex) -> f64 {
    let planes = corner.planes.map(|plane| cell.planes[plane as usize]);
    let coefficient = |k: usize| {
        let dual = cross(&planes[(k + 1) % 3].normal, &planes[(k + 2) % 3].normal);
        dot(&dual, &corner.at) / dot(&dual, &planes[k].normal)
    };
    let others: f64 = (0..3).filter(|&k| planes[k].neighbour.is_some()).map(coefficient).sum();
    // The corner of a cell that is not closed has no such weights.
    if others.is_finite() { (1.0 - others).clamp(0.0, 1.0) } else { 1.0 }
}
