//! Means under a user's weight, against the distributions' exact rules and closed forms.

use orientdist::grassmann::Grassmann;
use orientdist::nalgebra::{DMatrix, DVector, Matrix3, Rotation3};
use orientdist::orthoseq::{Fixed, SpecialOrthogonal, Sphere};
use orientdist::{
    CallError, Distribution, Radial, Space, Stop, Tolerance, VonMisesFisher, WeightedIntegrator,
    WeightedMean,
};

use crate::bad_input::assert_refused;
use crate::support::*;

type Rotation = Rotation3<f64>;

fn rotations() -> Fixed<SpecialOrthogonal, Rotation> {
    SpecialOrthogonal::new(3).unwrap().fixed().unwrap()
}

fn sphere(n: usize) -> Sphere {
    Sphere::new(n).unwrap()
}

/// Checks that a result has met the default tolerance within so many points, with no doubt, and that the
/// truth is within twice its intervals.
#[track_caller]
fn check(found: WeightedMean, [mean, log]: [f64; 2], most_points: u64) {
    let WeightedMean { mean: own, log_normalizer: own_log, .. } = found;
    assert!(
        own.stop == Stop::Tolerance && !own.is_doubtful && own.points <= most_points,
        "{own:?}"
    );
    assert!(own.error <= 1e-3 * own.value.abs() && own_log.error <= 1.001e-3, "{found:?}");
    assert_near(own.value, mean, 2.0 * own.error);
    assert_near(own_log.value, log, 2.0 * own_log.error);
}

fn run<S: Space>(
    space: &S,
    f: impl Fn(&S::Element) -> f64 + Sync,
    g: impl Fn(&S::Element) -> f64 + Sync,
) -> WeightedMean {
    WeightedIntegrator::new().integrate(space, f, g).unwrap()
}

fn entry(r: &Rotation) -> f64 {
    2.0 + r[(0, 1)]
}

fn log_sum(logs: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = logs.clone().fold(f64::NEG_INFINITY, f64::max);
    top + logs.map(|log| (log - top).exp()).sum::<f64>().ln()
}

#[test]
fn one_peak_costs_the_same_at_every_concentration() {
    for kappa in [1.0, 10.0, 1e3, 1e5] {
        for shape in [[1.0; 3], [1.0, 0.3, -0.1]] {
            let values = shape.map(|x| kappa * x);
            let (matrix, truth) = (fisher_matrix(values), fisher(values));
            let mut points = [0, 1, 2, 3, 4, 5, 6].map(|seed| {
                let integrator = WeightedIntegrator::new().with_seed(seed);
                let found =
                    integrator.integrate(&rotations(), entry, |r| matrix.dot(r.matrix())).unwrap();
                check(found.clone(), [exact(&truth, 1, entry), truth.log_normalizer()], 12_000);
                found.mean.points
            });
            points.sort_unstable();
            assert!(points[3] <= 6000, "{values:?}: {points:?}");
        }
    }
}

/// A mixture of matrix Fisher peaks, each with its width in degrees and its share.
fn peaks(parts: &[(f64, f64)]) -> (impl Fn(&Rotation) -> f64 + Sync + use<>, f64) {
    let centres = rotations().random(5).unwrap();
    let peak = |(centre, &(width, share)): (Rotation, &(f64, f64))| {
        let matrix = centre.matrix() / (2.0 * width.to_radians().powi(2));
        (orientdist::MatrixFisher::new(&matrix).unwrap(), share)
    };
    let peaks: Vec<_> = centres.zip(parts).map(peak).collect();
    let mean = peaks.iter().map(|(peak, share)| share * exact(peak, 1, entry)).sum();
    (
        move |r: &Rotation| {
            log_sum(peaks.iter().map(|(peak, share)| peak.log_density(r) + share.ln()))
        },
        mean,
    )
}

#[test]
fn several_peaks_share_the_points() {
    let (weight, mean) = peaks(&[(2.0, 0.5), (2.0, 0.3), (2.0, 0.2)]);
    check(run(&rotations(), entry, weight), [mean, 0.0], 20_000);
    let (weight, mean) = peaks(&[(1.5, 0.01), (6.0, 0.6), (3.0, 0.39)]);
    check(run(&rotations(), entry, weight), [mean, 0.0], 200_000);
    let (weight, mean) = peaks(&[(3.0, 0.05); 20]);
    check(run(&rotations(), entry, weight), [mean, 0.0], 200_000);
}

