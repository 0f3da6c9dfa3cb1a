//! A finished result, in the units that the job asks for.

use serde::{Serialize, Serializer};

use super::criterion::{Case, Comparison, Limit, Ruling};
use super::description::{Editions, Procedure, ResultTable};
use super::findings::{Findings, Handoff, Omission, Output, UNREADABLE};
use super::job::Job;
use super::plot::Plot;
use super::verdict::{Status, Tally};
use super::working::Step;
use crate::cfr::Edition;
use crate::error::{Error, Result, listed, quoted};
use crate::order::Order;
use crate::table::{Cell, Values, export};
use crate::units::{Unit, UnitSystem, Variable, kind, shortest, significant, with_unit};

/// The significant digits of a criterion's value and limit, unless it takes more to tell them apart.
pub const CRITERION_DIGITS: usize = 6;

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

#[derive(Clone, Serialize)]
pub struct Figure {
    #[serde(skip)]
    pub variable: &'static Variable,
    pub value: f64,
    pub unit: String,
    /// As shown to a person.
    pub text: String,
}

/// A criterion that was judged, or that applies and is not shown.
#[derive(Clone, Default, Serialize)]
pub struct Check {
    pub name: String,
    pub paragraph: &'static str,
    /// `None` where it is not shown.
    pub value: Option<f64>,
    pub unit: String,
    /// The value as shown to a person.
    pub text: String,
    pub limit: String,
    pub passed: bool,
    /// What would show it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub needs: Option<String>,
}

#[derive(Clone, Serialize)]
pub struct Unchecked {
    pub name: String,
    pub paragraph: &'static str,
    pub reason: String,
}

impl Check {
    pub fn verdict(&self) -> &'static str {
        match (self.passed, self.value) {
            (true, _) => "Pass",
            (false, Some(_)) => "Fail",
            (false, None) => "Not shown",
        }
    }

    /// With what would show it, where it is not shown.
    pub fn title(&self) -> String {
        self.needs.as_ref().map_or_else(|| self.name.clone(), |needs| format!("{}. It needs {needs}", self.name))
    }

    pub fn value_text(&self) -> String {
        with_unit(&self.text, &self.unit)
    }
}

impl Unchecked {
    pub fn sentence(&self) -> String {
        format!("{}, {}: {}.", self.name, self.paragraph, self.reason)
    }
}

pub struct ReportTable {
    pub spec: &'static ResultTable,
    pub columns: Vec<(&'static str, ReportColumn)>,
}

#[derive(Serialize)]
pub struct ReportColumn {
    #[serde(skip)]
    pub variable: &'static Variable,
    pub unit: String,
    pub values: Values,
}

fn as_id<S: Serializer>(procedure: &&Procedure, serializer: S) -> std::result::Result<S::Ok, S::Error> {
    serializer.serialize_str(procedure.id)
}

/// A JSON object whose names keep their order.
pub(super) fn as_map<S: Serializer, V: Serialize>(
    pairs: &[(&str, V)],
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

impl Serialize for ReportTable {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        as_map(&self.columns, serializer)
    }
}

impl ReportTable {
    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |(_, column)| column.values.len())
    }

    pub fn column(&self, name: &str) -> Option<&ReportColumn> {
        self.columns.iter().find(|(own, _)| *own == name).map(|(_, column)| column)
    }

    pub fn to_csv(&self) -> String {
        let columns = self.columns.iter().map(|(name, column)| (export::heading(name, &column.unit), &column.values));
        export::csv(&columns.collect::<Vec<_>>())
    }
}

impl ReportColumn {
    pub fn text(&self, row: usize) -> String {
        match self.values.get(row) {
            Cell::Number(value) => text_of(self.variable, value),
            Cell::Word(word) => word.to_owned(),
            Cell::Blank => String::new(),
        }
    }
}

fn text_of(variable: &Variable, value: f64) -> String {
    if variable.digits == 0 { shortest(value, 15) } else { significant(value, variable.digits) }
}

/// The job's choice of units.
struct Display<'a>(&'a Job, UnitSystem);

