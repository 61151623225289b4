//! What a table's names and first rows say of its columns: index, element, or a scan's position.

use super::record::Record;
use crate::atoms::element;
use crate::error::Result;
use crate::offer::Offer;
use crate::request::Request;
use crate::{Note, names, number};

/// Fewer rows than this may count up by chance.
const COUNTING_ROWS: usize = 5;

/// Gives the columns of `offer` their roles. Returns those that only identify the rows.
pub(super) fn assign(
    offer: &mut Offer,
    rows: &[Record],
    request: &Request,
    notes: &mut Vec<Note>,
) -> Result<Vec<usize>> {
    if request.is_array {
        return Ok(Vec::new());
    }
    let cells = |index: usize| rows.iter().map(move |row| row.field(index));
    let is_whole =
        |index| cells(index).all(|cell| number::parse(cell).is_none_or(|x| x.fract() == 0.0));
    let is_index = |&index: &usize| names::is_index(&offer.names[index], || is_whole(index));
    let mut ids: Vec<usize> = (0..offer.names.len()).filter(is_index).collect();

    // A column of labels is one of elements if it has nothing but their symbols.
    let has_symbols = |&index: &usize| {
        let is_symbol = |cell: &[u8]| {
            cell.first().is_some_and(u8::is_ascii_uppercase)
                && element::symbol(element::letters(cell)).is_some()
        };
        !offer.numeric[index] && cells(index).all(is_symbol)
    };
    let named = offer.names.iter().position(|name| names::is_element(name));
    offer.element = named.or_else(|| (0..offer.numeric.len()).find(has_symbols));
    ids.extend(named);
    ids.sort_unstable();
    if (0..offer.numeric.len()).any(|i| offer.numeric[i] && ids.binary_search(&i).is_err()) {
        ids.iter().for_each(|&index| offer.numeric[index] = false);
    }
    if request.is_scan && offer.takes_every_number(request)? {
        lay_out_scan(offer, rows, notes);
    }
    Ok(ids)
}

/// Makes the first three numbers of a row its position.
fn lay_out_scan(offer: &mut Offer, rows: &[Record], notes: &mut Vec<Note>) {
    let radius = offer.named_radius();
    let numeric = (0..offer.numeric.len()).filter(|&i| offer.numeric[i] && Some(i) != radius);
    let &[x, y, z, ref others @ ..] = &numeric.collect::<Vec<_>>()[..] else { return };
    offer.position = Some([x, y, z]);

    let value = |row: &Record, index| number::parse(row.field(index)).unwrap_or(f64::NAN);
    let counts_up = (0.0..=1.0).contains(&value(&rows[0], x))
        && rows.windows(2).all(|pair| value(&pair[1], x) - value(&pair[0], x) == 1.0);
    if counts_up && rows.len() >= COUNTING_ROWS && !others.is_empty() && offer.names.is_empty() {
        notes.push(Note::CountingColumn);
    }
    // A row that ends with a colour or a normal has no radius there, and an intensity before it.
    if let Some(last) = others.last_chunk::<3>()
        && rows.iter().all(|row| is_attribute(last.map(|index| value(row, index))))
    {
        others.iter().for_each(|&index| offer.numeric[index] = false);
    }
}

pub(super) fn is_byte(x: &f64) -> bool {
    (0.0..=255.0).contains(x) && x.fract() == 0.0
}

/// Whether three numbers look like a colour or a unit normal.
pub(super) fn is_attribute(values: [f64; 3]) -> bool {
    values.iter().all(is_byte) || (values.iter().map(|x| x * x).sum::<f64>() - 1.0).abs() < 0.01
}
