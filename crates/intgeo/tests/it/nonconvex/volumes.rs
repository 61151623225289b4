//! The solid that a closed mesh bounds.

use std::time::Duration;

use intgeo::{Doubt, Estimate, Integrator, Opening};
use worklimit::Limit;

use super::shapes::*;

fn volume(soup: &[[Point; 3]]) -> Option<Estimate> {
    let mesh = mesh(soup);
    let volume = mesh.volume(&Integrator::new()).unwrap();
    assert_eq!(volume.is_some(), mesh.is_closed());
    volume
}

#[track_caller]
fn assert_volume(parts: &[Soup], exact: f64) {
    for seed in 0..4 {
        let soup = rewound(&parts.concat(), seed);
        assert_exact(volume(&soup).unwrap(), exact);
        let value = volume(&rotated(&soup)).unwrap().value;
        assert!((value - exact).abs() < 1e-12 * exact, "{value} against {exact}");
    }
}

#[test]
fn winding_does_not_matter() {
    let signed = torus(20).iter().map(|[a, b, c]| a.dot(&b.cross(c)) / 6.0).sum();
    assert_volume(&[torus(20)], signed);
    assert_volume(&[cube([0.0; 3], 1.0), cube([3.0; 3], 2.0)], 9.0);
}

#[test]
fn nested_surfaces_alternate() {
    let nest = [cube([0.0; 3], 7.0), cube([1.0; 3], 5.0), cube([2.0; 3], 3.0), cube([3.0; 3], 1.0)];
    assert_volume(&nest[..2], 343.0 - 125.0);
    assert_volume(&nest, 343.0 - 125.0 + 27.0 - 1.0);
    assert_volume(&[cube([1.0; 3], 1.0), cube([0.0; 3], 7.0), cube([4.0; 3], 2.0)], 334.0);

    // A cube in the hole of a torus is inside its box, and outside it.
    let ring = volume(&torus(10)).unwrap().value;
    assert_volume(&[torus(10), cube([-0.25; 3], 0.5)], ring + 0.125);
}

#[test]
fn solids_may_touch() {
    let first = cube([0.0; 3], 1.0);
    for low in [[1.0, 1.0, 1.0], [1.0, 1.0, 0.0], [0.0, 0.0, 1.0], [1.0, 0.25, 0.5]] {
        assert_volume(&[first.clone(), cube(low, 1.0)], 2.0);
    }
    // The shared face is cut along its other diagonal.
    assert_volume(&[first.clone(), cuboid([1.0, 0.0, 1.0], [-1.0, 1.0, 1.0])], 2.0);
    assert_volume(&[first, cube([0.25, 0.25, 1.0], 0.5)], 1.125);

    let cells = (0..27).filter(|i| i % 2 == 0);
    let board: Vec<_> =
        cells.map(|i| cube([i % 3, i / 3 % 3, i / 9].map(f64::from), 1.0)).collect();
    assert_volume(&board, 14.0);
}

#[test]
fn repeated_and_degenerate_triangles_change_nothing() {
    let mut soup = cube([0.0; 3], 1.0);
    assert_volume(&[soup.clone(), soup.clone()], 1.0);
    let [a, b, c] = soup.pop().unwrap();
    // One side of an edge is halved, and a triangle with no area closes the gap.
    let m = (a + b) / 2.0;
    soup.extend([[a, m, c], [m, b, c], [a, b, m], [a, a, c], [c * 9.0; 3], soup[0]]);
    assert_volume(&[soup], 1.0);
}

#[test]
fn zeros_of_either_sign_are_welded() {
    let mut soup = cube([0.0; 3], 1.0);
    soup[0][0] = -soup[0][0];
    assert_volume(&[soup], 1.0);
}

