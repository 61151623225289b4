//! U(n) and SU(n) as compact groups. The subgroup fixes e₁, and a coset is the image of e₁.

use groupseq::{CompactGroup, CosetRule, CosetSection, MeanDistance};
use lowdisc::Functions;
use lowdisc::lanes::run_scalar;
use nalgebra::DVector;
use orthoseq::parts::sphere_rules;
use orthoseq::toolkit::SphereCoordinates;

use super::unitary::{SpecialUnitary, Unitary};
use crate::Complex64;
use crate::family::Member;
use crate::matrix::{self, Matrix};
use crate::section::apply_section;

macro_rules! matrix_group {
    ($name:ident) => {
        impl CompactGroup for $name {
            type Element = Matrix;

            fn identity(&self) -> Matrix {
                Matrix::identity(self.0.n, self.0.n)
            }

            fn multiply(&self, a: &Matrix, b: &Matrix) -> Matrix {
                matrix::multiply(a, b)
            }

            fn inverse(&self, g: &Matrix) -> Matrix {
                g.adjoint()
            }

            fn drift(&self, g: &Matrix) -> f64 {
                matrix::drift(self.0, g)
            }

            fn renormalize(&self, g: &mut Matrix) {
                matrix::renormalize(self.0, g);
            }
        }

        impl CosetSection for $name {
            type Coset = DVector<Complex64>;

            fn subgroup(&self) -> Option<Self> {
                let subgroup = Member { n: self.0.n - 1, ..self.0 };
                (subgroup.n > 0 && subgroup.dimension() > 0).then_some(Self(subgroup))
            }

            fn coset_dimension(&self) -> usize {
                self.0.dimension().min(2 * self.0.n - 1)
            }

            fn coset(&self, cube: &[f64]) -> Self::Coset {
                if self.0.dimension() == 0 {
                    return DVector::repeat(1, Complex64::ONE);
                }
                let mut row = vec![0.0; 2 * self.0.n];
                run_scalar(&SphereCoordinates::new(row.len(), 0), cube, &mut row);
                matrix::vector(&row)
            }

            fn project(&self, g: &Matrix) -> Self::Coset {
                g.column(0).into()
            }

            fn section(&self, x: &Self::Coset) -> Matrix {
                self.join(x, None)
            }

            fn embed(&self, h: &Matrix) -> Matrix {
                let mut g = self.identity();
                g.view_mut((1, 1), h.shape()).copy_from(h);
                g
            }

            fn restrict(&self, g: &Matrix) -> Matrix {
                g.view_range(1.., 1..).into()
            }

            fn join(&self, x: &Self::Coset, h: Option<&Matrix>) -> Matrix {
                let mut g = h.map_or_else(|| self.identity(), |h| self.embed(h));
                apply_section(x.as_slice(), self.0.determinant, &mut g);
                g
            }

            fn coset_rule(&self, degree: u32) -> Option<CosetRule<Self::Coset>> {
                let rules = sphere_rules(2 * self.0.n, Functions::All);
                (self.0.dimension() > 0).then(|| CosetRule::from_rules(rules, degree))
            }
        }

        impl MeanDistance for $name {
            fn mean_distance_from_identity(&self) -> f64 {
                self.0.mean_distance()
            }
        }
    };
}

matrix_group!(Unitary);
matrix_group!(SpecialUnitary);
