//! Weights with which the patches of a part have no boundary.
//!
//! Such weights are a 2-cycle: at each junction they sum to 0. A cycle has a winding number
//! about every point off it, the same along any ray, and encloses the points where that is not 0.
//! A closed patch has only one cycle, up to a factor. Where patches meet there may be many, and
//! each [`Rule`] picks one.

use std::cmp::Reverse;

use lowdisc::derive_seed;

use super::patches::{Junction, Patch, Winding};
use super::surface::{Part, Surface};

/// The prime 2⁴¹ − 21. Two random residues are equal once in 2·10¹², and millions of them can be
/// added in `i64`.
const PRIME: i64 = (1 << 41) - 21;

/// The most terms that an elimination may write: a few seconds of work.
const MOST_WORK: usize = 1 << 28;

/// The ways to choose a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rule {
    /// Each patch counts as it is wound: the non-zero winding rule.
    Wound,
    /// A random cycle modulo a prime. It encloses all that any cycle does, and has another winding
    /// number in each cell of space.
    Random,
}

impl Rule {
    /// How many solids overlap where the winding number is this.
    pub(super) fn depth(self, winding: i64) -> i64 {
        if self == Self::Wound { winding.abs() } else { i64::from(winding != 0) }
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
    /// The fewest copies that a patch has. If the whole part is doubled, nothing is.
    least: u32,
    /// The positions of the patches, the most trusted first. These are the unknowns.
    order: Vec<usize>,
    /// The junctions, in terms of the unknowns.
    rows: Vec<Junction>,
    winding: Winding,
}

impl<'a> Equations<'a> {
    pub(super) fn new(surface: &'a Surface, part: &Part) -> Self {
        let patches: Vec<_> =
            part.patches.iter().map(|&i| &surface.patches.list[i as usize]).collect();
        let mut order: Vec<_> = (0..patches.len()).collect();
        // Like areas stay in the tree's order, whose locality keeps the elimination sparse.
        order.sort_by_key(|&i| (patches[i].copies, Reverse(libm::ilogb(1.1 * patches[i].area))));
        let mut unknown = vec![0; patches.len()];
        (0..).zip(&order).for_each(|(rank, &i)| unknown[i] = rank);
        let row = |junction: &Junction| {
            let position = |patch| part.patches.partition_point(|&other| other < patch);
            let mut row: Junction =
                junction.iter().map(|&(patch, k)| (unknown[position(patch)], k)).collect();
            row.sort_unstable();
            row
        };
        let (least, rows) = (patches[order[0]].copies, part.junctions.iter().map(row).collect());
        Self { patches, least, order, rows, winding: surface.patches.winding }
    }

    /// The weights in the file, if they are a cycle.
    pub(super) fn as_written(&self) -> Option<Cycle> {
        let mut weights: Vec<_> =
            self.patches.iter().map(|patch| patch.net).collect::<Option<_>>()?;
        let divisor = weights.iter().fold(0, |divisor, weight| gcd(divisor, weight.abs()));
        weights.iter_mut().for_each(|weight| *weight /= divisor.max(1));
        (divisor > 0 && self.holds(&weights)).then_some(Cycle { rule: Rule::Wound, weights })
    }

    /// The cycle that is wound like the majority of each patch, if there is one.
    pub(super) fn by_majority(&self) -> Option<Cycle> {
        if self.winding == Winding::Arbitrary {
            return None;
        }
        let cycle = self.solve(Rule::Wound, |_, patch| match patch.copies / self.least {
            2.. if patch.is_two_sided => 0,
            copies => patch.vote.signum() * i64::from(copies),
        })?;
        let agrees = |(patch, &weight): (&&Patch, &i64)| {
            patch.copies > self.least || weight.abs() == 1 && weight * patch.vote >= 0
        };
        self.patches.iter().zip(&cycle.weights).all(agrees).then_some(cycle)
    }

    /// There is none if some patch is in no cycle at all.
    pub(super) fn random(&self) -> Option<Cycle> {
        let random = |i: usize, _: &Patch| (derive_seed(0, i as u64) % PRIME as u64) as i64;
        self.solve(Rule::Random, random).filter(|cycle| !cycle.weights.contains(&0))
    }

    fn holds(&self, weights: &[i64]) -> bool {
        let term = |&(unknown, k): &(u32, i64)| k * weights[self.order[unknown as usize]];
        self.rows.iter().all(|row| reduce(row.iter().map(term).sum()) == 0)
    }

    /// The cycle in which the most trusted patches have the weights that `wish` gives them, and
    /// the others what the junctions then demand. It is found by sparse Gaussian elimination.
    fn solve(&self, rule: Rule, wish: impl Fn(usize, &Patch) -> i64) -> Option<Cycle> {
        let mut weights: Vec<_> =
            self.patches.iter().enumerate().map(|(i, patch)| wish(i, patch)).collect();
        if !self.holds(&weights) {
            let pivots = echelon(&self.rows, self.order.len())?;
            for (row, &patch) in pivots.iter().zip(&self.order) {
                let Some((_, earlier)) = row.split_last() else { continue };
                let term =
                    |&(unknown, k): &(u32, i64)| multiply(k, weights[self.order[unknown as usize]]);
                weights[patch] = reduce(-earlier.iter().map(term).sum::<i64>());
            }
        }
        Some(Cycle { rule, weights })
    }
}

/// For each unknown, a combination of the rows that ends with it and a coefficient of 1, or
/// nothing if the unknown is free.
fn echelon(rows: &[Junction], unknowns: usize) -> Option<Vec<Junction>> {
    let (mut pivots, mut work) = (vec![Junction::new(); unknowns], 0);
    for row in rows {
        let mut row = row.clone();
        while let Some(&(last, k)) = row.last() {
            let pivot = &mut pivots[last as usize];
            if pivot.is_empty() {
                *pivot = combine(&[], inverse(k), &row);
                break;
            }
            row = combine(&row, -k, pivot);
            work += row.len();
            if work > MOST_WORK {
                return None;
            }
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

const fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
