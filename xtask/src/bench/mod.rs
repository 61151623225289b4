//! Our speed beside that of the peers, in one run.

mod commands;
mod tables;

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::python::Python;
use crate::{cargo, output};

/// The seconds that one item takes, by the benchmark's name.
type Times = BTreeMap<String, f64>;

/// The whole suite runs this many times, and each time is the least, ours and the peers' alike.
/// On a shared machine a slow spell can last for several rounds, and would fall on one side of a
/// ratio.
const ROUNDS: usize = 7;

pub(crate) fn run() -> Result<()> {
    let directory = output::directory("bench")?;
    let program = cargo::build_program()?;
    let python = set_up_python().inspect_err(|error| eprintln!("skipping Python: {error:#}"));
    let mut times = Times::new();
    for round in 1..=ROUNDS {
        eprintln!("round {round} of {ROUNDS}");
        let mut found = criterion(&directory.join("criterion"))?;
        found.extend(commands::sample(&program)?);
        found.extend(commands::molecules(&program, &directory)?);
        if let Ok(python) = &python {
            found.extend(script(python, "peers.py")?);
        }
        for (name, time) in found {
            times.entry(name).and_modify(|least| *least = time.min(*least)).or_insert(time);
        }
    }
    if let Ok(python) = &python {
        times.extend(script(python, "certified.py")?);
    }
    times.extend(commands::lattice(&program)?);
    times.extend(commands::grids(&program)?);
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
        let nanoseconds = read("estimates.json")?["median"]["point_estimate"].as_f64();
        let (nanoseconds, items) = nanoseconds
            .zip(read("benchmark.json")?["throughput"]["Elements"].as_f64())
            .with_context(|| format!("{} is not as criterion writes it", entry.path().display()))?;
        times.insert(entry.file_name().to_string_lossy().into(), nanoseconds / items / 1e9);
    }
    Ok(times)
}

/// Installs our package and the peers.
fn set_up_python() -> Result<Python> {
    let python = Python::with_tools()?;
    python.install(["scipy>=1.15", "trimesh", "shapely", "networkx", "rtree"])?;
    python.install_package()?;
    Ok(python)
}

/// The times that a script in this folder prints.
fn script(python: &Python, name: &str) -> Result<Times> {
    let mut command = python.command();
    command.arg(output::root().join("xtask/src/bench").join(name));
    command.env("OPENBLAS_NUM_THREADS", "1").env("OMP_NUM_THREADS", "1");
    // OpenBLAS should pick its best kernels for this processor.
    command.env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
    Ok(serde_json::from_str(&cargo::read(&mut command)?)?)
}
