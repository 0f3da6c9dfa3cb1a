//! A result as the page shows it.

use serde::{Deserialize, Serialize};

use super::advice::Advice;
use super::citation::linked;
use super::labels::in_form_words;
use crate::charts::{self, Chart};
use crate::framework::{ROW, Report, ReportTable, Step, USED};
use crate::present::{html, working};
use crate::procedures::guidance::product_name;
use crate::units::Variable;

pub const ROWS_PER_PAGE: usize = 20;

/// Fields that end in `_html` are safe markup. All others are text.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Shown {
    pub status: String,
    pub verdict: String,
    pub edition: String,
    pub is_simulated: bool,
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
    pub checks: Vec<ShownCheck>,
    pub not_checked_html: Vec<String>,
    pub outputs: Vec<(ShownFigure, f64, String)>,
    /// The few outputs that stand for the rest, by their places.
    pub leading: Vec<usize>,
    pub downloads: Vec<Download>,
    /// Each with its label.
    pub tabs: Vec<(Tab, String)>,
    pub advice: Option<Advice>,
    /// Each one's label, and the procedure that it leads to.
    pub handoffs: Vec<(String, String)>,
}

/// A table that is offered beside the verdict: the result's first, and any that is too long to show.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Download {
    pub table: String,
    pub label: String,
    pub is_on_request: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Tab {
    Charts,
    Table(String),
    Working,
}

/// What one tab holds.
#[derive(Clone, Serialize, Deserialize)]
pub enum Detail {
    Charts(Vec<Chart>),
    Table(Page),
    /// Safe markup, a step each.
    Working(Vec<String>),
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ShownCheck {
    pub name_html: String,
    pub value: String,
    pub limit: String,
    pub paragraph_html: String,
    pub passed: bool,
    pub is_shown: bool,
}

/// An output or a column.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ShownFigure {
    /// Its key in the job's `display`.
    pub key: String,
    pub symbol_html: String,
    pub label: String,
    pub unit: String,
    pub units: Vec<String>,
}

/// Some rows of a result table.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Page {
    pub name: String,
    pub title: String,
    pub columns: Vec<ShownFigure>,
    pub first: usize,
    pub total: usize,
    pub rows: Vec<Vec<String>>,
    /// The input table that rows can be left out of, and each row's number and whether it is used.
    pub omits: Option<(String, Vec<(u32, bool)>)>,
}

impl ShownFigure {
    fn of(key: String, variable: &Variable, symbol_html: String, unit: &str) -> Self {
        let units = variable.measure.choices().filter(|unit| !unit.is_empty()).map(str::to_owned).collect();
        Self { key, symbol_html, label: variable.label.to_owned(), unit: unit.to_owned(), units }
    }
}

/// A procedure gives its main results first, but one that fails goes before them.
fn leading(report: &Report) -> Vec<usize> {
    const LEADING_FIGURES: usize = 3;
    let fails = |index: &usize| {
        let figure = &report.outputs[*index].1;
        report.checks.iter().any(|check| !check.passed && check.value == Some(figure.value))
    };
    let all = 0..report.outputs.len();
    all.clone().filter(fails).chain(all.filter(|index| !fails(index))).take(LEADING_FIGURES).collect()
}

impl Shown {
    pub fn of(report: &Report) -> Self {
        let in_form = |all: &[String]| all.iter().map(|own| in_form_words(report.procedure, own)).collect();
        let checks = report.checks.iter().map(|check| ShownCheck {
            name_html: html::prose(&check.title()),
            value: check.value_text(),
            limit: check.limit.clone(),
            paragraph_html: linked(check.paragraph),
            passed: check.passed,
            is_shown: check.value.is_some(),
        });
        let outputs = report.outputs.iter().map(|(name, figure)| {
            let mut described =
                ShownFigure::of(name.to_string(), figure.variable, html::symbol(figure.variable.symbol), &figure.unit);
            if figure.is_unit_fixed {
                described.units.clear();
            }
            (ShownFigure { label: figure.title(), ..described }, figure.value, figure.text.clone())
        });
        let first = report.tables.first().map(|(_, table)| table.spec);
        let downloads = first.into_iter().chain(report.procedure.tables_on_request()).map(|spec| Download {
            table: spec.name.to_owned(),
            label: product_name(report.procedure, spec).to_owned(),
            is_on_request: spec.is_on_request,
        });
        let tables = report.tables.iter().map(|(name, table)| (Tab::Table(name.to_string()), table.spec.title));
        let tabs = ((!report.plots.is_empty()).then_some((Tab::Charts, "Charts")).into_iter())
            .chain(tables)
            .chain((!report.steps.is_empty()).then_some((Tab::Working, "Working")));
        Self {
            status: report.status.name().to_owned(),
            verdict: report.verdict(),
            edition: report.edition_name(),
            is_simulated: report.simulated,
            warnings: in_form(&report.warnings),
            notes: in_form(&report.notes),
            leading: leading(report),
            checks: checks.collect(),
            not_checked_html: report.not_checked.iter().map(|own| linked(&own.sentence())).collect(),
            outputs: outputs.collect(),
            downloads: downloads.collect(),
            tabs: tabs.map(|(tab, label)| (tab, label.to_owned())).collect(),
            advice: None,
            handoffs: report
                .handoffs
                .iter()
                .map(|handoff| (handoff.label.clone(), handoff.procedure.to_owned()))
                .collect(),
        }
    }
}

impl Detail {
    pub fn of(report: &Report, tab: &Tab, chart_width: u32) -> Option<Self> {
        let step = |step: &Step| {
            let source = step.equation.source;
            working::step(step).replacen(
                &format!("<span>{}", html::escape(source)),
                &format!("<span>{}", linked(source)),
                1,
            )
        };
        Some(match tab {
            Tab::Charts => {
                Self::Charts(report.plots.iter().map(|plot| charts::draw(plot, chart_width, None)).collect())
            }
            Tab::Table(name) => Self::Table(Page::of(report.table(name)?, 0)),
            Tab::Working => Self::Working(report.steps.iter().map(step).collect()),
        })
    }
}

impl Page {
    pub fn of(table: &ReportTable, first: usize) -> Self {
        let (name, rows) =
            (table.spec.name, first.min(table.rows())..first.saturating_add(ROWS_PER_PAGE).min(table.rows()));
        let shown = || table.columns.iter().filter(|(column, _)| *column != USED.name);
        let omits = table.spec.omits_from.and_then(|spec| {
            let [numbers, used] =
                [table.column(ROW.name)?, table.column(USED.name)?].map(|column| column.values.numbers());
            Some((spec.name.to_owned(), rows.clone().map(|row| (numbers[row] as u32, used[row] == 1.0)).collect()))
        });
        Self {
            name: name.to_owned(),
            title: table.spec.title.to_owned(),
            columns: shown()
                .map(|(own, c)| {
                    ShownFigure::of(format!("{name}.{own}"), c.variable, html::heading(c.variable), &c.unit)
                })
                .collect(),
            first: rows.start,
            total: table.rows(),
            rows: rows.map(|row| shown().map(|(_, column)| column.text(row)).collect()).collect(),
            omits,
        }
    }
}
