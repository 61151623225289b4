//! Which columns are the coordinates and the radius.

use std::fmt;

use crate::error::{Fault, Place, Result};
use crate::{memory, number, text};

/// A column that was used. Displays as its position and name: `3 ("z")`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Column {
    /// The position in the file, counted from 1.
    pub position: usize,
    /// The name in the header, if there is one. This is the file's own text, up to 256 bytes of
    /// it: escape it for any output.
    pub name: Option<String>,
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) => write!(f, "{} ({})", self.position, text::quote(name)),
            None => write!(f, "{}", self.position),
        }
    }
}

/// A way to ask for a column.
///
/// Converted from text, digits give a position and anything else a name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColumnKey {
    /// By position, counted from 1 with text columns included.
    Position(usize),
    /// By name. If none matches exactly, case and a unit in brackets are ignored.
    Name(String),
}

impl From<usize> for ColumnKey {
    fn from(position: usize) -> Self {
        Self::Position(position)
    }
}

impl From<&str> for ColumnKey {
    fn from(key: &str) -> Self {
        let key = key.trim();
        let position = number::whole(key.as_bytes()).and_then(|n| usize::try_from(n).ok());
        position.map_or_else(|| Self::Name(key.to_owned()), Self::Position)
    }
}

impl From<String> for ColumnKey {
    fn from(key: String) -> Self {
        key.as_str().into()
    }
}

/// What the caller asks for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    pub(crate) keys: Vec<ColumnKey>,
    pub(crate) balls: bool,
    /// Take every numeric column even where some are named x, y and z.
    pub(crate) ignore_names: bool,
}

/// The columns that a file has.
pub(crate) struct Offer {
    /// The names of the first columns. An empty one is no name.
    pub(crate) names: Vec<String>,
    /// For each column, whether it could be a coordinate.
    pub(crate) numeric: Vec<bool>,
}

/// A name without its unit: `x` for `x (mm)`, `x[m]` and `x/km`.
pub(crate) fn stem(name: &[u8]) -> &[u8] {
    let end = name.iter().position(|byte| b"([/".contains(byte)).unwrap_or(name.len());
    name[..end].trim_ascii()
}

impl Offer {
    /// `width` numeric columns, the first of which have `names`.
    pub(crate) fn numbers(width: usize, names: &[&str]) -> Self {
        Self { names: names.iter().map(|&name| name.into()).collect(), numeric: vec![true; width] }
    }

    /// The columns to use, the radius last.
    pub(crate) fn choose(&self, request: &Request) -> Result<Vec<Column>> {
        let indices = if !request.keys.is_empty() {
            self.by_keys(&request.keys)?
        } else if self.takes_every_number(request) {
            self.every_number(request.balls)?
        } else {
            self.by_axes(request.balls)?
        };
        if request.balls && indices.len() < 2 {
            return Err(Fault::columns(
                "balls need at least two columns: the coordinates, then the radius".into(),
            ));
        }
        memory::collect(indices.into_iter().map(|index| self.column(index)), Place::File)
    }

    /// Whether it is the columns' content, and not their names, that decides.
    pub(crate) fn takes_every_number(&self, request: &Request) -> bool {
        request.keys.is_empty() && (request.ignore_names || !self.has_all(&["x", "y", "z"]))
    }

    pub(crate) fn column(&self, index: usize) -> Column {
        let name = self.names.get(index).filter(|name| !name.is_empty()).cloned();
        Column { position: index + 1, name }
    }

    pub(crate) fn has_all(&self, stems: &[&str]) -> bool {
        stems.iter().all(|stem| (0..self.names.len()).any(|index| self.is_named(index, stem)))
    }

    fn is_named(&self, index: usize, list: &str) -> bool {
        self.names.get(index).is_some_and(|name| text::is_one_of(stem(name.as_bytes()), list))
    }

