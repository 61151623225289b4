use std::fmt::Debug;

use orientdist::nalgebra::{DMatrix, DVector, Matrix3, Rotation3};
use orientdist::{Bingham, Distribution, Error, MatrixFisher, Radial, Space, VonMisesFisher};

#[track_caller]
pub(crate) fn assert_refused(outcome: Result<impl Debug, Error>, cause: &str) {
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn bad_parameters_get_an_error_that_names_the_cause() {
    let z = DVector::from(vec![0.0, 0.0, 1.0]);
    for kappa in [-1.0, f64::NAN, f64::INFINITY] {
        assert_refused(VonMisesFisher::new(&z, kappa), "the concentration is");
    }
    assert_refused(VonMisesFisher::new(&DVector::zeros(3), 1.0), "the direction has the length 0");
    assert_refused(VonMisesFisher::new(&DVector::from(vec![1.0, f64::NAN]), 1.0), "the length NaN");
    assert_refused(VonMisesFisher::new(&DVector::from(vec![1.0]), 1.0), "this one has 1");
    assert_refused(
        Bingham::new(&DMatrix::from_vec(2, 2, vec![1.0, 2.0, 0.0, 1.0])),
        "not symmetric",
    );
    assert_refused(Bingham::new(&DMatrix::zeros(5, 5)), "log_weight");
    assert_refused(MatrixFisher::new(&Matrix3::repeat(f64::NAN)), "the entry NaN");

    let reflection = Rotation3::from_matrix_unchecked(-Matrix3::identity());
    assert_refused(Radial::new(&reflection, 10.0, |_| 1.0), "no rotation");
    assert_refused(Radial::new(&z, 0.0, |_| 1.0), "within is 0°");
    assert_refused(Radial::new(&z, 180.0, f64::cos), "the density is -");
    assert_refused(Radial::new(&z, 180.0, |_| f64::NAN), "the density is NaN");
    assert_refused(Radial::new(&z, 180.0, |_| 0.0), "nowhere positive");
    assert_refused(Radial::new(&z, 180.0, |angle| angle.powi(-2)), "too rough");
    assert_refused(Radial::from_table(&z, &[1.0; 17]), "damaged");
}

#[test]
fn a_centre_that_was_rounded_to_three_decimals_gives_exact_rotations_near_it() {
    let centre = Rotation3::from_euler_angles(0.3, -1.0, 2.0);
    let rounded = centre.matrix().map(|x: f64| (x * 1e3).round() / 1e3);
    let ball = Radial::new(&Rotation3::from_matrix_unchecked(rounded), 1.0, |_| 1.0).unwrap();
    for point in ball.sobol(0).unwrap().take(20) {
        assert!(point.matrix().is_orthogonal(1e-14) && ball.log_density(&point).is_finite());
        assert!(point.angle_to(&centre).to_degrees() < 1.1);
    }
}
