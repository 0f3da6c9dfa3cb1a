//! The report: one job and its result as an HTML document that prints on Letter or A4.

use std::collections::BTreeMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use sha2::{Digest, Sha256};

use super::html::{self, escape, prose};
use super::working;
use crate::charts;
use crate::error::Result;
use crate::framework::{Form, Input, Job, Report, ReportTable, TableSpec};
use crate::run::table_sources::Files;
use crate::table::TableSource;
use crate::units::{Variable, pretty_unit, with_unit};

/// A longer table is left to its CSV.
const MOST_ROWS: usize = 100;

const STYLE: &str = concat!(include_str!("../../style/figures.css"), include_str!("../../style/report.css"));
const FONT: &[u8] = include_bytes!("../../public/fonts/math.woff2");

pub struct Document {
    pub report: Report,
    /// An `<article>`, for a page that has the styles already.
    pub article: String,
}

/// Takes the SHA-256 of the very bytes that are read.
struct Hashing<'a> {
    files: &'a mut dyn Files,
    digests: BTreeMap<String, String>,
}

impl Files for Hashing<'_> {
    fn bytes(&mut self, file: &str) -> Result<Vec<u8>> {
        let bytes = self.files.bytes(file)?;
        self.digests.insert(file.to_owned(), sha256(&bytes));
        Ok(bytes)
    }
}

pub fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Document {
    pub fn of(job: &Job, files: &mut dyn Files) -> Result<Self> {
        let mut files = Hashing { files, digests: BTreeMap::new() };
        let report = crate::run::run(job, &mut files)?;
        let parts = [
            heading(job, &report),
            list("Warnings", &report.warnings),
            criteria(&report),
            list("Not checked", &report.not_checked.iter().map(|own| own.sentence()).collect::<Vec<_>>()),
            results(&report),
            inputs(job, &report),
            sources(job, &report, &files.digests),
            omitted(&report),
            list("Notes", &report.notes),
            section("Charts", report.plots.iter().map(|plot| figure(&charts::draw(plot, 560, None))).collect()),
            report.tables.iter().map(|(_, table)| result_table(table)).collect(),
            section("Equations", wrapped("<ol class=\"working\">", working::steps(&report.steps), "</ol>")),
            signatures(&report),
        ];
        Ok(Self { report, article: format!("<article class=\"report\">{}</article>", parts.concat()) })
    }

    /// A file that needs nothing else, and runs no script.
    pub fn standalone(&self) -> String {
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; font-src data:\">\
             <title>{}</title><style>@font-face{{font-family:\"Calc Math\";src:url(data:font/woff2;base64,{})}}\n{STYLE}</style></head>\n\
             <body>{}</body></html>\n",
            escape(self.report.procedure.title),
            BASE64_STANDARD.encode(FONT),
            self.article,
        )
    }
}

fn wrapped(before: &str, body: String, after: &str) -> String {
    if body.is_empty() { body } else { format!("{before}{body}{after}") }
}

fn section(title: &str, body: String) -> String {
    wrapped(&format!("<section><h2>{}</h2>", prose(title)), body, "</section>")
}

/// Headings and cells are HTML already.
fn table(class: &str, headings: &[String], rows: impl Iterator<Item = Vec<String>>) -> String {
    let row = |tag: &str, cells: &[String]| {
        format!("<tr>{}</tr>", cells.iter().map(|cell| format!("<{tag}>{cell}</{tag}>")).collect::<String>())
    };
    let head = if headings.is_empty() { String::new() } else { format!("<thead>{}</thead>", row("th", headings)) };
    wrapped(
        &format!("<table class=\"{class}\">{head}<tbody>"),
        rows.map(|cells| row("td", &cells)).collect(),
        "</tbody></table>",
    )
}

fn titled(title: &str, headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    section(title, table("", &headings.iter().map(|heading| heading.to_string()).collect::<Vec<_>>(), rows))
}

fn list(title: &str, items: &[String]) -> String {
    section(title, wrapped("<ul>", items.iter().map(|item| format!("<li>{}</li>", escape(item))).collect(), "</ul>"))
}

fn named(variable: &Variable) -> [String; 2] {
    [prose(variable.label), html::symbol(variable.symbol)]
}

fn heading(job: &Job, report: &Report) -> String {
    let (procedure, record) = (report.procedure, &job.record);
    let rule = format!("40 CFR {}, {}", procedure.paragraph, report.edition_name());
    let facts = [
        ("Record", &record.name),
        ("Equipment", &record.equipment_id),
        ("Operator", &record.operator),
        ("Date", &record.date),
        ("Regulation", &rule),
        ("Notes", &record.notes),
    ];
    let rows = facts.into_iter().filter(|(name, value)| *name != "Notes" || !value.is_empty());
    format!(
        "<h1>{}</h1>{}<p class=\"report-verdict {}{}\">{}</p>{}",
        prose(procedure.title),
        table("identification", &[], rows.map(|(name, value)| vec![name.to_owned(), escape(value)])),
        report.status.name(),
        if report.warnings.is_empty() { "" } else { " warned" },
        escape(&report.verdict()),
        if job.is_simulated() {
            "<p class=\"report-verdict\">Simulated data: this is not a measurement.</p>"
        } else {
            ""
        },
    )
}

