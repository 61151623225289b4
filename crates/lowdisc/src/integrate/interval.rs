//! From the copies' means to a 95% interval, and whether to believe it.

use super::estimate::Scheme;
use super::round::Round;
use super::tolerance::{Tolerance, norm};
use crate::Error;

/// The points before a constant is believed. They miss an event of probability 2·10⁻⁴ one
/// time in twenty.
const LEAST_POINTS_IF_CONSTANT: u64 = 16_384;

/// An estimate is doubtful if one point carries more than this share of the variance. An event
/// must then have happened 8 times, from where Student's interval holds 9 times in 10.
const LARGEST_SHARE: f64 = 1.0 / 8.0;

/// The 97.5% point of Student's distribution, over √`copies`: the half-width of the interval, in
/// standard deviations of one copy.
pub(super) fn half_width(copies: u64) -> f64 {
    const TABLE: [f64; 15] = [
        12.706_205, 4.302_653, 3.182_446, 2.776_445, 2.570_582, 2.446_912, 2.364_624, 2.306_004,
        2.262_157, 2.228_139, 2.200_985, 2.178_813, 2.160_369, 2.144_787, 2.131_450,
    ];
    // Fisher's series in 1/ν, which is good to 10⁻⁶ past the table.
    const SERIES: [f64; 5] = [1.959_964, 2.372_271, 2.822_499, 2.555_850, 1.589_534];
    let series = || SERIES.iter().rev().fold(0.0, |sum, term| sum / (copies - 1) as f64 + term);
    TABLE.get(copies as usize - 2).copied().unwrap_or_else(series) / (copies as f64).sqrt()
}

/// All that a run has met, in every round. A peak that only an earlier round has hit must still
/// cast doubt on a later one.
#[derive(Default)]
pub(super) struct Seen {
    pub(super) points: u64,
    /// Each component's least and greatest value.
    pub(super) ranges: Vec<[f64; 2]>,
}

