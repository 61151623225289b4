//! A powder average over SO(3): the free induction decay of a nuclear spin with an
//! anisotropic chemical shift, in a sample that spins at the magic angle.
//!
//! The signal depends on all three Euler angles of a crystallite. We compute one rotor
//! period of it with several methods, and compare each with a converged reference. The
//! baseline is what NMR programs use: ZCW directions, times equal steps about the rotor's axis.
//! With the best split between the two, picked afterwards, it is ahead until a rule resolves the signal.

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

/// The mean signal from a ZCW set, whose size and stride are Fibonacci numbers, with as many
/// steps about the rotor's axis as `count` leaves room for.
fn zcw(count: u32, [stride, size]: [u32; 2]) -> Signal {
    let (steps, mut total) = (count / size, Signal::zeros());
    let about = |axis, angle| Rotation3::from_axis_angle(&axis, angle);
    for (i, step) in (0..size).flat_map(|i| (0..steps).map(move |step| (i, step))) {
        let alpha = TAU * f64::from(i * stride) / f64::from(size);
        let beta = (f64::from(2 * i + 1) / f64::from(size) - 1.0).acos();
        let gamma = TAU * f64::from(step) / f64::from(steps);
        let view = about(Vector3::y_axis(), beta) * about(Vector3::z_axis(), alpha);
        total += signal(&(about(Vector3::z_axis(), gamma) * view));
    }
    total.unscale(f64::from(size * steps))
}

/// The root mean square error, over times, of the best ZCW set of at most `count` orientations.
fn best_zcw_error(reference: &Signal, count: u32) -> f64 {
    let sets = std::iter::successors(Some([3, 8]), |&[a, c]| Some([c - a, 2 * c - a]));
    let errors =
        sets.take_while(|set| set[1] <= count).map(|set| (zcw(count, set) - reference).norm());
    errors.fold(f64::INFINITY, f64::min) / (TIMES as f64).sqrt()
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

    println!("orientations       ZCW     sobol   lattice      rule   (RMS error)");
    for count in [64, 256, 1024, 4096] {
        print!("{count:12}{:10.1e}", best_zcw_error(&reference.value, count as u32));
        for method in [Method::Sobol, Method::Lattice] {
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
