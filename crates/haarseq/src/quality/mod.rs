//! How evenly anyone's points cover a space.
//!
//! ```
//! use haarseq::AnySpace;
//! use haarseq::quality::{Options, Points};
//!
//! // One vertex of an octahedron, and the symmetry that gives the others.
//! let mut options = Options::default();
//! options.symmetry = "O".parse()?;
//! let sphere = AnySpace::new("sphere:3".parse()?)?;
//! let report = Points::new(&sphere, vec![0.0, 0.0, 1.0], options)?.measure()?;
//! assert!((report.covering_radius_degrees.unwrap() - 54.7356).abs() < 1e-4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod pairs;
mod points;
mod project;
mod report;
mod run;

pub use error::Error;
pub use points::{Options, Points};
pub use report::{Prefix, Report};
pub use run::Step;
