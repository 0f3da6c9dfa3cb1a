//! What the reader understood of a file, for a person to check.

use serde::Serialize;

use super::column::{Cell, Values};
use super::formats::recording::{Alignment, Pace};
use super::recorded;
use super::rows::Rows;
use super::sheet::Sheet;
use super::source::TableSource;
use crate::error::Result;
use crate::units::Unit;
use crate::units::clock::Stopwatch;
use crate::units::number::{self, Decimal, Unreadable};

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Inspection {
    pub encoding: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// A recording's groups of channels, each of which may be chosen as the sheet.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub groups: Vec<String>,
    /// For a recording, how its channels are laid side by side here.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clock: Option<String>,
    /// `None` for a workbook or a single column.
    pub separator: Option<&'static str>,
    pub decimal: &'static str,
    /// 0 where there are no headings.
    pub header_row: u32,
    pub units_row: Option<u32>,
    /// How many pass the filter.
    pub rows: u32,
    pub filtered_out: u32,
    /// The line of each row whose values are given.
    pub lines: Vec<u32>,
    pub columns: Vec<InspectedColumn>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct InspectedColumn {
    pub heading: String,
    pub name: String,
    pub unit: Option<String>,
    pub unit_is_known: bool,
    /// In the file's unit. Clock times are seconds since the first.
    pub values: Values,
}

/// How much of a file to look at.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// The values of this many rows, and a count of them all.
    Counted(usize),
    /// This many rows, and no further.
    First(usize),
}

pub fn inspect(sheet: &Sheet, source: &TableSource, extent: Extent) -> Result<Inspection> {
    /// How far a preview looks for rows that pass a filter.
    const CELLS_SEARCHED: usize = 1_000_000;
    let Some(listing) = &sheet.listing else { return inspect_text(sheet, source, extent) };
    let channels = listing.channels();
    let alignment = Alignment::new(&channels, &channels, Pace::Overview)?;
    let rows = match extent {
        Extent::First(rows) | Extent::Counted(rows) if source.filter.is_empty() => rows,
        Extent::First(rows) => rows.max(CELLS_SEARCHED / channels.len()),
        Extent::Counted(_) => usize::MAX,
    };
    let aligned = recorded::with_rows(sheet, listing, &alignment, sheet.headings()[1..].to_vec(), rows)?;
    let mut found = inspect_text(&aligned, source, extent)?;
    if source.filter.is_empty() {
        found.rows = alignment.row_count() as u32;
    }
    found.warnings.extend(listing.recording.warnings.iter().cloned().chain(alignment.refusals()));
    let clock = alignment.note().unwrap_or_else(|| "every sample is as it was recorded".to_owned());
    Ok(Inspection { separator: None, groups: listing.recording.groups.clone(), clock: Some(clock), ..found })
}

fn inspect_text(sheet: &Sheet, source: &TableSource, extent: Extent) -> Result<Inspection> {
    let column = |heading: &super::Heading| InspectedColumn {
        heading: heading.text.clone(),
        name: heading.name.clone(),
        unit: heading.unit.clone(),
        unit_is_known: heading.unit.as_deref().and_then(Unit::parse).is_some(),
        values: Values::default(),
    };
    let mut columns: Vec<InspectedColumn> = sheet.headings().iter().map(column).collect();
    let mut stopwatches: Vec<Stopwatch> = columns.iter().map(|_| Stopwatch::default()).collect();
    let (mut rows, mut lines) = (Rows::new(sheet, source)?, Vec::new());
    let (mut misshapen, mut ambiguous) = (None, None);
    while extent != Extent::First(lines.len())
        && let Some(row) = rows.advance()?
    {
        if misshapen.is_none() {
            misshapen = rows.check_shape().err().map(|error| error.in_row(row).to_string());
        }
        if extent == Extent::Counted(lines.len()) {
            continue;
        }
        lines.push(row.line);
        for (index, (column, stopwatch)) in columns.iter_mut().zip(&mut stopwatches).enumerate() {
            let text = rows.cell(index);
            let digits = column.unit.as_ref().and_then(|unit| text.strip_suffix(unit)).map_or(text, str::trim_end);
            // An angle in minutes and seconds looks like a clock time.
            let is_clock = text.contains(':') && !column.unit.as_ref().is_some_and(|unit| unit.contains("deg"));
            column.values.push(match number::parse(digits, sheet.decimals[index]) {
                Ok(value) => Cell::Number(value),
                Err(_) if text.is_empty() => Cell::Blank,
                Err(_) if is_clock => stopwatch.elapsed(text).map_or(Cell::Word(text), Cell::Number),
                Err(cause) => {
                    if cause == Unreadable::Ambiguous && ambiguous.is_none() {
                        ambiguous =
                            Some(format!("{row}: the decimal mark of {text} is not clear; choose point or comma"));
                    }
                    Cell::Word(text)
                }
            });
        }
    }
    for (column, _) in columns.iter_mut().zip(&stopwatches).filter(|(_, stopwatch)| stopwatch.is_running()) {
        (column.unit, column.unit_is_known) = (Some("s".to_owned()), true);
    }
    let layout = &sheet.layout;
    let disputes = layout.disputed_units.iter().filter_map(|(column, _)| layout.dispute(*column));
    let is_separated = sheet.name.is_none() && columns.len() > 1;
    Ok(Inspection {
        encoding: sheet.encoding,
        sheet: sheet.name.clone().or_else(|| sheet.file.clone()),
        groups: Vec::new(),
        clock: None,
        separator: is_separated.then(|| layout.dialect.separator().name()),
        decimal: decimal_mark(&sheet.decimals),
        header_row: layout.header_line,
        units_row: layout.units_line,
        rows: rows.kept,
        filtered_out: rows.filtered_out,
        lines,
        columns,
        warnings: [misshapen, ambiguous, rows.passed_over_warning()].into_iter().flatten().chain(disputes).collect(),
    })
}

fn decimal_mark(columns: &[Decimal]) -> &'static str {
    let has_point = columns.iter().any(|mark| matches!(mark, Decimal::Point | Decimal::LikelyPoint));
    match (has_point, columns.contains(&Decimal::Comma)) {
        (true, true) => "mixed",
        (true, false) => "point",
        (false, true) => "comma",
        (false, false) => "unknown",
    }
}
