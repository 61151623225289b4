//! The measures of a file, or of arrays of points: all that `haarseq measure` reports.
//!
//! A [`Measurer`] holds the options, and gives a [`Report`]. Nothing is printed: what the user
//! should know is in [`Report::warnings`].
//!
//! ```
//! use haarseq::measure::{Key, Measurer};
//!
//! // Two unit balls whose centres are 1 apart.
//! let measurer = Measurer::new().with_only(&[Key::Volume]);
//! let report = measurer.measure_balls(&[0.0, 0.0, 0.0, 1.0, 0.0, 0.0], &[1.0, 1.0], 3)?;
//! let body = report.body.unwrap();
//! assert!((body.volume.unwrap().value - 2.25 * std::f64::consts::PI).abs() < 0.02);
//! assert!(body.mean_shadow.is_none() && report.warnings.is_empty());
//! # Ok::<(), haarseq::measure::Error>(())
//! ```

mod body;
mod error;
mod extents;
mod hull;
mod json;
mod loose;
mod options;
mod progress;
mod quantity;
mod report;
mod run;
mod session;
mod warning;

pub use body::Body;
pub use error::Error;
pub use hull::Hull;
#[doc(hidden)]
pub use json::stop_key;
pub use options::{Goal, Measurer};
pub use progress::{Progress, Step};
pub use quantity::{Key, ParseKeyError, Quantity};
pub use report::{Input, Report};
pub use warning::Warning;
