//! The scan: the values at an evenly spread set of points, and the choice of the points from which
//! descents start.

use std::cmp::Ordering;
use std::collections::VecDeque;

use lowdisc::parts::Chart;
use lowdisc::{Cube, Method, Space, Stop, derive_seed};

use crate::Error;
use crate::geometry::Geometry;
use crate::local::Sample;
use crate::objective::{End, Failure, Objective};
use crate::tree::{Tree, distance};

/// The most numbers in the points of a scan and their positions, which are held at once: 1 GB.
const MAX_LEN: u64 = 1 << 27;

/// The mean number of scan points in a ball as wide as the resolution. With random points a ball is
/// then empty with probability e⁻⁷, or 0.1%, and with evenly spread points far less often.
const POINTS_PER_BALL: f64 = 7.0;

/// The largest dimension in which a scan is a lattice. Lattices are the most even sets, but in more
/// dimensions they gain little over Sobol points and are slow to build.
const MAX_LATTICE_DIMENSION: usize = 3;

/// The number of points at which a scan's spacing is measured. Their median is right to a few
/// percent.
const SPACING_PROBES: usize = 15;

/// The points of a scan, in the order in which they should be refined.
pub(crate) struct Starts {
    /// Those that are lower than all their neighbours, from the lowest.
    pub(crate) basins: VecDeque<Sample>,
    /// The others that are not forbidden, from the lowest.
    pub(crate) others: VecDeque<Sample>,
    /// The radius within which two points are neighbours.
    pub(crate) spacing: f64,
    /// The median of the values that are finite, or +∞ if none is.
    pub(crate) median: f64,
    /// Whether the scan covered the whole space, so that its descents are independent evidence for
    /// the minima that they reach.
    pub(crate) is_global: bool,
}

impl Starts {
    /// Sorts the points of a scan. A point has 2*d* + 2 neighbours on average, which is enough to
    /// surround it in *d* dimensions.
    pub(crate) fn new(geometry: &Geometry, mut samples: Vec<Sample>) -> Self {
        samples.sort_by(|a, b| a.value.total_cmp(&b.value));
        let positions: Vec<_> =
            samples.iter().map(|sample| geometry.position(&sample.point)).collect();
        let allowed = samples.partition_point(|sample| sample.value < f64::INFINITY);
        let (median, is_global) = (samples[allowed / 2].value, true);
        let mut others = VecDeque::new();
        samples.truncate(allowed);
        if geometry.dimension() == 0 {
            return Self { basins: samples.into(), others, spacing: 0.0, median, is_global };
        }
        let spacing = spacing(&positions, 2 * geometry.dimension() + 2);
        let tree = Tree::new(&positions[..allowed]);
        let (mut basins, mut later) = (VecDeque::new(), VecDeque::<Sample>::new());
        for (index, sample) in samples.into_iter().enumerate() {
            // Equal values are ordered arbitrarily, so only the first point of a plateau counts as
            // a local minimum.
            let is_on_plateau = later.back().is_some_and(|last| last.value == sample.value);
            if !tree.has_earlier_within(index, Chart::APART / 2.0) {
                // The best point of each connected component comes first, however high its value
                // is.
                basins.push_back(sample);
            } else if is_on_plateau || tree.has_earlier_within(index, spacing) {
                others.push_back(sample);
            } else {
                later.push_back(sample);
            }
        }
        basins.append(&mut later);
        Self { basins, others, spacing, median, is_global }
    }
}

/// The median distance from a point to its `rank`-th nearest neighbour, or 1 if there is none.
fn spacing(positions: &[Vec<f64>], rank: usize) -> f64 {
    let to_neighbour = |own: &Vec<f64>| {
        let distances = positions.iter().map(|other| distance(own, other));
        let mut distances: Vec<_> = distances.filter(|&d| d < Chart::APART / 2.0).collect();
        let rank = rank.min(distances.len().checked_sub(1)?);
        Some(*distances.select_nth_unstable_by(rank, f64::total_cmp).1).filter(|&d| d > 0.0)
    };
    let probes = positions.iter().step_by(positions.len().div_ceil(SPACING_PROBES).max(1));
    let mut found: Vec<f64> = probes.filter_map(to_neighbour).collect();
    found.sort_by(f64::total_cmp);
    found.get(found.len() / 2).copied().unwrap_or(1.0)
}

