//! The cells of the axis of positions, and the Gaussian broadening from cells to bins.
//!
//! Without broadening the cells are the bins. With a standard deviation σ, the axis within 7σ of an
//! edge has cells of width σ/2, which keep the moments mₖ = Σ mass·yᵏ of y = (position − centre)/σ.
//! The part of such a cell's mass that falls below an edge at y = z is then the Taylor series
//!
//! Σ mass·Φ(z − y) = m₀·Φ(z) − φ(z)·Σₖ mₖ·Heₖ₋₁(z)/k!,
//!
//! with the normal distribution Φ, its density φ, and the Hermite polynomials He. What one bin
//! gains its neighbour loses, so the total is kept. The work is linear in the number of bins,
//! whatever their widths and σ are.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::ops::Range;

use crate::Error;

/// The spectra that are built at once, so that they share the work of broadening.
pub(crate) const LAYERS: usize = 4;

/// The terms of the series.
pub(super) const MOMENTS: usize = 8;

/// The coefficients of Heₙ(z)/(n + 1)!, from the recurrence Heₙ = z·Heₙ₋₁ − He′ₙ₋₁.
const HERMITE: [[f64; MOMENTS + 1]; MOMENTS - 1] = {
    let (mut rows, mut n) = ([[0.0; MOMENTS + 1]; MOMENTS - 1], 1);
    rows[0][0] = 1.0;
    while n < MOMENTS - 1 {
        let mut power = 0;
        while power <= n {
            let raised = if power > 0 { rows[n - 1][power - 1] } else { 0.0 };
            let derivative = (power + 1) as f64 * rows[n - 1][power + 1];
            rows[n][power] = (raised - derivative) / (n + 1) as f64;
            power += 1;
        }
        n += 1;
    }
    rows
};

/// A bound on the relative error of the series in the norm. With |y| ≤ ¼ it is 3·10⁻⁸ for a sharp
/// line at the end of a cell, which is the worst case.
const SERIES_ERROR: f64 = 5e-8;

/// The standard deviations at which the Gaussian is cut off.
const REACH: f64 = 7.0;

/// A bound on the part of the mass that the cut, and rounding, put in the wrong bin.
const TAIL_ERROR: f64 = 2e-12;

/// The most bins, and the most cells. Either takes up to about 700 MB.
const MOST_BINS: usize = 1 << 20;
const MOST_CELLS: usize = 1 << 21;

/// Cell c lies between knots c − 1 and c, and slot j between edges j − 1 and j. So the first and the
/// last of each are unbounded, and the other slots are the bins.
pub(crate) struct Axis {
    edges: Vec<f64>,
    width: f64,
    pub(super) knots: Vec<f64>,
    cells: Vec<Cell>,
    /// For each cell and each edge near it: Φ(z), less 1 if z > 0, and φ(z).
    kernel: Vec<[f64; 2]>,
}

struct Cell {
    /// The point about which it keeps moments, unless it is too far from every edge to need them.
    centre: Option<f64>,
    /// Where its mass is before broadening.
    slot: usize,
    near_edges: Range<usize>,
    kernel_start: usize,
}

impl Axis {
    pub(crate) fn new(edges: &[f64], width: f64) -> Result<Self, Error> {
        check(edges, width)?;
        let mut edges = edges.to_vec();
        if let Some(last) = edges.last_mut().filter(|_| width == 0.0) {
            // The last bin includes its upper edge.
            *last = last.next_up();
        }
        let knots = knots(&edges, width)?;
        let (mut cells, mut kernel) = (Vec::new(), Vec::new());
        let edges_up_to = |x: f64| edges.partition_point(|&edge| edge <= x);
        for c in 0..=knots.len() {
            let low = c.checked_sub(1).map_or(f64::NEG_INFINITY, |c| knots[c]);
            let length = knots.get(c).map_or(f64::INFINITY, |high| high - low);
            let centre = (length <= width).then_some(low + length / 2.0);
            let near_edges = centre.map_or(0..0, |centre| {
                edges_up_to(centre - REACH * width)..edges_up_to(centre + REACH * width)
            });
            let (middle, kernel_start) = (centre.unwrap_or(low), kernel.len());
            kernel.extend(edges[near_edges.clone()].iter().map(|edge| {
                let z = (edge - middle) / width;
                let tail = libm::erfc(z.abs() * FRAC_1_SQRT_2) / 2.0;
                [if z > 0.0 { -tail } else { tail }, libm::exp(-z * z / 2.0) / TAU.sqrt()]
            }));
            cells.push(Cell { centre, slot: edges_up_to(middle), near_edges, kernel_start });
        }
        Ok(Self { edges, width, knots, cells, kernel })
    }

