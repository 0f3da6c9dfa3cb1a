//! The way in for other Rust programs.

use std::path::Path;

use super::table_sources::Folder;
use super::{jobs, set_up};
use crate::Error;
use crate::framework::{Job, Report, Status};

/// The result of a job.
pub struct Outcome(Report);

/// Runs a job, given as JSON. The files of its tables are looked for from `folder`.
///
/// # Errors
///
/// Refuses a job that cannot be worked out, naming the input, or the table, row and column.
pub fn run(job: &str, folder: &Path) -> Result<Outcome, Error> {
    jobs::run(&set_up::resolved(Job::parse(job)?, &mut Folder(folder))?, &mut Folder(folder)).map(Outcome)
}

impl Outcome {
    /// Whether the regulation's criteria are met.
    pub fn status(&self) -> Status {
        self.0.status
    }

    /// One output, unrounded, in the unit that the job's `display` asks for.
    pub fn output(&self, name: &str) -> Option<f64> {
        self.0.output(name).map(|figure| figure.value)
    }

    /// The whole result, as `calc1065 run --json` writes it.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&self.0).unwrap_or_default()
    }
}
