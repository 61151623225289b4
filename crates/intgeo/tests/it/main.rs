//! The integration tests, in one binary.

mod convex;
mod nonconvex;
