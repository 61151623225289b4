//! The history of an integration: a summary of each set of points that it has evaluated.
//!
//! The error model reads nothing else, so a stored history is enough to continue a run.

use super::estimate::PointKind;
use super::tolerance::norm;
use crate::space::Factor;

/// One component of the integrand's values on one set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Moments {
    /// The weighted mean.
    pub(super) mean: f64,
    /// The root of the sum of the values' squared differences from the mean.
    pub(super) scatter: f64,
    pub(super) least: f64,
    pub(super) most: f64,
}

/// One independent randomisation of a quadrature rule, of a lattice, or of the first points of a
/// sequence. Its means are unbiased estimates, unless its series consists of fixed rules.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Set {
    pub(super) seed: u64,
    pub(super) count: u64,
    /// The number of replicates of a small rule that were evaluated as this one set, or 1.
    pub(super) repeats: u64,
    /// The degree up to which it is exact. It is `u32::MAX` for the whole of a finite space.
    pub(super) degree: u32,
    /// The factors of a rule or a lattice. A sequence has none.
    pub(super) factors: Vec<Factor>,
    pub(super) moments: Vec<Moments>,
}

impl Set {
    /// The points of one replicate.
    pub(super) const fn size(&self) -> u64 {
        self.count / self.repeats
    }

    /// The number of distinct points in its coarsest factor.
    pub(super) fn resolution(&self) -> u64 {
        self.factors.first().map_or(self.count, |factor| factor.count * self.repeats)
    }

    /// Adds the next `count` points of the same sequence, by Chan, Golub and LeVeque's update.
    pub(super) fn extend(&mut self, count: u64, moments: Vec<Moments>) {
        let before = self.count as f64;
        self.count += count;
        if self.moments.is_empty() {
            self.moments = moments;
            return;
        }
        let share = count as f64 / self.count as f64;
        for (own, more) in self.moments.iter_mut().zip(moments) {
            let shift = more.mean - own.mean;
            *own = Moments {
                mean: own.mean + share * shift,
                scatter: norm(&[own.scatter, more.scatter, shift * (before * share).sqrt()]),
                least: own.least.min(more.least),
                most: own.most.max(more.most),
            };
        }
    }
}

/// The spread of a sequence's replicates at an earlier, shorter length.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Spread {
    pub(super) size: u64,
    /// Each component's standard deviation over the replicates' means.
    pub(super) deviations: Vec<f64>,
}

/// The sets of one kind of points.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Series {
    pub(super) kind: PointKind,
    /// This is `Some` if the sets are replicates of a sequence, which are extended together. It is
    /// then the number of points that come from one point of the cube: the size of an orbit, or 1.
    /// Otherwise no set can be extended, and the sets are sorted by size.
    pub(super) unit: Option<u64>,
    /// Whether the sets are fixed rules, which are the same for every seed. Their means may be
    /// biased.
    pub(super) is_fixed: bool,
    pub(super) sets: Vec<Set>,
    pub(super) spreads: Vec<Spread>,
    /// The number of points that was last asked of a rule or a lattice.
    pub(super) last_request: u64,
}

impl Series {
    pub(super) const fn new(kind: PointKind, unit: Option<u64>) -> Self {
        Self { kind, unit, is_fixed: false, sets: Vec::new(), spreads: Vec::new(), last_request: 0 }
    }

    pub(super) const fn is_sequence(&self) -> bool {
        self.unit.is_some()
    }

    /// Records the spread of the replicates at their present length. Those of up to seven earlier
    /// doublings are kept.
    pub(super) fn record_spread(&mut self) {
        let (size, replicates) = (self.size(), self.sets.len() as f64);
        let deviation = |i: usize| {
            let origin = self.sets[0].moments[i].mean;
            let mut offsets: Vec<_> =
                self.sets.iter().map(|set| set.moments[i].mean - origin).collect();
            let centre = offsets.iter().map(|offset| offset / replicates).sum::<f64>();
            offsets.iter_mut().for_each(|offset| *offset -= centre);
            norm(&offsets) / (replicates - 1.0).max(1.0).sqrt()
        };
        let deviations = (0..self.sets[0].moments.len()).map(deviation).collect();
        self.spreads.retain(|spread| (size >> 7..size).contains(&spread.size));
        self.spreads.push(Spread { size, deviations });
    }

    pub(super) fn points(&self) -> u64 {
        points(&self.sets)
    }

    /// The size of its largest set, or 0.
    pub(super) fn size(&self) -> u64 {
        if self.is_sequence() { self.sets.first() } else { self.sets.last() }.map_or(0, Set::size)
    }

    /// Whether each set is the whole of a finite space, so that its mean has no error.
    pub(super) fn is_whole_space(&self) -> bool {
        self.sets.last().is_some_and(|set| set.degree == u32::MAX)
    }

    pub(super) fn insert(&mut self, set: Set) {
        self.sets.insert(self.sets.partition_point(|other| other.size() <= set.size()), set);
    }
}

pub(super) fn points(sets: &[Set]) -> u64 {
    sets.iter().map(|set| set.count).sum()
}

/// The least and the greatest value of a component on some sets.
pub(super) fn range(sets: &[Set], component: usize) -> [f64; 2] {
    sets.iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], set| {
        [least.min(set.moments[component].least), most.max(set.moments[component].most)]
    })
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct History {
    pub(super) series: Vec<Series>,
    /// The number of evaluations, with those of sets that the time cut short.
    pub(super) points: u64,
    /// The number of randomisations so far.
    pub(super) streams: u64,
    /// Each component's least and greatest value at any point.
    pub(super) ranges: Vec<[f64; 2]>,
}

impl History {
    /// Widens the ranges to hold a set's.
    pub(super) fn include(&mut self, ranges: &[[f64; 2]]) {
        self.ranges.resize(ranges.len(), [f64::INFINITY, f64::NEG_INFINITY]);
        for ([least, most], &[low, high]) in self.ranges.iter_mut().zip(ranges) {
            (*least, *most) = (least.min(low), most.max(high));
        }
    }
}
