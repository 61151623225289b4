//! `haarseq measure`.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::support::{Folder, assert_near};

/// The corners of the box with sides 1, 2, …, `n`.
fn corners(n: u32, separator: &str) -> String {
    let corner = |bits: u32| {
        let coordinates = (0..n).map(|axis| ((bits >> axis & 1) * (axis + 1)).to_string());
        coordinates.collect::<Vec<_>>().join(separator) + "\n"
    };
    (0..1 << n).map(corner).collect()
}

/// The 1 × 2 × 3 box, with the first `count` of its faces.
fn mesh(count: usize) -> String {
    let faces = ["0 1 3 2", "4 5 7 6", "0 1 5 4", "2 3 7 6", "0 2 6 4", "1 3 7 5"];
    let faces: String = faces[..count].iter().map(|face| format!("4 {face}\n")).collect();
    format!("OFF\n8 {count} 0\n{}{faces}", corners(3, " "))
}

fn assert_exact(quantity: &Value, expected: f64) {
    assert_near(&quantity["value"], expected, 1e-12 * expected);
    assert_eq!((&quantity["error"], &quantity["points"]), (&json!(0.0), &json!(0)));
}

fn assert_estimate(quantity: &Value, expected: f64, tolerance: f64) {
    let error = quantity["error"].as_f64().unwrap();
    assert!(error > 0.0 && error <= 1.01 * tolerance * expected, "{quantity}");
    assert_near(&quantity["value"], expected, 2.5 * error);
}

#[test]
fn a_box_has_closed_forms_and_estimates() {
    let folder = Folder::with("box.csv", corners(3, ","));
    let report = folder.json("measure box.csv");
    let hull = &report["hull"];
    assert_eq!(
        [&report["dimension"], &hull["vertices"], &report["body"]],
        [&json!(3), &json!(8), &Value::Null]
    );
    for (order, expected) in [1.0, 6.0, 11.0, 6.0].into_iter().enumerate() {
        assert_exact(&hull["intrinsic_volumes"][order], expected);
    }
    for (key, expected) in
        [("volume", 6.0), ("surface_area", 22.0), ("mean_width", 3.0), ("mean_shadow", 5.5)]
    {
        assert_exact(&hull[key], expected);
    }

    let hull = &folder.json("measure box.csv --estimate --orders 2,3 --tolerance 1e-4")["hull"];
    assert_estimate(&hull["surface_area"], 22.0, 1e-4);
    assert_exact(&hull["volume"], 6.0);
    assert!(hull["intrinsic_volumes"][1].is_null() && hull["mean_width"].is_null());
}

#[test]
fn the_seed_and_method_matter_and_the_threads_do_not() {
    let folder = Folder::with("box.csv", corners(3, ","));
    let width = |flags: &str| {
        folder.json(&format!("measure box.csv --estimate -n 1600 {flags}"))["hull"]["mean_width"]
            .take()
    };
    let first = width("--threads 1");
    assert_eq!(first["points"], 1600);
    assert_eq!(first, width("--threads 3"));
    assert_ne!(first, width("--seed 1"));
    assert!(width("--method random")["error"].as_f64() > first["error"].as_f64());
}

#[test]
fn a_mesh_has_a_volume_only_if_it_is_closed() {
    let folder = Folder::with("closed.off", mesh(6));
    let body = &folder.json("measure closed.off")["body"];
    assert_exact(&body["volume"], 6.0);
    assert_exact(&body["surface_area"], 22.0);
    assert_estimate(&body["mean_shadow"], 5.5, 1e-3);

    // A line that meets the box meets two faces, so the shadow does not miss one.
    folder.write("open.off", mesh(5));
    let report: Value = serde_json::from_slice(&folder.run("measure open.off --json").0).unwrap();
    let body = &report["body"];
    assert!(body["volume"].is_null());
    assert_exact(&body["surface_area"], 16.0);
    assert_estimate(&body["mean_shadow"], 5.5, 1e-3);
    let table = String::from_utf8(folder.run("measure open.off").0).unwrap();
    assert!(table.contains("the mesh is open") && table.contains(" ± 0.00"), "{table}");
}

#[test]
fn overlapping_balls_count_once() {
    let folder = Folder::with("pair.csv", "x,y,z,radius\n0,0,0,1\n1,0,0,1\n");
    let report = folder.json("measure pair.csv --balls --tolerance 3e-3");
    assert_estimate(&report["body"]["volume"], 2.25 * PI, 3e-3);
    assert_estimate(&report["body"]["surface_area"], 6.0 * PI, 3e-3);
    assert!(report["hull"].is_null());
}

#[test]
fn what_only_leaves_out_is_null() {
    let given = |part: &Value| -> Vec<String> {
        let keys = part.as_object().unwrap().iter();
        keys.filter(|(_, value)| value.is_object()).map(|(key, _)| key.clone()).collect()
    };
    let folder = Folder::with("box.off", mesh(6));
    let report = folder.json("measure box.off --only mean-width,surface-area --orders 3");
    assert_eq!(given(&report["hull"]), ["surface_area", "mean_width"]);
    assert_eq!(given(&report["body"]), ["surface_area"]);
    assert!(report["hull"]["intrinsic_volumes"][2].is_null());
    assert_exact(&report["hull"]["intrinsic_volumes"][3], 6.0);
    let table = folder.text("measure box.off --only mean-width");
    assert!(!table.contains("volume") && !table.contains("mesh"), "{table}");

    folder.write("ball.csv", "0,0,0,2\n");
    let report = folder.json("measure ball.csv --balls --only boundary-area");
    assert_eq!(given(&report["body"]), ["boundary_area"]);
    assert_near(&report["body"]["boundary_area"]["value"], 16.0 * PI, 0.2);
    assert!(folder.run("measure ball.csv --balls --only mean-width").1.contains("not measured"));
}

