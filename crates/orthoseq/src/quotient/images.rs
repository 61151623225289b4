//! A point group as it acts on a quotient's rows.

use std::sync::Arc;

use lowdisc::parts::Group;
use pointgroup::Side;
use pointgroup::vector::{apply, multiply, resized};

use super::cell::{Cell, Kind, matrix};

pub(super) struct Images(pub(super) Arc<Cell>);

impl Images {
    /// Replaces a row by its image under the element at a place.
    fn act(&self, place: usize, row: &mut [f64]) {
        let k = &self.0.matrices[place];
        match (self.0.kind, self.0.symmetry.side()) {
            (Kind::Rotations, Side::Left) => {
                row.copy_from_slice(multiply(k, &matrix(row)).as_flattened())
            }
            (Kind::Rotations, Side::Right) => {
                row.copy_from_slice(multiply(&matrix(row), k).as_flattened())
            }
            _ => row.copy_from_slice(&apply(k, &resized(row))),
        }
    }
}

impl Group for Images {
    fn order(&self) -> u64 {
        self.0.order() as u64
    }

    fn generators(&self) -> usize {
        self.0.symmetry.generators().len()
    }

    fn apply(&self, generator: usize, row: &mut [f64]) {
        self.act(self.0.symmetry.generators()[generator], row);
    }

    fn scatter(&self, bits: u64, row: &mut [f64]) {
        self.act((bits % self.0.matrices.len() as u64) as usize, row);
    }

    fn align(&self, row: &mut [f64], target: &[f64]) {
        let nearness = |&place: &usize| {
            let mut image: [f64; 9] = resized(row);
            self.act(place, &mut image[..row.len()]);
            image.iter().zip(target).map(|(a, b)| a * b).sum::<f64>()
        };
        let places = (0..self.0.matrices.len()).map(|place| (nearness(&place), place));
        let nearest = places.max_by(|a, b| a.0.total_cmp(&b.0));
        self.act(nearest.map_or(0, |nearest| nearest.1), row);
    }
}
