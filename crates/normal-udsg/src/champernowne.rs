use crate::number::{check_base, concatenate};
use crate::{Digits, Error, NormalNumber};

/// Champernowne's number 0.1 2 3 …: the positive integers in a row, in any base.
///
/// Digits are indexed from 0, and any of them takes O(log index) time.
///
/// ```
/// use normal_udsg::Champernowne;
///
/// let binary = Champernowne::new(2)?;
/// // 1, 10, 11, 100, …
/// assert_eq!(binary.digits_from(3).take(5).collect::<Vec<_>>(), [1, 1, 1, 0, 0]);
/// # Ok::<(), normal_udsg::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Champernowne {
    base: u32,
}

impl Champernowne {
    /// The number in base 10, which Pausinger uses.
    pub const DECIMAL: Self = Self { base: 10 };

    /// The number in a given base.
    ///
    /// # Errors
    ///
    /// If `base` is below 2.
    pub fn new(base: u32) -> Result<Self, Error> {
        check_base(base).map(|base| Self { base })
    }

    /// The digit that has `index` digits between it and the point.
    pub fn digit(&self, index: u64) -> u32 {
        let (integer, len, offset) = self.locate(index);
        let base = u64::from(self.base);
        (integer / base.pow(len - 1 - offset) % base) as u32
    }

    /// The digits from `index` on.
    pub fn digits_from(&self, index: u64) -> Digits {
        let (integer, _, offset) = self.locate(index);
        Box::new(concatenate(integer..=u64::MAX, self.base).skip(offset as usize))
    }

    /// The integer that holds a digit, its length, and the digit's place in it.
    fn locate(&self, index: u64) -> (u64, u32, u32) {
        let base = u128::from(self.base);
        let (mut rest, mut first, mut len) = (u128::from(index), 1, 1);
        // There are (base − 1)·first integers of the same length as `first`.
        while rest >= (base - 1) * first * len {
            rest -= (base - 1) * first * len;
            (first, len) = (first * base, len + 1);
        }
        ((first + rest / len) as u64, len as u32, (rest % len) as u32)
    }
}

impl NormalNumber for Champernowne {
    fn base(&self) -> u32 {
        self.base
    }

    fn digits(&self) -> Digits {
        self.digits_from(0)
    }
}
