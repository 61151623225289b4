//! Our own time for a powder spectrum.

#[path = "../../../crates/powder/tests/it/standard.rs"]
mod standard;

use std::convert::Infallible;
use std::fmt::Write;
use std::time::Instant;

use anyhow::Result;
use haarseq::powder::{Line, Powder};
use nalgebra::Vector3;

use super::ROUNDS;
use super::tables::duration;
use crate::median::median;
use standard::{PATTERNS, Pattern, axis};

/// The median seconds outside the function, for a spectrum to 0.1%. The lines are copies of the
/// pattern that are up to a tenth of its range apart.
fn time(pattern: Pattern, lines: usize, bins: usize, is_broadened: bool) -> Result<f64> {
    let (edges, width) = axis(pattern.range, bins);
    let powder = Powder::new()
        .with_symmetry(pattern.symmetry.parse()?)
        .with_width(if is_broadened { width } else { 0.0 });
    let step = 0.1 * (pattern.range[1] - pattern.range[0]) / lines as f64;
    let copies = |row: &[f64]| {
        let position = (pattern.position)(&Vector3::from_row_slice(row));
        (0..lines).map(move |k| Line::from(position + step * k as f64))
    };
    let mut times = Vec::new();
    for _ in 0..ROUNDS {
        let (start, mut inside) = (Instant::now(), 0.0);
        powder.spectrum_batches(&edges, |rows| {
            let start = Instant::now();
            let lines = rows.chunks(3).flat_map(copies).collect();
            inside += start.elapsed().as_secs_f64();
            Ok::<_, Infallible>(lines)
        })?;
        times.push(start.elapsed().as_secs_f64() - inside);
    }
    Ok(median(times))
}

pub(super) fn markdown() -> Result<String> {
    let shielding = PATTERNS[0];
    let unreduced = Pattern { name: "Shielding, with no symmetry", symmetry: "1", ..shielding };
    let plain = PATTERNS.into_iter().chain([unreduced]).map(|pattern| (pattern, 1, 1024));
    let larger = [(10, 1024), (100, 1024), (1, 8192), (1, 65_536)];

    let mut text = String::from("| Spectrum to 0.1% | Lines | Bins | Broadened | Sharp |\n");
    text += "| --- | ---: | ---: | ---: | ---: |\n";
    for (pattern, lines, bins) in plain.chain(larger.map(|(lines, bins)| (shielding, lines, bins)))
    {
        let broadened = duration(time(pattern, lines, bins, true)?);
        let sharp = duration(time(pattern, lines, bins, false)?);
        writeln!(text, "| {} | {lines} | {bins} | {broadened} | {sharp} |", pattern.name)?;
    }
    Ok(text)
}
