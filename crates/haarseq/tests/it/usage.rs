//! Help, and wrong arguments.

use crate::support::Folder;

#[test]
fn wrong_usage_is_one_line_with_status_2() {
    let folder = Folder::with("points.csv", "0,0\n1,0\n0,1\n");
    for (line, cause) in [
        ("sampel o:3 -n 1", "'sample'"),
        ("sample o:3", "--count"),
        ("sample o:3 -n -1", "whole number"),
        ("sample o:3 -n 1e20", "whole number"),
        ("sample o3 -n 1", "such as so:3"),
        ("sample stiefel:3 -n 1", "stiefel:N,K"),
        ("sample o:0 -n 1", "n = 0"),
        ("sample stiefel:3,5 -n 1", "k = 5"),
        ("sample o:99999999999 -n 1", "5792"),
        ("sample o:1000 -n 1 --method halton -o points.npy", "the largest n is"),
        ("sample o:3 -n 1 --method best", "thue-morse"),
        ("sample o:3 -n 1 --method lattice --skip 0", "--skip"),
        ("sample o:3 -n 1 --quaternions", "so:3"),
        ("sample o:3 -n 1 --threads 0", "from 1"),
        ("sample o:3 -n 1 --line\nbreak", "unexpected"),
        ("measure points.csv --tolerance 0", "positive"),
        ("measure points.csv --tolerance nan", "positive"),
        ("measure points.csv --max-seconds -1", "positive"),
        ("measure points.csv --tolerance 0.1 -n 100", "cannot be used with"),
        ("measure points.csv --only area", "surface-area"),
        ("measure points.csv -n 1", "at least 2"),
        ("measure points.csv --orders 1,3", "from 0 to 2"),
        ("measure points.csv --plot ./points.csv", "overwrite"),
        ("measure points.csv --plot picture.png", "SVG"),
        ("quality sphere:0 points.csv", "n = 0"),
    ] {
        folder.fails(line, 2, cause);
    }
    assert_eq!(folder.names(), ["points.csv"]);
}

#[test]
fn help_and_version_go_to_standard_output() {
    let folder = Folder::new();
    assert_eq!(folder.text("--version"), format!("haarseq {}\n", env!("CARGO_PKG_VERSION")));
    for command in ["sample", "measure", "quality"] {
        assert!(folder.text("--help").contains(&format!("haarseq {command} ")));
        assert!(folder.text(&format!("{command} --help")).contains("Examples:"));
    }
}

#[test]
fn the_null_device_takes_output() {
    let null = if cfg!(windows) { "NUL" } else { "/dev/null" };
    let folder = Folder::with("points.csv", "0,0\n1,0\n0,1\n");
    assert_eq!(folder.text(&format!("sample so:3 -n 10 -o {null}")), "");
    assert!(folder.text(&format!("measure points.csv --plot {null}")).contains("closed form"));
    assert_eq!(folder.names(), ["points.csv"]);
}
