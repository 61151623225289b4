//! How often the integrator's intervals miss, on integrands drawn at random.

use std::fmt::Write;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anyhow::Result;
use lowdisc::{Cost, Integrator, Method, Space, Tolerance, derive_seed};
use rayon::prelude::*;

use super::families::{Draws, Family, Integrand};
use super::quotients::Quotient;

/// One of each kind of construction: equal steps, rings, tori, chains, orbits, products and
/// quotients.
const SPACES: [&str; 30] = [
    "sphere:2",
    "o:2",
    "cube:1",
    "cube:3",
    "sphere:2+sphere:2",
    "sphere:3",
    "sphere:4",
    "so:3",
    "o:3",
    "grassmann:3,1",
    "grassmann:4,2",
    "so:4",
    "sphere:6",
    "sphere:20",
    "so:6",
    "stiefel:5,2",
    "u:2",
    "su:3",
    "grassmann:12,3",
    "sphere:3+sphere:3",
    "sphere:3+so:3",
    "so:3+sphere:2+cube:2",
    "sphere:3 with m-3m",
    "sphere:3 with 432",
    "sphere:3 with 3m",
    "grassmann:3,1 with mmm",
    "so:3 with 432",
    "so:3 with 121",
    "csphere:3 with phase",
    "sphere:3+so:3 with mmm+C2",
];

/// The first so many have lattices that are quick to build, and the first so many need none.
const FLAT: usize = 5;
const WITH_SMALL_RULES: usize = 11;

/// The quotients in three dimensions, which need none either.
const QUOTIENTS: std::ops::Range<usize> = 22..28;

/// The runs of each family on each space by each call.
const REPEATS: u64 = 20;

/// The most points of a run. A tolerance that is out of reach then tests the interval at a budget.
const BUDGET: u64 = 40_000;

/// The same on a quotient, where each point stands for many and each value costs as many.
const QUOTIENT_BUDGET: u64 = 6000;

/// The ways to call the integrator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Call {
    /// The default, to a random tolerance.
    Tolerance,
    /// The default, with 200 to 20,000 points.
    Count,
    /// 24 to 200 expensive evaluations.
    SmallCount,
    /// Expensive evaluations, to a loose tolerance.
    Expensive,
    /// A method, to a tolerance or with a count.
    Method(Method),
}

impl Call {
    const ALL: [Self; 8] = [
        Self::Tolerance,
        Self::Count,
        Self::SmallCount,
        Self::Expensive,
        Self::Method(Method::Sobol),
        Self::Method(Method::Halton),
        Self::Method(Method::Random),
        Self::Method(Method::Lattice),
    ];

    fn name(self) -> String {
        match self {
            Self::Tolerance => "Default, to a tolerance".into(),
            Self::Count => "Default, 200 to 20,000 points".into(),
            Self::SmallCount => "Expensive, 24 to 200 points".into(),
            Self::Expensive => "Expensive, to a tolerance".into(),
            Self::Method(method) => format!("`{method}`"),
        }
    }

    /// Whether it builds balanced lattices on a space, which take up to a second each.
    fn is_slow(self, space: &str) -> bool {
        match self {
            Self::SmallCount | Self::Expensive => {
                !SPACES[..WITH_SMALL_RULES].contains(&space) && !SPACES[QUOTIENTS].contains(&space)
            }
            Self::Method(method) => method == Method::Lattice && !SPACES[..FLAT].contains(&space),
            _ => false,
        }
    }

    fn integrator(self, (scale, most): (f64, u64), draws: &mut Draws) -> Integrator<'static> {
        let by = Integrator::new().with_seed(draws.seed());
        let (is_counted, is_tight) =
            (draws.seed().is_multiple_of(2), draws.seed().is_multiple_of(4));
        let mut to = |tightest, loosest, budget| {
            let tolerance = Tolerance::Absolute(scale * draws.log_uniform(tightest, loosest));
            by.with_tolerance(tolerance).with_point_budget(budget)
        };
        match self {
            Self::Tolerance if is_tight => to(1e-8, 1e-4, most),
            Self::Tolerance => to(1e-4, 5e-2, most),
            Self::Expensive => to(1e-3, 2e-1, 1000).with_cost(Cost::Dear),
            Self::Method(method @ Method::Lattice) if !is_counted => {
                to(1e-3, 5e-2, 3000).with_method(method)
            }
            Self::Method(method) if !is_counted => to(1e-4, 5e-2, most).with_method(method),
            Self::Method(method) => {
                by.with_count(draws.log_uniform(200.0, 3000.0) as u64).with_method(method)
            }
            Self::Count => by.with_count(draws.log_uniform(200.0, most as f64 / 2.0) as u64),
            Self::SmallCount => {
                by.with_count(draws.log_uniform(24.0, 200.0) as u64).with_cost(Cost::Dear)
            }
        }
    }
}

struct Run {
    space: &'static str,
    family: Family,
    call: Call,
    /// The true error in half-widths of the interval, or `None` if it was marked as doubtful.
    error: Option<f64>,
}

