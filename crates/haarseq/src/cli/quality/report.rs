//! The results of `quality`, as a table.

use crate::cli::symmetry::describe;
use crate::cli::table::{align, counted, rounded};
use crate::{SpaceName, quality};

pub(super) struct Report {
    pub(super) file: String,
    pub(super) measures: quality::Report,
}

impl Report {
    pub(super) fn title(&self) -> String {
        let (file, quality::Report { space, group, is_weighted, total, count, .. }) =
            (&self.file, &self.measures);
        let part = if count < total { format!("the first {count} of ") } else { String::new() };
        let with = match (is_weighted, group.order() > 1) {
            (false, false) => String::new(),
            (true, false) => ", with weights".to_owned(),
            (false, true) => format!(", with symmetry {group}"),
            (true, true) => format!(", with weights and symmetry {group}"),
        };
        let region =
            self.measures.region.map_or(String::new(), |region| format!(", judged {region}"));
        format!("{file}: {part}{} of {space}{with}{region}", counted(*total, "point", "points"))
    }

    pub(super) fn table(&self) -> String {
        let measures = &self.measures;
        let number = |value: f64| (!value.is_nan()).then(|| rounded(value, 4));
        let distance = |value: Option<f64>, degrees: Option<f64>, digits| {
            let angle =
                degrees.map_or(String::new(), |angle| format!(" ({}°)", rounded(angle, digits)));
            Some(rounded(value?, 4) + &angle)
        };
        let (digits, hole) = match measures.covering_radius_is_exact {
            true if measures.covering_count > measures.count => (4, "exact, for all the points"),
            true if measures.region.is_some() => (4, "exact, within the region"),
            true => (4, "exact, from the convex hull"),
            false => (3, "of the largest hole found"),
        };
        let separation = distance(measures.separation, measures.separation_degrees, 3);
        let radius = distance(measures.covering_radius, measures.covering_radius_degrees, digits);
        let rows = [
            ("discrepancy", number(measures.discrepancy), "smaller is more even"),
            (
                "of random points",
                number(measures.random_discrepancy),
                "root mean square, for as many",
            ),
            ("ratio", measures.ratio.and_then(number), "below 1 is more even than random"),
            ("separation", separation, "between the closest two points"),
            ("covering radius", radius, hole),
        ];
        let rows = rows.into_iter().filter_map(|(a, b, c)| Some([a.to_owned(), b?, c.to_owned()]));
        let note = match measures.space {
            SpaceName::Cube(_) => "\nDistances are those of the torus: opposite faces touch.\n",
            _ => "",
        };
        let axes = describe(measures.space, measures.group).map(|line| line + "\n");
        format!(
            "{}\n{}\n{}{note}",
            self.title(),
            axes.unwrap_or_default(),
            align(&rows.collect::<Vec<_>>())
        )
    }
}
