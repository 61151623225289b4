//! Our speed beside that of the peers, in one run.

mod commands;
mod large;
mod spectra;
mod tables;

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::median::median;
use crate::python::Python;
use crate::{cargo, output};

/// The seconds that one item takes, by the benchmark's name.
type Times = BTreeMap<String, f64>;

/// The short benchmarks all run this many times, and each time is the median, ours and the peers'
/// alike. On a shared machine a slow spell would otherwise fall on one side of a ratio.
const ROUNDS: usize = 7;

/// A part of the benchmarks.
#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Part {
    /// Evaluations on a kink and a cusp, beside SciPy's `cubature`
    Cubature,
    /// One large matrix, lattice sets for new seeds, and grids, from Python
    Large,
    /// Minima, grids of regions and least boxes, from Python
    Searches,
    /// Powder spectra
    Spectra,
}

pub(crate) fn run(only: Option<Part>) -> Result<()> {
    let directory = output::directory("bench")?;
    let large = |python: &Python| large::markdown(&script(python, "large.py")?);
    let searches = |python: &Python| printed(python, "searches.py");
    let cubature = |python: &Python| printed(python, "cubature.py");
    let tables = match only {
        Some(Part::Cubature) => cubature(&set_up_python()?)?,
        Some(Part::Large) => large(&set_up_python()?)?,
        Some(Part::Searches) => searches(&set_up_python()?)?,
        Some(Part::Spectra) => spectra::markdown()?,
        None => {
            let python =
                set_up_python().inspect_err(|error| eprintln!("skipping Python: {error:#}"));
            let python = python.as_ref().ok();
            let others = others(python, &directory)?;
            let large = python.map(large).transpose()?.unwrap_or_default();
            let searches = python.map(searches).transpose()?.unwrap_or_default();
            let cubature = python.map(cubature).transpose()?.unwrap_or_default();
            [others, cubature, large, searches, spectra::markdown()?].join("\n")
        }
    };
    println!("\n{tables}");
    output::write(&directory.join("tables.md"), tables)
}

/// The tables of all that is not a [`Part`].
fn others(python: Option<&Python>, directory: &Path) -> Result<String> {
    let program = cargo::build_program()?;
    let mut rounds = BTreeMap::<String, Vec<f64>>::new();
    for round in 1..=ROUNDS {
        eprintln!("round {round} of {ROUNDS}");
        let mut found = criterion(&directory.join("criterion"))?;
        found.extend(commands::sample(&program)?);
        found.extend(commands::molecules(&program, directory)?);
        if let Some(python) = python {
            found.extend(script(python, "peers.py")?);
        }
        for (name, time) in found {
            rounds.entry(name).or_default().push(time);
        }
    }
    let mut times: Times = rounds.into_iter().map(|(name, times)| (name, median(times))).collect();
    if let Some(python) = python {
        times.extend(script(python, "certified.py")?);
    }
    times.extend(commands::lattice(&program)?);
    times.extend(commands::grids(&program)?);
    times.extend(commands::measure(&program, directory)?);
    tables::markdown(&times)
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
    python.install(["scipy>=1.15", "trimesh", "shapely", "networkx", "rtree", "orix"])?;
    python.install_package()?;
    Ok(python)
}

/// The times that a script in this folder prints.
fn script(python: &Python, name: &str) -> Result<Times> {
    Ok(serde_json::from_str(&printed(python, name)?)?)
}

/// The output of a script in this folder.
fn printed(python: &Python, name: &str) -> Result<String> {
    let mut command = python.command();
    command.arg(output::root().join("xtask/src/bench").join(name));
    command.env("OPENBLAS_NUM_THREADS", "1").env("OMP_NUM_THREADS", "1");
    command.env("NUMBA_NUM_THREADS", "1");
    // OpenBLAS should pick its best kernels for this processor.
    command.env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
    cargo::read(command.env("PYTHONUTF8", "1"))
}
