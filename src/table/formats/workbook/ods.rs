//! `.ods`: the sheets of an OpenDocument's `content.xml`.

use std::collections::HashSet;

use quick_xml::Reader;

use quick_xml::events::{BytesStart, Event};

use super::cell_text::Shown;
use super::grid::{Grid, Tab};
use super::xml::{attribute_where, push_entity};
use crate::error::{Error, Result};
use crate::table::formats::binary::{cut_short, fault, unreadable};
use crate::table::formats::tab_text::one_cell;
use crate::table::limits::MOST_COLUMNS;
use crate::table::source::DecimalMark;

pub struct Ods(String);

fn damaged(cause: impl std::fmt::Display) -> Error {
    unreadable(".ods workbook")(fault(cause))
}

fn reader(xml: &str) -> Reader<&[u8]> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    reader
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    attribute_where(element, |key| key.as_ref() == name)
}

/// A count that is 1 unless it is given.
fn count(element: &BytesStart, name: &str) -> Result<usize> {
    attribute(element, name).map_or(Ok(1), |text| text.parse().map_err(damaged))
}

impl Ods {
    pub fn open(content: Vec<u8>) -> Result<(Self, Vec<Tab>)> {
        let xml = String::from_utf8(content).map_err(|_| damaged("it is damaged, or protected by a password"))?;
        let xml = xml.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(xml);
        let (mut reader, mut tabs, mut style, mut hidden) = (reader(&xml), Vec::new(), None, HashSet::new());
        loop {
            let element = match reader.read_event().map_err(damaged)? {
                Event::Start(element) => element,
                Event::Eof => return Ok((Self(xml), tabs)),
                _ => continue,
            };
            let is_hidden = || attribute(&element, "table:display").is_some_and(|shown| shown == "false");
            match element.name().as_ref() {
                "style:style" => style = attribute(&element, "style:name"),
                "style:table-properties" if is_hidden() => hidden.extend(style.take()),
                "table:table" => {
                    let span = reader.read_to_end(element.name()).map_err(damaged)?;
                    let is_styled_hidden =
                        attribute(&element, "table:style-name").is_some_and(|own| hidden.contains(&own));
                    tabs.push(Tab {
                        name: attribute(&element, "table:name").unwrap_or_else(|| format!("sheet {}", tabs.len() + 1)),
                        is_visible: !(is_hidden() || is_styled_hidden),
                        bytes: span.start as usize..span.end as usize,
                    });
                }
                _ => {}
            }
        }
    }

    pub fn fill(&self, tab: &Tab, grid: &mut Grid) -> Result<()> {
        let mut reader = reader(self.0.get(tab.bytes.clone()).ok_or_else(|| damaged(cut_short()))?);
        let mut row = 0;
        while row < grid.rows {
            match reader.read_event().map_err(damaged)? {
                Event::Start(element) if element.name().as_ref() == "table:table-row" => {
                    let rows = row..row.saturating_add(count(&element, "table:number-rows-repeated")?).min(grid.rows);
                    let runs = runs(&mut reader, grid.mark)?;
                    // The empty rows below a table come as one, repeated a million times.
                    for row in rows.clone().take_while(|_| !runs.is_empty()) {
                        for run in &runs {
                            for column in run.columns.clone() {
                                grid.put(row, column, &run.text)?;
                                grid.merge(row, column, row.saturating_add(run.rows_spanned.saturating_sub(1)))?;
                            }
                        }
                    }
                    row = rows.end;
                }
                // A drawing may hold a table of its own.
                Event::Start(element) if element.name().as_ref() == "table:shapes" => {
                    reader.read_to_end(element.name()).map_err(damaged)?;
                }
                Event::Eof => break,
                _ => {}
            }
        }
        Ok(())
    }
}

/// Neighbouring cells of a row that are the same, and not empty.
struct Run {
    columns: std::ops::Range<usize>,
    text: String,
    rows_spanned: usize,
}

fn runs(reader: &mut Reader<&[u8]>, mark: Option<DecimalMark>) -> Result<Vec<Run>> {
    let (mut runs, mut column) = (Vec::new(), 0_usize);
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(cell) => {
                let words = words(reader)?;
                let columns = column..column.saturating_add(count(&cell, "table:number-columns-repeated")?);
                column = columns.end;
                // The other kind is covered by a merged cell. One run past the limit is enough to be refused by.
                if cell.name().as_ref() == "table:table-cell" && runs.len() <= MOST_COLUMNS && !columns.is_empty() {
                    let (text, rows_spanned) = (text(&cell, &words, mark)?, count(&cell, "table:number-rows-spanned")?);
                    runs.extend((!text.is_empty()).then_some(Run { columns, text, rows_spanned }));
                }
            }
            Event::End(_) => return Ok(runs),
            Event::Eof => return Err(damaged(cut_short())),
            _ => {}
        }
    }
}

/// What a cell shows, without its comments and drawings.
fn words(reader: &mut Reader<&[u8]>) -> Result<String> {
    let (mut words, mut depth) = (String::new(), 0);
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(element) if !element.name().as_ref().starts_with("text:") => {
                reader.read_to_end(element.name()).map_err(damaged)?;
            }
            Event::Start(element) => {
                depth += 1;
                if !["text:span", "text:a"].contains(&element.name().as_ref()) {
                    words.push(' ');
                }
            }
            Event::Text(text) if depth > 0 => words.push_str(&text),
            Event::CData(text) => words.push_str(&text),
            Event::GeneralRef(entity) => push_entity(&entity, &mut words).map_err(damaged)?,
            Event::End(_) if depth == 0 => return Ok(words.trim().to_owned()),
            Event::End(_) => depth -= 1,
            Event::Eof => return Err(damaged(cut_short())),
            _ => {}
        }
    }
}

fn text(cell: &BytesStart, words: &str, mark: Option<DecimalMark>) -> Result<String> {
    let value = |name| attribute(cell, name).ok_or_else(|| damaged("a cell lacks its value"));
    let number = |shown: Shown| Ok(shown.text(value("office:value")?.parse().map_err(damaged)?, false, mark));
    // A formula that failed may be saved as the number 0. A column that is only too narrow shows ###.
    let has_failed = words.starts_with("Err:") || words.starts_with('#') && !words.starts_with("##");
    match attribute(cell, "office:value-type").as_deref() {
        _ if has_failed => Ok(one_cell(words)),
        Some("float" | "currency") => number(Shown::Plain),
        Some("percentage") => number(Shown::Percent),
        Some("date") => Ok(one_cell(&value("office:date-value")?.replace('T', " "))),
        Some("time") => Ok(days(&value("office:time-value")?)
            .map_or_else(|| one_cell(words), |days| Shown::Duration.text(days, false, mark))),
        Some("boolean") => Ok(one_cell(&value("office:boolean-value")?.to_uppercase())),
        _ if words.is_empty() => Ok(one_cell(&attribute(cell, "office:string-value").unwrap_or_default())),
        _ => Ok(one_cell(words)),
    }
}

/// Of a duration such as `PT10H05M03.5S`.
fn days(duration: &str) -> Option<f64> {
    let (mut rest, mut seconds) = (duration.strip_prefix('P')?, 0.0);
    for (letter, size) in [('D', 86_400.0), ('H', 3_600.0), ('M', 60.0), ('S', 1.0)] {
        rest = rest.trim_start_matches('T');
        if let Some((number, after)) = rest.split_once(letter) {
            (rest, seconds) = (after, seconds + number.parse::<f64>().ok()? * size);
        }
    }
    rest.is_empty().then_some(seconds / 86_400.0)
}
