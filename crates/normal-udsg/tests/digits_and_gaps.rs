//! Digits and gaps against slow, obvious constructions.

use normal_udsg::{Champernowne, CopelandErdos, Digits, Error, Gaps, Interval, NormalNumber};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn spelled(integer: u64, base: u32) -> Vec<u32> {
    let places = (0..=integer.ilog(base.into())).rev();
    places.map(|place| (integer / u64::from(base).pow(place) % u64::from(base)) as u32).collect()
}

fn fives() -> Gaps {
    Gaps::new(&Champernowne::DECIMAL, Interval::digit(5, 10).unwrap()).unwrap()
}

#[test]
fn the_gaps_between_fives_are_the_reference_ones() {
    let reference = [
        4, 16, 20, 20, 20, 9, 2, 2, 2, 2, 2, 1, 1, 2, 2, 2, 13, 20, 20, 20, 26, 30, 30, 30, 30, 14,
        3, 3, 3, 3,
    ];
    assert_eq!(fives().take(30).collect::<Vec<_>>(), reference);
    let million: Vec<_> = fives().take(1_000_000).collect();
    assert_eq!(1 + million.iter().sum::<u64>(), 10_088_884);
    assert_eq!(million.iter().max(), Some(&70));
}

#[test]
fn powers_of_ten_index_the_digits_of_project_euler_problem_40() {
    let digits = (0..7).map(|power| Champernowne::DECIMAL.digit(10u64.pow(power) - 1));
    assert_eq!(digits.collect::<Vec<_>>(), [1, 1, 5, 3, 7, 2, 1]);
}

#[test]
fn the_last_index_agrees_with_a_walk_to_it() {
    for base in [2, 3, 10, u32::MAX] {
        let number = Champernowne::new(base).unwrap();
        assert_eq!(number.digits_from(u64::MAX - 500).nth(500), Some(number.digit(u64::MAX)));
    }
}

#[test]
fn copeland_erdos_spells_the_primes_across_segments() {
    let is_prime = |n: &u64| (2..=n.isqrt()).all(|factor| !n.is_multiple_of(factor));
    for base in [2, 10] {
        let primes = (2..200_000).filter(is_prime);
        let slow: Vec<_> = primes.flat_map(|prime| spelled(prime, base)).collect();
        assert!(CopelandErdos::new(base).unwrap().digits().take(slow.len()).eq(slow));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn jumps_land_on_the_spelled_digits(base in 2..40u32, index in 0..5000usize) {
        let slow: Vec<_> = (1..).flat_map(|n| spelled(n, base)).skip(index).take(50).collect();
        let number = Champernowne::new(base).unwrap();
        prop_assert_eq!(number.digit(index as u64), slow[0]);
        prop_assert!(number.digits_from(index as u64).take(50).eq(slow));
    }

    #[test]
    fn gaps_match_tails_in_floating_point(base in 2..17u32, start in 0..48u64, more in 0..50u64) {
        let end = (start + 97u64.div_ceil(base.into()) + more).min(97);
        let number = Champernowne::new(base).unwrap();
        let digits: Vec<_> = number.digits().take(2060).collect();
        let tail = |q: usize| {
            digits[q - 1..q + 55].iter().rfold(0.0, |x, &d| (x + f64::from(d)) / f64::from(base))
        };
        let inside = |&q: &usize| (start as f64..end as f64).contains(&(tail(q) * 97.0));
        let visits: Vec<_> = [1].into_iter().chain((2..2000).filter(inside)).collect();
        let slow: Vec<_> = visits.windows(2).map(|pair| (pair[1] - pair[0]) as u64).collect();
        let gaps = Gaps::new(&number, Interval::new(start..end, 97).unwrap()).unwrap();
        prop_assert_eq!(gaps.take(slow.len()).collect::<Vec<_>>(), slow);
    }
}

/// One digit, so many times.
struct Repeated(u32, usize);

impl NormalNumber for Repeated {
    fn base(&self) -> u32 {
        10
    }
    fn digits(&self) -> Digits {
        Box::new(std::iter::repeat_n(self.0, self.1))
    }
}

#[test]
fn numbers_that_are_not_normal_give_errors() {
    let first = |number, interval: Result<_, _>| Gaps::new(&number, interval?)?.try_next();
    let lost = Err(Error::NoGap { position: 1, limit: Gaps::MAX_GAP });
    assert_eq!(first(Repeated(1, usize::MAX), Interval::digit(5, 10)), lost);
    assert_eq!(first(Repeated(1, 100), Interval::digit(5, 10)), lost);
    // A third is the open end of one interval and the closed end of the next.
    assert_eq!(first(Repeated(3, usize::MAX), Interval::new(0..1, 3)), lost);
    assert_eq!(first(Repeated(3, usize::MAX), Interval::new(1..2, 3)), Ok(1));
    let too_large = Err(Error::Digit { digit: 12, base: 10 });
    assert_eq!(first(Repeated(12, 9), Interval::digit(5, 10)), too_large);
}

#[test]
fn bad_bases_and_intervals_are_named() {
    assert_eq!(Champernowne::new(1), Err(Error::Base { base: 1 }));
    assert_eq!(CopelandErdos::new(0), Err(Error::Base { base: 0 }));
    assert_eq!(Interval::digit(10, 10), Err(Error::Digit { digit: 10, base: 10 }));
    assert_eq!(Interval::new(0..1, 0), Err(Error::Bounds { start: 0, end: 1, denominator: 0 }));
    assert_eq!(Interval::new(1..1, 2), Err(Error::Bounds { start: 1, end: 1, denominator: 2 }));
    let short = Gaps::new(&Champernowne::DECIMAL, Interval::new(0..1, 11).unwrap()).unwrap_err();
    assert_eq!(
        short.to_string(),
        "the interval [0/11, 1/11) is too short: its length must be at least 1/10"
    );
}
