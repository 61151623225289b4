use intgeo::nalgebra::DMatrix;
use intgeo::{ConvexBody, Error, Formula, Integrator, Measurer, Subspace, Tolerance, lowdisc};

#[test]
fn constructors_name_the_cause() {
    let inf = f64::INFINITY;
    let cases = [
        (ConvexBody::polytope(&[], 3), Error::Empty),
        (ConvexBody::polytope(&[1.0], 0), Error::Dimension { dimension: 0, limit: 1 << 20 }),
        (ConvexBody::polytope(&[1.0; 7], 3), Error::Ragged { len: 7, dimension: 3 }),
        (
            ConvexBody::zonotope(&[0.0, 0.0, inf, 0.0], 2),
            Error::NotFinite { index: 1, axis: 0, value: inf },
        ),
        (
            ConvexBody::ball(1.0, usize::MAX),
            Error::Dimension { dimension: usize::MAX, limit: 1024 },
        ),
        (ConvexBody::ball(-1.0, 2), Error::Radius { index: 0, radius: -1.0 }),
        (ConvexBody::ellipsoid(&[]), Error::Dimension { dimension: 0, limit: 1024 }),
        (ConvexBody::cuboid(&[1.0, inf]), Error::Side { index: 1, side: inf }),
    ];
    for (result, error) in cases {
        assert_eq!(result.unwrap_err(), error);
    }
    assert!(matches!(ConvexBody::ellipsoid(&[f64::NAN]), Err(Error::Radius { index: 0, .. })));
}

#[test]
fn measures_refuse_bad_settings() {
    let body = ConvexBody::cuboid(&[1.0; 3]).unwrap();
    assert_eq!(body.intrinsic_volume(4), Err(Error::Order { order: 4, dimension: 3 }));
    let integrator = Integrator::new().with_tolerance(Tolerance::Relative(-1.0));
    let measurer = Measurer::new().with_formula(Formula::Kubota).with_integrator(integrator);
    assert_eq!(measurer.measure(&body), Err(lowdisc::Error::Tolerance { tolerance: -1.0 }.into()));
}

#[test]
fn shadows_refuse_bad_subspaces() {
    let body = ConvexBody::cuboid(&[1.0; 3]).unwrap();
    let span = |n, k| Subspace::span(&DMatrix::identity(n, k)).unwrap();
    let length = |found, expected| Error::Length { found, expected };
    assert_eq!(body.shadow_onto(&span(4, 1)), Err(length(4, 3)));
    assert_eq!(body.mean_shadow_along([span(3, 1), span(3, 2)]), Err(length(2, 1)));
    assert_eq!(body.mean_shadow_along(Vec::<Subspace>::new()), Err(Error::NoSubspaces));
    assert_eq!(body.mean_shadow_along_columns(2, [DMatrix::identity(3, 1)]), Err(length(1, 2)));
    assert_eq!(body.shadows_onto(1, &[1.0; 5], &mut [0.0; 2]), Err(length(5, 6)));
    assert_eq!(body.shadows_along(4, &[], &mut []), Err(Error::Order { order: 4, dimension: 3 }));

    for last in [2.0, f64::NAN] {
        let refusal = body.shadows_onto(1, &[1.0, 0.0, 0.0, 0.0, 0.0, last], &mut [0.0; 2]);
        assert!(matches!(refusal, Err(Error::NotOrthonormal { index: 1, .. })));
    }
    let sheared = DMatrix::from_row_slice(3, 2, &[1.0, 0.6, 0.0, 0.8, 0.0, 0.0]);
    let refusal = body.mean_shadow_along_columns(2, [DMatrix::identity(3, 3), sheared]);
    assert!(matches!(refusal, Err(Error::NotOrthonormal { index: 1, defect: 0.6, .. })));
}
