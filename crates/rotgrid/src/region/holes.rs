//! The point of a region that is farthest from a set of sites, by branch and bound.
//!
//! Every region is the set of unit vectors (sin a·m, cos a·n) with a up to some extent, where m and
//! n are unit vectors in two complementary subspaces. A patch is a box in a, in two angles of m and
//! in one of n. Patches are halved until a bound shows that they hold nothing farther than the best
//! point so far. The boundary is searched first. Inside, a local maximum below 90° is a Voronoi
//! vertex, so a patch with few sites near it needs no more halving.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use pointgroup::vector::{
    Vector, add_scaled, angle, dot, norm, scaled, square_distance, sub, unit,
};

use crate::Error;
use crate::meter::Meter;

/// About the work of a search, for each site, in the units of a [`Meter`].
pub(super) const WORK_PER_SITE: usize = 300_000;

/// The tolerance of the first pass, which always ends. A finer pass starts from its result.
pub(super) const ROUGH: f64 = 1e-3;

/// A region, in axes that suit it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    /// Quaternions near (0, 0, 0, 1).
    Ball,
    /// Vectors near (0, 0, 1, 0), whose last coordinate is 0.
    Cap,
    /// Quaternions near the circle (0, 0, cos β, sin β), for β from 0 to `period`.
    Tilts { period: f64 },
}

/// The distance of the farthest point that was found. No point is farther by more than the
/// relative `tolerance`, but for rounding.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hole {
    pub(super) arc: f64,
    pub(super) tolerance: f64,
}

impl Hole {
    /// An upper bound on the covering radius. The last term is the rounding error of an arccosine.
    pub(super) fn bound(self) -> f64 {
        self.arc * (1.0 + self.tolerance) + 1e-15 / self.arc.max(1e-8)
    }
}

/// The deepest hole among `sites`, which is known to be at most the angle `most`.
pub(super) fn deepest(
    shape: Shape,
    extent: f64,
    (sites, most): (&[Vector<4>], f64),
    tolerance: f64,
    meter: &mut Meter<'_>,
) -> Result<Hole, Error> {
    let (polar, period) = match shape {
        Shape::Ball => (FRAC_PI_2, 0.0),
        Shape::Cap => (0.0, 0.0),
        Shape::Tilts { period } => (0.0, period),
    };
    let patch = |a: f64, half: f64| Patch {
        middle: [a, FRAC_PI_2, 0.0, period / 2.0],
        half: [half, polar, TAU / 2.0, period / 2.0],
    };
    let hole = Hole { arc: 0.0, tolerance: ROUGH };
    let mut search = Search { shape, extent, most, hole, work_left: i64::MAX, meter };
    loop {
        for root in [patch(extent, 0.0), patch(extent / 2.0, extent / 2.0)] {
            let near = search.near(root, sites)?;
            search.visit(&near)?;
        }
        match search.hole {
            hole if search.work_left < 0 => return Ok(Hole { tolerance: ROUGH, ..hole }),
            hole if hole.tolerance <= tolerance => return Ok(hole),
            // Ties among many holes cost some ten times the usual work, and a whole curve far more.
            _ => search.work_left = ((sites.len() + 100) * 30 * WORK_PER_SITE) as i64,
        }
        search.hole.tolerance = tolerance;
    }
}

/// Ranges of a, of the polar angle and the azimuth of m, and of the angle of n.
#[derive(Clone, Copy)]
struct Patch {
    middle: [f64; 4],
    half: [f64; 4],
}

/// A patch with the sites that may be the nearest to some point of it.
struct Neighbourhood {
    patch: Patch,
    centre: Vector<4>,
    /// How far a point can move along each of the four ranges, from the centre.
    reaches: [f64; 4],
    /// The distance from the centre to the nearest site, and the most that any point has.
    depth: f64,
    bound: f64,
    sites: Vec<Vector<4>>,
}

struct Search<'a, 'm> {
    shape: Shape,
    extent: f64,
    most: f64,
    hole: Hole,
    work_left: i64,
    meter: &'a mut Meter<'m>,
}

impl Search<'_, '_> {
    /// The parts of a vector in the subspaces of m and of n.
    fn split(&self, &[x, y, z, w]: &Vector<4>) -> [Vector<4>; 2] {
        match self.shape {
            Shape::Ball => [[x, y, z, 0.0], [0.0, 0.0, 0.0, w]],
            _ => [[x, y, 0.0, 0.0], [0.0, 0.0, z, w]],
        }
    }

