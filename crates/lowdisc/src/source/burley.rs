use super::{PointSource, check_point};
use crate::Error;
use crate::check::check_dimension;

/// The values of the `sobol_burley` crate, which renderers know.
///
/// It has 256 dimensions and 2¹⁶ points. Values have the precision of `f32` and
/// can be exactly 0. Prefer [`Sobol`](crate::Sobol) unless you must match them.
///
/// ```
/// use lowdisc::{PointSource, SobolBurley};
///
/// let source = SobolBurley::new(2, 0)?;
/// assert!(source.point(65_535, &mut [0.0; 2]).is_ok());
/// assert!(source.point(65_536, &mut [0.0; 2]).is_err());
/// # Ok::<(), lowdisc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SobolBurley {
    dimension: usize,
    seed: u32,
}

impl SobolBurley {
    /// The largest dimension.
    pub const MAX_DIMENSION: usize = sobol_burley::NUM_DIMENSIONS as usize;

    /// The points that `sobol_burley::sample` gives with this `seed`.
    ///
    /// # Errors
    ///
    /// If `dimension` is 0 or past [`MAX_DIMENSION`](Self::MAX_DIMENSION).
    pub fn new(dimension: usize, seed: u32) -> Result<Self, Error> {
        check_dimension(dimension, Self::MAX_DIMENSION)?;
        Ok(Self { dimension, seed })
    }
}

impl PointSource for SobolBurley {
    fn dimension(&self) -> usize {
        self.dimension
    }

    /// Past this the crate repeats itself without a word.
    fn count(&self) -> u64 {
        1 << 16
    }

    fn point(&self, index: u64, point: &mut [f64]) -> Result<(), Error> {
        check_point(self, index, point)?;
        for (set, values) in (0..).zip(point.chunks_mut(4)) {
            let four = sobol_burley::sample_4d(index as u32, set, self.seed).map(f64::from);
            values.copy_from_slice(&four[..values.len()]);
        }
        Ok(())
    }
}
