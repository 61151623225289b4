//! The choice of a rule on the directions under a point group.

use std::sync::Arc;

use pointgroup::parts::Class;

use super::directions::Directions;
use super::rings;
use super::tables::{Counted, Tables};

/// The rules of each degree for a group in its standard axes: a table's, or else rings on a wedge.
#[derive(Clone)]
pub(crate) struct Invariant {
    class: Class,
    tables: Option<Arc<Tables>>,
}

impl Invariant {
    pub(crate) fn new(class: Class) -> Self {
        Self { class, tables: Tables::of(class) }
    }

    /// The most points of [`rule`](Self::rule), or of its rotations of the same degree.
    pub(crate) fn count(&self, degree: u32, counted: Counted) -> f64 {
        let of_rings = self.count_of_rings(degree, counted);
        self.count_of_table(degree, counted).map_or(of_rings, |count| of_rings.min(count as f64))
    }

    pub(crate) fn rule(&self, degree: u32, counted: Counted) -> Directions {
        let is_smaller = |count| count as f64 <= self.count_of_rings(degree, counted);
        let has_table = self.count_of_table(degree, counted).is_some_and(is_smaller);
        let tables = self.tables.as_ref().filter(|_| has_table);
        let tabled = tables.and_then(|tables| tables.rule(degree, counted));
        tabled.unwrap_or_else(|| rings::on_wedge(self.class, degree))
    }

    fn count_of_table(&self, degree: u32, counted: Counted) -> Option<u64> {
        self.tables.as_ref()?.count(degree, counted)
    }

    fn count_of_rings(&self, degree: u32, counted: Counted) -> f64 {
        let steps = if counted == Counted::Rotations { f64::from(degree) + 1.0 } else { 1.0 };
        steps * rings::count_on_wedge(self.class, degree)
    }
}
