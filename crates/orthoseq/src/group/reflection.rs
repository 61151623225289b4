//! The paper's section: the Householder reflection that exchanges e₁ and x.

use nalgebra::DMatrix;

use crate::frame::Signs;

/// Multiplies g = diag(1, h) on the left by φ(x), in O(n²).
///
/// With x = (x₁, t) and t̂ = t/|t|, the reflection's lower right block is
/// I − (1 + x₁)·t̂t̂ᵀ. That form has no 1 − x₁ to cancel near e₁. At e₁ itself φ is the
/// identity. For rotations, the last axis is reflected first.
pub(super) fn apply(x: &[f64], signs: Signs, g: &mut DMatrix<f64>) {
    let (n, tail) = (x.len(), &x[1..]);
    let largest = tail.iter().fold(0.0, |most: f64, t| most.max(t.abs()));
    if largest == 0.0 && x[0] > 0.0 {
        return;
    }
    if signs == Signs::Positive {
        g.row_mut(n - 1).neg_mut();
    }
    g.column_mut(0).copy_from_slice(x);
    if largest == 0.0 {
        return;
    }
    // Scaled so that its square cannot underflow.
    let direction: Vec<_> = tail.iter().map(|t| t / largest).collect();
    let scale = (1.0 + x[0]) / direction.iter().map(|t| t * t).sum::<f64>();
    for column in g.as_mut_slice().chunks_exact_mut(n).skip(1) {
        let dot: f64 = direction.iter().zip(&column[1..]).map(|(t, h)| t * h).sum();
        column[0] = dot * largest;
        column[1..].iter_mut().zip(&direction).for_each(|(h, t)| *h -= dot * scale * t);
    }
}
