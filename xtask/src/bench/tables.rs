//! The results, as Markdown.

use std::fmt::Write;

use anyhow::{Context, Result};

use super::Times;
use super::commands::{ATOMS, PROBES};

const RUST_QR: &str = "Normals and QR, nalgebra or faer";
const ORTHO_GROUP: &str = "SciPy `ortho_group`";

/// The work, our benchmark, the peer, and its benchmarks.
const COMPARISONS: [(&str, &str, &str, &[&str]); 23] = [
    ("O(3)", "o3", RUST_QR, &["nalgebra-o3", "faer-o3"]),
    ("O(4)", "o4", RUST_QR, &["nalgebra-o4", "faer-o4"]),
    ("O(8)", "o8", RUST_QR, &["nalgebra-o8", "faer-o8"]),
    ("O(16)", "o16", RUST_QR, &["nalgebra-o16", "faer-o16"]),
    ("O(64)", "o64", RUST_QR, &["nalgebra-o64", "faer-o64"]),
    ("O(3), command", "npy-o3", ORTHO_GROUP, &["scipy-o3"]),
    ("O(4), command", "npy-o4", ORTHO_GROUP, &["scipy-o4"]),
    ("O(8), command", "npy-o8", ORTHO_GROUP, &["scipy-o8"]),
    ("O(16), command", "npy-o16", ORTHO_GROUP, &["scipy-o16"]),
    ("O(64), command", "npy-o64", ORTHO_GROUP, &["scipy-o64"]),
    ("U(4), command", "npy-u4", "SciPy `unitary_group`", &["scipy-u4"]),
    ("O(3), Python", "python-o3", ORTHO_GROUP, &["scipy-o3"]),
    ("O(8), Python", "python-o8", ORTHO_GROUP, &["scipy-o8"]),
    ("O(16), Python", "python-o16", ORTHO_GROUP, &["scipy-o16"]),
    ("SO(3), Python", "python-so3", "SciPy `Rotation.random`", &["scipy-so3"]),
    ("SO(3)", "so3", "nalgebra's random `Rotation3`", &["nalgebra-so3"]),
    ("A Sobol coordinate", "sobol", "`sobol_burley`, four at a time", &["sobol-burley"]),
    ("A Halton coordinate", "halton", "SciPy `qmc.Halton`", &["scipy-halton"]),
    ("A shadow of Kirkman's icosahedron", "kirkman", "Qhull", &["qhull-kirkman"]),
    ("A G(4,2) shadow of the 4-cube", "tesseract", "Qhull", &["qhull-tesseract"]),
    ("Hull of 10⁶ Gaussian points in R³", "hull3", "Qhull", &["qhull-hull3"]),
    ("Hull of 10⁴ Gaussian points in R⁵", "hull5", "Qhull", &["qhull-hull5"]),
    ("Mean shadow of a torus to 0.1%", "torus", "trimesh `projected`", &["trimesh-torus"]),
];

/// The work, and its benchmark.
const OTHERS: [(&str, &str); 19] = [
    ("A point of the sphere in R³", "sphere3"),
    ("A point of the sphere in R¹⁰⁰", "sphere100"),
    ("A 3-frame in R¹⁰⁰⁰", "stiefel1000-3"),
    ("A point of G(16,4)", "grassmann16-4"),
    ("A point of U(4)", "u4"),
    ("A point of SO(3) × S²", "so3-sphere3"),
    ("A point of O(8) × U(4)", "o8-u4"),
    ("A call from Python for ten rotations", "python-ten"),
    ("`import haarseq`, after NumPy", "python-import"),
    ("O(3) as a new `DMatrix` from the iterator", "o3-iterator"),
    ("O(8), command, as a line of CSV", "csv-o8"),
    ("O(8), command, in a run ten times as long", "npy-o8-tenfold"),
    ("`lattice` of 16,384 points in SO(3)", "lattice so:3 -n 16384"),
    ("`lattice` of 16,384 points in O(8)", "lattice o:8 -n 16384"),
    ("`lattice` of 10⁶ points in SO(3)", "lattice so:3 -n 1e6"),
    ("`lattice` of 10⁶ points in O(8)", "lattice o:8 -n 1e6"),
    ("`grid` of SO(3) at 5°", "grid so:3 --resolution 5"),
    ("`grid` of SO(3) at 2°", "grid so:3 --resolution 2"),
    ("`grid` of the sphere at 1°", "grid sphere:3 --resolution 1"),
];

/// The file, and its benchmark.
const FILES: [(&str, &str); 4] = [
    ("Points in a cube, as CSV", "cube:3"),
    ("Points on a sphere, so that all are vertices", "sphere:3"),
    ("The triangles of a torus, as OBJ", "torus"),
    ("The same with `--only boundary-area`, which finds its solid", "solid"),
];

/// The work, and its benchmarks on one thread and on two.
const THREADS: [(&str, &str, &str); 3] = [
    ("`haarseq sample o:8`", "npy-o8", "npy-o8-on-2"),
    ("`par_fill` in O(8)", "fill-on-1", "fill-on-2"),
    ("`integrate` over O(8)", "integrate-on-1", "integrate-on-2"),
];

