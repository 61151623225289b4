//! The exact covering radius, from the convex hull.
//!
//! A facet of the hull of points on a sphere cuts off a cap that holds none of them, and the
//! largest empty cap is one of these, unless it is a hemisphere or more. The hull is built in
//! patches, each with a margin of images around it. The facets at a patch's own sites belong to
//! the whole hull if their caps fit in the margin, and otherwise the margin grows.

use std::f64::consts::{FRAC_PI_2, PI};

use pointgroup::parts::Action;
use pointgroup::vector::{Vector, add_scaled, angle, dot, norm, resized};
use polyhull::{Budget, Hull};

use super::mesh::reach;
use super::miniball::miniball;
use super::patch::Bounds;
use crate::Error;
use crate::meter::Meter;

/// The most sites in a patch. Its hull then takes a fraction of a second and about 50 MB.
const PATCH: usize = 16_384;

/// Room for the hull of some 1.5 million quaternions, which only a very uneven set needs at once.
const MAX_BYTES: usize = 2_000_000_000;

/// The hull keeps only one of several points that are nearer than about 10⁻⁷, so a vertex this
/// close to a patch may stand for one of its sites.
const MERGED: f64 = 1e-6;

/// The work of a hull, for each point, in the units of a [`Meter`].
pub(crate) const fn hull_work(dimension: usize) -> usize {
    if dimension == 3 { 1_500 } else { 15_000 }
}

/// The largest angle from a point of the sphere to the nearest image of a site. It is quickest
/// if `guess` is a little above that, and the sites lie close together.
pub(crate) fn covering_radius<const D: usize>(
    action: &Action<D>,
    sites: &[Vector<D>],
    guess: f64,
    meter: &mut Meter<'_>,
) -> Result<f64, Error> {
    let mut pending = vec![((0..sites.len() as u32).collect::<Vec<_>>(), guess)];
    let mut radius: f64 = 0.0;
    while let Some((members, guess)) = pending.pop() {
        let bounds = Bounds::of(sites, &members);
        if members.len() > PATCH
            && let Some(halves) = bounds.halves(sites, &members)
        {
            pending.extend(halves.map(|half| (half, guess)));
            continue;
        }
        let guess = guess.max(radius);
        let images = bounds.images(reach(guess) + 2.0 * MERGED, action, sites);
        let points: Vec<Vector<D>> = images.into_iter().map(|image| image.at).collect();
        meter.spend(4 * sites.len() * action.maps.len())?;
        let hull = hull(&points, meter)?;

        if points.len() == sites.len() * action.maps.len() {
            let largest = largest_cap(&hull, &points, |_| true);
            return Ok(match largest {
                Some(largest) if largest < FRAC_PI_2 => largest,
                _ if action.has_opposites => FRAC_PI_2,
                _ => beyond_hemisphere(&hull, &points),
            });
        }
        match largest_cap(&hull, &points, |corner| bounds.is_within(MERGED, &points[corner])) {
            Some(largest) if largest <= guess => radius = radius.max(largest),
            largest => pending.push((members, 1.001 * largest.unwrap_or(PI).min(2.0 * guess))),
        }
    }
    Ok(radius)
}

/// The covering radius from the hull of the sites and some of their images, or `None` if that is
/// too large or leaves a hemisphere empty. It is exact if those are all the sites' neighbours, and
/// otherwise too large, but never too small.
///
/// The images about an axis of order n lie on circles, and the hull of two whole circles has some
/// n² facets. This one has only those that a site touches, and a few more.
pub(crate) fn radius_among<const D: usize>(
    sites: &[Vector<D>],
    images: impl ExactSizeIterator<Item = Vector<D>>,
    meter: &mut Meter<'_>,
) -> Result<Option<f64>, Error> {
    if images.len() > 16 * PATCH {
        return Ok(None);
    }
    let points: Vec<_> = sites.iter().copied().chain(images).collect();
    let largest = largest_cap(&hull(&points, meter)?, &points, |corner| corner < sites.len());
    Ok(largest.filter(|&largest| largest < FRAC_PI_2))
}

fn hull<const D: usize>(points: &[Vector<D>], meter: &mut Meter<'_>) -> Result<Hull, Error> {
    let hull = Hull::within(points.as_flattened(), D, Budget::new().with_max_bytes(MAX_BYTES));
    let hull = hull.map_err(|error| match error {
        polyhull::Error::DeadlinePassed => Error::Cancelled,
        error => Error::Hull(error),
    })?;
    meter.spend(hull_work(D) * points.len()).map(|()| hull)
}

/// The largest angular radius among the caps of the facets that have a chosen corner, or `None`
/// if there is none or the hull is flat.
fn largest_cap<const D: usize>(
    hull: &Hull,
    points: &[Vector<D>],
    is_chosen: impl Fn(usize) -> bool,
) -> Option<f64> {
    if hull.rank() < D {
        return None;
    }
    let radii = hull.simplices().filter_map(|facet| {
        let corner = facet.corners().map(|at| hull.vertices()[at]).find(|&at| is_chosen(at));
        corner.map(|corner| angle(&resized(facet.normal()), &points[corner]))
    });
    radii.reduce(f64::max)
}

/// The covering radius of points in R³ whose hull does not have the origin inside. The farthest
/// direction is opposite the hull's point c that is nearest to the origin, at 90° + asin |c|.
fn beyond_hemisphere<const D: usize>(hull: &Hull, points: &[Vector<D>]) -> f64 {
    let from_nearest = |c: &Vector<D>, radius: f64| match norm(c) {
        distance if distance <= hull.tolerance() => FRAC_PI_2,
        distance => FRAC_PI_2 + libm::atan2(distance, radius),
    };
    let vertex = |at: usize| points[hull.vertices()[at]];
    if hull.rank() == 2 {
        // The points lie on a circle. If they surround its centre, that is the nearest point.
        let origin: Vector<D> = resized(hull.frame().origin());
        let basis = hull.frame().basis().as_chunks::<D>().0;
        let flat = [-dot(&basis[0], &origin), -dot(&basis[1], &origin)];
        if hull.simplices().all(|side| dot(&resized(side.normal()), &flat) <= side.offset()) {
            let centre = add_scaled(&add_scaled(&origin, flat[0], &basis[0]), flat[1], &basis[1]);
            return from_nearest(&centre, norm(&add_scaled(&vertex(0), -1.0, &centre)));
        }
    }
    // Otherwise it is the centre of the smallest ball about one piece of the boundary.
    let of_piece = |corners: Vec<usize>| {
        let corners: [Vector<D>; D] = std::array::from_fn(|k| vertex(corners[k % corners.len()]));
        miniball(&corners, 0.0).map_or(PI, |ball| {
            let centre =
                (0..D).fold([0.0; D], |sum, k| add_scaled(&sum, ball.weights[k], &corners[k]));
            from_nearest(&centre, ball.square_radius.sqrt())
        })
    };
    if hull.rank() < 2 {
        return of_piece((0..hull.vertices().len()).collect());
    }
    hull.simplices().map(|piece| of_piece(piece.corners().collect())).fold(PI, f64::min)
}
