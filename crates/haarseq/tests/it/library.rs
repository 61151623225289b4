//! The library, called as a program calls it.

use std::fmt::Display;
use std::sync::Mutex;
use std::time::Duration;

use haarseq::intgeo::{self, Missing, Stop};
use haarseq::lowdisc::Space;
use haarseq::measure::{Error, Goal, Key, Measurer, Progress, Quantity, Step, Warning};
use haarseq::shapeio::{self, Reader};
use haarseq::{AnySpace, SpaceName};

use crate::support::Folder;

/// A corner of the unit cube, of volume 1/6.
const VERTICES: [f64; 12] = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
const TRIANGLES: [[u32; 3]; 4] = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]];

#[test]
fn a_name_gives_its_space_and_layout() {
    for (text, axes, len) in [
        ("cube:2", &[2][..], 2),
        ("sphere:4", &[4], 4),
        ("o:2", &[2, 2], 4),
        ("so:3", &[3, 3], 9),
        ("u:2", &[2, 2], 8),
        ("su:3", &[3, 3], 18),
        ("stiefel:4,2", &[4, 2], 8),
        ("grassmann:5,2", &[5, 2], 10),
    ] {
        let space = AnySpace::new(text.parse().unwrap()).unwrap();
        assert_eq!(space.name().to_string(), text);
        assert_eq!(space.layout().axes(), axes);
        assert_eq!((space.layout().len(), space.element_len()), (len, len));
    }
    assert!("so3".parse::<SpaceName>().is_err());
    let error = AnySpace::new(SpaceName::Stiefel(3, 5)).unwrap_err();
    assert!(error.to_string().starts_with("stiefel:3,5: "), "{error}");
}

#[test]
fn arrays_and_files_give_the_report_of_the_command() {
    let obj = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";
    let folder = Folder::with("corner.obj", obj);
    let measurer = Measurer::new().with_goal(Goal::Count(256)).with_seed(7);
    let of_file = measurer.measure_file(folder.path("corner.obj"), &Reader::new()).unwrap();
    let of_arrays = measurer.measure_mesh(&VERTICES, &TRIANGLES).unwrap();
    assert_eq!((&of_file.hull, &of_file.body), (&of_arrays.hull, &of_arrays.body));

    let json: serde_json::Value = serde_json::from_str(&of_arrays.to_json()).unwrap();
    let printed = folder.json("measure corner.obj -n 256 --seed 7");
    assert_eq!((&json["hull"], &json["body"]), (&printed["hull"], &printed["body"]));
    assert!((of_arrays.body.unwrap().volume.unwrap().value - 1.0 / 6.0).abs() < 1e-15);
}

/// The steps that `measure` goes through, without their estimates.
fn steps(keys: &[Key], measure: impl Fn(Measurer<'_>)) -> Vec<Step> {
    let steps = Mutex::new(Vec::new());
    let record = |progress: &Progress| {
        assert!((0.0..=1.0).contains(&progress.fraction));
        steps.lock().unwrap().push(progress.step);
    };
    measure(Measurer::new().with_only(keys).with_goal(Goal::Count(64)).with_progress(&record));
    let mut steps = steps.into_inner().unwrap();
    steps.retain(|step| !matches!(step, Step::Measuring(_, Some(_))));
    steps
}

#[test]
fn what_is_not_wanted_is_not_computed() {
    let shadow = Step::Measuring(Quantity::Body(Key::MeanShadow), None);
    let balls = |by: Measurer<'_>| drop(by.measure_balls(&VERTICES, &[1.0; 4], 3).unwrap());
    assert_eq!(steps(&[Key::MeanShadow], balls), [Step::Sorting, shadow]);
    let mesh = |by: Measurer<'_>| drop(by.measure_mesh(&VERTICES, &TRIANGLES).unwrap());
    assert_eq!(steps(&[Key::MeanShadow], mesh), [Step::Hull, Step::Sorting, shadow]);
    assert_eq!(steps(&[Key::MeanWidth], mesh), [Step::Hull]);

    let report = Measurer::new().with_only(&[Key::MeanShadow]).measure_points(&VERTICES, 3);
    let hull = report.unwrap().hull.unwrap();
    assert!(hull.mean_shadow.is_ok() && hull.surface_area == Err(Missing::NotRequested));
}

#[test]
fn warnings_and_errors_are_data() {
    let budget = Duration::from_millis(20);
    let hasty = Measurer::new().with_goal(Goal::Tolerance(1e-15)).with_time_budget(budget);
    let report = hasty.with_only(&[Key::Volume]).measure_balls(&VERTICES, &[1.0; 4], 3).unwrap();
    let [Warning::Shortfall { estimates, .. }] = &report.warnings[..] else { panic!("{report:?}") };
    assert_eq!(
        (estimates[0].0, estimates[0].1.stop),
        (Quantity::Body(Key::Volume), Stop::TimeBudget)
    );

    let any = Measurer::new().with_time_budget(Duration::MAX);
    let error = |measurer: Measurer<'_>| measurer.measure_points(&VERTICES, 3).unwrap_err();
    assert!(matches!(error(any.with_orders(&[4])), Error::Order { order: 4, dimension: 3 }));
    assert!(matches!(error(any.with_goal(Goal::Count(1))), Error::Count(1)));
    assert!(matches!(error(any.with_goal(Goal::Tolerance(f64::NAN))), Error::Tolerance(_)));
    assert!(matches!(any.measure_file("absent.csv", &Reader::new()), Err(Error::Read(_))));
    for result in [
        any.measure_points(&[], 3),
        any.measure_points(&VERTICES, 0),
        any.measure_points(&VERTICES, 5),
        any.measure_points(&VERTICES, usize::MAX),
        any.measure_points(&[0.0, f64::NAN], 1),
        any.measure_mesh(&VERTICES, &[[0, 1, 4]]),
        any.measure_balls(&VERTICES, &[1.0; 3], 3),
        any.measure_balls(&VERTICES, &[-1.0; 4], 3),
    ] {
        assert!(matches!(result, Err(Error::Shape(_))), "{result:?}");
    }
}

#[test]
fn a_precision_cuts_no_number() {
    let shape = Reader::new().read_bytes(b"A title\nx,y,z\n1,2,3\n").unwrap();
    let texts: [&dyn Display; 9] = [
        &SpaceName::Stiefel(120, 35),
        &Quantity::IntrinsicVolume(120),
        &Warning::File(shape.notes[0].clone()),
        &Error::Tolerance(-2207.5),
        &shape.notes[0],
        &shape.columns[0],
        &shapeio::Place::Line(2207),
        &Error::Read(Reader::new().read_bytes(b"1,2\n3\n").unwrap_err()),
        &intgeo::polyhull::Hull::new(&[0.0; 2207], 100).unwrap_err(),
    ];
    for text in texts {
        assert_eq!(format!("{text:.2}"), text.to_string());
    }
}
