//! An engine's map and the speeds and torques that 1065.610(a) to (c) take from it.

use std::f64::consts::TAU;

use super::curve::Curve;
use super::{Edition, in_rpm};
use crate::error::{Error, Result};
use crate::units::{Frequency, Power, Torque, at_most, si};

pub fn power(speed: Frequency, torque: Torque) -> Power {
    si(TAU * speed.value * torque.value)
}

pub fn torque_for(power: Power, speed: Frequency) -> Torque {
    si(power.value / (TAU * speed.value))
}

/// Where a curve is highest, and its lowest and highest speeds at 98 % of that.
#[derive(Clone, Copy, Debug)]
pub struct Peak {
    pub at: Frequency,
    pub value: f64,
    /// `None` where fewer than two speeds are at 98 %.
    pub crossings: Option<(Frequency, Frequency)>,
}

impl Peak {
    pub fn of(curve: &Curve) -> Self {
        let (at, value) = curve.peak();
        let crossings = match curve.crossings(0.98 * value)[..] {
            [low, .., high] => Some((si(low), si(high))),
            _ => None,
        };
        Self { at: si(at), value, crossings }
    }

    /// 2024: midway between the crossings, where there are two. 2010: the mapped speed at the peak.
    pub fn speed(&self, edition: Edition) -> Frequency {
        match (edition, self.crossings) {
            (Edition::Y2024, Some((low, high))) => (low + high) / 2.0,
            _ => self.at,
        }
    }

    /// Noise can cross 98 % twice on one flank of a map that stops short of the other.
    pub fn is_one_sided(&self) -> bool {
        self.crossings.is_none_or(|(low, high)| self.at < low || self.at > high)
    }
}

/// Eq. 1065.610-1.
pub fn sum_of_squares(normalized_speed: f64, normalized_power: f64) -> f64 {
    normalized_speed.powi(2) + normalized_power.powi(2)
}

pub struct EngineMap {
    pub torque: Curve,
    /// Interpolated between the powers of the recorded points, as 1065.510(e) asks.
    pub power: Curve,
    pub squares: Curve,
    pub torque_peak: Peak,
    pub power_peak: Peak,
    pub squares_peak: Peak,
    pub edition: Edition,
}

impl EngineMap {
    /// From speeds in r/s and torques in N·m, in any order.
    pub fn new(points: Vec<(f64, f64)>, edition: Edition) -> Result<Self> {
        let strongest = points.iter().max_by(|a, b| (a.0 * a.1).total_cmp(&(b.0 * b.1)));
        let strongest_speed = strongest.map_or(0.0, |point| point.0);
        let torque = Curve::new(points).ok_or_else(|| Error::new("a map needs two different speeds or more"))?;
        let torque = torque.with_drop_in_order(strongest_speed);
        let power = torque.map(|speed, torque| power(si(speed), si(torque)).value);
        let power_peak = Peak::of(&power);
        if power_peak.value <= 0.0 {
            return Err(Error::about("torque", "no row has a positive torque and speed, as a full-load map must"));
        }
        let rated = power_peak.speed(edition).value;
        let squares = power.map(|speed, power| sum_of_squares(speed / rated, power / power_peak.value));
        let (torque_peak, squares_peak) = (Peak::of(&torque), Peak::of(&squares));
        Ok(Self { torque, power, squares, torque_peak, power_peak, squares_peak, edition })
    }

    pub fn max_power(&self) -> Power {
        si(self.power_peak.value)
    }

    pub fn max_torque(&self) -> Torque {
        si(self.torque_peak.value)
    }

    /// f_nPmax, (a)(1)(iii).
    pub fn max_power_speed(&self) -> Frequency {
        self.power_peak.speed(self.edition)
    }

    /// f_nTmax, (c)(3), in its 2024 form under either edition.
    pub fn max_torque_speed(&self) -> Frequency {
        self.torque_peak.speed(Edition::Y2024)
    }

    /// The measured f_ntest, (a)(1)(vi).
    pub fn test_speed(&self) -> Frequency {
        self.squares_peak.speed(self.edition)
    }

    /// The measured T_test of a constant-speed engine, (b)(1)(vii).
    pub fn test_torque(&self) -> Torque {
        si(self.torque.at(self.test_speed().value))
    }

    /// A sweep may stop once the power has halved, 1065.510(b)(5)(i). Such a map is taken on in a straight line to no
    /// torque at high idle. `None` where it stops sooner, or goes that far itself.
    pub fn run_out_to(&self, high_idle: Frequency) -> Option<Self> {
        let end = (high_idle.value, 0.0);
        (self.stops_at_half_power() && self.torque.x_range().1 < end.0).then(|| Self {
            torque: self.torque.extended(end),
            power: self.power.extended(end),
            squares: self.squares.clone(),
            ..*self
        })
    }

