//! Which of the cells that a part encloses are empty, where its winding does not say.
//!
//! A random cycle has a winding number of its own in each cell of space, which serves as the
//! cell's name. The outside is 0. Two facts then tell solid from void: every face has solid on at
//! least one side, and a face that is written only once has void on the other.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::patches::Patch;

/// The most triangles of a cell that may all face into it by chance: those of a tetrahedron.
const CHANCE: i64 = 4;

/// A patch, seen from one of the cells beside it.
struct Wall {
    beyond: i64,
    is_single: bool,
    is_crossed: bool,
    /// The copies of its triangles that face into the cell, less those that face out.
    vote: i64,
}

/// The enclosed cells that are void, in rising order. `faces` lists each of a part's patches with
/// every pair of cells that has been seen behind it and in front of it.
pub(super) fn voids(faces: &BTreeSet<(usize, [i64; 2])>, patches: &[Patch]) -> Vec<i64> {
    let faces: Vec<_> = faces.iter().copied().collect();
    let least = faces.iter().map(|face| patches[face.0].copies).min();
    let mut cells: BTreeMap<i64, Vec<Wall>> = BTreeMap::new();
    for same in faces.chunk_by(|a, b| a.0 == b.0) {
        let patch = &patches[same[0].0];
        // Where another surface only rests on a patch, one side stays the same.
        let is_crossed = (0..2).all(|side| same.iter().any(|face| face.1[side] != same[0].1[side]));
        let wall = |beyond, vote| Wall {
            beyond,
            is_single: Some(patch.copies) == least,
            is_crossed,
            vote,
        };
        for &(_, [behind, front]) in same.iter().filter(|face| face.1[0] != face.1[1]) {
            cells.entry(behind).or_default().push(wall(front, -patch.vote));
            cells.entry(front).or_default().push(wall(behind, patch.vote));
        }
    }
    let Some(outside) = cells.get(&0) else { return Vec::new() };

    let mut voids = alternate(&cells, |_| true);
    let is_partition = |wall: &Wall| wall.is_single && !voids.contains(&wall.beyond);
    if cells.iter().any(|(cell, walls)| !voids.contains(cell) && walls.iter().any(is_partition)) {
        // Faces that are written once can lie between solids too, so only the winding can show a
        // void: its faces' normals point into it, as those of the outermost faces point outside.
        let sense = outside.iter().map(|wall| wall.vote).sum::<i64>().signum();
        voids = alternate(&cells, |walls| {
            let votes = || walls.iter().map(|wall| sense * wall.vote);
            votes().all(|vote| vote > 0) && votes().sum::<i64>() > CHANCE
        });
    }
    voids.into_iter().filter(|&cell| cell != 0).collect()
}

/// The voids that are found by going in from the outside, with the outside itself.
fn alternate(
    cells: &BTreeMap<i64, Vec<Wall>>,
    is_eligible: impl Fn(&[Wall]) -> bool,
) -> BTreeSet<i64> {
    let singles = |cell: &i64| cells[cell].iter().filter(|wall| wall.is_single);
    // The search from the outside cannot pass a double wall. It restarts at the cell with the most
    // single faces, since a void has all those of its neighbours.
    let mut starts: Vec<_> =
        cells.keys().copied().filter(|cell| singles(cell).next().is_some()).collect();
    starts.sort_by_cached_key(|cell| Reverse(singles(cell).count()));

    let (mut voids, mut solids) = (BTreeSet::new(), BTreeSet::new());
    for start in [0].into_iter().chain(starts) {
        let mut stack = vec![start];
        while let Some(cell) = stack.pop() {
            let walls = &cells[&cell];
            let may_be_void = || !walls.iter().any(|wall| wall.is_crossed) && is_eligible(walls);
            if solids.contains(&cell) || voids.contains(&cell) || cell != 0 && !may_be_void() {
                continue;
            }
            voids.insert(cell);
            for wall in walls.iter().filter(|wall| solids.insert(wall.beyond)) {
                stack.extend(singles(&wall.beyond).map(|wall| wall.beyond));
            }
        }
    }
    voids
}
