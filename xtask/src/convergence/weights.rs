//! Means under a weight: how often their intervals miss, what they cost, and what samples gain.
//!
//! A random weight is a mixture of distributions, whose exact rules give the true mean of a polynomial.

use std::fmt::Write;
use std::sync::Arc;

use anyhow::Result;
use haarseq::AnyProduct;
use haarseq::orientdist::{
    Bingham, Distribution, MatrixFisher, Radial, VonMisesFisher, WeightedIntegrator,
};
use lowdisc::{Integrator, Method, Space, Tolerance, derive_seed};
use nalgebra::{DMatrix, DVector, Matrix3, Rotation3, Vector3};
use orthoseq::{SpecialOrthogonal, Sphere, Stiefel};
use rayon::prelude::*;

use super::families::Draws;
use crate::median::median;

/// The runs of each family, and the most points of one.
const REPEATS: u64 = 200;
const BUDGET: u64 = 200_000;

/// The seeds behind a median cost, and behind a gain.
const COST_SEEDS: u64 = 11;
const GAIN_SEEDS: u64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Family {
    Peak,
    Modes,
    Background,
    Ridge,
    Ring,
    Wall,
    HeavyTail,
    ManyDimensions,
}

use Family::{Background, HeavyTail, ManyDimensions, Modes, Peak, Ridge, Ring, Wall};

const FAMILIES: [(Family, &str); 8] = [
    (Peak, "One peak, with a concentration of 1 to 10⁸ along each axis"),
    (Modes, "Two to six peaks, 1° to 10° wide"),
    (Background, "A peak 2° to 10° wide on a plateau"),
    (Ridge, "A fibre or a girdle"),
    (Ring, "A ring or a shell, 1° to 10° thick"),
    (Wall, "A peak that is cut off at 3° to 60°"),
    (HeavyTail, "A peak with the tails of Student's distribution"),
    (ManyDimensions, "A peak on the sphere in R⁵ to R²⁰"),
];

type OfRow = Arc<dyn Fn(&[f64]) -> f64 + Send + Sync>;

/// A weight of mean 1, and the mean of [`integrand`] under it.
struct Weight {
    space: String,
    /// Each part's share, log density and mean.
    parts: Vec<(f64, OfRow, f64)>,
}

/// A polynomial of degree 2 that is even, so that it is a function of a line too.
fn integrand(row: &[f64]) -> f64 {
    1.0 + (row[0] + row[row.len() - 1]) * row[1]
}

impl Weight {
    fn on(space: impl Into<String>) -> Self {
        Self { space: space.into(), parts: Vec::new() }
    }

    fn with<D: Distribution>(mut self, share: f64, own: D) -> Result<Self> {
        let (mut rule, stride) = (own.rule_of_degree(2, 0)?, own.element_len() + 1);
        let mut rows = vec![0.0; rule.point_count() as usize * stride];
        rule.fill(0, &mut rows)?;
        let mean =
            rows.chunks(stride).map(|row| row[stride - 1] * integrand(&row[..stride - 1])).sum();
        self.parts.push((share, Arc::new(move |row| own.log_density(&own.element(row))), mean));
        Ok(self)
    }

    /// Adds a radial part about a random centre, on SO(3) or on S².
    fn with_radial(
        self,
        draws: &mut Draws,
        (share, within): (f64, f64),
        density: impl Fn(f64) -> f64,
    ) -> Result<Self> {
        match &*self.space {
            "so:3" => self.with(share, Radial::new(&rotation(draws)?, within, density)?),
            _ => self.with(share, Radial::new(&direction(3, draws)?, within, density)?),
        }
    }

    /// Adds a part of about this standard deviation along each axis, in degrees.
    fn with_peak(self, draws: &mut Draws, share: f64, degrees: f64) -> Result<Self> {
        let kappa = degrees.to_radians().powi(-2);
        match &*self.space {
            "so:3" => {
                self.with(share, MatrixFisher::new(&(rotation(draws)?.matrix() * kappa / 2.0))?)
            }
            _ => self.with(share, VonMisesFisher::new(&direction(3, draws)?, kappa)?),
        }
    }

