//! Method selection among rules, orbits, lattices and Sobol points.
//!
//! The current method gets most of the evaluations. Each other candidate gets a small share, and
//! becomes the current one if its errors promise a better result. Every decision depends on the
//! values alone, and never on the clock.

use super::candidates::{RuleRole, SMALL_BUDGET};
use super::forecast::Forecast;
use super::sampler::{Request, Sampler};
use super::sequence::{self, Extent, REPLICATES};
use super::{Planner, Proposal, State, sizes};
use crate::Error;

/// The indices of Sobol points and of the rules among the candidates.
pub(super) const SOBOL: usize = 0;
pub(super) const RULES: usize = 1;

/// The number of replicates that orbits start with. Few suffice, since the mean over a large orbit
/// is close to normally distributed.
const ORBIT_REPLICATES: u64 = 8;

/// The share of the expected total that each other candidate may spend.
const SHARE: f64 = 1.0 / 8.0;

/// A candidate replaces the current method if its expected error is below this fraction of that
/// method's. Forecasts are not accurate enough to act on a smaller difference.
const SWITCH: f64 = 0.65;

/// In many dimensions symmetric sets can be worse than random points, which Sobol points never are.
/// So a method must show this gain over random points, with a margin for the noise in its error.
const LEAST_GAIN: f64 = 1.1;

