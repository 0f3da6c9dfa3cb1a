//! An analyzer's response to steps of gas, 1065.308 and 1065.309. Times are in seconds.

use std::ops::Range;

use super::statistics::{furthest_from_zero, mean};

pub const CYCLES: f64 = 7.0;
pub const LONGEST_RISE: f64 = 10.0;
/// Of a rise or fall time and the frequency, (c)(1).
pub const LEAST_PRODUCT: f64 = 5.0;
/// In Hz, (c)(2).
pub const FAST_ENOUGH: f64 = 5.0;
/// Of the analyzer's range, (d)(2).
pub const LEAST_STEP: f64 = 0.2;
/// Of the step, (g)(3).
pub const STABLE_WITHIN: f64 = 0.005;

pub struct Log<'a> {
    pub time: &'a [f64],
    pub readings: &'a [f64],
    /// Samples further apart than this have a gap between them.
    pub longest_step: f64,
}

/// The response to one switch of the valve.
#[derive(Clone, Copy)]
pub struct Edge {
    /// When the valve switched.
    pub start: f64,
    /// The stable reading before it, and the change to the one after.
    pub from: f64,
    pub step: f64,
    /// From the switch to 10, 50 and 90 % of the step.
    pub crossings: [f64; 3],
    /// As shares of the step: how far the reading still moved on near the end, and the furthest that it strayed there.
    pub creep: f64,
    pub scatter: f64,
    /// How often the reading changed on its way, and how long those changes took.
    pub updates: (f64, f64),
}

/// Why a response cannot be timed.
#[derive(Clone, Copy, PartialEq)]
pub enum Flaw {
    Brief,
    Unclear,
    Gap,
}

impl Edge {
    /// t10-90, or t90-10.
    pub fn duration(&self) -> f64 {
        self.crossings[2] - self.crossings[0]
    }
}

impl Log<'_> {
    /// The mean of a tenth of a hold, counted back from its last, which is the stable reading.
    pub fn level(&self, hold: &Range<usize>, back: usize) -> f64 {
        let tenth = hold.len().div_ceil(10);
        let end = hold.end.saturating_sub(back * tenth).max(hold.start + tenth);
        mean(&self.readings[end - tenth..end]).unwrap_or(f64::NAN)
    }

    /// The response in `hold`, which follows `before`. Crossings are interpolated, as (e)(1) allows.
    pub fn edge(&self, before: &Range<usize>, hold: &Range<usize>) -> Result<Edge, Flaw> {
        if hold.len() < 3 {
            return Err(Flaw::Brief);
        }
        let (time, from) = (self.time, self.level(before, 0));
        let (start, step) = (time[hold.start], self.level(hold, 0) - from);
        let share = |row: usize| (self.readings[row] - from) / step;
        let scatter = furthest_from_zero((hold.end - hold.len().div_ceil(5)..hold.end).map(|row| share(row) - 1.0));
        // Each is the last row short of its level. Working outwards from 50 % passes over a pulse from the valve.
        let first = hold.start - 1;
        let middle = (first..hold.end - 1).rfind(|row| share(*row) < 0.5).ok_or(Flaw::Unclear)?;
        let low = (first..=middle).rfind(|row| share(*row) < 0.1).ok_or(Flaw::Unclear)?;
        let high = (middle..hold.end - 1).find(|row| share(row + 1) >= 0.9).ok_or(Flaw::Unclear)?;
        if scatter.is_nan() || scatter.abs() > 0.1 || (first..low).any(|row| share(row) >= 0.5) {
            return Err(Flaw::Unclear);
        } else if [first, low, middle, high].iter().any(|row| time[row + 1] - time[*row] > self.longest_step) {
            return Err(Flaw::Gap);
        }
        let crossing = |(row, level): (usize, f64)| {
            time[row] - start + (time[row + 1] - time[row]) * (level - share(row)) / (share(row + 1) - share(row))
        };
        let mut crossings = [(low, 0.1), (middle, 0.5), (high, 0.9)].map(crossing);
        // Noise lifts a slow tail past 90 % early, so the time that it then spends below counts too.
        let below = (high + 2..hold.end).filter(|row| share(*row) < 0.9);
        crossings[2] += below.map(|row| (time[row] - time[row - 1]).min(self.longest_step)).sum::<f64>();
        // An analog output that is held still carries noise. That is no update, where updates stand clear of it.
        let moved = |row: usize| (share(row) - share(row - 1)).abs();
        let noise = if moved(high + 1) > 10.0 * scatter.abs() { 3.0 * scatter.abs() } else { 0.0 };
        let changes = (low + 2..=high + 1).filter(|row| moved(*row) > noise).count();
        Ok(Edge {
            start,
            from,
            step,
            crossings,
            creep: 1.0 - (self.level(hold, 2) - from) / step,
            scatter: scatter.abs(),
            updates: (changes as f64, time[high + 1] - time[low + 1]),
        })
    }
}
