//! Sine, cosine, logarithm and exponential without branches or tables.
//!
//! Each reduces its argument exactly, and sums a Taylor series whose first
//! dropped term is below 2⁻⁵⁴.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E, TAU};

use super::Real;

const TWO_52: f64 = (1u64 << 52) as f64;
const EXPONENT_BIAS: f64 = 1023.0;

/// ln 2 − `LN_2`.
const LN_2_TAIL: f64 = 2.319_046_813_846_299_6e-17;

/// `sign`^i / (`first` + i·`step`)! for i from 0.
const fn inverse_factorials<const N: usize>(first: u64, step: u64, sign: f64) -> [f64; N] {
    let mut terms = [0.0; N];
    let (mut i, mut k, mut factorial, mut factor) = (0, 0, 1u64, 1.0);
    while i < N {
        while k < first + i as u64 * step {
            k += 1;
            factorial *= k;
        }
        terms[i] = factor / factorial as f64;
        factor *= sign;
        i += 1;
    }
    terms
}

/// (x − sin x)/x³ and cos x in powers of x², and eˣ in powers of x.
const SINE: [f64; 7] = inverse_factorials(3, 2, -1.0);
const COSINE: [f64; 9] = inverse_factorials(0, 2, -1.0);
const EXPONENTIAL: [f64; 14] = inverse_factorials(0, 1, 1.0);

/// 2·artanh(s)/s in powers of s².
const ARTANH: [f64; 10] = {
    let mut terms = [0.0; 10];
    let mut i = 0;
    while i < terms.len() {
        terms[i] = 2.0 / (2 * i + 1) as f64;
        i += 1;
    }
    terms
};

/// The first term is added last, for accuracy. The rest go by Estrin's scheme, whose
/// chain of dependent operations is a third as long as Horner's.
#[inline(always)]
fn polynomial<R: Real, const N: usize>(x: R, coefficients: &[f64; N]) -> R {
    let (mut terms, mut len, mut power) = ([x; N], N - 1, x);
    for i in 0..len {
        terms[i] = x.constant(coefficients[i + 1]);
    }
    for _ in 0..(N - 1).next_power_of_two().ilog2() {
        for i in 0..len / 2 {
            terms[i] = terms[2 * i + 1].mul_add(power, terms[2 * i]);
        }
        terms[len / 2] = terms[len - 1];
        (len, power) = (len.div_ceil(2), power * power);
    }
    terms[0].mul_add(x, x.constant(coefficients[0]))
}

/// The nearest integer, for |x| < 2⁵¹.
#[inline(always)]
fn round<R: Real>(x: R) -> R {
    (x + 1.5 * TWO_52) - 1.5 * TWO_52
}

#[inline(always)]
pub(super) fn sin_cos_turns<R: Real>(turns: R) -> (R, R) {
    let turns = turns - round(turns);
    let quarters = round(turns * 4.0);
    let x = quarters.mul_add(turns.constant(-0.25), turns) * TAU;
    let square = x * x;
    let sin = (x * square).mul_add(-polynomial(square, &SINE), x);
    let cos = polynomial(square, &COSINE);

    // The cosine and sine of −2, …, 2 quarter turns, which are 0 or ±1.
    let c = -quarters.abs() + 1.0;
    let s = quarters * (c + 1.0);
    (sin.mul_add(c, cos * s), cos.mul_add(c, -(sin * s)))
}

#[inline(always)]
pub(super) fn ln<R: Real>(x: R) -> R {
    // x = 2^e·m with m in [√½, √2): the offset carries into the exponent from √2.
    let low = FRAC_1_SQRT_2.to_bits();
    let shifted = x.add_bits(1f64.to_bits() - low);
    let e = shifted.exponent_down().add_bits(TWO_52.to_bits()) - (TWO_52 + EXPONENT_BIAS);
    let m = shifted.and_bits((1 << 52) - 1).add_bits(low);

    let s = (m - 1.0) / (m + 1.0);
    e.mul_add(x.constant(LN_2), s * polynomial(s * s, &ARTANH))
}

#[inline(always)]
pub(super) fn exp<R: Real>(x: R) -> R {
    let k = round(x * LOG2_E);
    let r = k.mul_add(x.constant(-LN_2_TAIL), k.mul_add(x.constant(-LN_2), x));
    polynomial(r, &EXPONENTIAL) * (k + (TWO_52 + EXPONENT_BIAS)).exponent_up()
}
