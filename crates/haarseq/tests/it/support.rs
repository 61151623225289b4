//! A scratch folder to run the binary in.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_haarseq");

pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, contents);
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The binary with the arguments in `line`, which are split at spaces.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.args(line.split(' ')).current_dir(self.0.path());
        command
    }

    /// The standard output and standard error of a run that succeeds.
    pub(crate) fn run(&self, line: &str) -> (Vec<u8>, String) {
        let Output { status, stdout, stderr } = self.command(line).output().unwrap();
        let stderr = String::from_utf8(stderr).unwrap();
        assert!(status.success(), "{line}: {stderr}");
        (stdout, stderr)
    }

    /// The output of a run that succeeds without a warning.
    pub(crate) fn bytes(&self, line: &str) -> Vec<u8> {
        let (stdout, stderr) = self.run(line);
        assert_eq!(stderr, "", "{line}");
        stdout
    }

    pub(crate) fn text(&self, line: &str) -> String {
        String::from_utf8(self.bytes(line)).unwrap()
    }

    /// The rows of numbers that a run writes.
    pub(crate) fn rows(&self, line: &str) -> Vec<Vec<f64>> {
        let array = shapeio::read_array_bytes(&self.run(line).0).unwrap();
        array.elements().map(<[f64]>::to_vec).collect()
    }

    pub(crate) fn json(&self, line: &str) -> Value {
        serde_json::from_slice(&self.bytes(&format!("{line} --json"))).unwrap()
    }

    /// Checks that a run fails with `status`, no output, and one line that holds `cause`.
    pub(crate) fn fails(&self, line: &str, status: i32, cause: &str) {
        let output = self.command(line).output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{line}: {stderr}");
        assert_eq!((output.stdout.len(), stderr.lines().count()), (0, 1), "{line}: {stderr}");
        assert!(stderr.starts_with("error: ") && stderr.contains(cause), "{line}: {stderr}");
    }
}

pub(crate) fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    let found = found.as_f64().unwrap();
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}
