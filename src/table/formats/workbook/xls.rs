//! `.xls` as Excel has written it since 1997 (BIFF8). Of a formula, the result that was saved is read.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use super::biff::{Record, packed_number};
use super::cell_text::Shown;
use super::grid::{Grid, Tab};
use crate::error::{Error, Result};
use crate::table::formats::binary::{Bytes, cut_short, fault, unreadable};
use crate::table::formats::tab_text::one_cell;

const FORMULA: u16 = 0x06;
const END: u16 = 0x0A;
const DATE_1904: u16 = 0x22;
const FILE_PASS: u16 = 0x2F;
const BOUND_SHEET: u16 = 0x85;
const MUL_RK: u16 = 0xBD;
const RICH_LABEL: u16 = 0xD6;
const XF: u16 = 0xE0;
const MERGE_CELLS: u16 = 0xE5;
const SHARED_STRINGS: u16 = 0xFC;
const SHARED_LABEL: u16 = 0xFD;
const NUMBER: u16 = 0x203;
const LABEL: u16 = 0x204;
const BOOL_OR_ERROR: u16 = 0x205;
const FORMULA_STRING: u16 = 0x207;
const RK: u16 = 0x27E;
const FORMAT: u16 = 0x41E;
const BEGIN: u16 = 0x809;

#[derive(Default)]
pub struct Xls {
    stream: Vec<u8>,
    strings: Vec<String>,
    /// By a cell's style.
    shown: Vec<Shown>,
    is_from_1904: bool,
}

enum Value {
    Number(f64, u16),
    Shared(u32),
    Text(Box<str>),
}

fn damaged(cause: Error) -> Error {
    unreadable(".xls workbook")(cause)
}

fn encrypted() -> Error {
    Error::new("the workbook is protected by a password, which is not read; save it without one")
}

impl Xls {
    pub fn open(bytes: &[u8]) -> Result<(Self, Vec<Tab>)> {
        const BIFF_8: [u8; 2] = [0, 6];
        let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(|cause| damaged(fault(cause)))?;
        let too_old = || Error::new("the workbook is of Excel 95 or earlier, which is not read; save it as .xlsx");
        if file.is_stream("EncryptedPackage") {
            return Err(encrypted());
        } else if !file.is_stream("Workbook") {
            return Err(if file.is_stream("Book") {
                too_old()
            } else {
                Error::new("the file is an Office document, but no workbook")
            });
        }
        // Its sectors may be linked in a circle, but a true stream is shorter than its file.
        let mut stream = Vec::new();
        let read = file.open_stream("Workbook").and_then(|own| own.take(bytes.len() as u64).read_to_end(&mut stream));
        read.map_err(|cause| damaged(fault(cause)))?;
        if stream.get(4..6) != Some(&BIFF_8) {
            return Err(too_old());
        }
        let mut book = Self::default();
        let tabs = book.read_globals(&stream).map_err(damaged)?.ok_or_else(encrypted)?;
        Ok((Self { stream, ..book }, tabs))
    }

    /// `None` if the rest is encrypted.
    fn read_globals(&mut self, whole: &[u8]) -> Result<Option<Vec<Tab>>> {
        let (mut stream, mut tabs, mut codes, mut styles) = (Bytes::new(whole), Vec::new(), HashMap::new(), Vec::new());
        loop {
            let mut record = Record::next(&mut stream)?;
            match record.kind {
                END => break,
                FILE_PASS => return Ok(None),
                DATE_1904 => self.is_from_1904 = record.data.u16()? == 1,
                FORMAT => drop(codes.insert(record.data.u16()?, Shown::by_code(&record.string()?))),
                XF => styles.push(record.data.skip(2)?.u16()?),
                BOUND_SHEET => {
                    let data = &mut record.data;
                    let (start, state, kind, length) = (data.u32()? as usize, data.u8()?, data.u8()?, data.u8()?);
                    let name = record.characters(length.into())?;
                    tabs.extend((kind == 0).then_some(Tab { name, is_visible: state & 3 == 0, bytes: start..start }));
                }
                SHARED_STRINGS => {
                    record.data.u32()?;
                    let count = record.data.u32()?;
                    // Some writers count too many. A cell that names one which is not there is refused.
                    self.strings = (0..count).map_while(|_| record.string().ok()).map(|text| one_cell(&text)).collect();
                }
                _ => {}
            }
        }
        self.shown = styles.iter().map(|id| codes.get(id).copied().unwrap_or(Shown::built_in(*id))).collect();
        // Each ends where the next begins, so that no byte is read for two.
        let mut starts: Vec<usize> = tabs.iter().map(|tab| tab.bytes.start).collect();
        starts.sort_unstable();
        if !starts.is_sorted_by(|a, b| a < b) {
            return Err(Error::new("two of its sheets are in one place"));
        }
        for tab in &mut tabs {
            tab.bytes.end =
                *starts.get(starts.partition_point(|start| *start <= tab.bytes.start)).unwrap_or(&whole.len());
        }
        Ok(Some(tabs))
    }

