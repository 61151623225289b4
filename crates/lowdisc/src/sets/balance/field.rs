//! The gradient of a set's energy in a polynomial kernel K, in O(N) time.
//!
//! At x it is the mean over the set of K′(⟨x, y⟩)·y. By the multinomial theorem,
//! ⟨x, y⟩ᵐ = Σ (m!/α!)·x^α·y^α over the exponents α of degree m. So one pass over the set
//! gathers the means of y^α·y and another evaluates the polynomial in x, and no pair of
//! points is ever visited. Here x and y are the points' images, scaled to unit length.

use std::ops::Range;

use super::TASK;
use super::erased::DynHomogeneous;
use crate::check::check_limit;
use crate::{Error, parallel};
use lanemath::{LANES, Lanes, Real, Tile, WithLanes, tiles_to_rows, write_lane};

pub(super) struct Field {
    /// The length of an image, and the tiles that hold one.
    width: usize,
    tiles: usize,
    /// The recipe for all monomials: each step multiplies a range of earlier ones by one
    /// variable, and appends the products.
    steps: Vec<(usize, Range<usize>)>,
    /// The monomials that K′ has, and their weights.
    used: Vec<(usize, f64)>,
    /// For each of those, its coefficient: a vector.
    coefficients: Vec<Tile>,
}

impl Field {
    /// `slope` is K′, in powers of the cosine.
    pub(super) fn new(space: &DynHomogeneous, slope: &[f64], rows: &[f64]) -> Result<Self, Error> {
        let (len, width) = (space.element_len(), space.embedding_len());
        let mut field = Self::empty(slope, width);
        let tasks: Vec<_> = rows.chunks(TASK * len).collect();
        let mut sums = vec![Tile::ZERO; field.used.len() * field.tiles];
        for tasks in tasks.chunks(parallel::threads()) {
            check_limit()?;
            for part in parallel::map(tasks.to_vec(), |rows| field.gather(space, rows)) {
                for (sum, part) in sums.iter_mut().zip(part) {
                    *sum = Tile(std::array::from_fn(|lane| sum.0[lane] + part.0[lane]));
                }
            }
        }
        let count = (rows.len() / len) as f64;
        for (sums, (_, weight)) in sums.chunks_exact_mut(field.tiles).zip(&field.used) {
            sums.iter_mut().for_each(|sum| sum.0 = sum.0.map(|sum| -sum * weight / count));
        }
        field.coefficients = sums;
        Ok(field)
    }

    /// Lists the monomials by degree, and within a degree by their last variable.
    fn empty(slope: &[f64], width: usize) -> Self {
        // A monomial's last variable, that variable's power, and its multinomial coefficient.
        let mut monomials = vec![(0, 0.0, 1.0)];
        let (mut steps, mut used, mut previous) = (Vec::new(), Vec::new(), 0..0);
        for (degree, &coefficient) in slope.iter().enumerate() {
            let start = previous.end;
            for variable in 0..if degree > 0 { width } else { 0 } {
                let factors = monomials[previous.clone()].partition_point(|m| m.0 <= variable);
                let factors = previous.start..previous.start + factors;
                for (last, power, ways) in factors.clone().map(|i| monomials[i]).collect::<Vec<_>>()
                {
                    let power = if last == variable { power + 1.0 } else { 1.0 };
                    monomials.push((variable, power, ways * degree as f64 / power));
                }
                steps.push((variable, factors));
            }
            previous = start..monomials.len();
            if coefficient != 0.0 {
                used.extend(previous.clone().map(|i| (i, coefficient * monomials[i].2)));
            }
        }
        Self { width, tiles: width.div_ceil(LANES), steps, used, coefficients: Vec::new() }
    }

    /// The sums of each monomial times the unit image, over some points.
    fn gather(&self, space: &DynHomogeneous, rows: &[f64]) -> Vec<Tile> {
        let mut sums = vec![Tile::ZERO; self.used.len() * self.tiles];
        let mut group = Group::new(self);
        for rows in rows.chunks(LANES * space.element_len()) {
            group.load(space, rows);
            lanemath::with_lanes(Gather { field: self, group: &mut group, sums: &mut sums });
        }
        sums
    }

