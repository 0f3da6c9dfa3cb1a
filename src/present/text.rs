//! Results, descriptions and previews as plain text, for a terminal.

use crate::error::printable;
use crate::framework::{Form, Input, Procedure, Report, ReportTable, Topic};
use crate::procedures::CATALOG;
use crate::run::worked_examples::Audit;
use crate::table::{Cell, Column, Inspection, Need, export};
use crate::units::{Variable, shortest, with_unit};

/// Rows of a long table that are shown.
const MOST_ROWS: usize = 25;

/// Cells in columns. A file's text cannot steer the terminal.
fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0).min(60)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells: String = row.iter().zip(&widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
        printable(cells.trim_end()) + "\n"
    };
    rows.iter().map(line).collect()
}

fn section(title: &str, rows: impl IntoIterator<Item = Vec<String>>) -> String {
    match rows.into_iter().collect::<Vec<_>>() {
        rows if rows.is_empty() => String::new(),
        rows => format!("\n{title}\n{}", aligned(&rows)),
    }
}

fn remarks(title: &str, remarks: &[String]) -> String {
    section(title, remarks.iter().map(|remark| vec![remark.clone()]))
}

fn table(table: &ReportTable) -> String {
    let headings = table.columns.iter().map(|(name, column)| export::heading(name, &column.unit)).collect();
    let rows =
        (0..table.rows().min(MOST_ROWS)).map(|row| table.columns.iter().map(|(_, column)| column.text(row)).collect());
    let rest = match table.rows().saturating_sub(MOST_ROWS) {
        0 => String::new(),
        more => format!("  … and {more} more rows; `--csv {}` gives them all\n", table.spec.name),
    };
    section(table.spec.title, [headings].into_iter().chain(rows)) + &rest
}

pub fn report(report: &Report) -> String {
    let procedure = report.procedure;
    let checks = report.checks.iter().map(|check| {
        let verdict = if check.passed { "pass".to_owned() } else { check.verdict().to_uppercase() };
        vec![verdict, check.name.clone(), check.value_text(), check.limit.clone(), check.paragraph.to_owned()]
    });
    let lacking: Vec<String> =
        report.checks.iter().filter(|check| check.needs.is_some()).map(|check| check.title() + ".").collect();
    let unchecked: Vec<String> = report.not_checked.iter().map(|own| own.sentence()).collect();
    let outputs = report
        .outputs
        .iter()
        .map(|(name, figure)| vec![name.to_string(), with_unit(&figure.text, &figure.unit), figure.title()]);
    [
        format!(
            "{}, 40 CFR {}, {}\n{}\n",
            procedure.title,
            procedure.paragraph,
            report.edition_name(),
            report.verdict()
        ),
        remarks("Warnings", &report.warnings),
        section("Criteria", checks),
        remarks("Not shown", &lacking),
        remarks("Not checked", &unchecked),
        section("Results", outputs),
        report.tables.iter().map(|(_, result)| table(result)).collect(),
        procedure
            .tables_on_request()
            .map(|spec| format!("\n{}\n  `--csv {}` gives it\n", spec.title, spec.name))
            .collect(),
        remarks("Notes", &report.notes),
        // Again, since the top of a long result has left the screen.
        format!("\n{}\n", report.verdict()),
    ]
    .concat()
}

pub fn catalog() -> String {
    let of_topic = |topic: Topic| {
        let procedures = CATALOG.iter().filter(|procedure| procedure.topic == topic);
        section(topic.title(), procedures.map(|p| vec![p.id.to_owned(), p.title.to_owned(), p.paragraph.to_owned()]))
    };
    Topic::ALL.into_iter().map(of_topic).collect::<String>().trim_start().to_owned()
}

fn units(variable: &Variable) -> String {
    variable.measure.choices().collect::<Vec<_>>().join(", ")
}

/// Name, meaning, units or options, and whether it is needed.
pub fn input_row(input: &Input) -> Vec<String> {
    let takes = match input.form {
        Form::Choice(options) => options.iter().map(|option| option.0).collect::<Vec<_>>().join(", "),
        Form::Named(options) => {
            options.iter().fold(units(input.variable), |text, option| format!("{text}, {}", option.0))
        }
        _ => units(input.variable),
    };
    let need = input
        .default
        .map_or(if input.is_required { "required" } else { "" }.to_owned(), |default| format!("default {default}"));
    let condition = input.only_with.map(|(choice, values)| format!(", with {choice} {}", values.join(" or ")));
    vec![input.name().to_owned(), input.variable.label.to_owned() + &condition.unwrap_or_default(), takes, need]
}

