//! Rotations as rows, matrices and quaternions.

use nalgebra::{Matrix3, Rotation3};
use orthoseq::pointgroup::quaternion::{self, Quaternion};
use orthoseq::pointgroup::vector::resized;

pub(crate) fn rotation_of(row: &[f64]) -> Rotation3<f64> {
    Rotation3::from_matrix_unchecked(Matrix3::from_row_slice(row))
}

pub(crate) fn quaternion_of(row: &[f64]) -> Quaternion {
    quaternion::from_matrix(&std::array::from_fn(|i| resized(&row[3 * i..])))
}

/// Writes the row of a quaternion, which may have any length.
pub(crate) fn write_rotation(quaternion: &[f64], row: &mut [f64]) {
    row.copy_from_slice(quaternion::matrix(&resized(quaternion)).as_flattened());
}
