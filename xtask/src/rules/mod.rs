//! Computes the tables of quadrature rules on the sphere that `orthoseq` holds.
//!
//! A rule that a group leaves unchanged is exact to a degree if it integrates the invariant
//! harmonics up to that degree (Sobolev's theorem). Each orbit has a point and a weight, which are
//! three unknowns, so a third as many orbits as there are such harmonics may do.
//!
//! Another machine may find other rules, of about the same sizes. The tables are committed, and
//! `orthoseq`'s tests check them.

mod harmonics;
mod search;
mod solve;
mod starts;
mod table;

use anyhow::Result;
use rayon::prelude::*;

use crate::output;

pub(crate) fn run() -> Result<()> {
    let directory = output::root().join("crates/orthoseq/tables");
    table::TABLES.into_iter().par_bridge().try_for_each(|(group, goal, highest)| {
        let bytes = table::compute(group.parse()?, goal, highest);
        output::write(&directory.join(table::file_name(group, goal)), bytes)
    })
}
