//! The criteria of linearity verification, Table 1 of 1065.307.

use super::regression::Fit;
use crate::units::{Mass, MassRate, Time};

/// A row of Table 1. The offset and SEE are shares of "max".
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Criteria {
    pub offset: f64,
    /// How far the slope may be from 1.
    pub slope: f64,
    pub see: f64,
    pub r2: f64,
    /// Ten, or three where (c)(6) recommends that.
    pub fewest_points: f64,
    /// Whether it is a temperature, which must be absolute.
    pub is_temperature: bool,
    /// What "max" is where (e)(3) says that it is not the largest reference value.
    pub max_is: Option<&'static str>,
}

/// The offset and SEE are in percent, as the table prints them.
const fn row(offset: f64, slope: f64, see: f64, r2: f64) -> Criteria {
    Criteria {
        offset: offset / 100.0,
        slope,
        see: see / 100.0,
        r2,
        fewest_points: 10.0,
        is_temperature: false,
        max_is: None,
    }
}

impl Criteria {
    const fn of_three_points(self) -> Self {
        Self { fewest_points: 3.0, ..self }
    }

    const fn of_temperature(self) -> Self {
        Self { is_temperature: true, ..self.of_three_points() }
    }

    const fn scaled_by(self, max: &'static str) -> Self {
        Self { max_is: Some(max), ..self }
    }
}

const USUAL: Criteria = row(1.0, 0.02, 2.0, 0.990);
const FINE: Criteria = row(1.0, 0.01, 1.0, 0.998);
const GAS_ANALYZER: Criteria = row(0.5, 0.01, 1.0, 0.998);
const SCALE: Criteria = row(0.3, 0.004, 0.4, 0.999);

pub const SPEED: Criteria = row(0.05, 0.02, 2.0, 0.990);
pub const TORQUE: Criteria = USUAL.scaled_by("the peak torque of the lowest-torque engine to be tested");

/// In the table's order, with a GC-ECD after the other laboratory gas analyzers.
pub const TABLE_1: [Criteria; 25] = [
    SPEED,
    TORQUE,
    USUAL.of_three_points().scaled_by("the maximum power of the lowest-power engine, if this gives its torque"),
    USUAL.of_three_points().scaled_by("the maximum current of the lowest-power engine, if this gives its torque"),
    USUAL.of_three_points().scaled_by("the lowest peak voltage of the engines, if this gives their torque"),
    USUAL.scaled_by("the maximum fuel rate of the lowest-power engine"),
    SCALE.scaled_by("the fuel that the lowest-power engine burns at its maximum rate in the shortest interval"),
    USUAL.scaled_by("10 % of the maximum fuel rate of the lowest-power engine that uses DEF"),
    SCALE.scaled_by("10 % of the value for the fuel mass scale"),
    USUAL.scaled_by("the maximum intake-air flow of the lowest-power engine"),
    USUAL,
    USUAL,
    USUAL.scaled_by("the maximum exhaust flow of the lowest-power engine"),
    USUAL,
    row(0.5, 0.02, 2.0, 0.990),
    GAS_ANALYZER,
    GAS_ANALYZER.of_three_points(),
    FINE,
    row(5.0, 0.15, 10.0, 0.950),
    row(5.0, 0.10, 10.0, 0.980).of_three_points(),
    FINE.scaled_by("the typical mass of a PM filter"),
    FINE.of_three_points(),
    row(0.5, 0.01, 0.5, 0.998).of_temperature(),
    FINE.of_temperature(),
    FINE.of_temperature(),
];

/// A DEF scale's m_max over a fuel scale's, (e)(3)(iv).
pub const DEF_SHARE: f64 = 0.1;

/// A fuel scale's m_max, Eq. 1065.307-1. That is a picture; this is the product that the words of (e)(3)(iii) describe.
pub fn fuel_scale_max(highest_rate: MassRate, shortest_interval: Time) -> Mass {
    highest_rate * shortest_interval
}

/// |x_min·(a1 − 1) + a0|, where x_min is the reference value nearest to zero, (e)(2).
pub fn offset(fit: &Fit, nearest_zero: f64) -> f64 {
    (nearest_zero * (fit.a1() - 1.0) + fit.a0()).abs()
}
