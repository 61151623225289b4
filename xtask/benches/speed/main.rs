//! Our kernels and their Rust peers. `cargo xtask bench` runs them and reads the results.

mod peers;

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput};
use grassmann::Grassmann;
use intgeo::{ConvexBody, Mesh};
use lowdisc::lanes::{self, Kernel, LANES, Lanes, Real, Tile};
use lowdisc::{Integrator, Method, PointSource, ScrambledHalton, Sobol, Space};
use nalgebra::Matrix3;
use orthoseq::{Orthogonal, SpecialOrthogonal, Sphere, Stiefel};
use unitaryseq::Unitary;
use xtask::vertices;

/// Times `work`, which handles `items` things, in a pool of `threads` threads.
fn time_on<T>(
    c: &mut Criterion,
    threads: usize,
    name: &str,
    items: usize,
    mut work: impl FnMut() -> T + Send,
) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let mut group = c.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(items as u64));
    group.bench_function("time", |bencher| {
        bencher.iter_custom(|rounds| {
            pool.install(|| {
                let start = std::time::Instant::now();
                (0..rounds).for_each(|_| drop(black_box(work())));
                start.elapsed()
            })
        });
    });
}

fn time<T>(c: &mut Criterion, name: &str, items: usize, work: impl FnMut() -> T + Send) {
    time_on(c, 1, name, items, work);
}

/// Fills a block of about 128 kB with new points of the default sequence, again and again.
fn fill(c: &mut Criterion, name: &str, space: &impl Space) {
    let count = ((1 << 14) / space.element_len()).max(1).next_multiple_of(LANES);
    let (mut sequence, mut rows) =
        (space.sobol(0).unwrap(), vec![0.0; count * space.element_len()]);
    let mut firsts = (0..1 << 31).step_by(count).cycle();
    time(c, name, count, || sequence.fill(firsts.next().unwrap(), black_box(&mut rows)));
}

fn sampling(c: &mut Criterion) {
    for n in [3, 4, 8, 16, 32, 64, 200] {
        let group = Orthogonal::new(n).unwrap();
        fill(c, &format!("o{n}"), &group);

        // As in `fill`, a source makes up to 8 groups at once, and the map takes fewer.
        let (dimension, groups) = (group.cube_dimension(), (256 / (n * n)).max(1));
        let block = (4096 / dimension).clamp(1, 8).max(groups);
        let (source, mut scratch) = (Sobol::new(dimension, 0).unwrap(), Vec::new());
        let (mut cube, mut rows) =
            (vec![Tile::ZERO; block * dimension], vec![Tile::ZERO; groups * n * n]);
        let mut firsts = (0..1 << 28).step_by(block).cycle();
        time(c, &format!("o{n}-sobol"), block * LANES, || {
            source.fill_tiles(firsts.next().unwrap(), &mut cube)
        });
        source.fill_tiles(0, &mut cube).unwrap();
        time(c, &format!("o{n}-map"), groups * LANES, || {
            group.map_tiles(groups, &cube[..groups * dimension], &mut rows, &mut scratch)
        });
    }
    fill(c, "so3", &SpecialOrthogonal::new(3).unwrap());
    fill(c, "u4", &Unitary::new(4).unwrap());
    fill(c, "sphere3", &Sphere::new(3).unwrap());
    fill(c, "sphere100", &Sphere::new(100).unwrap());
    fill(c, "stiefel1000-3", &Stiefel::new(1000, 3).unwrap());
    fill(c, "grassmann16-4", &Grassmann::new(16, 4).unwrap());
    fill(c, "so3-sphere3", &(SpecialOrthogonal::new(3).unwrap(), Sphere::new(3).unwrap()));
    fill(c, "o8-u4", &(Orthogonal::new(8).unwrap(), Unitary::new(4).unwrap()));
    let mut matrices = Orthogonal::new(3).unwrap().sobol(0).unwrap();
    time(c, "o3-iterator", 1, || matrices.next());
}

/// Independent chains of multiply-adds, as many as keep the processor full.
struct MultiplyAdds;

impl Kernel for MultiplyAdds {
    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, input: &[L::Cell], output: &mut [L::Cell], _: &mut [L::Cell]) {
        let (x, mut sums) = (l.load(input[0]), [l.splat(0.0); 12]);
        for (sum, &start) in sums.iter_mut().zip(input) {
            *sum = l.load(start);
        }
        for _ in 0..1000 {
            for sum in &mut sums {
                *sum = x.mul_add(x, *sum);
            }
        }
        for (output, sum) in output.iter_mut().zip(sums) {
            *output = sum.store();
        }
    }
}

