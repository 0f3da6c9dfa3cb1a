//! Weighing PM filters: 1065.190, 390, 590 and 595. Limits are in SI.

use crate::units::{Density, Mass};

/// The middle of the temperatures of 1065.190(d)(1), and the dewpoint of (d)(2).
pub const ROOM_TEMPERATURE: f64 = 295.15;
pub const ROOM_DEWPOINT: f64 = 282.65;
/// 1065.390(d).
pub const LONGEST_SESSION: f64 = 80.0 * 3600.0;
/// From this density up, a substitution weight is not corrected for buoyancy, 1065.590(j).
pub const DENSE_WEIGHT: f64 = 2000.0;

/// How far a reference filter may move, given the net mass expected at the standard, 1065.390(d).
pub fn reference_tolerance(expected: Option<f64>) -> f64 {
    (0.1 * expected.unwrap_or(0.0)).max(10e-9)
}

/// The least time to stabilize a filter that holds this much PM, 1065.590(e) and 1065.595(e).
pub fn least_stabilization(loading: Option<f64>) -> f64 {
    if loading.is_some_and(|mass| mass < 400e-9) { 30.0 * 60.0 } else { 60.0 * 60.0 }
}

/// 1065.590(j)(7).
pub fn by_substitution(reading: Mass, [first, second]: [Mass; 2], weight: Mass) -> Mass {
    reading - (first + second) / 2.0 + weight
}

/// What a true balance reads for a weight of this `density`: 1065.690(e), solved for the reading.
pub fn apparent_mass(mass: Mass, density: Density, air: Density, span_weight: Density) -> Mass {
    mass * ((1.0 - (air / density).value) / (1.0 - (air / span_weight).value))
}
