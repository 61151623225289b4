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

/// The atoms of a lumpy globule with the density and the elements of a protein, each as a centre
/// and Bondi's van der Waals radius, in ångströms.
pub fn protein(count: usize) -> Vec<[f64; 4]> {
    // One atom for every 10 Å³, anywhere in its own cell.
    let (spacing, side) = (10f64.cbrt(), 2 * (count as f64).cbrt().ceil() as u64);
    let atom = |cell: u64| {
        let uniform = |k| lowdisc::derive_seed(cell, k) as f64 / u64::MAX as f64;
        let place = |k: u32| (cell / side.pow(k) % side) as f64 + uniform(k.into());
        let [x, y, z] = [0, 1, 2].map(|k| spacing * (place(k) - side as f64 / 2.0));
        // Hydrogen, carbon, oxygen and nitrogen.
        let radius = match uniform(3) {
            ..0.5 => 1.2,
            ..0.82 => 1.7,
            ..0.915 => 1.52,
            _ => 1.55,
        };
        [x, y, z, radius]
    };
    let remoteness = |&[x, y, z, _]: &[f64; 4]| {
        let r = (x / 1.3).hypot(y).hypot(1.3 * z);
        r / (1.0 + 0.3 * [x, y, z].map(|x| (4.0 * x / r + 1.0).sin()).iter().product::<f64>())
    };
    let mut atoms: Vec<_> = (0..side.pow(3)).map(atom).collect();
    atoms.select_nth_unstable_by(count, |a, b| remoteness(a).total_cmp(&remoteness(b)));
    atoms.truncate(count);
    atoms
}
