//! Spaces by name.

mod any;
mod erased;
mod invariance;
mod layout;
mod name;
mod product;
mod sample;

pub use any::{AnySpace, SpaceError};
pub use invariance::Invariance;
pub use layout::Layout;
pub use name::{ParseSpaceError, SpaceName};
pub use product::{AnyProduct, ProductName};
