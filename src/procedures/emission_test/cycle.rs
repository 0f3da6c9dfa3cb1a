//! A test's intervals together.

use super::interval::Interval;
use super::species::Emission;
use crate::cfr::emissions::composite::{Durations, weighted_ratio};

pub struct Cycle {
    /// Not empty.
    pub intervals: Vec<Interval>,
    pub durations: Durations,
}

impl Cycle {
    pub fn weight(&self, interval: &Interval) -> f64 {
        self.durations.weight(interval.weighting_factor, interval.duration)
    }

    /// The composite of some mass over work. `None` where an interval lacks the mass or a torque, or there is no work.
    pub fn per_work(&self, mass: &dyn Fn(&Interval) -> Option<f64>) -> Option<f64> {
        let term = |interval: &Interval| {
            Some((self.weight(interval), mass(interval)?, interval.has_torque.then_some(interval.work)?))
        };
        weighted_ratio(self.intervals.iter().map(term).collect::<Option<Vec<_>>>()?.into_iter())
    }

    pub fn is_balanced_by(&self, emission: Emission) -> bool {
        self.intervals.iter().any(|interval| interval.balanced.contains(&emission))
    }

    /// Whether a negative mass counts as zero in this emission's result, 1065.650(g).
    pub fn is_clipped(&self, emission: Emission) -> bool {
        self.intervals.len() > 1 || emission.parts().len() > 1
    }

    /// The brake-specific result, corrected for drift.
    pub fn result(&self, emission: Emission) -> Option<f64> {
        self.per_work(&|interval| match &interval.masses.corrected {
            masses if self.is_clipped(emission) => masses.at_least_zero(emission),
            masses => masses.get(emission),
        })
    }

    /// The composite work, or the composite power over this interval's duration.
    pub fn composite_work(&self, interval: &Interval) -> f64 {
        let terms = self
            .intervals
            .iter()
            .map(|each| (each.weighting_factor, self.durations.weight(each.work, each.duration), 1.0));
        weighted_ratio(terms).unwrap_or(0.0) / self.durations.weight(1.0, interval.duration)
    }
}