/// Checks the exact volume and boundary area, as written, rotated, and inside out. `other` is the
/// second interpretation.
#[track_caller]
fn assert_solid(parts: &[Soup], [volume, area]: [f64; 2], other: Option<(Doubt, f64)>) {
    let (soup, by) = (parts.concat(), Integrator::new());
    for mesh in [&soup, &rotated(&soup), &inverted(&soup)].map(|soup| mesh(soup)) {
        assert_exact(mesh.volume(&by).unwrap().unwrap(), volume);
        assert_exact(mesh.boundary_area(&by).unwrap().unwrap(), area);
        let found = mesh.ambiguity(&by).unwrap();
        assert_eq!(found.map(|found| found.doubt), other.map(|other| other.0));
        found.zip(other).inspect(|(found, other)| assert_exact(found.volume, other.1));
    }
}

#[test]
fn overlapping_solids_count_once() {
    let first = cube([0.0; 3], 1.0);
    for (others, exact) in [
        (cube([0.5; 3], 1.0), 1.875),
        (cube([0.5, 0.0, 0.0], 1.0), 1.5),
        (cuboid([0.25; 3], [0.5, 0.5, 0.8]), 1.0125),
        ([cube([0.5; 3], 1.0), cube([0.125; 3], 0.25)].concat(), 1.875 - 1.0 / 64.0),
    ] {
        assert_volume(&[first.clone(), others], exact);
    }
    let bar = |low: [f64; 2], high: [f64; 2]| block([low[0], low[1], 0.0], [high[0], high[1], 1.0]);
    let frame = [
        bar([0., 0.], [4., 1.]),
        bar([0., 3.], [4., 4.]),
        bar([0., 0.], [1., 4.]),
        bar([3., 0.], [4., 4.]),
    ];
    assert_solid(&frame, [12.0, 48.0], None);
}

#[test]
fn oblique_solids_cross_exactly() {
    // Kepler's stella octangula: two tetrahedra whose edges meet in their middles.
    let [a, b, c, d] =
        [[1., 1., 1.], [1., -1., -1.], [-1., 1., -1.], [-1., -1., 1.]].map(Point::from);
    let first = vec![[a, b, c], [a, d, b], [a, c, d], [b, d, c]];
    let second = inverted(&mapped(&first, |point| -point));
    assert_solid(&[first, second], [4.0, 12.0 * 3f64.sqrt()], None);

    // A plane of symmetry halves a torus. It passes through edges of the mesh, or between them.
    for steps in [24, 25] {
        let (ring, by) = (mesh(&torus(steps)), Integrator::new());
        let half = ring.volume(&by).unwrap().unwrap().value / 2.0;
        let found = volume(&[torus(steps), block([-2.0, 0.0, -1.0], [2.0, 2.0, 1.0])].concat());
        assert_exact(found.unwrap(), 16.0 + half);
    }
}

#[test]
fn a_surface_that_crosses_itself_counts_once() {
    let prism = |outline: &[[f64; 2]]| {
        let at = |i: usize, z| {
            Point::new(outline[i % outline.len()][0], outline[i % outline.len()][1], z)
        };
        let sides = (0..outline.len())
            .flat_map(|i| halves([at(i, 0.), at(i + 1, 0.), at(i + 1, 1.), at(i, 1.)]));
        let ends = (2..outline.len()).flat_map(|i| {
            [[at(0, 0.), at(i, 0.), at(i - 1, 0.)], [at(0, 1.), at(i - 1, 1.), at(i, 1.)]]
        });
        sides.chain(ends).collect::<Soup>()
    };
    // The outline winds twice around the square from (1, 1) to (2, 2).
    let looped =
        prism(&[[0., 0.], [2., 0.], [2., 2.], [1., 2.], [1., 1.], [3., 1.], [3., 3.], [0., 3.]]);
    assert_solid(&[looped], [8.0, 28.0], None);
    // The lobes of a bow tie are wound against each other.
    let bow = prism(&[[0., 0.], [2., 2.], [2., 0.], [0., 2.]]);
    assert_solid(&[bow], [2.0, 8.0 + 4.0 * 2f64.sqrt()], None);
}

