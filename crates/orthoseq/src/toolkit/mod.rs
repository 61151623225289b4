//! Parts for those who build a space of their own from spheres.

mod coordinates;
mod quaternion;
mod zonal;

pub use coordinates::SphereCoordinates;
pub use quaternion::quaternion_product;
pub(crate) use quaternion::{rotation3, rotation4};
pub use zonal::ZonalSeries;
