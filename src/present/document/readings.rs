//! The tables that went into a result, cell for cell.

use super::layout::{self, Figures, section};
use crate::framework::{Job, Report, TableSpec, Tables};
use crate::present::html::{self, escape};
use crate::table::{MOST_ROWS_PRINTED, Table, WrittenColumn};
use crate::units::{pretty_unit, shortest};

/// Each table that was typed or pasted, and each file of readings. A log is left to its file.
pub fn sections(job: &Job, report: &Report, tables: &Tables) -> String {
    let one = |spec: &&TableSpec| {
        let (source, table) = (job.tables.get(spec.name)?, tables.get(spec.name)?);
        let is_log = table.columns.iter().any(|column| column.is_time());
        if source.builtin.is_some() || is_log && !source.is_entered() {
            return None;
        }
        let title = format!("{}, as {}", spec.title, if source.is_entered() { "entered" } else { "read" });
        let is_left_out =
            |index: usize| report.omitted.iter().any(|own| own.table == spec.name && own.row as usize == index + 1);
        let body = match table.written.is_empty() {
            true => format!("<p>More than {MOST_ROWS_PRINTED} rows, which are left to the job and its files.</p>"),
            // A row of words, such as a gas, is known by them as well as by its number.
            false => layout::figures(&columns(table), 1 + usize::from(starts_with_words(table)), &is_left_out),
        };
        Some(section(&title, body))
    };
    report.procedure.tables.iter().filter_map(one).collect()
}

fn starts_with_words(table: &Table) -> bool {
    table.written[0].cells.iter().all(|cell| cell.starts_with(char::is_alphabetic))
}

fn columns(table: &Table) -> Vec<Figures> {
    let numbers = (1..=table.written[0].cells.len()).map(|row| row.to_string()).collect();
    let numbers = Figures { heading: "Row".to_owned(), heading_width: 3, cells: numbers };
    [numbers].into_iter().chain(table.written.iter().map(|written| column(table, written))).collect()
}

/// Under the symbol that it was read as, the lab's own name for it, and the unit that it was read in.
fn column(table: &Table, written: &WrittenColumn) -> Figures {
    let read = table.columns.iter().find(|column| column.heading == written.heading);
    let unit = pretty_unit(read.map_or(&written.unit, |column| &column.unit));
    let name = match read.map(|column| column.variable) {
        Some(variable) if variable.name == written.name => html::heading(variable),
        Some(variable) => format!("{}<br><small>{}</small>", html::heading(variable), escape(&written.name)),
        None => escape(&written.name),
    };
    let words = written.name.split(' ').chain([unit.as_str()]).chain(read.map(|column| column.variable.name));
    Figures {
        heading_width: words.map(|word| word.chars().count()).max().unwrap_or(0),
        heading: format!("{name}<br>{}", escape(&unit)),
        cells: written.cells.iter().map(|cell| legible(cell)).collect(),
    }
}

/// A workbook or a program writes 0.3 as 0.30000000000000004.
fn legible(cell: &str) -> String {
    match cell.parse::<f64>() {
        Ok(value) if cell.len() > 15 && value.is_finite() => shortest(value, 12),
        _ => cell.to_owned(),
    }
}
