//! A k-d tree that tells whether a point has an earlier one nearby.

/// Points of one dimension, in their given order. The tree is implicit: the middle of each range of
/// `order` is the median along some axis, with the lower points before it and the higher ones
/// after.
pub(crate) struct Tree<'a> {
    points: &'a [Vec<f64>],
    order: Vec<usize>,
    /// For the middle of each range: the splitting axis, and the least index of a point in the
    /// range.
    splits: Vec<(usize, usize)>,
}

impl<'a> Tree<'a> {
    pub(crate) fn new(points: &'a [Vec<f64>]) -> Self {
        let (mut order, mut splits) = (Vec::from_iter(0..points.len()), vec![(0, 0); points.len()]);
        split(points, &mut order, &mut splits);
        Self { points, order, splits }
    }

    /// Whether a point before `index` is within `radius` of it.
    pub(crate) fn has_earlier_within(&self, index: usize, radius: f64) -> bool {
        self.search(0, self.order.len(), index, radius)
    }

    fn search(&self, start: usize, end: usize, index: usize, radius: f64) -> bool {
        let middle = start + (end - start) / 2;
        if start == end || self.splits[middle].1 >= index {
            return false;
        }
        let (axis, own, median) = (self.splits[middle].0, &self.points[index], self.order[middle]);
        let offset = own[axis] - self.points[median][axis];
        let (below, above) = ((start, middle), (middle + 1, end));
        let (near, far) = if offset < 0.0 { (below, above) } else { (above, below) };
        self.search(near.0, near.1, index, radius)
            || (offset.abs() <= radius
                && ((median < index && distance(own, &self.points[median]) <= radius)
                    || self.search(far.0, far.1, index, radius)))
    }
}

fn split(points: &[Vec<f64>], order: &mut [usize], splits: &mut [(usize, usize)]) {
    let Some(&earliest) = order.iter().min() else { return };
    // A few points are enough to pick an axis along which they are widely spread.
    let spread = |axis: usize| {
        let values = order.iter().step_by(order.len().div_ceil(8)).map(|&i| points[i][axis]);
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    let spreads = (0..points[earliest].len()).map(|axis| (spread(axis), axis));
    let axis = spreads.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |widest| widest.1);
    let middle = order.len() / 2;
    order.select_nth_unstable_by(middle, |&a, &b| points[a][axis].total_cmp(&points[b][axis]));
    splits[middle] = (axis, earliest);
    split(points, &mut order[..middle], &mut splits[..middle]);
    split(points, &mut order[middle + 1..], &mut splits[middle + 1..]);
}

pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

#[cfg(test)]
mod tests {
    use lowdisc::parts::unit_interval;

    use super::*;

    #[test]
    fn it_agrees_with_a_search_of_every_pair() {
        for (len, radius) in [(1, 0.002), (3, 0.1), (9, 0.6)] {
            let point = |i: u64| (0..len).map(|axis| unit_interval(i % 450, axis)).collect();
            let points: Vec<Vec<f64>> = (0..500).map(point).collect();
            let tree = Tree::new(&points);
            for (index, own) in points.iter().enumerate() {
                let expected = points[..index].iter().any(|other| distance(own, other) <= radius);
                assert_eq!(tree.has_earlier_within(index, radius), expected);
            }
        }
    }
}
