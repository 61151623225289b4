//! The initial directions, which are evaluated whatever the function is.

use lowdisc::Stop;
use lowdisc::parts::{Evaluator, Halt};

use crate::fit::{Samples, Triangle, lattice, nodes};
use crate::patch::Patch;

/// The degree at which the tolerance is first tried. Its reduced interpolant, of degree 6, still
/// reproduces a tensor of rank 4.
const DEGREE: usize = 8;

/// The steps of the first meshes. Coarser ones predict too badly how many are needed.
const FIRST_STEPS: usize = 32;

/// While every intensity is 0, the directions are made denser until there are this many, which is
/// about 3° apart on the whole sphere.
const SEARCH_POINTS: usize = 4096;

/// The initial patches, whose nodes leave no direction farther away than `radius` radians. If a
/// budget ends first, it returns the best patches so far, and names that budget.
///
/// They are built in stages, each of which is enough for a spectrum. The budget must allow the
/// first stage.
pub(crate) fn start(
    roots: &[Triangle],
    radius: f64,
    samples: &mut Samples,
    evaluator: &mut Evaluator<'_, '_>,
) -> Result<(Vec<Patch>, Option<Stop>), Halt> {
    let mut patches = Vec::new();
    let (mut triangles, mut degree) = (roots.to_vec(), 2);
    loop {
        // The nodes of a large triangle are sparsest in its middle, so a few more go there.
        let is_first_whole = degree == DEGREE && triangles.len() == roots.len();
        let checks =
            lattice(16).filter(|&[s, t]| is_first_whole && s < 0.5 && t < 0.5 && s + t > 0.5);
        let locals: Vec<_> = nodes(degree).iter().copied().chain(checks).collect();
        let points =
            triangles.iter().flat_map(|triangle| locals.iter().map(|&at| triangle.point(at)));
        if !samples.request(points) {
            return Ok((patches, Some(Stop::PointBudget)));
        }
        if !samples.evaluate(evaluator)? {
            return Ok((patches, Some(Stop::TimeBudget)));
        }
        let steps = if is_first_whole { FIRST_STEPS } else { 0 };
        patches = triangles.iter().map(|&triangle| Patch::new(triangle, degree, steps)).collect();

        let is_searching = !samples.has_intensity() && samples.points() < SEARCH_POINTS;
        let is_coarse =
            |triangle: &Triangle| is_searching || triangle.covering_radius(DEGREE) > radius;
        if degree < DEGREE {
            degree += 2;
        } else if triangles.iter().any(is_coarse) {
            let split = |t: &Triangle| if is_coarse(t) { t.quarters().to_vec() } else { vec![*t] };
            triangles = triangles.iter().flat_map(split).collect();
        } else {
            return Ok((patches, None));
        }
    }
}

/// The number of directions in the first stage.
pub(crate) fn least_points(roots: &[Triangle]) -> u64 {
    let mut samples = Samples::new(u64::MAX);
    samples.request(roots.iter().flat_map(|root| nodes(2).iter().map(|&at| root.point(at))));
    samples.requested() as u64
}
