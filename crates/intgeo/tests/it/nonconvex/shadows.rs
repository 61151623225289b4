//! Shadows and Crofton areas of meshes.

use intgeo::{Integrator, Stop};

use super::shapes::*;

const DEFAULT: Integrator<'static> = Integrator::new();

#[test]
fn two_stacked_cubes_cast_2_2_and_1() {
    for (seed, height) in [(0, 1.0), (1, 1.5), (2, 1e6)] {
        let soup = [cube([0.0; 3], 1.0), cube([0.0, 0.0, height], 1.0)].concat();
        let (plain, other) = (mesh(&soup), mesh(&rewound(&soup, seed)));
        for (axis, exact) in
            [([1.0, 0.0, 0.0], 2.0), ([0.0, -3.0, 0.0], 2.0), ([0.0, 0.0, 1e-300], 1.0)]
        {
            assert_agrees(plain.shadow_along(&axis, &DEFAULT).unwrap(), exact);
            assert_agrees(other.shadow_along(&axis, &DEFAULT).unwrap(), exact);
        }
    }
}

#[test]
fn a_convex_mesh_has_a_quarter_of_its_area() {
    for size in [[1.0; 3], [1.0, 2.0, 3.0], [1.0, 1.0, 1e-9], [1.0, 1e-2, 1e-2], [1.0, 1e-8, 1e-8]]
    {
        let [a, b, c] = size;
        let quarter = (a * b + b * c + c * a) / 2.0;
        for soup in [cuboid([0.0; 3], size), rotated(&cuboid([0.0; 3], size))] {
            let mesh = mesh(&soup);
            assert!((mesh.surface_area() / quarter - 4.0).abs() < 1e-6);
            assert_agrees(mesh.mean_shadow(&DEFAULT).unwrap(), quarter);
        }
    }
}

#[test]
fn overlap_counts_once() {
    let sheet = &cube([0.0; 3], 1.0)[..2];
    assert_agrees(mesh(&sheet.repeat(7)).mean_shadow(&DEFAULT).unwrap(), 0.5);
    let ribbon = rotated(&mapped(sheet, |p| Point::new(p.x, p.y * 1e-5, 0.0)));
    assert_agrees(mesh(&ribbon.repeat(7)).mean_shadow(&DEFAULT).unwrap(), 0.5e-5);
    let filled = [cube([0.0; 3], 2.0), scatter(200, 0.9, 0)].concat();
    assert_agrees(mesh(&filled).mean_shadow(&DEFAULT).unwrap(), 6.0);
}

#[test]
fn small_and_distant_parts_are_not_missed() {
    let pair = mesh(&[cube([0.0; 3], 1.0), cube([1e9, -2e9, 3e9], 0.125)].concat());
    assert_agrees(pair.mean_shadow(&DEFAULT).unwrap(), pair.surface_area() / 4.0);
    assert_agrees(pair.crofton_surface_area(&within(1e-2)).unwrap(), pair.surface_area());

    let dust = mesh(&scatter(3000, 1e-7, 1));
    assert_agrees(dust.mean_shadow(&DEFAULT).unwrap(), dust.surface_area() / 2.0);

    let wire = cuboid([5.0; 3], [1e6, 1e-7, 1e-7]);
    let kite = mesh(&[wire, cube([1e5, 3e5, 0.0], 1.0)].concat());
    assert_agrees(kite.mean_shadow(&DEFAULT).unwrap(), kite.surface_area() / 4.0);
}

#[test]
fn position_and_scale_are_harmless() {
    let soup = [cube([0.0; 3], 1.0), cube([1.0, 0.0, 0.0], 1.0)].concat();
    for (scale, shift) in [(1e20, 0.0), (1e-20, 0.0), (1.0, 1e14), (1e-80, -3.0), (1e80, 7.0)] {
        let mesh = mesh(&mapped(&soup, |point| point.add_scalar(shift) * scale));
        assert!((mesh.surface_area() / (scale * scale) - 12.0).abs() < 1e-13);
        assert_agrees(mesh.mean_shadow(&DEFAULT).unwrap(), 2.5 * scale * scale);
        assert_exact(mesh.volume(&DEFAULT).unwrap().unwrap(), 2.0 * scale * scale * scale);
    }
}

