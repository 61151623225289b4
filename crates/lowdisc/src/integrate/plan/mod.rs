//! Which points to evaluate next.

mod candidates;
mod fixed;
mod forecast;
mod given;
mod ladder;
mod selection;
mod sequence;
mod supply;

use super::estimate::PointKind;
use super::history::{History, Series};
use super::model::Interval;
use super::options::{Integrator, Points};
use super::tolerance::Ruler;
use crate::evaluate::{Budget, Layout};
use crate::space::{Factor, Rules, check_generator};
use crate::{Design, Error, Method, Space};
use candidates::RuleRole;
use forecast::Forecast;
pub(super) use sequence::MOST_REPLICATES;
use sequence::{Extent, FIRST_LEVEL};
pub(super) use supply::WholeSets;
use supply::{Geometry, Request, Supply};

/// The evaluations that a run makes next, all of them in one series.
pub(super) enum Step {
    /// Brings a sequence to so many replicates, with so many points among them.
    Extend {
        design: Design,
        layout: Layout,
        replicates: u64,
        points: u64,
        /// Whether to keep the spread at the length that the replicates leave.
        keeps_level: bool,
        /// What the replicates are, if this step brings them to their end.
        whole: Option<Factor>,
    },
    /// Adds whole sets. `request` is the size that was asked for last.
    Add { sets: Vec<WholeSets>, request: u64 },
}

/// A [`Step`] whose sets are still to be built.
#[derive(Clone, Debug)]
enum Move {
    Extend(Extent),
    Add(Vec<Request>),
}

impl Move {
    /// The most evaluations that it takes.
    fn cost(&self, series: &Series) -> u64 {
        match self {
            Self::Extend(extent) => extent.points - series.points(),
            Self::Add(requests) => requests.iter().map(|r| r.size * r.replicates).sum(),
        }
    }
}

/// The run so far. Its first series are the planner's, in the order of its supplies.
pub(super) struct State<'a> {
    pub(super) history: &'a History,
    pub(super) intervals: &'a [Option<Interval>],
    pub(super) ruler: &'a Ruler,
    pub(super) budget: &'a Budget,
    pub(super) dimension: usize,
}

impl State<'_> {
    fn series(&self, index: usize) -> &Series {
        &self.history.series[index]
    }

    fn forecast(&self, index: usize) -> Option<Forecast<'_>> {
        let (interval, series) = (self.intervals[index].as_ref()?, self.series(index));
        Some(Forecast { series, interval, ruler: self.ruler, dimension: self.dimension })
    }
}

pub(super) struct Planner<'a> {
    options: &'a Integrator<'a>,
    geometry: Geometry,
    /// The points before a tolerance is first tried.
    least_points: u64,
    /// The caller's choice of points, or the candidates.
    supplies: Vec<Supply<'a>>,
    /// A quotient's rules that no seed changes. Their series comes after those of the supplies.
    fixed: Option<Rules>,
    /// The supply that gets most of the evaluations.
    current: usize,
    role: RuleRole,
    /// The sizes that a small budget has been split into and that are still to come, last first.
    queue: Vec<u64>,
}

impl<'a> Planner<'a> {
    /// `lattices` gives the space's lattice of a size.
    pub(super) fn new(
        options: &'a Integrator<'a>,
        space: &impl Space,
        lattices: &'a dyn Fn(u64) -> Result<Design, Error>,
    ) -> Result<Self, Error> {
        let sequence = |design, kind, length| Supply::Sequence { design, kind, unit: 1, length };
        let of_method = |method| {
            let design = space.design(method, 0)?;
            let length =
                if matches!(method, Method::Sobol | Method::Halton) { 1 << 32 } else { u64::MAX };
            Ok::<_, Error>(sequence(design, PointKind::Method(method), length))
        };
        let first = match options.points {
            Points::Automatic => of_method(Method::Sobol)?,
            Points::Method(Method::Lattice) => Supply::Lattices(lattices),
            Points::Method(method) => of_method(method)?,
            Points::Design(design) => {
                sequence(design.clone(), PointKind::Design, given::check_design(space, design)?)
            }
            Points::Rule(rule) if !rule.is_unbiased => return Err(Error::NotRandomised),
            Points::Rule(rule) => {
                check_generator(space, &*rule.rows.generator(0)?, 1)?;
                let (count, least) = (options.point_budget, 2 * rule.count);
                if count < least {
                    return Err(Error::CountLimit { count, least, most: u64::MAX });
                }
                Supply::Rule(rule)
            }
        };
        let capabilities = space.capabilities();
        let mut planner = Self {
            options,
            geometry: Geometry { len: space.element_len(), spacing: capabilities.spacing() },
            least_points: options.least_points(),
            supplies: vec![first],
            fixed: None,
            current: 0,
            role: RuleRole::default(),
            queue: Vec::new(),
        };
        if let (Points::Automatic, Supply::Sequence { design, .. }) =
            (options.points, planner.supplies[0].clone())
        {
            let zone_rules = capabilities.zone_rules();
            let rules =
                zone_rules.as_ref().map(|own| own.random.clone()).or_else(|| capabilities.rules());
            planner.fixed = zone_rules.map(|own| own.fixed).filter(|_| options.copies.is_none());
            let (others, role) = candidates::candidates(
                options,
                (rules, capabilities.orbits()),
                space.element_len(),
                lattices,
            );
            planner.current = match (role, others.last()) {
                (RuleRole::First | RuleRole::FirstIfProven, _) => selection::RULES,
                (_, Some(Supply::Lattices(_))) => others.len(),
                _ => selection::SOBOL,
            };
            planner.role = role;
            if !others.is_empty() {
                planner.supplies.extend(others.into_iter().chain([Supply::Remainder(design)]));
            }
        }
        Ok(planner)
    }

