//! Shorthands, and measures of a mesh.

use std::collections::HashMap;

use rand_pcg::Pcg64;
use rand_pcg::rand_core::Rng;
use shapeio::{Format, Reader, Shape};

#[track_caller]
pub(crate) fn read(file: impl AsRef<[u8]>) -> Shape {
    Reader::new().read_bytes(file.as_ref()).unwrap()
}

/// Checks that the message starts with `place` and mentions `cause`.
#[track_caller]
pub(crate) fn assert_message(error: &shapeio::Error, place: &str, cause: &str) {
    let message = error.to_string();
    assert!(message.starts_with(place) && message.contains(cause), "{message}");
}

#[track_caller]
pub(crate) fn refuses(format: Format, file: impl AsRef<[u8]>, place: &str, cause: &str) {
    let error = Reader::new().with_format(format).read_bytes(file.as_ref()).unwrap_err();
    assert_message(&error, place, cause);
}

pub(crate) fn below(rng: &mut Pcg64, bound: usize) -> usize {
    (rng.next_u64() % bound as u64) as usize
}

fn triangles(shape: &Shape) -> impl Iterator<Item = [[f64; 3]; 3]> {
    let points = shape.coordinates.as_chunks::<3>().0;
    shape.triangles.iter().map(|triangle| triangle.map(|index| points[index as usize]))
}

fn normal([a, b, c]: [[f64; 3]; 3]) -> [f64; 3] {
    [(1, 2), (2, 0), (0, 1)]
        .map(|(j, k)| (b[j] - a[j]) * (c[k] - a[k]) - (b[k] - a[k]) * (c[j] - a[j]))
}

pub(crate) fn area(shape: &Shape) -> f64 {
    triangles(shape).map(normal).map(|[x, y, z]| x.hypot(y).hypot(z) / 2.0).sum()
}

pub(crate) fn signed_volume(shape: &Shape) -> f64 {
    triangles(shape).map(|t| (0..3).map(|i| normal(t)[i] * t[0][i]).sum::<f64>() / 6.0).sum()
}

/// Whether every edge lies in exactly two triangles.
pub(crate) fn is_closed(shape: &Shape) -> bool {
    let mut uses = HashMap::new();
    for &[a, b, c] in &shape.triangles {
        for (p, q) in [(a, b), (b, c), (c, a)] {
            *uses.entry((p.min(q), p.max(q))).or_insert(0) += 1;
        }
    }
    uses.values().all(|&count| count == 2)
}
