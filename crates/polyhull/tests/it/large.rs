//! Inputs large enough to be sorted and refined a block at a time.

use std::f64::consts::PI;

use polyhull::Hull;

use crate::bodies::*;

#[test]
fn every_point_of_a_sphere_is_a_vertex() {
    let count = 40_000;
    let points = Random::new(8).on_sphere(count, 3);
    let hull = Hull::new(&points.repeat(2), 3).unwrap();
    assert_eq!(hull.vertices(), Vec::from_iter(0..count));
    assert_eq!(hull.facets().len(), 2 * count - 4);
    assert_volumes(&hull, &[1.0, 4.0, 2.0 * PI, 4.0 * PI / 3.0], 20.0 / count as f64);
    for simplex in hull.simplices() {
        for corner in simplex.corners() {
            let point = &hull.vertex_coordinates()[3 * corner..][..3];
            assert!((dot(simplex.normal(), point) - simplex.offset()).abs() < 1e-13);
        }
    }
}

#[test]
fn a_fine_grid_has_eight_vertices() {
    let points = Random::new(9).turn(&grid(&[1.0; 3], 40), 3, 3);
    let hull = Hull::new(&points, 3).unwrap();
    assert_eq!(hull.vertices(), [0, 39, 1560, 1599, 62400, 62439, 63960, 63999]);
    assert_volumes(&hull, &[1.0, 3.0, 3.0, 1.0], 1e-13);
}

#[test]
fn cylinders_and_cones_have_flat_ends() {
    let (count, mut random) = (5000, Random::new(10));
    let (circle, volumes) = polygon(count);
    let cylinder = product(&circle, 2, &[0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0], 1);
    let hull = Hull::new(&random.turn(&cylinder, 3, 3), 3).unwrap();
    assert_volumes(&hull, &product_volumes(&volumes, &[1.0, 3.0]), 1e-11);
    assert_eq!((hull.vertices().len(), hull.facets().len()), (2 * count, count + 2));

    let cone = [product(&circle, 2, &[0.0], 1), vec![0.0, 0.0, 3.0]].concat();
    let hull = Hull::new(&random.turn(&cone, 3, 3), 3).unwrap();
    assert_close(hull.volume(), volumes[2], 1e-12);
    assert_eq!((hull.vertices().len(), hull.facets().len()), (count + 1, count + 1));
}
