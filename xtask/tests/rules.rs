//! Every space's rules, against closed forms.

use grassmann::Grassmann;
use lowdisc::{Error, Homogeneous, Rule, Space};
use orthoseq::{Orthogonal, SpecialOrthogonal, Sphere, Stiefel};
use unitaryseq::{SpecialUnitary, Unitary};

/// A rule's rows, after a check that they are on the space with positive weights that sum to 1.
fn rows<S: Homogeneous>(space: &S, rule: &mut Rule<S>) -> Vec<Vec<f64>> {
    let len = space.element_len();
    let mut rows = vec![0.0; rule.point_count() as usize * (len + 1)];
    rule.fill(0, &mut rows).unwrap();
    let rows: Vec<_> = rows.chunks(len + 1).map(<[f64]>::to_vec).collect();
    let every = rows.len() / 100 + 1;
    assert!(rows.iter().step_by(every).all(|row| space.defect(&row[..len]) < 1e-13));
    assert!(rows.iter().all(|row| row[len] > 0.0));
    assert!((rows.iter().map(|row| row[len]).sum::<f64>() - 1.0).abs() < 1e-12);
    rows
}

/// The cosine between each point and a random element, with the point's weight.
fn cosines(space: &impl Homogeneous, rows: &[Vec<f64>], seed: u64) -> Vec<[f64; 2]> {
    let (len, mut pole) = (space.element_len(), vec![0.0; space.element_len()]);
    space.random(seed).unwrap().fill(0, &mut pole).unwrap();
    let image = |row: &[f64]| {
        let mut image = vec![0.0; space.embedding_len()];
        space.embed_row(&row[..len], &mut image);
        image
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let pole = image(&pole);
    rows.iter().map(|row| [dot(&image(row), &pole) / dot(&pole, &pole), row[len]]).collect()
}

/// The highest degree up to `most` at which the powers of random cosines have their known means.
/// Those span all polynomials. The error is relative to a power's root mean square.
fn exact_degree<S: Homogeneous>(space: &S, mut rule: Rule<S>, most: u32) -> u32 {
    let (rows, moments) = (rows(space, &mut rule), space.cosine_moments(2 * most as usize));
    let cosines = [1, 2].map(|seed| cosines(space, &rows, seed));
    let is_exact = |&degree: &u32| {
        cosines.iter().all(|cosines| {
            let mean: f64 = cosines.iter().map(|[c, weight]| weight * c.powi(degree as i32)).sum();
            (mean - moments[degree as usize]).abs() < 1e-12 * moments[2 * degree as usize].sqrt()
        })
    };
    (1..=most).take_while(is_exact).count() as u32
}

/// Tries the degrees that have up to 5000 points, and a few counts.
fn check<S: Homogeneous + std::fmt::Debug>(space: Result<S, impl std::fmt::Debug>) {
    let space = space.unwrap();
    for degree in 1..=7 {
        let Ok(rule) = space.rule_of_degree(degree, degree.into()) else { break };
        let (claimed, count) = (rule.degree(), rule.point_count());
        if count > 5000 {
            assert!(degree > 1, "{space:?}");
            break;
        }
        let found = exact_degree(&space, rule, claimed.min(11) + 4);
        assert!(degree <= claimed && claimed <= found, "{space:?}: {degree}, {claimed}, {found}");
        assert!(found < claimed + 4, "{space:?} never fails from {claimed} on");
    }
    for count in [1, 7, 50, 333, 2500] {
        if space.manifold_dimension() > 8 && count > 50 && count < 2500 {
            continue;
        }
        let rule = space.rule(count, 3).unwrap();
        let claimed = rule.degree().min(8);
        assert!(
            rule.point_count() <= count && 2 * rule.point_count() >= count,
            "{space:?}: {rule:?}"
        );
        assert_eq!(exact_degree(&space, rule, claimed), claimed, "{space:?} with {count} points");
    }
}

#[test]
fn rules_on_spheres_are_exact() {
    [2, 3, 4, 5, 6, 9, 17, 40].into_iter().for_each(|n| check(Sphere::new(n)));
}

#[test]
fn rules_on_groups_and_frames_are_exact() {
    for n in 2..=8 {
        check(SpecialOrthogonal::new(n));
        check(Orthogonal::new(n));
    }
    [(3, 2), (4, 2), (4, 3), (5, 4), (7, 3), (35, 2)]
        .into_iter()
        .for_each(|(n, k)| check(Stiefel::new(n, k)));
    for n in 2..=5 {
        check(Unitary::new(n));
        check(SpecialUnitary::new(n));
    }
    check(Unitary::new(1));
    let large = SpecialOrthogonal::new(33).unwrap();
    assert_eq!(exact_degree(&large, large.rule_of_degree(2, 0).unwrap(), 2), 2);
}

#[test]
fn rules_on_subspaces_are_exact() {
    for (n, k) in
        [(2, 1), (3, 1), (3, 2), (4, 1), (4, 2), (4, 3), (5, 1), (5, 2), (5, 3), (6, 3), (9, 1)]
    {
        check(Grassmann::new(n, k));
    }
}

/// The largest mean of a zonal harmonic of each degree from 1, on the sphere in Rⁿ. Powers would
/// hide an error at a high degree, whose part in them is tiny.
fn harmonics(n: usize, cosines: &[[f64; 2]], highest: u32) -> Vec<f64> {
    let mut means = vec![0.0; highest as usize];
    for &[c, weight] in cosines {
        let (mut before, mut p) = (1.0, c);
        for (mean, l) in means.iter_mut().zip((1..).map(f64::from)) {
            *mean += weight * p * (l + 1.0).powf(n as f64 / 2.0 - 1.0);
            let m = n as f64 - 2.0;
            (before, p) = (p, ((2.0 * l + m) * c * p - l * before) / (l + m));
        }
    }
    means
}

#[test]
fn staggered_rules_are_exact_at_the_degree_that_they_claim() {
    for n in [3, 4] {
        let (sphere, lines) = (Sphere::new(n).unwrap(), Grassmann::new(n, 1).unwrap());
        let degrees = if n == 3 { [12, 61, 200] } else { [12, 15, 41] };
        for (degree, count) in degrees.into_iter().zip([150, 4000, 50_000]) {
            let mut found = Vec::new();
            for mut rule in
                [sphere.rule_of_degree(degree, 0), sphere.rule(count, 0)].map(Result::unwrap)
            {
                found.push((rows(&sphere, &mut rule), rule.degree(), 1));
            }
            for mut rule in
                [lines.rule_of_degree(degree / 2, 0), lines.rule(count, 0)].map(Result::unwrap)
            {
                found.push((rows(&lines, &mut rule), 2 * rule.degree(), 2));
            }
            for (rows, claimed, step) in found {
                let means = harmonics(n, &cosines(&sphere, &rows, 1), 3 * claimed);
                let wrong =
                    means.iter().skip(step - 1).step_by(step).position(|mean| mean.abs() > 1e-12);
                let exact = step * wrong.expect("some higher degree fails");
                assert!(
                    exact >= claimed as usize,
                    "n = {n}, {} points: {exact} < {claimed}",
                    rows.len()
                );
            }
        }
    }
}

#[test]
fn counts_are_economical() {
    let (s2, s3, so3) =
        (Sphere::new(3).unwrap(), Sphere::new(4).unwrap(), SpecialOrthogonal::new(3).unwrap());
    assert!(s2.rule_of_degree(61, 0).unwrap().point_count() <= 1922);
    assert!(so3.rule_of_degree(15, 0).unwrap().point_count() <= 2048);
    for count in (100..1500).chain((1500..2_000_000).step_by(99_991)) {
        let counts = [
            s2.rule(count, 0).unwrap().point_count(),
            s3.rule(count, 0).unwrap().point_count(),
            so3.rule(count, 0).unwrap().point_count(),
        ];
        assert!(
            counts.iter().all(|&found| found <= count && 10 * found >= 9 * count),
            "{count}: {counts:?}"
        );
    }
}

#[test]
fn a_degree_past_the_limit_names_the_highest_that_fits() {
    let so3 = SpecialOrthogonal::new(3).unwrap();
    let limit = 1 << 32;
    // ⌈(t + 1)/2⌉·(t + 1)² points.
    let expected = Error::DegreeLimit { degree: 9999, count: 5e11, limit, highest: 2047 };
    assert_eq!(so3.rule_of_degree(9999, 0).unwrap_err(), expected);
    let error = Orthogonal::new(1024).unwrap().rule_of_degree(u32::MAX, 0).unwrap_err();
    assert!(matches!(error, Error::DegreeLimit { highest: 3, .. }), "{error}");
    assert!(matches!(so3.rule(0, 0), Err(Error::CountLimit { .. })));
    assert!(matches!(so3.rule(limit + 1, 0), Err(Error::CountLimit { .. })));
}

#[test]
fn a_space_too_large_for_a_rule_gets_its_lattice() {
    let group = Orthogonal::new(30).unwrap();
    let rule = group.rule(100, 5).unwrap();
    assert_eq!(rule.degree(), 0);
    assert!(rule.eq(group.lattice(100, 5).unwrap().map(|g| (g, 0.01))));
}

#[test]
fn finite_spaces_are_their_own_rules() {
    fn size(space: impl Space) -> (u64, u32) {
        let rule = space.rule(100, 0).unwrap();
        (rule.point_count(), rule.degree())
    }
    assert_eq!(size(Orthogonal::new(1).unwrap()), (2, u32::MAX));
    let points = [
        size(SpecialOrthogonal::new(1).unwrap()),
        size(SpecialUnitary::new(1).unwrap()),
        size(Stiefel::new(3, 0).unwrap()),
        size(Grassmann::new(3, 0).unwrap()),
        size(Grassmann::new(3, 3).unwrap()),
    ];
    assert_eq!(points, [(1, u32::MAX); 5]);
}

#[test]
fn rules_have_the_same_bits_in_any_blocks() {
    fn check(space: impl Space) {
        let (mut rule, len) = (space.rule(700, 1).unwrap(), space.element_len() + 1);
        let mut whole = vec![0.0; rule.point_count() as usize * len];
        rule.fill(0, &mut whole).unwrap();
        for (i, part) in whole.chunks(13 * len).enumerate().rev() {
            let mut rows = vec![0.0; part.len()];
            rule.fill(13 * i as u64, &mut rows).unwrap();
            assert_eq!(rows, part);
        }
    }
    check(Orthogonal::new(3).unwrap());
    check(Sphere::new(40).unwrap());
    check(Grassmann::new(4, 2).unwrap());
    check((Unitary::new(2).unwrap(), Sphere::new(3).unwrap()));
}

/// The mean over seeds of a rule's error on the indicator of an event of probability ½, in
/// standard errors. `shift` moves the event's border, which biases it.
fn bias<S: Homogeneous>(space: &S, count: u64, event: fn(&[f64]) -> f64, shift: f64) -> f64 {
    let len = space.element_len();
    let error = |seed| {
        let rows = rows(space, &mut space.rule(count, seed).unwrap());
        rows.iter().map(|row| row[len] * (f64::from(event(row) > shift) - 0.5)).sum::<f64>()
    };
    let errors: Vec<_> = (0..300).map(error).collect();
    errors.iter().sum::<f64>().abs() / errors.iter().map(|e| e * e).sum::<f64>().sqrt().max(1e-9)
}

#[test]
fn rules_are_unbiased_over_seeds() {
    fn check<S: Homogeneous>(
        space: Result<S, impl std::fmt::Debug>,
        count: u64,
        event: fn(&[f64]) -> f64,
    ) {
        let space = space.unwrap();
        let found = [0.0, 0.03].map(|shift| bias(&space, count, event, shift));
        assert!(found[0] < 4.0 && found[1] > 4.0, "{count} points: {found:?}");
    }
    check(Sphere::new(3), 30, |x| x[0] * x[0] - x[2] * x[2]);
    check(Sphere::new(5), 200, |x| x[0] * x[0] - x[4] * x[4]);
    check(Sphere::new(40), 41, |x| x[0] * x[0] - x[39] * x[39]);
    check(SpecialOrthogonal::new(4), 100, |g| g[0] * g[0] - g[15] * g[15]);
    check(Orthogonal::new(6), 100, |g| g[0] * g[0] - g[35] * g[35]);
    check(Unitary::new(2), 60, |g| g[0] * g[0] - g[5] * g[5]);
    check(Grassmann::new(4, 2), 100, |y| y[0] * y[0] + y[1] * y[1] - 0.5);
}
