//! The licences that must go with a compiled program.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::cargo;
use crate::output::{self, read};

/// Ours and those of the crates that `package` links, by file name.
pub(super) fn of(package: &str, target: &str) -> Result<BTreeMap<String, Vec<u8>>> {
    let others = third_party(package, target)?.into_bytes();
    let mut files = BTreeMap::from([("THIRD-PARTY-LICENSES".to_owned(), others)]);
    for name in ["LICENSE-APACHE", "LICENSE-MIT", "NOTICE"] {
        files.insert(name.to_owned(), read(&output::root().join(name))?);
    }
    Ok(files)
}

/// The licence files of each crate that `package` links. A text that several share stands once.
fn third_party(package: &str, target: &str) -> Result<String> {
    // `cargo metadata` joins the features of the whole workspace, so `cargo tree` picks the crates.
    let edges = "--edges=normal,no-proc-macro";
    let tree = cargo::read(&mut cargo::command(&[
        "tree",
        "--package",
        package,
        "--all-features",
        "--target",
        target,
        edges,
        "--prefix=none",
    ]))?;
    let linked: BTreeSet<_> =
        tree.lines().map(|line| line.split(' ').take(2).collect::<Vec<_>>().join(" ")).collect();
    let metadata = cargo::read(&mut cargo::command(&[
        "metadata",
        "--format-version=1",
        "--features=haarseq-py/extension",
        "--filter-platform",
        target,
    ]))?;
    let metadata: Value = serde_json::from_str(&metadata)?;

    let mut list =
        String::from("haarseq contains the Rust standard library (MIT OR Apache-2.0) and:\n\n");
    let mut texts: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for package in metadata["packages"].as_array().context("the metadata lists no packages")? {
        let field = |key: &str| package[key].as_str().unwrap_or_default();
        let name = format!("{} v{}", field("name"), field("version"));
        if package["source"].is_null() || !linked.contains(&name) {
            continue;
        }
        list += &format!("{name}: {} {}\n", field("license"), field("repository"));
        let paths = licence_files(Path::new(field("manifest_path")))?;
        if paths.is_empty() {
            // Such a crate's terms are the standard text that it names, and its authors hold it.
            let is_standard = ["MIT", "Apache-2.0"].iter().any(|id| field("license").contains(id));
            ensure!(is_standard, "{name} has no licence file, and is under {}", field("license"));
            list += &format!(
                "    It ships no licence file. The terms are those of LICENSE-MIT or \
                 LICENSE-APACHE, as named, and its authors are {}.\n",
                package["authors"]
            );
        }
        for path in paths {
            let text = String::from_utf8_lossy(&read(&path)?).trim_end().replace("\r\n", "\n");
            texts.entry(text).or_default().push(name.clone());
        }
    }
    let rule = "=".repeat(80);
    let section = |(text, users): (String, Vec<String>)| {
        format!("\n{rule}\n{}\n{rule}\n\n{text}\n", users.join("\n"))
    };
    Ok(list + &texts.into_iter().map(section).collect::<String>())
}

/// The licences and notices beside a manifest, and in a folder of such a name.
fn licence_files(manifest: &Path) -> Result<Vec<PathBuf>> {
    let entries = |folder: &Path| -> std::io::Result<Vec<PathBuf>> {
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect()
    };
    let mut paths = Vec::new();
    for path in entries(manifest.parent().context("a manifest has no folder")?)? {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        if ["licen", "copying", "copyright", "notice"].iter().any(|word| name.contains(word)) {
            paths.extend(if path.is_dir() { entries(&path)? } else { vec![path] });
        }
    }
    paths.retain(|path| path.is_file());
    paths.sort();
    Ok(paths)
}
