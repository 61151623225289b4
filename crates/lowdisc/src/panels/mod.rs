//! One large matrix as a product of simple factors, with its columns across the SIMD lanes.
//!
//! The direct maps to frames, subspaces and unitary matrices all multiply a matrix from the left
//! by one reflection or chain of plane rotations after another. Such a factor acts on each column
//! alone. So a *panel* of neighbouring columns is copied to contiguous memory, where it stays in
//! the cache while a block of factors acts on it, and threads take different panels. Each entry
//! sees the same operations in the same order however the work is cut up, so the bits are those
//! of the plain map.

mod allowed;
mod panel;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use lanemath::{AnyWidth, LANES, Lanes, Scalar, with_widest};

use crate::check::check_limit;
use crate::parallel;
use allowed::Allowed;
pub(crate) use allowed::{until_stopped, with_threads};
pub use panel::Panel;

/// A point of fewer numbers is quickest by the plain map, or as one lane of eight.
pub const LEAST_SINGLE_LEN: usize = 128;

/// From this many numbers, a point is always made by itself, and never as one lane of eight. Eight
/// would leave the second-level cache, and take eight times the memory.
pub(crate) const ALWAYS_SINGLE_LEN: usize = 1 << 16;

/// How many points of `len` numbers are made together. A block of them should be a multiple.
pub const fn points_at_once(len: usize) -> usize {
    if len < ALWAYS_SINGLE_LEN { LANES } else { 1 }
}

/// The most factors in a block. Copying a panel in and out costs as much as about ten factors,
/// and this many of length 4096 take 8 MB, which fits a last-level cache.
const MOST_FACTORS: usize = 256;

/// The numbers of working space that even the smallest matrix may take: 512 kB. A larger one
/// takes no more than its own size.
const LEAST_ROOM: usize = 1 << 16;

/// Threads share a matrix from this product of rows, columns and factors: about half a millisecond.
const LEAST_SHARED_WORK: usize = 1 << 22;

/// The rows under one lock. Threads then seldom wait for each other to copy a panel.
const BAND: usize = 64;

/// The product F₀·F₁⋯Fₘ₋₁·A, of which the last factor acts first.
pub trait Factors: Sync {
    /// The numbers in an entry: 1 if it is real, and 2 if it is complex.
    const PARTS: usize;

    /// The rows and the columns of the matrix.
    fn shape(&self) -> (usize, usize);

    /// The number m of factors.
    fn count(&self) -> usize;

    /// The room for one factor's coefficients, in numbers.
    fn factor_len(&self) -> usize;

    /// The first row and column of the lower right block that the factors from `first` on have
    /// filled. For `first` = m it is the block that holds A.
    fn filled(&self, first: usize) -> (usize, usize);

    /// Computes a factor's coefficients.
    fn compute(&self, factor: usize, coefficients: &mut [f64]);

    /// Applies a block of factors to a panel, the last first. Outside the block that later factors
    /// have filled, the panel holds zeros. Mark it `#[inline(always)]`.
    fn apply<L: Lanes, const W: usize>(&self, block: &Block<'_>, panel: Panel<'_, L, W>);
}

/// The coefficients of consecutive factors.
#[derive(Debug)]
pub struct Block<'a> {
    /// Which factors they are.
    pub factors: Range<usize>,
    coefficients: &'a [f64],
    factor_len: usize,
}

impl Block<'_> {
    /// What [`Factors::compute`] wrote for one of them.
    #[inline(always)]
    pub fn get(&self, factor: usize) -> &[f64] {
        &self.coefficients[(factor - self.factors.start) * self.factor_len..][..self.factor_len]
    }
}

/// Multiplies out the factors, in a row-major `matrix` that holds A.
pub fn multiply_out<F: Factors>(factors: &F, matrix: &mut [f64]) {
    let (allowed, (rows, columns)) = (Allowed::current(), factors.shape());
    let is_shared = (rows * columns).saturating_mul(factors.count()) >= LEAST_SHARED_WORK;
    let plan =
        Plan::new(factors, if allowed.threads && is_shared { parallel::threads() } else { 1 });
    let bands = matrix.chunks_mut(BAND * columns * F::PARTS).map(Mutex::new).collect();
    let job = Job { factors, bands, width: plan.width, may_stop: allowed.stopping };
    let len = factors.factor_len();
    let mut coefficients = vec![0.0; plan.block * len];
    // While this thread waits it may run other callers' tasks, to which nothing is allowed.
    Allowed::NOTHING.scope(|| {
        let mut end = factors.count();
        while end > 0 && !job.is_stopped() {
            let start = end.saturating_sub(plan.block);
            let tasks = (start..end).zip(coefficients.chunks_exact_mut(len)).collect();
            parallel::map_if(plan.threads > 1, tasks, |(factor, coefficients)| {
                factors.compute(factor, coefficients);
            });
            let block =
                &Block { factors: start..end, coefficients: &coefficients, factor_len: len };
            let taken = &AtomicUsize::new(0);
            parallel::map_if(plan.threads > 1, vec![(); plan.threads], |()| {
                with_widest(Sweep { job: &job, block, taken });
            });
            end = start;
        }
    });
}

