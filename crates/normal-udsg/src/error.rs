use crate::Interval;

/// Why a number, an interval or a gap could not be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A base is 0 or 1.
    #[error("the base is {base}, and must be at least 2")]
    Base {
        /// The base given.
        base: u32,
    },

    /// A digit is not below its base.
    #[error("the digit is {digit}, and must be below the base, {base}")]
    Digit {
        /// The digit found.
        digit: u32,
        /// The base.
        base: u32,
    },

    /// An interval is empty or reaches past 1.
    #[error("[{start}/{denominator}, {end}/{denominator}) must be a non-empty part of [0, 1)")]
    Bounds {
        /// The numerator of the lower end.
        start: u64,
        /// The numerator of the upper end.
        end: u64,
        /// The denominator of both.
        denominator: u64,
    },

    /// An interval is too short for Veech's theorem.
    #[error("the interval {interval} is too short: its length must be at least 1/{base}")]
    ShortInterval {
        /// The interval given.
        interval: Interval,
        /// The number's base.
        base: u32,
    },

    /// The digits ended, or stayed out of the interval for too long.
    #[error("the digits end, or miss the interval {limit} times running, after digit {position}")]
    NoGap {
        /// The position of the last visit to the interval, from 1.
        position: u64,
        /// The longest gap that is searched for.
        limit: u64,
    },
}
