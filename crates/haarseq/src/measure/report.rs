//! The results of `measure`, and what they fall short of.

use intgeo::{Estimate, Measures, Missing, Stop};
use shapeio::{Column, Format, Note, Shape};

use super::body::Body;
use crate::args::Measure;
use crate::message;
use crate::table::{counted, rounded};

pub(super) struct Report {
    pub(super) input: Input,
    pub(super) hull: Option<Measures>,
    pub(super) body: Option<Body>,
}

/// What was read.
pub(super) struct Input {
    pub(super) file: String,
    pub(super) dimension: usize,
    pub(super) points: usize,
    pub(super) triangles: usize,
    pub(super) is_balls: bool,
    pub(super) columns: Vec<Column>,
    /// Whether other columns could have been meant, so that a person should see which were used.
    pub(super) has_choice: bool,
    notes: Vec<Note>,
}

impl Input {
    pub(super) fn new(shape: &Shape, args: &Measure) -> Self {
        let is_table = matches!(shape.format, Format::Table | Format::Npy);
        Self {
            file: message::name(&args.file),
            dimension: shape.dimension,
            points: shape.count(),
            triangles: shape.triangles.len(),
            is_balls: args.balls,
            columns: shape.columns.clone(),
            has_choice: is_table || args.balls || !args.columns.is_empty(),
            notes: shape.notes.clone(),
        }
    }

    pub(super) fn title(&self) -> String {
        let (one, many) = if self.is_balls { ("ball", "balls") } else { ("point", "points") };
        let mut content = counted(self.points, one, many);
        if self.triangles > 0 {
            content = format!("{} on {content}", counted(self.triangles, "triangle", "triangles"));
        }
        format!(
            "{}: {content} in {}",
            self.file,
            counted(self.dimension, "dimension", "dimensions")
        )
    }
}

/// The hull's measures that have everyday names, each with its JSON key.
pub(super) fn named(hull: &Measures) -> [(&'static str, Result<Estimate, Missing>); 4] {
    [
        ("volume", hull.volume()),
        ("surface_area", hull.surface_area()),
        ("mean_width", hull.mean_width()),
        ("mean_shadow", hull.mean_shadow()),
    ]
}

impl Report {
    /// The reader's notes, the measures that are missing, and those that miss their goal.
    pub(super) fn warnings(&self, args: &Measure) -> Vec<String> {
        let mut warnings: Vec<_> = self.input.notes.iter().map(Note::to_string).collect();
        if let Some(hull) = &self.hull {
            warnings.extend(missing(hull));
        }
        warnings.extend(self.shortfall(args));
        warnings.iter().map(|warning| message::plain(warning)).collect()
    }

    fn shortfall(&self, args: &Measure) -> Option<String> {
        let is_short = |estimate: &Estimate| match estimate.stop {
            Stop::TimeBudget => true,
            Stop::PointBudget => args.count.is_none(),
            _ => false,
        };
        let volumes = self.hull.iter().flat_map(|hull| hull.intrinsic_volumes().iter().enumerate());
        let (orders, mut short): (Vec<usize>, Vec<Estimate>) =
            volumes.filter_map(|(j, volume)| Some((j, volume.ok().filter(is_short)?))).unzip();
        let mut names = order_names(&orders);
        for (quantity, estimate) in self.body.iter().flat_map(Body::measures) {
            if let Some(estimate) = estimate.filter(is_short) {
                names.push(quantity.to_string());
                short.push(estimate);
            }
        }

        let fewest = short.iter().map(|estimate| estimate.points).min()?;
        let worst = short.iter().map(|e| e.error / e.value).fold(0.0, f64::max);
        let reached = match args.count {
            Some(count) => format!("as few as {fewest} of the {count} points were used"),
            None => format!(
                "the relative error is up to {worst:.1e}, for a tolerance of {:e}",
                args.tolerance
            ),
        };
        let cause = if short.iter().any(|estimate| estimate.stop == Stop::TimeBudget) {
            let seconds = rounded(args.max_seconds.as_secs_f64(), 6);
            format!("the time budget of {seconds} s (--max-seconds) ended")
        } else {
            "the method's points ran out".to_owned()
        };
        Some(format!("{cause} first for {}: {reached}", names.join(", ")))
    }
}

/// One line for each reason that measures are missing.
fn missing(hull: &Measures) -> Vec<String> {
    let mut groups: Vec<(Missing, Vec<usize>)> = Vec::new();
    for (order, volume) in hull.intrinsic_volumes().iter().enumerate() {
        let Some(reason) = volume.err().filter(|&r| r != Missing::NotRequested) else { continue };
        match groups.iter_mut().find(|(known, _)| *known == reason) {
            Some((_, orders)) => orders.push(order),
            None => groups.push((reason, vec![order])),
        }
    }
    let is_given_up = hull.vertex_count().is_none() && !groups.is_empty();
    let given_up = is_given_up.then(|| {
        "the convex hull was given up, so only what its projections give is reported".into()
    });
    let lines = groups.iter().map(|(reason, orders)| {
        let each = if orders.len() > 1 { "for each, " } else { "" };
        format!("missing {}: {each}{reason}", order_names(orders).join(", "))
    });
    // A multiple of an intrinsic volume can be out of range where the volume is not.
    let n = hull.dimension();
    let multiples = named(hull).into_iter().zip([n, n - 1, 1, n - 1]);
    let multiples = multiples.filter_map(|((key, value), order)| {
        let reason = value.err().filter(|_| hull.intrinsic_volume(order).is_ok())?;
        Some(format!("missing the {}: {reason}", key.replace('_', " ")))
    });
    given_up.into_iter().chain(lines).chain(multiples).collect()
}

/// Names rising orders, with a range for each long run.
fn order_names(orders: &[usize]) -> Vec<String> {
    let name_run = |run: &[usize]| match run {
        [first, _, .., last] => vec![format!("V_{first} to V_{last}")],
        _ => run.iter().map(|order| format!("V_{order}")).collect(),
    };
    orders.chunk_by(|a, b| a + 1 == *b).flat_map(name_run).collect()
}
