//! The ways to ask for a spectrum.

use std::convert::Infallible;
use std::time::Duration;

use lowdisc::parts::{Budget, Evaluator};
use lowdisc::{Estimate, Stop};
use nalgebra::Vector3;
use worklimit::Limit;

use crate::binning::{Axis, Histogram};
use crate::fit::Triangle;
use crate::function::{Source, with_evaluator};
use crate::refine::norm;
use crate::run::{Outcome, run};
use crate::start::least_points;
use crate::symmetry::Asymmetry;
use crate::{CallError, Error, Line, Obstacle, Powder, Spectrum};

/// The number of random directions at which a symmetry is checked before the run. Each costs up to
/// four evaluations.
const FIRST_CHECK: u64 = 6;

/// An asymmetry may be confined to a small region, so a long run ends with a second check. It uses
/// one direction for this many evaluations of the run, and so adds at most 4% to them.
const LAST_CHECK_RATIO: u64 = 100;

/// The most directions of the second check. They find an asymmetry that covers about 1% of the
/// sphere.
const MOST_CHECK: u64 = 256;

impl Powder {
    /// The spectrum of the lines that `function` gives for a unit vector, in the bins between `edges`.
    ///
    /// `function` returns a list of [`Line`]s, or of plain positions. Each bin includes its lower
    /// edge, and the last includes its upper edge too.
    ///
    /// ```
    /// use powder::{Line, Powder};
    ///
    /// // On the sphere z is uniform, so its square has the mean 1/3 on [−1, 0], and on [0, 1].
    /// let spectrum = Powder::new()
    ///     .spectrum(&[-1.0, 0.0, 0.5], |u| [Line { position: u.z, intensity: u.z * u.z }])?;
    /// assert!((spectrum.bins.value[0] - 1.0 / 6.0).abs() < 2e-4);
    /// assert!((spectrum.above.value - 7.0 / 48.0).abs() < 2e-4);
    /// # Ok::<(), powder::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the edges do not increase, an option is out of range, the function lacks the declared
    /// symmetry, a position or intensity is not finite, or the number of lines changes.
    pub fn spectrum<L: IntoIterator<Item: Into<Line>>>(
        &self,
        edges: &[f64],
        function: impl Fn(&Vector3<f64>) -> L + Sync,
    ) -> Result<Spectrum, Error> {
        self.try_spectrum(edges, |u| Ok::<_, Infallible>(function(u))).map_err(|error| {
            let CallError::Library(error) = error;
            error
        })
    }

    /// [`spectrum`](Self::spectrum) for a function that can fail.
    ///
    /// # Errors
    ///
    /// One of the function's own, which ends the run, or as for `spectrum`.
    pub fn try_spectrum<L: IntoIterator<Item: Into<Line>>, E: Send>(
        &self,
        edges: &[f64],
        function: impl Fn(&Vector3<f64>) -> Result<L, E> + Sync,
    ) -> Result<Spectrum, CallError<E, Error>> {
        self.of(edges, Source::Each(&|u| Ok(function(u)?.into_iter().map(Into::into).collect())))
    }

    /// [`spectrum`](Self::spectrum) in batches on the calling thread, for a function that is written
    /// in another language or runs on a GPU. The result has the same bits.
    ///
    /// `function` gets directions as rows of three numbers. It returns the lines of the first
    /// direction, then those of the second, and so on.
    ///
    /// # Errors
    ///
    /// As for [`try_spectrum`](Self::try_spectrum).
    pub fn spectrum_batches<E: Send>(
        &self,
        edges: &[f64],
        mut function: impl FnMut(&[f64]) -> Result<Vec<Line>, E>,
    ) -> Result<Spectrum, CallError<E, Error>> {
        self.of(edges, Source::Batches(&mut function))
    }

    fn of<E: Send>(
        &self,
        edges: &[f64],
        source: Source<'_, E>,
    ) -> Result<Spectrum, CallError<E, Error>> {
        let limit = Limit::current().within(self.time_budget);
        let [absolute, relative] = self.bounds()?;
        let allowed = |norm: f64| absolute.max(relative * norm);
        if self.resolution.is_nan() || self.resolution <= 0.0 {
            return Err(Error::Resolution { degrees: self.resolution }.into());
        }
        let roots = Triangle::roots(&self.symmetry.zone().triangles());
        let (count, least) = (self.point_budget, least_points(&roots));
        if count < least {
            let error = lowdisc::Error::CountLimit { count, least, most: u64::MAX };
            return Err(Error::from(error).into());
        }
        let histogram = Histogram::new(Axis::new(edges, self.width)?);

        let mut asymmetry = Asymmetry::default();
        let mut check = |evaluator: &mut Evaluator<'_, '_>, directions| {
            let directions = if self.checks_symmetry { directions } else { 0 };
            limit.scope(|| asymmetry.check(evaluator, (self.symmetry, self.seed), directions))
        };
        let budget = limit.scope(|| Budget::new(count, Duration::MAX));
        let (mut outcome, points) = with_evaluator(source, budget, |evaluator| {
            check(evaluator, FIRST_CHECK)?;
            let radius = self.resolution.to_radians() / 2.0;
            let outcome = run(evaluator, (&roots, radius), histogram, &limit, &allowed)?;
            let directions = (evaluator.budget.points() / LAST_CHECK_RATIO).min(MOST_CHECK);
            check(evaluator, directions)?;
            Ok((outcome, evaluator.budget.points()))
        })?;

        // The error from a slight asymmetry is a pessimistic bound, so it is added only if it
        // exceeds both the tolerance and the other errors.
        let total = &mut outcome.total;
        let errors = asymmetry.errors(edges, &total.masses);
        if norm(errors[1..edges.len()].iter().copied()) > allowed(total.norm).max(total.error) {
            total
                .errors
                .iter_mut()
                .zip(errors)
                .for_each(|(own, more)| *own = libm::hypot(*own, more));
            if outcome.stop == Stop::Tolerance || outcome.obstacle.is_some() {
                (outcome.stop, outcome.obstacle) = (Stop::PointBudget, Some(Obstacle::Asymmetry));
            }
        }
        Ok(spectrum(outcome, points))
    }
}

fn spectrum(Outcome { total, stop, obstacle, is_doubtful }: Outcome, points: u64) -> Spectrum {
    let mut all = Estimate::new(&total.masses[..], &total.errors[..], points, stop);
    all.is_doubtful = is_doubtful;
    let last = total.masses.len() - 1;
    Spectrum {
        bins: all.map(|slots| slots[1..last].to_vec()),
        below: all.map(|slots| slots[0]),
        above: all.map(|slots| slots[last]),
        obstacle,
    }
}
