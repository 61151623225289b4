//! Bad input, budgets, cancellation and threads.

use std::convert::Infallible;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use powder::lowdisc::{self, worklimit::Limit};
use powder::{CallError, Error, Line, Obstacle, Powder, Stop, Tolerance};

use crate::reference::Direction;
use crate::{assert_meets, errors, even_edges, relative, total, with_symmetry};

fn kink(u: &Direction) -> [f64; 1] {
    [(u.z.abs() - 0.4).abs()]
}

/// Ten bins on [0, 1], and the masses that `kink` gives them.
fn kink_bins() -> (Vec<f64>, [f64; 10]) {
    (even_edges([0.0, 1.0], 10), [0.2, 0.2, 0.2, 0.2, 0.1, 0.1, 0.0, 0.0, 0.0, 0.0])
}

#[test]
fn bad_options_are_named() {
    let message =
        |powder: Powder, edges: &[f64]| powder.spectrum(edges, kink).unwrap_err().to_string();
    for (edges, cause) in [
        (&[][..], "number of edges is 0"),
        (&[1.0], "number of edges is 1"),
        (&[0.0, 1.0, 1.0], "edge 2 is 1.0 and the one before is 1.0"),
        (&[1.0, 0.0], "must rise"),
        (&[0.0, f64::NAN], "edge 1 is NaN"),
        (&[f64::NEG_INFINITY, 0.0], "edge 0 is -inf"),
    ] {
        assert!(message(Powder::new(), edges).contains(cause), "{cause}");
    }
    let powder = Powder::new();
    for (powder, cause) in [
        (powder.with_width(-1.0), "width is -1.0"),
        (powder.with_width(f64::NAN), "width is NaN"),
        (powder.with_width(f64::INFINITY), "width is inf"),
        (powder.with_width(1e-320), "width is 1e-320"),
        (powder.with_resolution(0.0), "resolution is 0"),
        (powder.with_tolerance(relative(0.0)), "tolerance is 0"),
        (powder.with_tolerance(relative(f64::NAN)), "tolerance is NaN"),
        (powder.with_tolerance(Tolerance::Relative(0.1)), "Tolerance::Norm"),
        (powder.with_point_budget(17), "must be at least 18"),
    ] {
        assert!(message(powder, &[0.0, 1.0]).contains(cause), "{cause}");
    }
    assert!(
        message(powder.with_width(1e-9), &even_edges([0.0, 1.0], 100_000)).contains("too narrow")
    );
}

#[test]
fn bad_lines_are_named() {
    let error = |function: fn(&Direction) -> Vec<Line>| {
        Powder::new().spectrum(&[0.0, 1.0], function).unwrap_err()
    };
    assert_eq!(error(|_| Vec::new()), Error::NoLines);
    assert!(matches!(
        error(|u| vec![0.0.into(); 1 + usize::from(u.z > 0.9)]),
        Error::LineCount { .. }
    ));
    let at_pole = error(|u| vec![0.0.into(), (1.0 / (1.0 - u.z)).into()]);
    assert_eq!(
        at_pole,
        Error::Position { line: 1, position: f64::INFINITY, direction: [0.0, 0.0, 1.0] }
    );
    assert!(matches!(
        error(|u| vec![Line { position: 0.0, intensity: u.x.sqrt() }]),
        Error::Intensity { .. }
    ));

    let short =
        Powder::new().spectrum_batches(&[0.0, 1.0], |_| Ok::<_, Infallible>(vec![0.0.into(); 5]));
    assert!(matches!(short, Err(CallError::Library(Error::BatchLength { lines: 5, .. }))));
    let own = Powder::new()
        .try_spectrum(&[0.0, 1.0], |u| if u.x > 0.5 { Err("mine") } else { Ok([u.x]) });
    assert_eq!(own, Err(CallError::Function("mine")));
}