    fn near(&mut self, patch: Patch, sites: &[Vector<4>]) -> Result<Neighbourhood, Error> {
        let work = 300 + 6 * sites.len();
        self.work_left -= work as i64;
        self.meter.spend(work)?;
        let (Patch { middle, half }, is_ball) = (patch, self.shape == Shape::Ball);
        let [(sin, cos), polar, azimuth, spin] = middle.map(libm::sincos);
        let m =
            [polar.0 * azimuth.1, polar.0 * azimuth.0, if is_ball { polar.1 } else { 0.0 }, 0.0];
        let n = if is_ball { [0.0, 0.0, 0.0, 1.0] } else { [0.0, 0.0, spin.1, spin.0] };
        let centre = add_scaled(&scaled(sin, &m), cos, &n);
        // A sine or a cosine changes by at most as much as its angle.
        let most = |value: f64, half: f64| (value.abs() + half).min(1.0);
        let (across, around) = (most(sin, half[0]), most(polar.0, half[1]) * half[2]);
        let reaches = [half[0], across * half[1], across * around, most(cos, half[0]) * half[3]];

        let squares = sites.iter().map(|site| (square_distance(site, &centre), site));
        let (square, nearest) =
            squares.fold((f64::INFINITY, &centre), |a, b| if b.0 < a.0 { b } else { a });
        let (depth, radius) = (angle(nearest, &centre), norm(&reaches));
        self.hole.arc = self.hole.arc.max(depth);
        let mut bound = (depth + radius).min(self.most);
        if half[0] == 0.0 {
            // This is exact for one site, so it also ends a search where the distance is constant.
            let [first, second] = self.split(nearest);
            let least = sin * least_product(&first, &m, libm::hypot(half[1], around))
                + cos * least_product(&second, &n, half[3]);
            bound = bound.min(libm::acos(least.clamp(-1.0, 1.0)));
        }
        let reach = square.sqrt() + 2.0 * radius + 1e-15;
        let is_near = |site: &&Vector<4>| square_distance(site, &centre) <= reach * reach;
        let sites = if bound > self.hole.bound() {
            sites.iter().filter(is_near).copied().collect()
        } else {
            Vec::new()
        };
        Ok(Neighbourhood { patch, centre, reaches, depth, bound, sites })
    }

    fn visit(&mut self, near: &Neighbourhood) -> Result<(), Error> {
        if near.bound <= self.hole.bound() || self.work_left < 0 {
            return Ok(());
        }
        let corners = if self.shape == Shape::Cap { 3 } else { 4 };
        if near.patch.half[0] > 0.0 && near.bound < FRAC_PI_2 && near.sites.len() <= corners {
            self.try_vertex(near);
            return Ok(());
        }
        // On the boundary, the distance to a site on the region's axis does not depend on m.
        let is_axial = near.patch.half[0] == 0.0
            && near.sites.iter().all(|site| self.split(site)[0] == [0.0; 4]);
        let reaches =
            if is_axial && near.reaches[3] > 0.0 { [0.0, 0.0, 0.0, 1.0] } else { near.reaches };
        let longest = (0..4).fold(0, |best, i| if reaches[i] > reaches[best] { i } else { best });
        let mut half = |side: f64| {
            let mut patch = near.patch;
            patch.half[longest] /= 2.0;
            patch.middle[longest] += side * patch.half[longest];
            self.near(patch, &near.sites)
        };
        let (first, second) = (half(-1.0)?, half(1.0)?);
        let halves = if first.depth < second.depth { [second, first] } else { [first, second] };
        halves.iter().try_for_each(|half| self.visit(half))
    }

    /// Measures the point that is equally far from all of a patch's sites, if it is in the region
    /// and near enough for no other site to be nearer.
    fn try_vertex(&mut self, near: &Neighbourhood) {
        let reject = |vector: Vector<4>, normals: &[Vector<4>]| {
            normals
                .iter()
                .fold(vector, |rest, normal| add_scaled(&rest, -dot(&rest, normal), normal))
        };
        let mut normals = Vec::new();
        for site in &near.sites[1..] {
            let normal = reject(reject(sub(site, &near.sites[0]), &normals), &normals);
            normals.extend((norm(&normal) > 1e-14).then(|| unit(&normal)));
        }
        let vertex = unit(&reject(near.centre, &normals));
        let [first, second] = self.split(&vertex);
        let height = if let Shape::Tilts { .. } = self.shape {
            norm(&second)
        } else {
            second[2] + second[3]
        };
        if libm::atan2(norm(&first), height) <= self.extent
            && angle(&vertex, &near.centre) <= norm(&near.reaches) * (1.0 + 1e-9)
        {
            let depth = near.sites.iter().map(|site| angle(site, &vertex)).fold(PI, f64::min);
            self.hole.arc = self.hole.arc.max(depth);
        }
    }
}

/// The least product of `vector` with a unit vector that is within the angle `spread` of `axis`.
fn least_product(vector: &Vector<4>, axis: &Vector<4>, spread: f64) -> f64 {
    let (along, (sin, cos)) = (dot(vector, axis), libm::sincos(spread.min(PI)));
    let across = norm(&add_scaled(vector, -along, axis));
    if across * cos + along * sin < 0.0 { -norm(vector) } else { along * cos - across * sin }
}
