//! Two ways to measure the shadow on a line: exactly, or at evenly spaced points.

use super::intervals::Intervals;

/// The part of a line that is in shadow so far.
pub(super) trait Shade {
    /// Starts on a line whose shadow lies within `range`. `shift` is uniform in [0, 1].
    fn reset(&mut self, range: [f64; 2], shift: f64);

    /// Whether an interval is known to add nothing.
    fn hides(&self, interval: [f64; 2]) -> bool;

    fn add(&mut self, interval: [f64; 2]);

    /// A number whose mean over shifts is the length of the shadow.
    fn measure(&mut self) -> f64;
}

impl Shade for Intervals {
    fn reset(&mut self, _: [f64; 2], _: f64) {
        self.clear();
    }

    #[inline]
    fn hides(&self, interval: [f64; 2]) -> bool {
        self.covers(interval)
    }

    #[inline]
    fn add(&mut self, interval: [f64; 2]) {
        self.insert(interval);
    }

    fn measure(&mut self) -> f64 {
        self.length()
    }
}

/// Evenly spaced sample points on a line, called its teeth, with one bit for each. Whatever lies
/// between two of them can be skipped, so the work depends little on how fine the shape is.
pub(super) struct Comb {
    teeth: u32,
    /// The bits of the teeth in shadow.
    dark: Vec<u64>,
    /// Where tooth −1 would be.
    origin: f64,
    /// Teeth per unit of length.
    density: f64,
}

impl Comb {
    pub(super) fn new(teeth: u32) -> Self {
        Self { teeth, dark: vec![0; teeth as usize / 64 + 1], origin: 0.0, density: 0.0 }
    }

    /// The words that an interval's teeth are in, each with their bits.
    #[inline]
    fn bits(&self, [low, high]: [f64; 2]) -> impl Iterator<Item = (usize, u64)> + use<> {
        let teeth_up_to = |x: f64| (((x - self.origin) * self.density) as u32).min(self.teeth);
        let (start, end) = (teeth_up_to(low) as usize, teeth_up_to(high) as usize);
        (start / 64..end / 64 + 1).map(move |word| {
            let from_start = if word == start / 64 { !0 << (start % 64) } else { !0 };
            let from_end = if word == end / 64 { !0 << (end % 64) } else { 0 };
            (word, from_start & !from_end)
        })
    }
}

impl Shade for Comb {
    fn reset(&mut self, [low, high]: [f64; 2], shift: f64) {
        self.dark.fill(0);
        self.density = f64::from(self.teeth) / (high - low).max(1e-300);
        self.origin = low - shift / self.density;
    }

    #[inline]
    fn hides(&self, interval: [f64; 2]) -> bool {
        self.bits(interval).all(|(word, bits)| bits & !self.dark[word] == 0)
    }

    #[inline]
    fn add(&mut self, interval: [f64; 2]) {
        self.bits(interval).for_each(|(word, bits)| self.dark[word] |= bits);
    }

    fn measure(&mut self) -> f64 {
        f64::from(self.dark.iter().map(|word| word.count_ones()).sum::<u32>()) / self.density
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comb_is_right_on_average() {
        let intervals = [[-1.0, -0.999], [0.1, 1.7], [0.5, 2.3], [2.9, 3.0]];
        for teeth in [1, 32, 64, 200] {
            let mut comb = Comb::new(teeth);
            let measure = |i| {
                comb.reset([-1.0, 3.0], (f64::from(i) + 0.5) / 1e5);
                intervals.iter().for_each(|&interval| comb.add(interval));
                assert!(comb.hides([0.2, 2.2]) && comb.hides([2.8, 2.4]));
                comb.measure()
            };
            let mean = (0..100_000).map(measure).sum::<f64>() / 1e5;
            assert!((mean - 2.301).abs() < 2e-4, "{teeth}: {mean}");
        }
    }
}
