use std::collections::{BTreeMap, BTreeSet};

use groupseq::lowdisc::{self, PointSource, Sobol};
use groupseq::normal_udsg::{Champernowne, CopelandErdos, Gaps, Interval, NormalNumber};
use groupseq::{
    Chain, CompactGroup, CosetSection, Error, Method, Space, SubgroupAlgorithm, ThueMorse,
    VeechProducts, convolution_pair,
};

use crate::symmetric::{Permutation, Symmetric};

const S4: Symmetric = Symmetric(4);

fn chain() -> Chain<Symmetric> {
    Chain::new(S4).unwrap()
}

fn frequencies(terms: impl Iterator<Item = Permutation>) -> BTreeMap<Permutation, u32> {
    let mut frequencies = BTreeMap::new();
    terms.for_each(|term| *frequencies.entry(term).or_default() += 1);
    frequencies
}

/// The largest relative departure from 1/24 of an element's frequency in S₄.
fn imbalance(terms: impl Iterator<Item = Permutation>) -> f64 {
    let frequencies = frequencies(terms);
    let even = f64::from(frequencies.values().sum::<u32>()) / 24.0;
    let missing = if frequencies.len() == 24 { 0.0 } else { 1.0 };
    frequencies.values().map(|&count| (f64::from(count) / even - 1.0).abs()).fold(missing, f64::max)
}

/// The midpoints of so many equal cells, over and over.
struct Cycle(u64);

impl PointSource for Cycle {
    fn dimension(&self) -> usize {
        1
    }
    fn count(&self) -> u64 {
        1 << 32
    }
    fn point(&self, index: u64, point: &mut [f64]) -> Result<(), lowdisc::Error> {
        point[0] = ((index % self.0) as f64 + 0.5) / self.0 as f64;
        Ok(())
    }
}

fn cycles() -> SubgroupAlgorithm {
    SubgroupAlgorithm::new(|level| Ok(Cycle(level.height as u64 + 2)))
}

#[test]
fn split_and_join_are_inverse_bijections() {
    let all = frequencies(chain().sobol(0).unwrap().take(1000));
    assert_eq!(all.len(), 24);
    let mut parts = BTreeSet::new();
    for g in all.keys() {
        let (x, h) = S4.split(g);
        assert_eq!(&S4.join(&x, h.as_ref()), g);
        assert_eq!(Symmetric(3).drift(h.as_ref().unwrap()), 0.0);
        parts.insert((x as usize, h));
    }
    assert_eq!(parts.len(), 4 * 6);
}

#[test]
fn the_first_square_of_a_convolution_is_all_pairs() {
    let printed = [(1, 1), (2, 1), (1, 2), (2, 2), (3, 1), (1, 3), (3, 2), (2, 3), (3, 3)];
    assert!((0..9).map(convolution_pair).eq(printed.map(|(i, j)| (i - 1, j - 1))));
    let pairs: BTreeSet<_> = (0..50 * 50).map(convolution_pair).collect();
    assert!(pairs.into_iter().eq((0..50).flat_map(|i| (0..50).map(move |j| (i, j)))));
    assert_eq!(convolution_pair(u64::MAX), (u32::MAX.into(), u32::MAX.into()));
}

#[test]
fn a_convolution_of_cycles_is_exactly_even() {
    // 6² terms of S₃ hold 3 × 2 pairs alike, and 36² of S₄ hold 4 × 6 alike.
    let terms = chain().paper(&cycles().without_veech()).unwrap().take(36 * 36);
    assert_eq!(imbalance(terms), 0.0);
}

#[test]
fn every_method_is_even() {
    let bounds = [
        (Method::Sobol, 0.005),
        (Method::Halton, 0.005),
        (Method::Lattice, 0.005),
        (Method::Random, 0.06),
        (Method::Veech, 0.25),
        (Method::Convolution, 0.25),
        (Method::ThueMorse, 0.02),
    ];
    for (method, bound) in bounds {
        let found = imbalance(chain().sample(method, 100_000, 0).unwrap());
        assert!(found < bound, "{method}: {found}");
    }
}

#[test]
fn biased_cosets_are_seen_and_veechs_step_mends_them() {
    // Five cells fall unevenly on four, three or two cosets.
    let biased = SubgroupAlgorithm::new(|_| Ok(Cycle(5)));
    let found = |algorithm| imbalance(chain().paper(&algorithm).unwrap().take(200_000));
    assert!(found(biased.clone().without_veech()) > 0.5);
    assert!(found(biased) < 0.25);
}