    /// Puts a series for each supply at the start of a history: its own if it has one. A resumed
    /// run goes on with the method that had most of its points.
    pub(super) fn arrange(&mut self, history: &mut History) {
        let mut earlier = std::mem::take(&mut history.series);
        let fixed = self.fixed.clone().map(Supply::Fixed);
        for empty in self.supplies.iter().chain(&fixed).map(Supply::empty_series) {
            let key = |series: &Series| (series.kind, series.unit, series.is_fixed);
            let own = earlier.iter().position(|own| key(own) == key(&empty));
            history.series.push(own.map_or(empty, |index| earlier.remove(index)));
        }
        history.series.append(&mut earlier);
        let points = |&index: &usize| history.series[index].points();
        let most = (0..self.supplies.len() - 1).max_by_key(points);
        self.current =
            most.filter(|index| points(index) > sequence::REPLICATES).unwrap_or(self.current);
    }

    /// Whether its steps depend on the estimates so far.
    pub(super) fn needs_intervals(&self) -> bool {
        self.supplies.len() > 1 || self.fixed.is_some() || !self.is_counted()
    }

    fn is_counted(&self) -> bool {
        !self.options.goal.has_tolerance()
    }

    /// The least length at which the spread of a sequence's replicates is kept.
    /// Without a tolerance only the last few doublings matter.
    fn first_level(&self, replicates: u64) -> u64 {
        match self.is_counted() {
            true => (1 << (self.options.point_budget / replicates).max(1).ilog2() >> 4)
                .max(2 * FIRST_LEVEL),
            false => (self.least_points / replicates).clamp(1, FIRST_LEVEL),
        }
    }

    /// The next step and the index of its series, or `None` if the budget has room for no more.
    pub(super) fn next(&mut self, state: &State<'_>) -> Result<Option<(usize, Step)>, Error> {
        if let Some(rules) = &self.fixed
            && let Some(size) = fixed::next(rules, (state, self.supplies.len()), self.least_points)
        {
            let request = Request { size, replicates: 1 };
            let sets =
                vec![Supply::Fixed(rules.clone()).build(request, (None, true), self.geometry)?];
            return Ok(Some((self.supplies.len(), Step::Add { sets, request: size })));
        }
        let next = match self.supplies.len() {
            1 => self.given(state).map(|step| (0, step)),
            _ => self.select(state)?,
        };
        let Some((index, step)) = next else { return Ok(None) };
        let (supply, series) = (&self.supplies[index], state.series(index));
        let step = match (step, supply) {
            (
                Move::Extend(Extent { replicates, points }),
                Supply::Sequence { design, unit, length, .. },
            ) => {
                let (size, layout) =
                    (series.size(), Layout { len: self.geometry.len, rule_count: None });
                let least = if self.supplies.len() == 1 {
                    self.first_level(replicates).max(FIRST_LEVEL)
                } else {
                    FIRST_LEVEL
                };
                let is_longer = points.div_ceil(replicates) > size
                    && series.sets.iter().all(|set| set.count == size);
                let keeps_level = is_longer && size >= least && (size / unit).is_power_of_two();
                let whole = (points / replicates == *length)
                    .then(|| Factor::new(*length, self.geometry.spacing));
                Step::Extend {
                    design: design.clone(),
                    layout,
                    replicates,
                    points,
                    keeps_level,
                    whole,
                }
            }
            (Move::Extend(_), _) => unreachable!("only a sequence is extended"),
            (Move::Add(requests), _) => {
                let mut sets: Vec<WholeSets> = Vec::new();
                for &request in &requests {
                    let previous = sets.last().map(|sets| &sets.set).or(series.sets.last());
                    let is_fixed = self.options.copies.is_some();
                    sets.push(supply.build(request, (previous, is_fixed), self.geometry)?);
                }
                Step::Add { sets, request: requests.iter().map(|r| r.size).max().unwrap_or(0) }
            }
        };
        Ok(Some((index, step)))
    }
}
