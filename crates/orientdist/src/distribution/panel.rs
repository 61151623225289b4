//! A density on one interval, as the polynomial through its values at Chebyshev's points.

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::numerics::{largest, root};

const DEGREE: usize = 16;

/// The points of a panel. They include its ends, so that no jump can hide next to one.
pub(super) const NODES: usize = DEGREE + 1;

/// cos(π·k/`DEGREE`) for a whole period. Node j of [−1, 1] is minus the j-th of them.
static COSINES: LazyLock<[f64; 2 * DEGREE]> =
    LazyLock::new(|| from_fn(|k| libm::cos(PI * k as f64 / DEGREE as f64)));

#[derive(Clone, Debug)]
pub(super) struct Panel {
    pub(super) ends: [f64; 2],
    /// The logarithm of the density at each node, without the volume element.
    pub(super) logs: [f64; NODES],
    /// The logarithms of the mass, and of an estimate of its error.
    pub(super) log_mass: f64,
    pub(super) log_error: f64,
    /// Chebyshev series on [−1, 1] of the density with the volume element, and of its integral.
    density: [f64; NODES],
    integral: [f64; NODES + 1],
    /// That integral at each node.
    cumulative: [f64; NODES],
}

impl Panel {
    pub(super) fn nodes([low, high]: [f64; 2]) -> [f64; NODES] {
        from_fn(|j| (low + (high - low) * (1.0 - COSINES[j]) / 2.0).min(high))
    }

    pub(super) fn new(ends: [f64; 2], logs: [f64; NODES], log_volume: impl Fn(f64) -> f64) -> Self {
        let nodes = Self::nodes(ends);
        let (density, top) = scaled_series(&from_fn(|j| logs[j] + log_volume(nodes[j])));
        let term = |k: usize| density.get(k).map_or(0.0, |&c| if k == 0 { 2.0 * c } else { c });
        let mut integral =
            from_fn(|k| if k == 0 { 0.0 } else { (term(k - 1) - term(k + 1)) / (2 * k) as f64 });
        integral[0] = -chebyshev(&integral, -1.0);
        let cumulative = from_fn(|j| chebyshev(&integral, -COSINES[j]));
        let scaled = |x: f64| top + libm::log(x.max(0.0) * (ends[1] - ends[0]) / 2.0);
        let (log_mass, log_error) = (scaled(cumulative[DEGREE]), scaled(tail(&density)));
        Self { ends, logs, log_mass, log_error, density, integral, cumulative }
    }

    /// The angle below which lies this share of the panel's mass.
    pub(super) fn quantile(&self, share: f64) -> f64 {
        let mass = share * self.cumulative[DEGREE];
        let j = self.cumulative[1..DEGREE].iter().filter(|&&below| below <= mass).count();
        let (low, high) = (-COSINES[j], -COSINES[j + 1]);
        let part = (mass - self.cumulative[j]) / (self.cumulative[j + 1] - self.cumulative[j]);
        let guess = low + (high - low) * if (0.0..=1.0).contains(&part) { part } else { 0.5 };
        let excess = |t| (chebyshev(&self.integral, t) - mass, chebyshev(&self.density, t));
        let t = root([low, high], guess, excess);
        self.ends[0] + (self.ends[1] - self.ends[0]) * (1.0 + t) / 2.0
    }

    /// The logarithm of the density without the volume element, as a function of the angle.
    ///
    /// It interpolates the logarithms, which suits a steep tail, or the values, which suits a zero,
    /// whichever has the smaller relative error at that angle.
    pub(super) fn interpolant(&self) -> impl Fn(f64) -> f64 {
        let ((values, top), logs) = (scaled_series(&self.logs), series(&self.logs));
        move |angle| {
            let t = 2.0 * (angle - self.ends[0]) / (self.ends[1] - self.ends[0]) - 1.0;
            let value = chebyshev(&values, t).max(0.0);
            if tail(&logs) < 1.0 && tail(&logs) * value < tail(&values) {
                chebyshev(&logs, t)
            } else if tail(&values) < 0.1 * value {
                top + libm::log(value)
            } else {
                // Neither series has converged, as where a tail underflows: join two nodes by a line.
                let j = (1..DEGREE).filter(|&j| -COSINES[j] <= t).count();
                let part =
                    ((t + COSINES[j]) / (COSINES[j] - COSINES[j + 1])).clamp(1e-9, 1.0 - 1e-9);
                (1.0 - part) * self.logs[j] + part * self.logs[j + 1]
            }
        }
    }
}

/// The Chebyshev coefficients of the polynomial that has these values at the nodes.
fn series(values: &[f64; NODES]) -> [f64; NODES] {
    let weight = |j: usize| if j.is_multiple_of(DEGREE) { 0.5 } else { 1.0 };
    from_fn(|k| {
        let term = |j| weight(j) * values[DEGREE - j] * COSINES[j * k % (2 * DEGREE)];
        (0..NODES).map(term).sum::<f64>() * weight(k) * 2.0 / DEGREE as f64
    })
}

/// The series of the exponentials over the largest of them, and the logarithm of that one.
fn scaled_series(logs: &[f64; NODES]) -> ([f64; NODES], f64) {
    let top = largest(*logs).max(f64::MIN);
    (series(&logs.map(|log| libm::exp(log - top))), top)
}

/// The size of the last terms, which estimates the error. One alone could vanish by symmetry.
fn tail(series: &[f64; NODES]) -> f64 {
    series[DEGREE - 1].abs() + series[DEGREE].abs()
}

/// The sum of a series, by Clenshaw's recurrence.
fn chebyshev(series: &[f64], t: f64) -> f64 {
    let step = |(last, before): (f64, f64), c: &f64| (2.0 * t * last + (c - before), last);
    let (last, before) = series[1..].iter().rfold((0.0, 0.0), step);
    t * last + (series[0] - before)
}