#[test]
fn peaks_that_the_search_merges_or_misses_are_added_later() {
    // These are 100 widths apart, and yet within one step of the search.
    let (first, second) =
        (von_mises_fisher(3, 1e10), VonMisesFisher::new(&at_angle(1e-3), 1e10).unwrap());
    let side = |x: &DVector<f64>| 1.0 + f64::from(first.log_density(x) > second.log_density(x));
    check(
        run(&sphere(3), side, |x| first.log_density(x).max(second.log_density(x))),
        [1.5, 2f64.ln()],
        50_000,
    );

    // The narrower one has a basin of a ten-thousandth of the sphere.
    let (wide, narrow) = (
        von_mises_fisher(10, 130.0),
        VonMisesFisher::new(&DVector::repeat(10, 1.0), 820.0).unwrap(),
    );
    let mean = (exact(&wide, 1, |x| x[0]) + exact(&narrow, 1, |x| x[0])) / 2.0;
    let weight =
        |x: &DVector<f64>| log_sum([wide.log_density(x), narrow.log_density(x)].into_iter());
    check(run(&sphere(10), |x| 2.0 + x[0], weight), [2.0 + mean, 2f64.ln()], 400_000);
}

#[test]
fn a_resolution_finds_a_peak_that_hides_in_a_plateau() {
    let (peak, centre) = (von_mises_fisher(3, 3e5), direction(3));
    let weight = |x: &DVector<f64>| peak.log_density(x).exp().ln_1p();
    let height = |x: &DVector<f64>| x.dot(&centre);
    let found =
        WeightedIntegrator::new().with_resolution(1.5).integrate(&sphere(3), height, weight);
    check(found.unwrap(), [exact(&peak, 1, height) / 2.0, 2f64.ln()], 2_000_000);
}

#[test]
fn spheres_of_any_dimension() {
    for (n, kappa, most) in
        [(2, 1e4, 8000), (3, 1e8, 8000), (10, 1e3, 200_000), (30, 300.0, 500_000)]
    {
        let (truth, centre) = (von_mises_fisher(n, kappa), direction(n));
        let fall = |x: &DVector<f64>| (x - &centre).norm_squared();
        let found = run(&sphere(n), fall, |x| kappa * x.dot(&centre));
        check(found, [exact(&truth, 1, fall), truth.log_normalizer()], most);
    }
}

#[test]
fn lines_and_subspaces() {
    let values = [0.0, -30.0, -1e3, -1e5];
    let (matrix, truth) = (symmetric(&values), bingham(&values));
    let expected = [exact(&truth, 2, |x| x[0] * x[0]), truth.log_normalizer()];
    check(run(&sphere(4), |x| x[0] * x[0], |x| x.dot(&(&matrix * x))), expected, 40_000);
    let form = |basis: &DMatrix<f64>| basis.dot(&(&matrix * basis));
    let corner = |basis: &DMatrix<f64>| basis.row(0).norm_squared();
    let lines = Grassmann::new(4, 1).unwrap();
    check(run(&lines, |x| corner(x.basis()), |x| form(x.basis())), expected, 10_000);
    // A hyperplane's projector is the identity less that of its normal.
    let (planes, trace) = (Grassmann::new(4, 3).unwrap(), matrix.trace());
    check(run(&planes, |x| 1.0 - corner(x.basis()), |x| trace - form(x.basis())), expected, 10_000);

    // A plane in R⁴ is a pair of unit vectors ±(a, b), and P₀₀ + P₁₁ − 1 is a₀·b₀. So at a high
    // concentration the constant is that of two von Mises–Fisher peaks, (1/κ)²/2·(1 + 2/κ + …).
    let overlap = |x: &orientdist::grassmann::Subspace| x.basis().rows(0, 2).norm_squared();
    let found =
        run(&Grassmann::new(4, 2).unwrap(), |x| 2.0 - overlap(x), |x| 1e6 * (overlap(x) - 2.0));
    check(found, [2e-6, (0.5e-12f64).ln()], 100_000);
}

