//! Weighted points, as users get them.

use std::fmt;

use crate::check::{check_len, whole_points};
use crate::space::{Factor, Purpose, RuleDesign, check_element_len};
use crate::{Error, Generator, Homogeneous, Method, Sequence, Space, Value};

/// A cubature rule: points of a space, with positive weights that sum to 1.
///
/// [`Space::rule`] makes one by its number of points, and [`Space::rule_of_degree`] by its
/// degree. It iterates over pairs of a point and its weight, which are computed as they are
/// needed. Only the whole rule is of use.
///
/// The degree is the total degree in an element's entries, real and imaginary parts alike. For
/// subspaces they are the projector's entries, and on a torus the polynomials are trigonometric.
///
/// The seed rotates a rule at random, so its mean over seeds is the integral. The exception is
/// the [`Cube`](crate::Cube), whose Gauss rules have no freedom left. A later release may have
/// better rules.
///
/// ```
/// use lowdisc::{Cube, Space};
///
/// let rule = Cube::new(2)?.rule_of_degree(5, 0)?;
/// assert_eq!((rule.point_count(), rule.degree()), (9, 5));
/// let mean: f64 = rule.map(|(x, weight)| weight * x[0].powi(3) * x[1].powi(2)).sum();
/// assert!((mean - 1.0 / 12.0).abs() < 1e-15);
/// # Ok::<(), lowdisc::Error>(())
/// ```
#[derive(Clone)]
pub struct Rule<S> {
    pub(crate) design: RuleDesign,
    seed: u64,
    points: Sequence<Weighted<S>>,
}

impl<S> Rule<S> {
    /// The most points that a rule may have: 2³².
    pub const MAX_COUNT: u64 = 1 << 32;
}

impl<S: Space> Rule<S> {
    fn seeded(space: &S, design: RuleDesign, seed: u64) -> Result<Self, Error> {
        let points = Sequence::of_own(Weighted(space.clone()), design.rows.generator(seed)?)?;
        Ok(Self { points: points.truncated(design.count), design, seed })
    }

    pub(crate) fn within(space: &S, count: u64, seed: u64) -> Result<Self, Error> {
        if !(1..=Self::MAX_COUNT).contains(&count) {
            return Err(Error::CountLimit { count, least: 1, most: Self::MAX_COUNT });
        }
        let len = check_element_len(space.element_len())?;
        let design = match space
            .capabilities()
            .rules()
            .map(|rules| rules.for_count(count))
            .transpose()?
            .flatten()
        {
            Some(design) => design,
            None => spaced_like(
                space,
                RuleDesign::equal(space.design(Method::Lattice, count)?, count, len, 0),
            ),
        };
        Self::seeded(space, design, seed)
    }

    pub(crate) fn of_degree(space: &S, degree: u32, seed: u64) -> Result<Self, Error> {
        if degree == 0 {
            return Self::within(space, 1, seed);
        }
        let (rules, limit) = (space.capabilities().rules().ok_or(Error::NoRules)?, Self::MAX_COUNT);
        match rules.count(degree) {
            count if count <= limit as f64 => Self::seeded(space, rules.exact(degree)?, seed),
            count => Err(Error::DegreeLimit {
                degree,
                count,
                limit,
                highest: rules.highest_degree(limit, Purpose::Degree),
            }),
        }
    }

    /// Your own points and weights, randomly rotated by `seed`. `rows` holds the points one
    /// after another. The [`degree`](Self::degree) is not known, and is given as 0.
    ///
    /// # Errors
    ///
    /// If there is not one weight for each point, a point is more than 10⁻⁵ off the space, a
    /// weight is not positive, or the weights are more than 10⁻⁹ from summing to 1.
    pub fn new(space: &S, rows: &[f64], weights: &[f64], seed: u64) -> Result<Self, Error>
    where
        S: Homogeneous,
    {
        let len = check_element_len(space.element_len())?;
        check_len(weights.len(), whole_points(rows.len(), len)? as usize)?;
        let sum = check_weights(weights.iter().copied())?;
        for (index, row) in rows.chunks_exact(len).enumerate() {
            super::evenness::check_element(space, index, row)?;
        }
        let (rows, weights, owned) = (rows.to_vec(), weights.to_vec(), space.clone());
        let design = RuleDesign::fixed(weights.len() as u64, len, 0, move |index, row| {
            row.copy_from_slice(&rows[index as usize * len..][..len]);
            weights[index as usize] / sum
        });
        Self::seeded(
            space,
            spaced_like(space, design.rotated(move |seed| owned.motion(seed))),
            seed,
        )
    }

