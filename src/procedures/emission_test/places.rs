//! Where each of a test's intervals is, and what it weighs.

use super::fuel_inputs::SECOND_USED;
use super::inputs::{FILTER_AIR, FILTER_GAS, FILTER_MASS, STARTS};
use super::tables::{INTERVALS, LOG, MODES, SECOND_LOG, WHICH_LOG};
use crate::cfr::emissions::composite::Durations;
use crate::error::{Remedy, RowId};
use crate::framework::missing;
use crate::framework::prelude::*;
use crate::vocabulary::exhaust::WEIGHT;
use crate::vocabulary::fluids::{DEF, FUEL};
use crate::vocabulary::shaft_work::{OTHER_WORK, STARTED};
use crate::vocabulary::test_interval::DURATIONS;

/// Far more than any duty cycle has modes.
const MOST_INTERVALS: usize = 100;

pub struct Place<'a> {
    /// From 1.
    pub number: usize,
    /// Empty where it is the only one.
    pub name: String,
    pub weight: f64,
    /// Its row of the intervals or the modes, with the inputs behind it.
    pub reading: Reading<'a>,
    /// Its log, among [`Places::logs`].
    pub log: usize,
    /// Its place among the others, from 0.
    pub index: usize,
    pub row: RowId,
}

pub struct Places<'a> {
    /// Not empty.
    pub all: Vec<Place<'a>>,
    pub logs: Vec<&'static TableSpec>,
    pub durations: Durations,
}

impl Place<'_> {
    /// `words`, and then its name if it has one.
    pub fn named(&self, words: &str) -> String {
        if self.name.is_empty() { String::new() } else { format!("{words}{}", self.name) }
    }

    /// Places a fault of one of its own values in its row.
    pub fn blame(&self, error: Error) -> Error {
        let given = self.reading.given;
        let has = |spec: &&TableSpec| {
            spec.columns
                .iter()
                .any(|own| error.subject == Some(own.variable.name) && given.has_column(spec, own.variable))
        };
        match [&INTERVALS, &MODES].into_iter().find(has).filter(|_| error.table.is_none()) {
            Some(spec) => error.in_table(spec.name).in_row(self.row),
            None => error,
        }
    }
}

impl<'a> Places<'a> {
    pub fn of(given: &'a Given<'a>, findings: &mut Findings) -> Result<Self> {
        let places = if given.has_table(&MODES) { of_modes(given)? } else { in_logs(given, findings)? };
        let totals: [&Variable; 7] = [&FUEL, &SECOND_USED, &DEF, &FILTER_MASS, &FILTER_GAS, &FILTER_AIR, &OTHER_WORK];
        let table = if given.has_table(&MODES) { &MODES } else { &INTERVALS };
        if places.all.len() > MOST_INTERVALS {
            let message = format!("has {} rows, and the limit is {MOST_INTERVALS}", places.all.len());
            return Err(Error::new(message).in_table(table.name));
        } else if let Some(total) = totals.iter().find(|total| places.all.len() > 1 && given.has(total)) {
            let message = format!("belongs to one test interval; give it as a column of the table of {}", table.name);
            return Err(Error::about(total.name, message));
        }
        Ok(places)
    }

    /// The number of the last.
    pub fn last(&self) -> usize {
        self.all.iter().map(|place| place.number).fold(1, usize::max)
    }
}

fn place<'a>(index: usize, row: &Row<Reading<'a>>, kind: &str, count: usize) -> Place<'a> {
    let (number, reading) = ((row.id.number as usize).max(1), row.value);
    let name = if count > 1 { format!("{kind} {number}") } else { String::new() };
    let log = usize::from(reading.maybe(&WHICH_LOG) == Some(2.0));
    Place { number, name, weight: reading.maybe(&WEIGHT).unwrap_or(1.0), reading, log, index, row: row.id }
}

fn of_modes<'a>(given: &'a Given<'a>) -> Result<Places<'a>> {
    if let Some(other) = [&LOG, &SECOND_LOG, &INTERVALS].into_iter().find(|spec| given.has_table(spec)) {
        return Err(Error::new(format!("takes the place of table {}; remove one", other.name)).in_table(MODES.name));
    } else if given.choice(&STARTS).is_some() {
        return Err(Error::about(STARTS.variable.name, "is for logs, and cannot go with a table of modes"));
    } else if given.has(&STARTED) {
        return Err(Error::about(STARTED.name, "is a time in a log, and a table of modes has none; clear it"));
    }
    // The rows that are left out are listed when its columns are read.
    let rows = given.rows(&MODES, &mut Findings::default(), |reading, _| Ok(reading))?;
    let all = rows.iter().enumerate().map(|(index, row)| place(index, row, "mode", rows.len())).collect();
    Ok(Places { all, logs: vec![&MODES], durations: Durations::Varying })
}

fn in_logs<'a>(given: &'a Given<'a>, findings: &mut Findings) -> Result<Places<'a>> {
    let rows = given.rows_or_inputs(&INTERVALS, findings, |reading, _| Ok(reading))?;
    let (has_weights, has_second) = (given.has_column(&INTERVALS, &WEIGHT), given.has_table(&SECOND_LOG));
    let mut all: Vec<_> =
        rows.iter().enumerate().map(|(index, row)| place(index, row, "interval", rows.len())).collect();
    let mut durations = given.choice(&DURATIONS);
    if let Some(weights) = given.choice(&STARTS) {
        if !given.has_table(&INTERVALS) {
            all.push(Place { number: 2, ..place(1, &rows[0], "", 1) });
        } else if all.len() == 1 && !has_weights {
            let message = "has the cold start's row; add one for the hot start, or hand its filter over too";
            return Err(Error::new(message).in_table(INTERVALS.name).with(Remedy::Supply));
        } else if all.len() != 2 || has_weights {
            let message = "must have a cold row and then a hot one, and no WF, since the choice of starts weighs them";
            return Err(Error::new(message).in_table(INTERVALS.name));
        }
        if !given.has_column(&INTERVALS, &WHICH_LOG) && (has_second || !given.has_table(&INTERVALS)) {
            all[1].log = 1;
        }
        for (place, (name, weight)) in all.iter_mut().zip(["cold start", "hot start"].into_iter().zip(weights)) {
            (place.name, place.weight) = (name.to_owned(), weight);
        }
        durations = Durations::Prescribed;
    } else if given.has_table(&INTERVALS) && !has_weights {
        return Err(missing(&WEIGHT).in_table(INTERVALS.name));
    }
    let uses_second = all.iter().any(|place| place.log == 1);
    if has_second && !uses_second {
        let message = "choose the weights of the two logs, or give the table of intervals a row whose log is 2: that log is in no test interval";
        return Err(Error::about(STARTS.variable.name, message).with(Remedy::Supply));
    }
    Ok(Places { all, logs: [&LOG, &SECOND_LOG][..=usize::from(uses_second)].to_vec(), durations })
}
