//! A space chosen at run time.

use std::fmt;
use std::sync::Arc;

use groupseq::Torus;
use lowdisc::parts::RowSpace;
use lowdisc::{Capabilities, Cube, Design, Method, Metric, Space};
use orthoseq::{Orthogonal, SpecialOrthogonal, Sphere, Stiefel};
use unitaryseq::{ComplexSphere, SpecialUnitary, Unitary};

use super::forward::{forward, row_space};
use super::layout::Layout;
use super::name::SpaceName;

/// Any of the named spaces. It is a [`Space`] and a [`Metric`] whose elements are plain rows, with
/// the same bits as those of the typed space. Code that uses it is compiled once for all spaces.
#[derive(Clone)]
pub struct AnySpace {
    name: SpaceName,
    pub(super) rows: RowSpace,
    metric: Arc<dyn Distances>,
}

/// A size or a symmetry that a space cannot have. Displays as the name, then the cause.
#[derive(Debug, thiserror::Error)]
#[error("{name}: {cause}")]
#[non_exhaustive]
pub struct SpaceError {
    /// The space that was asked for.
    pub name: SpaceName,
    /// The error of the crate that defines the space.
    pub cause: Cause,
}

pub(super) type Cause = Box<dyn std::error::Error + Send + Sync>;

impl AnySpace {
    /// The space of this name.
    ///
    /// # Errors
    ///
    /// If a size is out of range.
    pub fn new(name: SpaceName) -> Result<Self, SpaceError> {
        type Parts = (RowSpace, Arc<dyn Distances>);
        fn erase<S: Metric>(space: Result<S, impl Into<Cause>>) -> Result<Parts, Cause> {
            let metric = space.map_err(Into::into)?;
            Ok((RowSpace::new(metric.clone()), Arc::new(Known { metric })))
        }
        fn cube(d: usize) -> Result<Parts, Cause> {
            let metric = Torus::new(d)?;
            Ok((RowSpace::new(NamedCube(Cube::new(d)?, metric)), Arc::new(Known { metric })))
        }
        let parts = match name {
            SpaceName::Cube(d) => cube(d),
            SpaceName::Sphere(n) => erase(Sphere::new(n)),
            SpaceName::ComplexSphere(n) => erase(ComplexSphere::new(n)),
            SpaceName::Orthogonal(n) => erase(Orthogonal::new(n)),
            SpaceName::SpecialOrthogonal(n) => erase(SpecialOrthogonal::new(n)),
            SpaceName::Unitary(n) => erase(Unitary::new(n)),
            SpaceName::SpecialUnitary(n) => erase(SpecialUnitary::new(n)),
            SpaceName::Stiefel(n, k) => erase(Stiefel::new(n, k)),
            SpaceName::Grassmann(n, k) => erase(grassmann::Grassmann::new(n, k)),
        };
        parts
            .map(|(rows, metric)| Self { name, rows, metric })
            .map_err(|cause| SpaceError { name, cause })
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

row_space!(AnySpace);

/// The methods of [`Metric`], by those of the field `metric`.
macro_rules! forward_metric {
    () => {
        forward! { metric:
            defect(row: &[f64]) -> f64;
            mean_distance() -> f64;
            embedding_len() -> usize;
            embed_row(row: &[f64], image: &mut [f64]);
        }
    };
}

impl Metric for AnySpace {
    forward_metric!();
}

/// The part of [`Metric`] that can be a trait object.
trait Distances: Send + Sync {
    fn defect(&self, row: &[f64]) -> f64;
    fn mean_distance(&self) -> f64;
    fn embedding_len(&self) -> usize;
    fn embed_row(&self, row: &[f64], image: &mut [f64]);
}

struct Known<S> {
    metric: S,
}

impl<S: Metric> Distances for Known<S> {
    forward_metric!();
}

/// The space `cube:D`, which is [`Cube`]. It takes from the torus only what a cube lacks: the
/// methods that need a group, and distances.
#[derive(Clone)]
struct NamedCube(Cube, Torus);

impl Space for NamedCube {
    type Element = ();

    lowdisc::forward_map!(0);

    fn element(&self, _: &[f64]) {}

    fn design(&self, method: Method, count: u64) -> Result<Design, lowdisc::Error> {
        match method {
            Method::Lattice => self.0.design(method, count),
            _ => self.1.design(method, count),
        }
    }

    fn capabilities(&self) -> Capabilities {
        self.0.capabilities()
    }
}
