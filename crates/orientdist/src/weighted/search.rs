//! The search for the weight's modes.
//!
//! One round is enough for a weight that rises to a single maximum from everywhere. With several
//! maxima, a plateau or a region of zeros, a narrow peak could hide between the points. The search is
//! then repeated with three times the points, until a round finds no new peak. A resolution replaces all
//! that by one round that is fine enough.

use groupopt::{BatchError, Minimizer};
use lowdisc::{Space, derive_seed};
use worklimit::Limit;

use super::functions::{Functions, Interrupt, Sample};
use super::mixture::{Mixture, Outcome};
use crate::Error;

/// The evaluations of the first round for each dimension, from three up. On SO(3) its scan has points
/// 20° apart. The uniform points of the integration then look between them.
const EFFORT: u64 = 550;

/// A round reports one maximum for each so many evaluations of each dimension, which is several times
/// what it takes to refine one.
const EFFORT_PER_MAXIMUM: u64 = 80;

/// The most maxima of a round. It is twice the room of the mixture, so that an excess shows.
const MOST_MAXIMA: u64 = 256;

/// The most rounds. The last has 243 times the points of the first.
const MOST_ROUNDS: u64 = 6;

/// A component that raises the density by more than e to this power is on a new peak. One that fills
/// a gap on a known ridge gains less.
const NEW_PEAK: f64 = 4.0;

pub(super) struct Search {
    /// The width, in degrees, that the next round must resolve.
    resolution: Option<f64>,
    seed: u64,
    rounds: u64,
    /// The evaluations of the next round.
    effort: u64,
    /// Whether the rounds have ended while they still found new peaks.
    pub(super) is_unfinished: bool,
}

/// What a round has found.
#[derive(Default)]
struct Findings {
    maxima: usize,
    has_new_peak: bool,
}

impl Search {
    pub(super) fn new(dimension: usize, resolution: Option<f64>, seed: u64) -> Self {
        let effort = EFFORT * dimension.max(3) as u64;
        Self { resolution, seed, rounds: 0, effort, is_unfinished: false }
    }

    /// Runs rounds, within half of the time and the allowance, and gives the peaks to the mixture.
    pub(super) fn run(
        &mut self,
        space: &impl Space,
        functions: &mut Functions<'_>,
        mixture: &mut Mixture,
    ) -> Result<(), Interrupt> {
        Limit::current().share(0.5).scope(|| {
            loop {
                let (is_first, is_resolved) = (self.rounds == 0, self.resolution.is_some());
                let found = self.round(space, functions, mixture)?;
                let is_done = match found.maxima {
                    _ if is_resolved => true,
                    0 => false,
                    1 if is_first => !functions.has_zeros,
                    _ => !is_first && !found.has_new_peak,
                };
                if is_done || !self.can_go_on(functions) || mixture.is_full() {
                    self.is_unfinished = !is_done && !is_first && found.has_new_peak;
                    return Ok(());
                }
            }
        })
    }

    fn can_go_on(&self, functions: &Functions<'_>) -> bool {
        self.rounds < MOST_ROUNDS
            && self.effort <= functions.allowed() / 2
            && worklimit::check().is_ok()
    }

    fn round(
        &mut self,
        space: &impl Space,
        functions: &mut Functions<'_>,
        mixture: &mut Mixture,
    ) -> Result<Findings, Interrupt> {
        let (mut found, peaks) = (Findings::default(), self.maxima(space, functions)?);
        for peak in peaks {
            found.maxima += 1;
            found.has_new_peak |=
                matches!(mixture.offer(functions, peak)?, Outcome::Added(gain) if gain > NEW_PEAK);
        }
        Ok(found)
    }

    /// The local maxima that one call of the minimiser finds, from the highest.
    fn maxima(
        &mut self,
        space: &impl Space,
        functions: &mut Functions<'_>,
    ) -> Result<Vec<Sample>, Interrupt> {
        // The rest of the allowance is for the fits.
        let most = functions.allowed() / 3 * 2;
        let (budget, dimension) = (self.effort.min(most), space.cube_dimension().max(3) as u64);
        let keep = (budget / (EFFORT_PER_MAXIMUM * dimension)).clamp(2, MOST_MAXIMA);
        let minimizer = Minimizer::new()
            .with_seed(derive_seed(self.seed, self.rounds))
            .with_point_budget(budget.max(1))
            .with_keep(keep as usize)
            .without_symmetry_check();
        let minimizer =
            self.resolution.map_or(minimizer, |degrees| minimizer.with_resolution(degrees));
        let negated =
            |rows: &[f64]| Ok(functions.log_weights(rows)?.iter().map(|value| -value).collect());
        // The fits need time too.
        let minima = match Limit::current()
            .share(0.7)
            .scope(|| minimizer.minimize_batches(&Rows(space.clone()), negated))
        {
            Ok(minimum) => minimum.minima,
            Err(BatchError::Function(interrupt)) => return Err(interrupt),
            Err(BatchError::Search(groupopt::Error::TooFine { count, .. })) if budget < most => {
                // The scan that the resolution needs, and half as much for the descents.
                self.effort = ((1.5 * count) as u64).max(2 * budget);
                return self.maxima(space, functions);
            }
            Err(BatchError::Search(
                groupopt::Error::AllForbidden { .. }
                | groupopt::Error::Points(lowdisc::Error::OutOfTime),
            )) => Vec::new(),
            Err(BatchError::Search(error)) => return Err(Error::Search(error).into()),
        };
        (self.rounds, self.effort, self.resolution) =
            (self.rounds + 1, self.effort.saturating_mul(3), None);
        Ok(minima.into_iter().map(|own| Sample { row: own.x, value: -own.value }).collect())
    }
}

/// A space whose elements are its rows.
#[derive(Clone)]
struct Rows<S>(S);

impl<S: Space> Space for Rows<S> {
    type Element = Vec<f64>;

    lowdisc::forward_map!(0);

    fn element(&self, row: &[f64]) -> Vec<f64> {
        row.to_vec()
    }

    fn design(
        &self,
        method: lowdisc::Method,
        count: u64,
    ) -> Result<lowdisc::Design, lowdisc::Error> {
        self.0.design(method, count)
    }

    fn capabilities(&self) -> lowdisc::Capabilities {
        self.0.capabilities()
    }
}
