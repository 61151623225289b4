//! Arrays from `.npy` files and tables.

use shapeio::Format::Npy;
use shapeio::{Place, Scalar, read_array_bytes};

use crate::samples::{doubles, npy};
use crate::support::{assert_message, read, refuses};

#[test]
fn a_table_has_one_element_a_row_whatever_its_names() {
    let array = read_array_bytes(b"w,x,y,z\n1,0,0,0\n0,1,0,0\n\n# more\n0,0,1e-300,-1\n").unwrap();
    assert_eq!(array.shape, [3, 4]);
    assert_eq!(array.elements().last(), Some(&[0.0, 0.0, 1e-300, -1.0][..]));
    assert_eq!([0, 1, 2].map(|index| array.place(index)), [2, 3, 6].map(Place::Line));
    assert_eq!(read_array_bytes(b"x1\n-1\n").unwrap().shape, [1, 1]);
}

#[test]
fn every_type_of_number() {
    let cases: [(&str, &[u8], f64); 12] = [
        (">f8", &(-0.1f64).to_be_bytes(), -0.1),
        ("<f4", &0.1f32.to_le_bytes(), 0.1f32.into()),
        ("<f2", &[0x00, 0xC1], -2.5),
        ("<f2", &[0x01, 0x00], 1.0 / 16_777_216.0),
        ("|i1", &[0xFF], -1.0),
        ("|u1", &[0xFF], 255.0),
        (">i2", &[0xFF, 0x00], -256.0),
        ("<u2", &[0x00, 0xFF], 65280.0),
        ("<i4", &(-7i32).to_le_bytes(), -7.0),
        (">u4", &7u32.to_be_bytes(), 7.0),
        ("<i8", &(-7i64).to_le_bytes(), -7.0),
        ("<u8", &7u64.to_le_bytes(), 7.0),
    ];
    for (descr, bytes, value) in cases {
        assert_eq!(read(npy(descr, "False", "(1,)", bytes)).coordinates, [value], "{descr}");
    }
}

#[test]
fn complex_matrices_in_either_order() {
    let entry =
        |i: u8, j: u8, k: u8| [1.0, -1.0].map(|sign| sign * f64::from(100 * i + 10 * j + k));
    let c: Vec<f64> = (0..24).flat_map(|n| entry(n / 12, n / 4 % 3, n % 4)).collect();
    let fortran: Vec<f64> = (0..24).flat_map(|n| entry(n % 2, n / 2 % 3, n / 6)).collect();
    for (order, data) in [("False", &c), ("True", &fortran)] {
        let array = read_array_bytes(&npy("<c16", order, "(2, 3, 4)", &doubles(data))).unwrap();
        assert_eq!((&array.shape[..], array.scalar), (&[2, 3, 4][..], Scalar::Complex));
        assert_eq!(array.data, c);
        assert_eq!(array.place(1), Place::Element(1));
    }
}

#[test]
fn version_2_has_a_longer_length() {
    let one = npy("<f8", "False", "(1, 2)", &doubles(&[1.0, 2.0]));
    let two = [b"\x93NUMPY\x02\x00\x76\0\0\0", &one[10..]].concat();
    assert_eq!(read(two).coordinates, [1.0, 2.0]);
}

#[test]
fn bad_npy() {
    let data = doubles(&[1.0, 2.0, 3.0, f64::NAN]);
    for (descr, shape, place, cause) in [
        ("<f8", "(2, 2)", "element [1]:", "NaN"),
        ("<f8", "(3, 2)", "byte 160:", "4 of the 6 numbers"),
        ("<f8", "(1, 2)", "byte 144:", "more data"),
        ("<f8", "(0, 2)", "byte 10:", "empty"),
        ("<f8", "()", "byte 10:", "single number"),
        ("|O", "(2, 2)", "byte 19:", "dtype \"|O\""),
    ] {
        let file = npy(descr, "False", shape, &data);
        assert_message(&read_array_bytes(&file).unwrap_err(), place, cause);
        refuses(Npy, file, place, cause);
    }
    refuses(Npy, npy("<c16", "False", "(1, 2)", &data), "byte 10:", "complex");
    refuses(Npy, npy("<f8", "False", "(1, 2, 2)", &data), "byte 10:", "3 axes");
}
