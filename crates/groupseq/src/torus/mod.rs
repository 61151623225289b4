mod distance;

use std::f64::consts::TAU;

use lowdisc::nalgebra::DVector;
use lowdisc::parts::{Chart, LocalMap, torus_rules};
use lowdisc::{Capabilities, Cube, Design, Error, Method, Metric, ScrambledHalton, Space};

use crate::{Chain, CompactGroup, CosetRule, CosetSection, MeanDistance};

/// The torus: points of [0, 1)^*d* under addition modulo 1.
///
/// **Its coordinates are angles in turns, not in radians.** A full circle is 1, so the angle in
/// radians is 2π*x*.
///
/// Its map is the identity, and a coordinate of 1 stands for 0. It has every
/// [`Method`]: `sobol` and `random` up to *d* = 2²⁵, and the others up to 21,201. `lattice` is a
/// shifted [`Rank1Lattice`](lowdisc::Rank1Lattice), which suits periodic integrands, and is Sobol past that
/// type's limits. Each group of its chain has half the dimensions of the one before.
/// Its rules are staggered grids, exact on trigonometric polynomials.
///
/// Distances are chords, with each axis bent into a circle of length 1. So short
/// ones are those of the cube, and opposite faces touch.
///
/// ```
/// use groupseq::{PointSet, Space, Torus};
///
/// let torus = Torus::new(2)?;
/// let mut rows = vec![0.0; 2 * 1000];
/// torus.lattice(1000, 0)?.fill(0, &mut rows)?;
///
/// let evenness = PointSet::new(&torus, &rows)?.evenness();
/// assert!(evenness.discrepancy < evenness.random_discrepancy / 4.0);
/// # Ok::<(), groupseq::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Torus(Cube);

impl Torus {
    /// The product of `dimension` circles.
    ///
    /// # Errors
    ///
    /// If `dimension` is 0 or past [`MAX_ELEMENT_LEN`](lowdisc::MAX_ELEMENT_LEN).
    pub fn new(dimension: usize) -> Result<Self, Error> {
        Cube::new(dimension).map(Self)
    }

    /// The number of circles.
    pub const fn dimension(&self) -> usize {
        self.0.dimension()
    }
}

/// `x` modulo 1. The difference alone would round to 1 for a tiny negative `x`.
fn wrap(x: f64) -> f64 {
    let fraction = x - x.floor();
    if fraction == 1.0 { 0.0 } else { fraction }
}

/// Local coordinates in radians, of which each circle has 2π.
fn chart(dimension: usize) -> Chart {
    let centre = |centre: &[f64]| -> LocalMap {
        let centre = centre.to_vec();
        Box::new(move |step, row| {
            row.iter_mut().zip(&centre).zip(step).for_each(|((x, c), v)| *x = wrap(c + v / TAU));
        })
    };
    Chart::new(dimension, centre, |row, position| {
        position.extend(row.iter().copied().flat_map(distance::bend).map(|x| TAU * x));
    })
}

impl CompactGroup for Torus {
    type Element = DVector<f64>;

    fn identity(&self) -> DVector<f64> {
        DVector::zeros(self.dimension())
    }

    fn multiply(&self, a: &DVector<f64>, b: &DVector<f64>) -> DVector<f64> {
        a.zip_map(b, |a, b| wrap(a + b))
    }

    fn inverse(&self, g: &DVector<f64>) -> DVector<f64> {
        g.map(|x| wrap(-x))
    }

    fn drift(&self, g: &DVector<f64>) -> f64 {
        if g.len() == self.dimension() { self.defect(g.as_slice()) } else { f64::INFINITY }
    }

    fn renormalize(&self, g: &mut DVector<f64>) {
        g.apply(|x| *x = wrap(*x));
    }

    fn position(&self, g: &DVector<f64>) -> Vec<f64> {
        g.iter().copied().flat_map(distance::bend).collect()
    }
}

/// A coset is the first half of the coordinates, rounded up.
impl CosetSection for Torus {
    type Coset = DVector<f64>;

    fn subgroup(&self) -> Option<Self> {
        Self::new(self.dimension() / 2).ok()
    }

    fn coset_dimension(&self) -> usize {
        self.dimension().div_ceil(2)
    }

    fn coset(&self, cube: &[f64]) -> DVector<f64> {
        DVector::from_column_slice(cube).map(wrap)
    }

    fn project(&self, g: &DVector<f64>) -> DVector<f64> {
        g.rows(0, self.coset_dimension()).into()
    }

    fn section(&self, x: &DVector<f64>) -> DVector<f64> {
        x.clone().resize_vertically(self.dimension(), 0.0)
    }

    fn embed(&self, h: &DVector<f64>) -> DVector<f64> {
        h.clone().insert_rows(0, self.coset_dimension(), 0.0)
    }

    fn restrict(&self, g: &DVector<f64>) -> DVector<f64> {
        g.rows_range(self.coset_dimension()..).into()
    }

    fn coset_rule(&self, degree: u32) -> Option<CosetRule<DVector<f64>>> {
        Some(CosetRule::from_rules(torus_rules(self.coset_dimension()), degree))
    }
}

impl MeanDistance for Torus {
    fn mean_distance_from_identity(&self) -> f64 {
        distance::mean(self.dimension())
    }
}

/// As a space it is its [`Cube`], with sets of its own.
impl Space for Torus {
    type Element = DVector<f64>;

    lowdisc::forward_map!(0);

    fn element(&self, row: &[f64]) -> DVector<f64> {
        self.0.element(row)
    }

    fn set_element(&self, element: &mut DVector<f64>, row: &[f64]) {
        self.0.set_element(element, row);
    }

    fn capabilities(&self) -> Capabilities {
        let dimension = self.dimension();
        self.0
            .capabilities()
            .with_rules(move || Some(torus_rules(dimension)))
            .with_chart(move || Some(chart(dimension)))
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, Error> {
        let (n, largest) = (self.dimension(), ScrambledHalton::MAX_DIMENSION);
        if method == Method::Lattice
            && let Some(lattice) = Design::rank1(self, count, |_| false)
        {
            return Ok(lattice);
        }
        match method {
            Method::Veech | Method::Convolution | Method::ThueMorse if n > largest => {
                Err(Error::SizeLimit { method, n, largest })
            }
            Method::Veech | Method::Convolution | Method::ThueMorse => {
                Chain::new(*self)?.design(method, count)
            }
            _ => Design::direct_in_family(self, method, n, |dimension| dimension),
        }
    }
}

impl Metric for Torus {
    fn defect(&self, row: &[f64]) -> f64 {
        self.0.capabilities().defect(row)
    }

    fn mean_distance(&self) -> f64 {
        distance::mean(self.dimension())
    }

    fn embedding_len(&self) -> usize {
        2 * self.dimension()
    }

    fn embed_row(&self, row: &[f64], image: &mut [f64]) {
        for (pair, &x) in image.chunks_exact_mut(2).zip(row) {
            pair.copy_from_slice(&distance::bend(x));
        }
    }
}
