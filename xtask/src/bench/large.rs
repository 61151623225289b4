//! The figures of `large.py`, as Markdown.

use std::fmt::Write;

use anyhow::{Context, Result};

use super::Times;
use super::tables::{duration, rounded};

pub(super) fn markdown(figures: &Times) -> Result<String> {
    let figure = |name: &str, part: &str| {
        let name = format!("large-{name}{part}");
        figures.get(&name).copied().with_context(|| format!("{name} did not run"))
    };
    let mut text = String::from("| Work | Ours | Peer | Peer's time | Ratio |\n");
    text += "| --- | ---: | --- | ---: | ---: |\n";
    let mut compare = |work: &str, name: &str, peer: &str| -> Result<()> {
        let (ours, theirs) = (figure(name, "")?, figure(name, "-peer")?);
        let [ours, theirs, ratio] = [duration(ours), duration(theirs), rounded(theirs / ours)];
        Ok(writeln!(text, "| {work} | {ours} | {peer} | {theirs} | {ratio} |")?)
    };
    for n in [32, 64, 200, 512, 1024, 2048, 4096] {
        compare(&format!("O({n})"), &format!("o{n}x1"), "SciPy `ortho_group`")?;
    }
    compare("Three of O(200)", "o200x3", "SciPy `ortho_group`")?;
    compare("Eight of O(1024)", "o1024x8", "SciPy `ortho_group`")?;
    for n in [64, 128, 256, 512, 1024] {
        compare(&format!("U({n})"), &format!("u{n}"), "SciPy `unitary_group`")?;
    }
    compare("A 784 × 128 frame", "frame784", "NumPy's normals and QR")?;
    compare("A 4096 × 64 frame", "frame4096", "NumPy's normals and QR")?;
    compare("100,000 von Mises–Fisher points in R³", "vmf3", "SciPy `vonmises_fisher`")?;
    compare("10,000 von Mises–Fisher points in R¹⁰⁰", "vmf100", "SciPy `vonmises_fisher`")?;
    compare("O(1024) on two threads", "threads", "Ours on one")?;
    compare("`lattice` of 1,000 lines in R²⁰, for a new seed", "lattice", "Random bases by QR")?;
    writeln!(text, "\nThe first such `lattice` takes {}.", duration(figure("lattice", "-first")?))?;

    text += "\n| Lines | Our gain | That of random bases | Our first call |\n";
    text += "| --- | ---: | ---: | ---: |\n";
    for (lines, name) in [("5,120 in R⁵⁰", "lines50"), ("1,280 in R⁷⁸⁴", "lines784")] {
        let (ours, theirs) = (figure(name, "")?, figure(name, "-peer")?);
        let time = duration(figure(name, "-first")?);
        writeln!(text, "| {lines} | {ours:.2} | {theirs:.2} | {time} |")?;
    }

    text += "\n| Grid of SO(3) | By | Time | Points | Covering radius |\n";
    text += "| --- | --- | ---: | ---: | ---: |\n";
    for (grid, name) in [("10°", "grid10"), ("5°, with 432", "grid5")] {
        for (maker, name) in [("Ours", name.to_owned()), ("orix", format!("{name}-peer"))] {
            let (count, radius) = (figure(&name, "-count")?, figure(&name, "-radius")?);
            let time = duration(figure(&name, "")?);
            writeln!(text, "| {grid} | {maker} | {time} | {count} | {radius:.2}° |")?;
        }
    }
    Ok(text)
}
