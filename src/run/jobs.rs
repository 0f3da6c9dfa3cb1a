//! From a job to its report.

use super::table_sources::{self, Files};
use crate::error::Result;
use crate::framework::{Job, Report, evaluate};
use crate::procedures::find;

pub fn run(job: &Job, files: &mut dyn Files) -> Result<Report> {
    let procedure = find(&job.procedure)?;
    evaluate(procedure, job, &table_sources::read_tables(procedure, job, files)?)
}
