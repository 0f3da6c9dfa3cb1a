//! One set of readings: a table's row, with the inputs standing in for columns that it lacks.

use super::findings::{BY_USER, Findings, UNREADABLE};
use super::given::{Given, missing};
use super::given_table::GivenTable;
use super::row::Row;
use crate::error::{Error, Remedy, Result, RowId, listed};
use crate::framework::describing::parts::TableSpec;
use crate::table::Cell;
use crate::units::{Si, Term, Var, Variable};

#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub given: &'a Given<'a>,
    row: Option<(&'a GivenTable<'a>, usize)>,
}

impl<'a> Reading<'a> {
    /// `None` where there is no such column.
    pub fn cell(&self, variable: &Variable) -> Option<Cell<'a>> {
        let (given, row) = self.row?;
        let column = given.column(variable)?;
        column.was_used.set(true);
        Some(column.read.values.get(row))
    }

    fn number(&self, variable: &Variable) -> Option<f64> {
        match self.cell(variable) {
            Some(Cell::Number(si)) => Some(si),
            _ => self.given.number(variable),
        }
    }

    /// For one that the job cannot do without, and so may come from a lab's own heading.
    fn needed(&self, variable: &Variable) -> Result<f64> {
        if let Some(si) = self.number(variable) {
            return Ok(si);
        } else if let Some((given, _)) = self.row {
            // A question about the whole file is no fault of this row.
            given.pick(variable, &|_| true).map_err(|error| error.with(Remedy::Supply))?;
        }
        self.number(variable).ok_or_else(|| missing(variable))
    }

    pub fn maybe<Q: Si>(&self, var: &Var<Q>) -> Option<Q> {
        self.number(var).map(Q::from_si)
    }

    pub fn get<Q: Si>(&self, var: &Var<Q>) -> Result<Q> {
        self.needed(var).map(Q::from_si)
    }

    /// The index of the word in a column that takes no number.
    pub fn word(&self, column: &Variable, words: &[&str]) -> Result<usize> {
        let found = words.iter().position(|word| self.cell(column) == Some(Cell::Word(word)));
        found.ok_or_else(|| Error::about(column.name, format!("must be one of {}", listed(words))))
    }

    pub fn term(&self, variable: &'static Variable) -> Result<Term> {
        self.needed(variable).map(|si| Term { variable, si })
    }

    pub fn terms<Q, const N: usize>(&self, vars: [&'static Var<Q>; N]) -> Result<[Term; N]> {
        vars.iter().try_for_each(|var| self.term(var).map(drop))?;
        Ok(vars.map(|var| self.or_zero(var)))
    }

    /// For a quantity that is none unless it is given. The result lists that among its defaults.
    pub fn or_zero(&self, variable: &'static Variable) -> Term {
        self.or_else(variable, 0.0, || variable.written(0.0, variable.measure.units[0]))
    }

    /// A blank is `si`, which the result lists among its defaults in these words.
    pub fn or_else(&self, variable: &'static Variable, si: f64, words: impl FnOnce() -> String) -> Term {
        let assumed = || {
            self.given.assume(variable, words);
            si
        };
        Term { variable, si: self.number(variable).unwrap_or_else(assumed) }
    }

    /// Whether there is such a column, or the user gave such an input. Asking does not count as using it.
    pub fn has(&self, variable: &Variable) -> bool {
        self.row.is_some_and(|(given, _)| given.column(variable).is_some()) || self.given.has(variable)
    }

    /// The unit that the column or input came in.
    pub fn unit(&self, variable: &Variable) -> Option<&'a str> {
        let column = self.row.and_then(|(given, _)| given.column(variable));
        column.map(|column| column.read.unit.as_str()).or_else(|| self.given.unit(variable))
    }
}

impl<'a> Given<'a> {
    /// The inputs alone.
    pub fn reading(&'a self) -> Reading<'a> {
        Reading { given: self, row: None }
    }

    pub fn term(&'a self, variable: &'static Variable) -> Result<Term> {
        self.reading().term(variable)
    }

    pub fn terms<Q, const N: usize>(&'a self, vars: [&'static Var<Q>; N]) -> Result<[Term; N]> {
        self.reading().terms(vars)
    }

    pub fn or_zero(&'a self, variable: &'static Variable) -> Term {
        self.reading().or_zero(variable)
    }

