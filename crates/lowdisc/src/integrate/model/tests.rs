//! Each part of the model, on summaries that are made up to need it.

use statrs::distribution::{ContinuousCDF, Normal};

use super::{ErrorModel, Interval};
use crate::integrate::estimate::PointKind;
use crate::integrate::history::{Moments, Series, Set, Spread};
use crate::integrate::tolerance::{Goal, Tolerance};
use crate::seed::unit_interval;
use crate::space::{Factor, Spacing};

fn normal(seed: u64, stream: u64) -> f64 {
    Normal::standard().inverse_cdf(unit_interval(seed, stream))
}

/// A set whose values have the standard deviation 1, and extremes near ±2 that are its own.
fn set(count: u64, means: &[f64], spacing: Spacing) -> Set {
    let reach = 2.0 + 1e-9 * unit_interval(count, means[0].to_bits());
    let moments =
        |&mean| Moments { mean, scatter: (count as f64).sqrt(), least: -reach, most: reach };
    let (factors, moments) =
        (vec![Factor::new(count, spacing)], means.iter().map(moments).collect());
    Set { seed: 0, count, repeats: 1, degree: 5, factors, moments }
}

/// Rules with these sizes and errors.
fn rules(sets: impl IntoIterator<Item = (u64, f64)>, spacing: Spacing) -> Series {
    let sets = sets.into_iter().map(|(count, mean)| set(count, &[mean], spacing)).collect();
    Series { sets, ..Series::new(PointKind::Rule, None) }
}

/// The interval on a surface, in a run whose values have been up to `most`.
fn interval(series: &Series, most: f64) -> Interval {
    let ranges = vec![[-2.0, most]; series.sets[0].moments.len()];
    ErrorModel { dimension: 2, goal: Goal::Tolerance(Tolerance::None), ranges: &ranges }
        .interval(series)
}

fn error(series: &Series) -> f64 {
    interval(series, 2.0).error[0]
}

const SIZES: [u64; 5] = [31, 63, 127, 255, 511];

#[test]
fn replicates_get_students_interval_with_the_stopping_factor() {
    let means = [0.01, -0.02, 0.0, 0.03, -0.01, 0.02, -0.03, 0.0];
    let found = interval(&rules(means.map(|mean| (1000, mean)), Spacing::Rotated), 2.0);
    assert!(found.value[0].abs() < 1e-15);
    assert!((found.error[0] / (1.08 * 2.364_624 * (0.0004f64 / 8.0).sqrt()) - 1.0).abs() < 1e-6);
}

#[test]
fn the_stopping_factor_fades_and_a_circle_has_its_own() {
    let alternating = |sets: u64| {
        let sign = |k: u64| (k % 2) as f64 * 2.0 - 1.0;
        rules((0..sets).map(|k| (1000, 0.01 * sign(k))), Spacing::Rotated)
    };
    let student = 1.962_341 * 0.01 / 999f64.sqrt();
    assert!((error(&alternating(1000)) / student - 1.0026).abs() < 1e-3);
    let (goal, ranges) = (Goal::Tolerance(Tolerance::None), &[[-2.0, 2.0]]);
    let on_circle = ErrorModel { dimension: 1, goal, ranges }.interval(&alternating(8));
    assert!((on_circle.error[0] / error(&alternating(8)) - 1.15).abs() < 1e-6);
}

#[test]
fn rules_of_rising_size_cover_at_every_rate_and_are_seldom_misled_by_a_short_window() {
    for rate in [0.5, 0.75, 1.25, 1.5] {
        let run = |seed| {
            let sizes = (0..14).map(|k| (100.0 * 1.35f64.powi(k)) as u64);
            let sets = sizes.map(|n| (n, normal(seed, n) * (n as f64).powf(-rate)));
            let found = interval(&rules(sets, Spacing::Rotated), 2.0);
            (found.value[0].abs() / found.error[0], found.error[0] * 4946f64.powf(rate))
        };
        let runs: Vec<_> = (0..1000).map(run).collect();
        let [missed, far] = [1.0, 5.0].map(|limit| runs.iter().filter(|run| run.0 > limit).count());
        assert!(missed <= 65 && far <= 2, "{missed} and {far} of 1000 at the rate {rate}");
        // The largest set alone, with a known σ, would give a half-width of 2σ.
        let narrow = runs.iter().filter(|run| run.1 < 3.0).count();
        assert!(narrow > 500, "{narrow} at the rate {rate}");
    }
}

#[test]
fn three_sets_confirm_fast_convergence_and_two_do_not() {
    let falling = [(31, 0.1), (63, -0.03), (127, 0.004), (255, -1e-4), (511, 2e-10), (553, -1e-10)];
    assert!(error(&rules(falling, Spacing::Rotated)) > 1e-5);
    assert!(error(&rules(falling.into_iter().chain([(599, 1e-10)]), Spacing::Rotated)) < 2e-9);
}

#[test]
fn agreement_is_not_accepted_where_a_jump_could_cause_it() {
    let agreeing = |sizes: &[u64], spacing| {
        error(&rules(sizes.iter().map(|&n| (n, 1.0 / 7.0 + 1e-15 * n as f64)), spacing))
    };
    assert!(agreeing(&[28, 133, 266], Spacing::Steps) > 1.0 / 266.0);
    assert!(agreeing(&[29, 133, 266], Spacing::Steps) < 1e-11);
    assert!(agreeing(&[11, 12, 12], Spacing::Rotated) > 1.0 / 12.0);
    assert!(agreeing(&[60; 3], Spacing::Rotated) > 1.0 / 60.0);
    assert!(agreeing(&[60, 61, 63], Spacing::Rotated) < 1e-11);
}

