//! Random unions of boxes and voxel bodies, against a count of their unit cells.

use std::collections::BTreeSet;

use intgeo::nalgebra::Rotation3;
use intgeo::{Estimate, Integrator, Stop};

use super::shapes::*;

type Cell = [i32; 3];

/// Triangles, and the cells of the solid that they bound.
struct Body {
    soup: Soup,
    cells: BTreeSet<Cell>,
    /// Whether one box lies strictly inside another, which may be read as a cavity.
    is_nested: bool,
}

fn grid(low: Cell, high: Cell) -> impl Iterator<Item = Cell> {
    let row =
        move |x| (low[1]..high[1]).flat_map(move |y| (low[2]..high[2]).map(move |z| [x, y, z]));
    (low[0]..high[0]).flat_map(row)
}

/// The faces of a box, wound outward, each with the cell beyond it if the box is one cell.
fn faces(low: Cell, high: Cell) -> impl Iterator<Item = (Cell, [Point; 4])> {
    quads(low.map(f64::from), high.map(f64::from)).into_iter().enumerate().map(move |(i, quad)| {
        let mut beyond = low;
        beyond[i / 2] += if i % 2 == 0 { -1 } else { 1 };
        (beyond, quad)
    })
}

fn unit_faces(cell: Cell) -> impl Iterator<Item = (Cell, [Point; 4])> {
    faces(cell, cell.map(|x| x + 1))
}

/// Cuts each quad along a diagonal that is chosen at random.
fn triangulated(quads: Vec<[Point; 4]>, uniform: &mut impl FnMut() -> f64) -> Soup {
    let halves = |mut quad: [Point; 4]| {
        quad.rotate_left(usize::from(uniform() < 0.5));
        halves(quad)
    };
    quads.into_iter().flat_map(halves).collect()
}

/// Two to eight boxes on a grid so small that they often share corners, edges and faces.
fn boxes(seed: u64) -> Body {
    let mut uniform = uniforms(seed);
    let (side, count) = (2.0 + (seed % 5) as f64, 2 + seed / 5 % 7);
    let mut span = || {
        let low = (uniform() * side).floor();
        [low as i32, (low + 1.0 + uniform() * (side - low)) as i32]
    };
    let corners = |_| {
        let spans = [span(), span(), span()];
        [0, 1].map(|end| spans.map(|span| span[end]))
    };
    let boxes: Vec<[Cell; 2]> = (0..count).map(corners).collect();
    let holds =
        |a: &[Cell; 2], b: &[Cell; 2]| (0..3).all(|k| a[0][k] < b[0][k] && b[1][k] < a[1][k]);
    let quads = boxes.iter().flat_map(|&[low, high]| faces(low, high)).map(|face| face.1).collect();
    Body {
        soup: triangulated(quads, &mut uniform),
        cells: boxes.iter().flat_map(|&[low, high]| grid(low, high)).collect(),
        is_nested: boxes.iter().any(|a| boxes.iter().any(|b| holds(a, b))),
    }
}

/// A hollow box around a union of boxes, which cross its cavity and share faces with it.
fn hollows(seed: u64) -> Body {
    let Body { mut soup, mut cells, .. } = boxes(seed);
    let mut uniform = uniforms(!seed);
    let cavity = [[0; 3], [(); 3].map(|()| 1 + (3.0 * uniform()) as i32)];
    let outer = [[-1; 3], [7; 3]];
    let [outer_soup, cavity_soup] =
        [outer, cavity].map(|[low, high]| block(low.map(f64::from), high.map(f64::from)));
    soup.extend([outer_soup, inverted(&cavity_soup)].concat());
    let void: BTreeSet<_> = grid(cavity[0], cavity[1]).collect();
    cells.extend(grid(outer[0], outer[1]).filter(|cell| !void.contains(cell)));
    Body { soup, cells, is_nested: true }
}

/// Random cells of a small grid: the faces of their boundary, or for odd seeds all six of each.
fn voxels(seed: u64) -> Body {
    let mut uniform = uniforms(seed);
    let (side, density) = (3 + (seed / 2 % 3) as i32, 0.4 + 0.55 * uniform());
    let is_filled = |cell: &Cell| *cell == [0; 3] || uniform() < density;
    let cells: BTreeSet<_> = grid([0; 3], [side; 3]).filter(is_filled).collect();
    let faces = cells.iter().flat_map(|&cell| unit_faces(cell));
    let quads =
        faces.filter(|face| seed % 2 == 1 || !cells.contains(&face.0)).map(|face| face.1).collect();
    Body { soup: triangulated(quads, &mut uniform), cells, is_nested: false }
}