    pub fn stops_at_half_power(&self) -> bool {
        // The last point of a sweep that is stopped at half power may lie a little short of it.
        self.power.points().last().is_some_and(|(_, power)| (0.0..=0.52 * self.power_peak.value).contains(power))
    }

    /// The lowest speed below maximum power with 50 % of it, (c)(2).
    pub fn low_speed(&self) -> Option<Frequency> {
        let crossings = self.power.crossings(0.5 * self.power_peak.value);
        crossings.first().filter(|speed| **speed < self.power_peak.at.value).map(|speed| si(*speed))
    }

    /// The highest speed above maximum power with 70 % of it, (c)(2).
    pub fn high_speed(&self) -> Option<Frequency> {
        let crossings = self.power.crossings(0.7 * self.power_peak.value);
        crossings.last().filter(|speed| **speed > self.power_peak.at.value).map(|speed| si(*speed))
    }

    /// Below the map, the torque at its lowest speed, (d)(1). Above it there is none.
    pub fn torque_at(&self, speed: Frequency) -> Result<Torque> {
        self.check_covers(speed).map(|()| si(self.torque.at(speed.value)))
    }

    pub fn power_at(&self, speed: Frequency) -> Result<Power> {
        self.check_covers(speed).map(|()| si(self.power.at(speed.value)))
    }

    /// The length of the "vector" of 1065.510(f)(3)(i); `None` above the map.
    pub fn vector_length(&self, speed: Frequency) -> Option<f64> {
        let power = self.power_at(speed).ok()? / self.max_power();
        Some(sum_of_squares((speed / self.max_power_speed()).value, power.value).sqrt())
    }

    pub fn check_covers(&self, speed: Frequency) -> Result<()> {
        let highest = self.torque.x_range().1;
        if at_most(speed.value, highest) {
            return Ok(());
        }
        let (speed, highest) = (in_rpm(speed), in_rpm(si(highest)));
        let remedy = if self.stops_at_half_power() && self.torque.points().last().is_some_and(|end| end.1 > 0.0) {
            "; give f_nhiidle, and it is taken on to no torque there"
        } else {
            " and is never extrapolated"
        };
        Err(Error::new(format!("{speed} is above the map, which ends at {highest}{remedy}")))
    }

    /// A sweep gives one torque at a speed. A whole log, sorted by speed, jumps up and down.
    pub fn looks_like_one_sweep(&self) -> bool {
        let is_jump = |pair: &[(f64, f64)]| {
            pair[1].1 - pair[0].1 > 0.25 * self.torque_peak.value && pair[1].0 - pair[0].0 < 0.01 * pair[1].0
        };
        !self.torque.points().windows(2).any(is_jump)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A map from (r/s, kW) pairs.
    fn by_power(points: &[(f64, f64)], edition: Edition) -> EngineMap {
        EngineMap::new(points.iter().map(|&(f, kw)| (f, kw * 1e3 / (TAU * f))).collect(), edition).unwrap()
    }

    fn close(speed: Frequency, expected: f64) -> bool {
        (speed.value - expected).abs() < 1e-9
    }

    #[test]
    fn characteristic_speeds_of_a_triangular_power_curve() {
        let points = [(10.0, 20.0), (30.0, 100.0), (40.0, 0.0)];
        let map = by_power(&points, Edition::Y2024);
        // 98 kW is at 29.5 and 30.2; 50 kW at 17.5; 70 kW at 33.
        assert!(close(map.max_power_speed(), 29.85));
        assert!(close(map.low_speed().unwrap(), 17.5) && close(map.high_speed().unwrap(), 33.0));
        // The sums of squares are 0.152231, 2.010076 and 1.795690, so 98 % is at 29.567224 and 31.875195.
        assert!((map.test_speed().value - 30.721_209).abs() < 1e-5);
        assert!(close(by_power(&points, Edition::Y2010).test_speed(), 30.0));
    }

    #[test]
    fn with_one_crossing_the_peak_itself_is_taken() {
        let map = by_power(&[(10.0, 60.0), (20.0, 90.0), (30.0, 100.0)], Edition::Y2024);
        assert!(close(map.max_power_speed(), 30.0) && close(map.test_speed(), 30.0));
        assert!(map.low_speed().is_none() && map.high_speed().is_none() && map.power_peak.is_one_sided());
    }

    #[test]
    fn torque_is_held_below_the_map_and_refused_above_it() {
        let map = EngineMap::new(vec![(20.0, 300.0), (10.0, 100.0)], Edition::Y2024).unwrap();
        assert_eq!([5.0, 15.0, 20.0].map(|speed| map.torque_at(si(speed)).unwrap().value), [100.0, 200.0, 300.0]);
        assert!(map.torque_at(si(20.001)).is_err());
    }
}
