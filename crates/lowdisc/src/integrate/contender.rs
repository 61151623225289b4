//! One kind of points that the automatic choice may use, and its rounds so far.

use super::estimate::PointKind;
use super::evaluate::Halt;
use super::forecast::{Forecast, Growth, Plan, Shape};
use super::given::{FASTEST_FALL, MOST_LATTICE_POINTS};
use super::interval::Interval;
use super::round::Round;
use super::run::{Run, keep_result, update_result};
use super::tolerance::{Tolerance, norm};
use crate::space::Rules;
use crate::{Design, Error, Method};

/// Where a contender's points come from.
pub(super) enum Supply<'a> {
    /// Sobol points or orbits, which can be extended.
    Sequence(Design, PointKind),
    Rules(Rules),
    Lattices(&'a dyn Fn(u64) -> Result<Design, Error>),
}

pub(super) struct Contender<'a> {
    supply: Supply<'a>,
    len: usize,
    pub(super) forecast: Forecast,
    /// Its first round.
    pub(super) first: Shape,
    /// The evaluations that it has had.
    pub(super) spent: u64,
    /// Whether it has no larger size to offer.
    is_exhausted: bool,
    round: Option<Round>,
    /// Student's errors for the size before, while the copies are the same.
    earlier: Vec<f64>,
}

impl<'a> Contender<'a> {
    pub(super) fn new(supply: Supply<'a>, len: usize, forecast: Forecast, first_size: u64) -> Self {
        let first = Shape { size: first_size, copies: forecast.first_copies() };
        Self {
            supply,
            len,
            forecast,
            first,
            spent: 0,
            is_exhausted: false,
            round: None,
            earlier: Vec::new(),
        }
    }

    /// Its latest round, unless that is smaller than a first one.
    pub(super) fn shape(&self) -> Option<Shape> {
        let scheme = self.round.as_ref()?.scheme();
        let shape = Shape { size: scheme.points_per_copy, copies: scheme.copies };
        (self.forecast.growth == Growth::Afresh || shape.size >= self.first.size).then_some(shape)
    }

    /// The evaluations that a step to `next` takes.
    pub(super) fn cost(&self, next: Shape) -> u64 {
        let keeps = self.forecast.growth != Growth::Afresh
            || self.shape().is_some_and(|now| now.size == next.size);
        let kept = self.round.as_ref().filter(|_| keeps).map_or(0, Round::points);
        next.size.saturating_mul(next.copies) - kept
    }

    /// Its way to an error, as in [`Forecast::plan`].
    pub(super) fn plan(&self, target: Option<f64>, left: u64) -> Option<Plan> {
        let Some(now) = self.shape() else {
            return (self.cost(self.first) <= left)
                .then_some(Plan { next: self.first, outlook: f64::INFINITY });
        };
        let mut plan = self.forecast.plan(now, target, left)?;
        // In many dimensions the degrees lie far apart, and a size between two is only copies of the
        // lower. Then more copies of this one lose none of the work, up to the next degree.
        if let Supply::Rules(rules) = &self.supply
            && plan.next.size > now.size
        {
            let higher = rules.count(rules.highest_degree(now.size).saturating_add(1));
            let (leap, wider) = (
                higher * self.forecast.least_copies() as f64,
                Shape { copies: 2 * now.copies, ..now },
            );
            if higher > plan.next.size as f64 {
                if leap <= plan.outlook.min(left as f64) {
                    plan.next.size = higher as u64;
                } else if self.forecast.can_widen(wider) && self.cost(wider) <= left {
                    plan.next = wider;
                }
            }
        }
        (!self.is_exhausted || plan.next.size == now.size).then_some(plan)
    }

    /// Makes the round `next`, and says whether there was time. The part of a sequence that a
    /// leader has reached is the run's result meanwhile.
    pub(super) fn step(
        &mut self,
        run: &mut Run<'_, '_>,
        mut next: Shape,
        leads: bool,
    ) -> Result<bool, Halt> {
        let before = run.points_left();
        let kept = self.round.take().filter(|round| {
            self.forecast.growth != Growth::Afresh || round.scheme().points_per_copy == next.size
        });
        let mut round = match kept {
            Some(round) => {
                let is_longer =
                    next.size == 2 * round.scheme().points_per_copy && next.copies == round.width();
                self.earlier = if is_longer { run.interval(&round)?.error } else { Vec::new() };
                round
            }
            None => match run.build(|| self.start(&mut next))? {
                Some(round) => round,
                None => return Ok(false),
            },
        };
        run.widen(&mut round, next.copies)?;
        let pause = if leads && self.forecast.growth != Growth::Afresh {
            update_result
        } else {
            keep_result
        };
        let on_time = run.advance(&mut round, next.size * next.copies, pause)?;
        if !on_time {
            pause(run, &round)?;
        } else {
            let plain = run.interval(&round)?;
            let student = norm(&plain.error);
            self.forecast.record(next, student, norm(&plain.with_tails(&round, &run.seen).error));
            self.is_exhausted |= round.is_whole_space || 2 * next.size > MOST_LATTICE_POINTS;
            self.round = Some(round);
        }
        self.spent += before - run.points_left();
        Ok(on_time)
    }

    /// A round with no copies. A rule may have fewer points than were asked for.
    fn start(&self, shape: &mut Shape) -> Result<Round, Error> {
        Ok(match &self.supply {
            Supply::Sequence(design, kind) => Round::new(design.clone(), *kind, self.len),
            Supply::Lattices(set) => {
                Round::new(set(shape.size)?, PointKind::Method(Method::Lattice), self.len)
            }
            Supply::Rules(rules) => {
                let rule = rules.within(shape.size)?.ok_or(Error::NoRules)?;
                shape.size = rule.count;
                Round::of_rule(&rule)
            }
        })
    }

    /// The interval of its latest round, with its guards.
    pub(super) fn interval(&self, run: &Run<'_, '_>) -> Result<Interval, Error> {
        let round = self.round.as_ref().expect("an interval follows a round");
        let interval = run.interval(round)?.with_tails(round, &run.seen);
        let fall = if run.options.tolerance == Tolerance::None { 0.0 } else { FASTEST_FALL };
        Ok(interval.held_above(&self.earlier, fall).widened(self.forecast.widening()))
    }

    /// Whether its interval meets the tolerance, from enough copies and points to be believed.
    pub(super) fn certifies(&self, run: &Run<'_, '_>, interval: &Interval) -> bool {
        let is_whole = self.round.as_ref().is_some_and(|round| round.is_whole_space);
        let has_copies =
            self.shape().is_some_and(|shape| shape.copies >= self.forecast.least_copies());
        (is_whole || has_copies) && run.accepts(interval, is_whole)
    }
}
