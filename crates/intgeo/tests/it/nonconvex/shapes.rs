//! Shapes to measure, and checks on estimates.

use std::f64::consts::TAU;

use intgeo::lowdisc::derive_seed;
use intgeo::nalgebra::{Rotation3, Vector3};
use intgeo::{Estimate, Integrator, Mesh, Stop, Tolerance};

pub(super) type Point = Vector3<f64>;
pub(super) type Soup = Vec<[Point; 3]>;

/// The mean shadows of two unit balls whose centres are 1 and 2 apart.
pub(super) const TWO_BALLS: [(f64, f64); 2] = [(1.0, 4.661_632_641_763), (2.0, 5.808_259_320_256)];

pub(super) fn uniforms(seed: u64) -> impl FnMut() -> f64 {
    let mut index = 0;
    move || {
        index += 1;
        (derive_seed(seed, index) >> 11) as f64 / (1u64 << 53) as f64
    }
}

/// A mesh in which each triangle has three vertices of its own.
pub(super) fn mesh(soup: &[[Point; 3]]) -> Mesh {
    let coordinates: Vec<_> = soup.as_flattened().iter().flatten().copied().collect();
    let triangles: Vec<_> = (0..soup.len() as u32).map(|i| [3 * i, 3 * i + 1, 3 * i + 2]).collect();
    Mesh::new(&coordinates, &triangles).unwrap()
}

/// A box, with opposite faces wound against each other.
pub(super) fn cuboid(low: [f64; 3], size: [f64; 3]) -> Soup {
    let corner = |i: usize| Point::from_fn(|k, _| low[k] + size[k] * (i >> k & 1) as f64);
    let faces = [(1, 2, 4), (2, 4, 1), (4, 1, 2)].into_iter().flat_map(|(a, b, c)| {
        [0, c].into_iter().flat_map(move |o| [[o, o + a, o + a + b], [o, o + a + b, o + b]])
    });
    faces.map(|face| face.map(corner)).collect()
}

/// The faces of a box, wound outward: the low and the high one for each axis in turn.
pub(super) fn quads(low: [f64; 3], high: [f64; 3]) -> [[Point; 4]; 6] {
    let corner = |i: usize| Point::from_fn(|k, _| if i >> k & 1 == 0 { low[k] } else { high[k] });
    let faces =
        [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
    faces.map(|face| face.map(corner))
}

pub(super) fn halves([a, b, c, d]: [Point; 4]) -> [[Point; 3]; 2] {
    [[a, b, c], [a, c, d]]
}

/// A box that is wound outward.
pub(super) fn block(low: [f64; 3], high: [f64; 3]) -> Soup {
    quads(low, high).into_iter().flat_map(halves).collect()
}

pub(super) fn inverted(soup: &[[Point; 3]]) -> Soup {
    soup.iter().map(|&[a, b, c]| [c, b, a]).collect()
}

pub(super) fn cube(low: [f64; 3], side: f64) -> Soup {
    cuboid(low, [side; 3])
}

/// A torus of radii 1 and 0.4, with 2·`steps`² triangles, all wound outward.
pub(super) fn torus(steps: usize) -> Soup {
    let point = |(i, j): (usize, usize)| {
        let [u, v] = [i, j].map(|k| TAU * (k % steps) as f64 / steps as f64);
        let radius = 1.0 + 0.4 * v.cos();
        Point::new(radius * u.cos(), radius * u.sin(), 0.4 * v.sin())
    };
    let cells = (0..steps * steps).map(|k| (k / steps, k % steps));
    let halves =
        |(i, j)| [[(i, j), (i + 1, j), (i + 1, j + 1)], [(i, j), (i + 1, j + 1), (i, j + 1)]];
    cells.flat_map(halves).map(|face| face.map(point)).collect()
}

/// Triangles of about the given size, scattered over the unit cube.
pub(super) fn scatter(count: usize, size: f64, seed: u64) -> Soup {
    let mut uniform = uniforms(seed);
    let mut point = || Point::from_fn(|_, _| uniform());
    let triangle = |_| {
        let place = point();
        [(); 3].map(|()| place + point() * size)
    };
    (0..count).map(triangle).collect()
}

pub(super) fn mapped(soup: &[[Point; 3]], map: impl Fn(Point) -> Point) -> Soup {
    soup.iter().map(|triangle| triangle.map(&map)).collect()
}

pub(super) fn rotated(soup: &[[Point; 3]]) -> Soup {
    let rotation = Rotation3::from_euler_angles(0.3, 0.7, 1.9);
    mapped(soup, |point| rotation * point)
}

/// The same triangles, each wound at random.
pub(super) fn rewound(soup: &[[Point; 3]], seed: u64) -> Soup {
    let mut uniform = uniforms(seed);
    soup.iter().map(|&[a, b, c]| if uniform() < 0.5 { [a, b, c] } else { [a, c, b] }).collect()
}

pub(super) fn within(tolerance: f64) -> Integrator<'static> {
    Integrator::new().with_tolerance(Tolerance::Relative(tolerance))
}

/// Checks that the tolerance was met, and that `exact` is within twice the error, which a
/// right estimate fails about once in a thousand.
#[track_caller]
pub(super) fn assert_agrees(estimate: Estimate, exact: f64) {
    assert_eq!(estimate.stop, Stop::Tolerance, "{estimate}");
    assert!((estimate.value - exact).abs() <= 2.0 * estimate.error, "{estimate} against {exact}");
}

#[track_caller]
pub(super) fn assert_exact(estimate: Estimate, exact: f64) {
    assert_eq!((estimate.stop, estimate.error), (Stop::Exact, 0.0), "{estimate}");
    assert!((estimate.value - exact).abs() <= 1e-13 * exact, "{estimate} against {exact}");
}

/// Checks that about 95% of intervals hold `exact`, and that they would show a bias of
/// twice their size.
#[track_caller]
pub(super) fn assert_covers(exact: f64, estimate: impl Fn(u64) -> Estimate) {
    let estimates: Vec<_> = (0..100).map(estimate).collect();
    let covering = |value| estimates.iter().filter(|estimate| estimate.contains(value)).count();
    assert!(covering(exact) >= 88, "{} of 100", covering(exact));
    let bias = 2.0 * estimates.iter().map(|estimate| estimate.error).sum::<f64>() / 100.0;
    assert!(covering(exact + bias) < 30, "{} of 100", covering(exact + bias));
}