impl Display<'_> {
    fn validate(&self, procedure: &Procedure) -> Result<()> {
        for (key, unit) in &self.0.display {
            let Some((_, variable)) = procedure.displayed().find(|(known, _)| known == key) else {
                let known = listed(procedure.displayed().map(|(key, _)| key));
                return Err(Error::new(format!(
                    "display: there is no result {}; the results are {known}",
                    quoted(key)
                )));
            };
            let refuse = |message: String| Error::new(format!("display: {key}: {message}"));
            let parsed = variable.measure.unit(unit).map_err(|error| refuse(error.message))?;
            // Statistics take any unit as a label, and convert none.
            let only_relabels = *variable.measure == kind::ANY.0 && !unit.is_empty();
            if variable.measure.needs_barometer(parsed) || only_relabels {
                return Err(refuse(format!("is {}, and cannot be shown in {}", variable.measure.name, quoted(unit))));
            }
        }
        Ok(())
    }

    fn unit(&self, key: &str, variable: &Variable) -> (Unit, String) {
        let text = self.0.display.get(key).map_or(variable.measure.usual_unit(self.1), String::as_str);
        (variable.measure.unit(text).unwrap_or(Unit::ONE), text.to_owned())
    }

    /// For a criterion or an axis: the unit of the output or column with its name.
    fn unit_like(&self, variable: &Variable) -> (Unit, String) {
        let is_like = |(key, unit): &(&String, &String)| {
            key.rsplit('.').next() == Some(variable.name) && variable.measure.unit(unit).is_ok()
        };
        self.unit(self.0.display.iter().find(is_like).map_or("", |(key, _)| key), variable)
    }

    fn figure(&self, Output { term, unit, text }: Output) -> Result<Figure> {
        let variable = term.variable;
        let (factor, unit) = unit.map_or_else(|| self.unit(variable.name, variable), |unit| (Unit::ONE, unit));
        let value = finite(factor.express(term.si), variable)?;
        Ok(Figure { variable, value, unit, text: text.unwrap_or_else(|| text_of(variable, value)) })
    }

    fn check(
        &self,
        Case { name, paragraph, .. }: Case,
        Comparison { term, limit, unit, decimals }: Comparison,
    ) -> Result<Check> {
        let (variable, passed) = (term.variable, limit.allows(term.si));
        let (factor, unit) = unit.map_or_else(|| self.unit_like(variable), |unit| (Unit::ONE, unit));
        let value = finite(factor.express(term.si), variable)?;
        let bounds = match limit {
            Limit::AtMost(bound) | Limit::AtLeast(bound) | Limit::Below(bound) => [bound; 2],
            Limit::Between(low, high) => [low, high],
            Limit::PlusMinus(size) => [-size, size],
        };
        let [low, high] = [finite(factor.express(bounds[0]), variable)?, finite(factor.express(bounds[1]), variable)?];
        // A value that fails is shown with enough digits to differ from its limit.
        let differs =
            |digits: &usize| passed || [low, high].iter().all(|b| shortest(*b, *digits) != shortest(value, *digits));
        let digits = (CRITERION_DIGITS..15).find(differs).unwrap_or(CRITERION_DIGITS);
        let write = |value: f64| decimals.map_or_else(|| shortest(value, digits), |places| format!("{value:.places$}"));
        let [low, high] = [low, high].map(write);
        let limit = match limit {
            Limit::AtMost(_) => format!("≤ {high}"),
            Limit::AtLeast(_) => format!("≥ {low}"),
            Limit::Below(_) => format!("< {high}"),
            Limit::Between(..) => format!("{low} to {high}"),
            Limit::PlusMinus(_) => format!("± {high}"),
        };
        let (limit, text) = (with_unit(&limit, &unit), write(value));
        Ok(Check { name, paragraph, value: Some(value), unit, text, limit, passed, needs: None })
    }

    fn rulings(&self, rulings: Vec<(Case, Ruling)>) -> Result<(Vec<Check>, Vec<Unchecked>)> {
        let (mut checks, mut unchecked) = (Vec::new(), Vec::new());
        for (case, ruling) in rulings {
            let paragraph = case.paragraph;
            match ruling {
                Ruling::Judged(comparison) => checks.push(self.check(case, comparison)?),
                Ruling::NotShown(needs) => {
                    checks.push(Check { name: case.name, paragraph, needs: Some(needs), ..Check::default() })
                }
                Ruling::NotChecked(reason) => unchecked.push(Unchecked { name: case.name, paragraph, reason }),
                Ruling::DoesNotApply => {}
            }
        }
        Ok((checks, unchecked))
    }

    fn table(&self, spec: &'static ResultTable, columns: Vec<(&'static Variable, Values)>) -> Result<ReportTable> {
        let convert = |(variable, mut values): (&'static Variable, Values)| {
            let (factor, unit) = self.unit(&format!("{}.{}", spec.name, variable.name), variable);
            values.map_numbers(|si| factor.express(si));
            match values.numbers().iter().find(|value| value.is_infinite()) {
                Some(_) => Err(out_of_range(variable)),
                None => Ok((variable.name, ReportColumn { variable, unit, values })),
            }
        };
        Ok(ReportTable { spec, columns: columns.into_iter().map(convert).collect::<Result<_>>()? })
    }

    fn plot(&self, mut plot: Plot) -> Plot {
        let [x, y] = [&mut plot.x, &mut plot.y].map(|axis| {
            let (factor, unit) = self.unit_like(axis.variable);
            if *axis.variable.measure != kind::ANY.0 {
                axis.unit = unit;
            }
            factor
        });
        for point in plot.series.iter_mut().flat_map(|series| &mut series.points) {
            *point = (x.express(point.0), y.express(point.1));
        }
        plot.focus = plot.focus.map(|(why, (from, to))| (why, (x.express(from), x.express(to))));
        plot
    }
}

