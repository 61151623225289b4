//! Flat, coplanar, repeated, distant and badly scaled input.

use polyhull::{Budget, Frame, Hull};

use crate::bodies::*;

#[test]
fn copies_of_one_point() {
    let hull = Hull::new(&[3.0, -1.0].repeat(4), 2).unwrap();
    assert_volumes(&hull, &[1.0], 0.0);
    assert_eq!(hull.vertices(), [0]);
    assert_eq!(hull.frame().origin(), [3.0, -1.0]);
    assert_eq!((hull.simplices().len(), hull.facets().len(), hull.volume()), (0, 0, 0.0));
}

#[test]
fn flat_bodies_are_measured_in_their_own_frame() {
    let mut random = Random::new(3);
    for (d, ambient) in [(1, 2), (1, 5), (2, 3), (3, 4), (4, 9), (2, 300)] {
        let points = random.rotate(&grid(&vec![1.0; d], 3), d, ambient);
        let hull = Hull::new(&points, ambient).unwrap();
        assert_volumes(&hull, &box_volumes(&vec![1.0; d]), 1e-12);
        assert_eq!((hull.vertices().len(), hull.volume()), (1 << d, 0.0));

        assert_eq!(Frame::within(&points, ambient, Budget::default()).unwrap().rank(), d);
        let frame = hull.frame();
        for (&index, local) in hull.vertices().iter().zip(hull.vertex_coordinates().chunks(d)) {
            for axis in 0..ambient {
                let steps = frame.basis().chunks(ambient).zip(local).map(|(b, y)| b[axis] * y);
                let restored = frame.origin()[axis] + steps.sum::<f64>();
                assert!((restored - points[index * ambient + axis]).abs() < 1e-13);
            }
        }
    }
}

#[test]
fn rotated_grids_give_the_cube() {
    for (d, seeds) in [(2, 50), (3, 300), (4, 20), (5, 2), (6, 2)] {
        for seed in 0..seeds {
            let points = Random::new(seed).rotate(&grid(&vec![1.0; d], 3), d, d);
            let hull = Hull::new(&points, d).unwrap();
            assert_volumes(&hull, &box_volumes(&vec![1.0; d]), 1e-12);
            assert_eq!((hull.vertices().len(), hull.facets().len()), (1 << d, 2 * d));
        }
    }
}

#[test]
fn position_and_scale_change_only_what_they_should() {
    let sides = [1.0, 2.0, 3.0];
    for ambient in [3, 5] {
        let points = Random::new(4).rotate(&grid(&sides, 3), 3, ambient);
        for (factor, shift) in [(1e20, 0.0), (1e-20, 0.0), (1e100, 0.0), (1e-100, 0.0), (1.0, 1e9)]
        {
            let moved: Vec<f64> = points.iter().map(|x| x * factor + shift).collect();
            let hull = Hull::new(&moved, ambient).unwrap();
            let tolerance = 1e-13 + 1e-15 * shift;
            assert_volumes(&hull, &box_volumes(&sides.map(|side| side * factor)), tolerance);
            assert_eq!((hull.vertices().len(), hull.facets().len()), (8, 6));
        }
    }
}

#[test]
fn an_exact_translation_loses_nothing() {
    let points: Vec<f64> = grid(&[2.0; 3], 3).iter().map(|x| x + 1e15).collect();
    assert_volumes(&Hull::new(&points, 3).unwrap(), &[1.0, 6.0, 12.0, 8.0], 1e-14);
}

#[test]
fn plates_and_needles_keep_their_thickness() {
    let mut random = Random::new(5);
    for thin in [1e-3, 1e-6, 1e-9] {
        for sides in [&[1.0, 1.0, thin][..], &[1.0, thin, thin], &[1.0, thin, 1.0, thin]] {
            let d = sides.len();
            let hull = Hull::new(&random.rotate(&grid(sides, 3), d, d), d).unwrap();
            assert_volumes(&hull, &box_volumes(sides), 1e-14 / thin);
            assert_eq!(hull.vertices().len(), 1 << d);
        }
    }
}

#[test]
fn coordinates_with_few_digits_give_measures_as_good() {
    for (d, digits) in [3, 4, 6].into_iter().flat_map(|d| [6, 10, 12, 14].map(|n| (d, n))) {
        let step = 0.1f64.powi(digits);
        let exact = Random::new(6).rotate(&grid(&vec![1.0; d], if d < 6 { 3 } else { 2 }), d, d);
        let rounded: Vec<f64> = exact.iter().map(|x| (x / step).round() * step).collect();
        let tolerance = 1e-12 + 30.0 * step;
        assert_volumes(&Hull::new(&rounded, d).unwrap(), &box_volumes(&vec![1.0; d]), tolerance);
    }
}

#[test]
fn of_equal_points_the_first_is_the_vertex_and_of_near_ones_just_one() {
    for d in 2..=6 {
        let points = Random::new(7).on_sphere(20, d);
        assert_eq!(Hull::new(&points.repeat(3), d).unwrap().vertices(), Vec::from_iter(0..20));
        let nudged = points.iter().map(|x| x.next_up());
        let both: Vec<f64> = points.iter().copied().chain(nudged).collect();
        assert_eq!(Hull::new(&both, d).unwrap().vertices().len(), 20);
    }
}
