//! The distributions against Bessel functions, closed forms and sums over the uniform measure.

use std::f64::consts::PI;

use orientdist::nalgebra::{DVector, Rotation3};
use orientdist::orthoseq::{SpecialOrthogonal, Sphere};
use orientdist::{Distribution, Radial, Space};

use crate::support::*;

/// n, κ, 1 − I(n/2, κ)/I(n/2 − 1, κ), and the log density at the mode, from SciPy's `ive`. The last
/// agrees with its `vonmises_fisher.logpdf`.
const BESSEL: [(usize, f64, f64, f64); 7] = [
    (2, 3.0, 0.19001470604349557, 1.414692378186579),
    (3, 0.5, 0.8360465862613472, 0.45867514538708076),
    (4, 10.0, 0.14581469167631833, 3.7192340783298876),
    (10, 1000.0, 0.004492117144295982, 26.061073667112996),
    (100, 50.0, 0.584931414734152, 38.68581288274217),
    (768, 500.0, 0.5069649688675897, 360.3969856559876),
    // Here the quotient cancels, and its expansion 2/κ − 1/κ² takes its place.
    (5, 1e8, 1.99999999e-8, 36.43589638979657),
];

#[test]
fn von_mises_fisher_has_the_moments_of_bessel_functions() {
    for (n, kappa, fall, peak) in BESSEL {
        let (space, mean) = (von_mises_fisher(n, kappa), direction(n));
        let relative = |x: &DVector<f64>| (x - &mean).norm_squared() / 2.0 / fall;
        assert_near(space.log_density(&mean), peak, 1e-13 * n as f64);
        assert_near(space.log_normalizer(), kappa - peak, 1e-13 * (kappa + n as f64));
        assert_near(exact(&space, 1, relative), 1.0, 1e-11);
        assert_near(sampled(&space, 4096, 0, relative), 1.0, 1.5e-3);
        // The control: a concentration that is 3% too high is refused by the same test.
        let biased = sampled(&von_mises_fisher(n, 1.03 * kappa), 4096, 0, relative);
        assert!((biased - 1.0).abs() > 3e-3, "{n}: {biased}");
    }
}

#[test]
fn the_angle_is_inverted_to_rounding_at_every_concentration() {
    let mean = direction(3);
    for kappa in [0.0, 1e-12, 0.01, 1.0, 30.0, 1e4, 1e8] {
        let density = |angle: f64| (-2.0 * kappa * (angle / 2.0).sin().powi(2)).exp();
        let (table, formula) =
            (Radial::new(&mean, 180.0, density).unwrap(), von_mises_fisher(3, kappa));
        for u in [1e-9, 0.001, 0.3, 0.5, 0.97, 1.0 - 1e-9] {
            for x in [table.map(&[u, 0.2]).unwrap(), formula.map(&[u, 0.2]).unwrap()] {
                let (fall, k) = ((&x - &mean).norm_squared() / 2.0, kappa.max(1e-20));
                let below = (-k * fall).exp_m1() / (-2.0 * k).exp_m1();
                assert_near(below, u, 1e-13 + 1e-15 * kappa.sqrt());
                assert_near(table.log_density(&x), formula.log_density(&x), 1e-8);
            }
        }
    }
}

/// The logarithms of the constants, by SciPy's `quad` on Wood's integral of two Bessel functions.
#[test]
fn matrix_fisher_has_the_constant_of_bessel_functions() {
    for (values, constant) in [
        ([3.0, 2.0, 1.0], 2.474280756118109),
        ([25.0, 5.0, -1.0], 23.452722047783947),
        ([4.0, 4.0, -4.0], 2.7183332765868586),
        ([1000.0, 30.0, 0.0], 1019.769268211594),
        ([1e5; 3], 299980.078807193),
        ([7.0, 0.0, 0.0], (7f64.sinh() / 7.0).ln()),
        ([0.0; 3], 0.0),
    ] {
        assert_near(fisher(values).log_normalizer(), constant, 1e-13 * (1.0 + constant));
    }
}

