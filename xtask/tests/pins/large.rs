//! Large points, which are made one at a time.

use grassmann::{AffineGrassmann, Grassmann};
use lowdisc::lanes::{InstructionSet, LANES, Tile};
use lowdisc::worklimit::Limit;
use lowdisc::{Cube, Error, PointSource, Random, Sobol, derive_seed};
use nalgebra::{DMatrix, DVector};
use orthoseq::{Method, Orthogonal, Space, SpecialOrthogonal, Sphere, Stiefel};
use unitaryseq::{SpecialUnitary, Unitary};

fn flats(n: usize, k: usize) -> AffineGrassmann {
    let radius = ((n - k).max(1) as f64 / 17.0).sqrt();
    AffineGrassmann::new(k, DVector::repeat(n, 1.0), radius).unwrap()
}

fn bits(numbers: &[f64]) -> Vec<u64> {
    numbers.iter().map(|x| x.to_bits()).collect()
}

/// Compares the map of one point with that of eight. Half of the cube points have coordinates of
/// exactly 0, ¼, ½, ¾ and 1, which give zeros of both signs.
fn assert_paths_agree(space: &impl Space, sets: &[InstructionSet]) {
    let (dimension, len) = (space.cube_dimension(), space.element_len());
    let coordinate = |axis: usize, lane: usize| match (lane, derive_seed(lane as u64, axis as u64))
    {
        (0..3, _) => lane as f64 / 2.0,
        (3, hash) => (hash % 5) as f64 / 4.0,
        (_, hash) => hash as f64 / u64::MAX as f64,
    };
    let tile = |axis| Tile(std::array::from_fn(|lane| coordinate(axis, lane)));
    let (cube, mut tiles): (Vec<_>, _) =
        ((0..dimension).map(tile).collect(), vec![Tile::ZERO; len]);
    space.map_tiles(1, &cube, &mut tiles, &mut Vec::new());
    for (lane, set) in (0..5).flat_map(|lane| sets.iter().map(move |set| (lane, set))) {
        let of = |tiles: &[Tile]| tiles.iter().map(|tile| tile.0[lane]).collect::<Vec<_>>();
        let mut row = vec![f64::NAN; len];
        set.install(|| space.map_row(&of(&cube), &mut row));
        assert!(bits(&row) == bits(&of(&tiles)), "{dimension} to {len}, lane {lane}, {set:?}");
    }
}

#[test]
fn one_point_has_the_bits_of_a_lane_of_eight() {
    let sets = InstructionSet::available();
    for n in [12, 17, 32, 35] {
        for k in 0..=n {
            assert_paths_agree(&Stiefel::new(n, k).unwrap(), &sets);
            assert_paths_agree(&Grassmann::new(n, k).unwrap(), &sets);
            assert_paths_agree(&flats(n, k), &sets);
        }
        assert_paths_agree(&(Unitary::new(n).unwrap(), SpecialOrthogonal::new(n).unwrap()), &sets);
        assert_paths_agree(&SpecialUnitary::new(n - 4).unwrap(), &sets);
    }
    // These have panels of each width, several blocks of factors, and several batches of circles.
    let widest = &sets[sets.len() - 1..];
    for (n, k) in
        [(129, 0), (133, 1), (134, 1), (130, 129), (280, 280), (260, 150), (9001, 3), (5000, 13)]
    {
        assert_paths_agree(&Stiefel::new(n, k).unwrap(), widest);
        assert_paths_agree(&Grassmann::new(n, k).unwrap(), widest);
        assert_paths_agree(&flats(n, k), widest);
    }
    for n in [65, 66, 67, 170] {
        assert_paths_agree(&Unitary::new(n).unwrap(), widest);
    }
}

