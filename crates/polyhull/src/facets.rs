//! Facets, as unions of coplanar simplices of the boundary.

use crate::boundary::Boundary;
use crate::mesh::NONE;
use crate::vector::{dot, lead};

/// A simplex with less than this share of the area of a facet's largest may face any way.
const SLIVER: f64 = 1e-6;
/// Neighbours are in different facets if each leaves the other's hyperplane by this many tolerances.
const CLEAR_BEND: f64 = 1e3;

/// A whole facet of a hull, in the coordinates of the hull's [`Frame`](crate::Frame).
///
/// ```
/// // A square pyramid has six triangles, of which two make up the base.
/// let points = [0., 0., 0., 2., 0., 0., 0., 2., 0., 2., 2., 0., 1., 1., 1.];
/// let facets = polyhull::Hull::new(&points, 3)?.facets();
/// assert_eq!(facets.len(), 5);
/// assert!(facets.iter().any(|base| base.normal() == [0., 0., -1.] && base.area() == 4.));
/// # Ok::<(), polyhull::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Facet {
    normal: Box<[f64]>,
    offset: f64,
    area: f64,
}

impl Facet {
    /// The outward unit normal, with `rank` coordinates.
    #[must_use]
    pub fn normal(&self) -> &[f64] {
        &self.normal
    }

    /// The value of normal · y on the facet. It is no greater anywhere in the hull.
    #[must_use]
    pub fn offset(&self) -> f64 {
        self.offset
    }

    /// Its (`rank` − 1)-dimensional volume.
    #[must_use]
    pub fn area(&self) -> f64 {
        self.area
    }
}

/// Grows a facet from each simplex that none has claimed, largest first.
///
/// Every simplex is compared with the hyperplane of that first one and not with
/// its neighbour's, so a gently curved surface does not merge into one facet.
pub(crate) fn merge(boundary: &Boundary) -> Vec<Facet> {
    let area = |simplex: u32| boundary.areas[simplex as usize];
    let tolerance = boundary.rank as f64 * boundary.tolerance;
    let facet = |first: u32, area: f64| Facet {
        normal: boundary.normal(first).into(),
        offset: boundary.offset(boundary.normal(first), first),
        area,
    };
    // Most simplices of a large hull are whole facets, and need no sorting or search.
    let mut claimed = vec![true; boundary.len()];
    for simplex in 0..boundary.len() as u32 {
        for (other, depth) in boundary.depths(simplex) {
            if boundary.rank > 1 && depth <= CLEAR_BEND * tolerance {
                (claimed[simplex as usize], claimed[other as usize]) = (false, false);
            }
        }
    }
    let (mut facets, mut order) = (Vec::new(), Vec::new());
    for (simplex, &is_whole) in (0..).zip(&claimed) {
        match is_whole {
            true => facets.push(facet(simplex, area(simplex))),
            false => order.push((area(simplex), simplex)),
        }
    }
    order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    let (mut reached_from, mut stack) = (vec![NONE; boundary.len()], Vec::new());
    for (_, first) in order {
        if claimed[first as usize] {
            continue;
        }
        let (normal, anchor) =
            (boundary.normal(first), boundary.point(boundary.corners_of(first)[0]));
        let is_on = |&corner: &u32| lead(normal, anchor, boundary.point(corner)) <= tolerance;
        let mut total = 0.0;
        reached_from[first as usize] = first;
        stack.push(first);
        // The search crosses claimed simplices too: slivers lie in several facets at once.
        while let Some(simplex) = stack.pop() {
            if !std::mem::replace(&mut claimed[simplex as usize], true) {
                total += area(simplex);
            }
            for &other in boundary.neighbours_of(simplex) {
                if std::mem::replace(&mut reached_from[other as usize], first) != first
                    && boundary.corners_of(other).iter().all(is_on)
                    && (dot(normal, boundary.normal(other)) > 0.5
                        || area(other) <= SLIVER * area(first))
                {
                    stack.push(other);
                }
            }
        }
        facets.push(facet(first, total));
    }
    facets
}
