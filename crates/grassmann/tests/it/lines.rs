//! Lattice sets of lines and directions in many dimensions.

use std::f64::consts::PI;

use grassmann::lowdisc::lanes::InstructionSet;
use grassmann::lowdisc::{Design, Functions, Sequence};
use grassmann::nalgebra::DMatrix;
use grassmann::orthoseq::Sphere;
use grassmann::{Grassmann, Method, Space};

fn vectors(space: &impl Space, method: Method, count: usize, seed: u64) -> DMatrix<f64> {
    let mut columns = DMatrix::zeros(space.element_len(), count);
    space.sample(method, count as u64, seed).unwrap().fill(0, columns.as_mut_slice()).unwrap();
    columns
}

/// The error of random points on |u·x| over that of these, for a random unit vector u. Both come
/// from E |u·x|·|u·y| = (2/πn)·(√(1 − c²) + c·asin c), where c = x·y.
fn gain(vectors: &DMatrix<f64>) -> f64 {
    let (n, count) = (vectors.nrows(), vectors.ncols() as f64);
    // E |u·x| has the ratio m/(m + 1) between the dimensions m + 2 and m.
    let first = if n % 2 == 0 { 2.0 / PI } else { 1.0 };
    let mean = (2 - n % 2..n).step_by(2).fold(first, |mean, m| mean * m as f64 / (m + 1) as f64);
    let covariance =
        |c: f64| 2.0 / PI / n as f64 * ((1.0 - c * c).sqrt() + c * c.asin()) - mean * mean;
    let sum: f64 =
        (vectors.transpose() * vectors).iter().map(|c| covariance(c.clamp(-1.0, 1.0))).sum();
    (covariance(1.0) * count / sum).sqrt()
}

#[test]
fn any_count_gains_as_much_as_whole_bases_and_large_ones_more() {
    // Whole bases gain about 2.85.
    for (n, count, least) in
        [(200, 201, 2.75), (200, 290, 2.75), (150, 430, 2.75), (40, 130, 2.85), (40, 1001, 3.4)]
    {
        let (lines, sphere) = (Grassmann::new(n, 1).unwrap(), Sphere::new(n).unwrap());
        let (lines, directions) = (
            vectors(&lines, Method::Lattice, count, 0),
            vectors(&sphere, Method::Lattice, count, 0),
        );
        for set in [&lines, &directions] {
            assert!(gain(set) > least, "{count} in {n} dimensions: {}", gain(set));
            assert!(set.column_iter().all(|x| (x.norm() - 1.0).abs() < 1e-13));
        }
        // The sum of random directions has the squared length `count`.
        assert!(directions.column_sum().norm_squared() < 0.01 * count as f64);
        assert!((gain(&vectors(&sphere, Method::Random, count, 0)) - 1.0).abs() < 0.1);
    }
}

#[test]
fn each_vector_of_a_tight_frame_is_uniform() {
    let (n, count) = (70, 100);
    let design = Sphere::new(n).unwrap().design(Method::Lattice, count).unwrap();
    let set =
        |seed| Sequence::new(Sphere::new(n).unwrap(), design.generator(seed).unwrap()).unwrap();
    for index in [0, count - 1] {
        let ends: Vec<_> = (0..400).map(|seed| set(seed).get(index).unwrap()).collect();
        for axis in [0, n - 1] {
            assert!(crate::score(&ends, |x| x[axis], 0.0) < 4.0);
            assert!(crate::score(&ends, |x| x[axis].powi(2), 1.0 / n as f64) < 4.0);
            assert!(crate::score(&ends, |x| x[axis] + 0.05, 0.0) > 4.0);
        }
    }
}

/// `Design::balanced` searches again each time, where a space's `lattice` may be remembered.
#[test]
fn a_search_has_the_same_bits_with_any_instructions() {
    let sphere = Sphere::new(12).unwrap();
    let search = || {
        let start = |_| sphere.design(Method::Sobol, 0);
        let (design, mut rows) =
            (Design::balanced(&sphere, Functions::Even, 50, start), [0.0; 600]);
        design.unwrap().generator(0).unwrap().fill(0, &mut rows).unwrap();
        rows
    };
    for set in InstructionSet::available() {
        assert_eq!(set.install(search), search());
    }
}

#[test]
fn a_remembered_set_is_the_one_that_a_search_gives() {
    let lines = Grassmann::new(9, 1).unwrap();
    let first = vectors(&lines, Method::Lattice, 41, 3);
    assert_eq!(vectors(&lines, Method::Lattice, 41, 3), first);
    assert_ne!(vectors(&lines, Method::Lattice, 41, 4), first);
    // These push the first set out.
    for count in 1..40 {
        assert_eq!(vectors(&lines, Method::Lattice, count, 3).ncols(), count);
    }
    assert_eq!(vectors(&lines, Method::Lattice, 41, 3), first);
}
