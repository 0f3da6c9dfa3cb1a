//! A sheet's cells as tab-separated text, a line to a row, so that one reader serves workbooks and text.

use std::collections::BTreeMap;
use std::iter::repeat_n;

use crate::error::{Error, Result};
use crate::table::cell;
use crate::table::formats::binary::Budget;
use crate::table::heading::unbracketed;
use crate::table::limits::{self, MOST_COLUMNS, MOST_ROWS};
use crate::table::source::DecimalMark;
use crate::units::Unit;

/// A worksheet, as its workbook lists it.
#[derive(Clone, Debug)]
pub struct Tab {
    pub name: String,
    pub is_visible: bool,
    /// Where it lies, in a format that has all its sheets in one stream; otherwise its place among them.
    pub bytes: std::ops::Range<usize>,
}

pub struct Grid<'a> {
    /// How many rows are wanted.
    pub rows: usize,
    /// What numbers are to be written with.
    pub mark: Option<DecimalMark>,
    budget: &'a Budget,
    text: String,
    /// The row and column of the last cell.
    last: (usize, usize),
    /// The first row, column and last row of each cell that is merged downwards.
    merges: Vec<(usize, usize, usize)>,
}

impl<'a> Grid<'a> {
    pub fn new(rows: usize, mark: Option<DecimalMark>, budget: &'a Budget) -> Self {
        Self { rows, mark, budget, text: String::new(), last: (0, 0), merges: Vec::new() }
    }

    /// Cells come in order, counted from 0.
    pub fn put(&mut self, row: usize, column: usize, shown: &str) -> Result<()> {
        if shown.is_empty() || row >= self.rows {
            return Ok(());
        } else if row > MOST_ROWS {
            return Err(limits::too_many_rows());
        } else if column >= MOST_COLUMNS {
            return Err(limits::too_many_columns(row as u32 + 1));
        } else if !self.text.is_empty() && (row, column) <= self.last {
            return Err(Error::new("the workbook is damaged: its cells are out of order"));
        }
        let (lines, tabs) = (row - self.last.0, if row > self.last.0 { column } else { column - self.last.1 });
        self.budget.spend((lines + tabs + shown.len()) as u64)?;
        self.text.extend(repeat_n('\n', lines).chain(repeat_n('\t', tabs)));
        self.text.push_str(shown);
        self.last = (row, column);
        Ok(())
    }

    pub fn merge(&mut self, first_row: usize, column: usize, last_row: usize) -> Result<()> {
        if first_row < last_row {
            self.budget.spend(size_of::<[usize; 3]>() as u64)?;
            self.merges.push((first_row, column, last_row));
        }
        Ok(())
    }

    /// A merged cell is repeated in each row that it spans, unless that row is empty or gives a heading's units.
    pub fn finish(mut self) -> Result<String> {
        if self.merges.is_empty() {
            return Ok(self.text);
        }
        self.merges.sort_unstable();
        let mut merges = self.merges.iter().peekable();
        // By column: the label, its last row, and whether it is among headings.
        let mut open: BTreeMap<usize, (&str, usize, bool)> = BTreeMap::new();
        let mut text = String::with_capacity(self.text.len());
        for (row, line) in self.text.split('\n').enumerate() {
            let mut cells: Vec<&str> = line.split('\t').collect();
            if !line.is_empty() {
                open.retain(|_, (_, last_row, _)| row <= *last_row);
                let gives_units = open.values().any(|(.., is_heading)| *is_heading) && are_units(&cells);
                for (column, (label, ..)) in open.iter().filter(|(_, (.., is_heading))| !(gives_units && *is_heading)) {
                    self.budget.spend((label.len() + (column + 1).saturating_sub(cells.len())) as u64)?;
                    cells.resize(cells.len().max(column + 1), "");
                    cells[*column] = label;
                }
            }
            let mut is_heading = None;
            while let Some((_, column, last_row)) = merges.next_if(|merge| merge.0 == row) {
                let is_heading = *is_heading.get_or_insert_with(|| !cells.iter().any(|text| cell::is_value(text)));
                if let Some(label) = cells.get(*column).filter(|label| !label.is_empty()) {
                    open.insert(*column, (label, *last_row, is_heading));
                }
            }
            text.push_str(&cells.join("\t"));
            text.push('\n');
        }
        Ok(text)
    }
}

fn are_units(cells: &[&str]) -> bool {
    let filled = || cells.iter().filter(|text| !text.is_empty());
    let is_unit = |text: &str| unbracketed(text) != text || Unit::parse(text).is_some() && !cell::is_value(text);
    2 * filled().filter(|text| is_unit(text)).count() >= filled().count()
}

/// Without what stands beside a table `width` columns wide, whose rows begin at `first_byte`.
pub fn without_margin(text: &str, first_byte: usize, width: usize) -> Option<String> {
    let (top, rows) = text.split_at_checked(first_byte)?;
    let edge = |line: &str| memchr::memchr_iter(b'\t', line.as_bytes()).nth(width.saturating_sub(1));
    let within = rows.lines().flat_map(|line| [&line[..edge(line).unwrap_or(line.len())], "\n"]);
    rows.lines().any(|line| edge(line).is_some()).then(|| [top].into_iter().chain(within).collect())
}
