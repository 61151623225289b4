use std::f64::consts::{FRAC_PI_2, PI};

use powder::nalgebra::Rotation3;
use powder::{Line, Powder};

use crate::reference::{Direction, normal_distribution};
use crate::{assert_meets, even_edges, relative, shielding, total, with_symmetry};

fn differences(edges: &[f64], distribution: impl Fn(f64) -> f64) -> Vec<f64> {
    let below: Vec<_> = edges.iter().map(|&edge| distribution(edge)).collect();
    below.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

/// The mean over (0, 1) by the two-point Gauss rule on equal steps.
fn mean(steps: u32, function: impl Fn(f64) -> f64) -> f64 {
    let nodes =
        (0..steps).flat_map(|i| [-1.0, 1.0].map(|side| f64::from(i) + 0.5 + side / 12_f64.sqrt()));
    nodes.map(|x| function(x / f64::from(steps))).sum::<f64>() / f64::from(2 * steps)
}

/// The density of `shielding` is a complete elliptic integral, here by the arithmetic-geometric mean.
fn shielding_density(x: f64) -> f64 {
    let [low, middle, high] = [-0.75, -0.25, 1.0];
    if !(low..high).contains(&x) {
        return 0.0;
    }
    let products: [f64; 2] = [(high - middle) * (x - low), (high - x) * (middle - low)];
    let (mut a, mut b) =
        (products[0].max(products[1]).sqrt(), (products[0] - products[1]).abs().sqrt());
    for _ in 0..8 {
        (a, b) = (a.midpoint(b), (a * b).sqrt());
    }
    FRAC_PI_2 / a / PI
}

#[test]
fn shielding_is_the_elliptic_integral_in_any_axes() {
    // The steps and the logarithmic peak are on edges, so each bin's integrand is smooth inside it.
    let edges = even_edges([-1.0, 1.25], 144);
    let mass = |pair: &[f64]| {
        let length = pair[1] - pair[0];
        let at = |t: f64| shielding_density(pair[0] + length * t * t * (3.0 - 2.0 * t));
        length * mean(1000, |t| 6.0 * t * (1.0 - t) * at(t))
    };
    let truth: Vec<_> = edges.windows(2).map(mass).collect();
    let rotation = Rotation3::from_euler_angles(0.4, 0.9, 1.7);
    for tolerance in [1e-2, 1e-3, 1e-4] {
        let [own, general] =
            ["mmm", "-1"].map(|name| with_symmetry(name).with_tolerance(relative(tolerance)));
        assert_meets(&own.spectrum(&edges, |u| [shielding(u)]).unwrap(), &truth, tolerance);
        let spectrum = general.spectrum(&edges, |u| [shielding(&(rotation * u))]).unwrap();
        assert_meets(&spectrum, &truth, tolerance);
    }
}

#[test]
fn an_axial_pattern_meets_every_tolerance_at_every_width() {
    let edges = even_edges([-0.1, 1.1], 150);
    for width in [1e-3, 0.01, 0.3] {
        let below = |x: f64| mean(4000, |z| normal_distribution((x - z * z) / width));
        let truth = differences(&edges, below);
        for tolerance in [1e-2, 1e-4, 1e-6] {
            let powder = with_symmetry("mmm").with_width(width).with_tolerance(relative(tolerance));
            let spectrum = powder.spectrum(&edges, |u| [u.z * u.z]).unwrap();
            assert_meets(&spectrum, &truth, tolerance);
            assert!(spectrum.bins.points < 100 && (total(&spectrum) - 1.0).abs() < 1e-12);
        }
    }
}

#[test]
fn a_sharp_pattern_has_no_mass_past_its_ends_and_no_ripple() {
    let edges = even_edges([0.0, 1.0], 500);
    let spectrum = with_symmetry("mmm").spectrum(&edges, |u| [u.z * u.z]).unwrap();
    assert_meets(&spectrum, &differences(&edges, f64::sqrt), 1e-3);
    assert!(spectrum.below.value + spectrum.above.value < 1e-9);
    assert!(spectrum.bins.value[..100].is_sorted_by(|a, b| a > b));
}

#[test]
fn a_constant_is_a_gaussian_at_any_scale() {
    for (centre, width) in [(0.013, 0.1), (9.5e9, 1e3), (-3e-200, 1e-202), (0.0, 1e250)] {
        let edges = even_edges([centre - 3.1 * width, centre + 5.0 * width], 37);
        let spectrum =
            with_symmetry("mmm").with_width(width).spectrum(&edges, |_| [centre]).unwrap();
        let below = |x: f64| normal_distribution((x - centre) / width);
        let [error, reported] = crate::errors(&spectrum, &differences(&edges, below));
        assert!(error <= reported && reported < 1e-7, "{error:e}, reported {reported:e}");
        assert!(
            (spectrum.below.value - below(edges[0])).abs() < 1e-8 && spectrum.bins.points < 100
        );
    }
}

#[test]
fn a_sharp_constant_on_an_edge_goes_to_the_bin_above_except_at_the_last() {
    for (position, bin) in [(0.0, 0), (1.0, 1), (1.5, 1), (2.0, 1)] {
        // The norm of a direction is 1 only up to rounding.
        let spectrum = Powder::new().spectrum(&[0.0, 1.0, 2.0], |u| [position * u.norm_squared()]);
        assert!((spectrum.unwrap().bins.value[bin] - 1.0).abs() < 1e-14);
    }
}

#[test]
fn unequal_bins_take_signed_intensities_and_the_rest_is_reported() {
    let edges: Vec<_> = (0..60).map(|i| 0.8 * 0.7_f64.powi(59 - i) - 0.3).collect();
    let line = |z: f64| Line { position: z, intensity: z + z * z };
    let spectrum = with_symmetry("4mm").spectrum(&edges, |u| [line(u.z)]).unwrap();
    // On the sphere z is uniform.
    let below = |z: f64| (z * z - 1.0) / 4.0 + (z * z * z + 1.0) / 6.0;
    assert_meets(&spectrum, &differences(&edges, below), 1e-3);
    assert!(spectrum.below.contains(below(edges[0])) && spectrum.below.error < 1e-3);
    assert!(spectrum.above.contains(below(1.0) - below(0.5)) && spectrum.above.error < 1e-3);
}

#[test]
fn bins_that_hold_only_the_tip_of_a_cone_get_its_mass() {
    // The chord from a point is below r on a cap with r²/4 of the sphere.
    let tip = Direction::new(0.3, -0.5, 0.7).normalize();
    let edges = even_edges([0.0, 0.01], 10);
    let spectrum = Powder::new().spectrum(&edges, |u| [(u - tip).norm()]).unwrap();
    assert_meets(&spectrum, &differences(&edges, |r| r * r / 4.0), 1e-3);
}

#[test]
fn intensities_of_any_size_have_the_same_relative_error() {
    let edges = even_edges([0.0, 1.0], 20);
    for scale in [1e-250, 1e250] {
        let line = |z: f64| Line { position: (z - 0.4).abs(), intensity: scale };
        let spectrum = with_symmetry("mmm").spectrum(&edges, |u| [line(u.z.abs())]).unwrap();
        assert_meets(&spectrum, &differences(&edges, |x| scale * (x.min(0.4) + x.min(0.6))), 1e-3);
    }
}

#[test]
fn plateaus_on_an_edge_and_jumps_on_a_plane_of_nodes_are_resolved() {
    let check = |name, edges: &[f64], position: fn(&Direction) -> f64, truth: &[f64]| {
        let powder = with_symmetry(name).with_tolerance(relative(5e-3));
        assert_meets(&powder.spectrum(edges, |u| [position(u)]).unwrap(), truth, 5e-3);
    };
    check("mmm", &[0.0, 0.1, 1.0], |u| (u.z.abs() - 0.4).max(0.0), &[0.5, 0.5]);
    check("mmm", &[0.0, 0.5, 1.0], |u| f64::from(u.z.abs() > 0.3), &[0.3, 0.7]);
    check("1", &[-2.0, 0.0, 2.0], |u| u.z.signum(), &[0.5; 2]);
    check("1", &even_edges([-PI, PI], 4), |u| u.y.atan2(u.x), &[0.25; 4]);
}

#[test]
fn an_extremum_between_the_corners_of_the_mesh_is_not_cut_off() {
    // The cap where u·axis > 1 − h has h/2 of the sphere.
    for k in 0..8 {
        let axis = Rotation3::from_euler_angles(0.3, 0.7 * f64::from(k), 1.1) * Direction::z();
        let spectrum = Powder::new().spectrum(&[0.9, 0.9998, 1.0], |u| [u.dot(&axis)]).unwrap();
        assert!((spectrum.bins.value[1] / 1e-4 - 1.0).abs() < 0.1, "{}", spectrum.bins.value[1]);
    }
}

#[test]
fn bins_in_the_far_tail_of_a_peak_do_not_depend_on_how_well_the_peak_is_known() {
    let edges = even_edges([0.2, 0.3], 10);
    for rate in [40.0, 100.0] {
        let line = |z: f64| Line { position: z, intensity: (rate * (z - 1.0)).exp() };
        let spectrum = with_symmetry("mmm").spectrum(&edges, |u| [line(u.z.abs())]).unwrap();
        assert_meets(&spectrum, &differences(&edges, |z| line(z).intensity / rate), 1e-3);
    }
}

#[test]
fn a_valley_or_ridge_that_just_passes_an_edge_is_not_rounded_off() {
    for (k, floor) in [0.15, 0.275, 0.385, 0.535, 0.64, 0.72, 0.86, 0.93].into_iter().enumerate() {
        let (sign, below) =
            ([1.0, -1.0][k % 2], |x: f64| x.clamp(0.0, floor) + x.clamp(0.0, 1.0 - floor));
        for (start, bins) in [(-0.24, 5), (-0.1, 10)] {
            let mut edges: Vec<_> =
                even_edges([start, 1.0], bins).iter().map(|x| sign * x).collect();
            edges.sort_by(f64::total_cmp);
            let spectrum =
                with_symmetry("mmm").spectrum(&edges, |u| [sign * (u.z.abs() - floor).abs()]);
            assert_meets(
                &spectrum.unwrap(),
                &differences(&edges, |x| sign * below(sign * x)),
                1e-3,
            );
        }
    }
}
