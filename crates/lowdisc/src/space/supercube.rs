//! Owen's Latin supercube: the lattices of a product's two parts, paired in a random order.
//!
//! A function of one part keeps the whole gain of that part's lattice, and their interaction has
//! the error of random points.

use super::weighted::side_by_side;
use super::{Design, RuleDesign, Space};
use crate::{Error, Method, derive_seed};

/// The most numbers of the second part's lattice to hold for shuffling: 64 MB. A larger set is made
/// of independent blocks.
const MOST_SHUFFLED: u64 = 1 << 23;

pub(super) fn design<A: Space, B: Space>(product: &(A, B), count: u64) -> Result<Design, Error> {
    let (len, own_len) = (product.element_len(), product.1.element_len());
    let blocks = count.div_ceil((MOST_SHUFFLED / own_len.max(1) as u64).max(1)).max(1);
    let size = count.div_ceil(blocks).max(1);
    let (first, second) =
        (product.0.design(Method::Lattice, size)?, product.1.design(Method::Lattice, size)?);
    let pairs = first.map(&product.0, product, move |seed| {
        let (seed, mut rows) = (derive_seed(!seed, 0), vec![0.0; size as usize * own_len]);
        if !rows.is_empty() {
            second.generator(seed)?.fill(0, &mut rows)?;
        }
        let mut order: Vec<_> = (0..size as usize).collect();
        order.sort_by_cached_key(|&i| derive_seed(!seed, i as u64));
        Ok(move |index: u64, first: &[f64], row: &mut [f64]| {
            // A part's lattice may run on past its count.
            let partner = order[(index % size) as usize];
            side_by_side(first, &rows[partner * own_len..][..own_len], row);
        })
    });
    if blocks == 1 {
        return Ok(pairs);
    }
    let weighted = RuleDesign::equal(pairs, size, len, 0).repeated(blocks).rows;
    Ok(weighted.map_rows((len + 1, len), move |_| {
        Ok(move |_, from: &[f64], to: &mut [f64]| to.copy_from_slice(&from[..len]))
    }))
}
