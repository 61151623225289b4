//! The distinct triangles of a mesh, and those around each edge.

use crate::nonconvex::triangle::Triangle;

/// One side of one triangle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Side {
    /// The edge's vertices, the lesser first.
    pub(super) ends: [u32; 2],
    /// The triangle's third vertex.
    apex: u32,
    /// Twice the triangle's position, plus 1 if it runs from the first end to the second.
    tag: u32,
}

impl Side {
    pub(super) const fn face(&self) -> usize {
        (self.tag / 2) as usize
    }

    /// 1 if the triangle runs from the first end to the second, and otherwise −1.
    pub(super) const fn way(&self) -> i64 {
        if self.tag % 2 == 1 { 1 } else { -1 }
    }
}

/// How often a triangle occurs, wound as it is and wound the other way.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Copies {
    pub(super) alike: u32,
    pub(super) reversed: u32,
}

impl Copies {
    pub(super) const fn total(self) -> u32 {
        self.alike + self.reversed
    }

    /// Its weight in the winding number of the mesh as it is written.
    pub(super) const fn net(self) -> i64 {
        self.alike as i64 - self.reversed as i64
    }
}

#[derive(Clone, Debug)]
pub(super) struct Edges {
    /// Sorted by edge.
    sides: Vec<Side>,
    /// The multiplicity of each triangle. The first of equal triangles stands for all, and the
    /// others have 0, as has a triangle with a repeated vertex.
    pub(super) copies: Vec<Copies>,
    /// One more than the greatest vertex.
    pub(super) vertex_count: usize,
}

impl Edges {
    pub(super) fn new(triangles: &[Triangle]) -> Self {
        let is_proper =
            |&Triangle { vertices: [a, b, c], .. }: &Triangle| a != b && b != c && c != a;
        let once = |triangle| Copies { alike: u32::from(is_proper(triangle)), reversed: 0 };
        let mut copies: Vec<_> = triangles.iter().map(once).collect();
        let vertices = triangles.iter().flat_map(|triangle| triangle.vertices);
        let vertex_count = vertices.max().map_or(0, |greatest| greatest as usize + 1);
        let all_sides = || {
            let proper = triangles.iter().zip(0u32..).filter(|(triangle, _)| is_proper(triangle));
            proper.flat_map(|(&Triangle { vertices: [a, b, c], .. }, face)| {
                [(a, b, c), (b, c, a), (c, a, b)].map(|(p, q, apex)| Side {
                    ends: [p.min(q), p.max(q)],
                    apex,
                    tag: 2 * face + u32::from(p < q),
                })
            })
        };

        // A counting sort by the first end leaves only short runs to compare.
        let mut next = vec![0; vertex_count + 1];
        all_sides().for_each(|side| next[side.ends[0] as usize + 1] += 1);
        (1..next.len()).for_each(|vertex| next[vertex] += next[vertex - 1]);
        let mut sides = vec![Side::default(); next[vertex_count]];
        all_sides().for_each(|side| {
            let place = &mut next[side.ends[0] as usize];
            sides[*place] = side;
            *place += 1;
        });
        sides.chunk_by_mut(|a, b| a.ends[0] == b.ends[0]).for_each(<[Side]>::sort_unstable);

        let is_copy = |a: &Side, b: &Side| (a.ends, a.apex) == (b.ends, b.apex);
        for same in sides.chunk_by(is_copy).filter(|same| same.len() > 1) {
            let alike = same.iter().filter(|side| side.way() == same[0].way()).count() as u32;
            same.iter().for_each(|side| copies[side.face()] = Copies::default());
            copies[same[0].face()] = Copies { alike, reversed: same.len() as u32 - alike };
        }
        sides.dedup_by(|a, b| is_copy(a, b));
        Self { sides, copies, vertex_count }
    }

    /// For each edge, the sides of the distinct triangles around it.
    pub(super) fn fans(&self) -> impl Iterator<Item = &[Side]> {
        self.sides.chunk_by(|a, b| a.ends == b.ends)
    }

    /// The edges that have exactly two triangles.
    pub(super) fn pairs(&self) -> impl Iterator<Item = &[Side; 2]> {
        self.fans().filter_map(|fan| fan.try_into().ok())
    }

    /// Whether a triangle stands for its copies.
    pub(super) fn has(&self, face: usize) -> bool {
        self.copies[face].total() > 0
    }

    pub(super) fn remove(&mut self, faces: impl Iterator<Item = usize>) {
        faces.for_each(|face| self.copies[face] = Copies::default());
        self.sides.retain(|side| self.copies[side.face()].total() > 0);
    }
}