/// Laplace's method is exact here to a part in a million. The planes in R⁵ have the volume 4π³/3.
#[test]
fn a_narrow_peak_among_planes_has_any_shape() {
    let values = [3e7, 2e7, 1e7, 0.5e7, 0.0];
    let form = |x: &orientdist::grassmann::Subspace| {
        x.basis().row_iter().zip(values).map(|(row, value)| value * row.norm_squared()).sum::<f64>()
            - 5e7
    };
    let gaps = values[..2].iter().flat_map(|high| values[2..].iter().map(move |low| high - low));
    let pi = std::f64::consts::PI;
    let log = gaps.map(|gap| (pi / gap).ln() / 2.0).sum::<f64>() - (4.0 * pi.powi(3) / 3.0).ln();
    check(run(&Grassmann::new(5, 2).unwrap(), form, form), [-3.0, log], 150_000);
}

#[test]
fn ridges_walls_and_heavy_tails() {
    // A fibre is a great circle of quaternions.
    let (matrix, truth) = (fisher_matrix([1e4, 0.0, 0.0]), fisher([1e4, 0.0, 0.0]));
    let found = run(&rotations(), entry, |r| matrix.dot(r.matrix()));
    check(found, [exact(&truth, 1, entry), truth.log_normalizer()], 20_000);

    let centre = direction(3);
    // Each has an angle at which it is far from 0, and its most points.
    let radial = |log: fn(f64) -> f64, inside: f64, most_points| {
        let truth = Radial::new(&centre, 180.0, |angle| log(angle).exp()).unwrap();
        let constant = log(inside) - truth.log_density(&at_angle(inside));
        let angle = |x: &DVector<f64>| 2.0 * ((x - &centre).norm() / 2.0).min(1.0).asin();
        // The integrand is not called where the weight is 0.
        let first = |x: &DVector<f64>| if log(angle(x)).is_finite() { x[0] } else { f64::NAN };
        let found = run(&sphere(3), first, |x| log(angle(x)));
        check(found, [exact(&truth, 1, |x| x[0]), constant], most_points);
    };
    radial(|angle| -(50.0 * (angle - 0.7)).powi(2), 0.7, 300_000);
    radial(|angle| if angle < 0.1 { 0.0 } else { f64::NEG_INFINITY }, 0.05, 2_000_000);
    radial(|angle| -1.5 * (1e6 * angle * angle).ln_1p(), 0.05, 100_000);
    radial(|angle| -300.0 * angle, 0.05, 50_000);
}

/// A point at an angle from `direction(3)`.
fn at_angle(angle: f64) -> DVector<f64> {
    let centre = direction(3);
    let side = DVector::from(vec![centre[1], -centre[0], 0.0]).normalize();
    centre * angle.cos() + side * angle.sin()
}

#[test]
fn a_symmetry_needs_one_component_for_all_images() {
    let symmetry: orientdist::orthoseq::Symmetry = "432".parse().unwrap();
    let group: Vec<_> =
        symmetry.matrices().into_iter().map(|rows| Matrix3::from(rows).transpose()).collect();
    let (matrix, truth) = (fisher_matrix([500.0; 3]), fisher([500.0; 3]));
    let weight = |r: &Rotation| log_sum(group.iter().map(|k| matrix.dot(&(r.matrix() * k))));
    let cubic = |r: &Rotation| r.matrix().row(2).iter().map(|x| x.powi(4)).sum::<f64>();
    let zone = rotations().quotient(symmetry).unwrap();
    check(
        run(&zone, cubic, weight),
        [exact(&truth, 4, cubic), truth.log_normalizer() + 24f64.ln()],
        15_000,
    );

    let integrator = WeightedIntegrator::new();
    assert_refused(integrator.integrate(&zone, entry, weight), "does not have the symmetry");
    assert_refused(
        integrator.integrate(&zone, cubic, |r| matrix.dot(r.matrix())),
        "does not have the symmetry",
    );
}

#[test]
fn a_peak_of_little_mass_counts_where_the_integrand_is_large() {
    let peak = von_mises_fisher(3, 1e4);
    let weight = |x: &DVector<f64>| peak.log_density(x).max(peak.log_density(&-x) - 30.0);
    let found = run(&sphere(3), |x| f64::from(x.dot(&direction(3)) < 0.0), weight);
    check(found, [(-30f64).exp(), 0.0], 30_000);
}

