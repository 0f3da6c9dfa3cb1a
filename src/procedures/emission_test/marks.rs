//! Zero and span responses, taken from marked stretches of a test's logs.

use std::ops::Range;

use super::analyzers::{Analyzer, RESPONSES, Responses, Role, gas_of};
use super::log::Log;
use super::places::Place;
use super::species::Gas;
use super::tables::{MARK, MARKS, ROLE, SPECIES, STRETCHES, WHICH_LOG};
use crate::error::listed;
use crate::framework::prelude::*;
use crate::procedures::timeline::seconds;
use crate::table::Cell;
use crate::vocabulary::exhaust::X;
use crate::vocabulary::test_interval::{END, START};

/// A response is the mean of a stretch's last 30 s, or of its second half if that is less.
const AVERAGED: f64 = 30.0;
/// A change over those seconds, as a share of the span response, that shows an analyzer still on its way.
const UNSETTLED: f64 = 0.005;

struct Stretch {
    log: usize,
    rows: Range<usize>,
    is_span: bool,
    /// `None` for any.
    gas: Option<Gas>,
    role: Option<Role>,
}

/// In the order of the logs, and of time.
pub struct Marks(Vec<Stretch>);

impl Marks {
    pub fn of(given: &Given, logs: &[Log], findings: &mut Findings) -> Result<Self> {
        let mut stretches = given.values(&STRETCHES, findings, |reading, _| typed(reading, logs))?;
        for (index, log) in logs.iter().enumerate() {
            let mut start = 0;
            for run in log.columns.codes(&MARK, MARKS).unwrap_or_default().chunk_by(|a, b| a == b) {
                let rows = start..start + run.len();
                start = rows.end;
                stretches.extend((run[0] > 0).then_some(Stretch {
                    log: index,
                    rows,
                    is_span: run[0] == 2,
                    gas: None,
                    role: None,
                }));
            }
        }
        stretches.sort_by_key(|own| (own.log, own.rows.start));
        Ok(Self(stretches))
    }

    /// Calibration gas must not count as exhaust.
    pub fn check_outside(&self, log: &Log, place: &Place, rows: &Range<usize>) -> Result<()> {
        let Some(own) =
            self.0.iter().find(|own| own.log == place.log && own.rows.start < rows.end && rows.start < own.rows.end)
        else {
            return Ok(());
        };
        let [from, to] = [own.rows.start, own.rows.end - 1].map(|row| seconds(log.timeline.time[row]));
        let (gas, end) = (
            MARKS[1 + usize::from(own.is_span)],
            if own.rows.start > rows.start + rows.len() / 2 { &END } else { &START },
        );
        Err(Error::about(
            end.name,
            format!(
                "{gas} gas flows from {from} to {to}, within the test interval{}; give a start and an end that leave it out",
                place.named(" of the ")
            ),
        ))
    }

    /// The [`RESPONSES`] of an analyzer: the last before the interval's start and the first after it, in any log.
    pub fn responses(
        &self,
        logs: &[Log],
        place: &Place,
        analyzer: &Analyzer,
        findings: &mut Findings,
    ) -> Result<Responses> {
        let time = &logs[place.log].timeline.time;
        let start =
            (place.log, place.reading.maybe(&START).map_or(0, |start| time.partition_point(|own| *own < start.value)));
        let is_for_it = |own: &&Stretch| {
            // Two ranges that write one column are not on gas at once.
            let shares_column =
                analyzer.role == Role::High && logs[own.log].column_of(analyzer).name == analyzer.gas.column().name;
            own.gas.is_none_or(|gas| gas == analyzer.gas)
                && own.role.map_or(!shares_column, |role| role == analyzer.role)
        };
        let of_gas = |is_span: bool| self.0.iter().filter(is_for_it).filter(move |own| own.is_span == is_span);
        let is_before = |own: &&Stretch| (own.log, own.rows.start) < start;
        let [before, after] = [
            [false, true].map(|gas| of_gas(gas).rfind(is_before)),
            [false, true].map(|gas| of_gas(gas).find(|own| !is_before(own))),
        ];
        let (mut found, mut changes, mut words) = ([None; 4], Vec::new(), Vec::new());
        for (which, stretch) in before.into_iter().chain(after).enumerate() {
            let Some(stretch) = stretch else { continue };
            let log = &logs[stretch.log];
            let (time, readings, last) = (&log.timeline.time, log.readings(analyzer)?, stretch.rows.end - 1);
            let from = (time[last] - AVERAGED).max(time[stretch.rows.start].midpoint(time[last]));
            let rows = time.partition_point(|own| *own <= from).min(last)..last + 1;
            if let Some(row) = rows.clone().find(|row| readings[*row].is_nan()) {
                let message = format!("has no reading while its {} gas flows", MARKS[1 + usize::from(stretch.is_span)]);
                return Err(log.columns.fault(row, Error::about(log.column_of(analyzer).name, message)));
            }
            let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
            let (early, late) = readings[rows.clone()].split_at(rows.len() / 2);
            let response = mean(&readings[rows.clone()]);
            found[which] = Some(response);
            changes.push((RESPONSES[which].name, (mean(late) - mean(early)).abs()));
            let [from, to] = [rows.start, last].map(|row| seconds(time[row]));
            words.push(format!(
                "{} is {} ({}, {from} to {to})",
                RESPONSES[which].name,
                X.written(response, "umol/mol"),
                log.columns.name
            ));
        }
        let (name, span) = (analyzer.name() + &place.named(" in the "), found[1].or(found[3]).unwrap_or(f64::INFINITY));
        if !words.is_empty() {
            findings.note(format!("Responses of {name} in the log, for any that is not typed: {}.", listed(words)));
        }
        // One sample alone cannot show that it had settled.
        for (which, _) in changes.iter().filter(|(_, change)| change.is_nan() || *change > UNSETTLED * span) {
            findings.warn(format!("{name} is not seen to settle in the stretch for its {which}; check the marks."));
        }
        Ok(found)
    }
}

fn typed(reading: Reading, logs: &[Log]) -> Result<Stretch> {
    let is_filled = |column: &Variable| !matches!(reading.cell(column), None | Some(Cell::Blank));
    let log = usize::from(reading.maybe(&WHICH_LOG) == Some(2.0));
    let timeline = &logs
        .get(log)
        .filter(|own| !own.is_of_means)
        .ok_or_else(|| Error::new("is for a log that the test does not have"))?
        .timeline;
    let row_at = |time: Time| timeline.time.partition_point(|own| *own < time.value - timeline.slack());
    let rows = row_at(reading.get(&START)?)..row_at(reading.get(&END)?);
    let code = reading.maybe(&MARK).map_or_else(|| reading.word(&MARK, MARKS), |code| Ok(code as usize))?;
    if code == 0 {
        return Err(Error::about(MARK.name, "must be zero or span"));
    } else if rows.is_empty() {
        return Err(Error::about(END.name, "leaves no sample of the log after the start"));
    }
    let gas = is_filled(&SPECIES).then(|| gas_of(reading)).transpose()?;
    Ok(Stretch { log, rows, is_span: code == 2, gas, role: is_filled(&ROLE).then(|| Role::of(reading)).transpose()? })
}