    /// The number of points.
    pub fn point_count(&self) -> u64 {
        self.design.count
    }

    /// The degree up to which polynomials are integrated exactly, but for rounding.
    ///
    /// A rule made by count is often nearly exact to twice this. It is 0 for a `lattice` with
    /// equal weights, and `u32::MAX` for the whole of a finite space.
    pub fn degree(&self) -> u32 {
        self.design.degree
    }

    /// The weighted mean of `integrand` over the whole rule, on this thread. One rule cannot
    /// tell its own error: for that, use an [`Integrator`](crate::Integrator).
    ///
    /// # Errors
    ///
    /// If the integrand returns NaN, infinity or values of differing lengths.
    pub fn mean<V: Value>(&self, mut integrand: impl FnMut(&S::Element) -> V) -> Result<V, Error> {
        let (mut points, mut components) = (self.points.clone(), Vec::new());
        // Each component's sum, and what rounding has dropped from it (Kahan's summation).
        let mut sums: Vec<[f64; 2]> = Vec::new();
        let mut add = |index| {
            let (element, weight) = points.get(index)?;
            let value = integrand(&element);
            components.clear();
            value.push_components(&mut components);
            if index == 0 {
                sums.resize(components.len(), [0.0; 2]);
            }
            check_len(components.len(), sums.len())?;
            for ([sum, lost], &value) in sums.iter_mut().zip(&components) {
                if !value.is_finite() {
                    return Err(Error::NotFinite { value, index, seed: self.seed });
                }
                let (before, term) = (*sum, weight * value + *lost);
                *sum += term;
                *lost = term - (*sum - before);
            }
            Ok(value)
        };
        let mut mean = add(0)?;
        (1..self.design.count).try_for_each(|index| add(index).map(drop))?;
        let mut sums = sums.into_iter();
        mean.set_components(&mut || sums.next().unwrap_or_default()[0]);
        Ok(mean)
    }

    /// Fills `rows` with consecutive points from index `first`, each an element's row and then
    /// its weight. The iterator does not move.
    ///
    /// # Errors
    ///
    /// If `rows` does not hold whole points, or they run past the end.
    pub fn fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), Error> {
        self.points.fill(first, rows)
    }

    /// The rows of [`fill`](Self::fill), for a program that shares them among threads.
    #[doc(hidden)]
    pub fn generator(&self) -> Result<Box<dyn Generator>, Error> {
        self.design.rows.generator(self.seed)
    }
}

impl<S: Space> Iterator for Rule<S> {
    type Item = (S::Element, f64);

    fn next(&mut self) -> Option<Self::Item> {
        self.points.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.points.size_hint()
    }
}

impl<S: fmt::Debug> fmt::Debug for Rule<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let RuleDesign { count, degree, .. } = self.design;
        f.debug_struct("Rule")
            .field("count", &count)
            .field("degree", &degree)
            .finish_non_exhaustive()
    }
}

/// Marks a rule whose construction is not known as being spaced like the space's lattices.
fn spaced_like(space: &impl Space, mut rule: RuleDesign) -> RuleDesign {
    rule.factors = vec![Factor::new(rule.count, space.capabilities().spacing())];
    rule
}

/// Checks that weights are positive and sum to 1, and returns their sum.
///
/// # Errors
///
/// If they do not, to the 10⁻⁹ that a table of ten digits or a long sum may be off.
pub fn check_weights(weights: impl Iterator<Item = f64>) -> Result<f64, Error> {
    let checked = (0..).zip(weights).map(|(index, weight)| {
        if weight > 0.0 && weight.is_finite() {
            Ok(weight)
        } else {
            Err(Error::Weight { index, weight })
        }
    });
    let sum = checked.sum::<Result<f64, _>>()?;
    if (sum - 1.0).abs() <= 1e-9 { Ok(sum) } else { Err(Error::WeightSum { sum: sum + 0.0 }) }
}

/// A space whose rows end in a weight, so that a [`Sequence`] can read a rule.
#[derive(Clone)]
struct Weighted<S>(S);

impl<S: Space> Space for Weighted<S> {
    type Element = (S::Element, f64);

    fn cube_dimension(&self) -> usize {
        self.0.cube_dimension()
    }

    fn element_len(&self) -> usize {
        self.0.element_len() + 1
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        let (element, weight) = row.split_at_mut(self.0.element_len());
        self.0.map_row(cube, element);
        weight.fill(1.0);
    }

    fn element(&self, row: &[f64]) -> Self::Element {
        let len = self.0.element_len();
        (self.0.element(&row[..len]), row[len])
    }
}
