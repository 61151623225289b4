use crate::Error;

/// The digits of a number, from the first after the point.
pub type Digits = Box<dyn Iterator<Item = u32> + Send + Sync>;

/// A number in [0, 1) in whose digits every block of one length is equally frequent.
///
/// Normality cannot be checked, so it is the implementer's word. A digit that is
/// out of range, or digits that end, give [`Gaps`](crate::Gaps) an error.
///
/// ```
/// use normal_udsg::{Digits, Gaps, Interval, NormalNumber};
///
/// /// Besicovitch's number 0.149162536…, the squares in a row.
/// struct Squares;
///
/// impl NormalNumber for Squares {
///     fn base(&self) -> u32 {
///         10
///     }
///     fn digits(&self) -> Digits {
///         let text = (1u128..).flat_map(|n| (n * n).to_string().into_bytes());
///         Box::new(text.map(|byte| u32::from(byte - b'0')))
///     }
/// }
///
/// let sixes = Gaps::new(&Squares, Interval::digit(6, 10)?)?;
/// assert_eq!(sixes.take(3).collect::<Vec<_>>(), [4, 4, 3]);
/// # Ok::<(), normal_udsg::Error>(())
/// ```
pub trait NormalNumber {
    /// The base, at least 2.
    fn base(&self) -> u32;

    /// The digits, the same at every call.
    fn digits(&self) -> Digits;
}

pub(crate) fn check_base(base: u32) -> Result<u32, Error> {
    if base < 2 { Err(Error::Base { base }) } else { Ok(base) }
}

/// The digits of positive integers written one after another.
pub(crate) fn concatenate(
    mut integers: impl Iterator<Item = u64> + Send + Sync + 'static,
    base: u32,
) -> impl Iterator<Item = u32> + Send + Sync {
    let mut pending = Vec::new();
    std::iter::from_fn(move || {
        if pending.is_empty() {
            let mut rest = integers.next()?;
            while rest > 0 {
                pending.push((rest % u64::from(base)) as u32);
                rest /= u64::from(base);
            }
        }
        pending.pop()
    })
}
