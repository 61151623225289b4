//! What the caller asks of a reader.

use std::num::NonZero;

use crate::columns::ColumnKey;
use crate::radii::Radii;

#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    pub(crate) keys: Vec<ColumnKey>,
    pub(crate) balls: bool,
    pub(crate) radii: Option<Radii>,
    pub(crate) probe: f64,
    pub(crate) frame: Option<NonZero<usize>>,
    pub(crate) without_water: bool,
    /// Whether the file's name says that it is a scan, whose rows start with x, y and z.
    pub(crate) is_scan: bool,
    /// Read an array: every row and every numeric column, whatever their names.
    pub(crate) is_array: bool,
}
