//! Weights with which the patches of a part have no boundary.
//!
//! Such weights are a 2-cycle: at each junction they sum to 0. A cycle has a winding number
//! about every point off it, the same along any ray, and encloses the points where that is not 0.
//! A closed patch has only one cycle, up to a factor. Where patches meet there may be many, and
//! each [`Rule`] picks one.

use lowdisc::derive_seed;
use num_integer::gcd;

use super::patches::{Junction, Patch, Winding};
use super::surface::{Part, Surface};

/// The prime 2⁴¹ − 21. Two random residues are equal once in 2·10¹², and millions of them can be
/// added in `i64`.
const PRIME: i64 = (1 << 41) - 21;

/// The terms that an elimination may write, for each junction. A random cycle takes a few dozen on
/// a grid of cubes. The least is a fraction of a second's work.
const WORK_PER_JUNCTION: usize = 1 << 10;
const LEAST_WORK: usize = 1 << 24;

/// The ways to choose a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rule {
    /// Each patch counts as it is wound: the non-zero winding rule.
    Wound,
    /// The same with its sign, for a part that joins cavities and solids inside other parts.
    Signed,
    /// A random cycle modulo a prime. It encloses all that any cycle does, and has another winding
    /// number in each cell of space.
    Random,
}

impl Rule {
    /// How many solids overlap where the winding number is this.
    pub(super) fn depth(self, winding: i64) -> i64 {
        match self {
            Self::Wound => winding.abs(),
            Self::Signed => winding,
            Self::Random => i64::from(winding != 0),
        }
    }
}

/// The residue of least magnitude, so that a small integer stands for itself.
pub(super) const fn reduce(sum: i64) -> i64 {
    (sum + PRIME / 2).rem_euclid(PRIME) - PRIME / 2
}

const fn multiply(a: i64, b: i64) -> i64 {
    reduce((a as i128 * b as i128 % PRIME as i128) as i64)
}

#[derive(Clone, Debug)]
pub(super) struct Cycle {
    pub(super) rule: Rule,
    /// In the order of the part's patches.
    pub(super) weights: Vec<i64>,
}

/// The linear equations of one part.
pub(super) struct Equations<'a> {
    patches: Vec<&'a Patch>,
    /// The junctions, in terms of positions among those patches.
    rows: Vec<Junction>,
    winding: Winding,
}

impl<'a> Equations<'a> {
    pub(super) fn new(surface: &'a Surface, part: &Part) -> Self {
        let position = |patch| part.patches.partition_point(|&other| other < patch) as u32;
        let row =
            |junction: &Junction| junction.iter().map(|&(patch, k)| (position(patch), k)).collect();
        Self {
            patches: part.patches.iter().map(|&i| &surface.patches.list[i as usize]).collect(),
            rows: part.junctions.iter().map(row).collect(),
            winding: surface.patches.winding,
        }
    }

    /// The weights in the file, if they are a cycle.
    pub(super) fn as_written(&self) -> Option<Cycle> {
        let mut weights: Vec<_> =
            self.patches.iter().map(|patch| patch.net).collect::<Option<_>>()?;
        let divisor = weights.iter().fold(0, |divisor, weight| gcd(divisor, *weight));
        weights.iter_mut().for_each(|weight| *weight /= divisor.max(1));
        (divisor > 0 && self.holds(&weights)).then_some(Cycle { rule: Rule::Wound, weights })
    }

    /// The cycle that is wound like the majority of each patch, if there is one.
    pub(super) fn by_majority(&self) -> Option<Cycle> {
        let least = self.patches.iter().map(|patch| patch.copies).min()?;
        if self.winding == Winding::Arbitrary {
            return None;
        }
        // If the whole part is doubled, nothing is. A wall between two solids counts 0.
        let wish = |patch: &&Patch| match patch.copies / least {
            2.. if patch.is_two_sided => 0,
            copies => patch.vote.signum() * i64::from(copies),
        };
        // Single patches are trusted before walls, and large ones before small.
        let mut order: Vec<_> = (0..self.patches.len()).collect();
        order.sort_by(|&a, &b| {
            let (a, b) = (self.patches[a], self.patches[b]);
            a.copies.cmp(&b.copies).then(b.vote.abs().cmp(&a.vote.abs()))
        });
        let weights = self.solve(self.patches.iter().map(wish).collect(), &order, LEAST_WORK)?;
        let agrees = |(patch, &weight): (&&Patch, &i64)| {
            patch.copies > least || weight.abs() == 1 && weight * patch.vote >= 0
        };
        self.patches
            .iter()
            .zip(&weights)
            .all(agrees)
            .then_some(Cycle { rule: Rule::Wound, weights })
    }

