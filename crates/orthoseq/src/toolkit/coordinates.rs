use lanemath::{AnyWidth, with_widest};
use lowdisc::lanes::{Kernel, Lanes, Real, Scalar};

/// The minimal map to the first coordinates of a uniform point on a sphere.
///
/// It splits off one circle after another. Each takes an angle 2π*u*, and leaves
/// the *m* coordinates after it a share *v*^(2/*m*) of the squared radius. So the
/// sphere in Rⁿ takes *n* − 1 cube coordinates, and S² has Archimedes' map.
///
/// With no hidden coordinate the image is a sphere, with one it is a hemisphere,
/// and with two the visible coordinates are uniform in a ball.
///
/// ```
/// use orthoseq::lowdisc::lanes::Scalar;
/// use orthoseq::toolkit::SphereCoordinates;
///
/// let mut disc = [0.0; 2];
/// let hidden = SphereCoordinates::new(2, 2).map(Scalar, &[0.25, 0.36], &mut disc);
/// assert_eq!((disc, hidden), ([0.8, 0.0], 0.6));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SphereCoordinates {
    len: usize,
    hidden: usize,
}

impl SphereCoordinates {
    /// The first `len` coordinates on the sphere in `len + hidden` dimensions.
    pub const fn new(len: usize, hidden: usize) -> Self {
        Self { len, hidden }
    }

    /// The number of cube coordinates that the map takes.
    pub const fn cube_dimension(self) -> usize {
        match self.hidden {
            0 if self.len > 1 => self.len - 1,
            0..=2 => self.len,
            _ => self.len + self.len % 2,
        }
    }

    /// Writes the visible coordinates to the start of `point`, and returns the norm
    /// of the hidden ones.
    ///
    /// # Panics
    ///
    /// If a slice is too short.
    #[inline(never)]
    pub fn map<L: Lanes>(self, l: L, cube: &[L::Cell], point: &mut [L::Cell]) -> L::Real {
        l.compiled(
            #[inline(always)]
            || self.split_circles(l, cube, point),
        )
    }

    /// [`map`](Self::map) for one long point, to the same bits, with its circles across the lanes.
    #[doc(hidden)]
    pub fn map_one(self, cube: &[f64], point: &mut [f64]) -> f64 {
        with_widest(OnePoint { sphere: self, cube, point })
    }

    /// The number of leading circles whose share is a general power.
    #[inline(always)]
    fn powers(self) -> usize {
        (self.len / 2).min((self.len + self.hidden).saturating_sub(5) / 2)
    }

    /// [`map`](Self::map) inlined, for sizes that the compiler can see.
    #[inline(always)]
    pub(crate) fn split_circles<L: Lanes>(
        self,
        l: L,
        cube: &[L::Cell],
        point: &mut [L::Cell],
    ) -> L::Real {
        self.split_from(l, l.splat(1.0), cube, point)
    }

    /// The map to the sphere with the squared radius `square`.
    #[inline(always)]
    fn split_from<L: Lanes>(
        self,
        l: L,
        mut square: L::Real,
        cube: &[L::Cell],
        point: &mut [L::Cell],
    ) -> L::Real {
        let (zero, one) = (l.splat(0.0), l.splat(1.0));
        let (point, last) = (&mut point[..self.len], self.len.wrapping_sub(1));
        // The shares v^(2/m) = exp(2·ln v/m) go first: all logarithms, then all exponentials.
        // The iterations of these short loops are independent, so the processor overlaps them,
        // where one long dependency chain for each circle would stall it.
        let total = self.len + self.hidden;
        let powers = 0..self.powers();
        for i in powers.clone() {
            point[2 * i] =
                (l.load_unit(cube[2 * i + 1]).ln() * (2.0 / (total - 2 * i - 2) as f64)).store();
        }
        for i in powers.clone() {
            point[2 * i] = l.load(point[2 * i]).exp().store();
        }

        // From here on, `square` is the squared norm of the coordinates that are still to come.
        for i in (0..self.len / 2 * 2).step_by(2) {
            let left = match total - i - 2 {
                _ if powers.contains(&(i / 2)) => square * l.load(point[i]),
                0 => zero,
                1 if self.hidden == 0 => {
                    let height = l.load(cube[i + 1]) * 2.0 - 1.0;
                    point[last] = (square.sqrt() * height).store();
                    square * (height * height)
                }
                rest => square * share(l.load_unit(cube[i + 1]), rest),
            };
            let radius = (square - left).sqrt();
            let (sin, cos) = l.load(cube[i]).sin_cos_turns();
            point[i] = (radius * sin).store();
            point[i + 1] = (radius * cos).store();
            square = left;
        }
        if self.len.is_multiple_of(2) {
            return square.sqrt();
        }
        // One coordinate is left, on a sphere in 1 + `hidden` dimensions.
        let (visible, hidden) = match self.hidden {
            0 if self.len > 1 => return zero,
            0 => (l.load(cube[0]).if_less(l.splat(0.5), one, -one), zero),
            1 => {
                let (sin, cos) = (l.load(cube[last]) * 0.5).sin_cos_turns();
                (cos, sin)
            }
            2 => {
                let height = l.load(cube[last]) * 2.0 - 1.0;
                (height, (-height).mul_add(height, one).sqrt())
            }
            hidden => {
                let (_, cos) = (l.load(cube[last]) * 0.5).sin_cos_turns();
                let x = (one - share(l.load_unit(cube[last + 1]), hidden - 1)).sqrt() * cos;
                (x, (-x).mul_add(x, one).sqrt())
            }
        };
        let radius = square.sqrt();
        point[last] = (radius * visible).store();
        radius * hidden
    }
}

