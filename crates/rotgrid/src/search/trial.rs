//! One run of the relaxation, from a wide gap to a narrow one, with sites added on the way.

use pointgroup::vector::{Vector, add_scaled, unit};

use super::random::Random;
use super::relax::Relaxation;
use super::supergroup::Supergroup;
use crate::Error;
use crate::domain::cap;
use crate::meter::Meter;

/// The first gap. From 0.05 to 0.2 the results are alike.
const WIDEST_GAP: f64 = 0.06;

/// How a trial divides its work.
#[derive(Clone, Copy, Debug)]
pub(super) struct Schedule {
    /// The rounds, and the factor by which each narrows the gap.
    rounds: usize,
    narrowing: f64,
    /// The steps between two meshes. Fifteen take about as long as a mesh.
    steps: usize,
    /// The fraction of the missing sites that a round adds. It is under 1 because a site cannot be
    /// removed again.
    filling: f64,
}

impl Schedule {
    /// The gap ends near 10⁻⁴.
    pub(super) const THOROUGH: Self = Self { rounds: 32, narrowing: 0.82, steps: 15, filling: 0.6 };

    /// The gap ends near 2·10⁻⁴, in little over half the time.
    pub(super) const QUICK: Self = Self { rounds: 16, narrowing: 0.7, steps: 22, filling: 0.8 };
}

/// The limits that a trial's covering must meet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    /// The most points.
    pub(super) count: usize,
    /// The largest covering radius, as an angle on the sphere.
    pub(super) radius: f64,
    /// Whether to use as few points as the radius allows. Otherwise it uses all that the count
    /// allows.
    pub(super) minimises_count: bool,
}

/// A set of sites, with the number of points that it gives.
#[derive(Clone, Debug)]
pub(crate) struct Covering<const D: usize> {
    pub(crate) sites: Vec<Vector<D>>,
    pub(super) count: usize,
    /// An angle on the sphere.
    pub(crate) radius: f64,
}

impl<const D: usize> Covering<D> {
    /// Up to a factor that depends only on the user's group.
    pub(super) fn thickness(&self) -> f64 {
        self.count as f64 * cap::<D>(self.radius)
    }
}

pub(super) struct Outcome<const D: usize> {
    /// The best covering that met the target.
    pub(super) passed: Option<Covering<D>>,
    /// The final sites, with the radius that they were predicted to reach.
    pub(super) last: Covering<D>,
    /// The sites of `last`, from the one that is nearest to a neighbour to the farthest.
    pub(super) crowded: Vec<u32>,
}

/// Relaxes `sites` until they converge, or show that they cannot meet the target. It is `None` if
/// they leave a hemisphere empty. A trial that minimises the count with no limit on it always
/// succeeds.
pub(super) fn run<const D: usize>(
    supergroup: &Supergroup<'_, D>,
    sites: Vec<Vector<D>>,
    guess: f64,
    (target, schedule): (Target, Schedule),
    random: &mut Random,
    meter: &mut Meter<'_>,
) -> Result<Option<Outcome<D>>, Error> {
    let Some(mut state) = Relaxation::new(&supergroup.action, sites, guess, meter)? else {
        return Ok(None);
    };
    let Schedule { rounds, narrowing, steps, filling } = schedule;
    let (mut gap, mut passed) = (WIDEST_GAP, None::<Covering<D>>);
    let mut round = 0;
    loop {
        state.advance(gap, steps, meter)?;
        round += 1;
        let count = supergroup.count(&state.sites, &state.mesh);
        let (radius, bound) = (state.mesh.radius, state.bound());
        if count <= target.count
            && radius <= passed.as_ref().map_or(target.radius, |best| best.radius)
        {
            passed = Some(Covering { sites: state.sites.clone(), count, radius });
        }

        // The radius is predicted from the lower bound. As measured, that rises by some 4% of the
        // gap while the gap closes, and a thousand sites or more end 0.07% above it.
        let lag = 0.0007 * (state.sites.len() as f64 / 1000.0).min(1.0);
        let forecast = bound * (1.0 + 0.04 * gap + lag);
        let room = target.count.saturating_sub(count);
        let wanted = match (target.minimises_count, &passed) {
            (true, Some(_)) => 0,
            // After the last round the number of new sites doubles every two, so that the trial ends.
            (true, None) if round > rounds => supergroup.index() << ((round - rounds) / 2).min(20),
            (true, None) => {
                let shortfall = cap::<D>(forecast) / cap::<D>(target.radius) - 1.0;
                (filling * shortfall.min(1.0) * count as f64).ceil() as usize
            }
            (false, _) if round == 1 => room.div_ceil(2),
            (false, _) => room,
        };
        // A few deep holes raise the bound as many shallow ones would, so only they are filled.
        let floor = if round > rounds { target.radius } else { bound * (1.0 - gap) };
        let added = fill_holes(supergroup, &state, wanted, room, floor.min(0.999 * radius), random);

        let is_growing = !added.is_empty();
        if is_growing {
            state.add(added, meter)?;
        } else if passed.is_some() || target.count < usize::MAX {
            // In the first rounds the bound may still fall, by a part of the gap.
            let is_hopeless = round > 2 && bound * (1.0 - 0.05 * gap) > target.radius;
            let is_converged = round > 4 && radius < bound * (1.0 + 1e-4);
            if is_hopeless || is_converged || round > rounds {
                let mut crowded: Vec<u32> = (0..state.sites.len() as u32).collect();
                let nearest = |site: &u32| state.mesh.nearest[*site as usize];
                crowded.sort_by(|a, b| nearest(a).total_cmp(&nearest(b)));
                let last = Covering { sites: state.sites, count, radius: forecast };
                return Ok(Some(Outcome { passed, last, crowded }));
            }
        }
        // The gap narrows at half the rate while sites are being added, and stays wide while the
        // largest holes are far above the bound.
        if !(is_growing && round < rounds / 2 && round % 2 == 1) {
            gap = (gap * narrowing).max(0.05 * (radius / bound - 1.0)).clamp(1e-5, gap);
        }
    }
}

/// New sites for about `wanted` more points and at most `room`, at the centres of the deepest
/// holes that are wider than `floor` and do not touch each other.
fn fill_holes<const D: usize>(
    supergroup: &Supergroup<'_, D>,
    state: &Relaxation<'_, D>,
    wanted: usize,
    room: usize,
    floor: f64,
    random: &mut Random,
) -> Vec<Vector<D>> {
    let (mut added, mut count) = (Vec::new(), 0);
    if wanted.min(room) == 0 || (D == 4 && room < supergroup.index()) {
        return added;
    }
    let floor = libm::tan(floor);
    let mut holes: Vec<_> = state.mesh.holes.iter().filter(|hole| hole.tangent >= floor).collect();
    holes.sort_by(|a, b| b.tangent.total_cmp(&a.tangent));
    let mut is_touched = vec![false; state.sites.len()];
    for hole in holes {
        if count >= wanted {
            break;
        } else if hole.sites.iter().any(|&site| is_touched[site as usize]) {
            continue;
        }
        // A site on an axis or a mirror stays there, which is not always best.
        let mut site = hole.centre;
        if supergroup.action.is_pinned(&site) && random.below(2) == 0 {
            site = unit(&add_scaled(&site, 0.3 * hole.tangent.min(1.0), &random.direction()));
        }
        let cost = supergroup.cost(&site);
        if count + cost <= room {
            hole.sites.iter().for_each(|&site| is_touched[site as usize] = true);
            count += cost;
            added.push(site);
        }
    }
    added
}
