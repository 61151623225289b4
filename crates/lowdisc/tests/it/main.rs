//! Sources, sequences and the integrator, through the public API.

mod coverage;
mod hidden;
mod integrands;
mod integrator;
mod lattices;
mod pins;
mod sequences;
mod sources;

use lowdisc::PointSource;

/// The first points of a source, each as a list.
fn points(source: &impl PointSource, count: usize) -> Vec<Vec<f64>> {
    let mut rows = vec![0.0; count * source.dimension()];
    source.fill(0, &mut rows).unwrap();
    rows.chunks(source.dimension()).map(<[f64]>::to_vec).collect()
}

/// Runs `work` in a pool of so many threads.
fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}
