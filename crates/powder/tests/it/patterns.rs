//! Patterns with no closed form, against the slow reference.

use powder::{Line, Spectrum};

use crate::reference::{Direction, by_triangles, octants};
use crate::standard::{PATTERNS, axis, rhombic_g};
use crate::{assert_meets, even_edges, relative, shielding, total, with_symmetry};

type Function<'a> = &'a (dyn Fn(&Direction) -> Vec<Line> + Sync);

/// Checks a spectrum in 512 bins.
#[track_caller]
fn check(function: Function<'_>, symmetry: &str, range: [f64; 2], tolerance: f64) -> Spectrum {
    let (edges, width) = axis(range, 512);
    let powder = with_symmetry(symmetry).with_width(width).with_tolerance(relative(tolerance));
    let spectrum = powder.spectrum(&edges, function).unwrap();
    let truth = by_triangles(function, &octants(symmetry), 700, &edges, width);
    assert_meets(&spectrum, &truth, tolerance);
    assert!(spectrum.bins.value.iter().all(|&mass| mass >= 0.0));
    spectrum
}

#[test]
fn the_patterns_of_magnetic_resonance_take_few_directions() {
    for (pattern, most) in PATTERNS.iter().zip([100, 100, 150, 250, 1000, 600]) {
        let function = |u: &Direction| vec![(pattern.position)(u).into()];
        let spectrum = check(&function, pattern.symmetry, pattern.range, 1e-3);
        assert!((total(&spectrum) - 1.0).abs() < 1e-12);
        assert!(spectrum.bins.points <= most, "{}: {}", pattern.name, spectrum.bins.points);
    }
}

#[test]
fn kinks_jumps_and_narrow_gaps_are_refined() {
    let line = |position, intensity| Line { position, intensity };
    check(
        &|u| vec![((shielding(u) - 0.2).abs() + 0.3 * u.x * u.x).into()],
        "mmm",
        [0.0, 1.25],
        1e-3,
    );
    check(
        &|u| vec![line(shielding(u), if u.y * u.y > 0.3 { 1.0 } else { 0.2 })],
        "mmm",
        [-0.75, 1.0],
        3e-3,
    );
    let avoided = |u: &Direction| {
        let (a, b) = (shielding(u), 0.5 * u.x * u.x);
        let gap = (a - b).hypot(0.02);
        [-1.0, 1.0].map(|sign| line((a + b + sign * gap) / 2.0, 1.0 + sign * (a - b) / gap)).into()
    };
    assert!((total(&check(&avoided, "mmm", [-0.75, 1.0], 1e-3)) - 2.0).abs() < 1e-12);
}

#[test]
fn lines_may_cross_be_sorted_or_come_in_any_order() {
    let pair =
        |u: &Direction| [shielding(u).into(), Line { position: 0.5 * u.x * u.x, intensity: 0.4 }];
    let edges = even_edges([-1.0, 1.2], 200);
    let truth = by_triangles(&|u| pair(u).into(), &octants("mmm"), 400, &edges, 0.01);
    let points = |is_swapped: &(dyn Fn(&[Line; 2]) -> bool + Sync)| {
        let ordered = |u: &Direction| {
            let [a, b] = pair(u);
            if is_swapped(&[a, b]) { [b, a] } else { [a, b] }
        };
        let spectrum = with_symmetry("mmm").with_width(0.01).spectrum(&edges, ordered).unwrap();
        assert_meets(&spectrum, &truth, 1e-3);
        spectrum.bins.points
    };
    assert!(points(&|_| false) < 100);
    assert!(points(&|[a, b]| a.position > b.position) < 10_000);
    assert!(points(&|[a, _]| a.position.to_bits().count_ones() % 2 == 0) < 10_000);
}

#[test]
fn a_thin_ridge_is_followed_through_the_triangles_that_missed_it() {
    let selected = |u: &Direction| {
        let offset = (rhombic_g(u) - 0.47) / 0.002;
        vec![Line { position: shielding(u) + 0.5 * u.x * u.x, intensity: (-offset * offset).exp() }]
    };
    let edges = even_edges([-0.5, 1.0], 100);
    let spectrum = with_symmetry("mmm").with_width(0.02).spectrum(&edges, selected).unwrap();
    assert_meets(&spectrum, &by_triangles(&selected, &octants("mmm"), 500, &edges, 0.02), 1e-3);
}

#[test]
fn a_resolution_finds_a_feature_between_the_first_directions() {
    // A cap of radius 1.5°, whose lines are all in the last bin.
    let (centre, height) =
        (Direction::new(0.8, 0.33, 0.5).normalize(), 1.0 - 1.5_f64.to_radians().cos());
    let function = |u: &Direction| {
        let depth = ((u.abs().dot(&centre) - 1.0) / height + 1.0).max(0.0);
        [Line { position: 0.5, intensity: 1e-4 }, Line { position: 1.5, intensity: depth }]
    };
    let [missed, found] = [with_symmetry("mmm"), with_symmetry("mmm").with_resolution(3.0)]
        .map(|powder| powder.spectrum(&[0.0, 1.0, 2.0], function).unwrap());
    assert_eq!(missed.bins.value[1], 0.0);
    // Eight caps, each with height/2 of the sphere and the mean intensity ½.
    assert_meets(&found, &[1e-4, 2.0 * height], 1e-3);
}
