use std::{collections::VecDeque, fmt};

use crate::number::check_base;
use crate::{Digits, Error, Interval, NormalNumber};

/// The digits that are compared with an end of the interval. A tail that agrees
/// with it for this long counts as equal to it.
const LOOKAHEAD: usize = 4096;

/// Veech's generator: the gaps between the visits of a normal number's tails to an interval.
///
/// For α = 0.a₁a₂…, let q₁ < q₂ < … be the q ≥ 2 for which 0.a_q a_(q+1)… lies in
/// the interval. The gaps are q₁ − 1, q₂ − q₁, and so on. Their mean tends to one
/// over the interval's length.
///
/// The iterator ends where [`try_next`](Self::try_next) returns an error.
///
/// ```
/// use normal_udsg::{Champernowne, Gaps, Interval};
///
/// let gaps = Gaps::new(&Champernowne::DECIMAL, Interval::digit(5, 10)?)?;
/// assert_eq!(1 + gaps.take(1_000_000).sum::<u64>(), 10_088_884);
/// # Ok::<(), normal_udsg::Error>(())
/// ```
pub struct Gaps {
    base: u32,
    interval: Interval,
    digits: Digits,
    /// The digits read so far from `position` on.
    window: VecDeque<u32>,
    /// Counted from 1.
    position: u64,
    failure: Option<Error>,
}

impl Gaps {
    /// The longest gap that is searched for, so that a number which is not normal
    /// gives an error and not a hang.
    pub const MAX_GAP: u64 = 1 << 22;

    /// The generator of a number and an interval.
    ///
    /// # Errors
    ///
    /// If the base is below 2, or the interval is shorter than 1/base.
    pub fn new(number: &(impl NormalNumber + ?Sized), interval: Interval) -> Result<Self, Error> {
        let base = check_base(number.base())?;
        let length = u128::from(interval.end - interval.start);
        if length * u128::from(base) < u128::from(interval.denominator) {
            return Err(Error::ShortInterval { interval, base });
        }
        let digits = number.digits();
        Ok(Self { base, interval, digits, window: VecDeque::new(), position: 1, failure: None })
    }

    /// The next gap.
    ///
    /// # Errors
    ///
    /// If the digits end, one is not below the base, or the gap is longer than
    /// [`MAX_GAP`](Self::MAX_GAP). Later calls give the same error.
    pub fn try_next(&mut self) -> Result<u64, Error> {
        match self.failure {
            Some(error) => Err(error),
            None => self.search().inspect_err(|&error| self.failure = Some(error)),
        }
    }

    fn search(&mut self) -> Result<u64, Error> {
        let lost = Error::NoGap { position: self.position, limit: Self::MAX_GAP };
        // Digits that follow an end of the interval count towards the limit too.
        let mut reads = 8 * Self::MAX_GAP;
        for gap in 1..=Self::MAX_GAP {
            let mut read = |gaps: &mut Self, offset| {
                reads = reads.checked_sub(1).ok_or(lost)?;
                gaps.peek(offset)?.ok_or(lost)
            };
            read(self, 0)?;
            self.window.pop_front();
            self.position += 1;
            if !self.is_below(self.interval.start, &mut read)?
                && self.is_below(self.interval.end, &mut read)?
            {
                return Ok(gap);
            }
        }
        Err(lost)
    }

    /// Whether the tail is below `numerator` over the interval's denominator.
    fn is_below(
        &mut self,
        numerator: u64,
        read: &mut impl FnMut(&mut Self, usize) -> Result<u32, Error>,
    ) -> Result<bool, Error> {
        let (base, one) = (i128::from(self.base), i128::from(self.interval.denominator));
        // What is left of the bound once the digits so far are taken off and shifted out.
        let mut bound = i128::from(numerator);
        for offset in 0..LOOKAHEAD {
            if bound <= 0 || bound >= one {
                return Ok(bound > 0);
            }
            bound = bound * base - i128::from(read(self, offset)?) * one;
        }
        Ok(false)
    }

    fn peek(&mut self, offset: usize) -> Result<Option<u32>, Error> {
        if offset == self.window.len() {
            match self.digits.next() {
                Some(digit) if digit >= self.base => {
                    return Err(Error::Digit { digit, base: self.base });
                }
                digit => self.window.extend(digit),
            }
        }
        Ok(self.window.get(offset).copied())
    }
}

impl Iterator for Gaps {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        self.try_next().ok()
    }
}

impl std::iter::FusedIterator for Gaps {}

impl fmt::Debug for Gaps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Gaps")
            .field("base", &self.base)
            .field("interval", &self.interval)
            .field("position", &self.position)
            .finish_non_exhaustive()
    }
}
