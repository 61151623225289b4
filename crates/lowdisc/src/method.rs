use std::{fmt, str::FromStr};

use crate::Error;

/// A named way to spread points over a space.
///
/// Space, method, seed and index determine the bits of a point in every
/// release, except that [`Lattice`](Self::Lattice) sets may improve.
///
/// ```
/// use lowdisc::Method;
///
/// assert_eq!("thue-morse".parse(), Ok(Method::ThueMorse));
/// assert_eq!(Method::default().to_string(), "sobol");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The space's map of Owen-scrambled Sobol points. Extensible, with random access.
    ///
    /// Cube coordinates past the first 21,201 are random. Points that need them are still exactly
    /// uniform, but gain next to nothing over random ones.
    #[default]
    Sobol,
    /// The space's map of scrambled Halton points. Extensible, with random access.
    Halton,
    /// The most even set of an exact size that the space can build. Not extensible.
    Lattice,
    /// The space's map of pseudo-random points: the baseline.
    Random,
    /// Pausinger's three steps: convolution, the subgroup algorithm, and Veech's
    /// products. It converges like random sampling, and has no random access.
    Veech,
    /// Pausinger's first two steps. It converges more slowly than random sampling.
    Convolution,
    /// Products of group elements picked by the digits of the index, after
    /// Drmota and Morgenbesser.
    ThueMorse,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[
        Self::Sobol,
        Self::Halton,
        Self::Lattice,
        Self::Random,
        Self::Veech,
        Self::Convolution,
        Self::ThueMorse,
    ];

    /// The name that `Display` writes and `FromStr` reads.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Sobol => "sobol",
            Self::Halton => "halton",
            Self::Lattice => "lattice",
            Self::Random => "random",
            Self::Veech => "veech",
            Self::Convolution => "convolution",
            Self::ThueMorse => "thue-morse",
        }
    }

    /// Whether the first points stay the same when more are asked for.
    pub const fn is_extensible(self) -> bool {
        !matches!(self, Self::Lattice)
    }

    pub(crate) fn names() -> String {
        let names: Vec<_> = Self::ALL.iter().map(|method| method.name()).collect();
        names.join(", ")
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|method| method.name() == name);
        found.copied().ok_or_else(|| Error::UnknownMethod { name: name.to_owned() })
    }
}
