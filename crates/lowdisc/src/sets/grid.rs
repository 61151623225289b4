//! Tensor-product rules: Gauss–Legendre on the cube, and equal steps on the torus.

use std::sync::Arc;

use super::gauss::gauss_heights;
use crate::seed::unit_interval;
use crate::space::{Family, Purpose, RuleDesign, Rules};
use crate::{Design, Error, derive_seed};

/// The most nodes of one Gauss rule. They take O(m²) time, which is about a second here.
const MOST_NODES: u32 = 1 << 14;

/// The most nodes to a panel, where an axis is cut into panels to fill a count. Their degree
/// is past 1000, and they take a few milliseconds.
const PANEL_NODES: u64 = 1024;

/// Gauss–Legendre on each axis. The rule with the fewest points for its degree is unique, so no
/// seed can change it.
pub(super) fn cube_rules(dimension: usize) -> Rules {
    Rules::new(Gauss { dimension })
}

/// The rules for trigonometric polynomials on a torus: t + 1 equal steps on each axis.
pub fn torus_rules(dimension: usize) -> Rules {
    Rules::new(Steps { dimension })
}

/// The numbers of nodes on the axes: `least` each, and one more on as many as `count` allows.
fn fill_axes(dimension: usize, least: u64, count: u64) -> Vec<u64> {
    let mut total = least.pow(dimension as u32);
    let axis = |_| {
        let more = total / least * (least + 1);
        total = if more <= count { more } else { total };
        least + u64::from(more <= count)
    };
    (0..dimension).map(axis).collect()
}

struct Gauss {
    dimension: usize,
}

/// The nodes of a Gauss rule on [−1, 1], to be laid on each of so many equal panels.
type Panels = (Arc<[[f64; 2]]>, u64);

impl Gauss {
    fn rule(sizes: &[u64], most_nodes: u64) -> RuleDesign {
        let mut axes: Vec<Panels> = Vec::new();
        for (axis, &size) in sizes.iter().enumerate() {
            let panels = size.div_ceil(most_nodes);
            axes.push(if axis > 0 && sizes[axis - 1] == size {
                axes[axis - 1].clone()
            } else {
                (gauss_heights(3, (size / panels) as usize).into(), panels)
            });
        }
        let count = axes.iter().map(|(nodes, panels)| nodes.len() as u64 * panels).product();
        let degree = axes.iter().map(|(nodes, _)| 2 * nodes.len() as u32 - 1).min().unwrap_or(0);
        let sizes: Vec<_> = sizes
            .iter()
            .map(|&size| (size, u32::try_from(2 * size - 1).unwrap_or(u32::MAX)))
            .collect();
        RuleDesign::fixed(count, axes.len(), degree, move |mut index, row| {
            let mut weight = 1.0;
            for (x, (nodes, panels)) in row.iter_mut().zip(&axes).rev() {
                let [z, own] = nodes[(index % nodes.len() as u64) as usize];
                index /= nodes.len() as u64;
                *x = ((index % panels) as f64 + (1.0 - z) / 2.0) / *panels as f64;
                (index, weight) = (index / panels, weight * own / *panels as f64);
            }
            weight
        })
        .on_axes(sizes)
    }
}

impl Family for Gauss {
    fn count(&self, degree: u32, _: Purpose) -> f64 {
        match degree / 2 + 1 {
            nodes @ ..=MOST_NODES => libm::pow(f64::from(nodes), self.dimension as f64),
            _ => f64::INFINITY,
        }
    }

    fn exact(&self, degree: u32, _: Purpose) -> Result<RuleDesign, Error> {
        Ok(Self::rule(&vec![u64::from(degree / 2 + 1); self.dimension], MOST_NODES.into()))
    }

    fn within(&self, count: u64, degree: u32, _: Purpose) -> Result<Option<RuleDesign>, Error> {
        // Only a line or a square can have more nodes to an axis than one Gauss rule has.
        let least = match self.dimension {
            1 => count,
            2 => count.isqrt(),
            _ => u64::from(degree / 2 + 1),
        };
        Ok(Some(Self::rule(&fill_axes(self.dimension, least, count), PANEL_NODES)))
    }
}

struct Steps {
    dimension: usize,
}

impl Steps {
    /// Each line of points has a random shift of its own, which staggers them.
    fn rule(sizes: Vec<u64>) -> RuleDesign {
        let (len, count) = (sizes.len(), sizes.iter().product::<u64>());
        let degree =
            sizes.iter().min().map_or(0, |size| (size - 1).min(u64::from(u32::MAX - 1)) as u32);
        let steps: Vec<_> =
            sizes.iter().map(|&size| (size, u32::try_from(size - 1).unwrap_or(degree))).collect();
        let sizes: Arc<[u64]> = sizes.into();
        let points = Design::from_fn(count, len, move |seed| {
            let sizes = Arc::clone(&sizes);
            move |mut index, row: &mut [f64]| {
                for (axis, (x, size)) in row.iter_mut().zip(&*sizes).enumerate().rev() {
                    let shift = unit_interval(derive_seed(seed, axis as u64), index / size);
                    *x = ((index % size) as f64 + shift) / *size as f64;
                    index /= size;
                }
            }
        });
        RuleDesign::equal(points, count, len, degree).on_axes(steps)
    }
}

impl Family for Steps {
    fn count(&self, degree: u32, _: Purpose) -> f64 {
        libm::pow(f64::from(degree) + 1.0, self.dimension as f64)
    }

    fn exact(&self, degree: u32, _: Purpose) -> Result<RuleDesign, Error> {
        Ok(Self::rule(vec![u64::from(degree) + 1; self.dimension]))
    }

    fn within(&self, count: u64, degree: u32, _: Purpose) -> Result<Option<RuleDesign>, Error> {
        Ok(Some(Self::rule(fill_axes(self.dimension, u64::from(degree) + 1, count))))
    }
}
