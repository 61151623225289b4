use unitaryseq::groupseq::laws::Suite;
use unitaryseq::groupseq::{Product, Torus};
use unitaryseq::lowdisc::Homogeneous;
use unitaryseq::{Complex64, Method, Sequence, Space};

use crate::{Matrix, assert_in_group, sphere, su, u};

#[test]
fn the_groups_and_their_fast_maps_keep_the_laws() {
    for n in [1, 2, 4] {
        Suite::new(u(n)).with_space(u(n)).with_count(2048).check().unwrap();
        Suite::new(su(n)).with_space(su(n)).with_count(2048).check().unwrap();
    }
    let standard_model = Product::new(su(3), Product::new(su(2), Torus::new(1).unwrap()));
    Suite::new(standard_model).with_count(2048).check().unwrap();
}

#[test]
fn every_method_stays_in_the_group() {
    for &method in Method::ALL {
        for (n, count) in [(1, 100), (2, 500), (3, 5000), (8, 300), (64, 17)] {
            u(n).sample(method, count, 2).unwrap().for_each(|g| assert_in_group(&g, false));
            su(n).sample(method, count, 2).unwrap().for_each(|g| assert_in_group(&g, true));
        }
        let mut points = sphere(5).sample(method, 300, 2).unwrap();
        assert!(points.all(|x| (x.norm() - 1.0).abs() < 1e-14), "{method}");
    }
}

fn factorial(t: i32) -> f64 {
    (1..=t).map(f64::from).product()
}

/// The worst error in E |tr|^(2t) and E tr^t for t up to n, in
/// standard errors of random sampling. Those of a complex normal bound them.
fn worst_moment(n: i32, is_special: bool, points: impl Iterator<Item = Matrix>) -> f64 {
    let traces: Vec<_> = points.map(|g| g.trace()).collect();
    let count = traces.len() as f64;
    let error = |a: i32, b: i32, exact: f64| {
        let sum: Complex64 = traces.iter().map(|t| t.powi(a) * t.conj().powi(b)).sum();
        ((sum / count - exact).norm_sqr() * count / factorial(a + b)).sqrt()
    };
    let absolute = (1..=n).map(|t| error(t, t, factorial(t)));
    let plain = (1..=n).map(|a| error(a, 0, f64::from(is_special && a == n)));
    absolute.chain(plain).fold(0.0, f64::max)
}

#[test]
fn traces_have_the_haar_moments() {
    // A walk's terms are correlated. The convolution has too few distinct columns to test.
    let methods = Method::ALL.iter().filter(|&&method| method != Method::Convolution);
    for (&method, n) in methods.flat_map(|method| (1..=8).map(move |n| (method, n))) {
        let bound = if method == Method::Veech { 8.0 } else { 4.5 };
        let count = match method {
            Method::Sobol => 1 << 16,
            Method::Lattice => 1 << 10,
            _ => 1 << 13,
        };
        let whole = worst_moment(n, false, u(n as usize).sample(method, count, 0).unwrap());
        let special = worst_moment(n, true, su(n as usize).sample(method, count, 0).unwrap());
        assert!(whole < bound && special < bound, "{method}, n = {n}: {whole} {special}");
    }
}

#[test]
fn the_moments_tell_the_two_groups_apart() {
    for n in 1..=5 {
        assert!(worst_moment(n, false, su(n as usize).sobol(0).unwrap().take(1 << 15)) > 8.0);
    }
}

#[test]
fn spheres_have_the_haar_moments() {
    for (&method, n) in Method::ALL.iter().flat_map(|method| [(method, 1), (method, 3)]) {
        let count = if method == Method::Lattice { 500 } else { 1 << 14 };
        let points: Vec<_> = sphere(n).sample(method, count, 0).unwrap().collect();
        for i in 0..n {
            let mean = points.iter().map(|x| x[i]).sum::<Complex64>() / count as f64;
            let fourth = points.iter().map(|x| x[i].norm_sqr().powi(2)).sum::<f64>() / count as f64;
            assert!(mean.norm_sqr() < 0.03 * 0.03, "{method}: {mean}");
            assert!((fourth - 2.0 / (n * (n + 1)) as f64).abs() < 0.01, "{method}: {fourth}");
        }
    }
}

/// The RMS error of random points over the method's, on |tr(AU)|⁴ with a random A
/// for each seed. Its mean is 2.
fn gain(space: &impl Space<Element = Matrix>, n: usize, method: Method) -> f64 {
    const COUNT: u64 = 16_384;
    let rms = |method| {
        let design = space.design(method, COUNT).unwrap();
        let error = |(seed, a): (u64, Matrix)| {
            let points = Sequence::new(space.clone(), design.generator(seed).unwrap()).unwrap();
            let points = points.take(COUNT as usize);
            points.map(|g| a.dot(&g).norm_sqr().powi(2)).sum::<f64>() / COUNT as f64 - 2.0
        };
        (0..32).zip(u(n).random(5).unwrap()).map(error).map(|e| e * e).sum::<f64>().sqrt()
    };
    rms(Method::Random) / rms(method)
}

#[test]
fn even_points_gain_on_random_ones() {
    for (gain, least) in [
        (gain(&su(2), 2, Method::Sobol), 30.0),
        (gain(&u(2), 2, Method::Lattice), 300.0),
        (gain(&su(3), 3, Method::Lattice), 12.0),
    ] {
        assert!(gain > least, "{gain} is below {least}");
    }
}

#[test]
fn cosine_moments_count_the_invariants() {
    // 2·Re tr is tr plus its conjugate. E |tr|² is 1, E |tr|⁴ is 2, and in SU(3) E tr³ is 1.
    let of_trace = |moments: Vec<f64>| (0..5).map(move |m| moments[m] * 6f64.powi(m as i32));
    let found = of_trace(u(3).cosine_moments(4)).chain(of_trace(su(3).cosine_moments(4)));
    let exact = [1.0, 0.0, 2.0, 0.0, 12.0, 1.0, 0.0, 2.0, 2.0, 12.0];
    assert!(found.zip(exact).all(|(found, exact)| (found - exact).abs() < 1e-13));
}

#[test]
fn the_lattice_of_su2_is_that_of_its_first_column() {
    let columns = su(2).lattice(50, 3).unwrap().map(|g| g.column(0).into_owned());
    assert!(columns.eq(sphere(2).lattice(50, 3).unwrap()));
}
