//! The descents of a search, and the choice of those that get more evaluations.
//!
//! A descent goes on only while it may still end among the minima that will be reported. One that
//! comes near a better one is in the same basin, and is dropped.

use lowdisc::derive_seed;

use crate::local::{Descent, Sample};
use crate::objective::{End, Objective};
use crate::scan::Starts;

/// Two minima are one if they are within this many radians, or a tenth of a finer scan's spacing.
/// A minimum as flat as x⁴ is found to about 10⁻⁴.
const SAME: f64 = 1e-3;

/// The most descents that share a batch. With more, fewer are stopped by the results of the others.
const AT_ONCE: usize = 6;

/// The descents that are remembered, beyond those to report.
const SPARE: usize = 100;

struct Entry {
    descent: Descent,
    /// Whether it is in the next batch.
    is_active: bool,
}

pub(crate) struct Race<'a, 'f> {
    pub(crate) objective: Objective<'a, 'f>,
    /// The descents in distinct basins, from the lowest.
    entries: Vec<Entry>,
    keep: usize,
    seed: u64,
    /// The descents that have been started, and those of them that ended in a known basin.
    started: u64,
    repeats: u64,
}

impl<'a, 'f> Race<'a, 'f> {
    pub(crate) const fn new(objective: Objective<'a, 'f>, keep: usize, seed: u64) -> Self {
        Self { objective, entries: Vec::new(), keep, seed, started: 0, repeats: 0 }
    }

    pub(crate) const fn points(&self) -> u64 {
        self.objective.budget().points()
    }

    /// The descents to report, from the lowest.
    pub(crate) fn leaders(&self) -> impl Iterator<Item = &Descent> {
        self.entries.iter().take(self.keep).map(|entry| &entry.descent)
    }

    /// The number of distinct basins that have been found.
    pub(crate) const fn basins(&self) -> u64 {
        self.started - self.repeats
    }

    /// The value that a descent must beat to be reported.
    fn bar(&self) -> f64 {
        self.entries.get(self.keep - 1).map_or(f64::INFINITY, |entry| entry.descent.best.value)
    }

    /// About the evaluations that take one descent to the bottom of its basin: *d* + 2 iterations.
    pub(crate) const fn descent_cost(&self) -> u64 {
        let d = self.objective.geometry.dimension() as u64;
        (d + 2) * (2 * d + 2)
    }

    /// Starts descents and takes each roughly to its end, until there have been `until` evaluations.
    pub(crate) fn explore(&mut self, starts: &mut Starts, until: u64) -> Result<(), End> {
        loop {
            let mut active = self.entries.iter().filter(|entry| entry.is_active).count();
            // A point that is lower than every minimum so far gets a descent in any case.
            let is_due = |race: &Self, start: &Sample| {
                race.leaders().all(|leader| start.value < leader.best.value)
            };
            while active < AT_ONCE
                && (starts.basins.front().is_some_and(|start| is_due(self, start))
                    || self.can_spend((active as u64 + 1) * self.descent_cost() / 2, until))
                && let Some(start) = starts.basins.pop_front().or_else(|| self.other_start(starts))
            {
                self.start(start, starts.spacing);
                active += 1;
            }
            if active == 0 || self.points() >= until {
                self.entries.iter_mut().for_each(|entry| entry.is_active = false);
                return Ok(());
            }
            self.advance()?;
            let bar = self.bar();
            for Entry { descent, is_active } in &mut self.entries {
                *is_active &= descent.is_rough() && descent.hope() <= bar;
            }
        }
    }

    /// A start that has a lower neighbour. In many dimensions that says little of its basin, so
    /// these are tried until each known basin has been reached about twice more.
    fn other_start(&self, starts: &mut Starts) -> Option<Sample> {
        (self.repeats < 2 * self.basins() + 2).then(|| starts.others.pop_front())?
    }

    /// Whether so many more evaluations end by `until`, and leave time for several times as many.
    pub(crate) fn can_spend(&self, points: u64, until: u64) -> bool {
        self.points() + points <= until && self.objective.budget().has_time_for(2 * points)
    }

    fn start(&mut self, start: Sample, spacing: f64) {
        self.started += 1;
        let seed = derive_seed(self.seed, self.started);
        let place = self.entries.partition_point(|entry| entry.descent.best.value <= start.value);
        let descent = Descent::new(&self.objective.geometry.chart, start, spacing, seed);
        self.entries.insert(place, Entry { descent, is_active: true });
    }

    /// Takes the leaders to convergence. Then, until there have been `until` evaluations, it also
    /// refines the others that may overtake them.
    pub(crate) fn polish(&mut self, until: u64) -> Result<(), End> {
        loop {
            let (bar, is_leading) =
                (self.bar(), self.leaders().any(|leader| !leader.has_converged()));
            let (among, most) = match is_leading {
                true => (self.keep, self.keep),
                false if self.can_spend(self.descent_cost(), until) => (usize::MAX, 2),
                false => return Ok(()),
            };
            let is_open = |descent: &Descent| {
                !descent.has_converged() && (is_leading || descent.hope() < bar)
            };
            let open = self.entries.iter_mut().take(among).filter(|entry| is_open(&entry.descent));
            if open.take(most).map(|entry| entry.is_active = true).count() == 0 {
                return Ok(());
            }
            self.advance()?;
            self.entries.iter_mut().for_each(|entry| entry.is_active = false);
        }
    }

    /// Gives each active descent one batch of values.
    fn advance(&mut self) -> Result<(), End> {
        let active = self.entries.iter().filter(|entry| entry.is_active);
        let batches: Vec<_> = active.map(|entry| entry.descent.ask()).collect();
        let samples = self.objective.evaluate(batches.concat())?;
        let mut rest = &samples[..];
        for (entry, batch) in self.entries.iter_mut().filter(|entry| entry.is_active).zip(&batches)
        {
            let own;
            (own, rest) = rest.split_at(batch.len());
            entry.descent.tell(&self.objective.geometry.chart, own);
        }
        self.entries.sort_by(|a, b| a.descent.best.value.total_cmp(&b.descent.best.value));
        self.drop_repeats();
        Ok(())
    }

    /// Drops each descent that is within its own reach of a lower one, where either has just moved.
    fn drop_repeats(&mut self) {
        let mut distinct: Vec<Entry> = Vec::with_capacity(self.entries.len());
        for entry in std::mem::take(&mut self.entries) {
            let (own, geometry) = (&entry.descent, self.objective.geometry);
            let radius = (own.reach() / 2.0).max(SAME.min(own.spacing / 10.0));
            let is_same = |lower: &Entry| {
                (entry.is_active || lower.is_active)
                    && geometry.distance(&own.best.point, &lower.descent.best.point) <= radius
            };
            if distinct.iter().any(is_same) {
                self.repeats += 1;
            } else if entry.is_active || distinct.len() < self.keep + SPARE {
                distinct.push(entry);
            }
        }
        self.entries = distinct;
    }
}
