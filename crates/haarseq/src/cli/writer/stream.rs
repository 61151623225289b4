//! Blocks of points, made on any thread and written in order.
//!
//! A worker takes a free buffer and the next block, fills it, and queues it. Whoever
//! finds the block that is due writes it, while the others go on. So one thread needs
//! no hand-over, and several wait only when every buffer is full.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use anyhow::Result;
use lowdisc::Generator;
use lowdisc::lanes::LANES;
use lowdisc::parts::points_at_once;

use super::args::Format;
use super::encode;
use crate::cli::output::Output;
use crate::cli::progress::Bar;
use crate::memory;

/// The numbers in a block: 256 KiB, which stays in a core's cache until it is written.
const BLOCK_LEN: usize = 1 << 15;

/// The memory that the workers may take, unless the user sets their number.
const FRUGAL_BYTES: usize = 40 << 20;

pub(super) struct Stream {
    indices: Range<u64>,
    element_len: usize,
    format: Format,
    /// Points in a block. Blocks start at its multiples, so no group of lanes is computed twice.
    block: u64,
}

#[derive(Default)]
struct Buffer {
    indices: Range<u64>,
    rows: Vec<f64>,
    text: Vec<u8>,
}

/// What the workers share.
struct Job<'a> {
    stream: &'a Stream,
    output: &'a Output,
    bar: &'a Bar,
    /// The first index that no worker has taken, and the generator.
    source: Mutex<(u64, Box<dyn Generator>)>,
    queue: Mutex<Queue>,
    changed: Condvar,
}

struct Queue {
    free: Vec<Buffer>,
    /// Full buffers, by their first index.
    ready: BTreeMap<u64, Buffer>,
    /// The first index that is not yet written.
    due: u64,
    is_stopped: bool,
}

impl Stream {
    pub(super) fn new(mut indices: Range<u64>, element_len: usize, format: Format) -> Self {
        if element_len == 0 && format == Format::Npy {
            indices.end = indices.start;
        }
        let group = points_at_once(element_len);
        let block = (BLOCK_LEN / element_len.max(1)).max(1).next_multiple_of(group) as u64;
        Self { indices, element_len, format, block }
    }

    /// The most threads that keep memory small on a machine of many cores.
    pub(super) fn frugal_threads(&self) -> usize {
        (FRUGAL_BYTES / self.bytes_per_thread()).max(2)
    }

    pub(super) fn bytes_per_thread(&self) -> usize {
        let cell = size_of::<f64>() + if self.format == Format::Npy { 0 } else { encode::MAX_CELL };
        let buffers = self.buffers_per_thread() * self.block as usize * cell;
        // A generator keeps cube points, their images and scratch space for a group of lanes.
        let generator = 3 * points_at_once(self.element_len) * size_of::<f64>();
        (buffers + generator) * self.element_len.max(1)
    }

    fn buffers_per_thread(&self) -> usize {
        if self.element_len * LANES <= BLOCK_LEN { 4 } else { 1 }
    }

    /// Writes the points, on this thread and up to `threads - 1` more.
    pub(super) fn run(
        &self,
        generator: Box<dyn Generator>,
        threads: usize,
        output: &Output,
        bar: &Bar,
    ) -> Result<()> {
        let Range { start, end } = self.indices;
        let threads = (end - start).div_ceil(self.block).clamp(1, threads as u64) as usize;
        let fits = |threads: &usize| memory::is_available(threads * self.bytes_per_thread());
        let threads = (2..=threads).rfind(fits).unwrap_or(1);
        let free = (0..threads * self.buffers_per_thread()).map(|_| Buffer::default()).collect();
        let job = Job {
            stream: self,
            output,
            bar,
            source: Mutex::new((start, generator)),
            queue: Mutex::new(Queue {
                free,
                ready: BTreeMap::new(),
                due: start,
                is_stopped: false,
            }),
            changed: Condvar::new(),
        };
        std::thread::scope(|scope| {
            // If the system refuses a thread, the rest do its share.
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, || job.work()).ok();
            let helpers: Vec<_> = (1..threads).map_while(spawn).collect();
            let mut result = job.work();
            for helper in helpers {
                let theirs = helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                result = result.and(theirs);
            }
            result
        })
    }
}