    /// Moves some points against the field, and returns the sum of the squared moves.
    pub(super) fn push(&self, space: &DynHomogeneous, rows: &mut [f64]) -> f64 {
        let len = space.element_len();
        let mut group = Group::new(self);
        let mut values = vec![Tile::ZERO; self.tiles * LANES];
        let (mut shifts, mut before) = (vec![0.0; LANES * self.width], vec![0.0; len]);
        let mut moved = 0.0;
        for rows in rows.chunks_mut(LANES * len) {
            let radius = group.load(space, rows);
            lanemath::with_lanes(Evaluate { field: self, group: &mut group, values: &mut values });
            tiles_to_rows(&values[..self.width], self.width, 0, &mut shifts);
            shifts.iter_mut().for_each(|shift| *shift *= radius);
            for (row, shift) in rows.chunks_exact_mut(len).zip(shifts.chunks_exact(self.width)) {
                before.copy_from_slice(row);
                space.displace(row, shift);
                moved += row.iter().zip(&before).map(|(a, b)| (a - b) * (a - b)).sum::<f64>();
            }
        }
        moved
    }
}

/// The unit images of up to eight points. The other lanes are 0.
struct Group {
    /// Transposed: tile j holds coordinate j of every point.
    columns: Vec<Tile>,
    /// As they are: each point fills consecutive tiles.
    rows: Vec<Tile>,
    monomials: Vec<Tile>,
    image: Vec<f64>,
}

impl Group {
    fn new(field: &Field) -> Self {
        let monomials = 1 + field.steps.iter().map(|(_, factors)| factors.len()).sum::<usize>();
        Self {
            columns: vec![Tile::ZERO; field.width],
            rows: vec![Tile::ZERO; LANES * field.tiles],
            monomials: vec![Tile([1.0; LANES]); monomials],
            image: vec![0.0; field.width],
        }
    }

    /// Returns the radius of the images' sphere.
    fn load(&mut self, space: &DynHomogeneous, rows: &[f64]) -> f64 {
        let mut radius = 0.0;
        let mut rows = rows.chunks_exact(space.element_len());
        for (lane, tiles) in
            self.rows.chunks_exact_mut(self.image.len().div_ceil(LANES)).enumerate()
        {
            if let Some(row) = rows.next() {
                space.embed_row(row, &mut self.image);
                radius = self.image.iter().map(|x| x * x).sum::<f64>().sqrt();
                let scale = radius.recip();
                self.image.iter_mut().for_each(|x| *x *= scale);
            } else {
                self.image.fill(0.0);
            }
            write_lane(&self.image, lane, &mut self.columns);
            for (tile, part) in tiles.iter_mut().zip(self.image.chunks(LANES)) {
                tile.0[..part.len()].copy_from_slice(part);
            }
        }
        radius
    }

    #[inline(always)]
    fn multiply_out<L: Lanes<Cell = Tile>>(&mut self, l: L, field: &Field) {
        let mut len = 1;
        for (variable, factors) in &field.steps {
            let (earlier, later) = self.monomials.split_at_mut(len);
            let x = l.load(self.columns[*variable]);
            for (product, &factor) in later.iter_mut().zip(&earlier[factors.clone()]) {
                *product = (x * l.load(factor)).store();
            }
            len += factors.len();
        }
    }
}

struct Gather<'a> {
    field: &'a Field,
    group: &'a mut Group,
    sums: &'a mut [Tile],
}

impl WithLanes for Gather<'_> {
    #[inline(always)]
    fn run<L: Lanes<Cell = Tile>>(self, l: L) {
        let Self { field, group, sums } = self;
        group.multiply_out(l, field);
        for tile in 0..field.tiles {
            let mut images = [l.splat(0.0); LANES];
            for (lane, image) in images.iter_mut().enumerate() {
                *image = l.load(group.rows[lane * field.tiles + tile]);
            }
            for (sums, &(monomial, _)) in sums.chunks_exact_mut(field.tiles).zip(&field.used) {
                let mut sum = l.load(sums[tile]);
                for (image, &factor) in images.iter().zip(&group.monomials[monomial].0) {
                    sum = image.mul_add(l.splat(factor), sum);
                }
                sums[tile] = sum.store();
            }
        }
    }
}

struct Evaluate<'a> {
    field: &'a Field,
    group: &'a mut Group,
    values: &'a mut [Tile],
}

impl WithLanes for Evaluate<'_> {
    #[inline(always)]
    fn run<L: Lanes<Cell = Tile>>(self, l: L) {
        let Self { field, group, values } = self;
        group.multiply_out(l, field);
        for (tile, values) in values.chunks_exact_mut(LANES).enumerate() {
            let mut sums = [l.splat(0.0); LANES];
            let coefficients = field.coefficients.chunks_exact(field.tiles);
            for (coefficients, &(monomial, _)) in coefficients.zip(&field.used) {
                let monomial = l.load(group.monomials[monomial]);
                for (sum, &coefficient) in sums.iter_mut().zip(&coefficients[tile].0) {
                    *sum = monomial.mul_add(l.splat(coefficient), *sum);
                }
            }
            for (value, sum) in values.iter_mut().zip(sums) {
                *value = sum.store();
            }
        }
    }
}
