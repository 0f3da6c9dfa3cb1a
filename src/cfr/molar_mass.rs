//! The molar mass of humid air, 1065.640(c)(5).

use super::constants::{M_AIR, M_H2O};
use crate::units::MolarMass;

/// How far a constant M_mix may be from the extremes of calibration and testing, (c)(5)(v).
pub const CONSTANT_TOLERANCE: f64 = 0.01;

/// Eq. 1065.640-9.
pub fn humid_air(water_fraction: f64) -> MolarMass {
    M_AIR * (1.0 - water_fraction) + M_H2O * water_fraction
}

/// The amount of water in air that holds this mass of it to a mass of dry air.
pub fn water_of_humidity_ratio(ratio: f64) -> f64 {
    ratio / (ratio + (M_H2O / M_AIR).value)
}

/// Table 3: a calibration dewpoint in °C, its constant M_mix in g/mol, and the lowest and highest
/// dewpoints for testing. `None` is dry air.
pub const TABLE_3: [(Option<f64>, f64, Option<f64>, f64); 8] = [
    (None, 28.96559, None, 18.0),
    (Some(0.0), 28.89263, None, 21.0),
    (Some(5.0), 28.86148, None, 22.0),
    (Some(10.0), 28.81911, None, 24.0),
    (Some(15.0), 28.76224, None, 26.0),
    (Some(20.0), 28.68685, Some(-8.0), 28.0),
    (Some(25.0), 28.58806, Some(12.0), 31.0),
    (Some(30.0), 28.46005, Some(23.0), 34.0),
];
