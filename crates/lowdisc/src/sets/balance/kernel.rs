//! The kernel whose gradient is Newton's step on the moments.
//!
//! Let Hₘ be the orthonormal polynomials of the cosine. On a sphere, Hₘ(1)·Hₘ
//! reproduces the harmonics of degree m, and the Laplacian multiplies those by
//! −λₘ = −dimension·Hₘ′(1)/Hₘ(1). So moving each point down the gradient of the mean of
//! K = Σ Hₘ(1)·Hₘ/λₘ cancels their error, to first order. On the other spaces the same
//! K is near enough for the steps to converge.

/// What one degree adds to K.
pub(super) struct Term {
    /// Its part of K′, in powers of the cosine.
    pub(super) slope: Vec<f64>,
    /// Hₘ(1)², about the number of functions of this degree.
    pub(super) conditions: f64,
}

/// The terms of degree 1, 2, …, as far as the moments of the cosine determine them. The Hₘ
/// come from Gram–Schmidt on its powers, with ⟨cⁱ, cʲ⟩ = moment i + j.
pub(super) fn terms(moments: &[f64], dimension: usize) -> Vec<Term> {
    let product = |p: &[f64], q: &[f64]| -> f64 {
        let row = |i: usize| q.iter().zip(&moments[i..]).map(|(q, moment)| q * moment).sum::<f64>();
        p.iter().enumerate().map(|(i, p)| p * row(i)).sum()
    };
    let (mut basis, mut terms) = (vec![vec![1.0]], Vec::new());
    while 2 * basis.len() < moments.len() {
        let mut next = [&[0.0], &basis[basis.len() - 1][..]].concat();
        for earlier in basis.iter().rev() {
            let overlap = product(&next, earlier);
            next.iter_mut().zip(earlier).for_each(|(next, earlier)| *next -= overlap * earlier);
        }
        // The norm is a sum of terms of both signs. Stop when they cancel to 13 digits, and
        // rounding in the moments would swamp it.
        let sizes: Vec<_> = next.iter().map(|coefficient| coefficient.abs()).collect();
        let square = product(&next, &next);
        if square <= 1e-13 * product(&sizes, &sizes) {
            break;
        }
        next.iter_mut().for_each(|coefficient| *coefficient /= square.sqrt());

        let derivative = next.iter().enumerate().skip(1).map(|(power, c)| power as f64 * c);
        let conditions = next.iter().sum::<f64>().powi(2);
        let weight = conditions / (dimension as f64 * derivative.clone().sum::<f64>());
        terms.push(Term { slope: derivative.map(|c| weight * c).collect(), conditions });
        basis.push(next);
    }
    terms
}
