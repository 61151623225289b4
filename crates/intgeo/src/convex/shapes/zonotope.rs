//! Sums of segments, boxes among them.
//!
//! V_j is the sum of the volumes that each j generators span, and a shadow is
//! the zonotope of the projected generators.

use std::sync::OnceLock;

use worklimit::Limit;

use super::shape::{Shape, Sum};
use super::terms::Terms;
use crate::convex::constants::binomial;
use crate::convex::linear::{add_scaled, dot, project, raise, transpose};
use crate::{Error, Missing};

/// The most subsets of generators in a closed form, and in each shadow of an estimate.
const MOST_TERMS: f64 = 1e8;
const MOST_SAMPLED_TERMS: f64 = 1e5;

pub(in crate::convex) struct Zonotope {
    rank: usize,
    generators: Vec<f64>,
    /// For a box, every V_j.
    volumes: Option<Vec<f64>>,
    terms: OnceLock<Terms>,
}

impl Zonotope {
    pub(in crate::convex) fn new(generators: Vec<f64>, rank: usize) -> Self {
        Self { rank, generators, volumes: None, terms: OnceLock::new() }
    }

    pub(in crate::convex) fn cuboid(sides: &[f64]) -> Self {
        let rank = sides.len();
        let (mut generators, mut volumes) = (vec![0.0; rank * rank], vec![0.0; rank + 1]);
        volumes[0] = 1.0;
        for (i, &side) in sides.iter().enumerate() {
            generators[i * (rank + 1)] = side;
            (0..=i).rev().for_each(|j| volumes[j + 1] += side * volumes[j]);
        }
        Self { rank, generators, volumes: Some(volumes), terms: OnceLock::new() }
    }

    fn term_count(&self, order: usize) -> f64 {
        binomial(self.generators.len() / self.rank, order)
    }
}

/// A walk through the subsets of `order` vectors of length `n`.
struct Subsets<'a> {
    n: usize,
    order: usize,
    limit: &'a Limit,
    /// An orthonormal basis of the vectors chosen so far.
    axes: Vec<f64>,
    work: usize,
}

impl<'a> Subsets<'a> {
    fn new(n: usize, order: usize, limit: &'a Limit) -> Self {
        Self { n, order, limit, axes: vec![0.0; n * order], work: 0 }
    }

    /// The sum, over the ways to complete `chosen` vectors from `vectors`, of the
    /// volume that the new ones span across the old.
    fn sum(&mut self, vectors: &[f64], chosen: usize) -> Result<f64, Error> {
        let (n, wanted) = (self.n, self.order - chosen);
        let mut total = 0.0;
        for i in 0..(vectors.len() / n + 1).saturating_sub(wanted) {
            self.work += n * (chosen + 1);
            if self.work > 1 << 18 {
                self.work = 0;
                self.limit.check().map_err(|_| Missing::OutOfTime.at(self.order))?;
            }
            let (vector, later) = vectors[i * n..].split_at(n);
            let (axes, rest) = self.axes.split_at_mut(chosen * n);
            rest[..n].copy_from_slice(vector);
            let height = raise(&mut rest[..n], axes);
            let is_last = wanted == 1 || height == 0.0;
            total += if is_last { height } else { height * self.sum(later, chosen + 1)? };
        }
        Ok(total)
    }
}

impl Sum for Zonotope {
    fn draw(&self, cube: &[f64]) -> f64 {
        self.terms.get_or_init(|| Terms::new(&self.generators, self.rank)).draw(cube)
    }
}

impl Shape for Zonotope {
    fn rank(&self) -> usize {
        self.rank
    }

    fn closed_form(&self, order: usize, limit: &Limit) -> Result<Option<f64>, Error> {
        Ok(match &self.volumes {
            Some(volumes) => Some(volumes[order]),
            None if self.term_count(order) > MOST_TERMS => None,
            None => Subsets::new(self.rank, order, limit).sum(&self.generators, 0).ok(),
        })
    }

    fn support(&self, direction: &[f64], point: &mut [f64]) -> Result<(), Error> {
        point.fill(0.0);
        for generator in self.generators.chunks_exact(self.rank) {
            add_scaled(point, 0.5f64.copysign(dot(generator, direction)), generator);
        }
        Ok(())
    }

    fn shadows(
        &self,
        order: usize,
        bases: &[f64],
        volumes: &mut [f64],
        limit: &Limit,
    ) -> Result<(), Error> {
        if self.term_count(order) > MOST_TERMS {
            return Err(Missing::TooManyFaces.at(order));
        }
        let (n, mut axes, mut image) = (self.rank, Vec::new(), Vec::new());
        let mut subsets = Subsets::new(order, order, limit);
        for (basis, volume) in bases.chunks_exact(n * order).zip(volumes) {
            transpose(basis, order, &mut axes);
            project(&self.generators, &axes, n, &mut image);
            *volume = subsets.sum(&image, 0)?;
        }
        Ok(())
    }

    fn as_sum(&self) -> Option<&dyn Sum> {
        Some(self)
    }

    fn shadow_cost(&self, order: usize) -> Option<f64> {
        let terms = self.term_count(order);
        (order == 1 || terms <= MOST_SAMPLED_TERMS).then_some(terms * (order * order) as f64)
    }
}
