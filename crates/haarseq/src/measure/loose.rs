//! Vertices of a mesh that no face uses. They are no part of the shape, and so none of its hull.

use std::collections::BTreeSet;

use intgeo::polyhull::Hull;

use super::session::Session;
use super::warning::Warning;

/// The share of the time left that may go to telling whether the loose vertices matter.
const SHARE: f64 = 0.2;

/// The coordinates without the loose vertices, and a warning if those would change the hull.
/// Gives `None` if there are none, or if the mesh is not valid.
pub(super) fn without_loose(
    coordinates: &[f64],
    triangles: &[[u32; 3]],
    session: &Session<'_>,
) -> Option<(Vec<f64>, Option<Warning>)> {
    let (points, []) = coordinates.as_chunks::<3>() else { return None };
    let mut is_used = vec![false; points.len()];
    for &vertex in triangles.as_flattened() {
        *is_used.get_mut(vertex as usize)? = true;
    }
    let count = is_used.iter().filter(|&&is_used| !is_used).count();
    if count == 0 {
        return None;
    }
    let used =
        points.iter().zip(&is_used).filter_map(|(point, &is_used)| is_used.then_some(*point));
    let used: Vec<_> = used.collect();

    // A loose vertex matters if it is a corner of the hull of all, where no used one is.
    let hull = session.limit.share(SHARE).scope(|| Hull::new(coordinates, 3));
    let is_harmless = hull.is_ok_and(|hull| {
        let key = |point: &[f64; 3]| point.map(|x| (x + 0.0).to_bits());
        let loose = hull.vertices().iter().filter(|&&vertex| !is_used[vertex]);
        let mut corners: BTreeSet<_> = loose.map(|&vertex| key(&points[vertex])).collect();
        for point in &used {
            corners.remove(&key(point));
        }
        corners.is_empty()
    });
    Some((used.into_flattened(), (!is_harmless).then_some(Warning::LooseVertices { count })))
}
