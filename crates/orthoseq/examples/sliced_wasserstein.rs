//! The sliced Wasserstein distance between two point clouds in R⁵.
//!
//! Its square is the mean, over directions, of the squared 2-Wasserstein distance
//! between the clouds' projections, which sorting gives exactly. Each direction costs
//! two sorts, so it pays to need few. The baseline to beat is not random directions but
//! the columns of random orthogonal matrices.

use orthoseq::lowdisc::Cube;
use orthoseq::nalgebra::{DMatrix, DVector};
use orthoseq::{Error, Integrator, Method, Orthogonal, Space, Sphere, Tolerance};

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
    println!("Relative RMS errors:");
    println!("directions      random  orthogonal       sobol     lattice        rule");
    for count in [60, 250, 1000] {
        let print_error = |mean: &dyn Fn(u64) -> Result<f64, Error>| {
            let square = |seed| Ok((mean(seed)? / reference.value - 1.0).powi(2));
            let sum = (0..SEEDS).map(square).sum::<Result<f64, Error>>()?;
            print!("{:12.1e}", (sum / SEEDS as f64).sqrt());
            Ok::<_, Error>(())
        };
        let sampled = |method, seed| {
            Ok(sphere.sample(method, count, seed)?.map(|u| slice(&u)).sum::<f64>() / count as f64)
        };
        print!("{count:10}");
        print_error(&|seed| sampled(Method::Random, seed))?;
        print_error(&|seed| {
            let bases = Orthogonal::new(DIMENSION)?.random(seed)?.take(count as usize / DIMENSION);
            let total =
                |basis: DMatrix<f64>| basis.column_iter().map(|u| slice(&u.into())).sum::<f64>();
            Ok(bases.map(total).sum::<f64>() / count as f64)
        })?;
        print_error(&|seed| sampled(Method::Sobol, seed))?;
        print_error(&|seed| sampled(Method::Lattice, seed))?;
        print_error(&|seed| Ok(sphere.rule(count, seed)?.mean(slice)?))?;
        println!();
    }
    Ok(())
}
