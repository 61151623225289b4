//! The sum of many quadratic densities, each on an interval of the axis.

use std::ops::Range;

use super::axis::{Axis, LAYERS, MOMENTS};
use super::tent::{Corner, Density};

/// The nodes and weights of the three-point Gauss rule on [0, 1], for the moments within one cell.
const GAUSS: [(f64, f64); 3] = [
    (0.112_701_665_379_258_3, 5.0 / 18.0),
    (0.5, 8.0 / 18.0),
    (0.887_298_334_620_741_7, 5.0 / 18.0),
];

/// Several spectra that are being accumulated, one in each layer.
pub(crate) struct Histogram {
    pub(crate) axis: Axis,
    /// A segment tree: entry i of level h is a density on the 2ʰ cells from i·2ʰ. A triangle adds
    /// to a few entries, however many cells it spans.
    spans: Vec<Vec<Density>>,
    /// For each cell, those of each layer. Without broadening there is only the mass.
    moments: Vec<f64>,
    moments_per_layer: usize,
    /// The reciprocal of the broadening's width.
    per_width: f64,
    layer: usize,
    /// The first and last cell that any layer has touched.
    touched: [usize; 2],
    slots: Vec<[f64; LAYERS]>,
}

const UNTOUCHED: [usize; 2] = [usize::MAX, 0];

impl Histogram {
    pub(crate) fn new(axis: Axis) -> Self {
        let cells = axis.knots.len() + 1;
        let spans =
            (0..=cells.ilog2()).map(|h| vec![Density::default(); (cells >> h) + 1]).collect();
        let moments_per_layer = if axis.width() > 0.0 { MOMENTS } else { 1 };
        let moments = vec![0.0; cells * LAYERS * moments_per_layer];
        let slots = vec![[0.0; LAYERS]; axis.slots()];
        let per_width = 1.0 / axis.width().max(f64::MIN_POSITIVE);
        Self {
            axis,
            spans,
            moments,
            moments_per_layer,
            per_width,
            layer: 0,
            touched: UNTOUCHED,
            slots,
        }
    }

    pub(super) fn add_interval(&mut self, low: &Corner, high: &Corner, density: Density) {
        self.touched = [self.touched[0].min(low.cell), self.touched[1].max(high.cell)];
        let (start, length) = (low.position, high.position - low.position);
        if low.cell == high.cell {
            return self.add_to_cell(low.cell, [start, high.position], density);
        }
        let scale = 1.0 / length.max(f64::MIN_POSITIVE);
        let part = |[from, to]: [f64; 2]| density.part((from - start) * scale, (to - from) * scale);
        let head = [start, self.axis.knots[low.cell]];
        let tail = [self.axis.knots[high.cell - 1], high.position];
        self.add_to_cell(low.cell, head, part(head));
        self.add_to_cell(high.cell, tail, part(tail));

        let (mut first, mut end, mut level) = (low.cell + 1, high.cell, 0);
        while first < end {
            if first % 2 == 1 {
                let own = part(self.span(level, first));
                self.spans[level][first].add(own);
            }
            if end % 2 == 1 {
                let own = part(self.span(level, end - 1));
                self.spans[level][end - 1].add(own);
            }
            (first, end, level) = (first.div_ceil(2), end / 2, level + 1);
        }
    }

    /// The positions at which an entry of the tree begins and ends.
    fn span(&self, level: usize, index: usize) -> [f64; 2] {
        [self.axis.knots[(index << level) - 1], self.axis.knots[((index + 1) << level) - 1]]
    }

    #[inline]
    fn add_to_cell(&mut self, cell: usize, [from, to]: [f64; 2], density: Density) {
        let moments = &mut self.moments[(cell * LAYERS + self.layer) * self.moments_per_layer..];
        let Some(centre) = self.axis.centre(cell) else {
            moments[0] += density.mass();
            return;
        };
        let (start, length) = ((from - centre) * self.per_width, (to - from) * self.per_width);
        let moments = &mut moments[..MOMENTS];
        let mut sums = [0.0; MOMENTS];
        for (tau, weight) in GAUSS {
            // The even and the odd moments, side by side.
            let (y, mass) = (start + tau * length, weight * density.at(tau));
            let mut terms = [mass, mass * y];
            for pair in sums.chunks_exact_mut(2) {
                (pair[0], pair[1]) = (pair[0] + terms[0], pair[1] + terms[1]);
                terms = [terms[0] * (y * y), terms[1] * (y * y)];
            }
        }
        moments.iter_mut().zip(sums).for_each(|(moment, sum)| *moment += sum);
    }

    /// Hands the tree's densities down to the cells. It returns the layer's number, and begins the next.
    pub(crate) fn end_layer(&mut self) -> usize {
        let [first, last] = self.touched;
        for level in (0..self.spans.len()).rev() {
            for index in first >> level..=last >> level {
                let density = std::mem::take(&mut self.spans[level][index]);
                if density == Density::default() {
                    continue;
                }
                let [from, to] = self.span(level, index);
                if level == 0 {
                    self.add_to_cell(index, [from, to], density);
                    continue;
                }
                for half in [2 * index, 2 * index + 1] {
                    let [start, end] = self.span(level - 1, half);
                    let own =
                        density.part((start - from) / (to - from), (end - start) / (to - from));
                    self.spans[level - 1][half].add(own);
                }
            }
        }
        self.layer += 1;
        self.layer - 1
    }

    /// Gives each touched slot's number and the layers' masses in it to `take`, and starts afresh.
    pub(crate) fn drain(&mut self, mut take: impl FnMut(usize, [f64; LAYERS])) {
        let ([first, last], len) = (self.touched, LAYERS * self.moments_per_layer);
        let mut slots = Range { start: usize::MAX, end: 0 };
        for cell in first..=last {
            let moments = &mut self.moments[cell * len..][..len];
            if moments.iter().any(|&moment| moment != 0.0) {
                let own = self.axis.broaden(cell, moments, &mut self.slots);
                slots = slots.start.min(own.start)..slots.end.max(own.end);
                moments.fill(0.0);
            }
        }
        slots.for_each(|slot| take(slot, std::mem::take(&mut self.slots[slot])));
        (self.layer, self.touched) = (0, UNTOUCHED);
    }

    /// Discards the layers of an interrupted patch.
    pub(crate) fn clear(&mut self) {
        self.end_layer();
        self.drain(|_, _| ());
    }
}
