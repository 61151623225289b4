//! The points that `sample` writes.

use lowdisc::{Method, Space};
use shapeio::Scalar;

use crate::support::Folder;

fn library_rows(space: &impl Space, method: Method, count: usize, seed: u64) -> Vec<f64> {
    let mut rows = vec![0.0; count * space.element_len()];
    space.sample(method, count as u64, seed).unwrap().fill(0, &mut rows).unwrap();
    rows
}

fn check_space(name: &str, space: &impl Space, axes: &[usize], scalar: Scalar) {
    check_methods(name, space, Method::ALL, (axes, scalar));
}

fn check_methods(
    name: &str,
    space: &impl Space,
    methods: &[Method],
    (axes, scalar): (&[usize], Scalar),
) {
    let folder = Folder::new();
    for &method in methods {
        let line = format!("sample {name} -n 21 --seed 5 --method {method}");
        folder.bytes(&format!("{line} -o points.NPY"));
        let array = shapeio::read_array(folder.path("points.NPY")).unwrap();
        assert_eq!((array.count(), &array.shape[1..], array.scalar), (21, axes, scalar), "{line}");
        assert_eq!(array.data, library_rows(space, method, 21, 5), "{line}");
        let table = shapeio::read_array_bytes(&folder.bytes(&line)).unwrap();
        assert_eq!(table.data, array.data, "{line}");
    }
}

#[test]
fn both_formats_hold_the_librarys_bits() {
    use Scalar::{Complex, Real};
    // A cube takes the methods that need a group from the torus.
    let (direct, of_groups) = Method::ALL.split_at(4);
    check_methods("cube:5", &lowdisc::Cube::new(5).unwrap(), direct, (&[5], Real));
    check_methods("cube:5", &groupseq::Torus::new(5).unwrap(), of_groups, (&[5], Real));
    check_space("sphere:3", &orthoseq::Sphere::new(3).unwrap(), &[3], Real);
    check_space("o:4", &orthoseq::Orthogonal::new(4).unwrap(), &[4, 4], Real);
    check_space("so:3", &orthoseq::SpecialOrthogonal::new(3).unwrap(), &[3, 3], Real);
    check_space("u:2", &unitaryseq::Unitary::new(2).unwrap(), &[2, 2], Complex);
    check_space("su:3", &unitaryseq::SpecialUnitary::new(3).unwrap(), &[3, 3], Complex);
    check_space("stiefel:5,2", &orthoseq::Stiefel::new(5, 2).unwrap(), &[5, 2], Real);
    check_space("grassmann:4,3", &grassmann::Grassmann::new(4, 3).unwrap(), &[4, 3], Real);
}

#[test]
fn threads_and_skips_do_not_change_the_points() {
    let folder = Folder::new();
    for method in Method::ALL {
        // Several blocks of 512 points.
        let start = format!("sample o:8 --method {method} --format npy");
        let whole = folder.bytes(&format!("{start} -n 3001 --threads 1"));
        assert!(whole == folder.bytes(&format!("{start} -n 3001 --threads 5")), "{method}");
        if method.is_extensible() {
            let tail = folder.bytes(&format!("{start} -n 1900 --skip 1101 --threads 3"));
            assert!(tail[128..] == whole[128 + 1101 * 64 * 8..], "{method}");
        }
    }
    let csv = |threads| folder.bytes(&format!("sample u:3 -n 9000 --threads {threads}"));
    assert!(csv(1) == csv(4));
}

#[test]
fn quaternions_are_the_same_rotations_with_the_scalar_last() {
    let folder = Folder::new();
    let read = |line| shapeio::read_array_bytes(&folder.bytes(line)).unwrap();
    let matrices = read("sample so:3 -n 200");
    let quaternions = read("sample so:3 -n 200 --quaternions --format npy");
    assert_eq!(quaternions.shape, [200, 4]);
    for (m, q) in matrices.elements().zip(quaternions.elements()) {
        let [x, y, z, w] = q.try_into().unwrap();
        let trace_and_axis = [m[0] + m[4] + m[8] + 1.0, m[7] - m[5], m[2] - m[6], m[3] - m[1]];
        for (found, component) in trace_and_axis.into_iter().zip([w, x, y, z]) {
            assert!((found - 4.0 * w * component).abs() < 1e-14);
        }
    }
}

