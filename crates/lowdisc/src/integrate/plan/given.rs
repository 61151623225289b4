//! The steps for points that the caller has chosen: a fixed number of replicates of increasing
//! size.

use super::sampler::{Request, Sampler};
use super::sequence::{self, Extent, REPLICATES};
use super::{Planner, Proposal, State};
use crate::integrate::history::Series;
use crate::integrate::options::MOST_REPLICATES;
use crate::space::{DynSpace, Spacing, check_generator};
use crate::{Design, Error};

/// The largest lattice that a run builds.
const MOST_LATTICE_POINTS: u64 = 1 << 32;

impl Planner<'_> {
    pub(super) fn given(&self, state: &State<'_>) -> Option<Proposal> {
        let (series, left) = (state.series(0), state.budget.points_left());
        let width = self.options.replicates.unwrap_or(REPLICATES);
        let can_add = self.options.replicates.is_none();
        match self.samplers[0] {
            Sampler::Sequence { length, .. } => {
                let width = width.min(series.points() + left).max(series.sets.len() as u64);
                let extent = sequence::longer(
                    series,
                    width,
                    (self.least_length(state, width), length),
                    left,
                );
                let extent = extent.or_else(|| {
                    let replicates = width + added(series, length, left);
                    (can_add && replicates > width)
                        .then(|| Extent { replicates, points: replicates * length })
                });
                extent.map(Proposal::Extend)
            }
            Sampler::Rule(rule) => {
                let replicates = match series.sets.len() {
                    0 => width.min(left / rule.count),
                    _ => added(series, rule.count, left) * u64::from(can_add),
                };
                (replicates > 0)
                    .then(|| Proposal::Add(vec![Request { size: rule.count, replicates }]))
            }
            _ => self.lattices(state, width.min(series.points() + left)).map(Proposal::Add),
        }
    }

    /// The shortest replicates that are worth a step. Shorter ones cannot meet the tolerance, and
    /// are useful only for a progress report or under a time budget.
    fn least_length(&self, state: &State<'_>, width: u64) -> u64 {
        let needs_early_results = self.options.progress.is_some() || state.budget.has_deadline();
        let first = self.least_recorded_length(width);
        match needs_early_results {
            true => 1,
            // With no tolerance, two earlier lengths that are a factor of 4 apart show a hidden jump
            // as well as four that double, and each step costs a pass over all the sums.
            false if self.has_fixed_count() && self.options.point_budget / width >= 16 * first => {
                first.max(4 * state.series(0).size())
            }
            false => first,
        }
    }

    /// Lattices cannot be extended, so each step has new ones with four times the points.
    fn lattices(&self, state: &State<'_>, width: u64) -> Option<Vec<Request>> {
        let (last, most) = (
            state.series(0).last_request,
            (state.budget.points_left() / width).min(MOST_LATTICE_POINTS),
        );
        let size = match last {
            0 if state.budget.has_deadline() => 1,
            // With no tolerance, smaller sets serve only to learn whether the whole will fit.
            _ if self.has_fixed_count() && state.budget.has_time_for(most * width) => most,
            0 => (self.least_points / 8).max(4),
            _ => 4 * last,
        };
        // A set takes the rest of the budget if one four times as large could not follow it.
        let size = if size > 1 && most < 5 * size { most } else { size.min(most) };
        (size > 0).then(|| match self.geometry.spacing {
            Spacing::Steps if size >= 8 && width >= 4 => varied(size, width),
            _ => vec![Request { size, replicates: width }],
        })
    }
}

/// The number of whole replicates of `size` points to add. It is a quarter of those so far, if they
/// fit.
fn added(series: &Series, size: u64, left: u64) -> u64 {
    let replicates = series.sets.len() as u64;
    replicates.div_ceil(4).min(left / size).min(MOST_REPLICATES.saturating_sub(replicates))
}

/// Shares the points of `width` replicates of `size` among four sizes, of which successive ones are
/// coprime. Equally spaced points of a single size could all give a jump the same wrong mean.
fn varied(size: u64, width: u64) -> Vec<Request> {
    let (mut requests, mut left) = (Vec::<Request>::new(), size * width);
    for (group, percent) in [(0, 88), (1, 96), (2, 104), (3, 0)] {
        let (replicates, before) =
            ((width + group) / 4, requests.last().map_or(1, |last| last.size));
        let is_coprime = |size: &u64| *size > before && num_integer::gcd(*size, before) == 1;
        let size = match percent {
            0 => left / replicates,
            _ => ((size * percent / 100).saturating_sub(1)..).find(is_coprime).unwrap_or(size),
        };
        left -= size * replicates;
        requests.push(Request { size, replicates });
    }
    requests
}

/// Checks that a design is for this space and depends on its seed, and returns its count.
pub(super) fn check_design(space: &DynSpace, design: &Design) -> Result<u64, Error> {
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
