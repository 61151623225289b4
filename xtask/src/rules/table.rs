//! The list of tables, and the bytes of one.

use pointgroup::Symmetry;

use super::search::{Goal, Search};
use super::solve::Orbit;

/// Each table's group, goal and highest degree. The other crystallographic groups lie in these, and
/// would gain a tenth or less from tables of their own.
pub(super) const TABLES: [(&str, Goal, usize); 15] = [
    ("I", Goal::Points, 131),
    ("Oh", Goal::Orbits, 131),
    ("D2h", Goal::Orbits, 59),
    ("C4h", Goal::Orbits, 59),
    ("D3d", Goal::Orbits, 59),
    ("C6h", Goal::Orbits, 59),
    ("D6", Goal::Orbits, 59),
    ("O", Goal::Points, 83),
    ("Ih", Goal::Points, 131),
    ("Ih", Goal::Orbits, 131),
    ("D4h", Goal::Orbits, 59),
    ("D6h", Goal::Orbits, 59),
    ("Th", Goal::Orbits, 59),
    ("Oh", Goal::Points, 71),
    ("T", Goal::Points, 35),
];

pub(super) fn file_name(group: &str, goal: Goal) -> String {
    format!("{group}-{}.bin", if goal == Goal::Orbits { "orbits" } else { "points" })
}

/// A table in the form that `orthoseq/src/rule/tables.rs` describes.
pub(super) fn compute(symmetry: Symmetry, goal: Goal, highest: usize) -> Vec<u8> {
    let search = Search::new(symmetry, goal, highest);
    let (solver, mut rules) = (&search.solver, Vec::<(usize, Vec<Orbit>)>::new());
    // Where the next degree has no invariant harmonic, its rule is the same.
    let is_last =
        |&t: &usize| t == highest || solver.harmonics.count(t + 1) > solver.harmonics.count(t);
    for degree in (2..=highest).rev().filter(is_last) {
        let above = rules.last().map(|rule| &rule.1[..]);
        let orbits = search.rule(degree, above);
        if above.is_none_or(|above| search.cost(&orbits) < search.cost(above)) {
            rules.push((degree, orbits));
        }
    }
    let mut bytes = Vec::new();
    for (degree, mut orbits) in rules.into_iter().rev() {
        orbits.sort_by_key(|orbit| solver.size(&orbit.point));
        bytes.extend([degree, orbits.len()].into_iter().flat_map(|n| (n as u16).to_le_bytes()));
        for Orbit { point, weight } in orbits {
            bytes.extend(point.into_iter().flat_map(|x| (weight * x).to_le_bytes()));
        }
    }
    bytes
}
