//! The local searches of a multistart search, and the choice of those that get more evaluations.
//!
//! A local search is called a *descent*. It continues only while it may still end among the minima
//! that will be reported. A descent that comes near a lower one is in the same basin, and is
//! dropped.

use lowdisc::derive_seed;

use crate::local::{Descent, Sample};
use crate::objective::{End, Objective};
use crate::scan::Starts;

/// Two minima count as one if they are within this many radians, or within a tenth of the scan's
/// spacing if that is less. A minimum as flat as x⁴ is located to about 10⁻⁴.
const MERGE_DISTANCE: f64 = 1e-3;

/// The most descents that share a batch. With more, fewer are stopped early by the results of the
/// others.
const MOST_ACTIVE: usize = 6;

/// The number of descents that are remembered beyond those to report, so that a later descent into
/// one of their basins is recognised. Each adds a comparison to every step.
const EXTRA_REMEMBERED: usize = 100;

/// A minimum ties with the best if it is higher by less than this fraction of the gap between the
/// best and the scan's median. That is the accuracy of a descent at the end of its coarse phase.
const TIE: f64 = 1e-3;

/// A minimum is a near tie if it is higher by less than this fraction of that gap.
const NEAR_TIE: f64 = 0.25;

/// This many descents that tie confirm the best value, and this many near ties cast doubt on it.
/// Two could well be a coincidence.
const SEVERAL: u64 = 3;

/// Converging takes about this many times the evaluations of a descent's coarse phase.
const CONVERGENCE_COST: u64 = 3;

struct Entry {
    descent: Descent,
    /// Whether it is in the next batch.
    is_active: bool,
    /// The number of descents from global scans that have reached its basin, itself included.
    hits: u64,
}

pub(crate) struct Descents<'a, 'f> {
    pub(crate) objective: Objective<'a, 'f>,
    /// The descents in distinct basins, from the lowest.
    entries: Vec<Entry>,
    keep: usize,
    seed: u64,
    /// The number of descents that have been started, and of those that ended in a known basin.
    started: u64,
    repeats: u64,
}

impl<'a, 'f> Descents<'a, 'f> {
    pub(crate) const fn new(objective: Objective<'a, 'f>, keep: usize, seed: u64) -> Self {
        Self { objective, entries: Vec::new(), keep, seed, started: 0, repeats: 0 }
    }

    /// The evaluations so far.
    pub(crate) const fn points(&self) -> u64 {
        self.objective.budget().points()
    }

    /// The descents to report, from the lowest.
    pub(crate) fn reported(&self) -> impl Iterator<Item = &Descent> {
        self.entries.iter().take(self.keep).map(|entry| &entry.descent)
    }

    /// The lowest point of any descent.
    pub(crate) fn best(&self) -> Option<&Sample> {
        self.reported().next().map(|descent| &descent.best)
    }

    /// The number of distinct basins that have been found.
    pub(crate) const fn basins(&self) -> u64 {
        self.started - self.repeats
    }

    /// Whether the best minimum is likely to be global: several descents have reached its value, or
    /// few other minima are nearly as low. Otherwise the function has many similar minima, and the
    /// scan may well have missed a lower one.
    pub(crate) fn is_likely_global(&self, median: f64) -> bool {
        let Some(best) = self.best().map(|best| best.value) else { return false };
        let within = |share: f64| {
            let level = best + share * (median - best).max(0.0);
            self.entries.iter().take_while(move |entry| entry.descent.best.value <= level)
        };
        let near_ties = within(NEAR_TIE).count() - within(TIE).count();
        within(TIE).map(|entry| entry.hits).sum::<u64>() >= SEVERAL || (near_ties as u64) < SEVERAL
    }

    /// The value that a descent must beat to be reported.
    fn threshold(&self) -> f64 {
        self.entries.get(self.keep - 1).map_or(f64::INFINITY, |entry| entry.descent.best.value)
    }

    /// The approximate number of evaluations in a descent's coarse phase: *d* + 2 iterations, each
    /// with a gradient (2*d* values) and two values along a line.
    pub(crate) const fn cost(&self) -> u64 {
        let d = self.objective.geometry.dimension() as u64;
        (d + 2) * (2 * d + 2)
    }

    /// Whether `points` more evaluations keep the total within `until`, and the time budget has
    /// room for several times as many.
    pub(crate) fn can_spend(&self, points: u64, until: u64) -> bool {
        self.points() + points <= until && self.objective.budget().has_time_for(2 * points)
    }

