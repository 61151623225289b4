//! Shadows in R³ by Cavalieri's principle.
//!
//! A plane parallel to the light cuts the shadow in a union of intervals, whose length
//! is found exactly. Its integral over the plane's offset is the shadow's area.

use grassmann::Grassmann;
use lowdisc::{Estimate, Integrator, PointSource, Sobol, Space};

use super::Vector;
use super::intervals::Intervals;
use super::probes::{across, mean};
use super::tree::{Node, Part, Tree};
use super::units::Units;
use crate::Error;

/// The most boxes that the offsets are confined to.
const MOST_CLUSTERS: usize = 32;

/// The least shadow, over the square of the range of offsets, that slices are used for.
/// A part that a fraction *p* of the planes meet has a shadow of about *p*² on this
/// scale, so what they all miss is far below the error.
const LEAST_FILL: f64 = 1e-3;

/// The most planes that are tried to judge the fill.
const TRIALS: u64 = 32;

/// The points *x* with *x*·`normal` = `offset`. Shadows on it are measured along `axis`.
pub(super) struct Plane {
    pub(super) normal: Vector,
    pub(super) offset: f64,
    pub(super) axis: Vector,
}

pub(super) trait Slice: Part {
    /// The interval of the plane's axis that its section spans.
    fn slice(&self, plane: &Plane) -> Option<[f64; 2]>;
}

/// The shadow along `direction`, or the mean over all directions if there is none.
/// Gives `None` for a shape so sparse or thin that planes could miss a part that matters.
pub(super) fn shadow<P: Slice>(
    tree: &Tree<P>,
    units: &Units,
    direction: Option<Vector>,
    integrator: &Integrator<'_>,
) -> Result<Option<Estimate>, Error> {
    let (clusters, directions) = (&clusters(tree), Grassmann::new(3, 1)?);
    let slicer = || {
        let mut intervals = Intervals::default();
        move |uniform: f64, row: &[f64]| {
            let [normal, axis] = across(direction.unwrap_or_else(|| Vector::from_row_slice(row)));
            let (offset, range) = choose_offset(clusters, normal, uniform, &mut intervals);
            range * length(tree, &Plane { normal, offset, axis }, &mut intervals)
        }
    };

    let range: f64 = clusters.iter().map(|node| 2.0 * node.half.norm()).sum();
    let (trials, mut slice, mut sum) = (Sobol::new(3, 0)?, slicer(), 0.0);
    for index in 0..TRIALS {
        let (mut cube, mut row) = ([0.0; 3], [0.0; 3]);
        trials.point(index, &mut cube)?;
        directions.map_row(&cube[1..], &mut row);
        sum += slice(cube[0], &row) / TRIALS as f64;
        if sum > LEAST_FILL * range * range {
            units.restore(sum, 2)?;
            let integrand = || {
                let mut slice = slicer();
                move |[uniform]: [f64; 1], row: &[f64]| {
                    slice(uniform, row) * units.scale * units.scale
                }
            };
            return mean(integrator, directions, integrand).map(Some);
        }
    }
    Ok(None)
}

/// A few nodes that hold all the parts, with the least sum of diagonals that is found.
fn clusters<P: Part>(tree: &Tree<P>) -> Vec<&Node> {
    let size = |node: usize| tree.nodes[node].half.norm();
    let (mut nodes, mut best, mut least) = (vec![0], vec![0], size(0));
    while nodes.len() < MOST_CLUSTERS {
        let divisible = (0..nodes.len()).filter_map(|i| Some((i, tree.children(nodes[i])?)));
        let largest = divisible.max_by(|a, b| size(nodes[a.0]).total_cmp(&size(nodes[b.0])));
        let Some((i, [first, second])) = largest else { break };
        nodes[i] = first;
        nodes.push(second);
        let sum = nodes.iter().map(|&node| size(node)).sum();
        if sum < least {
            (best, least) = (nodes.clone(), sum);
        }
    }
    best.iter().map(|&node| &tree.nodes[node]).collect()
}

/// An offset that is uniform among those whose planes meet a cluster, and their measure.
fn choose_offset(
    clusters: &[&Node],
    normal: Vector,
    uniform: f64,
    offsets: &mut Intervals,
) -> (f64, f64) {
    offsets.clear();
    clusters.iter().for_each(|node| offsets.insert(span(node, normal)));
    let range = offsets.length();
    let (mut rest, mut offset) = (uniform * range, 0.0);
    for &[low, high] in offsets.pieces() {
        offset = low + rest;
        rest -= high - low;
        if rest <= 0.0 {
            break;
        }
    }
    (offset, range)
}

#[inline]
fn span(node: &Node, axis: Vector) -> [f64; 2] {
    let (middle, reach) = (node.centre.dot(&axis), node.half.dot(&axis.abs()));
    [middle - reach, middle + reach]
}

/// The length of the shadow in one plane. Boxes that are in shadow already are skipped.
fn length<P: Slice>(tree: &Tree<P>, plane: &Plane, shadow: &mut Intervals) -> f64 {
    shadow.clear();
    let enter = |shadow: &Intervals, node: &Node| {
        let [low, high] = span(node, plane.normal);
        (low <= plane.offset) & (plane.offset <= high) && !shadow.covers(span(node, plane.axis))
    };
    tree.search(shadow, enter, |shadow, position| {
        if let Some(interval) = tree.parts[position].slice(plane) {
            shadow.insert(interval);
        }
    });
    shadow.length()
}
