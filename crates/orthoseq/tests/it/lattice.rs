use orthoseq::lowdisc::Homogeneous;
use orthoseq::nalgebra::DMatrix;
use orthoseq::{Method, Orthogonal, Sequence, Space, SpecialOrthogonal, Sphere, Stiefel};

use crate::{defect, mean, rows};

#[test]
fn any_count_gives_so_many_different_frames() {
    for (n, k) in [(2, 1), (2, 2), (3, 1), (3, 2), (3, 3), (4, 3), (4, 4), (5, 1), (5, 2), (6, 6)] {
        for count in [0, 1, 2, 3, 16, 17, 60, 257] {
            let space = Stiefel::new(n, k).unwrap();
            let frames: Vec<_> = space.lattice(count, 1).unwrap().collect();
            assert_eq!(frames.len() as u64, count);
            for (i, frame) in frames.iter().enumerate() {
                assert!(defect(frame) < 1e-14);
                assert!(
                    frames[..i].iter().all(|other| (other - frame).norm() > 1e-3),
                    "{n} × {k}, {count}"
                );
            }
        }
    }
}

#[test]
fn cosine_moments_agree_with_sampling() {
    fn check(space: impl Homogeneous<Element = DMatrix<f64>>) {
        let frames: Vec<_> = space.sobol(0).unwrap().take(1 << 15).collect();
        let k = frames[0].ncols() as f64;
        let moments = space.cosine_moments(12);
        for power in 0..=6 {
            let sampled = mean(&frames, |x| (x.diagonal().sum() / k).powi(power as i32));
            let standard_error = (moments[2 * power] / frames.len() as f64).sqrt();
            assert!((sampled - moments[power]).abs() < 4.0 * standard_error, "{power}");
        }
    }
    (2..6).for_each(|n| check(SpecialOrthogonal::new(n).unwrap()));
    (2..6).for_each(|n| check(Orthogonal::new(n).unwrap()));
}

/// The largest error in the second moments of all entries, in those of random points.
fn second_moment_error(space: &impl Space, n: usize, method: Method, count: usize) -> f64 {
    let len = space.element_len();
    let points = DMatrix::from_vec(len, count, rows(space, method, count, 0));
    let moments = &points * points.transpose() * (n as f64 / count as f64);
    (moments - DMatrix::identity(len, len)).amax() * (count as f64).sqrt()
}

#[test]
fn second_moments_are_far_better_than_sobols() {
    fn check(space: impl Space, n: usize, count: usize) {
        let error = |method| second_moment_error(&space, n, method, count);
        let errors = [Method::Lattice, Method::Sobol].map(error);
        assert!(errors[0] < 0.02 && errors[1] > 0.2, "n = {n}: {errors:?}");
    }
    check(Sphere::new(4).unwrap(), 4, 300);
    check(Sphere::new(30).unwrap(), 30, 500);
    check(SpecialOrthogonal::new(3).unwrap(), 3, 200);
    check(Orthogonal::new(6).unwrap(), 6, 1000);
    check(Stiefel::new(9, 3).unwrap(), 9, 1000);
}

#[test]
fn a_large_set_is_made_of_balanced_blocks() {
    // A block of this space holds 65,536 points at most.
    let (space, count) = (Sphere::new(64).unwrap(), 70_001);
    assert!(second_moment_error(&space, 64, Method::Lattice, count) < 0.01);
}

#[test]
fn the_largest_counts_are_prompt_and_on_the_space() {
    let last = |space: Stiefel| space.lattice(u64::MAX, 0)?.get(u64::MAX - 1);
    for (n, k) in [(2, 2), (3, 1), (3, 3)] {
        assert!(defect(&last(Stiefel::new(n, k).unwrap()).unwrap()) < 1e-14);
    }
    assert!(last(Stiefel::new(4, 4).unwrap()).is_err());
}

/// The mean over seeds of a function's average, in standard errors from its integral.
fn bias(space: Stiefel, count: u64, warp: fn(f64) -> f64) -> f64 {
    let design = space.design(Method::Lattice, count).unwrap();
    let average = |seed| {
        let frames: Vec<_> =
            Sequence::new(space, design.generator(seed).unwrap()).unwrap().collect();
        let volume = |x: &DMatrix<f64>| if x.is_square() { x.determinant() } else { 0.0 };
        mean(&frames, |x| f64::from(warp(x[0]) > 0.0) - 0.5 + volume(x))
    };
    let averages: Vec<_> = (0..1500).map(average).collect();
    mean(&averages, |&x| x).abs() / (mean(&averages, |x| x * x) / 1500.0).sqrt()
}

#[test]
fn sets_are_unbiased_over_seeds() {
    for (n, k, count) in [(3, 1, 21), (3, 3, 5), (4, 4, 41), (8, 2, 31)] {
        let space = Stiefel::new(n, k).unwrap();
        assert!(bias(space, count, |x| x) < 4.0, "{n} × {k}");
        assert!(bias(space, count, |x| x + 0.1) > 4.0, "{n} × {k}");
    }
}

#[test]
fn sets_too_small_to_balance_come_in_orbits() {
    // A simplex, two of them, and signed shifts in an odd dimension: 32 signs to each of 23 shifts.
    assert!(second_moment_error(&Sphere::new(500).unwrap(), 500, Method::Lattice, 501) < 1e-11);
    assert!(second_moment_error(&Sphere::new(100).unwrap(), 100, Method::Lattice, 202) < 1e-11);
    let group = Orthogonal::new(23).unwrap();
    let sum = |method| group.sample(method, 64, 0).unwrap().sum::<DMatrix<f64>>().amax();
    assert!(sum(Method::Lattice) < 1e-13 && sum(Method::Sobol) > 1.0);
}

#[test]
fn a_product_is_right_where_zipped_sequences_are_not() {
    let (rotations, sphere) = (SpecialOrthogonal::new(3).unwrap(), Sphere::new(3).unwrap());
    let f = |(r, u): &(DMatrix<f64>, orthoseq::nalgebra::DVector<f64>)| (r * u)[0].powi(2);
    for method in crate::UNBIASED {
        let pairs: Vec<_> = (rotations, sphere).sample(method, 4096, 5).unwrap().collect();
        assert!((mean(&pairs, f) - 1.0 / 3.0).abs() < 0.015, "{method}");
    }
    let zipped = rotations.sobol(5).unwrap().zip(sphere.sobol(9).unwrap());
    let biased = mean(&zipped.take(4096).collect::<Vec<_>>(), f);
    assert!((biased - 1.0 / 3.0).abs() > 0.04, "{biased}");
    let estimate = (rotations, sphere).integrate(f).unwrap();
    assert!((estimate.value - 1.0 / 3.0).abs() < 1e-3);

    // In many dimensions each part keeps its own lattice.
    let large = (Sphere::new(70).unwrap(), Sphere::new(70).unwrap());
    let pairs: Vec<_> = large.lattice(142, 0).unwrap().collect();
    assert!((mean(&pairs, |(x, y)| x[0] * x[0] + y[9] * y[9] + y[0]) - 2.0 / 70.0).abs() < 1e-14);
    assert!(mean(&pairs, |(x, y)| x.dot(y).powi(2)) < 2.0 / 70.0);
}
