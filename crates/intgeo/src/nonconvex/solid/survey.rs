//! The winding numbers on both sides of each piece, and the choice of each part's cycle by them.

use super::cells::voids;
use super::cycles::{Equations, Rule};
use super::findings::Opening;
use super::pieces::Piece;
use super::surface::Surface;
use super::weights::Weights;
use crate::nonconvex::vector::Vector;
use crate::parallel;

/// Added to a piece's unit normal to give a line's direction. They are arbitrary, so that a line
/// meets no edge of a regular mesh, and short, so that it stays steep.
const TILTS: [[f64; 3]; 3] =
    [[0.1371, -0.2193, 0.1759], [-0.2417, 0.0931, 0.1583], [0.0773, 0.1949, -0.2311]];

/// One part's winding numbers at a piece.
pub(super) struct Around {
    pub(super) part: usize,
    /// For each interpretation, the numbers behind the piece and in front of it.
    pub(super) windings: [[i64; 2]; 2],
}

/// The winding numbers at a piece, as found along a line through it.
pub(super) struct Observation {
    pub(super) piece: Piece,
    /// The parts that wind around either side, in rising order.
    pub(super) around: Vec<Around>,
    /// Whether it is the first of the faces that lie on each other here, which counts for all.
    pub(super) is_first: bool,
    /// The widest gap between those faces.
    pub(super) gap: f64,
}

impl Observation {
    /// Whether both sides of the piece are inside parts of some kind.
    pub(super) fn is_within(&self, is_of_kind: impl Fn(usize) -> bool) -> bool {
        let parts = || self.around.iter().filter(|around| is_of_kind(around.part));
        (0..2).all(|side| parts().any(|around| around.windings[0][side] != 0))
    }

    pub(super) fn windings(&self, part: usize) -> [[i64; 2]; 2] {
        let found = self.around.binary_search_by_key(&part, |around| around.part);
        found.map_or_else(|_| Default::default(), |at| self.around[at].windings)
    }
}

pub(super) struct Survey {
    pub(super) weights: Weights,
    pub(super) observations: Vec<Observation>,
}

/// The parts of several patches.
fn branched(surface: &Surface) -> impl Iterator<Item = usize> {
    (0..surface.parts.len()).filter(|&part| surface.parts[part].patches.len() > 1)
}

/// The weights before any line is cast. A part of several patches uses the winding in the file,
/// unless that gives no cycle.
pub(super) fn first_weights(surface: &Surface) -> Result<Weights, Opening> {
    let mut weights = Weights::new(surface);
    for part in branched(surface) {
        let equations = Equations::new(surface, &surface.parts[part]);
        match equations.as_written().or_else(|| equations.by_majority()) {
            Some(cycle) => weights.set(surface, part, [&cycle; 2]),
            None => classify_by_cells(surface, part, &mut weights)?,
        }
    }
    Ok(weights)
}

fn classify_by_cells(surface: &Surface, part: usize, weights: &mut Weights) -> Result<(), Opening> {
    let equations = Equations::new(surface, &surface.parts[part]);
    let Some(random) = equations.random() else {
        return Opening::check_time().and(Err(Opening::Branched));
    };
    let written = equations.as_written();
    weights.set(surface, part, [&random, written.as_ref().unwrap_or(&random)]);
    Ok(())
}

impl Survey {
    /// Starts from the [`first_weights`]. If a part's own pieces contradict the winding in the
    /// file, the part is classified by its cells instead.
    pub(super) fn new(
        surface: &Surface,
        weights: Weights,
        pieces: Vec<Piece>,
    ) -> Result<Self, Opening> {
        let mut survey = Self::with(surface, weights, pieces)?;
        let observations = survey.by_part(surface);
        let wound = branched(surface).filter(|&part| survey.weights.rules[part][0] == Rule::Wound);
        let needed_rules: Vec<_> =
            wound.map(|part| (part, needed_rule(part, &observations[part]))).collect();
        let mut refuted = Vec::new();
        for (part, rule) in needed_rules {
            survey.weights.rules[part] = [rule; 2];
            refuted.extend((rule == Rule::Random).then_some(part));
        }
        if !refuted.is_empty() {
            refuted
                .into_iter()
                .try_for_each(|part| classify_by_cells(surface, part, &mut survey.weights))?;
            let pieces =
                survey.observations.into_iter().map(|observation| observation.piece).collect();
            survey = Self::with(surface, survey.weights, pieces)?;
        }
        survey.empty_the_voids(surface);
        Ok(survey)
    }