#[test]
fn columns_and_notes_are_reported() {
    let folder = Folder::with("t.csv", "A survey\nid,east,north\n7,0,0\n8,2,0\n9,0,3\n");
    let (stdout, stderr) = folder.run("measure t.csv --columns north,2 --json");
    let report: Value = serde_json::from_slice(&stdout).unwrap();
    assert_eq!(
        report["columns"],
        json!([{"position": 3, "name": "north"}, {"position": 2, "name": "east"}])
    );
    assert_exact(&report["hull"]["volume"], 3.0);
    assert_eq!(stderr, "warning: t.csv: line 1 is not read as data\n");
    let table = String::from_utf8(folder.run("measure t.csv").0).unwrap();
    assert!(table.contains(r#"columns 2 ("east"), 3 ("north")"#), "{table}");
    let table = String::from_utf8(folder.run("measure t.csv --columns 1,2,3").0).unwrap();
    assert!(table.contains(r#"columns 1 ("id"), 2 ("east"), 3 ("north")"#), "{table}");
    assert!(table.contains("flat: it spans 2 dimensions"), "{table}");
}

#[test]
fn a_budget_that_ends_first_gives_a_warning() {
    let folder = Folder::with("box.off", mesh(6));
    let (stdout, stderr) = folder.run("measure box.off --tolerance 1e-15 --max-seconds 0.1 --json");
    let report: Value = serde_json::from_slice(&stdout).unwrap();
    assert_eq!(report["body"]["mean_shadow"]["stop"], "time");
    assert!(stderr.contains("budget of 0.1 s") && stderr.contains("mean shadow"), "{stderr}");
}

#[test]
fn a_hull_that_is_given_up_leaves_the_mean_width() {
    let folder = Folder::new();
    folder.bytes("sample sphere:30 -n 300 -o ball.npy");
    let (stdout, stderr) =
        folder.run("measure ball.npy --orders 1,30 -n 64 --max-seconds 1 --json");
    let hull = &serde_json::from_slice::<Value>(&stdout).unwrap()["hull"];
    assert!(hull["volume"].is_null() && hull["vertices"].is_null());
    // Twice the largest of 300 normals of variance 1/30 is about 1.
    assert_near(&hull["mean_width"]["value"], 1.0, 0.2);
    assert!(stderr.contains("given up") && stderr.contains("missing V_30"), "{stderr}");
}

#[test]
fn a_measure_out_of_range_is_a_warning_or_an_error() {
    for (points, key, warning) in [
        ("0,0\n1e200,0\n0,1e200\n", "volume", "missing V_2: it is outside"),
        ("0,0\n1.2e308,0\n", "surface_area", "missing the surface area: it is outside"),
    ] {
        let (stdout, stderr) = Folder::with("huge.csv", points).run("measure huge.csv --json");
        let hull = &serde_json::from_slice::<Value>(&stdout).unwrap()["hull"];
        assert!(hull[key].is_null() && hull["mean_width"]["value"].is_f64(), "{hull}");
        assert!(stderr.contains(warning) && stderr.lines().count() == 1, "{stderr}");
    }
    let folder = Folder::with("ball.csv", "0,0,0,1e120\n");
    folder.fails("measure ball.csv --balls", 1, "a 3-dimensional measure is outside the range");
}

#[test]
fn a_bad_file_gives_its_name_the_place_and_the_cause() {
    let folder = Folder::with("plot.svg", "old");
    for (name, contents, flags, cause) in [
        ("empty.csv", "", "", "empty.csv: "),
        ("ragged.csv", "1,2\n3,4\n5,6,7\n", "", "ragged.csv: line 3: "),
        ("nan.csv", "1,2\n3,nan\n", "", "nan.csv: line 2: "),
        ("face.obj", "v 0 0 0\nv 1 0 0\nf 1 2 9\n", "", "face.obj: line 3: "),
        ("balls.csv", "0,0,0,-1\n", " --balls", "negative"),
        ("two.csv", "1,2\n", " --columns 3", "two.csv: "),
    ] {
        folder.write(name, contents);
        folder.fails(&format!("measure {name} --json --plot plot.svg{flags}"), 1, cause);
    }
    assert_eq!((folder.read("plot.svg"), folder.names().len()), ("old".to_owned(), 7));
}

#[cfg(unix)]
#[test]
fn names_stay_text() {
    let name = "<script>&\u{1b}[2J\n.csv";
    let folder = Folder::with(name, "a\u{202e}<b>,c\u{9b}\n0,0\n1,0\n0,1\n");
    let table = folder.text(&format!("measure {name} --plot plot.svg"));
    let svg = folder.read("plot.svg");
    assert!(svg.contains("&lt;script&gt;&amp;") && svg.contains("closed form"));
    for text in [table, svg, folder.json(&format!("measure {name}")).to_string()] {
        assert!(!text.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{text}");
    }
    folder.fails(&format!("quality sphere:2 {name}"), 1, "<script>");
}
