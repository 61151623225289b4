//! The Gauss rule of a discrete measure on the line.

use nalgebra::DMatrix;

use super::Eigen;

/// At most `m` nodes and weights that have the moments of `points` up to degree 2*m* − 1. The
/// weights sum to 1.
///
/// The nodes are the eigenvalues of the measure's Jacobi matrix, and the weights are the squared
/// first entries of its eigenvectors (Golub and Welsch). Each point joins that matrix as a new first
/// row, and plane rotations make it tridiagonal again (Gragg and Harrod). Unlike a recurrence, that is
/// stable for a measure with gaps, such as one with two narrow peaks.
pub(crate) fn gauss_rule(points: impl IntoIterator<Item = [f64; 2]>, m: usize) -> Vec<[f64; 2]> {
    // `beside[k]` joins rows k − 1 and k. The first is the root of the mass.
    let (mut diagonal, mut beside) = (vec![0.0; m], vec![0.0; m + 1]);
    for [node, weight] in points {
        // The new row moves down. It has its diagonal entry, and those that join it to the rows
        // above and below. The bulge joins those two rows, and each rotation clears it.
        let (mut own, mut above, mut below, mut bulge) = (node, weight.sqrt(), 0.0, beside[0]);
        for k in 0..m {
            let length = libm::hypot(above, bulge);
            let (c, s) = if length > 0.0 { (above / length, bulge / length) } else { (1.0, 0.0) };
            let difference = diagonal[k] - own;
            let shift = s * s * difference + 2.0 * c * s * below;
            (beside[k], above) = (length, c * s * difference + (c * c - s * s) * below);
            (diagonal[k], own) = (own + shift, diagonal[k] - shift);
            (bulge, below) = (s * beside[k + 1], c * beside[k + 1]);
        }
    }
    let Eigen { values, vectors } =
        Eigen::new(DMatrix::from_fn(m, m, |i, j| match i.abs_diff(j) {
            0 => diagonal[i],
            1 => beside[i.max(j)],
            _ => 0.0,
        }));
    let rule = (0..m).map(|i| [values[i], vectors[(0, i)] * vectors[(0, i)]]);
    // A weight that is lost in the rounding of the others has an arbitrary node.
    rule.filter(|point| point[1] > 1e-32).collect()
}
