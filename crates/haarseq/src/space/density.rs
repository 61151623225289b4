//! The distributions that a part of a product can be.

use std::fmt;
use std::sync::Arc;

use lowdisc::parts::RowSpace;
use orientdist::nalgebra::{DMatrix, DVector, Matrix3, Rotation3};
use orientdist::{Bingham, Distribution, MatrixFisher, Radial, VonMisesFisher};

use super::any::{Cause, SpaceError};
use super::invariance::Invariance;
use super::name::SpaceName;

/// A kind of distribution, and the numbers that define one. Matrices go row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// κ, and then the mean direction.
    VonMisesFisher,
    /// The matrix, of this size.
    Bingham(usize),
    /// The matrix.
    MatrixFisher,
    /// The centre, of this length, and then the table of a [`Radial`].
    AboutDirection(usize),
    /// The centre, and then the table.
    AboutRotation,
}

/// A distribution whose numbers have not been checked yet. It displays as its name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Density {
    family: Family,
    /// The numbers, as bits so that they can be compared and hashed.
    bits: Arc<[u64]>,
}

type OfRow = dyn Fn(&[f64]) -> f64 + Send + Sync;

/// What a distribution has beyond the methods of a space.
#[derive(Clone)]
pub(super) struct Formula {
    pub(super) log_density: Arc<OfRow>,
    pub(super) log_normalizer: Option<f64>,
}

impl Density {
    /// The member of a family that these numbers define, unless they are too few or too many.
    pub fn new(family: Family, numbers: &[f64]) -> Option<Self> {
        let fits = match family {
            Family::VonMisesFisher => numbers.len() > 1,
            Family::Bingham(n) => numbers.len() == n * n,
            Family::MatrixFisher => numbers.len() == 9,
            Family::AboutDirection(n) => numbers.len() >= n,
            Family::AboutRotation => numbers.len() >= 9,
        };
        fits.then(|| Self { family, bits: numbers.iter().map(|x| x.to_bits()).collect() })
    }

    /// The distribution of a name such as `vmf:50,0,0,1`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (family, numbers) = text.split_once(':')?;
        let family = match family.to_ascii_lowercase().as_str() {
            "vmf" => Family::VonMisesFisher,
            "fisher" => Family::MatrixFisher,
            _ => return None,
        };
        let numbers: Option<Vec<_>> = numbers.split(',').map(|x| x.trim().parse().ok()).collect();
        Self::new(family, &numbers?)
    }

    /// The space that it is a distribution on.
    pub(super) fn space(&self) -> SpaceName {
        match self.family {
            Family::VonMisesFisher => SpaceName::Sphere(self.bits.len() - 1),
            Family::Bingham(n) | Family::AboutDirection(n) => SpaceName::Sphere(n),
            Family::MatrixFisher | Family::AboutRotation => SpaceName::SpecialOrthogonal(3),
        }
    }

    fn numbers(&self) -> Vec<f64> {
        self.bits.iter().copied().map(f64::from_bits).collect()
    }

    pub(super) fn build(&self, symmetry: Invariance) -> Result<(RowSpace, Formula), SpaceError> {
        fn erase<D: Distribution>(
            own: D,
            constant: impl Fn(&D) -> Option<f64>,
        ) -> (RowSpace, Formula) {
            let (rows, log_normalizer) = (RowSpace::new(own.clone()), constant(&own));
            let log_density = Arc::new(move |row: &[f64]| own.log_density(&own.element(row)));
            (rows, Formula { log_density, log_normalizer })
        }
        let (numbers, vector) = (self.numbers(), DVector::from_column_slice);
        let matrix = || Matrix3::from_row_slice(&numbers[..9]);
        let build = || -> Result<_, Cause> {
            if symmetry == Invariance::Phase || symmetry.group().is_some() {
                return Err("a distribution takes no symmetry; only uniform spaces do".into());
            }
            Ok(match self.family {
                Family::VonMisesFisher => {
                    erase(VonMisesFisher::new(&vector(&numbers[1..]), numbers[0])?, |own| {
                        Some(own.log_normalizer())
                    })
                }
                Family::Bingham(n) => {
                    erase(Bingham::new(&DMatrix::from_row_slice(n, n, &numbers))?, |own| {
                        Some(own.log_normalizer())
                    })
                }
                Family::MatrixFisher => {
                    erase(MatrixFisher::new(&matrix())?, |own| Some(own.log_normalizer()))
                }
                Family::AboutDirection(n) => {
                    erase(Radial::from_table(&vector(&numbers[..n]), &numbers[n..])?, |_| None)
                }
                Family::AboutRotation => erase(
                    Radial::from_table(&Rotation3::from_matrix_unchecked(matrix()), &numbers[9..])?,
                    |_| None,
                ),
            })
        };
        build().map_err(|cause| SpaceError { name: self.space(), cause })
    }
}

impl fmt::Display for Density {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let family = match self.family {
            Family::VonMisesFisher => "vmf",
            Family::MatrixFisher => "fisher",
            Family::Bingham(_) => return write!(f, "a Bingham distribution on {}", self.space()),
            _ => return write!(f, "a radial distribution on {}", self.space()),
        };
        // `Debug` writes 1e300 with an exponent, and `Display` with all its digits.
        let short = |x: &f64| format!("{x:?}").trim_end_matches(".0").to_owned();
        let numbers: Vec<_> = self.numbers().iter().map(short).collect();
        write!(f, "{family}:{}", numbers.join(","))
    }
}
