//! A short table's cells as they were written, for a report to print.

use super::rows::Rows;
use super::sheet::Sheet;
use super::source::TableSource;

/// A longer table is left to its file.
pub const MOST_ROWS_PRINTED: usize = 100;

#[derive(Clone, Debug, Default)]
pub struct WrittenColumn {
    /// As [`ReadColumn::heading`](super::ReadColumn).
    pub heading: String,
    /// The heading without its unit.
    pub name: String,
    pub unit: String,
    /// One to each row that passes the filter, whether or not it could be read.
    pub cells: Vec<String>,
}

/// The columns at `read`, in the file's order, or all of those that were typed or pasted, since no file has them.
/// Empty for a long table.
pub fn columns(sheet: &Sheet, source: &TableSource, read: &[usize], count: usize) -> Vec<WrittenColumn> {
    let (Ok(mut rows), true) = (Rows::new(sheet, source), count <= MOST_ROWS_PRINTED) else { return Vec::new() };
    let wanted = || (0..sheet.headings().len()).filter(|index| source.is_entered() || read.contains(index));
    let column = |index: usize| {
        let heading = &sheet.headings()[index];
        let (name, unit) = heading.name_and_unit();
        let (name, unit) = (name.to_owned(), unit.unwrap_or_default().to_owned());
        WrittenColumn { heading: heading.text.clone(), name, unit, cells: Vec::new() }
    };
    let mut columns: Vec<WrittenColumn> = wanted().map(column).collect();
    for _ in 0..count {
        // Rows that were read while their file arrived have left no text.
        let Ok(Some(_)) = rows.advance() else { return Vec::new() };
        columns.iter_mut().zip(wanted()).for_each(|(column, index)| column.cells.push(rows.cell(index).to_owned()));
    }
    columns
}
