use std::fmt;
use std::ops::Range;

use crate::check::{check_len, check_range, whole_points};
use crate::panels::{LEAST_SINGLE_LEN, points_at_once};
use crate::space::{DynSpace, check_element_len};
use crate::{Error, Generator, Space};

/// Points of a space, by index: an iterator, with jumps and a block API.
///
/// As an iterator it computes a block ahead, and [`nth`](Iterator::nth) and
/// `skip` are jumps wherever the construction allows. It ends where
/// [`get`](Self::get) would return an error, and [`failure`](Self::failure) tells
/// whether that was before its last point.
///
/// ```
/// use lowdisc::{Cube, Space};
///
/// let mut sequence = Cube::new(2)?.sobol(0)?;
/// let mut rows = [0.0; 2 * 100];
/// sequence.fill(1_000_000, &mut rows)?;
/// assert_eq!(sequence.nth(1_000_001).unwrap().as_slice(), &rows[2..4]);
/// # Ok::<(), lowdisc::Error>(())
/// ```
#[derive(Clone)]
pub struct Sequence<S> {
    space: S,
    generator: Box<dyn Generator>,
    /// The indices that the iterator has yet to give.
    remaining: Range<u64>,
    /// The indices whose rows are in `buffer`.
    buffered: Range<u64>,
    buffer: Vec<f64>,
    failure: Option<Error>,
}

impl<S: Space> Sequence<S> {
    /// The rows of `generator`, as elements of `space`.
    ///
    /// # Errors
    ///
    /// If an element is longer than [`MAX_ELEMENT_LEN`](crate::MAX_ELEMENT_LEN), or the
    /// generator is for another space: its rows have another length, or its first ones
    /// are not elements.
    pub fn new(space: S, generator: Box<dyn Generator>) -> Result<Self, Error> {
        check_generator(&space, &*generator, 0)?;
        Self::of_own(space, generator)
    }

    /// [`new`](Self::new) for a generator that the space made, whose rows need no test.
    pub(crate) fn of_own(space: S, generator: Box<dyn Generator>) -> Result<Self, Error> {
        let len = check_element_len(space.element_len())?;
        check_len(generator.known_row_len().unwrap_or(len), len)?;
        Ok(Self {
            space,
            remaining: 0..generator.count(),
            generator,
            buffered: 0..0,
            buffer: Vec::new(),
            failure: None,
        })
    }

    pub(crate) fn truncated(self, count: u64) -> Self {
        Self { remaining: 0..count, ..self }
    }

    /// The space that the points lie in.
    pub fn space(&self) -> &S {
        &self.space
    }

    /// Why the iterator ended before its last point, if it did. That can happen with a
    /// source of your own, or on a very long skip without random access.
    pub fn failure(&self) -> Option<&Error> {
        self.failure.as_ref()
    }

    /// The point at `index`, counted from the start. The iterator does not move.
    ///
    /// # Errors
    ///
    /// If `index` is past the end, or the construction cannot reach it.
    pub fn get(&mut self, index: u64) -> Result<S::Element, Error> {
        check_range(index, 1, self.remaining.end)?;
        let len = self.space.element_len();
        if !self.buffered.contains(&index) {
            // Read to the end of the group of eight. While access is in order the read-ahead
            // doubles, up to 256 points or the 4096 numbers that fill a first-level cache. A long
            // point that follows no other is read alone.
            let run = if index == self.buffered.end {
                self.buffered.end - self.buffered.start
            } else {
                0
            };
            let ahead = (2 * run).min((4096 / len.max(1)).min(256) as u64).saturating_sub(1);
            let group = if run == 0 && len >= LEAST_SINGLE_LEN { 1 } else { points_at_once(len) };
            let last = index.saturating_add(ahead) | (group as u64 - 1);
            let end = last.min(self.remaining.end - 1) + 1;
            // A failure further on must not hide this point.
            self.load(index..end).or_else(|_| self.load(index..index + 1))?;
        }
        Ok(self.space.element(&self.buffer[(index - self.buffered.start) as usize * len..][..len]))
    }