    /// There is none if some patch is in no cycle at all.
    pub(super) fn random(&self) -> Option<Cycle> {
        // The patches are in the tree's order, whose locality keeps the elimination sparse.
        let order: Vec<_> = (0..self.patches.len()).collect();
        let wishes =
            order.iter().map(|&i| reduce((derive_seed(0, i as u64) >> 2) as i64)).collect();
        let weights =
            self.solve(wishes, &order, LEAST_WORK + WORK_PER_JUNCTION * self.rows.len())?;
        (!weights.contains(&0)).then_some(Cycle { rule: Rule::Random, weights })
    }

    fn holds(&self, weights: &[i64]) -> bool {
        let term = |&(patch, k): &(u32, i64)| k * weights[patch as usize];
        self.rows.iter().all(|row| reduce(row.iter().map(term).sum()) == 0)
    }

    /// The cycle in which the patches that come first in `order` keep their weights, and the others
    /// have what the junctions then demand. It is found by sparse Gaussian elimination.
    fn solve(&self, mut weights: Vec<i64>, order: &[usize], work: usize) -> Option<Vec<i64>> {
        if self.holds(&weights) {
            return Some(weights);
        }
        let mut ranks = vec![0; order.len()];
        (0..).zip(order).for_each(|(rank, &patch)| ranks[patch] = rank);
        let ranked = |row: &Junction| {
            let mut row: Junction =
                row.iter().map(|&(patch, k)| (ranks[patch as usize], k)).collect();
            row.sort_unstable();
            row
        };
        let pivots = echelon(self.rows.iter().map(ranked).collect(), order.len(), work)?;
        for (row, &patch) in pivots.iter().zip(order) {
            let Some((_, earlier)) = row.split_last() else { continue };
            let term = |&(rank, k): &(u32, i64)| multiply(k, weights[order[rank as usize]]);
            weights[patch] = reduce(-earlier.iter().map(term).sum::<i64>());
        }
        Some(weights)
    }
}

/// For each unknown, a combination of the rows that ends with it and a coefficient of 1, or
/// nothing if the unknown is free.
fn echelon(mut rows: Vec<Junction>, unknowns: usize, mut work: usize) -> Option<Vec<Junction>> {
    rows.sort_by_key(|row| row.last().map(|term| term.0));
    let mut pivots = vec![Junction::new(); unknowns];
    for mut row in rows {
        worklimit::check().ok()?;
        while let Some(&(last, k)) = row.last() {
            let pivot = &mut pivots[last as usize];
            if pivot.is_empty() {
                *pivot = combine(&[], inverse(k), &row);
                break;
            }
            row = combine(&row, -k, pivot);
            work = work.checked_sub(row.len())?;
        }
    }
    Some(pivots)
}

/// `a + factor · b`, for sorted sparse rows.
fn combine(a: &[(u32, i64)], factor: i64, b: &[(u32, i64)]) -> Junction {
    let (mut sum, mut a) = (Vec::with_capacity(a.len() + b.len()), a.iter().copied().peekable());
    for &(unknown, k) in b {
        sum.extend(std::iter::from_fn(|| a.next_if(|term| term.0 < unknown)));
        let own = a.next_if(|term| term.0 == unknown).map_or(0, |term| term.1);
        sum.extend(Some((unknown, reduce(own + multiply(factor, k)))).filter(|term| term.1 != 0));
    }
    sum.extend(a);
    sum
}

/// The inverse modulo the prime *p*, by *k*⁻¹ = −⌊*p*/*k*⌋ · (*p* mod *k*)⁻¹.
const fn inverse(k: i64) -> i64 {
    if k.abs() == 1 { k } else { multiply(-(PRIME / k), inverse(PRIME % k)) }
}
