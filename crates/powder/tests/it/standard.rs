//! Six patterns of magnetic resonance, which the tests, the study of accuracy and the benchmark share.

use std::f64::consts::TAU;

use nalgebra::{Rotation3, Vector3};

/// One line of intensity 1.
#[derive(Clone, Copy)]
pub(crate) struct Pattern {
    pub(crate) name: &'static str,
    pub(crate) position: fn(&Vector3<f64>) -> f64,
    /// About its lowest and its highest position.
    pub(crate) range: [f64; 2],
    pub(crate) symmetry: &'static str,
}

pub(crate) const PATTERNS: [Pattern; 6] = [
    Pattern::new("Shielding", shielding, [-0.75, 1.0]),
    Pattern::new("Second-order quadrupolar", quadrupolar, [-1.76, 2.78]),
    Pattern::new("Rhombic g", rhombic_g, [1.0 / 2.3, 1.0 / 1.9]),
    Pattern::new("Triplet", |u| triplet(3.0, u), [2.0, 3.83]),
    Pattern::new("Triplet at a level crossing", |u| triplet(0.96_f64.sqrt(), u), [0.0, 1.86]),
    Pattern {
        symmetry: "-1",
        ..Pattern::new("Rhombic g in general position", rotated_g, [1.0 / 2.3, 1.0 / 1.9])
    },
];

impl Pattern {
    const fn new(name: &'static str, position: fn(&Vector3<f64>) -> f64, range: [f64; 2]) -> Self {
        Self { name, position, range, symmetry: "mmm" }
    }
}

/// The edges of equal bins with an eighth of a range to spare on each side, and the standard
/// deviation of a line that is 0.5% of the range wide at half height.
pub(crate) fn axis([low, high]: [f64; 2], bins: usize) -> (Vec<f64>, f64) {
    let edge = |i| low + (high - low) * (1.25 * i as f64 / bins as f64 - 0.125);
    ((0..=bins).map(edge).collect(), (high - low) * 0.005 / 2.3548)
}

/// A chemical shift with the principal values −0.75, −0.25 and 1.
pub(crate) fn shielding(u: &Vector3<f64>) -> f64 {
    -0.75 * u.x * u.x - 0.25 * u.y * u.y + u.z * u.z
}

fn quadrupolar(u: &Vector3<f64>) -> f64 {
    let (d, z) = (u.x * u.x - u.y * u.y, u.z * u.z);
    (1.0 - z) * (9.0 * z - 1.0) + 0.4 * d * (9.0 * z + 1.0) - 0.36 * d * d
}

pub(crate) fn rhombic_g(u: &Vector3<f64>) -> f64 {
    1.0 / u.component_mul(&Vector3::new(1.9, 2.05, 2.3)).norm()
}

fn rotated_g(u: &Vector3<f64>) -> f64 {
    rhombic_g(&(Rotation3::from_euler_angles(0.4, 0.9, 1.7) * u))
}

/// The gap between the lowest two levels of a spin 1 with D = 1 and E = 0.2, from the roots of the
/// characteristic cubic. They cross along z at the field √0.96.
pub(crate) fn triplet(field: f64, u: &Vector3<f64>) -> f64 {
    let levels = Vector3::<f64>::new(0.8, 1.2, 0.0).add_scalar(-2.0 / 3.0);
    let radius = 2.0 * ((levels.norm_squared() / 2.0 + field * field) / 3.0).sqrt();
    let determinant = levels.product() - field * field * levels.dot(&u.component_mul(u));
    let angle = (4.0 * determinant / radius.powi(3)).clamp(-1.0, 1.0).acos() / 3.0;
    radius * ((angle - TAU / 3.0).cos() - (angle + TAU / 3.0).cos())
}
