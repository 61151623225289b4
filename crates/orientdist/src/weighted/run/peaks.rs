//! What a run does about peaks that have no component: it adds one, includes the peak in the error,
//! or marks the result as doubtful.

use lowdisc::{Estimate, Space};

use super::Run;
use crate::weighted::functions::{Interrupt, Sample};
use crate::weighted::mixture::{NEGLIGIBLE, Omitted, Outcome, Start};
use crate::weighted::terms::{Images, OVERFLOW, Terms};

/// A point is on a new peak if its v is this many times the typical one, in up to four dimensions.
/// A skewed peak stays under that. In more dimensions v varies more, and the factor grows in
/// proportion.
const OUTLIER_FACTOR: f64 = 6.0;

/// The most points of one batch from which fits are started. The others are mostly on the same
/// peaks, and any that are not show up again after the restart.
const MOST_NEW_PEAKS: usize = 32;

/// An omitted peak gets a component after all if it could move the mean by this fraction of the
/// tolerance. It is above [`NEGLIGIBLE`], so that an integrand of ordinary size does not trigger
/// it.
const SIGNIFICANT: f64 = 10.0 * NEGLIGIBLE;

impl Run<'_, '_> {
    /// Screens all evaluated points once more. A new peak restarts the integration, or if the
    /// budget has no room for that, the result is `true`.
    pub(super) fn final_screening(&mut self, seed: u64) -> Result<bool, Interrupt> {
        let allowance = std::mem::replace(&mut self.functions.allowance, self.options.point_budget);
        let has_new_peak =
            self.search.screening.search_outliers(&mut self.mixture, &mut self.functions, seed)?;
        self.functions.allowance = allowance;
        if has_new_peak && self.functions.allowed() > 0 {
            self.search.run(self.space, &mut self.functions, &mut self.mixture)?;
            return Err(Interrupt::NewPeaks(Vec::new()));
        }
        Ok(has_new_peak)
    }

    /// The ln v above which a point is on a peak that the mixture lacks.
    pub(super) fn log_threshold(&self, terms: &Terms) -> f64 {
        let share = terms.shift - libm::log(self.mixture.len() as f64);
        let factor = OUTLIER_FACTOR * (self.space.cube_dimension() as f64 / 4.0).max(1.0);
        libm::log(factor) + share.max(self.mixture.log_ratio_at_centres()).max(self.log_accepted)
    }

    /// Interrupts the integration if some images are on a new peak, and the budget has room to fit
    /// it.
    pub(super) fn detect_new_peaks(
        &self,
        images: &Images,
        (threshold, terms): (f64, &Terms),
    ) -> Result<(), Interrupt> {
        if self.functions.allowed() == 0 || worklimit::check().is_err() {
            return Ok(());
        }
        let can_adapt = self.mixture.geometry.is_some() && !self.mixture.is_full();
        let level = if can_adapt { threshold } else { terms.shift + OVERFLOW };
        let logs = &images.log_ratios;
        let mut high: Vec<_> = (0..logs.len()).filter(|&i| logs[i] > level).collect();
        high.sort_by(|&i, &j| logs[j].total_cmp(&logs[i]));
        match high.len() {
            0 => Ok(()),
            _ => Err(Interrupt::NewPeaks(
                high.iter().take(MOST_NEW_PEAKS).map(|&i| images.sample(i)).collect(),
            )),
        }
    }

    /// Adds components for some points, from the highest v. A point is skipped if the components
    /// added before it have already halved its v.
    pub(super) fn add_peaks(&mut self, points: Vec<Sample>) -> Result<(), Interrupt> {
        let ratios: Vec<_> = points.iter().map(|point| self.mixture.log_ratio(point)).collect();
        for (point, before) in points.into_iter().zip(ratios) {
            if self.mixture.log_ratio(&point) > before - libm::log(2.0) {
                let outcome = self.mixture.try_add_peak(
                    &mut self.functions,
                    point.clone(),
                    Start::Outlier,
                )?;
                if !matches!(outcome, Outcome::Added(_)) {
                    self.log_accepted = self.log_accepted.max(self.mixture.log_ratio(&point));
                    break;
                }
            }
        }
        Ok(())
    }

    /// Bounds the errors from the peaks of negligible mass: first that of ln Z, and then that of
    /// each component of the mean. If the integrand is so large at such a peak that it matters, the
    /// peak gets a component and the integration restarts.
    pub(super) fn omitted_error(&mut self, terms: &Terms) -> Result<Vec<f64>, Interrupt> {
        let (goal, components) = (self.options.goal, terms.centre.len());
        let share = |peak: &Omitted| libm::exp(peak.log_mass - terms.shift);
        let small =
            self.mixture.omitted.extract_if(.., |peak| peak.is_negligible && share(peak) > 0.0);
        let (small, maps): (Vec<_>, _) = (small.collect(), self.mixture.len());
        let rows: Vec<_> = small.iter().flat_map(|peak| &peak.centre.row).copied().collect();
        let (values, mut most) = (self.functions.values(&rows)?, vec![0.0; 1 + components]);
        for (i, peak) in small.into_iter().enumerate() {
            let differences = values[i * components..].iter().zip(&terms.centre);
            let parts: Vec<_> =
                differences.map(|(value, mean)| share(&peak) * (value - mean).abs()).collect();
            let matters = parts.iter().any(|&part| part > 0.0)
                && goal.excess(&terms.centre, &parts) > SIGNIFICANT;
            if matters && goal.log_tolerance().is_some() {
                self.mixture.try_add_peak(&mut self.functions, peak.centre, Start::Needed)?;
            } else {
                // The largest bound is taken and not their sum, since each is far too high, and
                // many may be for one plateau.
                let parts = [share(&peak)].into_iter().chain(parts);
                most.iter_mut().zip(parts).for_each(|(most, part)| *most = part.max(*most));
                self.mixture.omitted.push(peak);
            }
        }
        if self.mixture.len() > maps { Err(Interrupt::NewPeaks(Vec::new())) } else { Ok(most) }
    }

    /// Whether an omitted peak has enough mass to matter, and is so high that a single one of the
    /// `points` uniform points on it would have moved ln Z by more than its error.
    pub(super) fn has_unresolved_peak(&self, log: &Estimate, points: u64) -> bool {
        let error = log.value + libm::log(log.error.min(1.0));
        self.mixture.omitted.iter().any(|peak| {
            peak.log_mass > error
                && self.mixture.log_ratio(&peak.centre) > error + libm::log(points as f64)
        })
    }
}