    fn draw(family: Family, draws: &mut Draws) -> Result<Self> {
        let is_rotation = draws.seed().is_multiple_of(2);
        let empty = Self::on(if is_rotation { "so:3" } else { "sphere:3" });
        let (share, degrees) = (draws.uniform(0.05, 0.95), draws.log_uniform(1.0, 10.0));
        match family {
            Peak | Ridge => {
                let mut values = [(); 3].map(|()| draws.log_uniform(1.0, 1e8));
                if is_rotation {
                    values = if family == Ridge { [values[0], 0.0, 0.0] } else { values };
                    let matrix = rotation(draws)?
                        * Matrix3::from_diagonal(&Vector3::from(values))
                        * rotation(draws)?;
                    return empty.with(1.0, MatrixFisher::new(&matrix)?);
                }
                let n = 3 + (draws.seed() % 2) as usize;
                let gaps =
                    [0.0, if family == Ridge { 0.0 } else { values[0] }, values[1], values[2]];
                let axes = Stiefel::new(n, n)?.random(draws.seed())?.get(0)?;
                let matrix = -&axes
                    * DMatrix::from_diagonal(&DVector::from_column_slice(&gaps[..n]))
                    * axes.transpose();
                let space =
                    if share < 0.5 { format!("sphere:{n}") } else { format!("grassmann:{n},1") };
                Self::on(space).with(1.0, Bingham::new(&matrix)?)
            }
            Modes => (0..2 + draws.seed() % 5).try_fold(empty, |weight, _| {
                let (share, degrees) = (draws.log_uniform(0.01, 1.0), draws.log_uniform(1.0, 10.0));
                weight.with_peak(draws, share, degrees)
            }),
            Background => {
                let degrees = draws.log_uniform(2.0, 10.0);
                empty.with_peak(draws, share, degrees)?.with_peak(draws, 1.0 - share, f64::INFINITY)
            }
            Ring => {
                let radius = draws.uniform(0.2, 1.5);
                let density =
                    |angle: f64| (-((angle - radius) / degrees.to_radians()).powi(2) / 2.0).exp();
                empty.with_radial(draws, (1.0, 180.0), density)
            }
            Wall => {
                let within = draws.log_uniform(3.0, 60.0);
                empty.with_radial(draws, (1.0, within), |angle| {
                    (-3.0 * share * angle / within.to_radians()).exp()
                })
            }
            HeavyTail => {
                let (width, power) = (draws.log_uniform(1e-4, 0.1), draws.uniform(1.5, 5.0));
                empty.with_radial(draws, (1.0, 180.0), |angle| {
                    (1.0 + ((angle / 2.0).sin() / width).powi(2)).powf(-power)
                })
            }
            ManyDimensions => {
                let (n, kappa) =
                    (draws.log_uniform(5.0, 21.0) as usize, draws.log_uniform(1.0, 1e6));
                Self::on(format!("sphere:{n}"))
                    .with(1.0, VonMisesFisher::new(&direction(n, draws)?, kappa)?)
            }
        }
    }

    fn total(&self) -> f64 {
        self.parts.iter().map(|part| part.0).sum()
    }

    fn mean(&self) -> f64 {
        self.parts.iter().map(|(share, _, mean)| share * mean).sum::<f64>() / self.total()
    }

    fn log(&self, row: &[f64]) -> f64 {
        let logs: Vec<_> = self
            .parts
            .iter()
            .map(|(share, log, _)| log(row) + (share / self.total()).ln())
            .collect();
        let top = logs.iter().fold(f64::MIN, |top, &log| top.max(log));
        top + logs.iter().map(|log| (log - top).exp()).sum::<f64>().ln()
    }
}

fn rotation(draws: &mut Draws) -> Result<Rotation3<f64>> {
    Ok(SpecialOrthogonal::new(3)?.fixed::<Rotation3<f64>>()?.random(draws.seed())?.get(0)?)
}

fn direction(n: usize, draws: &mut Draws) -> Result<DVector<f64>> {
    Ok(Sphere::new(n)?.random(draws.seed())?.get(0)?)
}

struct Run {
    /// The true errors of the mean and of the logarithm, in half-widths, unless they are doubtful.
    errors: Option<[f64; 2]>,
    points: u64,
}

/// `bias` is added to the integrand and to the log weight.
fn run(weight: &Weight, integrator: WeightedIntegrator<'_>, bias: f64) -> Result<Run> {
    let space = AnyProduct::new(weight.space.parse()?)?;
    let found = integrator.integrate(&space, |x| integrand(x) + bias, |x| weight.log(x) + bias)?;
    let (mean, log) = (found.mean, found.log_normalizer);
    // The known values are themselves good to about 10⁻¹⁰.
    let errors = [
        (mean.value - weight.mean()).abs() / (mean.error + 1e-10),
        log.value.abs() / (log.error + 1e-10),
    ];
    Ok(Run { errors: (!mean.is_doubtful).then_some(errors), points: mean.points })
}

/// Runs on random weights, each to a random tolerance.
fn runs(family: Family, repeats: u64, budget: u64, bias: f64) -> Result<Vec<Run>> {
    let one = |index| {
        let draws = &mut Draws::new(derive_seed(family as u64, index));
        let tolerance = Tolerance::Absolute(draws.log_uniform(1e-4, 1e-2));
        let integrator =
            WeightedIntegrator::new().with_seed(draws.seed()).with_tolerance(tolerance);
        run(&Weight::draw(family, draws)?, integrator.with_point_budget(budget), bias)
    };
    (0..repeats).into_par_iter().map(one).collect()
}

/// The percentage of runs that are not doubtful, and whose errors meet a condition.
fn share(runs: &[Run], condition: impl Fn([f64; 2]) -> bool) -> f64 {
    100.0 * runs.iter().filter(|run| run.errors.is_some_and(&condition)).count() as f64
        / runs.len() as f64
}