/// One run, or `None` if no point hit the integrand's small feature. `bias` is added to the values,
/// in units of their standard deviation.
fn run(
    (space, family, call): (&'static str, Family, Call),
    seed: u64,
    bias: f64,
) -> Result<Option<Run>> {
    let (quotient, draws) = (Quotient::new(space)?, &mut Draws::new(seed));
    let (points, is_met) = (&quotient.space, AtomicBool::new(false));
    let f = quotient.symmetrise(Integrand::draw(points, family, draws)?)?;
    let fill = |rows: &[f64], values: &mut [f64]| {
        for (value, row) in values.iter_mut().zip(rows.chunks_exact(points.element_len())) {
            *value = (f.value)(row) + bias * f.scale;
            if f.meets_feature.as_ref().is_some_and(|meets| meets(row)) {
                is_met.store(true, Relaxed);
            }
        }
    };
    let most = if space.contains(" with ") { QUOTIENT_BUDGET } else { BUDGET };
    let found = call.integrator((f.scale, most), draws).integrate_rows(points, 1, || fill)?;
    // The known mean is itself good to about 10⁻¹².
    let error = (found.value[0] - f.mean).abs() / (found.error[0] + 1e-11 * f.scale.hypot(f.mean));
    let error = (!found.is_doubtful).then_some(error);
    let counts = f.meets_feature.is_none() || is_met.into_inner();
    Ok(counts.then_some(Run { space, family, call, error }))
}

/// `repeats` runs of each family on each space by each call, or a twentieth as many by a slow one.
fn runs(spaces: &[&'static str], calls: &[Call], repeats: u64, bias: f64) -> Result<Vec<Run>> {
    let mut cases = Vec::new();
    for &call in calls {
        for (&space, family) in spaces.iter().flat_map(|s| Family::ALL.map(|family| (s, family))) {
            let repeats = if call.is_slow(space) { repeats.div_ceil(20) } else { repeats };
            cases.extend((0..repeats).map(|_| (space, family, call)));
        }
    }
    let one = |(index, case)| run(case, derive_seed(repeats, index as u64), bias).transpose();
    cases.into_par_iter().enumerate().filter_map(one).collect()
}

/// The shares of some runs, in percent.
#[derive(Debug)]
struct Shares {
    runs: usize,
    missed: f64,
    /// Misses by over ten half-widths.
    far: f64,
    doubtful: f64,
}

impl Shares {
    fn of(runs: &[Run], select: impl Fn(&Run) -> bool) -> Self {
        let errors: Vec<_> = runs.iter().filter(|run| select(run)).map(|run| run.error).collect();
        let share = |is: fn(&&Option<f64>) -> bool| {
            100.0 * errors.iter().filter(is).count() as f64 / errors.len() as f64
        };
        Self {
            runs: errors.len(),
            missed: share(|error| error.is_some_and(|error| error > 1.0)),
            far: share(|error| error.is_some_and(|error| error > 10.0)),
            doubtful: share(|error| error.is_none()),
        }
    }
}

/// The shares by family, by call and by space.
pub(super) fn study() -> Result<String> {
    let runs = &runs(&SPACES, &Call::ALL, REPEATS, 0.0)?;
    let mut table = String::from(
        "| Runs of | Runs | Missed | By over ten half-widths | Doubtful |\n\
         | --- | ---: | ---: | ---: | ---: |\n",
    );
    let mut line = |name: String, select: &dyn Fn(&Run) -> bool| {
        let Shares { runs, missed, far, doubtful } = Shares::of(runs, select);
        writeln!(table, "| {name} | {runs} | {missed:.1}% | {far:.2}% | {doubtful:.1}% |")
    };
    line("All".into(), &|_| true)?;
    for family in Family::ALL {
        line(format!("{family:?}"), &|run| run.family == family)?;
    }
    for call in Call::ALL {
        line(call.name(), &|run| run.call == call)?;
    }
    for space in SPACES {
        line(format!("`{space}`"), &|run| run.space == space)?;
    }
    Ok(table)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_hold_on_every_kind_of_space_and_not_on_biased_values() {
        let calls = [Call::Tolerance, Call::Count, Call::Method(Method::Sobol)];
        let mut found = runs(&SPACES, &calls, 2, 0.0).unwrap();
        found.extend(runs(&SPACES[..FLAT], &Call::ALL[2..], 3, 0.0).unwrap());
        let all = Shares::of(&found, |_| true);
        assert!(all.runs > 1500 && all.missed < 5.0 && all.far < 0.5, "{all:?}");
        for family in Family::ALL {
            let own = Shares::of(&found, |run| run.family == family);
            assert!(
                own.missed < 10.0 && (family != Family::Jump || own.doubtful < 10.0),
                "{family:?}: {own:?}"
            );
        }
        let biased = runs(&SPACES[..8], &calls, 1, 0.01).unwrap();
        assert!(Shares::of(&biased, |_| true).missed > 30.0);
    }
}
