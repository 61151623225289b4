//! Local coordinates, in which a search moves on the space itself.

use std::f64::consts::PI;
use std::sync::Arc;

use crate::seed::unit_interval;

/// The map from local coordinates to a row, which it overwrites. It takes 0 to the chart's centre.
pub type LocalMap = Box<dyn Fn(&[f64], &mut [f64]) + Send + Sync>;

type Centre = Arc<dyn Fn(&[f64]) -> LocalMap + Send + Sync>;
type Position = Arc<dyn Fn(&[f64], &mut Vec<f64>) + Send + Sync>;

/// Local coordinates about any point of a space, and the distances that go with them.
///
/// A local map is smooth, and takes every vector to a point of the space. The unit of length is
/// about a radian: a short vector moves the point's [position](Self::position) by its own length.
#[derive(Clone)]
#[must_use]
pub struct Chart {
    dimension: usize,
    centre: Centre,
    position: Position,
}

impl Chart {
    /// The least distance between the positions of two components, in a space that can tell them
    /// apart. It is far more than any distance within one.
    pub const APART: f64 = 1e4;

    /// The chart that has the local map `centre(row)` about each row. `position` appends a row's
    /// position to a list.
    pub fn new(
        dimension: usize,
        centre: impl Fn(&[f64]) -> LocalMap + Send + Sync + 'static,
        position: impl Fn(&[f64], &mut Vec<f64>) + Send + Sync + 'static,
    ) -> Self {
        Self { dimension, centre: Arc::new(centre), position: Arc::new(position) }
    }

    /// The unit cube, with each side taken as half of a circle: x = sin²(θ/2). So no step leaves the
    /// cube, and a minimum on its boundary is as smooth as any other.
    pub fn of_cube(dimension: usize) -> Self {
        let angle = |x: &f64| 2.0 * libm::atan2(x.sqrt(), (1.0 - x).sqrt());
        let centre = move |row: &[f64]| -> LocalMap {
            let angles: Vec<f64> = row.iter().map(angle).collect();
            Box::new(move |step, row| {
                for ((x, angle), step) in row.iter_mut().zip(&angles).zip(step) {
                    let sine = libm::sin((angle + step) / 2.0);
                    *x = sine * sine;
                }
            })
        };
        // Uniform points are even in x and not in θ, so distances follow x, with a side of π.
        Self::new(dimension, centre, |row, position| position.extend(row.iter().map(|x| PI * x)))
    }

    /// The number of local coordinates, which is the dimension of the manifold.
    pub const fn dimension(&self) -> usize {
        self.dimension
    }

    /// The local map about a row.
    pub fn about(&self, row: &[f64]) -> LocalMap {
        (self.centre)(row)
    }

    /// Appends a row's image in a Euclidean space. Rows for the same point have the same image.
    pub fn position(&self, row: &[f64], position: &mut Vec<f64>) {
        (self.position)(row, position);
    }

    /// The same chart on a space of two components, which `is_second` tells apart.
    pub fn with_components(
        self,
        is_second: impl Fn(&[f64]) -> bool + Send + Sync + 'static,
    ) -> Self {
        let within = self.position;
        let position = move |row: &[f64], position: &mut Vec<f64>| {
            within(row, position);
            position.push(if is_second(row) { Self::APART } else { 0.0 });
        };
        Self { position: Arc::new(position), ..self }
    }

    /// The chart of a product, in whose rows this one has the first `len` numbers.
    pub fn beside(self, len: usize, second: Self) -> Self {
        let (dimension, parts) = (self.dimension, [self.clone(), second.clone()]);
        let centre = move |row: &[f64]| -> LocalMap {
            let maps = [parts[0].about(&row[..len]), parts[1].about(&row[len..])];
            Box::new(move |step, row| {
                maps[0](&step[..dimension], &mut row[..len]);
                maps[1](&step[dimension..], &mut row[len..]);
            })
        };
        Self::new(dimension.saturating_add(second.dimension), centre, move |row, position| {
            self.position(&row[..len], position);
            second.position(&row[len..], position);
        })
    }
}

impl std::fmt::Debug for Chart {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Chart").field("dimension", &self.dimension).finish_non_exhaustive()
    }
}

/// Vectors whose images under the derivative of a smooth map are orthonormal.
#[derive(Clone, Debug)]
pub struct TangentBasis(Vec<Vec<f64>>);

impl TangentBasis {
    /// The step of the central differences. It leaves the derivative right to about 10⁻¹⁰.
    const STEP: f64 = 1e-6;

    /// A direction is new if this share of its image is left, which is far above that error.
    const LEAST_SHARE: f64 = 1e-4;

    /// At most `most` vectors of length `len`, for the derivative of `map` at 0. There are fewer if
    /// that has a lower rank. They come from Gram–Schmidt on random directions.
    pub fn new(len: usize, most: usize, map: impl Fn(&[f64]) -> Vec<f64>) -> Self {
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let (mut vectors, mut images) = (Vec::<Vec<f64>>::new(), Vec::<Vec<f64>>::new());
        // A few spare directions stand in for any that happen to be nearly dependent.
        for seed in 0..most as u64 + 4 {
            if vectors.len() == most {
                break;
            }
            let mut vector: Vec<_> =
                (0..len as u64).map(|i| unit_interval(seed, i) - 0.5).collect();
            let at = |step: f64| map(&vector.iter().map(|x| step * x).collect::<Vec<_>>());
            let ends = at(Self::STEP).into_iter().zip(at(-Self::STEP));
            let mut image: Vec<_> = ends.map(|(a, b)| (a - b) / (2.0 * Self::STEP)).collect();
            let whole = dot(&image, &image).sqrt();
            for (earlier, its_image) in vectors.iter().zip(&images) {
                let along = dot(its_image, &image);
                add_scaled(&mut image, -along, its_image);
                add_scaled(&mut vector, -along, earlier);
            }
            let rest = dot(&image, &image).sqrt();
            if rest > Self::LEAST_SHARE * whole {
                vectors.push(vector.iter().map(|x| x / rest).collect());
                images.push(image.iter().map(|x| x / rest).collect());
            }
        }
        Self(vectors)
    }

    /// The number of vectors.
    pub const fn rank(&self) -> usize {
        self.0.len()
    }

    /// Adds to `sum` the combination of the vectors with these coordinates, times `factor`.
    pub fn add_to(&self, sum: &mut [f64], factor: f64, coordinates: &[f64]) {
        self.0.iter().zip(coordinates).for_each(|(vector, x)| add_scaled(sum, factor * x, vector));
    }
}

fn add_scaled(sum: &mut [f64], factor: f64, vector: &[f64]) {
    sum.iter_mut().zip(vector).for_each(|(sum, x)| *sum += factor * x);
}
