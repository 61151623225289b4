//! The hyperplane through a simplex in floating point, with a bound on its error.

use crate::vector::{
    Wide, add_scaled, difference, dot, fixed, grow, largest, normalise, row, scale,
};

const EPSILON: f64 = f64::EPSILON;

/// What is known about a computed normal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fit {
    /// The volume of the parallelotope on the simplex's edges.
    pub(crate) content: Wide,
    /// A bound on the 1-norm of the normal's difference from a true normal.
    /// It holds when the edges are exact and the bound is below 0.1.
    pub(crate) bound: f64,
    /// The likely size of that difference, if roundings are independent.
    pub(crate) likely: f64,
}

impl Fit {
    const SINGULAR: Self =
        Self { content: Wide { mantissa: 0.0, exponent: 0 }, bound: 1.0, likely: 1.0 };
}

/// The errors of a row of the elimination.
#[derive(Clone, Copy, Debug, Default)]
struct RowError {
    bound: f64,
    variance: f64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct PlaneSolver {
    matrix: Vec<f64>,
    errors: Vec<RowError>,
    swaps: Vec<usize>,
}

impl PlaneSolver {
    /// Writes the unit vector along the [cofactors](crate::cofactors) of the simplex.
    #[inline]
    pub(crate) fn fit<const D: usize>(
        &mut self,
        points: &[f64],
        corners: &[u32],
        normal: &mut [f64],
    ) -> Fit {
        if D == 3 {
            cross_product(points, corners, normal)
        } else {
            self.eliminate::<D>(points, corners, normal)
        }
    }

    /// Gaussian elimination with column pivoting and a running error analysis.
    ///
    /// Each stored row is within its `bound`, entry by entry, of an exact
    /// combination of the edges. A true normal x is orthogonal to those, so
    /// back substitution on magnitudes bounds the error as a multiple of |x|₁.
    fn eliminate<const D: usize>(
        &mut self,
        points: &[f64],
        corners: &[u32],
        normal: &mut [f64],
    ) -> Fit {
        let d = fixed::<D>(corners.len());
        grow(&mut self.matrix, d * d);
        grow(&mut self.errors, d);
        grow(&mut self.swaps, d);
        let matrix = &mut self.matrix[..(d - 1) * d];
        let (errors, swaps) = (&mut self.errors[..d], &mut self.swaps[..d - 1]);
        let normal = &mut normal[..d];
        errors.fill(RowError::default());
        let first = row(points, corners[0], d);
        for (edge, &corner) in matrix.chunks_exact_mut(d).zip(&corners[1..]) {
            edge.iter_mut()
                .zip(difference(row(points, corner, d), first))
                .for_each(|(x, y)| *x = y);
        }

        let rounding = (d + 2) as f64 * EPSILON;
        let (mut content, mut variance, mut is_bounded) = (Wide::ONE, 0.0, true);
        for k in 0..d - 1 {
            let (offset, size) = largest(&matrix[k * d + k..(k + 1) * d]);
            if size <= errors[k].variance.sqrt() {
                return Fit::SINGULAR;
            }
            // The bound grows exponentially with d, and gives out long before the accuracy does.
            is_bounded &= size > errors[k].bound;
            swaps[k] = k + offset;
            matrix.chunks_exact_mut(d).for_each(|row| row.swap(k, k + offset));
            let (done, below) = matrix.split_at_mut((k + 1) * d);
            let pivot_row = &mut done[k * d + k..];
            let (pivot, inverse) = (pivot_row[0], pivot_row[0].recip());
            content = content.times(if offset == 0 { pivot } else { -pivot });
            scale(pivot_row, inverse);
            let own = RowError {
                bound: errors[k].bound * inverse.abs() + rounding,
                variance: errors[k].variance * inverse * inverse + EPSILON * EPSILON,
            };
            errors[k] = own;
            variance += own.variance;
            for (row, error) in below.chunks_exact_mut(d).zip(&mut errors[k + 1..]) {
                let factor = row[k];
                add_scaled(&mut row[k + 1..], -factor, &pivot_row[1..]);
                error.bound += factor.abs() * own.bound;
                error.variance += factor * factor * own.variance;
            }
        }

        normal[d - 1] = content.mantissa.signum();
        let mut bound = 0.0;
        for (k, row) in matrix.chunks_exact(d).enumerate().rev() {
            normal[k] = -dot(&row[k + 1..], &normal[k + 1..]);
            let later = row[k + 1..].iter().zip(&errors[k + 1..]);
            errors[k].bound += later.map(|(x, error)| x.abs() * error.bound).sum::<f64>();
            bound += errors[k].bound;
        }
        for (k, &column) in swaps.iter().enumerate().rev() {
            normal.swap(k, column);
        }
        let content = content.times(normalise(normal));
        let size: f64 = normal.iter().map(|x| x.abs()).sum();
        Fit {
            content,
            bound: if is_bounded { (1.25 * bound + EPSILON) * size } else { 1.0 },
            likely: variance.sqrt(),
        }
    }
}

#[inline]
fn cross_product(points: &[f64], corners: &[u32], normal: &mut [f64]) -> Fit {
    let [a, b, c] = [0, 1, 2].map(|k| row(points, corners[k], 3));
    let mut terms = 0.0;
    for (axis, i, j) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
        let (plus, minus) = ((b[i] - a[i]) * (c[j] - a[j]), (b[j] - a[j]) * (c[i] - a[i]));
        normal[axis] = plus - minus;
        terms += plus.abs() + minus.abs();
    }
    let length = normalise(&mut normal[..3]);
    if length == 0.0 {
        return Fit::SINGULAR;
    }
    let bound = 2.0 * EPSILON * terms / length;
    Fit { content: Wide { mantissa: length, exponent: 0 }, bound, likely: bound / 4.0 }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::cofactors::Cofactors;
    use crate::vector::norm_of_sum;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 2000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_bound_covers_the_distance_to_the_exact_normal(
            d in 3..10usize,
            mut points in prop::collection::vec(-1.0..1.0, 81),
            thinness in 0..13,
        ) {
            points.truncate(d * d);
            for j in 0..d {
                let middle = 0.3 * points[j] + 0.7 * points[d + j];
                points[2 * d + j] = middle + points[2 * d + j] * 0.1f64.powi(thinness);
            }
            let corners: Vec<u32> = (0..d as u32).collect();
            let (mut exact, mut rounded) = (vec![0.0; d], vec![0.0; d]);
            let mut cofactors = Cofactors::default();
            cofactors.snap(&mut points, d);
            let content = cofactors.normal(&points, 0, &corners, &mut exact).simplex_volume(1, 0);
            let mut solver = PlaneSolver::default();
            let fit = match d {
                3 => solver.fit::<3>(&points, &corners, &mut rounded),
                _ => solver.fit::<0>(&points, &corners, &mut rounded),
            };
            if fit.bound < 0.1 {
                let allowed = fit.bound + 4.0 * EPSILON;
                prop_assert!(norm_of_sum(&exact, -1.0, &rounded) <= allowed);
                prop_assert!((fit.content.simplex_volume(1, 0) / content - 1.0).abs() <= allowed);
            } else {
                prop_assert!(thinness > 4);
            }
        }
    }
}
