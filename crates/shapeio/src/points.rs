//! Collects the points of any format, with the checks that all of them share.

use crate::columns::{Offer, Request};
use crate::error::{Place, Result, invalid};
use crate::limits::{self, MAX_COUNT, MAX_NUMBERS};
use crate::{Column, Format, Shape, memory};

pub(crate) struct Points {
    columns: Vec<Column>,
    dimension: usize,
    count: usize,
    coordinates: Vec<f64>,
    radii: Option<Vec<f64>>,
}

impl Points {
    pub(crate) fn new(offer: &Offer, request: &Request) -> Result<Self> {
        let columns = offer.choose(request)?;
        Ok(Self {
            dimension: columns.len() - usize::from(request.balls),
            columns,
            count: 0,
            coordinates: Vec::new(),
            radii: request.balls.then(Vec::new),
        })
    }

    /// For a format whose points are x, y and z.
    pub(crate) fn in_space(request: &Request) -> Result<Self> {
        Self::new(&Offer::numbers(3, &["x", "y", "z"]), request)
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// Whether pushing `row` would repeat the point at `index`.
    #[inline]
    pub(crate) fn equals(&self, index: usize, row: &[f64]) -> bool {
        let point = &self.coordinates[index * self.dimension..][..self.dimension];
        let radius = self.radii.as_ref().map(|radii| &radii[index]);
        point
            .iter()
            .chain(radius)
            .zip(&self.columns)
            .all(|(&x, column)| x == row[column.position - 1])
    }

    /// Adds a point from a row that has every column on offer.
    #[inline]
    pub(crate) fn push(&mut self, row: &[f64], place: Place) -> Result<()> {
        self.push_with(place, |column| Ok(row[column.position - 1]))
    }

    /// Adds a point, asking `value` for each column that is used.
    #[inline]
    pub(crate) fn push_with(
        &mut self,
        place: Place,
        mut value: impl FnMut(&Column) -> Result<f64>,
    ) -> Result<()> {
        self.count = limits::check(self.count as u64 + 1, MAX_COUNT, "points", place)?;
        let numbers = self.coordinates.len() + self.dimension;
        limits::check(numbers as u64, MAX_NUMBERS, "numbers", place)?;
        memory::reserve(&mut self.coordinates, self.dimension, place)?;
        for (index, column) in self.columns.iter().enumerate() {
            let value = value(column)?;
            if !value.is_finite() {
                invalid!(place, "column {column} is {}, not a finite number", name_of(value));
            }
            match &mut self.radii {
                Some(radii) if index == self.dimension => {
                    if value < 0.0 {
                        invalid!(place, "the radius {value:?} in column {column} is negative");
                    }
                    memory::push(radii, value, place)?;
                }
                _ => self.coordinates.push(value),
            }
        }
        Ok(())
    }

    /// The shape of these points, where `end` is the place at which the file ended.
    pub(crate) fn finish(mut self, format: Format, end: Place) -> Result<Shape> {
        if self.count == 0 {
            invalid!(end, "the file holds no points");
        }
        self.coordinates.shrink_to_fit();
        Ok(Shape {
            format,
            dimension: self.dimension,
            coordinates: self.coordinates,
            triangles: Vec::new(),
            radii: self.radii,
            columns: self.columns,
            notes: Vec::new(),
        })
    }
}

/// What to call a value that is not finite.
pub(crate) fn name_of(value: f64) -> &'static str {
    if value.is_nan() { "NaN" } else { "infinite" }
}
