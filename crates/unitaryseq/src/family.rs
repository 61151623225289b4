//! What U(n) and SU(n) have in common as spaces.

use groupseq::Chain;
use lowdisc::{Design, MAX_ELEMENT_LEN, Method, Space};

use crate::error::check_size;
use crate::{Error, SpecialUnitary, Unitary};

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

    /// A method that needs the group law. All have the limit of Halton points, from
    /// which `thue-morse` takes its generators.
    pub(crate) fn group_design(self, method: Method) -> Result<Design, lowdisc::Error> {
        let (n, largest) = (self.n, lowdisc::ScrambledHalton::MAX_DIMENSION.isqrt());
        match self.determinant {
            _ if n > largest => Err(lowdisc::Error::SizeLimit { method, n, largest }),
            Determinant::Any => Chain::new(Unitary(self))?.design(method, 0),
            Determinant::One => Chain::new(SpecialUnitary(self))?.design(method, 0),
        }
    }
}
