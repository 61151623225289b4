//! Orbits of the cyclic shifts of a basis: subspaces spanned by runs of its vectors.
//!
//! With r = min(k, n − k), subspace i or its complement is spanned by the r vectors from number
//! i·r on, round the basis. While they are disjoint these are perpendicular, which is as far apart
//! as subspaces get. Once every vector has been used equally often, the mean projector is exact.

use lowdisc::parts::Orbits;
use orthoseq::parts::frame_orbits;

/// The orbits of `size` subspaces of dimension `k` in Rⁿ.
fn runs((n, k): (usize, usize), size: usize) -> Option<Orbits> {
    let r = k.min(n - k);
    let action = move |vectors: &[f64], first: u64, rows: &mut [f64]| {
        for (basis, index) in rows.chunks_exact_mut(n * k).zip(first as usize..) {
            let start = index * r + if k == r { 0 } else { r };
            for column in 0..k {
                let vector = &vectors[(start + column) % n * n..];
                basis.chunks_exact_mut(k).zip(vector).for_each(|(row, &x)| row[column] = x);
            }
        }
    };
    frame_orbits((n, if k == r { n.min(size * r) } else { n }), n * k, size as u64, action)
}

/// Perpendicular subspaces, of which only the first `count` will be used. Runs that overlap would
/// be close to one another, and lose on rough integrands what they gain on smooth ones.
pub(crate) fn disjoint((n, k): (usize, usize), count: u64) -> Option<Orbits> {
    let size = n.checked_div(k.min(n - k))?;
    runs((n, k), count.clamp(1, size as u64) as usize)
}

/// A whole orbit, which is a rule of degree 1.
pub(crate) fn whole((n, k): (usize, usize)) -> Option<Orbits> {
    runs((n, k), (1..=n).find(|size| (size * k).is_multiple_of(n))?)
}
