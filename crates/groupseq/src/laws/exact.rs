//! The laws that are equations.

use lowdisc::{Space, Value};

use super::points::Draws;
use super::{Failure, Law, Trial};
use crate::{CosetSection, row};

/// The number of random elements that each law is tried at.
const RANDOM_COUNT: usize = 32;

/// How far an element is pushed off the group, for `renormalize` to bring it back.
const PUSH: f64 = 1e-9;

/// Whether a point may lie on a jump of the section or of a coset's components.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Generic,
    Singular,
}

fn distance<G: CosetSection>(group: &G, a: &G::Element, b: &G::Element) -> f64 {
    row::gap(&group.position(a), &group.position(b))
}

/// The drift, or infinity if `g` is not finite or has the wrong number of components.
pub(super) fn drift<G: CosetSection>(group: &G, g: &G::Element) -> f64 {
    let gap = row::gap(&row::components(g), &row::components(&group.identity()));
    if gap.is_finite() { group.drift(g).abs().min(f64::INFINITY) } else { gap }
}

impl<G: CosetSection> Trial<'_, G> {
    /// Requires each of a law's defects to be within the tolerance.
    fn law<const N: usize>(
        &self,
        law: Law,
        at: &impl Value,
        defects: impl FnOnce() -> [f64; N],
    ) -> Result<(), Failure> {
        self.referee.begin(law, self.level, at);
        defects().into_iter().try_for_each(|defect| self.referee.require(defect, self.tolerance))
    }

    pub(super) fn check_equations(&self, draws: &mut Draws) -> Result<(), Failure> {
        let dimension = self.group().coset_dimension();
        for _ in 0..RANDOM_COUNT {
            self.check_coset(&draws.point(dimension), Place::Generic)?;
        }
        for _ in 0..RANDOM_COUNT {
            self.check_element(&self.sample(draws), Place::Generic, draws)?;
        }
        self.check_around(&self.group().identity(), draws)?;
        for (index, mut cube) in draws.landmarks(dimension).into_iter().enumerate() {
            self.check_coset(&cube, Place::Singular)?;
            cube.extend(draws.point(self.chain.cube_dimension() - dimension));
            if index < 16 {
                self.check_around(&self.image(&cube), draws)?;
            } else {
                self.check_element(&self.image(&cube), Place::Singular, draws)?;
            }
        }
        Ok(())
    }

    /// Checks `g` and elements ever closer to it.
    pub(super) fn check_around(&self, g: &G::Element, draws: &mut Draws) -> Result<(), Failure> {
        self.check_element(g, Place::Singular, draws)?;
        self.near_identity(draws).iter().try_for_each(|step| {
            self.check_element(&self.group().multiply(g, step), Place::Singular, draws)
        })
    }

    fn check_coset(&self, cube: &Vec<f64>, place: Place) -> Result<(), Failure> {
        self.referee.begin(Law::Coset, self.level, cube);
        let x = self.group().coset(cube);
        let components = row::components(&x);
        self.referee.require(row::gap(&components, &components), self.tolerance)?;
        self.check_section(&x, place)
    }

    fn check_section(&self, x: &G::Coset, place: Place) -> Result<(), Failure> {
        let group = self.group();
        self.law(Law::Section, x, || {
            let g = group.section(x);
            [drift(group, &g), self.coset_gap(&group.project(&g), x, place)]
        })
    }

    fn check_element(
        &self,
        g: &G::Element,
        place: Place,
        draws: &mut Draws,
    ) -> Result<(), Failure> {
        let (a, b) = (self.sample(draws), self.sample(draws));
        self.check_group_laws(g, &a, &b, draws)?;

        let group = self.group();
        self.referee.begin(Law::Section, self.level, g);
        let x = group.project(g);
        self.check_section(&x, place)?;
        if let Some(subgroup) = self.subgroup() {
            self.check_subgroup(subgroup, g, place, draws)?;
        }
        self.law(Law::RoundTrip, g, || {
            let (y, h) = group.split(g);
            let plain = match &h {
                Some(h) => group.multiply(&group.section(&y), &group.embed(h)),
                None => group.section(&y),
            };
            [
                self.coset_gap(&x, &y, place),
                self.subgroup().zip(h.as_ref()).map_or(0.0, |(subgroup, h)| drift(subgroup, h)),
                distance(group, &group.join(&y, h.as_ref()), g),
                distance(group, &plain, g),
            ]
        })
    }

    fn check_group_laws(
        &self,
        g: &G::Element,
        a: &G::Element,
        b: &G::Element,
        draws: &mut Draws,
    ) -> Result<(), Failure> {
        let (group, e) = (self.group(), &self.group().identity());
        let times = |a: &G::Element, b: &G::Element| group.multiply(a, b);
        let gap = |a: G::Element, b: &G::Element| distance(group, &a, b);

        self.law(Law::Drift, g, || [drift(group, g)])?;
        self.law(Law::Identity, g, || [gap(times(e, g), g), gap(times(g, e), g)])?;
        self.law(Law::Inverse, g, || {
            let inverse = group.inverse(g);
            [gap(times(&inverse, g), e), gap(times(g, &inverse), e)]
        })?;
        self.law(Law::Drift, g, || [drift(group, &times(g, a)), drift(group, &group.inverse(g))])?;
        self.law(Law::Associativity, g, || [gap(times(&times(g, a), b), &times(g, &times(a, b)))])?;
        self.law(Law::Renormalization, g, || {
            let (mut kept, mut mended) = (g.clone(), g.clone());
            // Away from 0, so that a component which is cut to an integer stays as it is.
            let push = |x: &f64| x * (1.0 + PUSH * draws.uniform());
            row::read(&mut mended, &row::components(g).iter().map(push).collect::<Vec<_>>());
            group.renormalize(&mut kept);
            group.renormalize(&mut mended);
            [gap(kept, g), drift(group, &mended)]
        })
    }

    fn check_subgroup(
        &self,
        subgroup: &G,
        g: &G::Element,
        place: Place,
        draws: &mut Draws,
    ) -> Result<(), Failure> {
        let group = self.group();
        let dimension = self.chain.cube_dimension() - group.coset_dimension();
        let [h, k] = [(); 2].map(|()| self.chain.image_from(1, &draws.point(dimension)));
        let x = group.project(g);
        self.law(Law::Subgroup, g, || {
            let embedded = group.embed(&h);
            let product = group.multiply(&embedded, &group.embed(&k));
            [
                drift(group, &embedded),
                distance(subgroup, &group.restrict(&embedded), &h),
                distance(group, &group.embed(&subgroup.multiply(&h, &k)), &product),
                self.coset_gap(&group.project(&group.multiply(g, &embedded)), &x, place),
            ]
        })?;
        // At a jump of the section, rounding in the coset may change the other part.
        if place == Place::Generic {
            self.law(Law::RoundTrip, g, || {
                let (y, back) = group.split(&group.join(&x, Some(&h)));
                let rest = back.map_or(f64::INFINITY, |back| distance(subgroup, &back, &h));
                [self.coset_gap(&x, &y, place), rest]
            })?;
        }
        Ok(())
    }

    /// How far apart two cosets are. At a singular place one coset may have two
    /// names, as the angles 0 and 2π do, so it is enough that φ(x)⁻¹φ(y) is in H.
    fn coset_gap(&self, x: &G::Coset, y: &G::Coset, place: Place) -> f64 {
        let gap = row::gap(&row::components(x), &row::components(y));
        if place == Place::Generic || gap <= self.tolerance || gap.is_infinite() {
            return gap;
        }
        let group = self.group();
        let quotient = group.multiply(&group.inverse(&group.section(x)), &group.section(y));
        let in_subgroup = match self.subgroup() {
            Some(_) => group.embed(&group.restrict(&quotient)),
            None => group.identity(),
        };
        gap.min(distance(group, &quotient, &in_subgroup))
    }
}
