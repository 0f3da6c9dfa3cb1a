//! Runs a procedure on a job whose tables have been read.

use std::sync::Arc;

use super::computing::findings::Findings;
use super::computing::given::{Given, Tables};
use super::computing::given_table::Lack;
use super::describing::input::Input;
use super::job::Job;
use super::procedure::Procedure;
use super::reporting::report::Report;
use super::reporting::saved_result::differences;
use crate::error::{Error, Result, listed, quoted};

/// Runs a job whose tables have been read. `requested` may name a result table that is made only on request.
pub fn evaluate(procedure: &'static Procedure, job: &Job, tables: &Tables, requested: Option<&str>) -> Result<Report> {
    let mut report = Report::new(procedure, job, work_out(procedure, job, tables, requested)?)?;
    report.warnings.splice(0..0, differences(&job.record, &report));
    Ok(report)
}

/// The findings alone, for one procedure that builds on another.
pub fn work_out(
    procedure: &'static Procedure,
    job: &Job,
    tables: &Tables,
    requested: Option<&str>,
) -> Result<Findings> {
    let mut given = given(procedure, job, tables)?;
    given.requested = requested;
    let mut findings = Findings::default();
    let outcome = (procedure.compute)(&given, &mut findings);
    match given.tables.iter().find_map(|table| Some((table, table.lack(outcome.is_err())?))) {
        Some((_, Lack::Refusal(error))) => return Err(error),
        // Only now is it known which columns count. Each round clears at least one of them of its holes.
        Some((table, Lack::Rows(numbers))) => {
            let (name, mut tables) = (table.spec.name, tables.clone());
            tables.insert(name, Arc::new(table.table.without(&numbers).map_err(|error| error.in_table(name))?));
            drop((given, findings));
            return work_out(procedure, job, &tables, requested);
        }
        None => given.check_gas().and(outcome)?,
    }
    findings.close(procedure.criteria);
    given.account(&mut findings);
    job.inherited_warnings().into_iter().for_each(|(from, warning)| findings.inherit(from, warning));
    Ok(findings)
}

/// As [`work_out`], for a caller that accounts for the inputs and tables itself.
pub fn work_out_part(procedure: &'static Procedure, job: &Job, tables: &Tables) -> Result<Findings> {
    let mut findings = Findings::default();
    (procedure.compute)(&given(procedure, job, tables)?, &mut findings)?;
    findings.close(procedure.criteria);
    Ok(findings)
}

fn given<'a>(procedure: &Procedure, job: &'a Job, tables: &'a Tables) -> Result<Given<'a>> {
    if let Some(name) = job.inputs.keys().find(|name| procedure.input(name).is_none()) {
        let names = listed(procedure.inputs().map(Input::name));
        return Err(Error::new(format!("{} has no input {}; its inputs are {names}", procedure.id, quoted(name))));
    }
    let mut given = Given::new(procedure.inputs(), procedure.tables, job, tables)?;
    given.convert_stand_ins()?;
    Ok(given)
}
