//! Separates true vertices from the points that only rounding, or the order of insertion, has put
//! among the corners of the boundary.
//!
//! A corner is removed if it is within the tolerance of the hull of the remaining corners. They are
//! removed one at a time, so that one of a tight cluster stays. The corners that justify a removal
//! are kept until the next pass, so that a chain of removals cannot erode a finely sampled curve.

use crate::Error;
use crate::boundary::Boundary;
use crate::budget::Meter;
use crate::mesh::NONE;
use crate::nearest::Corral;
use crate::vector::{add_scaled, lead, normalise, row, row_mut};

/// The positions of the true vertices among the corners, or `None` if all are.
pub(crate) fn true_vertices(
    boundary: &Boundary,
    meter: &mut Meter,
) -> Result<Option<Vec<usize>>, Error> {
    let mut suspects = suspects(boundary);
    if suspects.is_empty() {
        return Ok(None);
    }
    let count = boundary.vertices.len();
    let (mut search, mut corral) = (Search::new(boundary), Corral::default());
    while !suspects.is_empty() {
        let mut vouches = vec![false; count];
        let mut postponed = Vec::new();
        for vertex in suspects {
            if vouches[vertex as usize] {
                postponed.push(vertex);
            } else if search.is_redundant(vertex, &mut corral, meter)? {
                search.removed[vertex as usize] = true;
                corral.members.iter().for_each(|&member| vouches[member as usize] = true);
            }
        }
        suspects = postponed;
    }
    let kept: Vec<usize> = (0..count).filter(|&vertex| !search.removed[vertex]).collect();
    Ok((kept.len() < count).then_some(kept))
}

/// The corners that do not clearly lead all their neighbours along the mean of
/// the normals around them, last first.
fn suspects(boundary: &Boundary) -> Vec<u32> {
    let (d, count) = (boundary.rank, boundary.vertices.len());
    let mut directions = vec![0.0; count * d];
    for (corners, normal) in boundary.corners.chunks_exact(d).zip(boundary.normals.chunks_exact(d))
    {
        corners
            .iter()
            .for_each(|&corner| add_scaled(row_mut(&mut directions, corner, d), 1.0, normal));
    }
    for direction in directions.chunks_exact_mut(d) {
        normalise(direction);
    }
    let mut is_suspect = vec![false; count];
    for corners in boundary.corners.chunks_exact(d) {
        for &corner in corners {
            let (direction, point) = (row(&directions, corner, d), boundary.point(corner));
            let is_close = |&other: &u32| {
                other != corner
                    && lead(direction, point, boundary.point(other)) <= boundary.tolerance
            };
            is_suspect[corner as usize] |= corners.iter().any(is_close);
        }
    }
    (0..count as u32).rev().filter(|&vertex| is_suspect[vertex as usize]).collect()
}

/// Searches along the edges of the boundary for corners that remain.
struct Search<'a> {
    boundary: &'a Boundary,
    /// The simplices around corner v are `stars[starts[v]..starts[v + 1]]`.
    starts: Vec<usize>,
    stars: Vec<u32>,
    removed: Vec<bool>,
    seen: Vec<u64>,
    searches: u64,
    frontier: Vec<u32>,
}

impl<'a> Search<'a> {
    fn new(boundary: &'a Boundary) -> Self {
        let count = boundary.vertices.len();
        let mut starts = vec![0; count + 1];
        boundary.corners.iter().for_each(|&corner| starts[corner as usize] += 1);
        (0..count).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        let mut stars = vec![NONE; boundary.corners.len()];
        for (at, &corner) in boundary.corners.iter().enumerate() {
            starts[corner as usize] -= 1;
            stars[starts[corner as usize]] = (at / boundary.rank) as u32;
        }
        let (removed, seen) = (vec![false; count], vec![0; count]);
        Self { boundary, starts, stars, removed, seen, searches: 0, frontier: Vec::new() }
    }

    /// Whether `vertex` is within the tolerance of the hull of the other
    /// remaining corners. If so, the members of `corral` show it.
    fn is_redundant(
        &mut self,
        vertex: u32,
        corral: &mut Corral,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        let Boundary { rank, ref points, tolerance, .. } = *self.boundary;
        corral.reset(rank);
        // The algorithm ends in a few times `rank` steps, unless rounding makes it cycle.
        for _ in 0..100 * rank {
            let Some(rival) = self.rival(vertex, &corral.direction, meter)? else {
                break;
            };
            match corral.admit(points, self.boundary.point(vertex), rival) {
                Some(distance) if distance <= tolerance => return Ok(true),
                Some(_) => {}
                None => break,
            }
        }
        Ok(false)
    }

    /// A remaining corner that `vertex` does not clearly lead along `direction`.
    ///
    /// The corners beyond any hyperplane are connected by edges, so it is enough
    /// to spread from `vertex` through the removed ones among them.
    fn rival(
        &mut self,
        vertex: u32,
        direction: &[f64],
        meter: &mut Meter,
    ) -> Result<Option<u32>, Error> {
        let boundary = self.boundary;
        // Staying under the tolerance ensures that each corner found is real progress towards the
        // vertex.
        let clear_lead = 0.9 * boundary.tolerance;
        self.searches += 1;
        self.seen[vertex as usize] = self.searches;
        self.frontier.clear();
        self.frontier.push(vertex);
        let (mut best, mut least, mut next) = (None, clear_lead, 0);
        while let (None, Some(&from)) = (best, self.frontier.get(next)) {
            next += 1;
            let star = &self.stars[self.starts[from as usize]..self.starts[from as usize + 1]];
            meter.spend(star.len() * boundary.rank)?;
            for &other in
                star.iter().flat_map(|&simplex| row(&boundary.corners, simplex, boundary.rank))
            {
                if std::mem::replace(&mut self.seen[other as usize], self.searches) == self.searches
                {
                    continue;
                }
                let lead = lead(direction, boundary.point(vertex), boundary.point(other));
                if self.removed[other as usize] {
                    if lead <= clear_lead {
                        self.frontier.push(other);
                    }
                } else if lead <= least {
                    (best, least) = (Some(other), lead);
                }
            }
        }
        Ok(best)
    }
}
