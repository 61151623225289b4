//! The outer loop of a weighted mean: the search for peaks, and then integrations until one finds
//! no new peak.

mod peaks;

use grassmann::Grassmann;
use lowdisc::parts::{
    Budget, Evaluator, Failures, Function, Manifold, RowSpace, Sensitivity, check_symmetry,
    symmetry_check_cost,
};
use lowdisc::{
    Checkpoint, Estimate, IntegrationError, Integrator, Space, Stop, Tolerance, derive_seed,
};
use orthoseq::{SpecialOrthogonal, Sphere};

use super::component::WithDirection;
use super::functions::{Functions, Interrupt};
use super::geometry::Geometry;
use super::goal::Goal;
use super::mean::WeightedMean;
use super::mixture::Mixture;
use super::search::Search;
use super::terms::{Images, OVERFLOW, Terms};
use crate::Error;

/// The uniform points of the pilot estimate, which only sets scales. A few are enough if maps
/// concentrate them on the peaks.
const PILOT_WITH_MAPS: u64 = 32;
const PILOT_WITHOUT_MAPS: u64 = 128;

/// While the weight has been 0 at every point, the pilot is doubled up to this many points.
const LARGEST_PILOT: u64 = 1 << 18;

/// The most numbers in the rows of one batch of the pilot: 32 MB.
const MOST_PILOT_NUMBERS: u64 = 1 << 22;

/// This many evaluations times the squared dimension are reserved for the final screening. They pay
/// for a few fits.
const SCREENING_RESERVE: u64 = 100;

/// The number of random points at which a quotient's symmetry is checked.
const SYMMETRY_POINTS: u64 = 8;

/// When the inner tolerance is tightened, it is multiplied by a factor in this range. The upper end
/// ensures progress, and the lower end limits the effect of a noisy error estimate.
const TIGHTENING: [f64; 2] = [0.1, 0.9];

/// After each tightening the points may grow by this factor before the quotient's error is checked
/// again, so that they do not overshoot by much.
const MOST_GROWTH: u64 = 4;

#[derive(Clone, Copy)]
pub(super) struct Options<'a> {
    /// The caller's choice of points. Its seed, budget and tolerance are set again for each
    /// integration.
    pub(super) integrator: Integrator<'static>,
    pub(super) goal: Goal<'a>,
    pub(super) seed: u64,
    pub(super) point_budget: u64,
    pub(super) resolution: Option<f64>,
    pub(super) checks_symmetry: bool,
}

pub(super) fn run(
    options: Options<'_>,
    space: &RowSpace,
    mut functions: Functions<'_>,
) -> Result<WeightedMean<Vec<f64>>, Interrupt> {
    let mut mixture = Mixture::new(
        Geometry::new(&space.capabilities()),
        options.goal.log_tolerance(),
        options.point_budget,
    );
    // The search and the fits may take two thirds of the budget. The rest is for the last
    // integration.
    functions.allowance = options.point_budget / 3 * 2;
    let mut search =
        Search::new(space.cube_dimension(), options.resolution, derive_seed(!options.seed, 0));
    if mixture.geometry.is_some() {
        search.run(space, &mut functions, &mut mixture)?;
    } else if options.resolution.is_some() {
        return Err(Error::NoSearch.into());
    }
    let mut run = Run {
        options,
        space,
        functions,
        mixture,
        search,
        starts: 0,
        log_accepted: f64::NEG_INFINITY,
    };
    loop {
        match run.integrate() {
            Err(Interrupt::NewPeaks(points)) => run.add_peaks(points)?,
            outcome => return outcome,
        }
    }
}

struct Run<'a, 'f> {
    options: Options<'a>,
    space: &'a RowSpace,
    functions: Functions<'f>,
    mixture: Mixture,
    search: Search,
    /// The number of integrations that have been started.
    starts: u64,
    /// The largest ln v that has been seen and that no further component would lower.
    log_accepted: f64,
}

