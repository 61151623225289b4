//! Files that are compressed by gzip.

use std::fs;

use shapeio::limits::MAX_UNPACKED_BYTES;
use shapeio::{Error, Format, Reader};

use crate::invariants::gzip;
use crate::samples::{self, assert_tetrahedron};
use crate::support::assert_message;

#[test]
fn every_format_may_be_packed() {
    let folder = tempfile::tempdir().unwrap();
    for (format, extension, content) in samples::all() {
        for name in [&format!("shape.{extension}.gz"), "shape.GZ", &format!("shape.{extension}")] {
            let path = folder.path().join(name);
            fs::write(&path, gzip(&content)).unwrap();
            let shape = shapeio::read(&path).unwrap();
            assert_eq!((shape.format, &shape.notes), (format, &vec![]));
            assert_tetrahedron(&shape);
        }
    }
    assert_eq!(Format::from_extension("1abc.pdb12.gz"), Some(Format::Pdb));
    assert_eq!(shapeio::read_array_bytes(&gzip(samples::STAR.as_bytes())).unwrap().count(), 2);
}

#[test]
fn a_file_that_is_cut_or_altered_is_refused() {
    // Without its checksum, a shorter table would pass for a whole one.
    let packed = gzip(samples::POINT_LINES.as_bytes());
    let refusal = |file: &[u8]| Reader::new().read_bytes(file).unwrap_err();
    for len in 3..packed.len() {
        assert_message(&refusal(&packed[..len]), "", "gzip file is damaged");
    }
    let mut altered = packed.clone();
    altered[packed.len() - 6] ^= 1;
    assert_message(&refusal(&altered), "", "gzip file is damaged");
    assert_message(&refusal(&gzip(&packed)), "", "within another");
    assert_message(&refusal(&gzip(&[&[0; 257], &b"ustar\0"[..], &[0; 249]].concat())), "", "tar");
}

#[test]
fn a_file_that_unpacks_past_the_limit_is_refused() {
    let member = gzip(&[b'\n'; 1 << 20]);
    let error = Reader::new().read_bytes(&member.repeat(1 + (MAX_UNPACKED_BYTES >> 20) as usize));
    assert!(matches!(error, Err(Error::TooLarge { .. })));
    assert_message(&error.unwrap_err(), "", "the limit of 4 GiB");
}
