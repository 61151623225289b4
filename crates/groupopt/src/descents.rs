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

/// A minimum is as low as the best, or nearly as low, if it is above it by under these shares of the
/// way to the scan's median. The first allows for a descent that is still rough.
const AS_LOW: f64 = 1e-3;
const NEARLY_AS_LOW: f64 = 0.25;

/// So many descents that agree on the best value confirm it, and so many rivals cast doubt on it.
const SEVERAL: u64 = 3;

struct Entry {
    descent: Descent,
    /// Whether it is in the next batch.
    is_active: bool,
    /// The descents from scans of the whole space that have reached its basin, itself included.
    arrivals: u64,
}

pub(crate) struct Descents<'a, 'f> {
    pub(crate) objective: Objective<'a, 'f>,
    /// The descents in distinct basins, from the lowest.
    entries: Vec<Entry>,
    keep: usize,
    seed: u64,
    /// The descents that have been started, and those of them that ended in a known basin.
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

    /// Whether several descents have reached the best value, or few others are nearly as low.
    /// Otherwise the best is one of a crowd, and the scan may well have missed a lower one.
    pub(crate) fn is_convincing(&self, median: f64) -> bool {
        let Some(best) = self.best().map(|best| best.value) else { return false };
        let within = |share: f64| {
            let level = best + share * (median - best).max(0.0);
            self.entries.iter().take_while(move |entry| entry.descent.best.value <= level)
        };
        let rivals = within(NEARLY_AS_LOW).count() - within(AS_LOW).count();
        within(AS_LOW).map(|entry| entry.arrivals).sum::<u64>() >= SEVERAL
            || (rivals as u64) < SEVERAL
    }

    /// The value that a descent must beat to be reported.
    fn threshold(&self) -> f64 {
        self.entries.get(self.keep - 1).map_or(f64::INFINITY, |entry| entry.descent.best.value)
    }

    /// About the evaluations that take one descent to the bottom of its basin: *d* + 2 iterations,
    /// each with a gradient and two values along a line.
    pub(crate) const fn cost(&self) -> u64 {
        let d = self.objective.geometry.dimension() as u64;
        (d + 2) * (2 * d + 2)
    }

    /// Whether so many more evaluations end by `until`, and leave time for several times as many.
    pub(crate) fn can_spend(&self, points: u64, until: u64) -> bool {
        self.points() + points <= until && self.objective.budget().has_time_for(2 * points)
    }

    /// Starts descents and takes each roughly to its end, until there have been `until` evaluations.
    pub(crate) fn explore(&mut self, starts: &mut Starts, until: u64) -> Result<(), End> {
        loop {
            let mut active = self.entries.iter().filter(|entry| entry.is_active).count();
            // While too few have converged, the others will have to, so they are not left rough. That
            // takes about three times as long. Those that are active are half way on average.
            let converged = self.entries.iter().filter(|entry| entry.descent.has_converged());
            let is_short = converged.count() + 1 < self.keep;
            let each = self.cost() * if is_short { 3 } else { 1 } / 2;
            // A point that is lower than every minimum so far gets a descent even if there is no room.
            while active < AT_ONCE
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
                let is_needed = is_short && !descent.has_converged() && !descent.has_stalled();
                *is_active &=
                    (descent.is_rough() || is_needed) && descent.least_expected() <= threshold;
            }
        }
    }

    fn is_lowest(&self, start: &Sample) -> bool {
        self.best().is_none_or(|best| start.value < best.value)
    }

    /// A start that has a lower neighbour. In many dimensions that says little of its basin, so
    /// these are tried until each known basin has been reached about twice more.
    fn other_start(&self, starts: &mut Starts) -> Option<Sample> {
        (self.repeats < 2 * (self.basins() + 1)).then(|| starts.others.pop_front())?
    }

    fn start(&mut self, start: Sample, starts: &Starts) {
        self.started += 1;
        let seed = derive_seed(self.seed, self.started);
        let place = self.entries.partition_point(|entry| entry.descent.best.value <= start.value);
        let descent = Descent::new(&self.objective.geometry.chart, start, starts.spacing, seed);
        let arrivals = starts.are_independent.into();
        self.entries.insert(place, Entry { descent, is_active: true, arrivals });
    }

    /// Takes the descents to report to convergence. Then, until there have been `until` evaluations,
    /// it also refines the others that may overtake them, the lowest two at a time.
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

    /// Drops each descent that is within its own reach of a lower one, where either has just moved.
    fn drop_repeats(&mut self) {
        let mut distinct: Vec<Entry> = Vec::with_capacity(self.entries.len());
        for entry in std::mem::take(&mut self.entries) {
            let (own, geometry) = (&entry.descent, self.objective.geometry);
            let radius = (own.reach() / 2.0).max(SAME.min(own.spacing / 10.0));
            let is_same = |lower: &&mut Entry| {
                (entry.is_active || lower.is_active)
                    && geometry.distance(&own.best.point, &lower.descent.best.point) <= radius
            };
            if let Some(lower) = distinct.iter_mut().find(is_same) {
                lower.arrivals += entry.arrivals;
                self.repeats += 1;
            } else if entry.is_active || distinct.len() < self.keep + SPARE {
                distinct.push(entry);
            }
        }
        self.entries = distinct;
    }
}
