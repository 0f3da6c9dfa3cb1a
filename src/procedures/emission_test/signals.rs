//! What a log's signals say of their instruments: one that stuck, stood at the top of its range, or has a wrong unit.

use std::ops::Range;

use super::analyzers::{Analyzer, find};
use super::inputs::{INTAKE_MASS, Route};
use super::log::Log;
use super::sources::Sources;
use super::species::Gas;
use crate::framework::prelude::*;
use crate::procedures::corrections::drift::warn_of_unlikely_checks;
use crate::procedures::signal_shape::{dropout, holds, is_cut_off, is_lively, stands_alone, usual_hold};
use crate::procedures::timeline::seconds;
use crate::support::simd;
use crate::units::at_most;
use crate::vocabulary::engine::{SPEED, TORQUE};
use crate::vocabulary::exhaust::{FUEL_FLOW, N_DEXH, N_EXH, N_INT, X};

/// A signal that holds one value for this many seconds, while the load changes, has stuck.
const STUCK_FROM: f64 = 30.0;
/// The seconds at each end of such a stretch in which the load may already be that of the next mode.
const SETTLING: f64 = 5.0;
/// The seconds under load for which CO2 or the fuel flow, which both lag the torque, may be missing before it is named.
const DEAD_FROM: usize = 10;
/// The same for a flow of gas, which never stops while the engine turns.
const FLOW_DEAD_FROM: usize = 2;
/// Less CO2 than any air holds.
const NO_CO2: f64 = 300e-6;

/// An analyzer's highest reading.
pub struct Peak {
    pub gas: Gas,
    /// `None` where its range is not given.
    pub share_of_range: Option<f64>,
    /// It stood at the top of its range, so that what it would have read is not known.
    pub is_clipped: bool,
    /// What a continuous analyzer read, if that never changed.
    pub only_value: Option<f64>,
    /// What its readings would have to be, where they cannot be those of exhaust.
    pub lacks: Option<&'static str>,
}

/// The rows of one column that an interval reads.
struct Signal<'a> {
    name: &'a str,
    values: &'a [f64],
    /// The row of the log that the first value belongs to, once it is time-aligned.
    first_row: usize,
}

struct Screen<'a> {
    log: &'a Log<'a>,
    /// Names the interval, where there are several.
    place: &'a str,
}

