//! The spaces that measures are integrals over: a direction or a line, and some
//! uniform numbers that place it on the shape.

use lowdisc::{Cube, Design, Estimate, Integrator, Method, Space, derive_seed};

use super::vector::Vector;
use crate::Error;

/// The product of the cube of dimension `K` with a space. A row starts with the cube's part.
#[derive(Clone)]
struct Probes<S, const K: usize>(S);

impl<S: Space, const K: usize> Space for Probes<S, K> {
    type Element = ();

    fn cube_dimension(&self) -> usize {
        K + self.0.cube_dimension()
    }

    fn element_len(&self) -> usize {
        K + self.0.element_len()
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        row[..K].copy_from_slice(&cube[..K]);
        self.0.map_row(&cube[K..], &mut row[K..]);
    }

    fn element(&self, _: &[f64]) {}

    fn design(&self, method: Method, count: u64) -> Result<Design, lowdisc::Error> {
        match method {
            Method::Sobol | Method::Halton | Method::Random => Design::direct(self, method),
            Method::Lattice => {
                let (cube, space) = (Cube::new(self.cube_dimension())?, self.clone());
                Ok(cube.design(method, count)?.map(&cube, self, move |_| {
                    let space = space.clone();
                    Ok(move |_, point: &[f64], row: &mut [f64]| space.map_row(point, row))
                }))
            }
            // A method that uses the group law has no cube point to extend. It is built on Halton
            // points, with which further Halton coordinates would be correlated, so the uniform
            // numbers come from a shifted Kronecker sequence.
            _ => Ok(self.0.design(method, count)?.map(&self.0, self, |seed| {
                let shifts = [0, 1, 2, 3].map(|k| derive_seed(seed, u64::MAX / 2 + k));
                Ok(move |index: u64, element: &[f64], row: &mut [f64]| {
                    for (k, uniform) in row[..K].iter_mut().enumerate() {
                        *uniform = kronecker(k, index, shifts[k]);
                    }
                    row[K..].copy_from_slice(element);
                })
            })),
        }
    }
}

/// The fractional part of `index`·√*p* + `shift`/2⁶⁴, for the `k`-th of four primes *p*.
fn kronecker(k: usize, index: u64, shift: u64) -> f64 {
    let one = (1u128 << 64) as f64;
    let step = ([2f64, 3.0, 5.0, 7.0][k].sqrt().fract() * one) as u64;
    step.wrapping_mul(index).wrapping_add(shift) as f64 / one
}

/// The mean of a function of `K` uniform numbers and a row of `space`. Each task calls
/// `integrand` for a closure of its own.
pub(super) fn mean<const K: usize, F: FnMut([f64; K], &[f64]) -> f64>(
    integrator: &Integrator<'_>,
    space: impl Space,
    integrand: impl Fn() -> F + Sync,
) -> Result<Estimate, Error> {
    let probes = Probes::<_, K>(space);
    let len = probes.element_len();
    let mean = integrator.integrate_rows(&probes, 1, || {
        let mut integrand = integrand();
        move |rows: &[f64], values: &mut [f64]| {
            for (row, value) in rows.chunks_exact(len).zip(values) {
                *value = integrand(std::array::from_fn(|i| row[i]), &row[K..]);
            }
        }
    })?;
    Ok(mean.map(|components| components[0]))
}

/// A fixed, even set of uniform numbers and directions, to try a shape with.
pub(super) fn trials(count: u64) -> impl Iterator<Item = ([f64; 2], Vector)> {
    (0..count).map(|index| {
        let [a, b, z, azimuth] = [0, 1, 2, 3].map(|k| kronecker(k, index + 1, 0));
        let ((sin, cos), r) = (libm::sincos(std::f64::consts::TAU * azimuth), (1.0 - z * z).sqrt());
        ([a, b], Vector::new(r * cos, r * sin, z))
    })
}

/// A factor with mean 1, for an integrand that may be constant but for rare lines.
///
/// Until such a line is drawn, all replicates would agree and report no error. No digital net
/// integrates a step at 1/3 exactly, so with this factor *n* evenly spread points keep a relative
/// error of about 4/*n*. That is as much as *n* points can overlook.
pub(super) fn guard(uniform: f64) -> f64 {
    if uniform < 1.0 / 3.0 { 5.0 / 3.0 } else { 2.0 / 3.0 }
}

/// A choice among items in proportion to their weights.
#[derive(Clone, Debug)]
pub(super) struct Weights {
    running: Vec<f64>,
}

impl Weights {
    /// From at least one weight.
    pub(super) fn new(weights: impl Iterator<Item = f64>) -> Self {
        let mut total = 0.0;
        let add = |weight| {
            total += weight;
            total
        };
        Self { running: weights.map(add).collect() }
    }

    pub(super) fn total(&self) -> f64 {
        self.running[self.running.len() - 1]
    }

    /// The item for a number in [0, 1]. It has a positive weight, if any has.
    pub(super) fn choose(&self, uniform: f64) -> usize {
        let total = self.total();
        self.running.partition_point(|&sum| sum <= uniform * total && sum < total)
    }
}
