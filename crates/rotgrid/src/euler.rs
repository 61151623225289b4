//! Euler angles, with this crate's error.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// A convention for Euler angles, named as in SciPy's `Rotation.from_euler`. It is
/// [`pointgroup::Euler`], which has the details, but for the type of its error.
///
/// ```
/// let bunge: rotgrid::Euler = "ZXZ".parse()?;
/// let [a, b, c] = bunge.angles(bunge.quaternion([30.0, 40.0, -50.0]));
/// assert!((a - 30.0).abs() + (b - 40.0).abs() + (c + 50.0).abs() < 1e-12);
/// # Ok::<(), rotgrid::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Euler(pointgroup::Euler);

impl Euler {
    /// The intrinsic convention `ZYZ`.
    pub const ZYZ: Self = Self(pointgroup::Euler::ZYZ);

    /// The unit quaternion (*x*, *y*, *z*, *w*) of three angles in degrees, with *w* ≥ 0.
    #[must_use]
    pub fn quaternion(self, degrees: [f64; 3]) -> [f64; 4] {
        self.0.quaternion(degrees)
    }

    /// The angles of a unit quaternion (*x*, *y*, *z*, *w*), in degrees.
    #[must_use]
    pub fn angles(self, q: [f64; 4]) -> [f64; 3] {
        self.0.angles(q)
    }
}

impl FromStr for Euler {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        name.parse().map(Self).map_err(|_| Error::UnknownConvention { name: name.into() })
    }
}

impl fmt::Display for Euler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
