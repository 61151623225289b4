//! Local coordinates on any group, from its map and its law alone.
//!
//! Let c(u) be the map from the cube, and u₀ a point at which it is smooth. Then
//! h(v) = c(u₀)⁻¹·c(u₀ + v/N) is near the identity, and h(v)^N is close to the exponential of a
//! linear function of v, also where v is too long for the cube. The local map about g is g·h(v)^N.

use std::sync::Arc;

use lowdisc::Space;
use lowdisc::parts::{Chart, LocalMap, TangentBasis, unit_interval};

use crate::{Chain, CosetSection, row};

/// N is 2 to this power. A larger N keeps u nearer to u₀, and multiplies the rounding error.
const SQUARINGS: i32 = 10;

/// The random elements from which the size of the group is taken.
const PROBES: u64 = 64;

pub(crate) fn of_chain<G: CosetSection>(chain: &Chain<G>) -> Chart {
    let (group, len) = (chain.group().clone(), chain.cube_dimension);
    // Maps are singular on the cube's faces, and jump at simple fractions.
    let base: Vec<f64> = (0..len as u64).map(|i| 0.3 + 0.4 * unit_interval(0, i)).collect();
    let radius = radius(chain);
    let position = move |group: &G, g: &G::Element| {
        group.position(g).into_iter().map(|x| x / radius).collect::<Vec<_>>()
    };
    let (own, back) = (chain.clone(), group.inverse(&chain.image(&base)));
    let near_identity = move |shift: &[f64]| {
        let cube: Vec<_> = base.iter().zip(shift).map(|(u, v)| (u + v).clamp(0.0, 1.0)).collect();
        own.group().multiply(&back, &own.image(&cube))
    };
    let basis = TangentBasis::new(len, len, |shift| position(&group, &near_identity(shift)));
    let dimension = basis.rank();
    let exponential = Arc::new(move |step: &[f64]| {
        let mut shift = vec![0.0; len];
        basis.add_to(&mut shift, 0.5f64.powi(SQUARINGS), step);
        (0..SQUARINGS).fold(near_identity(&shift), |h, _| group.multiply(&h, &h))
    });
    let (own, chain) = (chain.clone(), chain.clone());
    let centre = move |centre: &[f64]| -> LocalMap {
        let (group, centre, exponential) =
            (own.group().clone(), own.element(centre), exponential.clone());
        Box::new(move |step, row| {
            let mut g = group.multiply(&centre, &exponential(step));
            group.renormalize(&mut g);
            row::write(&g, row);
        })
    };
    Chart::new(dimension, centre, move |row, all| {
        all.extend(position(chain.group(), &chain.element(row)))
    })
}

/// The radius of the sphere on which the positions lie, or 1 if the group has one element. Two
/// random elements have a mean square distance of twice its square.
fn radius<G: CosetSection>(chain: &Chain<G>) -> f64 {
    let position = |seed| chain.group().position(&chain.random_from(0, seed));
    let square = |pair: u64| -> f64 {
        position(2 * pair).iter().zip(position(2 * pair + 1)).map(|(a, b)| (a - b) * (a - b)).sum()
    };
    let radius = ((0..PROBES).map(square).sum::<f64>() / (2 * PROBES) as f64).sqrt();
    if radius > 0.0 { radius } else { 1.0 }
}
