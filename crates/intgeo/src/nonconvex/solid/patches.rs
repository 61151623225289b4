//! Patches: the largest sets of triangles that join two at an edge.
//!
//! A patch can be oriented as a whole, however its triangles are wound, and a closed surface
//! contains all of it or none. Most solids are one patch. Others meet at *junctions*.

use std::collections::BTreeMap;

use super::edges::{Edges, Side};
use super::findings::Opening;
use super::sets::{NONE, Sets};
use crate::nonconvex::triangle::Triangle;
use crate::nonconvex::vector::Vector;

/// The least part of its area that a flat patch shows from one direction. It allows a tilt of 8°.
const FLAT: f64 = 0.99;

/// The patches that end at an edge, in rising order, each with the signed number of times that
/// its boundary runs along the edge.
pub(super) type Junction = Vec<(u32, i64)>;

/// How a patch is written in the file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Patch {
    pub(super) area: f64,
    /// The fewest copies that any of its triangles has.
    pub(super) copies: u32,
    /// The copies that are wound with the patch, less those wound against it.
    pub(super) vote: i64,
    /// That difference for each triangle, if it is the same for all.
    pub(super) net: Option<i64>,
    /// Whether some triangle occurs wound both ways.
    pub(super) is_two_sided: bool,
}

/// How far the order of the triangles' corners can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Winding {
    /// Neighbours are always wound alike.
    Consistent,
    /// Some triangles are flipped, and the majority of a patch is probably right.
    Mostly,
    Arbitrary,
}

#[derive(Clone, Debug)]
pub(super) struct Patches {
    /// For each triangle, its patch or [`NONE`].
    pub(super) of: Vec<u32>,
    /// For each triangle, 1 if it is wound with its patch and −1 if against it.
    pub(super) signs: Vec<i8>,
    pub(super) list: Vec<Patch>,
    pub(super) winding: Winding,
    is_orientable: bool,
}

impl Patches {
    pub(super) fn new(triangles: &[Triangle], edges: &Edges) -> Self {
        let mut sets = Sets::new(triangles.len());
        let (mut is_orientable, mut alike, mut unlike) = (true, 0u64, 0u64);
        for pair @ [a, b] in edges.pairs() {
            // Neighbours that are wound alike run along their edge in opposite ways.
            is_orientable &= sets.orient(a.face() as u32, b.face() as u32, a.way() == b.way());
            let [p, q] = pair.map(|side| side.way() * edges.copies[side.face()].net().signum());
            alike += u64::from(p * q < 0);
            unlike += u64::from(p * q > 0);
        }
        // Flipping a fraction p of the triangles spoils 2p(1 − p) of the edges. A third of them
        // is p = 0.21, at which the majority of a box's 12 triangles is wrong once in 200.
        let winding = match unlike {
            0 => Winding::Consistent,
            _ if 2 * unlike < alike => Winding::Mostly,
            _ => Winding::Arbitrary,
        };

        let (of, count) = sets.numbers(|face| edges.has(face));
        let sign = |face| if sets.find(face).1 { -1 } else { 1 };
        let signs: Vec<i8> = (0..triangles.len() as u32).map(sign).collect();
        let mut list = Vec::with_capacity(count);
        for (face, &number) in of.iter().enumerate().filter(|(_, number)| **number != NONE) {
            let copies = edges.copies[face];
            let net = copies.net() * i64::from(signs[face]);
            if number as usize == list.len() {
                list.push(Patch {
                    area: 0.0,
                    copies: u32::MAX,
                    vote: 0,
                    net: Some(net),
                    is_two_sided: false,
                });
            }
            let patch = &mut list[number as usize];
            patch.area += triangles[face].normal().norm();
            patch.copies = patch.copies.min(copies.total());
            patch.vote += net;
            patch.net = patch.net.filter(|&others| others == net);
            patch.is_two_sided |= copies.alike > 0 && copies.reversed > 0;
        }
        Self { of, signs, list, winding, is_orientable }
    }

