//! Tables and numbers for people.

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

/// `value` rounded to some significant digits, without trailing zeros.
pub(crate) fn rounded(value: f64, digits: usize) -> String {
    let value = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if value == 0.0 || (1e-4..1e10).contains(&f64::abs(value)) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// A count and its noun.
pub(crate) fn counted(count: usize, singular: &str, plural: &str) -> String {
    format!("{count} {}", if count == 1 { singular } else { plural })
}

/// An array's shape, as Python writes it.
pub(crate) fn tuple(first: impl ToString, rest: &[usize]) -> String {
    let rest: String = rest.iter().map(|len| format!(", {len}")).collect();
    format!("({}{})", first.to_string(), if rest.is_empty() { "," } else { &rest })
}
