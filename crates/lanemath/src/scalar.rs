use super::{Lanes, Real, private};

/// One point at a time, in plain `f64`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scalar;

impl private::Sealed for Scalar {}

impl Lanes for Scalar {
    type Cell = f64;
    type Real = f64;

    const WIDTH: usize = 1;

    #[inline(always)]
    fn load(self, cell: f64) -> f64 {
        cell
    }

    #[inline(always)]
    fn read(self, numbers: &[f64]) -> f64 {
        numbers[0]
    }

    #[inline(always)]
    fn write(self, value: f64, numbers: &mut [f64]) {
        numbers[0] = value;
    }

    #[inline(always)]
    fn splat(self, value: f64) -> f64 {
        value
    }

    #[inline(always)]
    fn compiled<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
}

impl Real for f64 {
    type Cell = f64;

    #[inline(always)]
    fn store(self) -> f64 {
        self
    }

    #[inline(always)]
    fn mul_add(self, a: f64, b: f64) -> f64 {
        f64::mul_add(self, a, b)
    }

    #[inline(always)]
    fn sqrt(self) -> f64 {
        f64::sqrt(self)
    }

    #[inline(always)]
    fn abs(self) -> f64 {
        f64::abs(self)
    }

    #[inline(always)]
    fn if_less(self, bound: f64, then: f64, otherwise: f64) -> f64 {
        if self < bound { then } else { otherwise }
    }
}

impl private::Bits for f64 {
    #[inline(always)]
    fn constant(self, value: f64) -> f64 {
        value
    }

    #[inline(always)]
    fn clamped(self, least: f64, most: f64) -> Self {
        Real::min(Real::max(self, self.constant(least)), self.constant(most))
    }

    #[inline(always)]
    fn add_bits(self, bits: u64) -> f64 {
        f64::from_bits(self.to_bits().wrapping_add(bits))
    }

    #[inline(always)]
    fn and_bits(self, bits: u64) -> f64 {
        f64::from_bits(self.to_bits() & bits)
    }

    #[inline(always)]
    fn exponent_down(self) -> f64 {
        f64::from_bits(self.to_bits() >> 52)
    }

    #[inline(always)]
    fn exponent_up(self) -> f64 {
        f64::from_bits(self.to_bits() << 52)
    }
}
