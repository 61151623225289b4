//! One representation of spheres, subspaces and rotations: as the spans of orthonormal bases.
//!
//! A *basis* is k columns of length n, stored one after another. A unit vector is one column, and
//! so is a rotation's quaternion. A *frame* is an orthogonal matrix whose first k columns are a
//! basis. The local coordinates about a frame are (n − k) × k matrices Z, stored by columns, and Z
//! stands for the span of frame·(√(1 − |Z|²)·I; Z). For one column the coordinates are sines of
//! angles, in which a Bingham exponent is exactly quadratic.

use lowdisc::parts::{Equivalence, Manifold};
use lowdisc::{Capabilities, derive_seed};
use nalgebra::DMatrix;

use crate::numerics::{dot, log_sphere_area};
use crate::rows::{quaternion_of, write_rotation};

/// The largest dimension d in which modes are searched for. Fitting one takes about 3d²
/// evaluations.
const MAX_DIMENSION: usize = 200;

#[derive(Debug)]
pub(super) struct Geometry {
    pub(super) manifold: Manifold,
    pub(super) n: usize,
    pub(super) k: usize,
    pub(super) symmetry: Equivalence,
    /// How to generate a point's orbit under the symmetry: for each image, the index of an earlier
    /// image and the generator to apply to that.
    steps: Vec<(usize, usize)>,
}

impl Geometry {
    /// The geometry of a space, if its capabilities name a manifold of at most [`MAX_DIMENSION`].
    pub(super) fn new(capabilities: &Capabilities) -> Option<Self> {
        let manifold = capabilities.manifold()?;
        let (n, k) = match manifold {
            Manifold::Sphere(n) => (n, 1),
            Manifold::Rotations => (4, 1),
            Manifold::Subspaces(n, k) => (n, k),
        };
        let symmetry = capabilities.equivalence().clone();
        let mut geometry = Self { manifold, n, k, symmetry, steps: Vec::new() };
        if geometry.symmetry.order() > 1 {
            geometry.steps = geometry.walk_group();
        }
        (geometry.dimension() <= MAX_DIMENSION).then_some(geometry)
    }

    /// Finds `steps` by a breadth-first search of the orbit of a generic point.
    fn walk_group(&self) -> Vec<(usize, usize)> {
        let mut basis: Vec<_> =
            (0..(self.n * self.k) as u64).map(|i| derive_seed(0, i) as f64).collect();
        orthonormalize(&mut basis, self.n);
        let (mut orbit, mut steps, mut place) = (vec![self.row(&basis)], Vec::new(), 0);
        while place < orbit.len() {
            for generator in 0..self.symmetry.generators() {
                let mut image = orbit[place].clone();
                self.symmetry.apply(generator, &mut image);
                let is_same =
                    |row: &Vec<f64>| row.iter().zip(&image).all(|(a, b)| (a - b).abs() < 1e-7);
                if !orbit.iter().any(is_same) {
                    orbit.push(image);
                    steps.push((place, generator));
                }
            }
            place += 1;
        }
        steps
    }

    pub(super) const fn dimension(&self) -> usize {
        self.k * (self.n - self.k)
    }

    pub(super) const fn row_len(&self) -> usize {
        if matches!(self.manifold, Manifold::Rotations) { 9 } else { self.n * self.k }
    }

    pub(super) const fn is_sphere(&self) -> bool {
        matches!(self.manifold, Manifold::Sphere(_))
    }

    /// The logarithm of the manifold's volume, in the units of the local coordinates.
    pub(super) fn log_volume(&self) -> f64 {
        let frames = |n: usize| (0..self.k).map(|i| log_sphere_area(n - i)).sum::<f64>();
        frames(self.n) - if self.is_sphere() { 0.0 } else { frames(self.k) }
    }

    pub(super) fn basis(&self, row: &[f64]) -> Vec<f64> {
        match self.manifold {
            Manifold::Rotations => quaternion_of(row).to_vec(),
            _ => transposed(row, self.k),
        }
    }