#[test]
fn a_point_budget_is_kept_and_gives_the_best_spectrum_so_far() {
    let (edges, truth) = kink_bins();
    for (budget, most_error) in
        [(6, 2.0), (20, 0.5), (50, 0.3), (100, 0.3), (400, 0.02), (1000, 0.01)]
    {
        let calls = AtomicU64::new(0);
        let counted = |u: &Direction| (calls.fetch_add(1, Relaxed), kink(u)).1;
        let powder = with_symmetry("mmm").with_tolerance(Tolerance::None).with_point_budget(budget);
        let spectrum = powder.spectrum(&edges, counted).unwrap();
        let [error, reported] = errors(&spectrum, &truth);
        assert!(
            error < most_error && (error < reported || spectrum.bins.is_doubtful),
            "{budget}: {error}"
        );
        assert_eq!(
            (spectrum.bins.stop, spectrum.bins.is_doubtful),
            (Stop::PointBudget, budget < 100)
        );
        assert!(spectrum.bins.points == calls.load(Relaxed) && spectrum.bins.points <= budget);
        assert!((total(&spectrum) - 1.0).abs() < 1e-12 && spectrum.obstacle.is_none());
    }
}

#[test]
fn no_time_gives_the_roughest_spectrum_and_cancelling_gives_none() {
    let (edges, _) = kink_bins();
    let spectrum =
        with_symmetry("mmm").with_time_budget(Duration::ZERO).spectrum(&edges, kink).unwrap();
    assert_eq!((spectrum.bins.stop, spectrum.bins.is_doubtful), (Stop::TimeBudget, true));
    assert!(spectrum.bins.points == 6 && (total(&spectrum) - 1.0).abs() < 1e-12);

    let ((limit, canceller), calls) = (Limit::NONE.cancellable(), AtomicU64::new(0));
    let cancelling = |u: &Direction| {
        if calls.fetch_add(1, Relaxed) == 200 {
            canceller.cancel();
        }
        kink(u)
    };
    let outcome = limit.scope(|| with_symmetry("mmm").spectrum(&edges, cancelling));
    assert_eq!(outcome, Err(lowdisc::Error::OutOfTime.into()));
}

#[test]
fn a_tolerance_past_the_precision_is_not_claimed() {
    let powder = with_symmetry("mmm").with_width(0.1).with_tolerance(relative(1e-12));
    let spectrum = powder.spectrum(&[0.0, 0.5, 1.0], |u| [u.z * u.z]).unwrap();
    assert!(
        spectrum.obstacle == Some(Obstacle::Precision) && spectrum.bins.stop != Stop::Tolerance
    );
    assert!(spectrum.bins.error[0] < 2e-7 && spectrum.bins.points < 100);

    // The Gaussian is cut off at 7 standard deviations.
    let tail = with_symmetry("mmm").with_width(1.0).spectrum(&[6.6, 8.0], |_| [0.0]).unwrap();
    assert!(tail.obstacle == Some(Obstacle::Precision) && tail.bins.error[0] > 1.3e-12);
    assert!(tail.below.error < 1e-11);
}

#[test]
fn a_spectrum_with_no_intensity_is_doubtful_and_one_beside_the_bins_is_not() {
    let dark =
        Powder::new().spectrum(&[0.0, 1.0], |u| [Line { position: u.z, intensity: 0.0 }]).unwrap();
    assert!(dark.bins.is_doubtful && dark.bins.value == [0.0] && dark.bins.points > 4000);
    let beside = Powder::new().spectrum(&[5.0, 6.0], |u| [u.z]).unwrap();
    assert!(!beside.bins.is_doubtful && beside.bins.value == [0.0] && beside.bins.error == [0.0]);
    assert!((beside.below.value - 1.0).abs() < 1e-14);
}

#[test]
fn one_bin_and_very_many_work() {
    for bins in [1, 100_000] {
        let spectrum =
            with_symmetry("mmm").spectrum(&even_edges([0.1, 0.9], bins), |u| [u.z.abs()]);
        assert_meets(&spectrum.unwrap(), &vec![0.8 / bins as f64; bins], 1e-3);
    }
}

#[test]
fn threads_and_batches_give_the_same_bits() {
    let (edges, powder) = (kink_bins().0, with_symmetry("mmm").with_width(0.01));
    let lines = |rows: &[f64]| {
        rows.chunks(3).map(|row| kink(&Direction::from_row_slice(row))[0].into()).collect()
    };
    let batched = powder.spectrum_batches(&edges, |rows| Ok::<_, Infallible>(lines(rows))).unwrap();
    // Only a slow function is shared among threads.
    let slow = |u: &Direction| (std::thread::sleep(Duration::from_micros(20)), kink(u)).1;
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert_eq!(pool.install(|| powder.spectrum(&edges, slow)).unwrap(), batched);
    }
}
