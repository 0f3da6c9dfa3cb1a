//! One job over many files: the job for each, and the results side by side.

use serde::Serialize;

use super::set_up;
use super::table_sources::{Files, check_table_names};
use crate::cfr::statistics::{extremes, mean, standard_deviation};
use crate::error::{Result, listed};
use crate::framework::{Handed, Job, Report, Status};
use crate::procedures::find;
use crate::table::{Cell, TableSource, Values, export};

pub struct Batch {
    job: Job,
    table: String,
    /// Given to each result, since it rests on what belongs to one test only.
    warning: Option<String>,
}

/// One output over the tests that passed.
#[derive(Serialize)]
pub struct Spread {
    pub output: &'static str,
    pub unit: String,
    pub count: usize,
    pub mean: f64,
    pub standard_deviation: f64,
    pub minimum: f64,
    pub maximum: f64,
}

impl Batch {
    /// Files are to take the place of the job's `table`, one at a time.
    pub fn new(mut job: Job, table: &str, files: &mut dyn Files) -> Result<Self> {
        let own = job.tables.entry(table.to_owned()).or_default();
        // Rows left out of one file, and its label, are not another's.
        let choices = if own.is_entered() { TableSource::default() } else { own.choices() };
        *own = TableSource { skip_bad_rows: own.skip_bad_rows, ..choices };
        check_table_names(find(&job.procedure)?, &job)?;
        job.record = job.record.of_set_up();
        let rest = set_up::rest_of_test(&job, table, files)?;
        let warning = format!("These belong to one test, and the batch uses them for every file: {}.", listed(&rest));
        Ok(Self { job, table: table.to_owned(), warning: (!rest.is_empty()).then_some(warning) })
    }

    /// The job for one file, which [`Files`] knows by that name.
    pub fn job(&self, file: &str) -> Job {
        let mut job = self.job.clone();
        job.tables.entry(self.table.clone()).or_default().file = Some(file.to_owned());
        job.handed.extend(self.warning.iter().map(|warning| Handed::throughout("the batch", warning)));
        job
    }
}

/// Each output that two or more of the tests that passed have.
pub fn spreads<'a>(reports: impl Iterator<Item = &'a Report> + Clone) -> Vec<Spread> {
    let passed = reports.filter(|report| report.status == Status::Pass);
    let spread = |(output, unit): (&'static str, &str)| {
        let figures = passed.clone().filter_map(|report| report.output(output)).filter(|figure| figure.unit == unit);
        let values: Vec<f64> = figures.map(|figure| figure.value).collect();
        let ((minimum, maximum), standard_deviation) =
            (extremes(values.iter().copied()), standard_deviation(&values).ok()?);
        Some(Spread {
            output,
            unit: unit.to_owned(),
            count: values.len(),
            mean: mean(&values).ok()?,
            standard_deviation,
            minimum,
            maximum,
        })
    };
    outputs(passed.clone()).into_iter().filter_map(spread).collect()
}

/// The name and the unit of each output that any of them has.
fn outputs<'a>(reports: impl Iterator<Item = &'a Report>) -> Vec<(&'static str, &'a str)> {
    let mut found = Vec::new();
    for own in reports.flat_map(|report| &report.outputs).map(|(name, figure)| (*name, figure.unit.as_str())) {
        if !found.contains(&own) {
            found.push(own);
        }
    }
    found
}

/// A row to a file.
pub fn csv(results: &[(String, Result<Report>)]) -> String {
    let reports = || results.iter().map(|(_, result)| result.as_ref().ok());
    let words = |word: &dyn Fn(&str, &Result<Report>) -> String| {
        let mut values = Values::default();
        results.iter().for_each(|(file, result)| values.push(Cell::Word(&word(file, result))));
        values
    };
    let of_report =
        |word: &dyn Fn(&Report) -> String| words(&|_, result| result.as_ref().map(word).unwrap_or_default());
    let mut columns = vec![
        ("file".to_owned(), words(&|file, _| file.to_owned())),
        (
            "status".to_owned(),
            words(&|_, result| result.as_ref().map_or("refused", |own| own.status.name()).to_owned()),
        ),
        ("verdict".to_owned(), of_report(&Report::verdict)),
    ];
    for (name, unit) in outputs(reports().flatten()) {
        let value = |report: Option<&Report>| Some(report?.output(name).filter(|own| own.unit == unit)?.value);
        columns.push((
            export::heading(name, unit),
            reports().map(|own| value(own).map_or(Cell::Blank, Cell::Number)).collect(),
        ));
    }
    let not_met = |report: &Report| {
        report.checks.iter().filter(|check| !check.passed).map(|check| check.title()).collect::<Vec<_>>().join("; ")
    };
    columns.push(("not met".to_owned(), of_report(&not_met)));
    columns.push(("warnings".to_owned(), of_report(&|report| report.warnings.join(" "))));
    columns.push((
        "error".to_owned(),
        words(&|_, result| result.as_ref().err().map(ToString::to_string).unwrap_or_default()),
    ));
    export::csv(&columns.iter().map(|(heading, values)| (heading.clone(), values)).collect::<Vec<_>>())
}