#[test]
fn cavities_follow_the_winding() {
    let (outer, inner) = (block([0.0; 3], [4.0; 3]), block([1.0; 3], [3.0; 3]));
    let hollow = [outer, inverted(&inner)].concat();
    assert_solid(std::slice::from_ref(&hollow), [56.0, 120.0], None);
    assert_solid(&[hollow.clone(), inverted(&hollow)], [56.0, 120.0], Some((Doubt::Nested, 64.0)));
    assert_solid(&[hollow.clone(), inner], [64.0, 96.0], None);
    // A rod across the cavity, one that also leaves the body, and a core that lies on its floor.
    let rod = |top| block([1.5, 1.5, 0.5], [2.5, 2.5, top]);
    assert_solid(&[hollow.clone(), rod(3.5)], [58.0, 126.0], None);
    assert_solid(&[hollow.clone(), rod(5.0)], [59.0, 130.0], None);
    assert_solid(&[hollow, block([1.0; 3], [3.0, 3.0, 2.0])], [60.0, 112.0], None);
}

#[test]
fn a_second_interpretation_is_reported() {
    let (outer, inner) = (block([0.0; 3], [4.0; 3]), block([1.0; 3], [3.0; 3]));
    assert_solid(&[outer.clone(), inner], [56.0, 120.0], Some((Doubt::Nested, 64.0)));
    let mirrored = inverted(&block([3.0; 3], [5.0; 3]));
    assert_solid(&[outer.clone(), mirrored], [71.0, 114.0], Some((Doubt::Inverted, 70.0)));
    // Apart from the others, a part may be wound either way.
    assert_solid(&[outer, inverted(&block([4.0, 0.0, 0.0], [5.0, 1.0, 1.0]))], [65.0, 100.0], None);
}

#[test]
fn walls_and_fins_add_nothing() {
    let (left, right) = (quads([0.0; 3], [1.0; 3]), quads([1.0, 0.0, 0.0], [2.0, 1.0, 1.0]));
    let soup = |quads: &[[Point; 4]]| quads.iter().copied().flat_map(halves).collect::<Soup>();
    assert_solid(&[soup(&left), soup(&right[1..])], [2.0, 10.0], None);
    let fin = soup(&right[2..3]);
    assert_solid(&[soup(&left), inverted(&fin), fin], [1.0, 6.0], None);
}

#[test]
fn a_sheet_with_two_sides_encloses_nothing() {
    let solid = block([0.0; 3], [1.0; 3]);
    let both_sides = |soup: &[[Point; 3]]| [soup.to_vec(), inverted(soup)].concat();
    // Each lies apart, at a corner, through the solid or within it.
    for (low, high) in [(2.0, 3.0), (1.0, 2.0), (0.5, 1.5), (0.25, 0.75)] {
        let other = block([low; 3], [high; 3]);
        let [a, b, c, d] = quads([low; 3], [high; 3])[0];
        let quad = [halves([a, b, c, d]), halves([d, c, b, a])].concat();
        for sheet in [both_sides(&other[..1]), both_sides(&other[..10]), other[..1].repeat(2), quad]
        {
            let whole = [solid.clone(), sheet].concat();
            for soup in [rotated(&whole), whole] {
                let found = volume(&soup).unwrap();
                assert!((found.value - 1.0).abs() < 1e-12, "{low}: {found}");
                let area = mesh(&soup).boundary_area(&Integrator::new()).unwrap().unwrap();
                assert!((area.value - 6.0).abs() < 1e-12, "{low}: {area}");
            }
        }
        assert_exact(volume(&both_sides(&[&solid[..], &other[..2]].concat())).unwrap(), 1.0);
    }
    // These may be solids with holes, and there is no solid beside the last.
    let far = mapped(&torus(20), |p| p.add_scalar(9.0));
    assert_eq!(volume(&[solid.clone(), both_sides(&far[1..])].concat()), None);
    assert_eq!(volume(&both_sides(&[&solid[..], &block([2.0; 3], [3.0; 3])[2..]].concat())), None);
    assert_eq!(volume(&both_sides(&solid[..1])), None);
}

