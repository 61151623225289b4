//! The search for a thin covering.
//!
//! It runs trials until a fixed amount of work is spent. A trial starts from a lattice in the
//! zone of some [`Scaffold`], or from the best set so far under that scaffold less a few sites.
//! Each success raises the bar for the rest.

mod lattice;
mod random;
mod relax;
mod scaffold;
mod start;
mod trial;

use pointgroup::parts::{Action, Class};
use pointgroup::vector::Vector;

use crate::Error;
use crate::domain::{cap, cap_arc};
use crate::meter::Meter;
use random::Random;
use scaffold::Scaffold;
use trial::{Bar, Covering, Outcome, Schedule};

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

    /// In a small grid the count depends by several percent on how the lattice happens to fit the
    /// zone, so it gets many thorough trials. In a large one the first trial is within about 1% of
    /// the best, so it gets a few quick ones.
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

/// A trial that thins the covering by this factor shows that the start matters in this zone. More
/// trials then pay, and keep a large grid within 2% of what the full work would give.
const LEAP: f64 = 1.015;

/// Past this order a group has an axis about which a cell may have thousands of faces.
pub(crate) const HIGH_ORDER: usize = 120;

/// How much a search does.
pub(crate) struct Effort {
    /// The work to spend, in the units of a [`Meter`].
    pub(crate) budget: u64,
    /// The same, once a trial has made a [`LEAP`].
    extended: u64,
    /// The work for each site that must be left for one more trial to start, once the best
    /// covering has fewer points than was estimated.
    reserve: u64,
    schedule: Schedule,
    /// The most sites that leave time for more than one trial.
    most_sites: usize,
}

/// A scaffold, and what its trials have shown.
struct Arm<'a, const D: usize> {
    scaffold: Scaffold<'a, D>,
    trials: usize,
    /// The trial that was heading for the thinnest covering.
    elite: Option<Outcome<D>>,
}

/// The best covering found, or `None` if the count is too small to leave no hemisphere empty.
/// `own` is the action of `class`.
pub(crate) fn search<'a, const D: usize>(
    (class, own): (Class, &'a Action<D>),
    goal: Goal,
    meter: &mut Meter<'_>,
) -> Result<Option<(Scaffold<'a, D>, Covering<D>)>, Error> {
    let random = &mut Random::new();
    let Effort { mut budget, extended, reserve, schedule, most_sites } = goal.effort::<D>(class);
    let mut estimate = goal.estimate();
    // Smaller groups leave fewer seams, so they go first, from the first that can have two trials.
    let mut scaffolds = Scaffold::all(class, own, random);
    let is_too_slow = |scaffold: &&Scaffold<'_, D>| estimate / scaffold.index() > most_sites;
    let slow = scaffolds.iter().take_while(is_too_slow).count().min(scaffolds.len() - 1);
    let mut arms: Vec<_> =
        scaffolds.drain(slow..).map(|scaffold| Arm { scaffold, trials: 0, elite: None }).collect();

    let mut bar = match goal {
        Goal::Radius { arc, .. } => Bar { count: usize::MAX, radius: arc, is_thrifty: true },
        Goal::Count(count) => Bar { count, radius: f64::INFINITY, is_thrifty: false },
    };
    let mut best: Option<(usize, Covering<D>)> = None;
    for turn in 0.. {
        // A few sites in one hemisphere may be bad luck, but not a hundred times.
        let is_owed = best.is_none() && (bar.is_thrifty || turn < 100);
        if meter.spent() >= budget && !is_owed {
            break;
        }
        // Where trials are cheap, the last of them keep the count and lower the radius.
        if let Some((_, Covering { count, radius, .. })) = best
            && bar.is_thrifty
            && (count == 1 || (count < 1000 && meter.spent() >= budget / 5 * 4))
        {
            (bar, estimate) = (Bar { count, radius, is_thrifty: false }, count);
        }
        let chosen = if turn < arms.len() { turn } else { choose(&arms, random) };
        let arm = &mut arms[chosen];
        let work = reserve * (estimate / arm.scaffold.index()) as u64;
        if bar.count < goal.estimate() && meter.spent() + work > budget {
            break;
        }
        let Some(mut outcome) =
            arm.attempt(estimate.min(bar.count), (bar, schedule), random, meter)?
        else {
            estimate += usize::from(is_owed && bar.is_thrifty);
            continue;
        };
        if let Some(covering) = outcome.passed.take() {
            if let Some((_, earlier)) = &best
                && earlier.thickness() > LEAP * outcome.last.thickness()
            {
                budget = extended;
            }
            if bar.is_thrifty {
                bar.count = covering.count - 1;
                estimate = (covering.thickness() / cap::<D>(bar.radius)).ceil() as usize;
            } else {
                bar.radius = covering.radius;
            }
            best = Some((chosen, covering));
        }
        let is_stale = arm.elite.as_ref().is_some_and(|elite| elite.last.count > bar.count);
        if is_stale || outcome.last.thickness() < arm.thickness() {
            arm.elite = Some(outcome);
        }
    }
    Ok(best.map(|(chosen, covering)| (arms.swap_remove(chosen).scaffold, covering)))
}

/// An arm at random: the best so far with probability 1/3, and each next with 2/3 as much.
fn choose<const D: usize>(arms: &[Arm<'_, D>], random: &mut Random) -> usize {
    let mut order: Vec<usize> = (0..arms.len()).collect();
    order.sort_by(|&a, &b| arms[a].thickness().total_cmp(&arms[b].thickness()));
    let rank = (0..).find(|_| random.below(3) == 0).unwrap_or(0);
    order[rank % arms.len()]
}

impl<const D: usize> Arm<'_, D> {
    fn thickness(&self) -> f64 {
        self.elite.as_ref().map_or(f64::INFINITY, |elite| elite.last.thickness())
    }

    /// One trial with about `count` points, or `None` if its start leaves a hemisphere empty.
    fn attempt(
        &mut self,
        count: usize,
        (bar, schedule): (Bar, Schedule),
        random: &mut Random,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Outcome<D>>, Error> {
        let (index, maps) = (self.scaffold.index(), self.scaffold.action.maps.len());
        let wanted = count.div_ceil(index).min(bar.count / index);
        let sites: Vec<Vector<D>> = match &self.elite {
            Some(elite) if random.below(3) > 0 => start::thinned(
                elite,
                elite.last.count.saturating_sub(count).div_ceil(index),
                random,
            ),
            _ if wanted == 0 => Vec::new(),
            _ => start::fresh(&self.scaffold, wanted, self.trials, random, meter)?,
        };
        self.trials += 1;
        meter.spend(20_000 + 30 * sites.len() * maps)?;
        if sites.is_empty() {
            return Ok(None);
        }
        // A lattice's seams have holes with twice the volume of the rest.
        let guess = cap_arc::<D>(3.0 / (sites.len() * maps) as f64);
        trial::run(&self.scaffold, sites, guess, (bar, schedule), random, meter)
    }
}
