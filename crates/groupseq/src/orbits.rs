//! Orbits g·H of a finite subgroup H, for g from an even sequence.
//!
//! The mean over an orbit cancels every representation in which H fixes no vector. For a
//! well-chosen H those are the low degrees, which hold most of an integrand's variance.

use std::sync::Arc;

use lowdisc::lanes::LANES;
use lowdisc::parts::Orbits;
use lowdisc::{Design, Generator, Method, derive_seed};

use crate::group::checked_elements;
use crate::{Chain, CompactGroup, CosetSection, Error, row};

/// Two positions this close are one element. It is far above the drift that elements may have,
/// and far below the spacing of any subgroup that fits in memory.
const SAME: f64 = 1e-7;

impl<G: CosetSection> Chain<G> {
    /// Gives the group a finite subgroup *H*, as a list of all its elements.
    ///
    /// `lattice` sets then come in orbits *g*·*H*·*k*, with *g* from Sobol points and one random
    /// *k*, and the integrator tries those. A whole orbit is exact on every representation in
    /// which *H* fixes no vector, so take a count that is a multiple of its order.
    ///
    /// ```
    /// use groupseq::nalgebra::DVector;
    /// use groupseq::{Chain, Space, Torus};
    ///
    /// let thirds = [0.0, 1.0, 2.0].map(|i| DVector::repeat(40, i / 3.0));
    /// let torus = Chain::new(Torus::new(40)?)?.with_orbits(thirds)?;
    /// let waves = torus.lattice(30, 0)?.map(|x| (std::f64::consts::TAU * x[25]).cos());
    /// assert!(waves.sum::<f64>().abs() < 1e-13);
    /// # Ok::<(), groupseq::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no element, one is more than 10⁻⁹ off the group, or a product of two is not
    /// in the list.
    pub fn with_orbits(
        mut self,
        subgroup: impl IntoIterator<Item = G::Element>,
    ) -> Result<Self, Error> {
        let elements = checked_elements(self.group(), subgroup)?;
        let distinct = check_closed(self.group(), &elements)?;
        self.finite_subgroup =
            Some(distinct.iter().map(|&i| row::components(&elements[i])).collect());
        Ok(self)
    }
}

/// Checks that `elements` are closed under products, and returns one position for each.
///
/// Any that has not yet been reached becomes a generator, and all that have are multiplied by
/// every generator. Each generator at least doubles the subgroup, so m elements take about
/// m·log₂ m products.
fn check_closed<G: CompactGroup>(group: &G, elements: &[G::Element]) -> Result<Vec<usize>, Error> {
    let positions: Vec<_> = elements.iter().map(|g| group.position(g)).collect();
    let find = |position: &[f64]| {
        let is_same =
            |other: &Vec<f64>| other.iter().zip(position).all(|(a, b)| (a - b).abs() < SAME);
        positions.iter().position(is_same)
    };
    let (mut generators, mut reached) = (Vec::new(), Vec::new());
    let mut is_reached = vec![false; elements.len()];
    for (candidate, position) in positions.iter().enumerate() {
        if is_reached[candidate] || find(position) != Some(candidate) {
            continue;
        }
        is_reached[candidate] = true;
        generators.push(candidate);
        reached.push(candidate);
        let mut next = 0;
        while let Some(&left) = reached.get(next) {
            for &right in &generators {
                let product = group.position(&group.multiply(&elements[left], &elements[right]));
                let product = find(&product).ok_or(Error::NotClosed { left, right })?;
                if !std::mem::replace(&mut is_reached[product], true) {
                    reached.push(product);
                }
            }
            next += 1;
        }
    }
    if reached.is_empty() { Err(Error::EmptySubgroup) } else { Ok(reached) }
}

/// The orbits of the chain's finite subgroup, if it has one.
///
/// The right factor k randomises the subgroup. Without it, an integrand that shares a symmetry with
/// H would have one value on a whole orbit.
pub(crate) fn of_chain<G: CosetSection>(chain: &Chain<G>) -> Option<Orbits> {
    let (subgroup, len) = (chain.finite_subgroup.clone()?, chain.row_len());
    let (size, owned) = (subgroup.len() as u64, chain.clone());
    let origins = Design::direct(chain, Method::Sobol).ok()?;
    let design = orbit_design(origins, (len, len), size, move |seed| {
        let (group, k) = (owned.group().clone(), owned.random_from(0, seed));
        let rotated: Vec<_> =
            subgroup.iter().map(|h| group.multiply(&row::shaped(&k, h), &k)).collect();
        Ok(move |g: &[f64], first: u64, rows: &mut [f64]| {
            let g = row::shaped(&k, g);
            for (row, h) in rows.chunks_exact_mut(len).zip(&rotated[first as usize..]) {
                row::write(&group.multiply(&g, h), row);
            }
        })
    });
    Some(Orbits { design, size, is_cheap: true })
}

/// One orbit of `size` points for each row of `origins`. `lens` are the lengths of an origin's row
/// and of a point's. `action` makes, from a seed, the function that takes an origin and an index in
/// its orbit, and fills rows from that index on.
pub fn orbit_design<F>(
    origins: Design,
    lens: (usize, usize),
    size: u64,
    action: impl Fn(u64) -> Result<F, lowdisc::Error> + Send + Sync + 'static,
) -> Design
where
    F: Fn(&[f64], u64, &mut [f64]) + Send + Sync + 'static,
{
    Design::new(move |seed| {
        let (origins, action) =
            (origins.generator(seed)?, Arc::new(action(derive_seed(!seed, 0))?));
        Ok(Box::new(OrbitRows { origins, action, lens, size, first_held: 0, held: Vec::new() }))
    })
}

type Action = dyn Fn(&[f64], u64, &mut [f64]) + Send + Sync;

#[derive(Clone)]
struct OrbitRows {
    origins: Box<dyn Generator>,
    action: Arc<Action>,
    lens: (usize, usize),
    size: u64,
    /// The latest origins, and the index of the first.
    held: Vec<f64>,
    first_held: u64,
}

impl OrbitRows {
    /// Makes sure that an orbit's origin is held, and returns its offset.
    fn hold(&mut self, orbit: u64) -> Result<usize, lowdisc::Error> {
        let len = self.lens.0;
        if !(self.first_held..self.first_held + (self.held.len() / len) as u64).contains(&orbit) {
            // The fast path makes eight at once. Matrices past 32 × 32 come one at a time.
            let batch = if len <= 1024 { LANES as u64 } else { 1 };
            let mut rows = std::mem::take(&mut self.held);
            self.first_held = orbit / batch * batch;
            rows.resize(batch.min(self.origins.count() - self.first_held) as usize * len, 0.0);
            self.origins.fill(self.first_held, &mut rows)?;
            self.held = rows;
        }
        Ok((orbit - self.first_held) as usize * len)
    }
}

impl Generator for OrbitRows {
    fn count(&self) -> u64 {
        self.origins.count().saturating_mul(self.size)
    }

    fn fill(&mut self, mut first: u64, mut rows: &mut [f64]) -> Result<(), lowdisc::Error> {
        let (origin_len, len) = self.lens;
        while rows.len() >= len {
            let (at, place) = (self.hold(first / self.size)?, first % self.size);
            let count = (self.size - place).min((rows.len() / len) as u64);
            let (part, rest) = rows.split_at_mut(count as usize * len);
            (self.action)(&self.held[at..][..origin_len], place, part);
            (first, rows) = (first + count, rest);
        }
        Ok(())
    }

    fn known_row_len(&self) -> Option<usize> {
        Some(self.lens.1)
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(self.clone())
    }
}
