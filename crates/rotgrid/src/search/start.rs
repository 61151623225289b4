//! The sites with which a trial starts.

use std::f64::consts::{PI, TAU};

use pointgroup::parts::{Family, Wedge};
use pointgroup::vector::{Vector, resized};

use super::lattice::Pose;
use super::random::Random;
use super::supergroup::Supergroup;
use super::trial::Outcome;
use crate::Error;
use crate::meter::Meter;

/// At most `sites` new sites, for the trial with this number under a supergroup.
pub(super) fn fresh<const D: usize>(
    supergroup: &Supergroup<'_, D>,
    sites: usize,
    trial: usize,
    random: &mut Random,
    meter: &mut Meter<'_>,
) -> Result<Vec<Vector<D>>, Error> {
    if D == 3
        && let Family::Cyclic(n) | Family::Dihedral(n) = supergroup.class.family
    {
        // A wedge that is narrower than two steps is best covered by one row, from the pole down.
        let span = if Wedge::of(supergroup.class).has_flip { PI / 2.0 } else { PI };
        let step = span / sites as f64;
        if step > PI / n as f64 && trial.is_multiple_of(2) {
            let site = |k| {
                let (sin, cos) = libm::sincos(step * (k as f64 + 0.5));
                let (y, x) = libm::sincos(TAU * random.uniform());
                resized(&[sin * x, sin * y, cos])
            };
            return Ok((0..sites).map(site).collect());
        }
    }
    // Among few sites, a lattice with the zone's own symmetry may fit especially well, as 27 do
    // in the cubic zone.
    if sites < 100 && (trial == 0 || random.below(16) == 0) {
        return supergroup.zone.lattice(sites, Pose::CENTRED, meter);
    }
    // The seams need extra sites, which the trial adds. They go as the zone's surface, and 0.3
    // of that was best from 250 to 28,000 sites.
    let surface = libm::pow(sites as f64, 1.0 - 1.0 / (D - 1) as f64);
    let spared = 0.3 * surface * if trial == 0 { 1.0 } else { 2.0 * random.uniform() };
    supergroup.zone.lattice(sites - spared as usize, Pose::random::<D>(random), meter)
}

/// The sites of an earlier trial without `surplus` and a few more of them, which are chosen at
/// random among the most crowded. The next trial adds new ones in the deepest holes.
pub(super) fn thinned<const D: usize>(
    earlier: &Outcome<D>,
    surplus: usize,
    random: &mut Random,
) -> Vec<Vector<D>> {
    let mut order = earlier.crowded.clone();
    let dropped = surplus.max(1) + random.below(2 + order.len() / 200);
    let pool = (3 * dropped + 4).min(order.len());
    for at in 0..dropped.min(pool) {
        order.swap(at, at + random.below(pool - at));
    }
    order.iter().skip(dropped).map(|&site| earlier.last.sites[site as usize]).collect()
}
