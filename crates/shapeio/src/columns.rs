//! Columns, as they are asked for and reported.

use std::fmt;

use crate::{number, text};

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
