//! The results of recent searches, so that a lattice set for a new seed costs only its rotation.
//!
//! A search depends on its key alone, so no result depends on what is kept here.

use std::any::Any;
use std::collections::VecDeque;
use std::sync::Mutex;

use crate::Error;

/// The most results to keep. A program seldom alternates among more than a few sets.
const MOST_ENTRIES: usize = 16;

/// The most numbers that they hold together, 32 MB, unless there is only one. A balanced set
/// never holds more than about twice that.
const MOST_NUMBERS: u64 = 1 << 22;

/// Pairs of a key and a value, each with its size. The least recently used is first.
struct Recent(Mutex<VecDeque<(Box<dyn Any + Send>, u64)>>);

/// The value that `build` gives for this key, which is built only if it is not kept. It holds at
/// most `numbers` numbers. Keys of different types are different.
///
/// # Errors
///
/// If `build` fails. Errors are not kept.
pub fn remembered<K: PartialEq + Send + 'static, V: Clone + Send + 'static>(
    key: K,
    numbers: u64,
    build: impl FnOnce() -> Result<V, Error>,
) -> Result<V, Error> {
    static RECENT: Recent = Recent(Mutex::new(VecDeque::new()));
    RECENT.get_or_build(key, numbers, build)
}

impl Recent {
    /// It never waits for the lock, which in a forked process may belong to a thread that is gone.
    fn get_or_build<K: PartialEq + Send + 'static, V: Clone + Send + 'static>(
        &self,
        key: K,
        numbers: u64,
        build: impl FnOnce() -> Result<V, Error>,
    ) -> Result<V, Error> {
        let take = |entries: &mut VecDeque<(Box<dyn Any + Send>, u64)>| {
            let is_own =
                |pair: &dyn Any| pair.downcast_ref().is_some_and(|(k, _): &(K, V)| *k == key);
            let (pair, _) =
                entries.remove(entries.iter().position(|(pair, _)| is_own(&**pair))?)?;
            pair.downcast::<(K, V)>().ok().map(|pair| pair.1)
        };
        let kept = self.0.try_lock().ok().and_then(|mut entries| take(&mut entries));
        let value = kept.map_or_else(build, Ok)?;
        if let Ok(mut entries) = self.0.try_lock() {
            // Another thread may have built it meanwhile.
            take(&mut entries);
            entries.push_back((Box::new((key, value.clone())), numbers.min(MOST_NUMBERS)));
            while entries.len() > MOST_ENTRIES
                || entries.iter().map(|entry| entry.1).sum::<u64>() > MOST_NUMBERS
            {
                entries.pop_front();
            }
        }
        Ok(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_recently_used_goes_when_either_bound_is_passed() {
        let recent = Recent(Mutex::default());
        let is_built = |key: usize, numbers| {
            let mut is_built = false;
            let build = || Ok((is_built = true, 2 * key).1);
            assert_eq!(recent.get_or_build(key, numbers, build), Ok(2 * key));
            is_built
        };
        assert!((0..MOST_ENTRIES).all(|key| is_built(key, 1)));
        assert!(!is_built(0, 1) && is_built(MOST_ENTRIES, 1) && !is_built(0, 1) && is_built(1, 1));
        assert!(is_built(99, u64::MAX) && !is_built(99, u64::MAX) && is_built(1, 1));
        assert!(is_built(99, u64::MAX));
    }

    #[test]
    fn errors_and_keys_of_other_types_are_not_confused_with_a_value() {
        let recent = Recent(Mutex::default());
        assert_eq!(
            recent.get_or_build::<u8, u8>(1, 1, || Err(Error::OutOfTime)),
            Err(Error::OutOfTime)
        );
        assert_eq!(recent.get_or_build(1u8, 1, || Ok(5u8)), Ok(5));
        assert_eq!(recent.get_or_build(1u16, 1, || Ok(6u8)), Ok(6));
        let _held = recent.0.lock().unwrap();
        assert_eq!(recent.get_or_build(1u8, 1, || Ok(7u8)), Ok(7));
    }
}
