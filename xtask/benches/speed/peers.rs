//! Random sampling in Rust, at its fastest: ziggurat normals from a small generator,
//! fixed-size matrices, and working space that is kept.

use criterion::Criterion;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::householder;
use faer::linalg::qr::no_pivoting::factor;
use faer::{Conj, Mat, Par};
use nalgebra::{Rotation3, SMatrix};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

use crate::time;

fn generator() -> SmallRng {
    SmallRng::seed_from_u64(0)
}

pub(crate) fn normals(count: usize) -> Vec<f64> {
    generator().sample_iter(StandardNormal).take(count).collect()
}

/// nalgebra's R has a positive diagonal, so its Q has Haar measure as it is.
macro_rules! nalgebra_qr {
    ($c:expr, $($n:literal),*) => {$(
        let mut rng = generator();
        time($c, concat!("nalgebra-o", $n), 1, || {
            SMatrix::<f64, $n, $n>::from_fn(|_, _| rng.sample(StandardNormal)).qr().q()
        });
    )*};
}

fn faer_qr(c: &mut Criterion, n: usize) {
    let block = factor::recommended_block_size::<f64>(n, n);
    let needed = factor::qr_in_place_scratch::<f64>(n, n, block, Par::Seq, Default::default()).or(
        householder::apply_block_householder_sequence_on_the_left_in_place_scratch::<f64>(
            n, block, n,
        ),
    );
    let (mut rng, mut memory) = (generator(), MemBuffer::new(needed));
    let [mut a, mut q, mut factors] = [n, n, block].map(|rows| Mat::<f64>::zeros(rows, n));
    time(c, &format!("faer-o{n}"), 1, || {
        let stack = MemStack::new(&mut memory);
        (0..n).for_each(|j| a.col_as_slice_mut(j).fill_with(|| rng.sample(StandardNormal)));
        factor::qr_in_place(a.as_mut(), factors.as_mut(), Par::Seq, stack, Default::default());
        q.fill(0.0);
        (0..n).for_each(|j| q[(j, j)] = a[(j, j)].signum());
        householder::apply_block_householder_sequence_on_the_left_in_place_with_conj(
            a.as_ref(),
            factors.as_ref(),
            Conj::No,
            q.as_mut(),
            Par::Seq,
            stack,
        );
        q[(0, 0)]
    });
}

pub(crate) fn run(c: &mut Criterion) {
    nalgebra_qr!(c, 3, 4, 8, 16, 64);
    for n in [3, 4, 8, 16, 64] {
        faer_qr(c, n);
    }
    let mut rng = generator();
    time(c, "nalgebra-so3", 1, || rng.random::<Rotation3<f64>>());

    let mut indices = (0..1 << 16).cycle();
    time(c, "sobol-burley", 32, || {
        let index = indices.next().unwrap();
        std::array::from_fn::<_, 8, _>(|set| sobol_burley::sample_4d(index, set as u32, 0))
    });
}