fn out_of_range(variable: &Variable) -> Error {
    Error::new(format!(
        "{} cannot be worked out: an input is too large or too small; check the values and units",
        variable.name
    ))
}

fn finite(value: f64, variable: &Variable) -> Result<f64> {
    // Adding zero turns −0 into 0.
    if value.is_finite() { Ok(value + 0.0) } else { Err(out_of_range(variable)) }
}

impl Report {
    pub(super) fn new(procedure: &'static Procedure, job: &Job, mut findings: Findings) -> Result<Self> {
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
        findings.outputs.order_by_key(|output| {
            procedure.outputs.iter().position(|listed| listed.name == output.term.variable.name)
        });
        findings.outputs.dedup_by_key(|output| output.term.variable.name);
        findings
            .tables
            .order_by_key(|(spec, _)| procedure.result_tables.iter().position(|listed| listed.name == spec.name));
        let status = if findings.all_passed() { Status::Pass } else { Status::Fail };
        findings.omitted.order_by_key(|omission| (omission.table, omission.row));
        if job.is_simulated() {
            findings.note("The data is simulated: this is not a measurement.");
        }
        add_standard_remarks(procedure, job.edition, &mut findings);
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
            Editions::Only2024 => "This procedure has no 2010 form here, so the 2024 form was used.",
            Editions::Differ(how) => how,
        });
    }
    if !findings.defaults.is_empty() {
        let defaults = findings.defaults.iter().map(|(name, value)| format!("{name} = {value}"));
        findings.note(format!("Defaults used: {}.", defaults.collect::<Vec<_>>().join(", ")));
    }
    let omitted = std::mem::take(&mut findings.omitted);
    for table in omitted.chunk_by(|a, b| a.table == b.table) {
        let mut reasons: Vec<&str> = table.iter().map(|omission| omission.reason.as_str()).collect();
        reasons.order_by(Ord::cmp);
        reasons.dedup();
        for reason in reasons {
            let rows = table.iter().filter(|omission| omission.reason == reason);
            let rows = listed(rows.map(|omission| format!("row {} (line {})", omission.row, omission.line)));
            let remark = format!("Table {}: {rows} not used: {reason}.", table[0].table);
            if reason == UNREADABLE { findings.warn(remark) } else { findings.note(remark) }
        }
    }
    findings.omitted = omitted;
}