/// The hashes are those of release 1.1.0. Any number of threads gives them.
#[test]
fn large_points_keep_their_bits() {
    fn check(space: impl Space, method: Method, expected: u32) {
        for threads in [1, 3] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let mut row = vec![0.0; space.element_len()];
            pool.install(|| space.sample(method, 1002, 7)?.par_fill(1001, &mut row)).unwrap();
            assert_eq!(bits(&row).into_iter().fold(0, derive_seed) as u32, expected);
        }
    }
    check(Orthogonal::new(200).unwrap(), Method::Sobol, 0x4a11_f24b);
    check(Unitary::new(145).unwrap(), Method::Sobol, 0x670e_5607);
    check(Grassmann::new(200, 100).unwrap(), Method::Sobol, 0x2a83_9b8c);
    check(SpecialOrthogonal::new(300).unwrap(), Method::Random, 0x75c9_f6a3);
    check(Stiefel::new(784, 128).unwrap(), Method::Random, 0x7c19_66dd);
    check(Stiefel::new(5000, 5).unwrap(), Method::Random, 0x508c_5d6a);
    check(Stiefel::new(9000, 13).unwrap(), Method::Random, 0x2492_fbb9);
    check(Sphere::new(100_000).unwrap(), Method::Random, 0x0201_a133);
    check(Grassmann::new(600, 280).unwrap(), Method::Random, 0xc71d_1f62);
    check(flats(60, 20), Method::Random, 0x3626_f767);
    check(SpecialUnitary::new(200).unwrap(), Method::Random, 0x2a40_9f1b);
}

#[test]
fn a_point_does_not_depend_on_the_block_that_holds_it() {
    fn check(space: impl Space<Element = DMatrix<f64>>) {
        let (len, mut sequence) = (space.element_len(), space.sobol(2).unwrap());
        let mut whole = vec![0.0; 3 * LANES * len];
        sequence.fill(0, &mut whole).unwrap();
        for (first, count) in [(0, 1), (3, 2), (7, 2), (6, 11), (2, 22)] {
            let mut part = vec![0.0; count * len];
            sequence.par_fill(first as u64, &mut part).unwrap();
            assert!(part == whole[first * len..][..count * len], "{len}, from {first}");
        }
        assert!(sequence.take(10).eq(whole.chunks(len).take(10).map(|row| space.element(row))));
    }
    check(Orthogonal::new(40).unwrap());
    check(Stiefel::new(8000, 3).unwrap());
    check(Stiefel::new(22_000, 3).unwrap());
}

#[test]
fn sobol_points_go_on_with_random_coordinates() {
    let (even, more) = (Sobol::MAX_DIMENSION, 99);
    let (mut expected, cube) = (vec![0.0; even + more], Cube::new(even + more).unwrap());
    for (point, index) in cube.sobol(5).unwrap().take(10).zip(0..) {
        Sobol::new(even, 5).unwrap().point(index, &mut expected[..even]).unwrap();
        Random::new(more, 5).unwrap().point(index, &mut expected[even..]).unwrap();
        assert!(point.as_slice() == expected);
    }
}

/// The worst of three statistics, in standard errors: the trace has mean 0 and variance 1, and n
/// times the mean square of a 20 × 20 corner, which the last coordinates decide, has mean 1.
fn worst_score(matrices: impl Iterator<Item = DMatrix<f64>>) -> f64 {
    let (mut sums, mut count) = ([0.0; 3], 0.0);
    for q in matrices {
        let n = q.nrows();
        let corner = q.view((n - 20, n - 20), (20, 20)).norm_squared() * n as f64 / 400.0;
        let scores =
            [q.trace(), (q.trace().powi(2) - 1.0) / 2f64.sqrt(), (corner - 1.0) * 200f64.sqrt()];
        sums.iter_mut().zip(scores).for_each(|(sum, score)| *sum += score);
        count += 1.0;
    }
    sums.into_iter().fold(0.0, |worst, sum| (sum.abs() / f64::sqrt(count)).max(worst))
}

#[test]
fn matrices_past_sobols_coordinates_are_haar_distributed() {
    let group = Orthogonal::new(260).unwrap();
    let first = group.sobol(0).unwrap().get(0).unwrap();
    assert!((first.tr_mul(&first) - DMatrix::identity(260, 260)).amax() < 1e-13);
    assert!(worst_score(group.sobol(0).unwrap().take(100)) < 4.0);
    let cube = Cube::new(group.cube_dimension()).unwrap().sobol(0).unwrap();
    let warped = cube.take(100).map(|mut u| {
        u.iter_mut().skip(Sobol::MAX_DIMENSION).for_each(|u| *u = u.powf(1.3));
        group.map(u.as_slice()).unwrap()
    });
    assert!(worst_score(warped) > 4.0);
}

#[test]
fn a_work_limit_gives_an_error_and_never_half_a_matrix() {
    let (group, late) =
        (Orthogonal::new(300).unwrap(), Limit::NONE.within(std::time::Duration::ZERO));
    assert_eq!(late.scope(|| group.sobol(0)?.get(0)), Err(Error::OutOfTime));
    let cube = vec![0.3; group.cube_dimension()];
    assert_eq!(late.scope(|| group.map(&cube)), group.map(&cube));
}
