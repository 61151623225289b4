//! Holds a table to one decimal mark, so that a mark between thousands cannot pass for one.

use super::cell::Cell;
use super::record::Separator;
use crate::error::{Place, Result, invalid};
use crate::text::quote;
use crate::{Column, number};

/// A quoted value and its place.
type Witness = (String, Place);

#[derive(Default)]
pub(super) struct Decimals {
    /// The first number with a point, and the first with a comma.
    point: Option<Witness>,
    comma: Option<Witness>,
    /// Whether some comma cannot stand between thousands.
    comma_is_certain: bool,
}

impl Decimals {
    #[inline]
    pub(super) fn parse(&mut self, field: &[u8], column: &Column, place: Place) -> Result<f64> {
        let (value, this, other) = if let Some(value) = number::with_point(field) {
            if (self.point.is_some() && self.comma.is_none()) || !field.contains(&b'.') {
                return Ok(value);
            }
            (value, &mut self.point, &self.comma)
        } else if let Some(value) = number::with_comma(field) {
            self.comma_is_certain = self.comma_is_certain || !could_be_thousands(field);
            (value, &mut self.comma, &self.point)
        } else {
            return not_a_number(field, column, place);
        };
        if let Some((earlier, at)) = other {
            invalid!(
                place,
                "{} and {earlier} in {at} mix commas and points; use one decimal mark, and none \
                 between thousands",
                quote(field)
            );
        }
        this.get_or_insert_with(|| (quote(field), place));
        Ok(value)
    }

    /// Semicolons imply decimal commas. With other separators some number has to show it.
    pub(super) fn finish(self, separator: Separator) -> Result<()> {
        match self.comma {
            Some((value, place))
                if !self.comma_is_certain && separator != Separator::Byte(b';') =>
            {
                invalid!(
                    place,
                    "the comma in {value} could mark decimals or thousands; write decimal points, \
                     and no mark between thousands"
                )
            }
            _ => Ok(()),
        }
    }
}

fn could_be_thousands(field: &[u8]) -> bool {
    let sign = field.iter().take_while(|byte| !byte.is_ascii_digit() && **byte != b',').count();
    match &field[sign..] {
        [whole @ .., b',', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] => {
            (1..=3).contains(&whole.len()) && whole[0] != b'0'
        }
        _ => false,
    }
}

#[cold]
fn not_a_number(field: &[u8], column: &Column, place: Place) -> Result<f64> {
    let value = quote(field);
    match Cell::of(field) {
        Cell::Empty => invalid!(place, "column {column} is empty"),
        Cell::Decorated => invalid!(
            place,
            "{value} in column {column} is not a plain decimal number; write it with its sign \
             first, and without units, brackets or marks between thousands"
        ),
        _ => invalid!(place, "{value} in column {column} is not a number"),
    }
}
