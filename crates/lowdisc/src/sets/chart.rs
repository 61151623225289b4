//! The chart of a homogeneous space.

use super::Homogeneous;
use crate::space::{Chart, LocalMap, TangentBasis};

/// The chart whose local maps are [`Homogeneous::displace`]. A rotation by a small angle moves the
/// space's images by `radius` times that angle.
pub fn homogeneous_chart(space: impl Homogeneous, radius: f64) -> Chart {
    let (dimension, len, own) = (space.manifold_dimension(), space.embedding_len(), space.clone());
    let position = move |row: &[f64], position: &mut Vec<f64>| {
        let start = position.len();
        position.resize(start + len, 0.0);
        own.embed_row(row, &mut position[start..]);
        position[start..].iter_mut().for_each(|x| *x /= radius);
    };
    let image = position.clone();
    let centre = move |centre: &[f64]| -> LocalMap {
        let basis = TangentBasis::new(len, dimension, |shift| {
            let (mut row, mut position) = (centre.to_vec(), Vec::new());
            space.displace(&mut row, shift);
            image(&row, &mut position);
            position
        });
        let (space, centre) = (space.clone(), centre.to_vec());
        Box::new(move |step, row| {
            row.copy_from_slice(&centre);
            if dimension > 0 {
                let mut shift = vec![0.0; len];
                basis.add_to(&mut shift, 1.0, step);
                space.displace(row, &shift);
            }
        })
    };
    Chart::new(dimension, centre, position)
}
