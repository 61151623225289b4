//! The course of a weighted mean: the search, and then integrations until one meets no new peak.

mod peaks;

use grassmann::Grassmann;
use lowdisc::parts::{
    Budget, Evaluator, Failures, Function, Manifold, Sensitivity, check_symmetry,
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
use super::mixture::Mixture;
use super::search::Search;
use super::terms::{Images, OVERFLOW, Terms};
use crate::Error;

/// The uniform points behind the first estimate, if the maps gather them on the peaks, and if not.
const PILOT: [u64; 2] = [32, 128];

/// The most points on which a weight is sought that has been 0 so far.
const LARGEST_PILOT: u64 = 1 << 18;

/// The evaluations that are kept back for the last look, over the squared dimension. They pay for a few fits.
const LAST_LOOK: u64 = 100;

/// The random points at which a quotient's symmetry is checked.
const SYMMETRY_POINTS: u64 = 8;

/// A weighted mean, and the weight's normalising constant.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WeightedMean<V = f64> {
    /// The mean of *f* under the weight exp(*g*). Its `points` are all evaluations of *g*, with the search.
    /// Its `scheme` counts uniform points, each of which is evaluated once for each peak and once itself.
    pub mean: Estimate<V>,
    /// The logarithm of the mean of exp(*g*) under the space's own measure, from the same points.
    pub log_normalizer: Estimate,
    /// Whether the weight's modes were sought. If not, the space has no maps that could move points onto
    /// them, and a narrow peak takes as many points as in a plain mean.
    pub has_searched: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Options<'a> {
    /// It holds the choice of points, which is all that is passed on unchanged.
    pub(super) integrator: Integrator<'static>,
    pub(super) goal: Goal<'a>,
    pub(super) seed: u64,
    pub(super) point_budget: u64,
    pub(super) resolution: Option<f64>,
    pub(super) checks_symmetry: bool,
}

pub(super) fn run(
    options: Options<'_>,
    space: &impl Space,
    mut functions: Functions<'_>,
) -> Result<WeightedMean<Vec<f64>>, Interrupt> {
    let mut mixture = Mixture::new(
        Geometry::new(&space.capabilities()),
        options.goal.log_tolerance(),
        options.point_budget,
    );
    // The rest of the budget is for the last integration.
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
        log_served: f64::NEG_INFINITY,
    };
    loop {
        match run.integrate() {
            Err(Interrupt::Peaks(points)) => run.take_in(points)?,
            outcome => return outcome,
        }
    }
}

struct Run<'a, 'f, S> {
    options: Options<'a>,
    space: &'a S,
    functions: Functions<'f>,
    mixture: Mixture,
    search: Search,
    /// The integrations that have been started.
    starts: u64,
    /// The largest ln v that has been met and that no further component would lower.
    log_served: f64,
}

/// Evaluates `$work` with `$space` as the space whose uniform points the mixture maps. That is the whole
/// manifold, since the maps do not keep a symmetry, unless the identity is alone.
macro_rules! on_base {
    ($run:expr, $space:ident => $work:expr) => {{
        const EXISTS: &str = "a space has named this manifold";
        let geometry = $run.mixture.geometry.as_ref().filter(|_| $run.mixture.len() > 1);
        match geometry.map(|geometry| geometry.manifold) {
            None => {
                let $space = $run.space;
                $work
            }
            Some(Manifold::Sphere(n)) => {
                let $space = &Sphere::new(n).expect(EXISTS);
                $work
            }
            Some(Manifold::Rotations) => {
                let $space = &SpecialOrthogonal::new(3).expect(EXISTS);
                $work
            }
            Some(Manifold::Subspaces(n, k)) if $run.mixture.needs_direction() => {
                let direction = Sphere::new(k * (n - k) + 1).expect(EXISTS);
                let $space = &WithDirection(Grassmann::new(n, k).expect(EXISTS), direction);
                $work
            }
            Some(Manifold::Subspaces(n, k)) => {
                let $space = &Grassmann::new(n, k).expect(EXISTS);
                $work
            }
        }
    }};
}

