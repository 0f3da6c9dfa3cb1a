//! A result, or a refusal, as the page shows it.

use serde::{Deserialize, Serialize};

use crate::charts::{self, Chart};
use crate::error::{Error, Remedy};
use crate::framework::{ROW, Report, ReportTable, USED};
use crate::present::{html, working};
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
    pub not_checked: Vec<String>,
    pub outputs: Vec<(ShownFigure, f64, String)>,
    /// The name and title of each table that comes only as a download.
    pub downloads: Vec<(String, String)>,
    /// Each one's label, and the procedure that it leads to.
    pub handoffs: Vec<(String, String)>,
}

/// The parts of a result that are slow to draw, and so follow its figures.
#[derive(Serialize, Deserialize)]
pub struct Details {
    pub charts: Vec<Chart>,
    pub tables: Vec<Page>,
    pub steps_html: Vec<String>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ShownCheck {
    pub name_html: String,
    pub value: String,
    pub limit: String,
    pub paragraph: String,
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refusal {
    pub message: String,
    /// Without the place.
    pub cause: String,
    pub subject: Option<String>,
    pub table: Option<String>,
    pub remedy: Remedy,
}

impl Refusal {
    pub fn of(error: &Error) -> Self {
        let (subject, table) = (error.subject.map(str::to_owned), error.table.map(str::to_owned));
        Self { message: error.to_string(), cause: error.message.clone(), subject, table, remedy: error.remedy }
    }
}

impl ShownFigure {
    fn of(key: String, variable: &Variable, symbol_html: String, unit: &str) -> Self {
        let units = variable.measure.choices().filter(|unit| !unit.is_empty()).map(str::to_owned).collect();
        Self { key, symbol_html, label: variable.label.to_owned(), unit: unit.to_owned(), units }
    }
}

impl Shown {
    pub fn of(report: &Report) -> Self {
        let checks = report.checks.iter().map(|check| ShownCheck {
            name_html: html::prose(&check.title()),
            value: check.value_text(),
            limit: check.limit.clone(),
            paragraph: check.paragraph.to_owned(),
            passed: check.passed,
            is_shown: check.value.is_some(),
        });
        let outputs = report.outputs.iter().map(|(name, figure)| {
            let described =
                ShownFigure::of(name.to_string(), figure.variable, html::symbol(figure.variable.symbol), &figure.unit);
            (ShownFigure { label: figure.title(), ..described }, figure.value, figure.text.clone())
        });
        Self {
            status: report.status.name().to_owned(),
            verdict: report.verdict(),
            edition: report.edition_name(),
            is_simulated: report.simulated,
            warnings: report.warnings.clone(),
            notes: report.notes.clone(),
            checks: checks.collect(),
            not_checked: report.not_checked.iter().map(|own| own.sentence()).collect(),
            outputs: outputs.collect(),
            downloads: report.procedure.tables_on_request().map(|spec| (spec.name.into(), spec.title.into())).collect(),
            handoffs: report
                .handoffs
                .iter()
                .map(|handoff| (handoff.label.clone(), handoff.procedure.to_owned()))
                .collect(),
        }
    }
}

impl Details {
    pub fn of(report: &Report, chart_width: u32) -> Self {
        Self {
            charts: report.plots.iter().map(|plot| charts::draw(plot, chart_width, None)).collect(),
            tables: report.tables.iter().map(|(_, table)| Page::of(table, 0)).collect(),
            steps_html: report.steps.iter().map(working::step).collect(),
        }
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
