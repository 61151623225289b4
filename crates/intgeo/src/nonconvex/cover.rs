//! Integrals over the lines that meet a set of balls, in any dimension.
//!
//! A ball is chosen in proportion to its shadow, and then a line through it. A line that
//! meets *m* balls is drawn *m* times too often, so it has the weight 1/*m*. However small
//! and far apart the balls are, no line is wasted on the space between them.

use std::f64::consts::PI;
use std::ops::Range;

use grassmann::AffineGrassmann;
use lowdisc::{Estimate, Integrator};
use nalgebra::DVector;

use super::plan::TrialLine;
use super::plane::{Plane, Slice};
use super::probes::{Weights, guard, mean};
use super::tree::{Node, Part, Tree, hull};
use super::triangle::Triangle;
use super::units::{Units, leading};
use super::vector::Vector;
use crate::Error;

/// A ball's projection on the first three axes, which is all that a tree sees of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ball {
    centre: Vector,
    pub(super) radius: f64,
    /// Its position before the tree was built.
    index: usize,
}

impl Part for Ball {
    fn bounds(&self) -> [Vector; 2] {
        [self.centre.add_scalar(-self.radius), self.centre.add_scalar(self.radius)]
    }
}

impl Slice for Ball {
    fn anchor(&self) -> Vector {
        self.centre
    }

    #[inline]
    fn slice(&self, plane: &Plane) -> Option<[f64; 2]> {
        let height = self.centre.dot(&plane.normal) - plane.offset;
        chord(self.centre.dot(&plane.axis), self.radius * self.radius - height * height)
    }
}

#[inline]
fn chord(middle: f64, half_squared: f64) -> Option<[f64; 2]> {
    (half_squared > 0.0).then(|| [middle - half_squared.sqrt(), middle + half_squared.sqrt()])
}

/// The logarithm of the volume of the unit ball.
fn log_unit_volume(dimension: usize) -> f64 {
    let half = dimension as f64 / 2.0;
    half * libm::log(PI) - libm::lgamma(half + 1.0)
}

pub(super) fn ball_volume(dimension: usize, radius: f64) -> f64 {
    if dimension > 64 {
        return libm::exp(log_unit_volume(dimension) + dimension as f64 * libm::log(radius));
    }
    let first = if dimension % 2 == 1 { 2.0 * radius } else { 1.0 };
    let factor = |m: usize| 2.0 * PI / m as f64 * radius * radius;
    (2..=dimension).rev().step_by(2).fold(first, |volume, m| volume * factor(m))
}

/// The ratio of any convex body's surface area to its mean shadow.
pub(super) fn cauchy_ratio(dimension: usize) -> f64 {
    let first = if dimension % 2 == 1 { 2.0 } else { PI };
    (3..=dimension).rev().step_by(2).fold(first, |ratio, m| ratio * (m - 1) as f64 / (m - 2) as f64)
}

pub(super) struct Line {
    pub(super) point: Vec<f64>,
    /// A unit vector.
    pub(super) direction: Vec<f64>,
}

/// At least one ball, all of positive radius.
#[derive(Clone, Debug)]
pub(super) struct Cover {
    pub(super) dimension: usize,
    pub(super) tree: Tree<Ball>,
    /// In the tree's order.
    centres: Vec<f64>,
}

impl Cover {
    pub(super) fn new(dimension: usize, centres: &[f64], radii: &[f64]) -> Self {
        let centre = |index: usize| &centres[index * dimension..][..dimension];
        let ball = |(index, &radius)| Ball { centre: leading(centre(index)), radius, index };
        let tree = Tree::new(radii.iter().enumerate().map(ball).collect());
        let centres = tree.parts.iter().flat_map(|ball| centre(ball.index)).copied().collect();
        Self { dimension, tree, centres }
    }

