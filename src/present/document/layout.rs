//! The report's sections, lists and tables. What is passed as a body, a heading or a cell is HTML already.

use crate::present::html::{escape, prose};

/// The characters of a table of figures that fit across the page.
const PAGE_WIDTH: usize = 100;

pub fn wrapped(before: &str, body: String, after: &str) -> String {
    if body.is_empty() { body } else { format!("{before}{body}{after}") }
}

/// Nothing, where the body is empty.
pub fn section(title: &str, body: String) -> String {
    wrapped(&format!("<section><h2>{}</h2>", prose(title)), body, "</section>")
}

pub fn list(title: &str, items: &[String]) -> String {
    section(title, wrapped("<ul>", items.iter().map(|item| format!("<li>{}</li>", escape(item))).collect(), "</ul>"))
}

fn cells(tag: &str, cells: &[impl AsRef<str>]) -> String {
    cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", cell.as_ref())).collect()
}

pub fn row(own: &[String]) -> String {
    format!("<tr>{}</tr>", cells("td", own))
}

/// `bodies` are `<tbody>` elements.
pub fn table_of(class: &str, headings: &[impl AsRef<str>], bodies: String) -> String {
    let head = wrapped("<thead><tr>", cells("th", headings), "</tr></thead>");
    wrapped(&format!("<table class=\"{class}\">{head}"), bodies, "</table>")
}

pub fn table(class: &str, headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    table_of(class, headings, wrapped("<tbody>", rows.map(|own| row(&own)).collect(), "</tbody>"))
}

/// A column of a table of figures.
pub struct Figures {
    pub heading: String,
    /// The characters that the heading needs.
    pub heading_width: usize,
    /// Plain text.
    pub cells: Vec<String>,
}

impl Figures {
    fn width(&self) -> usize {
        self.cells.iter().map(|cell| cell.chars().count()).fold(self.heading_width, usize::max) + 2
    }
}

/// What is too wide for the page is set as several tables, each led by the first `leading` columns.
pub fn figures(columns: &[Figures], leading: usize, is_left_out: &dyn Fn(usize) -> bool) -> String {
    let (leading, others) = columns.split_at(leading.min(columns.len()));
    let mut parts = vec![leading.iter().collect::<Vec<_>>()];
    for column in others {
        let has_room = |part: &&mut Vec<&Figures>| {
            part.len() == leading.len()
                || part.iter().map(|own| own.width()).sum::<usize>() + column.width() <= PAGE_WIDTH
        };
        match parts.last_mut().filter(has_room) {
            Some(part) => part.push(column),
            None => parts.push(leading.iter().chain([column]).collect()),
        }
    }
    let one = |part: &Vec<&Figures>| {
        let row = |index: usize| {
            let own: Vec<String> = part.iter().map(|column| escape(&column.cells[index])).collect();
            format!("<tr{}>{}</tr>", if is_left_out(index) { " class=\"left-out\"" } else { "" }, cells("td", &own))
        };
        let rows = (0..part.first().map_or(0, |column| column.cells.len())).map(row).collect();
        let headings: Vec<&str> = part.iter().map(|column| column.heading.as_str()).collect();
        table_of("figures", &headings, wrapped("<tbody>", rows, "</tbody>"))
    };
    parts.iter().map(one).collect()
}
