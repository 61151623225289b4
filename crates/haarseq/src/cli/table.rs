//! Tables and numbers for people.

pub(crate) use crate::plain::{counted, rounded};

/// Lines up the cells of each column.
pub(crate) fn align<const N: usize>(rows: &[[String; N]]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: [usize; N] = std::array::from_fn(|column| width(column).unwrap_or(0));
    let mut text = String::new();
    for row in rows {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}"));
        text += cells.collect::<Vec<_>>().join("   ").trim_end();
        text.push('\n');
    }
    text
}

/// An array's shape, as Python writes it.
pub(crate) fn tuple(first: impl ToString, rest: &[usize]) -> String {
    let rest: String = rest.iter().map(|len| format!(", {len}")).collect();
    format!("({}{})", first.to_string(), if rest.is_empty() { "," } else { &rest })
}
