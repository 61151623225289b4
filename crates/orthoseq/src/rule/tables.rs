//! The rules on S² with the fewest points or orbits, which `cargo xtask rules` has computed.
//!
//! A table holds one group's rules in the order of their degrees. Each is its degree and its number
//! of orbits, as little-endian `u16`, and then three little-endian `f64` for each orbit: one of its
//! points times the weight of all. Orbits on an axis or a mirror come first.
//!
//! A group's rule serves each subgroup, with one point for each of the subgroup's orbits.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, OnceLock};

use pointgroup::Symmetry;
use pointgroup::parts::{Action, Class};
use pointgroup::vector::{Matrix, Vector, apply, norm, unit};

use super::directions::Directions;

/// No table goes past this degree.
const HIGHEST: u32 = 131;

macro_rules! tables {
    ($($group:literal $goal:literal),*) => {
        [$(($group, include_bytes!(concat!("../../tables/", $group, "-", $goal, ".bin")) as &[u8])),*]
    };
}

/// The first of two equally small rules is taken. Those without the inversion come first, since
/// opposite points are wasted on the even part of a function that is not smooth.
const FILES: [(&str, &[u8]); 15] = tables!(
    "I" "points", "O" "points", "T" "points", "D6" "orbits", "Ih" "points", "Oh" "points",
    "Ih" "orbits", "Oh" "orbits", "Th" "orbits", "D6h" "orbits", "D4h" "orbits", "D3d" "orbits",
    "D2h" "orbits", "C6h" "orbits", "C4h" "orbits"
);

struct Table {
    class: Class,
    action: Action<3>,
    rules: Vec<Stored>,
}

#[derive(Clone, Copy)]
struct Stored {
    degree: u32,
    orbits: &'static [[u8; 24]],
}

static TABLES: LazyLock<[Table; 15]> = LazyLock::new(|| {
    FILES.map(|(group, mut bytes)| {
        let class = group.parse::<Symmetry>().expect("the tables' groups are known").parts().0;
        let mut rules = Vec::new();
        while let Some((&[a, b, c, d], rest)) = bytes.split_first_chunk() {
            let orbits;
            (orbits, bytes) = rest.split_at(24 * usize::from(u16::from_le_bytes([c, d])));
            let degree = u16::from_le_bytes([a, b]).into();
            rules.push(Stored { degree, orbits: orbits.as_chunks().0 });
        }
        Table { class, action: Action::new(class), rules }
    })
});

impl Stored {
    /// One point of each orbit, and the orbit's weight.
    fn orbits(self) -> impl Iterator<Item = (Vector<3>, f64)> {
        self.orbits.iter().map(|bytes| {
            let scaled = [0, 1, 2].map(|i| f64::from_le_bytes(bytes.as_chunks().0[i]));
            (unit(&scaled), norm(&scaled))
        })
    }
}

/// What is counted when the smallest rule is chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Counted {
    Directions,
    /// The rotations that have those directions as their views.
    Rotations,
}

/// A table whose group holds a given one, and the maps that split its orbits into that one's.
struct Source {
    table: &'static Table,
    cosets: Vec<Matrix<3>>,
}

#[derive(Clone, Copy)]
struct Choice {
    source: usize,
    rule: Stored,
    count: u64,
}

/// The tables' rules for one group in its standard axes.
pub(crate) struct Tables {
    action: Action<3>,
    sources: Vec<Source>,
    /// The smallest rule for each degree and each thing that is [`Counted`], once it is known.
    choices: Vec<[OnceLock<Option<Choice>>; 2]>,
    /// The points of those rules, once they have been asked for. Those of all degrees take about 8
    /// MB for the trivial group, and less for the others.
    rules: Vec<[OnceLock<Directions>; 2]>,
}

