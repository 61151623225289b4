//! The [echelon map](crate::echelon) for one large subspace, with the columns of its basis across
//! the SIMD lanes. It is equal to that map bit for bit.

use lowdisc::lanes::{Lanes, Real, run_scalar};
use lowdisc::parts::{Block, Factors, LEAST_SINGLE_LEN, Panel, multiply_out};
use orthoseq::toolkit::SphereCoordinates;

use crate::echelon::Echelon;

pub(crate) fn map(echelon: Echelon, cube: &[f64], basis: &mut [f64]) {
    let (Echelon { n, k, has_offset }, (r, m)) = (echelon, echelon.sides());
    if basis.len() < LEAST_SINGLE_LEN {
        return run_scalar(&echelon, cube, basis);
    } else if k == 1 && r == 1 && !has_offset {
        basis[m] = SphereCoordinates::new(m, 1).map_one(cube, basis);
        return;
    }
    let (width, other) = (echelon.width(), if k == r { 0 } else { m });
    if k != r || has_offset {
        basis.fill(0.0);
    }
    if k != r {
        basis.iter_mut().step_by(width + 1).take(k).for_each(|entry| *entry = 1.0);
    }
    if has_offset {
        let mut ball = vec![0.0; n - k];
        SphereCoordinates::new(n - k, 2).map_one(&cube[echelon.coordinates_before(r)..], &mut ball);
        let rows = basis.chunks_exact_mut(width).skip(other);
        rows.zip(ball).for_each(|(row, x)| row[k] = x);
    }
    multiply_out(&Rotations { echelon, cube }, basis);
}

/// The factors R_j. The coefficients of each are its x, and then its c.
struct Rotations<'a> {
    echelon: Echelon,
    cube: &'a [f64],
}

impl Factors for Rotations<'_> {
    const PARTS: usize = 1;

    fn shape(&self) -> (usize, usize) {
        (self.echelon.n, self.echelon.width())
    }

    fn count(&self) -> usize {
        self.echelon.sides().0
    }

    fn factor_len(&self) -> usize {
        self.echelon.sides().1 + 1
    }

    /// R_j gives column j of an echelon basis, and acts on every column of a complement.
    fn filled(&self, first: usize) -> (usize, usize) {
        (0, if self.echelon.k == self.count() { first } else { 0 })
    }

    fn compute(&self, j: usize, coefficients: &mut [f64]) {
        let (m, cube) = (self.echelon.sides().1, &self.cube[self.echelon.coordinates_before(j)..]);
        coefficients[m] = SphereCoordinates::new(m, j + 1).map_one(cube, coefficients);
    }

    #[inline(always)]
    fn apply<L: Lanes, const W: usize>(&self, block: &Block<'_>, mut panel: Panel<'_, L, W>) {
        let (l, last, (r, m)) = (panel.lanes, block.factors.start, self.echelon.sides());
        let is_echelon = self.echelon.k == r;
        let end = block.factors.end.min(if is_echelon { panel.columns.end } else { r });
        let mut dots = panel.dots(0, &block.get(end - 1)[..m]);
        for j in (last..end).rev() {
            let (x, c) = (&block.get(j)[..m], block.get(j)[m]);
            let (mut pivots, mut steps) = (panel.row(m + j), dots);
            for i in 0..W {
                steps[i] = pivots[i] - dots[i] / l.splat(c + 1.0);
                pivots[i] = l.splat(c).mul_add(pivots[i], -dots[i]);
            }
            panel.set_row(m + j, pivots);
            if is_echelon && j >= panel.columns.start {
                // The column held zeros, so its step is +0, and the update leaves it as it is.
                panel.set_column(0, j, x);
                panel.set_column(m + j, j, &[c]);
            }
            // After the block's last factor, the dot products are not used and any vector will do.
            let next = &block.get(j.max(last + 1) - 1)[..m];
            dots = panel.update(0, (x, steps), (next, [l.splat(0.0); W]));
        }
    }
}
