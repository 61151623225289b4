//! An array from a file, as rows of a space.

use anyhow::{Result, bail};
use lowdisc::nalgebra::{Quaternion, UnitQuaternion};
use lowdisc::{Metric, PointSet};
use orthoseq::Sphere;
use shapeio::{Array, Format, Scalar};

use crate::cli::table::tuple;
use crate::{AnySpace, Layout, SpaceName};

/// The rows of `array`, if it has a shape that the space takes and every point is on it.
pub(super) fn check(array: Array, name: SpaceName, space: &AnySpace) -> Result<Vec<f64>> {
    let (layout, takes_quaternions) = (Layout::of(name), name == SpaceName::SpecialOrthogonal(3));
    if fits(&array, layout) {
        check_defects(&array, &name.to_string(), &|row| space.defect(row))?;
        return Ok(array.data);
    }
    if takes_quaternions && fits(&array, Layout::Quaternion) {
        let sphere = Sphere::new(4)?;
        check_defects(&array, "the unit quaternions", &|row| sphere.defect(row))?;
        let mut rows = Vec::new();
        rows.try_reserve_exact(9 * array.count())?;
        rows.extend(array.elements().flat_map(rotation_matrix));
        return Ok(rows);
    }

    if array.format == Format::Table {
        let (found, needed) = (array.shape[1], layout.len());
        let other = if takes_quaternions { ", or 4 for quaternions" } else { "" };
        bail!("the number of numeric columns is {found}, and {name} needs {needed}{other}");
    }
    let kind = |is_complex| if is_complex { "complex" } else { "real" };
    bail!(
        "the array is {} with shape {}, and {name} needs a {} one with shape {}{}",
        kind(array.scalar == Scalar::Complex),
        tuple(array.count(), &array.shape[1..]),
        kind(layout.is_complex()),
        tuple("COUNT", &layout.axes()),
        if takes_quaternions { ", or (COUNT, 4) for quaternions" } else { "" },
    )
}

/// Whether each element has the layout's axes, or is that flattened.
fn fits(array: &Array, layout: Layout) -> bool {
    let is_complex = array.scalar == Scalar::Complex;
    match array.shape[1..] {
        _ if is_complex && !layout.is_complex() => false,
        [] | [_] => array.data.len() / array.count() == layout.len(),
        ref axes => is_complex == layout.is_complex() && axes == layout.axes(),
    }
}

fn check_defects(array: &Array, manifold: &str, defect: &dyn Fn(&[f64]) -> f64) -> Result<()> {
    let limit = PointSet::<AnySpace>::MAX_DEFECT;
    for (index, row) in array.elements().enumerate() {
        // Huge entries overflow on the way to their defect.
        let defect = Some(defect(row)).filter(|d| !d.is_nan()).unwrap_or(f64::INFINITY);
        if defect > limit {
            let place = match array.format {
                Format::Table => format!("{} (row {})", array.place(index), index + 1),
                _ => array.place(index).to_string(),
            };
            bail!(
                "{place}: the point is off {manifold} by {defect:.3e}, and the limit is {limit:e}"
            );
        }
    }
    Ok(())
}

fn rotation_matrix(xyzw: &[f64]) -> [f64; 9] {
    let quaternion = Quaternion::new(xyzw[3], xyzw[0], xyzw[1], xyzw[2]);
    let matrix = UnitQuaternion::from_quaternion(quaternion).to_rotation_matrix();
    std::array::from_fn(|i| matrix[(i / 3, i % 3)])
}
