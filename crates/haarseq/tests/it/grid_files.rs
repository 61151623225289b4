//! `haarseq quality` on grids: symmetries, weights, angles and rounded points.

use std::f64::consts::SQRT_2;

use serde_json::Value;

use crate::support::{Folder, assert_near};

/// The report, which may have warnings.
fn report(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_slice(&folder.run(&format!("quality {arguments} --json")).0).unwrap()
}

fn assert_same(a: &Value, b: &Value, tolerance: f64) {
    for key in ["discrepancy", "separation", "covering_radius"] {
        assert_near(&a[key], b[key].as_f64().unwrap(), tolerance);
    }
}

fn csv<'a, R: IntoIterator<Item = &'a f64>>(rows: impl Iterator<Item = R>) -> String {
    let line = |row: R| row.into_iter().map(f64::to_string).collect::<Vec<_>>().join(",");
    rows.map(|row| line(row) + "\n").collect()
}

#[test]
fn the_tetrahedral_group_is_read_in_three_forms() {
    let folder = Folder::with("rounded.txt", include_str!("grids/quaternions_4_decimals.txt"));
    folder.write("weights.csv", include_str!("grids/quaternions_weight.csv"));
    folder.write("angles.cry", include_str!("grids/euler_weight.cry"));
    for name in ["weights.csv", "angles.cry"] {
        let report = folder.json(&format!("quality so:3 {name}"));
        assert_near(&report["covering_radius_degrees"], 90.0, 1e-6);
        assert_eq!((&report["count"], &report["weighted"]), (&12.into(), &true.into()));
    }
    let rounded = report(&folder, "so:3 rounded.txt");
    assert_near(&rounded["covering_radius_degrees"], 90.0, 0.02);
    assert!(rounded["warnings"][0].as_str().unwrap().contains("put back"));
}

#[test]
fn it_confirms_the_radius_of_a_grid_in_every_form() {
    let folder = Folder::new();
    for (space, file, form, axes) in [
        ("so:3", "a.npy", "", ""),
        ("so:3", "a.npy", " --quaternions --weights", ""),
        ("so:3", "a.csv", " --weights", " --euler xzy"),
        ("so:3", "a.cry", "", " --euler zyz"),
        ("sphere:3", "a.cry", "", ""),
        ("grassmann:3,1", "a.npy", "", ""),
    ] {
        let (_, stderr) =
            folder.run(&format!("grid {space} -n 9 --symmetry D3 -o {file}{form}{axes}"));
        let radius = stderr.split_once("radius ").unwrap().1.split_once('°').unwrap().0;
        let report = folder.json(&format!("quality {space} {file} --symmetry 32{axes}"));
        assert_near(&report["covering_radius_degrees"], radius.parse().unwrap(), 1e-4);
    }
}

#[test]
fn a_symmetry_gives_what_the_images_give() {
    let folder = Folder::new();
    for space in ["so:3", "sphere:3", "grassmann:3,1"] {
        let points = folder.bytes(&format!("sample {space} -n 21 --method random"));
        let array = shapeio::read_array_bytes(&points).unwrap();
        // D2 changes the signs of two columns.
        let signs = [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]];
        let image = |k: &[f64; 3]| {
            array.data.iter().zip(k.iter().cycle()).map(|(x, k)| x * k).collect::<Vec<_>>()
        };
        let images: Vec<f64> = signs.iter().flat_map(image).collect();
        folder.write("points.csv", points);
        folder.write("images.csv", csv(images.chunks(array.shape[1])));
        let whole = folder.json(&format!("quality {space} images.csv"));
        let part = folder.json(&format!("quality {space} points.csv --symmetry D2"));
        assert_same(&part, &whole, 1e-10);
        assert_near(&part["ratio"], whole["ratio"].as_f64().unwrap(), 1e-9);
    }
    folder.write("vertex.csv", "0,0,1\n");
    assert_near(
        &folder.json("quality sphere:3 vertex.csv --symmetry O")["separation"],
        SQRT_2,
        1e-14,
    );
}

#[test]
fn a_weight_of_two_counts_a_point_twice() {
    let folder = Folder::with("twice.csv", "1,0\n0,1\n0,1\n-1,0\n");
    folder.write("named.csv", "Weight,x,y\n0,0,-1\n1e300,1,0\n2e300,0,1\n1e300,-1,0\n");
    folder.write("bare.csv", "1,0,3\n0,1,6\n-1,0,3\n");
    let expected = folder.json("quality sphere:2 twice.csv")["discrepancy"].as_f64().unwrap();
    assert_near(
        &folder.json("quality sphere:2 named.csv --plot a.svg")["discrepancy"],
        expected,
        1e-14,
    );
    let bare = report(&folder, "sphere:2 bare.csv");
    assert_near(&bare["discrepancy"], expected, 1e-14);
    assert!(bare["warnings"][0].as_str().unwrap().contains("read as the weight"));
    assert_eq!(folder.json("quality sphere:2 bare.csv --columns 1,2")["weighted"], false);
    folder.fails("quality sphere:2 named.csv -n 1", 1, "their sum must be positive");
}

