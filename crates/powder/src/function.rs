//! The adapter between the user's function of directions and the evaluator's flat rows and values.

use std::sync::OnceLock;

use lowdisc::parts::{Budget, Evaluate, Evaluator, Failures, Function, Halt};
use nalgebra::Vector3;

use crate::{CallError, Error, Line};

type Outcome<E> = Result<Vec<Line>, E>;

/// The user's function, and how it is called.
pub(crate) enum Source<'a, E> {
    /// On the pool's threads, for one direction at a time.
    Each(&'a (dyn Fn(&Vector3<f64>) -> Outcome<E> + Sync)),
    /// On the caller's thread, for rows of three.
    Batches(&'a mut dyn FnMut(&[f64]) -> Outcome<E>),
}

/// Calls `work` with an evaluator whose values are each line's position and intensity in turn.
pub(crate) fn with_evaluator<T, E: Send>(
    source: Source<'_, E>,
    budget: Budget,
    work: impl FnOnce(&mut Evaluator<'_, '_>) -> Result<T, Halt>,
) -> Result<T, CallError<E, Error>> {
    let (failures, count) = (Failures::default(), OnceLock::new());
    let append = |rows: &[f64], lines: Outcome<E>, values: &mut Vec<f64>| {
        let lines = lines.map_err(|error| failures.keep(CallError::Function(error)))?;
        check(rows, &lines, &count).map_err(|error| failures.keep(error.into()))?;
        values.extend(to_values(&lines));
        Ok(())
    };
    let run = |function: Function<'_, '_>| work(&mut Evaluator::new(function, budget));
    let outcome = match source {
        Source::Batches(function) => {
            run(Function::Batches(Box::new(|_, rows, values| append(rows, function(rows), values))))
        }
        Source::Each(function) => run(Function::Threads(&|| -> Evaluate<'_> {
            Box::new(|_, rows, values| {
                let one = |row| append(row, function(&Vector3::from_row_slice(row)), values);
                rows.chunks(3).try_for_each(one)
            })
        })),
    };
    outcome.map_err(|halt| failures.explain(halt).unwrap_or_else(|error| Error::from(error).into()))
}

pub(crate) fn to_values(lines: &[Line]) -> impl Iterator<Item = f64> {
    lines.iter().flat_map(|line| [line.position, line.intensity])
}

pub(crate) fn to_lines(values: &[f64]) -> impl Iterator<Item = Line> {
    values.chunks_exact(2).map(|pair| Line { position: pair[0], intensity: pair[1] })
}

/// Checks the lines at some rows. `count` keeps the number at the first direction.
fn check(rows: &[f64], lines: &[Line], count: &OnceLock<usize>) -> Result<(), Error> {
    let (directions, found) = (rows.len() / 3, 3 * lines.len() / rows.len());
    if found * directions != lines.len() {
        return Err(Error::BatchLength { lines: lines.len(), directions });
    }
    match *count.get_or_init(|| found) {
        0 => return Err(Error::NoLines),
        expected if expected != found => return Err(Error::LineCount { found, expected }),
        _ => {}
    }
    for (place, &Line { position, intensity }) in lines.iter().enumerate() {
        let (line, direction) = (place % found, [0, 1, 2].map(|i| rows[place / found * 3 + i]));
        if !Error::is_in_range(position) {
            return Err(Error::Position { line, position, direction });
        }
        if !Error::is_in_range(intensity) {
            return Err(Error::Intensity { line, intensity, direction });
        }
    }
    Ok(())
}