/// The paper's definition, word for word and with no cache.
fn slow_term(n: usize, index: u64, gaps: &[u64]) -> Permutation {
    let group = Symmetric(n);
    let x = |index: u64| (index % n as u64) as f64;
    if n == 2 {
        return group.section(&x(index));
    }
    gaps[..=index as usize].iter().fold(group.identity(), |product, gap| {
        let (i, j) = convolution_pair(gap - 1);
        let z = group.multiply(&group.section(&x(i)), &group.embed(&slow_term(n - 1, j, gaps)));
        group.multiply(&product, &z)
    })
}

fn assert_follows_the_definition(number: impl NormalNumber + Send + Sync + 'static, j: Interval) {
    let gaps: Vec<_> = Gaps::new(&number, j).unwrap().take(120).collect();
    let algorithm = cycles().with_gaps(number, j).unwrap();
    let fast = Chain::new(Symmetric(5)).unwrap().paper(&algorithm).unwrap();
    assert!(fast.take(120).eq((0..120).map(|index| slow_term(5, index, &gaps))));
}

#[test]
fn the_cached_walk_follows_the_definition() {
    assert_follows_the_definition(Champernowne::DECIMAL, Interval::digit(5, 10).unwrap());
    assert_follows_the_definition(CopelandErdos::new(3).unwrap(), Interval::new(1..4, 7).unwrap());
    // Its first gap is long enough to outgrow the terms first computed.
    assert_follows_the_definition(Champernowne::new(150).unwrap(), Interval::new(8..9, 9).unwrap());
}

#[test]
fn veechs_products_in_a_subgroup_stay_there() {
    let gaps = || Gaps::new(&Champernowne::DECIMAL, Interval::digit(5, 10).unwrap()).unwrap();
    let swap = |gap: u64, letters: u64| S4.section(&((gap % letters) as f64));
    let products = |letters| VeechProducts::new(S4, gaps().map(move |gap| swap(gap, letters)));
    assert_eq!(frequencies(products(2).take(10_000)).len(), 6);
    assert_eq!(frequencies(products(4).take(10_000)).len(), 24);
}

#[test]
fn thue_morse_multiplies_the_digits_generators_in_order() {
    let g = [S4.identity(), Permutation(vec![1, 2, 3, 0]), Permutation(vec![1, 0, 2, 3])];
    let sequence = ThueMorse::new(S4, g[1..].to_vec()).unwrap();
    // 2·27 + 1·9 + 0·3 + 1
    assert_eq!(sequence.get(64), S4.multiply(&S4.multiply(&g[2], &g[1]), &g[1]));
    assert_eq!(S4.drift(&sequence.get(u64::MAX)), 0.0);
    assert_eq!(frequencies((0..10_000).map(|index| sequence.get(index))).len(), 24);
}

#[test]
fn jumps_in_any_order_give_the_terms_of_a_walk() {
    for &method in Method::ALL {
        let mut sequence = chain().sample(method, 700, 3).unwrap();
        let walked: Vec<_> = sequence.clone().collect();
        for index in [699, 0, 256, 255, 17, 513] {
            assert_eq!(sequence.get(index).unwrap(), walked[index as usize], "{method}");
        }
    }
}

#[test]
fn bad_input_is_named() {
    assert_eq!(ThueMorse::new(S4, []).unwrap_err(), Error::NoGenerators);
    let off = ThueMorse::new(S4, [S4.identity(), Permutation(vec![0, 0, 1, 2])]).unwrap_err();
    assert_eq!(off, Error::OffGroup { index: 1, drift: 1.0, limit: 1e-9 });

    let short = cycles().with_gaps(Champernowne::DECIMAL, Interval::new(0..1, 20).unwrap());
    assert!(short.unwrap_err().to_string().contains("at least 1/10"));

    let wide = chain().paper(&SubgroupAlgorithm::new(|_| Sobol::new(2, 0))).unwrap_err();
    assert_eq!(wide, lowdisc::Error::DimensionMismatch { found: 2, expected: 1 }.into());

    let far = chain().paper(&cycles()).unwrap().get(1 << 32);
    assert_eq!(far, Err(lowdisc::Error::SkipLimit { distance: 1 << 32, limit: 1 << 27 }));
    assert!(Chain::new(Symmetric(2000)).unwrap_err().to_string().contains("1024"));
}
