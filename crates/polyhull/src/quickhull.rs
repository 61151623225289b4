//! Quickhull, for any predicate that tells which side of a simplex a point is on.
//!
//! Every point outside the current hull is assigned to one simplex that it is above. A step takes
//! the highest point of a simplex, removes the simplices that it sees, and joins it to their
//! horizon. Simplices are processed in the order they were made, so that the hull is refined evenly
//! and horizons stay short.

use crate::Error;
use crate::budget::Meter;
use crate::locality::Agenda;
use crate::mesh::{Mesh, NONE};
use crate::vector::{fixed, grow, refill, row};

/// The geometry of the simplices. `D` is the dimension, or 0 if it is only known at run time.
pub(crate) trait Kernel {
    /// Makes room for simplices numbered below `slots`.
    fn reserve(&mut self, slots: usize);

    /// Sets up a side of the first simplex, facing away from the point `opposite`.
    fn seed<const D: usize>(&mut self, simplex: u32, corners: &[u32], opposite: u32);

    /// Sets up a simplex that joins a point to a ridge of its horizon.
    fn raise<const D: usize>(&mut self, simplex: u32, corners: &[u32], ridge: &Horizon);

    /// About the height of `point` over the simplex, and positive only if it is above.
    fn height<const D: usize>(&mut self, simplex: u32, corners: &[u32], point: u32) -> f64;

    /// Notes that a point at this height has covered the simplex.
    fn cover(&mut self, _simplex: u32, _height: f64) {}

    /// Whether all the answers so far can be relied on.
    fn is_sound(&self) -> bool;
}

/// A ridge between a simplex that the new point sees and one that it does not.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Horizon {
    pub(crate) visible: u32,
    pub(crate) hidden: u32,
    /// The heights of the new point over those two.
    pub(crate) heights: [f64; 2],
    /// The corner of `visible` that is off the ridge.
    pub(crate) dropped: u32,
}

/// How a run ended, if it kept within its budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Finished,
    /// The kernel could not be relied on for these points.
    Unsound,
}

#[derive(Clone, Copy, Debug, Default)]
struct State {
    /// The step at which the simplex was last tested, and the height found.
    tested: u32,
    height: f64,
    /// The step that made the simplex.
    born: u32,
    /// Its waiting points in the pool, with the highest first.
    start: u32,
    len: u32,
}

/// A point that looks for a simplex to wait at.
#[derive(Clone, Copy, Debug)]
struct Orphan {
    point: u32,
    /// A position in the cone.
    home: u32,
}

/// The points bound for one simplex of the cone.
#[derive(Clone, Copy, Debug)]
struct Intake {
    len: u32,
    highest: u32,
    height: f64,
}

/// The mesh, and buffers that are kept from one run to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Quickhull {
    pub(crate) mesh: Mesh,
    states: Vec<State>,
    agenda: Agenda,
    pool: Vec<u32>,
    spare_pool: Vec<u32>,
    visible: Vec<u32>,
    /// Visible simplices, each with a slot whose neighbour is hidden.
    horizon: Vec<(u32, u32)>,
    /// New simplices, each with the slot of the new point.
    cone: Vec<(u32, u32)>,
    orphans: Vec<Orphan>,
    intakes: Vec<Intake>,
    step: u32,
    d: usize,
}

impl Quickhull {
    /// Frees everything but the mesh.
    pub(crate) fn into_mesh(self) -> Mesh {
        self.mesh
    }

    /// Builds the hull of `count` points, starting from the simplex on `corners`.
    pub(crate) fn run<const D: usize>(
        &mut self,
        kernel: &mut impl Kernel,
        corners: &[u32],
        count: usize,
        meter: &mut Meter,
    ) -> Result<Outcome, Error> {
        let d = fixed::<D>(corners.len() - 1);
        let limit = meter.max_simplices(d);
        let admit = |simplices| match simplices <= limit {
            true => Ok(()),
            false => Err(Error::TooManySimplices { rank: d, limit }),
        };
        admit(d + 1)?;
        (self.d, self.step) = (d, 0);
        self.mesh.reset(corners, count);
        self.agenda.reset(count);
        self.pool.clear();
        self.cone.clear();
        refill(&mut self.states, d + 1, State::default());
        kernel.reserve(d + 1);
        for (simplex, &opposite) in (0..).zip(corners) {
            meter.spend(d.saturating_pow(3))?;
            kernel.seed::<D>(simplex, row(&self.mesh.corners, simplex, d), opposite);
            self.cone.push((simplex, 0));
        }
        self.orphans.clear();
        let others = (0..count as u32).filter(|point| !corners.contains(point));
        self.orphans.extend(others.map(|point| Orphan { point, home: NONE }));
        self.rehome::<D>(kernel, meter)?;

        while let Some((simplex, born)) = self.agenda.pop() {
            let state = self.states[simplex as usize];
            if state.born != born || state.len == 0 {
                continue;
            }
            let apex = self.pool[state.start as usize];
            self.step += 1;
            self.find_horizon::<D>(kernel, simplex, apex, meter)?;
            if !kernel.is_sound() {
                break;
            }
            admit(self.mesh.len() - self.visible.len() + self.horizon.len())?;
            self.raise_cone::<D>(kernel, apex, meter)?;
            if !self.mesh.stitch::<D>(&self.cone) {
                return Ok(Outcome::Unsound);
            }
            self.remove_visible(kernel, apex);
            if self.pool.len() > 2 * count {
                self.compact_pool();
            }
            self.rehome::<D>(kernel, meter)?;
        }
        Ok(if kernel.is_sound() { Outcome::Finished } else { Outcome::Unsound })
    }

