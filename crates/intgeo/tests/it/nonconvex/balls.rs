//! Unions of balls.

use std::f64::consts::PI;

use intgeo::lowdisc::Cube;
use intgeo::{BallUnion, Integrator};

use super::shapes::*;

const DEFAULT: Integrator<'static> = Integrator::new();

fn pair(dimension: usize, distance: f64) -> BallUnion {
    let mut centres = vec![0.0; 2 * dimension];
    centres[2 * dimension - 1] = distance;
    BallUnion::new(&centres, &[1.0; 2], dimension).unwrap()
}

#[track_caller]
fn assert_measures(balls: &BallUnion, [shadow, area, volume]: [f64; 3]) {
    assert_agrees(balls.mean_shadow(&within(2e-3)).unwrap(), shadow);
    let found = [balls.surface_area(&within(2e-3)), balls.volume(&within(2e-3))];
    for (found, expected) in found.map(Result::unwrap).into_iter().zip([area, volume]) {
        if found.points == 0 {
            assert_exact(found, expected)
        } else {
            assert_agrees(found, expected)
        }
    }
}

/// The area of two unit discs.
fn discs(distance: f64) -> f64 {
    let half = distance / 2.0;
    2.0 * (PI - half.acos() + half * (1.0 - half * half).sqrt())
}

#[test]
fn two_balls_have_their_closed_forms() {
    for (d, shadow) in TWO_BALLS {
        let lens = PI * (4.0 + d) * (2.0 - d) * (2.0 - d) / 12.0;
        assert_measures(&pair(3, d), [shadow, 2.0 * PI * (2.0 + d), 8.0 * PI / 3.0 - lens]);
        assert_agrees(pair(3, d).mean_shadow(&within(1e-4)).unwrap(), shadow);
        assert_agrees(
            pair(3, d).shadow_along(&[0.0, 3.0, 4.0], &within(1e-6)).unwrap(),
            discs(0.6 * d),
        );
    }
}

#[test]
fn other_dimensions_have_theirs() {
    assert_measures(&pair(2, 1.0), [2.0 + 2.0 / PI, 8.0 * PI / 3.0, discs(1.0)]);
    assert_agrees(pair(2, 1.0).shadow_along(&[3.0, 4.0], &DEFAULT).unwrap(), 2.6);
    // The shadow of two 4-balls is two 3-balls, here 1 apart.
    assert_agrees(
        pair(4, 1.25).shadow_along(&[0.0, 4.0, 0.0, -3.0], &within(2e-3)).unwrap(),
        2.25 * PI,
    );
    assert_measures(&pair(5, 1e4), [PI * PI, 16.0 * PI * PI / 3.0, 16.0 * PI * PI / 15.0]);
}

#[test]
fn balls_on_a_line_are_exact() {
    for (distance, ends, length) in [(1.0, 2.0, 3.0), (2.0, 2.0, 4.0), (5.0, 4.0, 4.0)] {
        assert_exact(pair(1, distance).mean_shadow(&DEFAULT).unwrap(), 1.0);
        assert_exact(pair(1, distance).surface_area(&DEFAULT).unwrap(), ends);
        assert_exact(pair(1, distance).volume(&DEFAULT).unwrap(), length);
    }
}

#[test]
fn the_sparsest_balls_that_are_taken_keep_their_overlap() {
    let centres = [[0.0; 3], [1e12, 0.0, 0.0], [1e12, 1.0, 0.0]];
    let balls = BallUnion::new(centres.as_flattened(), &[1.0; 3], 3).unwrap();
    assert_measures(&balls, [PI + TWO_BALLS[0].1, 10.0 * PI, (4.0 / 3.0 + 2.25) * PI]);
}

#[test]
fn one_ball_is_exact() {
    let centres = [[1.0; 3], [1.0; 3], [1e200; 3], [1.0; 3]];
    let ball = BallUnion::new(centres.as_flattened(), &[1.0, 2.0, 0.0, 2.0], 3).unwrap();
    assert_exact(ball.mean_shadow(&DEFAULT).unwrap(), 4.0 * PI);
    assert_exact(ball.surface_area(&DEFAULT).unwrap(), 16.0 * PI);
    assert_exact(ball.volume(&DEFAULT).unwrap(), 32.0 * PI / 3.0);

    let points = BallUnion::new(&[0.0, 1.0, 2.0, 3.0], &[0.0; 2], 2).unwrap();
    assert_exact(points.volume(&DEFAULT).unwrap(), 0.0);

    // A ball's surface area is n/r times its volume.
    for n in [1, 2, 7, 64, 65, 300] {
        let ball = BallUnion::new(&vec![0.0; n], &[3.0], n).unwrap();
        let ratio =
            ball.surface_area(&DEFAULT).unwrap().value / ball.volume(&DEFAULT).unwrap().value;
        assert!((ratio * 3.0 / n as f64 - 1.0).abs() < 1e-11, "{n}");
    }
}

