//! Rules that are exact for polynomials under a [`Quadric`].
//!
//! The density depends on the squares of the coordinates along its axes. So each node stands for all
//! its changes of sign, which cancel the odd monomials, and a degree of 2s + 1 needs the monomials of
//! degree s in the squares.
//!
//! A fine rule for θ, times Gauss rules for sin² a and sin² b at each of its nodes, is exact for them.
//! [`prune`] then drops whole nodes of θ, and after that single points, until there are no more points
//! than monomials.

use std::sync::Arc;

use lowdisc::Error;
use lowdisc::parts::{Family, Purpose, RuleDesign};

use super::quadric::{Quadric, Signs};
use crate::numerics::prune;

/// The highest s that is pruned. The work grows as s⁹, and takes about a second here.
const MOST_PRUNED: usize = 12;

/// The highest s, at which the nodes take some 20 MB.
const HIGHEST: usize = 64;

/// The squares of the coordinates, of which the first n are used, and the weight.
type Node = ([f64; 4], f64);

/// The rules whose rows are unit vectors.
pub(super) struct QuadricRules(pub(super) Arc<Quadric>, pub(super) Signs);

impl QuadricRules {
    /// The points that a node stands for.
    fn images(&self) -> usize {
        1 << (self.0.n() - usize::from(self.1 == Signs::Identified))
    }

    /// For each node of θ, its points.
    fn layers(&self, s: usize) -> Vec<Vec<Node>> {
        let (quadric, m) = (&self.0, s / 2 + 1);
        let Some(polar) = &quadric.polar else {
            let rule = quadric.second_phase(1.0).gauss_rule(m);
            return vec![
                rule.iter().map(|&[b, weight]| ([1.0 - b, b, 0.0, 0.0], weight)).collect(),
            ];
        };
        let layer = |[angle, weight]: [f64; 2]| {
            let (sin, cos) = libm::sincos(angle);
            let first = quadric.first_phase(cos).map(|phase| phase.gauss_rule(m));
            let mut nodes = Vec::new();
            for [b, share] in quadric.second_phase(sin).gauss_rule(m) {
                let (x, z, w, weight) =
                    (cos * cos, sin * sin * (1.0 - b), sin * sin * b, weight * share);
                match &first {
                    Some(first) => nodes.extend(
                        first
                            .iter()
                            .map(|[a, share]| ([x * (1.0 - a), x * a, z, w], weight * share)),
                    ),
                    None => nodes.push(([x, z, w, 0.0], weight)),
                }
            }
            nodes
        };
        polar.discretised(m).map(layer).collect()
    }

    /// The rule for a degree, with up to `count` points if it needs fewer.
    fn rule(&self, degree: u32, count: u64) -> Result<RuleDesign, Error> {
        let (n, s, images) = (self.0.n(), degree as usize / 2, self.images());
        let mut layers = self.layers(s);
        if n > 2 && s <= MOST_PRUNED {
            let (least, size) = (count as usize / images, (s / 2 + 1).pow(n as u32 - 2));
            layers = pruned(layers, (n, s), least.div_ceil(size))?;
            layers = pruned(
                layers.concat().into_iter().map(|node| vec![node]).collect(),
                (n, s),
                least,
            )?;
        }
        let (nodes, quadric) = (layers.concat(), Arc::clone(&self.0));
        let total = images as f64 * nodes.iter().map(|node| node.1).sum::<f64>();
        let count = (nodes.len() * images) as u64;
        Ok(RuleDesign::fixed(count, n, degree | 1, move |index, point| {
            let ((squares, weight), signs) =
                (nodes[index as usize / images], index as usize % images);
            let sign = |i: usize| if signs >> i & 1 == 0 { 1.0 } else { -1.0 };
            let coordinates: [f64; 4] =
                std::array::from_fn(|i| sign(i) * squares[i].max(0.0).sqrt());
            quadric.write_point(&coordinates, point);
            weight / total
        }))
    }
}

impl Family for QuadricRules {
    fn count(&self, degree: u32, _: Purpose) -> f64 {
        let (n, s) = (self.0.n(), degree as usize / 2);
        let nodes = match &self.0.polar {
            _ if s > HIGHEST => return f64::INFINITY,
            None => s / 2 + 1,
            Some(_) if s <= MOST_PRUNED => (1..n).fold(1, |count, i| count * (s + i) / i),
            Some(polar) => polar.discretised_count(s / 2 + 1) * (s / 2 + 1).pow(n as u32 - 2),
        };
        (nodes * self.images()) as f64
    }

    fn exact(&self, degree: u32, _: Purpose) -> Result<RuleDesign, Error> {
        self.rule(degree, 0)
    }

    fn within(&self, count: u64, degree: u32, _: Purpose) -> Result<Option<RuleDesign>, Error> {
        self.rule(degree, count).map(Some)
    }
}

/// Some of the groups of nodes, reweighted so that the monomials of degree `s` keep their sums. The
/// squares sum to 1, so those of lower degrees keep theirs too.
fn pruned(
    groups: Vec<Vec<Node>>,
    (n, s): (usize, usize),
    least: usize,
) -> Result<Vec<Vec<Node>>, Error> {
    let moments = |group: &Vec<Node>| {
        let each = group.iter().map(|(squares, weight)| monomials(&squares[..n], s, *weight));
        each.reduce(|sum, own| sum.iter().zip(own).map(|(a, b)| a + b).collect())
            .unwrap_or_default()
    };
    let factors = prune(groups.iter().map(moments).collect(), least)?;
    let kept = groups.into_iter().zip(factors).filter(|group| group.1 > 0.0);
    let scaled = |(group, factor): (Vec<Node>, f64)| {
        group.into_iter().map(|(squares, weight)| (squares, weight * factor)).collect()
    };
    Ok(kept.map(scaled).collect())
}

/// Each monomial of exactly this degree, times `factor`.
fn monomials(variables: &[f64], degree: usize, mut factor: f64) -> Vec<f64> {
    let (&last, rest) = variables.split_last().expect("there are variables");
    if rest.is_empty() {
        return vec![(0..degree).fold(factor, |product, _| product * last)];
    }
    let mut all = Vec::new();
    for power in 0..=degree {
        all.extend(monomials(rest, degree - power, factor));
        factor *= last;
    }
    all
}
