#![doc = include_str!("../README.md")]

mod chain;
mod convolution;
mod error;
mod group;
mod row;
mod subgroup_algorithm;
mod thue_morse;
mod veech;

pub use chain::Chain;
pub use convolution::convolution_pair;
pub use error::Error;
pub use group::{CompactGroup, CosetSection};
pub use lowdisc::{self, Method, Sequence, Space, Value, nalgebra};
pub use normal_udsg;
pub use subgroup_algorithm::{Level, SubgroupAlgorithm};
pub use thue_morse::ThueMorse;
pub use veech::VeechProducts;