    fn by_keys(&self, keys: &[ColumnKey]) -> Result<Vec<usize>> {
        let width = self.numeric.len();
        let mut taken = vec![false; width];
        let find = |key: &ColumnKey| {
            let index = match key {
                ColumnKey::Name(name) => self.find(name)?,
                ColumnKey::Position(position) if (1..=width).contains(position) => position - 1,
                ColumnKey::Position(position) => {
                    let cause =
                        format!("there is no column {position}: they run from 1 to {width}");
                    return Err(Fault::columns(cause));
                }
            };
            if std::mem::replace(&mut taken[index], true) {
                return Err(Fault::columns(format!(
                    "column {} is chosen twice",
                    self.column(index)
                )));
            }
            Ok(index)
        };
        keys.iter().map(find).collect()
    }

    /// The one column with this name, by the strictest comparison that finds any.
    fn find(&self, wanted: &str) -> Result<usize> {
        let lower = wanted.to_lowercase();
        let comparisons: [&dyn Fn(&str) -> bool; 3] =
            [&|name| name == wanted, &|name| name.to_lowercase() == lower, &|name| {
                stem(name.as_bytes()).eq_ignore_ascii_case(wanted.as_bytes())
            }];
        let wanted = text::quote(wanted);
        for matches in comparisons {
            let mut found = (0..self.names.len()).filter(|&index| matches(&self.names[index]));
            match (found.next(), found.next()) {
                (Some(index), None) => return Ok(index),
                (Some(first), Some(second)) => {
                    return Err(Fault::columns(format!(
                        "columns {} and {} are both named {wanted}; choose the columns by position",
                        first + 1,
                        second + 1
                    )));
                }
                (None, _) => {}
            }
        }
        Err(Fault::columns(format!("no column is named {wanted}: {}", self.describe())))
    }

    fn describe(&self) -> String {
        const SHOWN: usize = 8;
        if self.names.is_empty() {
            let width = self.numeric.len();
            return format!("the file has no names, so choose by position, from 1 to {width}");
        }
        let names: Vec<String> = self.names.iter().take(SHOWN).map(text::quote).collect();
        let dots = if self.names.len() > SHOWN { ", ..." } else { "" };
        format!("the names are {}{dots}", names.join(", "))
    }

    fn every_number(&self, balls: bool) -> Result<Vec<usize>> {
        let mut indices: Vec<usize> =
            (0..self.numeric.len()).filter(|&i| self.numeric[i]).collect();
        if indices.is_empty() {
            return Err(Fault::columns("no column holds coordinates".into()));
        }
        if let Some(radius) = self.named_radius().filter(|_| balls) {
            indices.retain(|&index| index != radius);
            indices.push(radius);
        }
        Ok(indices)
    }

    fn by_axes(&self, balls: bool) -> Result<Vec<usize>> {
        let mut indices = vec![self.find("x")?, self.find("y")?, self.find("z")?];
        if balls {
            // Scans end with a colour or a normal, which is no radius.
            let others =
                if self.has_all(&["r", "g", "b"]) { "b a alpha nz" } else { "blue alpha nz" };
            let last = self.numeric.iter().rposition(|&numeric| numeric).filter(|&last| {
                indices.iter().all(|&axis| axis < last)
                    && !self.is_named(last, others)
                    && !self.is_named(last, "diameter")
            });
            let Some(radius) = self.named_radius().or(last) else {
                return Err(Fault::columns(
                    "balls need a radius, and there is none beside x, y and z; add a column for \
                     it, or choose the columns with the radius last"
                        .into(),
                ));
            };
            indices.push(radius);
        }
        Ok(indices)
    }

    fn named_radius(&self) -> Option<usize> {
        let named = |list| (0..self.names.len()).rfind(|&index| self.is_named(index, list));
        let short_is_radius = self.has_all(&["x", "y"]) && !self.has_all(&["g", "b"]);
        named("radius radii").or_else(|| named("r rad").filter(|_| short_is_radius))
    }
}
