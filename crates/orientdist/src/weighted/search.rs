//! The search for the weight's modes.
//!
//! One round is enough for a weight that rises to a single maximum from everywhere. With several
//! maxima, a plateau or a region of zeros, a narrow peak could lie between the points. The search
//! is then repeated with three times the points, until a round finds no new peak. If the user gives
//! a resolution, there is instead one round that is fine enough.

use groupopt::{CallError, Minimizer};
use lowdisc::parts::RowSpace;
use lowdisc::{Space, Stop, derive_seed};
use worklimit::Limit;

use super::functions::{Functions, Interrupt, Sample};
use super::mixture::{Mixture, Start};
use super::screening::Screening;
use crate::Error;

/// The first round has this many evaluations times max(*d*, 3), in *d* dimensions. On SO(3) the
/// points of its scan are then 20° apart. The uniform points of the integration later fill the
/// gaps.
const EFFORT: u64 = 550;

/// Each round has this many times the evaluations of the one before, so the earlier rounds add only
/// half to the cost of the last.
const GROWTH: u64 = 3;

/// A round reports one maximum for this many evaluations times max(*d*, 3), which is several times
/// what it takes to refine one.
const EFFORT_PER_MAXIMUM: u64 = 80;

/// The most maxima of a round. It is twice the most components of a mixture, so that too many peaks
/// are noticed.
const MOST_MAXIMA: u64 = 256;

/// The most rounds. The last has 243 times the points of the first.
const MOST_ROUNDS: u64 = 6;

/// The fewest rounds if the peaks have unequal widths. A wide peak shrinks the basin of a narrow
/// neighbour, so the first rounds may well miss one.
const ROUNDS_IF_UNEQUAL: u64 = 4;

/// A batch of at least this many points is taken to be a scan, and is kept for the screening.
/// Smaller batches come from local searches, whose points cluster.
const SCAN: usize = 128;

/// The search's share of the time, which leaves as much to the integration.
const TIME_SHARE: f64 = 0.5;

/// The minimiser's share of the search's time. The rest is for the fits.
const MINIMIZER_TIME_SHARE: f64 = 0.7;

/// The number of uniform points that the screening gets in addition to those of the scans and the
/// integration.
const fn further_points(dimension: u64) -> u64 {
    match dimension {
        // The integration has far fewer points here than in three dimensions.
        ..3 => 3072,
        3 => 0,
        // The minimiser's scans do not grow with the dimension. This is about what the integration takes.
        4..10 => 400 * dimension * dimension,
        _ => 1 << 15,
    }
}

pub(super) struct Search {
    /// The width, in degrees, that the first round must resolve.
    resolution: Option<f64>,
    seed: u64,
    rounds: u64,
    /// The evaluations of the next round.
    effort: u64,
    pub(super) screening: Screening,
    /// Whether the rounds ended while they were still finding new peaks, or before the resolution
    /// was reached.
    pub(super) is_unfinished: bool,
}

impl Search {
    pub(super) fn new(dimension: usize, resolution: Option<f64>, seed: u64) -> Self {
        let effort = EFFORT * dimension.max(3) as u64;
        Self {
            resolution,
            seed,
            rounds: 0,
            effort,
            screening: Screening::default(),
            is_unfinished: false,
        }
    }

    /// Starts or continues the search, and adds the peaks that it finds to the mixture.
    pub(super) fn run(
        &mut self,
        space: &RowSpace,
        functions: &mut Functions<'_>,
        mixture: &mut Mixture,
    ) -> Result<(), Interrupt> {
        Limit::current().share(TIME_SHARE).scope(|| {
            let mut has_found = true;
            while has_found || self.rounds < ROUNDS_IF_UNEQUAL && mixture.has_unequal_widths() {
                let is_first = self.rounds == 0;
                if !is_first && (!self.can_go_on(functions) || mixture.is_full()) {
                    self.is_unfinished |= self.rounds > 1 && has_found;
                    break;
                }
                let peaks = self.maxima(space, functions)?;
                has_found =
                    peaks.is_empty() || is_first && (peaks.len() > 1 || functions.has_zeros);
                for peak in peaks {
                    has_found |=
                        mixture.try_add_peak(functions, peak, Start::Maximum)?.is_new_peak()
                            && !is_first;
                }
                if is_first {
                    self.add_points(space, functions)?;
                }
                has_found |= self.screening.search_outliers(mixture, functions, self.seed)?;
            }
            Ok(())
        })
    }

    /// Evaluates the [`further_points`] for the screening.
    fn add_points(
        &mut self,
        space: &RowSpace,
        functions: &mut Functions<'_>,
    ) -> Result<(), Interrupt> {
        // The time is checked between batches of this size.
        const BATCH: u64 = 512;
        let count = further_points(space.cube_dimension() as u64).min(functions.allowed() / 8);
        let (mut points, mut rows) =
            (space.sobol(!self.seed)?, vec![0.0; BATCH as usize * functions.row_len]);
        for batch in (0..count / BATCH).take_while(|_| worklimit::check().is_ok()) {
            points.fill(batch * BATCH, &mut rows)?;
            self.screening.keep(&rows, &functions.log_weights(&rows)?);
        }
        Ok(())
    }

    fn can_go_on(&self, functions: &Functions<'_>) -> bool {
        self.resolution.is_none()
            && self.rounds < MOST_ROUNDS
            && self.effort <= functions.allowed() / 2
            && worklimit::check().is_ok()
    }

    /// The local maxima that one call of the minimiser finds, from the highest.
    fn maxima(
        &mut self,
        space: &RowSpace,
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
        let negated = |rows: &[f64]| {
            let values = functions.log_weights(rows)?;
            if values.len() >= SCAN {
                self.screening.keep(rows, &values);
            }
            Ok(values.iter().map(|value| -value).collect())
        };
        let limit = Limit::current().share(MINIMIZER_TIME_SHARE);
        let minima = match limit.scope(|| minimizer.minimize_batches(space, negated)) {
            Ok(minimum) => {
                self.is_unfinished |= self.resolution.is_some() && minimum.stop == Stop::TimeBudget;
                minimum.minima
            }
            Err(CallError::Function(interrupt)) => return Err(interrupt),
            Err(CallError::Library(groupopt::Error::TooFine { count, .. })) if budget < most => {
                // Try again with the scan that the resolution needs, and half as much for the local
                // searches.
                self.effort = ((1.5 * count) as u64).max(2 * budget);
                return self.maxima(space, functions);
            }
            Err(CallError::Library(
                groupopt::Error::AllForbidden { .. }
                | groupopt::Error::Points(lowdisc::Error::OutOfTime),
            )) => Vec::new(),
            Err(CallError::Library(error)) => return Err(Error::Search(error).into()),
        };
        (self.rounds, self.effort) = (self.rounds + 1, self.effort.saturating_mul(GROWTH));
        Ok(minima.into_iter().map(|own| Sample { row: own.x, value: -own.value }).collect())
    }
}
