//! Generators whose rows are a function of another's, or of the index alone.

use std::sync::Arc;

use crate::{Error, Generator};
use lanemath::LANES;

type Transform = dyn Fn(u64, &[f64], &mut [f64]) + Send + Sync;

#[derive(Clone)]
pub(crate) struct Mapped {
    inner: Box<dyn Generator>,
    /// The lengths of an inner row and of ours.
    lens: (usize, usize),
    transform: Arc<Transform>,
    buffer: Vec<f64>,
}

impl Mapped {
    pub(crate) fn new(
        inner: Box<dyn Generator>,
        lens: (usize, usize),
        transform: impl Fn(u64, &[f64], &mut [f64]) + Send + Sync + 'static,
    ) -> Self {
        Self { inner, lens, transform: Arc::new(transform), buffer: Vec::new() }
    }
}

impl Generator for Mapped {
    fn count(&self) -> u64 {
        self.inner.count()
    }

    fn fill(&mut self, mut first: u64, rows: &mut [f64]) -> Result<(), Error> {
        let (from, to) = self.lens;
        // 2048 numbers are 16 kB, so the inner rows stay in the first-level cache.
        let block = (2048 / from.max(1)).max(1).next_multiple_of(LANES);
        for rows in rows.chunks_mut(block * to) {
            self.buffer.resize(rows.len() / to * from, 0.0);
            if from > 0 {
                self.inner.fill(first, &mut self.buffer)?;
            }
            for (i, row) in rows.chunks_exact_mut(to).enumerate() {
                (self.transform)(first, &self.buffer[i * from..][..from], row);
                first += 1;
            }
        }
        Ok(())
    }

    fn known_row_len(&self) -> Option<usize> {
        Some(self.lens.1)
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(self.clone())
    }

    fn has_random_access(&self) -> bool {
        self.inner.has_random_access()
    }
}

type Row = dyn Fn(u64, &mut [f64]) + Send + Sync;

#[derive(Clone)]
pub(crate) struct Computed {
    pub(crate) count: u64,
    pub(crate) len: usize,
    pub(crate) row: Arc<Row>,
}

impl Generator for Computed {
    fn count(&self) -> u64 {
        self.count
    }

    fn fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), Error> {
        for (row, index) in rows.chunks_exact_mut(self.len).zip(first..=u64::MAX) {
            (self.row)(index, row);
        }
        Ok(())
    }

    fn known_row_len(&self) -> Option<usize> {
        Some(self.len)
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(self.clone())
    }
}
