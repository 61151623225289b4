//! The volume that several shells bound together.
//!
//! Each shell counts 1 for the points inside it, or −1 if it bounds a cavity. The solid is
//! where the count *w* is positive. The integral of *w* is exact, and is the volume unless
//! shells pass through each other. Then lines measure what must be added.

use std::collections::BTreeSet;

use lowdisc::{Estimate, Integrator};

use super::cover::{Cover, Line};
use super::shells::{Shells, contact};
use super::tree::{Node, Part, Tree, hull};
use super::triangle::Triangle;
use super::units::{Units, leading};
use super::vector::Vector;
use crate::Error;

pub(super) fn volume(
    tree: &Tree<Triangle>,
    shells: &Shells,
    units: &Units,
    integrator: &Integrator<'_>,
) -> Result<Estimate, Error> {
    let neighbours = neighbours(tree, shells);
    let counts = counts(tree, shells, &neighbours);
    let term = |(shell, &count)| f64::from(count) * shells.volume(tree, shell);
    let sum = units.restore(counts.iter().enumerate().map(term).sum(), 3)?;
    let overlaps = overlaps(tree, shells, &neighbours);
    if overlaps.is_empty() {
        return Ok(Estimate::exact(sum));
    }

    let centre = |[low, high]: &[Vector; 2]| <[f64; 3]>::from((low + high) / 2.0);
    let centres: Vec<_> = overlaps.iter().flat_map(centre).collect();
    let radii: Vec<_> = overlaps.iter().map(|[low, high]| (high - low).norm() / 2.0).collect();
    let cover = Cover::new(3, &centres, &radii);
    let mut volume = cover.integrate(units, None, sum, integrator, || {
        let mut steps = Vec::new();
        let counts = &counts;
        move |line: &Line| {
            let (point, direction) = (leading(&line.point), leading(&line.direction));
            steps.clear();
            tree.cross(point, direction, |crossing| {
                let face = crossing.triangle;
                if shells.signs[face] != 0 {
                    let outward = shells.signs[face] * counts[shells.shell_of[face] as usize];
                    let step = if crossing.is_forward { -outward } else { outward };
                    steps.push((crossing.distance, i32::from(step)));
                }
            });
            units.scale * miscount(&mut steps, contact(point, 0.0))
        }
    })?;
    if volume.value == sum {
        // No line met an overlap: by the rule of three it is small, and it is in the boxes.
        let length = 2.0 * units.scale * radii.iter().copied().fold(0.0, f64::max);
        let unseen = 3.0 / volume.points as f64 * cover.summed_shadow(units)? * length;
        let room = overlaps.iter().map(|[low, high]| ((high - low) * units.scale).product()).sum();
        volume.error = volume.error.max(unseen.min(room));
    }
    Ok(volume)
}

/// The integral of `[w > 0] − w` along a line, from the places where *w* steps. Stretches
/// shorter than `rounding` are where surfaces touch.
fn miscount(steps: &mut [(f64, i32)], rounding: f64) -> f64 {
    steps.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut count, mut sum) = (0, 0.0);
    for &[(from, step), (to, _)] in steps.array_windows() {
        count += step;
        if to - from > rounding {
            sum += f64::from(i32::from(count > 0) - count) * (to - from);
        }
    }
    sum
}

/// For each shell, the others that touch it or pass through it.
fn neighbours(tree: &Tree<Triangle>, shells: &Shells) -> Vec<BTreeSet<u32>> {
    let mut neighbours = vec![BTreeSet::new(); shells.members.len()];
    let rank = |shell: u32| (shells.members[shell as usize].len(), shell);
    let mut order: Vec<_> = (0..shells.members.len() as u32).collect();
    order.sort_unstable_by_key(|&shell| rank(shell));
    // Each pair is looked at from the smaller shell, so the largest has nothing to do.
    order.pop();
    for shell in order {
        for &face in &shells.members[shell as usize] {
            let triangle = &tree.parts[face as usize];
            let [low, high] = triangle.bounds();
            let (centre, near) = ((low + high) / 2.0, contact(high, (high - low).norm()));
            let half = ((high - low) / 2.0).add_scalar(near);
            let enter = |_: &(), node: &Node| (node.centre - centre).abs() <= node.half + half;
            tree.search(&mut (), enter, |(), position| {
                let other = shells.shell_of[position];
                if shells.signs[position] != 0
                    && rank(other) > rank(shell)
                    && !neighbours[shell as usize].contains(&other)
                    && triangle.meets(&tree.parts[position], near)
                {
                    neighbours[shell as usize].insert(other);
                    neighbours[other as usize].insert(shell);
                }
            });
        }
    }
    neighbours
}

/// 1 for each shell of a solid, and −1 for each of a cavity.
fn counts(tree: &Tree<Triangle>, shells: &Shells, neighbours: &[BTreeSet<u32>]) -> Vec<i8> {
    let around = |(shell, faces): (u32, &Vec<u32>)| {
        let is_clear = |other| other != shell && !neighbours[shell as usize].contains(&other);
        let ahead = shells.ray(tree, faces, is_clear).map_or(Vec::new(), |ray| ray.ahead);
        let mut crossed: Vec<_> = ahead.iter().map(|at| shells.shell_of[at.triangle]).collect();
        crossed.sort_unstable();
        let odd = crossed.chunk_by(|a, b| a == b).filter(|same| same.len() % 2 == 1);
        odd.map(|same| same[0] as usize).collect()
    };
    let around: Vec<Vec<usize>> = (0..).zip(&shells.members).map(around).collect();
    // A shell has more shells around it than any of those has.
    let mut order: Vec<_> = (0..around.len()).collect();
    order.sort_by_key(|&shell| around[shell].len());
    let mut depths = vec![0u32; around.len()];
    for shell in order {
        depths[shell] = around[shell].iter().map(|&outer| depths[outer] + 1).max().unwrap_or(0);
    }
    depths.iter().map(|depth| if depth % 2 == 0 { 1 } else { -1 }).collect()
}

/// Boxes, at most one for each shell, that hold every point inside two neighbours.
fn overlaps(
    tree: &Tree<Triangle>,
    shells: &Shells,
    neighbours: &[BTreeSet<u32>],
) -> Vec<[Vector; 2]> {
    let bounds = |faces: &Vec<u32>| hull(faces.iter().map(|&i| tree.parts[i as usize].bounds()));
    let bounds: Vec<_> = shells.members.iter().filter_map(bounds).collect();
    let overlap = |(shell, others): (u32, &BTreeSet<u32>)| {
        let [low, high] = bounds[shell as usize];
        let others = others.range(shell..).map(|&other| bounds[other as usize]);
        let common = others.map(|[from, to]| [low.sup(&from), high.inf(&to)]);
        hull(common.filter(|[low, high]| (high - low).min() > contact(*high, 0.0)))
    };
    (0..).zip(neighbours).filter_map(overlap).collect()
}
