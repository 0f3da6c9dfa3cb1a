//! What the reader made of one table, for the controls that correct it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::gas_rows::gas_column;
use super::grid::{Grid, words_of};
use super::refusal::Refusal;
use crate::error::Result;
use crate::framework::{Procedure, TableSpec};
use crate::present::document::sha256;
use crate::run::{find_table, set_up};
use crate::table::{self, Cell, Content, Extent, Found, Inspection, Sheet, Table, TableSource, match_columns};
use crate::units::shortest;

const ROWS: usize = 5;
const MOST_TYPED_ROWS: usize = 100;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub table: String,
    pub is_file_found: bool,
    pub sheets: Vec<String>,
    /// The same for files with the same headings, whatever has since been chosen about reading them.
    pub fingerprint: String,
    /// Encoding, separator and so on, in words.
    pub how: String,
    pub headings: Vec<String>,
    /// The first rows, each after its line number, as they were understood.
    pub rows: Vec<(u32, Vec<String>)>,
    /// How many rows were read, where the table could be.
    pub count: Option<usize>,
    /// One to each of the table's own columns.
    pub columns: Vec<ColumnState>,
    pub problem: Option<Refusal>,
    /// A file of gases' rows as it would be typed, for the grid.
    pub as_typed: Option<TableSource>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ColumnState {
    /// An index into the headings.
    pub heading: Option<usize>,
    /// Where it has none: the lab's own headings that the job takes it from, if it turns out to need it.
    pub spares: Vec<String>,
    pub unit: String,
    pub is_at_fault: bool,
}

impl Preview {
    pub(super) fn of(
        spec: &'static TableSpec,
        source: &TableSource,
        content: Option<&Content>,
        sheet: Option<&Sheet>,
        table: Option<&Result<Arc<Table>>>,
    ) -> Self {
        let mut preview = Self {
            table: spec.name.to_owned(),
            is_file_found: content.is_some(),
            sheets: content.map(Content::sheets).unwrap_or_default(),
            fingerprint: content.map(|content| fingerprint(spec, source, content, sheet)).unwrap_or_default(),
            count: table.and_then(|table| table.as_ref().ok()).map(|table| table.rows.len()),
            problem: table.and_then(|table| table.as_ref().err()).map(|error| Refusal::of(error).in_table(spec)),
            as_typed: table
                .and_then(|table| table.as_ref().ok())
                .filter(|table| {
                    gas_column(spec).is_some()
                        && (1..=MOST_TYPED_ROWS).contains(&table.rows.len())
                        && Grid::of(source).is_none()
                })
                .map(|table| set_up::as_typed(table, source, &|_| false)),
            ..Self::default()
        };
        let Some(sheet) = sheet else { return preview };
        preview.headings = sheet.headings().iter().map(|heading| heading.text.clone()).collect();
        let found = table::inspect(sheet, source, Extent::First(ROWS)).ok();
        if let Some(found) = &found {
            preview.how = how(found);
            preview.rows = found.lines.iter().enumerate().map(|(row, line)| (*line, cells(found, row))).collect();
        }
        let faulty = preview.problem.as_ref().and_then(|problem| problem.subject.clone());
        let state = |(column, matched): (&table::Column, Result<Option<usize>>)| {
            let (name, heading) = (column.variable.name, matched.clone().unwrap_or(None));
            let in_file = || found.as_ref()?.columns[heading?].unit.clone();
            let read = table.and_then(|table| table.as_ref().ok()).into_iter().flat_map(|table| &table.columns);
            let spares: Vec<_> = read.filter(|own| own.found == Found::Spare && own.variable.name == name).collect();
            let unit =
                source.units.get(name).cloned().or_else(in_file).or_else(|| sheet.headings()[heading?].unit.clone());
            ColumnState {
                heading,
                unit: unit.or_else(|| Some(spares.first()?.unit.clone())).unwrap_or_default(),
                spares: spares.iter().map(|own| own.heading.clone()).collect(),
                is_at_fault: matched.is_err() || faulty.as_deref() == Some(name),
            }
        };
        preview.columns = spec.columns.iter().zip(match_columns(sheet, spec.columns, source)).map(state).collect();
        preview
    }
}

/// The gases of this table that the job's other tables have a column for, each with that column's unit.
pub fn recorded_gases(procedure: &Procedure, spec: &TableSpec, previews: &[Preview]) -> Vec<(&'static str, String)> {
    let unit_in = |preview: &Preview, gas: &str| {
        let log = procedure.tables.iter().find(|own| own.name == preview.table)?;
        let index = log.columns.iter().position(|column| column.variable.name.strip_prefix("x_") == Some(gas))?;
        let state = preview.columns.get(index).filter(|state| state.heading.is_some() || !state.spares.is_empty())?;
        Some(state.unit.clone())
    };
    let gases = gas_column(spec).map_or(&[][..], |name| words_of(spec, name));
    gases.iter().filter_map(|gas| Some((*gas, previews.iter().find_map(|preview| unit_in(preview, gas))?))).collect()
}

/// Of the headings as they are found with no choice made, or else of the workbook's sheets.
fn fingerprint(spec: &'static TableSpec, source: &TableSource, content: &Content, sheet: Option<&Sheet>) -> String {
    let is_automatic = source.sheet.is_none() && source.header_row.is_none() && source.separator.is_none();
    let automatic =
        if is_automatic { sheet.cloned() } else { find_table::open(Some(spec), content, &TableSource::default()).ok() };
    let names = automatic
        .map_or(content.sheets(), |sheet| sheet.headings().iter().map(|heading| heading.text.clone()).collect());
    // Columns that are only numbered say nothing of what they hold.
    match names.iter().all(|name| name.starts_with("column ")) {
        true => String::new(),
        false => sha256(names.join("\n").as_bytes())[..16].to_owned(),
    }
}

fn cells(found: &Inspection, row: usize) -> Vec<String> {
    let text = |cell| match cell {
        Cell::Number(value) => shortest(value, 12),
        Cell::Word(word) => word.chars().take(40).collect(),
        Cell::Blank => String::new(),
    };
    found.columns.iter().map(|column| text(column.values.get(row))).collect()
}

fn how(found: &Inspection) -> String {
    if let Some(clock) = &found.clock {
        return format!("{}; {clock}", found.encoding);
    }
    let facts = [
        Some(found.encoding.to_owned()),
        found.sheet.as_ref().map(|sheet| format!("sheet {sheet}")),
        found.separator.map(|separator| format!("{separator} between cells")),
        (found.sheet.is_none() && ["point", "comma"].contains(&found.decimal))
            .then(|| format!("decimal {}", found.decimal)),
        Some(if found.header_row == 0 {
            "no headings".to_owned()
        } else {
            format!("headings on line {}", found.header_row)
        }),
        found.units_row.map(|line| format!("units on line {line}")),
    ];
    facts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
