//! The search for one group's smallest rule of each degree.
//!
//! It goes down from the highest degree. Each degree starts from the rule above it, and from
//! lattices and evenly spread sets, and then takes orbits away for as long as a solution is found.

use pointgroup::Symmetry;
use pointgroup::vector::{Vector, add_scaled, apply, determinant, norm, square_distance, unit};

use super::solve::{Orbit, Solver};
use super::starts;

/// What a table has few of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    /// For functions with the group's symmetry. Orbits off the axes and mirrors have the most unknowns.
    Orbits,
    /// For functions with less. Orbits on the axes and mirrors have fewer points.
    Points,
}

pub(super) struct Search {
    symmetry: Symmetry,
    goal: Goal,
    pub(super) solver: Solver,
    /// The axes on which an orbit may be put.
    axes: Vec<Vector<3>>,
    /// The lattices, from the cheapest.
    lattices: Vec<Vec<Orbit>>,
}

impl Search {
    pub(super) fn new(symmetry: Symmetry, goal: Goal, highest: usize) -> Self {
        let solver = Solver::new(symmetry, highest + 1);
        let axes = if goal == Goal::Points { starts::axes(symmetry, &solver) } else { Vec::new() };
        let most = highest as i32 / 2 + 1;
        let steps = (1..=most).flat_map(|h| (0..=h).map(move |k| [h, k]));
        // The polyhedra have 4, 8 and 20 faces, with half a point for each unit of h² + hk + k².
        let is_useful = |[h, k]: &[i32; 2]| {
            (h * h + h * k + k * k) as usize * symmetry.rotations().order()
                <= 3 * (highest + 2).pow(2)
        };
        let lattices =
            steps.filter(is_useful).filter_map(|steps| starts::lattice(symmetry, &solver, steps));
        let (mut lattices, mut own) = (
            lattices.collect::<Vec<_>>(),
            Self { symmetry, goal, solver, axes, lattices: Vec::new() },
        );
        lattices.sort_by_cached_key(|lattice| own.cost(lattice));
        own.lattices = lattices;
        own
    }

    pub(super) fn cost(&self, orbits: &[Orbit]) -> usize {
        match self.goal {
            Goal::Orbits => orbits.len(),
            Goal::Points => orbits.iter().map(|orbit| self.solver.size(&orbit.point)).sum(),
        }
    }

    /// The cheapest rule that is found, given one of a higher degree unless this is the first.
    pub(super) fn rule(&self, degree: usize, above: Option<&[Orbit]>) -> Vec<Orbit> {
        let conditions = self.solver.harmonics.count(degree);
        // The work of an attempt grows as the cube of the conditions, so small problems get many.
        let attempts = (30_000 / conditions.pow(2)).clamp(1, 60);
        let is_enough = |orbits: &[Orbit]| self.solver.unknowns(orbits) >= conditions;
        let attempt = |start: Vec<Orbit>, best: &mut Option<Vec<Orbit>>| {
            let is_cheaper = best.as_ref().is_none_or(|best| self.cost(&start) < self.cost(best));
            let found = (is_cheaper && is_enough(&start)).then(|| self.solver.solve(start, degree));
            found.flatten().map(|found| *best = Some(found)).is_some()
        };

        let mut best = above.and_then(|above| self.solver.solve(above.to_vec(), degree));
        for lattice in self.lattices.iter().filter(|lattice| is_enough(lattice)).take(3) {
            attempt(lattice.clone(), &mut best);
        }
        let spread = |pinned: &[Vector<3>], count, number| {
            starts::spread((self.symmetry, &self.solver), pinned, count, number)
        };
        for spare in 0.. {
            if best.is_some() {
                break;
            }
            attempt(spread(&[], conditions * 2 / 5 + 1 + spare, spare), &mut best);
        }
        let reduce = |best: &mut Option<Vec<Orbit>>| loop {
            let starts = self.reductions(best.as_deref().unwrap_or(&[]));
            let mut starts = starts.into_iter().filter(|start| is_enough(start)).take(2 + attempts);
            if !starts.any(|start| attempt(start, best)) {
                break;
            }
        };
        reduce(&mut best);
        for number in 0..attempts {
            // A fresh start for each choice of axes, with the most other orbits that would be a gain.
            for choice in (0..1 << self.axes.len()).filter(|_| attempts > 1) {
                let chosen = self.axes.iter().enumerate().filter(|(i, _)| choice >> i & 1 == 1);
                let pinned: Vec<_> = chosen.map(|(_, axis)| *axis).collect();
                let each = if self.goal == Goal::Points { self.symmetry.order() } else { 1 };
                let spent = self.cost(&starts::weighted(&self.solver, pinned.clone())) + 1;
                let room = self.cost(best.as_deref().unwrap_or(&[])).checked_sub(spent);
                if let Some(count) = room.map(|room| room / each)
                    && 3 * count + pinned.len() >= conditions
                    && attempt(spread(&pinned, count, number), &mut best)
                {
                    reduce(&mut best);
                }
            }
        }
        best.unwrap_or_default()
    }

    /// Cheaper starts, from the most promising: an orbit is dropped, or moved onto a near axis or
    /// mirror. The lighter it is and the shorter its way, the less that disturbs the others.
    fn reductions(&self, orbits: &[Orbit]) -> Vec<Vec<Orbit>> {
        let (action, total) = (&self.solver.action, self.cost(orbits) as f64);
        let mut starts = Vec::new();
        for (i, &Orbit { point, weight }) in orbits.iter().enumerate() {
            let mut others = orbits.to_vec();
            others.remove(i);
            let is_free =
                |axis: &&Vector<3>| !orbits.iter().any(|o| action.is_same_orbit(&o.point, axis));
            let on_axes = self.axes.iter().filter(is_free).flat_map(|axis| action.orbit(*axis));
            let is_mirror =
                |m: &&[[f64; 3]; 3]| determinant(m) < 0.0 && m[0][0] + m[1][1] + m[2][2] > 0.5;
            let mirrors = action.maps.iter().filter(is_mirror);
            let feet = mirrors.map(|m| add_scaled(&point, 1.0, &apply(m, &point)));
            let on_mirrors = feet.filter(|foot| norm(foot) > 1.0).map(|foot| unit(&foot));
            let is_smaller = |place: &Vector<3>| {
                self.goal == Goal::Points && self.solver.size(place) < self.solver.size(&point)
            };
            let way = |place: &Vector<3>| square_distance(place, &point);
            let nearest = |places: &mut dyn Iterator<Item = Vector<3>>| {
                places.filter(is_smaller).min_by(|a, b| way(a).total_cmp(&way(b)))
            };
            for place in
                [nearest(&mut { on_axes }), nearest(&mut { on_mirrors })].into_iter().flatten()
            {
                // A way of one spacing, whose square is 14.5 over the points, disturbs as dropping does.
                let moved = [&others[..], &[Orbit { point: place, weight }]].concat();
                starts.push((weight * way(&place) * total / 14.5, moved));
            }
            starts.push((weight, others));
        }
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));
        starts.into_iter().map(|start| start.1).collect()
    }
}
