//! Gives a recording its rows, from the channels that a job uses and no others.

use std::collections::BTreeSet;
use std::slice;
use std::sync::Arc;

use super::column::{Column, Need, P_ATMOS};
use super::formats::recording::{Alignment, Channel, Listing, Pace, Use, is_fast_enough, is_in_step};
use super::heading::Heading;
use super::markers;
use super::matching::matching;
use super::sheet::Sheet;
use super::source::TableSource;
use crate::error::{Error, Result, listed, quoted};
use crate::units::Bounds;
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

pub struct Narrowed {
    /// Of the columns that are or may be used.
    pub sheet: Sheet,
    /// How they were brought to one clock.
    pub note: Option<String>,
    pub warning: Option<String>,
    /// By column, the other channels that may be it.
    pub rivals: Vec<(&'static str, String)>,
    /// Why a spare column is not among them.
    pub unreadable_spares: Vec<Error>,
}

pub fn narrowed(
    sheet: &Sheet,
    listing: &Listing,
    columns: &[Column],
    source: &TableSource,
    has_barometer: bool,
) -> Result<Narrowed> {
    let (found, mut matched) = (matching(sheet, columns, source), Vec::new());
    for (column, found) in columns.iter().zip(found.matches) {
        matched.extend(found?.map(|index| (column, index)));
    }
    let needed = needed(sheet, &matched, source, has_barometer)?;
    let time = matched.iter().find(|(_, index)| *index == 0).map(|(column, _)| *column);
    // Only a log is filled in. In any other table that would swell the count of points.
    let is_log = time.is_some_and(|time| time.need == Need::Required);
    let (all, mut used, mut unreadable_spares) = (listing.channels(), needed.clone(), Vec::new());
    let shares_clock = |channel: &Channel| needed.range(1..).all(|own| is_in_step(all[own - 1], channel));
    for (column, index) in found.spares.into_iter().filter(|spare| spare.1 > 0) {
        let (column, channel) = (&columns[column], all[index - 1]);
        // A channel that the job may not need must not change the rows, so one that would is left for the user to choose.
        if channel.refusal().is_none() && (shares_clock(channel) || is_log && is_fast_enough(channel)) {
            used.insert(index);
            matched.push((column, index));
        } else {
            let message = format!("may be {}; choose its heading", quoted(&sheet.headings()[index].text));
            unreadable_spares.push(Error::about(column.variable.name, message));
        }
    }
    let is_lacking = |error: &&Error| {
        let is_its = |column: &Column| error.subject == Some(column.variable.name);
        columns.iter().any(|own| is_its(own) && own.need == Need::Required) && !matched.iter().any(|own| is_its(own.0))
    };
    if let Some(error) = unreadable_spares.iter().find(is_lacking) {
        return Err(error.clone());
    } else if used.range(1..).next().is_none() {
        used.insert(1);
    }
    // They are not read, so the columns must be told of them.
    let of_column = |(column, headings): (usize, Vec<usize>)| {
        (columns[column].variable.name, listed(headings.iter().map(|own| quoted(&sheet.headings()[*own].text))))
    };
    let rivals = found.rivals.into_iter().map(of_column).collect();
    let of = |indices: &BTreeSet<usize>| indices.range(1..).map(|index| all[index - 1]).collect::<Vec<_>>();
    let (channels, deciding) = (of(&used), of(&needed));
    let deciding = if deciding.is_empty() { &channels } else { &deciding };
    let alignment = Alignment::new(&channels, deciding, if is_log { Pace::Fastest } else { Pace::Slowest })?;
    if let Some(time) = time.filter(|_| is_log && !alignment.is_timed()) {
        return Err(Error::about(time.variable.name, "the file gives no time for the channels that are used"));
    }
    let use_of = |index: &usize| {
        let (channel, mut own) = (all[index - 1], Use::default());
        for read_as in
            matched.iter().filter(|own| own.1 == *index && !channels.iter().all(|other| is_in_step(other, channel)))
        {
            let variable = read_as.0.variable;
            own.markers.extend(markers_of(channel, read_as.0, unit_of(sheet, *read_as, source), is_log));
            own.is_state = match variable.bounds {
                Bounds::Whole(..) => Some(true),
                _ => (!variable.measure.is_plain_number()).then_some(false),
            };
        }
        own
    };
    let alignment = alignment.with_uses(used.range(1..).map(use_of).collect());
    let headings = used.range(1..).map(|index| sheet.headings()[*index].clone()).collect();
    let sheet = with_rows(sheet, listing, &alignment, headings, usize::MAX)?;
    Ok(Narrowed { sheet, note: alignment.note(), warning: alignment.warning(), rivals, unreadable_spares })
}

fn unit_of<'a>(sheet: &'a Sheet, (column, index): (&Column, usize), source: &'a TableSource) -> &'a str {
    source.units.get(column.variable.name).or(sheet.headings()[index].unit.as_ref()).map_or("", String::as_str)
}

/// The matched headings, with the barometer and those that rows are filtered by.
fn needed(
    sheet: &Sheet,
    matched: &[(&Column, usize)],
    source: &TableSource,
    has_barometer: bool,
) -> Result<BTreeSet<usize>> {
    let mut needed: BTreeSet<usize> = matched.iter().map(|(_, index)| *index).collect();
    let is_gauge = |own: &(&Column, usize)| {
        let measure = own.0.variable.measure;
        measure.unit(unit_of(sheet, *own, source)).is_ok_and(|unit| measure.needs_barometer(unit))
    };
    if matched.iter().any(is_gauge) && (!has_barometer || source.columns.contains_key(P_ATMOS.name)) {
        let found = matching(sheet, slice::from_ref(&Column::optional(&P_ATMOS)), source);
        needed.extend(found.spares.iter().map(|spare| spare.1));
        for found in found.matches {
            needed.extend(found?);
        }
    }
    for heading in source.filter.keys() {
        needed.insert(sheet.find(heading)?);
    }
    Ok(needed)
}

/// The values by which a channel says that it has no reading. They must be known before any is interpolated.
fn markers_of(channel: &Channel, column: &Column, unit: &str, is_log: bool) -> Vec<f64> {
    let stand_in = column.stand_in(unit);
    let variable = stand_in.map_or(*column.variable, |own| own.variable(column.variable));
    let (Ok(signal), Ok(unit)) = (&channel.signal, variable.measure.unit(unit)) else { return Vec::new() };
    let si: Vec<f64> = (0..signal.count).map(|index| unit.to_si(signal.get(index).number())).collect();
    let mut found = Vec::new();
    for (index, _) in markers::find(&variable, stand_in, unit, &si, is_log) {
        let value = signal.get(index).number();
        if !found.contains(&value) {
            found.push(value);
        }
    }
    found
}
