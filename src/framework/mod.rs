//! What every procedure shares: how it is described, and how a job becomes a report.

mod columns;
mod criterion;
mod description;
mod example;
mod findings;
mod given;
mod input;
mod job;
mod plot;
mod reading;
mod record;
mod report;
mod row;
mod screening;
mod verdict;
mod working;

pub use columns::{Columns, Signal};
pub use criterion::{Case, Comparison, Criterion, Limit};
pub use description::{Builtin, Editions, Group, Procedure, ResultTable, TableSpec, Topic};
pub use example::{Example, Printed, Remark};
pub use findings::{Findings, Handoff};
pub use given::{Given, Tables, barometer, missing};
pub use input::{Choice, Form, Input, LIVE, Value, typed_number};
pub use job::{FORMAT, Handed, Job};
pub use plot::{Axis, Plot, Series, Style};
pub use reading::Reading;
pub use record::Record;
#[cfg(target_arch = "wasm32")]
pub use report::CRITERION_DIGITS;
pub use report::{Report, ReportTable};
pub use row::{Marker, ROW, Row, USED};
pub use screening::{UNSTEADY, UNSTEADY_COLUMN};
pub use verdict::{Status, with_warnings};
pub use working::{Equation, Step};

use crate::error::Result;

/// Runs a job whose tables have been read. `requested` may name a result table that is made only on request.
pub fn evaluate(procedure: &'static Procedure, job: &Job, tables: &Tables, requested: Option<&str>) -> Result<Report> {
    let mut report = Report::new(procedure, job, work_out(procedure, job, tables, requested)?)?;
    report.warnings.splice(0..0, job.record.differences(&report));
    Ok(report)
}

/// The findings alone, for one procedure that builds on another.
pub fn work_out(
    procedure: &'static Procedure,
    job: &Job,
    tables: &Tables,
    requested: Option<&str>,
) -> Result<Findings> {
    let mut given = Given::new(procedure, job, tables)?;
    given.requested = requested;
    let mut findings = Findings::default();
    (procedure.compute)(&given, &mut findings)?;
    findings.close(procedure.criteria);
    given.account(&mut findings);
    job.inherited_warnings().into_iter().for_each(|(from, warning)| findings.inherit(from, warning));
    Ok(findings)
}

/// As [`work_out`], for a caller that accounts for the inputs and tables itself.
pub fn work_out_part(procedure: &'static Procedure, job: &Job, tables: &Tables) -> Result<Findings> {
    let mut findings = Findings::default();
    (procedure.compute)(&Given::new(procedure, job, tables)?, &mut findings)?;
    findings.close(procedure.criteria);
    Ok(findings)
}
