//! The loops over a panel's rows.

use std::ops::Range;

use lanemath::{LANES, Lanes, Real};

/// Neighbouring columns of a matrix, `W` vectors wide. A complex row takes two rows here: the real
/// parts, and then the imaginary parts.
#[derive(Debug)]
pub struct Panel<'a, L, const W: usize> {
    /// The instructions in use.
    pub lanes: L,
    /// The columns of the matrix. Any lanes after them are padding.
    pub columns: Range<usize>,
    /// The rows, of [`WIDTH`](Self::WIDTH) numbers each.
    pub numbers: &'a mut [f64],
}

impl<L: Lanes, const W: usize> Panel<'_, L, W> {
    /// The numbers in a row.
    pub const WIDTH: usize = W * L::WIDTH;

    /// Loads a row.
    #[inline(always)]
    pub fn row(&self, row: usize) -> [L::Real; W] {
        let (numbers, mut values) =
            (&self.numbers[row * Self::WIDTH..], [self.lanes.splat(0.0); W]);
        for (j, value) in values.iter_mut().enumerate() {
            *value = self.lanes.read(&numbers[j * L::WIDTH..]);
        }
        values
    }

    /// Stores a row.
    #[inline(always)]
    pub fn set_row(&mut self, row: usize, values: [L::Real; W]) {
        for (j, value) in values.into_iter().enumerate() {
            self.lanes.write(value, &mut self.numbers[row * Self::WIDTH + j * L::WIDTH..]);
        }
    }

    /// Writes `values` down a column of the matrix, from the row `first`.
    #[inline(always)]
    pub fn set_column(&mut self, first: usize, column: usize, values: &[f64]) {
        let rows = self.numbers[first * Self::WIDTH..].chunks_exact_mut(Self::WIDTH);
        for (row, &value) in rows.zip(values) {
            row[column - self.columns.start] = value;
        }
    }

    /// `values`, one for each column, with 0 for this column of the matrix.
    #[inline(always)]
    pub fn without(&self, column: usize, mut values: [L::Real; W]) -> [L::Real; W] {
        let (place, mut numbers) = (column - self.columns.start, [0.0; LANES]);
        for (j, value) in values.iter_mut().enumerate() {
            if j == place / L::WIDTH {
                self.lanes.write(*value, &mut numbers);
                numbers[place % L::WIDTH] = 0.0;
                *value = self.lanes.read(&numbers);
            }
        }
        values
    }

    /// The dot product of `u` with each column from the row `first` on, summed in order.
    #[inline(always)]
    pub fn dots(&self, first: usize, u: &[f64]) -> [L::Real; W] {
        let (l, mut dots) = (self.lanes, [self.lanes.splat(0.0); W]);
        for (row, &u) in self.numbers[first * Self::WIDTH..].chunks_exact(Self::WIDTH).zip(u) {
            for (j, dot) in dots.iter_mut().enumerate() {
                *dot = l.splat(u).mul_add(l.read(&row[j * L::WIDTH..]), *dot);
            }
        }
        dots
    }

    /// Adds `t` times its step to each column from the row `first` on, and then `u` times the new
    /// column to its dot product. So one pass ends a reflection and begins the next.
    #[inline(always)]
    pub fn update(
        &mut self,
        first: usize,
        (t, steps): (&[f64], [L::Real; W]),
        (u, mut dots): (&[f64], [L::Real; W]),
    ) -> [L::Real; W] {
        let (l, rows) = (self.lanes, &mut self.numbers[first * Self::WIDTH..]);
        for ((row, &t), &u) in rows.chunks_exact_mut(Self::WIDTH).zip(t).zip(u) {
            for j in 0..W {
                let entry = l.splat(t).mul_add(steps[j], l.read(&row[j * L::WIDTH..]));
                l.write(entry, &mut row[j * L::WIDTH..]);
                dots[j] = l.splat(u).mul_add(entry, dots[j]);
            }
        }
        dots
    }
}
