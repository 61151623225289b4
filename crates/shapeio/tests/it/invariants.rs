//! What holds for any input at all. The fuzz targets share this file.

use std::io::Write;
use std::num::NonZero;

use flate2::Compression;
use flate2::write::GzEncoder;
use shapeio::{Array, Error, Format, Note, Reader, Shape};

/// Reads `bytes` with each kind of option, and checks whatever comes back.
pub(crate) fn check_reader(bytes: &[u8], format: Option<Format>) {
    let reader = format.map_or_else(Reader::new, |format| Reader::new().with_format(format));
    let reader = match bytes.len() % 12 {
        0 => reader.with_balls(true),
        1 => reader.with_columns([3, 1, 2]),
        2 => reader.with_columns(["y", "x"]),
        3 => reader.with_radii("vdw,C=2,X=0".parse().unwrap()).with_water(false),
        4 => reader.with_radii("H=1".parse().unwrap()).with_probe(1.0),
        5 => reader.with_frame(NonZero::new(2).unwrap()),
        6 => reader.with_all_frames().with_water(false).with_balls(true),
        _ => reader,
    };
    match reader.read_bytes(bytes) {
        Ok(shape) => check_shape(&shape),
        Err(error) => check_error(&error),
    }
}

pub(crate) fn check_array_reader(bytes: &[u8]) {
    match shapeio::read_array_bytes(bytes) {
        Ok(array) => check_array(&array),
        Err(error) => check_error(&error),
    }
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

/// Checks that `bytes` give the same shape or error when they are packed, in two members.
pub(crate) fn check_packed(bytes: &[u8]) {
    let read = |bytes: &[u8]| Reader::new().read_bytes(bytes).map_err(|error| error.to_string());
    let (first, second) = bytes.split_at(bytes.len() / 2);
    if !bytes.starts_with(b"\x1F\x8B") {
        assert_eq!(read(&[gzip(first), gzip(second)].concat()), read(bytes));
    }
}

fn check_shape(shape: &Shape) {
    let count = shape.count();
    assert!(count > 0 && shape.dimension > 0);
    assert_eq!(shape.coordinates.len(), count * shape.dimension);
    assert!(shape.coordinates.iter().all(|x| x.is_finite()));
    assert!(shape.triangles.iter().flatten().all(|&index| (index as usize) < count));
    assert!(shape.triangles.is_empty() || shape.dimension == 3);
    assert_eq!(shape.columns.len(), shape.dimension + usize::from(shape.radii.is_some()));
    assert_eq!(shape.radii.is_some(), shape.radii_used.is_some());
    if let Some(radii) = &shape.radii {
        assert_eq!(radii.len(), count);
        assert!(radii.iter().all(|r| r.is_finite() && *r >= 0.0));
    }
    shape.notes.iter().for_each(|note| check_line(&note.to_string()));
}

fn check_array(array: &Array) {
    let parts = if array.scalar == shapeio::Scalar::Complex { 2 } else { 1 };
    assert!(!array.data.is_empty() && array.data.iter().all(|x| x.is_finite()));
    assert_eq!(array.data.len(), parts * array.shape.iter().product::<usize>());
    assert_eq!(array.elements().len(), array.count());
    // Only STAR may have several rows on a line.
    let has_own_place = |index: usize| array.place(index) != array.place(index - 1);
    assert!(array.format == Format::Star || (1..array.count()).all(has_own_place));
    array.notes.iter().for_each(|note| check_line(&note.to_string()));
}

fn check_error(error: &Error) {
    assert!(!matches!(error, Error::Io { .. }), "{error}");
    check_line(&error.to_string());
}

fn check_line(message: &str) {
    assert!(!message.is_empty() && !message.contains(char::is_control), "{message:?}");
    assert!(message.len() < 4000, "{message}");
}

type Corner = [i64; 2];

fn twice_area(a: Corner, b: Corner, c: Corner) -> i64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// Whether no two edges meet, but for neighbours at their common corner.
fn is_simple(corners: &[Corner]) -> bool {
    let n = corners.len();
    let edge = |i: usize| (corners[i], corners[(i + 1) % n]);
    let lies_on = |p: Corner, (a, b): (Corner, Corner)| {
        twice_area(a, b, p) == 0 && (0..2).all(|k| (p[k] - a[k]) * (p[k] - b[k]) <= 0)
    };
    let straddles =
        |(a, b), (c, d)| twice_area(a, b, c).signum() * twice_area(a, b, d).signum() < 0;
    (0..n).all(|i| {
        (0..n).all(|j| {
            let touches = j != i && j != (i + 1) % n && lies_on(corners[j], edge(i));
            !(touches || (straddles(edge(i), edge(j)) && straddles(edge(j), edge(i))))
        })
    })
}

/// Reads a face with these corners, and returns whether it is simple.
///
/// In exact integers: the signed areas of the triangles add up to the polygon's, and if it is
/// simple, none is flat or faces backwards, so that they cover it once.
pub(crate) fn check_polygon(corners: &[Corner]) -> bool {
    let n = corners.len();
    let vertices: String = corners.iter().map(|[x, y]| format!("v {x} 7 {y}\n")).collect();
    let face: String = (1..=n).map(|index| format!(" {index}")).collect();
    let file = format!("{vertices}f{face}\n");
    let shape = Reader::new().read_bytes(file.as_bytes()).unwrap();

    let areas = shape.triangles.iter().map(|triangle| {
        let [a, b, c] = triangle.map(|index| corners[index as usize]);
        twice_area(a, b, c)
    });
    let whole: i64 = (0..n).map(|i| twice_area([0, 0], corners[i], corners[(i + 1) % n])).sum();
    assert_eq!(areas.clone().sum::<i64>(), whole, "{corners:?}");
    let simple = is_simple(corners);
    if simple {
        assert_eq!(shape.triangles.len(), n - 2, "{corners:?}");
        assert!(areas.clone().all(|area| area.signum() == whole.signum()), "{corners:?}");
        assert!(!shape.notes.iter().any(|note| matches!(note, Note::CrossingFaces { .. })));
    }
    simple
}
