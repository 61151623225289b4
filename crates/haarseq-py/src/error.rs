//! Our errors, as the exceptions that a user of SciPy expects.

use std::any::Any;
use std::fmt::Display;
use std::str::FromStr;

use haarseq::{lowdisc, measure, quality, shapeio};
use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

pub(crate) fn value(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// A method, group or space from its name.
pub(crate) fn parse<T: FromStr<Err: Display>>(name: &str) -> PyResult<T> {
    name.parse().map_err(value)
}

pub(crate) fn points(error: lowdisc::Error) -> PyErr {
    match error {
        lowdisc::Error::MemoryLimit { .. } => PyMemoryError::new_err(error.to_string()),
        _ => value(error),
    }
}

pub(crate) fn quality(error: quality::Error) -> PyErr {
    match error {
        quality::Error::OffSpace { index, .. } => value(format_args!("points[{index}]: {error}")),
        quality::Error::Memory(_) | quality::Error::Hull(_) => {
            PyMemoryError::new_err(error.to_string())
        }
        quality::Error::Pairs(error) => points(error),
        _ => value(error),
    }
}

pub(crate) fn measure(error: measure::Error) -> PyErr {
    match &error {
        // With a number, `OSError` picks its own subclass, such as `FileNotFoundError`.
        measure::Error::Read(shapeio::Error::Io { path, cause, .. }) => {
            match cause.raw_os_error() {
                Some(number) if cfg!(unix) => {
                    let text = cause.to_string().replace(&format!(" (os error {number})"), "");
                    PyOSError::new_err((
                        number,
                        text,
                        path.clone().map(|path| path.into_os_string()),
                    ))
                }
                _ => std::io::Error::new(cause.kind(), error.to_string()).into(),
            }
        }
        measure::Error::Memory(_) => PyMemoryError::new_err(error.to_string()),
        _ => value(error),
    }
}

/// An ordinary exception in place of a panic, which `except Exception` would not catch.
pub(crate) fn bug(panic: Box<dyn Any + Send>) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text =
        text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("no cause is known");
    PyRuntimeError::new_err(format!("this is a bug in haarseq, so please report it: {text}"))
}
