//! A test's reference cycle, and where it lies on a log's clock.

use std::borrow::Cow;

use super::tables::REFERENCE;
use crate::framework::Columns;
use crate::framework::prelude::*;
use crate::procedures::mass_and_work::work::is_zero_load;
use crate::procedures::timeline::Timeline;
use crate::vocabulary::engine::{SPEED, TORQUE};
use crate::vocabulary::test_interval::{END, START, TIME};

pub struct Reference<'a> {
    pub columns: Columns<'a>,
    /// Rising.
    pub time: Cow<'a, [f64]>,
}

impl<'a> Reference<'a> {
    pub fn of(given: &'a Given<'a>, findings: &mut Findings) -> Result<Option<Self>> {
        if !given.has_table(&REFERENCE) {
            return Ok(None);
        }
        let columns = given.columns(&REFERENCE, findings)?;
        Timeline::of(&columns)?;
        Ok(Some(Self { time: columns.get(&TIME)?, columns }))
    }

    /// The log's time when the cycle's is zero. A cycle that lies within the test interval as it is shares its clock;
    /// any other starts with the interval.
    pub fn offset(&self, log: &[f64], interval: Reading) -> f64 {
        /// A cycle counts from 0 or from 1, and an interval leaves its end out.
        const SLACK: f64 = 1.0 + 1e-6;
        let start = interval.maybe(&START).map_or(log[0], Si::to_si);
        let end = interval.maybe(&END).map_or(log[log.len() - 1], Si::to_si);
        let (first, last) = (self.time[0], self.time[self.time.len() - 1]);
        if start <= first + SLACK && last <= end + SLACK { 0.0 } else { start - first }
    }

    /// Marks the rows of a log that are at, or between, its zero-load idle points.
    pub fn mark_zero_load(&self, log: &[f64], offset: f64, idle: Frequency, marked: &mut [bool]) -> Result<()> {
        let (speeds, torques) = (self.columns.get(&SPEED)?, self.columns.get(&TORQUE)?);
        let is_idle = |point: usize| is_zero_load(speeds[point], torques[point], idle);
        for point in (1..self.time.len()).filter(|point| is_idle(point - 1) && is_idle(*point)) {
            let row_at = |time: f64| log.partition_point(|own| *own < time + offset);
            marked[row_at(self.time[point - 1] - 1e-6)..row_at(self.time[point] + 1e-6)].fill(true);
        }
        Ok(())
    }
}
