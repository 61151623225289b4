//! Bad input, and budgets that run out.

use std::time::Instant;

use polyhull::{Budget, Error, Frame, Hull, VolumeWorkspace};

use crate::bodies::*;

/// The error of a hull, which the workspace must share.
fn refusal(points: &[f64], d: usize, budget: Budget) -> Error {
    let error = Hull::within(points, d, budget).unwrap_err();
    assert_eq!(VolumeWorkspace::new().with_budget(budget).volume(points, d), Err(error.clone()));
    error
}

#[test]
fn bad_input_is_named() {
    let (budget, value) = (Budget::default(), f64::NEG_INFINITY);
    for (points, d, error) in [
        (&[][..], 3, Error::Empty),
        (&[1.0], 0, Error::ZeroDimension),
        (&[1.0; 7], 3, Error::Ragged { len: 7, dimension: 3 }),
        (&[1.0], usize::MAX, Error::Ragged { len: 1, dimension: usize::MAX }),
        (&[0.0, 1.0, value, 2.0], 2, Error::NotFinite { index: 1, axis: 0, value }),
    ] {
        assert_eq!(refusal(points, d, budget), error);
        assert_eq!(Frame::within(points, d, budget), Err(error));
    }
    let message = Hull::new(&[0.0, f64::NAN], 2).unwrap_err().to_string();
    assert!(message.starts_with("point 0 has NaN on axis 1"), "{message}");
}

#[test]
fn measures_beyond_f64_are_errors_and_those_below_are_zero() {
    let budget = Budget::default();
    assert_eq!(refusal(&grid(&[1e150; 3], 2), 3, budget), Error::Overflow { order: 3 });
    assert_eq!(refusal(&[f64::MIN, f64::MAX], 1, budget), Error::Overflow { order: 1 });
    let speck = Hull::new(&grid(&[1e-300; 3], 3), 3).unwrap();
    assert_volumes(&speck, &[1.0, 3e-300, 0.0, 0.0], 1e-13);
    assert_eq!(speck.facets().len(), 6);
}

#[test]
fn a_budget_is_enough_exactly_when_the_simplices_fit() {
    let points = Random::new(11).on_sphere(100, 3);
    let budget = |limit| Budget::default().with_max_simplices(limit);
    assert_eq!(Hull::within(&points, 3, budget(196)).unwrap().simplices().len(), 196);
    assert_eq!(refusal(&points, 3, budget(195)), Error::TooManySimplices { rank: 3, limit: 195 });
}

#[test]
fn huge_hulls_are_refused() {
    let points = Random::new(12).on_sphere(200, 20);
    let error = refusal(&points, 20, Budget::default().with_max_bytes(4 << 20));
    assert!(matches!(error, Error::TooManySimplices { rank: 20, .. }));
    let error = refusal(&simplex(128), 128, Budget::default());
    assert!(matches!(error, Error::TooManySimplices { rank: 128, .. }));
}

#[test]
fn a_deadline_stops_the_hull_and_its_sums() {
    let (points, late) =
        (Random::new(13).on_sphere(500, 4), Budget::default().with_deadline(Instant::now()));
    assert_eq!(refusal(&points, 4, late), Error::DeadlinePassed);
    let hull = Hull::new(&points, 4).unwrap();
    for order in [1, 2] {
        assert_eq!(hull.intrinsic_volume_within(order, late), Err(Error::DeadlinePassed));
    }
}
