//! Any density of the angle from a direction or a rotation.

use std::convert::Infallible;
use std::marker::PhantomData;
use std::sync::Arc;

use lowdisc::lanes::{Tile, run_scalar, run_tiles};
use lowdisc::parts::check_len;
use lowdisc::{Capabilities, Design, Method, Space};

use super::Distribution;
use super::angle::{Angle, Density, Volume};
use super::centre::Centre;
use super::zonal::Zonal;
use crate::numerics::largest;
use crate::{CallError, Error};

/// The equal pieces that a density is first tried on. Their nodes are at most 0.07° apart.
const FIRST_PANELS: u32 = 256;

/// The times that the first and last of those are halved. Their nodes then come within 2·10⁻⁶ of the ends.
const HALVINGS: u32 = 6;

/// A density that is summed from a series may be negative by this fraction of its largest value,
/// through rounding alone.
const ROUNDING: f64 = 1e-12;

/// A distribution whose density is a function of the angle from a direction or a rotation.
///
/// The density is **relative to the uniform measure**, and need not be normalised: a constant gives
/// the uniform distribution, and not a uniform angle. It is tabulated once, to about 10⁻¹³ in
/// probability, and may have jumps and integrable poles. A ring that is narrower than 1/2500 of the
/// range of angles can be missed. The quadrature rules go up to degree 255.
///
/// ```
/// use orientdist::nalgebra::{DVector, Rotation3};
/// use orientdist::{Radial, Space};
///
/// let z = DVector::from(vec![0.0, 0.0, 1.0]);
/// let watson = Radial::new(&z, 180.0, |angle| (9.0 * angle.cos().powi(2)).exp())?;
/// assert!(watson.rule_of_degree(1, 0)?.mean(|x| x[2])?.abs() < 1e-13);
///
/// let ball = Radial::new(&Rotation3::identity(), 10.0, |_| 1.0)?;
/// assert!(ball.sobol(0)?.take(100).all(|r| r.angle().to_degrees() < 10.0));
/// # Ok::<(), orientdist::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Radial<C>(pub(super) Arc<Zonal>, PhantomData<C>);

impl<C: Centre> Radial<C> {
    /// The distribution within an angle of `centre`, in **degrees**. `density` gets **radians**.
    ///
    /// # Errors
    ///
    /// If the centre is not a direction or a rotation, `within` is not positive or is above 180, or
    /// the density is negative, not finite, nowhere positive or too rough to integrate.
    pub fn new(centre: &C, within: f64, density: impl Fn(f64) -> f64) -> Result<Self, Error> {
        let batch =
            |angles: &[f64]| Ok::<_, Infallible>(angles.iter().map(|&a| density(a)).collect());
        Self::from_batches(centre, within, batch).map_err(|CallError::Library(error)| error)
    }

    /// [`new`](Self::new) for a density that takes many angles at once, and can fail.
    ///
    /// # Errors
    ///
    /// The density's own, or as for `new`.
    pub fn from_batches<E>(
        centre: &C,
        within: f64,
        mut density: impl FnMut(&[f64]) -> Result<Vec<f64>, E>,
    ) -> Result<Self, CallError<E, Error>> {
        let pole = centre.pole()?;
        let angle = tabulate(pole.volume(), within, &mut density)?;
        Ok(Self::of(Zonal { pole, angle, fisher: None }))
    }

    pub(super) fn of(zonal: Zonal) -> Self {
        Self(Arc::new(zonal), PhantomData)
    }

    /// The tabulated density, to store a distribution without its function.
    #[doc(hidden)]
    pub fn table(&self) -> Vec<f64> {
        self.0.angle.numbers()
    }

    /// The distribution that has this [`table`](Self::table), with the same bits.
    #[doc(hidden)]
    pub fn from_table(centre: &C, table: &[f64]) -> Result<Self, Error> {
        let pole = centre.pole()?;
        Ok(Self::of(Zonal {
            angle: Angle::from_numbers(pole.volume(), table)?,
            pole,
            fisher: None,
        }))
    }
}

/// Checks and tabulates a user's density, up to `within` degrees.
fn tabulate<E>(
    volume: Volume,
    within: f64,
    density: Density<'_, E>,
) -> Result<Angle, CallError<E, Error>> {
    if !(1e-12..=180.0).contains(&within) {
        return Err(Error::Within { degrees: within }.into());
    }
    let mut peak = 0.0;
    let mut log_density = |angles: &[f64]| {
        // Formulas often divide by the angle, so 0 is replaced by a hundredth of the next node.
        let next = |i: usize| if angles[i] == 0.0 { angles[i + 1] / 100.0 } else { angles[i] };
        let angles: Vec<_> = (0..angles.len()).map(next).collect();
        let values = density(&angles).map_err(CallError::Function)?;
        check_len(values.len(), angles.len()).map_err(Error::from)?;
        peak = largest(values.iter().copied().filter(|x| x.is_finite()).chain([peak]));
        let log = |(&value, &angle): (&f64, &f64)| {
            if !(-ROUNDING * peak..=peak).contains(&value) {
                return Err(CallError::Library(Error::Density { value, angle }));
            }
            Ok(libm::log(value.max(0.0)))
        };
        values.iter().zip(&angles).map(log).collect()
    };
    Angle::new(volume, &breaks(within.to_radians()), &mut log_density)
}

/// The ends of the first pieces, which shrink towards both ends, where peaks are usual.
fn breaks(last: f64) -> Vec<f64> {
    let step = f64::from(FIRST_PANELS).recip();
    let near = (1..=HALVINGS).map(|halvings| step / f64::from(1 << halvings));
    let equal = (0..=FIRST_PANELS).map(|i| f64::from(i) * step);
    let mut breaks: Vec<_> =
        near.flat_map(|x| [x, 1.0 - x]).chain(equal).map(|x| x * last).collect();
    breaks.sort_by(f64::total_cmp);
    breaks
}

impl<C: Centre> Space for Radial<C> {
    type Element = C;

    fn cube_dimension(&self) -> usize {
        self.0.cube_dimension()
    }

    fn element_len(&self) -> usize {
        self.0.element_len()
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        run_scalar(&*self.0, cube, row);
    }

    fn element(&self, row: &[f64]) -> C {
        C::from_row(row)
    }

    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>) {
        run_tiles(&*self.0, groups, cube, rows, scratch);
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, lowdisc::Error> {
        super::design(self, method, count)
    }

    fn capabilities(&self) -> Capabilities {
        self.0.capabilities()
    }
}

impl<C: Centre> Distribution for Radial<C> {
    /// It is interpolated in the table, and is −∞ past `within` and where the density was 0.
    fn log_density(&self, point: &C) -> f64 {
        self.0.angle.log_density(self.0.pole.angle_to(&point.row()))
    }
}
