//! A range of points to evaluate, and where their values go.

use super::Halt;
use crate::{Error, Generator};

/// How the rows of a generator are read.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    /// The length of an element's row.
    pub(crate) len: usize,
    /// If a weight follows each row, the rule's number of points, which scales their mean to 1.
    pub(crate) rule_count: Option<f64>,
}

impl Layout {
    /// Appends `count` elements from index `first` to `rows`, and their weights to `weights`.
    pub(super) fn read(
        self,
        generator: &mut dyn Generator,
        (first, count): (u64, usize),
        rows: &mut Vec<f64>,
        weights: &mut Vec<f64>,
    ) -> Result<(), Error> {
        let (start, stride) = (rows.len(), self.len + usize::from(self.rule_count.is_some()));
        rows.resize(start + count * stride, 0.0);
        if stride > 0 {
            generator.fill(first, &mut rows[start..])?;
        }
        let Some(scale) = self.rule_count else {
            weights.resize(weights.len() + count, 1.0);
            return Ok(());
        };
        let own = &mut rows[start..];
        weights.extend(own.chunks_exact(stride).map(|row| row[self.len] * scale));
        let mut close_gaps = |len: usize| {
            for i in 1..count {
                own.copy_within(i * (len + 1)..i * (len + 1) + len, i * len);
            }
        };
        // A length that the compiler knows needs no call to move a row. These are S² and SO(3).
        match self.len {
            3 => close_gaps(3),
            9 => close_gaps(9),
            len => close_gaps(len),
        }
        rows.truncate(start + count * self.len);
        Ok(())
    }
}

/// What takes the values of consecutive points.
pub(crate) trait Sink: Send {
    /// The fewest points that it should get at a time, however long their values.
    const LEAST_BLOCK: usize;

    /// Takes the next points' values, the same number for each weight. It returns `false` if one
    /// of them may be NaN or infinite, which a sink can often tell at no cost.
    fn add(&mut self, values: &[f64], weights: &[f64]) -> bool;

    /// The number of values at each point, once it has had some.
    fn components(&self) -> usize;
}

/// The points of a generator from `next` up to `end`.
pub(crate) struct Task<S> {
    pub(crate) generator: Box<dyn Generator>,
    pub(crate) layout: Layout,
    /// The generator's seed, for an error to name.
    pub(crate) seed: u64,
    pub(crate) next: u64,
    pub(crate) end: u64,
    pub(crate) sink: S,
}

impl<S: Sink> Task<S> {
    pub(crate) const fn left(&self) -> u64 {
        self.end.saturating_sub(self.next)
    }

    /// Gives the next points' values to the sink.
    pub(super) fn deliver(&mut self, values: &[f64], weights: &[f64]) -> Result<(), Halt> {
        if !self.sink.add(values, weights)
            && let Some(at) = values.iter().position(|value| !value.is_finite())
        {
            let index = self.next + (at / (values.len() / weights.len())) as u64;
            // The function may have changed its batch, so the point is made again.
            let mut point = Vec::new();
            self.layout.read(&mut *self.generator, (index, 1), &mut point, &mut Vec::new())?;
            return Err(Halt::NotFinite { value: values[at], index, seed: self.seed, point });
        }
        self.next += weights.len() as u64;
        Ok(())
    }
}
