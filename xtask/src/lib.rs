//! What the tasks share with the benchmarks. It also runs the manual's Rust snippets as tests.

pub mod vertices;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/averages.md")]
struct Averages;

#[cfg(doctest)]
#[doc = include_str!("../../docs/performance.md")]
struct Performance;

#[cfg(doctest)]
#[doc = include_str!("../../docs/symmetry.md")]
struct Symmetry;
