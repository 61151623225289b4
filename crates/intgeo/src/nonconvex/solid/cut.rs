//! One triangle, cut into convex cells along the segments where others meet it.
//!
//! This is a binary space partition in the triangle's plane. Its cells need not match those of
//! any other triangle, since each is classified by itself. So rounding can misplace a thin strip,
//! and cannot break a structure.

use nalgebra::Vector2;

use super::rounding::noise;
use super::surface::Surface;
use crate::nonconvex::triangle::Triangle;
use crate::nonconvex::vector::Vector;
use crate::parallel::Budget;

type Point = Vector2<f64>;
type Segment = [Point; 2];

/// Above this many segments a cell is halved at their median. Cutting along the segments of a
/// convex loop takes them off one at a time, in quadratic time.
const MANY: usize = 32;

pub(super) struct Cell {
    pub(super) centroid: Vector,
    pub(super) area: f64,
    pub(super) perimeter: f64,
}

/// The cells of a face that `others` meet, or `None` if they are more than there is `room` for.
pub(super) fn cut(
    surface: &Surface,
    face: usize,
    others: impl Iterator<Item = usize>,
    room: &Budget,
) -> Option<Vec<Cell>> {
    let triangle = &surface.triangles()[face];
    let (origin, noise) = (triangle.corners[0], noise(triangle));
    let x = triangle.longest_edge().normalize();
    let Some(y) = triangle.normal().cross(&x).try_normalize(0.0) else { return Some(Vec::new()) };
    let project = |point: Vector| Point::new((point - origin).dot(&x), (point - origin).dot(&y));

    let mut segments = Vec::new();
    for other in others {
        let neighbour = &surface.triangles()[other];
        if triangle.flush_gap(neighbour, surface.slack(face, other)).is_some() {
            let [a, b, c] = neighbour.corners.map(project);
            segments.extend([[a, b], [b, c], [c, a]]);
        } else {
            segments.extend(section(neighbour, origin, x.cross(&y)).map(|ends| ends.map(project)));
        }
    }
    let [a, b, c] = triangle.corners.map(project);
    for side in [[a, b], [b, c], [c, a]] {
        [segments, _] = Line::through(side).divide_segments(&segments, noise);
    }

    let (mut stack, mut cells) = (vec![(vec![a, b, c], segments)], Vec::new());
    while let Some((polygon, segments)) = stack.pop() {
        if let Some((line, sides)) = divide(segments, noise) {
            room.spend(1)?;
            stack.extend(line.divide_polygon(&polygon).into_iter().zip(sides));
        } else if let Some((centroid, area, perimeter)) = measure(&polygon, noise) {
            cells.push(Cell {
                centroid: origin + x * centroid.x + y * centroid.y,
                area,
                perimeter,
            });
        }
    }
    Some(cells)
}

/// The segment in which a triangle crosses a plane. A corner on the plane counts as below it,
/// for all of its triangles alike, so a surface that passes through leaves an unbroken trace.
fn section(triangle: &Triangle, origin: Vector, normal: Vector) -> Option<[Vector; 2]> {
    let corners = triangle.corners.map(|corner| (corner, (corner - origin).dot(&normal)));
    let mut crossings = (0..3).filter_map(|k| {
        let ((p, h), (q, k)) = (corners[k], corners[(k + 1) % 3]);
        ((h > 0.0) != (k > 0.0)).then(|| p + (q - p) * (h / (h - k)))
    });
    Some([crossings.next()?, crossings.next()?])
}

/// The next cut, and the segments on its two sides.
fn divide(mut segments: Vec<Segment>, noise: f64) -> Option<(Line, [Vec<Segment>; 2])> {
    if segments.len() > MANY {
        for axis in [Point::x(), Point::y()] {
            let place = |[a, b]: &Segment| (a + b).dot(&axis) / 2.0;
            let half = segments.len() / 2;
            let median = place(
                segments.select_nth_unstable_by(half, |a, b| place(a).total_cmp(&place(b))).1,
            );
            let line = Line { point: axis * median, normal: axis };
            let sides = line.divide_segments(&segments, noise);
            if sides.iter().all(|side| 2 * side.len() <= 3 * half) {
                return Some((line, sides));
            }
        }
    }
    // The longest segment has the most accurate direction.
    let length = |&i: &usize| (segments[i][0] - segments[i][1]).norm_squared();
    let longest = (0..segments.len()).max_by(|a, b| length(a).total_cmp(&length(b)))?;
    let line = Line::through(segments.swap_remove(longest));
    Some((line, line.divide_segments(&segments, noise)))
}

/// The centroid, area and perimeter of a convex polygon that is wider than `noise`.
fn measure(polygon: &[Point], noise: f64) -> Option<(Point, f64, f64)> {
    let first = *polygon.first()?;
    let (mut moment, mut area, mut perimeter) = (Point::zeros(), 0.0, 0.0);
    for (a, b) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let part = (a - first).perp(&(b - first)) / 2.0;
        moment += (a - first + (b - first)) * (part / 3.0);
        area += part;
        perimeter += (b - a).norm();
    }
    (area > noise * perimeter / 8.0).then(|| (first + moment / area, area, perimeter))
}

#[derive(Clone, Copy)]
struct Line {
    point: Point,
    /// A unit vector, to the left.
    normal: Point,
}

impl Line {
    fn through([a, b]: Segment) -> Self {
        Self {
            point: a,
            normal: Point::new(a.y - b.y, b.x - a.x).try_normalize(0.0).unwrap_or_else(Point::x),
        }
    }

    fn height(&self, point: Point) -> f64 {
        (point - self.point).dot(&self.normal)
    }

    /// What lies to the left and to the right. A segment within `noise` of the line is dropped.
    fn divide_segments(&self, segments: &[Segment], noise: f64) -> [Vec<Segment>; 2] {
        let mut sides = [Vec::new(), Vec::new()];
        for &[a, b] in segments {
            let (h, k) = (self.height(a), self.height(b));
            match (h.max(k) > noise, h.min(k) < -noise) {
                (true, true) => {
                    let middle = a + (b - a) * (h / (h - k));
                    sides[usize::from(h < 0.0)].push([a, middle]);
                    sides[usize::from(k < 0.0)].push([middle, b]);
                }
                (false, false) => {}
                (_, is_right) => sides[usize::from(is_right)].push([a, b]),
            }
        }
        sides
    }

    fn divide_polygon(&self, polygon: &[Point]) -> [Vec<Point>; 2] {
        let mut sides = [Vec::new(), Vec::new()];
        for (&a, &b) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
            let (h, k) = (self.height(a), self.height(b));
            sides[usize::from(h < 0.0)].push(a);
            if (h < 0.0) != (k < 0.0) {
                sides.iter_mut().for_each(|side| side.push(a + (b - a) * (h / (h - k))));
            }
        }
        sides
    }
}
