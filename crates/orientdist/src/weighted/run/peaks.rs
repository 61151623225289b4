//! What a run does about the peaks that have no component: it takes them in, allows for them in the error, or
//! marks the result as doubtful.

use lowdisc::{Estimate, Space};

use super::Run;
use crate::weighted::functions::{Interrupt, Sample};
use crate::weighted::mixture::{NEGLIGIBLE, Omitted, Outcome, Start};
use crate::weighted::terms::{Images, OVERFLOW, Terms};

/// A point has met a new peak if v is this many times its usual size, in up to four dimensions. A
/// skewed peak stays under that. In more dimensions v spreads more widely, and the factor grows.
const SURPRISE: f64 = 6.0;

/// The most points of one batch that are offered as peaks.
const MOST_OFFERS: usize = 32;

impl<S: Space> Run<'_, '_, S> {
    /// Screens the points, and says whether that has led to a peak that comes too late to be taken in.
    pub(super) fn last_look(&mut self, seed: u64) -> Result<bool, Interrupt> {
        let allowance = std::mem::replace(&mut self.functions.allowance, self.options.point_budget);
        let has_new_peak =
            self.search.screening.look(&mut self.mixture, &mut self.functions, seed)?;
        self.functions.allowance = allowance;
        if has_new_peak && self.functions.allowed() > 0 {
            self.search.run(self.space, &mut self.functions, &mut self.mixture)?;
            return Err(Interrupt::Peaks(Vec::new()));
        }
        Ok(has_new_peak)
    }

    /// The ln v above which a point has met a peak that the mixture lacks.
    pub(super) fn log_usual(&self, terms: &Terms) -> f64 {
        let share = terms.shift - libm::log(self.mixture.len() as f64);
        let factor = SURPRISE * (self.space.cube_dimension() as f64 / 4.0).max(1.0);
        libm::log(factor) + share.max(self.mixture.log_ratio_at_centres()).max(self.log_served)
    }

    /// Ends the integration if some images have met a new peak, and there is room to take it in.
    pub(super) fn watch(
        &self,
        images: &Images,
        (usual, terms): (f64, &Terms),
    ) -> Result<(), Interrupt> {
        if self.functions.allowed() == 0 || worklimit::check().is_err() {
            return Ok(());
        }
        let can_adapt = self.mixture.geometry.is_some() && !self.mixture.is_full();
        let level = if can_adapt { usual } else { terms.shift + OVERFLOW };
        let logs = &images.log_ratios;
        let mut high: Vec<_> = (0..logs.len()).filter(|&i| logs[i] > level).collect();
        high.sort_by(|&i, &j| logs[j].total_cmp(&logs[i]));
        match high.len() {
            0 => Ok(()),
            _ => Err(Interrupt::Peaks(
                high.iter().take(MOST_OFFERS).map(|&i| images.sample(i)).collect(),
            )),
        }
    }

    /// Gives components to some points, from the highest v, while each is still poorly served.
    pub(super) fn take_in(&mut self, points: Vec<Sample>) -> Result<(), Interrupt> {
        let ratios: Vec<_> = points.iter().map(|point| self.mixture.log_ratio(point)).collect();
        for (point, before) in points.into_iter().zip(ratios) {
            if self.mixture.log_ratio(&point) > before - libm::log(2.0) {
                let outcome =
                    self.mixture.offer(&mut self.functions, point.clone(), Start::Outlier)?;
                if !matches!(outcome, Outcome::Added(_)) {
                    self.log_served = self.log_served.max(self.mixture.log_ratio(&point));
                    break;
                }
            }
        }
        Ok(())
    }

    /// What the peaks that are too light for a component could add to the logarithm, and then to each
    /// component of the mean. One at which the integrand is large enough to matter is taken in after all.
    pub(super) fn left_out(&mut self, terms: &Terms) -> Result<Vec<f64>, Interrupt> {
        let (goal, components) = (self.options.goal, terms.centre.len());
        let share = |peak: &Omitted| libm::exp(peak.log_mass - terms.shift);
        let light = self.mixture.omitted.extract_if(.., |peak| peak.is_light && share(peak) > 0.0);
        let (light, maps): (Vec<_>, _) = (light.collect(), self.mixture.len());
        let rows: Vec<_> = light.iter().flat_map(|peak| &peak.centre.row).copied().collect();
        let (values, mut most) = (self.functions.values(&rows)?, vec![0.0; 1 + components]);
        for (i, peak) in light.into_iter().enumerate() {
            let differences = values[i * components..].iter().zip(&terms.centre);
            let parts: Vec<_> =
                differences.map(|(value, mean)| share(&peak) * (value - mean).abs()).collect();
            let matters = parts.iter().any(|&part| part > 0.0)
                && goal.excess(&terms.centre, &parts) > 10.0 * NEGLIGIBLE;
            if matters && goal.log_tolerance().is_some() {
                self.mixture.offer(&mut self.functions, peak.centre, Start::Needed)?;
            } else {
                // These bounds are far too high, and many of them may be for one plateau.
                let parts = [share(&peak)].into_iter().chain(parts);
                most.iter_mut().zip(parts).for_each(|(most, part)| *most = part.max(*most));
                self.mixture.omitted.push(peak);
            }
        }
        if self.mixture.len() > maps { Err(Interrupt::Peaks(Vec::new())) } else { Ok(most) }
    }

    /// Whether a peak without a component is heavy enough to matter, and so high that one of `points`
    /// uniform points on it would have moved the logarithm by more than its error.
    pub(super) fn has_unresolved_peak(&self, log: &Estimate, points: u64) -> bool {
        let error = log.value + libm::log(log.error.min(1.0));
        self.mixture.omitted.iter().any(|peak| {
            peak.log_mass > error
                && self.mixture.log_ratio(&peak.centre) > error + libm::log(points as f64)
        })
    }
}
