//! A perturbation of each line by the size of its interpolation error, in the direction that
//! changes the bins most. The resulting change of the spectrum is one of the error estimates.

use crate::binning::{Axis, Binned};
use crate::fit::{Fit, Surface};

/// The ratio of a line's mean error on a patch to the largest held-out error of the reduced
/// interpolant. It is calibrated together with the factors in `patch.rs`.
const MEAN_OF_HELD_OUT: f64 = 0.25;

/// The ratio of that mean error to the largest known error of the full interpolant.
const MEAN_OF_CHECK: f64 = 0.4;

/// A line is assumed to be within this many times its largest known error of its interpolant.
const MARGIN: f64 = 3.0;

/// If more edges than this are within that margin of a line's range, one is well inside the range.
const FEW_EDGES: usize = 3;

/// The spectrum is taken to end at an edge if a position has come within this fraction of a line's
/// error of it, and none has passed it. That would be unlikely if the spectrum continued past the
/// edge.
const TOUCHING: f64 = 0.002;

/// The position, moved by about as much as it may be wrong, or `None` if it is exact. `known` is the
/// range of all the positions that have been evaluated.
pub(crate) fn moved(
    axis: &Axis,
    position: &Fit,
    binned: &Binned,
    known: [f64; 2],
) -> Option<Surface> {
    let special =
        shift_of_plateau(axis, position).or_else(|| shift_towards(axis, position, binned));
    if let Some(shift) = special {
        return (shift != 0.0 || position.error() > 0.0).then(|| position.full.plus(shift));
    }
    let stretched = stretched_over_edge(axis, position, binned, known);
    (position.error() > 0.0)
        .then(|| stretched.as_ref().unwrap_or(&position.full).plus(mean_error(position)))
}

/// The assumed mean error over the patch. It has the sign of the largest error, so that the shifts
/// of two sorted lines cancel where they cross, as their errors do.
pub(crate) fn mean_error(fit: &Fit) -> f64 {
    let [held_out, check] =
        [MEAN_OF_HELD_OUT * fit.held_out_error, MEAN_OF_CHECK * fit.check_error];
    if held_out.abs() > check.abs() { held_out } else { check }
}

/// The shift towards the bins of a line that is outside them, or barely inside. Only its extreme
/// part then counts, where the error may have its full size, as at the tip of a cone that the
/// interpolant rounds off.
fn shift_towards(axis: &Axis, position: &Fit, binned: &Binned) -> Option<f64> {
    let error = position.error();
    let ([start, end], [lowest, highest]) = (axis.ends(), binned.range);
    let (gap, sign) =
        if start - highest > lowest - end { (start - highest, 1.0) } else { (lowest - end, -1.0) };
    // A line that gives the bins nothing may also reach them between the corners of the mesh.
    let size = if gap > axis.reach() { MARGIN * (error + binned.sag) } else { error / 2.0 };
    // A longer shift than that to the middle of the bins could carry the line past them.
    let to_middle = (start.midpoint(end) - lowest.midpoint(highest)).abs();
    (gap > -MARGIN * error && to_middle > error / 4.0).then_some(sign * size.min(to_middle))
}

/// The shift of a line with a plateau at an edge, as a position that is clipped at 0 has. Half of
/// the interpolant's ripple falls on the wrong side, whatever its degree. That error has the same
/// sign in every patch, so the shift has too.
fn shift_of_plateau(axis: &Axis, position: &Fit) -> Option<f64> {
    let edges = axis.sharp_edges_near(position.plateau?, position.error());
    edges.first().map(|_| position.error() / 2.0)
}

/// The position with its range widened, if that ends near an edge. Both interpolants round off a
/// valley that runs between two rows of nodes, so neither shows the mass that lies past the edge.
///
/// If a line spans several edges the ordinary shift reveals that error, so this is only for lines
/// near a few. It is also not for an edge at which the whole spectrum ends.
fn stretched_over_edge(
    axis: &Axis,
    position: &Fit,
    binned: &Binned,
    known: [f64; 2],
) -> Option<Surface> {
    let (error, [lowest, highest]) = (position.error(), binned.range);
    let (reach, middle, half) =
        (MARGIN * error, lowest.midpoint(highest), (highest - lowest) / 2.0);
    let is_touching = |gap: f64| (0.0..=TOUCHING * error).contains(&gap);
    let may_be_passed = |edge: &f64| !is_touching(known[0] - edge) && !is_touching(edge - known[1]);
    let is_grazing = |end: f64| axis.sharp_edges_near(end, reach).iter().any(may_be_passed);
    let has_few_edges = axis.sharp_edges_near(middle, half + reach).len() <= FEW_EDGES;
    (has_few_edges && half > 0.0 && (is_grazing(lowest) || is_grazing(highest)))
        .then(|| position.full.stretched(middle, 1.0 + reach / 2.0 / half.max(error)))
}
