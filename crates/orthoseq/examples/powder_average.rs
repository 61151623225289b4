//! A powder average over SO(3): the free induction decay of a nuclear spin with an
//! anisotropic chemical shift, in a sample that spins at the magic angle.
//!
//! The signal depends on all three Euler angles of a crystallite. We compute one rotor
//! period of it with several methods, and compare each with a converged reference.

use std::f64::consts::TAU;

use orthoseq::nalgebra::{Complex, Matrix3, Rotation3, SVector, Vector3};
use orthoseq::{Error, Integrator, Method, Space, SpecialOrthogonal};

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

/// The root mean square error of `count` orientations, over seeds and times.
fn error(method: Method, count: u64, reference: &Signal) -> Result<f64, Error> {
    let rotations = SpecialOrthogonal::new(3)?.fixed::<Rotation3<f64>>()?;
    let mut sum = 0.0;
    for seed in 0..SEEDS {
        let total: Signal = rotations.sample(method, count, seed)?.map(|r| signal(&r)).sum();
        sum += (total.unscale(count as f64) - reference).norm_squared();
    }
    Ok((sum / SEEDS as f64 / TIMES as f64).sqrt())
}

fn main() -> Result<(), Error> {
    let rotations = SpecialOrthogonal::new(3)?.fixed::<Rotation3<f64>>()?;
    let converged = Integrator::new().with_method(Method::Lattice).with_count(1 << 18);
    let reference = converged.integrate(&rotations, signal)?;
    let (half, bar) = (reference.value[TIMES / 2].re, reference.error[TIMES / 2].re);
    println!("Signal after half a rotor period: {half:.8} ± {bar:.0e}\n");

    println!("orientations    random     sobol   lattice   (RMS error)");
    for count in [64, 256, 1024, 4096] {
        print!("{count:12}");
        for method in [Method::Random, Method::Sobol, Method::Lattice] {
            print!("{:10.1e}", error(method, count, &reference.value)?);
        }
        println!();
    }
    Ok(())
}
