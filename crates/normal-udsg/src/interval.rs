use std::{fmt, ops::Range};

use crate::Error;
use crate::number::check_base;

/// A half-open interval in [0, 1). Its ends are fractions, so that membership is exact.
///
/// ```
/// use normal_udsg::Interval;
///
/// assert_eq!(Interval::new(2..5, 7)?.to_string(), "[2/7, 5/7)");
/// assert_eq!(Interval::digit(5, 10)?, Interval::new(50..60, 100)?);
/// # Ok::<(), normal_udsg::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub(crate) start: u64,
    pub(crate) end: u64,
    pub(crate) denominator: u64,
}

impl Interval {
    /// The interval whose ends are those of `numerators`, over `denominator`.
    ///
    /// # Errors
    ///
    /// If it is empty, or reaches past 1.
    pub fn new(numerators: Range<u64>, denominator: u64) -> Result<Self, Error> {
        let Range { start, end } = numerators;
        if start >= end || end > denominator {
            return Err(Error::Bounds { start, end, denominator });
        }
        let common = gcd(gcd(start, end), denominator);
        Ok(Self { start: start / common, end: end / common, denominator: denominator / common })
    }

    /// The numbers whose first digit is `digit`.
    ///
    /// # Errors
    ///
    /// If `base` is below 2, or `digit` is not below it.
    pub fn digit(digit: u32, base: u32) -> Result<Self, Error> {
        if digit >= check_base(base)? {
            return Err(Error::Digit { digit, base });
        }
        Self::new(digit.into()..u64::from(digit) + 1, base.into())
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { start, end, denominator } = self;
        write!(f, "[{start}/{denominator}, {end}/{denominator})")
    }
}
