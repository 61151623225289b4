use std::collections::BTreeSet;

use lowdisc::lanes::InstructionSet;
use lowdisc::{
    Error, Halton, PointSource, Random, Rank1Lattice, ScrambledHalton, Sobol, SobolBurley,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::points;

fn every_source(dimension: usize, seed: u64) -> Vec<Box<dyn PointSource>> {
    let lattice = Rank1Lattice::new(dimension, 1009).unwrap();
    vec![
        Box::new(Sobol::new(dimension, seed).unwrap()),
        Box::new(Sobol::unscrambled(dimension).unwrap()),
        Box::new(ScrambledHalton::new(dimension, seed).unwrap()),
        Box::new(Halton::new(dimension).unwrap()),
        Box::new(SobolBurley::new(dimension, seed as u32).unwrap()),
        Box::new(Random::new(dimension, seed).unwrap()),
        Box::new(lattice.with_shift(seed).with_fold(|axis| axis % 2 == 0)),
    ]
}

fn point(source: &(impl PointSource + ?Sized), index: u64) -> Result<Vec<f64>, Error> {
    let mut point = vec![0.0; source.dimension()];
    source.point(index, &mut point).map(|()| point)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn blocks_are_the_single_points_at_every_instruction_set(
        dimension in 1..20usize,
        seed: u64,
        place: u64,
        from_the_end: bool,
        count in 1..300u64,
    ) {
        for source in every_source(dimension, seed) {
            let room = source.count() - count;
            let first = if from_the_end { room } else { (place >> (place % 64)) % room };
            let slow: Vec<_> = (first..first + count).flat_map(|i| point(&*source, i).unwrap()).collect();
            for set in InstructionSet::available() {
                let mut rows = vec![0.0; slow.len()];
                set.install(|| source.fill(first, &mut rows)).unwrap();
                prop_assert_eq!(&rows, &slow);
            }
        }
    }
}

#[test]
fn unscrambled_sobol_is_the_sobol_crates_in_another_order() {
    let parameters = sobol::params::JoeKuoD6::standard();
    let theirs = sobol::Sobol::<f64>::new(1000, &parameters).take(256);
    let ours = points(&Sobol::unscrambled(1000).unwrap(), 256);
    for (index, theirs) in theirs.enumerate() {
        assert_eq!(ours[index ^ index >> 1], theirs);
    }
}

/// Whether each of the boxes of one shape holds one point.
fn is_stratified(points: &[Vec<f64>], cells: &[u64]) -> bool {
    let cell = |point: &Vec<f64>| -> Vec<_> {
        point.iter().zip(cells).map(|(x, &cells)| (x * cells as f64) as u64).collect()
    };
    points.iter().map(cell).collect::<BTreeSet<_>>().len() as u64 == cells.iter().product()
}

#[test]
fn scrambling_keeps_the_strata() {
    for seed in 0..4 {
        let sobol = points(&Sobol::new(2, seed).unwrap(), 1 << 10);
        assert!((0..=10).all(|bits| is_stratified(&sobol, &[1 << bits, 1 << (10 - bits)])));
        let halton = points(&ScrambledHalton::new(3, seed).unwrap(), 8 * 9 * 25);
        assert!(is_stratified(&halton, &[8, 9, 25]));
        assert!(!is_stratified(&points(&Random::new(2, seed).unwrap(), 1 << 10), &[32, 32]));
    }
}

#[test]
fn the_last_sobol_and_halton_coordinates_are_stratified() {
    let last = |source: &dyn PointSource| -> Vec<_> {
        (0..64).map(|i| vec![point(source, i).unwrap()[Sobol::MAX_DIMENSION - 1]]).collect()
    };
    assert!(is_stratified(&last(&Sobol::new(Sobol::MAX_DIMENSION, 0).unwrap()), &[64]));
    // Its base is the 21,201st prime, so its first points lie in different cells of that many.
    let halton = last(&ScrambledHalton::new(ScrambledHalton::MAX_DIMENSION, 0).unwrap());
    let cells: BTreeSet<_> = halton.iter().map(|x| (x[0] * 239_737.0) as u64).collect();
    assert_eq!(cells.len(), 64);
}

#[test]
fn scrambled_sobol_has_owens_variance() {
    // N stratified points have variance 1/(12·N³) on f(x) = x. A digital shift has N times more.
    let mean = |seed| points(&Sobol::new(1, seed).unwrap(), 64).concat().iter().sum::<f64>() / 64.0;
    let variance = (0..8000).map(|seed| (mean(seed) - 0.5).powi(2)).sum::<f64>() / 8000.0;
    let ratio = variance * 12.0 * 64f64.powi(3);
    assert!((0.8..1.25).contains(&ratio), "{ratio}");
}

/// Pearson's statistic for pairs in a 4 × 4 grid, which is below 45 but once in 10⁴ times.
fn chi_square(pairs: impl Iterator<Item = [f64; 2]>) -> f64 {
    let mut cells = [0.0; 16];
    pairs.for_each(|[x, y]| cells[(x * 4.0) as usize * 4 + (y * 4.0) as usize] += 1.0);
    let even = cells.iter().sum::<f64>() / 16.0;
    cells.iter().map(|count| (count - even).powi(2) / even).sum()
}

#[test]
fn one_point_is_uniform_over_seeds() {
    let statistic = |source: &dyn Fn(u64) -> Vec<f64>| {
        chi_square((0..2000).map(source).map(|point| [point[0], point[2]]))
    };
    for index in [0, 5] {
        assert!(statistic(&|seed| point(&Sobol::new(3, seed).unwrap(), index).unwrap()) < 45.0);
        assert!(statistic(&|seed| point(&Random::new(3, seed).unwrap(), index).unwrap()) < 45.0);
        let halton = |seed| point(&ScrambledHalton::new(3, seed).unwrap(), index).unwrap();
        assert!(statistic(&halton) < 45.0);
        assert!(statistic(&|seed| halton(seed).iter().map(|x| x.powf(1.25)).collect()) > 45.0);
    }
}

#[test]
fn plain_halton_is_the_radical_inverse() {
    let far = point(&Halton::new(3).unwrap(), 1 << 21).unwrap();
    assert_eq!(far[0], 0.5f64.powi(22));
    let near = point(&Halton::new(3).unwrap(), 7).unwrap();
    for (found, exact) in near.iter().zip([7.0 / 8.0, 5.0 / 9.0, 11.0 / 25.0]) {
        assert!((found - exact).abs() < 1e-15);
    }
}

#[test]
fn scrambling_removes_the_correlation_of_bases_109_and_113() {
    let correlation = |points: Vec<Vec<f64>>| {
        let mean = |f: &dyn Fn(f64, f64) -> f64| {
            points.iter().map(|p| f(p[28], p[29])).sum::<f64>() / 100.0
        };
        let (a, b) = (mean(&|x, _| x), mean(&|_, y| y));
        let variances = mean(&|x, _| (x - a) * (x - a)) * mean(&|_, y| (y - b) * (y - b));
        mean(&|x, y| (x - a) * (y - b)) / variances.sqrt()
    };
    assert!(correlation(points(&Halton::new(30).unwrap(), 100)) > 0.999);
    for seed in 0..20 {
        assert!(correlation(points(&ScrambledHalton::new(30, seed).unwrap(), 100)).abs() < 0.35);
    }
}

#[test]
fn sobol_burley_has_its_crates_values() {
    let ours = point(&SobolBurley::new(7, 9).unwrap(), 1234).unwrap();
    assert!((0..7).map(|axis| f64::from(sobol_burley::sample(1234, axis, 9))).eq(ours));
}

#[test]
fn scrambled_coordinates_are_strictly_inside() {
    let all = [
        points(&Sobol::new(8, 0).unwrap(), 1 << 14),
        points(&ScrambledHalton::new(8, 0).unwrap(), 1 << 14),
        points(&Random::new(8, 0).unwrap(), 1 << 14),
    ];
    assert!(all.concat().concat().iter().all(|&x| 0.0 < x && x < 1.0));
}

#[test]
fn an_index_past_the_end_is_an_error() {
    for source in every_source(2, 0) {
        let count = source.count();
        assert_ne!(point(&*source, count - 1).unwrap(), point(&*source, 0).unwrap());
        for index in [count, u64::MAX] {
            assert_eq!(point(&*source, index), Err(Error::IndexLimit { index, count }));
            assert!(source.fill(index - 1, &mut [0.0; 4]).is_err());
        }
        let odd = source.fill(0, &mut [0.0; 3]);
        assert_eq!(odd, Err(Error::BufferLength { len: 3, element_len: 2 }));
    }
}

#[test]
fn a_dimension_past_the_limit_is_an_error() {
    let past = |dimension, limit| Error::DimensionLimit { dimension, limit };
    assert_eq!(Sobol::new(21_202, 0).unwrap_err(), past(21_202, 21_201));
    assert_eq!(ScrambledHalton::new(usize::MAX, 0).unwrap_err(), past(usize::MAX, 21_201));
    assert_eq!(SobolBurley::new(257, 0).unwrap_err(), past(257, 256));
    assert_eq!(Random::new(0, 0).unwrap_err(), Error::ZeroDimension);
    assert!(point(&SobolBurley::new(256, 0).unwrap(), 1).is_ok());
    assert!((point(&Halton::new(54).unwrap(), 1).unwrap()[53] - 1.0 / 251.0).abs() < 1e-17);
    assert!(Halton::new(55).unwrap_err().to_string().contains("54: use scrambled Halton"));
}
