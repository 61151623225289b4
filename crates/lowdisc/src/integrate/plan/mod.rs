//! The planner, which decides which points to evaluate next.
//!
//! If the caller has chosen the points, [`given`] says how they grow. Otherwise [`candidates`]
//! lists the methods that suit the space, and [`selection`] shares the evaluations among them.
//! [`sizes`] and [`sequence`] set the size of a method's next step, and [`forecast`] predicts what
//! it will gain.

mod candidates;
mod fixed;
mod forecast;
mod given;
mod sampler;
mod selection;
mod sequence;
mod sizes;

use super::estimate::PointKind;
use super::history::{History, Series};
use super::model::Interval;
use super::options::{Cost, Integrator, Points};
use super::tolerance::Criterion;
use crate::evaluate::{Budget, Layout};
use crate::space::{DynSpace, Factor, check_generator};
use crate::{Design, Error, Method};
use candidates::RuleRole;
use forecast::Forecast;
pub(super) use sampler::WholeSets;
use sampler::{Geometry, Request, Sampler};
use sequence::{Extent, LEAST_RECORDED_LENGTH};

/// The evaluations that a run makes next, all of them in one series.
pub(super) enum Step {
    /// Extends a sequence to `replicates` replicates with `points` points in all.
    Extend {
        design: Design,
        layout: Layout,
        replicates: u64,
        points: u64,
        /// Whether to record the spread of the replicates before they are lengthened.
        records_spread: bool,
        /// If this step exhausts a finite design, each replicate is then a whole set, which this
        /// describes.
        whole: Option<Factor>,
    },
    /// Adds whole sets. `request` is the size that was asked for last.
    Add { sets: Vec<WholeSets>, request: u64 },
}

/// A [`Step`] whose sets are still to be built.
#[derive(Clone, Debug)]
enum Proposal {
    Extend(Extent),
    Add(Vec<Request>),
}

impl Proposal {
    /// The most evaluations that it takes.
    fn cost(&self, series: &Series) -> u64 {
        match self {
            Self::Extend(extent) => extent.points - series.points(),
            Self::Add(requests) => requests.iter().map(|r| r.size * r.replicates).sum(),
        }
    }
}

/// The run so far. Its series are in the order of the planner's samplers.
pub(super) struct State<'a> {
    pub(super) history: &'a History,
    pub(super) intervals: &'a [Option<Interval>],
    pub(super) criterion: &'a Criterion,
    pub(super) budget: &'a Budget,
    pub(super) dimension: usize,
}

impl State<'_> {
    fn series(&self, index: usize) -> &Series {
        &self.history.series[index]
    }

    fn forecast(&self, index: usize) -> Option<Forecast<'_>> {
        let (interval, series) = (self.intervals[index].as_ref()?, self.series(index));
        Some(Forecast { series, interval, criterion: self.criterion, dimension: self.dimension })
    }
}

pub(super) struct Planner<'a> {
    options: &'a Integrator<'a>,
    geometry: Geometry,
    /// The evaluations before the tolerance is first tested.
    pub(super) least_points: u64,
    /// The size of the first rule or lattice.
    first_size: u64,
    /// The candidates come first. If there are several, [`Sampler::Remainder`] follows them. The last
    /// is [`Sampler::Fixed`] on a quotient that has such rules.
    samplers: Vec<Sampler<'a>>,
    /// The number of candidates. It is 1 if the caller has chosen the points.
    candidates: usize,
    /// The index of the current method, which is the candidate that gets most of the evaluations.
    current: usize,
    role: RuleRole,
    /// The sets that remain of a small budget that was split in advance. The next size is the last.
    queue: Vec<u64>,
}

