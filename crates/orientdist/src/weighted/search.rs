//! The search for the weight's modes.
//!
//! One round is enough for a weight that rises to a single maximum from everywhere. With several
//! maxima, a plateau or a region of zeros, a narrow peak could hide between the points. The search is
//! then repeated with three times the points, until a round finds no new peak. A resolution replaces all
//! that by one round that is fine enough.

use groupopt::{CallError, Minimizer};
use lowdisc::{Space, Stop, derive_seed};
use worklimit::Limit;

use super::functions::{Functions, Interrupt, Sample};
use super::mixture::{Mixture, Start};
use super::screening::Screening;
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

/// The least rounds if the peaks have unequal widths. A narrow peak's basin is smaller in proportion to
/// a wide neighbour's width, so there may well be one that the first rounds pass by.
const ROUNDS_IF_UNEQUAL: u64 = 4;

/// A batch of so many points is a scan, whose points are kept for the screening. Those of descents cluster.
const SCAN: usize = 128;

/// The uniform points that the screening gets beyond those of the scans and the integration.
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
    /// Whether the rounds have ended while they still found new peaks, or before the resolution was reached.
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

    /// Searches, or searches further, within half of the time, and gives the peaks to the mixture.
    pub(super) fn run(
        &mut self,
        space: &impl Space,
        functions: &mut Functions<'_>,
        mixture: &mut Mixture,
    ) -> Result<(), Interrupt> {
        Limit::current().share(0.5).scope(|| {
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
                        mixture.offer(functions, peak, Start::Maximum)?.is_new_peak() && !is_first;
                }
                if is_first {
                    self.add_points(space, functions)?;
                }
                has_found |= self.screening.look(mixture, functions, self.seed)?;
            }
            Ok(())
        })
    }

    fn add_points(
        &mut self,
        space: &impl Space,
        functions: &mut Functions<'_>,
    ) -> Result<(), Interrupt> {
        // Batches of this size keep the time budget.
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
        let negated = |rows: &[f64]| {
            let values = functions.log_weights(rows)?;
            if values.len() >= SCAN {
                self.screening.keep(rows, &values);
            }
            Ok(values.iter().map(|value| -value).collect())
        };
        // The fits need time too.
        let minima = match Limit::current()
            .share(0.7)
            .scope(|| minimizer.minimize_batches(&Rows(space.clone()), negated))
        {
            Ok(minimum) => {
                self.is_unfinished |= self.resolution.is_some() && minimum.stop == Stop::TimeBudget;
                minimum.minima
            }
            Err(CallError::Function(interrupt)) => return Err(interrupt),
            Err(CallError::Library(groupopt::Error::TooFine { count, .. })) if budget < most => {
                // The scan that the resolution needs, and half as much for the descents.
                self.effort = ((1.5 * count) as u64).max(2 * budget);
                return self.maxima(space, functions);
            }
            Err(CallError::Library(
                groupopt::Error::AllForbidden { .. }
                | groupopt::Error::Points(lowdisc::Error::OutOfTime),
            )) => Vec::new(),
            Err(CallError::Library(error)) => return Err(Error::Search(error).into()),
        };
        (self.rounds, self.effort) = (self.rounds + 1, self.effort.saturating_mul(3));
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
