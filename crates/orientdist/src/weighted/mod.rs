//! The mean of a function f under a weight exp(g), and the weight's own mean Z, by adaptive
//! multiple importance sampling.
//!
//! 1. [`search`] finds the maxima of g, and [`mode`] fits the axes and widths of each.
//! 2. Each mode gets a [`component`]: a smooth map Tⱼ that concentrates uniform points on the mode,
//!    with a known density qⱼ. The identity is one more such map. Together they are the
//!    [`mixture`].
//! 3. At each point the maps have shares wⱼ, which sum to 1. So Z is the uniform mean over y of Σⱼ
//!    vⱼ(Tⱼ y), where vⱼ = exp(g)·wⱼ/qⱼ is the *importance ratio*. That sum is a smooth function of
//!    y with no narrow peak. [`run`] gives it to the ordinary integrator, together with the same
//!    sum for v·f.
//!
//! The two sums are unbiased whatever the maps are, so a poor fit costs only points. A point at
//! which v is far above its values at the modes shows a peak that the mixture lacks. That peak gets
//! a component, and step 3 starts again. The same happens if a [`screening`] of the evaluated
//! points finds the flank of a peak.

mod component;
mod functions;
mod geometry;
mod goal;
mod integrator;
mod mean;
mod mixture;
mod mode;
mod run;
mod screening;
mod search;
mod terms;

pub use integrator::WeightedIntegrator;
pub use mean::WeightedMean;
