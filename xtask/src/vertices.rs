//! The test bodies. Their vertices come one after another.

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

/// A torus of radii 1 and 0.4, cut into `around` × `across` pairs of triangles, and those triangles.
pub fn torus(around: u32, across: u32) -> (Vec<f64>, Vec<[u32; 3]>) {
    let angle = |step: u32, steps: u32| std::f64::consts::TAU * f64::from(step) / f64::from(steps);
    let vertex = |i: u32| {
        let (major, minor) = (angle(i / across, around), angle(i % across, across));
        let radius = 1.0 + 0.4 * minor.cos();
        [radius * major.cos(), radius * major.sin(), 0.4 * minor.sin()]
    };
    let pair = |i: u32| {
        let at = |a: u32, b: u32| (i / across + a) % around * across + (i + b) % across;
        [[at(0, 0), at(1, 0), at(1, 1)], [at(0, 0), at(1, 1), at(0, 1)]]
    };
    let cells = 0..around * across;
    (cells.clone().flat_map(vertex).collect(), cells.flat_map(pair).collect())
}
