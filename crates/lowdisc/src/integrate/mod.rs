//! The integrator: replicated estimates, with an interval and a stopping rule.

mod automatic;
mod contender;
mod display;
mod entry;
mod estimate;
mod evaluate;
mod forecast;
mod given;
mod interval;
mod options;
mod round;
mod run;
mod tally;
mod tolerance;

pub use entry::IntegrationError;
pub use estimate::{Estimate, PointKind, Progress, Scheme, Stop};
pub use options::{Cost, Integrator};
pub use tolerance::Tolerance;
