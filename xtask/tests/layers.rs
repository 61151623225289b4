//! Each crate depends only on what its job allows.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::Value;

/// Each crate, and those of ours that it may use.
const LAYERS: &[(&str, &[&str])] = &[
    ("worklimit", &[]),
    ("lanemath", &[]),
    ("pointgroup", &[]),
    ("lowdisc", &["lanemath"]),
    ("normal-udsg", &[]),
    ("groupseq", &["lowdisc", "normal-udsg"]),
    ("orthoseq", &["lanemath", "lowdisc", "normal-udsg", "groupseq", "pointgroup"]),
    ("grassmann", &["lowdisc", "normal-udsg", "groupseq", "orthoseq"]),
    ("groupopt", &["lowdisc", "orthoseq"]),
    ("orientdist", &["lowdisc", "orthoseq", "grassmann", "groupopt"]),
    ("intgeo", &["lowdisc", "normal-udsg", "groupseq", "orthoseq", "grassmann", "polyhull"]),
    ("powder", &["lowdisc", "orthoseq", "pointgroup"]),
    ("unitaryseq", &["lowdisc", "groupseq", "orthoseq"]),
    ("polyhull", &[]),
    ("rotgrid", &["pointgroup", "polyhull"]),
    ("shapeio", &[]),
];

/// What only the programs and the file readers may compile.
const NOT_FOR_MATHEMATICS: [&str; 7] =
    ["clap", "csv", "encoding_rs", "indicatif", "plotters", "serde_json", "shapeio"];

fn cargo(arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO")).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn crates_use_only_the_layers_below_and_at_an_exact_version() {
    let metadata: Value =
        serde_json::from_str(&cargo(&["metadata", "--no-deps", "--format-version=1"])).unwrap();
    let packages = metadata["packages"].as_array().unwrap();
    let ours: BTreeSet<_> =
        packages.iter().map(|package| package["name"].as_str().unwrap()).collect();
    assert_eq!(
        ours,
        LAYERS.iter().map(|layer| layer.0).chain(["haarseq", "haarseq-py", "xtask"]).collect()
    );

    for package in packages {
        let layer = LAYERS.iter().find(|layer| package["name"] == layer.0);
        for dependency in package["dependencies"].as_array().unwrap() {
            let name = dependency["name"].as_str().unwrap();
            if ours.contains(name) {
                // Any crate with a long loop may look at the limit on its work.
                let is_allowed =
                    name == "worklimit" || layer.is_none_or(|layer| layer.1.contains(&name));
                assert!(is_allowed, "{} may not use {name}", package["name"]);
                assert_eq!(dependency["req"], concat!("=", env!("CARGO_PKG_VERSION")));
            }
        }
    }
}

#[test]
fn the_mathematics_compiles_no_reader_plotter_or_argument_parser() {
    for (name, _) in LAYERS.iter().filter(|layer| layer.0 != "shapeio") {
        let tree = cargo(&["tree", "--edges=normal,build", "--prefix=none", "--package", name]);
        let compiled: Vec<_> = tree.lines().filter_map(|line| line.split(' ').next()).collect();
        assert!(compiled.contains(name) && (compiled.len() > 1 || *name == "worklimit"));
        let stray = compiled.iter().find(|other| NOT_FOR_MATHEMATICS.contains(other));
        assert_eq!(stray, None, "under {name}");
    }
}
