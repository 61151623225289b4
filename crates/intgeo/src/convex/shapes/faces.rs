//! A hull's faces, in the form that the kernels read.

use std::collections::BTreeMap;

use polyhull::Hull;

use crate::convex::linear::{add_scaled, norm, orthonormalise, raise};

/// Simplices whose normals are closer than this belong to one facet.
const COPLANAR: f64 = 1e-11;
/// A ridge's term loses as many digits as the sine of its angle has zeros.
const LEAST_SINE: f64 = 1e-6;

/// Each facet's normal times half its area.
pub(super) fn area_vectors(hull: &Hull) -> Vec<f64> {
    let (facet_of, normals) = group(hull);
    let mut vectors = vec![0.0; normals.len()];
    for (simplex, facet) in hull.simplices().zip(facet_of) {
        let vector = &mut vectors[facet * hull.rank()..][..hull.rank()];
        add_scaled(vector, simplex.area() / 2.0, simplex.normal());
    }
    vectors
}

/// The faces of codimension 2.
pub(in crate::convex) struct Ridges {
    pub(super) rank: usize,
    /// The unit normal of each facet.
    pub(super) normals: Vec<f64>,
    /// Two facets, and half the volume that they share over the sine of their angle.
    pub(super) ridges: Vec<([usize; 2], f64)>,
}

impl Ridges {
    /// `None` if two facets meet at too flat or too sharp an angle.
    pub(super) fn new(hull: &Hull) -> Option<Self> {
        let (rank, (facet_of, normals)) = (hull.rank(), group(hull));
        let vertex = |corner: usize| &hull.vertex_coordinates()[corner * rank..][..rank];
        let factorial: f64 = (1..rank - 1).map(|i| i as f64).product();
        let (mut volumes, mut edges) = (BTreeMap::new(), Vec::new());
        for (simplex, &own) in hull.simplices().zip(&facet_of) {
            for (slot, other) in simplex.neighbours().map(|other| facet_of[other]).enumerate() {
                if own >= other {
                    continue;
                }
                let mut corners = simplex.corners().enumerate().filter(|&(i, _)| i != slot);
                let anchor = vertex(corners.next()?.1);
                edges.clear();
                for (_, corner) in corners {
                    edges.extend(vertex(corner).iter().zip(anchor).map(|(x, a)| x - a));
                }
                *volumes.entry([own, other]).or_insert(0.0) +=
                    orthonormalise(&mut edges, rank) / factorial;
            }
        }
        let normal = |facet: usize| &normals[facet * rank..][..rank];
        let weigh = |([a, b], volume): ([usize; 2], f64)| {
            let sine = raise(&mut normal(a).to_vec(), normal(b));
            (sine >= LEAST_SINE).then(|| ([a, b], volume / (2.0 * sine)))
        };
        let ridges = volumes.into_iter().map(weigh).collect::<Option<_>>()?;
        Some(Self { rank, normals, ridges })
    }
}

/// The facet of each simplex, and the normal of each facet.
fn group(hull: &Hull) -> (Vec<usize>, Vec<f64>) {
    const UNSEEN: usize = usize::MAX;
    let mut facet_of = vec![UNSEEN; hull.simplices().len()];
    let (mut normals, mut stack, mut gap) = (Vec::new(), Vec::new(), Vec::new());
    for (index, first) in hull.simplices().enumerate() {
        if facet_of[index] != UNSEEN {
            continue;
        }
        let facet = normals.len() / hull.rank();
        normals.extend_from_slice(first.normal());
        facet_of[index] = facet;
        stack.push(first);
        while let Some(simplex) = stack.pop() {
            for index in simplex.neighbours() {
                let Some(other) = hull.simplex(index).filter(|_| facet_of[index] == UNSEEN) else {
                    continue;
                };
                gap.clear();
                gap.extend(other.normal().iter().zip(first.normal()).map(|(a, b)| a - b));
                if norm(&gap) < COPLANAR {
                    facet_of[index] = facet;
                    stack.push(other);
                }
            }
        }
    }
    (facet_of, normals)
}
