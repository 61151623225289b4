//! The precision that a mesh's coordinates were stored with, as their digits show it.

use crate::nonconvex::triangle::Triangle;

/// The most triangles whose coordinates are looked at.
const SAMPLE: usize = 256;

/// The fewest distinct coordinates that must use nearly all the digits before the mesh counts as
/// rounded. A few long numbers among round ones are a designer's choice, such as a clearance.
const WITNESSES: usize = 6;

/// The fewest significant digits that count as rounded. Shorter numbers are taken as meant.
const LEAST_DIGITS: i32 = 4;

/// The digits that it takes to print any `f32`. One number this long that is an `f32` is no chance.
const SINGLE_DIGITS: i32 = 9;

/// The step between the values that the largest coordinate could have had, if the coordinates
/// were rounded to `f32` or to a number of decimal digits. Otherwise it is 0.
pub(in crate::nonconvex) fn rounding(points: &[[f64; 3]], triangles: &[[u32; 3]]) -> f64 {
    let corners = |triangle: &[u32; 3]| triangle.map(|vertex| points[vertex as usize]);
    let sample = triangles.iter().step_by(triangles.len().div_ceil(SAMPLE));
    let mut values: Vec<_> = sample.flat_map(corners).flatten().map(f64::abs).collect();
    values.sort_unstable_by(f64::total_cmp);
    values.dedup();
    let largest = values[values.len() - 1];

    let decimals: Vec<_> = values.iter().map(|&value| Decimal::of(value)).collect();
    let digits = decimals.iter().fold(0, |most, decimal| decimal.digits.max(most));
    let witnesses = decimals.iter().filter(|decimal| decimal.digits + 1 >= digits).count();
    // Rounding keeps a plane that is parallel to two axes flat, so it parts only tilted faces.
    let is_tilted = |[a, b, c]: [[f64; 3]; 3]| (0..3).all(|k| a[k] != b[k] || b[k] != c[k]);
    let is_printed = digits >= LEAST_DIGITS
        && witnesses >= WITNESSES
        && triangles.iter().map(corners).any(is_tilted);
    let printed = if is_printed { Decimal { digits, ..Decimal::of(largest) }.step() } else { 0.0 };

    // An `f32` that was printed is within half a step of the printed number.
    let is_single = |(&value, decimal): (&f64, &Decimal)| {
        (f64::from(value as f32) - value).abs() <= decimal.step() / 2.0
    };
    if (is_printed || digits >= SINGLE_DIGITS) && values.iter().zip(&decimals).all(is_single) {
        return printed.max(libm::scalbn(f32::EPSILON.into(), libm::ilogb(largest)));
    }
    printed
}

/// The distance below which double precision cannot tell points of a triangle apart, after a
/// few operations on coordinates of its magnitude.
pub(super) fn noise(triangle: &Triangle) -> f64 {
    64.0 * f64::EPSILON * triangle.corners.iter().fold(0.0, |most, x| x.amax().max(most))
}

/// The form of the shortest decimal that reads back as a number.
struct Decimal {
    digits: i32,
    exponent: i32,
}

impl Decimal {
    fn of(value: f64) -> Self {
        let text = format!("{value:e}");
        let (mantissa, exponent) = text.split_once('e').expect("`{:e}` writes an exponent");
        Self {
            digits: mantissa.bytes().filter(u8::is_ascii_digit).count() as i32,
            exponent: exponent.parse().expect("an exponent is an integer"),
        }
    }

    /// The value of 1 in the last place.
    fn step(&self) -> f64 {
        libm::exp10(f64::from(self.exponent - self.digits + 1))
    }
}
