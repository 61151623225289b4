//! The function that the ordinary integrator gets, and the weighted mean that follows from its means.
//!
//! At a uniform point y it has the components Z(y) = Σⱼ vⱼ(Tⱼ y) and B(y) = Σⱼ vⱼ(Tⱼ y)·(f(Tⱼ y) − m)·s. The
//! weighted mean is m + B/(s·Z). Since m is a first estimate of it, B is small, and its error is that of
//! the quotient with the correlation of the two taken into account. The factor s makes equal errors in B
//! and Z use up equal parts of their tolerances.

use lowdisc::Estimate;

use super::functions::{Functions, Interrupt, Sample};
use super::goal::{Goal, norm};
use super::mixture::Mixture;
use crate::numerics::{largest, log_sum};

/// The logarithm of the largest v, in its unit. A larger one starts the integration again in a new unit.
/// If the budget has no room for that it is cut down to this, and still leaves the result doubtful.
pub(super) const OVERFLOW: f64 = 200.0;

/// The index and v of some images.
type Ratios = Vec<(usize, f64)>;

/// The images of some uniform points under the mixture's maps, with the log weight and ln v at each.
pub(super) struct Images {
    pub(super) rows: Vec<f64>,
    pub(super) log_weights: Vec<f64>,
    pub(super) log_ratios: Vec<f64>,
    /// The images of each point.
    maps: usize,
}

impl Images {
    /// `seed` is that of [`Mixture::spread`].
    pub(super) fn new(
        mixture: &Mixture,
        functions: &mut Functions<'_>,
        uniform: &[f64],
        seed: Option<u64>,
    ) -> Result<Self, Interrupt> {
        let (rows, factors) = mixture.spread((uniform, functions.row_len), seed);
        let log_weights = functions.log_weights(&rows)?;
        let log_ratios =
            log_weights.iter().zip(factors).map(|(log, factor)| log + factor).collect();
        Ok(Self { rows, log_weights, log_ratios, maps: mixture.len() })
    }

    /// One point whose weight is known, in place of images that have all missed the weight.
    pub(super) fn of_sample(mixture: &Mixture, sample: &Sample) -> Self {
        let log_ratios = vec![mixture.log_ratio(sample)];
        Self { rows: sample.row.clone(), log_weights: vec![sample.value], log_ratios, maps: 1 }
    }

    pub(super) fn sample(&self, index: usize) -> Sample {
        let len = self.rows.len() / self.log_weights.len();
        Sample { row: self.rows[index * len..][..len].to_vec(), value: self.log_weights[index] }
    }

    /// The logarithm of the mean of Z over the points.
    pub(super) fn log_mean(&self) -> f64 {
        log_sum(self.log_ratios.iter().copied())
            - libm::log((self.log_ratios.len() / self.maps) as f64)
    }

