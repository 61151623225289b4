//! Our speed beside that of the peers, in one run.

mod commands;
mod tables;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::{cargo, output};

/// The seconds that one item takes, by the benchmark's name. Each is the fastest sample,
/// since other work on the machine can only add to a time.
type Times = BTreeMap<String, f64>;

/// The whole suite runs this many times, so that a slow spell cannot spoil one benchmark.
const ROUNDS: usize = 5;

pub(crate) fn run() -> Result<()> {
    let directory = output::directory("bench")?;
    let program = cargo::build_program()?;
    let python = set_up_python(&directory.join("venv"))
        .inspect_err(|error| eprintln!("skipping the Python peers: {error:#}"));
    let mut times = Times::new();
    for round in 1..=ROUNDS {
        eprintln!("round {round} of {ROUNDS}");
        let mut found = criterion(&directory.join("criterion"))?;
        found.extend(commands::sample(&program)?);
        if let Ok(python) = &python {
            found.extend(python_peers(python)?);
        }
        for (name, time) in found {
            times.entry(name).and_modify(|best| *best = best.min(time)).or_insert(time);
        }
    }
    times.extend(commands::lattice(&program)?);
    times.extend(commands::measure(&program, &directory)?);
    let tables = tables::markdown(&times)?;
    println!("\n{tables}");
    output::write(&directory.join("tables.md"), tables)
}

fn criterion(home: &Path) -> Result<Times> {
    if home.exists() {
        std::fs::remove_dir_all(home)?;
    }
    let arguments =
        ["bench", "--package=xtask", "--features=peers", "--bench=speed", "--", "--quiet"];
    cargo::run(cargo::command(&arguments).env("CRITERION_HOME", home))?;

    let mut times = Times::new();
    for entry in std::fs::read_dir(home)? {
        let entry = entry?;
        let read = |file: &str| -> Result<Value> {
            Ok(serde_json::from_slice(&std::fs::read(entry.path().join("time/new").join(file))?)?)
        };
        let (samples, items) = (read("sample.json")?, read("benchmark.json")?);
        let list =
            |key: &str| samples[key].as_array().into_iter().flatten().filter_map(Value::as_f64);
        let fastest =
            list("times").zip(list("iters")).map(|(time, rounds)| time / rounds).reduce(f64::min);
        let (nanoseconds, items) = fastest
            .zip(items["throughput"]["Elements"].as_f64())
            .with_context(|| format!("{} is not as criterion writes it", entry.path().display()))?;
        times.insert(entry.file_name().to_string_lossy().into(), nanoseconds / items / 1e9);
    }
    Ok(times)
}

/// Installs the peers in a virtual environment, and returns its Python.
fn set_up_python(venv: &Path) -> Result<PathBuf> {
    let (system, python) = match cfg!(windows) {
        true => ("python", venv.join("Scripts/python.exe")),
        false => ("python3", venv.join("bin/python")),
    };
    if !python.exists() {
        cargo::run(Command::new(system).args(["-m", "venv"]).arg(venv))?;
    }
    let packages = ["scipy>=1.15", "trimesh", "shapely", "networkx", "rtree"];
    cargo::run(Command::new(&python).args(["-m", "pip", "install", "--quiet"]).args(packages))?;
    Ok(python)
}

fn python_peers(python: &Path) -> Result<Times> {
    let mut command = Command::new(python);
    command.args(["-c", include_str!("peers.py")]);
    command.env("OPENBLAS_NUM_THREADS", "1").env("OMP_NUM_THREADS", "1");
    // OpenBLAS should pick its best kernels for this processor.
    command.env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
    Ok(serde_json::from_str(&cargo::read(&mut command)?)?)
}
