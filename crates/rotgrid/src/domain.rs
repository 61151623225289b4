//! The three spaces, each as a unit sphere.

use std::f64::consts::PI;

/// What a grid covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Domain {
    /// SO(3). A point is a unit quaternion (*x*, *y*, *z*, *w*), and the distance is the angle
    /// of the rotation between two, at most 180°.
    Rotations,
    /// The sphere S². A point is a unit vector, and the distance is the angle, at most 180°.
    Directions,
    /// The lines through the origin of R³. A point is either unit vector on the line, and the
    /// distance is the angle between two lines, at most 90°.
    Lines,
}

impl Domain {
    /// The number of coordinates of a point: 4 or 3.
    #[must_use]
    pub const fn point_len(self) -> usize {
        match self {
            Self::Rotations => 4,
            Self::Directions | Self::Lines => 3,
        }
    }

    /// The distance, in degrees, of two points whose unit vectors are `arc` radians apart.
    pub(crate) fn degrees(self, arc: f64) -> f64 {
        self.degrees_per_radian() * arc
    }

    /// The inverse of [`Self::degrees`].
    pub(crate) fn arc(self, degrees: f64) -> f64 {
        degrees / self.degrees_per_radian()
    }

    fn degrees_per_radian(self) -> f64 {
        if self == Self::Rotations { 360.0 / PI } else { 180.0 / PI }
    }

    /// The share of the space that lies within `arc` of a point.
    pub(crate) fn ball(self, arc: f64) -> f64 {
        match self {
            Self::Rotations => (2.0 * cap::<4>(arc)).min(1.0),
            Self::Directions => cap::<3>(arc),
            Self::Lines => (2.0 * cap::<3>(arc)).min(1.0),
        }
    }
}

/// The share of the unit sphere in R^D that lies within `arc` of a point.
pub(crate) fn cap<const D: usize>(arc: f64) -> f64 {
    let arc = arc.min(PI);
    if D == 3 {
        let half_chord = libm::sin(arc / 2.0);
        half_chord * half_chord
    } else if arc < 1e-4 {
        // The formula below cancels here, and its series is good to 2·10⁻⁹.
        2.0 * arc * arc * arc / (3.0 * PI)
    } else {
        (2.0 * arc - libm::sin(2.0 * arc)) / (2.0 * PI)
    }
}

/// The inverse of [`cap`], by bisection.
pub(crate) fn cap_arc<const D: usize>(share: f64) -> f64 {
    let (mut low, mut high) = (0.0, PI);
    for _ in 0..36 {
        let middle = (low + high) / 2.0;
        if cap::<D>(middle) < share { low = middle } else { high = middle }
    }
    high
}
