use std::f64::consts::SQRT_2;

use groupseq::Chain;
use lowdisc::lanes::{Tile, run_tiles};
use lowdisc::parts::homogeneous_chart;
use lowdisc::{Capabilities, Design, Homogeneous, Method, Metric, Space, derive_seed};

use crate::family::{Determinant, Member};
use crate::givens::Givens;
use crate::matrix::{self, Matrix};
use crate::{Error, lattice, orbits, rules, single};

/// The unitary group U(*n*), with Haar measure.
///
/// The map is that of [`SpecialUnitary`], and one more cube coordinate *u* multiplies
/// the matrix by exp(2πi*u*/*n*). A row holds the matrix row by row, with the real and
/// imaginary part of each entry in turn. Distances are Frobenius norms.
///
/// `lattice` is the circle's set in U(1) and that of S³ in SU(2). Otherwise it is a
/// [`Rank1Lattice`](lowdisc::Rank1Lattice), or Sobol past *n* = 8, [balanced](Design::balanced).
/// Where that cannot reach degree 2, it starts from orbits of a finite subgroup.
///
/// `sobol` and `random` take *n* up to 4096, and the other methods up to 145. As a
/// [`CosetSection`](groupseq::CosetSection) the group has the chain
/// U(*n*) ⊃ U(*n* − 1) ⊃ … ⊃ U(1), which `veech` and `convolution` follow.
///
/// ```
/// use unitaryseq::{Method, Space, Unitary};
///
/// for u in Unitary::new(4)?.sample(Method::Veech, 100, 0)? {
///     assert!((u.determinant().norm_sqr() - 1.0).abs() < 1e-13);
/// }
/// # Ok::<(), unitaryseq::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Unitary(pub(crate) Member);

/// The special unitary group SU(*n*), of determinant 1, with Haar measure.
///
/// The map takes *n*² − 1 cube coordinates to a product of *n*(*n* − 1)/2 rotations of
/// neighbouring rows, in about 4*n*³ multiplications. Rows, distances and limits are
/// those of [`Unitary`]. The chain ends at SU(2), so in that group `veech` and
/// `convolution` are its map of Halton points.
///
/// ```
/// use unitaryseq::{PointSet, Space, SpecialUnitary};
///
/// let gates = SpecialUnitary::new(2)?;
/// let mut rows = vec![0.0; 8 * 1000];
/// gates.lattice(1000, 0)?.fill(0, &mut rows)?;
///
/// let evenness = PointSet::new(&gates, &rows)?.evenness();
/// assert!(evenness.discrepancy < evenness.random_discrepancy / 2.0);
/// # Ok::<(), unitaryseq::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SpecialUnitary(pub(crate) Member);

impl Member {
    /// A method that needs the group law. All have the limit of Halton points, from
    /// which `thue-morse` takes its generators.
    pub(crate) fn group_design(self, method: Method) -> Result<Design, lowdisc::Error> {
        let (n, largest) = (self.n, lowdisc::ScrambledHalton::MAX_DIMENSION.isqrt());
        match self.determinant {
            _ if n > largest => Err(lowdisc::Error::SizeLimit { method, n, largest }),
            Determinant::Any => Chain::new(Unitary(self))?.design(method, 0),
            Determinant::One => Chain::new(SpecialUnitary(self))?.design(method, 0),
        }
    }
}

macro_rules! matrix_space {
    ($name:ident, $determinant:expr) => {
        impl $name {
            /// The group of *n* × *n* matrices.
            ///
            /// # Errors
            ///
            /// If `n` is 0 or past 4096.
            pub fn new(n: usize) -> Result<Self, Error> {
                Member::new(n, $determinant).map(Self)
            }

            /// *n*.
            pub const fn ambient_dimension(&self) -> usize {
                self.0.n
            }
        }

        impl Space for $name {
            type Element = Matrix;

            fn cube_dimension(&self) -> usize {
                self.0.dimension()
            }

            fn element_len(&self) -> usize {
                2 * self.0.n * self.0.n
            }

            fn map_row(&self, cube: &[f64], row: &mut [f64]) {
                single::map(self.0, cube, row);
            }

            fn element(&self, row: &[f64]) -> Matrix {
                let mut element = Matrix::zeros(self.0.n, self.0.n);
                matrix::read(&mut element, row);
                element
            }

            fn set_element(&self, element: &mut Matrix, row: &[f64]) {
                matrix::read(element, row);
            }

            fn map_tiles(
                &self,
                groups: usize,
                cube: &[Tile],
                rows: &mut [Tile],
                scratch: &mut Vec<Tile>,
            ) {
                run_tiles(&Givens(self.0), groups, cube, rows, scratch);
            }

            fn capabilities(&self) -> Capabilities {
                let (space, orbits) = (*self, |space: Self| orbits::of_group(space.0, &space));
                let fits = self.element_len() <= lowdisc::parts::MAX_RULE_ELEMENT_LEN;
                // A rotation in a plane moves two columns by its angle, and a phase in U(1) one.
                let radius = if self.0.n > 1 { SQRT_2 } else { 1.0 };
                Capabilities::new()
                    .with_defect(move |row| space.defect(row))
                    .with_rules(move || fits.then(|| rules::of_group(space.0, orbits(space))))
                    .with_orbits(move || fits.then(|| orbits(space))?)
                    .with_chart(move || Some(homogeneous_chart(space, radius)))
                    .with_rotated_sets(self.0.n > 1)
            }

            fn design(&self, method: Method, count: u64) -> Result<Design, lowdisc::Error> {
                match method {
                    Method::Lattice => lattice::design(self.0, self, count),
                    Method::Veech | Method::Convolution | Method::ThueMorse => {
                        self.0.group_design(method)
                    }
                    _ => self.0.direct_design(self, method),
                }
            }
        }

        impl Metric for $name {
            fn defect(&self, row: &[f64]) -> f64 {
                matrix::drift(self.0, &self.element(row))
            }

            fn mean_distance(&self) -> f64 {
                self.0.mean_distance()
            }
        }

        impl Homogeneous for $name {
            fn manifold_dimension(&self) -> usize {
                self.0.dimension()
            }

            fn cosine_moments(&self, highest: usize) -> Vec<f64> {
                self.0.trace().cosine_moments(highest)
            }

            fn displace(&self, row: &mut [f64], shift: &[f64]) {
                let moved = matrix::displace(self.0, &self.element(row), &self.element(shift));
                matrix::write(&moved, row);
            }

            fn motion(
                &self,
                seed: u64,
            ) -> Result<impl Fn(&[f64], &mut [f64]) + Send + Sync + 'static + use<>, lowdisc::Error>
            {
                let (group, rotation) = (*self, self.random(derive_seed(seed, u64::MAX))?.get(0)?);
                Ok(move |from: &[f64], to: &mut [f64]| {
                    matrix::write(&matrix::multiply(&rotation, &group.element(from)), to);
                })
            }
        }
    };
}

matrix_space!(Unitary, Determinant::Any);
matrix_space!(SpecialUnitary, Determinant::One);
