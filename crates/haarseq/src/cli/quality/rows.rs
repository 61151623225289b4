//! From a file's columns to the rows of a space, and perhaps their weights.

use anyhow::{Result, bail};
use shapeio::Array;

use super::angles;
use super::args::Quality;
use super::file::{self, Table};
use super::form::{self, Form};
use crate::quality::Options;
use crate::{Layout, orientation};

/// The rows of `array`, and `options` with what they are. Doubts about that are added to `warnings`.
pub(super) fn read(
    array: &Array,
    args: &Quality,
    options: Options,
    warnings: &mut Vec<String>,
) -> Result<(Vec<f64>, Options)> {
    let mut table = Table::new(array, &args.columns)?;
    let (is_chosen, is_crystal) = (!args.columns.is_empty(), file::is_crystal(&args.file));
    let angles = form::of_angles(array, args, warnings)?;
    if let Some(form) = angles.filter(|_| !is_chosen) {
        angles::choose(&mut table, form, warnings)?;
    }
    let form = form::fit(array, table.width(), angles, args)?;
    let len = form.len();

    let mut weights = None;
    if table.width() > len {
        let named = (0..=len).find(|&index| table.is_named_weight(index));
        if let Some(index) = named.filter(|_| !is_chosen) {
            table.put_last(index, len + 1);
        }
        if !(named.is_some() || is_chosen || is_crystal || table.is_scaled(len)) {
            let column = table.describe(&[len]);
            warnings
                .push(format!("column {column} is read as the weight; --columns can leave it out"));
        }
        weights = Some(table.column(len).collect());
    }

    let rows = match form {
        Form::Plain(_) => table.rows(len),
        Form::Column => {
            let (count, len) = (array.count(), Layout::of(args.space).len());
            if !count.is_multiple_of(len) {
                bail!("the {count} numbers of the only column make no whole points of {len} each");
            }
            table.rows(1)
        }
        Form::Quaternion => quaternions(&mut table, args, &options, warnings)?,
        Form::Euler(axes) => {
            let angles = angles::degrees(&table, array, args, warnings)?;
            angles.flat_map(|angles| axes.quaternion(angles)).collect()
        }
        Form::Polar => {
            let angles = angles::degrees(&table, array, args, warnings)?;
            angles::directions(angles, array, args)?
        }
    };
    let quaternions = matches!(form, Form::Quaternion | Form::Euler(_));
    let count = args.count.map(|count| count.try_into().unwrap_or(usize::MAX));
    Ok((rows, Options { quaternions, weights, count, ..options }))
}

/// The quaternions in the first four columns, with the scalar last.
fn quaternions(
    table: &mut Table<'_>,
    args: &Quality,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Vec<f64>> {
    let is_chosen = !args.columns.is_empty();
    let is_scalar = |name: String| orientation::is_scalar_name(&name);
    let named = (0..4).find(|&index| !is_chosen && table.name(index).is_some_and(is_scalar));
    if let Some(index @ 1..) = named.filter(|_| args.scalar_first) {
        bail!(
            "the header has the scalar in column {}, which contradicts --scalar-first",
            table.describe(&[index])
        );
    }
    let scalar = named.or(args.scalar_first.then_some(0));
    table.put_last(scalar.unwrap_or(3), 4);
    let axis = |axis: &str| {
        let is_axis = |name: String| name.trim_start_matches(['q', '_']) == axis;
        (0..3).find(|&index| !is_chosen && table.name(index).is_some_and(is_axis))
    };
    if let [Some(x), Some(y), Some(z)] = ["x", "y", "z"].map(axis) {
        table.select([x, y, z, 3]);
    }
    let rows = table.rows(4);
    let is_known =
        scalar.is_some() || is_chosen || orientation::shows_scalar_last(rows.as_chunks().0);
    if !is_known && options.depends_on_scalar_place() {
        let warning = "quaternions are read as x, y, z, w, which matters with a symmetry or a \
                       region; for w, x, y, z use --scalar-first or --columns 2,3,4,1";
        warnings.push(warning.into());
    }
    Ok(rows)
}
