//! The measures of the convex hull.

use intgeo::{BoundingBox, ConvexBody, Estimate, Formula, Measures, Missing, Width};

use super::error::Error;
use super::extents::Extents;
use super::progress::Step;
use super::quantity::{Key, Quantity};
use super::session::Session;
use super::warning::Warning;

/// The measures of the convex hull of points in Rⁿ. Each is an estimate or a closed form, or the
/// reason that it is missing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hull {
    /// The number of vertices, unless the hull was given up.
    pub vertices: Option<usize>,
    /// The dimension that the points span, unless time ran out before that was known.
    pub rank: Option<usize>,
    /// V₀ to V_*n*.
    pub intrinsic_volumes: Vec<Result<Estimate, Missing>>,
    /// V_*n*.
    pub volume: Result<Estimate, Missing>,
    /// 2·V_(*n*−1).
    pub surface_area: Result<Estimate, Missing>,
    /// The mean length of a projection onto a line.
    pub mean_width: Result<Estimate, Missing>,
    /// The mean (*n* − 1)-volume of a projection onto a hyperplane.
    pub mean_shadow: Result<Estimate, Missing>,
    /// The least width, or minimum Feret diameter. Like the next two it is measured
    /// [on request](super::Measurer::with_extents).
    pub least_width: Result<Width, Missing>,
    /// The greatest width, or maximum Feret diameter.
    pub greatest_width: Result<Width, Missing>,
    /// The bounding box of least volume, or of least area for a flat hull.
    pub least_box: Result<BoundingBox, Missing>,
}

impl Hull {
    /// The measures that have everyday names, other than the extents.
    pub const fn named(&self) -> [(Key, Result<Estimate, Missing>); 4] {
        [
            (Key::Volume, self.volume),
            (Key::SurfaceArea, self.surface_area),
            (Key::MeanWidth, self.mean_width),
            (Key::MeanShadow, self.mean_shadow),
        ]
    }
}

/// What is wanted of a hull.
pub(super) struct Plan {
    dimension: usize,
    keys: Vec<Key>,
    /// The orders to report.
    listed: Vec<usize>,
    /// Those, and the orders that the keys are multiples of.
    needed: Vec<usize>,
}

impl Plan {
    /// `None` if nothing is wanted. Without a body, the hull is the solid.
    pub(super) fn new(session: &Session<'_>, dimension: usize, has_body: bool) -> Option<Self> {
        let options = &session.options;
        let of_hull = |&key: &Key| match key {
            Key::BoundaryArea => (!has_body).then_some(Key::SurfaceArea),
            key => Some(key),
        };
        let keys: Vec<Key> = options.only.unwrap_or(Key::ALL).iter().filter_map(of_hull).collect();
        let listed = match (options.orders, options.only) {
            (Some(orders), _) => orders.to_vec(),
            (None, Some(_)) => Vec::new(),
            (None, None) => (0..=dimension).collect(),
        };
        let mut needed = listed.clone();
        if options.only.is_some() {
            needed.extend(keys.iter().map(|&key| order_of(key, dimension)));
        }
        // V₀ costs nothing, and brings the rank and the number of vertices.
        needed.extend(options.wants_extents().then_some(0));
        (!needed.is_empty()).then_some(Self { dimension, keys, listed, needed })
    }

    /// Measures the hull in `share` of the time that is left.
    pub(super) fn measure(
        &self,
        polytope: &ConvexBody,
        formula: Formula,
        share: f64,
        session: &Session<'_>,
    ) -> Result<Measures, Error> {
        session.begin(Step::Hull);
        let record = |order, progress: &intgeo::Progress<'_>| {
            session.record(Quantity::IntrinsicVolume(order), progress);
        };
        let measurer = intgeo::Measurer::new()
            .with_orders(&self.needed)
            .with_formula(formula)
            .with_integrator(session.integrator())
            .with_time_budget(session.time_left().mul_f64(share))
            .with_progress(&record);
        Ok(measurer.measure(polytope)?)
    }

    /// What was asked for, out of all that was measured.
    pub(super) fn select(&self, measures: &Measures, extents: Extents) -> Hull {
        let named =
            |key, value| if self.keys.contains(&key) { value } else { Err(Missing::NotRequested) };
        let mut intrinsic_volumes = vec![Err(Missing::NotRequested); self.dimension + 1];
        for &order in &self.listed {
            intrinsic_volumes[order] = measures.intrinsic_volume(order);
        }
        Hull {
            vertices: measures.vertex_count(),
            rank: measures.rank(),
            intrinsic_volumes,
            volume: named(Key::Volume, measures.volume()),
            surface_area: named(Key::SurfaceArea, measures.surface_area()),
            mean_width: named(Key::MeanWidth, measures.mean_width()),
            mean_shadow: named(Key::MeanShadow, measures.mean_shadow()),
            least_width: extents.least_width,
            greatest_width: extents.greatest_width,
            least_box: extents.least_box,
        }
    }
}

/// The intrinsic volume that a measure is a multiple of.
const fn order_of(key: Key, dimension: usize) -> usize {
    match key {
        Key::Volume => dimension,
        Key::MeanWidth => 1,
        Key::SurfaceArea | Key::BoundaryArea | Key::MeanShadow => dimension.saturating_sub(1),
        Key::LeastWidth | Key::GreatestWidth | Key::LeastBox => 0,
    }
}

/// One warning for each reason that measures of `hull` are missing or unfinished.
pub(super) fn missing(hull: &Hull) -> Vec<Warning> {
    let failure = |value: Result<_, _>| value.err().filter(|&why| why != Missing::NotRequested);
    let mut groups: Vec<(Missing, Vec<usize>)> = Vec::new();
    for (order, &volume) in hull.intrinsic_volumes.iter().enumerate() {
        let Some(reason) = failure(volume) else { continue };
        match groups.iter_mut().find(|(known, _)| *known == reason) {
            Some((_, orders)) => orders.push(order),
            None => groups.push((reason, vec![order])),
        }
    }
    let orders =
        groups.into_iter().map(|(reason, orders)| Warning::MissingOrders { orders, reason });
    // A named measure needs a line of its own if no line is about its intrinsic volume.
    let dimension = hull.intrinsic_volumes.len() - 1;
    let named = hull.named().into_iter().filter_map(|(key, value)| {
        let is_told = failure(hull.intrinsic_volumes[order_of(key, dimension)]).is_some();
        failure(value).filter(|_| !is_told).map(|reason| Warning::MissingMeasure { key, reason })
    });
    let mut warnings: Vec<_> = orders.chain(named).collect();
    if hull.vertices.is_none() && !warnings.is_empty() {
        warnings.insert(0, Warning::HullGivenUp);
    }
    let reasons = [
        hull.least_width.as_ref().err(),
        hull.greatest_width.as_ref().err(),
        hull.least_box.as_ref().err(),
    ];
    for (&key, reason) in Key::EXTENTS.iter().zip(reasons) {
        let reason = reason.copied().filter(|&why| why != Missing::NotRequested);
        warnings.extend(reason.map(|reason| Warning::MissingMeasure { key, reason }));
    }
    if hull.least_box.as_ref().is_ok_and(|least| !least.is_exact) {
        warnings.push(Warning::BoxNotProved);
    }
    warnings
}