#[test]
fn the_search_for_the_solid_ends_with_the_threads_limit() {
    let late = Limit::NONE.within(Duration::ZERO);
    assert_eq!(late.scope(|| mesh(&torus(20)).opening()), Some(Opening::OutOfTime));
    assert_exact(late.scope(|| volume(&cube([0.0; 3], 2.0))).unwrap(), 8.0);
}

#[test]
fn the_back_of_a_bent_quad_may_have_the_other_diagonal() {
    let bend = |p: Point| p + Point::z() * (0.1 * p.x * p.y * p.z);
    let fronts = quads([0.0; 3], [1.0; 3]).map(|quad| quad.map(bend));
    let backs = fronts.map(|[a, b, c, d]| [d, c, b, a]);
    let found = volume(&[fronts, backs].concat().into_iter().flat_map(halves).collect::<Soup>());
    let diagonals = [1.0 + 0.1 / 6.0, 1.0 + 0.1 / 3.0];
    assert!(
        diagonals.iter().any(|exact| (found.unwrap().value - exact).abs() < 1e-14),
        "{found:?}"
    );
}

#[test]
fn thin_and_distant_parts_keep_their_measures() {
    let foil = |z: f64| block([0.0, 0.0, z], [1.0, 1.0, z + 1e-8]);
    assert_exact(volume(&[foil(0.0), foil(1e-8)].concat()).unwrap(), 2e-8);
    let far = [block([1e9; 3], [1e9 + 2.0; 3]), block([1e9 + 1.0; 3], [1e9 + 3.0; 3])].concat();
    assert_exact(volume(&far).unwrap(), 15.0);
    let both = volume(&[far, cube([0.0; 3], 1.0)].concat()).unwrap();
    assert!(both.contains(16.0) && both.error < 1e-5, "{both}");
}

#[test]
fn a_turned_cylinder_of_slivers_is_exact() {
    let count = 20_000;
    let at = |i: u32, z| {
        let (sin, cos) =
            (std::f64::consts::TAU * f64::from(i % count) / f64::from(count)).sin_cos();
        Point::new(cos, sin, z)
    };
    let sector = |i| {
        let ends = [
            [Point::zeros(), at(i + 1, 0.), at(i, 0.)],
            [Point::z() * 5.0, at(i, 5.), at(i + 1, 5.)],
        ];
        [halves([at(i, 0.), at(i + 1, 0.), at(i + 1, 5.), at(i, 5.)]), ends].concat()
    };
    let found = volume(&rotated(&(0..count).flat_map(sector).collect::<Soup>())).unwrap();
    assert_eq!(found.stop, intgeo::Stop::Exact);
    assert!((found.value - 2.5 * f64::from(count) * at(1, 0.0).y).abs() < 1e-11);
}

#[test]
fn lines_measure_what_has_too_many_pieces() {
    // Three families of 40 plates, each half as thick as its period, leave 40³ small cubes empty.
    let plate = |i: usize| {
        let (mut low, mut high) = ([0.0; 3], [80.0; 3]);
        (low[i % 3], high[i % 3]) = ((i / 3 * 2) as f64, (i / 3 * 2 + 1) as f64);
        block(low, high)
    };
    let mesh = mesh(&rotated(&(0..120).flat_map(plate).collect::<Soup>()));
    assert_agrees(mesh.volume(&within(3e-3)).unwrap().unwrap(), 7.0 * 64_000.0);
    // The cubes at the three far sides are open.
    let area = 6.0 * (6400.0 + 64_000.0 - 1600.0);
    assert_agrees(mesh.boundary_area(&within(3e-3)).unwrap().unwrap(), area);
}
