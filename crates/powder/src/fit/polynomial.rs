//! Interpolation by polynomials in two variables, on nested nodes of a triangle.
//!
//! The nodes are discrete Leja points: the pivots of Gaussian elimination on the Vandermonde matrix
//! whose columns are the monomials by rising degree. The leading part of that one factorisation
//! then solves the problem of every degree. Each pivot comes from the coarsest lattice that has a
//! point left, so the nodes of degrees 2, 4 and 8 are the whole lattices of so many steps.

use std::sync::LazyLock;

use super::triangle::Local;

/// Past this degree, interpolation on a lattice amplifies noise too much.
pub(crate) const MOST_DEGREE: usize = 12;

/// The monomials are powers of s − ⅓ and t − ⅓, which are far better conditioned than those of s and t.
const CENTRE: f64 = 1.0 / 3.0;

static BASIS: LazyLock<Basis> = LazyLock::new(Basis::new);

struct Basis {
    nodes: Vec<Local>,
    /// A row for each node: L below the diagonal, whose own entries are 1, and U from it onward.
    factors: Vec<Vec<f64>>,
}

/// The number of monomials up to a degree.
const fn count(degree: usize) -> usize {
    (degree + 1) * (degree + 2) / 2
}

/// The points of the triangle's lattice with so many steps along each side.
pub(crate) fn lattice(steps: usize) -> impl Iterator<Item = Local> {
    let row = move |j| (0..=steps - j).map(move |i| [i, j].map(|k| k as f64 / steps as f64));
    (0..=steps).flat_map(row)
}

/// The nodes of a degree. They begin with those of every lower degree.
pub(crate) fn nodes(degree: usize) -> &'static [Local] {
    &BASIS.nodes[..count(degree)]
}

impl Basis {
    fn new() -> Self {
        let monomials = |[s, t]: Local| -> Vec<f64> {
            let power = |x: f64, n: usize| std::iter::repeat_n(x - CENTRE, n).product::<f64>();
            let of_degree = |d| (0..=d).map(move |j| power(s, d - j) * power(t, j));
            (0..=MOST_DEGREE).flat_map(of_degree).collect()
        };
        let mut rows: Vec<_> = lattice(16).map(|node| (node, monomials(node))).collect();
        for k in 0..count(MOST_DEGREE) {
            let steps = [2, 4, 8].into_iter().find(|&steps| k < count(steps)).unwrap_or(16);
            let is_allowed = |&i: &usize| rows[i].0.iter().all(|x| x * steps as f64 % 1.0 == 0.0);
            let size = |i: &usize| rows[*i].1[k].abs();
            let best =
                (k..rows.len()).filter(is_allowed).max_by(|i, j| size(i).total_cmp(&size(j)));
            rows.swap(k, best.unwrap_or(k));
            let (done, rest) = rows.split_at_mut(k + 1);
            let pivot = &done[k].1;
            for (_, row) in rest {
                let factor = row[k] / pivot[k];
                row[k] = factor;
                row.iter_mut().zip(pivot).skip(k + 1).for_each(|(x, p)| *x -= factor * p);
            }
        }
        let (nodes, factors) = rows.into_iter().take(count(MOST_DEGREE)).unzip();
        Self { nodes, factors }
    }
}

/// A polynomial in (s, t).
#[derive(Clone, Debug)]
pub(super) struct Polynomial {
    pub(super) degree: usize,
    coefficients: Vec<f64>,
}

impl Polynomial {
    /// The polynomial that has these values at the nodes of its degree.
    pub(super) fn through(degree: usize, mut values: Vec<f64>) -> Self {
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
        let factors = &BASIS.factors[..count(degree)];
        for (k, row) in factors.iter().enumerate() {
            values[k] -= dot(&row[..k], &values);
        }
        for (k, row) in factors.iter().enumerate().rev() {
            values[k] = (values[k] - dot(&row[k + 1..], &values[k + 1..])) / row[k];
        }
        Self { degree, coefficients: values }
    }

    pub(super) fn times(&self, factor: f64) -> Self {
        Self {
            degree: self.degree,
            coefficients: self.coefficients.iter().map(|c| factor * c).collect(),
        }
    }

    /// The polynomial as a function of s alone, which costs only its degree to evaluate.
    pub(super) fn along(&self, t: f64) -> impl Fn(f64) -> f64 + use<> {
        let (degree, mut of_s) = (self.degree, [0.0; MOST_DEGREE + 1]);
        for (i, coefficient) in of_s[..=degree].iter_mut().enumerate() {
            let terms = (0..=degree - i).map(|j| self.coefficients[count(i + j) - i - 1]);
            *coefficient = terms.rfold(0.0, |sum, term| sum * (t - CENTRE) + term);
        }
        move |s| of_s[..=degree].iter().rfold(0.0, |sum, term| sum * (s - CENTRE) + term)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_degree_reproduces_its_polynomials() {
        for degree in 0..=MOST_DEGREE {
            let exact = |[s, t]: Local| libm::pow(0.3 + s - 1.2 * t, degree as f64);
            let values = nodes(degree).iter().map(|&node| exact(node)).collect();
            let polynomial = Polynomial::through(degree, values);
            for [s, t] in lattice(7) {
                assert!((polynomial.along(t)(s) - exact([s, t])).abs() < 1e-11, "{degree}");
            }
        }
    }

    #[test]
    fn the_nodes_of_degrees_two_four_and_eight_are_whole_lattices() {
        for degree in [2, 4, 8] {
            assert!(lattice(degree).all(|node| nodes(degree).contains(&node)));
        }
    }
}
