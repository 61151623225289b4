//! Directions, lines and rotations under a point group.

mod cell;
mod images;
mod lattice;
mod rules;

use std::fmt;
use std::sync::Arc;

use lowdisc::parts::Equivalence;
use lowdisc::{Capabilities, Design, Method, Space};
use pointgroup::Symmetry;

use crate::{Error, Fixed, FixedRotation, SpecialOrthogonal, Sphere};
use cell::Cell;
pub use cell::Kind;
use images::Images;

/// The directions, lines or rotations in three dimensions of an object that has a symmetry.
///
/// The method `quotient` of the whole space makes one. Its points lie in one fundamental zone, with
/// the uniform measure, so the mean of a function that has the symmetry is its mean over the whole
/// space. Its quadrature rules have one point for each orbit.
///
/// ```
/// use orthoseq::{Space, Sphere};
///
/// let cubic = Sphere::new(3)?.quotient("m-3m".parse()?)?;
/// let rule = cubic.rule_of_degree(29, 0)?;
/// assert!(rule.point_count() <= 10);
/// let mean = rule.mean(|x| x.iter().map(|x| x.powi(28)).sum::<f64>())?;
/// assert!((mean - 3.0 / 29.0).abs() < 1e-14);
///
/// // A function that lacks the symmetry is refused.
/// assert!(cubic.integrate(|x| x[2].powi(4)).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The [`Integrator`](crate::Integrator) compares the function at a few points and their images. It
/// also evaluates each point at a random image, so that an asymmetry which escapes that check widens
/// the interval and does not bias the mean.
///
/// On rotations, a random rotation on the other side commutes with the symmetry, so the seed
/// rotates the rules. **The rules on directions and lines are the same for every seed.**
#[derive(Clone)]
pub struct Quotient<S> {
    space: S,
    symmetry: Symmetry,
    /// It is `None` if no element does anything, and the quotient is the space itself.
    cell: Option<Arc<Cell>>,
}

impl<S: Space> Quotient<S> {
    /// The quotient of a space whose rows are of this kind, if `n` is 3.
    #[doc(hidden)]
    pub fn new(space: S, (kind, n): (Kind, usize), symmetry: Symmetry) -> Result<Self, Error> {
        if n != 3 {
            return Err(Error::NoQuotient);
        }
        let symmetry = if kind == Kind::Rotations { symmetry.rotations() } else { symmetry };
        let cell = Some(Cell::new(kind, symmetry)).filter(|cell| cell.order() > 1).map(Arc::new);
        Ok(Self { space, symmetry, cell })
    }

    /// The group that acts. On rotations it is the given one's subgroup of rotations.
    pub const fn symmetry(&self) -> Symmetry {
        self.symmetry
    }
}

impl<S: Space> Space for Quotient<S> {
    type Element = S::Element;

    fn cube_dimension(&self) -> usize {
        self.space.cube_dimension()
    }

    fn element_len(&self) -> usize {
        self.space.element_len()
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        match &self.cell {
            Some(cell) => cell.map_row(cube, row),
            None => self.space.map_row(cube, row),
        }
    }

    fn element(&self, row: &[f64]) -> S::Element {
        self.space.element(row)
    }

    fn set_element(&self, element: &mut S::Element, row: &[f64]) {
        self.space.set_element(element, row);
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, lowdisc::Error> {
        let Some(cell) = &self.cell else { return self.space.design(method, count) };
        match method {
            Method::Sobol | Method::Halton | Method::Random => Design::direct(self, method),
            Method::Lattice => lattice::equal_weights(cell, count),
            _ => {
                let cell = Arc::clone(cell);
                Ok(self.space.design(method, count)?.map(self, self, move |_| {
                    let cell = Arc::clone(&cell);
                    Ok(move |_, from: &[f64], to: &mut [f64]| cell.fold(from, to))
                }))
            }
        }
    }

    fn capabilities(&self) -> Capabilities {
        let whole = self.space.capabilities();
        let Some(cell) = &self.cell else { return whole };
        let equivalence = Equivalence::new(Images(Arc::clone(cell)), self.element_len());
        rules::supply(cell, whole.with_orbits(|| None).with_equivalence(equivalence))
    }
}

impl<S: fmt::Debug> fmt::Debug for Quotient<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Quotient").field(&self.space).field(&self.symmetry).finish()
    }
}

macro_rules! quotient {
    ($space:ident, $kind:expr, $meaning:literal) => {
        impl $space {
            #[doc = $meaning]
            ///
            /// # Errors
            ///
            /// Unless *n* is 3.
            pub fn quotient(self, symmetry: Symmetry) -> Result<Quotient<Self>, Error> {
                Quotient::new(self, ($kind, self.ambient_dimension()), symmetry)
            }
        }

        impl<T: FixedRotation> Fixed<$space, T> {
            #[doc = $meaning]
            ///
            /// # Errors
            ///
            /// Unless *n* is 3.
            pub fn quotient(self, symmetry: Symmetry) -> Result<Quotient<Self>, Error> {
                Quotient::new(self, ($kind, self.0.ambient_dimension()), symmetry)
            }
        }
    };
}

quotient!(
    Sphere,
    Kind::Directions,
    "The directions, where *x* and *k*·*x* are equivalent for each rotation or reflection *k* of a group."
);
quotient!(
    SpecialOrthogonal,
    Kind::Rotations,
    "The rotations, where *g* and *g*·*k* are equivalent for each rotation *k* of a group, or *g* and *k*·*g* if its side is the left."
);