    /// The edges where patches end, each with the triangles around it.
    pub(super) fn junctions<'a>(
        &self,
        edges: &'a Edges,
    ) -> impl Iterator<Item = (Junction, &'a [Side])> {
        edges.fans().filter(|fan| fan.len() != 2).filter_map(|fan| {
            let term = |side: &Side| {
                (self.of[side.face()], side.way() * i64::from(self.signs[side.face()]))
            };
            let mut junction: Junction = fan.iter().map(term).collect();
            junction.sort_unstable();
            junction.dedup_by(|next, kept| {
                kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
                next.0 == kept.0
            });
            junction.retain(|term| term.1 != 0);
            (!junction.is_empty()).then_some((junction, fan))
        })
    }

    /// Why the patches cannot be closed, if a single one ends at some edge or one has no
    /// orientation. `scale` is the unit of length.
    pub(super) fn opening(
        &self,
        triangles: &[Triangle],
        edges: &Edges,
        scale: f64,
    ) -> Option<Opening> {
        let rims = self.junctions(edges).filter(|(junction, _)| junction.len() == 1);
        let rims: Vec<_> = rims.map(|(junction, fan)| (fan[0], junction[0].1.signum())).collect();
        if rims.is_empty() {
            return (!self.is_orientable).then_some(Opening::OneSided);
        }
        let mut loops = Sets::new(edges.vertex_count);
        rims.iter().for_each(|(side, _)| loops.unite(side.ends[0], side.ends[1]));
        // The vector area of a loop, ½ ∮ x × dx, is that of its largest projection.
        let (mut holes, mut perimeter) = (BTreeMap::new(), 0.0);
        for (side, way) in rims {
            let [a, b] = side.ends.map(|vertex| triangles[side.face()].at(vertex));
            let (origin, area) =
                holes.entry(loops.find(side.ends[0]).0).or_insert((a, Vector::zeros()));
            *area += (a - *origin).cross(&(b - *origin)) * (way as f64 / 2.0);
            perimeter += (b - a).norm();
        }
        let area: f64 = holes.values().map(|(_, area)| area.norm()).sum();
        Some(Opening::Holes {
            count: holes.len(),
            perimeter: perimeter * scale,
            area: area * scale * scale,
        })
    }

    /// The triangles of *sheets*: patches with a free edge that are written twice, as the two sides
    /// of something with no thickness. A sheet encloses nothing.
    ///
    /// Where the whole mesh is written so, an open patch may as well be a solid with a hole, and
    /// only a flat one is taken for a sheet. Nor is a detached patch that nearly closes.
    pub(super) fn sheets(&self, triangles: &[Triangle], edges: &Edges) -> Vec<usize> {
        let count = self.list.len();
        let (mut rims, mut is_attached) = (vec![0.0; count], vec![false; count]);
        for (junction, fan) in self.junctions(edges) {
            if let [(patch, _)] = junction[..] {
                let [a, b] = fan[0].ends.map(|vertex| triangles[fan[0].face()].at(vertex));
                rims[patch as usize] += (b - a).norm();
            }
            junction.iter().for_each(|term| is_attached[term.0 as usize] |= fan.len() > 2);
        }
        let faces = || (0..self.of.len()).filter(|&face| edges.has(face));
        let mut normals = vec![Vector::zeros(); count];
        for face in faces() {
            normals[self.of[face] as usize] +=
                triangles[face].normal() * f64::from(self.signs[face]);
        }

        let least = self.list.iter().map(|patch| patch.copies).min().unwrap_or(0);
        let has_one_sided = self.list.iter().any(|patch| !patch.is_two_sided);
        let is_sheet = |index: usize| {
            let (patch, rim) = (&self.list[index], rims[index]);
            let is_flat = normals[index].norm() >= FLAT * patch.area;
            let has_two_sides = patch.is_two_sided && patch.copies > 1;
            // A disc has rim² = 4π·area, and a box without its lid 3.2·area.
            let is_wide_open = rim * rim > patch.area;
            rim > 0.0
                && ((patch.copies > least && (is_attached[index] || is_flat))
                    || (has_two_sides && (is_flat || (has_one_sided && is_wide_open))))
        };
        faces().filter(|&face| is_sheet(self.of[face] as usize)).collect()
    }
}