#[test]
fn a_step_function_is_never_exact() {
    let mut series = rules(SIZES.map(|n| (n, 0.5)), Spacing::Rotated);
    assert!(error(&series) < 1e-14);
    series
        .sets
        .iter_mut()
        .for_each(|set| (set.moments[0].least, set.moments[0].most) = (-2.0, 2.0));
    assert_eq!(error(&series), 4.0 * (3.0 / 987.0));
}

#[test]
fn a_sequence_is_held_to_the_fastest_rate_and_to_a_jump_that_it_has_seen() {
    let sequence = |deviation: f64, earlier: &[f64]| {
        let replicate = |r| Set {
            factors: Vec::new(),
            ..set(
                1024,
                &[deviation * (f64::from(r % 2) * 2.0 - 1.0) + 1e-20 * f64::from(r)],
                Spacing::Steps,
            )
        };
        let spread = |(size, &deviation)| Spread { size, deviations: vec![deviation] };
        let spreads = [256, 512].into_iter().zip(earlier).map(spread).collect();
        error(&Series {
            sets: (0..16).map(replicate).collect(),
            spreads,
            ..Series::new(PointKind::Design, Some(1))
        })
    };
    let smooth = sequence(1e-4, &[8e-4, 2.8e-4]);
    assert!((5e-5..7e-5).contains(&smooth));
    assert!((0.7 * smooth..smooth).contains(&sequence(5e-5, &[8e-4, 2.8e-4])));
    // A standard deviation of 1/(2n) shows a jump of height 1.
    assert_eq!(sequence(1e-9, &[1.0 / 512.0, 1e-9]), 3.0 / 16_384.0);
    assert_eq!(sequence(1e-9, &[]), 4.0 * 3.0 / 16_384.0);
}

#[test]
fn a_feature_that_one_small_set_has_hit_bounds_the_error() {
    let exact = |hit: f64| {
        rules(SIZES.map(|n| (n, if n == 127 { hit / 127.0 } else { 0.0 })), Spacing::Rotated)
    };
    let spike = interval(&exact(1.0), 2.0);
    assert!(spike.error[0] >= 4.0 / 987.0 - 1e-12 && spike.is_doubtful);
    // Two small sets that agree by luck do not make the largest look like a feature.
    let lucky = [(31, 0.018), (63, 0.0044), (127, 8.66e-4), (255, 8.62e-4), (1093, 4.5e-5)];
    assert!(!interval(&rules(lucky, Spacing::Rotated), 2.0).is_doubtful);
    // A set of a lower degree explains its error by a polynomial.
    let mut polynomial = exact(1.0);
    polynomial.sets[2].degree = 2;
    assert_eq!(interval(&polynomial, 2.0).feature_error, [0.0]);
    // A value far outside the later sets' range needs no spike.
    assert!(interval(&exact(0.0), 12.0).error[0] > 40.0 / 987.0);
    assert!(interval(&exact(0.0), 3.0).error[0] < 1e-12);
}

#[test]
fn differing_extremes_widen_an_interval_and_a_lone_one_makes_it_doubtful() {
    let mut series = rules((0..16).map(|r| (100, 0.1 * normal(0, r))), Spacing::Rotated);
    let plain = error(&series);
    for (most, is_doubtful) in [(10.0, false), (20.0, true)] {
        series.sets[3].moments[0].most = most;
        let found = interval(&series, most);
        let allowance = (found.error[0] - plain) / (3.0 * (most - 2.0) / 1600.0);
        assert!((0.9..1.0).contains(&allowance) && found.is_doubtful == is_doubtful, "{found:?}");
    }
}

#[test]
fn a_single_set_has_the_interval_of_random_points() {
    let found = error(&rules([(101, 0.3)], Spacing::Rotated));
    assert!((found / (2f64.sqrt() * 1.983_972 / 10.0) - 1.0).abs() < 1e-5);
}

#[test]
fn two_sets_bound_independent_components_and_not_those_that_vary_together() {
    let found = |stream: fn(u64) -> u64| {
        let sets = [(300, 1e-1), (600, 2e-2), (1201, 3e-3), (2403, 1e-5), (2600, 1e-5)];
        let set = |(n, size): (u64, f64)| {
            let means: Vec<_> = (0..200).map(|i| size * normal(n, stream(i))).collect();
            set(n, &means, Spacing::Rotated)
        };
        interval(&Series { sets: sets.map(set).into(), ..Series::new(PointKind::Rule, None) }, 2.0)
    };
    let (apart, together) = (found(|i| i), found(|_| 0));
    let covered =
        apart.value.iter().zip(&apart.error).filter(|(value, error)| value.abs() <= **error);
    // Among so many components, one or two seem to have hit a feature.
    let narrow = apart.error.iter().filter(|&&error| error < 3e-5);
    assert!(covered.count() >= 185 && narrow.count() >= 195);
    assert!(together.error[0] > 1e-4);
}
