//! The report for programs.

use intgeo::{Estimate, Measures, Stop};
use serde_json::{Value, json};
use shapeio::Column;

use super::body::Body;
use super::report::{Report, named};
use crate::args::Measure;
use crate::message::plain;

pub(super) fn render(report: &Report, args: &Measure) -> String {
    let column = |c: &Column| json!({"position": c.position, "name": c.name.as_deref().map(plain)});
    let report = json!({
        "file": report.input.file,
        "dimension": report.input.dimension,
        "count": report.input.points,
        "columns": report.input.columns.iter().map(column).collect::<Value>(),
        "hull": report.hull.as_ref().map(hull),
        "body": report.body.as_ref().map(body),
        "warnings": report.warnings(args),
    });
    format!("{report:#}\n")
}

fn hull(hull: &Measures) -> Value {
    let volumes = hull.intrinsic_volumes().iter().map(|volume| quantity(volume.ok()));
    let mut object = json!({
        "vertices": hull.vertex_count(),
        "rank": hull.rank(),
        "intrinsic_volumes": volumes.collect::<Value>(),
    });
    for (key, value) in named(hull) {
        object[key] = quantity(value.ok());
    }
    object
}

fn body(body: &Body) -> Value {
    json!({
        "surface_area": quantity(Some(body.surface_area)),
        "volume": quantity(body.volume),
        "mean_shadow": quantity(Some(body.mean_shadow)),
    })
}

fn quantity(estimate: Option<Estimate>) -> Value {
    let Some(Estimate { value, error, points, stop, .. }) = estimate else { return Value::Null };
    let stop = match stop {
        Stop::Exact => "exact",
        Stop::Tolerance => "tolerance",
        Stop::TimeBudget => "time",
        _ => "points",
    };
    json!({"value": value, "error": error, "points": points, "stop": stop})
}
