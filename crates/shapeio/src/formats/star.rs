//! RELION's STAR files. The Euler angles are found by their labels, in whichever table has them.

use super::cif::{self, Row};
use crate::array::RowStarts;
use crate::error::{Result, invalid};
use crate::offer::Offer;
use crate::points::Points;
use crate::request::Request;
use crate::source::Lines;
use crate::text::{self, is_one_of};
use crate::{ColumnKey, Format, Shape, memory, number};

/// The labels of the angles, in the order of the rotations.
const ANGLES: [&str; 3] = ["rlnAngleRot", "rlnAngleTilt", "rlnAnglePsi"];

pub(crate) fn resembles(sample: &[u8]) -> bool {
    let head = super::first_lines(sample);
    cif::resembles(&head) && head.iter().any(|line| line.starts_with(b"_rln"))
}

pub(crate) fn read(mut lines: Lines<'_>, request: &Request) -> Result<(Shape, RowStarts)> {
    let (mut angles, mut starts, mut is_in_table) = (None, RowStarts::default(), false);
    cif::rows(
        &mut lines,
        |tag| tag.strip_prefix(b"_"),
        |row| {
            let place = row.place;
            if row.is_first {
                let found = columns(row, request)?;
                is_in_table = found.is_some();
                if is_in_table && angles.is_some() {
                    invalid!(place, "a second table has angles too; put each in a file of its own");
                }
                angles = found.or(angles.take());
            }
            let Some(angles) = angles.as_mut().filter(|_| is_in_table) else { return Ok(()) };
            starts.push(angles.count(), place)?;
            angles.push_with(place, |column| number::real(row.value(column.position - 1), place))
        },
    )?;
    let Some(angles) = angles else {
        invalid!(
            lines.place(),
            "no table has rows with the labels _{} and _{}",
            ANGLES[0],
            ANGLES[1]
        );
    };
    Ok((angles.finish(Format::Star, lines.place())?, starts))
}

/// Where to put the angles of the table that starts with `row`, if it has rot and tilt.
fn columns(row: &Row, request: &Request) -> Result<Option<Points>> {
    let has = |label: &&str| row.items.iter().any(|item| is_one_of(item, label));
    let keys: Vec<_> = ANGLES.into_iter().take_while(has).map(ColumnKey::from).collect();
    if keys.len() < 2 {
        return Ok(None);
    }
    let names = memory::collect(row.items.iter().map(|item| text::name(item)), row.place)?;
    let offer = Offer::new(names, vec![false; row.items.len()]);
    Points::new(&offer, &Request { keys, ..request.clone() }).map(Some)
}
