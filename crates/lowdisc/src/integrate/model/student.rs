//! Student's distribution.

/// Its 97.5% point, for at least one degree of freedom.
pub(super) fn quantile(freedom: usize) -> f64 {
    const TABLE: [f64; 15] = [
        12.706_205, 4.302_653, 3.182_446, 2.776_445, 2.570_582, 2.446_912, 2.364_624, 2.306_004,
        2.262_157, 2.228_139, 2.200_985, 2.178_813, 2.160_369, 2.144_787, 2.131_450,
    ];
    // Fisher's series in 1/ν, which is good to 10⁻⁶ past the table.
    const SERIES: [f64; 5] = [1.959_964, 2.372_271, 2.822_499, 2.555_850, 1.589_534];
    let series = || SERIES.iter().rev().fold(0.0, |sum, term| sum / freedom as f64 + term);
    TABLE.get(freedom - 1).copied().unwrap_or_else(series)
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{ContinuousCDF, StudentsT};

    #[test]
    fn the_quantiles_are_students() {
        for freedom in (1..40).chain([1000]) {
            let student = StudentsT::new(0.0, 1.0, freedom as f64).unwrap();
            assert!((student.cdf(super::quantile(freedom)) - 0.975).abs() < 1e-7, "{freedom}");
        }
    }
}
