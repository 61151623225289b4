//! The running sums of one set of points.
//!
//! Values are added in the order of their indices, in runs of fixed length whose bounds depend only
//! on the indices. So neither threads, timing nor the size of a batch can change a bit.

use fearless_simd::dispatch;
use lanemath::{LANES, level};

use super::history::Moments;
use crate::evaluate::Sink;

/// The number of values in a run. They are added without compensation, and their sum is then added
/// to the compensated total. That costs a rounding error or two, and makes the compensation nearly
/// free.
const RUN: usize = 16;

/// Deviations are scaled to lie within this factor of 1, where their squares neither overflow nor
/// underflow. It is a power of 2, so that it does not matter when the scale changes.
const SAFE: f64 = f64::from_bits((1023 + 300) << 52);

/// What is known of `N` components over some points, side by side for SIMD. Weights have the mean 1.
#[derive(Clone, Copy, Debug)]
struct Tally<const N: usize = 1> {
    /// The sum of the whole runs, what rounding has dropped from it, and the sum of the last run.
    sum: [f64; N],
    lost: [f64; N],
    run: [f64; N],
    least: [f64; N],
    most: [f64; N],
    /// The sum of the squares of (value − `pivot`)·`scale`. The pivot is the first value, which
    /// avoids cancellation.
    squares: [f64; N],
    pivot: [f64; N],
    scale: [f64; N],
}

/// Some points that lie within one run.
#[derive(Clone, Copy)]
struct Points<'a> {
    /// Their values, `components` to a point.
    values: &'a [f64],
    components: usize,
    weights: &'a [f64],
    ends_run: bool,
}

impl<const N: usize> Tally<N> {
    fn starting_at(first: [f64; N]) -> Self {
        let zero = [0.0; N];
        Self {
            sum: zero,
            lost: zero,
            run: zero,
            least: first,
            most: first,
            squares: zero,
            pivot: first,
            scale: [1.0; N],
        }
    }

    /// Adds the components from `offset`, and says whether the sums are still finite.
    #[inline(always)]
    fn add(&mut self, points: Points<'_>, offset: usize) -> bool {
        let (mut run, mut least, mut most, mut squares) =
            (self.run, self.least, self.most, self.squares);
        for (values, &weight) in points.values.chunks_exact(points.components).zip(points.weights) {
            let values = &values[offset..][..N];
            for i in 0..N {
                let (value, deviation) = (values[i], (values[i] - self.pivot[i]) * self.scale[i]);
                run[i] += weight * value;
                least[i] = if least[i] < value { least[i] } else { value };
                most[i] = if most[i] > value { most[i] } else { value };
                squares[i] += weight * deviation * deviation;
            }
        }
        let (mut is_safe, mut is_finite) = (true, true);
        for i in 0..N {
            let range = (most[i] - least[i]) * self.scale[i];
            is_safe &= (range <= SAFE) & ((range >= 1.0 / SAFE) | (range == 0.0));
            is_finite &= run[i].abs() <= f64::MAX;
        }
        (self.least, self.most) = (least, most);
        if is_safe {
            self.squares = squares;
        } else {
            self.add_rescaled_squares(points, offset);
        }
        if points.ends_run {
            for (i, term) in std::mem::replace(&mut run, [0.0; N]).into_iter().enumerate() {
                // Knuth's two-sum.
                let before = self.sum[i];
                self.sum[i] += term;
                let part = self.sum[i] - before;
                self.lost[i] += (before - (self.sum[i] - part)) + (term - part);
            }
        }
        self.run = run;
        is_finite
    }

    /// Brings each scale to suit its range, and then adds the points' squares.
    #[cold]
    fn add_rescaled_squares(&mut self, points: Points<'_>, offset: usize) {
        for i in 0..N {
            let range = (self.most[i] - self.least[i]).min(f64::MAX);
            while range > 0.0 && !(1.0 / SAFE..=SAFE).contains(&(range * self.scale[i])) {
                let factor = if range * self.scale[i] > 1.0 { 1.0 / SAFE } else { SAFE };
                self.scale[i] *= factor;
                self.squares[i] *= factor * factor;
            }
            for (values, weight) in
                points.values.chunks_exact(points.components).zip(points.weights)
            {
                let deviation = (values[offset + i] - self.pivot[i]) * self.scale[i];
                self.squares[i] += weight * deviation * deviation;
            }
        }
    }

    /// Each component's least and greatest value.
    fn ranges(&self) -> [[f64; 2]; N] {
        std::array::from_fn(|i| [self.least[i], self.most[i]])
    }

