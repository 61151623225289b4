//! One triangle's part of the spectrum, and of its error.
//!
//! Errors are measured where they matter: as differences between spectra, in the user's bins and
//! with the user's broadening. So a weak line, or one outside the bins, asks for no directions, and
//! neither do two lines whose errors cancel.

use worklimit::{Limit, Stopped};

use crate::binning::{Axis, Drawn, Histogram, draw};
use crate::fit::{Fit, Samples, Surface, Triangle, fit_lines};

// The factors below were set on families of kinks, jumps, cones and ridges, so that the true
// error exceeds the reported one in well under 5% of runs.

/// The error of an interpolant, over its difference from the reduced one. For a smooth function it
/// is far less, but at a kink both interpolants are about as wrong.
const HELD_OUT: f64 = 2.0;

/// The error of a mesh, over its difference from one of half as many steps. That tends to 1/15,
/// but is far larger where a sharp peak or step of the pattern falls on an edge.
const COARSE_MESH: f64 = 0.5;

/// The same while the mesh has under four steps for each degree. The coarser one then misses the
/// interpolant's ripples between the nodes, and so hides a part of the error of interpolation too.
const UNRESOLVED_MESH: f64 = 2.0;

/// A line's mean error on a patch, over the largest one of the reduced interpolant, and over the
/// largest one of the full interpolant.
const MEAN_OF_HELD_OUT: f64 = 0.25;
const MEAN_OF_CHECK: f64 = 0.4;

/// A line may be this many times its largest known error from its interpolant.
const MARGIN: f64 = 3.0;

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

        let shifts = |([position, intensity], drawn): (&[Fit; 2], _)| {
            let axis = &histogram.axis;
            let towards =
                shift_of_plateau(axis, position).or_else(|| shift_towards(axis, position, drawn));
            [towards.unwrap_or(mean_error(position)), mean_error(intensity)]
        };
        let shifts: Vec<_> = lines.iter().zip(&drawn).map(shifts).collect();
        if shifts.iter().all(|shifts| *shifts == [0.0; 2]) {
            // The interpolants reproduce the function.
            return Ok([fine, coarse, coarse, coarse]);
        }
        let shifted: Vec<_> =
            full.iter().zip(shifts).map(|([a, b], [x, y])| [a.plus(x), b.plus(y)]).collect();
        let (reduced, _) = draw_layer(histogram, half, &each(|fit| fit.reduced.clone()))?;
        Ok([fine, coarse, reduced, draw_layer(histogram, half, &shifted)?.0])
    }
}

/// The mean error over the patch that is allowed for. It has the sign of the largest error, so that
/// the shifts of two sorted lines cancel where they swap, as their errors do.
fn mean_error(fit: &Fit) -> f64 {
    let [held_out, check] =
        [MEAN_OF_HELD_OUT * fit.held_out_error, MEAN_OF_CHECK * fit.check_error];
    if held_out.abs() > check.abs() { held_out } else { check }
}

/// The shift towards the bins of a line that at most grazes them. Only its extreme part then counts,
/// where the error may have its full size, as at the tip of a cone that the interpolant rounds off.
fn shift_towards(axis: &Axis, position: &Fit, drawn: &Drawn) -> Option<f64> {
    let error = position.error();
    let ([start, end], [lowest, highest]) = (axis.ends(), drawn.range);
    let (gap, sign) =
        if start - highest > lowest - end { (start - highest, 1.0) } else { (lowest - end, -1.0) };
    // A line that gives the bins nothing may also reach them between the corners of the mesh.
    let size = if gap > axis.reach() { MARGIN * (error + drawn.sag) } else { error / 2.0 };
    // A longer shift than that to the middle of the bins could carry the line past them.
    let to_middle = (start.midpoint(end) - lowest.midpoint(highest)).abs();
    (gap > -MARGIN * error && to_middle > error / 4.0).then_some(sign * size.min(to_middle))
}

/// The shift of a line with a plateau at an edge, as a position that is clipped at 0 has. Half of
/// the interpolant's ripple falls on the wrong side, whatever its degree. That error has the same
/// sign in every patch, so the shift has too.
fn shift_of_plateau(axis: &Axis, position: &Fit) -> Option<f64> {
    let is_at_edge = axis.has_sharp_edge_near(position.plateau?, position.error());
    is_at_edge.then(|| position.error() / 2.0)
}