    pub(crate) const fn width(&self) -> f64 {
        self.width
    }

    /// The bins, and one slot on each side of them.
    pub(crate) const fn slots(&self) -> usize {
        self.edges.len() + 1
    }

    /// The first and the last edge.
    pub(crate) fn ends(&self) -> [f64; 2] {
        [self.edges[0], self.edges[self.edges.len() - 1]]
    }

    /// How far the broadening carries mass.
    pub(crate) fn reach(&self) -> f64 {
        REACH * self.width
    }

    /// The error that remains however fine the mesh is, given the norm of the bins' masses and the
    /// total mass.
    pub(crate) fn least_error(&self, norm: f64, whole: f64) -> f64 {
        (SERIES_ERROR * norm).max(if self.width > 0.0 { TAIL_ERROR * whole } else { 0.0 })
    }

    /// The edges within `distance` of a position, or none if broadening blurs them on that scale.
    pub(crate) fn sharp_edges_near(&self, position: f64, distance: f64) -> &[f64] {
        let later = &self.edges[self.edges.partition_point(|&edge| edge < position - distance)..];
        let count = later.partition_point(|&edge| edge <= position + distance);
        if self.width < distance { &later[..count] } else { &[] }
    }

    pub(super) fn cell_of(&self, position: f64) -> usize {
        self.knots.partition_point(|&knot| knot <= position)
    }

    pub(super) fn centre(&self, cell: usize) -> Option<f64> {
        self.cells[cell].centre
    }

    /// Adds a cell's contents to the slots, and returns those that it has touched. `moments` has
    /// the same number for each layer in turn.
    pub(super) fn broaden(
        &self,
        cell: usize,
        moments: &[f64],
        slots: &mut [[f64; LAYERS]],
    ) -> Range<usize> {
        let Cell { centre, slot, ref near_edges, kernel_start } = self.cells[cell];
        let layers = moments.chunks_exact(moments.len() / LAYERS);
        slots[slot].iter_mut().zip(layers.clone()).for_each(|(sum, own)| *sum += own[0]);
        let Some(centre) = centre else { return slot..slot + 1 };

        // The sum over k is a polynomial in z, whose coefficients all edges share.
        let (mut masses, mut series) = ([0.0; LAYERS], [[0.0; LAYERS]; MOMENTS - 1]);
        for (layer, own) in layers.enumerate() {
            masses[layer] = own[0];
            for (power, terms) in series.iter_mut().enumerate() {
                let orders = (power..MOMENTS - 1).step_by(2);
                terms[layer] = orders.map(|n| own[n + 1] * HERMITE[n][power]).sum();
            }
        }
        let scale = 1.0 / self.width.max(f64::MIN_POSITIVE);
        for (j, [tail, density]) in near_edges.clone().zip(&self.kernel[kernel_start..]) {
            let (z, mut sums) = ((self.edges[j] - centre) * scale, [0.0; LAYERS]);
            for terms in series.iter().rev() {
                sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum = *sum * z + term);
            }
            let pair = &mut slots[j..j + 2];
            for layer in 0..LAYERS {
                let flow = masses[layer] * tail - sums[layer] * density;
                pair[0][layer] += flow;
                pair[1][layer] -= flow;
            }
        }
        near_edges.start.min(slot)..near_edges.end.max(slot) + 1
    }
}

fn check(edges: &[f64], width: f64) -> Result<(), Error> {
    if !(2..=MOST_BINS + 1).contains(&edges.len()) {
        return Err(Error::EdgeCount { count: edges.len(), most: MOST_BINS + 1 });
    }
    if let Some(index) = edges.iter().position(|&edge| !Error::is_in_range(edge)) {
        return Err(Error::Edge { index, edge: edges[index] });
    }
    if let Some(index) = (1..edges.len()).find(|&i| edges[i] <= edges[i - 1]) {
        return Err(Error::EdgeOrder { index, edge: edges[index], before: edges[index - 1] });
    }
    let is_good = width == 0.0 || (Error::is_in_range(width) && Error::is_in_range(1.0 / width));
    if width >= 0.0 && is_good { Ok(()) } else { Err(Error::Width { width }) }
}

fn knots(edges: &[f64], width: f64) -> Result<Vec<f64>, Error> {
    let (mut knots, mut last) = (Vec::new(), f64::NEG_INFINITY);
    for edge in edges {
        if last < edge - REACH * width {
            last = edge - REACH * width;
            knots.push(last);
        }
        while last < edge + REACH * width {
            last = (last + width / 2.0).max(last.next_up());
            knots.push(last);
        }
        if knots.len() > MOST_CELLS {
            return Err(Error::TooNarrow { width, bins: edges.len() - 1 });
        }
    }
    Ok(knots)
}
