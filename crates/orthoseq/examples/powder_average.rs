//! A powder average over SO(3): the free induction decay of a nuclear spin with an
//! anisotropic chemical shift, in a sample that spins at the magic angle.
//!
//! The signal depends on all three Euler angles of a crystallite. We compute one rotor
//! period of it with several methods, and compare each with a converged reference.

use std::f64::consts::TAU;

use orthoseq::nalgebra::{Complex, Matrix3, Rotation3, SVector, Vector3};
use orthoseq::{Error, Integrator, Method, Space, SpecialOrthogonal, Tolerance};

const TIMES: usize = 16;
const SEEDS: u64 = 16;

type Signal = SVector<Complex<f64>, TIMES>;

/// One crystallite's signal, for an anisotropy of three rotor frequencies and an
/// asymmetry of 0.6.
fn signal(orientation: &Rotation3<f64>) -> Signal {
    let principal = Matrix3::from_diagonal(&Vector3::new(-2.4, -0.6, 3.0));
    let shift = orientation * principal * orientation.transpose();
    Signal::from_fn(|step, _| {
        // In the rotor's frame the field is (√2·cos t, √2·sin t, 1)/√3. The phase is the
        // integral over t of fieldᵀ·shift·field, whose constant part is 0.
        let t = TAU * step as f64 / TIMES as f64;
        let once = shift.m13 * t.sin() + shift.m23 * (1.0 - t.cos());
        let twice =
            (shift.m11 - shift.m22) / 2.0 * (2.0 * t).sin() + shift.m12 * (1.0 - (2.0 * t).cos());
        let phase = (8f64.sqrt() * once + twice) / 3.0;
        Complex::new(phase.cos(), phase.sin())
    })
}

/// The root mean square error, over times and seeds, of the mean that `mean` gives for a seed.
fn error(reference: &Signal, mean: impl Fn(u64) -> Result<Signal, Error>) -> Result<f64, Error> {
    let mut sum = 0.0;
    for seed in 0..SEEDS {
        sum += (mean(seed)? - reference).norm_squared();
    }
    Ok((sum / SEEDS as f64 / TIMES as f64).sqrt())
}

fn main() -> Result<(), Error> {
    let rotations = SpecialOrthogonal::new(3)?.fixed::<Rotation3<f64>>()?;
    let tolerance = Tolerance::Norm { absolute: 0.0, relative: 1e-9 };
    let reference = Integrator::new().with_tolerance(tolerance).integrate(&rotations, signal)?;
    println!("Signal after half a rotor period: {}", reference.map(|signal| signal[TIMES / 2]));
    println!("from {} orientations\n", reference.points);

    println!("orientations    random     sobol   lattice      rule   (RMS error)");
    for count in [64, 256, 1024, 4096] {
        print!("{count:12}");
        for method in [Method::Random, Method::Sobol, Method::Lattice] {
            let mean = |seed| {
                let total: Signal =
                    rotations.sample(method, count, seed)?.map(|r| signal(&r)).sum();
                Ok(total.unscale(count as f64))
            };
            print!("{:10.1e}", error(&reference.value, mean)?);
        }
        let weighted = |seed| Ok(rotations.rule(count, seed)?.mean(signal)?);
        println!("{:10.1e}", error(&reference.value, weighted)?);
    }
    Ok(())
}
