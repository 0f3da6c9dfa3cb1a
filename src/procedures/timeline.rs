//! A log's time column: its test intervals, its gaps, and signals that lag.

use std::borrow::Cow;
use std::ops::Range;

use crate::cfr::emissions::integration::{Rule, Span};
use crate::error::{RowId, listed};
use crate::framework::Columns;
use crate::framework::prelude::*;
use crate::support::simd::{self, LANES, Lanes};
use crate::support::sorting::sort_numbers;
use crate::units::{at_most, shortest, within};
use crate::vocabulary::test_interval::{END, RULE, START, STEP, TIME};

pub const SAMPLES: Var<f64> = Var::count("samples", "Samples in the test interval").symbol("N");

/// A step this many times the usual one is a gap.
const GAP: f64 = 1.5;
/// 1 Hz, the slowest that Table 1 of 1065.202 allows.
const LONGEST_STEP: f64 = 1.0;
/// 100 kHz.
const SHORTEST_STEP: f64 = 1e-5;
/// 200 Hz. A log of 1 Hz or 10 Hz whose seconds were read as milliseconds is faster.
const SHORTEST_USUAL_STEP: f64 = 0.005;

pub const OFTEN_ENOUGH: Criterion = Criterion::new("Time between samples", "1065.202");

/// The limit on the usual time between samples. A logger's clock may run up to 2 % slow.
pub fn slowest_allowed(step: f64) -> Limit {
    Limit::AtMost(if at_most(step, LONGEST_STEP) || step > 1.02 * LONGEST_STEP {
        LONGEST_STEP
    } else {
        1.02 * LONGEST_STEP
    })
}

pub struct Timeline<'a> {
    pub time: Cow<'a, [f64]>,
    /// The median time between samples.
    pub step: f64,
    table: &'static str,
}

/// The least and the greatest delay of the signals in use, zero among them.
#[derive(Clone, Copy, Default)]
pub struct Reach(f64, f64);

impl Reach {
    pub fn with(self, delay: f64) -> Self {
        Self(self.0.min(delay), self.1.max(delay))
    }
}

pub fn seconds(time: f64) -> String {
    format!("{} s", shortest(time, 12))
}

impl<'a> Timeline<'a> {
    pub fn of(columns: &Columns<'a>) -> Result<Self> {
        let time = columns.get(&TIME)?;
        if let Some(row) = time.windows(2).position(|pair| pair[1] <= pair[0]) {
            let how = if time[row + 1] < time[row] { "runs backwards" } else { "stands still" };
            let message = format!("{how}: found {} after {}", seconds(time[row + 1]), seconds(time[row]));
            return Err(columns.fault(row + 1, Error::about(TIME.name, message)));
        }
        let mut steps: Vec<f64> =
            time.windows(2).step_by(1 + time.len() / 1000).map(|pair| pair[1] - pair[0]).collect();
        sort_numbers(&mut steps);
        let too_short =
            || Error::new("needs two rows or more, to show how often it was recorded").in_table(columns.name);
        let step = *steps.get(steps.len().saturating_sub(1) / 2).ok_or_else(too_short)?;
        if step < SHORTEST_STEP {
            return Err(Error::about(
                TIME.name,
                format!("has samples {} apart, which no test cell records; check its unit", seconds(step)),
            )
            .in_table(columns.name));
        }
        Ok(Self { time, step, table: columns.name })
    }

    /// For rows that are means, and have no times. Each is a second from the next.
    pub fn of_rows(columns: &Columns) -> Self {
        Self { time: (0..=columns.rows.len()).map(|row| row as f64).collect(), step: 1.0, table: columns.name }
    }

    /// Times closer than this are one time, written with different rounding.
    pub fn slack(&self) -> f64 {
        self.step * 1e-4
    }

