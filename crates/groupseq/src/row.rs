//! Between elements and their rows.

use lowdisc::Value;

pub(crate) fn components(value: &impl Value) -> Vec<f64> {
    let mut components = Vec::new();
    value.push_components(&mut components);
    components
}

/// Overwrites the components of `value`, which keeps its shape.
pub(crate) fn read(value: &mut impl Value, row: &[f64]) {
    let mut row = row.iter();
    value.set_components(&mut || row.next().copied().unwrap_or_default());
}

/// The value with the shape of `like`, and the components in `row`.
pub(crate) fn shaped<V: Value>(like: &V, row: &[f64]) -> V {
    let mut value = like.clone();
    read(&mut value, row);
    value
}

/// Writes the components of `value`.
pub(crate) fn write(value: &impl Value, row: &mut [f64]) {
    let mut components = Vec::with_capacity(row.len());
    value.push_components(&mut components);
    row.copy_from_slice(&components);
}

/// Fills `rows` with the elements from index `first`, each of length `len`.
pub(crate) fn fill<V: Value>(
    first: u64,
    rows: &mut [f64],
    len: usize,
    mut element: impl FnMut(u64) -> Result<V, lowdisc::Error>,
) -> Result<(), lowdisc::Error> {
    let mut components = Vec::with_capacity(len);
    for (row, index) in rows.chunks_exact_mut(len).zip(first..=u64::MAX) {
        components.clear();
        element(index)?.push_components(&mut components);
        if components.len() != len {
            let found = components.len();
            return Err(lowdisc::Error::DimensionMismatch { found, expected: len });
        }
        row.copy_from_slice(&components);
    }
    Ok(())
}

/// The largest difference between two rows. It is infinite if their lengths differ,
/// or a number is not finite.
pub(crate) fn gap(a: &[f64], b: &[f64]) -> f64 {
    let difference = |(a, b): (&f64, &f64)| (a - b).abs().min(f64::INFINITY);
    let least = if a.len() == b.len() { 0.0 } else { f64::INFINITY };
    a.iter().zip(b).map(difference).fold(least, f64::max)
}
