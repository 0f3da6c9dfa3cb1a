//! A long table by whole columns, for work that cannot afford to look each cell up by name.

use std::borrow::Cow;
use std::ops::Range;

use super::findings::{BY_USER, Findings};
use super::given::{Given, missing_table};
use super::given_table::GivenTable;
use crate::error::{Error, Result, listed, quoted};
use crate::framework::describing::parts::TableSpec;
use crate::support::simd::{self, Lanes};
use crate::table::{Cell, RowIds, Wording};
use crate::units::{Si, StandIn, Var, Variable};

/// Without the rows that the user leaves out. A cell with no reading is NaN, and the job is refused for it afterwards
/// unless it lies outside what [`Given::rest_on`] was told.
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
        self.rest_on_stretches(spec);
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
        self.table.column(variable).is_some()
    }

    /// Whether the file has its column, with no reading in any row.
    pub fn has_empty(&self, variable: &Variable) -> bool {
        self.table.table.empty.contains(&variable.name)
    }

    /// For a column that would change the figures if it were taken as not there.
    pub fn refuse_if_empty(&self, variable: &Variable) -> Result<()> {
        let message = "has no reading in any row; correct it, or do without this column by choosing no heading for it";
        if self.has_empty(variable) { Err(Error::about(variable.name, message).in_table(self.name)) } else { Ok(()) }
    }

    /// Whether it has no column, but a lab's own heading may be one.
    pub fn has_spare(&self, variable: &Variable) -> bool {
        self.table.spares(variable).next().is_some()
    }

    /// For a variable that the job cannot do without: takes the one of a lab's own headings that `suits` the job, if
    /// it has no column yet. Whether it then has one.
    pub fn pick(&self, variable: &Variable, suits: &dyn Fn(&Wording) -> bool) -> Result<bool> {
        self.table.pick(variable, suits)
    }

    /// The words of its column's heading.
    pub fn wording(&self, variable: &Variable) -> Wording {
        self.table.column(variable).map(|column| column.read.wording()).unwrap_or_default()
    }

    /// Whether a column that keeps its mass is in kg/s, and not in mol/s.
    pub fn is_by_mass(&self, variable: &Variable) -> bool {
        self.table.column(variable).is_some_and(|column| column.read.stand_in == Some(StandIn::MassFlow))
    }

    pub fn maybe(&self, variable: &Variable) -> Option<Cow<'a, [f64]>> {
        let column = self.table.column(variable)?;
        column.was_used.set(true);
        let all = column.read.values.numbers();
        Some(self.kept.as_ref().map_or(all.into(), |kept| kept.iter().map(|row| all[*row]).collect()))
    }

    /// A column of whole numbers, each of which may be the word at that place in `words`. A blank is 0.
    pub fn codes(&self, variable: &Variable, words: &[&str]) -> Option<Vec<usize>> {
        let column = self.table.column(variable)?;
        column.was_used.set(true);
        let code = |row: usize| match column.read.values.get(row) {
            Cell::Number(code) => code as usize,
            Cell::Word(word) => words.iter().position(|own| *own == word).unwrap_or(0),
            Cell::Blank => 0,
        };
        Some((0..self.rows.len()).map(|row| code(self.kept.as_ref().map_or(row, |kept| kept[row]))).collect())
    }

    /// Lets the column have cells with no reading anywhere. The caller must see that no result rests on one.
    pub fn tolerate_holes(&self, variable: &Variable) {
        self.table.column(variable).inspect(|column| column.may_lack.set(true));
    }

    /// The lab's own headings that may be this variable's column, as a list in words.
    pub fn spare_headings(&self, variable: &Variable) -> String {
        listed(self.table.spares(variable).map(|own| quoted(&own.read.heading)))
    }

    pub fn get(&self, variable: &Variable) -> Result<Cow<'a, [f64]>> {
        self.get_suiting(variable, &|_| true)
    }

    pub fn get_suiting(&self, variable: &Variable, suits: &dyn Fn(&Wording) -> bool) -> Result<Cow<'a, [f64]>> {
        self.pick(variable, suits)?;
        self.maybe(variable).ok_or_else(|| {
            let mut message = format!("not found ({}); choose it from the file's headings", variable.label);
            if self.has_spare(variable) {
                let headings = self.spare_headings(variable);
                message += &format!(". The job is for another gas, place or basis than {headings}");
            }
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
