//! `.xlsx`, through calamine.

use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible};

use super::cell_text::{Shown, date_time};
use super::grid::{Grid, Tab};
use crate::error::{Error, Result};
use crate::table::formats::archive::Zip;
use crate::table::formats::binary::{fault, unreadable};
use crate::table::formats::tab_text::one_cell;
use crate::table::limits;
use crate::table::source::DecimalMark;

pub struct Xlsx<'a>(calamine::Xlsx<Cursor<&'a [u8]>>);

fn damaged(cause: impl std::fmt::Display) -> Error {
    unreadable(".xlsx workbook")(fault(cause))
}

/// Refuses one that unpacks past the limit: quickly by its declared sizes, and since those may be false, by counting.
/// Tells whether it has merged cells, which otherwise take a second pass through a sheet to find.
pub fn survey(Zip(archive): &mut Zip) -> Result<bool> {
    const WHAT: &str = "the workbook, unpacked,";
    const MARK: &[u8] = b"mergeCell";
    let declared = (0..archive.len()).filter_map(|index| archive.by_index_raw(index).ok().map(|part| part.size()));
    limits::check_bytes(declared.fold(0, u64::saturating_add), WHAT)?;
    let (mut total, mut has_merges, mut window) = (0, false, Vec::new());
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?;
        while let count @ 1.. = part.by_ref().take(1 << 16).read_to_end(&mut window).map_err(damaged)? {
            total += count as u64;
            limits::check_bytes(total, WHAT)?;
            has_merges = has_merges || memchr::memmem::find(&window, MARK).is_some();
            window.drain(..window.len().saturating_sub(MARK.len()));
        }
    }
    Ok(has_merges)
}

impl<'a> Xlsx<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        calamine::Xlsx::new(Cursor::new(bytes)).map(Self).map_err(damaged)
    }

    pub fn tabs(&self) -> Vec<Tab> {
        let sheets = self.0.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        sheets
            .map(|own| Tab { name: own.name.clone(), is_visible: own.visible == SheetVisible::Visible, bytes: 0..0 })
            .collect()
    }

    pub fn fill(&mut self, tab: &Tab, has_merges: bool, grid: &mut Grid) -> Result<()> {
        if has_merges {
            for merge in self.0.merge_cells_by_sheet_name(&tab.name).map_err(damaged)? {
                grid.merge(merge.start.0 as usize, merge.start.1 as usize, merge.end.0 as usize)?;
            }
        }
        let mut cells = self.0.worksheet_cells_reader(&tab.name).map_err(damaged)?;
        let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
        let is_percent: Vec<bool> =
            formats.map(|f| f.is_some_and(|f| Shown::by_code(&f.format_code) == Shown::Percent)).collect();
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let (row, column) = cell.get_position();
            if row as usize >= grid.rows {
                break;
            }
            let shown = if is_percent.get(style) == Some(&true) { Shown::Percent } else { Shown::Plain };
            grid.put(row as usize, column as usize, &text(cell.get_value(), shown, grid.mark))?;
        }
        Ok(())
    }
}

fn text(value: &DataRef<'_>, shown: Shown, mark: Option<DecimalMark>) -> String {
    match value {
        DataRef::Int(whole) => shown.text(*whole as f64, false, mark),
        DataRef::Float(value) => shown.text(*value, false, mark),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => one_cell(text),
        DataRef::SharedString(text) => one_cell(text),
        DataRef::Bool(value) => value.to_string().to_uppercase(),
        DataRef::DateTime(value) => date_time(value),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}
