//! False counts, and input at and past the limits.

use shapeio::limits::{MAX_CORNERS, MAX_COUNT, MAX_DIMENSION, MAX_LABELS, MAX_LINE_BYTES};
use shapeio::{Error, Format, Reader};

use crate::samples::{self, POINT_LINES};
use crate::support::{assert_message, read, refuses};

#[track_caller]
fn assert_too_large(file: impl AsRef<[u8]>, limit: &str) {
    let error = Reader::new().read_bytes(file.as_ref()).unwrap_err();
    assert!(matches!(error, Error::TooLarge { .. }), "{error}");
    assert_message(&error, "", &format!("the limit of {limit}"));
}

/// Files of four points that claim `count`.
fn claiming(count: u64) -> [Vec<u8>; 8] {
    [
        format!("OFF\n{count} 0 0\n{POINT_LINES}").into(),
        format!("3\n{count}\n{POINT_LINES}").into(),
        format!("{count}\n\n{}", samples::wrap("C ", POINT_LINES, "")).into(),
        samples::ply_text().replace("vertex 4", &format!("vertex {count}")).into(),
        samples::tinker().replace("4 argon", &format!("{count} argon")).into(),
        (samples::pcd_header("binary").replace("POINTS 4", &format!("POINTS {count}"))).into(),
        samples::ext().replace("4 4 rational", &format!("{count} 4 rational")).into(),
        samples::npy("<f8", "False", &format!("({count}, 3)"), &[0; 96]),
    ]
}

#[test]
fn four_billion_vertices_are_an_error_and_not_an_allocation() {
    for file in claiming(4_000_000_000) {
        assert_too_large(file, &MAX_COUNT.to_string());
    }
    refuses(
        Format::Stl,
        samples::stl_binary("", 4_000_000_000),
        "byte 284:",
        "4 of the 4000000000",
    );
}

#[test]
fn a_false_count_within_the_limit_is_damage() {
    for file in claiming(MAX_COUNT as u64) {
        assert!(matches!(Reader::new().read_bytes(&file), Err(Error::Invalid { .. })));
    }
}

#[test]
fn the_largest_dimension_is_read_and_one_more_is_not() {
    let row = "1,".repeat(MAX_DIMENSION - 1) + "1";
    assert_eq!(read(&row).dimension, MAX_DIMENSION);
    let (limit, more) = (MAX_DIMENSION.to_string(), MAX_DIMENSION + 1);
    assert_too_large(format!("1,2\n3,4\n{row},1\n"), &limit);
    assert_too_large(format!("nOFF\n{more}\n1 0 0\n"), &limit);
    assert_too_large(samples::npy("<f8", "False", &format!("(1, {more})"), &[]), &limit);
}

#[test]
fn a_line_or_a_face_past_the_limit_is_refused() {
    assert_too_large("1".repeat(MAX_LINE_BYTES + 1), "32 MiB");
    assert_too_large(
        format!("v 0 0 0\nf{}", " 1".repeat(MAX_CORNERS + 1)),
        &MAX_CORNERS.to_string(),
    );
}

#[test]
fn too_many_kinds_of_atom_or_columns_of_a_cif_are_refused() {
    let atoms: String = (0..=MAX_LABELS).map(|label| format!("{label} 0 0 0\n")).collect();
    let file = format!("{}\n\n{atoms}", MAX_LABELS + 1);
    let reader = Reader::new().with_format(Format::Molecule).with_balls(true);
    assert_message(&reader.read_bytes(file.as_bytes()).unwrap_err(), "line ", "kinds of atom");
    let tags = "_atom_site.a\n".repeat(MAX_DIMENSION + 1);
    assert_too_large(format!("data_x\nloop_\n{tags}"), &MAX_DIMENSION.to_string());
}

/// The file is sparse, and takes no room on the disk.
#[test]
#[cfg(target_os = "linux")]
fn a_file_past_the_limit_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(shapeio::limits::MAX_FILE_BYTES + 1).unwrap();
    assert_message(&shapeio::read(file.path()).unwrap_err(), "", "the limit of 16 GiB");
}
