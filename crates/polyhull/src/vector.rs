//! Small dense vectors stored as rows of flat slices.

/// The dimension `D` when it is known at compile time, and `dimension` when `D` is 0.
#[inline(always)]
pub(crate) const fn fixed<const D: usize>(dimension: usize) -> usize {
    if D == 0 { dimension } else { D }
}

#[inline(always)]
pub(crate) fn row<T>(rows: &[T], index: u32, width: usize) -> &[T] {
    let start = index as usize * width;
    &rows[start..start + width]
}

#[inline(always)]
pub(crate) fn row_mut<T>(rows: &mut [T], index: u32, width: usize) -> &mut [T] {
    let start = index as usize * width;
    &mut rows[start..start + width]
}

/// Makes `buffer` hold exactly `len` copies of `value`, keeping its allocation.
#[inline]
pub(crate) fn refill<T: Clone>(buffer: &mut Vec<T>, len: usize, value: T) {
    buffer.clear();
    buffer.resize(len, value);
}

/// Makes `buffer` hold at least `len` items.
#[inline]
pub(crate) fn grow<T: Clone + Default>(buffer: &mut Vec<T>, len: usize) {
    if buffer.len() < len {
        buffer.resize(len, T::default());
    }
}

#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

#[inline(always)]
pub(crate) fn norm(a: &[f64]) -> f64 {
    dot(a, a).sqrt()
}

/// The coordinates of `a − b`.
#[inline(always)]
pub(crate) fn difference<'a>(a: &'a [f64], b: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
    a.iter().zip(b).map(|(x, y)| x - y)
}

/// The component of `a − b` along `direction`.
#[inline(always)]
pub(crate) fn lead(direction: &[f64], a: &[f64], b: &[f64]) -> f64 {
    difference(a, b).zip(direction).map(|(x, u)| x * u).sum()
}

/// The length of `a + factor · b`.
#[inline]
pub(crate) fn norm_of_sum(a: &[f64], factor: f64, b: &[f64]) -> f64 {
    let entries = a.iter().zip(b).map(|(x, y)| x + factor * y);
    entries.map(|x| x * x).sum::<f64>().sqrt()
}

#[inline(always)]
pub(crate) fn add_scaled(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(x, y)| *x += factor * y);
}

#[inline(always)]
pub(crate) fn scale(target: &mut [f64], factor: f64) {
    target.iter_mut().for_each(|x| *x *= factor);
}

/// Scales `target` to length 1, unless it is zero, and returns the length it had.
#[inline(always)]
pub(crate) fn normalise(target: &mut [f64]) -> f64 {
    let length = norm(target);
    if length > 0.0 {
        scale(target, length.recip());
    }
    length
}

/// Removes from `target` its components along the orthonormal rows of `basis`.
///
/// The second sweep makes the result orthogonal even after heavy cancellation.
pub(crate) fn reject(target: &mut [f64], basis: &[f64]) {
    for _ in 0..2 {
        for axis in basis.chunks_exact(target.len()) {
            add_scaled(target, -dot(target, axis), axis);
        }
    }
}

/// Appends the direction of `a − b` away from the orthonormal rows of `basis`,
/// and returns the distance of `a − b` from their span.
pub(crate) fn extend_basis(basis: &mut Vec<f64>, a: &[f64], b: &[f64]) -> f64 {
    let start = basis.len();
    basis.extend(difference(a, b));
    let (known, new) = basis.split_at_mut(start);
    reject(new, known);
    normalise(new)
}

/// The index and size of the entry of largest magnitude.
#[inline(always)]
pub(crate) fn largest(entries: &[f64]) -> (usize, f64) {
    let sizes = entries.iter().map(|x| x.abs()).enumerate();
    sizes.fold((0, 0.0), |best, next| if next.1 > best.1 { next } else { best })
}

/// The least and the greatest coordinate on each axis.
pub(crate) fn ranges(points: &[f64], d: usize) -> Vec<(f64, f64)> {
    let mut ranges: Vec<_> = points[..d].iter().map(|&x| (x, x)).collect();
    for point in points.chunks_exact(d) {
        for ((least, most), &x) in ranges.iter_mut().zip(point) {
            *least = if x < *least { x } else { *least };
            *most = if x > *most { x } else { *most };
        }
    }
    ranges
}

/// The least `e` with `|x| < 2^e`, or 0 for 0.
#[inline]
pub(crate) fn exponent_above(x: f64) -> i32 {
    libm::frexp(x).1
}

/// Multiplies by `2^exponent`, which need not itself be within the range of `f64`.
#[inline]
pub(crate) fn shift(values: &mut [f64], exponent: i32) {
    let half = exponent / 2;
    let (first, second) = (libm::scalbn(1.0, half), libm::scalbn(1.0, exponent - half));
    values.iter_mut().for_each(|x| *x = *x * first * second);
}

/// `mantissa · 2^exponent`: a product of many lengths that cannot leave its range midway.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wide {
    pub(crate) mantissa: f64,
    pub(crate) exponent: i32,
}

impl Wide {
    pub(crate) const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    #[inline]
    pub(crate) fn times(self, factor: f64) -> Self {
        let mantissa = self.mantissa * factor;
        if (1e-100..1e100).contains(&mantissa.abs()) {
            return Self { mantissa, ..self };
        }
        let (mantissa, exponent) = libm::frexp(mantissa);
        Self { mantissa, exponent: self.exponent + exponent }
    }

    /// The volume of the simplex on `order` edges that span a parallelotope of
    /// this volume, when the unit of length is `2^unit`.
    #[inline]
    pub(crate) fn simplex_volume(self, order: usize, unit: i32) -> f64 {
        let volume = (2..=order).fold(self, |volume, k| volume.times(1.0 / k as f64));
        libm::scalbn(volume.mantissa.abs(), volume.exponent + unit * order as i32)
    }
}
