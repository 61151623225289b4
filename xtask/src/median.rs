//! The median, which the benchmarks and the studies report.

/// The middle one of some numbers, or the upper of the two in the middle. There must be at least one.
pub(crate) fn median(numbers: impl IntoIterator<Item = f64>) -> f64 {
    let mut numbers: Vec<_> = numbers.into_iter().collect();
    numbers.sort_by(f64::total_cmp);
    numbers[numbers.len() / 2]
}
