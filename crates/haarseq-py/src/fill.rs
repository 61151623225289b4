//! Filling NumPy's own array with a generator's rows, in waves between which Ctrl-C is heard.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use haarseq::lowdisc::lanes::LANES;
use haarseq::lowdisc::{Error, Generator};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::call::{self, PATIENCE};
use crate::error;
use crate::pool::{self, Workers};

/// So many numbers take some 150 µs, which is about what threads cost to wake and to wait for.
pub(crate) const SHORT: usize = 1 << 16;

/// From a matrix of 256 × 256, one group of lanes may take longer than [`PATIENCE`].
const LONG_ROW: usize = 1 << 16;

/// Runs short work on the calling thread. It must not use Rayon.
pub(crate) fn here<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work))).map_err(error::bug)?.map_err(error::points)
}

/// Fills `rows`, of `len` numbers each, from the index `first`.
pub(crate) fn fill(
    py: Python<'_>,
    mut generator: Box<dyn Generator>,
    (mut first, len): (u64, usize),
    mut rows: &mut [f64],
    workers: Workers,
) -> PyResult<()> {
    let mut wave = (SHORT / len.max(1)).next_multiple_of(LANES).max(LANES);
    let threads = pool::threads(workers);
    while !rows.is_empty() {
        let start = Instant::now();
        let (part, rest) = rows.split_at_mut(rows.len().min(wave * threads * len));
        if len >= LONG_ROW {
            // Such rows cost far more than a copy, and work on a copy can be left behind.
            let mut copy = vec![0.0; part.len()];
            let work = move || {
                share_out(&mut *generator, (first, len), &mut copy).map(|()| (generator, copy))
            };
            (generator, copy) = call::run(py, workers, work)?.map_err(error::points)?;
            part.copy_from_slice(&copy);
        } else if threads == 1 {
            here(py, || generator.fill(first, part))?;
        } else {
            let pool = pool::take(py, workers)?;
            here(py, || pool.install(|| share_out(&mut *generator, (first, len), part)))?;
            pool::give_back(py, pool);
        }
        py.check_signals()?;
        wave *= if len < LONG_ROW && 4 * start.elapsed() < PATIENCE { 4 } else { 1 };
        (first, rows) = (first + (part.len() / len) as u64, rest);
    }
    Ok(())
}

/// Fills `rows` on the threads of the current pool.
fn share_out(
    generator: &mut dyn Generator,
    (first, len): (u64, usize),
    rows: &mut [f64],
) -> Result<(), Error> {
    if !generator.has_random_access() {
        return generator.fill(first, rows);
    }
    let share = (rows.len() / len).div_ceil(rayon::current_num_threads()).next_multiple_of(LANES);
    let parts = rows.par_chunks_mut(share * len).enumerate();
    parts.try_for_each(|(i, part)| generator.boxed_clone().fill(first + (i * share) as u64, part))
}