impl<S: Space> Run<'_, '_, S> {
    /// The uniform points that the budget has room for, beside the last screening.
    fn points_left(&self) -> u64 {
        let (budget, d) = (
            self.options.point_budget,
            self.mixture.geometry.as_ref().map_or(0, Geometry::dimension),
        );
        let reserve = (LAST_LOOK * (d * d) as u64).min(budget / 16);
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

    /// Integrates with the present mixture, unless that meets a new peak.
    fn integrate(&mut self) -> Result<WeightedMean<Vec<f64>>, Interrupt> {
        self.starts += 1;
        let seed = derive_seed(self.options.seed, self.starts);
        let pilot = self.pilot(!seed)?;
        let mut terms = Terms::new(&pilot, &mut self.functions, self.options.goal)?;
        if self.starts == 1 && self.options.checks_symmetry {
            self.check_symmetry(terms.centre.len())?;
        }
        // No v that is known may overflow.
        let known = self.mixture.omitted.iter().map(|peak| self.mixture.log_ratio(&peak.centre));
        let highest =
            known.fold(self.log_served.max(self.mixture.log_ratio_at_centres()), f64::max);
        terms.shift = terms.shift.max(highest - OVERFLOW / 2.0);
        let usual = self.log_usual(&terms);
        self.watch(&pilot, (usual, &terms))?;
        let left_out = self.left_out(&terms)?;

        // The first estimate sets the scale of B only roughly. So if the integrator meets its tolerance
        // and the quotient does not, the run goes on with a share of it, and at most four times the points.
        let (mut checkpoint, mut share, mut done, mut reach) =
            (Checkpoint::new(), 1.0, 0, u64::MAX);
        loop {
            let all = done + self.points_left();
            let most = all.min(reach);
            let integrator = self.options.integrator.with_seed(seed).with_point_budget(most);
            let inner = self.advance((integrator, &mut checkpoint), (&terms, usual), share)?;
            // A method that takes whole sets may have had no room for its next.
            reach = if inner.points > done { inner.points } else { reach }.saturating_mul(4);
            done = inner.points;
            let (mut mean, mut log) = terms.estimates(inner);
            mean.error.iter_mut().zip(&left_out[1..]).for_each(|(error, more)| *error += more);
            log.error += left_out[0];
            let goal = self.options.goal;
            let excess = goal
                .excess(&mean.value, &mean.error)
                .max(log.error / goal.log_tolerance().unwrap_or(0.0));
            if mean.stop == Stop::Tolerance || mean.stop == Stop::PointBudget && most < all {
                if excess > 1.0 || mean.is_doubtful {
                    share = (share * (0.9 / excess).clamp(0.1, 0.9)).max(f64::EPSILON.powi(2));
                    continue;
                }
                mean.stop = Stop::Tolerance;
            }
            mean.is_doubtful |= self.last_look(seed)?
                || self.search.is_unfinished
                || self.has_unresolved_peak(&log, done);
            // The logarithms themselves are rounded.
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

    /// Takes the integration of Z and B to a share of the tolerance.
    fn advance(
        &mut self,
        (integrator, checkpoint): (Integrator<'_>, &mut Checkpoint),
        (terms, usual): (&Terms, f64),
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
        let outcome = on_base!(self, space => integrator.resume_batches(checkpoint, space, |rows| {
            let images = self.images(rows)?;
            self.watch(&images, (usual, terms))?;
            terms.at(&images, &mut self.functions)
        }));
        outcome.map_err(|error| match error {
            IntegrationError::Integrand(interrupt) => interrupt,
            IntegrationError::Integrator(error) => error.into(),
        })
    }

    /// The images of a few points, or of as many as it takes to meet a weight that is not 0.
    fn pilot(&mut self, seed: u64) -> Result<Images, Interrupt> {
        let (mut first, mut count) = (0, PILOT[usize::from(self.mixture.geometry.is_none())]);
        while first < LARGEST_PILOT && self.points_left() > 2 {
            count = count
                .min(self.points_left() / 8)
                .min((1 << 22) / self.functions.row_len as u64)
                .max(1);
            let mut rows = vec![0.0; count as usize * on_base!(self, space => space.element_len())];
            on_base!(self, space => space.sobol(seed)?.fill(first, &mut rows)?);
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

    /// Compares the weight, and the integrand where that is not 0, at a few points and their images.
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
        let quotient = (self.space, &symmetry);
        check_symmetry(&mut evaluator, quotient, (points, self.options.seed), Sensitivity::Values)
            .map_err(|halt| failures.explain(halt).unwrap_or_else(Into::into))
    }
}
