//! Sets of a fixed size: how they are built, and how their evenness is measured.

mod balance;
mod cube;
mod evenness;
mod metric;
mod spiral;

pub use cube::Cube;
pub use evenness::{Evenness, PointSet};
pub use metric::{Functions, Homogeneous, Metric};
pub use spiral::Axis;
