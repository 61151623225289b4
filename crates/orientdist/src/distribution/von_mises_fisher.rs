//! The von Mises–Fisher distribution.

use std::f64::consts::PI;

use lowdisc::{Capabilities, Design, Method, Space};
use nalgebra::DVector;

use super::angle::Angle;
use super::centre::sealed::Point;
use super::zonal::Zonal;
use super::{Distribution, MAX_CONCENTRATION, Radial};
use crate::Error;

/// The von Mises–Fisher distribution of unit vectors in Rⁿ, with the density proportional to exp(κ μ·*x*).
///
/// A point costs O(*n*), and the rules go up to degree 255.
///
/// ```
/// use orientdist::nalgebra::DVector;
/// use orientdist::{Space, VonMisesFisher};
///
/// let aligned = VonMisesFisher::new(&DVector::from(vec![0.0, 0.0, 1.0]), 20.0)?;
/// let height = aligned.integrate(|x| x[2])?;
/// assert!((height.value - 0.95).abs() < 1e-3);
/// # Ok::<(), orientdist::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct VonMisesFisher {
    radial: Radial<DVector<f64>>,
    kappa: f64,
}

impl VonMisesFisher {
    /// The distribution about the direction of `mean`, which may have any length but 0.
    ///
    /// # Errors
    ///
    /// If `mean` is zero, is not finite or has fewer than two coordinates, or `kappa` is not from 0 to 10³⁰.
    pub fn new(mean: &DVector<f64>, kappa: f64) -> Result<Self, Error> {
        let pole = mean.pole()?;
        if !(0.0..=MAX_CONCENTRATION).contains(&kappa) {
            return Err(Error::Concentration { kappa });
        }
        let angle = Angle::of_peak(pole.volume(), PI, |angle| exponent(kappa, angle))?;
        let fisher = (mean.len() == 3).then_some(kappa);
        Ok(Self { radial: Radial::of(Zonal { pole, angle, fisher }), kappa })
    }

    /// The logarithm of the mean of exp(κ μ·*x*) over uniform *x*.
    pub fn log_normalizer(&self) -> f64 {
        self.kappa + self.radial.0.angle.log_mean()
    }
}

/// κ·(cos θ − 1), without cancellation.
fn exponent(kappa: f64, angle: f64) -> f64 {
    let sin = libm::sin(angle / 2.0);
    -2.0 * kappa * sin * sin
}

impl Space for VonMisesFisher {
    type Element = DVector<f64>;

    lowdisc::forward_map!(radial);

    fn element(&self, row: &[f64]) -> DVector<f64> {
        DVector::from_column_slice(row)
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, lowdisc::Error> {
        self.radial.design(method, count)
    }

    fn capabilities(&self) -> Capabilities {
        self.radial.capabilities()
    }
}

impl Distribution for VonMisesFisher {
    fn log_density(&self, point: &DVector<f64>) -> f64 {
        let Zonal { pole, angle, .. } = &*self.radial.0;
        exponent(self.kappa, pole.angle_to(point.as_slice())) - angle.log_mean()
    }
}
