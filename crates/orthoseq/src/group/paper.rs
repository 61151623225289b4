//! The chain as the paper has it: Box–Muller spheres, down to a formula for O(2).

use groupseq::{CompactGroup, CosetSection};
use lowdisc::Space;
use lowdisc::lanes::Real;
use nalgebra::{DMatrix, DVector};

use crate::BoxMuller;
use crate::frame::Frames;

/// The order in which O(2) takes its two cube coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    /// The paper's.
    AngleFirst,
    /// The levels above use only a few terms of O(2). With Halton points this order
    /// gives those terms both signs, whatever the seed.
    SignFirst,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Paper {
    pub(crate) group: Frames,
    pub(crate) base: Base,
}

impl Paper {
    fn is_base(&self) -> bool {
        self.group.n <= 2
    }
}

impl CompactGroup for Paper {
    super::chain::forward_group!(group);
}

/// At the base, a coset is the entries of a matrix.
impl CosetSection for Paper {
    type Coset = DVector<f64>;

    fn subgroup(&self) -> Option<Self> {
        self.group.subgroup().filter(|_| !self.is_base()).map(|group| Self { group, ..*self })
    }

    fn coset_dimension(&self) -> usize {
        match self.group.n {
            1 => 1,
            n => n.next_multiple_of(2),
        }
    }

    fn coset(&self, cube: &[f64]) -> DVector<f64> {
        match self.group.n {
            1 => self.group.coset(cube),
            2 => {
                let angle = usize::from(self.base == Base::SignFirst);
                let (sin, cos) = cube[angle].sin_cos_turns();
                let t = if cube[1 - angle] < 0.5 { 1.0 } else { -1.0 };
                DVector::from_vec(vec![cos, -t * sin, sin, t * cos])
            }
            n => {
                let mut x = DVector::zeros(n);
                BoxMuller::unchecked(n).map_row(cube, x.as_mut_slice());
                x
            }
        }
    }

    fn project(&self, g: &DMatrix<f64>) -> DVector<f64> {
        if self.is_base() {
            DVector::from_column_slice(g.as_slice())
        } else {
            self.group.project(g)
        }
    }

    fn section(&self, x: &DVector<f64>) -> DMatrix<f64> {
        self.join(x, None)
    }

    fn embed(&self, h: &DMatrix<f64>) -> DMatrix<f64> {
        self.group.embed(h)
    }

    fn restrict(&self, g: &DMatrix<f64>) -> DMatrix<f64> {
        self.group.restrict(g)
    }

    fn join(&self, x: &DVector<f64>, h: Option<&DMatrix<f64>>) -> DMatrix<f64> {
        let n = self.group.n;
        if self.is_base() {
            DMatrix::from_column_slice(n, n, x.as_slice())
        } else {
            self.group.join(x, h)
        }
    }
}
