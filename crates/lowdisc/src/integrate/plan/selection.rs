//! Method selection among rules, orbits, lattices and Sobol points.
//!
//! The current method gets most of the evaluations. Each other candidate gets a small share, and
//! becomes the current one if its errors promise a better result. Every decision depends on the
//! values alone, and never on the clock.

use super::candidates::{RuleRole, SMALL_BUDGET};
use super::forecast::Forecast;
use super::sequence::{self, Extent, REPLICATES};
use super::supply::{Request, Supply};
use super::{Move, Planner, State, ladder};
use crate::Error;

/// The places of Sobol points and of the rules among the supplies. The remainder is the last.
pub(super) const SOBOL: usize = 0;
pub(super) const RULES: usize = 1;

/// The replicates that orbits start with. An orbit may be large, and its mean is close to normal.
const ORBIT_REPLICATES: u64 = 8;

/// The share of the expected total that each other candidate may spend.
const SHARE: f64 = 1.0 / 8.0;

/// A candidate takes over if its expected error is under this part of the current method's.
/// Forecasts are good to about that.
const TAKE_OVER: f64 = 0.65;

/// In many dimensions symmetric sets can be worse than random points, which Sobol points never are.
/// So a method must show this gain over random points, with a margin for the noise in its error.
const LEAST_GAIN: f64 = 1.1;

