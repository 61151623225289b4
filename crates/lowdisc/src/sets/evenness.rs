//! How evenly a set of points covers a homogeneous space.

use fearless_simd::dispatch;

use crate::check::whole_points;
use crate::{Error, Metric, parallel};
use lanemath::{LANES, Lanes, Real, Tile, Vectors, level, write_lane};

/// How even a set of points is. Distances are those of the space's [`Metric`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evenness {
    /// The number of points, *N*.
    pub count: usize,
    /// The kernel discrepancy *D*, with *D*² = *m* − *N*⁻² Σᵢⱼ |*xᵢ* − *xⱼ*| and *m*
    /// the mean distance of the space. Smaller is more even, and it tends to 0
    /// only for uniformly distributed points. Up to a constant it is the root
    /// mean square error in the measure of the caps cut off by hyperplanes.
    pub discrepancy: f64,
    /// The root mean square of *D* for *N* random points, √(*m*/*N*).
    pub random_discrepancy: f64,
    /// The least distance between two of the points, if there are two.
    pub separation: Option<f64>,
}

/// Anyone's points in a space, checked and ready to be measured.
///
/// The `orthoseq` crate has an example.
#[derive(Clone, Debug)]
pub struct PointSet<S> {
    space: S,
    count: usize,
    mean_distance: f64,
    /// The images, in groups of eight.
    tiles: Vec<Tile>,
}

/// The most numbers that a set's images may take: 512 MB.
const MAX_LEN: usize = 1 << 26;

impl<S: Metric> PointSet<S> {
    /// The largest defect that a point may have. Points that were stored as `f32`
    /// or with six decimals pass.
    pub const MAX_DEFECT: f64 = 1e-5;

    /// The points whose rows follow one another in `rows`.
    ///
    /// # Errors
    ///
    /// If there is no point or a part of one, a point is off the manifold, or the
    /// images would take more than 2²⁶ numbers.
    pub fn new(space: &S, rows: &[f64]) -> Result<Self, Error> {
        let count = whole_points(rows.len(), space.element_len())? as usize;
        let len = space.embedding_len().max(1);
        if count == 0 {
            return Err(Error::CountLimit { count: 0, least: 1, most: (MAX_LEN / len) as u64 });
        }
        let needed = count.next_multiple_of(LANES) as u128 * len as u128;
        let mut tiles = Vec::new();
        if needed > MAX_LEN as u128 || tiles.try_reserve_exact(needed as usize / LANES).is_err() {
            return Err(Error::MemoryLimit { len: needed, limit: MAX_LEN });
        }
        tiles.resize(needed as usize / LANES, Tile::ZERO);

        let mut image = vec![0.0; space.embedding_len()];
        for (index, row) in rows.chunks_exact(space.element_len()).enumerate() {
            check_element(space, index, row)?;
            space.embed_row(row, &mut image);
            write_lane(&image, index % LANES, &mut tiles[index / LANES * len..]);
        }
        Ok(Self { space: space.clone(), count, mean_distance: space.mean_distance(), tiles })
    }

    /// The discrepancy and separation of the whole set, in O(*N*²) time, on threads.
    pub fn evenness(&self) -> Evenness {
        self.evenness_with_progress(|_| {})
    }

    /// [`evenness`](Self::evenness), calling `progress` with the evenness of the
    /// first point, the first two, and so on, at no extra cost.
    pub fn evenness_with_progress(&self, mut progress: impl FnMut(&Evenness)) -> Evenness {
        // The points scanned in parallel between calls of `progress`.
        const BATCH: usize = 1024;
        let m = self.mean_distance;
        // N²D² = Σᵢⱼ (m − |xᵢ − xⱼ|), summed in that form because N²m and Σ|xᵢ − xⱼ| would cancel.
        let (mut excess, mut nearest) = (0.0, f64::INFINITY);
        let mut evenness =
            Evenness { count: 0, discrepancy: 0.0, random_discrepancy: 0.0, separation: None };
        for first in (0..self.count).step_by(BATCH) {
            let indices = (first..self.count.min(first + BATCH)).collect();
            for scan in parallel::map(indices, |i| self.scan(&self.image(i), i)) {
                excess += m - 2.0 * scan.surplus;
                nearest = nearest.min(scan.nearest);
                let n = (evenness.count + 1) as f64;
                evenness = Evenness {
                    count: evenness.count + 1,
                    discrepancy: excess.max(0.0).sqrt() / n,
                    random_discrepancy: (m / n).sqrt(),
                    separation: nearest.is_finite().then_some(nearest),
                };
                progress(&evenness);
            }
        }
        evenness
    }

