use lowdisc::{Cube, Error, Method, PointSource, Sobol, Space};

use crate::on_threads;

#[test]
fn walking_jumping_and_filling_agree_on_any_number_of_threads() {
    for method in [Method::Sobol, Method::Halton, Method::Lattice, Method::Random] {
        let mut sequence = Cube::new(5).unwrap().sample(method, 20_003, 1).unwrap();
        let walked: Vec<_> = sequence.clone().collect();
        assert_eq!(walked.len(), 20_003);
        assert!(
            sequence.clone().skip(11).step_by(997).eq(walked[11..].iter().step_by(997).cloned())
        );

        let expected: Vec<_> = walked[3..].iter().flatten().copied().collect();
        for threads in [1, 3] {
            let mut rows = vec![0.0; expected.len()];
            on_threads(threads, || sequence.par_fill(3, &mut rows)).unwrap();
            assert_eq!(rows, expected, "{method}");
        }
    }
}

#[test]
fn a_sequence_ends_and_does_not_wrap() {
    let mut sequence = Cube::new(1).unwrap().sobol(0).unwrap();
    let end = Error::IndexLimit { index: 1 << 32, count: 1 << 32 };
    assert_eq!(sequence.get(1 << 32), Err(end.clone()));
    assert_eq!(sequence.fill((1 << 32) - 1, &mut [0.0; 2]), Err(end));
    assert_eq!(sequence.skip((1 << 32) - 3).count(), 3);
    assert!(Cube::new(1).unwrap().sample(Method::Halton, u64::MAX, 0).is_err());
    assert!(Cube::new(2).unwrap().random(0).unwrap().get(u64::MAX - 1).is_ok());
}

/// A source whose tenth point is NaN.
struct Faulty;

impl PointSource for Faulty {
    fn dimension(&self) -> usize {
        1
    }
    fn count(&self) -> u64 {
        100
    }
    fn point(&self, index: u64, point: &mut [f64]) -> Result<(), Error> {
        point[0] = if index == 9 { f64::NAN } else { 0.5 };
        Ok(())
    }
}

#[test]
fn bad_sources_and_points_are_refused() {
    let line = Cube::new(1).unwrap();
    assert!(matches!(line.direct(Faulty).unwrap().get(9), Err(Error::OutsideCube { axis: 0, .. })));
    let mut cut_short = line.direct(Faulty).unwrap();
    assert_eq!(cut_short.by_ref().count(), 8);
    assert!(matches!(cut_short.failure(), Some(Error::OutsideCube { .. })));
    assert_eq!(line.map(&[1.5]), Err(Error::OutsideCube { axis: 0, value: 1.5 }));
    let mismatch = Error::DimensionMismatch { found: 2, expected: 1 };
    assert_eq!(line.direct(Sobol::new(2, 0).unwrap()).unwrap_err(), mismatch);
    let no_group = line.sample(Method::Veech, 1, 0).unwrap_err();
    assert_eq!(no_group, Error::UnsupportedMethod { method: Method::Veech });
    assert!("sobel".parse::<Method>().unwrap_err().to_string().contains("sobol, halton"));
}
