//! Bingham's distribution, and the matrix Fisher distribution, whose quaternions have it.

use std::sync::Arc;

use lowdisc::parts::Rules;
use lowdisc::{Capabilities, Design, Method, Space};
use nalgebra::{DMatrix, DVector, Matrix3, Rotation3};

use super::centre::{rotations, sphere};
use super::quadric::{Quadric, Signs};
use super::quadric_rules::QuadricRules;
use super::{Distribution, MAX_CONCENTRATION};
use crate::Error;
use crate::rows::{quaternion_of, rotation_of, write_rotation};

/// Bingham's distribution of unit vectors in R², R³ or R⁴, with the density proportional to exp(*x*ᵀ*Ax*).
///
/// It gives *x* and −*x* the same density. Its rules go up to degree 129, and are several times
/// larger past degree 25. In more dimensions, use a [`WeightedIntegrator`](crate::WeightedIntegrator).
///
/// ```
/// use orientdist::nalgebra::{DMatrix, DVector};
/// use orientdist::{Bingham, Space};
///
/// // A girdle about the equator.
/// let girdle = Bingham::new(&DMatrix::from_diagonal(&DVector::from(vec![0.0, 0.0, -500.0])))?;
/// let square = girdle.rule_of_degree(2, 0)?.mean(|x| x[2] * x[2])?;
/// assert!((square - 0.001).abs() < 1e-14);
/// # Ok::<(), orientdist::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Bingham(Arc<Quadric>);

impl Bingham {
    /// The distribution with the symmetric matrix *A*.
    ///
    /// # Errors
    ///
    /// If the matrix has another size, an entry is NaN or past 10³⁰, or it differs from its transpose by
    /// over 10⁻⁶ of its largest entry, which is more than single precision explains.
    pub fn new(matrix: &DMatrix<f64>) -> Result<Self, Error> {
        let (rows, columns) = matrix.shape();
        if rows != columns || !(2..=4).contains(&rows) {
            return Err(Error::BinghamSize { rows, columns });
        }
        check_entries(matrix.as_slice())?;
        let (row, column) = (matrix - matrix.transpose()).iamax_full();
        let entries = [matrix[(row, column)], matrix[(column, row)]];
        if (entries[0] - entries[1]).abs() > 1e-6 * matrix.amax() {
            return Err(Error::Asymmetric { row, column, entries });
        }
        Ok(Self(Arc::new(Quadric::new((matrix + matrix.transpose()) / 2.0)?)))
    }

    /// The logarithm of the mean of exp(*x*ᵀ*Ax*) over uniform *x*.
    pub fn log_normalizer(&self) -> f64 {
        self.0.log_normalizer()
    }
}

impl Space for Bingham {
    type Element = DVector<f64>;

    fn cube_dimension(&self) -> usize {
        self.0.n() - 1
    }

    fn element_len(&self) -> usize {
        self.0.n()
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        self.0.map(cube, Signs::Both, row);
    }

    fn element(&self, row: &[f64]) -> DVector<f64> {
        DVector::from_column_slice(row)
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, lowdisc::Error> {
        super::design(self, method, count)
    }

    fn capabilities(&self) -> Capabilities {
        let rules = Rules::new(QuadricRules(Arc::clone(&self.0), Signs::Both));
        super::geometry(sphere(self.0.n())).with_rules(move || Some(rules.clone()))
    }
}

impl Distribution for Bingham {
    fn log_density(&self, point: &DVector<f64>) -> f64 {
        self.0.log_density(point.as_slice())
    }
}

/// The matrix Fisher distribution on SO(3), with the density proportional to exp(tr *F*ᵀ*R*).
///
/// *F* may have any rank, and a negative determinant. With *F* = κ·*a*·*b*ᵀ, the direction *R*·*b* is
/// von Mises–Fisher about *a*: a fibre texture. The rules go up to degree 64, and are several times
/// larger past degree 12. The [crate's page](crate) has an example.
#[derive(Clone, Debug)]
pub struct MatrixFisher(Arc<Quadric>);

impl MatrixFisher {
    /// The distribution with the matrix *F*.
    ///
    /// # Errors
    ///
    /// If an entry is NaN or past 10³⁰.
    pub fn new(matrix: &Matrix3<f64>) -> Result<Self, Error> {
        check_entries(matrix.as_slice())?;
        // tr FᵀR = qᵀAq for the quaternion q = (x, y, z, w) of R.
        let (f, trace) = (matrix, matrix.trace());
        let skew = [f.m32 - f.m23, f.m13 - f.m31, f.m21 - f.m12, trace];
        let form = DMatrix::from_fn(4, 4, |i, j| match (i, j) {
            (3, k) | (k, 3) => skew[k],
            _ if i == j => 2.0 * f[(i, i)] - trace,
            _ => f[(i, j)] + f[(j, i)],
        });
        Ok(Self(Arc::new(Quadric::new(form)?)))
    }

    /// The logarithm of the mean of exp(tr *F*ᵀ*R*) over uniform *R*.
    pub fn log_normalizer(&self) -> f64 {
        self.0.log_normalizer()
    }
}

impl Space for MatrixFisher {
    type Element = Rotation3<f64>;

    fn cube_dimension(&self) -> usize {
        3
    }

    fn element_len(&self) -> usize {
        9
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        let mut quaternion = [0.0; 4];
        self.0.map(cube, Signs::Identified, &mut quaternion);
        write_rotation(&quaternion, row);
    }

    fn element(&self, row: &[f64]) -> Rotation3<f64> {
        rotation_of(row)
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, lowdisc::Error> {
        super::design(self, method, count)
    }

    fn capabilities(&self) -> Capabilities {
        let quaternions = Rules::new(QuadricRules(Arc::clone(&self.0), Signs::Identified));
        let rules = quaternions.image(2, 9, write_rotation);
        super::geometry(rotations()).with_rules(move || Some(rules.clone()))
    }
}

impl Distribution for MatrixFisher {
    fn log_density(&self, point: &Rotation3<f64>) -> f64 {
        self.0.log_density(&quaternion_of(point.matrix().transpose().as_slice()))
    }
}

fn check_entries(entries: &[f64]) -> Result<(), Error> {
    let bad = entries.iter().find(|entry| !(0.0..=MAX_CONCENTRATION).contains(&entry.abs()));
    bad.map_or(Ok(()), |&entry| Err(Error::Entry { entry }))
}