/// Compares a distribution's rule and samples with a uniform rule that is weighted by its density.
fn check_against_uniform<D: Distribution>(
    space: &D,
    uniform: &impl Space,
    degree: u32,
    linear: impl Fn(&D::Element) -> f64,
) {
    let (len, mut whole) = (space.element_len(), uniform.rule_of_degree(36, 0).unwrap());
    let mut rows = vec![0.0; (len + 1) * whole.point_count() as usize];
    whole.fill(0, &mut rows).unwrap();
    let points: Vec<_> =
        rows.chunks(len + 1).map(|row| (space.element(&row[..len]), row[len])).collect();
    let terms: Vec<_> =
        points.iter().map(|(x, w)| (linear(x), w * space.log_density(x).exp())).collect();
    for power in [0, 1, 2, degree as i32] {
        let expected = terms.iter().map(|(x, weight)| weight * x.powi(power)).sum();
        assert_near(exact(space, power.max(1) as u32, |x| linear(x).powi(power)), expected, 1e-12);
        assert_near(sampled(space, 4096, 0, |x| linear(x).powi(power)), expected, 3e-3);
    }
    // The control: a rule is not exact past its degree.
    let fourth: f64 = terms.iter().map(|(x, weight)| weight * x.powi(4)).sum();
    assert!((exact(space, 1, |x| linear(x).powi(4)) - fourth).abs() > 1e-5);
}

#[test]
fn rules_and_samples_agree_with_the_density() {
    let of_vector = |x: &DVector<f64>| 0.2 + 0.6 * x[0] - 0.4 * x[x.len() - 1];
    for values in [&[1.0, -1.0][..], &[0.5, -1.5, 0.0], &[1.0, 0.3, -0.4, -1.0]] {
        let (n, sphere) = (values.len(), Sphere::new(values.len()).unwrap());
        check_against_uniform(&bingham(values), &sphere, 8, of_vector);
        check_against_uniform(&von_mises_fisher(n, 2.0), &sphere, 9, of_vector);
    }
    let rotations = SpecialOrthogonal::new(3).unwrap();
    let of_matrix = |r: &Rotation3<f64>| 0.2 + 0.5 * r[(0, 1)] - 0.4 * r[(2, 0)];
    check_against_uniform(&fisher([2.0, 1.0, -0.5]), &rotations, 6, of_matrix);
    let radial = Radial::new(&rotation(), 180.0, |angle| (2.0 * angle.cos()).exp()).unwrap();
    check_against_uniform(&radial, &rotations, 7, of_matrix);
}

/// The mean of xᵢ² along an axis is the derivative of the log constant in that eigenvalue.
#[test]
fn bingham_is_accurate_at_every_concentration_and_shape() {
    let cases: [&[f64]; 8] = [
        &[0.0, -1e8],
        &[0.0, -39.0],
        &[0.0, 0.0, -1e8],
        &[0.0, -3.0, -1e4],
        &[0.0, -1e8, -1e8, -1e8],
        &[0.0, -1.0, -50.0, -1e8],
        &[0.0, -41.0, -42.0, -300.0],
        &[0.0; 4],
    ];
    for values in cases {
        let (n, space) = (values.len(), bingham(values));
        for axis in 0..n {
            let step = 1e-4 * (1.0 - values[axis]);
            let diagonal = |step: f64| {
                let mut moved = DVector::from_column_slice(values);
                moved[axis] += step;
                let matrix = orientdist::nalgebra::DMatrix::from_diagonal(&moved);
                orientdist::Bingham::new(&matrix).unwrap().log_normalizer()
            };
            let slope = (diagonal(step) - diagonal(-step)) / (2.0 * step);
            let along = DVector::from_fn(n, |i, _| f64::from(i == axis))
                - 2.0 * direction(n)[axis] * direction(n);
            let square = |x: &DVector<f64>| x.dot(&along).powi(2) / slope;
            assert_near(exact(&space, 2, square), 1.0, 1e-7);
            assert_near(sampled(&space, 2048, 0, square), 1.0, 2e-2);
        }
    }
}

#[test]
fn large_rules_are_exact_on_either_side_of_the_pruned_ones() {
    // Under a fibre texture, one column's height has the density of exp(κz).
    let mut matrix = orientdist::nalgebra::Matrix3::zeros();
    matrix.m33 = 40.0;
    let (fibre, axis) =
        (orientdist::MatrixFisher::new(&matrix).unwrap(), von_mises_fisher(3, 40.0));
    let legendre = |degree: u32, z: f64| {
        let step = |(p, q): (f64, f64), k| (((2.0 * k + 1.0) * z * p - k * q) / (k + 1.0), p);
        (0..degree).map(f64::from).fold((1.0, 0.0), step).0
    };
    for degree in [9, 13] {
        let expected = exact(&axis, degree, |x| legendre(degree, x.dot(&direction(3))));
        assert_near(exact(&fibre, degree, |r| legendre(degree, r[(2, 2)])), expected, 1e-12);
    }
    for count in [100, 1000] {
        let rule = fisher([30.0; 3]).rule(count, 0).unwrap();
        assert!(
            rule.degree() >= 2 && (85 * count / 100..=count).contains(&rule.point_count()),
            "{rule:?}"
        );
    }
}