/// The problem, and its name in `certified.py`.
const CERTIFIED: [(&str, &str); 4] = [
    ("exp(30(z − 1)) on S², to 1e-6", "smooth"),
    ("\\|z − 0.3\\| on S², to 1e-5", "kinked"),
    ("exp(3 tr R) on SO(3), to 1e-4", "rotations"),
    ("exp(tr R / 2) on O(8), to 3e-3", "large"),
];

/// The integrand on 4,096 rotations, and its benchmark.
const OVERHEADS: [(&str, &str); 2] =
    [("exp(tr R)", "scalar"), ("A spectrum of 1,000 bins", "spectrum")];

pub(super) fn markdown(times: &Times) -> Result<String> {
    let time = |name: &str| times.get(name).copied().with_context(|| format!("{name} did not run"));
    // Only what needs Python may be missing.
    let shown = |name: &str| match time(name) {
        Err(_) if name.starts_with("python-") => Ok("not run".to_owned()),
        found => found.map(duration),
    };
    let mut text = String::from("| n | A point of O(n) | Sobol | Map | Its operations at peak |\n");
    text += "| ---: | ---: | ---: | ---: | ---: |\n";
    for n in [3, 4, 8, 16, 32, 64, 200] {
        write!(text, "| {n} |")?;
        for stage in ["", "-sobol", "-map"] {
            write!(text, " {} |", duration(time(&format!("o{n}{stage}"))?))?;
        }
        writeln!(text, " {} |", duration(operations(n) * time("multiply-add")?))?;
    }

    text += "\n| Work | Time |\n| --- | ---: |\n";
    for (work, name) in OTHERS {
        writeln!(text, "| {work} | {} |", shown(name)?)?;
    }
    text += "\n| `haarseq measure` | 10⁵ | 10⁶ |\n| --- | ---: | ---: |\n";
    for (file, name) in FILES {
        let [tenth, whole] = ["1e5", "1e6"].map(|count| time(&format!("measure {name} {count}")));
        writeln!(text, "| {file} | {} | {} |", duration(tenth?), duration(whole?))?;
    }
    text += "\n| Atoms | Van der Waals radii | With a probe of 1.4 Å |\n| ---: | ---: | ---: |\n";
    for count in ATOMS {
        let [bare, probed] = PROBES.map(|probe| time(&format!("molecule {count} {probe}")));
        writeln!(text, "| {count} | {} | {} |", duration(bare?), duration(probed?))?;
    }
    text += "\n| Work | Speed-up on two threads |\n| --- | ---: |\n";
    for (work, one, two) in THREADS {
        writeln!(text, "| {work} | {:.2} |", time(one)? / time(two)?)?;
    }

    text +=
        "\n| Integrand | `integrate` | By hand | Relative time |\n| --- | ---: | ---: | ---: |\n";
    for (work, name) in OVERHEADS {
        let (ours, plain) = (time(&format!("{name}-integrate"))?, time(&format!("{name}-loop"))?);
        writeln!(
            text,
            "| {work} | {} | {} | {} |",
            duration(ours),
            duration(plain),
            rounded(ours / plain)
        )?;
    }
    text += "\n| Mean | Ours | Random | `lebedev_rule` | `qmc_quad` |\n| --- | ---: | ---: | ---: | ---: |\n";
    for (work, name) in CERTIFIED {
        let ways = ["ours", "random", "lebedev", "qmc_quad"];
        let cells = ways
            .map(|way| time(&format!("certified-{name}-{way}")).map_or("none".into(), duration));
        writeln!(text, "| {work} | {} |", cells.join(" | "))?;
    }

    text += "\n| Work | Ours | Peer | Peer's time | Ratio |\n| --- | ---: | --- | ---: | ---: |\n";
    for (work, name, peer, peers) in COMPARISONS {
        let theirs = peers.iter().filter_map(|name| time(name).ok()).reduce(f64::min);
        let outcome = time(name).ok().zip(theirs).map_or("not run | ".into(), |(ours, theirs)| {
            format!("{} | {}", duration(theirs), rounded(theirs / ours))
        });
        writeln!(text, "| {work} | {} | {peer} | {outcome} |", shown(name)?)?;
    }
    Ok(text)
}

/// About how many arithmetic operations the map to O(n) has: 2(m − 1)² for the reflection
/// of each level m, 35 for a circle's angle, and 45 for its radius. The map stays below the peak
/// rate, since a reflection stores one number for every two multiply-adds, and from about n = 32 its
/// working space leaves the first-level cache.
fn operations(n: u32) -> f64 {
    let corner = if n == 3 { 2 * 35 + 25 } else { 4 * 35 + 80 };
    f64::from(corner + (5..=n).map(|m| 2 * (m - 1) * (m - 1) + m / 2 * (35 + 45)).sum::<u32>())
}

pub(super) fn rounded(value: f64) -> String {
    format!("{value:.*}", usize::from(value < 10.0) + usize::from(value < 1.0))
}

pub(super) fn duration(seconds: f64) -> String {
    let units = [(86_400.0, "days"), (60.0, "min"), (1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (size, unit) = units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((1e-9, "ns"));
    format!("{} {unit}", rounded(seconds / size))
}
