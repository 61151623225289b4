//! Gauss–Gegenbauer rules: the heights of a rule on a sphere.

/// Newton's steps from the first guess. Its error is under 3% of the nodes' spacing, and each
/// step squares that. The last one only reads off the weights.
const NEWTON_STEPS: usize = 5;

/// The `m` nodes, descending, and the weights of the Gauss rule for one coordinate of a uniform
/// point on the sphere in Rⁿ, for *n* ≥ 3. Its density is (1 − *z*²)^((*n* − 3)/2), so *n* = 3
/// gives Gauss–Legendre. The rule has degree 2*m* − 1, and takes O(*m*²) time.
pub fn gauss_heights(n: usize, m: usize) -> Vec<[f64; 2]> {
    // The orthonormal polynomials have z·pₖ = bₖ₊₁·pₖ₊₁ + bₖ·pₖ₋₁.
    let square = |k: f64| k * (k + n as f64 - 3.0) / ((2.0 * k + n as f64 - 3.0).powi(2) - 1.0);
    let b: Vec<_> = (0..=m).map(|k| if k == 0 { 0.0 } else { square(k as f64).sqrt() }).collect();
    let guess = |i| if n == 3 { libm::cos(legendre_angle(i, m)) } else { bisect(&b[..m], i) };
    // The nodes are symmetric, so half will do.
    let mut nodes: Vec<_> = (0..m.div_ceil(2)).map(guess).collect();

    let mut weights = vec![0.0; nodes.len()];
    // Eight nodes take each step of the recurrence together, which the compiler vectorises.
    for (nodes, weights) in nodes.chunks_mut(8).zip(weights.chunks_mut(8)) {
        let mut z = [0.0; 8];
        z[..nodes.len()].copy_from_slice(nodes);
        for _ in 0..NEWTON_STEPS {
            let (mut p, mut slope, mut squares) = ([1.0; 8], [0.0; 8], [0.0; 8]);
            let (mut before, mut slope_before) = ([0.0; 8], [0.0; 8]);
            for pair in b.windows(2) {
                let (lower, scale) = (pair[0], pair[1].recip());
                for i in 0..8 {
                    squares[i] += p[i] * p[i];
                    let next = (p[i] + z[i] * slope[i] - lower * slope_before[i]) * scale;
                    (slope[i], slope_before[i]) = (next, slope[i]);
                    (p[i], before[i]) = ((z[i] * p[i] - lower * before[i]) * scale, p[i]);
                }
            }
            for (i, (node, weight)) in nodes.iter_mut().zip(&mut *weights).enumerate() {
                z[i] -= p[i] / slope[i];
                // Christoffel's formula.
                (*node, *weight) = (z[i], squares[i].recip());
            }
        }
    }
    let upper = nodes.into_iter().zip(weights).map(|(z, weight)| [z, weight]);
    let lower = upper.clone().take(m / 2).rev().map(|[z, weight]| [-z, weight]);
    upper.chain(lower).collect()
}

/// The arccosine of node `i` of Gauss–Legendre's `m`, to 2% (Tricomi's first approximation).
fn legendre_angle(i: usize, m: usize) -> f64 {
    std::f64::consts::PI * (i as f64 + 0.75) / (m as f64 + 0.5)
}

/// The node that has `i` others above it, to 2⁻³⁰. The nodes above z are as many as the sign
/// changes of the monic polynomials there (Sturm's theorem).
fn bisect(b: &[f64], i: usize) -> f64 {
    let (mut z, mut step) = (0.5, 0.5);
    for _ in 0..30 {
        let (mut ratio, mut above) = (1.0, 0);
        for b in b {
            ratio = z - b * b / ratio;
            above += usize::from(ratio < 0.0);
        }
        step /= 2.0;
        z += if above > i { step } else { -step };
    }
    z
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_even_moments_are_those_of_the_sphere() {
        let sizes = [3, 4, 5, 12, 33].into_iter().flat_map(|n| [1, 2, 3, 8, 41].map(|m| (n, m)));
        for (n, m) in sizes.chain([(3, 1500)]) {
            let (rule, mut exact) = (super::gauss_heights(n, m), 1.0);
            for power in (0..2 * m).step_by(2) {
                let sum: f64 = rule.iter().map(|[z, w]| w * z.powi(power as i32)).sum();
                assert!((sum - exact).abs() < 1e-14, "{n}, {m}, {power}: {sum} for {exact}");
                exact *= (power + 1) as f64 / (power + n) as f64;
            }
        }
    }
}
