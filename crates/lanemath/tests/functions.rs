//! The elementary functions against the standard library's, and SIMD against scalar code.

use std::f64::consts::TAU;

use lanemath::{InstructionSet, Kernel, Lanes, Real, Tile};

/// Multiples of the golden ratio, which fill (0, 1) evenly.
fn uniforms() -> Vec<f64> {
    let turns = (1..=20_000u64).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15));
    turns.map(|turns| turns as f64 / (1u128 << 64) as f64).collect()
}

#[test]
fn sine_and_cosine_are_accurate_and_exact_on_quarter_turns() {
    for u in uniforms() {
        // The reference keeps its angle small, so that rounding 2π costs it little.
        let small = ((u - 0.5) / 4.0 + 1024.0) - 1024.0;
        let (s, c) = (TAU * small).sin_cos();
        for (quarters, exact) in [(0.0, (s, c)), (1.0, (c, -s)), (-2.0, (-s, -c)), (7.0, (-c, s))] {
            let (sin, cos) = (small + quarters / 4.0).sin_cos_turns();
            assert!((sin - exact.0).abs().max((cos - exact.1).abs()) <= f64::EPSILON);
        }
    }
    let quarters = [0.0, 0.25, 0.5, 0.75, 1.0].map(Real::sin_cos_turns);
    assert_eq!(quarters, [(0.0, 1.0), (1.0, 0.0), (0.0, -1.0), (-1.0, 0.0), (0.0, 1.0)]);
}

#[test]
fn logarithm_and_exponential_are_accurate() {
    let ulps = |found: f64, exact: f64| found.to_bits().abs_diff(exact.to_bits());
    for u in uniforms() {
        for x in [u, 1.0 - u * 1e-9, 1.0 + u, (1400.0 * (u - 0.5)).exp()] {
            assert!(ulps(Real::ln(x), x.ln()) <= 3, "ln {x}");
        }
        for x in [u, -u * 1e-9, 1400.0 * (u - 0.5)] {
            assert!(ulps(Real::exp(x), x.exp()) <= 2, "exp {x}");
        }
    }
}

struct Everything;

impl Kernel for Everything {
    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, input: &[L::Cell], output: &mut [L::Cell], _: &mut [L::Cell]) {
        let u = l.load_unit(input[0]);
        let (sin, cos) = u.sin_cos_turns();
        let values = [sin, cos, u.ln(), (u * -30.0).exp(), sin.abs().sqrt() / u, sin.min(cos)];
        for (output, value) in output.iter_mut().zip(values) {
            *output = value.store();
        }
    }
}

#[test]
fn every_instruction_set_has_the_scalar_bits() {
    let inputs = [&[0.0, 0.25, 0.5, 1.0], &uniforms()[..796]].concat();
    let tiles: Vec<_> = inputs.as_chunks().0.iter().copied().map(Tile).collect();
    for set in InstructionSet::available() {
        let mut output = vec![Tile::ZERO; 6 * tiles.len()];
        set.install(|| {
            lanemath::run_tiles(&Everything, tiles.len(), &tiles, &mut output, &mut Vec::new())
        });
        for (i, &input) in inputs.iter().enumerate() {
            let mut scalar = [0.0; 6];
            lanemath::run_scalar(&Everything, &[input], &mut scalar);
            let vector = output[i / 8 * 6..][..6].iter().map(|tile| tile.0[i % 8].to_bits());
            assert!(vector.eq(scalar.map(f64::to_bits)), "{set:?} at {input}");
        }
    }
}
