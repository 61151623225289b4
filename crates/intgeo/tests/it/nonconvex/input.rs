//! Bad input gets an error that names the cause.

use intgeo::{BallUnion, Error, Integrator, Mesh};

use super::shapes::*;

const CORNERS: [f64; 9] = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0];

#[test]
fn bad_meshes_are_refused() {
    let error =
        |coordinates: &[f64], faces: &[[u32; 3]]| Mesh::new(coordinates, faces).unwrap_err();
    assert_eq!(error(&CORNERS, &[]), Error::Empty);
    assert_eq!(error(&[], &[[0, 1, 2]]), Error::Empty);
    assert_eq!(error(&CORNERS[..8], &[[0, 1, 1]]), Error::Ragged { len: 8, dimension: 3 });
    assert_eq!(
        error(&CORNERS, &[[0, 1, 2], [0, 3, 1]]),
        Error::VertexIndex { triangle: 1, vertex: 3, count: 3 }
    );
    for value in [f64::NAN, f64::NEG_INFINITY] {
        let mut corners = CORNERS;
        corners[5] = value;
        assert!(matches!(
            error(&corners, &[[0, 1, 2]]),
            Error::NotFinite { index: 1, axis: 2, .. }
        ));
    }
    for scale in [5e-324, 1e-200, 1e200, f64::MAX] {
        let corners = CORNERS.map(|x| (2.0 * x - 1.0) * scale);
        assert!(matches!(error(&corners, &[[0, 1, 2]]), Error::Range { order: 2, .. }), "{scale}");
    }
    let huge = mesh(&cube([0.0; 3], 1e120));
    assert!(matches!(huge.volume(&Integrator::new()), Err(Error::Range { order: 3, .. })));
}

#[test]
fn an_unused_vertex_changes_nothing() {
    let mesh = Mesh::new(&[&CORNERS[..], &[1e300; 3]].concat(), &[[0, 1, 2]]).unwrap();
    assert_eq!(mesh.surface_area(), 0.5);
}

#[test]
fn bad_balls_are_refused() {
    let error = |n, centres: &[f64], radii: &[f64]| BallUnion::new(centres, radii, n).unwrap_err();
    assert_eq!(error(3, &[], &[]), Error::Empty);
    assert_eq!(error(0, &[], &[1.0]), Error::Dimension { dimension: 0, limit: 1 << 20 });
    assert_eq!(error(3, &CORNERS, &[1.0; 2]), Error::Length { found: 9, expected: 6 });
    assert!(matches!(
        error(2, &[0.0, f64::NAN], &[1.0]),
        Error::NotFinite { index: 0, axis: 1, .. }
    ));
    for radius in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(error(3, &CORNERS, &[1.0, 1.0, radius]), Error::Radius { index: 2, .. }));
    }
    for radius in [1e-13, 1e-200] {
        assert!(matches!(error(3, &CORNERS, &[radius; 3]), Error::TooSparse { .. }));
    }
    let huge = BallUnion::new(&CORNERS, &[1e120; 3], 3).unwrap();
    assert!(matches!(huge.volume(&Integrator::new()), Err(Error::Range { order: 3, .. })));
}

#[test]
fn bad_directions_and_options_are_refused() {
    let mesh = Mesh::new(&CORNERS, &[[0, 1, 2]]).unwrap();
    let balls = BallUnion::new(&CORNERS, &[1.0; 3], 3).unwrap();
    for (direction, error) in [
        (&[0.0; 3][..], Error::Direction),
        (&[1.0, f64::NAN, 0.0], Error::Direction),
        (&[1.0; 2], Error::Length { found: 2, expected: 3 }),
    ] {
        assert_eq!(mesh.shadow_along(direction, &Integrator::new()), Err(error.clone()));
        assert_eq!(balls.shadow_along(direction, &Integrator::new()), Err(error));
    }
    assert!(matches!(mesh.mean_shadow(&within(-1.0)), Err(Error::Points(_))));
    assert!(matches!(balls.volume(&within(f64::NAN)), Err(Error::Points(_))));
}

#[test]
fn a_precision_cuts_no_message() {
    let errors = [
        Error::Radius { index: 1234, radius: -2207.5 },
        Error::Missing { order: 12, reason: intgeo::Missing::OutOfRange },
        Mesh::new(&CORNERS, &[[0, 1, 2]]).unwrap().mean_shadow(&within(-2207.5)).unwrap_err(),
    ];
    for error in errors {
        assert_eq!(format!("{error:.2}"), error.to_string());
    }
}
