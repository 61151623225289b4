//! Orientations as other programs write them.

use serde_json::Value;

use crate::support::{Folder, assert_near};

/// Euler angles in degrees, and a weight.
const ROWS: [[f64; 4]; 5] = [
    [152.6, 7.1, -146.9, 0.1],
    [-58.6, 129.4, 38.1, 0.3],
    [46.8, 33.4, -70.4, 0.2],
    [-26.2, 88.7, 57.9, 0.25],
    [201.5, 161.0, 12.3, 0.15],
];

/// `header`, and a line for each of the rows with its number.
fn table(header: &str, line: impl Fn(usize, [f64; 4]) -> String) -> String {
    let lines = ROWS.iter().enumerate().map(|(i, &row)| line(i + 1, row) + "\n");
    format!("{header}\n{}", lines.collect::<String>())
}

/// Rz(a)·R(b)·Rz(c) row by row, where R rotates about the axis with this index.
fn matrix(axis: usize, [a, b, c]: [f64; 3]) -> String {
    let rotate = |mut v: [f64; 3], axis: usize, degrees: f64| {
        let ((sin, cos), i, j) = (degrees.to_radians().sin_cos(), (axis + 1) % 3, (axis + 2) % 3);
        (v[i], v[j]) = (cos * v[i] - sin * v[j], sin * v[i] + cos * v[j]);
        v
    };
    let column =
        |k| rotate(rotate(rotate(std::array::from_fn(|i| f64::from(i == k)), 2, c), axis, b), 2, a);
    (0..9).map(|entry| format!("{} ", column(entry % 3)[entry / 3])).collect()
}

/// The report on a file, which must draw no warning.
fn quality(space: &str, file: &str, flags: &str) -> Value {
    Folder::with("a.txt", file).json(format!("quality {space} a.txt --symmetry D3 {flags}").trim())
}

fn warnings(space: &str, file: &str, flags: &str) -> String {
    Folder::with("a.txt", file).run(&format!("quality {space} a.txt {flags}")).1
}

#[track_caller]
fn assert_same(found: &Value, expected: &Value) {
    for key in ["discrepancy", "separation", "covering_radius"] {
        assert_near(&found[key], expected[key].as_f64().unwrap(), 1e-9);
    }
}

#[test]
fn euler_angles_are_found_by_their_names() {
    let plain = quality("so:3", &table("", |_, [a, b, c, _]| matrix(0, [a, b, c])), "");
    let rad = f64::to_radians;
    for file in [
        table("alpha,gamma,beta", |_, [a, b, c, _]| format!("{a},{c},{b}")),
        table("phase,phi1,Phi,phi2", |_, [a, b, c, _]| format!("1,{a},{b},{c}")),
        table("φ₂;Φ;φ₁;GrainID", |i, [a, b, c, _]| format!("{c};{b};{a};{i}")),
        table("id psi (deg) rot (deg) tilt (deg)", |i, [a, b, c, _]| format!("{i} {c} {a} {b}")),
        table(",Euler3,Euler1,Euler2", |i, [a, b, c, _]| format!("{i},{c},{a},{b}")),
        table("# phi_2 phi_1 PHI", |_, [a, b, c, _]| format!("{c} {a} {b}")),
        table("beta_rad,alpha [rad],gamma/°", |_, [a, b, c, _]| {
            format!("{},{},{c}", rad(b), rad(a))
        }),
    ] {
        assert_same(&quality("so:3", &file, "--euler ZXZ"), &plain);
    }
    let radians = table("", |_, [a, b, c, _]| format!("{} {} {}", rad(a), rad(b), rad(c)));
    assert_same(&quality("so:3", &radians, "--euler ZXZ --radians"), &plain);
    assert!(warnings("so:3", &radians, "--euler ZXZ").contains("use --radians"));
}

#[test]
fn a_weight_may_stand_anywhere_and_vpsc_needs_no_flag() {
    let matrices = table("", |_, [a, b, c, w]| format!("{} {w}", matrix(0, [a, b, c])));
    let expected = quality("so:3", &matrices, "");
    for name in ["weight", "fraction"] {
        let header = format!("{name},gamma,beta,alpha,id");
        let file = table(&header, |i, [a, b, c, w]| format!("{w},{c},{b},{a},{i}"));
        assert_same(&quality("so:3", &file, "--euler ZXZ"), &expected);
    }
    let texture = table("\n\n\nB 5", |_, [a, b, c, w]| format!("{a} {b} {c} {w}"));
    assert_same(&quality("so:3", &texture, ""), &expected);
    assert!(warnings("so:3", &texture, "--euler ZYZ").contains("are ZXZ, but"));
}

/// The unit vector with this azimuth and polar angle.
fn direction(azimuth: f64, polar: f64) -> String {
    let [(y, x), (sin, cos)] = [azimuth, polar].map(|angle| angle.to_radians().sin_cos());
    format!("{} {} {cos}", sin * x, sin * y)
}

