//! When CSV rows were made. They have no clock, so that is told from when they come and from the instrument's pace.
//!
//! The first row after a stall may be new, or the oldest of a backlog. Only the rows behind it show which, so it is
//! held until they no longer come faster than the instrument makes them.

use super::message::Sample;

/// In seconds: how far back rows that come together are spread, unless the pace says that they took longer.
const SPREAD: f64 = 0.5;
/// A stall is a wait of over this many seconds, and of over twice the usual one.
const STALL: f64 = 0.5;
/// The pace is known after this many waits, and is that of about the last so many seconds.
const FEWEST_WAITS: u32 = 4;
const MEMORY: f64 = 10.0;
/// In seconds: the least time over which a backlog's rate is judged.
const LOOK: f64 = 0.25;
/// Rows that come this many times as fast as they are made are a backlog.
const FASTER: f64 = 1.25;
/// Of values, so that a backlog's memory is bounded.
const MOST_HELD: usize = 200_000;

#[derive(Default)]
pub struct RowTimes {
    /// When the last row that was given out was made.
    last: Option<f64>,
    waits: u32,
    /// Of the recent past, fading with age: its seconds, its rows and its longest wait.
    span: f64,
    rows: f64,
    longest_wait: f64,
    /// Each has the time at which it came.
    held: Vec<Sample>,
    /// When the held rows were last counted, and how many there were.
    counted: (f64, usize),
}

impl RowTimes {
    /// In seconds to a row.
    fn pace(&self) -> Option<f64> {
        (self.waits >= FEWEST_WAITS && self.span > STALL).then(|| self.span / self.rows)
    }

    /// Takes rows that have come together, and gives those whose time is known.
    pub fn push(&mut self, mut rows: Vec<Sample>, now: f64) -> Vec<Sample> {
        let mut timed = self.release(now);
        if rows.is_empty() {
            return timed;
        }
        let (wait, count) = (self.last.map_or(SPREAD, |last| now - last), rows.len() as f64);
        let is_stalled = !self.held.is_empty() || wait > STALL.max(2.0 * self.longest_wait);
        if let Some(pace) = self.pace().filter(|_| is_stalled) {
            if self.held.is_empty() {
                self.counted = (now, rows.len());
            } else if self.held.len() * rows[0].values.len() > MOST_HELD {
                // These are the backlog's oldest, so they follow on from the last row before it.
                let end = now - wait + pace * self.held.len() as f64;
                self.held.iter_mut().for_each(|row| row.time = row.time.min(end));
                timed.extend(self.flush(now));
                self.counted = (now, 0);
            }
            self.held.extend(rows.into_iter().map(|row| Sample { time: now, ..row }));
            return timed;
        }
        let step = wait.min(SPREAD.max(count * self.pace().unwrap_or(0.0))) / count;
        for (later, row) in rows.iter_mut().rev().enumerate() {
            row.waited = step * later as f64;
            row.time = now - row.waited;
        }
        if self.last.replace(now).is_some() {
            let kept = MEMORY / (MEMORY + wait);
            (self.span, self.rows) = (self.span * kept + wait, self.rows * kept + count);
            (self.longest_wait, self.waits) = (wait.max(self.longest_wait * kept), self.waits.saturating_add(1));
        }
        timed.extend(rows);
        timed
    }

    /// When to call [`Self::release`], if rows are held.
    pub fn due(&self) -> Option<f64> {
        (!self.held.is_empty()).then(|| self.counted.0 + LOOK.max(self.longest_wait / 2.0))
    }

    /// The held rows, once their backlog has ended.
    pub fn release(&mut self, now: f64) -> Vec<Sample> {
        let (Some(pace), Some(last), true) = (self.pace(), self.last, self.due().is_some_and(|due| now >= due)) else {
            return Vec::new();
        };
        let (since, before) = std::mem::replace(&mut self.counted, (now, self.held.len()));
        let is_draining = (self.held.len() - before) as f64 > (FASTER * (now - since) / pace).round();
        // More rows than the stall can account for are a new pace.
        if is_draining && (self.held.len() as f64) < FASTER * (now - last) / pace {
            return Vec::new();
        }
        if self.held.len() == 1 {
            // No backlog: the instrument may have slowed, so waits like this one come to count as usual.
            self.longest_wait *= 2.0;
        }
        self.flush(now)
    }

    /// The held rows, counted back from the last of them.
    pub fn flush(&mut self, now: f64) -> Vec<Sample> {
        let mut rows = std::mem::take(&mut self.held);
        let (Some(pace), Some(last), Some(newest)) = (self.pace(), self.last, rows.last()) else { return rows };
        let (mut time, even) = (newest.time, (newest.time - last) / rows.len() as f64);
        // Too few to fill the stall, and the instrument was silent for some of it.
        let step = if even < FASTER * pace { even } else { pace };
        self.last = Some(time);
        for row in rows.iter_mut().rev() {
            row.time = row.time.min(time).max(last);
            (row.waited, time) = (now - row.time, row.time - step);
        }
        rows
    }
}
