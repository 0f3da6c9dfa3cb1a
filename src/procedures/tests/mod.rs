//! Procedures run as whole jobs. Expected values are worked out by hand or in Python, as each test says.

mod analyzer_checks;
mod balances;
mod clean_idle;
mod compliance;
mod descriptions;
mod emissions;
mod exports;
mod faulty_maps;
mod faulty_signals;
mod faulty_totals;
mod flow;
mod generation;
mod handing_over;
mod latex;
mod off_cycle;
mod part86;
mod plausible;
mod reference_page;
mod refusals;
mod response;
mod rigs;
mod set_ups;
mod spoiling;
mod tracer;
mod typesetting;
mod validation;
mod validity;
mod verdicts;
mod verification;
mod weighing;

use crate::error::Result;
use crate::framework::{Job, Report, Status};
use crate::run::table_sources::NoFiles;
use crate::table::{TableSource, Text};

/// `inputs` is `name = value`, parted by ` | `. A table is CSV, or the id of a built-in one.
pub fn job(procedure: &str, inputs: &str, tables: &[(&str, &str)]) -> Job {
    let mut job = Job::new(procedure);
    let pairs = inputs.split(" | ").filter_map(|input| input.split_once(" = "));
    job.inputs.extend(pairs.map(|(name, value)| (name.trim().to_owned(), Text(value.to_owned()))));
    for (name, table) in tables {
        let (text, builtin) =
            if table.contains('\n') { (Some(table.to_string()), None) } else { (None, Some(table.to_string())) };
        job.tables.insert(name.to_string(), TableSource { text, builtin, ..TableSource::default() });
    }
    job
}

fn try_run(procedure: &str, inputs: &str, tables: &[(&str, &str)]) -> Result<Report> {
    crate::run::run(&job(procedure, inputs, tables), &mut NoFiles)
}

/// Also checks the working of whatever route the job takes.
#[track_caller]
fn run(procedure: &str, inputs: &str, tables: &[(&str, &str)]) -> Report {
    let report = try_run(procedure, inputs, tables).unwrap();
    descriptions::check_working(&report);
    report
}

#[track_caller]
fn refusal(procedure: &str, inputs: &str, tables: &[(&str, &str)]) -> String {
    try_run(procedure, inputs, tables).err().expect("a refusal").to_string()
}

fn csv<const N: usize>(headings: &str, rows: impl IntoIterator<Item = [f64; N]>) -> String {
    rows.into_iter()
        .fold(format!("{headings}\n"), |text, row| text + &row.map(|value| value.to_string()).join(",") + "\n")
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected} ± {tolerance}");
}

#[track_caller]
fn assert_all_near(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_near = found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near, "found {found:?}, expected {expected:?}");
}

impl Report {
    #[track_caller]
    fn value(&self, output: &str) -> f64 {
        self.output(output).unwrap_or_else(|| panic!("no output {output}")).value
    }

    #[track_caller]
    fn column(&self, table: &str, column: &str) -> &[f64] {
        self.table(table).unwrap().column(column).unwrap().values.numbers()
    }

    fn passes(&self) -> bool {
        self.status == Status::Pass
    }

    /// Whether the one criterion whose name starts so is met.
    #[track_caller]
    fn meets(&self, criterion: &str) -> bool {
        let found: Vec<bool> =
            self.checks.iter().filter(|check| check.name.starts_with(criterion)).map(|check| check.passed).collect();
        assert_eq!(found.len(), 1, "criteria named {criterion}");
        found[0]
    }

    /// Whether a criterion whose name starts so applies and is not shown.
    fn lacks(&self, criterion: &str) -> bool {
        !self.passes() && self.checks.iter().any(|check| check.name.starts_with(criterion) && check.needs.is_some())
    }

    fn skips(&self, criterion: &str) -> bool {
        self.not_checked.iter().any(|own| own.name.starts_with(criterion))
    }

    fn warns_of(&self, words: &str) -> bool {
        self.warnings.iter().any(|warning| warning.contains(words))
    }
}
