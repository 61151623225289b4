//! Random integrands whose means are known, on every kind of space.
//!
//! An integrand is made of profiles g(s). Here s is a random function of a point, with values from
//! 0 to 1 and a beta distribution, such as half of 1 − x·u on a sphere. The mean of g(s) is then an
//! integral over a line, which the tanh–sinh rule gives to rounding.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::Arc;

use anyhow::Result;
use haarseq::{AnyProduct, AnySpace, SpaceName};
use lowdisc::parts::unit_interval;
use lowdisc::{Space, derive_seed};
use statrs::distribution::{Beta, ContinuousCDF};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    Smooth,
    Kink,
    Jump,
    Pole,
    Peak,
    /// A smooth function with a step or a bump on under 1% of the space.
    SmallFeature,
    /// A smooth function plus a rough one, up to 10,000 times as faint.
    Sum,
    Product,
}

use Family::{Jump, Kink, Peak, Pole, Product, SmallFeature, Smooth, Sum};

impl Family {
    pub(super) const ALL: [Self; 8] = [Smooth, Kink, Jump, Pole, Peak, SmallFeature, Sum, Product];
}

/// A stream of random numbers.
pub(super) struct Draws {
    seed: u64,
    taken: u64,
}

impl Draws {
    pub(super) const fn new(seed: u64) -> Self {
        Self { seed, taken: 0 }
    }

    pub(super) fn seed(&mut self) -> u64 {
        self.taken += 1;
        derive_seed(self.seed, self.taken)
    }

    pub(super) fn uniform(&mut self, least: f64, most: f64) -> f64 {
        least + (most - least) * unit_interval(self.seed(), 0)
    }

    pub(super) fn log_uniform(&mut self, least: f64, most: f64) -> f64 {
        self.uniform(least.ln(), most.ln()).exp()
    }

    fn index(&mut self, len: usize) -> usize {
        (self.seed() % len as u64) as usize
    }

    fn point(&mut self, name: SpaceName) -> Result<Vec<f64>> {
        Ok(AnySpace::new(name)?.random(self.seed())?.get(0)?)
    }
}

/// A function of a point's row.
type OfRow<T = f64> = Arc<dyn Fn(&[f64]) -> T + Send + Sync>;

pub(super) struct Integrand {
    pub(super) value: OfRow,
    pub(super) mean: f64,
    /// About its standard deviation.
    pub(super) scale: f64,
    /// Whether a point meets the small feature, if there is one.
    pub(super) meets_feature: Option<OfRow<bool>>,
}

impl Integrand {
    pub(super) fn draw(space: &AnyProduct, family: Family, draws: &mut Draws) -> Result<Self> {
        let parts = space.name().parts().len();
        let (part, rough) = (draws.index(parts), [Kink, Jump, Pole, Peak][draws.index(4)]);
        let s = Coordinate::draw(space, part, draws)?;
        let other = Coordinate::draw(space, (part + 1) % parts, draws)?;
        Ok(match family {
            Smooth | Kink | Jump | Pole | Peak => Self::of(Profile::draw(family, &s, draws), s),
            Sum => {
                let faint = Self::of(Profile::draw(rough, &s, draws), s);
                let smooth = Self::of(Profile::draw(Smooth, &other, draws), other);
                let factor = draws.log_uniform(1e-4, 1.0) * smooth.scale / faint.scale;
                smooth.plus(factor, faint)
            }
            SmallFeature => {
                let (edge, is_step) = (s.quantile(draws.log_uniform(3e-4, 1e-2)), draws.index(2));
                let feature = match is_step {
                    0 => Profile::new(move |s| f64::from(s < edge), vec![edge]),
                    _ => Profile::new(move |s| (-(s / edge).powi(2)).exp(), vec![edge, 4.0 * edge]),
                };
                let (place, feature) = (s.value.clone(), Self::of(feature, s));
                let (centre, slope) =
                    (other.mean(&Profile::new(|s| s, vec![])), draws.uniform(0.0, 1.0));
                let base = Profile::new(move |s| (s - centre).powi(2) + (slope * s).exp(), vec![]);
                let base = Self::of(base, other);
                let height = draws.log_uniform(0.3, 30.0) * base.scale;
                Self {
                    meets_feature: Some(Arc::new(move |row| place(row) < edge)),
                    ..base.plus(height, feature)
                }
            }
            Product => {
                let (first, second) =
                    (Profile::draw(rough, &s, draws), [Smooth, Kink, Jump][draws.index(3)]);
                if parts == 1 {
                    let second = Profile::draw(second, &s, draws);
                    let breaks = [first.breaks, second.breaks].concat();
                    Self::of(Profile::new(move |s| (first.g)(s) * ((second.g)(s) + 0.2), breaks), s)
                } else {
                    Self::of(first, s).times(Self::of(Profile::draw(second, &other, draws), other))
                }
            }
        })
    }

