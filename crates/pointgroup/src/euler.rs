//! Euler angles in all 24 conventions.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::quaternion::{about, product};
use crate::vector::{axis, scaled};

/// A convention for Euler angles, named as in SciPy's `Rotation.from_euler`.
///
/// Capitals are intrinsic: `ZYZ` with angles (α, β, γ) is the matrix Rz(α)·Ry(β)·Rz(γ).
/// Lower case is extrinsic: `zyz` is Rz(γ)·Ry(β)·Rz(α). Each factor is an active, right-handed
/// rotation, and angles are in degrees.
///
/// ```
/// let bunge: pointgroup::Euler = "ZXZ".parse()?;
/// let [a, b, c] = bunge.angles(bunge.quaternion([30.0, 40.0, -50.0]));
/// assert!((a - 30.0).abs() + (b - 40.0).abs() + (c + 50.0).abs() < 1e-12);
/// # Ok::<(), pointgroup::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Euler {
    /// The axes of the three factors from left to right, with 0 for x.
    axes: [u8; 3],
    is_intrinsic: bool,
}

/// Within this many radians of gimbal lock, the split between the outer angles is rounding noise.
const LOCK: f64 = 1e-14;

impl Euler {
    /// The intrinsic convention `ZYZ`.
    pub const ZYZ: Self = Self { axes: [2, 1, 2], is_intrinsic: true };

    /// The unit quaternion (*x*, *y*, *z*, *w*) of three angles, with *w* ≥ 0.
    #[must_use]
    pub fn quaternion(self, mut degrees: [f64; 3]) -> [f64; 4] {
        if !self.is_intrinsic {
            degrees.reverse();
        }
        let [a, b, c] = std::array::from_fn(|i| {
            about(&axis(self.axes[i].into()), (degrees[i] % 360.0).to_radians())
        });
        let q = product(&product(&a, &b), &c);
        scaled(q[3].signum(), &q)
    }

    /// The angles of a unit quaternion (*x*, *y*, *z*, *w*).
    ///
    /// The first and third are from −180 to 180. The second is from 0 to 180 if the first axis
    /// is also the last, and otherwise from −90 to 90. At either end of that range (gimbal lock)
    /// only the sum or difference of the others is determined, and the third is 0. The angles
    /// give the rotation back to rounding error, near the lock too.
    #[must_use]
    pub fn angles(self, q: [f64; 4]) -> [f64; 3] {
        let [i, j, last] = self.axes.map(usize::from);
        let k = 3 - i - j;
        let parity = if (i + 1) % 3 == j { 1.0 } else { -1.0 };
        // Ri(α)·Rj(β)·Ri(γ) has (w, qi) = cos(β/2)·(cos, sin) of (α + γ)/2, and
        // (qj, ±qk) = sin(β/2)·(cos, sin) of (α − γ)/2. With three different axes, a rotation by
        // 90° about j on the right gives that form, with β + 90° and ∓γ.
        let (w, qi, qj, qk) = (q[3], q[i], q[j], parity * q[k]);
        let ([a, b, c, d], shift, sign) = if last == i {
            ([w, qi, qj, qk], 0.0, 1.0)
        } else {
            ([w - qj, qi - qk, qj + w, qk + qi], 90.0, -parity)
        };
        let (cos, sin) = (libm::hypot(a, b), libm::hypot(c, d));
        let (mut sum, mut difference) = (libm::atan2(b, a), libm::atan2(d, c));
        let third_is_right = if self.is_intrinsic { 1.0 } else { -1.0 };
        if sin < LOCK * cos {
            difference = third_is_right * sum;
        } else if cos < LOCK * sin {
            sum = third_is_right * difference;
        }
        // Adding zero turns −0 into 0.
        let wrapped = |radians: f64| libm::remainder(radians.to_degrees(), 360.0) + 0.0;
        let middle = (2.0 * libm::atan2(sin, cos)).to_degrees() - shift;
        let (left, right) = (wrapped(sum + difference), wrapped(sign * (sum - difference)));
        if self.is_intrinsic { [left, middle, right] } else { [right, middle, left] }
    }
}

impl FromStr for Euler {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let (axes, is_intrinsic) = match *name.as_bytes() {
            [a @ b'X'..=b'Z', b @ b'X'..=b'Z', c @ b'X'..=b'Z'] if a != b && b != c => {
                ([a, b, c].map(|letter| letter - b'X'), true)
            }
            [a @ b'x'..=b'z', b @ b'x'..=b'z', c @ b'x'..=b'z'] if a != b && b != c => {
                ([c, b, a].map(|letter| letter - b'x'), false)
            }
            _ => return Err(Error::UnknownConvention { name: name.into() }),
        };
        Ok(Self { axes, is_intrinsic })
    }
}

impl fmt::Display for Euler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b, c] = self.axes;
        let (axes, first) = if self.is_intrinsic { ([a, b, c], b'X') } else { ([c, b, a], b'x') };
        f.pad(&axes.iter().map(|axis| char::from(first + axis)).collect::<String>())
    }
}
