//! Sets of a fixed size: how they are built, and how their evenness is measured.

mod balance;
mod chart;
mod cube;
mod evenness;
mod gauss;
mod grid;
mod metric;
mod rule;
mod spiral;

pub use balance::balanced_degree;
pub use chart::homogeneous_chart;
pub use cube::Cube;
pub use evenness::{Evenness, PointSet};
pub use gauss::gauss_heights;
pub use grid::torus_rules;
pub use metric::{Functions, Homogeneous, Metric};
pub use rule::{Rule, check_weights};
pub use spiral::Axis;
