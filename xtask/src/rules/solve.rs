//! Moves orbits and their weights until every invariant harmonic has its exact mean.

use nalgebra::{DMatrix, DVector};
use pointgroup::Symmetry;
use pointgroup::parts::{Action, COINCIDENT};
use pointgroup::vector::{Vector, add_scaled, cross, square_distance, unit};

use super::harmonics::Harmonics;

/// A rule counts as found below this residual, once further steps gain nothing.
const FOUND: f64 = 1e-13;

/// An attempt ends if so many steps have left more than this part of the residual.
const STALL: (usize, f64) = (6, 0.7);

/// The damping of the first step and of corrections, and the most corrections after each step.
const DAMPING: f64 = 0.1;
const CORRECTIONS: usize = 3;

/// One point of an orbit, and the weight of the whole orbit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Orbit {
    pub(super) point: Vector<3>,
    pub(super) weight: f64,
}

/// Some orbits, the harmonics' errors on them, and the errors' derivatives by each orbit's three
/// unknowns. Those are the logarithm of the weight, which keeps it positive, and two steps in units
/// of one over the degree.
struct State {
    orbits: Vec<Orbit>,
    errors: DVector<f64>,
    /// The norm of the errors.
    residual: f64,
    slopes: DMatrix<f64>,
}

pub(super) struct Solver {
    pub(super) action: Action<3>,
    pub(super) harmonics: Harmonics,
}

impl Solver {
    pub(super) fn new(symmetry: Symmetry, highest: usize) -> Self {
        Self {
            action: Action::new(symmetry.parts().0),
            harmonics: Harmonics::new(symmetry, highest),
        }
    }

    /// The number of points in an orbit.
    pub(super) fn size(&self, point: &Vector<3>) -> usize {
        self.action.maps.len() / self.action.stabiliser_order(point)
    }

    /// The mean of the images of `point` under the maps that fix `like`. It lies on the same axis
    /// or mirror.
    pub(super) fn pinned_like(&self, point: &Vector<3>, like: &Vector<3>) -> Vector<3> {
        let images = self.action.orbit(*like).zip(self.action.orbit(*point));
        let kept = images.filter(|(image, _)| square_distance(image, like) < COINCIDENT);
        unit(&kept.fold([0.0; 3], |sum, (_, image)| add_scaled(&sum, 1.0, &image)))
    }

    /// An orbit has three unknowns, or two on a mirror, or only its weight on an axis.
    pub(super) fn unknowns(&self, orbits: &[Orbit]) -> usize {
        let of = |Orbit { point, .. }: &Orbit| {
            let moved = self.pinned_like(&add_scaled(point, 0.1, &[0.31, 0.53, 0.79]), point);
            match self.action.stabiliser_order(point) {
                1 => 3,
                _ => 1 + usize::from(square_distance(&moved, point) > COINCIDENT),
            }
        };
        orbits.iter().map(of).sum()
    }

    fn linearised(&self, orbits: Vec<Orbit>, degree: usize) -> State {
        let (count, mut scratch) = (self.harmonics.count(degree), Vec::new());
        let (mut errors, mut slopes) =
            (DVector::zeros(count), DMatrix::zeros(count, 3 * orbits.len()));
        errors[0] = -1.0;
        for (j, Orbit { point, weight }) in orbits.iter().enumerate() {
            for (i, [value, down, across]) in
                self.harmonics.at(point, degree, &mut scratch).enumerate()
            {
                errors[i] += weight * value;
                slopes[(i, 3 * j)] = weight * value;
                slopes[(i, 3 * j + 1)] = weight * down / degree as f64;
                slopes[(i, 3 * j + 2)] = weight * across / degree as f64;
            }
        }
        State { orbits, residual: errors.norm(), errors, slopes }
    }

    /// One step of Levenberg and Marquardt's method. Damping in proportion to the residual keeps the
    /// convergence quadratic.
    fn step(&self, state: &State, damping: f64, degree: usize) -> Option<State> {
        let State { orbits, errors, residual, slopes } = state;
        let mut normal = slopes * slopes.transpose();
        (0..errors.len())
            .for_each(|i| normal[(i, i)] += (damping * residual + 1e-15) / orbits.len() as f64);
        let step = -slopes.tr_mul(&normal.cholesky()?.solve(errors));
        let moved = |(&Orbit { point, weight }, step): (&Orbit, &[f64])| {
            let (sin, cos) = point[1].atan2(point[0]).sin_cos();
            let across = [-sin, cos, 0.0];
            let shifted = add_scaled(&point, step[1] / degree as f64, &cross(&across, &point));
            let shifted = add_scaled(&shifted, step[2] / degree as f64, &across);
            let weight = weight * step[0].clamp(-2.0, 2.0).exp();
            Orbit { point: self.pinned_like(&shifted, &point), weight }
        };
        Some(
            self.linearised(
                orbits.iter().zip(step.as_slice().chunks(3)).map(moved).collect(),
                degree,
            ),
        )
    }

    /// The rule that is reached from a start, if one is.
    pub(super) fn solve(&self, mut orbits: Vec<Orbit>, degree: usize) -> Option<Vec<Orbit>> {
        let total: f64 = orbits.iter().map(|orbit| orbit.weight).sum();
        orbits.iter_mut().for_each(|orbit| orbit.weight /= total);
        let (mut state, mut damping, mut history) =
            (self.linearised(orbits, degree), DAMPING, Vec::new());
        loop {
            history.push(state.residual);
            if history
                .iter()
                .rev()
                .nth(STALL.0)
                .is_some_and(|earlier| state.residual > STALL.1 * earlier)
            {
                return None;
            }
            // Near the fewest points the solution lies along a narrow, curved valley. A long step
            // leaves its floor, and short ones lead back to it.
            let mut trial = self.step(&state, damping, degree)?;
            for _ in 0..CORRECTIONS {
                if trial.residual >= state.residual / 2.0 {
                    trial = self.step(&trial, damping.max(DAMPING), degree)?;
                }
            }
            if state.residual < FOUND && trial.residual >= state.residual / 2.0 {
                return Some(state.orbits);
            }
            if trial.residual < state.residual {
                (state, damping) = (trial, damping / 5.0);
            } else {
                damping *= 8.0;
            }
        }
    }
}
