//! The laws about distributions.

use lowdisc::Space;

use super::exact::drift;
use super::points::Draws;
use super::waves::{Tally, Waves, at_powers};
use super::{Failure, Law, Trial};
use crate::CosetSection;

/// Enough points to see a missing component, which moves a mean by about its range.
pub(super) const LEAST_COUNT: u64 = 512;

/// The number of random elements to translate by, on each side.
const TRANSLATIONS: usize = 3;

impl<G: CosetSection> Trial<'_, G> {
    pub(super) fn check_invariance(&self, draws: &mut Draws) -> Result<(), Failure> {
        let laws = [[Law::LeftInvariance; TRANSLATIONS], [Law::RightInvariance; TRANSLATIONS]];
        let moves: Vec<_> =
            laws.concat().into_iter().map(|law| (law, self.sample(draws))).collect();
        self.check_translations(&moves, self.count, draws)
    }

    /// Checks elements that did not come from the sampler. A sampler of a subgroup
    /// is invariant under its own elements, and only these can show it up.
    pub(super) fn check_members(
        &self,
        members: &[G::Element],
        count: u64,
        draws: &mut Draws,
    ) -> Result<(), Failure> {
        if members.is_empty() {
            return Ok(());
        }
        members.iter().try_for_each(|g| self.check_around(g, draws))?;
        let moves: Vec<_> = members.iter().map(|g| (Law::Coverage, g.clone())).collect();
        self.check_translations(&moves, count, draws)
    }

    fn check_translations(
        &self,
        moves: &[(Law, G::Element)],
        count: u64,
        draws: &mut Draws,
    ) -> Result<(), Failure> {
        let (group, waves) = (self.group(), Waves::new(self, draws));
        let mut tallies = vec![Tally::default(); moves.len()];
        for _ in 0..count {
            let u = self.sample(draws);
            let before = waves.at(&u);
            for ((law, g), tally) in moves.iter().zip(&mut tallies) {
                self.referee.begin(*law, self.level, g);
                let (a, b) = if *law == Law::RightInvariance { (&u, g) } else { (g, &u) };
                tally.add(&waves.at(&group.multiply(a, b)), &before);
            }
        }
        moves.iter().zip(&tallies).try_for_each(|((law, g), tally)| {
            self.referee.begin(*law, self.level, g);
            tally.judge(self)
        })
    }
}

/// Compares a map with the chain's, by its elements, their powers, and each part that
/// splits off.
pub(super) fn check_space<G: CosetSection>(
    trials: &[Trial<'_, G>],
    space: &impl Space<Element = G::Element>,
) -> Result<(), Failure> {
    let (top, draws) = (&trials[0], &mut Draws::new(trials.len() as u64));
    let (referee, nowhere) = (top.referee, Vec::<f64>::new());
    let image = |cube: &Vec<f64>| {
        referee.begin(Law::Space, 0, cube);
        let g = space.map(cube).map_err(|error| referee.abandon(error))?;
        referee.require(drift(top.group(), &g), top.tolerance).map(|()| g)
    };
    referee.begin(Law::Space, 0, &nowhere);
    for cube in draws.landmarks(space.cube_dimension()) {
        image(&cube)?;
    }

    let waves: Vec<_> = trials.iter().map(|trial| Waves::new(trial, draws)).collect();
    let mut tallies = vec![Tally::default(); trials.len()];
    let (mut joint, powers) =
        (Tally::default(), |g: &_| at_powers(top.group(), g, trials.len() + 2));
    for _ in 0..top.count {
        let (a, b) = (top.sample(draws), image(&draws.point(space.cube_dimension()))?);
        joint.add(&powers(&a), &powers(&b));
        let mut pair = Some((a, b));
        for ((trial, waves), tally) in trials.iter().zip(&waves).zip(&mut tallies) {
            let Some((a, b)) = pair else { break };
            tally.add(&waves.at(&a), &waves.at(&b));
            pair = trial.group().split(&a).1.zip(trial.group().split(&b).1);
        }
    }
    trials.iter().zip(&tallies).chain([(top, &joint)]).try_for_each(|(trial, tally)| {
        referee.begin(Law::Space, trial.level, &nowhere);
        tally.judge(trial)
    })
}
