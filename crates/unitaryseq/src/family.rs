//! What U(n) and SU(n) have in common as spaces.

use std::f64::consts::{PI, SQRT_2};

use lowdisc::{Design, MAX_ELEMENT_LEN, Method, Space};
use orthoseq::toolkit::Trace;

use crate::Error;
use crate::error::check_size;

/// The determinants that a group's matrices have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Determinant {
    Any,
    One,
}

/// U(n) or SU(n).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Member {
    pub(crate) n: usize,
    pub(crate) determinant: Determinant,
}

impl Member {
    pub(crate) fn new(n: usize, determinant: Determinant) -> Result<Self, Error> {
        check_size(n, (MAX_ELEMENT_LEN / 2).isqrt()).map(|()| Self { n, determinant })
    }

    /// The dimension as a manifold.
    pub(crate) fn dimension(self) -> usize {
        self.n * self.n - usize::from(self.determinant == Determinant::One)
    }

    /// The map of a source's points. `space` is this group.
    pub(crate) fn direct_design(
        self,
        space: &impl Space,
        method: Method,
    ) -> Result<Design, lowdisc::Error> {
        Design::direct_in_family(space, method, self.n, |n| Self { n, ..self }.dimension())
    }

    pub(crate) fn trace(self) -> Trace {
        match self.determinant {
            Determinant::Any => Trace::Unitary(self.n),
            Determinant::One => Trace::SpecialUnitary(self.n),
        }
    }

    pub(crate) fn mean_distance(self) -> f64 {
        match self.trace() {
            Trace::SpecialUnitary(1) => 0.0,
            // The group is S³ scaled by √2.
            Trace::SpecialUnitary(2) => SQRT_2 * 64.0 / (15.0 * PI),
            trace => trace.mean_distance(),
        }
    }
}
