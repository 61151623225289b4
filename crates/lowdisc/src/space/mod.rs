//! Spaces as maps of the cube, and their points by index.

mod capabilities;
mod chart;
mod design;
mod direct;
mod dyn_map;
mod dyn_space;
mod equivalence;
mod generator;
mod mapped;
mod product;
mod row_space;
mod sequence;
mod supercube;
mod weighted;

use std::sync::Arc;

use lanemath::{LANES, Tile, write_lane};

pub use capabilities::{Capabilities, Manifold};
pub use chart::{Chart, LocalMap, TangentBasis};
pub use design::{Design, Orbits};
pub use dyn_map::DynMap;
pub(crate) use dyn_space::DynSpace;
pub use equivalence::{Equivalence, Group};
pub use generator::Generator;
pub use row_space::RowSpace;
pub use sequence::Sequence;
pub(crate) use sequence::check_generator;
pub(crate) use weighted::{Factor, Spacing};
pub use weighted::{Family, Purpose, RuleDesign, Rules, ZoneRules};

use crate::check::{check_inside, check_len, check_range};
use crate::{Error, Estimate, Integrator, MAX_ELEMENT_LEN, Method, PointSource, Rule, Value};

/// A probability space, given as a measure-preserving map from a unit cube.
///
/// Users call [`sobol`](Self::sobol), [`lattice`](Self::lattice),
/// [`sample`](Self::sample), [`rule`](Self::rule) and [`integrate`](Self::integrate).
/// Implementers write the first four methods, and may override the next four for speed
/// and for better constructions.
///
/// A pair of spaces is their product: `(rotations, sphere).sobol(0)`.
///
/// An element has two forms: the typed [`Element`](Self::Element), and a *row* of
/// [`element_len`](Self::element_len) numbers, which blocks and files hold.
/// Matrices are written row by row.
///
/// ```
/// use lowdisc::Space;
///
/// #[derive(Clone)]
/// struct Triangle;
///
/// impl Space for Triangle {
///     type Element = (f64, f64);
///
///     fn cube_dimension(&self) -> usize {
///         2
///     }
///     fn element_len(&self) -> usize {
///         2
///     }
///     fn map_row(&self, cube: &[f64], row: &mut [f64]) {
///         let r = cube[0].sqrt();
///         row.copy_from_slice(&[r * cube[1], r * (1.0 - cube[1])]);
///     }
///     fn element(&self, row: &[f64]) -> (f64, f64) {
///         (row[0], row[1])
///     }
/// }
///
/// let mean = Triangle.integrate(|&(x, y)| x * y)?;
/// assert!((mean.value - 1.0 / 12.0).abs() < 2.0 * mean.error);
/// # Ok::<(), lowdisc::Error>(())
/// ```
pub trait Space: Clone + Send + Sync + 'static {
    /// A point of the space.
    type Element;

    /// The dimension of the cube that the map starts from. It is 0 for a space of one point.
    fn cube_dimension(&self) -> usize;

    /// The length of a row, at most [`MAX_ELEMENT_LEN`].
    fn element_len(&self) -> usize;

    /// The map, on one point. It must be finite on the whole closed cube.
    ///
    /// Callers pass slices of the right lengths, and it may panic on others.
    /// [`map`](Self::map) is the checked form.
    fn map_row(&self, cube: &[f64], row: &mut [f64]);

    /// The element that a row stands for. It may panic on a row of the wrong length.
    fn element(&self, row: &[f64]) -> Self::Element;

    /// Overwrites an element of this space. Override it to reuse the storage.
    fn set_element(&self, element: &mut Self::Element, row: &[f64]) {
        *element = self.element(row);
    }

    /// The map, on `groups` groups of eight points. Override it with
    /// [`run_tiles`](crate::lanes::run_tiles), to the same bits as
    /// [`map_row`](Self::map_row). `scratch` is kept between calls.
    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>) {
        let _ = scratch;
        let (dimension, len) = (self.cube_dimension(), self.element_len());
        let (mut point, mut row) = (vec![0.0; dimension], vec![0.0; len]);
        for group in 0..groups {
            for lane in 0..LANES {
                for (value, tile) in point.iter_mut().zip(&cube[group * dimension..]) {
                    *value = tile.0[lane];
                }
                self.map_row(&point, &mut row);
                write_lane(&row, lane, &mut rows[group * len..]);
            }
        }
    }

    /// What a method means on this space. `count` is the size of a
    /// [`Method::Lattice`] set, and other methods ignore it.
    ///
    /// Override it to add the group methods or a better lattice, and leave the
    /// rest to [`Design::direct`].
    ///
    /// # Errors
    ///
    /// If the space does not have the method, or is too large for it.
    fn design(&self, method: Method, count: u64) -> Result<Design, Error> {
        let _ = count;
        Design::direct(self, method)
    }

    /// What else the space can supply: a membership test, quadrature rules and orbits. A wrapper
    /// returns that of the space inside it.
    fn capabilities(&self) -> Capabilities {
        Capabilities::new()
    }

    /// The image of one cube point.
    ///
    /// # Errors
    ///
    /// If the point has the wrong length, or a coordinate outside [0, 1].
    fn map(&self, cube: &[f64]) -> Result<Self::Element, Error> {
        check_len(cube.len(), self.cube_dimension())?;
        check_inside(cube)?;
        let mut row = vec![0.0; check_element_len(self.element_len())?];
        self.map_row(cube, &mut row);
        Ok(self.element(&row))
    }

    /// The image of any source's points.
    ///
    /// # Errors
    ///
    /// If the source's dimension is not [`cube_dimension`](Self::cube_dimension).
    fn direct(&self, source: impl PointSource + 'static) -> Result<Sequence<Self>, Error> {
        Sequence::of_own(
            self.clone(),
            direct::Direct::boxed(Arc::new(self.clone()), Arc::new(source))?,
        )
    }

    /// Exactly `count` points by any method.
    ///
    /// # Errors
    ///
    /// If the space does not have the method, or it or `count` is too large for it.
    fn sample(&self, method: Method, count: u64, seed: u64) -> Result<Sequence<Self>, Error> {
        let generator = self.design(method, count)?.generator(seed)?;
        check_range(0, count, generator.count())?;
        Ok(Sequence::of_own(self.clone(), generator)?.truncated(count))
    }

    /// The default sequence, [`Method::Sobol`]. It has 2³² points.
    ///
    /// **Never zip two sequences** to get pairs. Whatever their seeds, their *i*-th points
    /// are correlated, and averages converge to a wrong value. Take the product space,
    /// `(a, b).sobol(seed)`.
    ///
    /// # Errors
    ///
    /// If the space needs more than 2²⁵ coordinates.
    fn sobol(&self, seed: u64) -> Result<Sequence<Self>, Error> {
        whole_sequence(self, Method::Sobol, seed)
    }

    /// The sequence [`Method::Halton`]. It has 2³² points.
    ///
    /// # Errors
    ///
    /// If the space needs more than 21,201 coordinates.
    fn halton(&self, seed: u64) -> Result<Sequence<Self>, Error> {
        whole_sequence(self, Method::Halton, seed)
    }

    /// Independent random points, [`Method::Random`].
    ///
    /// # Errors
    ///
    /// If the space needs more than 2²⁵ coordinates.
    fn random(&self, seed: u64) -> Result<Sequence<Self>, Error> {
        whole_sequence(self, Method::Random, seed)
    }

    /// The most even set of exactly `count` points, [`Method::Lattice`]. Use all of it.
    ///
    /// # Errors
    ///
    /// As for [`sample`](Self::sample).
    fn lattice(&self, count: u64, seed: u64) -> Result<Sequence<Self>, Error> {
        self.sample(Method::Lattice, count, seed)
    }

    /// The best weighted points for an average, at most `count` of them.
    ///
    /// It is the rule of the highest degree that fits, or on S², S³ and the spaces built from them,
    /// one that is exact to a lower degree and nearly so to a higher. For exactness, use
    /// [`rule_of_degree`](Self::rule_of_degree).
    ///
    /// From 100 points on it uses at least 85% of the count. It is a product only if each factor has
    /// enough points to be no worse than random ones on a kink. Where no rule of degree 2 or more does
    /// both, it is the [`lattice`](Self::lattice), with equal weights and degree 0.
    ///
    /// # Errors
    ///
    /// If `count` is 0 or past [`Rule::MAX_COUNT`], or as for `lattice`.
    fn rule(&self, count: u64, seed: u64) -> Result<Rule<Self>, Error> {
        Rule::within(self, count, seed)
    }

    /// Weighted points that integrate every polynomial up to `degree` exactly, but for
    /// rounding. [`Rule`] says what the polynomials are.
    ///
    /// # Errors
    ///
    /// If the space has no rules, or this one would have more than [`Rule::MAX_COUNT`] points.
    fn rule_of_degree(&self, degree: u32, seed: u64) -> Result<Rule<Self>, Error> {
        Rule::of_degree(self, degree, seed)
    }

    /// The mean of `integrand` over the space, by the default [`Integrator`].
    ///
    /// # Errors
    ///
    /// As for [`Integrator::integrate`].
    fn integrate<V: Value>(
        &self,
        integrand: impl Fn(&Self::Element) -> V + Sync,
    ) -> Result<Estimate<V>, Error> {
        Integrator::new().integrate(self, integrand)
    }
}

