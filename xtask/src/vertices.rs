//! The vertices of the test bodies, one after another.

/// The unit cube in `n` dimensions.
pub fn cube(n: usize) -> Vec<f64> {
    (0..n << n).map(|i| ((i / n) >> (i % n) & 1) as f64).collect()
}

/// Kirkman's icosahedron. A vertex on a mirror plane comes twice.
pub fn kirkman() -> Vec<f64> {
    let octant = [[9.0, 6.0, 6.0], [12.0, 4.0, 0.0], [0.0, 12.0, 8.0], [6.0, 0.0, 12.0]];
    let mirrored = |point: [f64; 3]| {
        cube(3).into_iter().zip(point.into_iter().cycle()).map(|(side, x)| (2.0 * side - 1.0) * x)
    };
    octant.into_iter().flat_map(mirrored).collect()
}
