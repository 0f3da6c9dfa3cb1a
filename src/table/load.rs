//! Reads a table from any kind of sheet, and records which part of its file that was.

use super::column::Column;
use super::columns_read::Table;
use super::early_rows::EarlyRows;
use super::read::read_text;
use super::recorded::{self, Narrowed};
use super::sheet::Sheet;
use super::source::TableSource;
use crate::error::{Result, quoted};

/// `barometer` is in Pa. Without it, gauge pressures take theirs from a column.
pub fn read(
    sheet: &Sheet,
    columns: &[Column],
    source: &TableSource,
    barometer: Option<f64>,
    early_rows: Option<EarlyRows>,
) -> Result<Table> {
    let Some(listing) = &sheet.listing else {
        return read_text(sheet, columns, source, barometer, early_rows)
            .map(|table| Table { part: part(sheet), ..table });
    };
    let Narrowed { sheet: narrowed, note: alignment, warning, rivals, unreadable_spares } =
        recorded::narrowed(sheet, listing, columns, source, barometer.is_some())?;
    let mut table = read_text(&narrowed, columns, source, barometer, None)?;
    let left_out = sheet.headings()[1..].iter().filter(|own| own.unit.is_some() && !narrowed.headings().contains(own));
    // The time comes with every recording, so it is no oversight to leave it unread.
    table.unread.retain(|heading| *heading != sheet.headings()[0].text);
    table.unread.extend(left_out.map(|heading| heading.text.clone()));
    table.unreadable_spares.extend(unreadable_spares);
    table.warnings.extend(listing.recording.warnings.iter().cloned().chain(warning));
    for column in &mut table.columns {
        column.rivals = rivals.iter().filter(|own| own.0 == column.variable.name).map(|own| own.1.as_str()).collect();
    }
    Ok(Table { part: part(sheet), alignment, ..table })
}

fn part(sheet: &Sheet) -> Option<String> {
    let kind = if sheet.listing.is_some() { "group" } else { "sheet" };
    let named = [("file", &sheet.file), (kind, &sheet.name)];
    let named = named.into_iter().filter_map(|(kind, name)| Some(format!("{kind} {}", quoted(name.as_ref()?))));
    named.reduce(|file, sheet| format!("{file}, {sheet}"))
}
