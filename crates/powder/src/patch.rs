//! One triangle's part of the spectrum, and of its error.
//!
//! Errors are measured where they matter: as differences between spectra, in the user's bins and
//! with the user's broadening. So a weak line, or one outside the bins, asks for no directions, and
//! neither do two lines whose errors cancel.

use worklimit::{Limit, Stopped};

use crate::binning::{Histogram, draw};
use crate::fit::{Fit, Samples, Surface, Triangle, fit_lines};
use crate::shift::{mean_error, moved};

// The factors below, and those of the shifts, were set on families of kinks, jumps, cones and
// ridges, so that the true error exceeds the reported one in well under 5% of runs.

/// The error of an interpolant, over its difference from the reduced one. For a smooth function it
/// is far less, but at a kink both interpolants are about as wrong.
const HELD_OUT: f64 = 2.0;

/// The error of a mesh, over its difference from one of half as many steps. That tends to 1/15,
/// but is far larger where a sharp peak or step of the pattern falls on an edge.
const COARSE_MESH: f64 = 0.5;

/// The same while the mesh has under four steps for each degree. The coarser one then misses the
/// interpolant's ripples between the nodes, and so hides a part of the error of interpolation too.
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
    /// What that was at the degree before, or infinity.
    pub(crate) earlier_fit_error: f64,
    /// The norm of the error from the mesh.
    pub(crate) mesh_error: f64,
}

/// What a patch gives to one slot of the axis, per unit of the largest intensity.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    pub(crate) mass: f64,
    /// The change if the interpolant loses its last two degrees, and with them the last nodes.
    pub(crate) held_out: f64,
    /// The change if each line is shifted by a part of its largest known error. The first change is
    /// an integral of an error that oscillates, and can vanish by luck. This one cannot.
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
            self.draw_layers(samples, histogram, limit).inspect_err(|_| histogram.clear())?;
        let (area, unit) = (self.triangle.area(), samples.intensity_unit());
        let bins = 1..histogram.axis.slots() - 1;
        let of_mesh = if self.steps < 4 * self.degree { UNRESOLVED_MESH } else { COARSE_MESH };
        let (mut fit, mut mesh) = (0.0, 0.0);
        histogram.drain(|slot, masses| {
            let [mass, coarse, reduced, shifted] =
                layers.map(|(layer, drawn_area)| masses[layer] / unit * (area / drawn_area));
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

    /// Draws the interpolant on the mesh, and then on one of half as many steps the interpolant,
    /// the reduced one and the shifted one. It returns the layer of each, and the area of its mesh.
    fn draw_layers(
        &self,
        samples: &Samples,
        histogram: &mut Histogram,
        limit: &Limit,
    ) -> Result<[(usize, f64); 4], Stopped> {
        let lines = fit_lines(samples, &self.triangle, self.degree);
        let draw_layer = |histogram: &mut Histogram, steps, surfaces: &[[Surface; 2]]| {
            let line = |line| draw(histogram, &self.triangle, line, steps, limit);
            let drawn: Vec<_> = surfaces.iter().map(line).collect::<Result<_, _>>()?;
            Ok(((histogram.end_layer(), drawn[0].area), drawn))
        };
        let each = |part: fn(&Fit) -> Surface| -> Vec<_> {
            lines.iter().map(|line| line.each_ref().map(part)).collect()
        };
        let (full, half) = (each(|fit| fit.full.clone()), self.steps / 2);
        let (fine, _) = draw_layer(histogram, self.steps, &full)?;
        let (coarse, drawn) = draw_layer(histogram, half, &full)?;

        let (mut shifted, mut is_exact) = (Vec::new(), true);
        for ([position, intensity], drawn) in lines.iter().zip(&drawn) {
            let moved = moved(&histogram.axis, position, drawn, samples.positions);
            is_exact &= moved.is_none() && intensity.error() == 0.0;
            let moved = moved.unwrap_or_else(|| position.full.clone());
            shifted.push([moved, intensity.full.plus(mean_error(intensity))]);
        }
        if is_exact {
            return Ok([fine, coarse, coarse, coarse]);
        }
        let (reduced, _) = draw_layer(histogram, half, &each(|fit| fit.reduced.clone()))?;
        Ok([fine, coarse, reduced, draw_layer(histogram, half, &shifted)?.0])
    }
}
