//! The growth of a sequence's replicates, which keep every point that they have.

use super::forecast::Forecast;
use crate::integrate::history::Series;

/// The replicates of a sequence. Fewer would each be longer, and so more even, but their spread
/// would say less and cope worse with skew.
pub(super) const REPLICATES: u64 = 16;

/// The most replicates of one design. They bound the memory of the sums.
pub(in crate::integrate) const MOST_REPLICATES: u64 = 1 << 12;

/// The least length at which the replicates' spread says something of a jump.
pub(super) const FIRST_LEVEL: u64 = 8;

/// Replicates are added in place of a doubling if they need to grow by less than this share.
const WIDENING: f64 = 0.9;

/// The most that are added to save a doubling. More come about only at the end of a budget.
const MANY_REPLICATES: u64 = 64;

/// So many replicates, with so many points among them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Extent {
    pub(super) replicates: u64,
    pub(super) points: u64,
}

/// The next length of a series' replicates: the next power of 2 times their unit, and no less than
/// `least`.
pub(super) fn doubled(series: &Series, least: u64) -> u64 {
    let unit = series.unit.unwrap_or(1);
    let units = (series.size() / unit + 1).max(least / unit);
    units.checked_next_power_of_two().unwrap_or(u64::MAX).saturating_mul(unit)
}

/// Doubles the length of a fixed number of replicates, as far as `left` points and their `length`
/// allow.
pub(super) fn longer(
    series: &Series,
    replicates: u64,
    (least, length): (u64, u64),
    left: u64,
) -> Option<Extent> {
    let (now, size) = (series.points(), doubled(series, least).min(length));
    let points = size.saturating_mul(replicates).min(now + left);
    (points > now).then_some(Extent { replicates, points })
}

/// Adds replicates where that meets the tolerance sooner than a doubling, or a doubling does not
/// fit. Otherwise it gives `None`.
pub(super) fn wider(forecast: Forecast<'_>, least_points: u64, left: u64) -> Option<Extent> {
    let (series, size) = (forecast.series, forecast.series.size());
    let (replicates, now) = (series.sets.len() as u64, series.points());
    // The error falls as the root of the number of replicates.
    let wanted = replicates as f64 * (forecast.excess().powi(2) - 1.0);
    let is_near = wanted < WIDENING * replicates as f64
        && !forecast.interval.is_doubtful
        && now >= least_points;
    let more = if replicates < REPLICATES {
        (REPLICATES - replicates).min(if is_near { (wanted as u64).max(2) } else { u64::MAX })
    } else if is_near && replicates < MANY_REPLICATES {
        // At most a third more before the next look, since the spread may have been too high.
        (wanted.ceil() as u64).clamp(replicates / 16, replicates / 3)
    } else if now > left {
        MOST_REPLICATES.saturating_sub(replicates)
    } else {
        return None;
    };
    let replicates = replicates + more.min(left / size);
    let points = replicates * size;
    (points > now && points - now <= left).then_some(Extent { replicates, points })
}
