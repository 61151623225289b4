//! The search for a thin covering.
//!
//! It is a randomised local search, which runs trials until a fixed amount of work is spent. A
//! trial works under a [`Supergroup`] of the user's group. It starts from a lattice in that group's
//! zone, or from that group's best set so far with a few sites removed. Each success tightens the
//! [`Target`] of the later trials.

mod lattice;
mod random;
mod relax;
mod start;
mod supergroup;
mod trial;

use pointgroup::parts::{Action, Class};
use pointgroup::vector::Vector;

use crate::Error;
use crate::domain::{cap, cap_arc};
use crate::meter::Meter;
use random::Random;
use supergroup::Supergroup;
use trial::{Covering, Outcome, Schedule, Target};

/// What is fixed. The other is made as small as it can be.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Goal {
    /// The covering radius, as an angle below 90° on the sphere, with an estimate of the count.
    Radius {
        arc: f64,
        estimate: usize,
    },
    Count(usize),
}

impl Goal {
    pub(crate) fn estimate(self) -> usize {
        let (Self::Radius { estimate: count, .. } | Self::Count(count)) = self;
        count
    }

    /// The work to spend. In a small grid the count depends by several percent on how the lattice
    /// happens to fit the zone, so it gets many thorough trials. In a large one the first trial is
    /// within about 1% of the best, so it gets a few quick ones.
    pub(crate) fn effort<const D: usize>(self, class: Class) -> Effort {
        // Past the order 60, most of a point's images are too close together to cost much.
        let order = class.family.order().min(45 + class.family.order() / 4);
        let points = (self.estimate() * order) as f64;
        // The smallest grids are quick whatever is spent, and gain the most from it.
        let points = points + (3.0 * points).min(1000.0);
        let scale = if D == 4 { 1.1e6 } else { 0.4e6 };
        let work = scale * libm::pow(points.min(1e6), 0.75);
        let (share, schedule) = match LARGE / points {
            _ if class.family.order() > HIGH_ORDER => (LEAST_SHARE, Schedule::QUICK),
            1.0.. => (1.0, Schedule::THOROUGH),
            ratio => ((ratio * ratio).max(LEAST_SHARE), Schedule::QUICK),
        };
        // This is the measured work of a thorough trial, for each site.
        let trial = if D == 4 { 250_000 } else { 80_000 };
        let most_sites = (work as u64 / (2 * trial)) as usize;
        let [budget, extended] =
            [share, f64::min(2.0 * share, 1.0)].map(|share| (share * work) as u64);
        // A quick trial takes about half as long, and one that fails half of that again.
        let reserve = if share < 1.0 { trial / 4 } else { 0 };
        Effort { budget, extended, reserve, schedule, most_sites }
    }
}

/// From this size, which is 2,500 points with their images, a grid gets a falling share of the
/// full work. The least share costs under 1% more points on average.
const LARGE: f64 = 3500.0;
const LEAST_SHARE: f64 = 0.3;

/// A trial that divides the thickness by this factor shows that the start matters in this zone.
/// More trials are then worth their cost, and keep a large grid within 2% of what the full work
/// would give.
const LARGE_GAIN: f64 = 1.015;

/// With a fixed count, the search gives up after this many trials that each left a hemisphere
/// empty. A few such trials may be bad luck, but not so many.
const MOST_FAILURES: usize = 100;

/// Below this many points trials are cheap, so the last fifth of the work keeps the count and
/// lowers the radius.
const MOST_TO_POLISH: usize = 1000;

/// Past this order a group has an axis about which a cell may have thousands of faces.
pub(crate) const HIGH_ORDER: usize = 120;

/// How much a search does.
pub(crate) struct Effort {
    /// The work to spend, in the units of a [`Meter`].
    pub(crate) budget: u64,
    /// The same, once a trial has made a [`LARGE_GAIN`].
    extended: u64,
    /// The work for each site that must be left for one more trial to start, once the best
    /// covering has fewer points than was estimated.
    reserve: u64,
    schedule: Schedule,
    /// The most sites that leave time for more than one trial.
    most_sites: usize,
}

/// A supergroup, and the results of its trials.
struct Candidate<'a, const D: usize> {
    supergroup: Supergroup<'a, D>,
    trials: usize,
    /// The trial whose predicted thickness was the least.
    best_trial: Option<Outcome<D>>,
}

