//! The user's integrand and log weight, their budget, and the ways in which a stage can end early.

use lowdisc::parts::{Halt, check_len};

use crate::Error;

/// A point's row, and the log weight there.
#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub(super) row: Vec<f64>,
    pub(super) value: f64,
}

/// Why a stage of the run has ended early.
#[derive(Debug)]
pub(super) enum Interrupt {
    /// A function has failed, and its caller keeps the error under this number.
    Function(usize),
    Error(Error),
    /// The points or the time for this part of the work have run out.
    OutOfBudget,
    /// These points lie on peaks that have no component, so the integration must start again.
    NewPeaks(Vec<Sample>),
}

impl<E: Into<Error>> From<E> for Interrupt {
    fn from(error: E) -> Self {
        Self::Error(error.into())
    }
}

impl Interrupt {
    pub(super) fn of_halt(halt: Halt) -> Self {
        match halt {
            Halt::Function(number) => Self::Function(number),
            Halt::Error(error) => error.into(),
            Halt::NotFinite { value, point, .. } => {
                lowdisc::Error::NotFiniteAt { value, point }.into()
            }
        }
    }
}

/// A function of a batch of rows, which returns the values of one row after another.
pub(super) type Batch<'a> = &'a mut dyn FnMut(&[f64]) -> Result<Vec<f64>, Halt>;

pub(super) struct Functions<'a> {
    log_weight: Batch<'a>,
    integrand: Batch<'a>,
    pub(super) row_len: usize,
    /// The evaluations of the weight so far, and the total at which the search and the fits must
    /// stop.
    pub(super) points: u64,
    pub(super) allowance: u64,
    /// Whether the weight has been 0 at any point.
    pub(super) has_zeros: bool,
    /// The number of the integrand's values at a point, once it is known.
    pub(super) components: Option<usize>,
}

impl<'a> Functions<'a> {
    pub(super) fn new(log_weight: Batch<'a>, integrand: Batch<'a>, row_len: usize) -> Self {
        Self {
            log_weight,
            integrand,
            row_len,
            points: 0,
            allowance: 0,
            has_zeros: false,
            components: None,
        }
    }

    pub(super) fn log_weights(&mut self, rows: &[f64]) -> Result<Vec<f64>, Interrupt> {
        let values = (self.log_weight)(rows).map_err(Interrupt::of_halt)?;
        check_len(values.len(), rows.len() / self.row_len)?;
        self.points += values.len() as u64;
        self.has_zeros |= values.contains(&f64::NEG_INFINITY);
        match values.iter().position(|value| value.is_nan() || *value == f64::INFINITY) {
            Some(i) => Err(Error::Weight { value: values[i], point: self.row(rows, i) }.into()),
            None => Ok(values),
        }
    }

    /// [`log_weights`](Self::log_weights), unless they would exceed the allowance or the time has
    /// run out.
    pub(super) fn probe(&mut self, rows: &[f64]) -> Result<Vec<f64>, Interrupt> {
        if (rows.len() / self.row_len) as u64 > self.allowed() || worklimit::check().is_err() {
            return Err(Interrupt::OutOfBudget);
        }
        self.log_weights(rows)
    }

    /// What is left of the allowance.
    pub(super) const fn allowed(&self) -> u64 {
        self.allowance.saturating_sub(self.points)
    }

    /// The integrand's values, which are finite. It is not called for no rows.
    pub(super) fn values(&mut self, rows: &[f64]) -> Result<Vec<f64>, Interrupt> {
        let count = rows.len() / self.row_len;
        if count == 0 {
            return Ok(Vec::new());
        }
        let values = (self.integrand)(rows).map_err(Interrupt::of_halt)?;
        let components = *self.components.get_or_insert(values.len().div_ceil(count));
        check_len(values.len(), count * components)?;
        match values.iter().position(|value| !value.is_finite()) {
            Some(i) => {
                let (value, point) = (values[i], self.row(rows, i / components));
                Err(lowdisc::Error::NotFiniteAt { value, point }.into())
            }
            None => Ok(values),
        }
    }

    pub(super) fn row(&self, rows: &[f64], index: usize) -> Vec<f64> {
        rows[index * self.row_len..][..self.row_len].to_vec()
    }
}
