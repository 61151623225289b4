//! Distributions, quotients, products, searches and weights together, against closed forms.

use orientdist::grassmann::Grassmann;
use orientdist::groupopt::Minimizer;
use orientdist::nalgebra::DVector;
use orientdist::orthoseq::{Quotient, Sphere};
use orientdist::{Radial, Space, WeightedIntegrator};

use crate::bad_input::assert_refused;
use crate::support::*;

type Pair = (DVector<f64>, DVector<f64>);

/// The mean of μ·x under the von Mises–Fisher distribution on S².
fn langevin(kappa: f64) -> f64 {
    1.0 / kappa.tanh() - 1.0 / kappa
}

fn cubic_zone() -> Quotient<Sphere> {
    Sphere::new(3).unwrap().quotient("m-3m".parse().unwrap()).unwrap()
}

/// It has cubic symmetry. Its mean is 3/5, and its minimum is 1/3.
fn quartic(x: &DVector<f64>) -> f64 {
    x.map(|x| x.powi(4)).sum()
}

#[test]
fn distributions_in_a_product_are_independent() {
    let pair = (von_mises_fisher(3, 2.0), von_mises_fisher(3, 30.0));
    let (overlap, truth) = (|(x, y): &Pair| x.dot(y), langevin(2.0) * langevin(30.0));
    assert_near(exact(&pair, 2, overlap), truth, 1e-12);
    let found = pair.integrate(overlap).unwrap();
    assert_near(found.value, truth, 2.0 * found.error);

    let mixed = (von_mises_fisher(3, 2.0), cubic_zone());
    let found = mixed.integrate(|(x, y)| x.dot(&direction(3)) * quartic(y)).unwrap();
    assert_near(found.value, 0.6 * langevin(2.0), 2.0 * found.error);
}

#[test]
fn a_search_stays_in_the_support_of_a_distribution() {
    let cap = Radial::new(&direction(3), 60.0, |_| 1.0).unwrap();
    let function = |(x, y): &Pair| x.dot(&direction(3)) + quartic(y);
    let best = Minimizer::new().minimize(&(cap, cubic_zone()), function).unwrap();
    assert_near(best.value, 0.5 + 1.0 / 3.0, 1e-8);
}

#[test]
fn a_weight_multiplies_the_density_of_a_distribution() {
    let (prior, posterior) = (von_mises_fisher(3, 20.0), von_mises_fisher(3, 25.0));
    let height = |x: &DVector<f64>| x.dot(&direction(3));
    let found = WeightedIntegrator::new().integrate(&prior, height, |x| 5.0 * height(x)).unwrap();
    assert_near(found.mean.value, langevin(25.0), 2.0 * found.mean.error);
    let log = posterior.log_normalizer() - prior.log_normalizer();
    assert_near(found.log_normalizer.value, log, 2.0 * found.log_normalizer.error);
}

#[test]
fn a_weight_on_a_quotient_of_directions_or_lines_gives_the_mean_over_the_whole() {
    let (integrator, symmetry) = (WeightedIntegrator::new(), "mmm".parse().unwrap());
    // For large κ, the mean of z² under exp(−κz²) is 1/(2κ).
    let zone = Sphere::new(3).unwrap().quotient(symmetry).unwrap();
    let found = integrator.integrate(&zone, |x| x[2] * x[2], |x| -500.0 * x[2] * x[2]).unwrap();
    assert_near(found.mean.value, 1e-3, 2.0 * found.mean.error);

    let zone = Grassmann::new(3, 1).unwrap().quotient(symmetry).unwrap();
    let square = |line: &orientdist::grassmann::Subspace| line.basis()[2].powi(2);
    let found = integrator.integrate(&zone, square, |line| -500.0 * square(line)).unwrap();
    assert_near(found.mean.value, 1e-3, 2.0 * found.mean.error);
}

#[test]
fn a_weight_on_a_product_must_have_the_symmetry_of_each_factor() {
    let (integrator, pair) = (WeightedIntegrator::new(), (Sphere::new(3).unwrap(), cubic_zone()));
    let function = |(x, y): &Pair| x[2] * quartic(y);
    let found = integrator.integrate(&pair, function, |(x, _)| 2.0 * x[2]).unwrap();
    assert_near(found.mean.value, 0.6 * langevin(2.0), 2.0 * found.mean.error);
    let asymmetric = integrator.integrate(&pair, function, |(_, y)| 2.0 * y[2]);
    assert_refused(asymmetric, "does not have the symmetry");
}
