//! The report as JSON.

use intgeo::{BoundingBox, Estimate, Stop, Width};
use serde_json::{Value, json};
use shapeio::{Column, RadiiUsed};

use super::body::Body;
use super::hull::Hull;
use super::quantity::Key;
use super::report::Report;
use crate::plain::plain;

impl Report {
    /// The text that `haarseq measure --json` prints. For arrays, `file` is null.
    pub fn to_json(&self) -> String {
        let input = &self.input;
        let report = json!({
            "file": input.file.as_ref().map(|path| plain(&path.to_string_lossy())),
            "dimension": input.dimension,
            "count": input.count,
            "columns": input.columns.iter().map(column).collect::<Value>(),
            "radii": input.radii.as_ref().map(radii),
            "water_left_out": input.water_left_out,
            "hull": self.hull.as_ref().map(hull),
            "body": self.body.as_ref().map(body),
            "warnings": self.warnings.iter().map(|w| plain(&w.to_string())).collect::<Value>(),
        });
        format!("{report:#}\n")
    }
}

fn column(column: &Column) -> Value {
    json!({"position": column.position, "name": column.name.as_deref().map(plain)})
}

fn radii(radii: &RadiiUsed) -> Value {
    let by_element = |list: &[(String, f64)]| -> Value {
        list.iter().map(|(element, radius)| (plain(element), *radius)).collect()
    };
    json!({
        "column": radii.column.as_ref().map(column),
        "van_der_waals": by_element(&radii.van_der_waals),
        "given": by_element(&radii.given),
        "probe": radii.probe,
    })
}

fn hull(hull: &Hull) -> Value {
    let volumes = hull.intrinsic_volumes.iter().map(|volume| quantity(volume.ok()));
    let mut object = json!({
        "vertices": hull.vertices,
        "rank": hull.rank,
        "intrinsic_volumes": volumes.collect::<Value>(),
    });
    for (key, value) in hull.named() {
        object[name(key)] = quantity(value.ok());
    }
    object["least_width"] = hull.least_width.as_ref().ok().map(width).into();
    object["greatest_width"] = hull.greatest_width.as_ref().ok().map(width).into();
    object["least_box"] = hull.least_box.as_ref().ok().map(bounding_box).into();
    object
}

fn width(width: &Width) -> Value {
    json!({"value": width.value, "direction": width.direction.as_slice()})
}

fn bounding_box(least: &BoundingBox) -> Value {
    let axes = least.axes.row_iter().map(|axis| axis.iter().copied().collect::<Value>());
    json!({
        "axes": axes.collect::<Value>(),
        "extents": least.extents.as_slice(),
        "centre": least.centre.as_slice(),
        "volume": least.volume,
        "is_exact": least.is_exact,
    })
}

fn body(body: &Body) -> Value {
    body.named().into_iter().map(|(key, value)| (name(key), quantity(value))).collect()
}

fn name(key: Key) -> String {
    key.name().replace('-', "_")
}

fn quantity(estimate: Option<Estimate>) -> Value {
    let Some(Estimate { value, error, points, stop, is_doubtful, .. }) = estimate else {
        return Value::Null;
    };
    json!({"value": value, "error": error, "points": points, "stop": stop_key(stop), "doubtful": is_doubtful})
}

/// The reason for a stop, as JSON and Python have it.
#[doc(hidden)]
pub const fn stop_key(stop: Stop) -> &'static str {
    match stop {
        Stop::Exact => "exact",
        Stop::Tolerance => "tolerance",
        Stop::TimeBudget => "time",
        _ => "points",
    }
}
