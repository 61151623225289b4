use groupseq::SubgroupAlgorithm;
use lowdisc::Sequence;
use nalgebra::{DMatrix, DVector};

use super::fixed::{Fixed, FixedMatrix, FixedRotation};
use super::forward::{frame_group, frame_space};
use crate::frame::{Frames, Signs};
use crate::{Error, group};

/// The orthogonal group O(*n*), with Haar measure.
///
/// The map is that of [`SpecialOrthogonal`], and one more coordinate picks the
/// sign of the last column. As a [`CosetSection`](groupseq::CosetSection) the group
/// has the paper's chain O(*n*) ⊃ O(*n* − 1) ⊃ …, with Householder reflections.
///
/// `veech` and `convolution` take *n* up to 256. `convolution` also flips the last
/// column by a hash of the index, without which it would stay in one component for
/// a very long time; [`paper`](Self::paper) does not. Distances are Frobenius norms.
///
/// ```
/// use orthoseq::{Orthogonal, Space};
///
/// let reflections = Orthogonal::new(4)?.sobol(0)?.take(64).filter(|q| q.determinant() < 0.0);
/// assert_eq!(reflections.count(), 32);
/// # Ok::<(), orthoseq::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Orthogonal(Frames);

frame_space!(Orthogonal);
frame_group!(Orthogonal);

impl Orthogonal {
    /// The group of *n* × *n* matrices.
    ///
    /// # Errors
    ///
    /// If `n` is 0 or past 5792.
    pub fn new(n: usize) -> Result<Self, Error> {
        Frames::new(n, n, Signs::Both).map(Self)
    }

    /// *n*.
    pub const fn ambient_dimension(&self) -> usize {
        self.0.n
    }

    /// The same space, with elements of a fixed-size type such as `Matrix3<f64>`.
    ///
    /// # Errors
    ///
    /// If the type is not *n* × *n*.
    pub fn fixed<T: FixedMatrix>(self) -> Result<Fixed<Self, T>, Error> {
        Fixed::new(self, self.0)
    }

    /// Pausinger's sequence exactly as published, from any points.
    ///
    /// Spheres have the [`BoxMuller`](crate::BoxMuller) map. O(2) takes an angle
    /// from its first coordinate, and is a rotation where the second is below ½.
    ///
    /// ```
    /// use orthoseq::Orthogonal;
    /// use orthoseq::groupseq::SubgroupAlgorithm;
    /// use orthoseq::lowdisc::Halton;
    ///
    /// let plain = SubgroupAlgorithm::new(|level| Ok(Halton::new(level.dimension)?.without_origin()));
    /// let first = Orthogonal::new(3)?.paper(&plain)?.get(0)?;
    /// assert!((first[(0, 0)] + 0.729_075_757_659).abs() < 1e-12);
    /// # Ok::<(), orthoseq::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If *n* is past 256, or a level's source cannot be made.
    pub fn paper(&self, algorithm: &SubgroupAlgorithm) -> Result<Sequence<Self>, Error> {
        Ok(Sequence::new(*self, group::published(self.0, algorithm)?)?)
    }
}

/// The rotation group SO(*n*), with Haar measure.
///
/// The map takes *n*(*n* − 1)/2 cube coordinates. SO(3) comes from one quaternion
/// and SO(4) from two. Above that, each further column is a point on a
/// [`Sphere`](crate::Sphere). [`Chain`](groupseq::Chain) gives the plain subgroup algorithm instead.
/// Distances are Frobenius norms: 2√2·sin(θ/2) for rotations θ apart in SO(3).
///
/// ```
/// use orthoseq::nalgebra::UnitQuaternion;
/// use orthoseq::{Space, SpecialOrthogonal};
///
/// let rotations = SpecialOrthogonal::new(3)?.fixed::<UnitQuaternion<f64>>()?;
/// let grid: Vec<UnitQuaternion<f64>> = rotations.lattice(500, 0)?.collect();
/// assert_eq!(grid.len(), 500);
/// # Ok::<(), orthoseq::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SpecialOrthogonal(Frames);

frame_space!(SpecialOrthogonal);
frame_group!(SpecialOrthogonal);

impl SpecialOrthogonal {
    /// The group of *n* × *n* matrices.
    ///
    /// # Errors
    ///
    /// If `n` is 0 or past 5792.
    pub fn new(n: usize) -> Result<Self, Error> {
        Frames::new(n, n, Signs::Positive).map(Self)
    }

    /// *n*.
    pub const fn ambient_dimension(&self) -> usize {
        self.0.n
    }

    /// The same space, with elements of a fixed-size type such as `Matrix3<f64>`,
    /// `Rotation3<f64>` or `UnitQuaternion<f64>`.
    ///
    /// # Errors
    ///
    /// If the type is not for *n* × *n* matrices.
    pub fn fixed<T: FixedRotation>(self) -> Result<Fixed<Self, T>, Error> {
        Fixed::new(self, self.0)
    }
}
