//! Square frames as a compact group. The subgroup fixes e₁, and a coset is the image of e₁.

use groupseq::{CompactGroup, CosetSection};
use lowdisc::Metric;
use lowdisc::lanes::run_scalar;
use nalgebra::{DMatrix, DVector};

use super::reflection;
use crate::frame::{Frames, Signs};
use crate::toolkit::{SphereCoordinates, matrix};

impl Frames {
    /// The n at which the chain ends: O(1) has two elements, and SO(1) only one.
    fn smallest(self) -> usize {
        if self.signs == Signs::Both { 1 } else { 2 }
    }
}

impl CompactGroup for Frames {
    type Element = DMatrix<f64>;

    fn identity(&self) -> DMatrix<f64> {
        DMatrix::identity(self.n, self.n)
    }

    fn multiply(&self, a: &DMatrix<f64>, b: &DMatrix<f64>) -> DMatrix<f64> {
        matrix::multiply(a, b)
    }

    fn inverse(&self, g: &DMatrix<f64>) -> DMatrix<f64> {
        g.transpose()
    }

    fn drift(&self, g: &DMatrix<f64>) -> f64 {
        if g.shape() == (self.n, self.n) {
            self.defect(g.transpose().as_slice())
        } else {
            f64::INFINITY
        }
    }

    fn renormalize(&self, g: &mut DMatrix<f64>) {
        matrix::renormalize(g);
    }
}

impl CosetSection for Frames {
    type Coset = DVector<f64>;

    fn subgroup(&self) -> Option<Self> {
        let n = self.n - 1;
        (n >= self.smallest()).then_some(Self { n, k: n, ..*self })
    }

    fn coset_dimension(&self) -> usize {
        if self.n < self.smallest() { 0 } else { (self.n - 1).max(1) }
    }

    fn coset(&self, cube: &[f64]) -> DVector<f64> {
        let mut x = DVector::repeat(self.n, 1.0);
        if self.n >= self.smallest() {
            run_scalar(&SphereCoordinates::new(self.n, 0), cube, x.as_mut_slice());
        }
        x
    }

    fn project(&self, g: &DMatrix<f64>) -> DVector<f64> {
        g.column(0).into()
    }

    fn section(&self, x: &DVector<f64>) -> DMatrix<f64> {
        self.join(x, None)
    }

    fn embed(&self, h: &DMatrix<f64>) -> DMatrix<f64> {
        let mut g = self.identity();
        g.view_mut((1, 1), h.shape()).copy_from(h);
        g
    }

    fn restrict(&self, g: &DMatrix<f64>) -> DMatrix<f64> {
        g.view_range(1.., 1..).into()
    }

    fn join(&self, x: &DVector<f64>, h: Option<&DMatrix<f64>>) -> DMatrix<f64> {
        let mut g = h.map_or_else(|| self.identity(), |h| self.embed(h));
        reflection::apply(x.as_slice(), self.signs, &mut g);
        g
    }
}

/// Implements the methods of `CompactGroup` by those of a field, which is square `Frames`.
macro_rules! forward_group {
    ($field:tt) => {
        type Element = DMatrix<f64>;

        fn identity(&self) -> DMatrix<f64> {
            self.$field.identity()
        }

        fn multiply(&self, a: &DMatrix<f64>, b: &DMatrix<f64>) -> DMatrix<f64> {
            self.$field.multiply(a, b)
        }

        fn inverse(&self, g: &DMatrix<f64>) -> DMatrix<f64> {
            self.$field.inverse(g)
        }

        fn drift(&self, g: &DMatrix<f64>) -> f64 {
            self.$field.drift(g)
        }

        fn renormalize(&self, g: &mut DMatrix<f64>) {
            self.$field.renormalize(g);
        }
    };
}

pub(crate) use forward_group;
