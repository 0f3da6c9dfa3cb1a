//! Walks a sheet's rows, passing over comments, repeated headings and what the filter excludes.

use super::cell;
use super::column::Values;
use super::heading::{Heading, unbracketed};
use super::limits::{self, MOST_COLUMNS};
use super::plain_rows::{BATCH, PlainRows};
use super::records::{Cells, Records};
use super::row_ids::RowIds;
use super::sheet::Sheet;
use super::source::{Separator, TableSource};
use crate::error::{Error, Result, RowId, listed, quoted};
use crate::units::Unit;
use crate::units::number::{self, Decimal};

pub struct Rows<'a> {
    sheet: &'a Sheet,
    records: Records<'a>,
    filter: Vec<(usize, &'a str)>,
    pub cells: Cells<'a>,
    /// Rows so far that passed the filter.
    pub kept: u32,
    pub filtered_out: u32,
    /// Lines that were not read as rows, though they might have been meant as such.
    passed_over: Vec<u32>,
    /// The first few lines with fewer cells than there are headings, and how many there are.
    short: (Vec<u32>, u32),
}

impl<'a> Rows<'a> {
    pub fn new(sheet: &'a Sheet, source: &'a TableSource) -> Result<Self> {
        let filter = source.filter.iter().map(|(heading, value)| Ok((sheet.find(heading)?, value.0.trim())));
        Ok(Self {
            sheet,
            records: Records::new(&sheet.text, sheet.layout.dialect, sheet.layout.first_row),
            filter: filter.collect::<Result<_>>()?,
            cells: Cells::new(),
            kept: 0,
            filtered_out: 0,
            passed_over: sheet.layout.passed_over.clone(),
            short: (Vec::new(), 0),
        })
    }

    pub fn advance(&mut self) -> Result<Option<RowId>> {
        let layout = &self.sheet.layout;
        while let Some(record) = self.records.next(&mut self.cells) {
            let line = record.start.line;
            if self.cells.len() > MOST_COLUMNS {
                return Err(limits::too_many_columns(line));
            } else if (self.kept + self.filtered_out) as usize >= limits::MOST_ROWS {
                return Err(limits::too_many_rows());
            }
            layout.dialect.refit(record.text, layout.headings.len(), &mut self.cells);
            if record.is_comment {
                if self.cells.iter().filter(|text| cell::is_value(text)).count() * 2 > layout.headings.len() {
                    self.passed_over.push(line);
                }
                continue;
            }
            if !self.starts_with_number() {
                if cell::is_rule(&self.cells) || layout.header_rows.iter().any(|header| *header == self.cells) {
                    continue;
                }
                if let Some((heading, unit)) = self.other_unit() {
                    let (heading, unit) = (quoted(heading), quoted(&unit));
                    return Err(Error::new(format!(
                        "line {line} gives {heading} another unit, {unit}; split the file there"
                    )));
                } else if self.is_remark() {
                    self.passed_over.push(line);
                    continue;
                }
            }
            if self.filter.iter().all(|&(column, wanted)| self.holds(column, wanted)) {
                self.kept += 1;
                if self.cells.len() < layout.headings.len() {
                    self.short.0.extend((self.short.1 < 10).then_some(line));
                    self.short.1 += 1;
                }
                return Ok(Some(RowId { number: self.kept, line }));
            }
            self.filtered_out += 1;
        }
        Ok(None)
    }

    /// Reads as many rows as are plain from here on, up to a batch, and gives their ids to `ids`. False if none is.
    pub fn take_plain(&mut self, plain: &mut PlainRows, values: &mut [Values], ids: &mut RowIds) -> bool {
        if self.kept as usize + BATCH > limits::MOST_ROWS {
            return false;
        }
        let (bytes, count) = plain.read(self.sheet.text.as_bytes(), self.records.position().byte, values);
        self.pass(bytes, count, ids);
        count > 0
    }

