//! A long table by whole columns, for work that cannot afford to look each cell up by name.

use std::borrow::Cow;
use std::ops::Range;

use super::findings::{BY_USER, Findings};
use super::given::{Given, GivenTable, missing_table};
use crate::error::{Error, Result};
use crate::framework::describing::parts::TableSpec;
use crate::support::simd::{self, Lanes};
use crate::table::RowIds;
use crate::units::{Si, Var, Variable};

/// Without the rows that the user leaves out.
pub struct Columns<'a> {
    pub given: &'a Given<'a>,
    pub name: &'static str,
    pub rows: Cow<'a, RowIds>,
    table: &'a GivenTable<'a>,
    /// The indices of the rows in use, where that is not all.
    kept: Option<Vec<usize>>,
}

/// A quantity in SI that may change from row to row.
#[derive(Clone)]
pub enum Signal<'a> {
    Constant(f64),
    Column(Cow<'a, [f64]>),
}

impl Signal<'_> {
    #[inline(always)]
    pub fn at(&self, row: usize) -> f64 {
        match self {
            Self::Constant(value) => *value,
            Self::Column(values) => values[row],
        }
    }

    #[inline(always)]
    pub fn lanes(&self, rows: &Range<usize>) -> Lanes {
        match self {
            Self::Constant(value) => Lanes::splat(*value),
            Self::Column(values) => simd::load(values, rows),
        }
    }
}

impl<'a> Given<'a> {
    pub fn columns(&'a self, spec: &'static TableSpec, findings: &mut Findings) -> Result<Columns<'a>> {
        let table = self.table(spec).ok_or_else(|| missing_table(spec))?;
        let all = &table.table.rows;
        let mut columns = Columns { given: self, name: spec.name, rows: Cow::Borrowed(all), table, kept: None };
        let mut omit = table.source.omit.clone();
        if !omit.is_empty() {
            omit.sort_unstable();
            let (omitted, kept): (Vec<usize>, Vec<usize>) =
                (0..all.len()).partition(|index| omit.binary_search(&all.at(*index).number).is_ok());
            omitted.into_iter().for_each(|index| findings.omit(spec, all.at(index), BY_USER));
            columns.rows = Cow::Owned(kept.iter().map(|index| all.at(*index)).collect());
            columns.kept = Some(kept);
        }
        match columns.rows.is_empty() {
            true => Err(Error::new("every row is left out").in_table(spec.name)),
            false => Ok(columns),
        }
    }
}

impl<'a> Columns<'a> {
    /// Asking does not count as using it.
    pub fn has(&self, variable: &Variable) -> bool {
        self.table.table.column(variable).is_some()
    }

    pub fn maybe(&self, variable: &Variable) -> Option<Cow<'a, [f64]>> {
        let columns = &self.table.table.columns;
        let index = columns.iter().position(|column| column.variable.name == variable.name)?;
        self.table.was_used[index].set(true);
        let all = columns[index].values.numbers();
        Some(self.kept.as_ref().map_or(all.into(), |kept| kept.iter().map(|row| all[*row]).collect()))
    }

    pub fn get(&self, variable: &Variable) -> Result<Cow<'a, [f64]>> {
        self.maybe(variable).ok_or_else(|| {
            let message = format!("not found ({}); choose it from the file's headings", variable.label);
            Error::about(variable.name, message).in_table(self.name)
        })
    }

    /// The column, or else the input of that name.
    pub fn signal<Q: Si>(&self, var: &Var<Q>) -> Option<Signal<'a>> {
        self.maybe(var).map(Signal::Column).or_else(|| Some(Signal::Constant(self.given.maybe(var)?.to_si())))
    }

    /// Places an error in one of the rows.
    pub fn fault(&self, row: usize, error: Error) -> Error {
        error.in_table(self.name).in_row(self.rows.at(row))
    }
}