    /// Spreads from `first` over the simplices that `apex` sees.
    fn find_horizon<const D: usize>(
        &mut self,
        kernel: &mut impl Kernel,
        first: u32,
        apex: u32,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let d = fixed::<D>(self.d);
        self.visible.clear();
        self.horizon.clear();
        let mut sees = |simplex: u32, visible: &mut Vec<u32>| {
            let state = &mut self.states[simplex as usize];
            if state.tested != self.step {
                state.tested = self.step;
                state.height =
                    kernel.height::<D>(simplex, row(&self.mesh.corners, simplex, d), apex);
                if state.height > 0.0 {
                    visible.push(simplex);
                }
            }
            state.height > 0.0
        };
        sees(first, &mut self.visible);
        let mut next = 0;
        while let Some(&simplex) = self.visible.get(next) {
            next += 1;
            meter.spend(d.saturating_pow(3))?;
            for (slot, &neighbour) in (0..).zip(row(&self.mesh.neighbours, simplex, d)) {
                if !sees(neighbour, &mut self.visible) {
                    self.horizon.push((simplex, slot));
                }
            }
        }
        Ok(())
    }

    fn raise_cone<const D: usize>(
        &mut self,
        kernel: &mut impl Kernel,
        apex: u32,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let d = fixed::<D>(self.d);
        let slots = self.mesh.reserve(self.horizon.len());
        grow(&mut self.states, slots);
        kernel.reserve(slots);
        self.cone.clear();
        for &(visible, slot) in &self.horizon {
            meter.spend(d.saturating_pow(3))?;
            let at = visible as usize * d + slot as usize;
            let (hidden, dropped) = (self.mesh.neighbours[at], self.mesh.corners[at]);
            let heights = [visible, hidden].map(|simplex| self.states[simplex as usize].height);
            let simplex = self.mesh.raise::<D>(visible, slot as usize, apex);
            let ridge = Horizon { visible, hidden, heights, dropped };
            kernel.raise::<D>(simplex, row(&self.mesh.corners, simplex, d), &ridge);
            self.states[simplex as usize] = State { born: self.step, ..State::default() };
            self.cone.push((simplex, slot));
        }
        Ok(())
    }

    fn remove_visible(&mut self, kernel: &mut impl Kernel, apex: u32) {
        self.orphans.clear();
        for &simplex in &self.visible {
            let state = &mut self.states[simplex as usize];
            if state.len > 0 {
                let waiting = &self.pool[state.start as usize..][..state.len as usize];
                let others = waiting.iter().filter(|&&point| point != apex);
                self.orphans.extend(others.map(|&point| Orphan { point, home: NONE }));
                state.len = 0;
            }
            kernel.cover(simplex, state.height);
            self.mesh.remove(simplex);
        }
    }

    /// Assigns each point of the removed simplices to a new simplex that it is above. A point that
    /// is above none of them is inside the hull.
    fn rehome<const D: usize>(
        &mut self,
        kernel: &mut impl Kernel,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        if self.orphans.is_empty() {
            return Ok(());
        }
        let d = fixed::<D>(self.d);
        refill(&mut self.intakes, self.cone.len(), Intake { len: 0, highest: NONE, height: 0.0 });
        for orphan in &mut self.orphans {
            meter.spend(d * self.cone.len())?;
            for (home, &(simplex, _)) in self.cone.iter().enumerate() {
                let corners = row(&self.mesh.corners, simplex, d);
                let height = kernel.height::<D>(simplex, corners, orphan.point);
                if height > 0.0 {
                    let intake = &mut self.intakes[home];
                    intake.len += 1;
                    // Equal points are always assigned together, so the first of them becomes the
                    // vertex.
                    if height > intake.height
                        || (height == intake.height && orphan.point < intake.highest)
                    {
                        (intake.height, intake.highest) = (height, orphan.point);
                    }
                    orphan.home = home as u32;
                    break;
                }
            }
        }
        for (&(simplex, _), intake) in self.cone.iter().zip(&self.intakes) {
            if intake.len > 0 {
                let state = &mut self.states[simplex as usize];
                (state.start, state.len) = (self.pool.len() as u32, 1);
                self.pool.resize(self.pool.len() + intake.len as usize, intake.highest);
                self.agenda.push((simplex, self.step), intake.highest);
            }
        }
        for &Orphan { point, home } in &self.orphans {
            if home != NONE && point != self.intakes[home as usize].highest {
                let state = &mut self.states[self.cone[home as usize].0 as usize];
                self.pool[(state.start + state.len) as usize] = point;
                state.len += 1;
            }
        }
        Ok(())
    }

    /// Drops the parts of the pool and the agenda that belonged to removed simplices.
    fn compact_pool(&mut self) {
        self.spare_pool.clear();
        self.agenda.retain(|&(simplex, born)| {
            let state = &mut self.states[simplex as usize];
            let is_waiting = state.born == born && state.len > 0;
            if is_waiting {
                let waiting = &self.pool[state.start as usize..][..state.len as usize];
                state.start = self.spare_pool.len() as u32;
                self.spare_pool.extend_from_slice(waiting);
            }
            is_waiting
        });
        self.pool.clone_from(&self.spare_pool);
    }
}
