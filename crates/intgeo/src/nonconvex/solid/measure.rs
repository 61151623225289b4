//! The steps from a surface to its solid's measures.

use lowdisc::{Estimate, Integrator};

use super::contacts::contacts;
use super::findings::{Ambiguity, Doubt, Opening};
use super::lines::Lines;
use super::pieces::{pieces, samples};
use super::roles::{Role, roles};
use super::sums::{Sums, sides, sums};
use super::surface::Surface;
use super::survey::Survey;
use crate::Error;
use crate::nonconvex::units::Units;

#[derive(Clone, Debug)]
pub(in crate::nonconvex) struct Solid {
    source: Source,
    /// Why the two readings differ, if they do.
    doubt: Option<Doubt>,
}

#[derive(Clone, Debug)]
enum Source {
    /// For each reading.
    Sums(Box<[Sums; 2]>),
    Lines(Box<Lines>),
}

impl Solid {
    pub(in crate::nonconvex) fn new(surface: Surface) -> Result<Self, Opening> {
        let contacts = contacts(&surface);
        let pieces = contacts.as_ref().and_then(|contacts| pieces(&surface, contacts));
        let is_cut = pieces.is_some();
        let survey = Survey::new(&surface, pieces.unwrap_or_else(|| samples(&surface)))?;
        let roles = roles(&surface, &survey, &contacts.unwrap_or_default());
        let doubt = doubt(&survey, &roles);

        let sums = |reading| is_cut.then(|| sums(&surface, &survey, &roles, reading)).flatten();
        let source = match (sums(0), sums(usize::from(doubt.is_some()))) {
            (Some(first), Some(second)) => Source::Sums(Box::new([first, second])),
            _ => Source::Lines(Box::new(Lines { surface, weights: survey.weights, roles })),
        };
        Ok(Self { source, doubt })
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
        reading: usize,
        units: &Units,
        integrator: &Integrator<'_>,
    ) -> Result<Estimate, Error> {
        match &self.source {
            Source::Sums(sums) => restore(sums[reading].volume, 3, units),
            Source::Lines(lines) => lines.volume(reading, units, integrator),
        }
    }
}

/// The doubt about a part around the first place where the readings differ.
fn doubt(survey: &Survey, roles: &[Role]) -> Option<Doubt> {
    let sides = |sight, reading| sides(sight, &survey.weights, roles, reading);
    let mut wide = survey.sights.iter().filter(|sight| !sight.piece.is_narrow);
    let sight = wide.find(|sight| sides(sight, 0) != sides(sight, 1))?;
    let doubt = sight.around.iter().find_map(|around| {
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