    /// Whether it can be shown in little time that no two balls overlap.
    pub(super) fn is_disjoint(&self) -> bool {
        // The multiply-adds for each ball. They suffice in three dimensions. In more, the tree sees
        // only the first three, and every pair might have to be compared.
        const WORK: usize = 1 << 12;
        let balls = &self.tree.parts;
        let mut work = 0;
        balls.iter().enumerate().all(|(i, ball)| {
            let mut is_clear = true;
            let enter = |&is_clear: &bool, node: &Node| {
                is_clear && ((node.centre - ball.centre).abs() - node.half).max() <= ball.radius
            };
            self.tree.search(&mut is_clear, enter, |is_clear, j| {
                let pairs = self.centre(i).iter().zip(self.centre(j));
                let distance = pairs.map(|(x, y)| (x - y) * (x - y)).sum::<f64>().sqrt();
                *is_clear &= i == j || distance >= ball.radius + balls[j].radius;
                work += self.dimension;
            });
            is_clear && work <= WORK * balls.len()
        })
    }

    /// The cover of a tree's parts that has the least summed shadow, among those made of balls
    /// around its nodes and parts.
    ///
    /// `enclose` writes the centre of a ball around some parts, and returns its radius.
    pub(super) fn around<P: Part>(
        tree: &Tree<P>,
        dimension: usize,
        enclose: impl Fn(Range<usize>, &mut [f64]) -> f64,
    ) -> Self {
        let (mut centres, mut radii, mut centre) = (Vec::new(), Vec::new(), vec![0.0; dimension]);
        // The stack holds each node twice: on the way down, and with the number of balls
        // that came before it on the way up.
        let mut stack = vec![(0, None)];
        while let Some((node, before)) = stack.pop() {
            let parts = tree.nodes[node].parts();
            if let Some(before) = before {
                let radius = enclose(parts, &mut centre);
                let ratio = |r: &f64| power(r / radius, dimension - 1);
                if radii[before..].iter().map(ratio).sum::<f64>() > 1.0 {
                    radii.splice(before.., [radius]);
                    centres.splice(before * dimension.., centre.iter().copied());
                }
                continue;
            }
            stack.push((node, Some(radii.len())));
            if let Some([first, second]) = tree.children(node) {
                stack.extend([(second, None), (first, None)]);
                continue;
            }
            for part in parts {
                let radius = enclose(part..part + 1, &mut centre);
                if radius > 0.0 {
                    radii.push(radius);
                    centres.extend(&centre);
                }
            }
        }
        Self::new(dimension, &centres, &radii)
    }

    /// The cover [`around`](Self::around) triangles, of which some have an extent.
    pub(super) fn of_triangles(tree: &Tree<Triangle>) -> Self {
        Self::around(tree, 3, |parts, centre| {
            let parts = &tree.parts[parts];
            let [low, high] = hull(parts.iter().map(Part::bounds)).expect("a node has parts");
            let middle = (low + high) / 2.0;
            centre.copy_from_slice(middle.as_slice());
            let corners = parts.iter().flat_map(|part| &part.corners);
            corners.map(|corner| (corner - middle).norm_squared()).fold(0.0, f64::max).sqrt()
        })
    }

    pub(super) fn centre(&self, position: usize) -> &[f64] {
        &self.centres[position * self.dimension..][..self.dimension]
    }

    /// Visits the position of each ball that a line meets, and its chord. Counts the nodes
    /// looked at.
    #[inline]
    pub(super) fn chords(&self, line: &Line, mut visit: impl FnMut(usize, [f64; 2])) -> u64 {
        let (point, direction) = (leading(&line.point), leading(&line.direction));
        self.tree.along(
            point,
            direction,
            |_| true,
            |position| {
                let ball = &self.tree.parts[position];
                let rest = || {
                    let axes = self.centre(position).iter().zip(&line.point).zip(&line.direction);
                    axes.skip(3).map(|((centre, point), direction)| (centre - point, direction))
                };
                let offset = ball.centre - point;
                let middle = rest().fold(offset.dot(&direction), |sum, (x, u)| sum + x * u);
                let miss = (offset - direction * middle).norm_squared();
                let miss =
                    rest().fold(miss, |sum, (x, u)| sum + (x - u * middle) * (x - u * middle));
                if let Some(chord) = chord(middle, ball.radius * ball.radius - miss) {
                    visit(position, chord);
                }
            },
        )
    }