pub fn screen(sources: &Sources, place: &str, findings: &mut Findings) -> Vec<Peak> {
    let Sources { log, span, analyzers, signals: columns, .. } = sources;
    let screen = Screen { log, place };
    let torque = log.shaft.as_ref().and_then(|_| log.columns.maybe(&TORQUE)).unwrap_or_default();
    let first_row = span.rows.start;
    let co2 = find(analyzers, Gas::Co2)
        .and_then(|index| Some(&columns[index].as_ref()?[log.timeline.rows_read(span, analyzers[index].delay())]));
    let mut peaks = Vec::new();
    for (index, (analyzer, column)) in analyzers.iter().zip(columns).enumerate().filter(|own| own.1.0.switch.is_none())
    {
        let (bag, name) = ([analyzer.bag.unwrap_or_default()], analyzer.name());
        let high = sources.ranges().find(|own| own.0 == index);
        let joined =
            high.map(|(low, high, switch)| screen.two_ranges(sources, [low, high], switch, &mut peaks, findings));
        let recorded =
            column.as_ref().map_or(&bag[..], |values| &values[log.timeline.rows_read(span, analyzer.delay())]);
        let values = joined.as_deref().unwrap_or(recorded);
        let signal = Signal { name: &name, values, first_row };
        // A clean engine's CO may well fade to zero, but it does not drop there from one sample to the next.
        let is_sudden = |rows: &Range<usize>| rows.start > 0 && values[rows.start - 1] > 10e-6;
        let counts = |rows: &Range<usize>| analyzer.gas.follows_load() || values[rows.start] != 0.0 || is_sudden(rows);
        screen.warn_if_stuck(&signal, &torque, &counts, findings);
        if analyzer.gas == Gas::Co2 && column.is_some() {
            screen.warn_if_dead(&signal, (NO_CO2, DEAD_FROM, "is lower than in air"), &torque, findings);
        }
        if column.is_some() {
            // Fuel that is cut takes every gas with it, so each is held against the CO2, and that against the torque.
            let witness =
                co2.filter(|_| analyzer.gas != Gas::Co2).unwrap_or(torque.get(span.rows.clone()).unwrap_or_default());
            screen.warn_of_dropout(&signal, analyzer.gas, witness, findings);
        }
        if joined.is_none() {
            peaks.push(screen.analyzer(analyzer, &signal, findings));
        }
    }
    let flows: &[&Variable] = match log.route {
        Route::Exhaust => &[&N_EXH],
        Route::Intake => &[&N_INT, &INTAKE_MASS],
        Route::Fuel => &[&FUEL_FLOW],
        Route::Dilute => &[&N_DEXH],
    };
    if let Some((flow, values)) = flows.iter().find_map(|flow| Some((flow, log.maybe(flow, span)?))) {
        screen.flow(&Signal { name: flow.name, values: &values, first_row }, &torque, findings);
    }
    if torque.is_empty() {
        return peaks;
    }
    let own_torque = Signal { name: TORQUE.name, values: &torque[span.rows.clone()], first_row };
    if let Some(co2) = find(analyzers, Gas::Co2).and_then(|index| columns[index].as_ref()) {
        screen.warn_if_stuck(&own_torque, co2, &|_| true, findings);
    }
    let highest = simd::extremes(own_torque.values).1;
    if stands_alone(own_torque.values, highest) {
        let highest = TORQUE.written(highest, "N*m");
        findings.warn(format!(
            "The highest torque{place}, {highest}, is over twice any other; check that it is a reading."
        ));
    }
    if let Some(speed) = log.columns.maybe(&SPEED) {
        // A cycle of modes holds the speed several times while the load changes, and a constant-speed one throughout.
        let values = &speed[span.rows.clone()];
        if holds(values, screen.rows_in(STUCK_FROM)).len() == 1 && is_lively(values) {
            screen.warn_if_stuck(&Signal { name: SPEED.name, values, first_row }, &torque, &|_| true, findings);
        }
    }
    peaks
}