/// The values at up to `count` points of the whole space, and whether there was time for all.
pub(crate) fn whole(
    objective: &mut Objective<'_, '_>,
    count: u64,
    seed: u64,
) -> Result<(Vec<Sample>, bool), End> {
    let (geometry, budget) = (objective.geometry, objective.budget());
    let method =
        if geometry.dimension() <= MAX_LATTICE_DIMENSION { Method::Lattice } else { Method::Sobol };
    let points = budget.prepare(|| geometry.points(method, count, seed))?;
    let mut points = points.ok_or(End::Budget(Stop::TimeBudget))?;
    if geometry.dimension() == 0 {
        points.sort_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
        points.dedup();
    }
    if !budget.has_deadline() {
        return Ok((objective.evaluate(points)?, true));
    }
    // The time may end before the scan does. The first points of a lattice may all lie in one part
    // of the space, so they are shuffled.
    for last in (1..points.len()).filter(|_| method == Method::Lattice) {
        points.swap(last, (derive_seed(seed, last as u64) % (last as u64 + 1)) as usize);
    }
    // The number of evaluated points doubles for as long as that leaves most of the time for the
    // descents.
    let mut samples = Vec::new();
    while !points.is_empty()
        && (samples.is_empty() || objective.budget().has_time_for(2 * samples.len() as u64))
    {
        let rest = points.split_off(samples.len().clamp(1, points.len()));
        samples.extend(objective.evaluate(std::mem::replace(&mut points, rest))?);
    }
    Ok((samples, points.is_empty()))
}

/// The values at `count` points about `centre`, at a root mean square distance of `radius`.
pub(crate) fn around(
    objective: &mut Objective<'_, '_>,
    (centre, radius): (&[f64], f64),
    count: u64,
    seed: u64,
) -> Result<Vec<Sample>, End> {
    let (d, map) = (objective.geometry.dimension(), objective.geometry.chart.about(centre));
    let side = radius * (12.0 / d as f64).sqrt();
    let place = |cube: nalgebra::DVector<f64>| {
        let mut point = vec![0.0; centre.len()];
        map(cube.map(|x| side * (x - 0.5)).as_slice(), &mut point);
        point
    };
    objective.evaluate(Cube::new(d)?.sample(Method::Sobol, count, seed)?.map(place).collect())
}

/// The most points of a scan that fit in memory.
pub(crate) fn most_points(geometry: &Geometry) -> Result<u64, lowdisc::Error> {
    let point = geometry.points(Method::Random, 1, 0)?.concat();
    // The 12 numbers allow for each point's two vector headers, its value and its entry in the
    // tree.
    Ok((MAX_LEN / (2 * geometry.row_len + geometry.position(&point).len() + 12) as u64).max(1))
}

/// The size of a scan that puts a point in every ball whose diameter is `degrees`.
///
/// The volume of a ball is estimated from the distances between random points. The 1% quantile of
/// those is the radius of a ball that holds 1% of the space. In *d* dimensions the volume of a
/// smaller ball is proportional to its radius to the power *d*.
pub(crate) fn size_for(geometry: &Geometry, degrees: f64, limit: u64) -> Result<u64, Failure> {
    // A ball with this share of the space is nearly flat, and some 300 pairs of the points are that
    // close.
    const SHARE: f64 = 0.01;
    const POINTS: u64 = 256;
    let points = geometry.points(Method::Random, POINTS, 0)?;
    let pairs = (0..points.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
    let mut distances: Vec<_> =
        pairs.map(|(i, j)| geometry.distance(&points[i], &points[j])).collect();
    let rank = (SHARE * distances.len() as f64) as usize;
    let width = 2.0 * distances.select_nth_unstable_by(rank, f64::total_cmp).1.to_degrees();
    let d = geometry.dimension() as f64;
    let count = (POINTS_PER_BALL / SHARE * libm::pow(width / degrees, d)).min(f64::MAX);
    if count > limit as f64 {
        let finest = 1.001 * width * libm::pow(POINTS_PER_BALL / SHARE / limit as f64, 1.0 / d);
        return Err(Error::TooFine { degrees, count, limit, finest }.into());
    }
    Ok(count as u64)
}
