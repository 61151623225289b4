//! The closed, connected surfaces of a mesh, each turned outward.
//!
//! Triangles that meet two at an edge form a *patch*, and can be wound alike. Patches that
//! share an edge form a *shell*. Most shells are a single patch.

use super::tree::Tree;
use super::triangle::{Crossing, Triangle};
use super::vector::Vector;

/// The most triangles of a patch or shell from which a ray is tried.
const RAYS: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct Shells {
    /// For each triangle, 1 if its normal points out of its shell, −1 if it points in, and 0
    /// if the triangle is in no shell.
    pub(super) signs: Vec<i8>,
    /// For each triangle with a sign, the number of its shell.
    pub(super) shell_of: Vec<u32>,
    /// The triangles of each shell.
    pub(super) members: Vec<Vec<u32>>,
}

impl Shells {
    /// The shells of a mesh, or `None` if it is open.
    pub(super) fn of(tree: &Tree<Triangle>) -> Option<Self> {
        let sorted = |triangle: &Triangle| {
            let mut vertices = triangle.vertices;
            vertices.sort_unstable();
            vertices
        };
        let mut faces: Vec<_> = tree.parts.iter().map(sorted).zip(0u32..).collect();
        faces.retain(|([a, b, c], _)| a != b && b != c);
        faces.sort_unstable();
        let copies = || faces.chunk_by(|a, b| a.0 == b.0);
        let distinct: Vec<_> = copies().map(|same| same[0].1).collect();
        let unpaired: Vec<_> =
            copies().filter(|same| same.len() % 2 == 1).map(|same| same[0].1).collect();
        Self::join(tree, &distinct)
            .or_else(|| (unpaired.len() < distinct.len()).then(|| Self::join(tree, &unpaired))?)
    }

    fn join(tree: &Tree<Triangle>, faces: &[u32]) -> Option<Self> {
        let mut edges = Vec::with_capacity(3 * faces.len());
        for &face in faces {
            let [a, b, c] = tree.parts[face as usize].vertices;
            let key = |p: u32, q: u32| u64::from(p.min(q)) << 32 | u64::from(p.max(q));
            edges.extend([(a, b), (b, c), (c, a)].map(|(p, q)| (key(p, q), face, p < q)));
        }
        edges.sort_unstable_by_key(|edge| edge.0);
        let fans = || edges.chunk_by(|a, b| a.0 == b.0);
        if faces.is_empty() || fans().any(|fan| fan.len() % 2 == 1) {
            return None;
        }

        let mut patches = Sets::new(tree.parts.len());
        for fan in fans() {
            // Neighbours that are wound alike run along their edge in opposite ways.
            if let [(_, a, a_rises), (_, b, b_rises)] = *fan
                && !patches.unite(a, b, a_rises == b_rises)
            {
                return None;
            }
        }
        let mut connected = patches.clone();
        for fan in fans().filter(|fan| fan.len() > 2) {
            for edge in fan {
                connected.unite(fan[0].1, edge.1, false);
            }
        }

        let (shell_of, members) = connected.groups(faces);
        let mut shells = Self { signs: vec![0; tree.parts.len()], shell_of, members };
        for &face in faces {
            shells.signs[face as usize] = if patches.find(face).1 { -1 } else { 1 };
        }
        let (patch_of, patches) = patches.groups(faces);
        for patch in &patches {
            let shell = shells.shell_of[patch[0] as usize] as usize;
            let is_inward = if patch.len() == shells.members[shell].len() {
                shells.volume(tree, shell) < 0.0
            } else {
                shells.is_inward(tree, patch, &patch_of)
            };
            if is_inward {
                patch.iter().for_each(|&face| shells.signs[face as usize] *= -1);
            }
        }
        Some(shells)
    }

    /// The volume inside a shell, by the divergence theorem.
    pub(super) fn volume(&self, tree: &Tree<Triangle>, shell: usize) -> f64 {
        let faces = &self.members[shell];
        let apex = tree.parts[faces[0] as usize].corners[0];
        let cone = |&face: &u32| {
            let triangle = &tree.parts[face as usize];
            f64::from(self.signs[face as usize])
                * triangle.normal().dot(&(triangle.corners[0] - apex))
        };
        faces.iter().map(cone).sum::<f64>() / 3.0
    }

