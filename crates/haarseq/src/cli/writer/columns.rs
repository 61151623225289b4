//! What the numbers of a written row are, and how a source's row becomes one.

use lowdisc::Generator;
use rotgrid::Euler;

use crate::{Layout, ProductName, orientation};

/// How a point is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Plain(Layout),
    /// A quaternion w, x, y, z.
    ScalarFirst,
    Euler(Euler),
    /// The azimuth and the polar angle of a unit vector.
    Polar,
}

/// The numbers of a row: a point, and perhaps its weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Columns {
    pub(super) form: Form,
    pub(super) is_weighted: bool,
}

impl Columns {
    pub(super) fn len(self) -> usize {
        let point = match self.form {
            Form::Plain(layout) => layout.len(),
            Form::ScalarFirst => 4,
            Form::Euler(_) => 3,
            Form::Polar => 2,
        };
        point + usize::from(self.is_weighted)
    }

    /// The layout of an array's elements. Angles and weighted rows are flat and real.
    pub(super) fn layout(self) -> Layout {
        match self.form {
            Form::Plain(layout) if !self.is_weighted => layout,
            _ => Layout::Vector(self.len()),
        }
    }

    /// The columns of a product have their part's number in front, as in `p2_x1`.
    pub(super) fn names(self, space: &ProductName) -> Vec<String> {
        let of_part = |(number, &part)| {
            let names = Form::Plain(Layout::of(part)).names().into_iter();
            names.map(move |name| format!("p{number}_{name}"))
        };
        let mut names = match space.single() {
            Some(_) => self.form.names(),
            None => (1..).zip(space.parts()).flat_map(of_part).collect(),
        };
        names.extend(self.is_weighted.then(|| "weight".to_owned()));
        names
    }
}

impl Form {
    fn names(self) -> Vec<String> {
        let coordinates = |n| (1..=n).map(|i| format!("x{i}"));
        let parts = |entry| [format!("{entry}_re"), format!("{entry}_im")];
        let entries = |n, k| (1..=n).flat_map(move |i| (1..=k).map(move |j| format!("m{i}_{j}")));
        match self {
            Self::Plain(Layout::Vector(n)) => coordinates(n).collect(),
            Self::Plain(Layout::ComplexVector(n)) => coordinates(n).flat_map(parts).collect(),
            Self::Plain(Layout::Matrix(n, k)) => entries(n, k).collect(),
            Self::Plain(Layout::ComplexMatrix(n)) => entries(n, n).flat_map(parts).collect(),
            Self::Plain(Layout::Quaternion) => ["x", "y", "z", "w"].map(String::from).into(),
            Self::ScalarFirst => ["w", "x", "y", "z"].map(String::from).into(),
            Self::Euler(_) => ["alpha", "beta", "gamma"].map(String::from).into(),
            Self::Polar => ["azimuth", "polar"].map(String::from).into(),
        }
    }
}

/// How the angles that go full circle are written.
#[derive(Clone, Copy)]
pub(super) enum AngleRange {
    /// From −180 to 180.
    Degrees,
    /// From 0 to 360, as SIMPSON asks.
    PositiveDegrees,
    /// From −π to π.
    Radians,
}

impl AngleRange {
    fn of(self, degrees: f64) -> f64 {
        match self {
            Self::PositiveDegrees if degrees < 0.0 => degrees + 360.0,
            Self::Radians => degrees.to_radians(),
            _ => degrees,
        }
    }
}

/// A generator whose rows are those of another, in other columns.
#[derive(Clone)]
pub(super) struct Converted {
    pub(super) source: Box<dyn Generator>,
    pub(super) from: Columns,
    pub(super) to: Columns,
    /// The weight of every point, where the source has none.
    pub(super) weight: f64,
    pub(super) range: AngleRange,
    pub(super) scratch: Vec<f64>,
}

impl Converted {
    fn convert(&self, from: &[f64], to: &mut [f64]) {
        let quaternion = || match self.from.form {
            Form::Plain(Layout::Quaternion) => std::array::from_fn(|i| from[i]),
            _ => orientation::quaternion(&std::array::from_fn(|i| from[i])),
        };
        let written = |degrees| self.range.of(degrees);
        match self.to.form {
            Form::Plain(Layout::Quaternion) => to[..4].copy_from_slice(&quaternion()),
            Form::Plain(_) => to[..9].copy_from_slice(&orientation::matrix(quaternion())),
            Form::ScalarFirst => {
                let [x, y, z, w] = quaternion();
                to[..4].copy_from_slice(&[w, x, y, z]);
            }
            Form::Euler(axes) => to[..3].copy_from_slice(&axes.angles(quaternion()).map(written)),
            Form::Polar => {
                to[0] = written(libm::atan2(from[1], from[0]).to_degrees() + 0.0);
                to[1] = written(libm::atan2(libm::hypot(from[0], from[1]), from[2]).to_degrees());
            }
        }
        if self.to.is_weighted {
            to[to.len() - 1] =
                if self.from.is_weighted { from[from.len() - 1] } else { self.weight };
        }
    }
}

impl Generator for Converted {
    fn count(&self) -> u64 {
        self.source.count()
    }

    fn fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), lowdisc::Error> {
        let (from, to) = (self.from.len(), self.to.len());
        self.scratch.resize(rows.len() / to * from, 0.0);
        self.source.fill(first, &mut self.scratch)?;
        for (from, to) in self.scratch.chunks_exact(from).zip(rows.chunks_exact_mut(to)) {
            self.convert(from, to);
        }
        Ok(())
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(self.clone())
    }

    fn has_random_access(&self) -> bool {
        self.source.has_random_access()
    }
}
