//! The map and the rules of a distribution whose density depends only on the angle from a centre.

use std::sync::Arc;

use lowdisc::Capabilities;
use lowdisc::lanes::{Kernel, LANES, Lanes, Real};
use lowdisc::parts::{RuleDesign, Rules};
use orthoseq::toolkit::SphereCoordinates;

use super::angle::Angle;
use super::centre::{Pole, rotations, sphere, tilt};
use crate::numerics::gauss_rule;

/// The highest degree of a rule. Its Gauss nodes take a tenth of a second.
const HIGHEST_DEGREE: u32 = 255;

#[derive(Debug)]
pub(super) struct Zonal {
    pub(super) pole: Pole,
    pub(super) angle: Angle,
    /// If it is von Mises–Fisher on S², its concentration. The angle's quantile then has a closed form.
    pub(super) fisher: Option<f64>,
}

impl Zonal {
    pub(super) const fn cube_dimension(&self) -> usize {
        match &self.pole {
            Pole::Direction(centre) => centre.len() - 1,
            Pole::Rotation(_) => 3,
        }
    }

    pub(super) const fn element_len(&self) -> usize {
        match &self.pole {
            Pole::Direction(centre) => centre.len(),
            Pole::Rotation(_) => 9,
        }
    }

    /// The sine and cosine of the angle below which lies the probability `u`.
    #[inline(always)]
    fn quantile<L: Lanes>(&self, l: L, u: L::Real) -> (L::Real, L::Real) {
        if let Some(kappa) = self.fisher {
            // 1 − cos θ = −ln(1 − x)/κ for x = u·(1 − exp(−2κ)). The quotient ln(y)/(1 − y) at the
            // rounded y = 1 − x keeps that accurate where x is small (Kahan).
            let (kappa, one) = (kappa.max(1e-100), l.splat(1.0));
            let x = u * -libm::expm1(-2.0 * kappa);
            let y = (one - x).min(l.splat(1.0 - f64::EPSILON));
            let fall = (y.ln() / (y - 1.0) * (x * kappa.recip())).min(l.splat(2.0));
            return ((fall * (l.splat(2.0) - fall)).sqrt(), one - fall);
        }
        let mut lanes = [0.0; LANES];
        l.write(u, &mut lanes);
        for lane in &mut lanes[..L::WIDTH] {
            *lane = self.angle.quantile(*lane) / std::f64::consts::TAU;
        }
        l.read(&lanes).sin_cos_turns()
    }

    /// The quadrature rules are products of a Gauss rule for 1 − cos θ and a rule for y. The second
    /// cancels the odd powers of sin θ, and the even ones are polynomials in cos θ.
    pub(super) fn capabilities(self: &Arc<Self>) -> Capabilities {
        let (uniform, inner, power) = match &self.pole {
            Pole::Direction(centre) => (sphere(centre.len()), sphere(centre.len() - 1), 1),
            // A rotation's entries are quadratic in its axis.
            Pole::Rotation(_) => (rotations(), sphere(3), 2),
        };
        // A search in local coordinates would leave the support, and one in the cube cannot.
        let (own, has_chart) = (Arc::clone(self), self.angle.has_full_support());
        let geometry = super::geometry(uniform);
        if has_chart { geometry } else { geometry.with_chart(|| None) }.with_rules(move || {
            let (outer, own, len) = (Arc::clone(&own), Arc::clone(&own), own.element_len());
            let count = |t| if t > HIGHEST_DEGREE { f64::INFINITY } else { f64::from(t / 2 + 1) };
            let angles = Rules::from_fns(count, move |degree| Ok(outer.angle_rule(degree)));
            let inner = inner.rules()?.map(power, |rule| rule);
            Some(
                angles.times(inner, len, move |half, y, row| {
                    own.pole.place((half[0], half[1]), y, row)
                }),
            )
        })
    }

    /// The rule whose rows are the sine and cosine of θ/2.
    fn angle_rule(&self, degree: u32) -> RuleDesign {
        let m = degree as usize / 2 + 1;
        let square = |[angle, weight]: [f64; 2]| [libm::sin(angle / 2.0).powi(2), weight];
        let rule = gauss_rule(self.angle.discretised(m).map(square), m);
        RuleDesign::fixed(rule.len() as u64, 2, degree | 1, move |index, row| {
            let [square, weight] = rule[index as usize].map(|x| x.clamp(0.0, 1.0));
            row.copy_from_slice(&[square.sqrt(), (1.0 - square).sqrt()]);
            weight
        })
    }
}

/// The first cube coordinate gives the angle, so that a function of the angle gains the most.
impl Kernel for Zonal {
    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, cube: &[L::Cell], row: &mut [L::Cell], _: &mut [L::Cell]) {
        let u = l.load_unit(cube[0]);
        match &self.pole {
            Pole::Direction(centre) if centre.len() == 2 => {
                // The coordinate runs once round the circle, from the antipode.
                let side = u * 2.0 - 1.0;
                row[1] = side.if_less(l.splat(0.0), l.splat(-1.0), l.splat(1.0)).store();
                tilt(l, centre, self.quantile(l, side.abs()), row);
            }
            Pole::Direction(centre) => {
                SphereCoordinates::new(centre.len() - 1, 0).map(l, &cube[1..], &mut row[1..]);
                tilt(l, centre, self.quantile(l, u), row);
            }
            Pole::Rotation(_) => {
                SphereCoordinates::new(3, 0).map(l, &cube[1..], row);
                let (mut given, mut entries) = ([[0.0; LANES]; 4], [[0.0; LANES]; 9]);
                for (lanes, x) in
                    given.iter_mut().zip([u, l.load(row[0]), l.load(row[1]), l.load(row[2])])
                {
                    l.write(x, lanes);
                }
                for lane in 0..L::WIDTH {
                    let ([u, axis @ ..], mut own) = (given.map(|lanes| lanes[lane]), [0.0; 9]);
                    self.pole.place(libm::sincos(self.angle.quantile(u) / 2.0), &axis, &mut own);
                    entries.iter_mut().zip(own).for_each(|(lanes, entry)| lanes[lane] = entry);
                }
                row.iter_mut().zip(&entries).for_each(|(x, lanes)| *x = l.read(lanes).store());
            }
        }
    }
}
