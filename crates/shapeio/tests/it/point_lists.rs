//! Qhull's points, and cdd and lrs `.ext`.

use shapeio::Format::{Ext, Qhull};
use shapeio::Note;

use crate::samples::{self, POINT_LINES, assert_tetrahedron};
use crate::support::{read, refuses};

#[test]
fn qhull_headers_and_line_breaks() {
    for header in ["3\n4", "3 4", "4 3", "# points\n3 # dimension\n4 # count"] {
        assert_tetrahedron(&read(format!("{header}\n{POINT_LINES}")));
    }
    assert_tetrahedron(&read("3\n4\n0 0 0 1.5 0 0\n0 2\n0\n0 0 4\n"));
    assert_eq!(read("2\n2\n1 2\n3 4\n").coordinates, [1.0, 2.0, 3.0, 4.0]);
    assert_eq!(read("2\n2\n1\n3\n").coordinates, [2.0, 2.0, 1.0, 3.0]);
}

#[test]
fn qhull_comments_and_wrapped_lines() {
    for file in [
        "my points\n3\nand their count:\n4\n0 0 0 origin 1\n1.5 0 0\nthe others\n0 2 0\n0 0 4\nend\n",
        "3\n4\n0 0 0 1.5 0\n0 0 2 0 0\n0 4\n",
        &format!("3\n4\n{}", POINT_LINES.replace(' ', "\n")),
    ] {
        let shape = read(file);
        assert_tetrahedron(&shape);
        assert_eq!((shape.format, shape.notes), (Qhull, vec![]), "{file}");
    }
    let uneven = read("3\n4\n0 0 0\n1.5 0\n0 0 2 0\n0 0 4\n");
    assert!(matches!(uneven.notes[..], [Note::UnevenRows { line: 4, .. }]));
    assert_eq!(read("1\n4\n0.25\n-0.5\n1\n2\n").coordinates, [0.25, -0.5, 1.0, 2.0]);
    assert_eq!(read("1\n3\n0.25\n-0.5\n").count(), 4);
    assert_eq!(read("1\n2\n3\n4\n").notes, [Note::PossibleQhullHeader]);
}

#[test]
fn bad_qhull() {
    refuses(Qhull, format!("3\n5\n{POINT_LINES}"), "line 6:", "4 of the 5 points");
    refuses(Qhull, format!("3\n3\n{POINT_LINES}"), "line 6:", "more data");
    refuses(Qhull, "3\n3\n1 2\n3 4 5\n6 7 8\n", "line 3:", "2 numbers, but the dimension is 3");
}

#[test]
fn lrs_leaves_the_count_open() {
    let file = samples::ext().replace("4 4 rational", "***** 4 rational");
    assert_tetrahedron(&read(format!("name\n{file}*Totals: vertices=4\nvolume\n")));
}

#[test]
fn rationals_of_any_length() {
    let zeros = "0".repeat(400);
    let file = format!("V-representation\nbegin\n1 3 rational\n1 -2/3 1{zeros}/4{zeros}\nend\n");
    assert_eq!(read(file).coordinates, [-2.0 / 3.0, 0.25]);
}

#[test]
fn bad_ext() {
    for (from, to, place, cause) in [
        (" 1 0 2 0", " 0 0 2 0", "line 7:", "ray"),
        (" 1 0 2 0", " 1 0 2", "line 7:", "3 numbers"),
        ("3/2", "3/0", "line 6:", "divides by zero"),
        ("4 4 rational", "5 4 rational", "line 9:", "declares 5"),
        ("V-rep", "H-rep", "line 2:", "inequalities"),
        ("begin", "linearity 1 2\nbegin", "line 3:", "unbounded"),
    ] {
        refuses(Ext, samples::ext().replace(from, to), place, cause);
    }
}
