//! PLY.

use shapeio::Format::Ply;
use shapeio::Reader;

use crate::samples::{
    self, FACE_LINES, FACES, PLY_FACE, PLY_VERTEX, POINT_LINES, POINTS, assert_tetrahedron,
    ply_header, wrap,
};
use crate::support::{read, refuses};

#[test]
fn a_crlf_header_before_binary_data() {
    assert_tetrahedron(&read(samples::ply_binary(
        "binary_little_endian",
        u32::to_le_bytes,
        "\r\n",
    )));
    assert_tetrahedron(&read(samples::ply_binary("binary_big_endian", u32::to_be_bytes, "\r\n")));
}

#[test]
fn binary_data_may_start_with_a_line_ending() {
    let elements = "element vertex 1\nproperty uchar x\nproperty uchar y\nproperty uchar z\n";
    let header = ply_header("binary_little_endian", elements);
    for header in [header.replace('\n', "\r\n"), header] {
        assert_eq!(read(header + "\n\r\n").coordinates, [10.0, 13.0, 10.0]);
    }
}

#[test]
fn faces_before_vertices() {
    let header = ply_header("ascii", &format!("{PLY_FACE}{PLY_VERTEX}"));
    assert_tetrahedron(&read(header + FACE_LINES + POINT_LINES));
}

#[test]
fn extra_lists_properties_and_elements() {
    let elements = "element edge 1\nproperty short a\nelement vertex 4\nproperty list uchar short near\n\
        property double x\nproperty double y\nproperty double z\nproperty uchar red\nelement face 4\n\
        property list uchar ushort vertex_index\nproperty list int float texcoord\n";
    let (points, faces) = (wrap("2 7 7 ", POINT_LINES, " 255"), wrap("", FACE_LINES, " 1 0.5"));
    assert_tetrahedron(&read(ply_header("ascii", elements) + "9\n" + &points + &faces));

    let mut file = ply_header("binary_big_endian", elements).into_bytes();
    file.splice(4..4, *b"comment caf\xE9\n");
    file.extend([0, 9]);
    for point in POINTS {
        file.extend([2, 0, 7, 0, 7]);
        file.extend(point.into_iter().flat_map(f64::to_be_bytes).chain([255]));
    }
    for [a, b, c] in FACES.map(|face| face.map(|index| index as u8)) {
        file.extend([3, 0, a, 0, b, 0, c, 0, 0, 0, 1, 0x3F, 0, 0, 0]);
    }
    assert_tetrahedron(&read(file));
}

#[test]
fn triangle_strips() {
    let strips = "element tristrips 1\nproperty list int int vertex_indices\n";
    let header = ply_header("ascii", &format!("{PLY_VERTEX}{strips}"));
    assert_tetrahedron(&read(header + POINT_LINES + "9 0 2 1 3 0 -1 0 3 2\n"));
}

#[test]
fn a_property_may_be_the_radius() {
    let header = ply_header("ascii", &format!("{PLY_VERTEX}property float radius\n"));
    let file = header + &wrap("", POINT_LINES, " 0.1");
    let shape = Reader::new().with_balls(true).read_bytes(file.as_bytes()).unwrap();
    assert_eq!(shape.radii, Some(vec![0.1; 4]));
}

#[test]
fn bad_ply() {
    for (from, to, place, cause) in [
        ("3 1 2 3", "3 1 2 4", "line 17:", "face index 4 is out of range"),
        ("3 1 2 3", "3 1 2 -1", "line 17:", "out of range"),
        ("vertex 4", "vertex 5", "line 14:", "more values than declared"),
        ("face 4", "face 5", "line 17:", "ends before \"face\" 5 of 5"),
        ("face 4", "face 3", "line 17:", "more data"),
        ("0 2 0\n", "0 2\n", "line 12:", "fewer values"),
        ("float y", "real y", "line 5:", "not a PLY type"),
        ("vertex_indices", "corners", "line 7:", "vertex_indices"),
    ] {
        refuses(Ply, samples::ply_text().replace(from, to), place, cause);
    }
}
