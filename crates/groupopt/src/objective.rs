//! The user's function on the search's points, and the ways in which its evaluation ends.

use lowdisc::Stop;
use lowdisc::parts::{Budget, Evaluator, Halt, check_len};

use crate::Error;
use crate::geometry::Geometry;
use crate::local::Sample;

/// Why a search has no result.
pub(crate) enum Failure {
    Search(Error),
    Evaluator(Halt),
}

/// Why a search ends early.
pub(crate) enum End {
    /// A budget has run out, and what has been found is the result.
    Budget(Stop),
    Failure(Failure),
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        Self::Evaluator(halt)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Search(error)
    }
}

impl From<lowdisc::Error> for Failure {
    fn from(error: lowdisc::Error) -> Self {
        Self::Search(error.into())
    }
}

impl<T: Into<Failure>> From<T> for End {
    fn from(failure: T) -> Self {
        Self::Failure(failure.into())
    }
}

pub(crate) struct Objective<'a, 'f> {
    pub(crate) geometry: &'a Geometry,
    evaluator: Evaluator<'a, 'f>,
    /// The lowest point of all, if any has a finite value.
    pub(crate) lowest: Option<Sample>,
}

impl<'a, 'f> Objective<'a, 'f> {
    pub(crate) const fn new(geometry: &'a Geometry, evaluator: Evaluator<'a, 'f>) -> Self {
        Self { geometry, evaluator, lowest: None }
    }

    pub(crate) const fn budget(&self) -> &Budget {
        &self.evaluator.budget
    }

    /// The points with their values, each of which is finite or +∞.
    pub(crate) fn evaluate(&mut self, points: Vec<Vec<f64>>) -> Result<Vec<Sample>, End> {
        if points.len() as u64 > self.budget().points_left() {
            return Err(End::Budget(Stop::PointBudget));
        }
        let rows: Vec<f64> = points.iter().flat_map(|point| self.geometry.row(point)).collect();
        let values = self.evaluator.values(&rows, self.geometry.row_len)?;
        let values = values.ok_or(End::Budget(Stop::TimeBudget))?;
        self.evaluator.budget.must_finish = false;
        check_len(values.len(), points.len())?;
        let samples: Vec<_> =
            points.into_iter().zip(values).map(|(point, value)| Sample { point, value }).collect();
        for sample @ &Sample { ref point, value } in &samples {
            if value.is_nan() || value == f64::NEG_INFINITY {
                return Err(Error::BadValue { value, point: self.geometry.row(point) }.into());
            } else if value < self.lowest.as_ref().map_or(f64::INFINITY, |lowest| lowest.value) {
                self.lowest = Some(sample.clone());
            }
        }
        Ok(samples)
    }
}
