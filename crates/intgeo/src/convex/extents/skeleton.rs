//! A polytope's vertices and edges, along which a walk finds the farthest vertex in a direction.

use polyhull::Hull;

pub(super) type Vector = nalgebra::Vector3<f64>;

/// Three orthonormal directions.
pub(super) type Axes = [Vector; 3];

/// An edge rises if its slope is above this, which rounding alone cannot cause. So no walk cycles.
const LEVEL: f64 = 1e-15;

/// A vertex is blunt unless all its edges fall at least this steeply from some plane. If they do and
/// none rises in some direction, nothing is higher by more than `LEVEL` / `POINTED` of its distance.
const POINTED: f64 = 1e-6;

/// An edge between faces whose normals differ by less than this is a diagonal of one flat face, and
/// has no arc. Its normal is an end of the arcs of that face's true edges.
const FLAT: f64 = 1e-13;

/// The outward normals of the planes that touch the polytope along one edge: an arc of at most 90°.
/// A side of a polygon has only one normal, which is then both ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    /// The edge's two vertices.
    pub(super) edge: [usize; 2],
    /// The unit vector from the first to the second.
    pub(super) along: Vector,
    /// The arc's ends, as positions in [`Skeleton::normals`].
    pub(super) ends: [usize; 2],
}

/// A hull of rank at most 3, in its own frame. The coordinates past its rank are 0.
#[derive(Clone, Debug)]
pub(super) struct Skeleton {
    pub(super) rank: usize,
    pub(super) vertices: Vec<Vector>,
    /// The mean of the vertices, which is inside.
    centroid: Vector,
    /// The faces' normals, and then the midpoints of the arcs that were longer than 90°.
    pub(super) normals: Vec<Vector>,
    /// Consecutive arcs are mostly near each other, so a walk can start where the last one ended.
    pub(super) arcs: Vec<Arc>,
    /// For each vertex, its neighbours and the unit vectors towards them.
    links: Vec<Vec<(usize, Vector)>>,
    /// Whether each vertex is blunt, as one is that only rounding has lifted off a face or an edge.
    is_blunt: Vec<bool>,
}

impl Skeleton {
    pub(super) fn new(hull: &Hull) -> Self {
        let (rank, count) = (hull.rank(), hull.vertices().len());
        let padded = |x: &[f64]| Vector::from_fn(|i, _| x.get(i).copied().unwrap_or(0.0));
        let vertex = |i: usize| padded(&hull.vertex_coordinates()[i * rank..][..rank]);
        let mut skeleton = Self {
            rank,
            vertices: (0..count).map(vertex).collect(),
            centroid: (0..count).map(vertex).sum::<Vector>() / count as f64,
            normals: hull.simplices().map(|face| padded(face.normal())).collect(),
            arcs: Vec::new(),
            links: vec![Vec::new(); count],
            is_blunt: Vec::new(),
        };
        let mut outward = vec![Vector::zeros(); count];
        // A depth-first search visits each face next to one that it has just seen.
        let (mut is_seen, mut stack) = (vec![false; skeleton.normals.len()], vec![0]);
        while let Some(index) = stack.pop() {
            let Some(face) = hull.simplex(index).filter(|_| rank > 1 && !is_seen[index]) else {
                continue;
            };
            is_seen[index] = true;
            let corners: Vec<usize> = face.corners().collect();
            corners.iter().for_each(|&corner| outward[corner] += skeleton.normals[index]);
            if rank == 2 {
                skeleton.add_edge([corners[0], corners[1]], [index; 2]);
            }
            for (k, other) in face.neighbours().enumerate().filter(|&(_, other)| !is_seen[other]) {
                stack.push(other);
                if rank == 3 {
                    skeleton.add_edge([corners[(k + 1) % 3], corners[(k + 2) % 3]], [index, other]);
                }
            }
        }
        let is_blunt = |(links, outward): (&Vec<(usize, Vector)>, &Vector)| {
            links.iter().any(|(_, along)| along.dot(outward) >= -POINTED * outward.norm().max(1.0))
        };
        skeleton.is_blunt = skeleton.links.iter().zip(&outward).map(is_blunt).collect();
        skeleton
    }

    fn add_edge(&mut self, edge: [usize; 2], ends: [usize; 2]) {
        let along = self.span(edge).normalize();
        self.links[edge[0]].push((edge[1], along));
        self.links[edge[1]].push((edge[0], -along));
        let [first, second] = ends.map(|end| self.normals[end]);
        if (first - second).norm() < FLAT && self.rank == 3 {
            return;
        } else if first.dot(&second) >= 0.0 {
            return self.arcs.push(Arc { edge, along, ends });
        }
        // The sum of the normals cancels at a sharp edge, and their difference does not.
        let middle = along.cross(&(second - first)).normalize();
        let outward = (self.vertices[edge[0]] - self.centroid).dot(&middle);
        self.normals.push(middle * outward.signum());
        let middle = self.normals.len() - 1;
        let halves = [[ends[0], middle], [middle, ends[1]]];
        self.arcs.extend(halves.map(|ends| Arc { edge, along, ends }));
    }

    pub(super) fn neighbours(&self, vertex: usize) -> impl Iterator<Item = usize> {
        self.links[vertex].iter().map(|link| link.0)
    }

    /// The farthest vertex along a unit vector. On a convex polytope, a walk up the steepest edges
    /// from any vertex ends there. But level edges at a blunt vertex prove nothing: it may be in the
    /// middle of the lowest face. Every vertex is then compared.
    #[inline]
    pub(super) fn climb(&self, mut vertex: usize, direction: &Vector) -> usize {
        loop {
            let (mut next, mut steepest) = (vertex, -LEVEL);
            for (neighbour, along) in &self.links[vertex] {
                let slope = along.dot(direction);
                if slope > steepest {
                    (next, steepest) = (*neighbour, slope);
                }
            }
            if steepest <= LEVEL {
                let is_in_doubt = next != vertex && self.is_blunt[vertex];
                return if is_in_doubt { self.highest(direction) } else { vertex };
            }
            vertex = next;
        }
    }

    #[cold]
    fn highest(&self, direction: &Vector) -> usize {
        let heights = self.vertices.iter().map(|vertex| vertex.dot(direction)).enumerate();
        heights.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |highest| highest.0)
    }

    /// Walks from two vertices to the lowest and the highest along a unit vector, and returns the
    /// vector between those.
    #[inline]
    pub(super) fn touch(&self, axis: &Vector, [low, high]: &mut [usize; 2]) -> Vector {
        (*low, *high) = (self.climb(*low, &-axis), self.climb(*high, axis));
        self.span([*low, *high])
    }

    /// The vector from one vertex to another.
    #[inline]
    pub(super) fn span(&self, [from, to]: [usize; 2]) -> Vector {
        self.vertices[to] - self.vertices[from]
    }

    /// The least and the greatest coordinate along a direction, from every vertex.
    pub(super) fn range(&self, direction: &Vector) -> [f64; 2] {
        let heights = self.vertices.iter().map(|vertex| vertex.dot(direction));
        heights.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| [low.min(x), high.max(x)])
    }
}
