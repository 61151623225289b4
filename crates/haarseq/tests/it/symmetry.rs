//! `--symmetry` and `--side`, as names and as files.

use haarseq::pointgroup::{Symmetry, quaternion};

use crate::support::{Folder, assert_near};

fn table(rows: impl IntoIterator<Item: AsRef<[f64]>>) -> String {
    let line = |row: &[f64]| row.iter().map(|x| format!("{x:.4} ")).collect::<String>() + "\n";
    rows.into_iter().map(|row| line(row.as_ref())).collect()
}

fn radius(folder: &Folder, line: &str) -> f64 {
    let (json, _) = folder.run(&format!("quality {line} --json"));
    let report: serde_json::Value = serde_json::from_slice(&json).unwrap();
    report["covering_radius_degrees"].as_f64().unwrap()
}

#[test]
fn a_file_of_matrices_or_quaternions_is_its_group() {
    let matrices = "I2".parse::<Symmetry>().unwrap().matrices();
    let quaternions: Vec<_> = matrices.iter().map(quaternion::from_matrix).collect();
    let first = table(quaternions.iter().map(|&[x, y, z, w]| [w, x, y, z]));
    let folder = Folder::with("rows.txt", table(matrices.iter().map(|k| k.concat())));
    folder.write("blocks.txt", table(matrices.concat()));
    folder.write("last.txt", table(&quaternions));
    folder.write("named.txt", format!("w x y z\n{first}"));
    folder.write("first.txt", first);
    folder.run("grid so:3 -n 9 --symmetry I2 -o grid.npy");
    let of = |group: &str| radius(&folder, &format!("so:3 grid.npy --symmetry {group}"));
    for file in ["rows.txt", "blocks.txt", "last.txt", "named.txt", "first.txt"] {
        assert!((of(file) - of("I2")).abs() < 0.02, "{file}");
    }
    assert!(of("I1") > of("I2") + 3.0);
    // In the other order these quaternions are the group I1.
    let warns =
        |file| folder.run(&format!("sample so:3 -n 1 --symmetry {file}")).1.contains("warning");
    assert!(warns("first.txt") && !warns("named.txt") && !warns("rows.txt"));
}

#[test]
fn the_side_matters_and_is_reported() {
    let folder = Folder::new();
    let (_, stderr) = folder.run("grid so:3 --resolution 20 --symmetry -3m --side left -o a.npy");
    let line = "symmetry D3: 3-fold axis along z, 2-fold axis along x; on the left, so g and \
                k·g are equivalent";
    assert_eq!(stderr.lines().next(), Some(line));
    assert!(folder.text("quality so:3 a.npy --symmetry 32 --side left").contains(line));
    let report = folder.json("quality so:3 a.npy --symmetry 32 --side left");
    assert_eq!(report["symmetry_side"], "left");
    assert_near(&report["covering_radius_degrees"], 19.5, 0.5);
    assert!(radius(&folder, "so:3 a.npy --symmetry 32") > 22.0);
}

#[test]
fn a_crystal_file_has_the_crystal_on_the_side_of_the_first_angle() {
    let folder = Folder::new();
    folder.run("grid so:3 --resolution 20 --symmetry Tz3 -o a.cry");
    folder.write("a.txt", folder.read("a.cry").split_once('\n').unwrap().1);
    let of = |flags: &str| radius(&folder, &format!("so:3 {flags} --symmetry Tz3"));
    assert!(of("a.cry") <= 20.0 && of("a.txt --euler ZYZ --side left") <= 20.0);
    assert!(of("a.txt --euler ZYZ") > 22.0 && of("a.cry --side right") > 22.0);
}

#[test]
fn a_mirror_counts_on_directions_and_a_product_has_a_group_for_each_part() {
    let folder = Folder::with("pole.csv", "0,0,1\n");
    assert!((radius(&folder, "sphere:3 pole.csv --symmetry m") - 90.0).abs() < 1e-6);
    assert_near(&folder.json("quality sphere:3 pole.csv --symmetry m")["separation"], 2.0, 1e-14);

    let (points, stderr) = folder.run("sample csphere:2+sphere:3 -n 50 --symmetry phase+mmm");
    let array = shapeio::read_array_bytes(&points).unwrap();
    assert_eq!(array.columns[1].name.as_deref(), Some("p1_x1_im"));
    assert!(array.elements().all(|row| row[1] == 0.0 && row[4..].iter().all(|&x| x >= 0.0)));
    assert!(stderr.starts_with("symmetry D2h: ") && stderr.lines().count() == 1, "{stderr}");

    let warns =
        |flags| folder.run(&format!("rule {flags} --degree 5 --seed 1")).1.contains("every seed");
    assert!(warns("sphere:3 --symmetry mmm"));
    assert!(!warns("sphere:3 --symmetry -1") && !warns("so:3 --symmetry mmm"));
}

#[test]
fn a_symmetry_that_cannot_be_used_names_the_cause() {
    let folder = Folder::with("open.txt", "1 0 0 0 1 0 0 0 1\n0 -1 0 1 0 0 0 0 1\n");
    folder.write("skew.txt", "1 0 0\n1 1 0\n0 0 1\n");
    folder.write("pairs.txt", "1 0\n0 1\n");
    folder.write("long.txt", "0 0 0 2\n");
    for (line, status, cause) in [
        ("sample so:4 -n 1 --symmetry C2", 2, "a point group is for so:3"),
        ("rule sphere:3 -n 9 --symmetry phase", 2, "a phase is for u:N"),
        ("grid so:3 -n 9 --symmetry phase", 2, "is for `sample` and `rule`"),
        ("sample so:3+so:3 -n 1 --symmetry O", 2, "a group for each part"),
        ("sample so:3 -n 1 --symmetry O --side up", 2, "left"),
        ("sample so:3 -n 1 --symmetry cubic", 2, "unknown group"),
        ("sample so:3 -n 1 --symmetry none.txt", 1, "none.txt"),
        ("sample so:3 -n 1 --symmetry open.txt", 1, "are no group"),
        ("sample so:3 -n 1 --symmetry skew.txt", 1, "not orthogonal"),
        ("sample so:3 -n 1 --symmetry pairs.txt", 1, "the shape is (2, 2)"),
        ("sample so:3 -n 1 --symmetry long.txt", 1, "does not have length 1"),
    ] {
        folder.fails(line, status, cause);
    }
}
