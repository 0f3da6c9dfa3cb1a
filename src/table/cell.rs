//! What a single cell's text is.

use crate::units::clock::{self, Stamp};
use crate::units::{Unit, number};

/// A number, perhaps with its unit; a time; or a date.
pub fn is_value(cell: &str) -> bool {
    if !cell.trim_start_matches(['-', '−', '–', '+', '.', ',']).starts_with(|c: char| c.is_ascii_digit()) {
        return false;
    } else if fast_float2::parse::<f64, _>(cell).is_ok() {
        return true;
    }
    let (digits, unit) = number::split_unit(cell);
    let is_quantity = number::evidence(digits).is_some() && (unit.is_empty() || Unit::parse(unit).is_some());
    is_quantity || number::ratio(cell).is_some() || Stamp::parse(cell).is_some() || clock::is_date(cell)
}

/// What instruments and spreadsheets write where they have no reading.
pub fn is_no_reading(cell: &str) -> bool {
    const WORDS: &str = "nan na n/a null none inf infinity over under ovr ovl ol overload err error \
        div/0 value ref name num nv wert";
    let word = cell.trim_matches(['#', '!', '?', '-', '–', '—', '+', '*', '.']);
    word.is_empty() || WORDS.split(' ').any(|known| known.eq_ignore_ascii_case(word) && needs_no_hash(known, cell))
}

/// `#VALUE!` is an error, but `Value` is a heading.
fn needs_no_hash(word: &str, cell: &str) -> bool {
    cell.starts_with('#') || !["value", "ref", "name", "num", "wert"].contains(&word)
}

/// The label of a row that sums up the others.
pub fn is_summary_label(cell: &str) -> bool {
    const LABELS: [&str; 10] =
        ["total", "totals", "sum", "subtotal", "mean", "average", "avg", "std dev", "stdev", "grand total"];
    let label = cell.trim_end_matches([':', '.']);
    LABELS.iter().any(|known| known.eq_ignore_ascii_case(label))
}

/// An empty row, a line drawn across the table, or a dash in each cell. One dash alone is a missing reading.
pub fn is_rule(cells: &[impl AsRef<str>]) -> bool {
    let filled = || cells.iter().map(AsRef::as_ref).filter(|cell| !cell.is_empty());
    filled().all(|cell| cell.chars().all(|c| "-–—−=_ +".contains(c)))
        && (filled().count() > 1 || filled().all(|cell| cell.chars().count() >= 3))
}

/// A number that loggers write where they have no reading. From `lowest_reading` up, it may well be one.
pub fn is_placeholder(value: f64, lowest_reading: f64) -> bool {
    value.abs() >= 9e36
        || value < lowest_reading && [-999.0, -999.9, -999.99, -9999.0, -9999.9, -99999.0].contains(&value)
}
