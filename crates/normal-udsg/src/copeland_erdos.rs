use crate::number::{check_base, concatenate};
use crate::{Digits, Error, NormalNumber};

/// The Copeland–Erdős number 0.2 3 5 7 11 …: the primes in a row, in any base.
///
/// The primes come from a sieve, a segment at a time. There is no jump.
///
/// ```
/// use normal_udsg::{CopelandErdos, NormalNumber};
///
/// let digits: Vec<_> = CopelandErdos::new(10)?.digits().take(8).collect();
/// assert_eq!(digits, [2, 3, 5, 7, 1, 1, 1, 3]);
/// # Ok::<(), normal_udsg::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CopelandErdos {
    base: u32,
}

impl CopelandErdos {
    /// The number in a given base.
    ///
    /// # Errors
    ///
    /// If `base` is below 2.
    pub fn new(base: u32) -> Result<Self, Error> {
        check_base(base).map(|base| Self { base })
    }
}

impl NormalNumber for CopelandErdos {
    fn base(&self) -> u32 {
        self.base
    }

    fn digits(&self) -> Digits {
        let starts = (2..u64::MAX - SEGMENT).step_by(SEGMENT as usize);
        Box::new(concatenate(starts.flat_map(primes_from), self.base))
    }
}

/// The integers that are sieved at once. Their flags take 64 kB, and stay in the cache.
const SEGMENT: u64 = 1 << 16;

/// The primes among the `SEGMENT` integers from `start`, which is at least 2.
fn primes_from(start: u64) -> impl Iterator<Item = u64> {
    let end = start + SEGMENT;
    let mut is_prime = vec![true; SEGMENT as usize];
    for factor in std::iter::once(2).chain((3..=end.isqrt()).step_by(2)) {
        let first = start.next_multiple_of(factor).max(factor * factor);
        for multiple in (first..end).step_by(factor as usize) {
            is_prime[(multiple - start) as usize] = false;
        }
    }
    (start..end).zip(is_prime).filter_map(|(integer, is_prime)| is_prime.then_some(integer))
}