/// The quantile function v^(2/rest) of Beta(rest/2, 1): the share of a sphere's squared radius
/// that `rest` coordinates have beside a circle's two.
#[inline(always)]
fn share<R: Real>(v: R, rest: usize) -> R {
    match rest {
        1 => v * v,
        2 => v,
        4 => v.sqrt(),
        _ => (v.ln() * (2.0 / rest as f64)).exp(),
    }
}

struct OnePoint<'a> {
    sphere: SphereCoordinates,
    cube: &'a [f64],
    point: &'a mut [f64],
}

impl AnyWidth for OnePoint<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<L: Lanes>(self, l: L) -> f64 {
        // The circles of one pass through the loops below: enough for the processor to overlap.
        const BATCH: usize = 64;
        let Self { sphere: SphereCoordinates { len, hidden }, cube, point } = self;
        let (done, mut square) = (2 * self.sphere.powers(), 1.0);
        // Lanes past the last circle of a batch compute with stale values, which are not used.
        let [mut turns, mut values, mut rests] = [[1.0; BATCH]; 3];
        for first in (0..done).step_by(2 * BATCH) {
            let span = first..done.min(first + 2 * BATCH);
            let (pairs, _) = cube[span.clone()].as_chunks::<2>();
            let vectors = (0..pairs.len().min(BATCH)).step_by(L::WIDTH);
            for (i, pair) in pairs.iter().enumerate().take(BATCH) {
                (turns[i], values[i]) = (pair[0], pair[1]);
                rests[i] = (len + hidden - first - 2 * i - 2) as u32 as f64;
            }
            for i in vectors.clone() {
                let v = l.load_unit(l.read(&values[i..]).store());
                l.write(v.ln() * (l.splat(2.0) / l.read(&rests[i..])), &mut values[i..]);
            }
            for i in vectors.clone() {
                l.write(l.read(&values[i..]).exp(), &mut values[i..]);
            }
            // Only this product is sequential. It turns each share into a circle's squared radius.
            for value in &mut values[..pairs.len()] {
                let left = square * *value;
                (*value, square) = (square - left, left);
            }
            for i in vectors {
                let (radius, (sin, cos)) =
                    (l.read(&values[i..]).sqrt(), l.read(&turns[i..]).sin_cos_turns());
                l.write(radius * sin, &mut values[i..]);
                l.write(radius * cos, &mut turns[i..]);
            }
            let circles = point[span].as_chunks_mut::<2>().0;
            for ((circle, &sin), &cos) in circles.iter_mut().zip(&values).zip(&turns) {
                *circle = [sin, cos];
            }
        }
        let rest = SphereCoordinates::new(len - done, hidden);
        rest.split_from(Scalar, square, &cube[done..], &mut point[done..])
    }
}

impl Kernel for SphereCoordinates {
    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, cube: &[L::Cell], point: &mut [L::Cell], _: &mut [L::Cell]) {
        self.map(l, cube, point);
    }
}
