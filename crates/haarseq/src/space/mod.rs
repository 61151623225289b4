//! Spaces by name.

mod any;
mod layout;
mod name;

pub use any::{AnySpace, SpaceError};
pub use layout::Layout;
pub use name::{ParseSpaceError, SpaceName};