    fn load(&mut self, indices: Range<u64>) -> Result<(), Error> {
        self.buffered = 0..0;
        self.buffer.resize((indices.end - indices.start) as usize * self.space.element_len(), 0.0);
        if !self.buffer.is_empty() {
            self.generator.fill(indices.start, &mut self.buffer)?;
        }
        self.buffered = indices;
        Ok(())
    }

    /// Fills `rows` with consecutive points from index `first`, on this thread.
    /// This is the fastest way to get points. The iterator does not move.
    ///
    /// # Errors
    ///
    /// If `rows` does not hold whole points, or they run past the end, or the
    /// construction cannot reach them.
    pub fn fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), Error> {
        match self.check(first, rows)? {
            0 => Ok(()),
            _ => self.generator.fill(first, rows),
        }
    }

    /// [`fill`](Self::fill) on the threads of the current rayon pool, to the same
    /// bits. They share the work of a large matrix too. Without random access or the `rayon` feature it uses this thread.
    ///
    /// # Errors
    ///
    /// As for `fill`.
    pub fn par_fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), Error> {
        match self.check(first, rows)? {
            0 => Ok(()),
            _ => self.generator.par_fill((first, self.space.element_len()), rows),
        }
    }

    fn check(&self, first: u64, rows: &[f64]) -> Result<u64, Error> {
        let count = whole_points(rows.len(), self.space.element_len())?;
        check_range(first, count, self.remaining.end)?;
        Ok(count)
    }
}

/// Checks that a generator's rows are elements of `space`, each followed by `extra` numbers.
///
/// Only the first rows are tested: 16 of them, so that a wrong component of a group shows, or
/// fewer if they are long, and none past 2²⁰ numbers, where one test could take a minute. A row
/// that cannot be made is left for whoever asks for it.
pub(crate) fn check_generator(
    space: &DynSpace,
    generator: &dyn Generator,
    extra: usize,
) -> Result<(), Error> {
    // Far above any rounding, even that of a table with four decimals.
    const LIMIT: f64 = 1e-2;
    let len = check_element_len(space.element_len())?;
    check_len(generator.known_row_len().map_or(len, |found| found.saturating_sub(extra)), len)?;
    let most = if len > 1 << 20 { 0 } else { (4096 / len.max(1)).clamp(1, 16) };
    let count = generator.count().min(most as u64);
    let mut rows = vec![0.0; count as usize * (len + extra)];
    if rows.is_empty() || generator.boxed_clone().fill(0, &mut rows).is_err() {
        return Ok(());
    }
    let capabilities = space.capabilities();
    for (index, row) in rows.chunks_exact(len + extra).enumerate() {
        let is_finite = row.iter().all(|x| x.is_finite());
        let defect = if is_finite { capabilities.defect(&row[..len]) } else { f64::INFINITY };
        if defect > LIMIT {
            return Err(Error::OffManifold { index, defect, limit: LIMIT });
        }
    }
    Ok(())
}

impl<S: Space> Iterator for Sequence<S> {
    type Item = S::Element;

    fn next(&mut self) -> Option<S::Element> {
        self.nth(0)
    }

    fn nth(&mut self, n: usize) -> Option<S::Element> {
        let index = self.remaining.nth(n)?;
        let element = self.get(index);
        if let Err(error) = &element {
            (self.remaining.start, self.failure) = (self.remaining.end, Some(error.clone()));
        }
        element.ok()
    }

    /// The lower bound is 0, since a generator may fail. That also keeps `collect`
    /// from reserving room for 2³² points.
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.remaining.size_hint().1)
    }
}

impl<S: Space> std::iter::FusedIterator for Sequence<S> {}

impl<S: fmt::Debug> fmt::Debug for Sequence<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sequence")
            .field("space", &self.space)
            .field("remaining", &self.remaining)
            .finish_non_exhaustive()
    }
}