    /// The summary of each component, after `count` points.
    fn moments(&self, count: f64) -> [Moments; N] {
        std::array::from_fn(|i| {
            let (least, most) = (self.least[i], self.most[i]);
            let total = self.sum[i] + (self.lost[i] + self.run[i]);
            let mean = if least == most { self.pivot[i] } else { total / count };
            let offset = (mean - self.pivot[i]) * self.scale[i];
            let squares = (self.squares[i] - count * offset * offset).max(0.0);
            Moments { mean, scatter: squares.sqrt() / self.scale[i], least, most }
        })
    }
}

/// The tallies of one set.
#[derive(Clone, Debug, Default)]
pub(super) struct Sums {
    /// The number of points added.
    pub(super) count: u64,
    /// The components in groups of [`LANES`], and those that are left over.
    groups: Vec<Tally<LANES>>,
    rest: Vec<Tally>,
}

impl Sink for Sums {
    /// Each block costs a pass over the tallies, so it should hold a whole run.
    const LEAST_BLOCK: usize = RUN;

    fn add(&mut self, values: &[f64], weights: &[f64]) -> bool {
        let components = values.len() / weights.len();
        if self.count == 0 {
            let (groups, rest) = values[..components].as_chunks();
            self.groups = groups.iter().copied().map(Tally::starting_at).collect();
            self.rest = rest.iter().map(|&value| Tally::starting_at([value])).collect();
        }
        let is_finite = dispatch!(level(), _ => self.add_runs(values, components, weights));
        self.count += weights.len() as u64;
        is_finite
    }

    fn components(&self) -> usize {
        self.groups.len() * LANES + self.rest.len()
    }
}

impl Sums {
    /// Each component's least and greatest value.
    pub(super) fn ranges(&self) -> Vec<[f64; 2]> {
        self.collect(Tally::ranges, Tally::ranges)
    }

    pub(super) fn moments(&self) -> Vec<Moments> {
        let count = self.count as f64;
        self.collect(|group| group.moments(count), |tally| tally.moments(count))
    }

    /// Lists an item for each component, from the tallies of the groups and of the rest.
    fn collect<T>(
        &self,
        of_group: impl Fn(&Tally<LANES>) -> [T; LANES],
        of_one: impl Fn(&Tally) -> [T; 1],
    ) -> Vec<T> {
        let mut items = Vec::with_capacity(self.components());
        self.groups.iter().for_each(|group| items.extend(of_group(group)));
        items.extend(self.rest.iter().flat_map(of_one));
        items
    }

    #[inline(always)]
    fn add_runs(&mut self, values: &[f64], components: usize, weights: &[f64]) -> bool {
        let (mut start, mut is_finite) = (0, true);
        while start < weights.len() {
            let room = RUN - ((self.count + start as u64) % RUN as u64) as usize;
            let end = weights.len().min(start + room);
            let values = &values[start * components..end * components];
            let points = Points {
                values,
                components,
                weights: &weights[start..end],
                ends_run: end - start == room,
            };
            for (index, group) in self.groups.iter_mut().enumerate() {
                is_finite &= group.add(points, index * LANES);
            }
            for (index, tally) in self.rest.iter_mut().enumerate() {
                is_finite &= tally.add(points, self.groups.len() * LANES + index);
            }
            start = end;
        }
        is_finite
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seed::unit_interval;

    #[test]
    fn moments_are_right_at_every_scale_and_for_any_batches() {
        // A group of lanes and three more. Each component starts 10¹²⁰ times as small as it ends.
        const SCALES: [f64; 11] =
            [1.0, 1e-170, 1e300, -3.0, 1e-90, 1e90, 0.0, 1e160, 1e-170, 1e300, 1.0];
        const COUNT: usize = 100;
        let unit = |i: usize| unit_interval(0, i as u64) * if i < 21 { 1e-120 } else { 1.0 };
        let values: Vec<_> = (0..COUNT).flat_map(|i| SCALES.map(|scale| scale * unit(i))).collect();
        let moments = |batch: usize| -> Vec<_> {
            let mut sums = Sums::default();
            for values in values.chunks(batch * SCALES.len()) {
                assert!(sums.add(values, &vec![1.0; values.len() / SCALES.len()]));
            }
            sums.moments().iter().map(|moments| [moments.mean, moments.scatter]).collect()
        };
        let mean = (0..COUNT).map(unit).sum::<f64>() / COUNT as f64;
        let scatter = (0..COUNT).map(|i| (unit(i) - mean).powi(2)).sum::<f64>().sqrt();
        for (found, scale) in moments(COUNT).into_iter().zip(SCALES) {
            let error = (found[0] - mean * scale).abs() + (found[1] - scatter * scale.abs()).abs();
            assert!(error <= 1e-13 * scale.abs(), "{found:?} at {scale}");
        }
        assert!([1, 7, 16, 33].into_iter().all(|batch| moments(batch) == moments(COUNT)));
    }
}
