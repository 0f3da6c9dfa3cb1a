//! Work from the primary output shaft, 1065.650(d).

use std::f64::consts::TAU;

use crate::support::simd::Real;

/// One sample, time-aligned and in SI.
#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    pub speed: f64,
    pub torque: f64,
    pub accessories: f64,
    pub is_cranking: bool,
    /// In a period of two or more reference zero-load idle points.
    pub is_zero_load: bool,
}

/// (d)(2) and (3).
#[inline(always)]
pub fn net_power<R: Real>(speed: R, torque: R, accessories: R) -> R {
    R::from(TAU) * speed * torque - accessories
}

impl Point {
    #[inline(always)]
    pub fn net_power(&self) -> f64 {
        net_power(self.speed, self.torque, self.accessories)
    }

    /// (d)(2) to (6).
    #[inline(always)]
    pub fn counted_power(&self, has_storage: bool) -> f64 {
        let power = self.net_power();
        if self.is_cranking || self.is_zero_load || power < 0.0 && !has_storage { 0.0 } else { power }
    }

    fn net_torque(&self) -> f64 {
        if self.speed > 0.0 { self.net_power() / (TAU * self.speed) } else { self.torque }
    }
}

/// The mean power between two samples by (d)(8), which counts only the part where the torque is positive.
pub fn mean_power(from: &Point, to: &Point, has_storage: bool) -> f64 {
    if from.is_cranking || from.is_zero_load && to.is_zero_load {
        return 0.0;
    }
    let (powers, torques) = ([from, to].map(Point::net_power), [from, to].map(Point::net_torque));
    if has_storage {
        return (powers[0] + powers[1]) / 2.0;
    }
    let share = match torques {
        [first, second] if first * second < 0.0 => first.max(second) / (first - second).abs(),
        _ => 1.0,
    };
    (powers[0].max(0.0) + powers[1].max(0.0)) / 2.0 * share
}
