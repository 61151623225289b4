//! One tetrahedron in every format.

use shapeio::{Format, Shape};

use crate::support::{is_closed, signed_volume};

pub(crate) const POINTS: [[f64; 3]; 4] =
    [[0.0, 0.0, 0.0], [1.5, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, 0.0, 4.0]];
pub(crate) const FACES: [[u32; 3]; 4] = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]];
pub(crate) const POINT_LINES: &str = "0 0 0\n1.5 0 0\n0 2 0\n0 0 4\n";
pub(crate) const FACE_LINES: &str = "3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n";

#[track_caller]
pub(crate) fn assert_tetrahedron(shape: &Shape) {
    let mut points = shape.coordinates.as_chunks::<3>().0.to_vec();
    if shape.format == Format::Stl {
        // Points come in the order of the first face's corners.
        points.swap(1, 2);
    }
    assert_eq!((shape.dimension, &points[..]), (3, &POINTS[..]));
    if matches!(shape.format, Format::Off | Format::Obj | Format::Stl | Format::Ply) {
        assert!(shape.triangles.len() == 4 && is_closed(shape));
        assert_eq!(signed_volume(shape), 2.0);
    }
}

/// Puts `prefix` before and `suffix` after each line.
pub(crate) fn wrap(prefix: &str, lines: &str, suffix: &str) -> String {
    lines.lines().map(|line| format!("{prefix}{line}{suffix}\n")).collect()
}

pub(crate) fn off() -> String {
    format!("OFF\n4 4 6\n{POINT_LINES}{FACE_LINES}")
}

pub(crate) fn obj() -> String {
    wrap("v ", POINT_LINES, "") + "f 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n"
}

pub(crate) fn stl_solid(faces: &[[u32; 3]]) -> String {
    let vertex = |index: u32| {
        let [x, y, z] = POINTS[index as usize];
        format!("  vertex {x:e} {y:e} {z:e}\n")
    };
    let facet = |face: &[u32; 3]| {
        format!(
            "facet normal 0 0 0\n outer loop\n{} endloop\nendfacet\n",
            face.map(vertex).concat()
        )
    };
    format!("solid my part\n{}endsolid my part\n", faces.iter().map(facet).collect::<String>())
}

pub(crate) fn stl_binary(title: &str, count: u32) -> Vec<u8> {
    let mut file = format!("{title:80}").into_bytes();
    file.extend(count.to_le_bytes());
    for face in FACES {
        file.extend([0; 12]);
        let corners = face.map(|index| POINTS[index as usize]);
        file.extend(corners.as_flattened().iter().flat_map(|&x| (x as f32).to_le_bytes()));
        file.extend([0; 2]);
    }
    file
}

pub(crate) const PLY_VERTEX: &str =
    "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n";
pub(crate) const PLY_FACE: &str = "element face 4\nproperty list uchar int vertex_indices\n";

pub(crate) fn ply_header(format: &str, elements: &str) -> String {
    format!("ply\nformat {format} 1.0\n{elements}end_header\n")
}

pub(crate) fn ply_text() -> String {
    ply_header("ascii", &format!("{PLY_VERTEX}{PLY_FACE}")) + POINT_LINES + FACE_LINES
}

/// `bytes` writes a 32-bit word in the byte order that `format` names.
pub(crate) fn ply_binary(format: &str, bytes: fn(u32) -> [u8; 4], ending: &str) -> Vec<u8> {
    let header = ply_header(format, &format!("{PLY_VERTEX}{PLY_FACE}"));
    let mut file = header.replace('\n', ending).into_bytes();
    file.extend(POINTS.as_flattened().iter().flat_map(|&x| bytes((x as f32).to_bits())));
    for face in FACES {
        file.push(3);
        file.extend(face.into_iter().flat_map(bytes));
    }
    file
}

pub(crate) fn ext() -> String {
    let rows = wrap(" 1 ", POINT_LINES, "").replace("1.5", "3/2");
    format!("* a remark\nV-representation\nbegin\n 4 4 rational\n{rows}end\n")
}

pub(crate) fn npy(descr: &str, fortran_order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': '{descr}', 'fortran_order': {fortran_order}, 'shape': {shape}, }}");
    [b"\x93NUMPY\x01\x00\x76\x00", format!("{header:117}\n").as_bytes(), data].concat()
}

pub(crate) fn doubles(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|x| x.to_le_bytes()).collect()
}

/// The format, an extension and the content of each text file.
pub(crate) fn texts() -> Vec<(Format, &'static str, String)> {
    vec![
        (Format::Table, "csv", format!("x y z\n{POINT_LINES}").replace(' ', ",")),
        (Format::Table, "tsv", format!("a b c\n{POINT_LINES}").replace(' ', "\t")),
        (Format::Table, "xyz", POINT_LINES.into()),
        (Format::Molecule, "xyz", format!("4\na cluster\n{}", wrap("Ar ", POINT_LINES, ""))),
        (Format::Off, "off", off()),
        (Format::Obj, "obj", obj()),
        (Format::Stl, "stl", stl_solid(&FACES)),
        (Format::Ply, "ply", ply_text()),
        (Format::Qhull, "txt", format!("3 rbox 4 D3\n4\n{POINT_LINES}")),
        (Format::Ext, "ext", ext()),
    ]
}

pub(crate) fn binaries() -> Vec<(Format, &'static str, Vec<u8>)> {
    vec![
        (Format::Stl, "stl", stl_binary("made here", 4)),
        (Format::Ply, "ply", ply_binary("binary_little_endian", u32::to_le_bytes, "\n")),
        (Format::Ply, "ply", ply_binary("binary_big_endian", u32::to_be_bytes, "\n")),
        (Format::Npy, "npy", npy("<f8", "False", "(4, 3)", &doubles(POINTS.as_flattened()))),
    ]
}

pub(crate) fn all() -> impl Iterator<Item = (Format, &'static str, Vec<u8>)> {
    let texts =
        texts().into_iter().map(|(format, extension, text)| (format, extension, text.into()));
    texts.chain(binaries())
}
