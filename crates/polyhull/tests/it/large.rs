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
    let points = Random::new(9).rotate(&grid(&[1.0; 3], 40), 3, 3);
    let hull = Hull::new(&points, 3).unwrap();
    assert_eq!(hull.vertices(), [0, 39, 1560, 1599, 62400, 62439, 63960, 63999]);
    assert_volumes(&hull, &[1.0, 3.0, 3.0, 1.0], 1e-13);
}

#[test]
fn cylinders_and_cones_have_flat_ends() {
    let (count, mut random) = (5000, Random::new(10));
    let (circle, volumes) = polygon(count);
    let cylinder = product(&circle, 2, &[0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0], 1);
    let hull = Hull::new(&random.rotate(&cylinder, 3, 3), 3).unwrap();
    assert_volumes(&hull, &product_volumes(&volumes, &[1.0, 3.0]), 1e-11);
    assert_eq!((hull.vertices().len(), hull.facets().len()), (2 * count, count + 2));

    let cone = [product(&circle, 2, &[0.0], 1), vec![0.0, 0.0, 3.0]].concat();
    let hull = Hull::new(&random.rotate(&cone, 3, 3), 3).unwrap();
    assert_close(hull.volume(), volumes[2], 1e-12);
    assert_eq!((hull.vertices().len(), hull.facets().len()), (count + 1, count + 1));
}

#[test]
fn culling_a_cloud_keeps_every_vertex() {
    let mut random = Random::new(11);
    for d in 2..=4 {
        // A filled cube, and a long ball with a dense core that is far from the origin.
        let directions = random.on_sphere(40_000, d);
        let cube: Vec<f64> = directions.iter().map(|x| (1e4 * x).fract()).collect();
        let stretch = |i: usize| if i.is_multiple_of(d) { 50.0 } else { 1.0 };
        let ball = (0..cube.len()).map(|i| 1e3 + stretch(i) * directions[i] * cube[i / d].powi(3));
        for points in [ball.collect(), cube] {
            // Each half is too small to be culled, and the hull is that of their vertices.
            let mut corners = Vec::new();
            for (half, first) in points.chunks(20_000 * d).zip([0, 20_000]) {
                corners.extend(Hull::new(half, d).unwrap().vertices().iter().map(|i| first + i));
            }
            let outer: Vec<f64> =
                corners.iter().flat_map(|i| &points[i * d..][..d]).copied().collect();
            let expected = Hull::new(&outer, d)
                .unwrap()
                .vertices()
                .iter()
                .map(|&i| corners[i])
                .collect::<Vec<_>>();
            assert_eq!(Hull::new(&points, d).unwrap().vertices(), expected);
        }
    }
}