/// How the coordinates are spoiled.
#[derive(Clone, Copy, Debug)]
enum Placing {
    Aligned,
    Rotated,
    /// Rotated, moved by 100, and rounded to `f32`.
    Single,
    /// Rotated, and printed with five decimals.
    Printed,
    /// Rotated, with each corner of each triangle moved by up to 10⁻⁷.
    Cracked,
}

impl Placing {
    const ALL: [Self; 5] =
        [Self::Aligned, Self::Rotated, Self::Single, Self::Printed, Self::Cracked];

    /// The soup, and the relative error that this allows.
    fn apply(self, soup: &[[Point; 3]], uniform: &mut impl FnMut() -> f64) -> (Soup, f64) {
        let rotation =
            Rotation3::from_euler_angles(6.0 * uniform(), 6.0 * uniform(), 6.0 * uniform());
        let mut place = |point: Point| match self {
            Self::Aligned => point,
            Self::Rotated => rotation * point,
            Self::Single => (rotation * point).map(|x| f64::from((x + 100.0) as f32)),
            Self::Printed => (rotation * point).map(|x| (x * 1e5).round() / 1e5),
            Self::Cracked => (rotation * point).map(|x| x + 1e-7 * uniform()),
        };
        let error = match self {
            Self::Aligned | Self::Rotated => 1e-12,
            Self::Single | Self::Printed => 5e-5,
            Self::Cracked => 1e-6,
        };
        (soup.iter().map(|triangle| triangle.map(&mut place)).collect(), error)
    }
}

/// The chances that a triangle is repeated, repeated in reverse, and flipped.
const FAULTS: [[f64; 3]; 8] = [
    [0.0, 0.0, 0.0],
    [0.3, 0.0, 0.0],
    [0.0, 0.3, 0.0],
    [1.0, 0.0, 0.0],
    [0.0, 1.0, 0.0],
    [0.0, 0.0, 0.1],
    [0.0, 0.0, 0.5],
    [0.2, 0.2, 0.2],
];

fn with_faults(
    soup: &[[Point; 3]],
    [repeat, reverse, flip]: [f64; 3],
    uniform: &mut impl FnMut() -> f64,
) -> Soup {
    let mut keyed = Vec::new();
    for &[a, b, c] in soup {
        for (chance, [a, b, c]) in [(1.0, [a, b, c]), (repeat, [b, c, a]), (reverse, [c, b, a])] {
            if uniform() < chance {
                keyed.push((uniform(), if uniform() < flip { [a, c, b] } else { [a, b, c] }));
            }
        }
    }
    keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
    keyed.into_iter().map(|(_, triangle)| triangle).collect()
}

/// Each seed gets each of the faults, in a placing that changes with both.
fn check(body: fn(u64) -> Body, seeds: u64, faults: &[[f64; 3]]) {
    for seed in 0..seeds {
        let Body { soup, cells, is_nested } = body(seed);
        let sides = cells.iter().flat_map(|&cell| unit_faces(cell));
        let (volume, area) = (cells.len(), sides.filter(|face| !cells.contains(&face.0)).count());
        for (i, &faults) in faults.iter().enumerate() {
            let mut uniform = uniforms(!seed);
            let placing = Placing::ALL[(seed as usize / 7 + i) % Placing::ALL.len()];
            let (soup, error) =
                placing.apply(&with_faults(&soup, faults, &mut uniform), &mut uniform);
            let (mesh, by) = (mesh(&soup), Integrator::new());
            let case = format!("seed {seed}, {placing:?}, {faults:?}");
            assert_eq!(mesh.opening(), None, "{case}");
            let assert_counted = |found: Estimate, count: usize| {
                let miss = (found.value - count as f64).abs();
                assert_eq!(found.stop, Stop::Exact, "{case}");
                assert!(miss <= error * count as f64, "{case}: {found} against {count}");
            };
            let other = mesh.ambiguity(&by).unwrap();
            let found = mesh.volume(&by).unwrap().unwrap();
            match other {
                Some(other) if is_nested && found.value < volume as f64 - 0.5 => {
                    assert_counted(other.volume, volume)
                }
                _ => {
                    assert_counted(found, volume);
                    assert_counted(mesh.boundary_area(&by).unwrap().unwrap(), area);
                    assert!(
                        other.is_none() || is_nested || faults != [0.0; 3],
                        "{case}: {other:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn unions_of_boxes_have_the_counted_measures() {
    check(boxes, 140, &FAULTS);
}

#[test]
fn voxel_bodies_have_the_counted_measures() {
    check(voxels, 36, &FAULTS);
}

/// Only their winding tells the cavity from the boxes that cross it, so that is left as it is.
#[test]
fn hollow_bodies_have_the_counted_measures() {
    check(hollows, 140, &FAULTS[..2]);
}
