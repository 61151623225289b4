//! The axes of the least box about a polygon or a polyhedron.
//!
//! A polygon's least rectangle has a side on one of its sides (Freeman and Shapira, 1975). A
//! polyhedron's least box has two adjacent faces flush with edges (O'Rourke, 1985), so a search of
//! every pair of edges is exact. That search is run on a subset of the vertices. If no box about the
//! subset is smaller than the best box about the whole, that one is the least. Otherwise the
//! vertices that stick out of the smaller boxes join the subset.

use std::collections::BTreeSet;

use polyhull::Hull;

use super::flush::Search;
use super::skeleton::{Axes, Skeleton, Vector};
use super::table::Table;
use crate::parallel::try_map;

/// About the size of the first subset, whose search takes a millisecond.
const FIRST_SUBSET: usize = 24;

/// The edges that are searched at once, on all threads. The best volume is updated between them.
const EDGES_AT_ONCE: usize = 64;

/// The axes, and whether the search ended before the time did.
pub(super) fn least(skeleton: &Skeleton) -> (Axes, bool) {
    let mut best = Best::new(skeleton);
    let is_exact = match skeleton.rank {
        2 => {
            for arc in &skeleton.arcs {
                let normal = skeleton.normals[arc.ends[0]];
                best.offer([normal, Vector::z().cross(&normal), Vector::z()]);
            }
            true
        }
        3 => best.search().is_some(),
        _ => true,
    };
    (best.axes, is_exact)
}

/// The best box so far about the whole polytope.
struct Best<'a> {
    whole: &'a Skeleton,
    axes: Axes,
    /// Its volume, or for a polygon its area.
    content: f64,
    /// The lowest and the highest vertex along each axis of the latest box.
    contacts: [[usize; 2]; 3],
    /// The vertices that any box has touched.
    subset: BTreeSet<usize>,
}

impl<'a> Best<'a> {
    /// Starts from the coordinate axes, which are kept if no box is clearly smaller.
    fn new(whole: &'a Skeleton) -> Self {
        let axes = [Vector::x(), Vector::y(), Vector::z()];
        let (contacts, subset) = Default::default();
        let mut best = Self { whole, axes, content: f64::INFINITY, contacts, subset };
        best.offer(axes);
        best
    }

    fn offer(&mut self, axes: Axes) {
        let extent = |(axis, contacts)| self.whole.touch(axis, contacts).dot(axis);
        let content: f64 =
            axes.iter().zip(&mut self.contacts).take(self.whole.rank).map(extent).product();
        self.subset.extend(self.contacts.as_flattened());
        if content < self.content * (1.0 - 8.0 * f64::EPSILON) {
            (self.axes, self.content) = (axes, content);
        }
    }

    /// Searches ever larger subsets. It gives `None` if the time ends.
    fn search(&mut self) -> Option<()> {
        let count = self.whole.vertices.len();
        self.subset.extend((0..count).step_by(count.div_ceil(FIRST_SUBSET)));
        loop {
            let size = self.subset.len();
            // A subset of half of the vertices saves little, and would mostly need another round.
            let part = if 2 * size < count { self.part() } else { None };
            let skeleton = part.as_ref().unwrap_or(self.whole);
            let table = Table::new(skeleton);
            let indices: Vec<usize> = (0..skeleton.arcs.len()).collect();
            for indices in indices.chunks(EDGES_AT_ONCE) {
                let volume = self.content;
                let search =
                    |&index: &usize| Some(Search::new(skeleton, &table, volume).run(index));
                try_map(indices, search)?.into_iter().flatten().for_each(|axes| self.offer(axes));
            }
            if part.is_none() || self.subset.len() == size {
                return Some(());
            }
        }
    }

    /// The hull of the subset, unless that is flat.
    fn part(&self) -> Option<Skeleton> {
        let points: Vec<f64> =
            self.subset.iter().flat_map(|&i| self.whole.vertices[i].data.0[0]).collect();
        Hull::new(&points, 3).ok().filter(|hull| hull.rank() == 3).map(|hull| Skeleton::new(&hull))
    }
}
