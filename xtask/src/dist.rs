//! The archive that users download: the binary, its manual, and every licence that it needs.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result, ensure};
use clap_complete::{Generator, Shell};
use flate2::{Compression, write::GzEncoder};
use serde_json::Value;

use crate::{cargo, output};

const PROGRAM: &str = "haarseq";

/// Contents, by their path in the archive.
type Files = BTreeMap<String, Vec<u8>>;

pub(crate) fn run() -> Result<()> {
    let host = cargo::read(&mut cargo::command(&["-vV"]))?;
    let host = host.lines().find_map(|line| line.strip_prefix("host: "));
    let target = host.context("`cargo -vV` names no host")?;

    let binary = format!("{PROGRAM}{}", std::env::consts::EXE_SUFFIX);
    let mut files = Files::from([(binary.clone(), read(&cargo::build_program()?)?)]);
    for name in ["LICENSE-APACHE", "LICENSE-MIT", "NOTICE"] {
        files.insert(name.to_owned(), read(&output::root().join(name))?);
    }
    files.insert("README.md".to_owned(), read(&output::root().join("crates/haarseq/README.md"))?);
    for page in ["docs/command-line.md", "docs/file-formats.md", "docs/grids.md"] {
        files.insert(page.to_owned(), read(&output::root().join(page))?);
    }
    files.insert("THIRD-PARTY-LICENSES".to_owned(), third_party_licences(target)?.into_bytes());
    add_help(&mut files)?;

    let name = format!("{PROGRAM}-{}-{target}", env!("CARGO_PKG_VERSION"));
    let path = output::directory("dist")?.join(format!("{name}.tar.gz"));
    output::write(&path, archive(&name, &files, &binary)?)
}

/// Shell completions and man pages.
fn add_help(files: &mut Files) -> Result<()> {
    let mut command = haarseq::cli::grammar();
    command.build();
    for shell in [Shell::Bash, Shell::Elvish, Shell::Fish, Shell::PowerShell, Shell::Zsh] {
        let script = files.entry(format!("completions/{}", shell.file_name(PROGRAM))).or_default();
        clap_complete::generate(shell, &mut command, PROGRAM, script);
    }
    for command in [&command].into_iter().chain(command.get_subcommands()) {
        let source = format!("{PROGRAM} {}", env!("CARGO_PKG_VERSION"));
        let page = clap_mangen::Man::new(command.clone()).source(source);
        page.render(files.entry(format!("man/{}", page.get_filename())).or_default())?;
    }
    Ok(())
}

/// The licence files of each crate in the binary. A text that several share stands once.
fn third_party_licences(target: &str) -> Result<String> {
    // `cargo metadata` joins the features of the whole workspace, so `cargo tree` picks the crates.
    let edges = "--edges=normal,no-proc-macro";
    let tree = cargo::read(&mut cargo::command(&[
        "tree",
        "--package",
        PROGRAM,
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
        "--filter-platform",
        target,
    ]))?;
    let metadata: Value = serde_json::from_str(&metadata)?;

    let mut list =
        format!("{PROGRAM} contains the Rust standard library (MIT OR Apache-2.0) and:\n\n");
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

fn archive(folder: &str, files: &Files, executable: &str) -> Result<Vec<u8>> {
    let time = match std::env::var("SOURCE_DATE_EPOCH") {
        Ok(seconds) => seconds.parse().context("SOURCE_DATE_EPOCH is not a whole number")?,
        Err(_) => SystemTime::UNIX_EPOCH.elapsed()?.as_secs(),
    };
    let mut archive = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::best()));
    for (path, contents) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(contents.len() as u64);
        header.set_mode(if path == executable { 0o755 } else { 0o644 });
        header.set_mtime(time);
        header.set_uid(0);
        header.set_gid(0);
        archive.append_data(&mut header, format!("{folder}/{path}"), &contents[..])?;
    }
    Ok(archive.into_inner()?.finish()?)
}

fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}