    /// Works through every row, the ones that the user leaves out included, so that they can be shown.
    /// The steps of the first row in use are the ones shown.
    /// A row that is at fault is refused by its number, unless the user has chosen to leave it out.
    pub fn all_rows<T>(
        &'a self,
        spec: &'static TableSpec,
        findings: &mut Findings,
        mut work: impl FnMut(Reading<'a>, &mut Findings) -> Result<T>,
    ) -> Result<Vec<Row<T>>> {
        let Some(given) = self.table(spec) else { return Ok(Vec::new()) };
        let mut omit = given.source.omit.clone();
        omit.sort_unstable();
        let mut rows = Vec::with_capacity(given.table.rows.len());
        let mut is_shown = false;
        for (index, id) in given.table.rows.iter().enumerate() {
            let is_omitted = omit.binary_search(&id.number).is_ok();
            let is_in_row = |error: &Error| {
                let is_column = |name| given.table.columns.iter().any(|column| column.variable.name == name);
                error.remedy == Remedy::Correct && error.subject.is_none_or(is_column)
            };
            let (reading, steps) = (Reading { given: self, row: Some((given, index)) }, findings.steps.len());
            let worked = match is_shown || is_omitted {
                true => findings.quietly(|findings| work(reading, findings)),
                false => findings.worked_for(format_args!("{} row {}", spec.name, id.number), |f| work(reading, f)),
            };
            match &worked {
                Ok(_) => is_shown |= !is_omitted,
                Err(_) => findings.steps.truncate(steps),
            }
            match worked {
                Ok(value) => rows.push(Row { id, is_omitted, value }),
                Err(error) if !is_in_row(&error) => return Err(error),
                Err(_) if is_omitted => {}
                // A fault with no column, such as a speed above the map, is not mended by dropping the row.
                Err(error) if error.subject.is_none() => return Err(error.in_table(spec.name).in_row(id)),
                Err(_) if given.source.skip_bad_rows => findings.omit(spec, id, UNREADABLE),
                Err(error) => return Err(error.in_table(spec.name).in_row(id).with(Remedy::SkipRows)),
            }
            if is_omitted {
                findings.omit(spec, id, BY_USER);
            }
        }
        match rows.iter().any(|row| !row.is_omitted) {
            true => Ok(rows),
            false => Err(Error::new("every row is left out").in_table(spec.name)),
        }
    }

    /// How many of a table's rows are left out so far: unreadable, by the user, or by the procedure.
    pub fn left_out(&self, spec: &TableSpec, findings: &Findings) -> usize {
        let skipped = self.table(spec).map_or(0, |given| given.table.skipped.len());
        skipped + findings.omitted.iter().filter(|omission| omission.table == spec.name).count()
    }

    /// As [`Self::all_rows`], without the rows that the user leaves out. Empty where there is no table.
    pub fn rows<T>(
        &'a self,
        spec: &'static TableSpec,
        findings: &mut Findings,
        work: impl FnMut(Reading<'a>, &mut Findings) -> Result<T>,
    ) -> Result<Vec<Row<T>>> {
        let mut rows = self.all_rows(spec, findings, work)?;
        rows.retain(|row| !row.is_omitted);
        Ok(rows)
    }

    /// As [`Self::rows`], but where there is no table the inputs alone make one row, numbered 0.
    pub fn rows_or_inputs<T>(
        &'a self,
        spec: &'static TableSpec,
        findings: &mut Findings,
        mut work: impl FnMut(Reading<'a>, &mut Findings) -> Result<T>,
    ) -> Result<Vec<Row<T>>> {
        if self.has_table(spec) {
            return self.rows(spec, findings, work);
        }
        Ok(vec![Row { id: RowId { number: 0, line: 0 }, is_omitted: false, value: work(self.reading(), findings)? }])
    }

    /// As [`Self::rows`], where the row numbers are of no further use.
    pub fn values<T>(
        &'a self,
        spec: &'static TableSpec,
        findings: &mut Findings,
        work: impl FnMut(Reading<'a>, &mut Findings) -> Result<T>,
    ) -> Result<Vec<T>> {
        Ok(self.rows(spec, findings, work)?.into_iter().map(|row| row.value).collect())
    }
}
