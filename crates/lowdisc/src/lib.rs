#![doc = include_str!("../README.md")]

// What every layer uses.
mod call_error;
mod check;
mod error;
mod method;
mod panels;
mod parallel;
mod recent;
mod seed;
mod value;

// The layers, from the bottom: `source`, `space`, `sets`, `evaluate`, `integrate`. Each uses only
// those below it, except that the provided methods of `Space` lead upward.
mod evaluate;
mod integrate;
mod sets;
mod source;
mod space;

/// SIMD arithmetic on eight points at once, for those who write a fast map: the
/// [`lanemath`] crate.
pub mod lanes {
    pub use lanemath::{
        InstructionSet, Kernel, LANES, Lanes, Real, Scalar, Tile, run_scalar, run_tiles,
    };
}

pub use call_error::CallError;
pub use check::MAX_ELEMENT_LEN;
pub use error::{CheckpointError, Error};
pub use integrate::{
    Checkpoint, Cost, Estimate, IntegrationError, Integrator, PointKind, Progress, Scheme, Stop,
    Tolerance,
};
pub use method::Method;
pub use nalgebra;
pub use seed::derive_seed;
pub use sets::{Axis, Cube, Evenness, Functions, Homogeneous, Metric, PointSet, Rule};
pub use source::{Halton, PointSource, Random, Rank1Lattice, ScrambledHalton, Sobol, SobolBurley};
pub use space::{Capabilities, Design, Generator, Sequence, Space};
pub use value::Value;
pub use worklimit;

/// What the other crates of haarseq build their sets from. It is no part of the stable API.
#[doc(hidden)]
pub mod parts {
    pub use crate::check::{MAX_RULE_ELEMENT_LEN, check_len};
    pub use crate::evaluate::{
        Budget, Evaluate, Evaluator, Failures, Function, Halt, Sensitivity, check_symmetry,
        on_elements, symmetry_check_cost,
    };
    pub use crate::panels::{
        Block, Factors, LEAST_SINGLE_LEN, Panel, multiply_out, points_at_once,
    };
    pub use crate::recent::remembered;
    pub use crate::seed::unit_interval;
    pub use crate::sets::{
        balanced_degree, check_weights, gauss_heights, homogeneous_chart, torus_rules,
    };
    pub use crate::space::{
        Chart, DynMap, Equivalence, Family, Group, LocalMap, Manifold, Orbits, Purpose, RowSpace,
        RuleDesign, Rules, TangentBasis, ZoneRules,
    };
    pub use lanemath::{AnyWidth, with_widest};
}