/// How the working space is divided.
struct Plan {
    /// The columns in a panel.
    width: usize,
    threads: usize,
    /// The factors in a block.
    block: usize,
}

impl Plan {
    fn new<F: Factors>(factors: &F, threads: usize) -> Self {
        let (rows, columns) = factors.shape();
        let column_len = rows * F::PARTS;
        // The room is counted in columns, and panels take at most two thirds of it. Sixteen
        // columns are four independent chains of AVX2 multiply-adds, which hide their latency.
        let room = columns.max(LEAST_ROOM / column_len);
        let fits = |&width: &usize| 3 * width <= 2 * room && width < columns + LANES;
        let width = [2 * LANES, LANES].into_iter().find(fits).unwrap_or(1);
        let threads = threads.min(2 * room / 3 / width).max(1);
        let block = (room - threads * width) * column_len / 2 / factors.factor_len();
        Self { width, threads, block: block.min(factors.count()).clamp(1, MOST_FACTORS) }
    }
}

struct Job<'a, F> {
    factors: &'a F,
    /// The matrix, in bands of rows.
    bands: Vec<Mutex<&'a mut [f64]>>,
    width: usize,
    may_stop: bool,
}

impl<F: Factors> Job<'_, F> {
    fn is_stopped(&self) -> bool {
        self.may_stop && check_limit().is_err()
    }

    /// Calls `copy` with each row of the matrix from `first` on, cut to `columns`, and with the
    /// same row of a panel.
    #[inline(always)]
    fn pair_rows(
        &self,
        (first, columns): (usize, Range<usize>),
        (panel, width): (&mut [f64], usize),
        copy: impl Fn(&mut [f64], &mut [f64]),
    ) {
        let len = self.factors.shape().1 * F::PARTS;
        let packed_len = width * F::PARTS;
        // A panel of one column has it whole. Knowing that, the compiler drops the inner loops.
        let columns = if width == 1 { columns.start..columns.start + 1 } else { columns };
        for (index, band) in self.bands.iter().enumerate().skip(first / BAND) {
            let mut band = band.lock().unwrap_or_else(PoisonError::into_inner);
            let start = first.max(index * BAND);
            let rows = band[(start - index * BAND) * len..].chunks_exact_mut(len);
            for (row, packed) in rows.zip(panel[start * packed_len..].chunks_exact_mut(packed_len))
            {
                copy(&mut row[columns.start * F::PARTS..columns.end * F::PARTS], packed);
            }
        }
    }

    /// Applies a block to the panels that no other thread has taken. They are cut from the right,
    /// where the most factors act.
    #[inline(always)]
    fn sweep<L: Lanes, const W: usize>(&self, lanes: L, block: &Block<'_>, taken: &AtomicUsize) {
        let (width, (rows, columns)) = (W * L::WIDTH, self.factors.shape());
        let before = self.factors.filled(block.factors.end);
        let (top, left) = self.factors.filled(block.factors.start);
        // Rows start on a cache line.
        let mut buffer = vec![0.0; rows * F::PARTS * width + LANES];
        let offset = buffer.as_ptr().addr().wrapping_neg() / size_of::<f64>() % LANES;
        let numbers = &mut buffer[offset..][..rows * F::PARTS * width];
        loop {
            let end = columns.saturating_sub(taken.fetch_add(width, Relaxed));
            if end <= left || self.is_stopped() {
                return;
            }
            let start = end.saturating_sub(width).max(left);
            let known = before.1.clamp(start, end);
            let last_unknown = if end - known == width { before.0 } else { rows };
            numbers[top * F::PARTS * width..last_unknown * F::PARTS * width].fill(0.0);
            if known < end {
                self.pair_rows((before.0, known..end), (numbers, width), |row, packed| {
                    for (j, entry) in row.chunks_exact(F::PARTS).enumerate() {
                        for (part, &number) in entry.iter().enumerate() {
                            packed[part * width + known - start + j] = number;
                        }
                    }
                });
            }
            self.factors.apply(block, Panel::<L, W> { lanes, columns: start..end, numbers });
            self.pair_rows((top, start..end), (numbers, width), |row, packed| {
                for (j, entry) in row.chunks_exact_mut(F::PARTS).enumerate() {
                    for (part, number) in entry.iter_mut().enumerate() {
                        *number = packed[part * width + j];
                    }
                }
            });
        }
    }
}

struct Sweep<'a, 'b, F> {
    job: &'a Job<'b, F>,
    block: &'a Block<'a>,
    /// The columns that have been handed out, from the right.
    taken: &'a AtomicUsize,
}

impl<F: Factors> AnyWidth for Sweep<'_, '_, F> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self { job, block, taken } = self;
        match job.width / LANES {
            2 if L::WIDTH > 1 => job.sweep::<L, 2>(lanes, block, taken),
            1 if L::WIDTH > 1 => job.sweep::<L, 1>(lanes, block, taken),
            _ => job.sweep::<Scalar, 1>(Scalar, block, taken),
        }
    }
}
