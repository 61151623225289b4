//! Points that have been checked, and how many of them each measure can afford.

use lowdisc::{Metric, PointSet, Space};
use rotgrid::{Domain, GridSpace, PointGroup, Region, Symmetry};

use super::error::Error;
use super::project::project;
use crate::{AnySpace, SpaceName, memory, orientation};

/// The largest defect that is put down to rounding: that of a quaternion with two decimals.
const ROUNDED_DEFECT: f64 = 2e-2;

/// A smaller defect is left as it is.
const EXACT_DEFECT: f64 = PointSet::<AnySpace>::MAX_DEFECT;

/// What there is to know about the points, besides their rows.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Whether the rows are quaternions (*x*, *y*, *z*, *w*) in place of the matrices of `so:3`.
    pub quaternions: bool,
    /// A weight for each point, at any scale. Only the discrepancy depends on them.
    pub weights: Option<Vec<f64>>,
    /// The object's symmetry: each point stands for itself and its images.
    pub symmetry: PointGroup,
    /// The object's symmetry in its general form, which may have reflections, have other axes or
    /// multiply on the left. If it is given, `symmetry` is ignored.
    pub group: Option<Symmetry>,
    /// Take the covering radius over this region only. It cannot be combined with a symmetry.
    pub region: Option<Region>,
    /// Measure only this many of the first points, however long it takes. By default it is all
    /// of them, up to about a minute's work for each measure.
    pub count: Option<usize>,
}

impl Options {
    /// Whether the measures of quaternions depend on which part is their scalar. They do with a
    /// symmetry or a region, and otherwise permuting the parts keeps them all.
    #[doc(hidden)]
    pub fn depends_on_scalar_place(&self) -> bool {
        let group = self.group.unwrap_or_else(|| self.symmetry.into());
        group.rotations().order() > 1 || self.region.is_some()
    }
}

/// Points of a space, ready to be measured.
#[derive(Clone, Debug)]
pub struct Points {
    pub(super) space: AnySpace,
    pub(super) rows: Vec<f64>,
    /// `None` also if they are all equal.
    pub(super) weights: Option<Vec<f64>>,
    pub(super) is_weighted: bool,
    pub(super) symmetry: PointGroup,
    /// The group that acts. On rotations it has no reflections.
    pub(super) group: Symmetry,
    pub(super) region: Option<Region>,
    /// How many are compared in pairs, and how many the covering radius is of.
    pub(super) paired: usize,
    pub(super) covering: usize,
    warnings: Vec<String>,
}

