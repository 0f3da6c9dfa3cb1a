//! One shift-day's points, in SI.

use std::ops::Range;

use crate::cfr::off_cycle::exclusions::Reason;
use crate::cfr::off_cycle::standards::Pollutant;
use crate::cfr::off_cycle::windows::{GAP, Steps};

pub struct Day {
    /// From 1, through all the logs.
    pub number: usize,
    pub time: Vec<f64>,
    /// `None` for a point that is included.
    pub reasons: Vec<Option<Reason>>,
    pub speed: Vec<f64>,
    pub ambient: Vec<f64>,
    pub elevation: Vec<f64>,
    /// The rate of CO₂, or positive power.
    pub load: Vec<f64>,
    /// In the order of [`Pollutant`]; empty for one that is not measured.
    pub rates: [Vec<f64>; 4],
}

/// Excluded points with one reason, or time that has no points.
pub struct Stretch {
    pub reason: Reason,
    pub from: f64,
    pub to: f64,
}

impl Day {
    pub fn named(&self, what: &str) -> String {
        format!("{what}, day {}", self.number)
    }

    pub fn rate(&self, pollutant: Pollutant) -> &[f64] {
        &self.rates[pollutant as usize]
    }

    pub fn included(&self, points: Range<usize>) -> impl DoubleEndedIterator<Item = usize> {
        points.filter(|point| self.reasons[*point].is_none())
    }

    pub fn steps(&self) -> Steps<'_> {
        Steps::new(&self.time, &|point| self.reasons[point].is_none())
    }

    pub fn all(&self) -> Range<usize> {
        0..self.time.len()
    }

    /// The points from one time up to another.
    pub fn between(&self, from: f64, to: f64) -> Range<usize> {
        self.time.partition_point(|time| *time < from)..self.time.partition_point(|time| *time < to)
    }

    /// In order of time. A gap has no reading, unless it lies within a stop or a zero check.
    pub fn exclusions(&self) -> Vec<Stretch> {
        let mut all: Vec<Stretch> = Vec::new();
        let mut add = |reason: Option<Reason>, from: f64, to: f64| match (reason, all.last_mut()) {
            (Some(reason), Some(last)) if last.reason == reason && last.to == from => last.to = to,
            (Some(reason), _) => all.push(Stretch { reason, from, to }),
            (None, _) => {}
        };
        for (point, (time, reason)) in self.time.iter().copied().zip(self.reasons.iter().copied()).enumerate() {
            let next = self.time.get(point + 1).map_or(time + 1.0, |next| *next);
            if next - time > GAP && !self.is_paused_after(point) {
                add(reason, time, time + 1.0);
                add(Some(Reason::NoReading), time + 1.0, next);
            } else {
                add(reason, time, next);
            }
        }
        all
    }

    /// Whether a gap after the point would lie within a stop or a zero check.
    pub fn is_paused_after(&self, point: usize) -> bool {
        matches!(self.reasons[point], Some(Reason::EngineOff | Reason::Zeroing))
            && self.reasons.get(point + 1) == Some(&self.reasons[point])
    }
}
