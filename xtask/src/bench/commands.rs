//! Whole runs of the command line, with the output thrown away.

use std::fmt::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::Result;

use super::Times;
use crate::cargo;

/// The seconds that a run takes. `arguments` are separated by spaces.
fn time(program: &Path, arguments: &str, file: Option<&Path>) -> Result<f64> {
    let start = Instant::now();
    cargo::run(Command::new(program).args(arguments.split(' ')).args(file).stdout(Stdio::null()))?;
    Ok(start.elapsed().as_secs_f64())
}

/// The time for one point.
pub(super) fn sample(program: &Path) -> Result<Times> {
    let runs = [
        ("npy-o3", "o:3", 10_000_000, "npy", 1),
        ("npy-o4", "o:4", 5_000_000, "npy", 1),
        ("npy-o8", "o:8", 1_000_000, "npy", 1),
        ("npy-o8-on-2", "o:8", 1_000_000, "npy", 2),
        ("npy-o8-tenfold", "o:8", 10_000_000, "npy", 1),
        ("npy-o16", "o:16", 250_000, "npy", 1),
        ("npy-o64", "o:64", 10_000, "npy", 1),
        ("npy-u4", "u:4", 2_000_000, "npy", 1),
        ("csv-o8", "o:8", 100_000, "csv", 1),
    ];
    let run = |(name, space, count, format, threads): (&str, &str, u32, &str, u32)| {
        let arguments = format!("sample {space} -n {count} --format {format} --threads {threads}");
        Ok((name.to_owned(), time(program, &arguments, None)? / f64::from(count)))
    };
    runs.into_iter().map(run).collect()
}

/// The time for a whole set.
pub(super) fn lattice(program: &Path) -> Result<Times> {
    let run = |size| {
        let arguments = format!("sample {size} --method lattice --format npy --threads 1");
        Ok((format!("lattice {size}"), time(program, &arguments, None)?))
    };
    ["so:3 -n 16384", "o:8 -n 16384", "so:3 -n 1e6", "o:8 -n 1e6"].into_iter().map(run).collect()
}

/// The time for a whole grid, with no symmetry.
pub(super) fn grids(program: &Path) -> Result<Times> {
    let run = |(space, degrees)| {
        let name = format!("grid {space} --resolution {degrees}");
        let seconds = time(program, &format!("{name} --format npy"), None)?;
        Ok((name, seconds))
    };
    [("so:3", 5), ("so:3", 2), ("sphere:3", 1)].into_iter().map(run).collect()
}

/// The time to read and measure a file, at two sizes and on all threads.
pub(super) fn measure(program: &Path, directory: &Path) -> Result<Times> {
    let (scratch, mut times) = (tempfile::tempdir_in(directory)?, Times::new());
    let (table, mesh) = (scratch.path().join("points.csv"), scratch.path().join("torus.obj"));
    for (count, across) in [("1e5", 200), ("1e6", 625)] {
        for space in ["cube:3", "sphere:3"] {
            time(program, &format!("sample {space} -n {count} --method random -o"), Some(&table))?;
            times.insert(
                format!("measure {space} {count}"),
                time(program, "measure", Some(&table))?,
            );
        }

        let (points, triangles) =
            xtask::vertices::torus(count.parse::<f64>()? as u32 / 2 / across, across);
        let mut text = String::new();
        for [x, y, z] in points.as_chunks().0 {
            writeln!(text, "v {x} {y} {z}")?;
        }
        for [a, b, c] in triangles {
            writeln!(text, "f {} {} {}", a + 1, b + 1, c + 1)?;
        }
        haarseq::cli::write_file(&mesh, text.as_bytes())?;
        times.insert(format!("measure torus {count}"), time(program, "measure", Some(&mesh))?);
        let solid = time(program, "measure --only boundary-area", Some(&mesh))?;
        times.insert(format!("measure solid {count}"), solid);
    }
    Ok(times)
}

/// The sizes of the molecules, and the radii of the probes in ångströms: none, and water.
pub(super) const ATOMS: [usize; 4] = [100, 500, 5000, 50_000];
pub(super) const PROBES: [f64; 2] = [0.0, 1.4];

/// The time to read a molecule and measure its mean shadow, on all threads.
pub(super) fn molecules(program: &Path, directory: &Path) -> Result<Times> {
    let (scratch, mut times) = (tempfile::tempdir_in(directory)?, Times::new());
    let file = scratch.path().join("protein.csv");
    for count in ATOMS {
        let atoms = xtask::vertices::protein(count);
        for probe in PROBES {
            let mut text = String::from("x,y,z,radius\n");
            for [x, y, z, radius] in &atoms {
                writeln!(text, "{x:.3},{y:.3},{z:.3},{:.2}", radius + probe)?;
            }
            haarseq::cli::write_file(&file, text.as_bytes())?;
            let seconds = time(program, "measure --balls --only mean-shadow", Some(&file))?;
            times.insert(format!("molecule {count} {probe}"), seconds);
        }
    }
    Ok(times)
}
