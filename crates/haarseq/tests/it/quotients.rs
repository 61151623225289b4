//! Spaces with a symmetry, through the library: their points, rules and means.

use haarseq::lowdisc::parts::unit_interval;
use haarseq::lowdisc::{Error, Integrator, Method, Space, Tolerance};
use haarseq::pointgroup::vector::{Matrix, apply, multiply, transposed};
use haarseq::pointgroup::{Side, Symmetry, quaternion};
use haarseq::rotgrid::GridSpace;
use haarseq::{AnyProduct, Invariance, orientation};

const LAUE_CLASSES: [&str; 11] =
    ["-1", "2/m", "mmm", "4/m", "4/mmm", "-3", "-3m", "6/m", "6/mmm", "m-3", "m-3m"];

const OTHER_GROUPS: [&str; 17] = [
    "1", "m", "121", "mm2", "222", "-4", "-42m", "31m", "312", "-6m2", "C5", "D7h", "Td", "Tz3",
    "432", "I3", "Ih",
];

fn quotient(space: &str, symmetry: Invariance) -> AnyProduct {
    AnyProduct::with_symmetries(space.parse().unwrap(), &[symmetry]).unwrap()
}

fn named(space: &str, symmetry: &str) -> AnyProduct {
    quotient(space, symmetry.parse().unwrap())
}

fn count(space: &str, symmetry: &str, degree: u32) -> u64 {
    named(space, symmetry).rule_of_degree(degree, 0).unwrap().point_count()
}

