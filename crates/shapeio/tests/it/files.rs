//! What every format has in common: names, encodings, and files cut short.

use std::fs;

use shapeio::{Error, Format, Reader};

use crate::samples::{self, assert_tetrahedron};
use crate::support::{assert_message, read, refuses};

#[test]
fn the_format_follows_an_extension_in_any_case_or_the_content() {
    let folder = tempfile::tempdir().unwrap();
    for (format, extension, content) in samples::all() {
        for extension in [extension, &extension.to_uppercase(), "dat"] {
            let path = folder.path().join(format!("shape.{extension}"));
            fs::write(&path, &content).unwrap();
            let shape = shapeio::read(&path).unwrap();
            assert_eq!(shape.format, format);
            assert_tetrahedron(&shape);
            assert_eq!(shape.notes, []);
        }
    }
    assert_eq!(Format::from_extension("part.StL"), Some(Format::Stl));
}

#[test]
#[cfg(target_os = "linux")]
fn a_pipe_is_read_like_a_file() {
    use std::io::Write;
    use std::os::fd::AsRawFd;

    let mut coloured = samples::stl_binary("COLOR=", 4);
    coloured[6..10].fill(0xFF);
    for content in samples::all().map(|(_, _, content)| content).chain([coloured]) {
        let (reader, mut writer) = std::io::pipe().unwrap();
        writer.write_all(&content).unwrap();
        drop(writer);
        assert_tetrahedron(&shapeio::read(format!("/dev/fd/{}", reader.as_raw_fd())).unwrap());
    }
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn encodings_and_line_endings_change_nothing() {
    for (_, _, text) in samples::texts() {
        let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        let saved = [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            marked.into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', " \n").into(),
            text.trim_end().into(),
            format!("\n\n{text}\n \n").into(),
            [b"# Latin-1: \xC5ngstr\xF6m\n", text.as_bytes()].concat(),
        ];
        for file in saved {
            assert_eq!(read(file), read(&text), "{text}");
        }
    }
}

#[test]
fn names_are_decoded() {
    let name = |file: &[u8]| read(file).columns[0].name.clone().unwrap();
    assert_eq!(name(b"H\xF6he,b\n1,2\n"), "Höhe");
    // The pair of surrogates comes to lie across the end of a block.
    for padding in 8180..8195 {
        let file = format!("\u{FEFF}#{}\n𝑢,b\n1,2\n", "-".repeat(padding));
        assert_eq!(name(&utf16(&file, u16::to_le_bytes)), "𝑢");
    }
}

#[test]
fn lines_are_counted_across_buffers() {
    let rows: String = (0..40_000).map(|i| format!("{i},{}\r\n", i % 7)).collect();
    assert!(read(&rows).points().zip(0..).all(|(p, i)| p == [f64::from(i), f64::from(i % 7)]));
    refuses(Format::Table, rows + "1\r\n", "line 40001:", "1 field");
}

#[test]
fn an_empty_file_is_refused() {
    for (format, _, _) in samples::all() {
        refuses(format, "", "the file is empty", "");
        for blank in ["\n\n", "\u{FEFF}", "# nothing\n"] {
            assert!(Reader::new().with_format(format).read_bytes(blank.as_bytes()).is_err());
        }
    }
}

#[test]
fn a_file_that_declares_its_size_is_refused_wherever_it_is_cut() {
    use Format::{Mmcif, Obj, Pdb, Pqr, Table};
    let declares = |format: &Format| !matches!(format, Table | Obj | Pdb | Pqr | Mmcif);
    for (format, _, file) in samples::all().filter(|(format, ..)| declares(format)) {
        // Cutting the name after "endsolid", or the last line ending, loses nothing.
        let needed = file.strip_suffix(b"solid my part\n").or(file.strip_suffix(b"\n"));
        for len in 1..needed.unwrap_or(&file).len() {
            let result = Reader::new().with_format(format).read_bytes(&file[..len]);
            assert_ne!(result.unwrap_err().place(), shapeio::Place::File, "{format}, {len} bytes");
        }
    }
}

#[test]
fn a_coordinate_that_is_not_finite_is_refused_at_its_line() {
    for (format, _, text) in samples::texts() {
        let text = text.replace("3/2", "1.5").replace("1.5e0", "1.5");
        let line = 1 + text.lines().position(|line| line.contains("1.5")).unwrap();
        for (value, cause) in [("nan", "NaN"), ("-inf", "infinite"), ("1e999", "infinite")] {
            if value == "nan" && format == Format::Pcd {
                // There it marks a missing return.
                continue;
            }
            // PDB and PQR keep their columns.
            let damaged = text.replace("   1.500", &format!("{value:>8}")).replace("1.5", value);
            refuses(format, damaged, &format!("line {line}:"), cause);
        }
    }
}

#[test]
fn an_error_names_the_file_the_place_and_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ragged.csv");
    let missing = shapeio::read(&path).unwrap_err();
    assert!(matches!(missing, Error::Io { .. }));
    assert_message(&missing, &path.display().to_string(), "");
    assert_message(&shapeio::read(folder.path()).unwrap_err(), "", "directory");

    fs::write(&path, "1,2\n3,4\n5\n").unwrap();
    let expected = format!("{}: line 3: the row has 1 field, but the table has 2", path.display());
    assert_eq!(shapeio::read(&path).unwrap_err().to_string(), expected);
}

#[test]
fn text_in_a_message_is_escaped() {
    refuses(Format::Table, "1,2\n3,\x1B[2J\n", "line 2:", r#""\u{1b}[2J""#);
    assert_message(&shapeio::read("two\nlines.csv").unwrap_err(), r"two\nlines.csv: ", "");
}

#[test]
fn other_kinds_of_file_are_named() {
    refuses(Format::Table, b"PK\x03\x04rest", "", "zip archive");
    refuses(Format::Off, b"\x1F\x8B\x08rest", "", "gzip");
    refuses(Format::Table, b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR", "line 3:", "zero byte");
}