impl Seen {
    pub(super) fn include(&mut self, round: &Round) {
        for copy in round.copies.iter().filter(|copy| copy.sums.count > 0) {
            self.ranges.resize(copy.sums.components(), [f64::INFINITY, f64::NEG_INFINITY]);
            for (i, [least, most]) in self.ranges.iter_mut().enumerate() {
                let [low, high] = copy.sums.tally(i).range();
                (*least, *most) = (least.min(low), most.max(high));
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Interval {
    pub(super) value: Vec<f64>,
    pub(super) error: Vec<f64>,
    pub(super) is_doubtful: bool,
    pub(super) scheme: Scheme,
}

impl Interval {
    pub(super) fn of(round: &Round, seen: &Seen, tolerance: Tolerance) -> Result<Self, Error> {
        let components = (0..seen.ranges.len()).map(|i| Component::of(round, i, seen.ranges[i]));
        let components: Vec<_> = components.collect();
        let (value, mut error): (Vec<_>, Vec<_>) =
            components.iter().map(|c| (c.value, c.error)).unzip();

        // A component that has been constant may be the indicator of a rare event, or its
        // complement. By the rule of three, the event may have the probability 3/N. The step is
        // taken to be as high as the value, or else 1.
        let is_constant = |&[least, most]: &[f64; 2]| least == most && !round.is_whole_space;
        let all_constant = seen.ranges.iter().all(is_constant);
        let (is_early, largest) =
            (seen.points < LEAST_POINTS_IF_CONSTANT, error.iter().fold(0.0, |a, &b| b.max(a)));
        for (error, range) in error.iter_mut().zip(&seen.ranges).filter(|pair| is_constant(pair.1))
        {
            let unseen =
                if range[0] == 0.0 { 1.0 } else { range[0].abs() } * (3.0 / seen.points as f64);
            // Beside others it is more likely a tensor's fixed entry, so under a norm, or after
            // many points, it is no less certain than they are. A lone 0 is never certain.
            let is_fixed =
                !is_early || !all_constant && matches!(tolerance, Tolerance::Norm { .. });
            *error =
                error.max(if is_fixed && largest > 0.0 { unseen.min(largest) } else { unseen });
        }
        if !value.iter().chain(&error).all(|x| x.is_finite()) {
            return Err(Error::Overflow);
        }

        let whole = norm(&components.iter().map(|c| c.scatter).collect::<Vec<_>>());
        let is_peaked = |c: &Component| {
            c.farthest
                > LARGEST_SHARE.sqrt() * if tolerance.has_one_scale() { whole } else { c.scatter }
        };
        let is_doubtful =
            all_constant && is_early || !round.is_whole_space && components.iter().any(is_peaked);
        Ok(Self { value, error, is_doubtful, scheme: round.scheme() })
    }

    /// Keeps each error above `factor` times the one in `earlier`.
    ///
    /// A run that stops at the first small spread favours spreads that are small
    /// by luck. Holding the error to the fastest rate at which it can truly fall
    /// removes most of that luck.
    pub(super) fn held_above(mut self, earlier: &[f64], factor: f64) -> Self {
        for (error, earlier) in self.error.iter_mut().zip(earlier) {
            *error = error.max(earlier * factor);
        }
        self
    }

    /// Allows for the tail of a pole or a cusp, which makes the copies' errors skewed.
    ///
    /// There a copy's error comes from its point nearest the singularity, and a few copies may all
    /// miss the rare near hit. What that would add is about the amount by which the copies'
    /// extremes differ, times one point's weight. At a smooth peak they differ too, and yet a rule
    /// is nearly exact, so the allowance is held to the order of the error.
    pub(super) fn with_tails(mut self, round: &Round, seen: &Seen) -> Self {
        for (i, (error, [least, most])) in self.error.iter_mut().zip(&seen.ranges).enumerate() {
            let ranges = round.copies.iter().map(|copy| copy.sums.tally(i).range());
            let gap = ranges.map(|[low, high]| (most - high).max(low - least)).fold(0.0, f64::max);
            // The factor is what brings (1 − z)^(−1/4) on the sphere to nine intervals in ten.
            *error += 1.5 * (gap / round.points() as f64).min(*error);
        }
        self
    }

    pub(super) fn widened(mut self, factor: f64) -> Self {
        self.error.iter_mut().for_each(|error| *error = (*error * factor).min(f64::MAX));
        self
    }
}

struct Component {
    value: f64,
    error: f64,
    /// The root of the sum of the points' squared differences from the value, and the largest one.
    scatter: f64,
    farthest: f64,
}

impl Component {
    fn of(round: &Round, index: usize, [least, most]: [f64; 2]) -> Self {
        let tallies = || round.copies.iter().map(|copy| (copy.sums.tally(index), copy.sums.count));
        let (copies, points) = (round.width() as f64, round.points() as f64);
        let means: Vec<_> = tallies().map(|(tally, count)| tally.mean(count)).collect();
        let value = means[0] + means.iter().map(|mean| (mean - means[0]) / copies).sum::<f64>();
        let spread = norm(&means.iter().map(|mean| mean - value).collect::<Vec<_>>());
        // The points and weights, and so the values, are themselves rounded.
        let rounding = 4.0 * f64::EPSILON * most.abs().max(least.abs());
        let mut error = (half_width(round.width()) * spread / (copies - 1.0).sqrt()).max(rounding);

        // A step function can give every copy the same count, and they then agree more closely than
        // they are right: by the rule of three, up to three points may be on the wrong side. It
        // differs from a polynomial that a rule has got right in that all copies share its extremes.
        let mut extremes = tallies().map(|(tally, _)| tally.range());
        let first = extremes.next();
        if error == rounding && !round.is_whole_space && extremes.all(|other| Some(other) == first)
        {
            error = error.max((most - least) * (3.0 / points));
        }

        let within = tallies().map(|(tally, count)| tally.scatter(count));
        let scatter = norm(&within.chain([spread * (points / copies).sqrt()]).collect::<Vec<_>>());
        // What is only rounding has no peaks.
        let farthest = Some((most - value).max(value - least)).filter(|&far| far > 16.0 * rounding);
        Self { value, error, scatter, farthest: farthest.unwrap_or(0.0) }
    }
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{ContinuousCDF, StudentsT};

    #[test]
    fn the_half_widths_are_students() {
        for copies in (2..40).chain([1000]) {
            let student = StudentsT::new(0.0, 1.0, copies as f64 - 1.0).unwrap();
            let quantile = super::half_width(copies) * (copies as f64).sqrt();
            assert!((student.cdf(quantile) - 0.975).abs() < 1e-7, "{copies}");
        }
    }
}
