//! Spaces by name.

mod any;
mod density;
mod forward;
mod invariance;
mod layout;
mod name;
mod product;
mod sample;

pub use any::{AnySpace, SpaceError};
pub use density::{Density, Family};
pub use invariance::Invariance;
pub use layout::Layout;
pub use name::{ParseSpaceError, SpaceName};
pub use product::{AnyProduct, ProductName};
