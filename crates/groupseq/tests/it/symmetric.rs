//! The symmetric group Sₙ, with the chain Sₙ ⊃ Sₙ₋₁ ⊃ … ⊃ S₂.

use groupseq::{CompactGroup, CosetSection, Value};

/// The images of 0, 1, ….
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Permutation(pub(crate) Vec<usize>);

impl Value for Permutation {
    fn push_components(&self, components: &mut Vec<f64>) {
        components.extend(self.0.iter().map(|&image| image as f64));
    }

    fn set_components(&mut self, next: &mut impl FnMut() -> f64) {
        self.0.fill_with(|| next() as usize);
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Symmetric(pub(crate) usize);

impl CompactGroup for Symmetric {
    type Element = Permutation;

    fn identity(&self) -> Permutation {
        Permutation((0..self.0).collect())
    }

    fn multiply(&self, a: &Permutation, b: &Permutation) -> Permutation {
        Permutation(b.0.iter().map(|&i| a.0[i]).collect())
    }

    fn inverse(&self, g: &Permutation) -> Permutation {
        let mut inverse = self.identity();
        inverse.0.sort_by_key(|&i| g.0[i]);
        inverse
    }

    fn drift(&self, g: &Permutation) -> f64 {
        (0..self.0).filter(|i| !g.0.contains(i)).count() as f64
    }

    fn renormalize(&self, _: &mut Permutation) {}
}

/// A coset is where the last letter goes.
impl CosetSection for Symmetric {
    type Coset = f64;

    fn subgroup(&self) -> Option<Self> {
        (self.0 > 2).then(|| Self(self.0 - 1))
    }

    fn coset_dimension(&self) -> usize {
        1
    }

    fn coset(&self, cube: &[f64]) -> f64 {
        (cube[0] * self.0 as f64).floor().min(self.0 as f64 - 1.0)
    }

    fn project(&self, g: &Permutation) -> f64 {
        g.0[self.0 - 1] as f64
    }

    fn section(&self, x: &f64) -> Permutation {
        let mut swap = self.identity();
        swap.0.swap(*x as usize, self.0 - 1);
        swap
    }

    fn embed(&self, h: &Permutation) -> Permutation {
        Permutation([&h.0[..], &[self.0 - 1]].concat())
    }

    fn restrict(&self, g: &Permutation) -> Permutation {
        Permutation(g.0[..self.0 - 1].to_vec())
    }
}
