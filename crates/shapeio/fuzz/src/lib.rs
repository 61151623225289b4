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

/// Triangulates a polygon with a corner for each byte, on a grid where coincidences are common.
pub fn polygon(bytes: &[u8]) {
    let corner = |byte: &u8| [byte >> 4, byte & 15].map(i64::from);
    let corners: Vec<_> = bytes.iter().take(64).map(corner).collect();
    if corners.len() >= 3 {
        invariants::check_polygon(&corners);
    }
}
