use lowdisc::{Capabilities, Design, MAX_ELEMENT_LEN, Method, Metric, Space};
use nalgebra::DVector;
use orthoseq::Sphere;

use super::unitary::Unitary;
use crate::error::check_size;
use crate::family::{Determinant, Member};
use crate::{Complex64, Error, matrix};

/// The unit sphere in Cⁿ, with the uniform measure: the pure states of a quantum system.
///
/// A row has the real and imaginary part of each entry in turn. The map, the
/// `lattice` sets, the rules and the distances are those of the real [`Sphere`] in 2*n*
/// dimensions. `veech`, `convolution` and `thue-morse` take the first column of
/// [`Unitary`], and share its limit.
///
/// ```
/// use unitaryseq::{ComplexSphere, Space};
///
/// // The mean of |x₁|⁴ is 2/(n(n + 1)).
/// let mean = ComplexSphere::new(4)?.integrate(|x| x[0].norm_sqr().powi(2))?;
/// assert!((mean.value - 0.1).abs() < 1e-3);
/// # Ok::<(), unitaryseq::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ComplexSphere(Sphere);

impl ComplexSphere {
    /// The sphere of vectors with `n` complex coordinates.
    ///
    /// # Errors
    ///
    /// If `n` is 0 or past 2²⁴.
    pub fn new(n: usize) -> Result<Self, Error> {
        let limit = MAX_ELEMENT_LEN / 2;
        check_size(n, limit)?;
        Sphere::new(2 * n).map(Self).map_err(|_| Error::Size { n, limit })
    }

    /// *n*.
    pub const fn ambient_dimension(&self) -> usize {
        self.0.ambient_dimension() / 2
    }
}

fn first_column(_: u64, matrix: &[f64], column: &mut [f64]) {
    let rows = matrix.chunks_exact(column.len());
    column.chunks_exact_mut(2).zip(rows).for_each(|(entry, row)| entry.copy_from_slice(&row[..2]));
}

impl Space for ComplexSphere {
    type Element = DVector<Complex64>;

    lowdisc::forward_map!(0);

    fn element(&self, row: &[f64]) -> Self::Element {
        matrix::vector(row)
    }

    fn set_element(&self, element: &mut Self::Element, row: &[f64]) {
        for (entry, &[re, im]) in element.iter_mut().zip(row.as_chunks().0) {
            *entry = Complex64::new(re, im);
        }
    }

    fn capabilities(&self) -> Capabilities {
        self.0.capabilities()
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, lowdisc::Error> {
        let n = self.ambient_dimension();
        let direct = || Design::direct_in_family(self, method, n, |n| 2 * n - 1);
        match method {
            Method::Veech | Method::Convolution | Method::ThueMorse => {
                let group = Member { n, determinant: Determinant::Any };
                Ok(group.group_design(method)?.map(&Unitary(group), self, |_| Ok(first_column)))
            }
            // The real sphere would name its own n in a size error.
            Method::Lattice => direct().and_then(|_| self.0.design(method, count)),
            _ => direct(),
        }
    }
}

impl Metric for ComplexSphere {
    fn defect(&self, row: &[f64]) -> f64 {
        self.0.defect(row)
    }

    fn mean_distance(&self) -> f64 {
        self.0.mean_distance()
    }
}
