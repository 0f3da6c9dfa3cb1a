//! Text into records and cells, with the line that each record starts on.

use std::borrow::Cow;

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::cell;
use super::limits::MOST_COLUMNS;
use super::source::Separator;
use crate::units::clock;

pub type Cells<'a> = Vec<Cow<'a, str>>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    Delimited(Separator),
    /// Two spaces or more part the cells, so a cell may hold a single one.
    WideSpaces,
    AnySpace,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub byte: usize,
    pub line: u32,
}

pub struct Record<'a> {
    pub start: Position,
    /// Its first line, less any comment marker.
    pub text: &'a str,
    pub is_comment: bool,
}

pub struct Records<'a> {
    text: &'a str,
    dialect: Dialect,
    at: Position,
    /// Slow to build, so left until a quote turns up.
    quoted: Option<csv_core::Reader>,
}

impl Position {
    pub const START: Self = Self { byte: 0, line: 1 };
}

impl Dialect {
    pub fn all_for(separator: Separator) -> Vec<Self> {
        match separator {
            Separator::Spaces => vec![Self::AnySpace, Self::WideSpaces],
            other => vec![Self::Delimited(other)],
        }
    }

    pub fn separator(self) -> Separator {
        match self {
            Self::Delimited(separator) => separator,
            _ => Separator::Spaces,
        }
    }

    /// Where spaces gave the wrong number of cells, tries the other way of splitting on them.
    pub fn refit<'a>(self, line: &'a str, width: usize, cells: &mut Cells<'a>) {
        if self.separator() == Separator::Spaces && cells.len() != width {
            let mut other = Vec::new();
            split_on_spaces(line, self == Self::AnySpace, &mut other);
            if other.len() == width {
                *cells = other;
            }
        }
    }
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, dialect: Dialect, at: Position) -> Self {
        Self { text, dialect, at, quoted: None }
    }

    pub fn position(&self) -> Position {
        self.at
    }

    /// Passes over lines that have been read some other way.
    pub fn skip(&mut self, bytes: usize, lines: u32) {
        self.at = Position { byte: self.at.byte + bytes, line: self.at.line.saturating_add(lines) };
    }

    /// Fills `cells`, trimmed, from the next record that is not blank. It stops one past the column limit.
    pub fn next(&mut self, cells: &mut Cells<'a>) -> Option<Record<'a>> {
        loop {
            let start = self.at;
            let line = self.next_line()?;
            let comment = self.comment(line);
            let text = comment.unwrap_or(line);
            cells.clear();
            match self.dialect {
                Dialect::Delimited(_) if memchr::memchr(b'"', text.as_bytes()).is_some() => {
                    if comment.is_some() || !self.split_across_lines(start, line, cells) {
                        self.split_quoted(text, cells);
                    }
                }
                Dialect::Delimited(separator) => split_plain(text, separator.byte(), cells),
                spaces => split_on_spaces(text, spaces == Dialect::WideSpaces, cells),
            }
            if cells.len() > MOST_COLUMNS || cells.iter().any(|cell| !cell.is_empty()) {
                return Some(Record { start, text, is_comment: comment.is_some() });
            }
        }
    }

    fn next_line(&mut self) -> Option<&'a str> {
        let rest = self.text.get(self.at.byte..).filter(|rest| !rest.is_empty())?;
        let end = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        let ending = match rest.as_bytes()[end..] {
            [b'\r', b'\r', b'\n', ..] => 3,
            [b'\r', b'\n', ..] => 2,
            _ => 1,
        };
        self.at = Position { byte: self.at.byte + end + ending, line: self.at.line.saturating_add(1) };
        Some(&rest[..end])
    }

    /// What follows a `#` or `//`, unless that is a heading of its own or a `#N/A`.
    fn comment(&self, line: &'a str) -> Option<&'a str> {
        let line = line.trim_start_matches(' ');
        let rest = line.strip_prefix('#').or_else(|| line.strip_prefix("//"))?;
        let separator = self.dialect.separator();
        let first = line.split(char::from(separator.byte())).next().unwrap_or(line);
        let is_cell = cell::is_no_reading(first) && !(separator == Separator::Spaces && first.len() <= 2);
        (!is_cell).then(|| rest.trim_start_matches(['#', ' ']))
    }

    /// Reads a record whose quoted cell holds line breaks. A stray quote must not swallow the rows
    /// after it, so this gives up on one that stays open for long or takes in a line of numbers.
    fn split_across_lines(&mut self, start: Position, first: &str, cells: &mut Cells<'a>) -> bool {
        const MOST_LINES: usize = 20;
        let is_odd = |line: &str| memchr::memchr_iter(b'"', line.as_bytes()).count() % 2 == 1;
        let separator = char::from(self.dialect.separator().byte());
        let opens = |cell: &str| cell.starts_with('"');
        if !is_odd(first) || !first.split(separator).any(opens) {
            return false;
        }
        let after_first = self.at;
        for _ in 0..MOST_LINES {
            let line_start = self.at.byte;
            let Some(line) = self.next_line() else { break };
            let inside = line.split('"').next().unwrap_or(line);
            let ends_a_note = is_odd(line) && inside.split(separator).count() + 1 < first.split(separator).count();
            if !ends_a_note
                && inside.contains(separator)
                && inside.split(separator).any(|piece| cell::is_value(piece.trim()))
            {
                break;
            }
            if is_odd(line) {
                let after_quote = line[inside.len()..].trim_start_matches('"');
                if !(after_quote.is_empty() || after_quote.starts_with(separator)) {
                    break;
                }
                self.split_quoted(&self.text[start.byte..line_start + line.len()], cells);
                return true;
            }
        }
        self.at = after_first;
        false
    }

    fn split_quoted(&mut self, record: &str, cells: &mut Cells<'a>) {
        let separator = self.dialect.separator().byte();
        let reader = self.quoted.get_or_insert_with(|| ReaderBuilder::new().delimiter(separator).build());
        reader.reset();
        let mut input = record.as_bytes();
        let mut output = vec![0; input.len() + 1];
        let mut length = 0;
        while cells.len() <= MOST_COLUMNS {
            // In `1, "a"` the space would keep the quote from opening.
            if length == 0 && input.trim_ascii_start().starts_with(b"\"") {
                input = &input[input.iter().take_while(|byte| **byte == b' ').count()..];
            }
            let (state, read, written) = reader.read_field(input, &mut output[length..]);
            input = &input[read..];
            length += written;
            match state {
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::Field { .. } => {
                    let text = String::from_utf8_lossy(&output[..length]);
                    cells.push(Cow::Owned(text.trim().replace("\r\n", " ").replace(['\r', '\n'], " ")));
                    length = 0;
                }
                ReadFieldResult::OutputFull | ReadFieldResult::End => break,
            }
        }
    }
}

