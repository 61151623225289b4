//! The mean of a function f under a weight exp(g), and the weight's own mean Z.
//!
//! 1. [`search`] finds the maxima of g, and [`mode`] measures the axes and widths of each.
//! 2. Each mode gets a [`component`]: a smooth map Tⱼ that gathers uniform points
//!    on the mode, with a known density qⱼ. The identity is one more. Together they are the
//!    [`mixture`].
//! 3. The maps have shares wⱼ of each point, which sum to 1. So Z is the uniform mean over y of
//!    Σⱼ vⱼ(Tⱼ y), where vⱼ = exp(g)·wⱼ/qⱼ. That is a smooth function of y with no narrow peak,
//!    which [`run`] gives to the ordinary integrator, together with the same sum for v·f.
//!
//! The result is unbiased whatever the maps are, so a poor fit costs only points. A point at which v is
//! far above its values at the modes shows a peak that the mixture lacks. It gets a component, and step
//! 3 starts again. So it does if a [`screening`] of the points finds the foot of one.

mod component;
mod functions;
mod geometry;
mod goal;
mod integrator;
mod mixture;
mod mode;
mod run;
mod screening;
mod search;
mod terms;

pub use integrator::WeightedIntegrator;
pub use run::WeightedMean;