#[test]
fn radial_densities_may_have_jumps_poles_and_distant_peaks() {
    let (mean, cosine) = (direction(3), |x: &DVector<f64>| x.dot(&direction(3)));
    let cap = Radial::new(&mean, 10.0, |_| 7.0).unwrap();
    let edge = 10f64.to_radians().cos();
    assert_near(exact(&cap, 1, cosine), (1.0 + edge) / 2.0, 1e-14);
    assert_near(cap.log_density(&cap.map(&[1.0, 0.5]).unwrap()), (2.0 / (1.0 - edge)).ln(), 1e-12);
    assert_eq!(cap.log_density(&-&mean), f64::NEG_INFINITY);

    let band = Radial::new(&mean, 180.0, |angle| f64::from((1.0..1.1).contains(&angle))).unwrap();
    assert_near(exact(&band, 40, cosine), (1f64.cos() + 1.1f64.cos()) / 2.0, 1e-12);
    // Against the sphere's sin θ, this is a uniform angle.
    let pole = Radial::new(&mean, 90.0, |angle| angle.sin().recip()).unwrap();
    assert_near(exact(&pole, 1, cosine), 2.0 / PI, 1e-12);
    let watson = Radial::new(&mean, 180.0, |angle| (-1e8 * angle.sin().powi(2)).exp()).unwrap();
    assert_near(exact(&watson, 9, cosine), 0.0, 1e-10);
    assert_near(sampled(&watson, 1024, 0, |x| 1e8 * (1.0 - cosine(x).powi(2))), 1.0, 0.01);

    // The heat kernel on SO(3) damps the character 1 + 2 cos θ by exp(−2t).
    let term = |l: f64, angle: f64| {
        (2.0 * l + 1.0) * (-l * (l + 1.0) * 0.02).exp() * ((l + 0.5) * angle).sin()
            / (angle / 2.0).sin()
    };
    let heat = |angle| (0..60).map(|l| term(l.into(), angle)).sum();
    let diffused = Radial::new(&rotation(), 180.0, heat).unwrap();
    let character = |r: &Rotation3<f64>| (rotation().inverse() * r).matrix().trace();
    assert_near(exact(&diffused, 1, character), 3.0 * (-0.04f64).exp(), 1e-11);
}

/// The standard deviation of random points' mean over that of Sobol points', on the log density.
fn gain<D: Distribution>(space: &D) -> f64 {
    let log = |x: &D::Element| space.log_density(x);
    let means: Vec<_> = (0..12).map(|seed| sampled(space, 1024, seed, log)).collect();
    let mean = means.iter().sum::<f64>() / 12.0;
    let variance = sampled(space, 1024, 0, |x| (log(x) - mean).powi(2));
    (variance / 1024.0 * 11.0 / means.iter().map(|own| (own - mean).powi(2)).sum::<f64>()).sqrt()
}

#[test]
fn samples_keep_their_evenness() {
    let gains = [
        gain(&von_mises_fisher(3, 50.0)),
        gain(&von_mises_fisher(768, 500.0)),
        gain(&bingham(&[0.0, -5.0, -20.0, -100.0])),
        gain(&fisher([25.0, 5.0, -1.0])),
    ];
    assert!(
        gains.iter().zip([20.0, 10.0, 8.0, 5.0]).all(|(gain, least)| *gain > least),
        "{gains:?}"
    );
}

#[test]
fn products_with_distributions_have_rules_and_means() {
    // E[R]·E[x], for R about the identity and x about a direction.
    let ball = Radial::new(&Rotation3::identity(), 180.0, |angle| 1.0 + angle.cos()).unwrap();
    let pair = (ball, von_mises_fisher(3, 2.0));
    let overlap = |(r, x): &(Rotation3<f64>, DVector<f64>)| (r.matrix() * x).dot(&direction(3));
    let expected = (1.0 / 2f64.tanh() - 0.5) / 3.0;
    assert_near(exact(&pair, 1, overlap), expected, 1e-14);
    assert_near(pair.integrate(overlap).unwrap().value, expected, 4e-4);
}
