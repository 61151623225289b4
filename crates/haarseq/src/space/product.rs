//! Products of named spaces, such as `so:3+sphere:3`.

use std::fmt;
use std::str::FromStr;

use super::any::SpaceError;
use super::erased::{Erased, row_space};
use super::invariance::Invariance;
use super::layout::Layout;
use super::name::{ParseSpaceError, SpaceName};

/// One or more [`SpaceName`]s. It parses from their names joined by `+`, and displays as that.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ProductName(Vec<SpaceName>);

impl ProductName {
    /// The parts, in order. There is at least one.
    pub fn parts(&self) -> &[SpaceName] {
        &self.0
    }

    /// The only part, if there is just one.
    pub fn single(&self) -> Option<SpaceName> {
        (self.0.len() == 1).then_some(self.0[0])
    }
}

impl From<SpaceName> for ProductName {
    fn from(name: SpaceName) -> Self {
        Self(vec![name])
    }
}

impl FromStr for ProductName {
    type Err = ParseSpaceError;

    fn from_str(mut text: &str) -> Result<Self, Self::Err> {
        // A plus sign before a digit belongs to a size.
        let is_joint =
            |text: &str, at: usize| text[at + 1..].trim_start().starts_with(char::is_alphabetic);
        let mut parts = Vec::new();
        while let Some((at, _)) = text.match_indices('+').find(|&(at, _)| is_joint(text, at)) {
            parts.push(text[..at].parse()?);
            text = text[at + 1..].trim_start();
        }
        parts.push(text.parse()?);
        Ok(Self(parts))
    }
}

impl fmt::Display for ProductName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.0.iter().map(SpaceName::to_string).collect();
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
    rows: Erased,
}

impl AnyProduct {
    /// The product of this name.
    ///
    /// # Errors
    ///
    /// If a part's size is out of range.
    pub fn new(name: ProductName) -> Result<Self, SpaceError> {
        let none = vec![Invariance::NONE; name.parts().len()];
        Self::with_symmetries(name, &none)
    }

    /// The product of the parts' quotients, each by its own symmetry. Its points lie in one
    /// fundamental zone, and its rules have one point for each orbit.
    ///
    /// # Errors
    ///
    /// If a part's size is out of range, a symmetry does not act on its part, or there is not one
    /// for each part.
    pub fn with_symmetries(name: ProductName, each: &[Invariance]) -> Result<Self, SpaceError> {
        /// Halving keeps the nesting shallow. Three parts are `(a, (b, c))`.
        fn product(parts: &[Erased]) -> Erased {
            match parts.split_at(parts.len() / 2) {
                ([], only) => only[0].clone(),
                (first, second) => Erased::new((product(first), product(second))),
            }
        }
        let (parts, given) = (name.parts(), each.len());
        if given != parts.len() {
            let needed = parts.len();
            let cause = format!("{name} needs a symmetry for each of {needed} parts, not {given}");
            return Err(SpaceError { name: parts[0], cause: cause.into() });
        }
        let rows = parts.iter().zip(each).map(|(&part, symmetry)| symmetry.quotient(part));
        let rows = product(&rows.collect::<Result<Vec<_>, _>>()?);
        Ok(Self { name, symmetries: each.to_vec(), rows })
    }

    /// The kind of rule that no seed changes, if a part has one. Seeds then give no error bar.
    #[doc(hidden)]
    pub fn fixed_rule(&self) -> Option<&'static str> {
        self.name.parts().iter().zip(&self.symmetries).find_map(|(part, symmetry)| match part {
            SpaceName::Cube(_) => Some("a Gauss rule on a cube"),
            SpaceName::SpecialOrthogonal(_) => None,
            // The inversion alone is kept by every rotation.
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
