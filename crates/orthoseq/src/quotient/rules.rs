//! A quotient's rules.

use std::sync::Arc;

use lowdisc::parts::{Family, Purpose, RuleDesign, Rules, ZoneRules};
use lowdisc::{Capabilities, Error, Functions};
use pointgroup::vector::resized;

use super::cell::{Cell, Kind};
use super::lattice::Weighted;
use crate::rule::{Counted, Invariant, sphere_rules};

/// From this many zones, a lattice in one zone is better on a kink than a randomly rotated rule of
/// the whole sphere, or of the lines if the group has the inversion. The symmetry gains a factor of
/// the number of zones to the power 0.6, and making the lattice periodic costs a factor of 2.3.
const LEAST_ZONES: usize = 4;

/// Replaces the rules of the whole space by the quotient's.
pub(super) fn supply(cell: &Arc<Cell>, whole: Capabilities) -> Capabilities {
    let own = Arc::clone(cell);
    if cell.kind == Kind::Rotations {
        return whole.with_rules(move || Some(Rules::new(OfRotations::new(&own))));
    }
    // The inversion alone commutes with every rotation.
    if cell.class().has_inversion() && cell.class().order() == 2 {
        return whole.with_rules(move || Some(rotated(&own)));
    }
    let cell = Arc::clone(cell);
    let zone_rules = move || {
        let is_small = cell.class().family.order() < LEAST_ZONES;
        let random =
            if is_small { rotated(&cell) } else { Rules::new(Weighted(Arc::clone(&cell))) };
        ZoneRules { fixed: fixed(&cell), random }
    };
    // In a product the integrator needs rules that are both exact and unbiased.
    let rules = move || Some(fixed(&own).except_for(Purpose::Comparison, rotated(&own)));
    whole.with_rules(rules).with_zone_rules(zone_rules).with_rotated_sets(false)
}

/// The degree of lines is that in their projectors, which are quadratic.
fn in_zone(cell: &Arc<Cell>, rules: Rules) -> Rules {
    let cell = Arc::clone(cell);
    rules.map(if cell.kind == Kind::Lines { 2 } else { 1 }, move |rule| {
        let cell = Arc::clone(&cell);
        rule.map(3, move |_| {
            let cell = Arc::clone(&cell);
            Ok(move |from: &[f64], to: &mut [f64]| cell.write_direction(&resized(from), to))
        })
    })
}

/// The rules on directions that have one point for each orbit.
fn fixed(cell: &Arc<Cell>) -> Rules {
    let (counts, rules) = (Invariant::new(cell.class()), Invariant::new(cell.class()));
    let count = move |degree| counts.count(degree, Counted::Directions);
    in_zone(cell, Rules::from_fns(count, move |t| Ok(rules.rule(t, Counted::Directions).fixed())))
}

/// The randomly rotated rules that use no symmetry but the inversion.
fn rotated(cell: &Arc<Cell>) -> Rules {
    let functions = if cell.class().has_inversion() { Functions::Even } else { Functions::All };
    in_zone(cell, sphere_rules(3, functions))
}

struct OfRotations {
    cell: Arc<Cell>,
    views: Invariant,
}

impl OfRotations {
    fn new(cell: &Arc<Cell>) -> Self {
        Self { cell: Arc::clone(cell), views: Invariant::new(cell.class()) }
    }

    fn rule(&self, degree: u32, most: u64) -> RuleDesign {
        let (views, cell) = (self.views.rule(degree, Counted::Rotations), Arc::clone(&self.cell));
        views.quaternions((1.0, degree), degree, most).map(9, move |_| {
            let cell = Arc::clone(&cell);
            Ok(move |q: &[f64], row: &mut [f64]| cell.write_rotation(&resized(q), row))
        })
    }
}

impl Family for OfRotations {
    fn count(&self, degree: u32, _: Purpose) -> f64 {
        self.views.count(degree, Counted::Rotations)
    }

    fn exact(&self, degree: u32, _: Purpose) -> Result<RuleDesign, Error> {
        Ok(self.rule(degree, 0))
    }

    fn within(&self, count: u64, degree: u32, _: Purpose) -> Result<Option<RuleDesign>, Error> {
        Ok(Some(self.rule(degree, count)))
    }
}
