//! The automatic choice: a race between rules, orbits, lattices and Sobol points.
//!
//! One kind leads, and gets most of the evaluations. The others get a small share, and take over if
//! their errors forecast a much lower cost. Every decision depends on the values alone.

use super::contender::{Contender, Supply};
use super::estimate::{PointKind, Stop};
use super::evaluate::Halt;
use super::forecast::{Forecast, Growth, Plan, Shape};
use super::given::{self, COPIES};
use super::options::Cost;
use super::round::Round;
use super::run::{LEAST_POINTS, Run, keep_result};
use super::tolerance::{Tolerance, norm};
use crate::{Design, Error, Method, Space};

/// With fewer points than this there is nothing to choose with.
const LEAST_BUDGET: u64 = 64;

/// A budget under this has room for only one round of a rule.
const SMALL_BUDGET: u64 = 1024;

/// The points of the first rule. It has degree 3 on SO(3), and about 7 on S².
const FIRST_RULE: u64 = 24;

/// Rules lead from the start if degree 7 has at most so many points, which it has up to O(4) and S⁵.
/// There they are as good as any set on kinks, and far better on smooth integrands.
const LOW_DIMENSION: f64 = 2400.0;

/// The fewest copies of orbits. An orbit may be large, and its mean is close to normal.
const ORBIT_COPIES: u64 = 8;

/// The share of the leader's total cost that each other kind may spend.
const SHARE: f64 = 1.0 / 8.0;

/// A kind takes over if its outlook is under this part of the leader's. Forecasts are good to about
/// a factor of 2, and each change of leader wastes work.
const TAKE_OVER: f64 = 0.5;

/// The place of Sobol points among the contenders.
const SOBOL: usize = 0;

pub(super) fn run(run: &mut Run<'_, '_>, space: &impl Space) -> Result<Stop, Halt> {
    let lattices = |count| space.design(Method::Lattice, count);
    let sobol = space.design(Method::Sobol, 0)?;
    let mut race = Race::new(run, space, sobol.clone(), &lattices);
    if race.contenders.len() == 1 {
        return given::method(run, space, Method::Sobol);
    }
    // One point of each copy gives a result at once, in case the time runs out.
    let start = Shape { size: 1, ..race.contenders[SOBOL].first };
    race.contenders[SOBOL].step(run, start, false)?;
    run.verdict(race.contenders[SOBOL].interval(run)?, false);

    while let Some((index, next)) = race.choose(run)? {
        let contender = &mut race.contenders[index];
        if !contender.step(run, next, index == race.leader)? {
            return Ok(Stop::TimeBudget);
        }
        let interval = contender.interval(run)?;
        let is_met = contender.certifies(run, &interval);
        if is_met || index == race.leader {
            run.best = Some(interval);
        }
        run.report();
        if is_met {
            return Ok(Stop::Tolerance);
        }
    }

    // Points that make no whole copy can still find a peak that the others have missed. Only a
    // finite space leaves more than that, and they are then spent only if a count was asked for.
    let leader = &race.contenders[race.leader];
    let mut rest = Round::new(sobol, PointKind::Method(Method::Sobol), space.element_len());
    run.widen(&mut rest, 1)?;
    let left = run.points_left();
    let is_wanted = left < leader.spent || run.options.tolerance == Tolerance::None;
    if is_wanted
        && left < rest.copies[0].generator.count()
        && !run.advance(&mut rest, left, keep_result)?
    {
        return Ok(Stop::TimeBudget);
    }
    Ok(run.verdict(leader.interval(run)?, true).unwrap_or(Stop::PointBudget))
}

struct Race<'a> {
    contenders: Vec<Contender<'a>>,
    leader: usize,
    /// One that leads as soon as its first round is worth its cost, since it seldom loses to Sobol.
    heir: Option<usize>,
}

