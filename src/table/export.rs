//! CSV out, safe to open in a spreadsheet.

use std::borrow::Cow;

use super::column::{Cell, Values};
use super::digits::{self, ROOM};
use super::window;
use crate::units::Unit;
use crate::units::number::{self, Decimal};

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

/// Excel takes a file without a byte-order mark for Windows-1252.
fn marked(text: String) -> String {
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

fn first_line<'a>(headings: impl Iterator<Item = &'a String>) -> String {
    headings.map(|heading| inert(heading)).collect::<Vec<_>>().join(",") + "\r\n"
}

/// The start of a file whose other lines are [`NumberRows`].
pub fn headings(headings: &[String]) -> String {
    marked(first_line(headings.iter()))
}

/// Lines of numbers, in a buffer that is used again and again.
#[derive(Clone, Default)]
pub struct NumberRows {
    buffer: Vec<u8>,
    length: usize,
}

impl NumberRows {
    /// `cells` are in SI, row by row, with NaN for a blank. It fails with the column of a value that is infinite.
    pub fn write(&mut self, cells: &[f64], units: &[Unit]) -> Result<(), usize> {
        self.length = 0;
        for row in cells.chunks_exact(units.len()) {
            let room = self.length + ROOM * (row.len() + 1);
            if self.buffer.len() < room {
                self.buffer.resize(room + room / 8, 0);
            }
            self.length += write_row(row, units, &mut self.buffer[self.length..])?;
        }
        Ok(())
    }

    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }
}

#[inline(never)]
fn write_row(row: &[f64], units: &[Unit], text: &mut [u8]) -> Result<usize, usize> {
    let (mut column, mut end) = (0, 0);
    while column < row.len() {
        let value = units[column].express(row[column]);
        if value.is_infinite() {
            return Err(column);
        } else if let (false, Some(room)) = (value.is_nan(), window::from_mut(text, end)) {
            end += digits::write(value, room);
        }
        text[end] = b',';
        (column, end) = (column + 1, end + 1);
    }
    (text[end - 1], text[end]) = (b'\r', b'\n');
    Ok(end + 1)
}

pub fn csv(columns: &[(String, &Values)]) -> String {
    let (mut text, mut number) = (first_line(columns.iter().map(|(heading, _)| heading)), [0; ROOM]);
    for row in 0..columns.iter().map(|(_, values)| values.len()).max().unwrap_or(0) {
        crate::support::progress::step("Writing the CSV", 8 * row, || row as f64 / columns[0].1.len() as f64);
        for (index, (_, values)) in columns.iter().enumerate() {
            if index > 0 {
                text.push(',');
            }
            match values.get(row) {
                Cell::Number(value) => {
                    let length = digits::write(value, &mut number);
                    text.push_str(str::from_utf8(&number[..length]).unwrap_or_default());
                }
                Cell::Word(word) => text.push_str(&inert(word)),
                Cell::Blank => {}
            }
        }
        text.push_str("\r\n");
    }
    marked(text)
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
