//! Every direction that has been evaluated, so that none is evaluated twice.

use std::collections::HashMap;

use lowdisc::parts::{Evaluator, Halt};
use nalgebra::Vector3;

use super::polynomial::{lattice, nodes};
use super::triangle::{Local, Triangle};
use crate::Line;
use crate::function::to_lines;

/// The most directions that are kept, and the most lines over all of them. Either takes some 2 GB.
const MOST_POINTS: u64 = 1 << 24;
const MOST_LINES: usize = 1 << 27;

/// The search for known points along a side ends at this part of its length.
const FINEST_STEP: f64 = 1.0 / 1024.0;

/// The bits of a point of a flat triangle.
type Key = [u64; 3];

pub(crate) struct Samples {
    /// The number of each point, evaluated or queued.
    numbers: HashMap<Key, usize>,
    /// The directions that wait for their values.
    queue: Vec<f64>,
    lines: Vec<Line>,
    lines_per_point: usize,
    most_points: usize,
    /// The least and the greatest of 0 and all intensities.
    intensities: [f64; 2],
    /// The lowest and the highest of all positions.
    pub(crate) positions: [f64; 2],
}

fn key(point: Vector3<f64>) -> Key {
    // Adding 0 makes −0 and +0 one key.
    [point.x, point.y, point.z].map(|x| (x + 0.0).to_bits())
}

impl Samples {
    pub(crate) fn new(most_points: u64) -> Self {
        let most_points = most_points.min(MOST_POINTS) as usize;
        let (numbers, queue, lines) = Default::default();
        let (intensities, positions) = ([0.0; 2], [f64::INFINITY, f64::NEG_INFINITY]);
        Self { numbers, queue, lines, lines_per_point: 1, most_points, intensities, positions }
    }

    pub(crate) const fn points(&self) -> usize {
        self.lines.len() / self.lines_per_point
    }

    pub(crate) fn requested(&self) -> usize {
        self.numbers.len()
    }

    /// The largest size of an intensity, as a unit in which squares neither overflow nor vanish.
    pub(crate) fn intensity_unit(&self) -> f64 {
        self.intensities[1].max(-self.intensities[0]).max(f64::MIN_POSITIVE)
    }

    pub(crate) fn has_intensity(&self) -> bool {
        self.intensities != [0.0; 2]
    }

    pub(crate) fn has_negative_intensity(&self) -> bool {
        self.intensities[0] < 0.0
    }

    /// Queues those of the points that are new, unless they would not all fit in the budget.
    pub(crate) fn request(&mut self, mut points: impl Iterator<Item = Vector3<f64>>) -> bool {
        let (most, mut added) =
            (self.most_points.min(MOST_LINES / self.lines_per_point), Vec::new());
        let has_room = points.all(|point| {
            let number = self.numbers.len();
            self.numbers.entry(key(point)).or_insert_with(|| {
                added.push(point);
                number
            });
            self.numbers.len() <= most
        });
        for point in added {
            if has_room {
                self.queue.extend(point.normalize().iter());
            } else {
                self.numbers.remove(&key(point));
            }
        }
        has_room
    }

    /// Evaluates the queue. It returns `false` if the time ran out, and must not be called again.
    pub(crate) fn evaluate(&mut self, evaluator: &mut Evaluator<'_, '_>) -> Result<bool, Halt> {
        let rows = std::mem::take(&mut self.queue);
        if rows.is_empty() {
            return Ok(true);
        }
        // The first directions are evaluated past the deadline, so that there is a spectrum.
        evaluator.budget.must_finish = self.lines.is_empty();
        let Some(values) = evaluator.values(&rows, 3)? else { return Ok(false) };
        self.lines_per_point = values.len() / 2 / (rows.len() / 3);
        let widened = |[least, greatest]: [f64; 2], x: f64| [least.min(x), greatest.max(x)];
        for line in to_lines(&values) {
            self.intensities = widened(self.intensities, line.intensity);
            self.positions = widened(self.positions, line.position);
            self.lines.push(line);
        }
        Ok(true)
    }

    fn get(&self, triangle: &Triangle, at: Local) -> Option<(Local, &[Line])> {
        let first = self.numbers.get(&key(triangle.point(at)))? * self.lines_per_point;
        Some((at, self.lines.get(first..first + self.lines_per_point)?))
    }

    /// The lines at the nodes of a degree, which must have been evaluated, and then at the other
    /// directions that are known in the triangle.
    ///
    /// Those include the nodes that finer neighbours have on its sides. So a narrow ridge that one
    /// triangle has found is followed into the next.
    pub(super) fn within(&self, triangle: &Triangle, degree: usize) -> Vec<(Local, &[Line])> {
        let own = nodes(degree);
        let mut known: Vec<_> = own.iter().filter_map(|&at| self.get(triangle, at)).collect();
        let others = lattice(16).filter_map(|at| self.get(triangle, at));
        known.extend(others.filter(|(at, _)| !own.contains(at)));

        let sides: [fn(f64) -> Local; 3] = [|x| [x, 0.0], |x| [0.0, x], |x| [x, 1.0 - x]];
        for side in sides {
            // The middles of the lattice's steps, and the middles of the halves of any that is known.
            let mut open: Vec<_> =
                (0..16).map(|i| (f64::from(2 * i + 1) / 32.0, 1.0 / 64.0)).collect();
            while let Some((x, step)) = open.pop() {
                if let Some(found) = self.get(triangle, side(x)) {
                    known.push(found);
                    if step > FINEST_STEP {
                        open.extend([(x - step, step / 2.0), (x + step, step / 2.0)]);
                    }
                }
            }
        }
        known
    }
}