#[test]
fn nested_balls_add_nothing() {
    let centres = [[0.0; 3], [0.5, 0.0, 0.0], [0.0, 0.1, 0.2]];
    let balls = BallUnion::new(centres.as_flattened(), &[1.0, 0.5, 0.7], 3).unwrap();
    assert_measures(&balls, [PI, 4.0 * PI, 4.0 * PI / 3.0]);
}

#[test]
fn position_and_scale_are_harmless() {
    for (scale, shift) in [(1e20, 0.0), (1e-20, 0.0), (1.0, 1e14)] {
        let centres = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0].map(|x| (x + shift) * scale);
        let (balls, square) = (BallUnion::new(&centres, &[scale; 2], 3).unwrap(), scale * scale);
        assert_measures(&balls, [TWO_BALLS[0].1, 6.0 * PI, 2.25 * PI * scale].map(|x| x * square));
    }
}

#[test]
fn sparse_balls_are_all_found() {
    let mut uniform = uniforms(0);
    let mut centres: Vec<_> = (0..1500).map(|_| uniform() * 1e7).collect();
    let measures = [500.0 * PI, 2000.0 * PI, 2000.0 * PI / 3.0];
    let disjoint = BallUnion::new(&centres, &[1.0; 500], 3).unwrap();
    assert_exact(disjoint.surface_area(&DEFAULT).unwrap(), measures[1]);
    assert_exact(disjoint.volume(&DEFAULT).unwrap(), measures[2]);

    // One more ball, inside the first, changes no measure and leaves them to be sampled.
    centres.extend([centres[0] + 0.25, centres[1], centres[2]]);
    let balls = BallUnion::new(&centres, &[&[1.0; 500][..], &[0.5]].concat(), 3).unwrap();
    assert_measures(&balls, measures);
    assert!(balls.volume(&DEFAULT).unwrap().points > 0);
}

#[test]
fn crowds_agree_with_counting_points() {
    for (seed, count) in [(1, 8), (2, 80)] {
        let mut uniform = uniforms(seed);
        let mut ball = |_| (Point::from_fn(|_, _| 0.3 + 0.4 * uniform()), 0.1 + 0.2 * uniform());
        let balls: Vec<_> = (0..count).map(&mut ball).collect();
        let holds = |point: Point| balls.iter().any(|(c, r)| (point - c).norm() < r - 1e-9);
        let slow = within(1e-2).integrate(&Cube::new(3).unwrap(), |x| {
            let (z, (sin, cos)) = (2.0 * x[0] - 1.0, (2.0 * PI * x[1]).sin_cos());
            let unit = Point::new(cos * (1.0 - z * z).sqrt(), sin * (1.0 - z * z).sqrt(), z);
            let bare = balls.iter().filter(|(c, r)| !holds(c + unit * *r));
            let area: f64 = bare.map(|(_, r)| 4.0 * PI * r * r).sum();
            [area, f64::from(holds(Point::new(x[0], x[1], x[2])))]
        });
        let slow = slow.unwrap();

        let centres: Vec<_> = balls.iter().flat_map(|ball| ball.0.iter().copied()).collect();
        let radii: Vec<_> = balls.iter().map(|ball| ball.1).collect();
        let union = BallUnion::new(&centres, &radii, 3).unwrap();
        let fast =
            [union.surface_area(&within(5e-3)).unwrap(), union.volume(&within(5e-3)).unwrap()];
        for (i, fast) in fast.iter().enumerate() {
            let error = fast.error.hypot(slow.error[i]);
            assert!((fast.value - slow.value[i]).abs() < 2.0 * error, "{fast}, {slow:?}");
        }
    }
}

#[test]
fn intervals_cover_the_truth() {
    let (balls, shadow) = (pair(3, 1.0), TWO_BALLS[0].1);
    assert_covers(shadow, |seed| balls.mean_shadow(&within(4e-3).with_seed(seed)).unwrap());
    assert_covers(6.0 * PI, |seed| balls.surface_area(&within(2e-2).with_seed(seed)).unwrap());
    assert_covers(2.25 * PI, |seed| balls.volume(&within(2e-2).with_seed(seed)).unwrap());
}

#[test]
fn a_slanted_chain_needs_few_points() {
    // In a straight chain each ball adds to the shadow what the second of two does.
    let (distance, pair) = TWO_BALLS[0];
    let step = Point::new(2.0, -3.0, 6.0) * (distance / 7.0);
    let centres: Vec<_> = (0..100).flat_map(|i| <[f64; 3]>::from(step * f64::from(i))).collect();
    let chain = BallUnion::new(&centres, &[1.0; 100], 3).unwrap();
    let shadow = chain.mean_shadow(&within(1e-3).with_method(intgeo::Method::Sobol)).unwrap();
    assert_agrees(shadow, PI + 99.0 * (pair - PI));
    assert!(shadow.points <= 1 << 16, "{}", shadow.points);
}
