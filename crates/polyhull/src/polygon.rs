//! The area of a hull in the plane, as the sum of Quickhull's triangles.
//!
//! Rounding can misplace a point only if it is next to a chord, where it adds
//! next to no area, so no exact arithmetic is needed.

type Point = [f64; 2];

/// The points on the right of a directed chord.
#[derive(Clone, Copy)]
struct Cap {
    from: Point,
    to: Point,
    len: usize,
    /// The position of the furthest point, and twice the area of its triangle.
    apex: usize,
    height: f64,
}

impl Cap {
    fn new(from: Point, to: Point) -> Self {
        Self { from, to, len: 0, apex: 0, height: 0.0 }
    }

    #[inline(always)]
    fn height_of(&self, [x, y]: Point) -> f64 {
        let (from, to) = (self.from, self.to);
        (x - from[0]) * (to[1] - from[1]) - (y - from[1]) * (to[0] - from[0])
    }

    /// Keeps `point` in `store` if its height is positive, without a branch on that.
    #[inline(always)]
    fn offer(&mut self, store: &mut [Point], point: Point, height: f64) {
        store[self.len] = point;
        let is_highest = height > self.height;
        self.apex = std::hint::select_unpredictable(is_highest, self.len, self.apex);
        self.height = if is_highest { height } else { self.height };
        self.len += usize::from(height > 0.0);
    }
}

/// The area of the hull of `points`, which it reorders. `spare` is at least as long.
pub(crate) fn area(points: &mut [Point], spare: &mut [Point]) -> f64 {
    let (mut left, mut right) = (0, 0);
    let (mut least, mut most) = (points[0][0], points[0][0]);
    for (index, &[x, _]) in points.iter().enumerate() {
        left = std::hint::select_unpredictable(x < least, index, left);
        right = std::hint::select_unpredictable(x > most, index, right);
        least = if x < least { x } else { least };
        most = if x > most { x } else { most };
    }
    let (left, right) = (points[left], points[right]);
    0.5 * split(points, spare, [left, right, left], 0.0)
}

/// Twice the area that `points` add on the right of the two chords of `path`.
///
/// Each level shrinks the triangles about fourfold, so leaving out those below
/// `negligible` bounds the depth of the recursion.
fn split(points: &mut [Point], spare: &mut [Point], path: [Point; 3], negligible: f64) -> f64 {
    let (mut first, mut second) = (Cap::new(path[0], path[1]), Cap::new(path[1], path[2]));
    for index in 0..points.len() {
        let point = points[index];
        let (over_first, over_second) = (first.height_of(point), second.height_of(point));
        first.offer(points, point, over_first);
        second.offer(spare, point, if over_first > 0.0 { 0.0 } else { over_second });
    }
    let mut total = first.height + second.height;
    let negligible = negligible.max(total * 1e-17);
    if first.len > 1 && first.height > negligible {
        let path = [first.from, points[first.apex], first.to];
        total += split(&mut points[..first.len], &mut spare[second.len..], path, negligible);
    }
    if second.len > 1 && second.height > negligible {
        let path = [second.from, spare[second.apex], second.to];
        total += split(&mut spare[..second.len], points, path, negligible);
    }
    total
}
