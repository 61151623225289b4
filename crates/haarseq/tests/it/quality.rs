//! `haarseq quality`.

use std::f64::consts::SQRT_2;

use crate::support::{Folder, assert_near};

const OCTAHEDRON: &str = "x,y,z\n1,0,0\n-1,0,0\n0,1,0\n0,-1,0\n0,0,1\n0,0,-1\n";

#[test]
fn the_octahedron_has_its_closed_forms() {
    let folder = Folder::with("six.csv", OCTAHEDRON);
    let report = folder.json("quality sphere:3 six.csv");
    // Two random points of the sphere are 4/3 apart on average.
    let discrepancy = (4.0 / 3.0 - (4.0 * SQRT_2 + 2.0) / 6.0).sqrt();
    let random = (4.0 / 3.0 / 6.0f64).sqrt();
    assert_near(&report["discrepancy"], discrepancy, 1e-10);
    assert_near(&report["random_discrepancy"], random, 1e-10);
    assert_near(&report["ratio"], discrepancy / random, 1e-10);
    assert_near(&report["separation"], SQRT_2, 1e-15);
    assert_near(&report["separation_degrees"], 90.0, 1e-12);
    assert_near(&report["covering_radius_degrees"], SQRT_2.atan().to_degrees(), 1e-10);
    assert_near(&report["covering_radius"], (2.0 - 2.0 / 3f64.sqrt()).sqrt(), 1e-12);
    assert_eq!(report["covering_radius_is_exact"], true);
    assert!(folder.text("quality sphere:3 six.csv").contains("1.414 (90°)"));

    let pair = folder.json("quality sphere:3 six.csv -n 2");
    assert_eq!((&pair["count"], &pair["count_in_file"]), (&2.into(), &6.into()));
    assert_near(&pair["separation"], 2.0, 0.0);
}

#[test]
fn degrees_are_the_angles_between_rotations_and_between_lines() {
    let (sin, cos) = 20f64.to_radians().sin_cos();
    let folder = Folder::with("rotations.csv", format!("0,0,0,1\n0,{sin},0,{cos}\n"));
    folder.write("lines.csv", format!("1,0,0\n-{cos},{sin},0\n"));
    assert_near(&folder.json("quality so:3 rotations.csv")["separation_degrees"], 40.0, 1e-10);
    assert_near(&folder.json("quality grassmann:3,1 lines.csv")["separation_degrees"], 20.0, 1e-10);
}

#[test]
fn it_reads_whatever_sample_writes() {
    let folder = Folder::new();
    for (space, flag) in
        [("cube:5", ""), ("u:3", ""), ("stiefel:4,2", ""), ("so:3", " --quaternions")]
    {
        folder.bytes(&format!("sample {space} -n 256 -o a.npy"));
        folder.bytes(&format!("sample {space} -n 256 -o b.csv{flag}"));
        let ratio = folder.json(&format!("quality {space} a.npy"))["ratio"].as_f64().unwrap();
        assert!(ratio < 1.0, "{space}: {ratio}");
        assert_near(&folder.json(&format!("quality {space} b.csv"))["ratio"], ratio, 1e-9);
    }
}

#[test]
fn a_wrong_shape_or_row_is_named() {
    let folder = Folder::with("off.csv", format!("{OCTAHEDRON}\n0,0,2\n"));
    folder.fails("quality sphere:3 off.csv", 1, "off.csv: line 9 (row 7): the point is off");
    folder.fails("quality sphere:3 off.csv -n 2", 1, "by 3.000e0");
    folder.fails("quality so:3 off.csv", 1, "is 3, and so:3 needs 9, or 4");
    folder.bytes("sample o:3 -n 16 -o o.npy");
    folder.fails("quality so:3 o.npy", 1, "element [");
    folder.fails("quality u:3 o.npy", 1, "real with shape (16, 3, 3)");
    folder.fails("quality stiefel:9,1 o.npy", 1, "(COUNT, 9, 1)");
    folder.fails("quality o:3 absent.npy", 1, "absent.npy");
}

#[test]
fn one_point_and_a_space_of_one_point_can_be_plotted() {
    let folder = Folder::with("one.csv", "1\n");
    for space in ["so:1", "sphere:1", "cube:1"] {
        let report = folder.json(&format!("quality {space} one.csv --plot one.svg"));
        assert!(report["separation"].is_null());
        assert_eq!(report["ratio"].is_null(), space == "so:1");
        assert!(folder.read("one.svg").contains(&format!("1 point of {space}")));
    }
}

#[test]
fn warnings_are_in_the_json_too() {
    let folder = Folder::with("t.csv", "A survey\nx,y\n1,0\n0,1\n");
    let (stdout, stderr) = folder.run("quality sphere:2 t.csv --json");
    let report: serde_json::Value = serde_json::from_slice(&stdout).unwrap();
    assert_eq!(report["warnings"], serde_json::json!(["line 1 is not read as data"]));
    assert_eq!(stderr, "warning: t.csv: line 1 is not read as data\n");
}
