//! Finite groups: their cosets, found from the map of the cube, and their `lattice`.

use std::collections::HashSet;
use std::sync::Arc;

use lowdisc::{Design, PointSource, Sobol, derive_seed};

use crate::{Chain, CosetSection, row};

/// The probes to each coset before the list is taken to be whole. Cosets have equal measure, so
/// even random probes would miss one with a chance of e⁻²⁴, and Sobol points do better.
const PROBES: usize = 24;

/// The most cosets that a level of a `lattice` may have. Listing them takes a few seconds.
const MOST_COSETS: u64 = 1 << 20;

/// A set is a part of the whole group if that is at most this many times as large. In a larger
/// group under 1% of Sobol points repeat, and they are the more even.
const LARGEST_RATIO: u64 = 64;

/// All the cosets of a level, if they are at most `most`.
///
/// The traits do not say whether a level is finite. But then its map is a step function, which
/// a tiny move of a cube point shows, and probing finds all its values.
pub(crate) fn cosets<G: CosetSection>(group: &G, most: usize) -> Option<Vec<G::Coset>> {
    let dimension = group.coset_dimension();
    let (source, mut point) = (Sobol::new(dimension.max(1), 0).ok()?, vec![0.0; dimension.max(1)]);
    // Adding 0 makes −0 and 0 one key.
    let key =
        |x: &G::Coset| row::components(x).iter().map(|x| (x + 0.0).to_bits()).collect::<Vec<_>>();
    let (mut seen, mut cosets) = (HashSet::new(), Vec::new());
    for index in 0.. {
        source.point(index as u64, &mut point).ok()?;
        let coset = group.coset(&point[..dimension]);
        if index < 4 {
            let moved: Vec<_> = point[..dimension].iter().map(|u| u * (1.0 - 1e-10)).collect();
            (key(&group.coset(&moved)) == key(&coset)).then_some(())?;
        }
        if seen.insert(key(&coset)) {
            cosets.push(coset);
        }
        if cosets.len() > most || index >= PROBES * cosets.len() {
            break;
        }
    }
    (cosets.len() <= most).then_some(cosets)
}

/// The elements of a finite group, each once before any comes again.
///
/// An index's digits, in the mixed radix of the levels' sizes, pick one coset at each level.
/// Each digit is rotated by a hash of those before it, so that a part of the group is well
/// mixed too, and each pass through the group has a random left factor.
pub(crate) fn lattice<G: CosetSection>(chain: &Chain<G>, count: u64) -> Option<Design> {
    let (mut room, mut levels) = (count.saturating_mul(LARGEST_RATIO), Vec::new());
    for group in chain.levels() {
        let cosets = cosets(group, room.min(MOST_COSETS) as usize)?;
        room /= cosets.len() as u64;
        levels.push(cosets.iter().map(row::components).collect::<Vec<_>>());
    }
    let (chain, levels) = (chain.clone(), Arc::new(levels));
    Some(Design::from_fn(count, chain.row_len(), move |seed| {
        let (chain, levels) = (chain.clone(), Arc::clone(&levels));
        move |mut index: u64, row: &mut [f64]| {
            let (mut hash, mut picks) = (seed, Vec::new());
            for cosets in levels.iter() {
                let size = cosets.len() as u64;
                picks.push(&cosets[((index % size + hash % size) % size) as usize]);
                (hash, index) = (derive_seed(hash, index % size), index / size);
            }
            let join = |h: Option<G::Element>, (group, pick): (&G, &Vec<f64>)| {
                Some(group.join(&row::shaped(&group.project(&group.identity()), pick), h.as_ref()))
            };
            let (group, factor) = (chain.group(), chain.random_from(0, derive_seed(!seed, index)));
            let element = chain.levels().iter().zip(picks).rev().fold(None, join);
            row::write(&element.map_or(factor.clone(), |g| group.multiply(&factor, &g)), row);
        }
    }))
}
