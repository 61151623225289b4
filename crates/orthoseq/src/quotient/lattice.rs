//! Randomly shifted lattices in a fundamental zone.
//!
//! A lattice needs a periodic integrand, and the zone's map from the square has edges. With equal
//! weights the tent map makes it periodic, which doubles the lattice's spacing. The integrator can
//! use weights, so it substitutes *u* = φ(*t*) instead, where φ′ is constant but for a thin strip at
//! each edge, in which it falls smoothly to 0. On a kink that needs less than half the points, and a
//! kink along a mirror does no harm at all.

use std::sync::Arc;

use lowdisc::Axis::{Open, Turn};
use lowdisc::parts::{Family, Purpose, RuleDesign};
use lowdisc::{Cube, Design, Error, Method};
use pointgroup::parts::Wedge;
use pointgroup::quaternion::product;

use super::cell::{Cell, Kind};
use crate::orbit::random_quaternion;

/// The strip's width, times the cube root of the number of points. It then holds three rows of a
/// lattice of 100 points and five of 1,500. With fewer, the edges' error passes that of a kink.
const STRIP: f64 = 1.5;

/// The `lattice` set: for directions a rank-1 lattice that is shifted at random, and for rotations
/// a spiral that is rotated at random.
pub(super) fn equal_weights(cell: &Arc<Cell>, count: u64) -> Result<Design, Error> {
    let cell = Arc::clone(cell);
    if cell.kind == Kind::Rotations {
        let spiral = Design::spiral(&Cube::new(3)?, &[Turn, Open, Turn], count)?;
        // The rotation that joins the wedge's edges also advances the angle about the view. Undoing
        // that along the way makes a function periodic in the azimuth.
        let shear = 1.0 / Wedge::of(cell.class()).count() as f64;
        return Ok(spiral.map_rows((3, 9), move |seed| {
            let (cell, rotation) = (Arc::clone(&cell), random_quaternion(seed));
            Ok(move |_, cube: &[f64], row: &mut [f64]| {
                let sheared = [cube[0], cube[1], cube[2] - shear * cube[0]];
                cell.write_rotation(&product(&rotation, &cell.quaternion(&sheared)), row);
            })
        }));
    }
    Ok(square(count, has_edges(&cell))?.map_rows((2, 3), move |_| {
        let cell = Arc::clone(&cell);
        Ok(move |_, cube: &[f64], row: &mut [f64]| cell.map_row(cube, row))
    }))
}

/// Whether each coordinate ends at an edge. The azimuth is periodic unless its wedge has mirrors.
fn has_edges(cell: &Cell) -> [bool; 2] {
    [Wedge::of(cell.class()).has_mirrors, true]
}

/// A lattice in the square, with the tent map on some axes.
fn square(count: u64, has_tent: [bool; 2]) -> Result<Design, Error> {
    let square = Cube::new(2)?;
    let points = Design::rank1(&square, count, |axis| has_tent[axis]);
    points.map_or_else(|| Design::direct(&square, Method::Sobol), Ok)
}

/// φ(t), and φ′(t) up to a constant factor. Across a strip φ′ is 3x² − 2x³, with x from 0 to 1.
fn substitute(t: f64, strip: f64) -> (f64, f64) {
    let depth = t.min(1.0 - t);
    let x = (depth / strip).min(1.0);
    let area = strip * x * x * x * (1.0 - x / 2.0) + (depth - strip).max(0.0);
    let share = area / (1.0 - strip);
    (if t < 0.5 { share } else { 1.0 - share }, x * x * (3.0 - 2.0 * x))
}

/// The weighted lattices of directions. None has a degree, so their count stands in for it.
pub(super) struct Weighted(pub(super) Arc<Cell>);

impl Family for Weighted {
    fn count(&self, degree: u32, _: Purpose) -> f64 {
        degree.into()
    }

    fn exact(&self, count: u32, _: Purpose) -> Result<RuleDesign, Error> {
        let (cell, count) = (Arc::clone(&self.0), u64::from(count));
        let (strip, has_edges) = ((STRIP / libm::cbrt(count as f64)).min(0.5), has_edges(&cell));
        let place = move |point: &[f64]| {
            let own =
                |k: usize| if has_edges[k] { substitute(point[k], strip) } else { (point[k], 1.0) };
            let [(u, a), (v, b)] = [0, 1].map(own);
            // The least weight keeps the sum of a few points' weights from vanishing.
            ([u, v], (a * b).max(f64::MIN_POSITIVE))
        };
        let points = square(count, [false; 2])?;
        let rows = points.clone().map_rows((2, 4), move |seed| {
            // Weights that sum to 1 are exact for a constant. The bias is of the second order.
            let (mut generator, mut block, mut total) = (points.generator(seed)?, [0.0; 512], 0.0);
            for first in (0..count).step_by(256) {
                let block = &mut block[..2 * (count - first).min(256) as usize];
                generator.fill(first, block)?;
                total += block.chunks_exact(2).map(|point| place(point).1).sum::<f64>();
            }
            let cell = Arc::clone(&cell);
            Ok(move |_, point: &[f64], row: &mut [f64]| {
                let (cube, weight) = place(point);
                cell.map_row(&cube, &mut row[..3]);
                row[3] = weight / total;
            })
        });
        Ok(RuleDesign::new(rows, count, 3, 0).on_circle())
    }
}
