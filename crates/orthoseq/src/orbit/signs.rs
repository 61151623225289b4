//! Signed cyclic shifts of the axes: a 2-design or 3-design of O(n) in every dimension.
//!
//! Axis a gets a label ℓₐ, a vector of bits, and the sign (−1)^⟨s, ℓₐ⟩ for each s. These signs are
//! a group. Over it a product of signs has mean 0 unless its labels cancel, so distinct labels
//! other than 0 cancel degree 1, and degree 2 off the diagonal. The n shifts then make the
//! diagonal even. For n a power of 2 this is as small as the real Pauli group.

/// The degree that the signs cancel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strength {
    /// Up to 2.
    Two,
    /// Up to 3, by holding −*I*. Half the points are then wasted on an even integrand.
    Three,
}

/// The matrices that take each of the first *k* axes of Rⁿ to plus or minus another.
#[derive(Clone, Debug)]
pub(crate) struct SignedShifts {
    n: usize,
    labels: Vec<u32>,
    /// The number of sign patterns.
    patterns: u64,
    are_rotations: bool,
}

impl SignedShifts {
    /// Those of `k` axes, with any determinant.
    pub(crate) fn new(n: usize, k: usize, strength: Strength) -> Self {
        Self::of(n, candidates(strength).take(k).collect(), false)
    }

    /// Those of all `n` axes with determinant 1, for `n` ≥ 3. The labels must then cancel, which
    /// an odd number of odd ones cannot: in an odd dimension there is no strength 3.
    pub(crate) fn rotations(n: usize, strength: Strength) -> Option<Self> {
        if n < 3 || strength == Strength::Three && n % 2 == 1 {
            return None;
        }
        // Two free labels are enough to leave a last one that is new.
        let mut labels: Vec<_> = candidates(strength).take(n - 3).collect();
        let (sum, later) =
            (labels.iter().fold(0, |sum, label| sum ^ label), candidates(strength).skip(n - 3));
        let pairs = later
            .clone()
            .flat_map(|b| later.clone().take_while(move |&a| a < b).map(move |a| [a, b]));
        let last = pairs
            .map(|[a, b]| [a, b, sum ^ a ^ b])
            .find(|&[a, b, c]| ![0, a, b].contains(&c) && !labels.contains(&c))?;
        labels.extend(last);
        Some(Self::of(n, labels, true))
    }

    fn of(n: usize, labels: Vec<u32>, are_rotations: bool) -> Self {
        let patterns =
            u64::from(labels.iter().max().map_or(1, |most| (most + 1).next_power_of_two()));
        Self { n, labels, patterns, are_rotations }
    }

    /// The number of matrices.
    pub(crate) fn count(&self) -> u64 {
        self.patterns * self.n as u64
    }

    /// For each axis in turn, the axis and the sign that matrix `index` takes it to. Signs change
    /// faster than shifts, so that even a part of the set cancels degree 1.
    pub(crate) fn images(&self, index: u64) -> impl Iterator<Item = (usize, f64)> {
        let (pattern, shift) = ((index % self.patterns) as u32, (index / self.patterns) as usize);
        // A shift is an odd permutation if n is even and the shift odd.
        let mend = u32::from(self.are_rotations && (self.n - 1) * shift % 2 == 1);
        self.labels.iter().enumerate().map(move |(axis, label)| {
            let flips = (pattern & label).count_ones() + if axis == 0 { mend } else { 0 };
            ((axis + shift) % self.n, if flips % 2 == 0 { 1.0 } else { -1.0 })
        })
    }
}

/// The labels to choose from. No three odd ones cancel.
fn candidates(strength: Strength) -> impl Iterator<Item = u32> + Clone {
    (1..).step_by(if strength == Strength::Three { 2 } else { 1 })
}
