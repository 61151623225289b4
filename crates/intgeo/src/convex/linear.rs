//! Linear algebra on slices, in one fixed order of operations.
//!
//! A *basis* is an n × k matrix, row by row. *Vectors* lie one after another.

#[inline]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let plain = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    if a.len() < 8 {
        return plain(a, b);
    }
    // Four sums do not wait for each other.
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let add = |sums: [f64; 4], (a, b): (&[f64; 4], &[f64; 4])| {
        std::array::from_fn(|i| sums[i] + a[i] * b[i])
    };
    let [p, q, r, s] = a.iter().zip(b).fold([0.0; 4], add);
    (p + r) + (q + s) + plain(a_rest, b_rest)
}

#[inline]
pub(super) fn add_scaled(sum: &mut [f64], factor: f64, vector: &[f64]) {
    sum.iter_mut().zip(vector).for_each(|(sum, x)| *sum += factor * x);
}

/// The largest absolute value.
pub(super) fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, x| most.max(x.abs()))
}

/// The Euclidean norm, even where squares would leave the range of `f64`.
#[inline]
pub(super) fn norm(vector: &[f64]) -> f64 {
    match dot(vector, vector) {
        square if (1e-280..1e280).contains(&square) => square.sqrt(),
        _ => vector.iter().fold(0.0, |norm, &x| libm::hypot(norm, x)),
    }
}

/// The exponent of the power of two just above `size`, or 0 for 0.
pub(super) fn exponent(size: f64) -> i32 {
    libm::frexp(size).1
}

/// Multiplies by 2^`exponent`.
pub(super) fn shift(values: &mut [f64], exponent: i32) {
    if exponent.abs() < 1000 {
        let factor = libm::scalbn(1.0, exponent);
        values.iter_mut().for_each(|x| *x *= factor);
    } else {
        values.iter_mut().for_each(|x| *x = libm::scalbn(*x, exponent));
    }
}

/// Replaces `output` by the transpose of a matrix with `width` columns.
pub(super) fn transpose(matrix: &[f64], width: usize, output: &mut Vec<f64>) {
    output.clear();
    (0..width).for_each(|j| output.extend(matrix[j..].iter().step_by(width)));
}

/// Replaces `output` by the coordinates of each point along each axis.
pub(super) fn project(points: &[f64], axes: &[f64], n: usize, output: &mut Vec<f64>) {
    output.clear();
    for point in points.chunks_exact(n) {
        output.extend(axes.chunks_exact(n).map(|axis| dot(axis, point)));
    }
}

/// Removes from `vector` its parts along orthonormal `axes`.
#[inline]
pub(super) fn reject(vector: &mut [f64], axes: &[f64]) {
    for axis in axes.chunks_exact(vector.len()) {
        add_scaled(vector, -dot(vector, axis), axis);
    }
}

/// Makes `vector` a unit normal to orthonormal `axes`, and returns its distance from
/// their span. If that is 0, so is the vector.
#[inline]
pub(super) fn raise(vector: &mut [f64], axes: &[f64]) -> f64 {
    reject(vector, axes);
    let first = norm(vector);
    // The second pass removes what rounding leaves of the first, unless that is all there is.
    reject(vector, axes);
    let height = norm(vector);
    if height <= first / 2.0 {
        vector.fill(0.0);
        return 0.0;
    }
    vector.iter_mut().for_each(|x| *x /= height);
    height
}

/// Orthonormalises vectors of length `n`, and returns the volume that they spanned.
pub(super) fn orthonormalise(vectors: &mut [f64], n: usize) -> f64 {
    let mut volume = 1.0;
    for start in (0..vectors.len()).step_by(n) {
        let (axes, rest) = vectors.split_at_mut(start);
        volume *= raise(&mut rest[..n], axes);
    }
    volume
}

/// `value` times (2^`unit`)^`order`.
pub(super) fn times_unit(value: f64, unit: i32, order: usize) -> f64 {
    libm::scalbn(value, power(unit, order))
}

/// The exponent of 2 in (2^`unit`)^`order`, clamped to a range past that of `f64`.
pub(super) fn power(unit: i32, order: usize) -> i32 {
    (i64::from(unit) * order as i64).clamp(-10_000, 10_000) as i32
}