fn whole_sequence<S: Space>(space: &S, method: Method, seed: u64) -> Result<Sequence<S>, Error> {
    Sequence::of_own(space.clone(), space.design(method, 0)?.generator(seed)?)
}

pub(crate) fn check_element_len(len: usize) -> Result<usize, Error> {
    match len {
        len if len > MAX_ELEMENT_LEN => {
            Err(Error::MemoryLimit { len: len as u128, limit: MAX_ELEMENT_LEN })
        }
        len => Ok(len),
    }
}

/// Implements the methods of [`Space`] that make up its map, by those of a field.
#[doc(hidden)]
#[macro_export]
macro_rules! forward_map {
    ($field:tt) => {
        fn cube_dimension(&self) -> usize {
            $crate::Space::cube_dimension(&self.$field)
        }

        fn element_len(&self) -> usize {
            $crate::Space::element_len(&self.$field)
        }

        fn map_row(&self, cube: &[f64], row: &mut [f64]) {
            $crate::Space::map_row(&self.$field, cube, row);
        }

        fn map_tiles(
            &self,
            groups: usize,
            cube: &[$crate::lanes::Tile],
            rows: &mut [$crate::lanes::Tile],
            scratch: &mut Vec<$crate::lanes::Tile>,
        ) {
            $crate::Space::map_tiles(&self.$field, groups, cube, rows, scratch);
        }
    };
}
