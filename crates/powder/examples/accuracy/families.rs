//! Families of patterns with random parameters, from smooth ones to jumps.

use nalgebra::Rotation3;
use powder::Line;

use crate::reference::Direction;
use crate::standard::{rhombic_g, shielding, triplet};

/// Three numbers in (0, 1), and a rotation.
pub(crate) struct Parameters {
    a: f64,
    b: f64,
    c: f64,
    rotation: Rotation3<f64>,
}

impl Parameters {
    pub(crate) fn new(random: impl Fn(u64) -> f64) -> Self {
        let rotation =
            Rotation3::from_euler_angles(6.0 * random(3), 3.0 * random(4), 6.0 * random(5));
        Self { a: random(0), b: random(1), c: random(2), rotation }
    }
}

type Lines = fn(&Direction, &Parameters) -> Vec<Line>;

const fn line(position: f64, intensity: f64) -> Line {
    Line { position, intensity }
}

/// The name, the symmetry and the lines of each.
pub(crate) const FAMILIES: [(&str, &str, Lines); 10] = [
    ("Smooth, with intensities", "mmm", |u, p| {
        vec![line(rhombic_g(u), (3.0 * p.a * u.x * u.x - 2.0 * p.b * u.y * u.y).exp())]
    }),
    ("A band with many extrema", "mmm", |u, p| {
        let waves = (u * (2.0 + 8.0 * p.a)).map(f64::cos);
        vec![(waves.x + waves.y + (0.5 + p.b) * waves.z).into()]
    }),
    ("Near a level crossing, in general position", "-1", |u, p| {
        vec![line(triplet(0.93 + 0.1 * p.a, &(p.rotation * u)), 1.0 + p.b * u.z * u.z)]
    }),
    ("An avoided crossing", "mmm", |u, p| {
        let [x, y] = [shielding(u), p.c * u.x * u.x - 0.3 * p.b];
        let gap = (x - y).hypot(0.2 * 1e-3_f64.powf(p.a));
        [-1.0, 1.0].map(|sign| line((x + y + sign * gap) / 2.0, 1.0 + sign * (x - y) / gap)).into()
    }),
    ("Two that cross, sorted", "mmm", |u, p| {
        let [x, y] = [line(shielding(u), 1.0), line(p.c * u.x * u.x - 0.3 * p.b, p.a)];
        if x.position < y.position { vec![x, y] } else { vec![y, x] }
    }),
    ("A peak of intensity, 7° to 30° wide", "-1", |u, p| {
        vec![line(shielding(u), ((10.0 + 190.0 * p.a) * ((p.rotation * u).z.powi(2) - 1.0)).exp())]
    }),
    ("A thin ridge of intensity", "mmm", |u, p| {
        let offset = (rhombic_g(u) - 0.45 - 0.06 * p.a) / (0.001 + 0.005 * p.b);
        vec![line(shielding(u) + p.c * u.x * u.x, (-offset * offset).exp())]
    }),
    ("A kink", "mmm", |u, p| vec![((shielding(u) - p.a + 0.4).abs() + p.b * u.x * u.x).into()]),
    ("The width of a box", "-1", |u, p| {
        vec![(p.rotation * u).abs().dot(&Direction::new(1.0, 0.5 + p.a, 0.5 + p.b)).into()]
    }),
    ("A jump in the intensity", "mmm", |u, p| {
        let is_inside = u.x * u.x + p.a * u.y * u.y > 0.2 + 0.5 * p.b;
        vec![line(shielding(u), if is_inside { 1.0 } else { p.c })]
    }),
];