fn coordinates(c: &mut Criterion) {
    fn source(c: &mut Criterion, name: &str, source: impl PointSource) {
        let (mut rows, mut firsts) = (vec![0.0; 512 * 32], (0..1 << 31).step_by(512).cycle());
        time(c, name, rows.len(), || source.fill(firsts.next().unwrap(), black_box(&mut rows)));
    }
    source(c, "sobol", Sobol::new(32, 0).unwrap());
    source(c, "halton", ScrambledHalton::new(32, 0).unwrap());
    let (input, mut output) = ([Tile([0.5; LANES]); 12], [Tile::ZERO; 12]);
    time(c, "multiply-add", 12_000 * LANES, || {
        lanes::run_tiles(
            &MultiplyAdds,
            1,
            black_box(&input),
            black_box(&mut output),
            &mut Vec::new(),
        );
    });
}

fn shadows(c: &mut Criterion, name: &str, points: &[f64], n: usize) {
    let (body, mut planes) = (ConvexBody::polytope(points, n).unwrap(), vec![0.0; 1024 * n * 2]);
    Grassmann::new(n, 2).unwrap().sobol(0).unwrap().fill(0, &mut planes).unwrap();
    let mut areas = [0.0; 1024];
    time(c, name, 1024, || body.shadows_onto(2, &planes, black_box(&mut areas)).unwrap());
}

fn geometry(c: &mut Criterion) {
    shadows(c, "kirkman", &vertices::kirkman(), 3);
    shadows(c, "tesseract", &vertices::cube(4), 4);

    for (dimension, count) in [(3, 1_000_000), (5, 10_000)] {
        let points = peers::normals(dimension * count);
        time(c, &format!("hull{dimension}"), 1, || {
            polyhull::Hull::new(&points, dimension).unwrap()
        });
    }

    let (points, triangles) = vertices::torus(250, 200);
    time(c, "torus", 1, || Mesh::new(&points, &triangles)?.mean_shadow(&Integrator::new()));
}

/// `integrate` beside the plain mean over as many Sobol points, which has no error bar.
fn overhead(c: &mut Criterion) {
    const COUNT: usize = 4096;
    const BINS: usize = 1000;
    let space = SpecialOrthogonal::new(3).unwrap().fixed::<Matrix3<f64>>().unwrap();
    let integrator = Integrator::new().with_method(Method::Sobol).with_count(COUNT as u64);
    let points = || space.sobol(0).unwrap().take(COUNT);

    let scalar = |r: &Matrix3<f64>| r.trace().exp();
    time(c, "scalar-integrate", 1, || integrator.integrate(&space, scalar));
    time(c, "scalar-loop", 1, || points().map(|r| scalar(&r)).sum::<f64>() / COUNT as f64);

    // A Lorentzian line, whose place depends on the orientation.
    let spectrum = |r: &Matrix3<f64>| -> Vec<f64> {
        let centre = r.m33 * r.m33 * BINS as f64;
        (0..BINS as i32).map(|bin| 1.0 / (100.0 + (f64::from(bin) - centre).powi(2))).collect()
    };
    time(c, "spectrum-integrate", 1, || integrator.integrate(&space, spectrum));
    time(c, "spectrum-loop", 1, || {
        let mut sums = vec![0.0; BINS];
        for r in points() {
            sums.iter_mut().zip(spectrum(&r)).for_each(|(sum, value)| *sum += value);
        }
        sums
    });
}

fn threads(c: &mut Criterion) {
    let group = Orthogonal::new(8).unwrap();
    for threads in [1, 2] {
        let (mut sequence, mut rows) = (group.sobol(0).unwrap(), vec![0.0; 64 << 14]);
        time_on(c, threads, &format!("fill-on-{threads}"), 1 << 14, || {
            sequence.par_fill(0, &mut rows)
        });
        let integrator = Integrator::new().with_count(1 << 19);
        time_on(c, threads, &format!("integrate-on-{threads}"), 1 << 19, || {
            integrator.integrate(&group, |q| q.trace().exp())
        });
    }
}

fn main() {
    let c = &mut Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(30))
        .measurement_time(Duration::from_millis(150))
        .nresamples(1001)
        .configure_from_args();
    sampling(c);
    coordinates(c);
    peers::run(c);
    geometry(c);
    overhead(c);
    threads(c);
}
