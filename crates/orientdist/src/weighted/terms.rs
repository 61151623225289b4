//! The function that the ordinary integrator gets, and the weighted mean that follows from its means.
//!
//! At a uniform point y it has the components Z(y) = Σⱼ vⱼ(Tⱼ y) and B(y) = Σⱼ vⱼ(Tⱼ y)·(f(Tⱼ y) −
//! m)·s. In terms of their means, the weighted mean is m + B/(s·Z).
//!
//! The centre m is a pilot estimate of the weighted mean, so B is small. The error of B alone then
//! gives that of the quotient, including the correlation between its numerator and denominator. The
//! scale s is chosen so that equal errors in B and Z use equal parts of their tolerances.

use lowdisc::Estimate;

use super::functions::{Functions, Interrupt, Sample};
use super::goal::{Goal, norm};
use super::mixture::Mixture;
use crate::numerics::{largest, log_sum};

/// The largest ln v, relative to the current unit of v, whose square is still far from overflow. A
/// larger one restarts the integration with a new unit. If the budget has no room for that, v is
/// clipped to this, and is still large enough to make the result doubtful.
pub(super) const OVERFLOW: f64 = 200.0;

/// The index and v of some images.
type Ratios = Vec<(usize, f64)>;

/// The images of some uniform points under the mixture's maps, with the log weight and ln v at each.
pub(super) struct Images {
    pub(super) rows: Vec<f64>,
    pub(super) log_weights: Vec<f64>,
    pub(super) log_ratios: Vec<f64>,
    /// The number of images of each uniform point.
    maps: usize,
}

impl Images {
    /// `seed` is that of [`Mixture::map_points`].
    pub(super) fn new(
        mixture: &Mixture,
        functions: &mut Functions<'_>,
        uniform: &[f64],
        seed: Option<u64>,
    ) -> Result<Self, Interrupt> {
        let (rows, factors) = mixture.map_points((uniform, functions.row_len), seed);
        let log_weights = functions.log_weights(&rows)?;
        let log_ratios =
            log_weights.iter().zip(factors).map(|(log, factor)| log + factor).collect();
        Ok(Self { rows, log_weights, log_ratios, maps: mixture.len() })
    }

    /// A single point of known weight, to use as the pilot if the weight is 0 at all the pilot's
    /// images.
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

    /// The images at which v does not underflow in units of exp(`shift`), and the values of f at
    /// those.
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
    /// The centre m and the scale s.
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
        // Summing the differences from the first value gives the mean of a constant exactly.
        let centre: Vec<_> =
            (0..components).map(|i| values[i] + mean(i, &|x| x - values[i])).collect();
        // A pilot mean that is near 0 by chance must not make a relative tolerance seem tiny.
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
        // The quotient's error is a first-order estimate, which fails if Z itself is this
        // uncertain.
        mean.is_doubtful |= relative > 0.5;
        mean.value = self.mean(&inner.value);
        let error = |((b, error), value): ((&f64, &f64), &f64)| {
            (error + b.abs() * relative) / weight / self.scale + f64::EPSILON * value.abs()
        };
        mean.error =
            inner.value[1..].iter().zip(&inner.error[1..]).zip(&mean.value).map(error).collect();
        if self.centre.iter().chain(&inner.value[1..]).all(|&x| x == 0.0) {
            // The integrand may be the indicator of a rare event. With no hit in N points, its
            // probability is under 3/N with 95% confidence.
            mean.error.iter_mut().for_each(|error| *error = error.max(3.0 / inner.points as f64));
        }

        let mut log = mean.clone().map(|_| 0.0);
        log.value = self.shift + libm::log(weight);
        // The interval of ln Z is asymmetric, so its longer, lower side is reported.
        log.error = -libm::log1p(-relative.min(1.0));
        (mean, log)
    }
}
