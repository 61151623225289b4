//! From a file or arrays to a report.

use std::borrow::Cow;
use std::path::Path;

use intgeo::{ConvexBody, Formula, Measures};
use shapeio::Reader;

use super::body::Body;
use super::error::Error;
use super::extents::Extents;
use super::hull::{self, Hull, Plan};
use super::loose::without_loose;
use super::options::Measurer;
use super::progress::Step;
use super::quantity::{Key, Quantity};
use super::report::{Input, Report};
use super::session::Session;
use super::warning::Warning;
use crate::memory;

/// The largest share of the hull's time that its extents may take. Its other measures are closed
/// forms in three dimensions, and need little.
const EXTENTS_SHARE: f64 = 0.8;

/// What the points of a shape are.
#[derive(Clone, Copy)]
enum Kind<'a> {
    Points,
    /// The vertices of these triangles.
    Mesh(&'a [[u32; 3]]),
    /// The centres of balls with these radii.
    Balls(&'a [f64]),
}

impl Measurer<'_> {
    /// Measures the point set, mesh or union of balls that `reader` finds in a file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, and as for [`measure_points`](Self::measure_points).
    pub fn measure_file(&self, path: impl AsRef<Path>, reader: &Reader) -> Result<Report, Error> {
        let session = Session::start(*self)?;
        session.begin(Step::Reading);
        let shape = reader.read(&path)?;
        let kind = match &shape.radii {
            Some(radii) => Kind::Balls(radii),
            None if shape.triangles.is_empty() => Kind::Points,
            None => Kind::Mesh(&shape.triangles),
        };
        let mut report = measure(shape.coordinates.into(), shape.dimension, kind, &session)?;
        report.input.file = Some(path.as_ref().to_owned());
        report.input.format = Some(shape.format);
        report.input.columns = shape.columns;
        report.input.radii = shape.radii_used;
        report.input.water_left_out = shape.water_left_out;
        report.warnings.splice(..0, shape.notes.into_iter().map(Warning::File));
        Ok(report)
    }

    /// Measures the convex hull of points that come one after another, with `dimension`
    /// coordinates each.
    ///
    /// # Errors
    ///
    /// If there is no point, the last is incomplete, a number is not finite, the goal or an order
    /// is out of range, or the shape plainly does not fit in memory.
    pub fn measure_points(&self, coordinates: &[f64], dimension: usize) -> Result<Report, Error> {
        measure(coordinates.into(), dimension, Kind::Points, &Session::start(*self)?)
    }

    /// Measures a mesh and its convex hull. The vertices are *x*, *y*, *z* one after another, and
    /// the triangles count them from 0.
    ///
    /// # Errors
    ///
    /// As for [`Mesh::new`](intgeo::Mesh::new) and [`measure_points`](Self::measure_points).
    pub fn measure_mesh(&self, vertices: &[f64], triangles: &[[u32; 3]]) -> Result<Report, Error> {
        measure(vertices.into(), 3, Kind::Mesh(triangles), &Session::start(*self)?)
    }

    /// Measures a union of balls, whose centres have `dimension` coordinates each.
    ///
    /// # Errors
    ///
    /// As for [`BallUnion::new`](intgeo::BallUnion::new) and
    /// [`measure_points`](Self::measure_points).
    pub fn measure_balls(
        &self,
        centres: &[f64],
        radii: &[f64],
        dimension: usize,
    ) -> Result<Report, Error> {
        measure(centres.into(), dimension, Kind::Balls(radii), &Session::start(*self)?)
    }
}

