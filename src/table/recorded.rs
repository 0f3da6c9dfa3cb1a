//! Gives a recording its rows, from the channels that a job uses and no others.

use std::collections::BTreeSet;
use std::slice;
use std::sync::Arc;

use super::column::{Column, Need, P_ATMOS};
use super::formats::recording::{Alignment, Channel, Listing, Pace};
use super::heading::Heading;
use super::matching::match_columns;
use super::sheet::Sheet;
use super::source::TableSource;
use crate::error::{Error, Result};
use crate::units::number::Decimal;

/// The first `rows` rows of an alignment, whose channels have these `headings`.
pub fn with_rows(
    sheet: &Sheet,
    listing: &Listing,
    alignment: &Alignment,
    headings: Vec<Heading>,
    rows: usize,
) -> Result<Sheet> {
    let first = if alignment.is_timed() { sheet.headings()[0].clone() } else { listing.first_heading(false) };
    let (text, decimals) = (Arc::new(alignment.text(rows)?), vec![Decimal::Point; headings.len() + 1]);
    let mut aligned = Sheet { text, decimals, listing: None, ..sheet.clone() };
    aligned.layout.headings = [first].into_iter().chain(headings).collect();
    Ok(aligned)
}

/// A sheet of the columns that are used, and a note of how they were brought to one clock.
pub fn narrowed(
    sheet: &Sheet,
    listing: &Listing,
    columns: &[Column],
    source: &TableSource,
    has_barometer: bool,
) -> Result<(Sheet, Option<String>)> {
    let mut matched = Vec::new();
    for (column, found) in columns.iter().zip(match_columns(sheet, columns, source)) {
        matched.extend(found?.map(|index| (column, index)));
    }
    let mut used: BTreeSet<usize> = matched.iter().map(|(_, index)| *index).collect();
    let is_gauge = |(column, index): &(&Column, usize)| {
        let (variable, heading) = (column.variable, &sheet.headings()[*index]);
        let unit = source.units.get(variable.name).or(heading.unit.as_ref());
        unit.is_some_and(|unit| variable.measure.unit(unit).is_ok_and(|unit| variable.measure.needs_barometer(unit)))
    };
    if matched.iter().any(is_gauge) && (!has_barometer || source.columns.contains_key(P_ATMOS.name)) {
        for found in match_columns(sheet, slice::from_ref(&Column::optional(&P_ATMOS)), source) {
            used.extend(found?);
        }
    }
    for heading in source.filter.keys() {
        used.insert(sheet.find(heading)?);
    }
    let time = matched.iter().find(|(_, index)| *index == 0).map(|(column, _)| column);
    // Only a log is filled in. In any other table that would swell the count of points.
    let may_fill_in = time.is_some_and(|time| time.need == Need::Required);
    let all = listing.channels();
    let (mut channels, mut headings): (Vec<&Channel>, Vec<Heading>) =
        used.range(1..).map(|index| (all[index - 1], sheet.headings()[*index].clone())).unzip();
    if channels.is_empty() {
        (channels, headings) = (all[..1].to_vec(), sheet.headings()[1..2].to_vec());
    }
    let alignment = Alignment::new(&channels, if may_fill_in { Pace::Fastest } else { Pace::Slowest })?;
    if let Some(time) = time.filter(|time| time.need == Need::Required && !alignment.is_timed()) {
        return Err(Error::about(time.variable.name, "the file gives no time for the channels that are used"));
    }
    Ok((with_rows(sheet, listing, &alignment, headings, usize::MAX)?, alignment.note()))
}
