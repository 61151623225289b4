//! A bound from two sets, for a value with many independent components.
//!
//! For a single number, the difference of two sets says little about the error, since it may be
//! small by chance. Among many components, such as the bins of a spectrum, it cannot be small
//! everywhere. So the largest difference bounds the error of each.

use std::f64::consts::FRAC_1_SQRT_2;

use super::student::quantile;
use crate::integrate::history::{Moments, Set};
use crate::integrate::tolerance::norm;

/// The fewest components that must vary independently, and by similar amounts. The largest of 8
/// normal numbers is under one standard deviation 5 times in 100.
const LEAST_INDEPENDENT: f64 = 8.0;

/// The sets before the largest whose errors are compared. Four vectors in three dimensions have a
/// mean squared cosine of at least 1/9.
const COMPARED: usize = 4;

/// Each component's estimate and half-width from the two largest sets, if the components are
/// independent.
pub(super) fn estimate(sets: &[Set]) -> Option<(Vec<f64>, Vec<f64>)> {
    let (last, earlier) = sets.split_last()?;
    if (last.moments.len() as f64) < LEAST_INDEPENDENT {
        return None;
    }
    let difference = |set: &Set| -> Vec<f64> {
        set.moments.iter().zip(&last.moments).map(|(own, last)| own.mean - last.mean).collect()
    };
    let differences = earlier.last_chunk::<COMPARED>()?.each_ref().map(difference);
    let directions = differences.each_ref().map(|difference| {
        let length = norm(difference);
        difference.iter().map(|x| x / length).collect::<Vec<_>>()
    });
    // Random directions in ν dimensions have a mean squared cosine of 1/ν.
    let pairs = (0..COMPARED).flat_map(|i| (0..i).map(move |j| (i, j)));
    let cosine = |(i, j): (usize, usize)| -> f64 {
        directions[i].iter().zip(&directions[j]).map(|(a, b)| a * b).sum()
    };
    let overlap =
        pairs.clone().map(|pair| cosine(pair).powi(2)).sum::<f64>() / pairs.count() as f64;
    // A unit vector with ν equal entries has this sum of fourth powers, 1/ν.
    let concentration: f64 = directions[COMPARED - 1].iter().map(|x| x.powi(4)).sum();
    // A difference of 0 makes these NaN, which fails too.
    let is_independent =
        overlap < 1.0 / LEAST_INDEPENDENT && concentration < 3.0 / LEAST_INDEPENDENT;

    // The mean of two sets has half the standard deviation of their difference. A much larger set
    // is taken alone, and has at most 1/√2 of it.
    let is_close = 4 * earlier[earlier.len() - 1].size() > 3 * last.size();
    let (share, ratio) = if is_close { (0.5, 0.5) } else { (0.0, FRAC_1_SQRT_2) };
    let latest = &differences[COMPARED - 1];
    let bound = latest.iter().fold(0.0, |most, x| x.abs().max(most));
    // Each component also has its own interval, with one degree of freedom.
    let component = |(own, x): (&Moments, &f64)| {
        (own.mean + share * x, ratio * bound.min(quantile(1) * x.abs()))
    };
    is_independent.then(|| last.moments.iter().zip(latest).map(component).unzip())
}
