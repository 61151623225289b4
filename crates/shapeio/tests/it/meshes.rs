//! OFF, OBJ and STL.

use shapeio::Format::{Obj, Off, Stl};
use shapeio::Note;

use crate::samples::{self, FACE_LINES, FACES, POINT_LINES, assert_tetrahedron, wrap};
use crate::support::{read, refuses};

#[test]
fn off_headers() {
    for (header, attributes) in [
        ("OFF4 4 0", ""),
        ("OFF 4 4 6 # counts", ""),
        ("# first\n\nOFF\n# second\n4 4", ""),
        ("COFF\n4 4 0", " 255 0 0 255"),
        ("NOFF\n4 4 0", " 0 0 1"),
        ("OFF\n4 4 0", " 0.5 0.5 0.5"),
        ("nOFF\n3\n4 4 0", ""),
        ("nOFF\n3 4 4 0", ""),
    ] {
        let (points, faces) = (wrap("", POINT_LINES, attributes), wrap("", FACE_LINES, " 1 0 0"));
        assert_tetrahedron(&read(format!("{header}\n{points}{faces}")));
    }
}

#[test]
fn off_in_other_dimensions() {
    let plane = read("nOFF\n2\n3 1 0\n0 0\n1 0\n0 1\n3 0 1 2\n");
    assert_eq!((plane.dimension, plane.count(), plane.triangles.len()), (2, 3, 0));
    assert_eq!(read("5OFF\n1 0 0 0 0\n1 2 3 4 5\n").coordinates, [1.0, 2.0, 3.0, 4.0, 5.0]);
    assert_eq!(read("4nOFF\n2\n1 0 0\n3 4 2\n").coordinates, [1.5, 2.0]);

    let points = wrap("", POINT_LINES, " 2");
    let with_cells = read(format!("4OFF\n4 4 6 1\n{points}{FACE_LINES}4 0 1 2 3\n"));
    assert_eq!(with_cells.points().nth(1), Some(&[1.5, 0.0, 0.0, 2.0][..]));
    assert_eq!(with_cells.notes, []);
    assert_eq!(read(format!("4OFF\n4 0 0\n{points}")).notes, [Note::FourCoordinates]);
}

#[test]
fn an_off_face_without_area_gets_a_note() {
    let shape = read(samples::off().replace("4 4 6", "4 5 6") + "2 0 1\n");
    assert_tetrahedron(&shape);
    assert!(matches!(shape.notes[..], [Note::ShortFaces { count: 1, .. }]));
}

#[test]
fn off_line_breaks_may_fall_anywhere() {
    let numbers: Vec<&str> =
        [POINT_LINES, FACE_LINES].iter().flat_map(|s| s.split_whitespace()).collect();
    for width in 1..=numbers.len() {
        let lines: Vec<String> = numbers.chunks(width).map(|line| line.join(" ")).collect();
        assert_tetrahedron(&read(format!("OFF\n4 4 6\n{}\n", lines.join("\n"))));
    }
    assert_tetrahedron(&read(samples::off().replace("1\n3 0 1 3", "1 3 0 1 3")));
    // A colour's index may look like the start of a face.
    assert_tetrahedron(&read(format!("OFF\n4 4 6\n{POINT_LINES}{}", wrap("", FACE_LINES, " 3"))));
}

#[test]
fn bad_off() {
    for (from, to, place, cause) in [
        ("3 1 2 3", "3 1 2 4", "line 10:", "face index 4 is out of range"),
        ("3 1 2 3", "3 1 2 -1", "line 10:", "face index"),
        ("3 1 2 3", "4 1 2 3", "line 10:", "face index"),
        ("4 4 6", "5 4 6", "line 7:", "vertex 5 of 5 has 4 numbers"),
        ("4 4 6", "4 5 6", "line 10:", "4 of the 5 faces"),
        ("4 4 6", "4 3 6", "line 10:", "more data"),
        ("0 2 0\n", "0 2\n", "line 5:", "2 numbers"),
        ("OFF", "OFF BINARY", "line 1:", "binary OFF"),
    ] {
        refuses(Off, samples::off().replace(from, to), place, cause);
    }
}

#[test]
fn negative_obj_indices_count_back_from_the_vertices_so_far() {
    let file =
        "v 0 0 0\nv 1.5 0 0\nv 0 2 0\nf -3 -1 -2\nv 0 0 4\nf -4 -3 -1\nf 1 -1 3\nf -3 -2 -1\n";
    assert_eq!(read(file).triangles, FACES);
}

