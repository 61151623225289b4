//! The choice of an estimator for a shadow in R³.
//!
//! There are three: the exact length of the shadow in a random cutting plane, that length sampled
//! at evenly spaced points (a [`Comb`]), and random lines. All are unbiased, so the choice affects
//! only the time. Each is tried at a few fixed points, and its cost is its work times its relative
//! variance. Work is counted and not timed, so the choice is the same on every machine.

use lowdisc::{Estimate, Integrator};

use super::intervals::Intervals;
use super::plane::Slice;
use super::probes::trials;
use super::shade::Comb;
use super::slices::{Control, Slicer};
use super::tree::Tree;
use super::units::Units;
use super::vector::Vector;
use crate::Error;

/// With fewer triangles or balls than this, exact cuts are cheap and are always used.
const LEAST_PARTS: usize = 512;

/// The numbers of points in a comb to choose from.
const TEETH: [u32; 5] = [32, 128, 512, 2048, 8192];

/// The relative variance of random values that would need as many points for an error of
/// 10⁻³ as exact cuts typically do.
const CUT_VARIANCE: f64 = 0.005;

/// A comb that adds less relative variance than this is fine enough, since that of the cuts
/// dominates.
const NEGLIGIBLE_NOISE: f64 = CUT_VARIANCE / 4.0;

/// A comb that adds this much relative variance is not used, however cheap it is.
const EXCESSIVE_NOISE: f64 = 8.0 * CUT_VARIANCE;

/// If a cut takes more work than this, it pays to build a convex hull as a control variate.
const HEAVY_CUT: f64 = 4096.0;

/// The most points of that hull, which limits the time to build it.
const HULL_POINTS: usize = 1 << 18;

/// The most parts that a line may meet. In a deeper shape the rare lines near the outline
/// carry most of the weight, and a few trials would not show their variance.
const MOST_DEPTH: f64 = 24.0;

/// The numbers of trial cuts and of trial lines. A rough variance is enough to choose, and a line
/// is cheaper than a cut.
const PLANE_TRIALS: u64 = 16;
const LINE_TRIALS: u64 = 64;

/// A line drawn through one of the parts.
pub(super) struct TrialLine {
    /// The number of parts that it meets, at least 1.
    pub(super) met: f64,
    /// The number of nodes that it looked at.
    pub(super) work: u64,
}

/// The shadow along `direction`, or the mean over all directions if there is none. Gives `None`
/// if lines are better, which `line` draws from a uniform number and a direction.
pub(super) fn shadow_by_planes<P: Slice>(
    tree: &Tree<P>,
    units: &Units,
    direction: Option<Vector>,
    line: impl Fn(f64, Vector) -> TrialLine,
    integrator: &Integrator<'_>,
) -> Result<Option<Estimate>, Error> {
    let slicer = Slicer::new(tree, direction);
    let Some(least) = slicer.least_shadow() else { return Ok(None) };
    units.restore(least, 2)?;
    let exactly = || slicer.integrate(Intervals::default, None, units, integrator).map(Some);
    if direction.is_some() || tree.parts.len() < LEAST_PARTS {
        return exactly();
    }

    let mut best = Trial::of(&slicer, TEETH[0]);
    for &teeth in &TEETH[1..] {
        if best.noise < NEGLIGIBLE_NOISE {
            break;
        }
        let finer = Trial::of(&slicer, teeth);
        if finer.cost() > best.cost() && best.noise < EXCESSIVE_NOISE {
            break;
        }
        best = finer;
    }
    if cost_of_lines(line).is_some_and(|cost| cost < best.cost()) {
        return Ok(None);
    }
    if best.noise >= EXCESSIVE_NOISE {
        return exactly();
    }
    let control = (best.work > HEAVY_CUT).then(|| slicer.hull(HULL_POINTS)).flatten();
    let control = control.filter(|control| best.is_helped(&slicer, control));
    slicer.integrate(|| Comb::new(best.teeth), control.as_ref(), units, integrator).map(Some)
}

/// How cuts with one comb behave.
struct Trial {
    teeth: u32,
    /// The mean work of a cut.
    work: f64,
    /// The relative variance that the comb adds.
    noise: f64,
}

impl Trial {
    fn of<P: Slice>(slicer: &Slicer<'_, P>, teeth: u32) -> Self {
        let mut cut = slicer.cutter(Comb::new(teeth), None);
        let (mut sum, mut squares, mut work) = (0.0, 0.0, 0);
        for ([offset, shift], direction) in trials(PLANE_TRIALS) {
            let [a, b] = [shift, (shift + 0.382).fract()].map(|s| cut([offset, s], direction));
            sum += a.area.midpoint(b.area);
            squares += (a.area - b.area) * (a.area - b.area) / 2.0;
            work += a.work + b.work;
        }
        let count = PLANE_TRIALS as f64;
        let noise = if sum > 0.0 { count * squares / (sum * sum) } else { f64::INFINITY };
        Self { teeth, work: work as f64 / (2.0 * count), noise }
    }

    fn cost(&self) -> f64 {
        self.work * (CUT_VARIANCE + self.noise)
    }

    fn is_helped<P: Slice>(&self, slicer: &Slicer<'_, P>, control: &Control) -> bool {
        let mut cut = slicer.cutter(Comb::new(self.teeth), Some(control));
        let areas = trials(PLANE_TRIALS).map(|(uniforms, direction)| cut(uniforms, direction).area);
        relative_variance(&areas.collect::<Vec<_>>()) < CUT_VARIANCE + self.noise
    }
}

fn cost_of_lines(line: impl Fn(f64, Vector) -> TrialLine) -> Option<f64> {
    let (mut weights, mut work) = (Vec::new(), 0);
    for ([choice, _], direction) in trials(LINE_TRIALS) {
        let line = Some(line(choice, direction)).filter(|line| line.met <= MOST_DEPTH)?;
        weights.push(1.0 / line.met);
        work += line.work;
    }
    Some(work as f64 / LINE_TRIALS as f64 * relative_variance(&weights))
}

fn relative_variance(values: &[f64]) -> f64 {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    values.iter().map(|x| (x / mean - 1.0) * (x / mean - 1.0)).sum::<f64>() / (count - 1.0)
}
