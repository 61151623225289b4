use std::{fmt, marker::PhantomData};

use lowdisc::parts::{RuleDesign, Rules, check_weights};
use lowdisc::{Error, Value};

use crate::row;

/// Weighted points on the cosets of one level of a chain, as
/// [`CosetSection::coset_rule`](crate::CosetSection::coset_rule) returns them.
///
/// Make one with [`new`](Self::new), or collect it from pairs of a coset and its weight.
pub struct CosetRule<C> {
    pub(crate) count: f64,
    /// Takes the degree that was asked for. The rows are the cosets' components.
    pub(crate) build: Box<dyn FnOnce(u32) -> Result<RuleDesign, Error>>,
    coset: PhantomData<fn() -> C>,
}

impl<C: Value> CosetRule<C> {
    /// The rule of `count` points, where `point` gives the coset and the weight at an index.
    ///
    /// Nothing is computed until the rule is used, so a degree that is too high gets a prompt
    /// error. So do weights that are not positive, or do not sum to 1.
    pub fn new(count: u64, point: impl Fn(u64) -> (C, f64) + Send + Sync + 'static) -> Self {
        Self::lazy(count as f64, move |degree| {
            let sum = check_weights((0..count).map(|index| point(index).1))?;
            let len = row::components(&point(0).0).len();
            Ok(RuleDesign::fixed(count, len, degree, move |index, row| {
                let (coset, weight) = point(index);
                row::write(&coset, row);
                weight / sum
            }))
        })
    }

    /// The member of a family whose rows are the cosets' components.
    #[doc(hidden)]
    pub fn from_rules(rules: Rules, degree: u32) -> Self {
        Self::lazy(rules.count(degree), move |_| rules.exact(degree))
    }

    fn lazy(count: f64, build: impl FnOnce(u32) -> Result<RuleDesign, Error> + 'static) -> Self {
        Self { count, build: Box::new(build), coset: PhantomData }
    }
}

impl<C: Value + 'static> FromIterator<(C, f64)> for CosetRule<C> {
    fn from_iter<I: IntoIterator<Item = (C, f64)>>(points: I) -> Self {
        let points: Vec<_> = points.into_iter().collect();
        Self::new(points.len() as u64, move |index| points[index as usize].clone())
    }
}

impl<C> fmt::Debug for CosetRule<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CosetRule").field("count", &self.count).finish_non_exhaustive()
    }
}
