//! A refusal: what was wrong, and where.

use std::fmt;

use serde::{Deserialize, Serialize};

pub type Result<T> = std::result::Result<T, Error>;

/// Why a job was refused. Its text names the input, or the table, row and column, and what was found.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    pub(crate) message: String,
    /// The input or column at fault.
    pub(crate) subject: Option<&'static str>,
    pub(crate) table: Option<&'static str>,
    pub(crate) row: Option<RowId>,
    pub(crate) remedy: Remedy,
}

/// A row by its place among a table's rows and by its line in the file, both from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RowId {
    pub number: u32,
    pub line: u32,
}

/// What the page can offer beside the message.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Remedy {
    Correct,
    /// Nothing is wrong yet: a value has still to be given.
    Supply,
    GiveBarometer,
    ChooseDecimalMark,
    ChooseSheet,
    SkipRows,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), subject: None, table: None, row: None, remedy: Remedy::Correct }
    }

    pub(crate) fn about(subject: &'static str, message: impl Into<String>) -> Self {
        Self::new(message).of(subject)
    }

    pub(crate) fn of(self, subject: &'static str) -> Self {
        Self { subject: Some(subject), ..self }
    }

    pub(crate) fn in_table(self, table: &'static str) -> Self {
        Self { table: Some(table), ..self }
    }

    pub(crate) fn in_row(self, row: RowId) -> Self {
        Self { row: Some(row), ..self }
    }

    /// With a place before its text that is no input or table.
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn within(self, place: &str) -> Self {
        Self::new(format!("{place}: {self}"))
    }

    pub(crate) fn with(self, remedy: Remedy) -> Self {
        Self { remedy, ..self }
    }
}

impl fmt::Display for RowId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "row {} (line {})", self.number, self.line)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let column = if self.table.is_some() { "column " } else { "" };
        let place = [
            self.table.map(|table| format!("table {table}")),
            self.row.map(|row| row.to_string()),
            self.subject.map(|subject| format!("{column}{subject}")),
        ];
        let place: Vec<String> = place.into_iter().flatten().collect();
        if !place.is_empty() {
            write!(f, "{}: ", place.join(", "))?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// With a space for each control character, so that a file's or an instrument's text cannot steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// A user's text for a message: in quotes, on one line, and of bounded length.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown = printable(&text.chars().take(LONGEST).collect::<String>());
    let cut = if text.chars().nth(LONGEST).is_some() { "…" } else { "" };
    format!("\"{shown}{cut}\"")
}

/// The first few items, and how many more there are.
pub(crate) fn listed<T: fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    const MOST: usize = 20;
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(MOST).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
