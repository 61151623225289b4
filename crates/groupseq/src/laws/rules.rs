//! The law that a quadrature rule is exact.
//!
//! It needs no known integral. A randomly rotated rule is unbiased, so if every rotation gives a
//! polynomial the same mean, that mean is the integral.

use lowdisc::Space;
use lowdisc::parts::Purpose;

use super::points::Draws;
use super::{Failure, Law, Trial};
use crate::CosetSection;

/// The highest degree and the most points to try. A wrong count of nodes shows in the first few
/// degrees, and this many points cost no more than the other laws.
const HIGHEST_DEGREE: u32 = 6;
const MOST_POINTS: u64 = 20_000;

impl<G: CosetSection> Trial<'_, G> {
    pub(super) fn check_rules(&self, draws: &mut Draws) -> Result<(), Failure> {
        self.referee.begin(Law::Rule, self.level, &Vec::<f64>::new());
        let Some(rules) = self.chain.capabilities().rules() else { return Ok(()) };
        for degree in 1..=rules.highest_degree(MOST_POINTS, Purpose::Degree).min(HIGHEST_DEGREE) {
            // A power of a random linear function with a constant term has a part in every
            // representation up to its degree. It is scaled to lie between −1 and 1.
            let origin = self.group().position(&self.sample(draws));
            let direction: Vec<_> = draws.point(origin.len()).iter().map(|u| u - 0.5).collect();
            let size = |x: &[f64]| x.iter().map(|x| x * x).sum::<f64>().sqrt();
            let scale = (size(&origin) * size(&direction)).max(1e-6);
            let polynomial = |g: &G::Element| {
                let position = self.group().position(g);
                let height: f64 = position.iter().zip(&direction).map(|(x, d)| x * d).sum();
                (0.25 + 0.75 * height / scale).powi(degree as i32)
            };
            self.referee.begin(Law::Rule, self.level, &f64::from(degree));
            let mean = |seed| {
                let rule = self.chain.rule_of_degree(degree, seed);
                rule.and_then(|rule| rule.mean(polynomial))
                    .map_err(|error| self.referee.abandon(error))
            };
            let (first, second) = (mean(0)?, mean(1)?);
            self.referee.require(first - second, self.tolerance * first.abs().max(1.0))?;
        }
        Ok(())
    }
}