impl Planner<'_> {
    /// The next step, and the supply that takes it.
    pub(super) fn select(&mut self, state: &State<'_>) -> Result<Option<(usize, Move)>, Error> {
        // A quotient's check and its fixed rules may have used some of what was split.
        let queued = self.queue.pop().map(|size| size.min(state.budget.points_left()));
        if let Some(size) = queued.filter(|&size| size >= self.supplies[self.current].least_size())
        {
            return Ok(Some((self.current, self.sets_of(vec![size]))));
        }
        if (0..self.supplies.len()).all(|index| state.series(index).sets.is_empty())
            && let Some(first) = self.open(state)?
        {
            return Ok(Some(first));
        }
        let own = |planner: &Self| Some((planner.current, planner.step(planner.current, state)?));
        // Points that make no whole set can still find a peak that the others have missed.
        let remainder = Request { size: state.budget.points_left().min(1 << 32), replicates: 1 };
        let remainder = (self.supplies.len() - 1, Move::Add(vec![remainder]));
        Ok(Some(self.compare(state).or_else(|| own(self)).unwrap_or(remainder)))
    }

    /// The first step of a run, unless it is the current method's usual one.
    fn open(&mut self, state: &State<'_>) -> Result<Option<(usize, Move)>, Error> {
        let (left, supply) = (state.budget.points_left(), &self.supplies[self.current]);
        if self.role == RuleRole::Whole
            && self.supplies[RULES].least_size() <= self.least_points.min(left)
        {
            self.current = RULES;
            return Ok(None);
        }
        // A small budget is split at once, unless a tolerance may well be met within it.
        let is_small = left < if self.is_counted() { SMALL_BUDGET } else { ladder::TWO_SETS };
        let can_split = self.options.copies.is_none() && left >= supply.least_size();
        if self.current != SOBOL && is_small && can_split {
            let least = supply.least_size().max((left / 16).min(self.first_size()));
            let mut sizes = ladder::split(left, least, |size| supply.count_within(size))?;
            if !self.is_counted() || state.budget.has_deadline() {
                self.queue = sizes.drain(1..).rev().collect();
            }
            return Ok(Some((self.current, self.sets_of(sizes))));
        }
        // Where few points are expected, the first sets are as quick.
        if self.current != SOBOL && self.least_points <= 2 * REPLICATES {
            return Ok(None);
        }
        // One point of each replicate gives a result at once, in case the time runs out.
        let replicates = self.options.copies.unwrap_or(REPLICATES).min(left);
        Ok(Some((SOBOL, Move::Extend(Extent { replicates, points: replicates }))))
    }

    fn first_size(&self) -> u64 {
        (ladder::FIRST_SIZE / self.options.zones).max(4)
    }

    fn sets_of(&self, sizes: Vec<u64>) -> Move {
        let replicates = self.options.copies.unwrap_or(1);
        Move::Add(sizes.into_iter().map(|size| Request { size, replicates }).collect())
    }

    /// Changes the current method, or gives a step to another candidate that is due one.
    fn compare(&mut self, state: &State<'_>) -> Option<(usize, Move)> {
        let current = state.forecast(self.current)?;
        if current.series.is_whole_space() || current.fall().is_some() {
            return None;
        }
        let (spent, left) = (current.series.points(), state.budget.points_left());
        // The first few points say nothing of what a tolerance will take.
        let is_early = spent <= REPLICATES && !self.is_counted();
        let needed = if is_early {
            (self.least_points - REPLICATES) as f64
        } else {
            current.points_needed()
        };
        let needed = needed.min(left as f64);
        let others = (0..self.supplies.len() - 1).filter(|&index| index != self.current);
        let mut steps: Vec<_> =
            others.filter_map(|index| Some((index, self.step(index, state)?))).collect();
        let cost = |(index, step): &(usize, Move)| step.cost(state.series(*index)) as f64;

        // A whole finite space is exact, and orbits seldom lose to Sobol points. So each is taken
        // as soon as its first step is worth its cost.
        let is_worth_it = |step: &(usize, Move)| match self.supplies[step.0] {
            _ if self.current != SOBOL || !state.series(step.0).sets.is_empty() => false,
            Supply::Sequence { .. } => {
                cost(step) <= (needed / 2.0).max(self.least_points.min(left) as f64)
            }
            _ => self.role == RuleRole::Whole && cost(step) <= needed,
        };
        let better = self.better_method(state, current, needed);
        let place = |index| steps.iter().position(|step| step.0 == index);
        if let Some(place) = steps.iter().position(is_worth_it).or_else(|| place(better?)) {
            self.current = steps[place].0;
            return Some(steps.swap_remove(place));
        }

        let (share, is_unproven) = match (self.current, self.role) {
            (_, RuleRole::Whole) => return None,
            (RULES, RuleRole::First) => (SHARE / 2.0, false),
            (RULES, RuleRole::FirstIfProven) => (2.0 * SHARE, true),
            _ => (SHARE, false),
        };
        // An early forecast may be far too high, so a share is also held to what the current method
        // has spent. Rules may have as much, since their next degree may be far better.
        steps.into_iter().find(|step| {
            let series = state.series(step.0);
            let multiple = if series.is_sequence() && !is_unproven { share } else { 1.0 };
            let allowed = (share * (spent as f64 + needed)).min(multiple * spent as f64);
            series.points() as f64 + cost(step) <= allowed
        })
    }

    /// The candidate that should take over, given the points that are still needed.
    fn better_method(
        &self,
        state: &State<'_>,
        current: Forecast<'_>,
        needed: f64,
    ) -> Option<usize> {
        let is_known = |other: &Forecast<'_>| {
            !other.interval.is_doubtful
                && other.series.sets.len() > 2
                && other.series.points() > REPLICATES
        };
        let error =
            |index| Some((index, state.forecast(index).filter(is_known)?.error_after(needed)));
        let others = (0..self.supplies.len() - 1).filter(|&index| index != self.current);
        let best = others.filter_map(error).min_by(|a, b| a.1.total_cmp(&b.1));
        // Rules that are no products lose only on an integrand that lines up with Sobol's axes, and
        // then by far. They also have the most to gain from a fall that is still to come.
        let is_rule = matches!(self.supplies[self.current], Supply::Rules(_));
        let margin = if is_rule && self.role != RuleRole::FirstIfProven {
            TAKE_OVER * TAKE_OVER
        } else {
            TAKE_OVER
        };
        let best = best.filter(|best| best.1 < margin * current.error_after(needed));

        // With a fixed count there is no time to wait for a surer measure of the gain.
        let sets = if self.is_counted() { ORBIT_REPLICATES } else { REPLICATES };
        let is_poor = self.role == RuleRole::Candidate
            && current.series.sets.len() as u64 >= sets
            && current.gain() < LEAST_GAIN;
        best.map(|best| best.0).or(is_poor.then_some(SOBOL))
    }

    /// The next step of one supply, if the budget has room for it.
    fn step(&self, index: usize, state: &State<'_>) -> Option<Move> {
        let (supply, forecast) = (&self.supplies[index], state.forecast(index));
        let (least, replicates) = (supply.least_size(), self.options.copies.unwrap_or(1));
        let room = state.budget.points_left() / replicates;
        let mut sizes = match (supply, forecast) {
            (&Supply::Sequence { length, .. }, _) => {
                return self.extension(index, state, length).map(Move::Extend);
            }
            (_, None) if self.role == RuleRole::Whole => vec![least],
            (_, Some(_)) if self.role == RuleRole::Whole => vec![room],
            (_, None) if index == self.current => {
                ladder::first_sizes(least.max(self.first_size()), self.least_points / replicates)
            }
            // Four replicates are the fewest that can be believed.
            (_, None) => vec![least, 3 * least],
            (_, Some(forecast)) => {
                let size = ladder::next(forecast, self.least_points, room);
                let size = if let Supply::Rules(rules) = supply {
                    ladder::leap(rules, forecast, size, room)
                } else {
                    size
                };
                vec![size.min(room).max(least)]
            }
        };
        while sizes.iter().sum::<u64>() > room {
            sizes.pop();
        }
        sizes.first().is_some_and(|&size| size >= least).then(|| self.sets_of(sizes))
    }

    /// The next step of a sequence whose replicates have at most `length` points.
    fn extension(&self, index: usize, state: &State<'_>, length: u64) -> Option<Extent> {
        let (series, left, copies) =
            (state.series(index), state.budget.points_left(), self.options.copies);
        let (first, least) = if index == SOBOL {
            (REPLICATES, sequence::FIRST_LEVEL)
        } else {
            (ORBIT_REPLICATES, 1)
        };
        let replicates = copies.unwrap_or(first).max(series.sets.len() as u64);
        let may_widen = copies.is_none() && series.size() >= sequence::FIRST_LEVEL;
        let forecast = state.forecast(index).filter(|_| may_widen);
        forecast.and_then(|forecast| sequence::wider(forecast, self.least_points, left)).or_else(
            || {
                let extent = sequence::longer(series, replicates, (least, length), left)?;
                // A length that is no power of 2 spoils the evenness of all that came before, so it is
                // the last resort.
                let is_whole = extent.points == replicates * sequence::doubled(series, least);
                (is_whole || !may_widen && [index, self.current] == [SOBOL; 2]).then_some(extent)
            },
        )
    }
}
