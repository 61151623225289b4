//! Telling water from the rest of a molecule.

use crate::error::{Place, Result};
use crate::memory;
use crate::text::is_one_of;

/// The longest O–H bond, in ångströms. It is 0.96 in water, and a hydrogen bond is over 1.5.
const OXYGEN_HYDROGEN: f64 = 1.25;
/// The longest covalent bond from oxygen to another atom. P–O and Si–O are under 1.7, and a water
/// that binds to a metal ion is 1.9 or more from it.
const OXYGEN_OTHER: f64 = 1.75;
/// No real molecule has more atoms in 27 cells of that size. Past it the search would be slow.
const MOST_NEIGHBOURS: usize = 256;

/// Whether a residue's name is that of water, in the PDB or in a simulation program.
pub(crate) fn is_residue(name: &[u8]) -> bool {
    is_one_of(
        name,
        "HOH DOD WAT H2O D2O OH2 SOL TIP TIP2 TIP3 TIP4 TIP5 TIP3P TIP4P TIP5P TP3 TP4 TP5 T3P T4P \
         T5P SPC SPCE OPC OPC3 SWM4",
    )
}

/// Marks the atoms of each water: an oxygen that is bonded to two hydrogens and nothing else.
pub(crate) fn find(
    points: &[[f64; 3]],
    element: impl Fn(usize) -> Option<&'static str>,
) -> Result<Vec<bool>> {
    // Sorted by cell, the atoms of three cells in a row along z lie together.
    let cell = |atom: usize| points[atom].map(|x| (x / OXYGEN_OTHER).floor() as i32 as i64);
    let mut sorted = memory::collect((0..points.len()).map(|i| (cell(i), i)), Place::File)?;
    sorted.sort_unstable();
    let near = |[x, y, z]: [i64; 3]| {
        let sorted = &sorted;
        (0..9).flat_map(move |row| {
            let [x, y] = [x + row / 3 - 1, y + row % 3 - 1];
            let start = sorted.partition_point(|entry| entry.0 < [x, y, z - 1]);
            sorted[start..].iter().take_while(move |entry| entry.0 <= [x, y, z + 1])
        })
    };

    let mut is_water = memory::collect(points.iter().map(|_| false), Place::File)?;
    for oxygen in (0..points.len()).filter(|&atom| element(atom) == Some("O")) {
        let is_bonded = |&atom: &usize| {
            let limit = if element(atom) == Some("H") { OXYGEN_HYDROGEN } else { OXYGEN_OTHER };
            let squares = (0..3).map(|axis| (points[atom][axis] - points[oxygen][axis]).powi(2));
            atom != oxygen && squares.sum::<f64>() < limit * limit
        };
        let candidates = near(cell(oxygen)).take(MOST_NEIGHBOURS).map(|entry| entry.1);
        // What is no element is a massless site of a water model, such as the M of TIP4P.
        let (sites, atoms): (Vec<_>, Vec<_>) =
            candidates.filter(is_bonded).partition(|&atom| element(atom).is_none());
        if atoms.len() == 2 && atoms.iter().all(|&atom| element(atom) == Some("H")) {
            for atom in atoms.into_iter().chain(sites).chain([oxygen]) {
                is_water[atom] = true;
            }
        }
    }
    Ok(is_water)
}
