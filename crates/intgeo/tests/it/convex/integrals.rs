use intgeo::{ConvexBody, Formula, Grassmann, Integrator, Measurer, Method, Space, Stop};
use orthoseq::Orthogonal;

use super::support::*;

const SIX_SIMPLEX: [f64; 7] = [
    1.0,
    3.183_599_964_928,
    3.255_989_115_795,
    1.490_743_481_854,
    0.333_419_322_103_2,
    0.035_206_207_261_6,
    1.0 / 720.0,
];

#[test]
fn the_six_simplex_meets_the_default_tolerance() {
    let measures = Measurer::new().measure(&polytope(&simplex(6), 6)).unwrap();
    assert_agree(&measures, &SIX_SIMPLEX, 1.01e-3);
    for (order, volume) in measures.intrinsic_volumes().iter().enumerate() {
        let stop = if (1..3).contains(&order) { Stop::Tolerance } else { Stop::Exact };
        assert_eq!(volume.unwrap().stop, stop);
    }
}

#[test]
fn kubota_samples_all_but_the_ends() {
    let measures = sampled(&polytope(&simplex(6), 6), Formula::Kubota, 1 << 14);
    assert_agree(&measures, &SIX_SIMPLEX, 1e-2);
    let points: Vec<_> = measures.intrinsic_volumes().iter().map(|v| v.unwrap().points).collect();
    assert_eq!(points, [0, 1 << 14, 1 << 14, 1 << 14, 1 << 14, 1 << 14, 0]);
}

#[test]
fn kubota_crofton_and_the_closed_forms_agree() {
    let bodies = [
        polytope(&[3.0, -1.0], 1),
        polytope(&kirkman(), 3),
        polytope(&cube(4), 4),
        polytope(&rotated(&on_sphere(30, 3, 0), 3, 7, 0), 7),
        ConvexBody::ball(3.0, 3).unwrap(),
        ConvexBody::ellipsoid(&[1.0, 2.0, 0.0, 1.5, 2.5, 2.0]).unwrap(),
        ConvexBody::cuboid(&[1.0, 2.0, 1.5, 1.0, 2.0]).unwrap(),
        ConvexBody::zonotope(&on_sphere(7, 3, 1), 3).unwrap(),
    ];
    for body in bodies {
        let expected = exact(&body);
        assert_agree(&sampled(&body, Formula::Kubota, 1 << 12), &expected, 1e-2);
        let by_flats = sampled(&body, Formula::Crofton, 1 << 15);
        assert_agree(&by_flats, &expected, 5e-2);
        assert_eq!(by_flats.intrinsic_volume(1).unwrap().points, 1 << 15);
    }
}

#[test]
fn kubota_and_crofton_agree_where_there_is_no_closed_form() {
    let body = polytope(&on_sphere(25, 6, 2), 6);
    let [a, b] =
        [(Formula::Kubota, 1 << 12), (Formula::Crofton, 1 << 15)].map(|(formula, count)| {
            let measurer = Measurer::new().with_formula(formula).with_orders(&[1, 2]);
            measurer.with_integrator(Integrator::new().with_count(count)).measure(&body).unwrap()
        });
    for order in [1, 2] {
        let [a, b] = [&a, &b].map(|measures| measures.intrinsic_volume(order).unwrap());
        assert!(a.value != b.value && b.error < 0.02 * b.value);
        assert!((a.value - b.value).abs() < 2.0 * a.error.hypot(b.error), "{a} and {b}");
    }
}

#[test]
fn every_method_and_seed_is_passed_on() {
    let (body, mut values) = (polytope(&cube(3), 3), Vec::new());
    for (&method, seed) in Method::ALL.iter().flat_map(|method| [(method, 0), (method, 1)]) {
        let integrator = Integrator::new().with_method(method).with_seed(seed).with_count(4096);
        let measurer = Measurer::new().with_formula(Formula::Kubota).with_integrator(integrator);
        let area = measurer.measure(&body).unwrap().surface_area().unwrap();
        assert!(agrees(area, 6.0, 0.05), "{method}: {area}");
        assert!(method == Method::Lattice || !values.contains(&area.value));
        values.push(area.value);
    }
}

#[test]
fn any_sequence_gives_the_papers_mean_for_every_rank() {
    for n in 1..=5 {
        let body = polytope(&cube(n), n);
        let exact = Measurer::new().measure(&ConvexBody::cuboid(&vec![1.0; n]).unwrap()).unwrap();
        for k in 0..=n {
            let subspaces = Grassmann::new(n, k).unwrap().sobol(0).unwrap().take(2048);
            let matrices = Orthogonal::new(n).unwrap().sample(Method::Veech, 4096, 0).unwrap();
            let means =
                [body.mean_shadow_along(subspaces), body.mean_shadow_along_columns(k, matrices)];
            assert_close(
                &means.map(Result::unwrap),
                &[exact.mean_projection(n - k).unwrap().value; 2],
                0.015,
            );
        }
    }
}

#[test]
fn a_biased_sequence_misses_the_mean() {
    let slab = ConvexBody::cuboid(&[1.0, 1.0, 0.1]).unwrap();
    let lines = Grassmann::new(3, 1).unwrap().sobol(0).unwrap();
    let flat = slab.mean_shadow_along(lines.filter(|line| line.basis()[2].abs() < 0.9).take(2048));
    assert!((flat.unwrap() / slab.mean_shadow().unwrap().value - 1.0).abs() > 0.015);
}

#[test]
fn a_zonotope_with_too_many_terms_is_sampled() {
    // Many generators along each of twelve axes make a box.
    let axes = rotated(&simplex(12)[..144], 12, 12, 0);
    let sides: Vec<_> = (1..=12).map(f64::from).collect();
    let piece =
        |i: usize| axes[i % 12 * 12..][..12].iter().map(move |x| x * (i % 12 + 1) as f64 / 10.0);
    let body = ConvexBody::zonotope(&(0..120).flat_map(piece).collect::<Vec<_>>(), 12).unwrap();
    let expected = exact(&ConvexBody::cuboid(&sides).unwrap());
    let measurer = Measurer::new().with_integrator(Integrator::new().with_count(2048));
    let measures = measurer.with_orders(&[2, 6, 9, 12]).measure(&body).unwrap();
    for order in [2, 6, 9, 12] {
        let volume = measures.intrinsic_volume(order).unwrap();
        assert!(agrees(volume, expected[order], 0.05), "V_{order} = {volume}");
        assert_eq!(volume.stop == Stop::Exact, order == 2);
    }
}
