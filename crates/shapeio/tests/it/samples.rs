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

/// A line for each point, from its number and its coordinates.
fn numbered(line: impl Fn(usize, [f64; 3]) -> String) -> String {
    POINTS.iter().zip(1..).map(|(&point, number)| line(number, point) + "\n").collect()
}

/// Atoms in the columns of PDB, each followed by `end`.
pub(crate) fn pdb(end: &str) -> String {
    numbered(|i, [x, y, z]| format!("ATOM  {i:5}  CA  ALA A{i:4}    {x:8.3}{y:8.3}{z:8.3}{end}"))
}

pub(crate) fn mmcif() -> String {
    let items = "group_PDB type_symbol label_atom_id label_alt_id Cartn_x Cartn_y Cartn_z \
                 pdbx_PDB_model_num";
    let tags = wrap("_atom_site.", &items.replace(' ', "\n"), "");
    format!("data_test\nloop_\n{tags}{}#\n", wrap("ATOM C CA . ", POINT_LINES, " 1"))
}

pub(crate) fn tinker() -> String {
    "4 argon\n".to_owned() + &numbered(|i, [x, y, z]| format!("{i} Ar {x} {y} {z} 7"))
}

fn extended_xyz() -> String {
    format!("4\nProperties=species:S:1:Z:I:1:pos:R:3\n{}", wrap("C 6 ", POINT_LINES, ""))
}

pub(crate) fn pcd_header(data: &str) -> String {
    format!(
        "# .PCD v0.7\nVERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nWIDTH 4\n\
         HEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS 4\nDATA {data}\n"
    )
}

fn pcd_binary() -> Vec<u8> {
    let data = POINTS.as_flattened().iter().flat_map(|&x| (x as f32).to_le_bytes());
    pcd_header("binary").bytes().chain(data).collect()
}

/// Each axis is one literal run of 16 bytes.
fn pcd_compressed() -> Vec<u8> {
    let mut file = pcd_header("binary_compressed").into_bytes();
    file.extend([51u32, 48].into_iter().flat_map(u32::to_le_bytes));
    for axis in 0..3 {
        file.push(15);
        file.extend(POINTS.iter().flat_map(|point| (point[axis] as f32).to_le_bytes()));
    }
    file
}

/// The format, an extension and the content of each text file.
pub(crate) fn texts() -> Vec<(Format, &'static str, String)> {
    vec![
        (Format::Table, "csv", format!("x y z\n{POINT_LINES}").replace(' ', ",")),
        (Format::Table, "tsv", format!("a b c\n{POINT_LINES}").replace(' ', "\t")),
        (Format::Table, "xyz", POINT_LINES.into()),
        (Format::Molecule, "xyz", format!("4\na cluster\n{}", wrap("Ar ", POINT_LINES, ""))),
        (Format::Molecule, "extxyz", extended_xyz()),
        (Format::Tinker, "xyz", tinker()),
        (Format::Pdb, "pdb", pdb("  1.00  0.00           C") + "END\n"),
        (Format::Pqr, "pqr", pdb(" -0.1000 1.9000")),
        (Format::Mmcif, "cif", mmcif()),
        (Format::Pcd, "pcd", pcd_header("ascii") + POINT_LINES),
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
        (Format::Pcd, "pcd", pcd_binary()),
        (Format::Pcd, "pcd", pcd_compressed()),
        (Format::Npy, "npy", npy("<f8", "False", "(4, 3)", &doubles(POINTS.as_flattened()))),
    ]
}

pub(crate) fn all() -> impl Iterator<Item = (Format, &'static str, Vec<u8>)> {
    let texts =
        texts().into_iter().map(|(format, extension, text)| (format, extension, text.into()));
    texts.chain(binaries())
}

/// Two particles below a table of optics, with their angles out of order.
pub(crate) const STAR: &str = "\
# version 30001

data_optics
loop_
_rlnOpticsGroup #1
_rlnVoltage #2
1 300.0

data_particles
loop_
_rlnAnglePsi #1
_rlnImageName #2
_rlnAngleTiltPrior #3
_rlnAngleRot #4
_rlnAngleTilt #5
30 data_1/a.mrcs 7 10 20
-60 'a b.mrcs' 7 40 50
";

/// Two grains, with their stresses after the weights.
pub(crate) const VPSC: &str = "\
TEXTURE AT STRAIN = 0.5
1.0 1.0 1.0 <-- axes of the ellipsoid
0.0 0.0 0.0 <-- its Euler angles
B 2
10 20 30 0.25 1.5
40 50 -60 0.75 1.5
";