impl<'a> Race<'a> {
    fn new(
        run: &Run<'_, '_>,
        space: &impl Space,
        sobol: Design,
        lattices: &'a dyn Fn(u64) -> Result<Design, Error>,
    ) -> Self {
        let (options, len) = (run.options, space.element_len());
        let (budget, is_dear) = (options.point_budget, options.cost == Cost::Dear);
        let mut race = Self { contenders: Vec::new(), leader: SOBOL, heir: None };
        // The first points are Sobol's, and the others must fit in what those leave.
        let width = options.copies.unwrap_or(COPIES);
        let left = budget.saturating_sub(width);
        let mut enter = |supply, growth, size| {
            let forecast = Forecast::new(growth, options.copies, space.cube_dimension());
            let contender = Contender::new(supply, len, forecast, size);
            let fits =
                budget >= LEAST_BUDGET.max(4 * width) && contender.cost(contender.first) <= left;
            (fits || race.contenders.is_empty()).then(|| {
                race.contenders.push(contender);
                race.contenders.len() - 1
            })
        };
        // A power of 2 times `unit`, with about `LEAST_POINTS` in all copies, or what the budget has.
        let length = |unit: u64, copies: u64| {
            unit << (LEAST_POINTS.min(left) / (unit * copies)).max(1).ilog2()
        };
        enter(
            Supply::Sequence(sobol, PointKind::Method(Method::Sobol)),
            Growth::Doubling { copies: COPIES },
            length(1, width),
        );

        // A space's rules cost what its orbits do: a product with a whole matrix, for each point.
        let orbits = space.capabilities().orbits();
        let is_cheap = orbits.as_ref().map_or(len <= 256, |orbits| orbits.is_cheap);
        let (mut leader, mut heir) = (None, None);
        let one_round = if budget < SMALL_BUDGET { left / options.copies.unwrap_or(8) } else { 0 };
        if let Some(rules) = space
            .capabilities()
            .rules()
            .filter(|rules| (is_cheap || is_dear) && rules.is_unbiased())
        {
            let (is_low, least) = (rules.count(7) <= LOW_DIMENSION, rules.count(2) as u64);
            let size = least.max(if is_low && one_round > 0 { one_round } else { FIRST_RULE });
            leader = enter(Supply::Rules(rules), Growth::Afresh, size).filter(|_| is_low);
        }
        if leader.is_none() {
            if let Some(orbits) = orbits.filter(|_| is_cheap || is_dear) {
                let growth = Growth::Doubling { copies: ORBIT_COPIES };
                let size = length(orbits.size, options.copies.unwrap_or(ORBIT_COPIES));
                heir = enter(Supply::Sequence(orbits.design, PointKind::Orbits), growth, size);
            }
            if is_dear {
                heir = enter(
                    Supply::Lattices(lattices),
                    Growth::Afresh,
                    if one_round > 0 { one_round } else { 64 },
                )
                .or(heir);
            }
        }
        // Sobol's first round is only worth making if it may settle the matter for less.
        let is_certain = |&heir: &usize| {
            let heir = &race.contenders[heir];
            heir.cost(heir.first) <= LEAST_POINTS || options.tolerance == Tolerance::None
        };
        race.leader = leader.or(heir.filter(is_certain)).unwrap_or(SOBOL);
        race.heir = heir.filter(|&heir| heir != race.leader);
        race
    }

    /// The next round and whose it is, or `None` if the budget has room for no more.
    fn choose(&mut self, run: &Run<'_, '_>) -> Result<Option<(usize, Shape)>, Error> {
        let (leader, left) = (&self.contenders[self.leader], run.points_left());
        let Some(now) = leader.shape() else { return Ok(Some((self.leader, leader.first))) };

        // The error to aim at is the tolerance, or the least that the budget can give.
        let interval = leader.interval(run)?;
        let allowed =
            norm(&interval.error) / run.options.tolerance.excess(&interval.value, &interval.error);
        let target = allowed.max(leader.forecast.reach(now, left) * 1.001);
        let is_mirage = interval.is_doubtful && leader.forecast.reach(now, 0) < allowed * 2.0;
        let target = Some(target).filter(|_| !is_mirage);
        let Some(plan) = leader.plan(target, left) else { return Ok(None) };

        let (total, spent) =
            (leader.spent as f64 + plan.outlook.min(left as f64), leader.spent as f64);
        if let Some(heir) = self.heir.take_if(|&mut heir| {
            2.0 * self.contenders[heir].cost(self.contenders[heir].first) as f64 <= total - spent
        }) {
            self.leader = heir;
            return self.choose(run);
        }
        let others = (0..self.contenders.len())
            .filter(|&index| index != self.leader && !leader.forecast.is_spectral());
        let plans: Vec<_> = others
            .filter_map(|index| Some((index, self.contenders[index].plan(target, left)?)))
            .collect();
        let best = plans.iter().min_by(|a, b| a.1.outlook.total_cmp(&b.1.outlook));
        if let Some(&(index, other)) = best
            .filter(|(_, other)| target.is_some() && other.outlook < TAKE_OVER * (total - spent))
        {
            self.leader = index;
            return Ok(Some((index, other.next)));
        }
        // An early forecast may be far too high, so a share is also held to a multiple of what the
        // leader has spent. That of sets is larger, since their rate may yet become spectral.
        let may_try = |&&(index, other): &&(usize, Plan)| {
            let contender = &self.contenders[index];
            let trust = if contender.forecast.growth == Growth::Afresh { 8.0 } else { 1.0 };
            (contender.spent + contender.cost(other.next)) as f64
                <= SHARE * total.min(trust * spent)
        };
        Ok(Some(
            plans
                .iter()
                .find(may_try)
                .map_or((self.leader, plan.next), |&(index, other)| (index, other.next)),
        ))
    }
}
