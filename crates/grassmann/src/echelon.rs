//! The direct map to subspaces, from about as many coordinates as G(n,k) has dimensions.
//!
//! Let r = min(k, n − k) and m = n − r. A subspace of dimension r has a basis in
//! echelon form, whose j-th vector ends at coordinate m + j. The basis is
//! R₁⋯R_r·(e_(m+1), …, e_n), where R_j takes e_(m+j) to (x, c) within one plane, for x
//! in Rᵐ and c ≥ 0. The subspace is uniform when each x is the first m coordinates of
//! a uniform point on the sphere in m + j dimensions, and c the norm of the others.
//! The first m columns of the same product span the complement.
//!
//! The map has no jump or singular point, and spends nothing on the choice of basis.

use lowdisc::lanes::{Kernel, Lanes, Real};
use orthoseq::toolkit::SphereCoordinates;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Echelon {
    pub(crate) n: usize,
    pub(crate) k: usize,
    /// Whether a last column holds a point of the unit ball in the complement.
    pub(crate) has_offset: bool,
}

impl Echelon {
    /// r and m.
    pub(crate) fn sides(self) -> (usize, usize) {
        let r = self.k.min(self.n - self.k);
        (r, self.n - r)
    }

    /// The number of columns in a row.
    pub(crate) fn width(self) -> usize {
        self.k + usize::from(self.has_offset)
    }

    /// The number of cube coordinates that the first rotations take.
    pub(crate) fn coordinates_before(self, rotations: usize) -> usize {
        let m = self.sides().1;
        rotations * m + rotations.saturating_sub(2) * (m % 2)
    }

    pub(crate) fn cube_dimension(self) -> usize {
        self.coordinates_before(self.sides().0) + usize::from(self.has_offset) * (self.n - self.k)
    }
}

impl Kernel for Echelon {
    fn scratch_len(&self) -> usize {
        self.n
    }

    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, cube: &[L::Cell], basis: &mut [L::Cell], x: &mut [L::Cell]) {
        let (&Self { n, k, has_offset }, (r, m)) = (self, self.sides());
        let width = self.width();
        // The first axis of the subspace and of its complement, before any rotation.
        let (own, other) = if k == r { (m, 0) } else { (0, m) };
        basis.fill(l.splat(0.0).store());
        for j in 0..k {
            basis[(own + j) * width + j] = l.splat(1.0).store();
        }
        if has_offset {
            SphereCoordinates::new(n - k, 2).map(l, &cube[self.coordinates_before(r)..], x);
            for (i, &x) in x[..n - k].iter().enumerate() {
                basis[(other + i) * width + k] = x;
            }
        }

        for j in (0..r).rev() {
            let c = SphereCoordinates::new(m, j + 1).map(l, &cube[self.coordinates_before(j)..], x);
            let (top, bottom) = basis.split_at_mut(m * width);
            let pivots = &mut bottom[j * width..][..width];
            // R_j takes its own axis to (x, c), and leaves the earlier axes alone.
            let first = if k == r { j + 1 } else { 0 };
            if k == r {
                pivots[j] = c.store();
                for (row, &x) in top.chunks_exact_mut(width).zip(&*x) {
                    row[j] = x;
                }
            }
            for (column, pivot) in pivots.iter_mut().enumerate().skip(first) {
                let mut dot = l.splat(0.0);
                for (row, &x) in top.chunks_exact(width).zip(&*x) {
                    dot = l.load(x).mul_add(l.load(row[column]), dot);
                }
                let step = l.load(*pivot) - dot / (c + 1.0);
                *pivot = c.mul_add(l.load(*pivot), -dot).store();
                for (row, &x) in top.chunks_exact_mut(width).zip(&*x) {
                    row[column] = l.load(x).mul_add(step, l.load(row[column])).store();
                }
            }
        }
    }
}
