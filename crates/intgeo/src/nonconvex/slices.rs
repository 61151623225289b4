//! Shadows in R³ by Cavalieri's principle.
//!
//! A plane parallel to the light cuts the shadow in a union of intervals. The integral
//! of their length over the plane's offset is the shadow's area.

use grassmann::Grassmann;
use lowdisc::{Estimate, Integrator};
use polyhull::{Hull, Simplex};

use super::intervals::Intervals;
use super::plane::{Plane, Slice};
use super::probes::{mean, trials};
use super::shade::Shade;
use super::tree::{Node, Part, Tree};
use super::triangle::Triangle;
use super::units::Units;
use super::vector::{Vector, across, greater, lesser};
use crate::Error;

/// The most boxes that the offsets are confined to.
const MOST_CLUSTERS: usize = 32;

/// The least shadow, over the square of the range of offsets, that slices are used for.
/// A part that a fraction *p* of the planes meet has a shadow of about *p*² on this
/// scale, so what they all miss is far below the error.
const LEAST_FILL: f64 = 1e-3;

/// The most planes that are tried to judge the fill.
const FILL_TRIALS: u64 = 32;

/// Cuts through the shadow along one direction, or along any if there is none.
pub(super) struct Slicer<'a, P> {
    tree: &'a Tree<P>,
    clusters: Vec<&'a Node>,
    direction: Option<Vector>,
}

/// One plane's estimate of a shadow.
pub(super) struct Cut {
    pub(super) area: f64,
    /// The number of nodes that it looked at.
    pub(super) work: u64,
}

/// A control variate: a shape like the one measured, whose mean shadow is known. Only their
/// difference is sampled.
pub(super) struct Control {
    pub(super) tree: Tree<Triangle>,
    pub(super) mean_shadow: f64,
}

impl<'a, P: Slice> Slicer<'a, P> {
    pub(super) fn new(tree: &'a Tree<P>, direction: Option<Vector>) -> Self {
        Self { tree, clusters: clusters(tree), direction }
    }

    /// A rough lower bound on the shadow. It is `None` for a shape so sparse or thin that
    /// planes could miss a part that matters.
    pub(super) fn least_shadow(&self) -> Option<f64> {
        let range: f64 = self.clusters.iter().map(|node| 2.0 * node.half.norm()).sum();
        let (mut cut, mut sum) = (self.cutter(Intervals::default(), None), 0.0);
        trials(FILL_TRIALS).find_map(|(uniforms, direction)| {
            sum += cut(uniforms, direction).area / FILL_TRIALS as f64;
            (sum > LEAST_FILL * range * range).then_some(sum)
        })
    }

    pub(super) fn integrate<S: Shade>(
        &self,
        shade: impl Fn() -> S + Sync,
        control: Option<&Control>,
        units: &Units,
        integrator: &Integrator<'_>,
    ) -> Result<Estimate, Error> {
        mean(integrator, Grassmann::new(3, 1)?, || {
            let mut cut = self.cutter(shade(), control);
            move |uniforms, row: &[f64]| {
                cut(uniforms, Vector::from_row_slice(row)).area * units.scale * units.scale
            }
        })
    }

    /// The function that makes a cut from an offset and a shift in [0, 1], and a direction.
    pub(super) fn cutter<S: Shade>(
        &self,
        mut shade: S,
        control: Option<&Control>,
    ) -> impl FnMut([f64; 2], Vector) -> Cut {
        let mut offsets = Intervals::default();
        move |[offset, shift], direction| {
            let [normal, axis] = across(self.direction.unwrap_or(direction));
            let (offset, range) = choose_offset(&self.clusters, normal, offset, &mut offsets);
            let plane = Plane { normal, offset, axis };
            let whole = box_section(&plane)(&self.tree.nodes[0]).unwrap_or([0.0, 1.0]);
            shade.reset(whole, shift);
            let work = darken(self.tree, &plane, &mut shade);
            let mut area = range * shade.measure();
            if let Some(control) = control {
                shade.reset(whole, shift);
                darken(&control.tree, &plane, &mut shade);
                area += control.mean_shadow - range * shade.measure();
            }
            Cut { area, work }
        }
    }

    /// The convex hull of some of the parts' points, if every plane through it can be drawn.
    pub(super) fn hull(&self, most_points: usize) -> Option<Control> {
        if self.clusters.len() > 1 {
            return None;
        }
        let parts = self.tree.parts.iter().step_by(self.tree.parts.len().div_ceil(most_points));
        let points: Vec<[f64; 3]> = parts.map(|part| part.anchor().into()).collect();
        let hull = Hull::new(points.as_flattened(), 3).ok().filter(|hull| hull.rank() == 3)?;
        let face = |simplex: Simplex<'_>| {
            let mut corners = simplex.corners().map(|i| Vector::from(points[hull.vertices()[i]]));
            let corners = [corners.next()?, corners.next()?, corners.next()?];
            Some(Triangle { corners, vertices: [0; 3] })
        };
        let faces: Vec<_> = hull.simplices().map(face).collect::<Option<_>>()?;
        let area: f64 = faces.iter().map(|face| face.normal().norm()).sum();
        Some(Control { tree: Tree::new(faces), mean_shadow: area / 4.0 })
    }
}

/// Adds a tree's shadow in a plane, and counts the nodes looked at. Boxes that are in shadow
/// already are skipped.
fn darken<P: Slice, S: Shade>(tree: &Tree<P>, plane: &Plane, shade: &mut S) -> u64 {
    let section = box_section(plane);
    let enter = |shade: &S, node: &Node| section(node).is_some_and(|span| !shade.hides(span));
    tree.search(shade, enter, |shade, position| {
        if let Some(interval) = tree.parts[position].slice(plane) {
            shade.add(interval);
        }
    })
}

/// The function that gives the interval which a box's section spans, for an upright plane.
///
/// On the plane, any multiple of the normal may be taken from the axis. The two that cancel
/// one of its coordinates give the tightest bounds.
#[inline]
fn box_section(plane: &Plane) -> impl Fn(&Node) -> Option<[f64; 2]> {
    let &Plane { normal, offset, axis } = plane;
    let slopes = [0, 1].map(|k| if normal[k].abs() > 1e-3 { axis[k] / normal[k] } else { 0.0 });
    let [first, second] = slopes.map(|slope| (axis - normal * slope).abs());
    move |&Node { centre, half, .. }| {
        let height = centre.x * normal.x + centre.y * normal.y - offset;
        if height.abs() > half.x * normal.x.abs() + half.y * normal.y.abs() {
            return None;
        }
        let middle = centre.dot(&axis);
        let (a, b) = (middle - slopes[0] * height, middle - slopes[1] * height);
        let (r, s) = (half.dot(&first), half.dot(&second));
        Some([greater(a - r, b - s), lesser(a + r, b + s)])
    }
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
