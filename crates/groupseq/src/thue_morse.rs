use std::{fmt, sync::Arc};

use lowdisc::{Design, Generator, Method, Sequence, Space};

use crate::group::checked_elements;
use crate::{Chain, CompactGroup, CosetSection, Error, row};

/// The base of [`Method::ThueMorse`]. The evenness of the generators compounds
/// with each digit, so many even generators beat a few.
const BASE: u64 = 256;

/// Drmota and Morgenbesser's generalised Thue–Morse sequence.
///
/// With *g*₀ the identity and generators *g*₁, …, *g*_(*q*−1), a term is the product
/// of the *g*'s that the base-*q* digits of its index pick, the highest digit
/// first. The terms are uniformly distributed in the closed subgroup that the
/// generators generate. Indices that differ only by zero digits have the same term.
///
/// [`Method::ThueMorse`] has *q* = 256. Its generators are the group's Halton
/// points 1 to 255, and point 0 multiplies every term on the left.
///
/// ```
/// # use groupseq::CompactGroup;
/// # #[derive(Clone)]
/// # struct Signs;
/// # impl CompactGroup for Signs {
/// #     type Element = f64;
/// #     fn identity(&self) -> f64 { 1.0 }
/// #     fn multiply(&self, a: &f64, b: &f64) -> f64 { a * b }
/// #     fn inverse(&self, g: &f64) -> f64 { *g }
/// #     fn drift(&self, g: &f64) -> f64 { (g.abs() - 1.0).abs() }
/// #     fn renormalize(&self, g: &mut f64) { *g = g.signum() }
/// # }
/// // In the group {1, −1} it is the classical sequence.
/// let sequence = groupseq::ThueMorse::new(Signs, [-1.0])?;
/// assert_eq!([0, 1, 2, 3, 4].map(|i| sequence.get(i)), [1.0, -1.0, -1.0, 1.0, -1.0]);
/// # Ok::<(), groupseq::Error>(())
/// ```
#[derive(Clone)]
pub struct ThueMorse<G: CompactGroup> {
    group: G,
    /// The left factor of every term, and then the generators.
    elements: Arc<[G::Element]>,
}

impl<G: CompactGroup> ThueMorse<G> {
    /// The sequence of `generators`, in a base one more than their number.
    ///
    /// # Errors
    ///
    /// If there is none, or one is more than 10⁻⁹ off the group.
    pub fn new(group: G, generators: impl IntoIterator<Item = G::Element>) -> Result<Self, Error> {
        let mut elements = vec![group.identity()];
        elements.extend(checked_elements(&group, generators)?);
        if elements.len() == 1 {
            return Err(Error::NoGenerators);
        }
        Ok(Self { group, elements: elements.into() })
    }

    /// The term at `index`, in O(log index) products.
    pub fn get(&self, index: u64) -> G::Element {
        self.last_digit(&self.prefix(index / self.base()), index)
    }

    fn base(&self) -> u64 {
        self.elements.len() as u64
    }

    /// The term at `index`, moved back to the group, to be extended by a digit.
    fn prefix(&self, index: u64) -> G::Element {
        let mut product = if index == 0 { self.elements[0].clone() } else { self.get(index) };
        self.group.renormalize(&mut product);
        product
    }

    fn last_digit(&self, prefix: &G::Element, index: u64) -> G::Element {
        match index % self.base() {
            0 => prefix.clone(),
            digit => self.group.multiply(prefix, &self.elements[digit as usize]),
        }
    }
}

impl<G: CompactGroup> fmt::Debug for ThueMorse<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ThueMorse").field("base", &self.base()).finish_non_exhaustive()
    }
}

pub(crate) fn design<G: CosetSection>(chain: &Chain<G>) -> Result<Design, lowdisc::Error> {
    let (chain, halton) = (chain.clone(), Design::direct(chain, Method::Halton)?);
    Ok(Design::new(move |seed| {
        let mut points = Sequence::new(chain.clone(), halton.generator(seed)?)?;
        let elements = (0..BASE).map(|index| points.get(index)).collect::<Result<_, _>>()?;
        let sequence = ThueMorse { group: chain.group().clone(), elements };
        Ok(Box::new(Rows { sequence, element_len: chain.element_len(), prefix: None }))
    }))
}

/// The sequence as a generator, at one product a term.
#[derive(Clone)]
struct Rows<G: CompactGroup> {
    sequence: ThueMorse<G>,
    element_len: usize,
    /// All digits but the last of the latest index, and their product.
    prefix: Option<(u64, G::Element)>,
}

impl<G: CompactGroup> Generator for Rows<G> {
    fn count(&self) -> u64 {
        u64::MAX
    }

    fn fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), lowdisc::Error> {
        row::fill(first, rows, self.element_len, |index| {
            let high = index / BASE;
            self.prefix.take_if(|(cached, _)| *cached != high);
            let (_, prefix) = self.prefix.get_or_insert_with(|| (high, self.sequence.prefix(high)));
            Ok(self.sequence.last_digit(prefix, index))
        })
    }

    fn known_row_len(&self) -> Option<usize> {
        Some(self.element_len)
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(self.clone())
    }
}
