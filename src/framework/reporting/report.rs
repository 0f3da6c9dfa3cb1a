//! A finished result, in the units that the job asks for.

use serde::{Serialize, Serializer};

use super::display_units::{Display, out_of_range};
use super::figures::{Check, Figure, ReportTable, Unchecked};
use super::omissions;
use super::verdict::{Status, Tally};
use crate::cfr::Edition;
use crate::error::{Result, quoted};
use crate::framework::computing::findings::{Findings, Handoff, Omission, Output};
use crate::framework::computing::plot::Plot;
use crate::framework::describing::equation::Step;
use crate::framework::describing::parts::ResultTable;
use crate::framework::job::Job;
use crate::framework::procedure::{Editions, Procedure};
use crate::support::json::as_map;
use crate::support::sorting::sort_by_key;

#[derive(Serialize)]
pub struct Report {
    #[serde(serialize_with = "as_id")]
    pub procedure: &'static Procedure,
    pub edition: Edition,
    pub version: &'static str,
    pub status: Status,
    pub criteria: Tally,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub simulated: bool,
    #[serde(serialize_with = "as_map")]
    pub outputs: Vec<(&'static str, Figure)>,
    pub checks: Vec<Check>,
    pub not_checked: Vec<Unchecked>,
    #[serde(serialize_with = "as_map")]
    pub tables: Vec<(&'static str, ReportTable)>,
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
    #[serde(serialize_with = "as_map")]
    pub defaults: Vec<(&'static str, String)>,
    pub omitted: Vec<Omission>,
    pub handoffs: Vec<Handoff>,
    #[serde(skip)]
    pub steps: Vec<Step>,
    #[serde(skip)]
    pub plots: Vec<Plot>,
}

fn as_id<S: Serializer>(procedure: &&Procedure, serializer: S) -> std::result::Result<S::Ok, S::Error> {
    serializer.serialize_str(procedure.id)
}

impl Report {
    pub(in crate::framework) fn new(procedure: &'static Procedure, job: &Job, mut findings: Findings) -> Result<Self> {
        let display = Display(job, findings.unit_system.unwrap_or(job.unit_system));
        display.validate(procedure)?;
        debug_assert!(
            findings
                .outputs
                .iter()
                .all(|output| procedure.outputs.iter().any(|listed| listed.name == output.term.variable.name))
        );
        debug_assert!(
            findings.tables.iter().all(|(spec, columns)| columns
                .iter()
                .all(|c| spec.columns.iter().any(|listed| listed.name == c.0.name)))
        );
        if let Some(term) = findings.steps.iter().find_map(Step::out_of_range) {
            return Err(out_of_range(term.variable));
        }
        sort_by_key(&mut findings.outputs, |output| {
            procedure.outputs.iter().position(|listed| listed.name == output.term.variable.name)
        });
        findings.outputs.dedup_by_key(|output| output.term.variable.name);
        sort_by_key(&mut findings.tables, |(spec, _)| {
            procedure.result_tables.iter().position(|listed| listed.name == spec.name)
        });
        let status = if findings.all_passed() { Status::Pass } else { Status::Fail };
        if !job.set_up_name.is_empty() {
            findings.note(format!("Made from the set-up {}.", quoted(&job.set_up_name)));
        }
        if job.is_simulated() {
            findings.note("The data is simulated: this is not a measurement.");
        }
        add_standard_remarks(procedure, job.edition, &mut findings);
        omissions::account_for(job, &mut findings);
        let (checks, not_checked) = display.rulings(findings.rulings.into_cases())?;
        let count = |is_counted: fn(&&Check) -> bool| checks.iter().filter(is_counted).count();
        let criteria = Tally {
            judged: count(|check| check.value.is_some()),
            met: count(|check| check.passed),
            not_shown: count(|check| check.value.is_none()),
            not_checked: not_checked.len(),
        };
        findings.handoffs.iter_mut().for_each(|handoff| handoff.warnings = findings.warnings.clone());
        let figure = |output: Output| Ok((output.term.variable.name, display.figure(output)?));
        let table = |(spec, columns): (&'static ResultTable, _)| Ok((spec.name, display.table(spec, columns)?));
        Ok(Self {
            procedure,
            edition: job.edition,
            version: env!("CARGO_PKG_VERSION"),
            status,
            criteria,
            simulated: job.is_simulated(),
            outputs: findings.outputs.into_iter().map(figure).collect::<Result<_>>()?,
            checks,
            not_checked,
            tables: findings.tables.into_iter().map(table).collect::<Result<_>>()?,
            warnings: findings.warnings,
            notes: findings.notes,
            defaults: findings.defaults,
            omitted: findings.omitted,
            handoffs: if status == Status::Pass { findings.handoffs } else { Vec::new() },
            steps: findings.steps,
            plots: findings.plots.into_iter().map(|plot| display.plot(plot)).collect(),
        })
    }

    pub fn output(&self, name: &str) -> Option<&Figure> {
        self.outputs.iter().find(|(own, _)| *own == name).map(|(_, figure)| figure)
    }

    pub fn table(&self, name: &str) -> Option<&ReportTable> {
        self.tables.iter().find(|(own, _)| *own == name).map(|(_, table)| table)
    }

    /// As JSON, without the tables that have more rows than `most_rows`.
    pub fn summary(&self, most_rows: usize) -> serde_json::Value {
        let tables =
            self.tables.iter().filter(|(_, table)| table.rows() <= most_rows).map(|(name, table)| (*name, table));
        serde_json::json!({
            "version": self.version,
            "edition": self.edition,
            "status": self.status,
            "outputs": object(self.outputs.iter().map(|(name, figure)| (*name, figure))),
            "criteria": self.criteria,
        "checks": self.checks,
        "not_checked": self.not_checked,
            "tables": object(tables),
            "warnings": self.warnings,
            "handoffs": self.handoffs,
        })
    }

    /// The text that it follows, in words.
    pub fn edition_name(&self) -> String {
        match (self.procedure.editions, self.edition) {
            (Editions::OfPart86, _) => "2012 edition".to_owned(),
            (Editions::AsOfApril2024, _) => "as of April 2024".to_owned(),
            (Editions::Only2024, _) => "2024 edition".to_owned(),
            (_, edition) => format!("{} edition", edition.name()),
        }
    }

    /// The verdict in words.
    pub fn verdict(&self) -> String {
        self.criteria.words(self.warnings.len())
    }
}

fn object<'a>(members: impl Iterator<Item = (&'a str, impl Serialize)>) -> serde_json::Value {
    let mut object = serde_json::json!({});
    members.for_each(|(name, value)| object[name] = serde_json::json!(value));
    object
}

fn add_standard_remarks(procedure: &Procedure, edition: Edition, findings: &mut Findings) {
    if edition == Edition::Y2010 {
        findings.note(match procedure.editions {
            Editions::Same => "This procedure has one form, which serves both editions.",
            Editions::OfPart86 => "The editions are those of Part 1065; this follows Part 86 as of 2012 under either.",
            Editions::AsOfApril2024 => {
                "The editions are those of Part 1065; this follows its own part as of April 2024 under either."
            }
            Editions::Only2024 => "This procedure has no 2010 form here, so the 2024 form was used.",
            Editions::Differ(how) => how,
        });
    }
    if !findings.defaults.is_empty() {
        let defaults = findings.defaults.iter().map(|(name, value)| format!("{name} = {value}"));
        findings.note(format!("Defaults used: {}.", defaults.collect::<Vec<_>>().join(", ")));
    }
}
