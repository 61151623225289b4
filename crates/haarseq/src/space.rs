//! A space chosen at run time.

use std::sync::Arc;

use anyhow::Result;
use lowdisc::{Design, Method, Metric, Space};
use orthoseq::{Orthogonal, SpecialOrthogonal, Sphere, Stiefel};
use unitaryseq::{SpecialUnitary, Unitary};

use crate::args::SpaceName;
use crate::message::usage;

/// Any of the named spaces, known only by its rows. The commands are compiled once, for this.
#[derive(Clone)]
pub(crate) struct AnySpace(Arc<dyn Rows>);

impl AnySpace {
    pub(crate) fn new(name: SpaceName) -> Result<Self> {
        fn erase<S: Metric, E: ToString>(space: Result<S, E>) -> Result<AnySpace, String> {
            space.map(|space| AnySpace(Arc::new(Known(space)))).map_err(|error| error.to_string())
        }
        match name {
            SpaceName::Cube(d) => erase(groupseq::Torus::new(d)),
            SpaceName::Sphere(n) => erase(Sphere::new(n)),
            SpaceName::Orthogonal(n) => erase(Orthogonal::new(n)),
            SpaceName::SpecialOrthogonal(n) => erase(SpecialOrthogonal::new(n)),
            SpaceName::Unitary(n) => erase(Unitary::new(n)),
            SpaceName::SpecialUnitary(n) => erase(SpecialUnitary::new(n)),
            SpaceName::Stiefel(n, k) => erase(Stiefel::new(n, k)),
            SpaceName::Grassmann(n, k) => erase(grassmann::Grassmann::new(n, k)),
        }
        .map_err(|error| usage(format_args!("{name}: {error}")))
    }
}

/// How one point is laid out in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    Vector(usize),
    Matrix(usize, usize),
    /// A square matrix, each entry a real part and then an imaginary part.
    ComplexMatrix(usize),
    /// *x*, *y*, *z*, *w*.
    Quaternion,
}

impl Layout {
    pub(crate) const fn of(name: SpaceName) -> Self {
        match name {
            SpaceName::Cube(n) | SpaceName::Sphere(n) => Self::Vector(n),
            SpaceName::Orthogonal(n) | SpaceName::SpecialOrthogonal(n) => Self::Matrix(n, n),
            SpaceName::Unitary(n) | SpaceName::SpecialUnitary(n) => Self::ComplexMatrix(n),
            SpaceName::Stiefel(n, k) | SpaceName::Grassmann(n, k) => Self::Matrix(n, k),
        }
    }

    /// The array's axes after the first.
    pub(crate) fn axes(self) -> Vec<usize> {
        match self {
            Self::Vector(n) => vec![n],
            Self::Matrix(n, k) => vec![n, k],
            Self::ComplexMatrix(n) => vec![n, n],
            Self::Quaternion => vec![4],
        }
    }

    pub(crate) const fn is_complex(self) -> bool {
        matches!(self, Self::ComplexMatrix(_))
    }

    /// The number of `f64` values.
    pub(crate) fn len(self) -> usize {
        self.axes().iter().product::<usize>() * if self.is_complex() { 2 } else { 1 }
    }
}

/// An array's shape, as Python writes it.
pub(crate) fn tuple(first: impl ToString, rest: &[usize]) -> String {
    let rest: String = rest.iter().map(|len| format!(", {len}")).collect();
    format!("({}{})", first.to_string(), if rest.is_empty() { "," } else { &rest })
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

struct Known<S>(S);

/// Implements each method by the one of the same name on the field.
macro_rules! forward {
    ($($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        $(fn $name(&self, $($argument: $type),*) $(-> $result)? {
            self.0.$name($($argument),*)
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
