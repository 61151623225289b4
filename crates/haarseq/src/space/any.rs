//! A space chosen at run time.

use std::fmt;
use std::sync::Arc;

use lowdisc::{Design, Method, Metric, Space};
use orthoseq::{Orthogonal, SpecialOrthogonal, Sphere, Stiefel};
use unitaryseq::{SpecialUnitary, Unitary};

use super::layout::Layout;
use super::name::SpaceName;

/// Any of the named spaces. It is a [`Space`] and a [`Metric`] whose elements are plain rows, with
/// the same bits as those of the typed space. Code that uses it is compiled once for all spaces.
#[derive(Clone)]
pub struct AnySpace {
    name: SpaceName,
    rows: Arc<dyn Rows>,
}

/// A size that a space cannot have. Displays as the name, then the cause with the limit.
#[derive(Debug, thiserror::Error)]
#[error("{name}: {cause}")]
#[non_exhaustive]
pub struct SpaceError {
    /// The space that was asked for.
    pub name: SpaceName,
    /// The error of the crate that defines the space.
    pub cause: Cause,
}

type Cause = Box<dyn std::error::Error + Send + Sync>;

impl AnySpace {
    /// The space of this name.
    ///
    /// # Errors
    ///
    /// If a size is out of range.
    pub fn new(name: SpaceName) -> Result<Self, SpaceError> {
        fn erase<S: Metric>(space: Result<S, impl Into<Cause>>) -> Result<Arc<dyn Rows>, Cause> {
            Ok(Arc::new(Known { rows: space.map_err(Into::into)? }))
        }
        let rows = match name {
            SpaceName::Cube(d) => erase(groupseq::Torus::new(d)),
            SpaceName::Sphere(n) => erase(Sphere::new(n)),
            SpaceName::Orthogonal(n) => erase(Orthogonal::new(n)),
            SpaceName::SpecialOrthogonal(n) => erase(SpecialOrthogonal::new(n)),
            SpaceName::Unitary(n) => erase(Unitary::new(n)),
            SpaceName::SpecialUnitary(n) => erase(SpecialUnitary::new(n)),
            SpaceName::Stiefel(n, k) => erase(Stiefel::new(n, k)),
            SpaceName::Grassmann(n, k) => erase(grassmann::Grassmann::new(n, k)),
        };
        rows.map(|rows| Self { name, rows }).map_err(|cause| SpaceError { name, cause })
    }

    /// The space's name.
    pub const fn name(&self) -> SpaceName {
        self.name
    }

    /// How a row holds a point.
    pub const fn layout(&self) -> Layout {
        Layout::of(self.name)
    }
}

impl fmt::Debug for AnySpace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AnySpace").field(&self.name).finish()
    }
}

/// The part of [`Metric`] that deals in rows, which can be a trait object.
trait Rows: Send + Sync {
    fn cube_dimension(&self) -> usize;
    fn element_len(&self) -> usize;
    fn map_row(&self, cube: &[f64], row: &mut [f64]);
    fn design(&self, method: Method, count: u64) -> Result<Design, lowdisc::Error>;
    fn defect(&self, row: &[f64]) -> f64;
    fn mean_distance(&self) -> f64;
    fn embedding_len(&self) -> usize;
    fn embed_row(&self, row: &[f64], image: &mut [f64]);
}

struct Known<S> {
    rows: S,
}

/// Implements each method by the one of the same name on the field `rows`.
macro_rules! forward {
    ($($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        $(fn $name(&self, $($argument: $type),*) $(-> $result)? {
            self.rows.$name($($argument),*)
        })*
    };
    (Space) => {
        forward! {
            cube_dimension() -> usize;
            element_len() -> usize;
            map_row(cube: &[f64], row: &mut [f64]);
            design(method: Method, count: u64) -> Result<Design, lowdisc::Error>;
        }
    };
    (Metric) => {
        forward! {
            defect(row: &[f64]) -> f64;
            mean_distance() -> f64;
            embedding_len() -> usize;
            embed_row(row: &[f64], image: &mut [f64]);
        }
    };
}

impl<S: Metric> Rows for Known<S> {
    forward!(Space);
    forward!(Metric);
}

impl Space for AnySpace {
    type Element = Vec<f64>;

    fn element(&self, row: &[f64]) -> Vec<f64> {
        row.to_vec()
    }

    forward!(Space);
}

impl Metric for AnySpace {
    forward!(Metric);
}