    /// The samples from `start` up to `end`. Left out, each is as far as the log covers every delayed signal.
    pub fn span(&self, reading: Reading, reach: Reach, findings: &mut Findings) -> Result<Span<'_>> {
        let (time, slack, rule) = (&self.time[..], self.slack(), reading.given.choice(&RULE));
        let (first, last) = (time[0], time[time.len() - 1]);
        let (start, end) = (reading.maybe(&START).map(Si::to_si), reading.maybe(&END).map(Si::to_si));
        for (var, words) in [(&START, "the log's start"), (&END, "the log's end")] {
            if reading.maybe(var).is_none() {
                reading.given.assume(var, || words.to_owned());
            }
        }
        let outside = |var: &Variable, what: String| {
            Err(Error::about(
                var.name,
                format!("{what}, but the log runs from {} to {}", seconds(first), seconds(last)),
            ))
        };
        let before = |limit: f64| time.partition_point(|time| *time < limit);
        let rows = before(start.unwrap_or(first - reach.0) - slack)..match (end, rule) {
            (Some(end), Rule::Rectangular) => before(end - slack),
            (end, _) => before(end.unwrap_or(last - reach.1) + slack),
        };
        if let Some(start) = start.filter(|start| *start <= first - self.step + slack) {
            return outside(&START, format!("is {}", seconds(start)));
        } else if let Some(end) = end.filter(|end| *end > last + GAP * self.step) {
            return outside(&END, format!("is {}", seconds(end)));
        } else if rows.end < rows.start + if rule == Rule::Rectangular { 1 } else { 2 } {
            return outside(&END, "leaves too few samples after the start".to_owned());
        }
        let (from, to) = (time[rows.start], time[rows.end - 1]);
        if from + reach.0 < first - slack {
            return outside(&START, format!("with the delays, needs readings from {}", seconds(from + reach.0)));
        } else if to + reach.1 > last + slack {
            return outside(&END, format!("with the delays, needs readings up to {}", seconds(to + reach.1)));
        } else if end.is_none() && reach.1 > 0.0 || start.is_none() && reach.0 < 0.0 {
            let (from, to) = (seconds(from), seconds(to));
            findings.note(format!(
                "The samples used are those from {from} to {to}, as far as every delayed signal reaches."
            ));
        }
        if let Some(start) = start.filter(|start| from - start > GAP * self.step) {
            findings.warn(format!(
                "There is no sample from {} to {}, so that time counts for nothing.",
                seconds(start),
                seconds(from)
            ));
        }
        findings.check(OFTEN_ENOUGH, STEP.is(si(self.step)), slowest_allowed(self.step));
        if !at_most(SHORTEST_USUAL_STEP, self.step + slack) {
            findings.warn(format!(
                "Table {}: the samples are only {} apart; check the unit of time.",
                self.table,
                STEP.written(self.step, "s")
            ));
        }
        reading.given.rest_on(self.table, (from + reach.0 + slack, to + reach.1 - slack));
        self.name_gaps((start.unwrap_or(from) + reach.0, end.unwrap_or(to) + reach.1), findings);
        // A log may pause after the interval, and that pause is no part of it.
        let last_step = match time.get(rows.end).map(|next| next - to) {
            Some(step) if step <= GAP * self.step => step,
            _ => end.map_or(0.0, |end| end - to).max(self.step),
        };
        Ok(Span { time, rows, rule, last_step })
    }

    #[inline(never)]
    fn name_gaps(&self, (from, to): (f64, f64), findings: &mut Findings) {
        let (time, usual) = (&self.time[..], GAP * self.step + self.slack());
        let length = |pair: &[f64]| pair[1].min(to) - pair[0].max(from);
        let mut gaps: Vec<&[f64]> = Vec::new();
        let mut row = time.partition_point(|time| *time <= from).max(1);
        while row < time.len() && time[row - 1] < to {
            if time[row] - time[row - 1] > usual && length(&time[row - 1..]) > usual {
                gaps.push(&time[row - 1..=row]);
            }
            row += 1;
        }
        if let Some(longest) = gaps.iter().map(|pair| length(pair)).reduce(f64::max) {
            let places = listed(gaps.iter().map(|pair| format!("from {} to {}", seconds(pair[0]), seconds(pair[1]))));
            findings.warn(format!(
                "Table {} has a gap {places}, where samples are otherwise {} apart. The readings beside a gap stand for it.",
                self.table,
                STEP.written(self.step, "s")
            ));
            let limit = Limit::AtMost(LONGEST_STEP + self.slack());
            findings.check(OFTEN_ENOUGH.named("Longest gap in the log"), STEP.is(si(longest)), limit);
        }
    }

    /// The rows that a span's readings of a delayed signal are interpolated from.
    pub fn rows_read(&self, span: &Span, delay: f64) -> Range<usize> {
        let (from, to) =
            (self.time[span.rows.start] + delay + self.slack(), self.time[span.rows.end - 1] + delay - self.slack());
        self.time.partition_point(|time| *time <= from).saturating_sub(1)
            ..self.time.len().min(self.time.partition_point(|time| *time < to) + 1)
    }

    /// The readings of a delayed signal that belong to a span's rows.
    pub fn aligned<'b>(&self, values: Cow<'b, [f64]>, delay: f64, span: &Span) -> Cow<'b, [f64]> {
        match values {
            Cow::Borrowed(all) if delay == 0.0 => all[span.rows.clone()].into(),
            all => {
                let mut signal = self.delayed(&all, delay, span.rows.start);
                span.rows.clone().map(|row| signal.at(row)).collect()
            }
        }
    }

    /// A signal whose reading at t + `delay` belongs to t, for reading from row `first` onwards.
    pub fn delayed<'b>(&'b self, values: &'b [f64], delay: f64, first: usize) -> Delayed<'b> {
        let mut delayed = Delayed { time: &self.time, values, delay, slack: self.slack(), below: 0 };
        delayed.skip_to(first);
        delayed
    }
}