fn criteria(report: &Report) -> String {
    let rows = report.checks.iter().map(|check| {
        let verdict =
            if check.passed { "Pass".to_owned() } else { format!("<b>{}</b>", check.verdict().to_uppercase()) };
        vec![prose(&check.title()), escape(&check.value_text()), escape(&check.limit), escape(check.paragraph), verdict]
    });
    titled("Criteria", &["Criterion", "Value", "Limit", "Paragraph", "Verdict"], rows)
}

fn results(report: &Report) -> String {
    let rows = report.outputs.iter().map(|(_, figure)| {
        vec![
            prose(&figure.title()),
            html::symbol(figure.variable.symbol),
            escape(&with_unit(&figure.text, &figure.unit)),
        ]
    });
    titled("Results", &["Result", "Symbol", "Value"], rows)
}

fn inputs(job: &Job, report: &Report) -> String {
    let row = |input: &Input| {
        let default = report
            .defaults
            .iter()
            .find(|(name, _)| *name == input.name())
            .map(|(_, value)| (value.as_str(), " (default)"));
        let (text, remark) = job
            .inputs
            .get(input.name())
            .filter(|text| !text.0.trim().is_empty())
            .map(|text| (text.0.as_str(), ""))
            .or(default)?;
        let options = if let Form::Choice(options) = input.form { options } else { &[] };
        let text = options.iter().find(|option| option.0 == text).map_or(text, |option| option.1);
        Some([&named(input.variable)[..], &[escape(text) + remark]].concat())
    };
    // A label such as "NOx" has its meaning from its group.
    let groups = report.procedure.all_groups().map(|group| (group.title, group.inputs));
    let mut rows = Vec::new();
    for (title, inputs) in groups {
        let own: Vec<_> = inputs.iter().filter_map(row).collect();
        rows.extend((!own.is_empty()).then(|| vec![format!("<b>{}</b>", escape(title)), String::new(), String::new()]));
        rows.extend(own);
    }
    titled("Inputs, as entered", &["Input", "Symbol", "Value"], rows.into_iter())
}

fn sources(job: &Job, report: &Report, digests: &BTreeMap<String, String>) -> String {
    let digest = |spec: &TableSpec, source: &TableSource| match source {
        TableSource { file: Some(file), .. } => digests.get(file).cloned(),
        TableSource { text: Some(text), .. } => Some(sha256(text.as_bytes())),
        TableSource { base64: Some(encoded), .. } => BASE64_STANDARD.decode(encoded).ok().map(|bytes| sha256(&bytes)),
        _ => Some(sha256(spec.builtin(source.builtin.as_ref()?)?.csv.as_bytes())),
    };
    let given = || {
        report
            .procedure
            .tables
            .iter()
            .filter_map(|spec| Some((*spec, job.tables.get(spec.name).filter(|own| !own.awaits_file())?)))
    };
    let rows = given().map(|(spec, source)| {
        let sheet = source.sheet.as_ref().map(|sheet| format!(", sheet {sheet}")).unwrap_or_default();
        vec![
            prose(spec.title),
            escape(&format!("{}{sheet}", source.title())),
            format!("<code>{}</code>", digest(spec, source).unwrap_or_default()),
        ]
    });
    // Typed or pasted rows are in no file that an auditor could open.
    let entered = given().filter(|(_, source)| source.is_entered()).filter_map(|(spec, source)| {
        let text = source.text.as_ref().filter(|text| text.lines().count() <= MOST_ROWS)?;
        Some(section(&format!("{}, as entered", spec.title), format!("<pre>{}</pre>", escape(text))))
    });
    titled("Source files", &["Table", "Source", "SHA-256"], rows) + &entered.collect::<String>()
}

fn omitted(report: &Report) -> String {
    let rows = report
        .omitted
        .iter()
        .map(|row| vec![escape(row.table), row.row.to_string(), row.line.to_string(), escape(&row.reason)]);
    let more = report.omitted.len().saturating_sub(MOST_ROWS);
    let rest =
        if more > 0 { format!("<p>And {more} more, which the result as JSON lists.</p>") } else { String::new() };
    titled("Omitted points", &["Table", "Row", "Line of the file", "Reason"], rows.take(MOST_ROWS)) + &rest
}

fn figure(chart: &charts::Chart) -> String {
    format!("<figure class=\"chart\">{}</figure>", html::chart(chart))
}

fn result_table(result: &ReportTable) -> String {
    if result.rows() > MOST_ROWS {
        return section(result.spec.title, format!("<p>{} rows, which download as CSV.</p>", result.rows()));
    }
    let headings = result
        .columns
        .iter()
        .map(|(_, column)| format!("{}<br>{}", html::heading(column.variable), escape(&pretty_unit(&column.unit))));
    let rows =
        (0..result.rows()).map(|row| result.columns.iter().map(|(_, column)| escape(&column.text(row))).collect());
    section(result.spec.title, table("figures", &headings.collect::<Vec<_>>(), rows))
}

fn signatures(report: &Report) -> String {
    format!(
        "<footer><div class=\"signatures\"><p>Performed by</p><p>Date</p><p>Reviewed by</p><p>Date</p></div>\
         <p>Calculated by calc1065 {}, which is not a product of the US EPA. Figures are rounded for display only.</p></footer>",
        report.version
    )
}
