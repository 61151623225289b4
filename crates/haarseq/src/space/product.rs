//! Products of named spaces, such as `so:3+sphere:3`.

use std::fmt;
use std::str::FromStr;

use lowdisc::parts::RowSpace;

use super::any::SpaceError;
use super::density::{Density, Formula};
use super::forward::row_space;
use super::invariance::Invariance;
use super::layout::Layout;
use super::name::{ParseSpaceError, SpaceName};

/// One or more [`SpaceName`]s. It parses from their names joined by `+`, and displays as that.
///
/// A part may also be a distribution: `vmf:KAPPA,X,Y,…` is [von Mises–Fisher](orientdist::VonMisesFisher), and
/// `fisher:F11,…,F33` is [matrix Fisher](orientdist::MatrixFisher).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ProductName(Vec<SpaceName>, Vec<Option<Density>>);

impl ProductName {
    /// The parts, in order. There is at least one. A distribution is given as the space that it
    /// is on.
    pub fn parts(&self) -> &[SpaceName] {
        &self.0
    }

    /// The only part, if there is just one. A distribution is given as the space that it is on.
    pub fn single(&self) -> Option<SpaceName> {
        (self.0.len() == 1).then_some(self.0[0])
    }

    /// Whether no part is a distribution. Only then do the [`parts`](Self::parts) say everything.
    pub fn is_uniform(&self) -> bool {
        self.1.iter().all(Option::is_none)
    }

    /// The parts of this product, and then those of another.
    #[doc(hidden)]
    #[must_use]
    pub fn times(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self.1.extend(other.1);
        self
    }

    fn of_part(text: &str) -> Result<Self, ParseSpaceError> {
        Density::parse(text)
            .map_or_else(|| text.parse::<SpaceName>().map(Self::from), |own| Ok(own.into()))
    }
}

impl From<SpaceName> for ProductName {
    fn from(name: SpaceName) -> Self {
        Self(vec![name], vec![None])
    }
}

impl From<Density> for ProductName {
    fn from(density: Density) -> Self {
        Self(vec![density.space()], vec![Some(density)])
    }
}

impl FromStr for ProductName {
    type Err = ParseSpaceError;

    fn from_str(mut text: &str) -> Result<Self, Self::Err> {
        // A plus sign before a digit belongs to a size.
        let is_joint =
            |text: &str, at: usize| text[at + 1..].trim_start().starts_with(char::is_alphabetic);
        let mut parts = Self(Vec::new(), Vec::new());
        while let Some((at, _)) = text.match_indices('+').find(|&(at, _)| is_joint(text, at)) {
            parts = parts.times(Self::of_part(&text[..at])?);
            text = text[at + 1..].trim_start();
        }
        Ok(parts.times(Self::of_part(text)?))
    }
}

impl fmt::Display for ProductName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |(space, density): (&SpaceName, &Option<Density>)| {
            density.as_ref().map_or_else(|| space.to_string(), Density::to_string)
        };
        let names: Vec<_> = self.0.iter().zip(&self.1).map(name).collect();
        f.write_str(&names.join("+"))
    }
}

/// The product of any named spaces. It is a [`Space`](lowdisc::Space) whose elements are the
/// parts' rows side by side. With one part it has the points of [`AnySpace`](crate::AnySpace).
#[derive(Clone)]
pub struct AnyProduct {
    name: ProductName,
    /// One for each part.
    symmetries: Vec<Invariance>,
    formulas: Vec<Option<Formula>>,
    rows: RowSpace,
}

impl AnyProduct {
    /// The product of this name.
    ///
    /// # Errors
    ///
    /// If a part's size or a distribution's parameter is out of range.
    pub fn new(name: ProductName) -> Result<Self, SpaceError> {
        let none = vec![Invariance::NONE; name.parts().len()];
        Self::with_symmetries(name, &none)
    }

    /// The product of the parts' quotients, each by its own symmetry. Its points lie in one
    /// fundamental zone, and its rules keep one of each set of equivalent points.
    ///
    /// # Errors
    ///
    /// If a part's size is out of range, a symmetry does not act on its part, or there is not one
    /// for each part.
    pub fn with_symmetries(name: ProductName, each: &[Invariance]) -> Result<Self, SpaceError> {
        /// Halving keeps the nesting shallow. Three parts are `(a, (b, c))`.
        fn product(parts: &[RowSpace]) -> RowSpace {
            match parts.split_at(parts.len() / 2) {
                ([], only) => only[0].clone(),
                (first, second) => RowSpace::new((product(first), product(second))),
            }
        }
        let (parts, given) = (name.parts(), each.len());
        if given != parts.len() {
            let needed = parts.len();
            let cause = format!("{name} needs a symmetry for each of {needed} parts, not {given}");
            return Err(SpaceError { name: parts[0], cause: cause.into() });
        }
        let part = |i: usize| match &name.1[i] {
            Some(density) => density.build(each[i]).map(|(rows, formula)| (rows, Some(formula))),
            None => each[i].quotient(parts[i]).map(|rows| (rows, None)),
        };
        let (rows, formulas): (Vec<_>, _) = (0..given).map(part).collect::<Result<_, _>>()?;
        Ok(Self { name, symmetries: each.to_vec(), formulas, rows: product(&rows) })
    }

    /// The logarithm of the density at a row of the space, with respect to the uniform probability
    /// measure. It is 0 if no part is a distribution.
    ///
    /// # Panics
    ///
    /// If the row is too short.
    pub fn log_density(&self, mut row: &[f64]) -> f64 {
        let term = |(&part, formula): (&SpaceName, &Option<Formula>)| {
            let own = row.split_off(..Layout::of(part).len()).expect("the row has every part");
            formula.as_ref().map_or(0.0, |formula| (formula.log_density)(own))
        };
        self.name.0.iter().zip(&self.formulas).map(term).sum()
    }

    /// If the first part has a density proportional to exp *g*, the logarithm of the uniform mean
    /// of exp *g*.
    #[doc(hidden)]
    pub fn log_normalizer(&self) -> Option<f64> {
        self.formulas[0].as_ref()?.log_normalizer
    }

    /// A description of a part's rule, if that is the same for every seed. Different seeds then
    /// give no error bar.
    #[doc(hidden)]
    pub fn fixed_rule(&self) -> Option<&'static str> {
        if !self.name.is_uniform() {
            return Some("a distribution's Gauss rule");
        }
        self.name.parts().iter().zip(&self.symmetries).find_map(|(part, symmetry)| match part {
            SpaceName::Cube(_) => Some("a Gauss rule on a cube"),
            SpaceName::SpecialOrthogonal(_) => None,
            // The inversion commutes with every rotation, so a rule with no other symmetry can
            // still be rotated.
            _ => (symmetry.group()?.with_inversion().order() > 2)
                .then_some("a rule on directions with a symmetry"),
        })
    }

    /// The product's name.
    pub const fn name(&self) -> &ProductName {
        &self.name
    }

    /// How a row holds a point. That of several parts is flat.
    pub fn layout(&self) -> Layout {
        self.name.single().map_or(Layout::Vector(lowdisc::Space::element_len(self)), Layout::of)
    }
}

row_space!(AnyProduct);

impl fmt::Debug for AnyProduct {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AnyProduct").field(&self.name).finish()
    }
}
