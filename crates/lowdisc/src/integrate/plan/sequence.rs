//! The growth of a sequence: its replicates are lengthened or more are added, and every point is
//! kept.

use super::forecast::Forecast;
use crate::integrate::history::Series;
use crate::integrate::options::MOST_REPLICATES;

/// The usual number of replicates. With fewer, each would be longer and so more even, but their
/// spread would be a poorer estimate of the error, above all if the errors are skewed.
pub(super) const REPLICATES: u64 = 16;

/// The least length at which the replicates' spread says something of a jump.
pub(super) const LEAST_RECORDED_LENGTH: u64 = 8;

/// Replicates are added in place of a doubling if their number needs to grow by less than this
/// fraction.
const WIDENING: f64 = 0.9;

/// Past this number, replicates are added only at the end of a budget, and never to avoid a
/// doubling.
const MANY_REPLICATES: u64 = 64;

/// A number of replicates, and the total of their points.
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
        // At most a third are added at once, since the spread may have been overestimated.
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
