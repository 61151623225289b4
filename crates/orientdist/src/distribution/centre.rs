//! The centre of a radial distribution, and the point at a given angle from it.
//!
//! A point is an angle θ and a uniform unit vector y. About a direction μ it is cos θ·μ + sin θ·y, with
//! y reflected into the space perpendicular to μ. About a rotation C it is C times the rotation by θ
//! about the axis y.

use lowdisc::lanes::{Lanes, Real, Scalar};
use lowdisc::{Capabilities, MAX_ELEMENT_LEN, Space};
use nalgebra::{DVector, Rotation3};
use orthoseq::pointgroup::quaternion::{Quaternion, conjugate, product};
use orthoseq::{SpecialOrthogonal, Sphere};

use super::angle::Volume;
use crate::Error;
use crate::numerics::{dot, largest};
use crate::rows::{quaternion_of, rotation_of, write_rotation};

/// The largest entry of |RᵀR − I| that a centre R may have. It accepts a matrix that was rounded to
/// three decimals, as a symmetry and the centre of a grid do.
const ROTATION_DEFECT: f64 = 2e-3;

/// The centre of a [`Radial`](crate::Radial) distribution: a direction, as a nonzero
/// `DVector<f64>`, or a `Rotation3<f64>`. The trait is sealed, so no other type can implement it.
pub trait Centre: sealed::Point {}

impl Centre for DVector<f64> {}

impl Centre for Rotation3<f64> {}

pub(super) mod sealed {
    pub trait Point: Clone + Send + Sync + 'static {
        fn pole(&self) -> Result<super::Pole, crate::Error>;
        fn from_row(row: &[f64]) -> Self;
        fn row(&self) -> Vec<f64>;
    }
}

impl sealed::Point for DVector<f64> {
    fn pole(&self) -> Result<Pole, Error> {
        let (n, limit) = (self.len(), MAX_ELEMENT_LEN);
        if !(2..=limit).contains(&n) {
            return Err(Error::Dimension { n, limit });
        }
        // Dividing by the largest coordinate keeps the squares in range.
        let scaled = self / largest(self.iter().map(|x| x.abs()));
        let length = dot(scaled.as_slice(), scaled.as_slice()).sqrt();
        if !length.is_finite() {
            return Err(Error::Direction { length: self.norm() });
        }
        Ok(Pole::Direction(scaled.iter().map(|x| x / length).collect()))
    }

    fn from_row(row: &[f64]) -> Self {
        Self::from_column_slice(row)
    }

    fn row(&self) -> Vec<f64> {
        self.as_slice().to_vec()
    }
}

impl sealed::Point for Rotation3<f64> {
    fn pole(&self) -> Result<Pole, Error> {
        let row = sealed::Point::row(self);
        let defect = rotations().defect(&row);
        if !(0.0..=ROTATION_DEFECT).contains(&defect) {
            return Err(Error::NoRotation { defect });
        }
        Ok(Pole::Rotation(quaternion_of(&row)))
    }

    fn from_row(row: &[f64]) -> Self {
        rotation_of(row)
    }

    fn row(&self) -> Vec<f64> {
        self.matrix().transpose().as_slice().to_vec()
    }
}

/// The capabilities of the uniform sphere in Rⁿ, for an *n* that has been checked.
pub(super) fn sphere(n: usize) -> Capabilities {
    Sphere::new(n).map(|sphere| sphere.capabilities()).unwrap_or_default()
}

pub(super) fn rotations() -> Capabilities {
    SpecialOrthogonal::new(3).map(|group| group.capabilities()).unwrap_or_default()
}

/// A centre that has been checked.
#[derive(Clone, Debug)]
pub enum Pole {
    /// A unit vector.
    Direction(Vec<f64>),
    /// A quaternion.
    Rotation(Quaternion),
}

impl Pole {
    pub(super) const fn volume(&self) -> Volume {
        match self {
            Self::Direction(centre) => Volume::Sphere(centre.len()),
            Self::Rotation(_) => Volume::Rotations,
        }
    }

    /// The angle to a point. It comes from two chords, since an arccosine is inaccurate near 0 and π.
    pub(super) fn angle_to(&self, row: &[f64]) -> f64 {
        match self {
            Self::Direction(centre) => {
                assert_eq!(row.len(), centre.len(), "the point has another dimension");
                let scale = dot(row, row).sqrt().recip();
                let chord = |scale: f64| {
                    centre.iter().zip(row).map(|(c, x)| (c + scale * x).powi(2)).sum::<f64>().sqrt()
                };
                2.0 * libm::atan2(chord(-scale), chord(scale))
            }
            Self::Rotation(centre) => {
                let [axis @ .., cos] = product(&conjugate(centre), &quaternion_of(row));
                2.0 * libm::atan2(dot(&axis, &axis).sqrt(), cos.abs())
            }
        }
    }

    /// Writes the point at the angle whose half has this sine and cosine, given the unit vector y.
    pub(super) fn place(&self, (sin, cos): (f64, f64), y: &[f64], row: &mut [f64]) {
        match self {
            Self::Direction(centre) => {
                row[1..].copy_from_slice(y);
                tilt(Scalar, centre, (2.0 * sin * cos, (cos - sin) * (cos + sin)), row);
            }
            Self::Rotation(centre) => {
                write_rotation(&product(centre, &[sin * y[0], sin * y[1], sin * y[2], cos]), row);
            }
        }
    }
}

/// Given y in `row[1..]`, writes the point at an angle from `centre` into `row`.
#[inline(always)]
pub(super) fn tilt<L: Lanes>(
    l: L,
    centre: &[f64],
    (sin, cos): (L::Real, L::Real),
    row: &mut [L::Cell],
) {
    // The reflection along μ ± e₀ takes (0, y) to (0, y) − (μ ± e₀)·(μ·y)/(1 + |μ₀|).
    let mut along = l.splat(0.0);
    for (&y, &centre) in row[1..].iter().zip(&centre[1..]) {
        along = along + l.load(y) * centre;
    }
    let along = sin * along;
    let factor = cos - along * (1.0 + centre[0].abs()).recip();
    row[0] = (cos * centre[0] - along * centre[0].signum()).store();
    for (x, &centre) in row[1..].iter_mut().zip(&centre[1..]) {
        *x = (sin * l.load(*x) + factor * centre).store();
    }
}
