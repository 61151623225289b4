//! The Euler angles of RELION and VPSC.

use shapeio::limits::MAX_COUNT;
use shapeio::{Array, Format, Note, Place, read_array_bytes};

use crate::samples::{STAR, VPSC};
use crate::support::assert_message;

#[track_caller]
fn read(file: &str) -> Array {
    read_array_bytes(file.as_bytes()).unwrap()
}

#[track_caller]
fn refuses(file: &str, place: &str, cause: &str) {
    assert_message(&read_array_bytes(file.as_bytes()).unwrap_err(), place, cause);
}

#[test]
fn star_angles_are_found_by_their_labels() {
    let later_table = format!("{STAR}\ndata_general\n_rlnNrClasses 3\n");
    for file in [STAR, &STAR.replace('\n', "\r\n"), &later_table] {
        let array = read(file);
        assert_eq!((array.format, array.place(1)), (Format::Star, Place::Line(17)));
        assert_eq!(array.data, [10.0, 20.0, 30.0, 40.0, 50.0, -60.0]);
        assert_eq!(array.columns.iter().map(|it| it.position).collect::<Vec<_>>(), [4, 5, 1]);
    }
    assert_eq!(read(&STAR.replace("AnglePsi", "ClassNumber")).data, [10.0, 20.0, 40.0, 50.0]);
}

#[test]
fn a_damaged_star_file_is_refused() {
    refuses(&STAR.replace(" 50", ""), "line 17:", "4 of its 5 values");
    refuses(&STAR.replace(" 50", " nan"), "line 17:", "NaN");
    refuses(&STAR.replace(" 7 10", " 10"), "line 17:", "4 of its 5 values");
    refuses(&STAR.replace("AngleRot", "OriginX"), "line 17:", "_rlnAngleRot");
    refuses(&STAR.replace("TiltPrior", "Tilt"), "", "both named");
    refuses(&STAR.repeat(2), "line 33:", "a second table");
}

/// The matrix Rz(a)·R(b)·Rz(c) of angles in degrees, where R rotates about x or y.
fn matrix(axis: usize, [a, b, c]: [f64; 3]) -> Vec<f64> {
    let rotate = |mut v: [f64; 3], axis: usize, degrees: f64| {
        let ((sin, cos), i, j) = (degrees.to_radians().sin_cos(), (axis + 1) % 3, (axis + 2) % 3);
        (v[i], v[j]) = (cos * v[i] - sin * v[j], sin * v[i] + cos * v[j]);
        v
    };
    let unit = |k| std::array::from_fn(|i| f64::from(i == k));
    (0..3).flat_map(|k| rotate(rotate(rotate(unit(k), 2, c), axis, b), 2, a)).collect()
}

#[test]
fn vpsc_gives_bunges_angles_in_each_convention() {
    let array = read(VPSC);
    assert_eq!((array.format, array.place(1)), (Format::Vpsc, Place::Line(6)));
    assert_eq!(array.data, [10.0, 20.0, 30.0, 0.25, 40.0, 50.0, -60.0, 0.75]);
    // Roe's second rotation is about y. So is that of Kocks, whose third angle is 180° less Roe's.
    for (line, about_y) in [("r,2", [10.0, 20.0, 30.0]), ("'K' 2 grains", [10.0, 20.0, 150.0])] {
        let found = matrix(0, read(&VPSC.replace("B 2", line)).data[..3].try_into().unwrap());
        assert!(found.iter().zip(matrix(1, about_y)).all(|(x, y)| (x - y).abs() < 1e-14), "{line}");
    }
    let steps = read(&(VPSC.to_owned() + &VPSC.replace("10 20", "11 21")));
    assert_eq!(steps.data, array.data);
    assert!(matches!(steps.notes[..], [Note::Textures { count: 2, .. }]));
    assert_eq!(read("A 1 2 3 4\nB 2 3 4 5\nC 3 4 5 6\n").format, Format::Table);
}

#[test]
fn a_damaged_vpsc_file_is_refused() {
    refuses(&VPSC.replace("B 2", "B 3"), "line 6:", "2 of the 3 grains");
    refuses(&VPSC.replace("B 2", "B 1"), "line 6:", "more data");
    refuses(&VPSC.replace(" 0.75 1.5", ""), "line 6:", "three angles and a weight");
    refuses(&VPSC.replace("B 2", "B 4000000000"), "line 4:", &format!("limit of {MAX_COUNT}"));
}

#[test]
fn a_comment_that_lists_angles_is_a_header() {
    for above in
        ["# psi rot tilt", "# Euler angles: psi rot tilt (deg)", "# psi rot tilt\n# from a search"]
    {
        let array = read(&format!("{above}\n1 2 3\n"));
        assert_eq!(array.columns[1].name.as_deref(), Some("rot"), "{above}");
    }
    let short = read("# psi rot tilt\n1 2 3 4\n");
    assert!(matches!(short.notes[..], [Note::UnfitHeader { line: 1, .. }]));
    let cell = read("# alpha = beta = 90\n# x y z\n1 2 3\n");
    assert_eq!(cell.columns[1].name.as_deref(), Some("y"));
    assert_eq!(read("# some Euler angles\n1 2 3\n").columns[1].name, None);
}
