//! The Schoenflies and Hermann–Mauguin names of groups, and those of their settings.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, SQRT_2};
use std::fmt;

use crate::class::Family::{Cyclic, Dihedral, Icosahedral, Octahedral, Tetrahedral};
use crate::class::{Class, GOLDEN_RATIO, MAX_FOLD, Signs};
use crate::quaternion::{Quaternion, about, product};
use crate::vector::axis;

/// The Hermann–Mauguin names with reflections, and other names of groups in their standard axes.
const ALIASES: [(&str, &str); 34] = [
    ("-1", "Ci"),
    ("112", "C2"),
    ("m", "Cs"),
    ("11m", "Cs"),
    ("2/m", "C2h"),
    ("112/m", "C2h"),
    ("mm2", "C2v"),
    ("mmm", "D2h"),
    ("-4", "S4"),
    ("4/m", "C4h"),
    ("4mm", "C4v"),
    ("-42m", "D2d"),
    ("4/mmm", "D4h"),
    ("-3", "S6"),
    ("321", "D3"),
    ("3m", "C3v"),
    ("3m1", "C3v"),
    ("-3m", "D3d"),
    ("-3m1", "D3d"),
    ("-6", "C3h"),
    ("6/m", "C6h"),
    ("6mm", "C6v"),
    ("-62m", "D3h"),
    ("6/mmm", "D6h"),
    ("23", "T"),
    ("m-3", "Th"),
    ("m3", "Th"),
    ("432", "O"),
    ("-43m", "Td"),
    ("m-3m", "Oh"),
    ("m3m", "Oh"),
    ("532", "I"),
    ("235", "I"),
    ("I1", "I"),
];

/// The groups that have a name in other axes, and the rotation that takes the standard axes to
/// those. In crystallography x is along a, and z along c.
pub(crate) fn settings() -> impl Iterator<Item = (&'static str, Class, Quaternion)> {
    let (z_to_x, z_to_y, quarter) = ([0.5; 4], [-0.5, -0.5, -0.5, 0.5], about(&axis(2), FRAC_PI_2));
    // RELION's I2 has 5-fold axes at this angle on either side of z, in the plane of x and z.
    let tilt =
        |sign: f64| product(&about(&axis(1), sign * libm::atan(1.0 / GOLDEN_RATIO)), &quarter);
    let diagonal_to_z = product(&about(&axis(0), libm::atan(SQRT_2)), &about(&axis(2), FRAC_PI_4));
    let settings = [
        ("211", "C2", z_to_x),
        ("121", "C2", z_to_y),
        ("m11", "Cs", z_to_x),
        ("1m1", "Cs", z_to_y),
        ("2/m11", "C2h", z_to_x),
        ("12/m1", "C2h", z_to_y),
        ("2mm", "C2v", z_to_x),
        ("m2m", "C2v", z_to_y),
        ("-4m2", "D2d", about(&axis(2), FRAC_PI_4)),
        ("312", "D3", quarter),
        ("31m", "C3v", quarter),
        ("-31m", "D3d", quarter),
        ("-6m2", "D3h", quarter),
        ("Tz3", "T", product(&about(&axis(2), 2.0 * FRAC_PI_2), &diagonal_to_z)),
        ("I2", "I", quarter),
        ("I3", "I", tilt(-1.0)),
        ("I4", "I", tilt(1.0)),
    ];
    settings.into_iter().filter_map(|(name, class, frame)| Some((name, schoenflies(class)?, frame)))
}

/// The group of a name in either case, and the rotation from its standard axes.
pub(crate) fn parse(name: &str) -> Option<(Class, Quaternion)> {
    // A bar over a digit is a minus sign before it.
    let mut plain = String::new();
    for character in name.chars() {
        match character {
            '\u{304}' | '\u{305}' => {
                let digit = plain.pop()?;
                plain.extend(['-', digit]);
            }
            '−' => plain.push('-'),
            other => plain.push(other),
        }
    }
    let is = |other: &str| other.eq_ignore_ascii_case(&plain);
    if let Some((_, class, frame)) = settings().find(|setting| is(setting.0)) {
        return Some((class, frame));
    }
    let name = ALIASES.iter().find(|alias| is(alias.0)).map_or(plain.as_str(), |alias| alias.1);
    // Only names with one digit for n are taken, since 32 is D3 and not C32.
    let class = match *name.as_bytes() {
        [n @ b'1'..=b'9'] => Class::proper(Cyclic(usize::from(n - b'0'))),
        [n @ (b'2' | b'4' | b'6' | b'8'), b'2', b'2'] | [n @ (b'3' | b'5' | b'7' | b'9'), b'2'] => {
            Class::proper(Dihedral(usize::from(n - b'0')))
        }
        _ => schoenflies(name)?,
    };
    Some((class, axis(3)))
}

