#![doc = include_str!("../README.md")]

mod champernowne;
mod copeland_erdos;
mod error;
mod gaps;
mod interval;
mod number;

pub use champernowne::Champernowne;
pub use copeland_erdos::CopelandErdos;
pub use error::Error;
pub use gaps::Gaps;
pub use interval::Interval;
pub use number::{Digits, NormalNumber};
