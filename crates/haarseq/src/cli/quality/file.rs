//! Reading a file as an array, and choosing its columns.

use std::f64::consts::PI;
use std::path::Path;

use anyhow::{Context, Result, bail};
use shapeio::{Array, Column, ColumnKey, Format, Scalar};

use crate::cli::message;

pub(super) fn is_crystal(path: &Path) -> bool {
    shapeio::extension(path).is_some_and(|extension| extension.eq_ignore_ascii_case("cry"))
}

/// The file's array. A crystal file must have as many rows as its first line says.
pub(super) fn read(path: &Path) -> Result<Array> {
    if !is_crystal(path) {
        return Ok(shapeio::read_array(path)?);
    }
    let name = message::name(path);
    let bytes = shapeio::read_content(path)?;
    // The line's end stays with the table, so that its lines keep their numbers.
    let (first, table) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n').unwrap_or(0));
    let first = String::from_utf8_lossy(first);
    let Ok(count) = first.trim_start_matches('\u{feff}').trim().parse::<usize>() else {
        bail!("{name}: a crystal file starts with a line that holds only the number of points");
    };
    let array = shapeio::read_array_bytes(table).context(name.clone())?;
    if array.count() != count {
        bail!(
            "{name}: line 1 gives the number of points as {count}, and there are {}",
            array.count()
        );
    }
    Ok(array)
}

/// The numbers of each element as one row, of which some columns are in use.
pub(super) struct Table<'a> {
    array: &'a Array,
    /// The columns in use, in order, as positions in a row.
    used: Vec<usize>,
}

impl<'a> Table<'a> {
    /// The columns that `keys` name, or all of them if there are no keys.
    pub(super) fn new(array: &'a Array, keys: &[String]) -> Result<Self> {
        let width = array.data.len() / array.count();
        if keys.is_empty() {
            return Ok(Self { array, used: (0..width).collect() });
        } else if array.shape.len() > 2 || array.scalar == Scalar::Complex {
            bail!("--columns needs a table, or a real array with two axes");
        }
        let find = |key: &String| {
            let is_named = |column: &Column, name: &str| {
                column.name.as_deref().is_some_and(|own| stem(own) == stem(name))
            };
            let columns = || array.columns.iter();
            let found = match (ColumnKey::from(key.as_str()), array.format) {
                (ColumnKey::Position(at), Format::Npy) => {
                    at.checked_sub(1).filter(|&at| at < width)
                }
                (ColumnKey::Position(at), _) => columns().position(|column| column.position == at),
                _ => (columns().position(|column| column.name.as_ref() == Some(key)))
                    .or_else(|| columns().position(|column| is_named(column, key))),
            };
            found.with_context(|| format!("--columns: there is no numeric column {key:?}"))
        };
        Ok(Self { array, used: keys.iter().map(find).collect::<Result<_>>()? })
    }

    pub(super) fn width(&self) -> usize {
        self.used.len()
    }

    /// The name of the column in use at `index`, as the header has it.
    pub(super) fn header(&self, index: usize) -> Option<&'a str> {
        self.array.columns.get(self.used[index])?.name.as_deref()
    }

    /// The same in lower case and without a unit.
    pub(super) fn name(&self, index: usize) -> Option<String> {
        self.header(index).map(stem)
    }

    /// The positions and names of these columns in use, for a message.
    pub(super) fn describe(&self, indices: &[usize]) -> String {
        const SHOWN: usize = 6;
        let one = |&index: &usize| match self.array.columns.get(self.used[index]) {
            Some(column) => column.to_string(),
            None => (self.used[index] + 1).to_string(),
        };
        let dots = if indices.len() > SHOWN { ", ..." } else { "" };
        indices.iter().take(SHOWN).map(one).collect::<Vec<_>>().join(", ") + dots
    }

    /// Keeps only these columns in use, in this order.
    pub(super) fn select(&mut self, indices: impl IntoIterator<Item = usize>) {
        self.used = indices.into_iter().map(|index| self.used[index]).collect();
    }

    pub(super) fn is_named_weight(&self, index: usize) -> bool {
        self.name(index).is_some_and(|name| name.contains("weight") || name == "wt")
    }

    /// Whether a column sums to 1, to the number of rows or to the sphere's area, as weights do.
    pub(super) fn is_scaled(&self, index: usize) -> bool {
        let sum: f64 = self.column(index).sum();
        [1.0, self.array.count() as f64, 4.0 * PI].iter().any(|x| (sum / x - 1.0).abs() < 1e-3)
    }

    pub(super) fn column(&self, index: usize) -> impl Iterator<Item = f64> + use<'a> {
        let at = self.used[index];
        self.array.elements().map(move |row| row[at])
    }

    /// Moves the column at `index` behind the others of the first `len`.
    pub(super) fn put_last(&mut self, index: usize, len: usize) {
        self.used[index..len].rotate_left(1);
    }

    /// The first `N` columns of each row.
    pub(super) fn leading<const N: usize>(&self) -> impl Iterator<Item = [f64; N]> {
        self.array.elements().map(|row| std::array::from_fn(|index| row[self.used[index]]))
    }

    /// The first `len` columns of the rows, one row after another.
    pub(super) fn rows(&self, len: usize) -> Vec<f64> {
        self.array.elements().flat_map(|row| self.used[..len].iter().map(|&at| row[at])).collect()
    }
}

/// A column's name in lower case, without a unit such as `(deg)`.
fn stem(name: &str) -> String {
    name.split(['(', '[', '/']).next().unwrap_or(name).trim().to_lowercase()
}