    pub(super) fn largest_radius(&self) -> f64 {
        self.tree.parts.iter().fold(0.0, |most, ball| ball.radius.max(most))
    }

    /// The balls' shadows, as fractions of the largest.
    fn shares(&self) -> impl Iterator<Item = f64> {
        let largest = self.largest_radius();
        self.tree.parts.iter().map(move |ball| power(ball.radius / largest, self.dimension - 1))
    }

    /// The function that tries the line through a ball's centre in R³, from a uniform number
    /// and a direction.
    pub(super) fn trial_line(&self) -> impl Fn(f64, Vector) -> TrialLine {
        let weights = Weights::new(self.shares());
        move |choice, direction| {
            let chosen = weights.choose(choice);
            let (point, direction) = (self.centre(chosen).to_vec(), direction.as_slice().to_vec());
            let mut met = 1.0;
            let count = |position, _| met += f64::from(position != chosen);
            let work = self.chords(&Line { point, direction }, count);
            TrialLine { met, work }
        }
    }

    /// The sum of the balls' shadows in the caller's units: the most weight that a line has.
    fn summed_shadow(&self, units: &Units) -> Result<f64, Error> {
        let degree = self.dimension - 1;
        let largest = ball_volume(degree, self.largest_radius() * units.scale);
        units.in_range(self.shares().sum::<f64>() * largest, degree)
    }

    /// The measure of a set of lines that `drawn` of them may all have missed, by the rule of three.
    pub(super) fn unseen(&self, units: &Units, drawn: u64) -> Result<f64, Error> {
        Ok(self.summed_shadow(units)? * 3.0 / drawn as f64)
    }

    /// The integral of a function that is 0 on lines that miss the balls. It is
    /// over the lines along `direction`, or the mean over all directions if there is none.
    pub(super) fn integrate<F: FnMut(&Line) -> f64>(
        &self,
        units: &Units,
        direction: Option<&[f64]>,
        integrator: &Integrator<'_>,
        integrand: impl Fn() -> F + Sync,
    ) -> Result<Estimate, Error> {
        let (n, balls) = (self.dimension, &self.tree.parts);
        let (weights, total) = (&Weights::new(self.shares()), self.summed_shadow(units)?);
        let lines = AffineGrassmann::new(1, DVector::zeros(n), 1.0)?;
        mean(integrator, lines, || {
            let mut integrand = integrand();
            let mut line = Line { point: vec![0.0; n], direction: vec![0.0; n] };
            move |[choice, step]: [f64; 2], row: &[f64]| {
                for (i, pair) in row.chunks_exact(2).enumerate() {
                    (line.direction[i], line.point[i]) = (pair[0], pair[1]);
                }
                if let Some(direction) = direction {
                    line.turn_to(direction);
                }
                let chosen = weights.choose(choice);
                for (x, centre) in line.point.iter_mut().zip(self.centre(chosen)) {
                    *x = centre + balls[chosen].radius * *x;
                }
                let mut met = 1.0;
                self.chords(&line, |position, _| met += f64::from(position != chosen));
                total * guard(step) / met * integrand(&line)
            }
        })
    }
}

impl Line {
    /// Reflects a line, whose point is the one nearest the origin, to lie along a unit vector.
    fn turn_to(&mut self, direction: &[f64]) {
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let cosine = dot(&self.direction, direction);
        let factor = dot(&self.point, direction) / (1.0 + cosine.abs());
        for ((x, from), &to) in self.point.iter_mut().zip(&mut self.direction).zip(direction) {
            *x -= factor * (*from * cosine.signum() + to);
            *from = to;
        }
    }
}

/// `powi` with the same bits on every platform.
fn power(base: f64, exponent: usize) -> f64 {
    (0..exponent).fold(1.0, |product, _| product * base)
}