#[test]
fn other_spaces_use_their_own_points_and_doubt_a_narrow_peak() {
    let pair = (sphere(3), sphere(3));
    let overlap = |(x, y): &(DVector<f64>, DVector<f64>)| x.dot(y);
    let found = run(&pair, overlap, |pair| 1e4 + 2.0 * overlap(pair));
    assert!(!found.has_searched);
    check(found, [1.0 / 2f64.tanh() - 0.5, 1e4 + (2f64.sinh() / 2.0).ln()], 100_000);

    let integrator = WeightedIntegrator::new().with_point_budget(20_000);
    assert_refused(
        integrator.with_resolution(9.0).integrate(&pair, overlap, overlap),
        "takes a sphere",
    );
    let found = integrator.integrate(&pair, overlap, |pair| 1e8 * overlap(pair)).unwrap();
    assert!(found.mean.is_doubtful && found.mean.stop == Stop::PointBudget, "{found:?}");
}

#[test]
fn budgets_hold_and_a_run_with_too_few_points_does_not_claim_too_much() {
    let (weight, mean) = peaks(&[(0.5, 0.5), (0.5, 0.5)]);
    for budget in [16, 17, 50, 200, 1000, 4000] {
        let integrator = WeightedIntegrator::new().with_count(budget);
        let found = integrator.integrate(&rotations(), entry, &weight).unwrap().mean;
        assert!(found.points <= budget && found.stop == Stop::PointBudget, "{found:?}");
        assert!(found.is_doubtful || (found.value - mean).abs() < 2.0 * found.error, "{found:?}");
    }
    let hurried = WeightedIntegrator::new().with_time_budget(std::time::Duration::ZERO);
    let found = hurried.integrate(&rotations(), entry, &weight).unwrap().mean;
    assert!(found.is_doubtful && found.stop == Stop::TimeBudget, "{found:?}");
}

#[test]
fn each_component_can_have_its_own_tolerance_and_batches_give_the_same_bits() {
    let integrator = WeightedIntegrator::new().with_tolerance(Tolerance::Relative(1e-5));
    let found =
        integrator.integrate(&sphere(3), |x| vec![x[2], 1.0 - x[2]], |x| 1e3 * x[2]).unwrap();
    assert!(found.mean.error[1] <= 1e-8 && found.log_normalizer.error <= 1e-5, "{found:?}");
    assert_near(found.mean.value[1], 1e-3, 2e-8);
    let values =
        |rows: &[f64]| Ok::<_, ()>(rows.chunks(3).flat_map(|x| [x[2], 1.0 - x[2]]).collect());
    let weights = |rows: &[f64]| Ok(rows.chunks(3).map(|x| 1e3 * x[2]).collect());
    assert_eq!(integrator.integrate_batches(&sphere(3), values, weights), Ok(found));
}

#[test]
fn either_function_can_end_the_run_with_its_own_error() {
    let fail_near_pole = |x: &DVector<f64>| if x[2] > 0.9 { Err("pole") } else { Ok(x[2]) };
    let height = |x: &DVector<f64>| Ok(x[2]);
    let (integrator, failure) = (WeightedIntegrator::new(), Err(CallError::Function("pole")));
    assert_eq!(integrator.try_integrate(&sphere(3), fail_near_pole, height), failure);
    assert_eq!(integrator.try_integrate(&sphere(3), height, fail_near_pole), failure);
}

#[test]
fn bad_weights_get_an_error_that_names_the_cause() {
    let (integrator, space) = (WeightedIntegrator::new().with_point_budget(10_000), sphere(3));
    assert_refused(
        integrator.integrate(&space, |_| 1.0, |x| x[0].ln()),
        "the log weight is NaN at the point",
    );
    assert_refused(
        integrator.integrate(&space, |_| 1.0, |_| f64::INFINITY),
        "the log weight is inf",
    );
    assert_refused(integrator.integrate(&space, |_| 1.0, |_| f64::NEG_INFINITY), "-inf at all");
    assert_refused(integrator.integrate(&space, |x| x[0].ln(), |_| 0.0), "the integrand is NaN");
    assert_refused(
        integrator.with_resolution(0.01).integrate(&space, |_| 1.0, |_| 0.0),
        "needs a scan",
    );
    assert_refused(
        integrator.with_tolerance(Tolerance::Absolute(0.0)).integrate(&space, |_| 1.0, |_| 0.0),
        "tolerance",
    );
}
