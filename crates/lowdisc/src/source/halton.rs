use super::{PointSource, check_point, primes};
use crate::Error;

/// Plain Halton points: coordinate *j* is the radical inverse of the index in
/// the *j*-th prime base.
///
/// It has 54 dimensions, and neighbouring high ones are strongly correlated:
/// prefer [`ScrambledHalton`](crate::ScrambledHalton). Point 0 is the origin.
///
/// ```
/// use lowdisc::{Halton, PointSource};
///
/// let mut point = [0.0; 2];
/// Halton::new(2)?.without_origin().point(0, &mut point)?;
/// assert_eq!(point, [1.0 / 2.0, 1.0 / 3.0]);
/// # Ok::<(), lowdisc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Halton {
    bases: Vec<u8>,
    first: u64,
}

impl Halton {
    /// The largest dimension: the number of primes below 256.
    pub const MAX_DIMENSION: usize = 54;

    /// The sequence from the origin on.
    ///
    /// # Errors
    ///
    /// If `dimension` is 0 or past [`MAX_DIMENSION`](Self::MAX_DIMENSION).
    pub fn new(dimension: usize) -> Result<Self, Error> {
        let limit = Self::MAX_DIMENSION;
        match dimension {
            0 => Err(Error::ZeroDimension),
            _ if dimension > limit => Err(Error::PlainHaltonLimit { dimension, limit }),
            _ => Ok(Self {
                bases: primes(dimension).into_iter().map(|p| p as u8).collect(),
                first: 0,
            }),
        }
    }

    /// Starts at (½, ⅓, …), as most of the literature does.
    #[must_use]
    pub fn without_origin(self) -> Self {
        Self { first: 1, ..self }
    }
}

impl PointSource for Halton {
    fn dimension(&self) -> usize {
        self.bases.len()
    }

    fn count(&self) -> u64 {
        u32::MAX.into()
    }

    fn point(&self, index: u64, point: &mut [f64]) -> Result<(), Error> {
        check_point(self, index, point)?;
        for (value, &base) in point.iter_mut().zip(&self.bases) {
            *value = ::halton::number(base, (index + self.first) as usize);
        }
        Ok(())
    }
}
