//! The volume and the area from the pieces of the boundary, with a check.
//!
//! Over the boundary of any solid, ∫ *n* d*A* = 0 and ∫ *x* *n*ᵀ d*A* = *V*·*I*, by the divergence
//! theorem. The trace gives the volume. The other eleven equations fail if a piece was lost or
//! put on the wrong side, and a result is called exact only if they hold.

use lowdisc::{Estimate, Stop};
use nalgebra::Matrix3;

use super::pieces::Moments;
use super::roles::{Role, is_inside};
use super::surface::Surface;
use super::survey::{Observation, Survey};
use super::weights::Weights;

/// The part of the area that the check may find missing. Triangles that cross at the least angle
/// at which they are not flush, 10⁻⁶, agree on where they do to about 10⁻¹⁰.
const TOLERANCE: f64 = 1e-9;

/// A bound below this fraction of area times size is the rounding of any sum, and is not reported.
const NEGLIGIBLE: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(super) struct Sums {
    pub(super) volume: Estimate,
    pub(super) area: Estimate,
}

/// Whether the body is behind a piece, and whether it is in front.
pub(super) fn sides(
    observation: &Observation,
    weights: &Weights,
    roles: &[Role],
    interpretation: usize,
) -> [bool; 2] {
    [0, 1].map(|side| {
        let counts = observation.around.iter().map(|around| {
            let depth = weights.rules[around.part][interpretation]
                .depth(around.windings[interpretation][side]);
            roles[around.part].counts[interpretation] * depth
        });
        is_inside(interpretation, counts.sum())
    })
}

/// The measures in one interpretation, if the check passes. Their errors bound what closing gaps
/// changed.
pub(super) fn sums(
    surface: &Surface,
    survey: &Survey,
    roles: &[Role],
    interpretation: usize,
) -> Option<Sums> {
    let (mut boundary, mut size) = (Moments::default(), 0f64);
    let (mut gap, mut seams) = (surface.seams.gap, surface.seams.length);
    for observation @ Observation { piece, .. } in &survey.observations {
        gap = gap.max(observation.gap);
        seams += piece.cut_length;
        let [behind, front] = sides(observation, &survey.weights, roles, interpretation);
        if observation.is_first && behind != front {
            // Each cluster's boundary is closed by itself, so it can have an origin near by.
            let part = surface.part(piece.face);
            let (own, largest) = (&surface.parts[part], &surface.parts[roles[part].largest]);
            let (shift, sign) = (own.origin - largest.origin, if behind { 1.0 } else { -1.0 });
            boundary.area += piece.moments.area;
            boundary.normal += piece.moments.normal * sign;
            boundary.flux += (piece.moments.flux + shift * piece.moments.normal.transpose()) * sign;
            size = size.max(shift.norm() + own.size);
        }
    }
    let volume = boundary.flux.trace() / 3.0;
    let defect =
        (boundary.flux - Matrix3::identity() * volume).amax() + boundary.normal.amax() * size;

    // Taking faces as flush leaves a strip of their gap's width along their outlines.
    let whole: f64 = surface.patches.list.iter().map(|patch| patch.area).sum();
    let seen: f64 =
        survey.observations.iter().map(|observation| observation.piece.moments.area).sum();
    let allowed = gap * seams + TOLERANCE * whole;
    if !(defect <= allowed * size && whole - seen <= allowed) {
        return None;
    }
    let exact = |value: f64, bound: f64, scale: f64| {
        Estimate::new(
            value.max(0.0),
            if bound > NEGLIGIBLE * scale { bound } else { 0.0 },
            0,
            Stop::Exact,
        )
    };
    Some(Sums {
        volume: exact(volume, gap * whole + defect, whole * size),
        area: exact(boundary.area, gap * seams, whole),
    })
}
