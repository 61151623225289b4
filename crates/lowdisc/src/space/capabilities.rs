//! What a space can supply beyond its map.

use std::{fmt, sync::Arc};

use super::{Chart, Equivalence, Orbits, Rules, Spacing, ZoneRules};

/// A part that is built only when it is asked for.
type Lazy<T> = Arc<dyn Fn() -> Option<T> + Send + Sync>;

type Defect = Arc<dyn Fn(&[f64]) -> f64 + Send + Sync>;

/// A manifold that linear maps act on. A space that names one has its uniform measure and its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manifold {
    /// The unit vectors with this many coordinates.
    Sphere(usize),
    /// SO(3).
    Rotations,
    /// G(*n*, *k*), as orthonormal bases.
    Subspaces(usize, usize),
}

/// All that a [`Space`](crate::Space) can supply beyond its map and its methods:
///
/// - a membership test, by which the points of another space are refused;
/// - quadrature rules, for [`rule`](crate::Space::rule) and the integrator;
/// - orbits of a finite subgroup, which the integrator tries in many dimensions;
/// - local coordinates, in which `groupopt` refines a minimum;
/// - the manifold that it is, on which `orientdist` moves points onto the peaks of a weight;
/// - the symmetry of a quotient, by which some points count as one;
/// - the fact that its sets are randomly rotated, which narrows the integrator's intervals.
///
/// Each is optional, and without them a space gets correct results from more points. A wrapper
/// returns the value of the space inside it, and so keeps every part, also those that a later
/// release adds. A group of your own gets these through `groupseq`'s `Chain`.
///
/// ```
/// use lowdisc::{Capabilities, Cube, Design, Error, Method, Space};
///
/// /// The unit square, with pairs as its elements.
/// #[derive(Clone)]
/// struct Square(Cube);
///
/// impl Space for Square {
///     type Element = (f64, f64);
///
///     fn element(&self, row: &[f64]) -> (f64, f64) {
///         (row[0], row[1])
///     }
///     fn cube_dimension(&self) -> usize {
///         self.0.cube_dimension()
///     }
///     fn element_len(&self) -> usize {
///         self.0.element_len()
///     }
///     fn map_row(&self, cube: &[f64], row: &mut [f64]) {
///         self.0.map_row(cube, row);
///     }
///     fn design(&self, method: Method, count: u64) -> Result<Design, Error> {
///         self.0.design(method, count)
///     }
///     fn capabilities(&self) -> Capabilities {
///         self.0.capabilities()
///     }
/// }
///
/// let square = Square(Cube::new(2)?);
/// assert_eq!(square.rule_of_degree(5, 0)?.point_count(), 9);
/// assert_eq!(square.capabilities().defect(&[0.5, 1.25]), 0.25);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Capabilities {
    defect: Option<Defect>,
    rules: Option<Lazy<Rules>>,
    orbits: Option<Lazy<Orbits>>,
    chart: Option<Lazy<Chart>>,
    manifold: Option<Manifold>,
    equivalence: Equivalence,
    zone_rules: Option<Lazy<ZoneRules>>,
    has_rotated_sets: bool,
}

impl Capabilities {
    /// None of them.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the membership test: how far a row of finite numbers is from being an element.
    pub fn with_defect(self, defect: impl Fn(&[f64]) -> f64 + Send + Sync + 'static) -> Self {
        Self { defect: Some(Arc::new(defect)), ..self }
    }

    /// How far a row of finite numbers is from being an element, or 0 if the space cannot tell.
    /// It may panic on a row of the wrong length.
    pub fn defect(&self, row: &[f64]) -> f64 {
        self.defect.as_ref().map_or(0.0, |defect| defect(row))
    }

    /// Says whether the space's `lattice` sets are rotated at random in more than one plane.
    ///
    /// Other sets, such as those of a circle or a torus, may have equal steps across a jump of
    /// the integrand. Their replicates can then agree and be wrong, which the integrator must
    /// allow for.
    pub fn with_rotated_sets(self, has_rotated_sets: bool) -> Self {
        Self { has_rotated_sets, ..self }
    }

    /// That of the space's lattices.
    pub(crate) const fn spacing(&self) -> Spacing {
        if self.has_rotated_sets { Spacing::Rotated } else { Spacing::Steps }
    }

    /// Adds quadrature rules. Their type is shared among haarseq's crates, and is not stable.
    #[doc(hidden)]
    pub fn with_rules(self, rules: impl Fn() -> Option<Rules> + Send + Sync + 'static) -> Self {
        Self { rules: Some(Arc::new(rules)), ..self }
    }

    /// The space's quadrature rules, if it has any.
    #[doc(hidden)]
    pub fn rules(&self) -> Option<Rules> {
        self.rules.as_ref()?()
    }

    /// Adds orbits. Their type is shared among haarseq's crates, and is not stable.
    #[doc(hidden)]
    pub fn with_orbits(self, orbits: impl Fn() -> Option<Orbits> + Send + Sync + 'static) -> Self {
        Self { orbits: Some(Arc::new(orbits)), ..self }
    }

    /// Orbits of a finite subgroup, if the space has any.
    #[doc(hidden)]
    pub fn orbits(&self) -> Option<Orbits> {
        self.orbits.as_ref()?()
    }

    /// Adds local coordinates. Their type is shared among haarseq's crates, and is not stable.
    #[doc(hidden)]
    pub fn with_chart(self, chart: impl Fn() -> Option<Chart> + Send + Sync + 'static) -> Self {
        Self { chart: Some(Arc::new(chart)), ..self }
    }

    /// Local coordinates about any point, if the space has them.
    #[doc(hidden)]
    pub fn chart(&self) -> Option<Chart> {
        self.chart.as_ref()?()
    }

    /// Names the manifold. Its type is shared among haarseq's crates, and is not stable.
    #[doc(hidden)]
    pub fn with_manifold(self, manifold: Option<Manifold>) -> Self {
        Self { manifold, ..self }
    }

    /// The manifold that the space is, or is a quotient of, if it has been named.
    #[doc(hidden)]
    pub const fn manifold(&self) -> Option<Manifold> {
        self.manifold
    }

    /// Adds a quotient's symmetry. Its type is shared among haarseq's crates, and is not stable.
    #[doc(hidden)]
    pub fn with_equivalence(self, equivalence: Equivalence) -> Self {
        Self { equivalence, ..self }
    }

    /// The symmetry by which some points count as one. It has no generators unless the space is
    /// a quotient, or a product with one.
    #[doc(hidden)]
    pub const fn equivalence(&self) -> &Equivalence {
        &self.equivalence
    }

    /// Adds the sets that the integrator uses in place of the rules, if no rotation keeps the
    /// symmetry. Their type is shared among haarseq's crates, and is not stable.
    #[doc(hidden)]
    pub fn with_zone_rules(self, rules: impl Fn() -> ZoneRules + Send + Sync + 'static) -> Self {
        Self { zone_rules: Some(Arc::new(move || Some(rules()))), ..self }
    }

    pub(crate) fn zone_rules(&self) -> Option<ZoneRules> {
        self.zone_rules.as_ref()?()
    }
}

impl fmt::Debug for Capabilities {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Capabilities").finish_non_exhaustive()
    }
}
