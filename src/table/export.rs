//! CSV out, safe to open in a spreadsheet.

use std::borrow::Cow;

use super::column::{Cell, Values};
use crate::units::number::{self, Decimal};
use crate::units::shortest;

/// More than any instrument gives, and few enough to drop the noise of a unit conversion.
const DIGITS: usize = 12;

pub fn heading(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.to_owned() } else { format!("{name} ({unit})") }
}

/// Quotes text where CSV needs it.
pub fn field(text: &str) -> Cow<'_, str> {
    match text.contains([',', ';', '\t', '"', '\r', '\n']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")).into(),
        false => text.into(),
    }
}

/// An apostrophe keeps a spreadsheet from running text as a formula.
pub fn inert(text: &str) -> Cow<'_, str> {
    let could_run = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    match could_run && number::parse(text, Decimal::Point).is_err() {
        true => field(&format!("'{text}")).into_owned().into(),
        false => field(text),
    }
}

pub fn csv(columns: &[(String, &Values)]) -> String {
    let headings: Vec<Cow<str>> = columns.iter().map(|(heading, _)| inert(heading)).collect();
    let mut text = headings.join(",") + "\r\n";
    for row in 0..columns.iter().map(|(_, values)| values.len()).max().unwrap_or(0) {
        crate::support::progress::step("Writing the CSV", 8 * row, || row as f64 / columns[0].1.len() as f64);
        for (index, (_, values)) in columns.iter().enumerate() {
            if index > 0 {
                text.push(',');
            }
            match values.get(row) {
                Cell::Number(value) => text.push_str(&shortest(value, DIGITS)),
                Cell::Word(word) => text.push_str(&inert(word)),
                Cell::Blank => {}
            }
        }
        text.push_str("\r\n");
    }
    // Excel takes a file without a byte-order mark for Windows-1252.
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_never_runs_as_a_formula_and_numbers_stay_numbers() {
        let words = ["=1+1", "+cmd", "-x", "@SUM(A1)", " =A1,\"b\"", "-1.5"].map(Cell::Word);
        let values: Values = words.into_iter().chain([Cell::Number(-2.5), Cell::Blank]).collect();
        let expected = "'=h\r\n'=1+1\r\n'+cmd\r\n'-x\r\n'@SUM(A1)\r\n\"' =A1,\"\"b\"\"\"\r\n-1.5\r\n-2.5\r\n\r\n";
        assert_eq!(csv(&[("=h".to_owned(), &values)]), expected);
    }
}
