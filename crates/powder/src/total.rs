//! The sum over all patches: the spectrum and its error.

use worklimit::{Limit, Stopped};

use crate::binning::Histogram;
use crate::fit::Samples;
use crate::history::{History, Stage};
use crate::patch::Patch;

/// The differences that estimate the error vanish in some bins by chance. So each bin's relative
/// error is taken to be at least this fraction of the whole spectrum's.
const FLOOR: f64 = 0.3;

/// The patches' errors of one kind in one slot.
#[derive(Clone, Copy, Default)]
struct Errors {
    sum: f64,
    squares: f64,
}

impl Errors {
    fn add(&mut self, error: f64) {
        self.sum += error;
        self.squares += error * error;
    }

    /// The square of their total. They may add up, but are not trusted to cancel more than
    /// independent errors would.
    fn square(self) -> f64 {
        self.squares.max(self.sum * self.sum)
    }

    /// The same for interpolation errors. If many have one sign, they are a bias that falls as
    /// slowly as 1/degree, and the difference between two degrees then shows only half of it.
    fn square_of_fits(self) -> f64 {
        // The sum of independent errors seldom has a square of over three times its variance.
        self.square().max(4.0 * (self.sum * self.sum - 3.0 * self.squares))
    }
}

/// A spectrum, with a slot on each side of the bins.
pub(crate) struct Total {
    pub(crate) masses: Vec<f64>,
    pub(crate) errors: Vec<f64>,
    /// The Euclidean norm of the masses over the bins. The errors below are such norms too.
    pub(crate) norm: f64,
    pub(crate) error: f64,
    /// The part that more directions would remove.
    pub(crate) fit_error: f64,
    /// The part that finer meshes would remove.
    pub(crate) mesh_error: f64,
    /// The part that neither would.
    pub(crate) least_error: f64,
}

impl Total {
    /// Measures every patch, with all the directions that are now known.
    pub(crate) fn of(
        patches: &mut [Patch],
        samples: &Samples,
        histogram: &mut Histogram,
        history: &mut History,
        limit: &Limit,
    ) -> Result<Self, Stopped> {
        let slots = histogram.axis.slots();
        let (mut masses, mut sums) = (vec![0.0; slots], vec![[Errors::default(); 3]; slots]);
        for patch in &mut *patches {
            patch.measure(samples, histogram, limit, |slot, share| {
                masses[slot] += share.mass;
                let errors = [share.held_out, share.shifted, share.coarse_mesh];
                sums[slot].iter_mut().zip(errors).for_each(|(sum, error)| sum.add(error));
            })?;
        }
        if !samples.has_negative_intensity() {
            // The masses outside may be far less accurate, so they must not rescale the bins.
            remove_negative(&mut masses[1..slots - 1]);
        }

        let area: f64 = patches.iter().map(|patch| patch.triangle.area()).sum();
        let scale = |x: f64| x / area * samples.intensity_unit();
        let over_bins = |square: &dyn Fn(usize) -> f64| (1..slots - 1).map(square).sum::<f64>();
        let norm = |square: &dyn Fn(usize) -> f64| scale(over_bins(square).sqrt());
        let mass = |slot: usize| masses[slot] * masses[slot];
        let with_floor = |square: &dyn Fn(usize) -> f64| -> Vec<f64> {
            let floor = FLOOR * FLOOR * (over_bins(square) / over_bins(&mass)).min(1.0);
            let bin = |slot| if (1..slots - 1).contains(&slot) { floor * mass(slot) } else { 0.0 };
            (0..slots).map(|slot| square(slot) + bin(slot)).collect()
        };
        let fits =
            with_floor(&|slot| sums[slot][0].square_of_fits() + sums[slot][1].square_of_fits());
        let meshes = with_floor(&|slot| sums[slot][2].square());
        let mesh = |slot: usize| meshes[slot];
        let multiple = history.push(Stage {
            masses: masses[1..slots - 1].iter().map(|&mass| scale(mass)).collect(),
            fit_error: norm(&|slot| fits[slot]),
            mesh_error: norm(&mesh),
        });
        let fit = |slot: usize| multiple * multiple * fits[slot];
        let whole: f64 = masses.iter().map(|mass| mass.abs()).sum();
        let least = histogram.axis.least_error(over_bins(&mass).sqrt(), whole);
        // It is shared among the bins as their masses are, so bins that are all empty have none.
        let squares = over_bins(&mass).max(f64::MIN_POSITIVE);
        let all = |slot| fit(slot) + mesh(slot) + least * least * (mass(slot) / squares).min(1.0);
        Ok(Self {
            norm: norm(&mass),
            error: norm(&all),
            fit_error: norm(&fit),
            mesh_error: norm(&mesh),
            least_error: scale(least),
            errors: (0..slots).map(|slot| scale(all(slot).sqrt())).collect(),
            masses: masses.iter().map(|&mass| scale(mass)).collect(),
        })
    }
}

/// An interpolated intensity dips below 0 where the true one only reaches it. This removes the
/// negative masses that result, and keeps the total.
fn remove_negative(masses: &mut [f64]) {
    let total: f64 = masses.iter().sum();
    let positive: f64 = masses.iter().map(|mass| mass.max(0.0)).sum();
    let scale = if total > 0.0 { total / positive } else { 0.0 };
    masses.iter_mut().for_each(|mass| *mass = mass.max(0.0) * scale);
}