impl Planner<'_> {
    /// The next step, and the index of the sampler that takes it.
    pub(super) fn select(&mut self, state: &State<'_>) -> Result<Option<(usize, Proposal)>, Error> {
        // On a quotient, the symmetry check and the fixed rules may have used part of a budget that
        // was split in advance.
        let queued = self.queue.pop().map(|size| size.min(state.budget.points_left()));
        if let Some(size) = queued.filter(|&size| size >= self.samplers[self.current].least_size())
        {
            return Ok(Some((self.current, self.sets_of(vec![size]))));
        }
        if (0..=self.candidates).all(|index| state.series(index).sets.is_empty())
            && let Some(first) = self.open(state)?
        {
            return Ok(Some(first));
        }
        let own = |planner: &Self| Some((planner.current, planner.step(planner.current, state)?));
        // Points that make no whole set can still find a peak that the others have missed.
        let remainder = Request { size: state.budget.points_left().min(1 << 32), replicates: 1 };
        let remainder = (self.candidates, Proposal::Add(vec![remainder]));
        Ok(Some(self.compare(state).or_else(|| own(self)).unwrap_or(remainder)))
    }

    /// The first step of a run, unless it is the current method's usual one.
    fn open(&mut self, state: &State<'_>) -> Result<Option<(usize, Proposal)>, Error> {
        let (left, sampler) = (state.budget.points_left(), &self.samplers[self.current]);
        if self.role == RuleRole::Whole
            && self.samplers[RULES].least_size() <= self.least_points.min(left)
        {
            self.current = RULES;
            return Ok(None);
        }
        // A small budget is split at once, unless a tolerance may well be met within it.
        let is_small = left < if self.has_fixed_count() { SMALL_BUDGET } else { sizes::TWO_SETS };
        let can_split = self.options.replicates.is_none() && left >= sampler.least_size();
        if self.current != SOBOL && is_small && can_split {
            let least = sampler.least_size().max((left / 16).min(self.first_size));
            let mut sizes = sizes::split(left, least, |size| sampler.count_within(size))?;
            if !self.has_fixed_count() || state.budget.has_deadline() {
                self.queue = sizes.drain(1..).rev().collect();
            }
            return Ok(Some((self.current, self.sets_of(sizes))));
        }
        // If few points are needed in all, the first sets give a result as soon as the step below
        // would.
        if self.current != SOBOL && self.least_points <= 2 * REPLICATES {
            return Ok(None);
        }
        // One point of each replicate gives a result at once, in case the time runs out.
        let replicates = self.options.replicates.unwrap_or(REPLICATES).min(left);
        Ok(Some((SOBOL, Proposal::Extend(Extent { replicates, points: replicates }))))
    }

    fn sets_of(&self, sizes: Vec<u64>) -> Proposal {
        let replicates = self.options.replicates.unwrap_or(1);
        Proposal::Add(sizes.into_iter().map(|size| Request { size, replicates }).collect())
    }

    /// Changes the current method, or gives a step to another candidate whose share allows one. It
    /// returns `None` if the current method should take the next step.
    fn compare(&mut self, state: &State<'_>) -> Option<(usize, Proposal)> {
        let current = state.forecast(self.current)?;
        if current.series.is_whole_space() || current.fast_convergence().is_some() {
            return None;
        }
        let (spent, left) = (current.series.points(), state.budget.points_left());
        // The first few points say nothing of what a tolerance will take.
        let is_early = spent <= REPLICATES && !self.has_fixed_count();
        let needed = if is_early {
            (self.least_points - REPLICATES) as f64
        } else {
            current.points_needed()
        };
        let needed = needed.min(left as f64);
        let others = (0..self.candidates).filter(|&index| index != self.current);
        let mut steps: Vec<_> =
            others.filter_map(|index| Some((index, self.step(index, state)?))).collect();
        let cost = |(index, step): &(usize, Proposal)| step.cost(state.series(*index)) as f64;

        // A sum over a whole finite space is exact, and orbits are seldom worse than Sobol points.
        // So each replaces Sobol points as soon as its first step is affordable.
        let is_worth_it = |step: &(usize, Proposal)| match self.samplers[step.0] {
            _ if self.current != SOBOL || !state.series(step.0).sets.is_empty() => false,
            Sampler::Sequence { .. } => {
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

        let (share, is_product) = match (self.current, self.role) {
            (_, RuleRole::Whole) => return None,
            (RULES, RuleRole::First) => (SHARE / 2.0, false),
            (RULES, RuleRole::FirstButProduct) => (2.0 * SHARE, true),
            _ => (SHARE, false),
        };
        // An early forecast may be far too high, so a share is also limited by what the current
        // method has spent. Rules may spend as much as that, since their next degree may be far
        // better.
        steps.into_iter().find(|step| {
            let series = state.series(step.0);
            let multiple = if series.is_sequence() && !is_product { share } else { 1.0 };
            let allowed = (share * (spent as f64 + needed)).min(multiple * spent as f64);
            series.points() as f64 + cost(step) <= allowed
        })
    }

    /// The candidate that should replace the current method, given the points that are still
    /// needed.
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
        let others = (0..self.candidates).filter(|&index| index != self.current);
        let best = others.filter_map(error).min_by(|a, b| a.1.total_cmp(&b.1));
        // Rules that are not products are worse than Sobol points only on an integrand that is
        // aligned with the axes of the cube, and then by a wide margin. They may also begin to
        // converge fast at a larger size. So they are replaced only for a larger gain.
        let is_rule = matches!(self.samplers[self.current], Sampler::Rules(_));
        let margin = if is_rule && self.role != RuleRole::FirstButProduct {
            SWITCH * SWITCH
        } else {
            SWITCH
        };
        let best = best.filter(|best| best.1 < margin * current.error_after(needed));

        // With a fixed count there are too few steps to wait for a more certain measure of the
        // gain.
        let sets = if self.has_fixed_count() { ORBIT_REPLICATES } else { REPLICATES };
        let is_poor = self.role == RuleRole::Candidate
            && current.series.sets.len() as u64 >= sets
            && current.gain() < LEAST_GAIN;
        best.map(|best| best.0).or(is_poor.then_some(SOBOL))
    }

    /// The next step of one sampler, if the budget has room for it.
    fn step(&self, index: usize, state: &State<'_>) -> Option<Proposal> {
        let (sampler, forecast) = (&self.samplers[index], state.forecast(index));
        let (least, replicates) = (sampler.least_size(), self.options.replicates.unwrap_or(1));
        let room = state.budget.points_left() / replicates;
        let mut sizes = match (sampler, forecast) {
            (&Sampler::Sequence { length, .. }, _) => {
                return self.extension(index, state, length).map(Proposal::Extend);
            }
            (_, None) if self.role == RuleRole::Whole => vec![least],
            (_, Some(_)) if self.role == RuleRole::Whole => vec![room],
            (_, None) if index == self.current => {
                sizes::first_sizes(least.max(self.first_size), self.least_points / replicates)
            }
            // These make four replicates of the smallest rule, the fewest whose spread is
            // informative.
            (_, None) => vec![least, 3 * least],
            (_, Some(forecast)) => {
                let size = sizes::next(forecast, self.least_points, room);
                let size = if let Sampler::Rules(rules) = sampler {
                    sizes::raised_to_next_degree(rules, forecast, size, room)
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
        let (series, left, given) =
            (state.series(index), state.budget.points_left(), self.options.replicates);
        let (first, least) = if index == SOBOL {
            (REPLICATES, sequence::LEAST_RECORDED_LENGTH)
        } else {
            (ORBIT_REPLICATES, 1)
        };
        let replicates = given.unwrap_or(first).max(series.sets.len() as u64);
        let may_widen = given.is_none() && series.size() >= sequence::LEAST_RECORDED_LENGTH;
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