impl Run<'_, '_> {
    /// The space whose uniform points the mixture maps. The maps do not commute with a symmetry, so
    /// it is the whole manifold and not a quotient, unless the identity is the only map.
    fn base_space(&self) -> RowSpace {
        const EXISTS: &str = "a space has named this manifold";
        let geometry = self.mixture.geometry.as_ref().filter(|_| self.mixture.len() > 1);
        match geometry.map(|geometry| geometry.manifold) {
            None => self.space.clone(),
            Some(Manifold::Sphere(n)) => RowSpace::new(Sphere::new(n).expect(EXISTS)),
            Some(Manifold::Rotations) => RowSpace::new(SpecialOrthogonal::new(3).expect(EXISTS)),
            Some(Manifold::Subspaces(n, k)) if self.mixture.needs_direction() => {
                let direction = Sphere::new(k * (n - k) + 1).expect(EXISTS);
                RowSpace::new(WithDirection(Grassmann::new(n, k).expect(EXISTS), direction))
            }
            Some(Manifold::Subspaces(n, k)) => RowSpace::new(Grassmann::new(n, k).expect(EXISTS)),
        }
    }

    /// The number of uniform points that still fit in the budget, without the final screening's
    /// reserve.
    fn points_left(&self) -> u64 {
        let (budget, d) = (
            self.options.point_budget,
            self.mixture.geometry.as_ref().map_or(0, Geometry::dimension),
        );
        let reserve = (SCREENING_RESERVE * (d * d) as u64).min(budget / 16);
        (budget - reserve).saturating_sub(self.functions.points) / self.mixture.len() as u64
    }

    fn images(&mut self, rows: &[f64]) -> Result<Images, Interrupt> {
        let seed = self.options.checks_symmetry.then_some(self.options.seed);
        let images = Images::new(&self.mixture, &mut self.functions, rows, seed)?;
        if self.mixture.geometry.is_some() {
            self.search.screening.keep(&images.rows, &images.log_weights);
        }
        Ok(images)
    }

    /// Integrates with the current mixture. It ends with [`Interrupt::NewPeaks`] if that lacks a
    /// peak.
    fn integrate(&mut self) -> Result<WeightedMean<Vec<f64>>, Interrupt> {
        self.starts += 1;
        let seed = derive_seed(self.options.seed, self.starts);
        let pilot = self.pilot(!seed)?;
        let mut terms = Terms::new(&pilot, &mut self.functions, self.options.goal)?;
        if self.starts == 1 && self.options.checks_symmetry {
            self.check_symmetry(terms.centre.len())?;
        }
        // The unit of v is raised if necessary, so that no known v overflows.
        let known = self.mixture.omitted.iter().map(|peak| self.mixture.log_ratio(&peak.centre));
        let highest =
            known.fold(self.log_accepted.max(self.mixture.log_ratio_at_centres()), f64::max);
        terms.shift = terms.shift.max(highest - OVERFLOW / 2.0);
        let threshold = self.log_threshold(&terms);
        self.detect_new_peaks(&pilot, (threshold, &terms))?;
        let omitted = self.omitted_error(&terms)?;

        // The pilot sets the scale of B only roughly, so the inner integration of Z and B may meet
        // its tolerance while their quotient does not. It is then resumed with a smaller `share` of
        // the tolerance, and with at most `reach` points.
        let (mut checkpoint, mut share, mut done, mut reach) =
            (Checkpoint::new(), 1.0, 0, u64::MAX);
        loop {
            let all = done + self.points_left();
            let most = all.min(reach);
            let integrator = self.options.integrator.with_seed(seed).with_point_budget(most);
            let inner = self.advance((integrator, &mut checkpoint), (&terms, threshold), share)?;
            // The limit grows even if no point was added: a method that uses whole sets may have
            // had no room for its next one.
            reach =
                if inner.points > done { inner.points } else { reach }.saturating_mul(MOST_GROWTH);
            done = inner.points;
            let (mut mean, mut log) = terms.estimates(inner);
            mean.error.iter_mut().zip(&omitted[1..]).for_each(|(error, more)| *error += more);
            log.error += omitted[0];
            let goal = self.options.goal;
            let excess = goal
                .excess(&mean.value, &mean.error)
                .max(log.error / goal.log_tolerance().unwrap_or(0.0));
            if mean.stop == Stop::Tolerance || mean.stop == Stop::PointBudget && most < all {
                if excess > 1.0 || mean.is_doubtful {
                    let [least, greatest] = TIGHTENING;
                    share = (share * (greatest / excess).clamp(least, greatest))
                        .max(f64::EPSILON.powi(2));
                    continue;
                }
                mean.stop = Stop::Tolerance;
            }
            mean.is_doubtful |= self.final_screening(seed)?
                || self.search.is_unfinished
                || self.has_unresolved_peak(&log, done);
            // The log weights have rounding errors in proportion to their size.
            log.error += 4.0 * f64::EPSILON * log.value.abs();
            (mean.points, log.points) = (self.functions.points, self.functions.points);
            (log.stop, log.is_doubtful) = (mean.stop, mean.is_doubtful);
            return Ok(WeightedMean {
                mean,
                log_normalizer: log,
                has_searched: self.mixture.geometry.is_some(),
            });
        }
    }

