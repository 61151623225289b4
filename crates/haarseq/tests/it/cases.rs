//! Small files as other programs write them, each with a value that was computed independently.

use std::process::Command;

use serde_json::Value;

use crate::support::BINARY;

/// Each line of the table has a command's arguments, a key of its JSON, and the value to 0.3%.
#[test]
fn each_file_gives_its_value() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/it/cases");
    for line in include_str!("cases/expected.tsv").lines().skip(1) {
        let [arguments, key, value] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line} does not have three fields");
        };
        let mut command = Command::new(BINARY);
        let output = command.args(arguments.split(' ')).arg("--json").current_dir(folder).output();
        let output = output.unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        let report: Value = serde_json::from_slice(&output.stdout).unwrap();
        let found = key.split('.').fold(&report, |object, key| &object[key]).as_f64().unwrap();
        assert!((found / value.parse::<f64>().unwrap() - 1.0).abs() < 3e-3, "{line}: {found}");
    }
}
