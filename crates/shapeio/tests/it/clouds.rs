//! Point clouds: PCD, scans, and missing returns.

use shapeio::Format::{Obj, Off, Pcd, Ply};
use shapeio::{Error, Note, Reader, Shape};

use crate::samples::{self, POINT_LINES, POINTS, assert_tetrahedron, pcd_header, wrap};
use crate::support::{assert_message, read, refuses};

/// Reads `content` from a file of this name.
fn read_named(reader: &Reader, name: &str, content: &str) -> Result<Shape, Error> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), content).unwrap();
    reader.read(folder.path().join(name))
}

#[test]
fn pcd_with_other_fields_and_an_old_header() {
    let fields = "FIELDS histogram x y z rgb\nSIZE 4 4 4 4 4\nTYPE F F F F U\nCOUNT 2 1 1 1 1\n";
    let rows = wrap("7 8 ", POINT_LINES, " 4278190080");
    assert_tetrahedron(&read(format!("{fields}WIDTH 2\nHEIGHT 2\nDATA ascii\n{rows}")));
    assert_tetrahedron(&read(format!("COLUMNS x y z\nPOINTS 4\nDATA ascii\n{POINT_LINES}")));
}

#[test]
fn binary_pcd_with_gaps_and_a_padded_end() {
    let mut file =
        b"FIELDS ring x y z _\r\nSIZE 2 8 8 8 1\r\nTYPE U F F F U\r\nCOUNT 1 1 1 1 3\r\n\
                     POINTS 4\r\nDATA binary\r\n"
            .to_vec();
    for point in POINTS {
        file.extend([&[10, 13][..], &samples::doubles(&point), &[0xFF; 3]].concat());
    }
    file.resize(4096, 0);
    assert_tetrahedron(&read(&file));
    file.push(1);
    refuses(Pcd, file, "byte 209:", "more data");
}

#[test]
fn compressed_pcd_copies_long_runs() {
    // One literal 1.0, then copies from four bytes back: of 8 bytes, and of 7 + 27 + 2.
    let data = [3, 0, 0, 0x80, 0x3F, 6 << 5, 3, 7 << 5, 27, 3];
    let file = |data: &[u8], len: u32| {
        let sizes = [data.len() as u32, len].map(u32::to_le_bytes);
        [pcd_header("binary_compressed").as_bytes(), sizes.as_flattened(), data].concat()
    };
    assert_eq!(read(file(&data, 48)).coordinates, [1.0; 12]);
    refuses(Pcd, file(&data, 60), "byte ", "not the 4 points");
    refuses(Pcd, file(&data[..7], 48), "byte ", "12 of the 48 bytes");
    refuses(Pcd, file(&[&data[..], &[0, 0]].concat(), 48), "byte ", "more than the 48 bytes");
    refuses(Pcd, file(&[1 << 5, 0], 48), "byte ", "before their start");
}

#[test]
fn a_bad_pcd_is_refused() {
    for (from, to, place, cause) in [
        ("SIZE 4 4 4", "SIZE 4 4", "line 4:", "2 values, but FIELDS has 3"),
        ("SIZE 4 4 4", "SIZE 4 4 3", "line 11:", "size 3"),
        ("COUNT 1 1 1", "COUNT 1 1 4000000000", "line 11:", "exceed the limit"),
        ("x y z", "a b c", "line 11:", "no fields x and y"),
        ("ascii", "zip", "line 11:", "binary_compressed"),
        ("0 2 0", "0 2", "line 14:", "2 values"),
        ("POINTS 4", "POINTS 3", "line 15:", "more data"),
    ] {
        refuses(Pcd, (pcd_header("ascii") + POINT_LINES).replace(from, to), place, cause);
    }
}