    /// Whether a patch faces into its shell: a ray from that side crosses the shell an odd
    /// number of times. Patches that lie on each other are taken to be stacked by number.
    fn is_inward(&self, tree: &Tree<Triangle>, patch: &[u32], patch_of: &[u32]) -> bool {
        let shell = self.shell_of[patch[0] as usize];
        let Some(ray) = self.ray(tree, patch, |other| other == shell) else { return false };
        let is_above = |other: &&Crossing| patch_of[other.triangle] > patch_of[ray.face];
        let crossings = ray.ahead.len() + ray.touching.iter().filter(is_above).count();
        (crossings % 2 == 1) == (ray.is_forward == (self.signs[ray.face] > 0))
    }

    /// A ray from one of `faces`, against the shells that `counts` accepts. If possible it
    /// starts where nothing touches. There is none if the faces have no area.
    pub(super) fn ray(
        &self,
        tree: &Tree<Triangle>,
        faces: &[u32],
        counts: impl Fn(u32) -> bool,
    ) -> Option<Ray> {
        // Transcendental ratios, so that the ray meets no edge of a regular mesh.
        let direction = Vector::new(1.0, std::f64::consts::E, std::f64::consts::PI).normalize();
        let mut last = None;
        for &face in faces.iter().step_by(faces.len().div_ceil(RAYS)) {
            let (face, triangle) = (face as usize, &tree.parts[face as usize]);
            let [a, b, c] = triangle.corners;
            let (facing, size) =
                (triangle.normal().dot(&direction), (b - a).norm() + (c - a).norm());
            if facing.abs() <= 1e-14 * size * size {
                continue;
            }
            let point = triangle.point(std::f64::consts::LOG10_E, std::f64::consts::LN_2);
            let near = contact(point, size);
            let mut ray = Ray { face, is_forward: facing > 0.0, ahead: vec![], touching: vec![] };
            tree.cross(point, direction, |crossing| {
                let other = crossing.triangle;
                if other != face && self.signs[other] != 0 && counts(self.shell_of[other]) {
                    if crossing.distance > near {
                        ray.ahead.push(crossing);
                    } else if crossing.distance >= -near {
                        ray.touching.push(crossing);
                    }
                }
            });
            if ray.touching.is_empty() {
                return Some(ray);
            }
            last = Some(ray);
        }
        last
    }
}

/// The distance within which surfaces only touch, near `point` on a triangle of this size.
pub(super) fn contact(point: Vector, size: f64) -> f64 {
    1e-7 * size + 64.0 * f64::EPSILON * point.amax()
}

/// What a ray from a point of a triangle meets.
pub(super) struct Ray {
    face: usize,
    /// Whether it runs the way of that triangle's normal.
    is_forward: bool,
    pub(super) ahead: Vec<Crossing>,
    /// The crossings at its start.
    pub(super) touching: Vec<Crossing>,
}

/// Disjoint sets of triangles, each of which is wound like its set's first or against it.
#[derive(Clone)]
struct Sets {
    /// A triangle's parent, and whether they are wound against each other.
    links: Vec<(u32, bool)>,
}

impl Sets {
    fn new(len: usize) -> Self {
        Self { links: (0..len as u32).map(|face| (face, false)).collect() }
    }

    fn find(&mut self, mut face: u32) -> (u32, bool) {
        let mut is_against = false;
        while self.links[face as usize].0 != face {
            let (parent, first) = self.links[face as usize];
            let (grandparent, second) = self.links[parent as usize];
            self.links[face as usize] = (grandparent, first ^ second);
            is_against ^= first ^ second;
            face = grandparent;
        }
        (face, is_against)
    }

    /// Joins two sets, and says whether that agrees with what is known of their winding.
    fn unite(&mut self, a: u32, b: u32, is_against: bool) -> bool {
        let ((a, first), (b, second)) = (self.find(a), self.find(b));
        let is_against = is_against ^ first ^ second;
        if a != b {
            self.links[a.max(b) as usize] = (a.min(b), is_against);
        }
        a != b || !is_against
    }

    /// The number of each face's set, and the faces of each set.
    fn groups(&mut self, faces: &[u32]) -> (Vec<u32>, Vec<Vec<u32>>) {
        let (mut numbers, mut groups) = (vec![u32::MAX; self.links.len()], Vec::<Vec<u32>>::new());
        for &face in faces {
            let root = self.find(face).0 as usize;
            if numbers[root] == u32::MAX {
                numbers[root] = groups.len() as u32;
                groups.push(Vec::new());
            }
            numbers[face as usize] = numbers[root];
            groups[numbers[root] as usize].push(face);
        }
        (numbers, groups)
    }
}
