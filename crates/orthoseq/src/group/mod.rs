//! O(n) and SO(n) as compact groups, and the methods that need a group.

mod paper;
mod reflection;

use groupseq::{Chain, CompactGroup, CosetSection};
use lowdisc::lanes::run_scalar;
use lowdisc::{Design, Method, Space, derive_seed};
use nalgebra::{DMatrix, DVector};

use crate::frame::{Frames, Signs};
use crate::toolkit::SphereCoordinates;
use crate::{Orthogonal, SpecialOrthogonal, matrix};
pub(crate) use paper::{Base, Paper};

/// The largest n for the methods that need a group, which hold hundreds of n × n matrices.
const LARGEST_N: usize = 256;

pub(crate) fn check_size(n: usize, method: Method) -> Result<(), lowdisc::Error> {
    if n > LARGEST_N {
        Err(lowdisc::Error::SizeLimit { method, n, largest: LARGEST_N })
    } else {
        Ok(())
    }
}

/// The first columns of a method's sequence in the whole group.
pub(crate) fn design(frames: Frames, method: Method) -> Result<Design, lowdisc::Error> {
    let Frames { n, signs, .. } = frames;
    let whole = Frames { k: n, ..frames };
    if method == Method::ThueMorse {
        whole.direct_design(Method::Halton).map_err(|error| match error {
            lowdisc::Error::SizeLimit { largest, .. } => {
                lowdisc::Error::SizeLimit { method, n, largest }
            }
            error => error,
        })?;
    }
    check_size(n, method)?;
    let design = match (signs, method) {
        (Signs::Positive, _) => Chain::new(SpecialOrthogonal(whole))?.design(method, 0)?,
        (_, Method::ThueMorse) => Chain::new(Orthogonal(whole))?.design(method, 0)?,
        _ => Chain::new(Paper { group: Orthogonal(whole), base: Base::SignFirst })?
            .design(method, 0)?,
    };
    if method == Method::Convolution && frames.is_disconnected() && n > 2 {
        return Ok(flip_half(design, whole));
    }
    Ok(first_columns(design, whole, frames))
}

/// The first columns of a design's matrices.
pub(crate) fn first_columns(design: Design, whole: Frames, frames: Frames) -> Design {
    let Frames { n, k, .. } = frames;
    if k == n {
        return design;
    }
    design.map(&whole, &frames, move |_| {
        Ok(move |_, matrix: &[f64], frame: &mut [f64]| {
            for (row, frame) in matrix.chunks_exact(n).zip(frame.chunks_exact_mut(k)) {
                frame.copy_from_slice(&row[..k]);
            }
        })
    })
}

/// Negates the last column where a hash of the index says so.
///
/// N terms of the convolution hold about N^(1/2^(n−2)) of O(2), whose sign alone sets
/// the determinant. So by itself it would take for ever to reach both components.
fn flip_half(design: Design, group: Frames) -> Design {
    design.map(&group, &group, move |seed| {
        Ok(move |index, from: &[f64], to: &mut [f64]| {
            to.copy_from_slice(from);
            if derive_seed(!seed, index) & 1 == 1 {
                to.iter_mut().skip(group.n - 1).step_by(group.n).for_each(|x| *x = -*x);
            }
        })
    })
}

/// Implements both group traits. The subgroup fixes e₁, and a coset is the image of e₁.
macro_rules! matrix_group {
    ($name:ident, $smallest:literal) => {
        impl CompactGroup for $name {
            type Element = DMatrix<f64>;

            fn identity(&self) -> DMatrix<f64> {
                DMatrix::identity(self.0.n, self.0.n)
            }

            fn multiply(&self, a: &DMatrix<f64>, b: &DMatrix<f64>) -> DMatrix<f64> {
                matrix::multiply(a, b)
            }

            fn inverse(&self, g: &DMatrix<f64>) -> DMatrix<f64> {
                g.transpose()
            }

            fn drift(&self, g: &DMatrix<f64>) -> f64 {
                if g.shape() == (self.0.n, self.0.n) {
                    lowdisc::Metric::defect(&self.0, g.transpose().as_slice())
                } else {
                    f64::INFINITY
                }
            }

            fn renormalize(&self, g: &mut DMatrix<f64>) {
                matrix::renormalize(g);
            }
        }

        impl CosetSection for $name {
            type Coset = DVector<f64>;

            fn subgroup(&self) -> Option<Self> {
                let n = self.0.n - 1;
                (n >= $smallest).then_some(Self(Frames { n, k: n, ..self.0 }))
            }

            fn coset_dimension(&self) -> usize {
                if self.0.n < $smallest { 0 } else { (self.0.n - 1).max(1) }
            }

            fn coset(&self, cube: &[f64]) -> DVector<f64> {
                let mut x = DVector::repeat(self.0.n, 1.0);
                if self.0.n >= $smallest {
                    run_scalar(&SphereCoordinates::new(self.0.n, 0), cube, x.as_mut_slice());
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
                reflection::apply(x.as_slice(), self.0.signs, &mut g);
                g
            }
        }
    };
}

matrix_group!(Orthogonal, 1);
matrix_group!(SpecialOrthogonal, 2);
