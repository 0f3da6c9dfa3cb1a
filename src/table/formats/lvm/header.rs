//! The tagged lines that describe a LabVIEW measurement file, or one segment of it.

use std::collections::HashMap;

use crate::error::{Error, Result, quoted};
use crate::units::clock::Stamp;

#[derive(Default)]
pub struct Header<'a>(HashMap<&'static str, Vec<&'a str>>);

const TAGS: [&str; 9] =
    ["X_Columns", "Samples", "Date", "Time", "Y_Unit_Label", "X_Dimension", "X_Unit_Label", "X0", "Delta_X"];

impl<'a> Header<'a> {
    /// Its tag is the first cell, so a channel's entry is in the channel's own column.
    pub fn add(&mut self, cells: &[&'a str]) {
        if let Some(tag) = TAGS.into_iter().find(|tag| *tag == cells[0]) {
            self.0.insert(tag, cells.to_vec());
        }
    }

    pub fn get(&self, tag: &str, column: usize) -> Option<&'a str> {
        self.0.get(tag)?.get(column).copied().filter(|text| !text.is_empty())
    }

    pub fn number(&self, tag: &str, column: usize) -> Result<Option<f64>> {
        let parse = |text| number(text).ok_or_else(|| Error::new(format!("its {tag} is {}", quoted(text))));
        self.get(tag, column).map(parse).transpose()
    }

    pub fn stamp(&self, column: usize) -> Option<Stamp> {
        let (date, time) = (self.get("Date", column)?.replace('/', "-"), self.get("Time", column)?.replace(',', "."));
        Stamp::parse(&format!("{date} {time}"))
    }
}

/// LabVIEW writes no thousands separators, so either mark is the decimal one.
pub fn number(text: &str) -> Option<f64> {
    fast_float2::parse(text).or_else(|_| fast_float2::parse(text.replacen(',', ".", 1))).ok()
}

/// A separator or a line break in a name is written as a backslash and two hexadecimal digits.
pub fn unescaped(text: &str) -> String {
    [("\\2C", ","), ("\\09", " "), ("\\0A", " "), ("\\0D", " "), ("\\5C", "\\")]
        .into_iter()
        .fold(text.to_owned(), |text, (code, plain)| text.replace(code, plain))
}
