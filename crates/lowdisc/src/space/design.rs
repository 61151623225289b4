use std::{fmt, sync::Arc};

use super::DynMap;
use super::direct::Direct;
use super::mapped::{Computed, Mapped};
use crate::check::{check_dimension, check_len};
use crate::source::{PaddedSobol, Shifted};
use crate::{
    Error, Generator, Method, PointSource, Random, Rank1Lattice, ScrambledHalton, Sobol, Space,
};

/// A construction with its seed left open. Any search is done, so each
/// randomisation is cheap.
///
/// ```
/// use lowdisc::{Cube, Method, Sequence, Space};
///
/// let cube = Cube::new(4)?;
/// let design = cube.design(Method::Lattice, 1000)?;
/// for seed in 0..8 {
///     assert_eq!(Sequence::new(cube, design.generator(seed)?)?.count(), 1000);
/// }
/// # Ok::<(), lowdisc::Error>(())
/// ```
#[derive(Clone)]
pub struct Design(Arc<Randomise>);

type Randomise = dyn Fn(u64) -> Result<Box<dyn Generator>, Error> + Send + Sync;

impl Design {
    /// The design that makes a generator from a seed with `randomise`.
    pub fn new(
        randomise: impl Fn(u64) -> Result<Box<dyn Generator>, Error> + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(randomise))
    }

    /// A space's map of the points that `source` makes from a seed.
    pub fn from_source<P: PointSource + 'static>(
        space: &impl Space,
        source: impl Fn(u64) -> Result<P, Error> + Send + Sync + 'static,
    ) -> Self {
        Self::of_map(Arc::new(space.clone()), source)
    }

    fn of_map<P: PointSource + 'static>(
        map: Arc<DynMap>,
        source: impl Fn(u64) -> Result<P, Error> + Send + Sync + 'static,
    ) -> Self {
        Self::new(move |seed| Direct::boxed(Arc::clone(&map), Arc::new(source(seed)?)))
    }

    /// A space's map of the points of `source`, all shifted by one random vector modulo 1
    /// (Cranley and Patterson's rotation). That randomises a source that takes no seed, so that
    /// an [`Integrator`](crate::Integrator::with_design) can use it.
    pub fn shifted(space: &impl Space, source: impl PointSource + 'static) -> Self {
        let source: Arc<dyn PointSource> = Arc::new(source);
        Self::from_source(space, move |seed| Ok(Shifted::new(Arc::clone(&source), seed)))
    }

    /// The methods that every space has: its map of Sobol, Halton or random
    /// points. [`Method::Lattice`] is Sobol here. [`Method::Sobol`] takes random numbers for any
    /// coordinates past the first [`Sobol::MAX_DIMENSION`].
    ///
    /// # Errors
    ///
    /// For a group method, or a space with more coordinates than the source.
    pub fn direct(space: &impl Space, method: Method) -> Result<Self, Error> {
        Self::direct_of_map(Arc::new(space.clone()), method)
    }

    fn direct_of_map(map: Arc<DynMap>, method: Method) -> Result<Self, Error> {
        let dimension = map.cube_dimension().max(1);
        let (limit, design) = match method {
            Method::Sobol if dimension > Sobol::MAX_DIMENSION => (
                Random::MAX_DIMENSION,
                Self::of_map(map, move |seed| PaddedSobol::new(dimension, seed)),
            ),
            Method::Sobol | Method::Lattice => {
                (Sobol::MAX_DIMENSION, Self::of_map(map, move |seed| Sobol::new(dimension, seed)))
            }
            Method::Halton => (
                ScrambledHalton::MAX_DIMENSION,
                Self::of_map(map, move |seed| ScrambledHalton::new(dimension, seed)),
            ),
            Method::Random => {
                (Random::MAX_DIMENSION, Self::of_map(map, move |seed| Random::new(dimension, seed)))
            }
            Method::Veech | Method::Convolution | Method::ThueMorse => {
                return Err(Error::UnsupportedMethod { method });
            }
        };
        check_dimension(dimension, limit)?;
        Ok(design)
    }

    /// [`direct`](Self::direct), for member `n` of a family of spaces whose member
    /// *m* needs `cube_dimension(m)` coordinates.
    ///
    /// # Errors
    ///
    /// As for `direct`, but a space that is too large gets an error that names
    /// the largest member that fits.
    #[doc(hidden)]
    pub fn direct_in_family(
        space: &impl Space,
        method: Method,
        n: usize,
        cube_dimension: impl Fn(usize) -> usize,
    ) -> Result<Self, Error> {
        Self::direct(space, method).map_err(|error| match error {
            Error::DimensionLimit { limit, .. } => (1..n)
                .rfind(|&m| cube_dimension(m) <= limit)
                .map_or(error, |largest| Error::SizeLimit { method, n, largest }),
            error => error,
        })
    }

    /// A space's map of a randomly shifted [`Rank1Lattice`], with the tent map on the axes
    /// that `fold` picks. It is `None` past that type's limits.
    #[doc(hidden)]
    pub fn rank1(space: &impl Space, count: u64, fold: impl Fn(usize) -> bool) -> Option<Self> {
        let lattice = Rank1Lattice::new(space.cube_dimension(), count).ok()?.with_fold(fold);
        Some(Self::from_source(space, move |seed| Ok(lattice.clone().with_shift(seed))))
    }

    /// The design whose rows are a function of this one's, which are rows of `from`.
    ///
    /// `transform` makes that function from the seed. It gets a point's index and
    /// its row, and writes a row of `to`.
    #[must_use]
    pub fn map<F>(
        self,
        from: &impl Space,
        to: &impl Space,
        transform: impl Fn(u64) -> Result<F, Error> + Send + Sync + 'static,
    ) -> Self
    where
        F: Fn(u64, &[f64], &mut [f64]) + Send + Sync + 'static,
    {
        self.map_rows((from.element_len(), to.element_len()), transform)
    }

    /// [`map`](Self::map), given the lengths of the rows before and after.
    #[doc(hidden)]
    #[must_use]
    pub fn map_rows<F>(
        self,
        lens: (usize, usize),
        transform: impl Fn(u64) -> Result<F, Error> + Send + Sync + 'static,
    ) -> Self
    where
        F: Fn(u64, &[f64], &mut [f64]) + Send + Sync + 'static,
    {
        Self::new(move |seed| {
            let inner = self.generator(seed)?;
            check_len(inner.known_row_len().unwrap_or(lens.0), lens.0)?;
            Ok(Box::new(Mapped::new(inner, lens, transform(seed)?)))
        })
    }

    /// `count` rows of length `len`. `rows` makes, from the seed, the function that writes the
    /// row at an index.
    #[doc(hidden)]
    pub fn from_fn<F>(
        count: u64,
        len: usize,
        rows: impl Fn(u64) -> F + Send + Sync + 'static,
    ) -> Self
    where
        F: Fn(u64, &mut [f64]) + Send + Sync + 'static,
    {
        Self::new(move |seed| Ok(Box::new(Computed { count, len, row: Arc::new(rows(seed)) })))
    }

    /// The randomisation for one seed.
    ///
    /// # Errors
    ///
    /// If the construction fails.
    pub fn generator(&self, seed: u64) -> Result<Box<dyn Generator>, Error> {
        (self.0)(seed)
    }
}

impl fmt::Debug for Design {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Design").finish_non_exhaustive()
    }
}

/// An extensible sequence that comes in orbits of a finite subgroup. Each whole orbit cancels
/// the lowest degrees, and each point is uniform over seeds.
#[derive(Clone, Debug)]
pub struct Orbits {
    /// One orbit after another.
    pub design: Design,
    /// The points in an orbit.
    pub size: u64,
    /// Whether a point costs no more than a few Sobol points.
    pub is_cheap: bool,
}