#[test]
fn a_missing_return_is_counted_and_left_out() {
    let rows = format!("nan NaN -nan\n{POINT_LINES}9 9 -nan(ind)\n");
    let vertex = samples::PLY_VERTEX.replace('4', "6");
    let numbers =
        [&[f64::NAN, f64::NAN, f64::NAN, 9.0, f64::NAN, 9.0], POINTS.as_flattened()].concat();
    for file in [
        rows.replace("9 9", "nan nan").into_bytes(),
        (pcd_header("ascii").replace("POINTS 4", "POINTS 6") + &rows).into(),
        (samples::ply_header("ascii", &vertex) + &rows).into(),
        format!("OFF\n6 0 0\n{rows}").into(),
        wrap("v ", &rows, "").into(),
        samples::npy("<f8", "False", "(6, 3)", &samples::doubles(&numbers)),
    ] {
        let shape = read(file);
        assert_eq!(shape.coordinates, POINTS.as_flattened());
        assert!(matches!(shape.notes[..], [Note::MissingPoints { count: 2, .. }]));
    }
    let scan = read_named(&Reader::new(), "scan.xyz", &rows).unwrap();
    assert_eq!(scan.coordinates, POINTS.as_flattened());
    // Faces need their vertices, and an array its rows.
    for (format, file) in [(Ply, samples::ply_text()), (Off, samples::off()), (Obj, samples::obj())]
    {
        refuses(format, file.replace("1.5 0 0", "nan nan nan"), "line ", "NaN");
    }
    assert!(shapeio::read_array_bytes(rows.as_bytes()).is_err());
    assert_message(&Reader::new().read_bytes(b"nan nan\n").unwrap_err(), "", "those that are NaN");
}

#[test]
fn a_scan_starts_with_its_position() {
    let (plain, balls) = (Reader::new(), Reader::new().with_balls(true));
    for suffix in [" -300", " 255 0 17", " -300 255 0 17", " 0 0.6 0.8"] {
        let rows = wrap("", POINT_LINES, suffix);
        for name in ["scan.xyz", "scan.PTS"] {
            let shape = read_named(&plain, name, &rows).unwrap();
            assert_eq!((&shape.coordinates[..], shape.notes), (POINTS.as_flattened(), vec![]));
            assert!(read_named(&balls, name, &rows).is_err());
        }
        assert!(read_named(&plain, "table.txt", &rows).unwrap().dimension > 3);
    }
    let shape = read_named(&balls, "atoms.xyz", "0 0 0 1.5\n").unwrap();
    assert_eq!((shape.dimension, shape.radii), (3, Some(vec![1.5])));
    let chosen = read_named(&Reader::new().with_columns([1, 2, 3, 4]), "a.xyz", "0 0 0 1.5\n");
    assert_eq!(chosen.unwrap().dimension, 4);
    let numbered: String = (1..6).map(|row| format!("{row} 0.5 0.5 0.5\n")).collect();
    assert_eq!(read_named(&plain, "a.xyz", &numbered).unwrap().notes, [Note::CountingColumn]);
}

#[test]
fn each_scan_in_a_file_has_its_count() {
    let file = "3\n0 0 0\n1.5 0 0\n0 2 0\n1\n0 0 4\n";
    assert_tetrahedron(&read(file));
    assert_tetrahedron(&read(format!("//X,Y,Z\n4\n{}", POINT_LINES.replace(' ', ","))));
    refuses(
        shapeio::Format::Table,
        file.replace("\n1\n", "\n2\n"),
        "line 5:",
        "count of the 1 row",
    );
}

#[test]
fn a_format_that_is_not_read_is_named_with_a_way_out() {
    let gro = "water\n    1\n    1SOL     OW    1   0.126   1.624   1.679\n   1.8   1.8   1.8\n";
    for (extension, content, name, way) in [
        ("sdf", "water\n\n\n  3  2  0  0  0  0  0  0  0  0999 V2000\n", "SDF", "obabel"),
        ("mol2", "# a remark\n@<TRIPOS>MOLECULE\n", "MOL2", "obabel"),
        ("gro", gro, "GRO", "editconf"),
        ("vtk", "# vtk DataFile Version 3.0\n", "VTK", "ParaView"),
        ("vtp", "<?xml version=\"1.0\"?>\n<VTKFile>", "VTK", "ParaView"),
        ("las", "LASF\0\0\0\0", "LAS", "pdal"),
        ("STEP", "ISO-10303-21;\n", "STEP", "STL"),
        ("3mf", "PK\x03\x04\0\x003D/3dmodel.model", "3MF", "STL"),
        ("gltf", "{\"asset\": {}}", "glTF", "Blender"),
        ("glb", "glTF\x02\0\0\0", "glTF", "Blender"),
    ] {
        let named = (format!("a.{extension}"), "1 2 3\n");
        for (file, content) in [named, ("a.txt".into(), content), ("a.stl".into(), content)] {
            let message = read_named(&Reader::new(), &file, content).unwrap_err().to_string();
            assert!(message.contains(name) && message.contains(way), "{message}");
        }
    }
}
