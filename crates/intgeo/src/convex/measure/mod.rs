//! Every intrinsic volume of a body, within one budget.

mod formula;
mod integral;
mod measurer;
mod measures;
mod one_call;
mod schedule;

pub use formula::Formula;
pub use measurer::Measurer;
pub use measures::Measures;