    /// An estimate from below of the covering radius: the farthest that any
    /// element is from the set.
    ///
    /// It probes the space with Sobol points, and climbs from the farthest of them.
    /// Up to about four dimensions that comes within a few percent; in many it
    /// misses the deepest holes.
    ///
    /// # Errors
    ///
    /// If the space needs more coordinates than Sobol has.
    pub fn covering_radius(&self) -> Result<f64, Error> {
        // A random search from each of the 64 deepest probes. In 512 steps its reach can
        // shrink by 0.97⁵¹² = 2·10⁻⁷, which is more than the result needs.
        const CLIMBERS: usize = 64;
        const STEPS: u64 = 512;
        let dimension = self.space.cube_dimension();
        let source = crate::Sobol::new(dimension.max(1), 0)?;
        let probe = |index: u64| {
            let mut point = vec![0.0; dimension.max(1)];
            crate::PointSource::point(&source, index, &mut point).map(|()| point)
        };
        let depth = |point: &[f64]| {
            let mut row = vec![0.0; self.space.element_len()];
            let mut image = vec![0.0; self.space.embedding_len()];
            self.space.map_row(&point[..dimension], &mut row);
            self.space.embed_row(&row, &mut image);
            self.scan(&image, self.count).nearest
        };

        // Four probes to a point put one in most holes, within bounds on the cost.
        let probes = (4 * self.count as u64).clamp(1 << 12, 1 << 16);
        let depths = parallel::map((0..probes).collect(), |i| Ok((depth(&probe(i)?), i)));
        let mut depths = depths.into_iter().collect::<Result<Vec<_>, Error>>()?;
        depths.sort_by(|a, b| b.0.total_cmp(&a.0));
        depths.truncate(CLIMBERS);

        let spacing = libm::pow(self.count as f64, -1.0 / dimension.max(1) as f64);
        let climb = |(mut best, index): (f64, u64)| {
            let (mut point, mut reach) = (probe(index)?, spacing / 2.0);
            for step in 0..STEPS {
                let mut trial = probe(step)?;
                for (u, at) in trial.iter_mut().zip(&point) {
                    *u = (at + (*u - 0.5) * reach).clamp(0.0, 1.0);
                }
                let found = depth(&trial);
                // Rechenberg's success rule: the reach is steady when one step in ten
                // succeeds, since 1.3·0.97⁹ ≈ 1. A hole's peak is a corner, where few do.
                reach *= if found > best { 1.3 } else { 0.97 };
                if found > best {
                    (best, point) = (found, trial);
                }
            }
            Ok(best)
        };
        parallel::map(depths, climb)
            .into_iter()
            .try_fold(0.0, |most, found| Ok(f64::max(most, found?)))
    }

    fn image(&self, index: usize) -> Vec<f64> {
        let len = self.space.embedding_len().max(1);
        self.tiles[index / LANES * len..][..len].iter().map(|tile| tile.0[index % LANES]).collect()
    }

    /// Compares an image with the first `count` points.
    fn scan(&self, image: &[f64], count: usize) -> Scan {
        scan(&self.tiles, image, count, self.mean_distance)
    }
}

/// Checks that point number `index` is on the manifold.
pub(super) fn check_element<S: Metric>(space: &S, index: usize, row: &[f64]) -> Result<(), Error> {
    let (is_finite, limit) = (row.iter().all(|value| value.is_finite()), PointSet::<S>::MAX_DEFECT);
    // `min` turns NaN into infinity.
    let defect = if is_finite { space.defect(row).min(f64::INFINITY) } else { f64::INFINITY };
    if defect > limit { Err(Error::OffManifold { index, defect, limit }) } else { Ok(()) }
}

struct Scan {
    /// The sum of the distances, each less the mean distance.
    surplus: f64,
    nearest: f64,
}

fn scan(tiles: &[Tile], image: &[f64], count: usize, mean: f64) -> Scan {
    let (surplus, nearest) = dispatch!(level(), simd => {
        let l = Vectors(simd);
        let (zero, far) = (l.splat(0.0), l.splat(f64::INFINITY));
        let lane = l.load(Tile([0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]));
        let (mut surplus, mut nearest) = (zero, far);
        for (group, left) in tiles.chunks_exact(image.len().max(1)).zip((1..=count).rev().step_by(LANES)) {
            let mut square = zero;
            for (&tile, &x) in group.iter().zip(image) {
                let difference = l.load(tile) - x;
                square = square + difference * difference;
            }
            let (distance, left) = (square.sqrt(), l.splat(left as f64));
            surplus = surplus + lane.if_less(left, distance - mean, zero);
            nearest = nearest.min(lane.if_less(left, distance, far));
        }
        (surplus.store(), nearest.store())
    });
    Scan {
        surplus: surplus.0.iter().sum(),
        nearest: nearest.0.into_iter().fold(f64::INFINITY, f64::min),
    }
}