impl<'a> Planner<'a> {
    /// `lattices` gives the space's lattice of a size.
    pub(super) fn new(
        options: &'a Integrator<'a>,
        space: &DynSpace,
        lattices: &'a dyn Fn(u64) -> Result<Design, Error>,
    ) -> Result<Self, Error> {
        let sequence = |design, kind, length| Sampler::Sequence { design, kind, unit: 1, length };
        let of_method = |method| {
            let design = space.design(method, 0)?;
            let length =
                if matches!(method, Method::Sobol | Method::Halton) { 1 << 32 } else { u64::MAX };
            Ok::<_, Error>(sequence(design, PointKind::Method(method), length))
        };
        let first = match options.points {
            Points::Automatic => of_method(Method::Sobol)?,
            Points::Method(Method::Lattice) => Sampler::Lattices(lattices),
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
                Sampler::Rule(rule)
            }
        };
        let capabilities = space.capabilities();
        // In a quotient each point stands for all its images, so fewer points resolve as much.
        let order = capabilities.equivalence().order();
        let mut planner = Self {
            options,
            geometry: Geometry { len: space.element_len(), spacing: capabilities.spacing() },
            least_points: (least_points(options.cost) / order).max(16),
            first_size: (sizes::FIRST_SIZE / order).max(4),
            samplers: vec![first],
            candidates: 1,
            current: 0,
            role: RuleRole::default(),
            queue: Vec::new(),
        };
        if let (Points::Automatic, Sampler::Sequence { design, .. }) =
            (options.points, planner.samplers[0].clone())
        {
            let zone_rules = capabilities.zone_rules();
            let rules =
                zone_rules.as_ref().map(|own| own.random.clone()).or_else(|| capabilities.rules());
            let (others, role) = candidates::candidates(
                options,
                (rules, capabilities.orbits()),
                space.element_len(),
                lattices,
            );
            planner.current = match (role, others.last()) {
                (RuleRole::First | RuleRole::FirstButProduct, _) => selection::RULES,
                (_, Some(Sampler::Lattices(_))) => others.len(),
                _ => selection::SOBOL,
            };
            planner.role = role;
            planner.candidates += others.len();
            if !others.is_empty() {
                planner.samplers.extend(others.into_iter().chain([Sampler::Remainder(design)]));
            }
            let fixed = zone_rules.filter(|_| options.replicates.is_none());
            planner.samplers.extend(fixed.map(|own| Sampler::Fixed(own.fixed)));
        }
        Ok(planner)
    }

    /// Reorders a history so that its first series are those of the samplers, and adds any that are
    /// missing. A resumed run continues with the method that had most of its points.
    pub(super) fn arrange(&mut self, history: &mut History) {
        let mut earlier = std::mem::take(&mut history.series);
        for empty in self.samplers.iter().map(Sampler::empty_series) {
            let key = |series: &Series| (series.kind, series.unit, series.is_fixed);
            let own = earlier.iter().position(|own| key(own) == key(&empty));
            history.series.push(own.map_or(empty, |index| earlier.remove(index)));
        }
        history.series.append(&mut earlier);
        let points = |&index: &usize| history.series[index].points();
        let most = (0..self.candidates).max_by_key(points);
        self.current =
            most.filter(|index| points(index) > sequence::REPLICATES).unwrap_or(self.current);
    }

    /// Whether the steps depend on the estimates so far.
    pub(super) fn needs_intervals(&self) -> bool {
        self.samplers.len() > 1 || !self.has_fixed_count()
    }

    fn has_fixed_count(&self) -> bool {
        !self.options.goal.has_tolerance()
    }

    /// The least length at which the spread of a sequence's replicates is recorded. Without a
    /// tolerance only the last four doublings matter.
    fn least_recorded_length(&self, replicates: u64) -> u64 {
        match self.has_fixed_count() {
            true => (1 << (self.options.point_budget / replicates).max(1).ilog2() >> 4)
                .max(2 * LEAST_RECORDED_LENGTH),
            false => (self.least_points / replicates).clamp(1, LEAST_RECORDED_LENGTH),
        }
    }

    /// The next step and the index of its series, or `None` if the budget has room for no more.
    pub(super) fn next(&mut self, state: &State<'_>) -> Result<Option<(usize, Step)>, Error> {
        let next = match self.fixed_rule(state) {
            Some(next) => Some(next),
            None if self.candidates == 1 => self.given(state).map(|step| (0, step)),
            None => self.select(state)?,
        };
        let Some((index, step)) = next else { return Ok(None) };
        let (sampler, series) = (&self.samplers[index], state.series(index));
        let step = match (step, sampler) {
            (
                Proposal::Extend(Extent { replicates, points }),
                Sampler::Sequence { design, unit, length, .. },
            ) => {
                let (size, layout) =
                    (series.size(), Layout { len: self.geometry.len, rule_count: None });
                let least = if self.candidates == 1 {
                    self.least_recorded_length(replicates).max(LEAST_RECORDED_LENGTH)
                } else {
                    LEAST_RECORDED_LENGTH
                };
                let is_longer = points.div_ceil(replicates) > size
                    && series.sets.iter().all(|set| set.count == size);
                let records_spread = is_longer && size >= least && (size / unit).is_power_of_two();
                let whole = (points / replicates == *length)
                    .then(|| Factor::new(*length, self.geometry.spacing));
                Step::Extend {
                    design: design.clone(),
                    layout,
                    replicates,
                    points,
                    records_spread,
                    whole,
                }
            }
            (Proposal::Extend(_), _) => unreachable!("only a sequence is extended"),
            (Proposal::Add(requests), _) => {
                let mut sets: Vec<WholeSets> = Vec::new();
                for &request in &requests {
                    let previous = sets.last().map(|sets| &sets.set).or(series.sets.last());
                    let keeps_replicates = self.options.replicates.is_some();
                    sets.push(sampler.build(
                        request,
                        (previous, keeps_replicates),
                        self.geometry,
                    )?);
                }
                Step::Add { sets, request: requests.iter().map(|r| r.size).max().unwrap_or(0) }
            }
        };
        Ok(Some((index, step)))
    }
}

/// The evaluations before the tolerance is first tested, on a space with no symmetry. With fewer, too
/// many small features are missed, and that risk is worth taking only if evaluations are expensive.
const fn least_points(cost: Cost) -> u64 {
    match cost {
        Cost::Cheap => 512,
        Cost::Dear => 32,
    }
}
