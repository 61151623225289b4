//! What users download: the binary with its manual, and the Python package, each with its licences.

mod licences;

use std::collections::BTreeMap;
use std::fs;
use std::time::SystemTime;

use anyhow::{Context, Result};
use clap_complete::{Generator, Shell};
use flate2::{Compression, write::GzEncoder};

use crate::cargo;
use crate::output::{self, read};
use crate::python::{PACKAGE, Python};

const PROGRAM: &str = "haarseq";

/// Contents, by their path in the archive.
type Files = BTreeMap<String, Vec<u8>>;

pub(crate) fn run() -> Result<()> {
    let host = cargo::read(&mut cargo::command(&["-vV"]))?;
    let host = host.lines().find_map(|line| line.strip_prefix("host: "));
    let target = host.context("`cargo -vV` names no host")?;

    let binary = format!("{PROGRAM}{}", std::env::consts::EXE_SUFFIX);
    let mut files = Files::from([(binary.clone(), read(&cargo::build_program()?)?)]);
    files.extend(licences::of(PROGRAM, target)?);
    files.insert("README.md".to_owned(), read(&output::root().join("crates/haarseq/README.md"))?);
    for page in ["CHANGELOG.md", "docs/command-line.md", "docs/file-formats.md", "docs/grids.md"] {
        files.insert(page.to_owned(), read(&output::root().join(page))?);
    }
    add_help(&mut files)?;

    let name = format!("{PROGRAM}-{}-{target}", env!("CARGO_PKG_VERSION"));
    let path = output::directory("dist")?.join(format!("{name}.tar.gz"));
    output::write(&path, archive(&name, &files, &binary)?)?;
    python_package(target)
}

/// The wheel and the source distribution.
fn python_package(target: &str) -> Result<()> {
    let (python, dist) = (Python::with_tools()?, output::directory("dist")?);
    let folder = output::root().join(PACKAGE).join("python/haarseq/licenses");
    fs::create_dir_all(&folder)?;
    for (name, text) in licences::of("haarseq-py", target)? {
        fs::write(folder.join(name), text)?;
    }
    for build in [Python::build_wheel, Python::build_source] {
        let scratch = tempfile::tempdir_in(&dist)?;
        let built = build(&python, scratch.path())?;
        output::write(&dist.join(built.file_name().unwrap_or_default()), read(&built)?)?;
    }
    Ok(fs::remove_dir_all(folder)?)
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
