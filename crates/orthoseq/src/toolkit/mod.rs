//! Parts for those who build a space of their own from spheres.

mod coordinates;
#[doc(hidden)]
pub mod matrix;
mod quaternion;
mod trace;
mod zonal;

pub use coordinates::SphereCoordinates;
pub use quaternion::quaternion_product;
pub(crate) use quaternion::{rotation3, rotation4};
pub use trace::Trace;
pub use zonal::ZonalSeries;
