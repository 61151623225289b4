#![doc = include_str!("../README.md")]

mod across;
mod block;
mod functions;
mod instruction_set;
mod scalar;
mod transpose;
mod vector;

use std::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::Level;

use block::Block;
pub use instruction_set::InstructionSet;
pub use scalar::Scalar;
// For the other crates of haarseq.
#[doc(hidden)]
pub use {
    across::{AnyWidth, WithLanes, with_lanes, with_widest},
    instruction_set::level,
    transpose::{tiles_to_rows, write_lane},
    vector::Vectors,
};

/// The number of points in a [`Tile`].
pub const LANES: usize = 8;

/// One coordinate of eight consecutive points.
///
/// Eight points of dimension *d* are *d* consecutive tiles: a *group*. A block
/// is a whole number of groups.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(64))]
pub struct Tile(pub [f64; LANES]);

impl Tile {
    /// Zero in every lane.
    pub const ZERO: Self = Self([0.0; LANES]);
}

/// A width to compute at: one number, or a vector of them.
pub trait Lanes: Copy + private::Sealed {
    /// A number in memory: `f64` or [`Tile`].
    type Cell: Copy;
    /// A number in registers.
    type Real: Real<Cell = Self::Cell>;

    /// The number of lanes: 1 or [`LANES`].
    const WIDTH: usize;

    /// Brings a number from memory.
    fn load(self, cell: Self::Cell) -> Self::Real;

    /// Loads the first [`WIDTH`](Self::WIDTH) of `numbers`, one into each lane.
    fn read(self, numbers: &[f64]) -> Self::Real;

    /// Stores the lanes in the first [`WIDTH`](Self::WIDTH) of `numbers`.
    fn write(self, value: Self::Real, numbers: &mut [f64]);

    /// The same `value` in every lane.
    fn splat(self, value: f64) -> Self::Real;

    /// Calls `work`, compiled for these lanes' instructions. A large function that
    /// kernels share wraps its body in this, as an `#[inline(always)]` closure, and
    /// then need not be inlined itself.
    fn compiled<T>(self, work: impl FnOnce() -> T) -> T;

    /// Loads a cube coordinate, and moves it at least 2⁻⁵³ away from 0 and 1,
    /// where maps have their singular points.
    #[inline(always)]
    fn load_unit(self, cell: Self::Cell) -> Self::Real {
        let top = 1.0 - f64::EPSILON / 2.0;
        private::Bits::clamped(self.load(cell), 1.0 - top, top)
    }
}

/// A number in each lane. Every operation acts on each lane alone.
pub trait Real:
    private::Bits
    + Copy
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    /// The form of this number in memory.
    type Cell;

    /// Converts to the form in memory.
    fn store(self) -> Self::Cell;

    /// `self * a + b`, rounded once.
    fn mul_add(self, a: Self, b: Self) -> Self;

    /// The square root.
    fn sqrt(self) -> Self;

    /// The absolute value.
    fn abs(self) -> Self;

    /// `then` where `self < bound`, and `otherwise` elsewhere.
    fn if_less(self, bound: Self, then: Self, otherwise: Self) -> Self;

    /// The smaller of two numbers.
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        self.if_less(other, self, other)
    }

    /// The larger of two numbers.
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        other.if_less(self, self, other)
    }

    /// The sine and cosine of 2π·`self`, to 2⁻⁵², for |`self`| < 2⁵¹. Quarter
    /// turns are exact.
    #[inline(always)]
    fn sin_cos_turns(self) -> (Self, Self) {
        functions::sin_cos_turns(self)
    }

    /// The natural logarithm of a positive normal number, to 3 units in the last place.
    #[inline(always)]
    fn ln(self) -> Self {
        functions::ln(self)
    }

    /// The exponential, for |`self`| ≤ 700, to 2 units in the last place.
    #[inline(always)]
    fn exp(self) -> Self {
        functions::exp(self)
    }
}

/// A computation on one point, at any width.
pub trait Kernel {
    /// Computes `output` from `input`. `scratch` has [`scratch_len`](Self::scratch_len)
    /// cells, whose contents on entry mean nothing.
    fn run<L: Lanes>(
        &self,
        lanes: L,
        input: &[L::Cell],
        output: &mut [L::Cell],
        scratch: &mut [L::Cell],
    );

    /// The number of cells of working space that [`run`](Self::run) needs.
    fn scratch_len(&self) -> usize {
        0
    }
}

/// Runs a kernel on one point.
pub fn run_scalar(kernel: &impl Kernel, input: &[f64], output: &mut [f64]) {
    let mut scratch = vec![0.0; kernel.scratch_len()];
    // Outside such a call, each fused multiply-add on x86 is a call to the C library.
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(simd) = level().as_avx2() {
        return Vectors(simd).compiled(
            #[inline(always)]
            || kernel.run(Scalar, input, output, &mut scratch),
        );
    }
    kernel.run(Scalar, input, output, &mut scratch);
}

/// Runs a kernel on each of `groups` equal parts of `input` and `output`.
/// `scratch` is grown as needed: keep it for the next call.
pub fn run_tiles(
    kernel: &impl Kernel,
    groups: usize,
    input: &[Tile],
    output: &mut [Tile],
    scratch: &mut Vec<Tile>,
) {
    let needed = kernel.scratch_len();
    scratch.resize(needed.max(scratch.len()), Tile::ZERO);
    let block = Block { kernel, groups, input, output, scratch: &mut scratch[..needed] };
    // Vectors would have to emulate a fused multiply-add that the processor lacks,
    // which is no faster than scalar code and takes minutes to compile.
    match level() {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx512(simd) => block.run(Vectors(simd)),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx2(simd) => block.run(Vectors(simd)),
        #[cfg(target_arch = "aarch64")]
        Level::Neon(simd) => block.run(Vectors(simd)),
        _ => block.run_by_lane(),
    }
}

mod private {
    pub trait Sealed {}

    /// What the elementary functions need beyond arithmetic.
    pub trait Bits {
        /// `value` in every lane.
        fn constant(self, value: f64) -> Self;
        /// The nearest number between two positive bounds. NaN may give either.
        fn clamped(self, least: f64, most: f64) -> Self;
        /// Adds to the bit pattern, wrapping.
        fn add_bits(self, bits: u64) -> Self;
        /// Masks the bit pattern.
        fn and_bits(self, bits: u64) -> Self;
        /// Shifts the exponent field down to the lowest bits.
        fn exponent_down(self) -> Self;
        /// Shifts the lowest bits up to the exponent field.
        fn exponent_up(self) -> Self;
    }
}
