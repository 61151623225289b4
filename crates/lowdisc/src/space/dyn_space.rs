//! A trait object for all that the integrator needs of a [`Space`], so that it is compiled once.

use super::dyn_map::Map;
use super::{Capabilities, Design};
use crate::{Error, Method, Space};

/// A space of any type, without the type of its elements.
pub(crate) type DynSpace = dyn Sets;

/// The methods of [`Space`] that give its sets of points.
pub(crate) trait Sets: Map {
    fn design(&self, method: Method, count: u64) -> Result<Design, Error>;
    fn capabilities(&self) -> Capabilities;
}

impl<S: Space> Sets for S {
    fn design(&self, method: Method, count: u64) -> Result<Design, Error> {
        Space::design(self, method, count)
    }

    fn capabilities(&self) -> Capabilities {
        Space::capabilities(self)
    }
}
