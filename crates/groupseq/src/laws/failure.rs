use std::fmt;

/// Something that must hold in every group of a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Law {
    /// The chain ends, within the limits of [`Chain::new`](crate::Chain::new).
    Chain,
    /// Every point of the closed cube has a finite coset.
    Coset,
    /// φ(*x*) is in the group, and π(φ(*x*)) = *x*.
    Section,
    /// Elements, their products and their inverses have no drift.
    Drift,
    /// *eg* = *ge* = *g*.
    Identity,
    /// *g*⁻¹*g* = *gg*⁻¹ = *e*.
    Inverse,
    /// (*ga*)*b* = *g*(*ab*).
    Associativity,
    /// `renormalize` keeps an element in place, and mends one that is 10⁻⁹ off.
    Renormalization,
    /// `embed` keeps products, `restrict` undoes it, and π(*gh*) = π(*g*).
    Subgroup,
    /// `split` and `join` undo each other, and `join` is φ(*x*)·*h*.
    RoundTrip,
    /// For a random *U*, *gU* has the distribution of *U*.
    LeftInvariance,
    /// For a random *U*, *Ug* has the distribution of *U*.
    RightInvariance,
    /// Invariance also holds for members that did not come from the sampler. It fails
    /// if the sampler misses a component, or `drift` accepts what is not a member.
    Coverage,
    /// The group's own map lands in the group, and has the chain's distribution.
    Space,
    /// The rules that [`coset_rule`](crate::CosetSection::coset_rule) gives are exact.
    Rule,
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Chain => "the chain of subgroups ends",
            Self::Coset => "every cube point has a finite coset",
            Self::Section => "section(x) is in the group and projects to x",
            Self::Drift => "elements, products and inverses have no drift",
            Self::Identity => "the identity changes nothing",
            Self::Inverse => "an element times its inverse is the identity",
            Self::Associativity => "products are associative",
            Self::Renormalization => "renormalize keeps an element and mends a small drift",
            Self::Subgroup => "the embedded subgroup keeps products and cosets",
            Self::RoundTrip => "split and join undo each other",
            Self::LeftInvariance => "left translation keeps the distribution",
            Self::RightInvariance => "right translation keeps the distribution",
            Self::Coverage => "the sampler covers all that has no drift",
            Self::Space => "the group's own map is uniform in the group",
            Self::Rule => "a rule is exact on the polynomials of its degree",
        })
    }
}

/// A law that failed: where, and by how much.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Failure {
    /// The law.
    pub law: Law,
    /// The steps down the chain to the group that broke it: 0 for the group itself.
    pub level: usize,
    /// The components of the element at which it failed. For [`Law::Section`] they are
    /// the coset's, and for a fault in a map they are the cube point's. For
    /// [`Law::Rule`] it is the degree. There are none
    /// if the fault is in a whole chain or map.
    pub element: Vec<f64>,
    /// The size of the defect: a drift, the largest difference of two positions, or
    /// the difference of two means. Infinite for NaN, or if there is a `cause`.
    pub defect: f64,
    /// The most that was allowed.
    pub limit: f64,
    /// Why the law could not be tried: a panic, an error, or the lack of an answer.
    pub cause: Option<String>,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 18;
        write!(f, "the law \"{}\" fails at level {} of the chain", self.law, self.level)?;
        match self.element.len() {
            0 => {}
            1..=SHOWN => write!(f, ", at {:?}", self.element)?,
            len => write!(f, ", at {:?} and {} more", &self.element[..SHOWN], len - SHOWN)?,
        }
        match &self.cause {
            Some(cause) => write!(f, ": {cause}"),
            None => write!(
                f,
                ": the defect is {:.3e}, and the limit is {:.3e}",
                self.defect, self.limit
            ),
        }
    }
}

impl std::error::Error for Failure {}
