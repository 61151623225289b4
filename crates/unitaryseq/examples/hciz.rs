//! The Harish-Chandra–Itzykson–Zuber integral over U(3), beside its closed form.
//!
//! For Hermitian A and B with distinct eigenvalues aᵢ and bⱼ,
//!
//! ```text
//! ∫ exp(tr(A·U·B·U*)) dU = 1!·2!⋯(n − 1)! · det[exp(aᵢbⱼ)] / (Δ(a)·Δ(b)),
//! ```
//!
//! where Δ is the product of the differences. The integral depends on the eigenvalues
//! alone, so both matrices may be diagonal.

use unitaryseq::nalgebra::{DMatrix, Matrix3};
use unitaryseq::{Complex64, Error, Method, Space, Unitary};

const A: [f64; 3] = [-0.8, 0.3, 1.1];
const B: [f64; 3] = [-0.5, 0.2, 1.4];

const COUNT: u64 = 16_384;
const SEEDS: u64 = 16;

fn integrand(u: &DMatrix<Complex64>) -> f64 {
    Matrix3::from_fn(|i, j| A[i] * B[j] * u[(i, j)].norm_sqr()).sum().exp()
}

fn closed_form() -> f64 {
    let differences = |x: [f64; 3]| (x[1] - x[0]) * (x[2] - x[0]) * (x[2] - x[1]);
    let determinant = Matrix3::from_fn(|i, j| (A[i] * B[j]).exp()).determinant();
    2.0 * determinant / (differences(A) * differences(B))
}

/// The root mean square error of a method's means, over seeds.
fn rms_error(method: Method) -> Result<f64, Error> {
    let mut squares = 0.0;
    for seed in 0..SEEDS {
        let sum: f64 = Unitary::new(3)?.sample(method, COUNT, seed)?.map(|u| integrand(&u)).sum();
        squares += (sum / COUNT as f64 - closed_form()).powi(2);
    }
    Ok((squares / SEEDS as f64).sqrt())
}

fn main() -> Result<(), Error> {
    let estimate = Unitary::new(3)?.integrate(integrand)?;
    println!("closed form  {:.6}", closed_form());
    println!("integrator   {estimate}, from {} points", estimate.points);

    println!("\nRMS error with {COUNT} points, over {SEEDS} seeds");
    for method in [Method::Random, Method::Veech, Method::Halton, Method::Sobol, Method::Lattice] {
        println!("{method:12} {:.1e}", rms_error(method)?);
    }
    Ok(())
}

#[test]
fn sobol_points_reach_the_closed_form_sooner_than_random_ones() -> Result<(), Error> {
    let (sobol, random) = (rms_error(Method::Sobol)?, rms_error(Method::Random)?);
    assert!(random < 0.02 && sobol < random / 4.0, "{sobol} {random}");
    Ok(())
}
