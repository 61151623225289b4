//! The sliced Wasserstein distance between two point clouds in R⁵.
//!
//! Its square is the mean, over directions, of the squared 2-Wasserstein distance
//! between the clouds' projections, which sorting gives exactly. Each direction costs
//! two sorts, so it pays to need few.

use orthoseq::lowdisc::Cube;
use orthoseq::nalgebra::{DMatrix, DVector};
use orthoseq::{Error, Integrator, Method, Space, Sphere, Tolerance};

const DIMENSION: usize = 5;
const POINTS: usize = 100;
const SEEDS: u64 = 16;

/// Random points in a cube, bent by `shape`, one to a column.
fn cloud(seed: u64, shape: impl Fn(DVector<f64>) -> DVector<f64>) -> Result<DMatrix<f64>, Error> {
    let points: Vec<_> = Cube::new(DIMENSION)?.random(seed)?.take(POINTS).map(shape).collect();
    Ok(DMatrix::from_columns(&points))
}

fn sorted_projection(cloud: &DMatrix<f64>, direction: &DVector<f64>) -> DVector<f64> {
    let mut heights = cloud.tr_mul(direction);
    heights.as_mut_slice().sort_unstable_by(f64::total_cmp);
    heights
}

fn main() -> Result<(), Error> {
    let a = cloud(1, |x| x)?;
    let b = cloud(2, |x| DVector::from_fn(DIMENSION, |i, _| x[i] * x[i] + x[0] * i as f64 / 4.0))?;
    let slice = |direction: &DVector<f64>| {
        (sorted_projection(&a, direction) - sorted_projection(&b, direction)).norm_squared()
            / POINTS as f64
    };

    let sphere = Sphere::new(DIMENSION)?;
    let precise = Integrator::new().with_tolerance(Tolerance::Relative(1e-4));
    let reference = precise.integrate(&sphere, slice)?;
    println!("Squared distance: {reference}, from {} directions\n", reference.points);

    println!("directions    random     sobol   lattice   (relative RMS error)");
    for count in [64, 256, 1024] {
        print!("{count:10}");
        for method in [Method::Random, Method::Sobol, Method::Lattice] {
            let mut sum = 0.0;
            for seed in 0..SEEDS {
                let total: f64 = sphere.sample(method, count, seed)?.map(|u| slice(&u)).sum();
                sum += (total / count as f64 / reference.value - 1.0).powi(2);
            }
            print!("{:10.1e}", (sum / SEEDS as f64).sqrt());
        }
        println!();
    }
    Ok(())
}
