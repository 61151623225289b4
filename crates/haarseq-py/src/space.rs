//! A space, its points and its rules.

use haarseq::lowdisc::{self, Method, Space as _};
use haarseq::{AnyProduct, Layout};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray2, PyReadwriteArray2};
use pyo3::prelude::*;

use crate::fill::{self, SHORT};
use crate::pool::Workers;
use crate::symmetry::Symmetry;
use crate::{call, error};

/// How far a point of `log_density` may be from the space. A table with four decimals is that far.
const DEFECT: f64 = 1e-3;

/// The space of a name such as `so:3+sphere:3`.
#[pyclass(frozen, module = "haarseq._core")]
pub(crate) struct Space(pub(crate) AnyProduct);

#[pymethods]
impl Space {
    #[new]
    fn new(name: &str) -> PyResult<Self> {
        AnyProduct::new(error::parse(name)?).map(Self).map_err(error::value)
    }

    /// The product of this space and some others.
    fn times(&self, others: Vec<PyRef<'_, Self>>) -> PyResult<Self> {
        let name =
            others.iter().fold(self.0.name().clone(), |name, own| name.times(own.0.name().clone()));
        AnyProduct::new(name).map(Self).map_err(error::value)
    }

    /// The logarithm of the density at each row, against the uniform measure.
    fn log_density<'py>(
        &self,
        rows: PyReadonlyArray2<'py, f64>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let (py, capabilities) = (rows.py(), self.0.capabilities());
        let log = |(index, row): (usize, &[f64])| {
            let is_finite = row.iter().all(|x| x.is_finite());
            match if is_finite { capabilities.defect(row) } else { f64::INFINITY } {
                defect if defect <= DEFECT => py.check_signals().map(|()| self.0.log_density(row)),
                defect => {
                    Err(error::value(format_args!("point {index} is {defect:.1e} off the space")))
                }
            }
        };
        let rows = rows.as_slice()?.chunks_exact(self.0.element_len().max(1));
        Ok(rows.enumerate().map(log).collect::<PyResult<Vec<_>>>()?.into_pyarray(py))
    }

    /// The logarithm of the mean of the exponential that defines a distribution, or else 0.
    fn log_normalizer(&self) -> f64 {
        self.0.log_normalizer().unwrap_or(0.0)
    }

    /// The product of the parts' quotients, each by its own symmetry.
    fn quotient(&self, symmetries: Vec<Symmetry>) -> PyResult<Self> {
        let each: Vec<_> = symmetries.iter().map(|symmetry| symmetry.0).collect();
        AnyProduct::with_symmetries(self.0.name().clone(), &each).map(Self).map_err(error::value)
    }

    /// The kind of rule that no seed changes, if a part has one.
    fn fixed_rule(&self) -> Option<&'static str> {
        self.0.fixed_rule()
    }

    /// The axes of each part's points, whether they are complex, and their length in a row.
    fn layouts(&self) -> Vec<(Vec<usize>, bool, usize)> {
        let layouts = self.0.name().parts().iter().map(|&part| Layout::of(part));
        layouts.map(|layout| (layout.axes(), layout.is_complex(), layout.len())).collect()
    }

    /// Fills `rows` with the points from the index `skip`.
    fn sample(
        &self,
        mut rows: PyReadwriteArray2<'_, f64>,
        method: &str,
        seed: u64,
        skip: u64,
        workers: Workers,
    ) -> PyResult<()> {
        let (py, method) = (rows.py(), error::parse::<Method>(method)?);
        if skip > 0 && !method.is_extensible() {
            return Err(error::value(format_args!(
                "skip cannot be used with {method}, which is one set"
            )));
        }
        let (space, (count, len)) = (self.0.clone(), rows.as_array().dim());
        let generator = move || space.generator(method, seed, skip, count as u64);
        let rows = rows.as_slice_mut()?;
        // These have no search to run and no walk to make before their first point.
        let is_direct = matches!(method, Method::Sobol | Method::Halton | Method::Random);
        if is_direct && count.max(1) * len.max(1) <= SHORT {
            return fill::here(py, || {
                generator().and_then(
                    |mut points| if rows.is_empty() { Ok(()) } else { points.fill(skip, rows) },
                )
            });
        }
        let generator = call::run(py, workers, generator)?.map_err(error::points)?;
        fill::fill(py, generator, (skip, len), rows, workers)
    }

    /// The best rule of at most `count` points.
    fn rule(&self, py: Python<'_>, count: u64, seed: u64, workers: Workers) -> PyResult<Rule> {
        let space = self.0.clone();
        call::run(py, workers, move || space.rule(count, seed))?.map(Rule).map_err(error::points)
    }

    /// The smallest rule of this degree.
    fn rule_of_degree(
        &self,
        py: Python<'_>,
        degree: u32,
        seed: u64,
        workers: Workers,
    ) -> PyResult<Rule> {
        let space = self.0.clone();
        let rule = call::run(py, workers, move || space.rule_of_degree(degree, seed))?;
        rule.map(Rule).map_err(error::points)
    }
}

/// A rule whose points are still to be made.
#[pyclass(frozen, module = "haarseq._core")]
pub(crate) struct Rule(lowdisc::Rule<AnyProduct>);

#[pymethods]
impl Rule {
    #[getter]
    fn count(&self) -> u64 {
        self.0.point_count()
    }

    #[getter]
    fn degree(&self) -> u32 {
        self.0.degree()
    }

    /// Fills `rows` with each point and then its weight.
    fn fill(&self, mut rows: PyReadwriteArray2<'_, f64>, workers: Workers) -> PyResult<()> {
        let (py, len, rule) = (rows.py(), rows.as_array().ncols(), self.0.clone());
        let generator = call::run(py, workers, move || rule.generator())?.map_err(error::points)?;
        fill::fill(py, generator, (0, len), rows.as_slice_mut()?, workers)
    }
}
