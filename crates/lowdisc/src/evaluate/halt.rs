//! Why an evaluation ends without a result.

use std::sync::{Mutex, PoisonError};

use crate::Error;

/// Why an evaluation ends without a result.
#[derive(Debug)]
pub enum Halt {
    /// An error of ours.
    Error(Error),
    /// The function returned NaN or infinity.
    NotFinite {
        /// What it returned.
        value: f64,
        /// The point's index in its generator.
        index: u64,
        /// The generator's seed.
        seed: u64,
        /// The point's row.
        point: Vec<f64>,
    },
    /// The function failed. [`Failures`] keeps its error under this number.
    Function(usize),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// A function's own errors. The evaluator knows them only by number, and so is compiled once.
#[derive(Debug)]
pub struct Failures<E>(Mutex<Vec<E>>);

impl<E> Default for Failures<E> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<E> Failures<E> {
    /// Keeps an error, and returns what ends the evaluation for it.
    pub fn keep(&self, error: E) -> Halt {
        let mut errors = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        errors.push(error);
        Halt::Function(errors.len() - 1)
    }

    /// The function's error, or else ours. That for a value which is not finite holds the point.
    pub fn explain(&self, halt: Halt) -> Result<E, Error> {
        match halt {
            Halt::Error(error) => Err(error),
            Halt::NotFinite { value, point, .. } => Err(Error::NotFiniteAt { value, point }),
            Halt::Function(number) => {
                Ok(self.0.lock().unwrap_or_else(PoisonError::into_inner).swap_remove(number))
            }
        }
    }
}
