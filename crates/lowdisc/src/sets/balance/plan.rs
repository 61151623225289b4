//! How high a degree a set can afford, and in how many blocks.

use super::erased::DynHomogeneous;
use super::{Functions, kernel};
use lanemath::LANES;

/// Past this degree the moments of the cosine no longer fix the kernel in `f64`.
const HIGHEST_DEGREE: usize = 16;

/// The degrees of freedom (points times dimension) that each moment condition needs. With
/// fewer the moves are as long as the spacing, and spoil the set at small scales.
const FREEDOM: f64 = 6.0;

/// Fewer points are too far from the uniform measure for Newton's step to be right.
const LEAST_POINTS: f64 = 16.0;

/// The most multiply-adds in one pass. For a point it is what keeps the field's coefficients,
/// one for each multiply-add, in a second-level cache of about 1.3 MB. For a block it is that
/// work on 16,384 points, rounded up: about half a second, and there are up to twelve passes.
const POINT_WORK: f64 = 1.6e5;
const BLOCK_WORK: f64 = 2.7e9;

/// The most numbers in a block: 32 MB.
const BLOCK_LEN: usize = 1 << 22;

/// The degree that a set too large for the work keeps, by being cut into blocks. In many
/// dimensions most of a smooth integrand's variance lies in the degrees up to 4.
const KEPT_DEGREE: usize = 4;

/// Up to this dimension a set is never cut. Its error falls so much faster than N^(−1/2) that
/// independent blocks would lose more than the exact moments gain.
pub(super) const WHOLE_UP_TO: usize = 6;

pub(super) struct Plan {
    pub(super) blocks: u64,
    /// K′ in powers of the cosine, for the highest degree and for about half of it.
    pub(super) slopes: [Vec<f64>; 2],
}

struct Candidate {
    /// K′ in powers of the cosine. Its length is the degree.
    slope: Vec<f64>,
    /// The range of sizes that a block may have.
    least: f64,
    most: f64,
}

impl Plan {
    /// `None` if the set is too small or too large to balance.
    pub(super) fn new(space: &DynHomogeneous, functions: Functions, count: u64) -> Option<Self> {
        let mut candidates = candidates(space, functions);
        candidates.retain(|candidate| candidate.least <= count as f64);
        let kept = candidates.iter().rfind(|candidate| candidate.slope.len() <= KEPT_DEGREE)?;
        let blocks = count.div_ceil(kept.most as u64);
        if blocks > 1 && space.manifold_dimension() <= WHOLE_UP_TO {
            return None;
        }
        let size = (count / blocks) as f64;
        let fits = |candidate: &Candidate| (candidate.least..=candidate.most).contains(&size);
        let highest = candidates.iter().rposition(fits)?;
        Some(Self { blocks, slopes: [highest, highest / 2].map(|i| candidates[i].slope.clone()) })
    }

    /// The highest degree that is balanced.
    pub(super) fn degree(&self) -> usize {
        self.slopes[0].len()
    }
}

/// The degrees that some size of block can afford, ascending.
fn candidates(space: &DynHomogeneous, functions: Functions) -> Vec<Candidate> {
    let (dimension, len, width) =
        (space.manifold_dimension(), space.element_len(), space.embedding_len());
    let step = 1 + usize::from(functions == Functions::Even);
    // The work of a point at each degree. Each monomial costs a vector of `width` numbers.
    // The move costs a few products of √width × √width matrices without SIMD, which is
    // worth about 16 vectorised ones.
    let (mut monomials, mut work) = (1.0, 16.0 * len as f64 * width.isqrt() as f64);
    let works: Vec<_> = (1..=HIGHEST_DEGREE)
        .take_while(|_| width <= BLOCK_LEN)
        .map(|degree| {
            let columns =
                if degree.is_multiple_of(step) { width.next_multiple_of(LANES) } else { 0 };
            work += monomials * (columns + 2) as f64;
            monomials *= (width + degree - 1) as f64 / degree as f64;
            work
        })
        .take_while(|&work| work <= POINT_WORK && dimension > 1)
        .collect();
    if works.is_empty() {
        return Vec::new();
    }

    let terms = kernel::terms(&space.cosine_moments(2 * works.len()), dimension);
    let (mut slope, mut conditions) = (Vec::new(), 0.0);
    let candidate = |(term, work): (&kernel::Term, f64)| {
        slope.resize(term.slope.len(), 0.0);
        slope.iter_mut().zip(&term.slope).for_each(|(sum, part)| *sum += part);
        conditions += term.conditions;
        Candidate {
            slope: slope.clone(),
            least: (FREEDOM * conditions / dimension as f64).max(LEAST_POINTS),
            most: (BLOCK_WORK / work).min((BLOCK_LEN / len) as f64),
        }
    };
    let candidates = terms.iter().zip(works).skip(step - 1).step_by(step).map(candidate);
    candidates.filter(|candidate| 2.0 * candidate.least <= candidate.most).collect()
}