fn measure(
    coordinates: Cow<'_, [f64]>,
    dimension: usize,
    kind: Kind<'_>,
    session: &Session<'_>,
) -> Result<Report, Error> {
    let options = &session.options;
    if let Some(&order) = options.orders.into_iter().flatten().find(|&&order| order > dimension) {
        return Err(Error::Order { order, dimension });
    }
    if options.wants_extents() && dimension > intgeo::Extents::MAX_DIMENSION {
        return Err(Error::Extents(dimension));
    }
    // No list is sized by a dimension that the data do not bear out.
    if coordinates.len() < dimension {
        return Err(match coordinates.len() {
            0 => intgeo::Error::Empty.into(),
            found => intgeo::Error::Length { found, expected: dimension }.into(),
        });
    }
    let count = coordinates.len() / dimension.max(1);
    let mut input = Input { dimension, count, ..Input::default() };
    let mut warnings = Vec::new();
    let (hull, body) = match kind {
        Kind::Points => (measure_hull(coordinates, dimension, false, session)?, None),
        Kind::Mesh(triangles) => {
            input.triangles = triangles.len();
            let mut corners = Cow::Borrowed(&*coordinates);
            if Plan::new(session, dimension, true).is_some()
                && let Some((used, warning)) = without_loose(&coordinates, triangles, session)
            {
                corners = used.into();
                warnings.extend(warning);
            }
            let hull = measure_hull(corners, dimension, true, session)?;
            let mut body = Body::of_mesh(&coordinates, triangles, session, &mut warnings)?;
            // The two volumes of a convex solid are rounded in different ways.
            let most = hull.as_ref().and_then(|(_, measures)| measures.volume().ok());
            if let (Some(volume), Some(most)) = (&mut body.volume, most) {
                volume.value = volume.value.min(most.value + most.error);
            }
            (hull, Some(body))
        }
        Kind::Balls(radii) => {
            if options.only.is_some() && options.wants(Key::MeanWidth) {
                warnings.push(Warning::NoMeanWidth);
            }
            warnings.extend(options.wants_extents().then_some(Warning::NoExtents));
            (None, Some(Body::of_balls(&coordinates, radii, dimension, session)?))
        }
    };

    let volumes = hull.iter().flat_map(|(_, all)| all.intrinsic_volumes().iter().enumerate());
    let of_hull = volumes.filter_map(|(j, v)| Some((Quantity::IntrinsicVolume(j), v.ok()?)));
    let named = body.iter().flat_map(Body::named);
    let of_body = named.filter_map(|(key, value)| Some((Quantity::Body(key), value?)));
    let estimates: Vec<_> = of_hull.chain(of_body).collect();
    let (doubtful, shortfall) =
        (Warning::doubtful(estimates.clone()), Warning::shortfall(estimates, options));
    let hull = hull.map(|(selected, _)| selected);
    warnings.extend(hull.iter().flat_map(hull::missing).chain(shortfall).chain(doubtful));
    Ok(Report { input, hull, body, warnings, traces: std::mem::take(&mut session.traces()) })
}

/// The hull's measures that were asked for, and all that were computed on the way, or `None`.
/// Points that are owned are freed before the hull is built for its intrinsic volumes.
fn measure_hull(
    coordinates: Cow<'_, [f64]>,
    dimension: usize,
    has_body: bool,
    session: &Session<'_>,
) -> Result<Option<(Hull, Measures)>, Error> {
    let Some(plan) = Plan::new(session, dimension, has_body) else { return Ok(None) };
    // Two more copies of the points are alive at once, beside some indices.
    let count = coordinates.len() / dimension.max(1);
    memory::require(2 * size_of_val(&*coordinates) + 16 * count, "the hull")?;
    // A mesh gets at least half of the time, and whatever its hull leaves.
    let share = if has_body { 0.5 } else { 1.0 };
    let extents = Extents::measure(&coordinates, dimension, EXTENTS_SHARE * share, session)?;
    let polytope = ConvexBody::polytope(&coordinates, dimension)?;
    drop(coordinates);

    let Measurer { formula, keeps_traces, .. } = session.options;
    let measures = plan.measure(&polytope, formula, share, session)?;
    if keeps_traces && !has_body && formula == Formula::Best && session.traces().is_empty() {
        // Closed forms leave no trace, so show how the estimates approach them.
        plan.measure(&polytope, Formula::Kubota, 1.0, session)?;
    }
    Ok(Some((plan.select(&measures, extents), measures)))
}
