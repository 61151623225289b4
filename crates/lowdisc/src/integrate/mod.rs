//! The integrator: a mean with its 95% interval, to a tolerance or within a budget.
//!
//! One loop, in [`run`], does all the work. [`plan`] says which points to evaluate next, the
//! evaluator computes their values, [`history`] keeps a summary of each set of points, and
//! [`model`] computes an interval from the summaries.
//!
//! These modules share four terms. A *set* is one randomisation of a quadrature rule, of a lattice,
//! or of the first points of a sequence. Independent randomisations of the same points are
//! *replicates*. A *series* is all the sets of one kind that a run has evaluated. A *component* is
//! one number of the integrand's value, which may be a vector or a matrix.

mod checkpoint;
mod display;
mod entry;
mod estimate;
mod history;
mod model;
mod options;
mod plan;
mod run;
mod symmetry;
mod tally;
mod tolerance;

pub use checkpoint::Checkpoint;
pub use entry::IntegrationError;
pub use estimate::{Estimate, PointKind, Progress, Scheme, Stop};
pub use options::{Cost, Integrator};
pub use tolerance::Tolerance;
