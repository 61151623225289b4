use orthoseq::{Error, Method, Orthogonal, Space, SpecialOrthogonal, Sphere, Stiefel, lowdisc};

use crate::defect;

#[test]
fn sizes_out_of_range_are_named() {
    assert_eq!(Orthogonal::new(0), Err(Error::Size { n: 0, limit: 5792 }));
    assert_eq!(SpecialOrthogonal::new(usize::MAX), Err(Error::Size { n: usize::MAX, limit: 5792 }));
    assert_eq!(Sphere::new(0), Err(Error::Size { n: 0, limit: 1 << 25 }));
    assert_eq!(Stiefel::new(3, 4), Err(Error::Rank { k: 4, limit: 3 }));
    assert_eq!(Stiefel::new(1 << 23, 5), Err(Error::Rank { k: 5, limit: 4 }));
}

#[test]
fn the_largest_n_works_and_one_more_names_it() {
    let group = |n| Orthogonal::new(n).unwrap();
    for (method, largest) in [
        (Method::Halton, 206),
        (Method::Lattice, 206),
        (Method::Convolution, 256),
        (Method::Veech, 256),
        (Method::ThueMorse, 206),
    ] {
        let refused = group(largest + 1).sample(method, 1, 0).unwrap_err();
        assert_eq!(refused, lowdisc::Error::SizeLimit { method, n: largest + 1, largest });
        if matches!(method, Method::Veech | Method::ThueMorse) {
            // Their first term takes seconds at this size.
            assert!(group(largest).design(method, 1).is_ok());
        } else {
            assert!(defect(&group(largest).sample(method, 1, 0).unwrap().get(0).unwrap()) < 1e-12);
        }
    }
    assert!(group(5792).sobol(0).is_ok() && Orthogonal::new(5793).is_err());
    assert_eq!(group(5792).rule_of_degree(2, 0).unwrap_err(), lowdisc::Error::NoRules);
    let x = Sphere::new(21_202).unwrap().halton(0).unwrap().get(5).unwrap();
    assert!((x.norm() - 1.0).abs() < 1e-13);
    let refused = Sphere::new(21_203).unwrap().halton(0).unwrap_err();
    assert!(refused.to_string().ends_with("the largest n is 21202"));
}

#[test]
fn thin_frames_in_many_dimensions_work() {
    for method in crate::UNBIASED {
        let frames = Stiefel::new(1000, 3).unwrap().sample(method, 20, 0).unwrap();
        assert_eq!(frames.filter(|x| defect(x) < 1e-13).count(), 20);
    }
    // An n × n matrix would take 80 GB here.
    assert!(defect(&Stiefel::new(100_000, 2).unwrap().random(0).unwrap().get(0).unwrap()) < 1e-12);
}

#[test]
fn far_indices_give_a_point_or_an_error() {
    let group = Orthogonal::new(4).unwrap();
    for &method in Method::ALL {
        let generator = group.design(method, 100).unwrap().generator(0).unwrap();
        let mut sequence = orthoseq::Sequence::new(group, generator).unwrap();
        let mut seen = vec![sequence.get(0).unwrap()];
        for index in [(1 << 32) - 1, 1 << 32, u64::MAX - 1, u64::MAX] {
            match sequence.get(index) {
                Ok(x) => {
                    assert!(defect(&x) < 1e-13 && !seen.contains(&x), "{method} at {index}");
                    seen.push(x);
                }
                Err(lowdisc::Error::IndexLimit { .. } | lowdisc::Error::SkipLimit { .. }) => {}
                Err(error) => panic!("{error}"),
            }
        }
    }
}

#[test]
fn a_sequence_refuses_the_points_of_another_space() {
    use orthoseq::Sequence;
    use orthoseq::lowdisc::Cube;
    use orthoseq::lowdisc::Error::{DimensionMismatch, OffManifold};

    let (rotations, both) = (SpecialOrthogonal::new(3).unwrap(), Orthogonal::new(3).unwrap());
    for &method in Method::ALL {
        let rows = || rotations.design(method, 100).unwrap().generator(0).unwrap();
        let short = Sequence::new(Sphere::new(4).unwrap(), rows()).unwrap_err();
        assert_eq!(short, DimensionMismatch { found: 9, expected: 4 }, "{method}");
        assert!(matches!(Sequence::new(Sphere::new(9).unwrap(), rows()), Err(OffManifold { .. })));
        assert!(matches!(Sequence::new(Cube::new(9).unwrap(), rows()), Err(OffManifold { .. })));
        assert!(Sequence::new(rotations, rows()).is_ok());
        assert!(rows().fill(0, &mut [0.0; 9]).is_ok());
    }
    let reflections = both.design(Method::Sobol, 0).unwrap().generator(0).unwrap();
    assert!(reflections.clone().fill(0, &mut [0.0; 4]).is_err());
    assert!(matches!(Sequence::new(rotations, reflections), Err(OffManifold { .. })));
}
