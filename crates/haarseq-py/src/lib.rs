//! `haarseq._core`, the native half of the Python package.
//!
//! It converts arguments, results and errors, and runs the work where Ctrl-C can leave it. The
//! public API, with its checks of types and shapes, is in `python/haarseq`.
#![cfg(feature = "extension")]

mod call;
mod distribution;
mod error;
mod fill;
mod function;
mod grid;
mod integrate;
mod measure;
mod minimize;
mod pool;
mod quality;
mod region;
mod space;
mod spectrum;
mod symmetry;
mod weighted;

#[pyo3::pymodule(name = "_core")]
mod module {
    #[pymodule_export]
    use crate::{
        distribution::{distribution, radial_table},
        grid::grid,
        integrate::{describe, integrate},
        measure::{measure_arrays, measure_file},
        minimize::minimize,
        quality::quality,
        space::{Rule, Space},
        spectrum::spectrum,
        symmetry::Symmetry,
        weighted::integrate_weighted,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