/// The shadow along z. Between the abscissae of the corners and of the edges' crossings, the
/// length of a cut is linear, so the midpoint rule is exact.
fn shadow_by_strips(soup: &[[Point; 3]]) -> f64 {
    let sides =
        |&[a, b, c]: &[Point; 3]| [(a, b), (b, c), (c, a)].map(|(p, q)| (p.xy(), (q - p).xy()));
    let edges: Vec<_> = soup.iter().flat_map(sides).collect();
    let mut stops: Vec<_> = edges.iter().map(|(p, _)| p.x).collect();
    for (p, d) in &edges {
        let along = edges.iter().map(|(q, e)| (q - p).perp(e) / d.perp(e));
        stops.extend(along.filter(|t| (0.0..1.0).contains(t)).map(|t| p.x + t * d.x));
    }
    stops.sort_by(f64::total_cmp);
    let cut = |x: f64| {
        let span = |triangle| {
            let crossed = sides(triangle).into_iter().filter(|(p, d)| (p.x < x) != (p.x + d.x < x));
            let ys = crossed.map(|(p, d)| p.y + (x - p.x) / d.x * d.y);
            ys.map(|y| (y, y)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        };
        let mut spans: Vec<_> = soup.iter().filter_map(span).collect();
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        let add = |(sum, top): (f64, f64), &(low, high): &(f64, f64)| {
            (sum + (high - low.max(top)).max(0.0), top.max(high))
        };
        spans.iter().fold((0.0, f64::MIN), add).0
    };
    stops.windows(2).map(|x| (x[1] - x[0]) * cut(x[0].midpoint(x[1]))).sum()
}

/// A clump, and a far-flung row of doubled triangles.
fn clumps(seed: u64) -> Soup {
    let clump = |i| mapped(&scatter(1, 1.0, seed + i).repeat(2), |p| p.add_scalar(1e3 * i as f64));
    (0..40).flat_map(clump).chain(scatter(10, 2.0, seed)).collect()
}

#[test]
fn soups_agree_with_a_sum_over_strips() {
    let rotation = intgeo::nalgebra::Rotation3::from_euler_angles(0.4, -1.1, 2.0);
    let direction = rotation.inverse() * Point::z();
    for (soup, tolerance) in [
        (scatter(3, 1.0, 0), 1e-6),
        (scatter(20, 1.0, 1), 1e-6),
        (scatter(20, 0.3, 2), 1e-6),
        (torus(4), 1e-6),
        (clumps(3), 2e-3),
    ] {
        let exact = shadow_by_strips(&mapped(&soup, |point| rotation * point));
        assert_agrees(
            mesh(&soup).shadow_along(direction.as_slice(), &within(tolerance)).unwrap(),
            exact,
        );
    }
}

#[test]
fn mean_shadows_agree_with_sums_over_strips() {
    use grassmann::Grassmann;
    let clump = scatter(6, 2.0, 4);
    let slow = within(2e-3).integrate(&Grassmann::new(3, 2).unwrap(), |plane| {
        shadow_by_strips(&mapped(&clump, |p| {
            Point::from_fn(|i, _| plane.basis().column(i % 2).dot(&p))
        }))
    });
    let slow = slow.unwrap();
    // One clump is cut by planes. Forty, far apart, are met by lines.
    for copies in [1, 40] {
        let copy = |i: i32| mapped(&clump, |p| p + Point::new(i.into(), (i * i).into(), 0.0) * 1e5);
        let fast = mesh(&(0..copies).flat_map(copy).collect::<Soup>()).mean_shadow(&within(2e-3));
        let fast = fast.unwrap().scaled(1.0 / f64::from(copies));
        assert!(
            (fast.value - slow.value).abs() < 2.0 * fast.error.hypot(slow.error),
            "{fast}, {slow}"
        );
    }
}

#[test]
fn a_shadow_of_many_pieces_is_merged() {
    let slat =
        |i| cuboid([0.0, f64::from(i % 400) + f64::from(i / 400) / 4.0, 0.0], [400.0, 0.5, 1.0]);
    let fence: Soup = (0..800).flat_map(slat).collect();
    for swap in [false, true] {
        let fence = mesh(&mapped(&fence, |p| if swap { p.yxz() } else { p }));
        let shadow = fence.shadow_along(&[0.0, 0.0, 1.0], &DEFAULT.with_count(256)).unwrap();
        assert!((shadow.value - 120_000.0).abs() < 2.0 * shadow.error + 1e-6, "{shadow}");
    }
}

#[test]
fn intervals_cover_the_truth() {
    let block = mesh(&rotated(&cuboid([0.0; 3], [1.0, 2.0, 3.0])));
    assert_covers(5.5, |seed| block.mean_shadow(&within(1e-2).with_seed(seed)).unwrap());
    assert_covers(22.0, |seed| block.crofton_surface_area(&within(4e-2).with_seed(seed)).unwrap());

    // One line in 600 crosses two of these triangles, and all others cross one.
    let mut dust = scatter(600, 1e-7, 5);
    let exact = mesh(&dust).surface_area() / 2.0;
    dust.push(dust[0]);
    let dust = mesh(&dust);
    assert_covers(exact, |seed| dust.mean_shadow(&within(2.5e-3).with_seed(seed)).unwrap());
}

#[test]
fn crossings_give_the_area() {
    for soup in [torus(12), scatter(50, 0.5, 6), cube([0.0; 3], 1.0)[..1].to_vec()] {
        let mesh = mesh(&soup);
        assert_agrees(mesh.crofton_surface_area(&within(5e-3)).unwrap(), mesh.surface_area());
    }
    let needle = mesh(&cuboid([0.0; 3], [1.0, 1e-9, 1e-9]));
    let area = needle.crofton_surface_area(&DEFAULT.with_point_budget(1000)).unwrap();
    assert!(area.stop == Stop::PointBudget && area.contains(needle.surface_area()), "{area}");
}

#[test]
fn what_has_no_area_casts_no_shadow() {
    let (a, b) = (Point::zeros(), Point::new(1.0, 2.0, 4.0));
    for soup in [[[a, a, a]], [[a, b, b * 2.0]]] {
        let mesh = mesh(&soup);
        assert_eq!((mesh.surface_area(), mesh.is_closed()), (0.0, false));
        assert_exact(mesh.mean_shadow(&DEFAULT).unwrap(), 0.0);
        assert_exact(mesh.crofton_surface_area(&DEFAULT).unwrap(), 0.0);
    }
    let sheet = mesh(&cube([0.0; 3], 1.0)[..2]);
    assert_exact(sheet.shadow_along(&[1.0, 1.0, 0.0], &DEFAULT).unwrap(), 0.0);
}

#[test]
fn large_meshes_agree_with_closed_forms() {
    // Seen from outside, each is a unit cube: nested in it are a soup and a fine surface.
    let ring = mapped(&torus(20), |point| (point / 3.0).add_scalar(0.5));
    for inner in [mapped(&scatter(2000, 1.0, 7), |point| point / 2.0), ring] {
        let mesh = mesh(&rotated(&[cube([0.0; 3], 1.0), inner].concat()));
        assert_covers(1.5, |seed| mesh.mean_shadow(&within(2e-2).with_seed(seed)).unwrap());
        assert_agrees(mesh.mean_shadow(&DEFAULT).unwrap(), 1.5);
    }
}

#[test]
fn a_round_soup_has_its_mean_shadow_along_any_direction() {
    let mut uniform = uniforms(8);
    let mut point = || loop {
        let point = Point::from_fn(|_, _| 2.0 * uniform() - 1.0);
        if point.norm() < 1.0 {
            return point;
        }
    };
    let mesh = mesh(&(0..30_000).map(|_| [point(), point(), point()]).collect::<Soup>());
    let fast = mesh.mean_shadow(&within(4e-3)).unwrap();
    let slow = mesh.shadow_along(&[1.0, 2.0, 3.0], &within(4e-3)).unwrap();
    // The soup is nearly a ball, so all its shadows are alike.
    assert!((fast.value / slow.value - 1.0).abs() < 1e-2, "{fast}, {slow}");
}
