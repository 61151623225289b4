use std::cell::Cell;

use fearless_simd::Level;

thread_local! {
    static CURRENT: Cell<Level> = Cell::new(Level::new());
}

/// The instructions that kernels on this thread use.
#[inline]
pub fn level() -> Level {
    CURRENT.get()
}

/// A set of vector instructions that this processor has.
///
/// Kernels take the widest by themselves. This type lets a test check that the
/// narrower ones give the same bits.
///
/// ```
/// # fn points() -> Vec<f64> { vec![0.5] }
/// for set in lanemath::InstructionSet::available() {
///     assert_eq!(set.install(points), points());
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet(Level);

impl InstructionSet {
    /// Every set that can run here, narrowest first.
    pub fn available() -> Vec<Self> {
        let best = Level::new();
        let levels = [
            Some(Level::baseline()),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            best.as_sse4_2().map(Level::Sse4_2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            best.as_avx2().map(Level::Avx2),
            Some(best),
        ];
        let mut sets: Vec<_> = levels.into_iter().flatten().map(Self).collect();
        sets.dedup_by_key(|set| std::mem::discriminant(&set.0));
        sets
    }

    /// Calls `work` with this thread's kernels held to this set.
    pub fn install<T>(self, work: impl FnOnce() -> T) -> T {
        struct Restore(Level);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0);
            }
        }
        let _restore = Restore(CURRENT.replace(self.0));
        work()
    }
}
