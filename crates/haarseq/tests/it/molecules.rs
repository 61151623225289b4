//! `haarseq measure` on molecules.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::support::{Folder, assert_near};

/// Two models, each a nitrogen and the oxygen of a water. In the second they coincide.
const MODELS: &str = "\
MODEL        1
ATOM      1  N   ALA A   1       0.000   0.000   0.000  1.00  0.00           N
HETATM    2  O   HOH A   2      50.000   0.000   0.000  1.00  0.00           O
ENDMDL
MODEL        2
ATOM      1  N   ALA A   1       0.000   0.000   0.000  1.00  0.00           N
HETATM    2  O   HOH A   2       0.000   0.000   0.000  1.00  0.00           O
ENDMDL
";

#[test]
fn the_radii_frame_and_water_are_as_asked() {
    let folder = Folder::with("pair.pdb", MODELS);
    for (flags, radii) in [
        ("--frame 1 --balls", &[1.55, 1.52][..]),
        ("--frame 2 --balls", &[1.55]),
        ("--frame 1 --radii O=2", &[1.55, 2.0]),
        ("--frame 1 --radii O=2 --without-water", &[1.55]),
        ("--frame all --balls", &[1.55, 1.52]),
        ("--frame 1 --probe 1.4", &[2.95, 2.92]),
    ] {
        let volume: f64 = radii.iter().map(|r: &f64| 4.0 / 3.0 * PI * r.powi(3)).sum();
        let report = folder.json(&format!("measure pair.pdb --only volume {flags}"));
        assert_near(&report["body"]["volume"]["value"], volume, 3e-3 * volume);
    }
    let (_, stderr) = folder.run("measure pair.pdb");
    assert!(stderr.contains("2 frames or models") && stderr.contains("--frame"), "{stderr}");
}

#[test]
fn the_output_says_which_radii_were_used() {
    let folder = Folder::with("pair.pdb", MODELS);
    let line = "measure pair.pdb --frame 1 --radii O=2 --probe 0.5 --only mean-shadow";
    assert_eq!(
        folder.json(line)["radii"],
        json!({"column": null, "van_der_waals": {"N": 1.55}, "given": {"O": 2.0}, "probe": 0.5})
    );
    let table = folder.text(line);
    assert!(table.contains("radii: given O 2; van der Waals N 1.55 Å; each plus 0.5"), "{table}");

    let dry = "measure pair.pdb --frame all --without-water";
    assert!(folder.text(dry).contains("left out: 2 atoms of water"));
    assert_eq!(folder.json(dry)["water_left_out"], 2);

    folder.write("one.pqr", "ATOM 1 N ALA 1 0.0 0.0 0.0 -0.3 2.0\n");
    let report = folder.json("measure one.pqr --balls --only mean-shadow");
    assert_eq!(report["radii"]["column"], json!({"position": 5, "name": "radius"}));
    assert_near(&report["body"]["mean_shadow"]["value"], 4.0 * PI, 0.04);
    assert_eq!(folder.json("measure one.pqr")["radii"], Value::Null);
}

#[test]
fn what_a_file_cannot_give_is_named() {
    let folder = Folder::with("pair.pdb", MODELS);
    folder.write("dummy.xyz", "1\n\nXx 0 0 0\n");
    for (line, status, cause) in [
        ("dummy.xyz --balls", 1, "dummy.xyz: line 3: \"Xx\" is no element"),
        ("pair.pdb --frame 3", 1, "the file has 2 frames"),
        ("pair.pdb --frame 0", 2, "from 1"),
        ("pair.pdb --radii C", 2, "such as C=1.7"),
        ("pair.pdb --probe -1", 2, "at least 0"),
    ] {
        folder.fails(&format!("measure {line}"), status, cause);
    }
}
