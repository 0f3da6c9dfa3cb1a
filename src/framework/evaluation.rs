//! Runs a procedure on a job whose tables have been read.

use std::borrow::Cow;
use std::cell::RefCell;
use std::sync::Arc;

use super::computing::findings::Findings;
use super::computing::given::{Given, Tables};
use super::computing::given_table::Lack;
use super::computing::long_table::{LongTable, Request};
use super::describing::input::Input;
use super::job::Job;
use super::procedure::Procedure;
use super::reporting::display_units::Display;
use super::reporting::long_csv::{self, Sink};
use super::reporting::report::Report;
use super::reporting::saved_result::differences;
use crate::error::{Error, Result, listed, quoted};
use crate::table::{Table, TableSource, Text};
use crate::units::Variable;

/// Runs a job whose tables have been read.
pub fn evaluate(procedure: &'static Procedure, job: &Job, tables: &Tables) -> Result<Report> {
    let mut report = Report::new(procedure, job, work_out(procedure, job, tables)?)?;
    report.warnings.splice(0..0, differences(&job.record, &report));
    Ok(report)
}

/// Writes a result table that is made only on request, as CSV. The job must be one that [`evaluate`] does not refuse.
pub fn write_on_request(procedure: &Procedure, job: &Job, tables: &Tables, table: &str, sink: Sink) -> Result<()> {
    if !procedure.tables_on_request().any(|spec| spec.name == table) {
        let names = listed(procedure.result_tables.iter().map(|spec| spec.name));
        return Err(Error::new(format!("the result has no table {}; its tables are among: {names}", quoted(table))));
    }
    let may_lose_rows = job.tables.values().any(|source| source.skip_bad_rows);
    let tables = if may_lose_rows { settle(procedure, job, tables)?.1 } else { Cow::Borrowed(tables) };
    let (display, sink) = (Display(job, job.unit_system), RefCell::new(sink));
    let write = |long: &LongTable| long_csv::write(table, long, &display, *sink.borrow_mut());
    let given = Given { requested: Some(Request { table, write: &write }), ..given(procedure, job, &tables)? };
    (procedure.compute)(&given, &mut Findings::default())
}

/// The findings alone, for one procedure that builds on another.
pub fn work_out(procedure: &'static Procedure, job: &Job, tables: &Tables) -> Result<Findings> {
    Ok(settle(procedure, job, tables)?.0)
}

/// The findings, and the tables without the rows that had to be left out for them.
fn settle<'a>(procedure: &Procedure, job: &Job, tables: &'a Tables) -> Result<(Findings, Cow<'a, Tables>)> {
    let given = given(procedure, job, tables)?;
    let mut findings = Findings::default();
    let outcome = (procedure.compute)(&given, &mut findings);
    match given.tables.iter().find_map(|table| Some((table, table.lack(outcome.is_err())?))) {
        Some((_, Lack::Refusal(error))) => return Err(error),
        // Only now is it known which columns count. Each round clears at least one of them of its holes.
        Some((table, Lack::Rows(numbers))) => {
            let (name, mut tables) = (table.spec.name, tables.clone());
            tables.insert(name, Arc::new(table.table.without(&numbers).map_err(|error| error.in_table(name))?));
            drop((given, findings));
            let (findings, tables) = settle(procedure, job, &tables)?;
            return Ok((findings, Cow::Owned(tables.into_owned())));
        }
        None => given.check_gas().and(outcome)?,
    }
    findings.close(procedure.criteria);
    given.account(&mut findings);
    job.inherited_warnings().into_iter().for_each(|(from, warning)| findings.inherit(from, warning));
    drop(given);
    Ok((findings, Cow::Borrowed(tables)))
}

/// One procedure run within another, which accounts for the inputs and tables itself.
pub struct Part {
    procedure: &'static Procedure,
    job: Job,
    tables: Tables,
}

impl Part {
    pub fn new(procedure: &'static Procedure) -> Self {
        Self { procedure, job: Job::new(procedure.id), tables: Tables::new() }
    }

    pub fn input(mut self, name: &str, text: &str) -> Self {
        self.job.inputs.insert(name.to_owned(), Text(text.to_owned()));
        self
    }

    /// Gives it the caller's input `own` as `name`, if the user gave that.
    pub fn passing_as(self, given: &Given, own: &Variable, name: &str) -> Self {
        match given.value(own).and(given.typed(own)) {
            Some(text) => self.input(name, text),
            None => self,
        }
    }

    pub fn passing<'a>(self, given: &Given, variables: impl IntoIterator<Item = &'a Variable>) -> Self {
        variables.into_iter().fold(self, |part, own| part.passing_as(given, own, own.name))
    }

    pub fn table(mut self, name: &'static str, table: Table) -> Self {
        self.job.tables.insert(name.to_owned(), TableSource::default());
        self.tables.insert(name, Arc::new(table));
        self
    }

    pub fn work_out(&self) -> Result<Findings> {
        let mut findings = Findings::default();
        (self.procedure.compute)(&given(self.procedure, &self.job, &self.tables)?, &mut findings)?;
        findings.close(self.procedure.criteria);
        Ok(findings)
    }
}

fn given<'a>(procedure: &Procedure, job: &'a Job, tables: &'a Tables) -> Result<Given<'a>> {
    if let Some(path) = &job.set_up {
        return Err(Error::new(format!(
            "the set-up {} is not part of the job; open it, and then the test's files",
            quoted(path)
        )));
    } else if let Some(name) = job.inputs.keys().find(|name| procedure.input(name).is_none()) {
        let names = listed(procedure.inputs().map(Input::name));
        return Err(Error::new(format!("{} has no input {}; its inputs are {names}", procedure.id, quoted(name))));
    }
    let mut given = Given::new(procedure.inputs(), procedure.tables, job, tables)?;
    given.convert_stand_ins()?;
    Ok(given)
}
