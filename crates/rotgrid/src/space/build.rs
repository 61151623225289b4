//! The steps from the search's sites to a finished grid.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_2;

use pointgroup::parts::Action;
use pointgroup::vector::{Vector, axis, scaled, unit};

use super::GridSpace;
use crate::geometry::mesh::{for_each_cell, reach};
use crate::geometry::radius::{covering_radius, hull_work, radius_among};
use crate::geometry::volume::share;
use crate::meter::{Meter, Progress};
use crate::search::{Goal, HIGH_ORDER, search};
use crate::{Error, Grid};

/// Builds the grid for a goal that is within the limits.
pub(super) fn build<const D: usize>(
    space: GridSpace,
    goal: Goal,
    progress: Progress<'_>,
) -> Result<Grid, Error> {
    let (class, own) = (space.class(), Action::<D>::new(space.class()));
    // The last trial overruns the budget, and the hull comes after it.
    let mut meter =
        Meter::new(goal.effort::<D>(class).budget * 5 / 4 + hull_work(D) as u64, progress);
    let found = search((class, &own), goal, &mut meter)?;
    let (mut points, mut weights) = (Vec::new(), Vec::new());
    let radius = if let Some((supergroup, covering)) = found {
        let (action, sites, guess) =
            (&supergroup.action, &covering.sites, 1.0001 * covering.radius);
        let (has_circles, mut neighbours) =
            (D == 4 && class.family.order() > HIGH_ORDER, BTreeMap::new());
        for_each_cell(action, sites, reach(guess), &mut meter, |view| {
            if has_circles {
                let images = view.neighbours().filter(|image| image.map > 0);
                neighbours.extend(images.map(|image| ((image.site, image.map), image.at)));
            }
            let share = share(view.cell) / view.twins.len() as f64;
            for (point, part) in supergroup.points(&sites[view.site], view.twins.len() > 1) {
                points.push(unit(&point));
                weights.push(share * part);
            }
        })?;
        let near = has_circles.then(|| radius_among(sites, neighbours.into_values(), &mut meter));
        match near.transpose()?.flatten().filter(|&radius| radius <= guess) {
            Some(radius) => radius,
            None => covering_radius(action, sites, guess, &mut meter)?,
        }
    } else {
        points = fewest(&own, goal.estimate());
        weights = vec![1.0; points.len()];
        covering_radius(&own, &points, FRAC_PI_2, &mut meter)?
    };
    meter.finish()?;
    let total: f64 = weights.iter().sum();
    weights.iter_mut().for_each(|weight| *weight /= total);
    let radius_degrees = space.domain().degrees(radius);
    let (count, points) = (points.len(), space.in_own_axes(points));
    Ok(Grid { points, weights, count, radius_degrees, in_plane_steps: None })
}

/// The grid for a resolution so coarse that a hole may be a hemisphere. One point is enough if the
/// group moves it along a great circle. A sphere with no symmetry needs two.
fn fewest<const D: usize>(own: &Action<D>, count: usize) -> Vec<Vector<D>> {
    let is_moved = |point: &Vector<D>| own.stabiliser_order(point) < own.maps.len();
    let axes = if D == 4 { [3; 3] } else { [1, 0, 2] }.map(axis);
    let point = own.fold(&axes.into_iter().find(is_moved).unwrap_or(axes[0]));
    if own.maps.len() == 1 && count > 1 { vec![point, scaled(-1.0, &point)] } else { vec![point] }
}
