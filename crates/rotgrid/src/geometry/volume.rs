//! The measure of a Voronoi cell on the sphere.

use std::f64::consts::PI;

use pointgroup::vector::{Vector, add_scaled, cross, dot, norm, scaled, sub, unit};

use super::cell::{Cell, Plane};

/// The share of the sphere that an enclosed cell takes.
pub(crate) fn share<const D: usize>(cell: &Cell<D>) -> f64 {
    let mut sum = 0.0;
    for &index in &cell.live {
        let vertex = &cell.vertices[index as usize];
        for slot in (0..D - 1).filter(|&slot| vertex.next[slot] > index) {
            let ends = [vertex.at, cell.vertices[vertex.next[slot] as usize].at];
            sum += if D == 3 {
                triangle(&ends) / (4.0 * PI)
            } else {
                let [a, b] = [1, 2].map(|k| &cell.planes[vertex.planes[(slot + k) % 3] as usize]);
                (wedge(a, b, &ends) + wedge(b, a, &ends)) / (2.0 * PI * PI)
            };
        }
    }
    sum
}

/// The solid angle between the site and an edge, by the formula of Van Oosterom and Strackee.
fn triangle([a, b]: &[Vector<3>; 2]) -> f64 {
    let (to_a, to_b) = ((1.0 + dot(a, a)).sqrt(), (1.0 + dot(b, b)).sqrt());
    2.0 * libm::atan2(norm(&cross(a, b)), to_a * to_b + to_a + to_b + 1.0 + dot(a, b))
}

/// The signed volume on S³ of the tetrahedron between the site, its foot on `face`, and the edge
/// that `face` shares with `other`.
///
/// The chart's volume element is du / (1 + |u|²)². Let the face be at the distance h from the
/// site, and the edge at a from the foot. Two of the three integrals are elementary, and leave
/// (a·h/2) ∫ (atan(h)/h − atan(s)/s) / (s² − h²) dt along the edge, with s² = h² + a² + t².
fn wedge(face: &Plane, other: &Plane, ends: &[Vector<3>; 2]) -> f64 {
    let length = norm(&sub(&ends[1], &ends[0]));
    let normal = unit(&face.normal);
    let outward = add_scaled(&other.normal, -dot(&other.normal, &normal), &normal);
    if length == 0.0 || norm(&outward) == 0.0 {
        return 0.0;
    }
    let h = face.offset / norm(&face.normal);
    let a = dot(&unit(&outward), &ends[0]);
    let (foot, at_foot) = (scaled(h, &normal), libm::atan(h) / h);
    let integrand = |fraction: f64| {
        let offset = sub(&add_scaled(&ends[0], fraction, &sub(&ends[1], &ends[0])), &foot);
        let square = dot(&offset, &offset).max(f64::MIN_POSITIVE);
        let s = (h * h + square).sqrt();
        // Past the range of rounding, the quotient would be noise over nearly nothing.
        if square < 1e-16 { 0.0 } else { (at_foot - libm::atan(s) / s) / square }
    };
    // The integrand's singularities are at least 1 away, so on pieces of length 0.1 the
    // four-point Gauss–Legendre rule is good to about 10⁻¹².
    const RULE: [(f64, f64); 2] = [
        (0.339_981_043_584_856_3, 0.652_145_154_862_546_1),
        (0.861_136_311_594_052_6, 0.347_854_845_137_453_9),
    ];
    let pieces = (length / 0.1).ceil();
    let mut sum = 0.0;
    for piece in 0..pieces as usize {
        for (node, weight) in RULE {
            let [left, right] = [-node, node].map(|x| (piece as f64 + 0.5 + x / 2.0) / pieces);
            sum += weight / 2.0 * (integrand(left) + integrand(right));
        }
    }
    a * h / 2.0 * sum * length / pieces
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::mesh::for_each_cell;
    use crate::meter::Meter;
    use pointgroup::parts::{Action, Class, Family};
    use pointgroup::vector::resized;

    /// Grids scale their weights to sum to 1, which would hide an error here.
    fn total<const D: usize>(class: Class) -> f64 {
        let action = Action::<D>::new(class);
        let site = |i| unit(&resized(&[1.0, 2.3, 3.7, 5.1].map(|x| libm::sin(x * f64::from(i)))));
        let sites: Vec<Vector<D>> = (1..12).map(site).collect();
        let (mut total, mut go_on) = (0.0, |_| std::ops::ControlFlow::Continue(()));
        let meter = &mut Meter::new(1, &mut go_on);
        for_each_cell(&action, &sites, 3.0, meter, |view| total += share(view.cell)).unwrap();
        total * action.maps.len() as f64
    }

    #[test]
    fn the_cells_fill_the_sphere() {
        for family in [Family::Cyclic(1), Family::Tetrahedral, Family::Icosahedral] {
            let class = Class::proper(family).with_inversion();
            assert!((total::<4>(class) - 1.0).abs() < 1e-11);
            assert!((total::<3>(class) - 1.0).abs() < 1e-11);
        }
    }
}