    fn of(profile: Profile, s: Coordinate) -> Self {
        let mean = s.mean(&profile);
        let scale = s.integral(&profile.breaks, |s| ((profile.g)(s) - mean).powi(2)).sqrt();
        let value = Arc::new(move |row: &[f64]| (profile.g)((s.value)(row)));
        Self { value, mean, scale, meets_feature: None }
    }

    fn plus(self, factor: f64, other: Self) -> Self {
        Self {
            mean: self.mean + factor * other.mean,
            scale: self.scale.hypot(factor * other.scale),
            value: Arc::new(move |row| (self.value)(row) + factor * (other.value)(row)),
            meets_feature: None,
        }
    }

    /// The product with an independent one.
    fn times(self, other: Self) -> Self {
        let (mean, size) = (self.mean * other.mean, |f: &Self| f.mean.hypot(f.scale));
        Self {
            mean,
            scale: ((size(&self) * size(&other)).powi(2) - mean * mean).sqrt(),
            value: Arc::new(move |row| (self.value)(row) * (other.value)(row)),
            meets_feature: None,
        }
    }
}

/// A function g on the unit interval, and the places where an integral of it should be cut.
struct Profile {
    g: Box<dyn Fn(f64) -> f64 + Send + Sync>,
    breaks: Vec<f64>,
}

impl Profile {
    fn new(g: impl Fn(f64) -> f64 + Send + Sync + 'static, breaks: Vec<f64>) -> Self {
        Self { g: Box::new(g), breaks }
    }

    fn draw(family: Family, s: &Coordinate, draws: &mut Draws) -> Self {
        let (edge, is_first_kind) = (s.quantile(draws.uniform(0.05, 0.95)), draws.index(2) == 0);
        let width = s.quantile(0.84) - s.quantile(0.16);
        match family {
            Kink if is_first_kind => Self::new(move |s| (s - edge).abs(), vec![edge]),
            Kink => {
                let power = draws.uniform(0.5, 3.0);
                Self::new(move |s| (s - edge).max(0.0).powf(power), vec![edge])
            }
            Jump => Self::new(move |s| f64::from(s > edge), vec![edge]),
            // The variance is finite for powers above −a/2. A positive power is a cusp. The tiny
            // term keeps a point that rounding has put on the pole finite.
            Pole => {
                let power = draws.uniform(-0.3 * s.shape[0].min(3.0), 0.6);
                Self::new(move |s| (s.max(0.0) + 1e-15).powf(power), vec![1e-13, 1e-10, 1e-5])
            }
            Peak => {
                let width = s.quantile(draws.log_uniform(2e-3, 5e-2));
                Self::new(move |s| (-s / width).exp(), vec![width, 8.0 * width])
            }
            _ if is_first_kind => {
                let rate = draws.uniform(0.3, 2.5) / width;
                Self::new(move |s| (rate * (s - edge)).exp(), vec![edge])
            }
            _ => {
                let (rate, phase) = (draws.log_uniform(1.0, 15.0) / width, draws.uniform(0.0, TAU));
                Self::new(
                    move |s| (rate * s + phase).cos(),
                    (1..8).map(|i| f64::from(i) / 8.0).collect(),
                )
            }
        }
    }
}

/// A function of a row that has the beta distribution with the parameters `shape`.
struct Coordinate {
    value: OfRow,
    shape: [f64; 2],
}

