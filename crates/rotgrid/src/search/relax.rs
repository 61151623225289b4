//! Moving the sites so that the largest holes shrink.
//!
//! Any triangulation bounds the covering radius by the largest of its simplices' smallest
//! enclosing balls, and the Delaunay triangulation attains the bound. So the mesh can stay fixed
//! for many steps. Each step lowers the energy ½ Σ max(r − level, 0)², over the radii r of those
//! balls, by Nesterov's accelerated gradient method. The level follows a little below the largest
//! radii. A wide gap evens out the whole set, and a narrow one minimises the maximum.

use std::array::from_fn;

use pointgroup::parts::Action;
use pointgroup::vector::{Vector, add_scaled, apply, apply_transposed, dot, norm, scaled, unit};

use crate::Error;
use crate::geometry::mesh::{Mesh, Simplex};
use crate::geometry::miniball::Enclosure;
use crate::meter::Meter;

/// The step, as a multiple of the one that is safe when all of a site's holes lie in one direction.
/// In practice they lie all around it, and anything from 1.3 to 2.4 converges alike.
const RATE: f64 = 1.8;

/// The simplices whose balls are listed at a time. They take 6 kB.
const BATCH: usize = 64;

/// The state of the relaxation of a set of sites.
pub(super) struct Relaxation<'a, const D: usize> {
    action: &'a Action<D>,
    pub(super) sites: Vec<Vector<D>>,
    /// The mesh of `sites`.
    pub(super) mesh: Mesh<D>,
    velocities: Vec<Vector<D>>,
    /// The steps since the velocities were last dropped.
    run: f64,
    /// Radii are those of balls in R^D here, and so sines of angles.
    level: f64,
    mean: f64,
}

/// The negative gradient of the energy at one point, and a bound on its curvature.
#[derive(Clone, Copy)]
struct Load<const D: usize> {
    force: Vector<D>,
    /// The sum of the point's barycentric weights in the balls above the level. By Jensen's
    /// inequality it bounds the energy's curvature, and so gives a safe step.
    stiffness: f64,
}

