//! The extreme widths and the least box of the convex hull.

use intgeo::{BoundingBox, Missing, Width};

use super::error::Error;
use super::progress::Step;
use super::quantity::Key;
use super::session::Session;

/// Those of a [`Hull`](super::Hull)'s measures that are not means.
pub(super) struct Extents {
    pub(super) least_width: Result<Width, Missing>,
    pub(super) greatest_width: Result<Width, Missing>,
    pub(super) least_box: Result<BoundingBox, Missing>,
}

impl Extents {
    /// Measures those that are wanted, in `share` of the time that is left.
    pub(super) fn measure(
        points: &[f64],
        dimension: usize,
        share: f64,
        session: &Session<'_>,
    ) -> Result<Self, Error> {
        let limit = session.limit.share(share);
        let hull = if session.options.wants_extents() {
            session.begin(Step::Extents);
            or_missing(limit.scope(|| intgeo::Extents::new(points, dimension)))?
        } else {
            Err(Missing::NotRequested)
        };
        let of = |key| {
            let hull = hull.as_ref().map_err(|&reason| reason);
            if session.options.wants(key) { hull } else { Err(Missing::NotRequested) }
        };
        limit.scope(|| {
            Ok(Self {
                least_width: take(of(Key::LeastWidth), intgeo::Extents::least_width)?,
                greatest_width: take(of(Key::GreatestWidth), intgeo::Extents::greatest_width)?,
                least_box: take(of(Key::LeastBox), intgeo::Extents::least_box)?,
            })
        })
    }
}

fn take<T>(
    hull: Result<&intgeo::Extents, Missing>,
    measure: impl FnOnce(&intgeo::Extents) -> Result<T, intgeo::Error>,
) -> Result<Result<T, Missing>, Error> {
    hull.map_or_else(|reason| Ok(Err(reason)), |hull| or_missing(measure(hull)))
}

/// Tells the failure of one measure from that of the whole measurement.
fn or_missing<T>(result: Result<T, intgeo::Error>) -> Result<Result<T, Missing>, Error> {
    match result {
        Err(intgeo::Error::Missing { reason, .. }) => Ok(Err(reason)),
        result => Ok(Ok(result?)),
    }
}
