//! What a log's signals say of their instruments: one that stuck, stood at the top of its range, or has a wrong unit.

use std::borrow::Cow;
use std::ops::Range;

use super::analyzers::{Analyzer, find};
use super::inputs::{INTAKE_MASS, Route};
use super::log::Log;
use super::species::Gas;
use crate::cfr::emissions::integration::Span;
use crate::framework::prelude::*;
use crate::procedures::corrections::drift::warn_of_unlikely_checks;
use crate::procedures::timeline::seconds;
use crate::support::simd;
use crate::units::at_most;
use crate::vocabulary::engine::TORQUE;
use crate::vocabulary::exhaust::{FUEL_FLOW, N_EXH, N_INT, X};

/// A signal that holds one value for this many seconds, while the load changes, has stuck.
const STUCK_FROM: f64 = 30.0;
/// The seconds at each end of such a stretch in which the load may already be that of the next mode.
const SETTLING: f64 = 5.0;

/// An analyzer's highest reading.
pub struct Peak {
    pub gas: Gas,
    /// `None` where its range is not given.
    pub share_of_range: Option<f64>,
    /// It stood at the top of its range, so that what it would have read is not known.
    pub is_clipped: bool,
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

/// `columns` has one entry to an analyzer, `None` for a bag.
pub fn screen(
    log: &Log,
    span: &Span,
    (analyzers, columns): (&[Analyzer], &[Option<Cow<[f64]>>]),
    place: &str,
    findings: &mut Findings,
) -> Vec<Peak> {
    let screen = Screen { log, place };
    let torque = log.columns.maybe(&TORQUE).unwrap_or_default();
    let first_row = span.rows.start;
    let mut peaks = Vec::new();
    for (analyzer, column) in analyzers.iter().zip(columns) {
        let bag = [analyzer.bag.unwrap_or_default()];
        let values = column.as_ref().map_or(&bag[..], |values| &values[log.timeline.rows_read(span, analyzer.delay())]);
        let signal = Signal { name: analyzer.gas.name(), values, first_row };
        // A clean engine's CO or hydrocarbons may well read zero throughout.
        screen.warn_if_stuck(&signal, &torque, analyzer.gas == Gas::Co2 || analyzer.gas == Gas::Nox, findings);
        peaks.push(screen.analyzer(analyzer, &signal, findings));
    }
    // A CVS holds its flow steady.
    let flows: &[&Variable] = match log.route {
        Route::Exhaust => &[&N_EXH],
        Route::Intake => &[&N_INT, &INTAKE_MASS],
        Route::Fuel => &[&FUEL_FLOW],
        Route::Dilute => &[],
    };
    if let Some((flow, values)) = flows.iter().find_map(|flow| Some((flow, log.columns.maybe(flow)?))) {
        screen.warn_if_stuck(
            &Signal { name: flow.name, values: &values[span.rows.clone()], first_row },
            &torque,
            true,
            findings,
        );
    }
    if let Some(co2) = find(analyzers, Gas::Co2).and_then(|index| columns[index].as_ref()) {
        screen.warn_if_stuck(
            &Signal { name: TORQUE.name, values: &torque[span.rows.clone()], first_row },
            co2,
            true,
            findings,
        );
    }
    peaks
}

impl Signal<'_> {
    /// The stretches of at least `length` equal values. Only every `length / 2`th value need be looked at to find them.
    fn holds(&self, length: usize) -> Vec<Range<usize>> {
        let (values, stride) = (self.values, (length / 2).max(1));
        let (mut found, mut row) = (Vec::new(), 0);
        while row + stride < values.len() {
            let value = values[row];
            if value != values[row + stride] {
                row += stride;
                continue;
            }
            let start = values[..row].iter().rposition(|own| *own != value).map_or(0, |before| before + 1);
            let end = values[row..].iter().position(|own| *own != value).map_or(values.len(), |after| row + after);
            found.extend((end - start >= length).then_some(start..end));
            row = end.max(row + stride);
        }
        found
    }

    /// Noise keeps a signal off its own peak, unless something cuts it off there. `held` samples are at `peak`.
    fn is_cut_off(&self, held: usize, peak: f64) -> bool {
        if held < 5 || peak <= 0.0 || !self.values.windows(2).any(|pair| pair == [peak; 2]) {
            return false;
        }
        // Far more samples have the peak than have the next value down, which a coarse signal also repeats.
        let next = self.values.iter().copied().filter(|own| *own < peak).fold(f64::NEG_INFINITY, f64::max);
        next.is_finite() && held >= 5 * simd::count(self.values, next) && self.usual_hold(held) < 12.0
    }

    /// How many samples a value lasts, apart from the `held` ones. A coarse or slow instrument repeats itself.
    fn usual_hold(&self, held: usize) -> f64 {
        let changes = self.values.windows(2).filter(|pair| pair[0] != pair[1]).count();
        (self.values.len() - held) as f64 / changes.max(1) as f64
    }
}

impl Screen<'_> {
    fn rows_in(&self, seconds: f64) -> usize {
        (seconds / self.log.timeline.step).round().max(1.0) as usize
    }

    /// `load` is a column of the whole log that the signal should follow.
    fn warn_if_stuck(&self, signal: &Signal, load: &[f64], counts_zero: bool, findings: &mut Findings) {
        let (time, settling) = (&self.log.timeline.time, self.rows_in(SETTLING));
        let in_log = |rows: &Range<usize>| signal.first_row + rows.start..time.len().min(signal.first_row + rows.end);
        let mut holds = signal.holds(self.rows_in(STUCK_FROM).max(2 * settling + 2));
        holds.retain(|rows| counts_zero || signal.values[rows.start] != 0.0);
        if holds.is_empty() {
            return;
        }
        let (usual, (low, high)) = (signal.usual_hold(holds.iter().map(Range::len).sum()), simd::extremes(load));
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

    fn analyzer(&self, analyzer: &Analyzer, signal: &Signal, findings: &mut Findings) -> Peak {
        let (name, place, (low, high)) = (signal.name, self.place, simd::extremes(signal.values));
        let is_at_top = |reading: f64| analyzer.range.is_some_and(|range| at_most(range, reading));
        let held = simd::count(signal.values, high);

        if !is_at_top(high) && signal.is_cut_off(held, high) {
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
        }
        if analyzer.background.is_some_and(|air| air > if analyzer.gas == Gas::Co2 { 2000e-6 } else { 50e-6 }) {
            findings
                .warn(format!("The background of {name}{place} is far more than air holds; check it and its unit."));
        }
        let is_clipped = is_at_top(high) && held > 1;
        Peak { gas: analyzer.gas, share_of_range: analyzer.range.map(|range| high / range), is_clipped }
    }
}
