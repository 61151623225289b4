//! Our speed beside that of the peers, in one run.

mod tables;

use std::collections::BTreeMap;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::{cargo, output};

/// The seconds that one item takes, by the benchmark's name. Each is the fastest sample,
/// since other work on the machine can only add to a time.
type Times = BTreeMap<String, f64>;

pub(crate) fn run() -> Result<()> {
    let directory = output::directory("bench")?;
    let program = cargo::build_program()?;
    let mut times = criterion(&directory.join("criterion"))?;
    times.extend(command_line(&program)?);
    match python(&directory.join("venv")) {
        Ok(peers) => times.extend(peers),
        Err(error) => eprintln!("skipping the Python peers: {error:#}"),
    }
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

/// Whole runs of `haarseq sample`, with the output thrown away. Each is the fastest of several.
fn command_line(program: &Path) -> Result<Times> {
    let runs: [(&str, &str, u32, &[&str]); 14] = [
        ("npy-o3", "o:3", 10_000_000, &[]),
        ("npy-o4", "o:4", 5_000_000, &[]),
        ("npy-o8", "o:8", 1_000_000, &[]),
        ("npy-o8-tenfold", "o:8", 10_000_000, &[]),
        ("npy-o8-on-2", "o:8", 10_000_000, &["--threads=2", "--format=npy"]),
        ("npy-o16", "o:16", 250_000, &[]),
        ("npy-o64", "o:64", 10_000, &[]),
        ("npy-u4", "u:4", 2_000_000, &[]),
        ("csv-o8", "o:8", 100_000, &["--threads=1", "--format=csv"]),
        ("lattice-so3-small", "so:3", 16_384, LATTICE),
        ("lattice-so3", "so:3", 1_000_000, LATTICE),
        ("lattice-g42", "grassmann:4,2", 1_000_000, LATTICE),
        ("lattice-o8-small", "o:8", 16_384, LATTICE),
        ("lattice-o8", "o:8", 1_000_000, LATTICE),
    ];
    const NPY: &[&str] = &["--threads=1", "--format=npy"];
    const LATTICE: &[&str] = &["--threads=1", "--format=npy", "--method=lattice"];
    let time = |(name, space, count, flags): (&str, &str, u32, &[&str])| {
        let mut command = Command::new(program);
        command.args(["sample", space, "-n", &count.to_string()]).stdout(Stdio::null());
        command.args(if flags.is_empty() { NPY } else { flags });
        let mut fastest = f64::INFINITY;
        for _ in 0..if name.starts_with("lattice") { 2 } else { 9 } {
            let start = Instant::now();
            cargo::run(&mut command)?;
            fastest = fastest.min(start.elapsed().as_secs_f64());
        }
        Ok((name.to_owned(), fastest / f64::from(count)))
    };
    output::progress(runs.len()).wrap_iter(runs.into_iter()).map(time).collect()
}

fn python(venv: &Path) -> Result<Times> {
    let (system, python) = match cfg!(windows) {
        true => ("python", venv.join("Scripts/python.exe")),
        false => ("python3", venv.join("bin/python")),
    };
    if !python.exists() {
        cargo::run(Command::new(system).args(["-m", "venv"]).arg(venv))?;
    }
    let packages = ["scipy>=1.15", "trimesh", "shapely", "networkx", "rtree"];
    cargo::run(Command::new(&python).args(["-m", "pip", "install", "--quiet"]).args(packages))?;

    let mut command = Command::new(&python);
    command.args(["-c", include_str!("peers.py")]);
    command.env("OPENBLAS_NUM_THREADS", "1").env("OMP_NUM_THREADS", "1");
    // OpenBLAS should pick its best kernels for this processor.
    command.env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
    Ok(serde_json::from_str(&cargo::read(&mut command)?)?)
}