fn schoenflies(name: &str) -> Option<Class> {
    let name = name.to_ascii_lowercase();
    let (letter, rest) = name.split_at_checked(1)?;
    let (digits, suffix) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    let fold = match digits {
        "" => None,
        _ => Some(digits.parse().ok().filter(|n| (1..=MAX_FOLD).contains(n))?),
    };
    let (family, signs) = match (letter, fold, suffix) {
        ("t", None, "") => (Tetrahedral, Signs::Proper),
        ("t", None, "h") => (Tetrahedral, Signs::Both),
        ("t", None, "d") => (Octahedral, Signs::Axial),
        ("o", None, "") => (Octahedral, Signs::Proper),
        ("o", None, "h") => (Octahedral, Signs::Both),
        ("i", None, "") => (Icosahedral, Signs::Proper),
        ("i", None, "h") => (Icosahedral, Signs::Both),
        ("c", None, "i") => (Cyclic(1), Signs::Both),
        ("c", None, "s") => (Cyclic(2), Signs::Axial),
        ("c", Some(n), "") => (Cyclic(n), Signs::Proper),
        ("c", Some(n), "v") => (Dihedral(n), Signs::Vertical),
        ("c", Some(n), "i") if n % 2 == 1 => (Cyclic(n), Signs::Both),
        ("c", Some(n), "h") if n % 2 == 0 => (Cyclic(n), Signs::Both),
        ("c", Some(n), "h") => (Cyclic(2 * n), Signs::Axial),
        ("s", Some(n), "") if n % 4 == 0 => (Cyclic(n), Signs::Axial),
        ("s", Some(n), "") if n % 2 == 0 => (Cyclic(n / 2), Signs::Both),
        ("d", Some(n), "") => (Dihedral(n), Signs::Proper),
        ("d", Some(n), "h" | "d") if (n % 2 == 0) == (suffix == "h") => (Dihedral(n), Signs::Both),
        ("d", Some(n), "h" | "d") => (Dihedral(2 * n), Signs::Axial),
        _ => return None,
    };
    Some(Class { family, signs })
}

/// The Schoenflies name.
impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.family, self.signs) {
            (Cyclic(1), Signs::Both) => write!(f, "Ci"),
            (Cyclic(2), Signs::Axial) => write!(f, "Cs"),
            (Cyclic(n), Signs::Both) if n % 2 == 1 => write!(f, "S{}", 2 * n),
            (Cyclic(n), Signs::Both) => write!(f, "C{n}h"),
            (Cyclic(n), Signs::Axial) if n % 4 == 0 => write!(f, "S{n}"),
            (Cyclic(n), Signs::Axial) => write!(f, "C{}h", n / 2),
            (Cyclic(n), _) => write!(f, "C{n}"),
            (Dihedral(n), Signs::Proper) => write!(f, "D{n}"),
            (Dihedral(n), Signs::Vertical) => write!(f, "C{n}v"),
            (Dihedral(n), Signs::Both) => write!(f, "D{n}{}", if n % 2 == 0 { 'h' } else { 'd' }),
            (Dihedral(n), Signs::Axial) => {
                write!(f, "D{}{}", n / 2, if n % 4 == 0 { 'd' } else { 'h' })
            }
            (Octahedral, Signs::Axial) => write!(f, "Td"),
            (family, signs) => {
                let letter = match family {
                    Tetrahedral => 'T',
                    Octahedral => 'O',
                    _ => 'I',
                };
                write!(f, "{letter}{}", if signs == Signs::Both { "h" } else { "" })
            }
        }
    }
}
