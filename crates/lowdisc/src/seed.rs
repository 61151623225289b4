//! Expansion of one seed into many.

use rand_pcg::Pcg64Dxsm;
use rand_pcg::rand_core::Rng;

/// The seed of the `stream`-th independent randomisation under `seed`.
///
/// Use it wherever one seed must drive several things: `seed + stream` would
/// make neighbouring seeds share them.
///
/// ```
/// assert_ne!(lowdisc::derive_seed(0, 1), lowdisc::derive_seed(1, 0));
/// ```
pub fn derive_seed(seed: u64, stream: u64) -> u64 {
    mix(mix(seed).wrapping_add(mix(!stream).rotate_left(32)))
}

/// The uniform number in (0, 1) that stream `stream` of `seed` stands for.
pub fn unit_interval(seed: u64, stream: u64) -> f64 {
    ((derive_seed(seed, stream) >> 12) as f64 + 0.5) * f64::EPSILON
}

/// What a stream of keys is for. Each use has its own, so that two sources with
/// one seed are independent.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Sobol = 1,
    Halton = 2,
    Random = 3,
    Shift = 4,
}

pub(crate) fn keys(seed: u64, purpose: Purpose) -> Pcg64Dxsm {
    let seed = derive_seed(seed, u64::MAX - purpose as u64);
    let word = |i| u128::from(derive_seed(seed, i));
    Pcg64Dxsm::new(word(0) << 64 | word(1), word(2) << 64 | word(3))
}

/// The centre of one of 2⁵² equal cells of (0, 1), so never 0 or 1.
pub(crate) fn uniform(rng: &mut Pcg64Dxsm) -> f64 {
    f64::from_bits(1f64.to_bits() | rng.next_u64() >> 12) - BELOW_ONE
}

/// The largest `f64` below 1.
pub(crate) const BELOW_ONE: f64 = 1.0 - f64::EPSILON / 2.0;

/// Moves a value that rounding has left on 0 or 1 just inside (0, 1).
pub(crate) fn inside(value: f64) -> f64 {
    value.clamp(1.0 - BELOW_ONE, BELOW_ONE)
}

/// A bijection in which every input bit reaches every output bit, with the
/// constants of SplitMix64.
pub(crate) const fn mix(x: u64) -> u64 {
    let x = x.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ x >> 31
}
