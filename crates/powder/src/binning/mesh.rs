//! The binning of one spectral line on a triangle, by a mesh of small triangles on which it is
//! nearly linear.
//!
//! The *sag* of a side is the position at its middle minus the mean of those at its ends. A *tent*
//! is the distribution of the position over one small triangle: see [`tent`](super::tent).

use std::array::from_fn;

use worklimit::{Limit, Stopped};

use super::histogram::Histogram;
use super::tent::{Corner, halves};
use crate::fit::{Surface, Triangle};

/// A small triangle is near a stationary point if its positions span less than this many sags. They
/// span at most 4 if it holds an extremum, which its tent would cut off.
const STATIONARY: f64 = 6.0;

/// The most times that such a triangle is quartered. Its mass then falls by a factor of 16.
const MOST_SPLITS: u32 = 2;

/// What was learnt about a line while it was binned.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Binned {
    /// The mass that an intensity of 1 would have had, by which the masses are to be divided.
    pub(crate) area: f64,
    /// The lowest and the highest position at a corner.
    pub(crate) range: [f64; 2],
    /// The largest sag of a side, which says how far the position may go beyond `range`.
    pub(crate) sag: f64,
}

#[derive(Clone, Copy)]
struct Point {
    position: f64,
    /// The solid angle per flat area, up to a factor.
    angle: f64,
    /// That times the intensity.
    weight: f64,
    /// The cell of the position, if the point is a corner.
    cell: usize,
}

/// Adds a line to the histogram. It is evaluated on the lattice with an even number of `steps`
/// along each side, whose points are the corners of the small triangles and the middles of their sides.
pub(crate) fn bin_line(
    histogram: &mut Histogram,
    triangle: &Triangle,
    [position, intensity]: &[Surface; 2],
    steps: usize,
    limit: &Limit,
) -> Result<Binned, Stopped> {
    let step = 1.0 / steps as f64;
    let along = triangle.point([1.0, 0.0]) - triangle.point([0.0, 0.0]);
    let row = |j: usize, histogram: &Histogram| -> Vec<Point> {
        let t = j as f64 * step;
        let (start, position, intensity) =
            (triangle.point([0.0, t]), position.along(t), intensity.along(t));
        let at = |i: usize| {
            let s = i as f64 * step;
            let inverse = 1.0 / (start + along * s).norm_squared();
            // A flat area at v subtends a solid angle that is proportional to 1/|v|³.
            let (position, angle) = (position(s, inverse), inverse * inverse.sqrt() * step * step);
            let cell = if (i | j).is_multiple_of(2) { histogram.axis.cell_of(position) } else { 0 };
            Point { position, angle, weight: intensity(s, inverse) * angle, cell }
        };
        (0..=steps - j).map(at).collect()
    };

    let mut binned = Binned { area: 0.0, range: [f64::INFINITY, f64::NEG_INFINITY], sag: 0.0 };
    let mut low = row(0, histogram);
    for j in (0..steps).step_by(2) {
        limit.check()?;
        let (mid, high) = (row(j + 1, histogram), row(j + 2, histogram));
        for i in (0..high.len()).step_by(2) {
            let upright = [&low[i], &low[i + 2], &high[i]];
            binned.add(histogram, upright, [&mid[i + 1], &mid[i], &low[i + 1]]);
            if i + 2 < high.len() {
                let inverted = [&low[i + 2], &high[i + 2], &high[i]];
                binned.add(histogram, inverted, [&high[i + 1], &mid[i + 1], &mid[i + 2]]);
            }
        }
        low = high;
    }
    Ok(binned)
}

impl Binned {
    /// Adds a small triangle, given its corners and the middle of the side opposite each.
    fn add(&mut self, histogram: &mut Histogram, corners: [&Point; 3], middles: [&Point; 3]) {
        // The mean over the middles is exact for a quadratic. The linear weight is given that mean.
        let mean =
            |[a, b, c]: [&Point; 3], of: fn(&Point) -> f64| (of(a) + of(b) + of(c)) * (1.0 / 3.0);
        let excess = mean(middles, |p| p.weight) - mean(corners, |p| p.weight);
        let corner = |k: usize| {
            let Point { position, weight, cell, .. } = *corners[k];
            let rise = |end: usize| middles[k].position - corners[(k + end) % 3].position;
            Corner { position, weight: weight + excess, sag: (rise(1) + rise(2)) / 2.0, cell }
        };
        self.area += mean(middles, |p| p.angle);
        self.add_quadratic(histogram, &[corner(0), corner(1), corner(2)], MOST_SPLITS);
    }

    /// Adds the tent of a triangle, or those of its quarters if it is near a stationary point and
    /// may reach into several cells.
    fn add_quadratic(&mut self, histogram: &mut Histogram, corners: &[Corner; 3], splits: u32) {
        let [a, b, c] = corners;
        let low = a.position.min(b.position).min(c.position);
        let high = a.position.max(b.position).max(c.position);
        let sag = a.sag.abs().max(b.sag.abs()).max(c.sag.abs());
        let cell_of = |position| histogram.axis.cell_of(position);
        if splits > 0
            && high - low < STATIONARY * sag
            && cell_of(low - 2.0 * sag) != cell_of(high + 2.0 * sag)
        {
            for quarter in quarters(corners, cell_of) {
                self.add_quadratic(histogram, &quarter, splits - 1);
            }
            return;
        }
        self.range = [self.range[0].min(low), self.range[1].max(high)];
        self.sag = self.sag.max(sag);
        for (low, high, density) in halves(corners) {
            histogram.add_interval(low, high, density);
        }
    }
}

/// The four triangles between the corners and the middles of the sides. Each is listed so that its
/// sides are parallel to the whole one's, and have a quarter of their sags.
fn quarters(corners: &[Corner; 3], cell_of: impl Fn(f64) -> usize) -> [[Corner; 3]; 4] {
    let [a, b, c] = corners.map(|corner| Corner { weight: corner.weight / 4.0, ..corner });
    let middle = |from: Corner, to: Corner, Corner { sag, .. }: Corner| {
        let position = from.position.midpoint(to.position) + sag;
        Corner { position, weight: from.weight.midpoint(to.weight), sag, cell: cell_of(position) }
    };
    let [bc, ca, ab] = [middle(b, c, a), middle(c, a, b), middle(a, b, c)];
    [[a, ab, ca], [ab, b, bc], [ca, bc, c], [bc, ca, ab]]
        .map(|quarter| from_fn(|k| Corner { sag: corners[k].sag / 4.0, ..quarter[k] }))
}
