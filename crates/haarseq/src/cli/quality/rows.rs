//! What a file's columns mean: a space's rows, quaternions or angles, and perhaps a weight.

use std::f64::consts::{PI, TAU};

use anyhow::{Result, bail};
use rotgrid::{Domain, Euler, PointGroup};
use shapeio::{Array, Format, Scalar};

use super::args::Quality;
use super::file::{self, Table};
use crate::cli::table::tuple;
use crate::cli::values::SIMPSON_SIDE;
use crate::quality::Options;
use crate::{Layout, orientation};

/// How a point is written.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Plain,
    Quaternion,
    Euler(Euler),
    /// The azimuth and the polar angle of a unit vector.
    Polar,
}

/// The rows of `array`, and what they are. Doubts about that are added to `warnings`.
pub(super) fn read(
    array: &Array,
    args: &Quality,
    warnings: &mut Vec<String>,
) -> Result<(Vec<f64>, Options)> {
    let mut table = Table::new(array, &args.columns)?;
    let (form, len) = form(array, table.width(), args)?;
    let (is_chosen, is_crystal) = (!args.columns.is_empty(), file::is_crystal(&args.file));
    let is_symmetric = args.symmetry != PointGroup::TRIVIAL;

    let mut weights = None;
    if table.width() > len {
        let is_weight = |name: String| name.contains("weight") || name == "wt";
        let named = (0..=len).find(|&index| table.name(index).is_some_and(is_weight));
        if let Some(index) = named.filter(|_| !is_chosen) {
            table.put_last(index);
        }
        let values: Vec<f64> = table.column(len).collect();
        // Weights are scaled to sum to 1, to their number or to the sphere's area.
        let sum: f64 = values.iter().sum();
        let is_scaled =
            [1.0, values.len() as f64, 4.0 * PI].iter().any(|x| (sum / x - 1.0).abs() < 1e-3);
        if !(named.is_some() || is_chosen || is_crystal || is_scaled) {
            warnings
                .push("the last column is read as the weight; --columns can leave it out".into());
        }
        weights = Some(values);
    }

    if is_crystal && is_symmetric && form != Form::Polar && args.euler.is_none() {
        warnings.push(SIMPSON_SIDE.into());
    }
    if matches!(form, Form::Euler(_) | Form::Polar)
        && array.count() > 1
        && (0..len).flat_map(|index| table.column(index)).all(|angle| angle.abs() < TAU + 0.01)
    {
        warnings
            .push("the angles are read as degrees, but all are small enough for radians".into());
    }
    let rows = match form {
        Form::Plain => table.rows(len),
        Form::Quaternion => {
            if !is_chosen && !put_scalar_last(&mut table) && is_symmetric {
                let warning = "quaternions are read as x, y, z, w, which matters with a symmetry; \
                               for w, x, y, z use --columns 2,3,4,1";
                warnings.push(warning.into());
            }
            table.rows(len)
        }
        Form::Euler(axes) => table.leading().flat_map(|angles| axes.quaternion(angles)).collect(),
        Form::Polar => table.leading().flat_map(direction).collect(),
    };
    let quaternions = matches!(form, Form::Quaternion | Form::Euler(_));
    let count = args.count.map(|count| count.try_into().unwrap_or(usize::MAX));
    Ok((rows, Options { quaternions, weights, symmetry: args.symmetry, count }))
}

/// The form that fits `width` columns, and how many of them it takes. One more is a weight.
fn form(array: &Array, width: usize, args: &Quality) -> Result<(Form, usize)> {
    let (name, layout, domain) =
        (args.space, Layout::of(args.space), orientation::domain(args.space));
    let is_rotation = domain == Some(Domain::Rotations);
    if file::is_crystal(&args.file) {
        return Ok(match (domain, width) {
            (Some(Domain::Rotations), 4) => (Form::Euler(args.euler.unwrap_or(Euler::ZYZ)), 3),
            (Some(Domain::Directions | Domain::Lines), 3) => (Form::Polar, 2),
            _ => bail!(
                "a crystal file has 4 columns for so:3, or 3 for sphere:3 and grassmann:3,1, and \
                 this has {width} for {name}"
            ),
        });
    }
    let is_complex = array.scalar == Scalar::Complex;
    let (is_flat, fits) = (array.shape.len() <= 2, |len: usize| width == len || width == len + 1);
    if is_flat && !is_complex {
        match args.euler {
            Some(axes) if fits(3) => return Ok((Form::Euler(axes), 3)),
            None if fits(layout.len()) && layout.len() > 0 => {
                return Ok((Form::Plain, layout.len()));
            }
            None if fits(4) && is_rotation => return Ok((Form::Quaternion, 4)),
            _ => {}
        }
    } else if is_complex == layout.is_complex()
        && args.euler.is_none()
        && (array.shape[1..] == layout.axes() || (is_flat && width == layout.len()))
    {
        return Ok((Form::Plain, width));
    }

    let angles =
        if is_rotation && width == 3 { "; for angles, give their axes with --euler" } else { "" };
    if array.format == Format::Table || !args.columns.is_empty() {
        let (who, needed, other) = match args.euler {
            Some(_) => ("--euler".to_owned(), 3, ""),
            None => (
                name.to_string(),
                layout.len(),
                if is_rotation { ", or 4 for quaternions" } else { "" },
            ),
        };
        bail!(
            "the number of numeric columns is {width}, and {who} needs {needed}{other}, or one \
             more with a weight{angles}"
        );
    }
    let kind = |is_complex| if is_complex { "complex" } else { "real" };
    let (who, axes, other) = match args.euler {
        Some(_) => ("--euler".to_owned(), vec![3], ""),
        None => (
            name.to_string(),
            layout.axes(),
            if is_rotation { ", or (COUNT, 4) for quaternions" } else { "" },
        ),
    };
    bail!(
        "the array is {} with shape {}, and {who} needs a {} one with shape {}{other}{angles}",
        kind(is_complex),
        tuple(array.count(), &array.shape[1..]),
        kind(layout.is_complex()),
        tuple("COUNT", &axes),
    )
}

/// Puts the scalar behind the other three columns if the header names it. Returns whether it is
/// known to be there: by the header, or as the largest part, which it is in a fundamental zone.
fn put_scalar_last(table: &mut Table<'_>) -> bool {
    let is_scalar = |name: String| ["w", "qw", "q_w", "q0", "q_0"].contains(&name.as_str());
    if let Some(index) = (0..4).find(|&index| table.name(index).is_some_and(is_scalar)) {
        table.put_last(index);
        if table.width() > 4 {
            // The weight, which is now in front of it.
            table.put_last(3);
        }
        return true;
    }
    let mean = |index| table.column(index).sum::<f64>();
    table.column(3).all(|w| w >= 0.0) && (0..3).all(|index| mean(index).abs() < mean(3) / 2.0)
}

fn direction(angles: [f64; 2]) -> [f64; 3] {
    let [(y, x), (sin, cos)] = angles.map(|angle| libm::sincos((angle % 360.0).to_radians()));
    [sin * x, sin * y, cos]
}