#[test]
fn a_star_file_has_the_symmetry_on_the_side_of_the_particle() {
    let labels = "data_particles\nloop_\n_rlnAnglePsi #1\n_rlnAngleRot #2\n_rlnAngleTilt #3";
    let star = table(labels, |_, [a, b, c, _]| format!("{c} {a} {b}"));
    // RELION's matrix, which takes the particle to its image, is the transpose of ZYZ's.
    let matrices = table("", |_, [a, b, c, _]| matrix(1, [-c, -b, -a]));
    assert_same(&quality("so:3", &star, ""), &quality("so:3", &matrices, ""));
    let views = table("", |_, [a, b, ..]| direction(a, b));
    assert_same(&quality("sphere:3", &star, ""), &quality("sphere:3", &views, ""));
}

#[test]
fn directions_as_two_angles_or_in_one_column() {
    let vectors = table("", |_, [a, b, ..]| direction(a, b));
    let expected = quality("sphere:3", &vectors, "");
    assert_same(&quality("sphere:3", &vectors.replace(' ', "\n"), ""), &expected);
    for file in [
        table("", |_, [a, b, ..]| format!("{a} {b}")),
        table("polar,azimuth", |_, [a, b, ..]| format!("{b},{a}")),
        table("theta,phi", |_, [a, b, ..]| format!("{b},{a}")),
        table("theta,phi", |_, [a, b, ..]| format!("{a},{b}")),
    ] {
        assert_same(&quality("sphere:3", &file, "--spherical"), &expected);
    }
}

#[test]
fn a_header_with_two_readings_is_warned_of() {
    for (space, file, flags, cause) in [
        ("so:3", "psi,theta,phi\n10,20,30\n", "--euler ZYZ", "does not tell the order"),
        ("so:3", "id,a,b,c\n1,10,20,30\n", "--euler ZYZ", "columns 2 (\"a\"), 3"),
        ("so:3", "x,rot,tilt,psi\n-5,10,20,30\n", "--euler ZYZ", "left out: 1 (\"x\")"),
        ("so:3", "10,20,30\n", "--euler ZYZ --radians", "larger than 2π"),
        ("sphere:3", "theta,phi\n10,20\n", "--spherical", "does not tell the order"),
    ] {
        let stderr = warnings(space, file, flags);
        assert!(stderr.contains(cause), "{stderr}");
    }
}

#[test]
fn an_error_names_the_flag_that_is_needed_or_wrong() {
    for (file, arguments, status, cause) in [
        ("10 20\n", "sphere:3", 1, "use --spherical"),
        ("0 90 0.5\n180 90 0.5\n", "sphere:3", 1, "use --spherical"),
        ("lon,lat\n10,20\n", "sphere:3 --spherical", 1, "from the equator"),
        ("10 -20\n", "sphere:3 --spherical", 1, "line 1: the angle from z is -20°"),
        ("1\n0\n0\n1\n", "sphere:3", 1, "no whole points of 3"),
        ("1\n0\n0\n1\n1\n1\n", "sphere:3", 1, "line 4"),
        ("rot,tilt,psi,rot\n1,2,3,4\n", "so:3 --euler ZYZ", 1, "all named as angles"),
        ("weight,rot,tilt\n1,2,3\n", "so:3 --euler ZYZ", 1, "3 columns of angles are needed"),
        ("rot (deg),tilt,psi\n1,2,3\n", "so:3 --euler ZYZ --radians", 1, "contradicts --radians"),
        ("x,y,z,w\n0,0,0,1\n", "so:3 --scalar-first", 1, "contradicts --scalar-first"),
        ("1 0 0 0 1 0 0 0 1\n", "so:3 --scalar-first", 1, "--scalar-first needs 4"),
        ("1 2 3\n", "so:3 --radians", 2, "--euler or --spherical"),
        ("1 2\n", "so:3 --spherical", 2, "--spherical is for sphere:3"),
    ] {
        Folder::with("a.txt", file).fails(&format!("quality {arguments} a.txt"), status, cause);
    }
    let folder = Folder::new();
    folder.fails("sample so:3 -n 1 --radians", 2, "--euler or --spherical");
    folder.fails("sample sphere:3 -n 1 --spherical --radians -o a.cry", 2, "holds degrees");
    folder.fails("sample sphere:3 -n 1 --scalar-first", 2, "is for so:3");
}

#[test]
fn every_command_writes_what_quality_reads() {
    let folder = Folder::new();
    for (command, space, flags) in [
        ("sample", "so:3", "--scalar-first"),
        ("grid", "so:3", "--scalar-first"),
        ("rule", "so:3", "--euler XYZ --radians"),
        ("sample", "grassmann:3,1", "--spherical"),
        ("rule", "sphere:3", "--spherical --radians"),
    ] {
        folder.run(&format!("{command} {space} -n 20 -o plain.npy"));
        let expected = folder.json(&format!("quality {space} plain.npy --symmetry D3"));
        for name in ["a.npy", "a.csv"] {
            folder.run(&format!("{command} {space} -n 20 -o {name} {flags}"));
            let line = format!("quality {space} {name} --symmetry D3 {flags}");
            assert_same(&folder.json(&line), &expected);
        }
    }
}
