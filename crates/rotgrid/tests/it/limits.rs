use std::ops::ControlFlow;

use rotgrid::Domain::{Directions, Lines, Rotations};
use rotgrid::Error;
use rotgrid::Size::{Count, Resolution};

use crate::support::{of, random_points};

#[test]
fn a_size_past_the_limit_is_refused_with_the_finest_that_fits() {
    for space in [of(Rotations, "C1"), of(Rotations, "D1000"), of(Directions, "I"), of(Lines, "C2")]
    {
        let start = |size| space.grid_with_progress(size, |_| ControlFlow::Break(())).unwrap_err();
        for degrees in [0.0, -1.0, f64::NAN, f64::INFINITY] {
            assert!(matches!(start(Resolution(degrees)), Error::BadResolution { .. }));
        }
        assert!(
            matches!(start(Resolution(5e-324)), Error::TooFine { count, .. } if count.is_finite())
        );
        let Error::TooFine { count, limit, finest, .. } = start(Resolution(0.01)) else { panic!() };
        assert!(count > limit as f64);
        assert_eq!(start(Resolution(finest)), Error::Cancelled);
        assert!(matches!(start(Resolution(0.99 * finest)), Error::TooFine { .. }));
        for count in [0, limit + 1, usize::MAX] {
            assert_eq!(start(Count(count)), Error::Count { count, limit });
        }
    }
}

#[test]
fn bad_points_are_named() {
    let radius = |points: &[f64]| of(Lines, "C2").covering_radius_degrees(points).unwrap_err();
    assert!(matches!(radius(&[]), Error::Count { count: 0, .. }));
    assert_eq!(radius(&[1.0; 4]), Error::Ragged { len: 4, point_len: 3 });
    for x in [0.0, 1.01, f64::NAN, f64::INFINITY] {
        assert!(matches!(radius(&[1.0, 0.0, 0.0, x, 0.0, 0.0]), Error::NotUnit { index: 1, .. }));
    }
}

#[test]
fn progress_rises_to_one_and_can_cancel_at_any_call() {
    let (space, size) = (of(Rotations, "C1"), Count(20));
    let mut fractions = Vec::new();
    let watched = space.grid_with_progress(size, |fraction| {
        fractions.push(fraction);
        ControlFlow::Continue(())
    });
    assert_eq!(watched, space.grid(size));
    assert!(fractions.len() > 3 && fractions.is_sorted() && fractions.ends_with(&[1.0]));
    for last in 1..=fractions.len() {
        let mut calls = 0;
        let cancelled = space.grid_with_progress(size, |_| {
            calls += 1;
            if calls == last { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        assert_eq!((cancelled, calls), (Err(Error::Cancelled), last));
    }

    let points: Vec<f64> = random_points(4, 0).take(100).flatten().collect();
    let cancelled =
        space.covering_radius_degrees_with_progress(&points, |_| ControlFlow::Break(()));
    assert_eq!(cancelled, Err(Error::Cancelled));
}
