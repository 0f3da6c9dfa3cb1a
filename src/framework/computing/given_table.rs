//! One of a job's tables as a procedure uses it: which columns and rows it rests on, and whether they hold readings.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use crate::error::{Error, Remedy, Result, listed, quoted};
use crate::framework::describing::parts::TableSpec;
use crate::table::{Found, ReadColumn, Table, TableSource, Wording};
use crate::units::Variable;

pub(in crate::framework) struct GivenTable<'a> {
    pub spec: &'static TableSpec,
    pub table: &'a Table,
    pub source: &'a TableSource,
    /// The table's, with each stand-in converted.
    pub columns: Vec<GivenColumn<'a>>,
    /// The stretches of time that the result rests on. `None` where it rests on every row.
    pub stretches: RefCell<Option<Vec<(f64, f64)>>>,
}

pub(in crate::framework) struct GivenColumn<'a> {
    pub read: Cow<'a, ReadColumn>,
    pub was_used: Cell<bool>,
    /// The procedure answers for its cells with no reading itself.
    pub may_lack: Cell<bool>,
    /// Why it cannot be used, as when it is by mass and the job has no molar mass.
    pub fault: Option<Error>,
}

/// What keeps a result from standing.
pub(in crate::framework) enum Lack {
    Refusal(Error),
    /// The numbers of the rows to leave out, as the user has chosen to.
    Rows(BTreeSet<u32>),
}

impl<'a> GivenTable<'a> {
    pub fn new(spec: &'static TableSpec, table: &'a Table, source: &'a TableSource) -> Self {
        let column = |read| GivenColumn {
            read: Cow::Borrowed(read),
            was_used: Cell::new(false),
            may_lack: Cell::new(false),
            fault: None,
        };
        Self { spec, table, source, columns: table.columns.iter().map(column).collect(), stretches: RefCell::default() }
    }

    /// A spare column counts once it has been picked.
    pub fn column(&self, variable: &Variable) -> Option<&GivenColumn<'a>> {
        let is_there = |own: &GivenColumn| own.read.found != Found::Spare || own.was_used.get();
        self.columns.iter().find(|own| own.read.variable.name == variable.name && is_there(own))
    }

    pub fn spares(&self, variable: &Variable) -> impl Iterator<Item = &GivenColumn<'a>> {
        self.columns.iter().filter(|own| own.read.variable.name == variable.name && own.read.found == Found::Spare)
    }

    /// Where the variable has no column, takes the one spare whose heading `suits` the job. Whether it then has one.
    pub fn pick(&self, variable: &Variable, suits: &dyn Fn(&Wording) -> bool) -> Result<bool> {
        if self.column(variable).is_some() {
            return Ok(true);
        }
        let suiting: Vec<_> = self.spares(variable).filter(|own| suits(&own.read.wording())).collect();
        let unreadable = self.table.unreadable_spares.iter().find(|error| error.subject == Some(variable.name));
        match (&suiting[..], unreadable) {
            ([], None) => Ok(false),
            ([only], None) => {
                only.was_used.set(true);
                Ok(true)
            }
            ([] | [_], Some(error)) => Err(error.clone().in_table(self.spec.name)),
            (several, _) => {
                let headings = listed(several.iter().map(|own| quoted(&own.read.heading)));
                Err(Error::about(variable.name, format!("could be any of {headings}; choose one"))
                    .in_table(self.spec.name))
            }
        }
    }

    /// Whether a row is in one of the stretches, or is the one beside it that its end is interpolated from.
    fn is_needed(&self, row: usize, stretches: &[(f64, f64)], omit: &BTreeSet<u32>) -> bool {
        let Some(time) = self.columns.iter().find(|own| own.read.is_time()) else { return true };
        let (time, rows) = (time.read.values.numbers(), &self.table.rows);
        let is_kept = |index: &usize| !omit.contains(&rows.at(*index).number);
        let before = (0..row).rfind(is_kept).map_or(f64::NEG_INFINITY, |index| time[index]);
        let after = (row + 1..time.len()).find(is_kept).map_or(f64::INFINITY, |index| time[index]);
        stretches.iter().any(|(from, to)| after > *from && before < *to)
    }

    /// Once the procedure has run, or has stopped at what a cell with no reading may have caused.
    pub fn lack(&self, has_stopped: bool) -> Option<Lack> {
        let used = || self.columns.iter().filter(|own| own.was_used.get());
        if let Some(fault) = used().find_map(|own| own.fault.clone()) {
            return Some(Lack::Refusal(fault));
        }
        let (rows, omit) = (&self.table.rows, self.source.omit.iter().copied().collect::<BTreeSet<u32>>());
        let stretches = self.stretches.borrow();
        // A result that names no stretch is taken to rest on every row.
        let stretches = stretches.as_deref().filter(|own| has_stopped || !own.is_empty());
        let holes = || {
            used()
                .filter(|own| !own.may_lack.get())
                .flat_map(|own| own.read.holes_in(rows))
                .filter(|(row, _)| !omit.contains(&rows.at(*row).number))
        };
        let needed = holes().filter(|(row, _)| stretches.is_none_or(|own| self.is_needed(*row, own, &omit)));
        let (row, cause) = needed.min_by_key(|(row, _)| *row)?;
        let mut error = cause.clone().in_table(self.spec.name).in_row(rows.at(row));
        if self.spec.columns.iter().any(|own| own.is_dispensable && cause.subject == Some(own.variable.name)) {
            error.message += "; correct it, leave the row out, or do without this column by choosing no heading for it";
        }
        Some(match cause.remedy {
            Remedy::Correct if self.source.skip_bad_rows => {
                Lack::Rows(holes().map(|(row, _)| rows.at(row).number).collect())
            }
            Remedy::Correct => Lack::Refusal(error.with(Remedy::SkipRows)),
            _ => Lack::Refusal(error),
        })
    }
}