    pub(super) fn row(&self, basis: &[f64]) -> Vec<f64> {
        if self.manifold != Manifold::Rotations {
            return transposed(basis, self.n);
        }
        let mut row = vec![0.0; 9];
        write_rotation(basis, &mut row);
        row
    }

    /// The bases of a point's images under a finite symmetry, with its own first.
    pub(super) fn images(&self, row: &[f64]) -> Vec<Vec<f64>> {
        let (len, mut rows) = (row.len(), row.to_vec());
        for (&(place, generator), next) in self.steps.iter().zip(1..) {
            rows.extend_from_within(place * len..(place + 1) * len);
            self.symmetry.apply(generator, &mut rows[next * len..]);
        }
        rows.chunks_exact(len).map(|row| self.basis(row)).collect()
    }

    /// Completes a basis to a frame. Each further column comes from the coordinate axis that is
    /// farthest from the span so far.
    pub(super) fn frame(&self, basis: &[f64]) -> DMatrix<f64> {
        let (n, mut columns) = (self.n, basis.to_vec());
        for done in self.k..n {
            let inside = |i: usize| columns[i..].iter().step_by(n).map(|x| x * x).sum::<f64>();
            let axis = (0..n).min_by(|&i, &j| inside(i).total_cmp(&inside(j)));
            columns.extend((0..n).map(|i| f64::from(Some(i) == axis)));
            orthonormalize_last(&mut columns[..(done + 1) * n], n);
        }
        DMatrix::from_vec(n, n, columns)
    }

    /// The basis that has these local coordinates, whose norm is under 1.
    pub(super) fn point(&self, frame: &DMatrix<f64>, coordinates: &[f64]) -> Vec<f64> {
        let (cos, mut local) = ((1.0 - dot(coordinates, coordinates)).sqrt(), Vec::new());
        for (j, column) in coordinates.chunks_exact(self.n - self.k).enumerate() {
            local.extend((0..self.k).map(|i| if i == j { cos } else { 0.0 }));
            local.extend(column);
        }
        span(frame, &local)
    }
}

/// An orthonormal basis for the product of a square matrix with some columns.
pub(super) fn span(matrix: &DMatrix<f64>, columns: &[f64]) -> Vec<f64> {
    let (n, mut product) = (matrix.nrows(), vec![0.0; columns.len()]);
    for (sum, column) in product.chunks_exact_mut(n).zip(columns.chunks_exact(n)) {
        for (axis, factor) in matrix.as_slice().chunks_exact(n).zip(column) {
            sum.iter_mut().zip(axis).for_each(|(sum, x)| *sum += factor * x);
        }
    }
    orthonormalize(&mut product, n);
    product
}

/// Gram–Schmidt on columns of length `n`. It returns the logarithm of the volume that they spanned.
pub(super) fn orthonormalize(columns: &mut [f64], n: usize) -> f64 {
    let ends = (n..=columns.len()).step_by(n);
    ends.map(|end| libm::log(orthonormalize_last(&mut columns[..end], n))).sum()
}

/// Makes the last column a unit vector perpendicular to the others, and returns the length of its
/// perpendicular part.
fn orthonormalize_last(columns: &mut [f64], n: usize) -> f64 {
    let (earlier, last) = columns.split_at_mut(columns.len() - n);
    // A narrow map makes the columns nearly parallel, so Gram–Schmidt needs a second pass.
    for other in earlier.chunks_exact(n).chain(earlier.chunks_exact(n)) {
        let along = dot(other, last);
        last.iter_mut().zip(other).for_each(|(x, other)| *x -= along * other);
    }
    let length = dot(last, last).sqrt();
    last.iter_mut().for_each(|x| *x /= length);
    length
}

/// The transpose of a matrix that is stored in runs of `run` numbers.
fn transposed(matrix: &[f64], run: usize) -> Vec<f64> {
    let runs = matrix.len() / run;
    (0..matrix.len()).map(|i| matrix[i % runs * run + i / runs]).collect()
}
