//! Rules along a chain: Pausinger's pairing, with weights.
//!
//! Let f be a polynomial of degree t on G. For each coset x, h ↦ f(φ(x)·h) is a polynomial of
//! degree t on H, so H's rule gives its mean exactly. That mean is a polynomial of degree t that
//! is constant on each coset, so the cosets' rule gives its mean too.

use lowdisc::Error;
use lowdisc::parts::Rules;

use crate::{Chain, CosetSection, finite, row};

/// The most cosets that a finite level may have. The integrator lists them at each call, which
/// then takes a few milliseconds at most.
const MOST_COSETS: usize = 1 << 10;

/// The rules on one level's cosets: its own, or else all of them if they are few.
pub(crate) fn coset_rules<G: CosetSection>(group: &G) -> Option<Rules> {
    if group.coset_rule(1).is_none() {
        let cosets = finite::cosets(group, MOST_COSETS)?;
        return Some(Rules::finite(cosets.iter().map(row::components).collect()));
    }
    let (counter, builder) = (group.clone(), group.clone());
    Some(Rules::from_fns(
        move |degree| counter.coset_rule(degree).map_or(f64::INFINITY, |rule| rule.count),
        move |degree| {
            let rule = (builder.coset_rule(degree).ok_or(Error::NoRules)?.build)(degree)?;
            // Cosets of one dimension are a circle or a line, on which a rule may be equal steps.
            let is_circle = builder.coset_dimension() == 1 && rule.degree != u32::MAX;
            Ok(if is_circle { rule.on_circle() } else { rule })
        },
    ))
}

pub(crate) fn of_chain<G: CosetSection>(chain: &Chain<G>) -> Option<Rules> {
    // The trivial group, below the last level.
    let mut rules = Rules::finite(vec![Vec::new()]);
    for (level, group) in chain.levels().iter().enumerate().rev() {
        let (len, owned) = (row::components(&group.identity()).len(), chain.clone());
        let (own, below) = (group.clone(), chain.levels().get(level + 1).map(G::identity));
        let coset = group.project(&group.identity());
        let join = move |x: &[f64], h: &[f64], element: &mut [f64]| {
            let x = row::shaped(&coset, x);
            row::write(
                &own.join(&x, below.as_ref().map(|like| row::shaped(like, h)).as_ref()),
                element,
            );
        };
        // A random left factor makes the level's rule unbiased, and staggers the level above.
        rules = coset_rules(group)?.times(rules, len, join).map(1, move |rule| {
            let chain = owned.clone();
            rule.rotated(move |seed| {
                let (group, factor) =
                    (chain.levels()[level].clone(), chain.random_from(level, seed));
                Ok(move |from: &[f64], to: &mut [f64]| {
                    row::write(&group.multiply(&factor, &row::shaped(&factor, from)), to);
                })
            })
        });
    }
    Some(rules)
}