    /// Starts descents and runs the coarse phase of each, until the starts are used up or there
    /// have been `until` evaluations in total.
    pub(crate) fn explore(&mut self, starts: &mut Starts, until: u64) -> Result<(), End> {
        loop {
            let mut active = self.entries.iter().filter(|entry| entry.is_active).count();
            // While fewer descents have converged than are to be reported, the active ones are run
            // on to convergence.
            let converged = self.entries.iter().filter(|entry| entry.descent.has_converged());
            let needs_more = converged.count() + 1 < self.keep;
            // An active descent has half of its evaluations still to come, on average.
            let each = self.cost() * if needs_more { CONVERGENCE_COST } else { 1 } / 2;
            // A start that is lower than every known minimum gets a descent even past `until`.
            while active < MOST_ACTIVE
                && (self.can_spend((active as u64 + 1) * each, until)
                    || starts.basins.front().is_some_and(|start| self.is_lowest(start)))
                && let Some(start) = starts.basins.pop_front().or_else(|| self.other_start(starts))
            {
                self.start(start, starts);
                active += 1;
            }
            if active == 0 || self.points() >= until {
                self.entries.iter_mut().for_each(|entry| entry.is_active = false);
                return Ok(());
            }
            self.advance()?;
            let threshold = self.threshold();
            for Entry { descent, is_active, .. } in &mut self.entries {
                let is_needed = needs_more && !descent.has_converged() && !descent.has_stalled();
                *is_active &=
                    (descent.is_coarse() || is_needed) && descent.least_expected() <= threshold;
            }
        }
    }

    fn is_lowest(&self, start: &Sample) -> bool {
        self.best().is_none_or(|best| start.value < best.value)
    }

    /// The next start that is not a local minimum of the scan. In many dimensions a point with a
    /// lower neighbour may still be in a basin of its own. So such starts are tried until the
    /// descents that end in known basins are about twice as many as the basins.
    fn other_start(&self, starts: &mut Starts) -> Option<Sample> {
        (self.repeats < 2 * (self.basins() + 1)).then(|| starts.others.pop_front())?
    }

    fn start(&mut self, start: Sample, starts: &Starts) {
        self.started += 1;
        let seed = derive_seed(self.seed, self.started);
        let place = self.entries.partition_point(|entry| entry.descent.best.value <= start.value);
        let descent = Descent::new(&self.objective.geometry.chart, start, starts.spacing, seed);
        let hits = starts.is_global.into();
        self.entries.insert(place, Entry { descent, is_active: true, hits });
    }

    /// Runs the descents that will be reported to convergence. Then, until there have been `until`
    /// evaluations in total, it refines the others that may still end lower, two at a time.
    pub(crate) fn finish(&mut self, until: u64) -> Result<(), End> {
        loop {
            let (threshold, has_room) = (self.threshold(), self.can_spend(self.cost(), until));
            let keep = self.keep.min(self.entries.len());
            let (reported, others) = self.entries.split_at_mut(keep);
            let is_open = |entry: &&mut Entry| !entry.descent.has_converged();
            let mut chosen: Vec<_> = reported.iter_mut().filter(is_open).collect();
            if chosen.is_empty() && has_room {
                let may_overtake = |entry: &&mut Entry| entry.descent.least_expected() < threshold;
                chosen.extend(others.iter_mut().filter(is_open).filter(may_overtake).take(2));
            }
            if chosen.is_empty() {
                return Ok(());
            }
            chosen.into_iter().for_each(|entry| entry.is_active = true);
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

    /// Merges each descent into a lower one that is nearer than it may still move. Only pairs with
    /// an active member are compared, since the others have not moved.
    fn drop_repeats(&mut self) {
        let mut distinct: Vec<Entry> = Vec::with_capacity(self.entries.len());
        for entry in std::mem::take(&mut self.entries) {
            let (own, geometry) = (&entry.descent, self.objective.geometry);
            let radius = (own.step_size() / 2.0).max(MERGE_DISTANCE.min(own.spacing / 10.0));
            let is_same = |lower: &&mut Entry| {
                (entry.is_active || lower.is_active)
                    && geometry.distance(&own.best.point, &lower.descent.best.point) <= radius
            };
            if let Some(lower) = distinct.iter_mut().find(is_same) {
                lower.hits += entry.hits;
                self.repeats += 1;
            } else if entry.is_active || distinct.len() < self.keep + EXTRA_REMEMBERED {
                distinct.push(entry);
            }
        }
        self.entries = distinct;
    }
}
