//! The search, on functions whose minima are known.

mod contract;
mod functions;
mod spaces;
mod support;
