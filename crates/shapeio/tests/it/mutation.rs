//! Randomly damaged files give a sound result or an error of one line.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::SeedableRng;

use crate::invariants::{check_array_reader, check_packed, check_reader, gzip};
use crate::samples;
use crate::support::below;

const TOKENS: &str = "\n|\r| |\t|,|;|\"|#|\\|/|-|.|(|\0|\u{FEFF}|é|0|-1|nan|1e308|1e-320|255|\
    268435456|4294967296|18446744073709551615|end|x|list |ATOM|END\n|MODEL|HOH|loop_|_atom_site.|\n;|'|?|:";

fn mutate(file: &mut Vec<u8>, rng: &mut Pcg64) {
    let start = below(rng, file.len() + 1);
    let range = start..file.len().min(start + 1 + below(rng, 12));
    let tokens: Vec<&str> = TOKENS.split('|').collect();
    let token = tokens[below(rng, tokens.len())].bytes();
    match below(rng, 6) {
        0 => file.truncate(start),
        1 => drop(file.drain(range)),
        2 => drop(file.splice(start..start, file[range].to_vec())),
        3 => drop(file.splice(start..start, token)),
        4 => drop(file.splice(start..range.end.min(start + 1), token)),
        _ => file[range].iter_mut().take(2).for_each(|byte| *byte = below(rng, 256) as u8),
    }
}

/// Damaged copies of `sample`.
fn damaged(sample: &[u8], count: usize, rng: &mut Pcg64) -> impl Iterator<Item = Vec<u8>> {
    (0..count).map(move |_| {
        let mut file = sample.to_vec();
        for _ in 0..=below(rng, 3) {
            mutate(&mut file, rng);
        }
        file
    })
}

#[test]
fn damaged_files_never_panic() {
    let mut rng = Pcg64::seed_from_u64(4);
    for (format, _, sample) in samples::all() {
        for file in damaged(&sample, 2000, &mut rng) {
            check_reader(&file, Some(format));
            check_reader(&file, None);
            check_array_reader(&file);
        }
    }
}

#[test]
fn damaged_files_of_angles_never_panic() {
    let mut rng = Pcg64::seed_from_u64(5);
    for sample in [samples::STAR, samples::VPSC] {
        damaged(sample.as_bytes(), 4000, &mut rng).for_each(|file| check_array_reader(&file));
    }
}

#[test]
fn damage_inside_or_outside_gzip_never_panics() {
    let mut rng = Pcg64::seed_from_u64(6);
    for (_, _, sample) in samples::all() {
        damaged(&sample, 50, &mut rng).for_each(|file| check_packed(&file));
        damaged(&gzip(&sample), 200, &mut rng).for_each(|file| check_reader(&file, None));
    }
}
