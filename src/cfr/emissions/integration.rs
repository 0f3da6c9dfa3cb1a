//! Integration over the samples of a test interval, 1065.650(a).

use std::ops::Range;

use crate::support::simd::{self, LANES, Lanes};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    Rectangular,
    Trapezoidal,
}

/// Some consecutive samples of a log.
#[derive(Clone, Debug)]
pub struct Span<'a> {
    /// Of the whole log, rising.
    pub time: &'a [f64],
    /// Not empty.
    pub rows: Range<usize>,
    pub rule: Rule,
    /// The seconds that the last sample stands for under the rectangular rule.
    pub last_step: f64,
}

impl Span<'_> {
    /// The seconds that a sample is multiplied by.
    #[inline(always)]
    pub fn weight(&self, row: usize) -> f64 {
        let is_last = row + 1 == self.rows.end;
        match self.rule {
            Rule::Rectangular if is_last => self.last_step,
            Rule::Rectangular => self.time[row + 1] - self.time[row],
            Rule::Trapezoidal => {
                (self.time[row + usize::from(!is_last)] - self.time[row - usize::from(row > self.rows.start)]) / 2.0
            }
        }
    }

    /// Of a run of rows, with zero in the lanes past its end.
    #[inline(always)]
    pub fn weights(&self, rows: &Range<usize>) -> Lanes {
        if rows.len() == LANES && rows.start > self.rows.start && rows.end < self.rows.end {
            let next = simd::load(self.time, &(rows.start + 1..rows.end + 1));
            return match self.rule {
                Rule::Rectangular => next - simd::load(self.time, rows),
                Rule::Trapezoidal => 0.5 * (next - simd::load(self.time, &(rows.start - 1..rows.end - 1))),
            };
        }
        simd::gather(&(rows.start..rows.start + LANES), &mut |row| if row < rows.end { self.weight(row) } else { 0.0 })
    }

    pub fn duration(&self) -> f64 {
        let between = self.time[self.rows.end - 1] - self.time[self.rows.start];
        if self.rule == Rule::Rectangular { between + self.last_step } else { between }
    }

    pub fn integral(&self, value: &mut dyn FnMut(usize) -> f64) -> f64 {
        self.rows.clone().map(|row| value(row) * self.weight(row)).sum()
    }
}
