//! The caller's choice of radii for atoms.

use std::str::FromStr;

use crate::{number, text};

/// Radii by element, which override a file's own.
///
/// It parses from a list such as `C=1.7,H=1.1`, in which `vdw` stands for
/// [`van_der_waals`](Self::van_der_waals).
///
/// ```
/// use shapeio::{Radii, Reader};
///
/// let radii: Radii = "H=1.1".parse()?;
/// let shape = Reader::new().with_radii(radii).read_bytes(b"2\n\nH 0 0 0\nCl 0 0 1.27\n")?;
/// assert_eq!(shape.radii, Some(vec![1.1, 1.75]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Radii {
    pub(crate) ignores_column: bool,
    pub(crate) given: Vec<(String, f64)>,
}

impl Radii {
    /// No override: the file's radius column if it has one, and otherwise van der Waals radii.
    pub fn new() -> Self {
        Self::default()
    }

    /// Published van der Waals radii in ångströms, even where the file has a radius column.
    pub fn van_der_waals() -> Self {
        Self { ignores_column: true, given: Vec::new() }
    }

    /// Gives one element its radius. The symbol may be in any case, or be a label that is no
    /// element, such as that of a dummy atom.
    ///
    /// # Errors
    ///
    /// If the radius is negative or not finite, or the element already has one.
    pub fn with(mut self, element: &str, radius: f64) -> Result<Self, RadiiError> {
        let name = text::quote(element);
        if !(radius.is_finite() && radius >= 0.0) {
            return Err(RadiiError(format!("the radius of {name} must be finite and at least 0")));
        }
        if self.given.iter().any(|(known, _)| known.eq_ignore_ascii_case(element)) {
            return Err(RadiiError(format!("{name} is given two radii")));
        }
        self.given.push((element.to_owned(), radius));
        Ok(self)
    }
}

impl FromStr for Radii {
    type Err = RadiiError;

    fn from_str(list: &str) -> Result<Self, Self::Err> {
        list.split(',').map(str::trim).try_fold(Self::new(), |radii, entry| {
            if entry.eq_ignore_ascii_case("vdw") {
                return Ok(Self { ignores_column: true, ..radii });
            }
            let (element, radius) = entry.split_once('=').unwrap_or_default();
            match (element.trim(), number::with_point(radius.trim().as_bytes())) {
                (element, Some(radius)) if !element.is_empty() => radii.with(element, radius),
                _ => Err(RadiiError(format!(
                    "{} is neither vdw nor ELEMENT=RADIUS, such as C=1.7",
                    text::quote(entry)
                ))),
            }
        })
    }
}

/// Why [`Radii`] are not valid. Displays as one line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct RadiiError(String);
