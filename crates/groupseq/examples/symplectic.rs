//! The compact symplectic group Sp(n): the n × n matrices of quaternions with G*G = I.
//!
//! `docs/adding-a-group.md` walks through this file.

use std::f64::consts::TAU;

use groupseq::lowdisc::Cube;
use groupseq::nalgebra::{DMatrix, Quaternion};
use groupseq::{Chain, CompactGroup, CosetRule, CosetSection, Method, Space, Value, laws};

type Entry = Quaternion<f64>;

/// A matrix of quaternions. A coset is one with a single column.
#[derive(Clone, Debug)]
struct Matrix(DMatrix<Entry>);

impl Value for Matrix {
    fn push_components(&self, components: &mut Vec<f64>) {
        for row in self.0.row_iter() {
            row.iter().for_each(|entry| entry.coords.push_components(components));
        }
    }

    fn set_components(&mut self, next: &mut impl FnMut() -> f64) {
        for mut row in self.0.row_iter_mut() {
            row.iter_mut().for_each(|entry| entry.coords.set_components(next));
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Symplectic {
    n: usize,
}

impl Symplectic {
    /// G*G − I.
    fn excess(&self, g: &Matrix) -> DMatrix<Entry> {
        self.inverse(g).0 * &g.0 - self.identity().0
    }
}

impl CompactGroup for Symplectic {
    type Element = Matrix;

    fn identity(&self) -> Matrix {
        Matrix(DMatrix::identity(self.n, self.n))
    }

    fn multiply(&self, a: &Matrix, b: &Matrix) -> Matrix {
        Matrix(&a.0 * &b.0)
    }

    fn inverse(&self, g: &Matrix) -> Matrix {
        Matrix(g.0.transpose().map(|entry| entry.conjugate()))
    }

    fn drift(&self, g: &Matrix) -> f64 {
        self.excess(g).iter().map(Entry::norm_squared).sum::<f64>().sqrt()
    }

    fn renormalize(&self, g: &mut Matrix) {
        g.0 -= &g.0 * self.excess(g).map(|entry| entry / 2.0);
    }
}

impl CosetSection for Symplectic {
    type Coset = Matrix;

    fn subgroup(&self) -> Option<Self> {
        (self.n > 1).then(|| Self { n: self.n - 1 })
    }

    fn embed(&self, h: &Matrix) -> Matrix {
        let mut g = self.identity();
        g.0.view_range_mut(1.., 1..).copy_from(&h.0);
        g
    }

    fn restrict(&self, g: &Matrix) -> Matrix {
        Matrix(g.0.view_range(1.., 1..).into())
    }

    fn project(&self, g: &Matrix) -> Matrix {
        Matrix(g.0.columns(0, 1).into())
    }

    fn section(&self, Matrix(x): &Matrix) -> Matrix {
        let modulus = x[0].norm();
        let phase = if modulus > 1e-100 { x[0] / modulus } else { Entry::identity() };
        Matrix(DMatrix::from_fn(self.n, self.n, |i, j| match (i, j) {
            (_, 0) => x[i],
            (0, _) => -phase * x[j].conjugate(),
            _ => Entry::from_real(f64::from(i == j)) - x[i] * x[j].conjugate() / (1.0 + modulus),
        }))
    }

    fn coset_dimension(&self) -> usize {
        4 * self.n - 1
    }

    fn coset(&self, cube: &[f64]) -> Matrix {
        let (mut point, mut square) = (Vec::new(), 1.0);
        for (pair, later) in cube.chunks(2).zip((0..2 * self.n).rev()) {
            // This circle leaves a share of the squared radius to the later ones.
            let share = pair.get(1).map_or(0.0, |v| v.powf(1.0 / later as f64));
            let radius = (square * (1.0 - share)).sqrt();
            let (sin, cos) = (TAU * pair[0]).sin_cos();
            point.extend([radius * cos, radius * sin]);
            square *= share;
        }
        let entries = point.chunks(4).map(|q| Entry::new(q[0], q[1], q[2], q[3]));
        Matrix(DMatrix::from_iterator(self.n, 1, entries))
    }

    fn coset_rule(&self, degree: u32) -> Option<CosetRule<Matrix>> {
        // For each cube coordinate, some nodes with their weights.
        let steps = f64::from(degree) + 1.0;
        let angles = || (0..=degree).map(|i| (f64::from(i) / steps, 1.0 / steps)).collect();
        let mut axes: Vec<Vec<(f64, f64)>> = Vec::new();
        for later in (1..2 * self.n as i32).rev() {
            let gauss = Cube::new(1).ok()?.rule_of_degree(degree / 2 + later as u32, 0).ok()?;
            let density = |s: f64| f64::from(later) * s.powi(later - 1);
            let shares = gauss.map(|(s, weight)| (s[0].powi(later), weight * density(s[0])));
            axes.extend([angles(), shares.collect()]);
        }
        axes.push(angles());

        let count = axes.iter().try_fold(1u64, |n, axis| n.checked_mul(axis.len() as u64))?;
        let group = *self;
        Some(CosetRule::new(count, move |mut index| {
            let (mut cube, mut weight) = (Vec::new(), 1.0);
            for axis in &axes {
                let (node, own) = axis[(index % axis.len() as u64) as usize];
                cube.push(node);
                (index, weight) = (index / axis.len() as u64, weight * own);
            }
            (group.coset(&cube), weight)
        }))
    }
}

/// The trace of the matrix as a complex one of size 2n. Its square has mean 1.
fn trace(g: &Matrix) -> f64 {
    2.0 * g.0.trace().w
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let group = Symplectic { n: 2 };
    laws::check(&group)?;

    let space = Chain::new(group)?;
    for &method in Method::ALL {
        let sum: f64 = space.sample(method, 4096, 0)?.map(|g| trace(&g).powi(2)).sum();
        println!("{method:12} {:.4}", sum / 4096.0);
    }
    let rule = space.rule_of_degree(2, 0)?;
    println!("rule         {:.14}", rule.mean(|g| trace(g).powi(2))?);
    println!("integrator   {}", space.integrate(|g| trace(g).abs())?);
    Ok(())
}

#[test]
fn the_laws_hold() -> Result<(), laws::Failure> {
    laws::check(&Symplectic { n: 3 })
}

#[test]
fn the_trace_has_the_moments_of_a_normal() -> Result<(), groupseq::Error> {
    let points = Chain::new(Symplectic { n: 2 })?.sample(Method::Sobol, 1 << 15, 0)?;
    let traces: Vec<_> = points.map(|g| trace(&g)).collect();
    for (power, moment) in [(1, 0.0), (2, 1.0), (3, 0.0), (4, 3.0)] {
        let mean = traces.iter().map(|t| t.powi(power)).sum::<f64>() / traces.len() as f64;
        assert!((mean - moment).abs() < 0.03 * f64::from(power), "{power}: {mean}");
    }
    Ok(())
}

#[test]
fn a_rule_has_those_moments_exactly_up_to_its_degree() -> Result<(), groupseq::Error> {
    let rule = Chain::new(Symplectic { n: 2 })?.rule_of_degree(3, 0)?;
    let [first, second, third, fourth] = rule.mean(|g| [1, 2, 3, 4].map(|m| trace(g).powi(m)))?;
    assert!(first.abs().max((second - 1.0).abs()).max(third.abs()) < 1e-13);
    assert!((fourth - 3.0).abs() > 1e-9);
    Ok(())
}
