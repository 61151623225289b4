use unitaryseq::lowdisc::Error as Points;
use unitaryseq::{ComplexSphere, Error, Method, Metric, Sequence, Space, SpecialUnitary, Unitary};

use crate::{assert_in_group, rows, sphere, su, u};

#[test]
fn a_size_out_of_range_names_the_limit() {
    for n in [0, 4097, usize::MAX] {
        assert_eq!(Unitary::new(n), Err(Error::Size { n, limit: 4096 }));
        assert_eq!(SpecialUnitary::new(n), Err(Error::Size { n, limit: 4096 }));
    }
    for n in [0, (1 << 24) + 1, usize::MAX] {
        assert_eq!(ComplexSphere::new(n), Err(Error::Size { n, limit: 1 << 24 }));
    }
    assert_eq!(sphere(1 << 24).ambient_dimension(), 1 << 24);
    assert!(u(4096).random(0).is_ok() && su(4096).sobol(0).is_ok());
}

#[test]
fn each_method_names_its_largest_size() {
    for &method in
        Method::ALL.iter().filter(|method| !matches!(method, Method::Sobol | Method::Random))
    {
        let error = |n, largest| Points::SizeLimit { method, n, largest };
        assert!(u(145).design(method, 1).is_ok() && su(145).design(method, 1).is_ok());
        assert_eq!(u(146).design(method, 1).unwrap_err(), error(146, 145));
        assert_eq!(su(724).design(method, 1).unwrap_err(), error(724, 145));

        let is_direct = matches!(method, Method::Halton | Method::Lattice);
        let n = if is_direct { 10_601 } else { 145 };
        assert!(sphere(n).design(method, 1).is_ok());
        assert_eq!(sphere(n + 1).design(method, 1).unwrap_err(), error(n + 1, n));
    }
    assert_in_group(&su(145).sobol(0).unwrap().get(3).unwrap(), true);
}

#[test]
fn cube_corners_map_into_the_space() {
    for (n, value) in (1..=9).flat_map(|n| [(n, 0.0), (n, 0.5), (n, 1.0)]) {
        assert_in_group(&u(n).map(&vec![value; n * n]).unwrap(), false);
        assert_in_group(&su(n).map(&vec![value; n * n - 1]).unwrap(), true);
        assert!((sphere(n).map(&vec![value; 2 * n - 1]).unwrap().norm() - 1.0).abs() < 1e-15);
    }
}

#[test]
fn far_indices_give_a_point_or_an_error() {
    fn check(space: impl Metric, method: Method) {
        let generator = space.design(method, 100).unwrap().generator(0).unwrap();
        let mut row = vec![0.0; space.element_len()];
        let mut sequence = Sequence::new(space.clone(), generator).unwrap();
        for index in [(1 << 32) - 1, 1 << 32, u64::MAX - 1, u64::MAX] {
            match sequence.fill(index, &mut row) {
                Ok(()) => assert!(space.defect(&row) < 1e-13, "{method} {index}"),
                Err(Points::SkipLimit { .. }) => assert_eq!(method, Method::Veech),
                Err(Points::IndexLimit { count, .. }) => assert!(index >= count),
                Err(error) => panic!("{method} {index}: {error}"),
            }
        }
    }
    for &method in Method::ALL {
        check(u(3), method);
        check(su(1), method);
        check(su(4), method);
        check(sphere(2), method);
    }
}

#[test]
fn a_row_is_the_matrix_row_by_row() {
    let (row, g) = (rows(&u(3), Method::Sobol, 1), u(3).sobol(1).unwrap().get(0).unwrap());
    assert_eq!([g[(0, 1)].re, g[(0, 1)].im, g[(1, 0)].re], [row[2], row[3], row[6]]);

    let first = sphere(3).sample(Method::Veech, 1, 1).unwrap().get(0).unwrap();
    assert_eq!(first, u(3).sample(Method::Veech, 1, 1).unwrap().get(0).unwrap().column(0));
}
