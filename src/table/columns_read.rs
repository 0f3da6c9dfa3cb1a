//! A table once it is read, and what becomes of its cells that hold no reading.

use std::collections::BTreeSet;

use super::column::{Cell, Column, Values};
use super::holes::Holes;
use super::markers;
use super::row_ids::RowIds;
use super::source::TableSource;
use super::wording::Wording;
use super::written::WrittenColumn;
use crate::error::{Error, Remedy, Result, RowId, quoted};
use crate::support::sorting::sort_by_key;
use crate::units::{StandIn, Variable, kind};

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub columns: Vec<ReadColumn>,
    pub rows: RowIds,
    /// Rows that could not be read and that the user chose to leave out.
    pub skipped: Vec<RowId>,
    pub filtered_out: u32,
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
    /// The optional columns that are in the file, and were dropped for having no reading at all.
    pub empty: Vec<&'static str>,
    /// The sheet, group or file of an archive that was read, as `sheet "Run 1"`.
    pub part: Option<String>,
    /// How channels were brought to one clock.
    pub alignment: Option<String>,
    /// The headings that have a unit and that no column is read from.
    pub unread: Vec<String>,
    /// Why a spare column could not be read, for a job that turns out to need it.
    pub unreadable_spares: Vec<Error>,
    /// Whether the job's barometer was added to a column.
    pub used_barometer: bool,
    /// Empty unless the table is short.
    pub written: Vec<WrittenColumn>,
}

#[derive(Clone, Debug)]
pub struct ReadColumn {
    pub variable: &'static Variable,
    pub heading: String,
    pub unit: String,
    /// Whether it held times of day alone, which say nothing of the days between them.
    pub lacks_dates: bool,
    pub values: Values,
    pub found: Found,
    /// The other headings that may be it, as a list in words. Mostly empty.
    pub rivals: String,
    /// What the values are, if not yet the variable.
    pub stand_in: Option<StandIn>,
    /// Each is a blank among the values.
    pub holes: Holes,
}

/// How a column's heading was found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Found {
    /// Or by the job's choice.
    ByName,
    ByKeywords,
    /// By keywords, and to be used only if the job cannot do without. A variable may have several.
    Spare,
}

impl ReadColumn {
    /// What its values are, under its variable's name.
    pub fn held(&self) -> Variable {
        self.stand_in.map_or(*self.variable, |own| own.variable(self.variable))
    }

    pub fn wording(&self) -> Wording {
        Wording::of(&self.heading)
    }

    pub fn is_time(&self) -> bool {
        *self.variable.measure == kind::INSTANT.0
    }

    /// The index and the cause of each of its holes that is among these rows.
    pub fn holes_in<'a>(&'a self, rows: &'a RowIds) -> impl Iterator<Item = (usize, &'a Error)> {
        self.holes.iter().filter_map(|(number, cause)| Some((rows.index_of(number)?, cause)))
    }

    fn clear_markers(&mut self, rows: &RowIds, is_log: bool) {
        let variable = self.held();
        let Some(unit) = variable.measure.unit(&self.unit).ok().filter(|_| !self.is_time()) else { return };
        for (index, meaning) in markers::find(&variable, self.stand_in, unit, self.values.numbers(), is_log) {
            let found = Variable { digits: 8, ..variable }.written(self.values.numbers()[index], &self.unit);
            self.holes.add(rows.at(index).number, Error::about(variable.name, format!("found {found}, {meaning}")));
            self.values.clear(index);
        }
    }
}

impl Table {
    /// Of values in SI that no file holds, for one procedure to give another. Refuses one that is impossible.
    pub fn of_columns(rows: RowIds, columns: Vec<(&'static Variable, Vec<f64>)>) -> Result<Self> {
        let column = |(variable, values): (&'static Variable, Vec<f64>)| {
            if let Some(row) = values.iter().position(|value| !variable.bounds.allow(*value)) {
                variable.admit(values[row], "").map_err(|error| error.in_row(rows.at(row)))?;
            }
            let (heading, unit) = (variable.name.to_owned(), variable.measure.si.to_owned());
            Ok(ReadColumn {
                variable,
                heading,
                unit,
                lacks_dates: false,
                values: values.into(),
                found: Found::ByName,
                rivals: String::new(),
                stand_in: None,
                holes: Holes::default(),
            })
        };
        Ok(Self { columns: columns.into_iter().map(column).collect::<Result<_>>()?, rows, ..Self::default() })
    }

    /// Never a spare one.
    pub fn column(&self, variable: &Variable) -> Option<&ReadColumn> {
        self.columns.iter().find(|column| column.variable.name == variable.name && column.found != Found::Spare)
    }

    /// With the rows of these numbers among those that were skipped.
    pub fn without(&self, numbers: &BTreeSet<u32>) -> Result<Self> {
        let is_kept = |row: &RowId| !numbers.contains(&row.number);
        let mut table = self.clone();
        table.rows = self.rows.iter().filter(is_kept).collect();
        table.skipped.extend(self.rows.iter().filter(|row| !is_kept(row)));
        sort_by_key(&mut table.skipped, |row| row.number);
        for (column, whole) in table.columns.iter_mut().zip(&self.columns) {
            column.values =
                whole.values.iter().zip(self.rows.iter()).filter(|own| is_kept(&own.1)).map(|own| own.0).collect();
        }
        match table.rows.is_empty() {
            true => Err(none_readable(table.skipped.len())),
            false => Ok(table),
        }
    }

    /// Finds the markers, and drops the optional columns that are empty. A hole is then refused or its row left out,
    /// unless it is in a log or a spare column, where only the procedure can tell whether it matters.
    pub(super) fn settle(mut self, wanted: &[Column], source: &TableSource) -> Result<Self> {
        let is_log = self.columns.iter().any(|column| column.is_time() && column.found != Found::Spare);
        for mut column in std::mem::take(&mut self.columns) {
            column.clear_markers(&self.rows, is_log);
            let is_optional = |own: &Column| own.variable.name == column.variable.name && own.may_be_absent();
            let is_empty = !column.holes.is_empty()
                && !column.holes.has_values
                && column.values.iter().all(|cell| cell == Cell::Blank);
            if !is_empty || column.found != Found::Spare && !wanted.iter().any(is_optional) {
                self.columns.push(column);
            } else if column.found != Found::Spare {
                let (heading, name) = (quoted(&column.heading), column.variable.name);
                self.notes.push(format!("{heading} has no reading in any row, so {name} is taken as not there"));
                self.empty.push(name);
            }
        }
        let (omit, mut left_out) = (source.omit.iter().collect::<BTreeSet<_>>(), BTreeSet::new());
        let mut first: Option<(usize, &Error)> = None;
        for column in self.columns.iter().filter(|column| column.found != Found::Spare) {
            let is_needed = !is_log || column.is_time();
            for (index, cause) in column.holes_in(&self.rows) {
                let number = self.rows.at(index).number;
                if omit.contains(&number) || is_needed && source.skip_bad_rows {
                    left_out.insert(number);
                } else if is_needed && first.is_none_or(|first| index < first.0) {
                    first = Some((index, cause));
                }
            }
        }
        match first {
            Some((index, cause)) => Err(cause.clone().in_row(self.rows.at(index)).with(Remedy::SkipRows)),
            None if left_out.is_empty() => Ok(self),
            None => self.without(&left_out),
        }
    }
}

pub(super) fn none_readable(rows: usize) -> Error {
    Error::new(format!("none of its {rows} rows can be read; stop leaving bad rows out to see why"))
}