impl Screen<'_> {
    fn rows_in(&self, seconds: f64) -> usize {
        (seconds / self.log.timeline.step).round().max(1.0) as usize
    }

    /// `load` is a column of the whole log that the signal should follow. `counts` picks the holds that may be faults.
    fn warn_if_stuck(
        &self,
        signal: &Signal,
        load: &[f64],
        counts: &dyn Fn(&Range<usize>) -> bool,
        findings: &mut Findings,
    ) {
        let (time, settling) = (&self.log.timeline.time, self.rows_in(SETTLING));
        let in_log = |rows: &Range<usize>| signal.first_row + rows.start..time.len().min(signal.first_row + rows.end);
        let mut holds = holds(signal.values, self.rows_in(STUCK_FROM).max(2 * settling + 2));
        holds.retain(counts);
        if holds.is_empty() {
            return;
        }
        let (usual, (low, high)) =
            (usual_hold(signal.values, holds.iter().map(Range::len).sum()), simd::extremes(load));
        let is_stuck = |rows: &&Range<usize>| {
            let own = in_log(rows);
            let (least, most) = simd::extremes(load.get(own.start + settling..own.end - settling).unwrap_or_default());
            rows.len() as f64 > 20.0 * usual && most - least > 0.2 * high.abs().max(low.abs())
        };
        if let Some(rows) = holds.iter().find(is_stuck).map(in_log) {
            let [from, to] = [time[rows.start], time[rows.end - 1]].map(seconds);
            let (name, place) = (signal.name, self.place);
            findings.warn(format!("{name} holds one value{place} from {from} to {to}, while the load changes; check that it was being read."));
        }
    }

    /// Looks at one sample a second. Those without load neither count nor break a stretch.
    fn warn_if_dead(
        &self,
        signal: &Signal,
        (least, lasting, how): (f64, usize, &str),
        torque: &[f64],
        findings: &mut Findings,
    ) {
        if torque.is_empty() {
            return;
        }
        let (time, every) = (&self.log.timeline.time, self.rows_in(1.0));
        let samples = || (signal.first_row..time.len()).step_by(every).zip(signal.values.iter().step_by(every));
        let under_load = 0.2 * samples().map(|(row, _)| torque[row]).fold(0.0, f64::max);
        let loaded: Vec<_> = samples().filter(|(row, _)| torque[*row] > under_load).collect();
        if let Some(dead) = loaded.split(|(_, value)| **value >= least).find(|dead| dead.len() >= lasting) {
            let [from, to] = [dead[0].0, dead[dead.len() - 1].0].map(|row| seconds(time[row]));
            let (name, place) = (signal.name, self.place);
            findings.warn(format!(
                "{name} {how}{place} from {from} to {to}, while the engine is under load; check that it was being read."
            ));
        }
    }

    fn warn_of_dropout(&self, signal: &Signal, gas: Gas, witness: &[f64], findings: &mut Findings) {
        // A catalyst that lights off takes CO or THC down within seconds, but not to zero itself.
        let floor = if gas.follows_load() { 0.02 } else { 0.0 };
        if let Some(row) = dropout(signal.values, witness, self.rows_in(1.0), (10e-6, floor)) {
            self.name_dropout(signal, row, findings);
        }
    }

    fn name_dropout(&self, signal: &Signal, row: usize, findings: &mut Findings) {
        let (name, place, time) = (signal.name, self.place, &self.log.timeline.time);
        let at = seconds(time[(signal.first_row + row).min(time.len() - 1)]);
        findings.warn(format!(
            "{name} drops to nothing at {at}{place}, while the engine runs on as before; check that it was being read."
        ));
    }

    fn flow(&self, signal: &Signal, torque: &[f64], findings: &mut Findings) {
        let (name, place, (low, high)) = (signal.name, self.place, simd::extremes(signal.values));
        let lasting = if self.log.route == Route::Fuel { DEAD_FROM } else { FLOW_DEAD_FROM };
        self.warn_if_dead(signal, (0.02 * high, lasting, "is next to nothing"), torque, findings);
        // A CVS holds its flow steady, whatever the engine does.
        if self.log.route == Route::Dilute {
            if low < 0.02 * high {
                self.name_dropout(
                    signal,
                    signal.values.iter().position(|own| *own < 0.02 * high).unwrap_or(0),
                    findings,
                );
            }
            return;
        }
        self.warn_if_stuck(signal, torque, &|_| true, findings);
        let held = simd::count(signal.values, high);
        if is_cut_off(signal.values, (low, high), held) {
            findings.warn(format!(
                "{name} stands at its highest for {held} samples{place}, as if cut off there; check its range."
            ));
        }
    }

    /// Adds each range's peak over the samples that it is used for, and gives the readings that are used.
    fn two_ranges(
        &self,
        sources: &Sources,
        pair: [usize; 2],
        switch: f64,
        peaks: &mut Vec<Peak>,
        findings: &mut Findings,
    ) -> Vec<f64> {
        let [low, high] = pair.map(|index| {
            let all = sources.signals[index].as_deref().unwrap_or_default();
            self.log.timeline.aligned(all.into(), sources.analyzers[index].delay(), &sources.span)
        });
        let both = || low.iter().zip(high.iter()).map(|(low, high)| (*low <= switch, *low, *high));
        for (index, is_low) in pair.into_iter().zip([true, false]) {
            let values: Vec<f64> =
                both().filter(|own| own.0 == is_low).map(|own| if is_low { own.1 } else { own.2 }).collect();
            let (analyzer, name) = (&sources.analyzers[index], sources.analyzers[index].name());
            if !values.is_empty() {
                peaks.push(self.analyzer(analyzer, &Signal { name: &name, values: &values, first_row: 0 }, findings));
            }
        }
        let [of_low, of_high] = pair.map(|index| &sources.analyzers[index]);
        if self.log.column_of(of_low).name == self.log.column_of(of_high).name {
            findings.note(format!("Both ranges of {} are read from one column.", of_low.name()));
            // Then the analyzer may never have changed its range.
            let highest = simd::extremes(&high).1;
            let is_at_low_top = of_low.range.is_some_and(|top| at_most(top, highest) && highest < 1.2 * top);
            if let Some(peak) =
                peaks.last_mut().filter(|_| highest > switch && is_at_low_top && simd::count(&high, highest) > 1)
            {
                peak.is_clipped = true;
            }
        }
        if both().filter(|(is_low, _, high)| *is_low && *high > 2.0 * switch).count() >= self.rows_in(2.0) {
            let (name, place) = (sources.analyzers[pair[0]].name(), self.place);
            findings.warn(format!("The low range of {name} is used{place} while the high one reads over twice the switch point; check both and their delays."));
        }
        both().map(|(is_low, low, high)| if is_low { low } else { high }).collect()
    }

    fn analyzer(&self, analyzer: &Analyzer, signal: &Signal, findings: &mut Findings) -> Peak {
        let (name, place, (low, high)) = (signal.name, self.place, simd::extremes(signal.values));
        let is_at_top = |reading: f64| analyzer.range.is_some_and(|range| at_most(range, reading));
        let held = simd::count(signal.values, high);

        if !is_at_top(high) && is_cut_off(signal.values, (low, high), held) {
            let top = X.written(high, "umol/mol");
            findings.warn(format!(
                "{name} stands at its highest, {top}, for {held} samples{place}, as if cut off there; check its range."
            ));
        }
        if let Some(drift) = &analyzer.drift {
            warn_of_unlikely_checks(&format!("{name}{place}"), drift, high, findings);
        }
        if high < 0.0 && low < -2e-6 || low < -5e-6 && low < -high {
            findings
                .warn(format!("{name} reads further below zero than above it{place}; check its sign and its zero."));
        } else if low < -5e-6 && low < -0.02 * high {
            let low = X.written(low, "umol/mol");
            findings.warn(format!("{name} reads down to {low}{place}, which lowers its mass; check its zero."));
        }
        let most_in_air = match analyzer.gas {
            Gas::Co2 => 2000e-6,
            Gas::Nox | Gas::No | Gas::No2 | Gas::N2o | Gas::Nh3 => 2e-6,
            _ => 20e-6,
        };
        if !analyzer.gas.is_of_balance() && analyzer.background.as_ref().is_some_and(|air| air.reading() > most_in_air)
        {
            findings
                .warn(format!("The background of {name}{place} is far more than air holds; check it and its unit."));
        }
        let is_clipped = is_at_top(high) && held > 1;
        let only_value = (low == high && analyzer.bag.is_none()).then_some(high);
        let span_gas = analyzer.drift.as_ref().map_or(0.0, |drift| drift.reference[1]);
        let lacks = if low < -high && low < -(0.02 * span_gas).max(5e-6) {
            Some("that are not further below zero than above it")
        } else if analyzer.gas == Gas::Nox && only_value == Some(0.0) && !self.log.is_of_means {
            Some("that are not all exactly 0")
        } else {
            None
        };
        let share_of_range = analyzer.range.map(|range| high / range);
        Peak { gas: analyzer.gas, share_of_range, is_clipped, only_value, lacks }
    }
}
