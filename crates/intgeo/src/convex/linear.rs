//! Linear algebra on slices, in one fixed order of operations.
//!
//! A *basis* is an n × k matrix, row by row. *Vectors* lie one after another.

#[inline]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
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

/// Replaces `output` by bases of the complements of `count` subspaces of rank `k`.
pub(super) fn complements(bases: &[f64], n: usize, k: usize, count: usize, output: &mut Vec<f64>) {
    output.clear();
    if (n, k) == (3, 2) {
        let cross = |&[a, x, b, y, c, z]: &[f64; 6]| [b * z - c * y, c * x - a * z, a * y - b * x];
        return output.extend(bases.as_chunks().0.iter().flat_map(cross));
    }
    let (mut mirrors, mut others, mut basis) = (Vec::new(), Vec::new(), Vec::new());
    for i in 0..count {
        // Householder's reflections take the subspace to the first k axes.
        transpose(&bases[i * n * k..][..n * k], k, &mut mirrors);
        for j in 0..k {
            let (mirror, later) = mirrors[j * n..].split_at_mut(n);
            let mirror = &mut mirror[j..];
            mirror[0] += norm(mirror).copysign(mirror[0]);
            raise(mirror, &[]);
            later.chunks_exact_mut(n).for_each(|vector| reflect(&mut vector[j..], mirror));
        }
        others.clear();
        others.resize((n - k) * n, 0.0);
        for (axis, vector) in (k..).zip(others.chunks_exact_mut(n)) {
            vector[axis] = 1.0;
            (0..k).rev().for_each(|j| reflect(&mut vector[j..], &mirrors[j * n..][j..n]));
        }
        if k < n {
            transpose(&others, n, &mut basis);
            output.extend_from_slice(&basis);
        }
    }
}

fn reflect(vector: &mut [f64], mirror: &[f64]) {
    add_scaled(vector, -2.0 * dot(vector, mirror), mirror);
}

/// The largest entry of |BᵀB − I| for a basis with `k` columns, or NaN.
#[inline]
pub(super) fn defect(basis: &[f64], k: usize) -> f64 {
    let mut worst = 0.0;
    for i in 0..k {
        for j in 0..=i {
            let (mut entry, mut start) = (-f64::from(i == j), 0);
            while start < basis.len() {
                entry += basis[start + i] * basis[start + j];
                start += k;
            }
            if entry.is_nan() {
                return entry;
            }
            worst = if entry.abs() > worst { entry.abs() } else { worst };
        }
    }
    worst
}