#[test]
fn no_points_give_a_header() {
    let folder = Folder::new();
    assert_eq!(folder.text("sample stiefel:2,1 -n 0 --method lattice"), "m1_1,m2_1\n");
    assert_eq!(folder.text("sample u:1 -n 0"), "m1_1_re,m1_1_im\n");
    assert_eq!(folder.text("sample so:3 -n 0 --quaternions"), "x,y,z,w\n");
    let npy = folder.bytes("sample grassmann:3,0 -n 7 --format npy");
    assert_eq!((npy.len(), &npy[..10]), (128, &b"\x93NUMPY\x01\x00\x76\x00"[..]));
    assert!(str::from_utf8(&npy[10..]).unwrap().contains("'shape': (7, 3, 0)"));
}

#[test]
fn the_last_index_is_reached_and_not_passed() {
    let folder = Folder::new();
    assert_eq!(folder.text("sample so:3 -n 3 --skip 4294967293").lines().count(), 4);
    folder.fails("sample so:3 -n 4 --skip 4294967293", 2, "index 4294967296");
    let last = format!("sample so:3 --method random --skip {}", u64::MAX - 1);
    assert_eq!(folder.text(&format!("{last} -n 1")).lines().count(), 2);
    folder.fails(&format!("{last} -n 3"), 2, "past the end");
    folder.fails("sample so:3 -n 1 --method veech --skip 1e15", 2, "skips at most");
}

#[test]
fn euler_angles_and_crystal_files_are_the_same_rotations() {
    let folder = Folder::new();
    let read = |flags| {
        let line = format!("sample so:3 -n 20000 --skip 5 {flags}");
        shapeio::read_array_bytes(&folder.bytes(&line)).unwrap()
    };
    let (matrices, extrinsic) = (read("--threads 1"), read("--euler zyz --format npy"));
    assert_eq!(extrinsic.shape, [20000, 3]);
    folder.bytes("sample so:3 -n 20000 --skip 5 -o powder.CRY");
    let text = folder.read("powder.CRY");
    let crystal = shapeio::read_array_bytes(text.strip_prefix("20000\n").unwrap().as_bytes());
    let crystal = crystal.unwrap();
    for ((m, e), c) in matrices.elements().zip(extrinsic.elements()).zip(crystal.elements()) {
        assert!(c[3] == 5e-5 && c.iter().all(|&number| number >= 0.0));
        for angles in [[c[0], c[1], c[2]], [e[2], e[1], e[0]]] {
            // The last column and row of Rz(α)·Ry(β)·Rz(γ).
            let [(sa, ca), (sb, cb), (sg, cg)] = angles.map(|angle| angle.to_radians().sin_cos());
            let entries = [(2, ca * sb), (5, sa * sb), (8, cb), (6, -sb * cg), (7, sb * sg)];
            assert!(entries.iter().all(|&(at, entry)| (m[at] - entry).abs() < 1e-14));
        }
    }
    assert_eq!(folder.text("sample so:3 -n 0 --euler XYZ"), "alpha,beta,gamma\n");
    folder.fails("sample sphere:3 -n 1 --euler ZYZ", 2, "--euler is for so:3");
    folder.fails("sample so:3 -n 1 --euler ZYZ --quaternions", 2, "cannot be used with");
    folder.fails("sample so:3 -n 1 --euler ZXZ --format cry", 2, "about z, y and z");
    assert!(folder.run("sample so:3 -n 1 -o a.cry.gz").1.contains("not compressed"));
    folder.fails("sample o:3 -n 1 --format cry", 2, "a crystal file is for so:3");
}