#[test]
fn the_scalar_is_found_by_its_name_or_else_is_warned_of() {
    let folder = Folder::new();
    let last = folder.bytes("sample so:3 -n 30 --quaternions");
    let rows = shapeio::read_array_bytes(&last).unwrap();
    let first = csv(rows.elements().map(|q| [&q[3], &q[0], &q[1], &q[2], &1.0]));
    folder.write("last.csv", last);
    folder.write("named.csv", format!("q0,q1,q2,q3,weight\n{first}"));
    folder.write("bare.csv", first);
    let reversed = csv(rows.elements().map(|q| q.iter().rev()));
    folder.write("reversed.csv", format!("qw,qz,qy,qx\n{reversed}"));
    let expected = folder.json("quality so:3 last.csv --symmetry C3");
    for file in [
        "named.csv",
        "reversed.csv",
        "named.csv --columns Q1,q2,q3,1",
        "bare.csv --columns 2,3,4,1,5",
    ] {
        assert_same(&folder.json(&format!("quality so:3 {file} --symmetry C3")), &expected, 1e-12);
    }
    let misread = report(&folder, "so:3 bare.csv --symmetry C3");
    assert!(misread["warnings"][0].as_str().unwrap().contains("--columns 2,3,4,1"));
}

#[test]
fn rounded_points_are_put_back_on_every_kind_of_space() {
    let folder = Folder::new();
    for space in ["sphere:3", "so:3", "o:2", "grassmann:3,1", "stiefel:3,2", "su:2", "u:2"] {
        let exact = folder.bytes(&format!("sample {space} -n 40"));
        let array = shapeio::read_array_bytes(&exact).unwrap();
        let rounded: Vec<f64> = array.data.iter().map(|x| (x * 1e3).round() / 1e3).collect();
        folder.write("exact.csv", exact);
        folder.write("rounded.csv", csv(rounded.chunks(array.shape[1])));
        let expected = folder.json(&format!("quality {space} exact.csv"));
        let found = report(&folder, &format!("{space} rounded.csv"));
        assert_near(&found["discrepancy"], expected["discrepancy"].as_f64().unwrap(), 1e-3);
        assert_near(&found["separation"], expected["separation"].as_f64().unwrap(), 2e-3);
        assert!(found["warnings"][0].as_str().unwrap().contains("put back"), "{space}");
    }
}

#[test]
fn what_cannot_be_read_one_way_says_how_it_can() {
    let folder = Folder::with("angles.csv", "10,20,30\n40,50,60\n");
    folder.write("weighted.csv", "10,20,30,1\n");
    folder.write("radians.csv", "1,2,3\n4,0.5,6\n");
    folder.write("short.cry", "3\n10 20 0.5\n30 40 0.5\n");
    folder.write("two.cry", "2\r\n10 20 0.5\r\n30 40 0.5\r\n");
    folder.write("bare.cry", "10 20 0.5\n");
    folder.bytes("sample so:3 -n 5 --euler ZXZ -o angles.npy");
    for (arguments, status, cause) in [
        ("so:3 angles.csv", 1, "--euler"),
        ("so:3 angles.npy", 1, "--euler"),
        ("so:3 weighted.csv", 1, "--euler"),
        ("so:3 angles.csv --euler ZYZ --columns 1,2", 1, "is 2, and --euler needs 3"),
        ("so:3 angles.csv --euler ZYZ --columns 1,2,psi", 1, "no numeric column \"psi\""),
        ("so:3 angles.npy --euler ZYZ --columns 1,2,4", 1, "no numeric column \"4\""),
        ("so:3 angles.csv --euler bunge", 2, "ZXY, ZXZ"),
        ("so:3 angles.csv --symmetry cubic", 2, "T, O and I"),
        ("sphere:3 angles.csv --euler ZYZ", 2, "--euler is for so:3"),
        ("o:3 angles.csv --symmetry O", 2, "a symmetry is for so:3"),
        ("sphere:3 short.cry", 1, "as 3, and there are 2"),
        ("sphere:3 bare.cry", 1, "starts with a line"),
        ("so:3 two.cry", 1, "3 for sphere:3"),
    ] {
        folder.fails(&format!("quality {arguments}"), status, cause);
    }
    assert!(folder.run("quality so:3 radians.csv --euler ZYZ").1.contains("radians"));
}
