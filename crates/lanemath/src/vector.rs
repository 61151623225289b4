use std::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::{f64x8, prelude::*, u64x8};

use super::{LANES, Lanes, Real, Tile, private};

/// Eight points at a time, with the instructions that `S` stands for.
#[derive(Clone, Copy, Debug)]
pub struct Vectors<S>(pub S);

/// Eight numbers in SIMD registers.
#[derive(Clone, Copy, Debug)]
pub struct Vector<S: Simd>(f64x8<S>);

impl<S> private::Sealed for Vectors<S> {}

impl<S: Simd> Lanes for Vectors<S> {
    type Cell = Tile;
    type Real = Vector<S>;

    const WIDTH: usize = LANES;

    #[inline(always)]
    fn load(self, cell: Tile) -> Vector<S> {
        Vector(f64x8::load_array(self.0, cell.0))
    }

    #[inline(always)]
    fn read(self, numbers: &[f64]) -> Vector<S> {
        Vector(f64x8::from_slice(self.0, &numbers[..LANES]))
    }

    #[inline(always)]
    fn write(self, value: Vector<S>, numbers: &mut [f64]) {
        value.0.store_slice(&mut numbers[..LANES]);
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Vector<S> {
        Vector(f64x8::splat(self.0, value))
    }

    #[inline(always)]
    fn compiled<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.vectorize(work)
    }
}

impl<S: Simd> Real for Vector<S> {
    type Cell = Tile;

    #[inline(always)]
    fn store(self) -> Tile {
        Tile(self.0.to_array())
    }

    #[inline(always)]
    fn mul_add(self, a: Self, b: Self) -> Self {
        // Plain `mul_add` rounds twice where the processor has no such instruction.
        Self(self.0.mul_add_precise(a.0, b.0))
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    fn if_less(self, bound: Self, then: Self, otherwise: Self) -> Self {
        Self(self.0.simd_lt(bound.0).select(then.0, otherwise.0))
    }
}

impl<S: Simd> Vector<S> {
    #[inline(always)]
    fn bits(self) -> u64x8<S> {
        self.0.bitcast()
    }
}

impl<S: Simd> private::Bits for Vector<S> {
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self(f64x8::splat(self.0.simd, value))
    }

    #[inline(always)]
    fn clamped(self, least: f64, most: f64) -> Self {
        Self(self.0.max(least).min(most))
    }

    #[inline(always)]
    fn add_bits(self, bits: u64) -> Self {
        Self((self.bits() + bits).bitcast())
    }

    #[inline(always)]
    fn and_bits(self, bits: u64) -> Self {
        Self((self.bits() & bits).bitcast())
    }

    #[inline(always)]
    fn exponent_down(self) -> Self {
        Self((self.bits() >> 52).bitcast())
    }

    #[inline(always)]
    fn exponent_up(self) -> Self {
        Self((self.bits() << 52).bitcast())
    }
}

impl<S: Simd> Neg for Vector<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Simd> $operator for Vector<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self($operator::$method(self.0, other.0))
            }
        }

        impl<S: Simd> $operator<f64> for Vector<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                Self($operator::$method(self.0, other))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);