fn dot<'a>(a: impl IntoIterator<Item = &'a f64>, b: &[f64]) -> f64 {
    a.into_iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Coordinate {
    /// One of part `part` of a product. One in four lies along the axes, as users' often do.
    fn draw(space: &AnyProduct, part: usize, draws: &mut Draws) -> Result<Self> {
        let names = space.name().parts();
        let len = |name: &SpaceName| haarseq::Layout::of(*name).len();
        let (start, len) = (names[..part].iter().map(len).sum::<usize>(), len(&names[part]));
        let new = |shape, value: OfRow| Self {
            value: Arc::new(move |row: &[f64]| value(&row[start..][..len])),
            shape,
        };
        let (is_aligned, is_special) = (draws.index(4) == 0, draws.index(2) == 0);
        let mut unit = |n: usize| match is_aligned {
            true => {
                let axis = draws.index(n);
                Ok((0..n).map(|i| f64::from(i == axis)).collect())
            }
            false => draws.point(SpaceName::Sphere(n)),
        };
        // Half of 1 − uᵀXv for an n × k matrix X, whose columns may be complex.
        let height = |n: usize, u: Vec<f64>, v: Vec<f64>| {
            let value = move |x: &[f64]| {
                (1.0 - x.chunks(v.len()).zip(&u).map(|(row, u)| u * dot(row, &v)).sum::<f64>())
                    / 2.0
            };
            new([(n - 1) as f64 / 2.0; 2], Arc::new(value))
        };
        Ok(match names[part] {
            SpaceName::Cube(d) => {
                let axis = draws.index(d);
                new([1.0; 2], Arc::new(move |x| x[axis]))
            }
            // The squared sine of half the angle between two rotations.
            name @ SpaceName::SpecialOrthogonal(3) if is_special => {
                let centre = draws.point(name)?;
                new([1.5, 0.5], Arc::new(move |r| (3.0 - dot(r, &centre)) / 4.0))
            }
            SpaceName::Unitary(2) if is_special => {
                let (sin, cos) = draws.uniform(0.0, TAU).sin_cos();
                let determinant = move |u: &[f64]| {
                    let re = u[0] * u[6] - u[1] * u[7] - u[2] * u[4] + u[3] * u[5];
                    let im = u[0] * u[7] + u[1] * u[6] - u[2] * u[5] - u[3] * u[4];
                    (1.0 - cos * re - sin * im) / 2.0
                };
                new([0.5; 2], Arc::new(determinant))
            }
            // One less the squared modulus of an entry, which ignores the phase.
            name @ (SpaceName::Unitary(n)
            | SpaceName::SpecialUnitary(n)
            | SpaceName::ComplexSphere(n))
                if is_special || matches!(name, SpaceName::ComplexSphere(_)) =>
            {
                let v = unit(n)?;
                let part =
                    move |u: &[f64], i: usize| dot(u[i..2 * n].iter().step_by(2), &v).powi(2);
                new([n as f64 - 1.0, 1.0], Arc::new(move |u| 1.0 - part(u, 0) - part(u, 1)))
            }
            SpaceName::Unitary(n) | SpaceName::SpecialUnitary(n) => {
                height(2 * n, unit(n)?, unit(2 * n)?)
            }
            SpaceName::Grassmann(n, k) => {
                let u = unit(n)?;
                let lost = move |y: &[f64]| {
                    1.0 - (0..k).map(|j| dot(y[j..].iter().step_by(k), &u).powi(2)).sum::<f64>()
                };
                new([(n - k) as f64 / 2.0, k as f64 / 2.0], Arc::new(lost))
            }
            SpaceName::Sphere(n) => height(n, unit(n)?, vec![1.0]),
            SpaceName::Orthogonal(n) | SpaceName::SpecialOrthogonal(n) => {
                height(n, unit(n)?, unit(n)?)
            }
            SpaceName::Stiefel(n, k) => height(n, unit(n)?, unit(k)?),
            name => anyhow::bail!("{name} has no known distributions"),
        })
    }

    fn mean(&self, profile: &Profile) -> f64 {
        self.integral(&profile.breaks, &profile.g)
    }

    /// The mean of g(s). With s = sin² θ the density is sin^(2a − 1) θ · cos^(2b − 1) θ.
    fn integral(&self, breaks: &[f64], g: impl Fn(f64) -> f64) -> f64 {
        const STEPS: i32 = 70;
        let [a, b] = self.shape.map(|shape| (2.0 * shape - 1.0) as i32);
        let mut cuts: Vec<_> = breaks.iter().map(|s| s.min(1.0).sqrt().asin()).collect();
        cuts.extend([0.0, FRAC_PI_2 / 2.0, FRAC_PI_2]);
        cuts.sort_by(f64::total_cmp);
        let (mut sum, mut total) = (0.0, 0.0);
        for step in -STEPS..=STEPS {
            let t = 3.2 * f64::from(step) / f64::from(STEPS);
            let place = 1.0 / (1.0 + (PI * t.sinh()).exp());
            for cut in cuts.windows(2) {
                let (sin, cos) = (cut[0] + (cut[1] - cut[0]) * place).sin_cos();
                let weight = (cut[1] - cut[0]) * t.cosh() * place * (1.0 - place);
                let weight = weight * sin.powi(a) * cos.powi(b);
                (sum, total) = (sum + weight * g(sin * sin), total + weight);
            }
        }
        sum / total
    }

    /// The value that s is under with this probability.
    fn quantile(&self, probability: f64) -> f64 {
        Beta::new(self.shape[0], self.shape[1])
            .map_or(f64::NAN, |beta| beta.inverse_cdf(probability))
    }
}