pub(super) fn study() -> Result<String> {
    let mut text = String::from(
        "| Weight | Mean missed | Constant missed | By over ten half-widths | Doubtful | Evaluations |\n\
         | --- | ---: | ---: | ---: | ---: | ---: |\n",
    );
    for (family, name) in FAMILIES {
        let runs = runs(family, REPEATS, BUDGET, 0.0)?;
        let [mean, log] = [0, 1].map(|i| share(&runs, |errors| errors[i] > 1.0));
        let (far, doubtful) =
            (share(&runs, |[a, b]| a.max(b) > 10.0), 100.0 - share(&runs, |_| true));
        let points = median(runs.iter().map(|run| run.points as f64));
        writeln!(
            text,
            "| {name} | {mean:.1}% | {log:.1}% | {far:.1}% | {doubtful:.1}% | {points} |"
        )?;
    }
    Ok(format!("{text}\n{}\n{}", costs()?, gains()?))
}

/// The median evaluations to the default tolerance, beside those of the plain integrator on the weight.
fn costs() -> Result<String> {
    let mut text =
        String::from("| Weight | With `log_weight` | Plain `integrate` |\n| --- | ---: | ---: |\n");
    let mut line = |name: &str, weight: Weight| -> Result<()> {
        let one = |seed| run(&weight, WeightedIntegrator::new().with_seed(seed), 0.0);
        let runs: Vec<_> = (0..COST_SEEDS).into_par_iter().map(one).collect::<Result<_>>()?;
        let space = AnyProduct::new(weight.space.parse()?)?;
        let plain = Integrator::new().integrate(&space, |x| weight.log(x).exp())?;
        let plain = if plain.stop == lowdisc::Stop::Tolerance {
            plain.points.to_string()
        } else {
            "fails".into()
        };
        Ok(writeln!(
            text,
            "| {name} | {} | {plain} |",
            median(runs.iter().map(|run| run.points as f64))
        )?)
    };
    let draws = &mut Draws::new(0);
    for kappa in [1.0, 3.0, 10.0, 100.0, 1e3, 1e5] {
        let fisher = MatrixFisher::new(&(rotation(draws)?.matrix() * kappa))?;
        line(
            &format!("exp(κ tr CᵀR) on SO(3), κ = {kappa}"),
            Weight::on("so:3").with(1.0, fisher)?,
        )?;
    }
    let three =
        (0..3).try_fold(Weight::on("so:3"), |weight, _| weight.with_peak(draws, 1.0, 2.0))?;
    line("Three peaks on SO(3), each 2° wide", three)?;
    let peak = VonMisesFisher::new(&direction(10, draws)?, 1e3)?;
    line("exp(1000 μ·x) on the sphere in R¹⁰", Weight::on("sphere:10").with(1.0, peak)?)?;
    Ok(text)
}

/// The RMS error of 1,024 random points over that of as many Sobol points, on the mean of the log density.
fn gains() -> Result<String> {
    fn gain(own: &impl Distribution) -> Result<f64> {
        let logs = |seed| {
            Ok(own.sample(Method::Sobol, 1024, seed)?.map(|x| own.log_density(&x)).collect())
        };
        let logs: Vec<Vec<f64>> = (0..GAIN_SEEDS).map(logs).collect::<Result<_>>()?;
        let means = DVector::from_iterator(
            logs.len(),
            logs.iter().map(|logs| logs.iter().sum::<f64>() / 1024.0),
        );
        Ok((DVector::from(logs.concat()).variance() / 1024.0 / means.variance()).sqrt())
    }
    let (draws, diagonal) = (&mut Draws::new(0), DVector::from(vec![0.0, -5.0, -20.0, -100.0]));
    let singular = Matrix3::from_diagonal(&Vector3::new(25.0, 5.0, -1.0));
    let mut text = String::from("| Distribution | Gain |\n| --- | ---: |\n");
    for (name, gain) in [
        (
            "von Mises–Fisher in R³, κ = 50",
            gain(&VonMisesFisher::new(&direction(3, draws)?, 50.0)?)?,
        ),
        (
            "von Mises–Fisher in R⁷⁶⁸, κ = 500",
            gain(&VonMisesFisher::new(&direction(768, draws)?, 500.0)?)?,
        ),
        (
            "Bingham, A = diag(0, −5, −20, −100)",
            gain(&Bingham::new(&DMatrix::from_diagonal(&diagonal))?)?,
        ),
        ("Matrix Fisher, F = diag(25, 5, −1)", gain(&MatrixFisher::new(&singular)?)?),
    ] {
        writeln!(text, "| {name} | {gain:.0} |")?;
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_hold_under_every_kind_of_weight_and_not_on_biased_values() {
        let each = |repeats, bias| {
            FAMILIES.into_iter().flat_map(move |own| runs(own.0, repeats, 20_000, bias).unwrap())
        };
        let found: Vec<_> = each(8, 0.0).collect();
        assert!(share(&found, |_| true) > 80.0 && share(&found, |[a, b]| a.max(b) > 1.0) < 15.0);
        assert!(share(&each(2, 0.05).collect::<Vec<_>>(), |[a, b]| a.min(b) > 1.0) > 60.0);
    }
}