#[test]
fn obj_with_continued_lines_and_attributes() {
    assert_tetrahedron(&read(
        "mtllib C:\\models\\\no part\nv 0 0 0 1\nv 1.5 \\\r\n 0 0\nv 0 2 0 1 0 0\nvt 0 0\nvn 0 0 1\n\
         f 1/1 3/1 2/1\nf 1//1 \\\n2//1\\\n4//1 # ahead\nv 0 0 4\ns off\nf 1/1/1 4/1/1 3/1/1\nf 2 3 4",
    ));
}

#[test]
fn obj_keeps_vertices_that_no_face_uses() {
    assert_eq!(read(samples::obj() + "v 9 9 9\n").count(), 5);
}

#[test]
fn bad_obj() {
    for (line, cause) in [
        ("f 1 2 5", "face index 5 is out of range"),
        ("f 1 2 4294967297", "face index 4294967297 is out of range"),
        ("f 0 1 2", "counts from 1"),
        ("f 1 2 -5", "face index -5 is out of range"),
        ("f 1 2", "2 corners"),
        ("f 1 2 \\", "continued line"),
        ("v 1 2", "2 numbers"),
        ("1 2 3", "not an OBJ statement"),
        ("surf 0 1 0 1 1 2 3 4", "free-form"),
    ] {
        refuses(Obj, samples::obj() + line, "line 9:", cause);
    }
}

#[test]
fn a_binary_stl_may_start_with_solid() {
    assert_tetrahedron(&read(samples::stl_binary("solid part\nfacet normal", 4)));
}

#[test]
fn text_stl_with_several_solids_upper_case_or_no_normals() {
    assert_tetrahedron(&read(samples::stl_solid(&FACES[..1]) + &samples::stl_solid(&FACES[1..])));
    let file = samples::stl_solid(&FACES);
    assert_tetrahedron(&read(file.to_uppercase()));
    assert_tetrahedron(&read(file.replace("normal 0 0 0", "normal nan -nan 1.#QNAN")));
    assert_tetrahedron(&read(file.replace(" normal 0 0 0", "")));
    assert_tetrahedron(&read(file.replacen("0e0", "-0e0", 3)));
}

#[test]
fn equal_stl_corners_are_one_point() {
    let vertex = |i: u32| format!("vertex {} {} 0\n", i / 2, i % 2);
    let facet = |i| format!("facet\n{}endfacet\n", [i, i + 1, i + 2].map(vertex).concat());
    let shape = read(format!("solid\n{}endsolid", (0..5000).map(facet).collect::<String>()));
    assert_eq!(shape.triangles, (0..5000).map(|i| [i, i + 1, i + 2]).collect::<Vec<_>>());
}

#[test]
fn stl_keywords_may_be_split_joined_or_doubled() {
    for (from, to) in [
        ("end", "end "),
        ("outer loop", "outerloop"),
        ("facet normal", "facetnormal"),
        ("solid my", "solidmy"),
        ("solid my part\nfacet", "solid a\nsolid b\nfacet"),
        ("endsolid my part\n", "endsolid a\nendsolid b\n"),
    ] {
        assert_tetrahedron(&read(samples::stl_solid(&FACES).replace(from, to)));
    }
}

#[test]
fn a_binary_stl_without_a_count_is_read_to_its_end() {
    for count in [0, u32::MAX] {
        let file = samples::stl_binary("", count);
        assert_tetrahedron(&read(&file));
        assert!(matches!(read(&file).notes[..], [Note::NoCount { count: 4, .. }]));
        refuses(Stl, &file[..270], "byte 234:", "within triangle 4");
    }
}

#[test]
fn bad_stl() {
    refuses(Stl, samples::stl_binary("solid", 5), "byte 284:", "4 of the 5 triangles");
    refuses(Stl, samples::stl_binary("solid", 3), "byte 234:", "more data");
    let mut file = samples::stl_binary("", 4);
    file[146..150].copy_from_slice(&f32::NAN.to_le_bytes());
    refuses(Stl, file, "byte 134:", "NaN");
    let file = samples::stl_solid(&FACES).replacen("  vertex 0e0 0e0 0e0\n", "", 1);
    refuses(Stl, file, "line 7:", "2 of its 3 vertices");
}