    fn with(surface: &Surface, weights: Weights, pieces: Vec<Piece>) -> Result<Self, Opening> {
        let cast_line = |&piece: &Piece| {
            Some(TILTS.iter().find_map(|&tilt| cast_line(surface, &weights, piece, tilt.into())))
        };
        let observations = parallel::try_map(&pieces, cast_line).ok_or(Opening::OutOfTime)?;
        Ok(Self { observations: observations.into_iter().flatten().collect(), weights })
    }

    fn empty_the_voids(&mut self, surface: &Surface) {
        let of_part = |(part, observations): (usize, &Vec<&Observation>)| {
            let face = |observation: &&Observation| {
                (surface.patch(observation.piece.face), observation.windings(part)[0])
            };
            match self.weights.rules[part][0] {
                Rule::Wound | Rule::Signed => Vec::new(),
                Rule::Random => {
                    voids(&observations.iter().map(face).collect(), &surface.patches.list)
                }
            }
        };
        self.weights.voids = self.by_part(surface).iter().enumerate().map(of_part).collect();
        for around in self.observations.iter_mut().flat_map(|observation| &mut observation.around) {
            around.windings[0] =
                around.windings[0].map(|sum| self.weights.winding(around.part, 0, sum));
        }
    }

    /// For each part, the observations that show where it lies: those of its wide pieces, if it has
    /// any.
    pub(super) fn by_part(&self, surface: &Surface) -> Vec<Vec<&Observation>> {
        let mut by_part = vec![Vec::new(); surface.parts.len()];
        self.observations.iter().for_each(|observation| {
            by_part[surface.part(observation.piece.face)].push(observation)
        });
        for observations in &mut by_part {
            if observations.iter().any(|observation| !observation.piece.is_narrow) {
                observations.retain(|observation| !observation.piece.is_narrow);
            }
        }
        by_part
    }
}

/// The rule that a part needs, given the winding numbers that it has as it is wound.
fn needed_rule(part: usize, observations: &[&Observation]) -> Rule {
    let is_covered = |observation: &&Observation| observation.is_within(|other| other != part);
    // Every face has solid on at least one side, which may be another part's.
    if observations
        .iter()
        .any(|observation| observation.windings(part)[0] == [0, 0] && !is_covered(observation))
    {
        return Rule::Random;
    }
    let windings = || observations.iter().flat_map(|observation| observation.windings(part)[0]);
    if windings().all(|w| w >= 0) || windings().all(|w| w <= 0) {
        return Rule::Wound;
    }
    // In the open, both signs mean a mirrored solid, which would cancel those that it overlaps.
    if observations.iter().all(is_covered) { Rule::Signed } else { Rule::Random }
}

/// Gives `None` if the line has slipped through an edge: it then misses the piece, or ends inside
/// some part.
fn cast_line(
    surface: &Surface,
    weights: &Weights,
    piece: Piece,
    tilt: Vector,
) -> Option<Observation> {
    let (face, triangles) = (piece.face, surface.triangles());
    let direction = (surface.normal(face).try_normalize(0.0)? + tilt).normalize();
    let (mut steps, mut is_met, mut is_first, mut widest) = (Vec::new(), false, true, 0f64);
    surface.cross(piece.point, direction, |crossing| {
        let other = crossing.triangle;
        let slack = surface.slack(face, other);
        let gap = if other == face {
            Some(0.0)
        } else if crossing.distance.abs() <= 4.0 * slack {
            triangles[face].flush_gap(&triangles[other], slack)
        } else {
            None
        };
        is_met |= other == face;
        is_first &= gap.is_none() || other >= face;
        widest = widest.max(gap.unwrap_or(0.0));
        // The line goes through three stages: to the back of the piece, to its front, and out.
        let stage = if gap.is_some() { 1 } else { 2 * usize::from(crossing.distance > 0.0) };
        steps.push((surface.part(other), stage, weights.step(surface, &crossing)));
    });

    steps.sort_unstable_by_key(|step| step.0);
    let mut around = Vec::new();
    for steps in steps.chunk_by(|a, b| a.0 == b.0) {
        let part = steps[0].0;
        let winding = |interpretation: usize, stage: usize| {
            let sum = steps
                .iter()
                .filter(|step| step.1 <= stage)
                .map(|step| step.2[interpretation])
                .sum();
            weights.winding(part, interpretation, sum)
        };
        is_met &= winding(0, 2) == 0 && winding(1, 2) == 0;
        let windings =
            [0, 1].map(|interpretation| [0, 1].map(|stage| winding(interpretation, stage)));
        if windings != [[0; 2]; 2] {
            around.push(Around { part, windings });
        }
    }
    is_met.then_some(Observation { piece, around, is_first, gap: widest })
}
