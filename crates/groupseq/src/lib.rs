#![doc = include_str!("../README.md")]

mod chain;
mod chart;
mod convolution;
mod coset_rule;
mod error;
mod finite;
mod group;
pub mod laws;
mod methods;
mod orbits;
mod product;
mod row;
mod rules;
mod subgroup_algorithm;
mod thue_morse;
mod torus;
mod veech;

pub use chain::Chain;
pub use convolution::convolution_pair;
pub use coset_rule::CosetRule;
pub use error::Error;
pub use group::{CompactGroup, CosetSection, MeanDistance};
pub use lowdisc::{self, Method, Metric, PointSet, Rule, Sequence, Space, Value, nalgebra};
pub use normal_udsg;
#[doc(hidden)]
pub use orbits::orbit_design;
pub use product::Product;
pub use subgroup_algorithm::{Level, SubgroupAlgorithm};
pub use thue_morse::ThueMorse;
pub use torus::Torus;
pub use veech::VeechProducts;