    pub fn fill(&self, tab: &Tab, grid: &mut Grid) -> Result<()> {
        let stream = self.stream.get(tab.bytes.clone()).ok_or_else(cut_short);
        let mut cells = stream.and_then(|stream| cells(Bytes::new(stream), grid)).map_err(damaged)?;
        cells.retain(|(row, ..)| usize::from(*row) < grid.rows);
        cells.sort_by_key(|(row, column, _)| (*row, *column));
        for (row, column, value) in cells {
            let text = match &value {
                Value::Number(number, style) => {
                    let shown = self.shown.get(usize::from(*style)).unwrap_or(&Shown::Plain);
                    &shown.text(*number, self.is_from_1904, grid.mark)[..]
                }
                Value::Shared(index) => self.strings.get(*index as usize).ok_or_else(|| damaged(cut_short()))?,
                Value::Text(text) => text,
            };
            grid.put(row.into(), column.into(), text)?;
        }
        Ok(())
    }
}

fn cells(mut stream: Bytes, grid: &mut Grid) -> Result<Vec<(u16, u16, Value)>> {
    // A chart on the sheet has records of its own, one level down.
    let (mut cells, mut depth, mut formula) = (Vec::new(), 0, None);
    let text = |record: &mut Record| record.string().map(|text| Value::Text(one_cell(&text).into()));
    loop {
        let mut record = Record::next(&mut stream)?;
        match record.kind {
            BEGIN => depth += 1,
            _ if depth == 0 => return Err(Error::new("a sheet is not where it is said to be")),
            END if depth == 1 => return Ok(cells),
            END => depth -= 1,
            _ if depth > 1 => {}
            MERGE_CELLS => {
                let data = &mut record.data;
                for _ in 0..data.u16()? {
                    let (first_row, last_row, column, _) = (data.u16()?, data.u16()?, data.u16()?, data.u16()?);
                    grid.merge(first_row.into(), column.into(), last_row.into())?;
                }
            }
            FORMULA_STRING => {
                if let Some((row, column)) = formula.take() {
                    cells.push((row, column, text(&mut record)?));
                }
            }
            MUL_RK => {
                let (row, first) = (record.data.u16()?, record.data.u16()?);
                for column in (first..=u16::MAX).take(record.data.rest.len() / 6) {
                    let (style, word) = (record.data.u16()?, record.data.u32()?);
                    cells.push((row, column, Value::Number(packed_number(word), style)));
                }
            }
            NUMBER | RK | SHARED_LABEL | LABEL | RICH_LABEL | BOOL_OR_ERROR | FORMULA => {
                let data = &mut record.data;
                let (row, column, style) = (data.u16()?, data.u16()?, data.u16()?);
                let value = match record.kind {
                    NUMBER => Value::Number(data.f64()?, style),
                    RK => Value::Number(packed_number(data.u32()?), style),
                    SHARED_LABEL => Value::Shared(data.u32()?),
                    BOOL_OR_ERROR => truth_or_error(data.u8()?, data.u8()? != 0),
                    FORMULA => match data.u64()?.to_le_bytes() {
                        [kind @ (1 | 2), _, code, .., 0xFF, 0xFF] => truth_or_error(code, kind == 2),
                        [.., 0xFF, 0xFF] => {
                            formula = Some((row, column));
                            continue;
                        }
                        number => Value::Number(f64::from_le_bytes(number), style),
                    },
                    _ => text(&mut record)?,
                };
                cells.push((row, column, value));
            }
            _ => {}
        }
    }
}

fn truth_or_error(code: u8, is_error: bool) -> Value {
    let word = match (is_error, code) {
        (false, 0) => "FALSE",
        (false, _) => "TRUE",
        (true, 0x07) => "#DIV/0!",
        (true, 0x17) => "#REF!",
        (true, 0x1D) => "#NAME?",
        (true, 0x24) => "#NUM!",
        (true, 0x2A) => "#N/A",
        (true, _) => "#VALUE!",
    };
    Value::Text(word.into())
}
