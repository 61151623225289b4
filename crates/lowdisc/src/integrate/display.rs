//! How an estimate is printed.

use std::fmt::{self, Alignment, Write};

use super::estimate::Estimate;
use crate::Value;

/// Each component is printed with its error. A precision, as in `{:.2}`, is the number of
/// decimals of both.
impl<V: Value> fmt::Display for Estimate<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut values, mut errors) = (Vec::new(), Vec::new());
        self.value.push_components(&mut values);
        self.error.push_components(&mut errors);
        let mut texts = values.into_iter().zip(errors).map(|(v, e)| interval(v, e, f.precision()));
        let text = self.value.arrange_text(&mut || texts.next().unwrap_or_default());
        pad(f, &if self.is_doubtful { text + " (doubtful)" } else { text })
    }
}

/// `value ± error`, with so many decimals, or else two significant digits of the error.
fn interval(value: f64, error: f64, decimals: Option<usize>) -> String {
    let size = value.abs().max(error);
    let plain = size == 0.0 || (1e-4..1e7).contains(&size) && error < 100.0;
    if !(error > 0.0 && size.is_normal()) {
        return match (plain, decimals) {
            (true, None) => format!("{value}"),
            (true, Some(places)) => format!("{value:.places$}"),
            (false, None) => format!("{value:e}"),
            (false, Some(places)) => format!("{value:.places$e}"),
        };
    }
    let exponent = if plain { 0 } else { size.log10().floor() as i32 };
    let (value, error) = (value / 10f64.powi(exponent), error / 10f64.powi(exponent));
    let places = decimals.unwrap_or((1.0 - error.log10().floor()).clamp(0.0, 20.0) as usize);
    // An error never reads as 0: it is at least one unit of the last decimal.
    let error = error.max(10f64.powi(-(places as i32)));
    let digits = format!("{value:.places$} ± {error:.places$}");
    if plain { digits } else { format!("({digits})e{exponent}") }
}

/// Fills `text` out to the width. `Formatter::pad` would also cut it to the precision.
fn pad(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    let spare = f.width().unwrap_or(0).saturating_sub(text.chars().count());
    let before = match f.align() {
        Some(Alignment::Right) => spare,
        Some(Alignment::Center) => spare / 2,
        Some(Alignment::Left) | None => 0,
    };
    let fill = f.fill();
    (0..before).try_for_each(|_| f.write_char(fill))?;
    f.write_str(text)?;
    (before..spare).try_for_each(|_| f.write_char(fill))
}
