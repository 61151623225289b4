use std::f64::consts::PI;

use intgeo::nalgebra::{DMatrix, DVector};
use intgeo::{Convex, ConvexBody, Error, Formula, Grassmann, Missing, Space, Stop, Subspace};

use super::support::*;

/// The image of the unit ball under a matrix, moved along the diagonal.
struct Oval {
    matrix: DMatrix<f64>,
    offset: f64,
    has_shadows: bool,
}

impl Convex for Oval {
    fn dimension(&self) -> usize {
        self.matrix.nrows()
    }

    fn support_point(&self, direction: &DVector<f64>) -> DVector<f64> {
        let u = self.matrix.tr_mul(direction);
        (&self.matrix * u.try_normalize(0.0).unwrap_or(u)).add_scalar(self.offset)
    }

    fn shadow_onto(&self, onto: &Subspace) -> Option<f64> {
        let image = self.matrix.tr_mul(onto.basis());
        let ball = [1.0, 2.0, PI, 4.0 * PI / 3.0].get(onto.rank()).filter(|_| self.has_shadows)?;
        Some(ball * image.tr_mul(&image).determinant().max(0.0).sqrt())
    }
}

/// An ellipsoid with semi-axes 1, 2 and 3 times `scale`, rotated in R⁵.
fn oval(scale: f64, has_shadows: bool) -> ConvexBody {
    let axes = rotated(&[1.0, 0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0, 3.0], 3, 5, 0);
    let matrix = DMatrix::from_vec(5, 3, axes) * scale;
    ConvexBody::new(Oval { matrix, offset: 100.0 * scale, has_shadows }).unwrap()
}

#[test]
fn support_points_alone_give_every_order() {
    for scale in [1.0, 1e20, 1e-20] {
        let expected =
            exact(&ConvexBody::ellipsoid(&[1.0, 2.0, 3.0, 0.0, 0.0].map(|a| a * scale)).unwrap());
        let measures = sampled(&oval(scale, false), Formula::Best, 1 << 14);
        assert_eq!(measures.rank(), Some(3));
        assert_agree(&measures, &expected, 0.03);

        let measures = sampled(&oval(scale, true), Formula::Best, 1 << 12);
        assert_agree(&measures, &expected, 1e-3);
        assert_eq!(measures.intrinsic_volume(3).unwrap().stop, Stop::Exact);
    }
}

#[test]
fn a_shadow_needs_a_formula() {
    let plane = Grassmann::new(5, 2).unwrap().sobol(0).unwrap().get(0).unwrap();
    let missing = Error::Missing { order: 2, reason: Missing::NoFormula };
    assert_eq!(oval(1.0, false).shadow_onto(&plane), Err(missing));
}

/// The unit cube, which claims a value for every measure and has so many coordinates.
struct Claim(f64, usize);

impl Convex for Claim {
    fn dimension(&self) -> usize {
        3
    }

    fn support_point(&self, direction: &DVector<f64>) -> DVector<f64> {
        DVector::from_fn(self.1, |i, _| f64::from(direction[i] > 0.0))
    }

    fn intrinsic_volume(&self, _: usize) -> Option<f64> {
        Some(self.0)
    }
}

#[test]
fn a_closed_form_is_used_and_checked() {
    let body = ConvexBody::new(Claim(7.0, 3)).unwrap();
    assert_eq!(exact(&body), [1.0, 7.0, 7.0, 7.0]);
    assert_agree(&sampled(&body, Formula::Crofton, 1 << 13), &[1.0, 3.0, 3.0, 1.0], 0.03);

    let refusal = Error::Implementation { method: "intrinsic_volume", value: -1.0 };
    assert_eq!(ConvexBody::new(Claim(-1.0, 3)).unwrap().volume(), Err(refusal));
    assert_eq!(
        ConvexBody::new(Claim(1.0, 2)).unwrap_err(),
        Error::Length { found: 2, expected: 3 }
    );
    let endless =
        Oval { matrix: DMatrix::identity(2, 2), offset: f64::INFINITY, has_shadows: false };
    let refusal = Error::Implementation { method: "support_point", value: f64::INFINITY };
    assert_eq!(ConvexBody::new(endless).unwrap_err(), refusal);
}
