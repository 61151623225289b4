//! The results of `quality`, as a table or as JSON.

use std::f64::consts::SQRT_2;

use lowdisc::Evenness;
use serde_json::json;

use crate::SpaceName;
use crate::cli::table::{align, counted, rounded};

pub(super) struct Report {
    pub(super) file: String,
    pub(super) space: SpaceName,
    /// The number of points in the file, of which `evenness` may cover only the first.
    pub(super) total: usize,
    pub(super) evenness: Evenness,
    pub(super) covering_radius: Option<f64>,
    pub(super) warnings: Vec<String>,
}

impl Report {
    pub(super) fn title(&self) -> String {
        let count = self.evenness.count;
        let part =
            if count < self.total { format!("the first {count} of ") } else { String::new() };
        format!("{}: {part}{} of {}", self.file, counted(self.total, "point", "points"), self.space)
    }

    pub(super) fn json(&self) -> String {
        let Evenness { count, discrepancy, random_discrepancy, separation, .. } = self.evenness;
        let report = json!({
            "file": self.file,
            "space": self.space.to_string(),
            "count": count,
            "count_in_file": self.total,
            "discrepancy": discrepancy,
            "random_discrepancy": random_discrepancy,
            "ratio": self.ratio(),
            "separation": separation,
            "separation_degrees": separation.and_then(|distance| self.degrees(distance)),
            "covering_radius": self.covering_radius,
            "covering_radius_degrees": self.covering_radius.and_then(|radius| self.degrees(radius)),
            "warnings": self.warnings,
        });
        format!("{report:#}\n")
    }

    pub(super) fn table(&self) -> String {
        let Evenness { discrepancy, random_discrepancy, separation, .. } = self.evenness;
        let number = |value| Some(rounded(value, 4));
        let distance = |value| match self.degrees(value) {
            Some(degrees) => format!("{} ({}°)", rounded(value, 4), rounded(degrees, 3)),
            None => rounded(value, 4),
        };
        let rows = [
            ("discrepancy", number(discrepancy), "smaller is more even"),
            ("of random points", number(random_discrepancy), "root mean square, for as many"),
            ("ratio", self.ratio().and_then(number), "below 1 is more even than random"),
            ("separation", separation.map(distance), "between the closest two points"),
            ("covering radius", self.covering_radius.map(distance), "of the largest hole found"),
        ];
        let rows = rows.into_iter().filter_map(|(a, b, c)| Some([a.to_owned(), b?, c.to_owned()]));
        let note = match self.space {
            SpaceName::Cube(_) => "\nDistances are those of the torus: opposite faces touch.\n",
            _ => "",
        };
        format!("{}\n\n{}{note}", self.title(), align(&rows.collect::<Vec<_>>()))
    }

    /// A space of one point has none.
    fn ratio(&self) -> Option<f64> {
        Some(self.evenness.discrepancy / self.evenness.random_discrepancy).filter(|x| x.is_finite())
    }

    /// A distance as an angle, where one angle separates two points.
    fn degrees(&self, distance: f64) -> Option<f64> {
        let of_chord = |diameter: f64| 2.0 * (distance / diameter).min(1.0).asin();
        let radians = match self.space {
            SpaceName::Sphere(_) | SpaceName::Stiefel(_, 1) | SpaceName::Unitary(1) => {
                of_chord(2.0)
            }
            SpaceName::SpecialOrthogonal(2 | 3) => of_chord(2.0 * SQRT_2),
            SpaceName::Grassmann(n, k) if k.min(n - k) == 1 => of_chord(1.0) / 2.0,
            _ => return None,
        };
        Some(radians.to_degrees())
    }
}