impl Points {
    /// The points whose rows follow one another in `rows`. Those that were rounded to a few
    /// decimals are put back on the space, with a warning.
    ///
    /// # Errors
    ///
    /// If there is no point, or a part of one, or one that is off the space by more than 0.02, or
    /// if an option does not suit the space or the points.
    pub fn new(space: &AnySpace, mut rows: Vec<f64>, options: Options) -> Result<Self, Error> {
        let Options { quaternions, weights, symmetry, group, region, count } = options;
        let (name, mut warnings) = (space.name(), Vec::new());
        let domain = orientation::domain(name);
        let given = group.unwrap_or_else(|| symmetry.into());
        let (group, order) = match domain.map(|domain| GridSpace::new(domain, given)) {
            Some(space) => (space.symmetry(), space.order()),
            None if given.order() == 1 => (given, 1),
            None => return Err(Error::NoSymmetry(name)),
        };
        if let Some(region) = region {
            let whole = GridSpace::new(domain.ok_or(Error::NoRegion(name))?, group);
            region.check_within(whole).map_err(Error::Region)?;
        }
        if !quaternions {
            warnings.extend(mend(&mut rows, space, &name.to_string())?);
        } else if domain == Some(Domain::Rotations) {
            let sphere = AnySpace::new(SpaceName::Sphere(4)).expect("S³ is a space");
            warnings.extend(mend(&mut rows, &sphere, "the unit quaternions")?);
            memory::require(size_of_val(&rows[..]) / 4 * 9, "the matrices")?;
            rows = rows.as_chunks().0.iter().flat_map(|&q| orientation::matrix(q)).collect();
        } else {
            return Err(Error::NoQuaternions(name));
        }

        let total = rows.len() / space.element_len();
        let given = weights.as_ref().map(|weights| (weights.len(), weights.iter().sum::<f64>()));
        if given.is_some_and(|(len, sum)| len != total || !(sum > 0.0 && sum.is_finite())) {
            return Err(Error::Weights);
        }
        let weights = weights.filter(|weights| weights.iter().any(|&weight| weight != weights[0]));

        let asked = count.map(|count| count.clamp(1, total));
        let is_plain = weights.is_none() && group.order() == 1;
        let passes = if is_plain { 1 } else { 2 * order };
        let paired = asked.unwrap_or_else(|| affordable(total, space, passes));
        // The exact covering radius of this many points takes about a minute too.
        let most = if region.is_some() { 1 << 18 } else { (1 << 21).min((1 << 25) / order) };
        let covers_all = domain.is_some() && total <= most;
        let covering = if asked.is_none() && covers_all { total } else { paired };
        if asked.is_none() && paired < total {
            let times = (total as f64 / paired as f64).powi(2);
            let but = if covering == total { " (but all for the covering radius)" } else { "" };
            warnings.push(format!(
                "measuring only the first {paired} of {total} points{but}, which is fair to a \
                 sequence but not to a grid or lattice; a count of {total} measures all, in \
                 {times:.0} times as long"
            ));
        }
        if weights.as_ref().is_some_and(|weights| weights[..paired].iter().sum::<f64>() <= 0.0) {
            return Err(Error::Weights);
        }
        let is_weighted = given.is_some();
        Ok(Self {
            space: space.clone(),
            rows,
            weights,
            is_weighted,
            symmetry,
            group,
            region,
            paired,
            covering,
            warnings,
        })
    }

    /// The points on the space, one after another in its own layout.
    pub fn rows(&self) -> &[f64] {
        &self.rows
    }

    /// What was mended, and what will be left out. Each is one line.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// Checks every row, and puts them all on the space if any was rounded. Returns the warning then.
fn mend(rows: &mut [f64], space: &AnySpace, manifold: &str) -> Result<Option<String>, Error> {
    let (len, row_len) = (rows.len(), space.element_len());
    if len == 0 || !len.is_multiple_of(row_len) {
        return Err(Error::Shape { len, row_len });
    }
    let check = |index: usize, row: &[f64], limit: f64| {
        // Huge entries overflow on the way to their defect.
        let defect =
            Some(row).filter(|row| row.iter().all(|x| x.is_finite())).map(|row| space.defect(row));
        match defect.filter(|defect| !defect.is_nan()).unwrap_or(f64::INFINITY) {
            defect if defect <= limit => Ok(defect),
            defect => Err(Error::OffSpace { index, manifold: manifold.into(), defect, limit }),
        }
    };
    let mut largest: f64 = 0.0;
    for (index, row) in rows.chunks_exact(row_len).enumerate() {
        largest = largest.max(check(index, row, ROUNDED_DEFECT)?);
    }
    if largest <= EXACT_DEFECT {
        return Ok(None);
    }
    for (index, row) in rows.chunks_exact_mut(row_len).enumerate() {
        project(space.name(), row);
        check(index, row, EXACT_DEFECT)?;
    }
    Ok(Some(format!(
        "points are off {manifold} by up to {largest:.1e}, as if rounded, and were put back"
    )))
}

/// All the points if so many passes over their pairs take at most about a minute of one core,
/// and otherwise the largest power of 2 that does. It counts operations, so the answer is the
/// same on every machine.
fn affordable(total: usize, space: &AnySpace, passes: usize) -> usize {
    const OPERATIONS: u64 = 1 << 38;
    // A pair's square root costs about as much as four coordinates.
    let per_pair = (space.embedding_len() as u64 + 4) * passes as u64;
    let most = (2 * OPERATIONS / per_pair).isqrt().max(1) as usize;
    if total <= most { total } else { 1 << most.ilog2() }
}
