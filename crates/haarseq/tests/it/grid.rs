//! `haarseq grid`.

use rotgrid::{Domain, Orientations, PointGroup, Size};
use shapeio::Array;

use crate::support::Folder;

fn read(folder: &Folder, line: &str) -> Array {
    shapeio::read_array_bytes(&folder.run(line).0).unwrap()
}

#[test]
fn it_writes_the_librarys_grid_in_each_shape() {
    let (folder, line) = (Folder::new(), "grid so:3 -n 7 --symmetry 222");
    let space = Orientations::new(Domain::Rotations, PointGroup::dihedral(2).unwrap());
    let grid = space.grid(Size::Count(7)).unwrap();
    assert_eq!(read(&folder, &format!("{line} --quaternions")).data, grid.points());

    let matrices = read(&folder, &format!("{line} --format npy"));
    let weighted = read(&folder, &format!("{line} --format npy --weights"));
    assert_eq!((&matrices.shape[..], &weighted.shape[..]), (&[7, 3, 3][..], &[7, 10][..]));
    for (index, (m, row)) in matrices.elements().zip(weighted.elements()).enumerate() {
        assert_eq!((m, row[9]), (&row[..9], grid.weights()[index]));
        let [x, y, z, w] = grid.points().as_chunks().0[index];
        assert!((m[1] - 2.0 * (x * y - z * w)).abs() < 1e-15);
    }
    assert_eq!(read(&folder, "grid grassmann:3,1 -n 6 --format npy").shape, [6, 3, 1]);
    assert!(folder.run("grid sphere:3 -n 4 --weights").0.starts_with(b"x1,x2,x3,weight\n"));
}

#[test]
fn standard_error_gets_the_count_and_the_radius() {
    let (_, stderr) = Folder::new().run("grid so:3 --resolution 45 --symmetry I");
    // The 600-cell's radius is 44.47751°.
    let expected = "1 point of so:3 with symmetry I: covering radius 44.4776°, thickness 1.44\n";
    assert_eq!(stderr.split_once('\n').unwrap().1, expected);
}

#[test]
fn a_crystal_file_has_the_grids_own_weights() {
    let folder = Folder::new();
    folder.run("grid sphere:3 -n 9 -o nine.cry");
    let (rows, text) = (read(&folder, "grid sphere:3 -n 9 --weights"), folder.read("nine.cry"));
    assert_eq!((text.lines().next(), text.lines().count()), (Some("9"), 10));
    for (line, row) in text.lines().skip(1).zip(rows.elements()) {
        let numbers: Vec<f64> = line.split(' ').map(|number| number.parse().unwrap()).collect();
        let [alpha, beta, weight] = numbers.try_into().unwrap();
        assert!((0.0..=360.0).contains(&alpha) && weight == row[3]);
        let ((y, x), (sin, cos)) = (alpha.to_radians().sin_cos(), beta.to_radians().sin_cos());
        assert!([sin * x, sin * y, cos].iter().zip(row).all(|(a, b)| (a - b).abs() < 1e-14));
    }
}

#[test]
fn the_plot_has_a_dot_for_each_point() {
    let folder = Folder::new();
    for size in ["so:3 -n 12 --symmetry T", "so:3 -n 1", "sphere:3 -n 30", "grassmann:3,1 -n 9"] {
        let count = read(&folder, &format!("grid {size} --plot zone.svg")).count();
        assert_eq!(folder.read("zone.svg").matches("<circle").count(), count, "{size}");
    }
}

#[test]
fn bad_arguments_are_refused_before_any_file_is_made() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("so:3", "--resolution"),
        ("so:3 --resolution 5 -n 9", "cannot be used with"),
        ("so:3 --resolution 0", "the finest that fits"),
        ("so:3 --resolution -5", "must be positive"),
        ("so:3 --resolution nan", "must be positive"),
        ("so:3 --resolution 0.1", "about 5.8e9 points, and the limit is 16777216; the finest"),
        ("so:3 -n 0", "from 1 to 16777216"),
        ("so:3 -n 1e6 --symmetry I", "from 1 to 279620"),
        ("so:3 -n 9 --symmetry Qh", "Cn and Dn"),
        ("so:3 -n 9 --euler ZZY", "ZXZ, ZYX and ZYZ"),
        ("so:4 -n 9", "grids are for so:3, sphere:3 and grassmann:3,1"),
        ("so:3 -n 9 --plot ./out", "the same file"),
        ("so:3 -n 9 --plot a.png", "SVG"),
    ] {
        folder.fails(&format!("grid {arguments} -o out"), 2, cause);
    }
    folder.fails("grid so:3 --resolution 1 -o absent/out", 1, "cannot write");
    assert!(folder.names().is_empty());
}