fn rotation(seed: u64) -> Matrix<3> {
    let q = [0, 1, 2, 3].map(|k| unit_interval(seed, k) - 0.5);
    quaternion::matrix(&q.map(|x| x / dot(&q, &q).sqrt()))
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Every named group, and some in axes of no name.
fn groups() -> Vec<Symmetry> {
    let named = LAUE_CLASSES.iter().chain(&OTHER_GROUPS).map(|name| name.parse().unwrap());
    let tilted = ["m-3m", "-6m2", "C3"].map(|name| {
        let (group, c) = (name.parse::<Symmetry>().unwrap(), rotation(1));
        let conjugated = |k: &Matrix<3>| multiply(&multiply(&c, k), &transposed(&c));
        Symmetry::from_matrices(&group.matrices().iter().map(conjugated).collect::<Vec<_>>())
    });
    named.chain(tilted.map(Result::unwrap)).collect()
}

/// The mean of a function of vectors or matrices over a point's images.
fn symmetrised(group: Symmetry, f: impl Fn(&[f64]) -> f64) -> impl Fn(&Vec<f64>) -> f64 {
    let (all, rotations) = (group.matrices(), group.rotations().matrices());
    move |row| {
        let values: Vec<_> = match (row.as_chunks().0, group.side()) {
            (&[x, y, z], Side::Right) => {
                rotations.iter().map(|k| f(multiply(&[x, y, z], k).as_flattened())).collect()
            }
            (&[x, y, z], Side::Left) => {
                rotations.iter().map(|k| f(multiply(k, &[x, y, z]).as_flattened())).collect()
            }
            (vector, _) => all.iter().map(|k| f(&apply(k, &vector[0]))).collect(),
        };
        values.iter().sum::<f64>() / values.len() as f64
    }
}

fn legendre(degree: u32, x: f64) -> f64 {
    let step =
        |(before, p): (f64, f64), l: f64| (p, ((2.0 * l + 1.0) * x * p - l * before) / (l + 1.0));
    (0..degree).map(f64::from).fold((0.0, 1.0), step).1
}

/// The character of the rotations' representation of degree l, at a matrix of this trace.
fn character(l: u32, trace: f64) -> f64 {
    let angle = ((trace - 1.0) / 2.0).clamp(-1.0, 1.0).acos();
    1.0 + 2.0 * (1..=l).map(|m| (f64::from(m) * angle).cos()).sum::<f64>()
}

#[test]
fn rules_are_exact_up_to_their_degree_and_not_far_past_it() {
    let c = rotation(2);
    for (group, side) in groups().into_iter().zip([Side::Left, Side::Right].into_iter().cycle()) {
        let group = group.with_side(side);
        for (space, degree) in
            [("sphere:3", 8), ("sphere:3", 29), ("grassmann:3,1", 7), ("so:3", 7)]
        {
            let space = quotient(space, Invariance::Point(group));
            let step = if space.name().to_string().starts_with('g') { 2 } else { 1 };
            let harmonic = |l: u32| {
                let zonal = move |row: &[f64]| match row.len() {
                    9 => character(l, dot(row, c.as_flattened())),
                    _ => legendre(step * l, dot(row, &c[0])),
                };
                let rule = space.rule_of_degree(degree, 3).unwrap();
                rule.mean(symmetrised(group, zonal)).unwrap().abs()
            };
            assert!((1..=degree).all(|l| harmonic(l) < 1e-13), "{space:?} {group} {degree}");
            assert!((1..=12).any(|l| harmonic(degree + l) > 1e-8), "{space:?} {group} {degree}");
        }
    }
}

#[test]
fn rules_have_about_the_fewest_points_known() {
    for degree in 0..=131 {
        let most = 1.05 * f64::from(degree + 1).powi(2) / 3.0 + 12.0;
        assert!(count("sphere:3", "C1", degree) as f64 <= most, "{degree}");
    }
    // Lebedev's rules and their orbits, Gräf's on SO(3), and the classical designs.
    for (space, group, degree, published, allowed) in [
        ("sphere:3", "C1", 29, 302, 1.0),
        ("sphere:3", "C1", 59, 1202, 1.0),
        ("sphere:3", "C1", 131, 5810, 1.01),
        ("sphere:3", "m-3m", 29, 12, 0.85),
        ("sphere:3", "m-3m", 59, 36, 0.9),
        ("sphere:3", "m-3m", 131, 144, 1.0),
        ("sphere:3", "mmm", 29, 46, 0.94),
        ("so:3", "C1", 7, 168, 1.15),
        ("so:3", "C1", 11, 504, 1.15),
        ("so:3", "C1", 19, 2600, 1.05),
        ("so:3", "C1", 23, 4464, 1.05),
        ("sphere:7", "C1", 5, 56, 1.0),
        ("sphere:8", "C1", 7, 240, 1.0),
        ("sphere:16", "C1", 5, 288, 1.0),
        ("sphere:64", "C1", 5, 4224, 1.0),
        ("u:4", "phase", 6, 11_520, 1.0),
    ] {
        let found = count(space, group, degree);
        assert!(
            found as f64 <= allowed * f64::from(published),
            "{space} {group} {degree}: {found}"
        );
    }
}

/// An orbit has three unknowns, and each invariant harmonic gives one equation. The characters
/// count those harmonics, which have even degrees in a Laue class.
#[test]
fn each_laue_class_has_about_as_many_unknowns_as_equations() {
    for name in LAUE_CLASSES {
        let rotations = name.parse::<Symmetry>().unwrap().rotations().matrices();
        let mut equations = 0.0;
        for degree in 0..=59 {
            let of = |k: &Matrix<3>| character(degree, k[0][0] + k[1][1] + k[2][2]);
            if degree % 2 == 0 {
                equations += rotations.iter().map(of).sum::<f64>() / rotations.len() as f64;
            }
            let found = count("sphere:3", name, degree);
            assert!(found as f64 <= 1.3 * equations / 3.0 + 3.0, "{name} at {degree}: {found}");
        }
    }
}

#[test]
fn samples_lie_in_the_zone_and_their_images_are_uniform() {
    let c = rotation(3);
    for (group, side) in groups().into_iter().zip([Side::Right, Side::Left].into_iter().cycle()) {
        for name in ["sphere:3", "grassmann:3,1", "so:3"] {
            let group = group.with_side(side);
            let domain = orientation::domain(name.parse().unwrap()).unwrap();
            let (space, zone) =
                (quotient(name, Invariance::Point(group)), GridSpace::new(domain, group));
            // The mean of (u·x)⁴ is 1/5, also where x is a rotation's image of a fixed vector.
            let f = symmetrised(group, |row| match row.as_chunks().0 {
                &[x, y, z] => dot(&apply(&[x, y, z], &c[1]), &c[0]).powi(4),
                _ => dot(row, &c[0]).powi(4),
            });
            for method in [Method::Sobol, Method::Lattice] {
                let points: Vec<_> = space.sample(method, 1024, 1).unwrap().take(1024).collect();
                let mean = points.iter().map(&f).sum::<f64>() / 1024.0;
                assert!((mean - 0.2).abs() < 3e-3, "{name} {group} {method}: {mean}");
                for point in points.iter().take(100).filter(|_| zone.order() > 1) {
                    let own = point[..]
                        .try_into()
                        .map_or(point.clone(), |r| orientation::quaternion(r).to_vec());
                    let kept = dot(&zone.fold(&own).unwrap(), &own);
                    assert!(kept.abs() > 1.0 - 1e-12, "{name} {group} {method}: {point:?}");
                }
            }
        }
    }
}

/// The mean of |tr A*U|^(2t) is t! up to t = n, and in U(2) it is a Catalan number. That of
/// |a*x|^(2t) is 1 over the binomial coefficient of n + t − 1 and t.
#[test]
fn designs_up_to_a_phase_have_the_moments_of_the_whole_space() {
    for (name, t, points, moment) in [
        ("u:2", 2, 12, 2.0),
        ("su:2", 3, 24, 5.0),
        ("u:2", 5, 60, 42.0),
        ("su:3", 2, 216, 2.0),
        ("u:4", 3, 11_520, 6.0),
        ("u:5", 2, 3000, 2.0),
        ("csphere:2", 3, 6, 1.0 / 4.0),
        ("csphere:4", 2, 20, 1.0 / 10.0),
        ("csphere:5", 2, 30, 1.0 / 15.0),
        ("csphere:8", 3, 1080, 1.0 / 120.0),
    ] {
        let space = named(name, "phase");
        let a = named(name, "C1").random(1).unwrap().get(0).unwrap();
        let square = |x: &Vec<f64>| {
            let imaginary = x.chunks(2).zip(a.chunks(2)).map(|(x, a)| a[0] * x[1] - a[1] * x[0]);
            dot(x, &a).powi(2) + imaginary.sum::<f64>().powi(2)
        };
        let rule = space.rule_of_degree(2 * t, 2).unwrap();
        assert!(rule.point_count() <= points, "{name}: {rule:?}");
        let mean = rule.mean(|x| square(x).powi(t as i32)).unwrap();
        assert!((mean / moment - 1.0).abs() < 1e-12, "{name}: {mean}");
    }
}

#[test]
fn a_symmetry_saves_evaluations_and_keeps_the_interval() {
    type Case = (&'static str, fn(&Vec<f64>) -> f64, f64, f64, u64);
    let cases: [Case; 3] = [
        ("sphere:3", |x| x.iter().map(|x| (9.0 * x).cosh()).sum(), 9f64.sinh() / 3.0, 1e-8, 12),
        ("sphere:3", |x| x.iter().map(|x| x.abs()).sum(), 1.5, 1e-5, 5),
        ("so:3", |r| r.iter().map(|x| x.abs()).sum(), 4.5, 1e-4, 3),
    ];
    for (name, f, truth, tolerance, gain) in cases {
        let runs = |group: &str, seeds: u64| {
            let by = Integrator::new().with_tolerance(Tolerance::Relative(tolerance));
            let run = |seed| by.with_seed(seed).integrate(&named(name, group), f).unwrap();
            let mut runs: Vec<_> = (0..seeds).map(run).collect();
            runs.sort_by_key(|run| run.points);
            runs
        };
        let whole = runs("C1", 9)[4].points;
        for group in ["m-3m", "432"] {
            let runs = runs(group, 41);
            let missed = runs.iter().filter(|run| (run.value - truth).abs() > run.error).count();
            let points = runs[20].points;
            assert!(
                missed <= 4 && gain * points <= whole,
                "{name} {group}: {missed}, {points}, {whole}"
            );
        }
    }
}

#[test]
fn every_small_budget_is_spent_exactly() {
    for (name, group) in
        [("sphere:3", "m-3m"), ("sphere:3", "3m"), ("grassmann:3,1", "mmm"), ("so:3", "I")]
    {
        let (space, f) = (named(name, group), symmetrised(group.parse().unwrap(), |x| x[0].abs()));
        for count in (2..140).chain([255, 256, 257, 300]) {
            let by = Integrator::new().with_tolerance(Tolerance::Relative(1e-12));
            for by in [by.with_point_budget(count), by.with_count(count)] {
                let mean =
                    by.integrate(&space, &f).unwrap_or_else(|e| panic!("{group} {count}: {e}"));
                assert_eq!(mean.points, count, "{group}");
                assert!(count < 24 || (mean.value - 0.5).abs() < 0.1, "{group} {count}: {mean}");
            }
        }
    }
}

#[test]
fn a_false_symmetry_is_an_error_that_shows_the_pair() {
    // These are symmetric on the right, and about z.
    let rows = |r: &Vec<f64>| r[..3].iter().map(|x| x.powi(4)).sum::<f64>();
    let cubic = "432".parse::<Invariance>().unwrap();
    assert!(quotient("so:3", cubic).integrate(rows).is_ok());
    let error = quotient("so:3", cubic.with_side(Side::Left)).integrate(rows).unwrap_err();
    let Error::FalseSymmetry { point, image, values } = error else { panic!("{error}") };
    assert_eq!([rows(&point), rows(&image)], values);

    let twofold = |x: &Vec<f64>| 1.0 + x[0] * x[1];
    assert!(named("sphere:3", "112").integrate(twofold).is_ok());
    assert!(matches!(
        named("sphere:3", "121").integrate(twofold),
        Err(Error::FalseSymmetry { .. })
    ));
    let real_part = |u: &Vec<f64>| 2.0 + u[0];
    assert!(matches!(named("u:2", "phase").integrate(real_part), Err(Error::FalseSymmetry { .. })));

    // Without the check it is the mean over one zone, where z is the largest coordinate.
    let by = Integrator::new().without_symmetry_check();
    assert!(by.integrate(&named("sphere:3", "m-3m"), |x| x[2]).unwrap().value > 0.8);
}

#[test]
fn noise_is_no_false_symmetry() {
    let space = named("sphere:3", "m-3m");
    for seed in 0..200 {
        let noise = |x: &Vec<f64>| unit_interval(x[0].to_bits() ^ seed, 0) - 0.5;
        let noisy = |x: &Vec<f64>| x.iter().map(|x| x.powi(4)).sum::<f64>() + 0.1 * noise(x);
        let mean =
            Integrator::new().with_seed(seed).with_count(400).integrate(&space, noisy).unwrap();
        assert!((mean.value - 0.6).abs() < 0.03, "{seed}: {mean}");
    }
}

/// A bump that no check meets still counts as it does on the whole sphere, and not 48 times or never.
#[test]
fn an_asymmetry_that_escapes_the_check_does_not_bias_the_mean() {
    let (space, u) = (named("sphere:3", "m-3m"), rotation(4)[0]);
    let bump = |x: &Vec<f64>| 1.0 + f64::from(dot(x, &u) > 0.99);
    let run =
        |seed| Integrator::new().with_seed(seed).with_count(4000).integrate(&space, bump).ok();
    let means: Vec<_> = (0..40).filter_map(run).map(|mean| mean.value).collect();
    let mean = means.iter().sum::<f64>() / means.len() as f64;
    assert!(means.len() > 20 && (mean - 1.005).abs() < 1e-3, "{}: {mean}", means.len());
}

#[test]
fn seeded_points_keep_their_bits() {
    let first =
        |space, symmetry| named(space, symmetry).sobol(7).unwrap().get(5).unwrap()[..3].to_vec();
    let found = [
        first("sphere:3", "m-3m"),
        first("grassmann:3,1", "312"),
        first("so:3", "I3"),
        first("u:2", "phase"),
        first("csphere:2", "phase"),
    ];
    let pinned = [
        [0.35726762282170516, 0.2825630374789318, 0.8902347867467366],
        [-0.23156400644030042, 0.6615067276104143, 0.7132930395338773],
        [0.9461364918645179, 0.23430966720316443, -0.22343840005121227],
        [0.36701422681952184, -0.7606534012583825, -0.2360677300736008],
        [0.422435906672604, 0.0, 0.8823924771162173],
    ];
    assert_eq!(found, pinned);
}
