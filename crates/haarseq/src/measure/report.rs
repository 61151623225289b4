//! The results of a measurement.

use std::collections::BTreeMap;
use std::path::PathBuf;

use intgeo::Estimate;
use shapeio::{Column, Format, RadiiUsed};

use super::body::Body;
use super::hull::Hull;
use super::quantity::Quantity;
use super::warning::Warning;

/// The results of a measurement.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// What was measured.
    pub input: Input,
    /// The convex hull. `None` for balls, and if nothing was asked of it.
    pub hull: Option<Hull>,
    /// The mesh or the union of balls itself. `None` for a point set.
    pub body: Option<Body>,
    /// What the reader assumed, which measures are missing, and which miss their goal.
    pub warnings: Vec<Warning>,
    /// The estimates of each sampled quantity, by rising number of points. Empty unless
    /// [asked for](super::Measurer::with_traces).
    pub traces: BTreeMap<Quantity, Vec<Estimate>>,
}

/// What was measured.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Input {
    /// The file. `None` for arrays.
    pub file: Option<PathBuf>,
    /// The format that the file was read as.
    pub format: Option<Format>,
    /// The number of coordinates of a point.
    pub dimension: usize,
    /// The number of points or balls.
    pub count: usize,
    /// The number of triangles, which is 0 unless it is a mesh.
    pub triangles: usize,
    /// The file's columns that were used, any radius last.
    pub columns: Vec<Column>,
    /// Where the radii of a file's balls came from.
    pub radii: Option<RadiiUsed>,
    /// The number of a file's atoms that were left out as water, if that was asked for.
    pub water_left_out: Option<usize>,
}
