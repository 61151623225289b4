//! The checks that the fuzz targets share with the mutation test.

#[path = "../../tests/it/invariants.rs"]
mod invariants;

/// Reads `bytes` as `format`, or as what they resemble.
pub fn shape(bytes: &[u8], format: Option<shapeio::Format>) {
    invariants::check_reader(bytes, format);
}

/// Reads `bytes` as an array.
pub fn array(bytes: &[u8]) {
    invariants::check_array_reader(bytes);
}

/// Reads `bytes` after the first lines of a STAR file, which make that the format.
pub fn star(bytes: &[u8]) {
    array(&[b"data_\nloop_\n_rlnImageName\n", bytes].concat());
}

/// Reads `bytes` after the start of a VPSC file, which makes that the format.
pub fn vpsc(bytes: &[u8]) {
    let letter = ["B", "K", "R"][bytes.len() % 3];
    array(&[format!("\n\n\n{letter} 2\n1 2 3 4\n").as_bytes(), bytes].concat());
}

/// Reads `bytes` after the signature of gzip. Few such files have the right checksum, so it also
/// packs `bytes` and reads that.
pub fn gzip(bytes: &[u8]) {
    shape(&[b"\x1F\x8B\x08", bytes].concat(), None);
    invariants::check_packed(bytes);
}

/// Triangulates a polygon with a corner for each byte, on a grid where coincidences are common.
pub fn polygon(bytes: &[u8]) {
    let corner = |byte: &u8| [byte >> 4, byte & 15].map(i64::from);
    let corners: Vec<_> = bytes.iter().take(64).map(corner).collect();
    if corners.len() >= 3 {
        invariants::check_polygon(&corners);
    }
}