    /// The images where v is not 0 in units of exp(`shift`), and f at those alone.
    fn values(
        &self,
        functions: &mut Functions<'_>,
        shift: f64,
    ) -> Result<(Ratios, Vec<f64>), Interrupt> {
        let ratios =
            self.log_ratios.iter().map(|log| libm::exp((log - shift).min(OVERFLOW))).enumerate();
        let (ratios, len) =
            (ratios.filter(|ratio| ratio.1 > 0.0).collect::<Vec<_>>(), functions.row_len);
        let rows: Vec<_> =
            ratios.iter().flat_map(|&(i, _)| &self.rows[i * len..][..len]).copied().collect();
        Ok((ratios, functions.values(&rows)?))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Terms {
    /// The logarithm of the unit of v, in which Z is about 1.
    pub(super) shift: f64,
    /// m and s.
    pub(super) centre: Vec<f64>,
    scale: f64,
}

impl Terms {
    /// Chooses the constants from a few points, of which at least one has a weight.
    pub(super) fn new(
        pilot: &Images,
        functions: &mut Functions<'_>,
        goal: Goal<'_>,
    ) -> Result<Self, Interrupt> {
        let (ratios, values) = pilot.values(functions, pilot.log_mean())?;
        let (components, total) =
            (values.len() / ratios.len(), ratios.iter().map(|ratio| ratio.1).sum::<f64>());
        let mean = |i: usize, term: &dyn Fn(f64) -> f64| {
            let terms = ratios.iter().zip(values[i..].iter().step_by(components));
            terms.map(|(ratio, &value)| ratio.1 / total * term(value)).sum::<f64>()
        };
        // Measuring from the first value gives a constant exactly.
        let centre: Vec<_> =
            (0..components).map(|i| values[i] + mean(i, &|x| x - values[i])).collect();
        // A mean that is near 0 by luck must not make the tolerance seem tiny.
        let noise = |i: usize| mean(i, &|x| (x - centre[i]).abs()) / (ratios.len() as f64).sqrt();
        let sizes: Vec<_> = (0..components).map(|i| centre[i].abs().max(noise(i))).collect();
        let scale = match goal.log_tolerance() {
            Some(tolerance) => tolerance / largest(goal.bounds(&sizes)),
            None => norm(&sizes).recip(),
        };
        Ok(Self {
            shift: pilot.log_mean(),
            centre,
            scale: if scale.is_normal() { scale } else { 1.0 },
        })
    }

    /// Z and B at each of the points that the images come from.
    pub(super) fn at(
        &self,
        images: &Images,
        functions: &mut Functions<'_>,
    ) -> Result<Vec<f64>, Interrupt> {
        let ((ratios, values), components) =
            (images.values(functions, self.shift)?, self.centre.len());
        let mut sums = vec![0.0; images.log_ratios.len() / images.maps * (1 + components)];
        for (place, (index, ratio)) in ratios.into_iter().enumerate() {
            let sums = &mut sums[index / images.maps * (1 + components)..];
            sums[0] += ratio;
            for ((sum, centre), value) in
                sums[1..].iter_mut().zip(&self.centre).zip(&values[place * components..])
            {
                *sum += ratio * ((value - centre) * self.scale);
            }
        }
        Ok(sums)
    }

    /// The weighted mean, given the means of Z and B.
    fn mean(&self, means: &[f64]) -> Vec<f64> {
        let weight = means[0].max(f64::MIN_POSITIVE);
        self.centre
            .iter()
            .zip(&means[1..])
            .map(|(centre, b)| centre + b / weight / self.scale)
            .collect()
    }

    /// Writes the errors that Z and B may have, if the goal is on each component.
    pub(super) fn bounds(&self, goal: Goal<'_>, means: &[f64], bounds: &mut [f64]) {
        let own = goal.bounds(&self.mean(means)).into_iter().map(|bound| bound * self.scale);
        for (bound, own) in bounds.iter_mut().zip(goal.log_tolerance().into_iter().chain(own)) {
            *bound = own * means[0];
        }
    }

    /// The weighted mean and the logarithm of the mean weight, from the estimate of Z and B.
    pub(super) fn estimates(&self, inner: Estimate<Vec<f64>>) -> (Estimate<Vec<f64>>, Estimate) {
        let weight = inner.value[0].max(f64::MIN_POSITIVE);
        let relative = inner.error[0] / weight;
        let mut mean = inner.clone();
        // To first order the quotient's error means nothing once Z itself is unknown.
        mean.is_doubtful |= relative > 0.5;
        mean.value = self.mean(&inner.value);
        let error = |((b, error), value): ((&f64, &f64), &f64)| {
            (error + b.abs() * relative) / weight / self.scale + f64::EPSILON * value.abs()
        };
        mean.error =
            inner.value[1..].iter().zip(&inner.error[1..]).zip(&mean.value).map(error).collect();
        if self.centre.iter().chain(&inner.value[1..]).all(|&x| x == 0.0) {
            // It may be the indicator of a rare event, whose probability is then under 3/N.
            mean.error.iter_mut().for_each(|error| *error = error.max(3.0 / inner.points as f64));
        }

        let mut log = mean.clone().map(|_| 0.0);
        log.value = self.shift + libm::log(weight);
        // The interval reaches further below the logarithm than above it.
        log.error = -libm::log1p(-relative.min(1.0));
        (mean, log)
    }
}
