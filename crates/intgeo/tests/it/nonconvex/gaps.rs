//! Cracks that are closed, and holes that are reported.

use intgeo::{Integrator, Opening, Stop};

use super::shapes::*;

/// The number of holes, their perimeter and their area.
#[track_caller]
fn holes(soup: &[[Point; 3]]) -> (usize, f64, f64) {
    let (mesh, by) = (mesh(soup), Integrator::new());
    assert!(!mesh.is_closed());
    assert_eq!((mesh.volume(&by), mesh.boundary_area(&by)), (Ok(None), Ok(None)));
    match mesh.opening() {
        Some(Opening::Holes { count, perimeter, area, .. }) => (count, perimeter, area),
        opening => panic!("{opening:?}"),
    }
}

/// A unit cube whose lid is raised by `gap`.
fn raised_lid(gap: f64) -> Soup {
    let soup = block([0.0; 3], [1.0; 3]);
    [&soup[..10], &mapped(&soup[10..], |point| point + Point::z() * gap)].concat()
}

#[test]
fn a_gap_at_the_size_of_rounding_is_closed_and_bounds_the_error() {
    let volume = |gap| mesh(&raised_lid(gap)).volume(&Integrator::new()).unwrap().unwrap();
    assert_exact(volume(1e-15), 1.0);
    for gap in [1e-9, 1e-7, 1e-5] {
        let found = volume(gap);
        assert!(found.contains(1.0) && found.contains(1.0 + gap), "{found}");
        assert!(found.stop == Stop::Exact && found.error < 10.0 * gap, "{found}");
    }
    assert_eq!(holes(&raised_lid(1e-3)), (2, 8.0, 2.0));
}

#[test]
fn a_gap_of_one_step_of_single_precision_is_closed_far_from_the_origin() {
    let far = |gap| mapped(&raised_lid(gap), |point| point.add_scalar(2000.0));
    let step = f64::from(2001f32.next_up()) - 2001.0;
    assert!(mesh(&far(step)).volume(&Integrator::new()).unwrap().unwrap().contains(1.0));
    assert_eq!(holes(&far(8.0 * step)).0, 2);
}

#[test]
fn t_junctions_are_closed() {
    // Each face of a cube is cut into its own number of strips, so no two agree along an edge.
    let strips = |([a, b, c, d], count): ([Point; 4], u32)| {
        let across =
            move |i| [(a, b), (d, c)].map(|(p, q)| p + (q - p) * (f64::from(i) / f64::from(count)));
        (0..count).flat_map(move |i| {
            halves([across(i)[0], across(i + 1)[0], across(i + 1)[1], across(i)[1]])
        })
    };
    let soup: Soup = quads([0.0; 3], [1.0; 3]).into_iter().zip(2..).flat_map(strips).collect();
    let single = mapped(&rotated(&soup), |point| point.map(|x| f64::from((x + 300.0) as f32)));
    let printed = mapped(&rotated(&soup), |point| point.map(|x| (x * 1e4).round() / 1e4));
    for (soup, error) in [(rotated(&soup), 1e-14), (soup, 1e-14), (single, 1e-4), (printed, 3e-4)] {
        let (mesh, by) = (mesh(&rewound(&soup.repeat(2), 1)), Integrator::new());
        let (volume, area) =
            (mesh.volume(&by).unwrap().unwrap(), mesh.boundary_area(&by).unwrap().unwrap());
        assert!((volume.value - 1.0).abs() < error, "{volume}");
        assert!((area.value - 6.0).abs() < 6.0 * error, "{area}");
    }
}

#[test]
fn a_narrow_slit_between_solids_stays() {
    let pair = [block([0.0; 3], [1.0; 3]), block([1.0001, 0.0, 0.0], [2.0001, 1.0, 1.0])].concat();
    for soup in [rotated(&pair), pair] {
        assert_exact(mesh(&soup).boundary_area(&Integrator::new()).unwrap().unwrap(), 12.0);
    }
}

#[test]
fn holes_have_their_size() {
    let soup = block([0.0; 3], [10.0; 3]);
    assert_eq!(holes(&soup[2..]), (1, 40.0, 100.0));
    assert_eq!(holes(&rewound(&soup[4..], 0)), (2, 80.0, 200.0));
    assert_eq!(holes(&soup[..2].repeat(2)), (1, 40.0, 100.0));
    assert_eq!(holes(&[soup, scatter(1, 1.0, 0)].concat()).0, 1);
    // One missing triangle among 20,000.
    let ring = torus(100);
    let ([a, b, c], (count, _, area)) = (ring[0], holes(&ring[1..]));
    assert!(count == 1 && (area - (b - a).cross(&(c - a)).norm() / 2.0).abs() < 1e-15);
}

#[test]
fn a_one_sided_surface_has_no_volume() {
    let points = scatter(2, 1.0, 1).concat();
    let projective_plane =
        (0..5).flat_map(|i| [[5, i, (i + 1) % 5], [i, (i + 1) % 5, (i + 3) % 5]]);
    let mesh = mesh(&projective_plane.map(|face| face.map(|i| points[i])).collect::<Soup>());
    assert_eq!(mesh.opening(), Some(Opening::OneSided));
    assert_eq!(mesh.volume(&Integrator::new()), Ok(None));
}
