//! `haarseq measure` on the solids that meshes bound.

use std::fmt::Write;

use serde_json::Value;

use crate::support::{Folder, assert_near};

/// An OBJ file of boxes that are wound outward, each given by two opposite corners.
fn boxes(boxes: &[[[f64; 3]; 2]]) -> String {
    let mut text = String::new();
    for corners in boxes {
        for i in 0..8 {
            let [x, y, z] = [0, 1, 2].map(|k| corners[i >> k & 1][k]);
            writeln!(text, "v {x} {y} {z}").unwrap();
        }
        for face in
            [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]]
        {
            let [a, b, c, d] = face.map(|i| i - 8);
            writeln!(text, "f {a} {b} {c} {d}").unwrap();
        }
    }
    text
}

/// The report on a mesh, and its warnings, which standard error must have too.
fn measure(obj: &str, flags: &str) -> (Value, Vec<String>) {
    let (stdout, stderr) = Folder::with("m.obj", obj).run(&format!("measure m.obj --json{flags}"));
    let report: Value = serde_json::from_slice(&stdout).unwrap();
    let warnings: Vec<String> = serde_json::from_value(report["warnings"].clone()).unwrap();
    let lines: String = warnings.iter().map(|line| format!("warning: m.obj: {line}\n")).collect();
    assert_eq!(stderr, lines);
    (report, warnings)
}

#[test]
fn the_boundary_area_leaves_out_buried_faces() {
    let bars = boxes(&[[[0.0; 3], [2.0, 1.0, 1.0]], [[0.0; 3], [1.0, 2.0, 1.0]]]);
    let (report, warnings) = measure(&bars, "");
    for (key, expected) in [("volume", 3.0), ("boundary_area", 14.0), ("surface_area", 20.0)] {
        assert_near(&report["body"][key]["value"], expected, 1e-13);
        assert_eq!(report["body"][key]["stop"], "exact");
    }
    assert_eq!(warnings, [""; 0]);

    let table = Folder::with("m.obj", bars).text("measure m.obj --only boundary-area");
    assert!(table.ends_with("\n\nmesh\n  boundary area   14   closed form\n"), "{table}");
}

#[test]
fn two_readings_give_a_warning_with_both_volumes() {
    let nested = boxes(&[[[0.0; 3], [4.0; 3]], [[1.0; 3], [3.0; 3]]]);
    for flags in ["", " --only boundary-area"] {
        let (report, warnings) = measure(&nested, flags);
        assert_near(&report["body"]["boundary_area"]["value"], 120.0, 1e-12);
        assert!(
            matches!(&warnings[..], [line] if line.contains("is 56") && line.contains("is 64")),
            "{warnings:?}"
        );
    }
    assert_eq!(measure(&nested, " --only mean-shadow").1, [""; 0]);
}

#[test]
fn an_open_mesh_gives_a_warning_with_the_size_of_its_holes() {
    let closed = boxes(&[[[0.0; 3], [2.0, 3.0, 1.0]]]);
    let (open, _) = closed.trim_end().rsplit_once('\n').unwrap();
    let (report, warnings) = measure(open, "");
    assert!(report["body"]["volume"].is_null() && report["body"]["boundary_area"].is_null());
    assert_eq!(
        warnings,
        ["the mesh is open, so it has no volume: 1 hole, of area 6 and perimeter 10"]
    );
}

#[test]
fn the_hull_leaves_out_vertices_that_no_face_uses() {
    let cube = boxes(&[[[0.0; 3], [1.0; 3]]]);
    for (loose, count) in [("v 9 9 9\n", 1), ("v 1 1 1\nv 0.5 0.5 1\nv 0.5 0.5 0.5\n", 0)] {
        let (report, warnings) = measure(&format!("{loose}{cube}"), " --only volume");
        assert_near(&report["hull"]["volume"]["value"], 1.0, 1e-14);
        assert_eq!(warnings.iter().filter(|line| line.contains("no face uses")).count(), count);
    }
}

#[test]
fn a_volume_is_never_more_than_the_hulls() {
    for side in 1..=8 {
        let (report, _) =
            measure(&boxes(&[[[0.1; 3], [0.7, 1.3, 0.37 * f64::from(side)]]]), " --only volume");
        let volume = |of: &str| report[of]["volume"]["value"].as_f64().unwrap();
        assert!((0.0..1e-14).contains(&(volume("hull") - volume("body"))), "{report}");
    }
}
