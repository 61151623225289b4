//! Pieces of the surface along which no winding number changes, so that one point classifies each.

use nalgebra::Matrix3;

use super::cut::{Cell, cut};
use super::sets::{NONE, Sets};
use super::surface::Surface;
use crate::nonconvex::probes::trials;
use crate::nonconvex::vector::Vector;
use crate::parallel::{self, Budget};

/// Each piece costs a line through the mesh. All those lines may cross this many triangles, which
/// takes several seconds, and they are never more than this many.
const MOST_CROSSINGS: usize = 1 << 25;
const MOST_LINES: usize = 1 << 20;

/// The lines that are tried to find how many triangles one crosses.
const TRIALS: usize = 32;

/// The number of triangles that are sampled from a surface that was not cut.
const SAMPLES: usize = 1 << 14;

/// Each patch gets at least the 12 triangles of a box as samples, or 4 if lines are expensive.
const PATCH_SAMPLES: [usize; 2] = [4, 12];

/// The integrals over a surface that the divergence theorem needs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Moments {
    pub(super) area: f64,
    /// ∫ *n* d*A*, for the unit normal *n*.
    pub(super) normal: Vector,
    /// ∫ *x* *n*ᵀ d*A*, with *x* measured from the origin of the surface's part.
    pub(super) flux: Matrix3<f64>,
}

impl Moments {
    /// Adds a flat piece whose normal has its area as length.
    fn add(&mut self, centroid: Vector, normal: Vector) {
        self.area += normal.norm();
        self.normal += normal;
        self.flux += centroid * normal.transpose();
    }
}

#[derive(Clone, Copy)]
pub(super) struct Piece {
    /// A point well inside it, and the triangle that has this point.
    pub(super) point: Vector,
    pub(super) face: usize,
    /// In the orientation of its patch.
    pub(super) moments: Moments,
    /// Its perimeter if it is a cell of a triangle that others meet, and otherwise 0.
    pub(super) cut_length: f64,
    /// Whether it is so narrow that it may be no more than an effect of rounding.
    pub(super) is_narrow: bool,
}

/// The cells of the triangles that are in contact, and the connected regions of the others. There
/// are none if the cells are too many, or the time runs out.
pub(super) fn pieces(surface: &Surface, contacts: &[[u32; 2]]) -> Option<Vec<Piece>> {
    let mut contacts: Vec<_> = contacts.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
    contacts.sort_unstable();
    let by_face: Vec<_> = contacts.chunk_by(|a, b| a[0] == b[0]).collect();
    let room = Budget::new(affordable_lines(surface));
    let cells = parallel::try_map(&by_face, |contacts| {
        cut(surface, contacts[0][0] as usize, contacts.iter().map(|pair| pair[1] as usize), &room)
    })?;

    let (mut pieces, mut is_whole) = (Vec::new(), vec![true; surface.triangles().len()]);
    for (contacts, cells) in by_face.iter().zip(cells) {
        let face = contacts[0][0] as usize;
        is_whole[face] = false;
        worklimit::check().ok()?;
        pieces.extend(cells.iter().map(|cell| of_cell(surface, face, cell)));
    }
    pieces.extend(regions(surface, &is_whole));
    Some(pieces)
}

/// Whole triangles from all over each patch. They show how parts lie, and measure nothing.
pub(super) fn samples(surface: &Surface) -> Vec<Piece> {
    let mut sizes = vec![0usize; surface.patches.list.len()];
    surface.faces().for_each(|face| sizes[surface.patch(face)] += 1);
    let (stride, mut seen) =
        (surface.triangles().len().div_ceil(SAMPLES), vec![0usize; sizes.len()]);
    let [fewest, usual] = PATCH_SAMPLES;
    let least = (affordable_lines(surface) / sizes.len()).clamp(fewest, usual);
    let is_taken = |&face: &usize| {
        let patch = surface.patch(face);
        seen[patch] += 1;
        seen[patch].is_multiple_of(stride.min(sizes[patch].div_ceil(least)))
    };
    let sample = |face: usize| {
        let mut piece = Piece::on(surface, face);
        piece.moments.area = surface.normal(face).norm();
        piece
    };
    surface.faces().filter(is_taken).map(sample).collect()
}

fn affordable_lines(surface: &Surface) -> usize {
    let mut crossings = TRIALS;
    for ([choice, _], direction) in trials(TRIALS as u64) {
        let triangle = &surface.triangles()[(choice * surface.triangles().len() as f64) as usize];
        surface.cross(triangle.point(0.4, 0.4), direction, |_| crossings += 1);
    }
    (MOST_CROSSINGS / (crossings / TRIALS)).min(MOST_LINES)
}

impl Piece {
    /// A piece with no moments yet. Its point is off the medians, where other edges often lie.
    fn on(surface: &Surface, face: usize) -> Self {
        let point =
            surface.triangles()[face].point(std::f64::consts::LOG10_E, std::f64::consts::LN_2);
        Self { point, face, moments: Moments::default(), cut_length: 0.0, is_narrow: false }
    }
}

fn of_cell(surface: &Surface, face: usize, cell: &Cell) -> Piece {
    let (part, mut moments) = (&surface.parts[surface.part(face)], Moments::default());
    moments.add(cell.centroid - part.origin, surface.normal(face).normalize() * cell.area);
    let is_narrow = cell.area < part.slack * cell.perimeter;
    Piece { point: cell.centroid, face, moments, cut_length: cell.perimeter, is_narrow }
}

fn regions(surface: &Surface, is_whole: &[bool]) -> impl Iterator<Item = Piece> {
    let mut sets = Sets::new(is_whole.len());
    for [a, b] in surface.edges.pairs().filter(|pair| pair.iter().all(|side| is_whole[side.face()]))
    {
        sets.unite(a.face() as u32, b.face() as u32);
    }
    let (region_of, count) = sets.numbers(|face| is_whole[face] && surface.has(face));
    // For each region, its moments and its largest triangle.
    let mut regions = vec![(Moments::default(), 0.0, 0); count];
    for (face, &region) in region_of.iter().enumerate().filter(|(_, region)| **region != NONE) {
        let (moments, largest, chosen) = &mut regions[region as usize];
        let (origin, normal) = (surface.parts[surface.part(face)].origin, surface.normal(face));
        let corners = surface.triangles()[face].corners.iter();
        moments.add(corners.map(|corner| corner - origin).sum::<Vector>() / 3.0, normal);
        if normal.norm_squared() > *largest {
            (*largest, *chosen) = (normal.norm_squared(), face);
        }
    }
    let with_area = regions.into_iter().filter(|region| region.1 > 0.0);
    with_area.map(|(moments, _, face)| Piece { moments, ..Piece::on(surface, face) })
}
