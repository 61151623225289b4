//! Joins a unit vector with a frame of the dimension below.

/// Writes φ(*x*)·(0; *h*) into the last columns of `frame`, whose rows may be longer than those
/// of `h`. If they are, the first column is *x*.
///
/// φ(*x*) is the rotation of the direct map, which takes *e*₁ to *x*. So the columns of `h`, in
/// *n* − 1 dimensions, become vectors perpendicular to *x*.
pub fn lift(x: &[f64], h: &[f64], frame: &mut [f64]) {
    let (tail, k) = (&x[1..], frame.len() / x.len());
    let width = h.len().checked_div(tail.len()).unwrap_or(0);
    let (sign, scale) = (if x[0] < 0.0 { -1.0 } else { 1.0 }, (1.0 + x[0].abs()).recip());
    for (row, &x) in frame.chunks_exact_mut(k).zip(x) {
        row[0] = x;
    }
    for j in 0..width {
        let entry = |i: usize| if i == 0 { sign * h[j] } else { h[i * width + j] };
        let dot: f64 = tail.iter().enumerate().map(|(i, t)| t * entry(i)).sum();
        let column = k - width + j;
        frame[column] = -sign * dot;
        for (i, t) in tail.iter().enumerate() {
            frame[(i + 1) * k + column] = entry(i) - t * dot * scale;
        }
    }
}