impl<'a, const D: usize> Relaxation<'a, D> {
    /// `None` if the sites leave a hemisphere empty. `guess` is as in [`Mesh::new`].
    pub(super) fn new(
        action: &'a Action<D>,
        mut sites: Vec<Vector<D>>,
        guess: f64,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, Error> {
        sites.iter_mut().for_each(|site| *site = action.fold(site));
        Ok(Mesh::new(action, &sites, guess, meter)?.map(|mesh| {
            let velocities = vec![[0.0; D]; sites.len()];
            let mean = libm::sin(mesh.radius);
            Self { action, sites, mesh, velocities, run: 0.0, level: 0.5 * mean, mean }
        }))
    }

    /// Adds sites, and keeps the others' velocities.
    pub(super) fn add(&mut self, new: Vec<Vector<D>>, meter: &mut Meter<'_>) -> Result<(), Error> {
        let mut sites = self.sites.clone();
        sites.extend(new.iter().map(|site| self.action.fold(site)));
        if let Some(mesh) = Mesh::new(self.action, &sites, 1.001 * self.mesh.radius, meter)? {
            self.velocities.resize(sites.len(), [0.0; D]);
            (self.sites, self.mesh) = (sites, mesh);
        }
        Ok(())
    }

    /// The mean radius of the holes, weighted by their excess over the level. At rest it is a
    /// lower bound on the covering radius that this mesh can reach, by Lagrangian duality.
    pub(super) fn bound(&self) -> f64 {
        libm::asin(self.mean.min(1.0))
    }

    /// Takes `steps` steps with the level at the fraction `gap` below the mean radius, and then
    /// renews the mesh. If that fails, nothing has changed.
    pub(super) fn advance(
        &mut self,
        gap: f64,
        steps: usize,
        meter: &mut Meter<'_>,
    ) -> Result<(), Error> {
        let count = self.sites.len();
        let mut points = self.sites.clone();
        let mut loads = Vec::new();
        let mut largest = self.mean;
        for _ in 0..steps {
            points.truncate(count);
            for &(site, map) in &self.mesh.images {
                points.push(apply(&self.action.maps[map as usize], &points[site as usize]));
            }
            largest = self.find_loads(&points, gap, &mut loads);
            self.step(&mut points[..count], &loads);
            meter.spend(7 * D * self.mesh.simplices.len() + 15 * points.len())?;
        }
        points.truncate(count);
        let guess = 1.02 * libm::asin(largest.min(1.0));
        if let Some(mesh) = Mesh::new(self.action, &points, guess, meter)? {
            (self.sites, self.mesh) = (points, mesh);
        }
        Ok(())
    }

    /// Finds the loads on the sites, moves the level, and returns the largest radius.
    fn find_loads(&mut self, points: &[Vector<D>], gap: f64, loads: &mut Vec<Load<D>>) -> f64 {
        loads.clear();
        loads.resize(points.len(), Load { force: [0.0; D], stiffness: 0.0 });
        let level = self.level;
        let (mut total, mut moment, mut largest) = (0.0, 0.0, level);
        let corners = |simplex: &Simplex<D>| from_fn(|k| points[simplex.corners[k] as usize]);
        // The balls above the level are first listed with no branch, which would be mispredicted
        // half of the time, and would keep the processor from overlapping the simplices.
        let mut found = [(0, Enclosure::EMPTY); BATCH];
        for batch in self.mesh.simplices.chunks(BATCH) {
            let mut kept = 0;
            for (index, simplex) in batch.iter().enumerate() {
                let enclosure = Enclosure::new(&corners(simplex));
                found[kept] = (index, enclosure);
                kept += usize::from(enclosure.ball.square_radius > level * level);
            }
            for (index, enclosure) in &found[..kept] {
                let (simplex, ball) = (&batch[*index], enclosure.least());
                if ball.square_radius <= level * level {
                    continue;
                }
                let (radius, weight) = (ball.square_radius.sqrt(), f64::from(simplex.weight));
                let excess = weight * (radius - level);
                (total, moment) = (total + excess, moment + excess * radius);
                largest = if radius > largest { radius } else { largest };
                // The gradient of the radius at corner k is λₖ (xₖ − centre) / radius. Only its
                // part along the sphere counts, so the term in xₖ is left out.
                let centre = apply_transposed(&corners(simplex), &ball.weights);
                let pull = scaled(excess / radius, &centre);
                for (&corner, share) in simplex.corners.iter().zip(ball.weights) {
                    let load = &mut loads[corner as usize];
                    load.force = add_scaled(&load.force, share, &pull);
                    load.stiffness += weight * share;
                }
            }
        }
        for &(site, ref centre) in &self.mesh.rings {
            let cosine = dot(centre, &points[site]);
            let radius = norm(&add_scaled(&points[site], -cosine, centre));
            if radius > level {
                let excess = (radius - level) / 2.0;
                (total, moment) = (total + excess, moment + excess * radius);
                largest = largest.max(radius);
                let load = &mut loads[site];
                load.force = add_scaled(&load.force, excess * cosine / radius, centre);
                load.stiffness += 1.0;
            }
        }
        let (own, images) = loads.split_at_mut(self.sites.len());
        for (&(site, map), load) in self.mesh.images.iter().zip(images) {
            let force = apply_transposed(&self.action.maps[map as usize], &load.force);
            let sum = &mut own[site as usize];
            sum.force = add_scaled(&sum.force, 1.0, &force);
            sum.stiffness += load.stiffness;
        }
        for (site, projection) in &self.mesh.pinned {
            own[*site].force = apply(projection, &own[*site].force);
        }
        self.mean = if total > 0.0 { moment / total } else { level };
        self.level = self.mean * (1.0 - gap);
        largest
    }

    fn step(&mut self, sites: &mut [Vector<D>], loads: &[Load<D>]) {
        // Longer steps would make the mesh invalid.
        let longest = 0.1 * self.mean;
        let momentum = self.run / (self.run + 3.0);
        let mut power = 0.0;
        for ((site, velocity), load) in sites.iter_mut().zip(&mut self.velocities).zip(loads) {
            let force = add_scaled(&load.force, -dot(&load.force, site), site);
            let push = scaled(RATE / (load.stiffness + 1.0), &force);
            *velocity = add_scaled(&push, momentum, velocity);
            power += dot(&force, velocity);
            let mut stride = add_scaled(&push, momentum, velocity);
            if dot(&stride, &stride) > longest * longest {
                stride = scaled(longest / norm(&stride), &stride);
                *velocity = stride;
            }
            *site = unit(&add_scaled(site, 1.0, &stride));
        }
        // The momentum is reset when it points uphill: the adaptive restart of O'Donoghue and
        // Candès.
        self.run = if power < 0.0 { 0.0 } else { self.run + 1.0 };
    }
}