#[derive(Clone)]
pub struct Delayed<'a> {
    time: &'a [f64],
    values: &'a [f64],
    delay: f64,
    slack: f64,
    /// The sample at or before the last time asked for.
    below: usize,
}

impl Delayed<'_> {
    pub fn skip_to(&mut self, row: usize) {
        let passed = self.time.partition_point(|time| *time <= self.time[row] + self.delay);
        self.below = passed.saturating_sub(1).min(self.time.len() - 2);
    }

    /// Interpolates linearly. Rows must be asked for in rising order.
    #[inline(always)]
    pub fn at(&mut self, row: usize) -> f64 {
        if self.delay == 0.0 {
            return self.values[row];
        }
        let (time, wanted, mut below) = (self.time, self.time[row] + self.delay, self.below);
        while below + 2 < time.len() && time[below + 1] <= wanted + self.slack {
            below += 1;
        }
        self.below = below;
        let (past, value) = (wanted - time[below], self.values[below]);
        if past <= self.slack {
            return value;
        }
        value + (self.values[below + 1] - value) * past / (time[below + 1] - time[below])
    }

    /// As [`Self::at`], for a run of rows.
    #[inline(always)]
    pub fn lanes(&mut self, rows: &Range<usize>) -> Lanes {
        if self.delay == 0.0 {
            return simd::load(self.values, rows);
        }
        // In an evenly timed log, each sample falls between the next pair of readings.
        let (below, above) = (self.below + 1..self.below + 1 + LANES, self.below + 2..self.below + 2 + LANES);
        if rows.len() == LANES && above.end <= self.time.len() {
            let (from, to) = (simd::load(self.time, &below), simd::load(self.time, &above));
            let (past, step, slack) =
                (simd::load(self.time, rows) + self.delay - from, to - from, Lanes::splat(self.slack));
            if ((past + slack).simd_ge(Lanes::ZERO) & (past + slack).simd_lt(step)).all() {
                self.below += LANES;
                let (value, is_between) = (simd::load(self.values, &below), past.simd_gt(slack));
                return match is_between.any() {
                    true => value + (is_between & ((simd::load(self.values, &above) - value) * past / step)),
                    false => value,
                };
            }
        }
        simd::gather(rows, &mut |row| self.at(row))
    }
}

/// N and Δt, for the working.
pub fn terms(span: &Span) -> [Term; 2] {
    let steps = span.rows.len() - usize::from(span.rule == Rule::Trapezoidal);
    [SAMPLES.is(span.rows.len() as f64), STEP.is(si(span.duration() / steps as f64))]
}

/// For a criterion that holds throughout a test: a stretch that was not recorded does not show it.
/// Rows that were left out or skipped are accounted for as such.
pub fn check_unbroken(criterion: Criterion, times: &[(RowId, f64)], findings: &mut Findings) {
    let step = |pair: &[(RowId, f64)]| (pair[1].1 - pair[0].1) / f64::from(pair[1].0.number - pair[0].0.number);
    match times.windows(2).find(|pair| !within(step(pair), 0.0, GAP * LONGEST_STEP)) {
        Some(pair) => {
            let [before, time] = [pair[0].1, pair[1].1].map(seconds);
            findings
                .not_shown(criterion, format!("a sample each second, but {} is at {time}, after {before}", pair[1].0));
        }
        None if times.is_empty() => findings.not_checked(criterion, "the table has no time"),
        None => findings.does_not_apply(criterion),
    }
}