pub fn column_row(column: &Column) -> Vec<String> {
    let need = match column.need {
        Need::Required => "required",
        Need::OneOf => "one of these",
        Need::Optional => "",
    };
    vec![column.variable.name.to_owned(), column.variable.label.to_owned(), units(column.variable), need.to_owned()]
}

pub fn description(procedure: &Procedure) -> String {
    let listed = |variables: &[&Variable]| -> Vec<Vec<String>> {
        variables
            .iter()
            .map(|variable| vec![variable.name.to_owned(), variable.label.to_owned(), units(variable)])
            .collect()
    };
    let mut text = format!("{}, 40 CFR {}\n{}\n", procedure.title, procedure.paragraph, procedure.summary);
    for group in procedure.all_groups() {
        text += &section(
            format!("{}: {}. {}", if group.is_folded { "Further inputs" } else { "Inputs" }, group.title, group.hint)
                .trim_end(),
            group.inputs.iter().map(input_row),
        );
    }
    for spec in procedure.tables {
        let need = if spec.is_required { "" } else { ", optional" };
        text += &section(
            format!("Table {}{need}: {}. {}", spec.name, spec.title, spec.hint).trim_end(),
            spec.columns.iter().map(column_row),
        );
        let builtins = spec
            .builtins
            .iter()
            .map(|builtin| vec![builtin.id.to_owned(), builtin.title.to_owned(), builtin.citation.to_owned()]);
        text += &section(&format!("Built in for table {}", spec.name), builtins);
    }
    text += &section("Outputs", listed(procedure.outputs));
    for spec in procedure.result_tables {
        text += &section(&format!("Result table {}: {}", spec.name, spec.title), listed(spec.columns));
    }
    text + &procedure.starting_job().map_or(String::new(), |job| format!("\nA job to start from\n{}\n", job.to_json()))
}

pub fn audits(audits: &[Audit]) -> String {
    let one = |audit: &Audit| {
        let Audit { procedure, example, findings, .. } = audit;
        let title =
            format!("{}, {} edition: {} ({})", example.paragraph, example.edition.name(), example.title, procedure.id);
        let row = |finding: &crate::run::worked_examples::Finding| {
            let verdict = format!("{}. {}", finding.verdict.words(), finding.reason);
            vec![
                finding.output.to_owned(),
                format!("printed {}", finding.printed),
                format!("computed {}", finding.computed),
                verdict,
            ]
        };
        section(&title, findings.iter().map(row))
    };
    audits.iter().map(one).collect::<String>().trim_start().to_owned()
}

pub fn inspection(found: &Inspection) -> String {
    let line = |line: u32| if line == 0 { "none".to_owned() } else { format!("line {line}") };
    let facts = [
        ("Encoding", Some(found.encoding.to_owned())),
        ("Sheet", found.sheet.clone()),
        ("Separator", found.separator.map(str::to_owned)),
        ("Decimal mark", found.clock.is_none().then(|| found.decimal.to_owned())),
        ("Header row", found.clock.is_none().then(|| line(found.header_row))),
        ("Groups", (found.groups.len() > 1).then(|| found.groups.join(", "))),
        ("Clock", found.clock.clone()),
        ("Units row", found.units_row.map(line)),
        ("Rows", Some(found.rows.to_string())),
    ];
    let columns = found.columns.iter().map(|column| {
        let unit = match (&column.unit, column.unit_is_known) {
            (Some(unit), true) => unit.clone(),
            (Some(unit), false) => format!("{unit} (not a known unit)"),
            (None, _) => "no unit".to_owned(),
        };
        let cell = |cell: Cell| match cell {
            Cell::Number(value) => shortest(value, 12),
            Cell::Word(word) => word.to_owned(),
            Cell::Blank => "(empty)".to_owned(),
        };
        [column.heading.clone(), unit].into_iter().chain(column.values.iter().map(cell)).collect()
    });
    let facts: Vec<Vec<String>> =
        facts.into_iter().filter_map(|(name, value)| Some(vec![name.to_owned(), value?])).collect();
    aligned(&facts)
        + &section("Columns, with their units and first values", columns)
        + &remarks("Warnings", &found.warnings)
}