impl Job<'_> {
    fn work(&self) -> Result<()> {
        // A worker leaves when the blocks run out or it fails. Either way no more are wanted.
        let _stop = Stop(self);
        let mut own = {
            let generator = &lock(&self.source).1;
            generator.has_random_access().then(|| generator.boxed_clone())
        };
        while let Some(mut buffer) = self.free_buffer() {
            if !self.fill(&mut buffer, own.as_mut())? {
                break;
            }
            self.write_in_order(buffer)?;
        }
        Ok(())
    }

    fn free_buffer(&self) -> Option<Buffer> {
        let is_starved = |queue: &mut Queue| queue.free.is_empty() && !queue.is_stopped;
        let waited = self.changed.wait_while(lock(&self.queue), is_starved);
        let mut queue = waited.unwrap_or_else(PoisonError::into_inner);
        if queue.is_stopped { None } else { queue.free.pop() }
    }

    /// Fills `buffer` with the next block, if there is one. A worker without a generator
    /// of its own takes its turn at the shared one.
    fn fill(&self, buffer: &mut Buffer, own: Option<&mut Box<dyn Generator>>) -> Result<bool> {
        let Stream { ref indices, element_len, format, block } = *self.stream;
        let mut source = lock(&self.source);
        let first = source.0;
        let count = (block - first % block).min(indices.end - first);
        if count == 0 {
            return Ok(false);
        }
        source.0 += count;
        buffer.indices = first..first + count;
        let mut generate = |generator: &mut Box<dyn Generator>| {
            buffer.rows.resize(count as usize * element_len, 0.0);
            match (element_len, indices.end - indices.start) {
                (0, _) => Ok(()),
                // One point has one worker, so the pool's threads share it if it is large.
                (_, 1) => generator.par_fill((first, element_len), &mut buffer.rows),
                _ => generator.fill(first, &mut buffer.rows),
            }
        };
        if let Some(generator) = own {
            drop(source);
            generate(generator)?;
        } else {
            generate(&mut source.1)?;
            drop(source);
        }
        if format != Format::Npy {
            let separator = if format == Format::Csv { b',' } else { b' ' };
            buffer.text.clear();
            encode::push_text(&buffer.rows, count as usize, separator, &mut buffer.text);
        }
        Ok(true)
    }

    /// Queues `buffer`, and writes whatever is due. `due` moves only after a write, so
    /// one worker writes at a time.
    fn write_in_order(&self, buffer: Buffer) -> Result<()> {
        let Range { start, end } = self.stream.indices;
        let mut queue = lock(&self.queue);
        queue.ready.insert(buffer.indices.start, buffer);
        loop {
            let due = queue.due;
            let Some(buffer) = queue.ready.remove(&due) else {
                return Ok(());
            };
            drop(queue);
            self.output.write(match self.stream.format {
                Format::Csv | Format::Cry => &buffer.text,
                Format::Npy => bytemuck::cast_slice(&buffer.rows),
            })?;
            self.bar.set_fraction((buffer.indices.end - start) as f64 / (end - start) as f64);
            queue = lock(&self.queue);
            queue.due = buffer.indices.end;
            queue.free.push(buffer);
            self.changed.notify_one();
        }
    }
}

/// Wakes and dismisses the waiting workers when dropped, by a panic too.
struct Stop<'a, 'b>(&'a Job<'b>);

impl Drop for Stop<'_, '_> {
    fn drop(&mut self) {
        lock(&self.0.queue).is_stopped = true;
        self.0.changed.notify_all();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
