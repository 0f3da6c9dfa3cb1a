//! A form's job over several files, a row of results to each.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::refusal::Refusal;
use crate::error::Result;
use crate::framework::{Job, Report, Status};
use crate::present::html;
use crate::procedures::find;
use crate::run::batch::{self, Batch};

use crate::run::table_sources::Files;
use crate::table::TableSource;
use crate::units::{pretty_unit, significant};

/// The CSV has them all.
const MOST_FIGURES: usize = 6;
/// The files travel among the job's tables, under names that start so.
const FILE: &str = "batch file ";

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct BatchRow {
    pub file: String,
    /// `pass`, `warned`, `fail` or `refused`.
    pub status: String,
    pub verdict: String,
    /// Why it was refused, or the criteria that it does not meet and the warnings that are its own.
    pub remarks: Vec<String>,
    pub figures: Vec<String>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ShownBatch {
    pub headings_html: Vec<String>,
    /// Those that every result has.
    pub warnings: Vec<String>,
    pub rows: Vec<BatchRow>,
    /// Each one's label and figures.
    pub summary: Vec<(String, Vec<String>)>,
    pub csv: String,
}

/// The job as it is put to [`run`].
pub fn with_files(mut job: Job, sources: &[TableSource]) -> Job {
    job.tables.extend(sources.iter().enumerate().map(|(index, source)| (format!("{FILE}{index:06}"), source.clone())));
    job
}

/// A file, to be read with the choices of `model`.
pub fn read_like(file: &TableSource, model: &TableSource) -> TableSource {
    let mut source = TableSource { skip_bad_rows: model.skip_bad_rows, ..file.clone() };
    source.fill_in(model);
    source
}

pub fn run(job: &Job, table: &str, files: &mut dyn Files) -> Result<ShownBatch> {
    let (sources, tables): (BTreeMap<_, _>, _) =
        job.tables.clone().into_iter().partition(|(name, _)| name.starts_with(FILE));
    let batch = Batch::new(Job { tables, ..job.clone() }, table, files)?;
    let one = |source: TableSource| {
        let mut job = batch.job(source.title());
        job.tables.entry(table.to_owned()).and_modify(|model| *model = read_like(&source, model));
        (source.title().to_owned(), crate::run::run(&job, files))
    };
    let results: Vec<(String, Result<Report>)> = sources.into_values().map(one).collect();
    let reports = || results.iter().filter_map(|(_, result)| result.as_ref().ok());
    let columns: Vec<_> = reports().take(1).flat_map(|report| &report.outputs).take(MOST_FIGURES).collect();
    let procedure = find(&job.procedure)?;
    let is_shared = |warning: &&String| reports().all(|report| report.warnings.contains(warning));
    let row = |(file, result): &(String, Result<Report>)| match result {
        Ok(report) => {
            let text =
                |name, unit: &str| report.output(name).filter(|own| own.unit == unit).map(|own| own.text.clone());
            let not_met =
                report.checks.iter().filter(|check| !check.passed).map(|check| format!("Not met: {}.", check.title()));
            let is_warned = report.status == Status::Pass && !report.warnings.is_empty();
            BatchRow {
                file: file.clone(),
                status: if is_warned { "warned" } else { report.status.name() }.to_owned(),
                verdict: report.verdict() + if report.simulated { " · simulated data" } else { "" },
                remarks: not_met.chain(report.warnings.iter().filter(|own| !is_shared(own)).cloned()).collect(),
                figures: columns.iter().map(|(name, figure)| text(name, &figure.unit).unwrap_or_default()).collect(),
            }
        }
        Err(error) => BatchRow {
            file: file.clone(),
            status: "refused".to_owned(),
            verdict: "No result".to_owned(),
            remarks: vec![Refusal::in_form(procedure, error, Vec::new()).message],
            figures: vec![String::new(); columns.len()],
        },
    };
    let spreads = batch::spreads(reports());
    let of_spreads = |pick: fn(&batch::Spread) -> String| {
        let of = |name: &str| spreads.iter().find(|spread| spread.output == name).map(pick);
        columns.iter().map(|(name, _)| of(name).unwrap_or_default()).collect()
    };
    let summary = spreads.first().map(|first| {
        vec![
            (format!("Mean of the {} that pass", first.count), of_spreads(|own| significant(own.mean, 6))),
            ("Standard deviation".to_owned(), of_spreads(|own| significant(own.standard_deviation, 3))),
        ]
    });
    let headings = columns.iter().map(|(_, figure)| {
        let name = if figure.variable.symbol.is_empty() {
            html::prose(figure.variable.label)
        } else {
            html::heading(figure.variable)
        };
        format!("{name} <span class=\"hint\">{}</span>", html::escape(&pretty_unit(&figure.unit)))
    });
    Ok(ShownBatch {
        headings_html: headings.collect(),
        warnings: reports().take(1).flat_map(|report| &report.warnings).filter(is_shared).cloned().collect(),
        rows: results.iter().map(row).collect(),
        summary: summary.unwrap_or_default(),
        csv: batch::csv(&results),
    })
}