/// The best covering found, or `None` if the count is too small to leave no hemisphere empty.
/// `own` is the action of `class`.
pub(crate) fn search<'a, const D: usize>(
    (class, own): (Class, &'a Action<D>),
    goal: Goal,
    meter: &mut Meter<'_>,
) -> Result<Option<(Supergroup<'a, D>, Covering<D>)>, Error> {
    let random = &mut Random::new();
    let Effort { mut budget, extended, reserve, schedule, most_sites } = goal.effort::<D>(class);
    let mut estimate = goal.estimate();
    // Smaller groups leave fewer seams, so they go first. Those that have no time for two trials
    // are skipped.
    let mut supergroups = Supergroup::all(class, own, random);
    let is_too_slow = |supergroup: &&Supergroup<'_, D>| estimate / supergroup.index() > most_sites;
    let slow = supergroups.iter().take_while(is_too_slow).count().min(supergroups.len() - 1);
    let mut candidates: Vec<_> = supergroups
        .drain(slow..)
        .map(|supergroup| Candidate { supergroup, trials: 0, best_trial: None })
        .collect();

    let mut target = match goal {
        Goal::Radius { arc, .. } => {
            Target { count: usize::MAX, radius: arc, minimises_count: true }
        }
        Goal::Count(count) => Target { count, radius: f64::INFINITY, minimises_count: false },
    };
    let mut best: Option<(usize, Covering<D>)> = None;
    for attempt in 0.. {
        let needs_result = best.is_none() && (target.minimises_count || attempt < MOST_FAILURES);
        if meter.spent() >= budget && !needs_result {
            break;
        }
        if let Some((_, Covering { count, radius, .. })) = best
            && target.minimises_count
            && (count == 1 || (count < MOST_TO_POLISH && meter.spent() >= budget / 5 * 4))
        {
            (target, estimate) = (Target { count, radius, minimises_count: false }, count);
        }
        let chosen = if attempt < candidates.len() { attempt } else { choose(&candidates, random) };
        let candidate = &mut candidates[chosen];
        let work = reserve * (estimate / candidate.supergroup.index()) as u64;
        if target.count < goal.estimate() && meter.spent() + work > budget {
            break;
        }
        let Some(mut outcome) =
            candidate.attempt(estimate.min(target.count), (target, schedule), random, meter)?
        else {
            estimate += usize::from(needs_result && target.minimises_count);
            continue;
        };
        if let Some(covering) = outcome.passed.take() {
            if let Some((_, earlier)) = &best
                && earlier.thickness() > LARGE_GAIN * outcome.last.thickness()
            {
                budget = extended;
            }
            if target.minimises_count {
                target.count = covering.count - 1;
                estimate = (covering.thickness() / cap::<D>(target.radius)).ceil() as usize;
            } else {
                target.radius = covering.radius;
            }
            best = Some((chosen, covering));
        }
        let is_stale = candidate
            .best_trial
            .as_ref()
            .is_some_and(|best_trial| best_trial.last.count > target.count);
        if is_stale || outcome.last.thickness() < candidate.thickness() {
            candidate.best_trial = Some(outcome);
        }
    }
    Ok(best.map(|(chosen, covering)| (candidates.swap_remove(chosen).supergroup, covering)))
}

/// The index of a random candidate: the best so far with probability 1/3, and each next one with
/// 2/3 of the probability before.
fn choose<const D: usize>(candidates: &[Candidate<'_, D>], random: &mut Random) -> usize {
    let mut order: Vec<usize> = (0..candidates.len()).collect();
    order.sort_by(|&a, &b| candidates[a].thickness().total_cmp(&candidates[b].thickness()));
    let rank = (0..).find(|_| random.below(3) == 0).unwrap_or(0);
    order[rank % candidates.len()]
}

impl<const D: usize> Candidate<'_, D> {
    fn thickness(&self) -> f64 {
        self.best_trial.as_ref().map_or(f64::INFINITY, |best_trial| best_trial.last.thickness())
    }

    /// One trial with about `count` points, or `None` if its start leaves a hemisphere empty.
    fn attempt(
        &mut self,
        count: usize,
        (target, schedule): (Target, Schedule),
        random: &mut Random,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Outcome<D>>, Error> {
        let (index, maps) = (self.supergroup.index(), self.supergroup.action.maps.len());
        let wanted = count.div_ceil(index).min(target.count / index);
        let sites: Vec<Vector<D>> = match &self.best_trial {
            Some(best_trial) if random.below(3) > 0 => start::thinned(
                best_trial,
                best_trial.last.count.saturating_sub(count).div_ceil(index),
                random,
            ),
            _ if wanted == 0 => Vec::new(),
            _ => start::fresh(&self.supergroup, wanted, self.trials, random, meter)?,
        };
        self.trials += 1;
        meter.spend(20_000 + 30 * sites.len() * maps)?;
        if sites.is_empty() {
            return Ok(None);
        }
        // A lattice's seams have holes with twice the volume of the rest.
        let guess = cap_arc::<D>(3.0 / (sites.len() * maps) as f64);
        trial::run(&self.supergroup, sites, guess, (target, schedule), random, meter)
    }
}
