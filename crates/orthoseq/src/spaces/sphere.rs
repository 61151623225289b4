use nalgebra::DVector;

use super::fixed::{Fixed, FixedMatrix};
use super::forward::frame_space;
use crate::frame::{Frames, Signs};
use crate::{BoxMuller, Error};

/// The unit sphere in Rⁿ, with the uniform measure.
///
/// It has the [minimal map](crate::toolkit::SphereCoordinates), of *n* − 1 cube
/// coordinates. `veech`, `convolution` and `thue-morse` take the first column of
/// [`Orthogonal`](crate::Orthogonal), and share its limits. Distances are chords.
///
/// ```
/// use orthoseq::{PointSet, Space, Sphere};
///
/// let sphere = Sphere::new(3)?;
/// let mut rows = vec![0.0; 3 * 1000];
/// sphere.lattice(1000, 0)?.fill(0, &mut rows)?;
///
/// let evenness = PointSet::new(&sphere, &rows)?.evenness();
/// assert!(evenness.discrepancy < evenness.random_discrepancy / 5.0);
/// # Ok::<(), orthoseq::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sphere(Frames);

frame_space!(Sphere {
    type Element = DVector<f64>;

    fn element(&self, row: &[f64]) -> DVector<f64> {
        DVector::from_column_slice(row)
    }

    fn set_element(&self, element: &mut DVector<f64>, row: &[f64]) {
        element.copy_from_slice(row);
    }
});

impl Sphere {
    /// The sphere of vectors with `n` coordinates.
    ///
    /// # Errors
    ///
    /// If `n` is 0 or past 2²⁵.
    pub fn new(n: usize) -> Result<Self, Error> {
        Frames::new(n, 1, Signs::Both).map(Self)
    }

    /// *n*.
    pub const fn ambient_dimension(&self) -> usize {
        self.0.n
    }

    /// The same space, with elements of a fixed-size type such as `Vector3<f64>`.
    ///
    /// # Errors
    ///
    /// If the type is not *n* × 1.
    pub fn fixed<T: FixedMatrix>(self) -> Result<Fixed<Self, T>, Error> {
        Fixed::new(self, self.0)
    }

    /// The same sphere, with the paper's map.
    pub const fn box_muller(self) -> BoxMuller {
        BoxMuller::unchecked(self.0.n)
    }
}