impl Tables {
    /// They are kept, for the few dozen groups that lie in a table's. The others have `None`.
    pub(crate) fn of(class: Class) -> Option<Arc<Self>> {
        static KNOWN: LazyLock<Mutex<HashMap<Class, Arc<Tables>>>> = LazyLock::new(Mutex::default);
        // In a forked process the lock may belong to a thread that is gone, so none waits for it.
        if let Some(tables) = KNOWN.try_lock().ok().and_then(|known| known.get(&class).cloned()) {
            return Some(tables);
        }
        let source = |table: &'static Table| {
            Some(Source { table, cosets: Action::cosets(table.class, class)? })
        };
        let sources = Some(TABLES.iter().filter_map(source).collect::<Vec<_>>());
        let (sources, action) = (sources.filter(|all| !all.is_empty())?, Action::new(class));
        let degrees = HIGHEST as usize + 1;
        let (choices, rules) =
            (vec![Default::default(); degrees], vec![Default::default(); degrees]);
        let tables = Arc::new(Self { action, sources, choices, rules });
        if let Ok(mut known) = KNOWN.try_lock() {
            known.insert(class, Arc::clone(&tables));
        }
        Some(tables)
    }

    /// The size of the smallest rule of at least this degree, if there is one.
    pub(crate) fn count(&self, degree: u32, counted: Counted) -> Option<u64> {
        self.choice(degree, counted).map(|choice| choice.count)
    }

    /// That rule.
    pub(crate) fn rule(&self, degree: u32, counted: Counted) -> Option<Directions> {
        let choice = self.choice(degree, counted)?;
        let rule = &self.rules[degree as usize][counted as usize];
        Some(rule.get_or_init(|| self.expand(choice)).clone())
    }

    /// Splits each orbit of a table's rule into the orbits of our group.
    fn expand(&self, Choice { source, rule, .. }: Choice) -> Directions {
        let Source { table, cosets } = &self.sources[source];
        let (mut points, mut axes, mut is_pinned) = (Vec::new(), Vec::new(), true);
        for (point, weight) in rule.orbits() {
            is_pinned = is_pinned && table.action.is_pinned(&point);
            for (image, share) in self.action.split(cosets, &point, is_pinned) {
                match if is_pinned { self.action.stabiliser_order(&image) } else { 1 } {
                    1 => points.push((image, weight * share)),
                    order => {
                        points.insert(axes.len(), (image, weight * share));
                        axes.push(order as u32);
                    }
                }
            }
        }
        let count = points.len() as u64;
        let point = Arc::new(move |index: u64| points[index as usize]);
        Directions { count, degree: rule.degree, axes, point }
    }

    fn choice(&self, degree: u32, counted: Counted) -> Option<Choice> {
        let of_source = |(source, own): (usize, &Source)| {
            let rule = *own.table.rules.iter().find(|rule| rule.degree >= degree)?;
            let cost = |order| if counted == Counted::Rotations { degree / order + 1 } else { 1 };
            Some(Choice { source, rule, count: self.total(own, rule, cost) })
        };
        *self.choices.get(degree as usize)?[counted as usize].get_or_init(|| {
            let choices = self.sources.iter().enumerate().filter_map(of_source);
            choices.min_by_key(|choice| (choice.count, u32::MAX - choice.rule.degree))
        })
    }

    /// The sum over our group's orbits of a cost, which depends on the order of their stabiliser.
    fn total(&self, source: &Source, rule: Stored, cost: impl Fn(u32) -> u32) -> u64 {
        let (mut total, mut free) = (0, rule.orbits.len());
        for (point, _) in rule.orbits() {
            let twins = source.table.action.stabiliser_order(&point) as u32;
            if twins == 1 {
                break;
            }
            // Of the cosets, twins / order lead to an orbit whose stabiliser has this order.
            let orders =
                source.cosets.iter().map(|m| self.action.stabiliser_order(&apply(m, &point)));
            total += orders.map(|order| order as u32 * cost(order as u32)).sum::<u32>() / twins;
            free -= 1;
        }
        u64::from(total) + (free * source.cosets.len()) as u64 * u64::from(cost(1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use pointgroup::vector::dot;

    /// A rule is exact to degree l if Σ w·Pₗ(x·y) is 0 for all y, and a polynomial in y that is not 0
    /// is not 0 at three arbitrary points either.
    #[test]
    fn every_rule_of_every_table_is_exact_to_its_degree() {
        let probes =
            [[0.31, -0.53, 0.79], [0.91, 0.17, 0.38], [-0.47, 0.83, 0.29]].map(|y| unit(&y));
        for (table, rule) in TABLES.iter().flat_map(|t| t.rules.iter().map(move |rule| (t, rule))) {
            let mut sums = vec![[0.0; 3]; rule.degree as usize + 3];
            for (point, weight) in rule.orbits() {
                assert!(weight > 0.0);
                // Each orbit is summed apart, since thousands of equal terms round with a bias.
                let mut orbit = vec![[0.0; 3]; sums.len()];
                for image in table.action.orbit(point) {
                    let cosines = probes.map(|y| dot(&image, &y));
                    let (mut value, mut below) =
                        ([weight / table.class.order() as f64; 3], [0.0; 3]);
                    for (sum, l) in orbit.iter_mut().zip((0..).map(f64::from)) {
                        let (up, down) = ((2.0 * l + 1.0) / (l + 1.0), l / (l + 1.0));
                        for i in 0..3 {
                            sum[i] += value[i];
                            (value[i], below[i]) =
                                (up * cosines[i] * value[i] - down * below[i], value[i]);
                        }
                    }
                }
                for (sum, part) in sums.as_flattened_mut().iter_mut().zip(orbit.as_flattened()) {
                    *sum += part;
                }
            }
            sums[0] = sums[0].map(|sum| sum - 1.0);
            let largest = |sums: &[[f64; 3]]| sums.iter().map(norm).fold(0.0, f64::max);
            let name = format!("{} at degree {}", table.class, rule.degree);
            assert!(largest(&sums[..=rule.degree as usize]) < 3e-14, "{name}");
            // The control: a rule is not exact much past its degree.
            assert!(largest(&sums) > 1e-9 || rule.degree == HIGHEST, "{name}");
        }
        assert!(FILES.iter().map(|file| file.1.len()).sum::<usize>() < 1_000_000);
    }
}
