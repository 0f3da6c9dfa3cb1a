//! Which part of a file holds the table: a workbook's sheet, a recording's group or an archive's file.

use super::formats::workbook::{SheetReader, Tab, Workbook};
use super::layout::{self, RECORDS_SEARCHED, Recognise};
use super::source::{Separator, TableSource};
use crate::error::{Error, Remedy, Result, listed, quoted};

pub fn ask(problem: &str, names: &[String]) -> Error {
    let names = listed(names.iter().map(|name| quoted(name)));
    Error::new(format!("{problem}; choose a sheet from {names}")).with(Remedy::ChooseSheet)
}

/// The one that the job names, if it names any. `whole` is what they are parts of.
pub fn named<'a>(names: &'a [String], source: &TableSource, whole: &str) -> Result<Option<&'a String>> {
    let Some(wanted) = &source.sheet else { return Ok(None) };
    let in_any_case = || names.iter().find(|name| name.to_lowercase() == wanted.to_lowercase());
    let found = names.iter().find(|name| *name == wanted).or_else(in_any_case);
    found.map(Some).ok_or_else(|| ask(&format!("the {whole} has no sheet {}", quoted(wanted)), names))
}

/// The sheet, and its text.
pub fn of_workbook<'a>(workbook: &'a Workbook, source: &TableSource, known: Recognise) -> Result<(&'a Tab, String)> {
    let (mut reader, names) = (workbook.reader(), workbook.sheet_names());
    let chosen = named(&names, source, "workbook")?;
    let tab = match (workbook.tabs.iter().find(|tab| Some(&tab.name) == chosen), &workbook.tabs[..]) {
        (_, []) => return Err(Error::new("the workbook has no worksheet")),
        (Some(tab), _) | (None, [tab @ Tab { is_visible: true, .. }]) => tab,
        (None, tabs) => match tables(tabs, &mut reader, source, known)?[..] {
            [tab] => tab,
            [] if tabs.iter().all(|tab| tab.is_visible) => {
                return Err(ask("found no table of numbers in the workbook", &names));
            }
            [] => return Err(ask("found no table of numbers in the sheets that are not hidden", &names)),
            _ => return Err(ask("the workbook has more than one table", &names)),
        },
    };
    Ok((tab, reader.text(tab, usize::MAX, source.decimal)?))
}

/// The visible sheets with a table: of those, the ones whose headings are known, if there are any.
fn tables<'a>(
    tabs: &'a [Tab],
    reader: &mut SheetReader,
    source: &TableSource,
    known: Recognise,
) -> Result<Vec<&'a Tab>> {
    let mut tables = Vec::new();
    for tab in tabs.iter().filter(|tab| tab.is_visible) {
        let top = reader.text(tab, RECORDS_SEARCHED, None);
        reader.check()?;
        if let Ok(layout) = top.and_then(|top| layout::find(&top, Some(Separator::Tab), source.header_row, known)) {
            tables.push((tab, layout.recognised >= 2));
        }
    }
    let is_any_known = tables.iter().any(|(_, is_known)| *is_known);
    Ok(tables.into_iter().filter(|(_, is_known)| *is_known == is_any_known).map(|(tab, _)| tab).collect())
}
