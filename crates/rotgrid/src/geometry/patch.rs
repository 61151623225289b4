//! Finding the images near a set of sites, by halving bounding boxes as a k-d tree does.

use std::array::from_fn;

use pointgroup::parts::Action;
use pointgroup::vector::{Vector, apply, dot};

/// A site moved by one of the maps of an [`Action`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Image<const D: usize> {
    pub(crate) at: Vector<D>,
    pub(crate) site: u32,
    pub(crate) map: u32,
}

/// An axis-aligned box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds<const D: usize> {
    low: Vector<D>,
    high: Vector<D>,
}

impl<const D: usize> Bounds<D> {
    pub(crate) fn of(sites: &[Vector<D>], members: &[u32]) -> Self {
        let empty = Self { low: [f64::INFINITY; D], high: [f64::NEG_INFINITY; D] };
        members.iter().map(|&member| &sites[member as usize]).fold(empty, |so_far, site| Self {
            low: from_fn(|i| so_far.low[i].min(site[i])),
            high: from_fn(|i| so_far.high[i].max(site[i])),
        })
    }

    #[inline]
    pub(crate) fn is_within(&self, reach: f64, point: &Vector<D>) -> bool {
        // Comparisons, unlike `f64::max`, compile to one instruction each.
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        let gap: Vector<D> =
            from_fn(|i| larger(larger(self.low[i] - point[i], point[i] - self.high[i]), 0.0));
        dot(&gap, &gap) <= reach * reach
    }

    /// The members on each side of the middle of the longest side, unless one side has none.
    pub(crate) fn halves(&self, sites: &[Vector<D>], members: &[u32]) -> Option<[Vec<u32>; 2]> {
        let side = |i: usize| self.high[i] - self.low[i];
        let longest = (1..D).fold(0, |best, i| if side(i) > side(best) { i } else { best });
        let middle = self.low[longest] + side(longest) / 2.0;
        let (below, above): (Vec<u32>, Vec<u32>) =
            members.iter().partition(|&&member| sites[member as usize][longest] < middle);
        (!below.is_empty() && !above.is_empty()).then_some([below, above])
    }

    /// The images of the sites that are within `reach` of the box.
    pub(crate) fn images(
        &self,
        reach: f64,
        action: &Action<D>,
        sites: &[Vector<D>],
    ) -> Vec<Image<D>> {
        let mut images = Vec::new();
        for (map, matrix) in (0..).zip(&action.maps) {
            for (site, point) in (0..).zip(sites) {
                let at = apply(matrix, point);
                if self.is_within(reach, &at) {
                    images.push(Image { at, site, map });
                }
            }
        }
        images
    }
}

/// Calls `visit` with patches of at most `size` of the `members`, and for each patch those of
/// the `nearby` images that may be within `reach` of it.
pub(crate) fn for_each_patch<const D: usize, E>(
    sites: &[Vector<D>],
    members: &[u32],
    nearby: &[Image<D>],
    (size, reach): (usize, f64),
    visit: &mut impl FnMut(&[u32], &[Image<D>]) -> Result<(), E>,
) -> Result<(), E> {
    let bounds = Bounds::of(sites, members);
    // Each image is written, and kept only if it is near. A branch would often be mispredicted.
    let (mut near, mut kept) = (nearby.to_vec(), 0);
    for image in nearby {
        near[kept] = *image;
        kept += usize::from(bounds.is_within(reach, &image.at));
    }
    near.truncate(kept);
    match (members.len() > size).then(|| bounds.halves(sites, members)).flatten() {
        Some(halves) => halves
            .iter()
            .try_for_each(|half| for_each_patch(sites, half, &near, (size, reach), visit)),
        None => visit(members, &near),
    }
}
