//! One triangle's contribution to the spectrum, and to its error.
//!
//! Errors are measured as differences between spectra, in the user's bins and with the user's
//! broadening. So no directions are spent on a weak line, on one outside the bins, or on two lines
//! whose errors cancel.

use worklimit::{Limit, Stopped};

use crate::binning::{Histogram, bin_line};
use crate::fit::{Fit, Samples, Surface, Triangle, fit_lines};
use crate::shift::{mean_error, moved};

// The factors below, and those in `shift.rs`, were calibrated on families of functions with kinks,
// jumps, cones and ridges, so that the true error exceeds the reported one in well under 5% of
// runs.

/// The ratio of an interpolant's error to its difference from the reduced interpolant, whose degree
/// is lower by 2. For a smooth function the ratio is far less, but at a kink both are about equally
/// wrong.
const HELD_OUT: f64 = 2.0;

/// The ratio of a mesh's error to its difference from a mesh of half as many steps. It tends to
/// 1/15, but is far larger where a sharp peak or step of the spectrum falls on a bin's edge.
const COARSE_MESH: f64 = 0.5;

/// The same ratio while the mesh has fewer than four steps per degree of the interpolant. The
/// coarser mesh then misses the interpolant's oscillations between the nodes, and so hides a part
/// of the interpolation error too.
const UNRESOLVED_MESH: f64 = 2.0;

/// A triangle, with the degree of its interpolant and the fineness of its mesh.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patch {
    pub(crate) triangle: Triangle,
    pub(crate) degree: usize,
    /// The steps along each side of the mesh's lattice: a multiple of 4, and at least twice the degree.
    pub(crate) steps: usize,
    /// The norm over the bins of the error from interpolation, as last measured.
    pub(crate) fit_error: f64,
    /// That error at the previous degree, or infinity.
    pub(crate) earlier_fit_error: f64,
    /// The norm of the error from the mesh.
    pub(crate) mesh_error: f64,
}

/// A patch's contribution to one slot of the axis, in units of the largest intensity.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    pub(crate) mass: f64,
    /// The change if the interpolant loses its last two degrees, and with them the last nodes.
    pub(crate) held_out: f64,
    /// The change if each line is shifted by a fraction of its largest known error. `held_out` is
    /// the integral of an oscillating error, and can vanish by chance. This cannot.
    pub(crate) shifted: f64,
    /// The change if the mesh has half as many steps.
    pub(crate) coarse_mesh: f64,
}

impl Patch {
    pub(crate) fn new(triangle: Triangle, degree: usize, steps: usize) -> Self {
        let (steps, unknown) = (steps.max(2 * degree).next_multiple_of(4), f64::INFINITY);
        Self {
            triangle,
            degree,
            steps,
            fit_error: unknown,
            earlier_fit_error: unknown,
            mesh_error: unknown,
        }
    }

    /// Bins the patch, updates its errors, and gives each slot that it touches to `take`. The masses
    /// are weighted by the solid angle, and the errors likewise.
    pub(crate) fn measure(
        &mut self,
        samples: &Samples,
        histogram: &mut Histogram,
        limit: &Limit,
        mut take: impl FnMut(usize, Share),
    ) -> Result<(), Stopped> {
        let layers =
            self.bin_layers(samples, histogram, limit).inspect_err(|_| histogram.clear())?;
        let (area, unit) = (self.triangle.area(), samples.intensity_unit());
        let bins = 1..histogram.axis.slots() - 1;
        let of_mesh = if self.steps < 4 * self.degree { UNRESOLVED_MESH } else { COARSE_MESH };
        let (mut fit, mut mesh) = (0.0, 0.0);
        histogram.drain(|slot, masses| {
            let [mass, coarse, reduced, shifted] =
                layers.map(|(layer, mesh_area)| masses[layer] / unit * (area / mesh_area));
            let share = Share {
                mass,
                held_out: HELD_OUT * (reduced - coarse),
                shifted: shifted - coarse,
                coarse_mesh: of_mesh * (coarse - mass),
            };
            if bins.contains(&slot) {
                fit += share.held_out * share.held_out + share.shifted * share.shifted;
                mesh += share.coarse_mesh * share.coarse_mesh;
            }
            take(slot, share);
        });
        (self.fit_error, self.mesh_error) = (f64::sqrt(fit) * unit, f64::sqrt(mesh) * unit);
        Ok(())
    }

    /// Bins four spectra, each in its own layer of the histogram: the interpolant on the mesh, and
    /// on a mesh of half as many steps the interpolant, the reduced one and the shifted one. It
    /// returns the layer of each, and the area of its mesh.
    fn bin_layers(
        &self,
        samples: &Samples,
        histogram: &mut Histogram,
        limit: &Limit,
    ) -> Result<[(usize, f64); 4], Stopped> {
        let lines = fit_lines(samples, &self.triangle, self.degree);
        let bin_layer = |histogram: &mut Histogram, steps, surfaces: &[[Surface; 2]]| {
            let line = |line| bin_line(histogram, &self.triangle, line, steps, limit);
            let binned: Vec<_> = surfaces.iter().map(line).collect::<Result<_, _>>()?;
            Ok(((histogram.end_layer(), binned[0].area), binned))
        };
        let each = |part: fn(&Fit) -> Surface| -> Vec<_> {
            lines.iter().map(|line| line.each_ref().map(part)).collect()
        };
        let (full, half) = (each(|fit| fit.full.clone()), self.steps / 2);
        let (fine, _) = bin_layer(histogram, self.steps, &full)?;
        let (coarse, binned) = bin_layer(histogram, half, &full)?;

        let (mut shifted, mut is_exact) = (Vec::new(), true);
        for ([position, intensity], binned) in lines.iter().zip(&binned) {
            let moved = moved(&histogram.axis, position, binned, samples.positions);
            is_exact &= moved.is_none() && intensity.error() == 0.0;
            let moved = moved.unwrap_or_else(|| position.full.clone());
            shifted.push([moved, intensity.full.plus(mean_error(intensity))]);
        }
        if is_exact {
            return Ok([fine, coarse, coarse, coarse]);
        }
        let (reduced, _) = bin_layer(histogram, half, &each(|fit| fit.reduced.clone()))?;
        Ok([fine, coarse, reduced, bin_layer(histogram, half, &shifted)?.0])
    }
}