fn split_plain<'a>(line: &'a str, separator: u8, cells: &mut Cells<'a>) {
    let mut start = 0;
    for end in memchr::memchr_iter(separator, line.as_bytes()).chain([line.len()]).take(MOST_COLUMNS + 1) {
        cells.push(Cow::Borrowed(line[start..end].trim()));
        start = end + 1;
    }
}

fn split_on_spaces<'a>(line: &'a str, wide: bool, cells: &mut Cells<'a>) {
    let mut spans: Vec<(usize, usize)> = Vec::new();
    let (mut end, mut brackets, mut in_quotes) = (0, 0_usize, false);
    for word in line.split([' ', '\t']) {
        let start = end;
        end += word.len() + 1;
        if word.is_empty() {
            continue;
        }
        let continues = spans.last().is_some_and(|&(first, last)| {
            let adjacent = &line[last..start] == " ";
            in_quotes || adjacent && (wide || brackets > 0 || belongs_with(&line[first..last], word))
        });
        match spans.last_mut() {
            Some(span) if continues => span.1 = start + word.len(),
            _ => spans.push((start, start + word.len())),
        }
        brackets = (brackets + word.matches(['(', '[']).count()).saturating_sub(word.matches([')', ']']).count());
        in_quotes = (in_quotes || word.starts_with('"')) && !word.ends_with('"');
        if spans.len() > MOST_COLUMNS {
            break;
        }
    }
    let unquoted = |cell: &'a str| cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell);
    cells.extend(spans.into_iter().map(|(start, end)| Cow::Borrowed(unquoted(&line[start..end]).trim())));
}

/// A bracketed unit goes with its name, and a time with its date and its AM or PM.
fn belongs_with(before: &str, word: &str) -> bool {
    const LONGEST_STAMP: usize = 40;
    let is_unit = word.starts_with(['(', '[']) && !before.ends_with([')', ']']);
    let is_half_of_day = || ["am", "pm"].iter().any(|half| half.eq_ignore_ascii_case(word)) && before.contains(':');
    is_unit || before.len() < LONGEST_STAMP && (word.contains(':') && clock::is_date(before) || is_half_of_day())
}
