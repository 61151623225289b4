//! A point group from a file of its matrices or quaternions.

use std::array::from_fn;
use std::path::Path;

use anyhow::{Result, bail};
use pointgroup::vector::Matrix;
use pointgroup::{Symmetry, quaternion};
use shapeio::{Array, Scalar};

use crate::cli::message;
use crate::cli::table::tuple;
use crate::orientation::is_scalar_name;

/// Entries that were rounded to three decimals are this close to the true ones, with room to spare.
const ROUNDING: f64 = 1e-2;

/// The group in a table or an array. A matrix takes one row of nine numbers, or three of three.
pub(super) fn read(path: &Path) -> Result<Symmetry> {
    let array = shapeio::read_array(path)?;
    array
        .notes
        .iter()
        .for_each(|note| message::warning(format_args!("{}: {note}", path.display())));
    match (array.scalar == Scalar::Complex, &array.shape[1..]) {
        (false, [4]) => of_quaternions(&array, path),
        (false, [9] | [3, 3] | [3]) if array.data.len().is_multiple_of(9) => {
            let rows = array.data.as_chunks().0;
            Ok(Symmetry::from_matrices(rows.as_chunks().0)?)
        }
        (_, axes) => bail!(
            "a group is given as real matrices of 3 x 3 or as quaternions, and the shape is {}",
            tuple(array.count(), axes)
        ),
    }
}

/// A header says where the scalar part is. Otherwise both places are tried, since few sets of
/// quaternions are a group in both orders.
fn of_quaternions(array: &Array, path: &Path) -> Result<Symmetry> {
    let quaternions = array.data.as_chunks::<4>().0;
    let is_unit =
        |q: &[f64; 4]| (q.iter().map(|x| x * x).sum::<f64>() - 1.0).abs() < 2.0 * ROUNDING;
    if let Some(index) = quaternions.iter().position(|q| !is_unit(q)) {
        bail!("{}: the quaternion does not have length 1", array.place(index));
    }
    let read = |scalar: usize| {
        let others: Vec<_> = (0..4).filter(|&part| part != scalar).chain([scalar]).collect();
        let matrix = |q: &[f64; 4]| quaternion::matrix(&from_fn(|part| q[others[part]]));
        Symmetry::from_matrices(&quaternions.iter().map(matrix).collect::<Vec<_>>())
    };
    let mut names = array.columns.iter().map(|column| column.name.as_deref().unwrap_or(""));
    if let Some(scalar) = names.position(is_scalar_name) {
        return Ok(read(scalar)?);
    }
    match (read(3), read(0)) {
        (Ok(last), Ok(first)) if !is_same(last, first) => {
            // Programs list the identity first.
            let (group, order) = match quaternions[0][0].abs() > 1.0 - ROUNDING {
                true => (first, "w, x, y, z"),
                false => (last, "x, y, z, w"),
            };
            message::warning(format_args!(
                "{}: the quaternions are read as {order}, but are another group in the other \
                 order; a header with these names settles it",
                path.display()
            ));
            Ok(group)
        }
        (Err(_), Ok(group)) => Ok(group),
        (last, _) => Ok(last?),
    }
}

fn is_same(a: Symmetry, b: Symmetry) -> bool {
    let is_near = |a: &Matrix<3>, b: &Matrix<3>| {
        a.as_flattened().iter().zip(b.as_flattened()).all(|(a, b)| (a - b).abs() < ROUNDING)
    };
    let others = b.matrices();
    a.matrices().iter().all(|own| others.iter().any(|other| is_near(own, other)))
}
