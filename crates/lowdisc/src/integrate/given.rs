//! The strategies for points that the caller has chosen.

use super::estimate::{PointKind, Stop};
use super::evaluate::Halt;
use super::round::{MOST_COPIES, Round};
use super::run::{LEAST_POINTS, Run, keep_result, update_result};
use super::tolerance::Tolerance;
use crate::space::{RuleDesign, check_generator};
use crate::{Design, Error, Method, Space};

/// The number of copies of a sequence. Fewer would each be longer, and so more even, but their
/// spread would say less and cope worse with skew.
pub(super) const COPIES: u64 = 16;

/// What an error can fall by in a doubling: scrambled nets converge no faster than N^(−3/2).
pub(super) const FASTEST_FALL: f64 = std::f64::consts::FRAC_1_SQRT_2 / 2.0;

/// The largest lattice that a run builds.
pub(super) const MOST_LATTICE_POINTS: u64 = 1 << 32;

fn width(run: &Run<'_, '_>) -> u64 {
    run.options.copies.unwrap_or(COPIES).min(run.options.point_budget)
}

pub(super) fn method(
    run: &mut Run<'_, '_>,
    space: &impl Space,
    method: Method,
) -> Result<Stop, Halt> {
    let round = |count| {
        Ok(Round::new(space.design(method, count)?, PointKind::Method(method), space.element_len()))
    };
    if method.is_extensible() { extend(run, &mut round(0)?) } else { restart(run, &round) }
}

pub(super) fn design(
    run: &mut Run<'_, '_>,
    space: &impl Space,
    design: &Design,
) -> Result<Stop, Halt> {
    let count = check_design(space, design)?;
    let mut round = Round::new(design.clone(), PointKind::Design, space.element_len());
    match extend(run, &mut round)? {
        Stop::PointBudget => repeat(run, &mut round, count),
        stop => Ok(stop),
    }
}

pub(super) fn rule(
    run: &mut Run<'_, '_>,
    space: &impl Space,
    rule: &RuleDesign,
) -> Result<Stop, Halt> {
    if !rule.is_unbiased {
        return Err(Error::NotRandomised.into());
    }
    check_generator(space, &*rule.rows.generator(0)?, 1)?;
    let (budget, mut round) = (run.options.point_budget, Round::of_rule(rule));
    let width = width(run).min(budget / rule.count);
    if width < 2 {
        return Err(
            Error::CountLimit { count: budget, least: 2 * rule.count, most: u64::MAX }.into()
        );
    }
    run.widen(&mut round, width)?;
    run.advance(&mut round, width * rule.count, keep_result)?;
    match run.verdict(run.interval(&round)?, !can_repeat(run, &round, rule.count)) {
        Some(stop) => Ok(stop),
        None => repeat(run, &mut round, rule.count),
    }
}

/// Checks that a design is for this space and depends on its seed, and returns its count.
fn check_design(space: &impl Space, design: &Design) -> Result<u64, Error> {
    let generator = design.generator(0)?;
    check_generator(space, &*generator, 0)?;
    let count = generator.count();
    if count == 0 {
        return Err(Error::CountLimit { count, least: 1, most: u64::MAX });
    }
    let start = |seed| {
        let mut rows = vec![0.0; count.min(2) as usize * space.element_len()];
        design.generator(seed)?.fill(0, &mut rows).map(|()| rows)
    };
    if space.cube_dimension() == 0 || space.element_len() == 0 {
        return Ok(count);
    }
    // Even in a space of two points, 32 seeds do not all start alike by chance.
    let first = start(0)?;
    for seed in 1..32 {
        if start(seed)? != first {
            return Ok(count);
        }
    }
    Err(Error::NotRandomised)
}

/// Doubles the length of the same copies, until there is a reason to stop or they end.
fn extend(run: &mut Run<'_, '_>, round: &mut Round) -> Result<Stop, Halt> {
    let (options, width) = (run.options, width(run));
    run.widen(round, width)?;
    let budget = options.point_budget.min(round.copies[0].generator.count().saturating_mul(width));
    // The first doublings decide nothing, and with no tolerance none does. They only serve those
    // who watch or may run out of time.
    let (mut goal, mut earlier) = (width, Vec::new());
    if options.progress.is_none() && options.time_budget.is_none() {
        while 2 * goal < LEAST_POINTS.min(budget) {
            goal *= 2;
        }
        goal = if options.tolerance == Tolerance::None { budget } else { goal };
    }
    let factor = if options.tolerance == Tolerance::None { 0.0 } else { FASTEST_FALL };
    loop {
        let on_time = run.advance(round, goal, update_result)?;
        let interval = run.interval(round)?;
        let stop = run.verdict(interval.clone().held_above(&earlier, factor), goal == budget);
        if let Some(stop) = if on_time { stop } else { Some(Stop::TimeBudget) } {
            return Ok(stop);
        }
        (goal, earlier) = (goal.saturating_mul(2).min(budget), interval.error);
    }
}

/// Tries ever larger sets, each of which is of use only when it is complete.
fn restart(run: &mut Run<'_, '_>, set: &dyn Fn(u64) -> Result<Round, Error>) -> Result<Stop, Halt> {
    let (options, width) = (run.options, width(run));
    let mut left = (options.point_budget / width).min(MOST_LATTICE_POINTS);
    let mut count = match (options.time_budget, options.tolerance) {
        (Some(_), _) => 1,
        (None, Tolerance::None) => left,
        (None, _) => 64,
    };
    loop {
        // A set takes all that is left if one four times as large could not follow it.
        count = if count > 1 && left < 5 * count { left } else { count };
        let Some(mut round) = run.build(|| set(count))? else { return Ok(Stop::TimeBudget) };
        run.widen(&mut round, width)?;
        if !run.advance(&mut round, count * width, keep_result)? {
            return Ok(Stop::TimeBudget);
        }
        left -= count;
        if let Some(stop) = run.verdict(run.interval(&round)?, left <= count) {
            return Ok(stop);
        }
        // With no tolerance, smaller sets serve only to learn whether the whole will fit.
        let fits = options.tolerance == Tolerance::None && run.has_time_for(left * width);
        count = if fits { left } else { 4 * count };
    }
}

fn can_repeat(run: &Run<'_, '_>, round: &Round, count: u64) -> bool {
    run.options.copies.is_none() && run.points_left() >= count && round.width() < MOST_COPIES
}

/// Adds whole copies of `count` points, a quarter more at a time.
fn repeat(run: &mut Run<'_, '_>, round: &mut Round, count: u64) -> Result<Stop, Halt> {
    while can_repeat(run, round, count) {
        let more = round.width().div_ceil(4).min(run.points_left() / count);
        run.widen(round, (round.width() + more).min(MOST_COPIES))?;
        if !run.advance(round, round.width() * count, keep_result)? {
            return Ok(Stop::TimeBudget);
        }
        if let Some(stop) = run.verdict(run.interval(round)?, !can_repeat(run, round, count)) {
            return Ok(stop);
        }
    }
    Ok(Stop::PointBudget)
}
