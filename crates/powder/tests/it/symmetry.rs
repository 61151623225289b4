use powder::nalgebra::{Matrix3, Rotation3};
use powder::{Error, Line, Obstacle, Powder, Stop, Symmetry, lowdisc};

use crate::reference::Direction;
use crate::{assert_meets, errors, even_edges, shielding, with_symmetry};

/// One line for each image of a site, so that the group permutes them. Each is uniform on [−1, 1].
fn check_sites(symmetry: Symmetry) {
    let site = Direction::new(0.3, -0.5, 0.7).normalize();
    let image = |rows: &[[f64; 3]; 3]| Matrix3::from_fn(|i, j| rows[i][j]) * site;
    let sites: Vec<_> = symmetry.matrices().iter().map(image).collect();
    let lines = |u: &Direction| sites.iter().map(|site| site.dot(u)).collect::<Vec<_>>();
    let spectrum =
        Powder::new().with_symmetry(symmetry).spectrum(&even_edges([-1.0, 1.0], 16), lines);
    assert_meets(&spectrum.unwrap(), &[sites.len() as f64 / 16.0; 16], 1e-3);
}

#[test]
fn every_kind_of_group_gives_the_whole_spheres_spectrum() {
    let names = "1 -1 2 m 2/m 222 mm2 mmm 4 -4 4/m 422 4mm -42m 4/mmm 3 -3 32 3m -3m 6 -6 6/m 622 \
                 6mm -62m 6/mmm 23 m-3 432 -43m m-3m 121 312 C5 D7d S10 C30v I Ih I2";
    names.split(' ').for_each(|name| check_sites(name.parse().unwrap()));
}

#[test]
fn a_group_may_have_any_axes() {
    let rotation = Rotation3::from_euler_angles(0.4, 0.9, 1.7);
    let conjugate = |rows: &[[f64; 3]; 3]| {
        let matrix = rotation * Matrix3::from_fn(|i, j| rows[i][j]) * rotation.transpose();
        [0, 1, 2].map(|i| [0, 1, 2].map(|j| matrix[(i, j)]))
    };
    let matrices: Vec<_> =
        "-3m".parse::<Symmetry>().unwrap().matrices().iter().map(conjugate).collect();
    check_sites(Symmetry::from_matrices(&matrices).unwrap());
}

#[test]
fn a_false_symmetry_is_refused_unless_the_check_is_off() {
    let edges = even_edges([-2.0, 2.0], 8);
    let tilted = |u: &Direction| [Line::from(shielding(u) + 0.05 * u.x * u.y)];
    let polarised = |u: &Direction| [Line { position: shielding(u), intensity: 2.0 + u.z }];
    for function in [tilted, polarised] {
        let error = with_symmetry("mmm").spectrum(&edges, function).unwrap_err();
        assert!(matches!(error, Error::Points(lowdisc::Error::FalseSymmetry { .. })), "{error}");
        assert!(with_symmetry("mmm").without_symmetry_check().spectrum(&edges, function).is_ok());
    }
}

/// Beside a large isotropic part, the check cannot tell a tilt from single precision's rounding.
#[test]
fn an_asymmetry_that_passes_the_check_is_allowed_for() {
    let edges = even_edges([1e6 - 1.0, 1e6 + 1.2], 200);
    for (tilt, obstacle) in
        [(1e-6, None), (0.003, Some(Obstacle::Asymmetry)), (0.3, Some(Obstacle::Asymmetry))]
    {
        let rotation = Rotation3::from_euler_angles(tilt, 0.0, 0.0);
        let [tilted, upright] = [rotation, Rotation3::identity()].map(|rotation| {
            let function = |u: &Direction| [1e6 + shielding(&(rotation * u))];
            with_symmetry("mmm").with_width(0.01).spectrum(&edges, function).unwrap()
        });
        let [error, reported] = errors(&tilted, &upright.bins.value);
        assert!(error < reported && (error > 1e-3) == obstacle.is_some(), "{error} {reported}");
        assert_eq!(
            (tilted.obstacle, tilted.bins.stop == Stop::Tolerance),
            (obstacle, obstacle.is_none())
        );
    }
}

#[test]
fn every_zone_is_checked() {
    // No generator takes the first octant to the one opposite.
    let far = |u: &Direction| [shielding(u) + u.max().min(0.0)];
    let powder = with_symmetry("mmm");
    let is_refused = |&seed: &u64| powder.with_seed(seed).spectrum(&[-2.0, 2.0], far).is_err();
    assert!((0..20).filter(is_refused).count() >= 18);
}

#[test]
fn degenerate_lines_may_exchange_their_intensities() {
    let lines = |u: &Direction| {
        [1.0, -1.0].map(|sign| Line { position: u.z * u.z, intensity: 1.0 + sign * u.x })
    };
    assert_meets(
        &with_symmetry("mmm").spectrum(&[0.0, 0.25, 1.0], lines).unwrap(),
        &[1.0, 1.0],
        1e-3,
    );
}