    /// Continues the integration of Z and B until it meets `share` times the tolerance.
    fn advance(
        &mut self,
        (integrator, checkpoint): (Integrator<'_>, &mut Checkpoint),
        (terms, threshold): (&Terms, f64),
        share: f64,
    ) -> Result<Estimate<Vec<f64>>, Interrupt> {
        let goal = self.options.goal;
        let bounds = |means: &[f64], bounds: &mut [f64]| {
            terms.bounds(goal, means, bounds);
            bounds.iter_mut().for_each(|bound| *bound *= share);
        };
        let integrator = match goal.log_tolerance() {
            None => integrator.with_tolerance(Tolerance::None),
            Some(own) if goal.is_norm() => {
                integrator.with_tolerance(Tolerance::Norm { absolute: 0.0, relative: share * own })
            }
            Some(_) => integrator.with_bounds(&bounds),
        };
        let outcome = integrator.resume_batches(checkpoint, &self.base_space(), |rows| {
            let images = self.images(rows)?;
            self.detect_new_peaks(&images, (threshold, terms))?;
            terms.at(&images, &mut self.functions)
        });
        outcome.map_err(|error| match error {
            IntegrationError::Integrand(interrupt) => interrupt,
            IntegrationError::Integrator(error) => error.into(),
        })
    }

    /// The pilot sample: the images of a few points, or of as many as it takes to find a weight
    /// that is not 0.
    fn pilot(&mut self, seed: u64) -> Result<Images, Interrupt> {
        let (space, has_maps) = (self.base_space(), self.mixture.geometry.is_some());
        let (mut first, mut count) =
            (0, if has_maps { PILOT_WITH_MAPS } else { PILOT_WITHOUT_MAPS });
        while first < LARGEST_PILOT && self.points_left() > 2 {
            count = count
                .min(self.points_left() / 8)
                .min(MOST_PILOT_NUMBERS / self.functions.row_len as u64)
                .max(1);
            let mut rows = vec![0.0; count as usize * space.element_len()];
            space.sobol(seed)?.fill(first, &mut rows)?;
            let images = self.images(&rows)?;
            if images.log_mean().is_finite() {
                return Ok(images);
            }
            let omitted = self.mixture.omitted.first().map(|peak| &peak.centre);
            if let Some(known) = self.mixture.centres.first().or(omitted) {
                return Ok(Images::of_sample(&self.mixture, known));
            } else if worklimit::check().is_err() {
                return Err(lowdisc::Error::OutOfTime.into());
            }
            (first, count) = (first + count, 2 * count);
        }
        Err(Error::NoWeight { points: self.functions.points }.into())
    }

    /// Checks the symmetry of the weight, and of the integrand where the weight is not 0.
    fn check_symmetry(&mut self, components: usize) -> Result<(), Interrupt> {
        let (symmetry, failures) =
            (self.space.capabilities().equivalence().clone(), Failures::default());
        let budget = Budget::new(self.points_left() / 4, std::time::Duration::MAX);
        let points = SYMMETRY_POINTS.min(budget.points_left() / 2 / symmetry_check_cost(&symmetry));
        if symmetry.generators() == 0 || points == 0 {
            return Ok(());
        }
        let functions = &mut self.functions;
        let both = |rows: &[f64]| {
            let (logs, mut table) = (functions.log_weights(rows)?, Vec::new());
            let inside = (0..logs.len()).filter(|&i| logs[i].is_finite());
            let inside: Vec<_> = inside.flat_map(|i| functions.row(rows, i)).collect();
            let mut values = functions.values(&inside)?.into_iter();
            for log in logs {
                // The check leaves out what is not finite.
                let value =
                    |_| log.is_finite().then(|| values.next()).flatten().unwrap_or(f64::NAN);
                table.extend([log].into_iter().chain((0..components).map(value)));
            }
            Ok::<_, Interrupt>(table)
        };
        let mut evaluator = Evaluator::new(Function::of_batches(both, &failures), budget);
        let seed = self.options.seed;
        check_symmetry(&mut evaluator, self.space, &symmetry, (points, seed), Sensitivity::Values)
            .map_err(|halt| failures.explain(halt).unwrap_or_else(Into::into))
    }
}