    /// Steps over rows that have been read, one to a line.
    pub fn pass(&mut self, bytes: usize, count: u32, ids: &mut RowIds) {
        ids.extend(RowId { number: self.kept + 1, line: self.records.position().line }, count);
        self.kept += count;
        self.records.skip(bytes, count);
    }

    /// A guess at how many rows there are, from the length of those at the top.
    pub fn expected(&self) -> usize {
        let rest = self.sheet.text.as_bytes().get(self.records.position().byte..).unwrap_or_default();
        let top = &rest[..rest.len().min(1 << 16)];
        let lines = memchr::memchr_iter(b'\n', top).count() as f64;
        ((1.05 * lines * rest.len() as f64 / top.len().max(1) as f64) as usize).min(limits::MOST_ROWS)
    }

    pub fn share_read(&self) -> f64 {
        self.records.position().byte as f64 / self.sheet.text.len() as f64
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |text| text)
    }

    fn starts_with_number(&self) -> bool {
        self.cell(0).starts_with(|c: char| c.is_ascii_digit())
    }

    /// A heading, and the unit that this row gives it where the row is one of names or units and that is another.
    fn other_unit(&self) -> Option<(&str, String)> {
        if self.cells.iter().any(|text| cell::is_value(text)) {
            return None;
        }
        let given = self.sheet.headings().iter().zip(&self.cells).filter_map(|(heading, text)| {
            let named = Heading::parse(text);
            let text = if named.name == heading.name { named.unit? } else { unbracketed(text).to_owned() };
            let (own, theirs) =
                (Unit::parse(heading.unit.as_ref()?)?, Unit::parse(&text).filter(|_| !cell::is_no_reading(&text))?);
            (own.dimension == theirs.dimension && own != theirs).then_some((heading.text.as_str(), text))
        });
        given.into_iter().next()
    }

    /// One cell of words in a wider table, such as `End of data`.
    fn is_remark(&self) -> bool {
        let first = self.cell(0);
        self.sheet.headings().len() > 1
            && self.cells.iter().skip(1).all(|text| text.is_empty())
            && !(cell::is_value(first) || cell::is_no_reading(first))
    }

    /// As text in either case, or as a number, so that `6` finds `6.000000E+000`.
    fn holds(&self, column: usize, wanted: &str) -> bool {
        let text = self.cell(column);
        text.eq_ignore_ascii_case(wanted)
            || number::parse(text, self.sheet.decimals[column])
                .is_ok_and(|value| number::parse(wanted, Decimal::LikelyPoint) == Ok(value))
    }

    /// Refuses a row whose cells may not lie under their headings, or that sums up other rows.
    pub fn check_shape(&self) -> Result<()> {
        let width = self.sheet.headings().len();
        let by_spaces = self.sheet.layout.dialect.separator() == Separator::Spaces;
        if self.cells.iter().skip(width).any(|text| !text.is_empty()) || by_spaces && self.cells.len() != width {
            let found = self.cells.len();
            return Err(Error::new(format!(
                "has {found} cells under {width} headings; look for a missing cell, or for the separator inside a number"
            )));
        }
        match self.cells.iter().find(|text| !text.is_empty()) {
            Some(label) if !self.starts_with_number() && cell::is_summary_label(label) => {
                Err(Error::new(format!("is labelled {}, so it is a summary and not a reading", quoted(label))))
            }
            _ => Ok(()),
        }
    }

    /// Some loggers leave out the empty cells that end a row, but they do so in most rows. A workbook always does.
    pub fn short_rows_warning(&self) -> Option<String> {
        let (lines, count) = &self.short;
        let more = if *count as usize > lines.len() { " and others" } else { "" };
        (*count > 0 && 2 * count < self.kept && self.sheet.name.is_none()).then(|| {
            format!(
                "these lines have fewer cells than the rest, so a cell may be missing or cut short: {}{more}",
                listed(lines)
            )
        })
    }

    pub fn passed_over_warning(&self) -> Option<String> {
        (!self.passed_over.is_empty())
            .then(|| format!("these lines were taken for remarks and not read: {}", listed(&self.passed_over)))
    }
}
