//! The steps from a surface to its solid's measures.

use lowdisc::{Estimate, Integrator};
use worklimit::Limit;

use super::contacts::contacts;
use super::findings::{Ambiguity, Doubt, Opening};
use super::lines::Lines;
use super::pieces::{pieces, samples};
use super::roles::{Role, roles};
use super::sums::{Sums, sides, sums};
use super::surface::Surface;
use super::survey::{Survey, first_weights};
use crate::Error;
use crate::nonconvex::units::Units;

/// The share of the time that the exact boundary may take. The rest is for the samples that tell
/// solids from cavities without it, which are far fewer than its pieces.
const EXACT_SHARE: f64 = 0.7;

#[derive(Clone, Debug)]
pub(in crate::nonconvex) struct Solid {
    source: Source,
    /// Why the two interpretations differ, if they do.
    doubt: Option<Doubt>,
    /// Whether the time ran out before cavities were sought, so that every part counts as solid.
    pub(in crate::nonconvex) may_hide_cavities: bool,
}

#[derive(Clone, Debug)]
enum Source {
    /// For each interpretation.
    Sums(Box<[Sums; 2]>),
    Lines(Box<Lines>),
}

impl Solid {
    pub(in crate::nonconvex) fn new(surface: Surface) -> Result<Self, Opening> {
        let weights = first_weights(&surface)?;
        let in_time = |pieces| match Survey::new(&surface, weights.clone(), pieces) {
            Err(Opening::OutOfTime) => Ok(None),
            survey => survey.map(Some),
        };
        let (contacts, exact) = Limit::current().share(EXACT_SHARE).scope(|| {
            let contacts = contacts(&surface);
            let pieces = contacts.as_ref().and_then(|contacts| pieces(&surface, contacts));
            (contacts, pieces.map_or(Ok(None), in_time))
        });
        let (is_cut, survey) = match exact? {
            Some(survey) => (true, Some(survey)),
            None => (false, in_time(samples(&surface))?),
        };
        let Some(survey) = survey else {
            let roles = (0..surface.parts.len()).map(Role::solid).collect();
            let source = Source::Lines(Box::new(Lines { surface, weights, roles }));
            return Ok(Self { source, doubt: None, may_hide_cavities: true });
        };
        let roles = roles(&surface, &survey, &contacts.unwrap_or_default());
        let doubt = doubt(&survey, &roles);

        let sums = |interpretation| {
            is_cut.then(|| sums(&surface, &survey, &roles, interpretation)).flatten()
        };
        let source = match (sums(0), sums(usize::from(doubt.is_some()))) {
            (Some(first), Some(second)) => Source::Sums(Box::new([first, second])),
            _ => Source::Lines(Box::new(Lines { surface, weights: survey.weights, roles })),
        };
        Ok(Self { source, doubt, may_hide_cavities: false })
    }

    pub(in crate::nonconvex) fn volume(
        &self,
        units: &Units,
        integrator: &Integrator<'_>,
    ) -> Result<Estimate, Error> {
        self.volume_in(0, units, integrator)
    }

    pub(in crate::nonconvex) fn area(
        &self,
        units: &Units,
        integrator: &Integrator<'_>,
    ) -> Result<Estimate, Error> {
        match &self.source {
            Source::Sums(sums) => restore(sums[0].area, 2, units),
            Source::Lines(lines) => lines.area(units, integrator),
        }
    }

    pub(in crate::nonconvex) fn ambiguity(
        &self,
        units: &Units,
        integrator: &Integrator<'_>,
    ) -> Result<Option<Ambiguity>, Error> {
        let ambiguity =
            |doubt| Ok(Ambiguity { doubt, volume: self.volume_in(1, units, integrator)? });
        self.doubt.map(ambiguity).transpose()
    }

    fn volume_in(
        &self,
        interpretation: usize,
        units: &Units,
        integrator: &Integrator<'_>,
    ) -> Result<Estimate, Error> {
        match &self.source {
            Source::Sums(sums) => restore(sums[interpretation].volume, 3, units),
            Source::Lines(lines) => lines.volume(interpretation, units, integrator),
        }
    }
}

/// The doubt about a part around the first place where the interpretations differ.
fn doubt(survey: &Survey, roles: &[Role]) -> Option<Doubt> {
    let sides =
        |observation, interpretation| sides(observation, &survey.weights, roles, interpretation);
    let mut wide = survey.observations.iter().filter(|observation| !observation.piece.is_narrow);
    let observation = wide.find(|observation| sides(observation, 0) != sides(observation, 1))?;
    let doubt = observation.around.iter().find_map(|around| {
        let (role, [first, second]) =
            (roles[around.part], around.windings.map(|sides| sides.map(|w| w != 0)));
        if first != second {
            return Some(Doubt::Enclosed);
        }
        (role.counts[0].signum() != role.counts[1].signum()).then_some(role.doubt)
    });
    // Otherwise cavities overlap, where the non-zero rule has solid again.
    Some(doubt.unwrap_or(Doubt::Inverted))
}

fn restore(mut measure: Estimate, order: usize, units: &Units) -> Result<Estimate, Error> {
    measure.value = units.restore(measure.value, order)?;
    measure.error = (0..order).fold(measure.error, |error, _| error * units.scale);
    Ok(measure)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::time::Duration;

    use super::*;
    use crate::nonconvex::tree::Tree;
    use crate::nonconvex::triangle::Triangle;
    use crate::nonconvex::vector::Vector;

    /// No public call can make the time end at just this step.
    #[test]
    fn with_no_time_for_cavities_every_part_is_solid() {
        let corners = [[-1.0; 3], [3.0, -1.0, -1.0], [-1.0, 3.0, -1.0], [-1.0, -1.0, 3.0]];
        let units = Units::of(3, corners.iter().map(|corner| &corner[..]), 0.0);
        let tetrahedron = |size: f64, first: u32| {
            [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]].map(|face: [u32; 3]| Triangle {
                corners: face.map(|i| Vector::from(corners[i as usize]) * (size / units.scale)),
                vertices: face.map(|i| first + i),
            })
        };
        let tree = Tree::new([tetrahedron(1.0, 0), tetrahedron(0.5, 4)].concat());
        let surface = Surface::new(Arc::new(tree), 0.0, units.scale).unwrap();
        let late = Limit::NONE.within(Duration::ZERO);
        for (limit, is_late, exact) in [(Limit::NONE, false, 28.0 / 3.0), (late, true, 32.0 / 3.0)]
        {
            let solid = limit.scope(|| Solid::new(surface.clone())).unwrap();
            let volume = solid.volume(&units, &Integrator::new()).unwrap();
            assert_eq!(solid.may_hide_cavities, is_late);
            assert!((volume.value - exact).abs() < 0.003 * exact, "{volume}");
        }
    }
}
