//! The check of a declared symmetry, and the error from an asymmetry that is too slight to refuse.
//!
//! The integrator's check, which is reused here, accepts differences that are small beside the
//! values' spread or size. A spectrum is more sensitive than a mean, since a sharp edge shows any
//! shift. So the accepted differences are measured, and converted to an error of each bin.

use std::time::Duration;

use lowdisc::parts::{
    Budget, Evaluator, Function, Halt, Sensitivity, check_symmetry, symmetry_check_cost,
};
use lowdisc::{Space, derive_seed};
use orthoseq::Sphere;
use pointgroup::Symmetry;

use crate::Line;
use crate::function::{to_lines, to_values};

/// Lines that are closer than this part of the largest position may be sorted either way, even in
/// single precision.
const DEGENERATE: f64 = 2e-6;

/// The differences between the lines at directions and at their images, as sums over all of them.
#[derive(Default)]
pub(crate) struct Asymmetry {
    directions: f64,
    /// The mean distance that the intensity has moved along the axis.
    shift: f64,
    /// The total absolute change of intensity.
    intensity: f64,
}

impl Asymmetry {
    /// Compares the function at `directions` random directions and their images, if the time
    /// allows. It uses at most a quarter of the remaining evaluations.
    pub(crate) fn check(
        &mut self,
        evaluator: &mut Evaluator<'_, '_>,
        (symmetry, seed): (Symmetry, u64),
        directions: u64,
    ) -> Result<(), Halt> {
        // The directions are from the whole sphere, so that every zone is looked at.
        let sphere = Sphere::new(3).expect("3 is a valid dimension");
        let quotient = sphere.quotient(symmetry).expect("this sphere has quotients").capabilities();
        let equivalence = quotient.equivalence();
        let (room, cost) = (evaluator.budget.points_left(), symmetry_check_cost(equivalence));
        let directions = directions.min(room / 4 / cost);
        if directions == 0 || equivalence.generators() == 0 {
            return Ok(());
        }
        let seed = derive_seed(seed, evaluator.budget.points());

        // The check has a budget of its own, with room to confirm a difference, and the run's
        // evaluator must not refuse what that allows.
        let mut budget = Budget::new(room / 2, Duration::MAX);
        (budget.must_finish, evaluator.budget.must_finish) = (false, true);
        let mut seen = Vec::new();
        let canonical = Function::Batches(Box::new(|count, rows, values| {
            let given = evaluator.values(rows, 3)?.unwrap_or_default();
            for own in given.chunks(given.len() / count) {
                let lines = canonical(to_lines(own).collect());
                values.extend(to_values(&lines));
                seen.push(lines);
            }
            Ok(())
        }));
        let mut own = Evaluator::new(canonical, budget);
        check_symmetry(&mut own, &sphere, equivalence, (directions, seed), Sensitivity::Values)?;
        drop(own);

        // The first values that the check asked for are those of each direction, followed by its
        // images.
        let orbits = seen.chunks_exact(cost as usize);
        for orbit in orbits.take(directions as usize) {
            orbit[1..].iter().for_each(|image| self.add(&orbit[0], image));
            self.directions += 1.0;
        }
        Ok(())
    }

    fn add(&mut self, own: &[Line], image: &[Line]) {
        let total: f64 = own.iter().map(|line| line.intensity.abs()).sum();
        for (own, image) in own.iter().zip(image) {
            let share = own.intensity.abs() / total.max(f64::MIN_POSITIVE);
            self.shift += share * (own.position - image.position).abs();
            self.intensity += (own.intensity - image.intensity).abs();
        }
    }

    /// What each slot would gain or lose if the whole spectrum had the mean shift, and the mean
    /// change of intensity. The mass within a bin counts as evenly spread.
    pub(crate) fn errors(&self, edges: &[f64], masses: &[f64]) -> Vec<f64> {
        // A zone differs from the mean of itself and an image by half of their difference.
        let mean = |sum: f64| sum / 2.0 / self.directions.max(1.0);
        let (shift, intensity) = (mean(self.shift), mean(self.intensity));
        let mut sums = vec![0.0; edges.len()];
        (1..edges.len()).for_each(|j| sums[j] = sums[j - 1] + masses[j]);
        let up_to = |x: f64| match edges.partition_point(|&edge| edge < x) {
            0 => 0.0,
            j => sums[j] - masses[j] * ((edges[j] - x) / (edges[j] - edges[j - 1])),
        };
        let across = |j: usize| edges.get(j).map_or(0.0, |edge| sums[j] - up_to(edge - shift));
        let total = masses.iter().map(|mass| mass.abs()).sum::<f64>().max(f64::MIN_POSITIVE);
        let error = |slot: usize| {
            let moved = across(slot) - slot.checked_sub(1).map_or(0.0, across);
            libm::hypot(moved, masses[slot] / total * intensity)
        };
        (0..masses.len()).map(error).collect()
    }
}

/// The lines in a form that does not depend on their order, since a symmetry may exchange two sites.
/// They are sorted, and those that coincide share their intensity equally.
fn canonical(mut lines: Vec<Line>) -> Vec<Line> {
    lines.sort_by(|a, b| a.position.total_cmp(&b.position));
    let gap = DEGENERATE * lines.iter().map(|line| line.position.abs()).fold(0.0, f64::max);
    for group in lines.chunk_by_mut(|a, b| b.position - a.position <= gap) {
        let mean = group.iter().map(|line| line.intensity).sum::<f64>() / group.len() as f64;
        group.iter_mut().for_each(|line| line.intensity = mean);
    }
    lines
}
