//! The verifications of gas analyzers and their sample conditioning, 1065.305 and 1065.342 to 1065.378.

use super::statistics::{rms, standard_deviation};
use crate::error::Result;

/// The least share of NO₂ that a converter or a chiller must let be measured, 1065.378(c) and 1065.376(c).
pub const LEAST_NO2_MEASURED: f64 = 0.95;
/// What a dryer may leave above its specification, in kelvins of dewpoint or else in mol/mol, 1065.342(d)(7).
pub const DRYER_DEWPOINT_MARGIN: f64 = 2.0;
pub const DRYER_WATER_MARGIN: f64 = 0.002;
/// The driest gas whose interference may be scaled up, 1065.355(d)(9).
pub const LEAST_WATER_TO_SCALE: f64 = 0.025;

/// 1065.378(d)(4), whose equation is a picture. This is that of 86.123-78(a)(11), which has the same steps.
/// Each pair is the reading with the ozonator off, and then with it on.
pub fn converter_efficiency([no_off, no_on]: [f64; 2], [nox_off, nox_on]: [f64; 2]) -> f64 {
    1.0 + (nox_on - nox_off) / (no_off - no_on)
}

/// A reading per mole of dry gas, 1065.376(d)(2)(viii).
pub fn dry(reading: f64, water: f64) -> f64 {
    reading / (1.0 - water)
}

/// A reading over its bottle's concentration, once `water` has diluted that; 1065.360(d)(12)(ii), 1065.365(d)(9).
pub fn response_factor(reading: f64, bottle: f64, water: f64) -> f64 {
    dry(reading, water) / bottle
}

/// An interference at the level expected in testing, from the level used; 1065.355(d)(9), 1065.372(d)(7).
pub fn scaled_interference(observed: f64, expected: f64, used: f64) -> f64 {
    observed * expected / used
}

/// As a share of the reference.
pub fn difference(value: f64, reference: f64) -> f64 {
    (value - reference) / reference
}

/// 1065.305(d)(9)(ii).
pub fn repeatability(errors: &[f64]) -> Result<f64> {
    Ok(2.0 * standard_deviation(errors)?)
}

/// From the standard deviations of a zero signal, 1065.305(d)(9)(iii).
pub fn noise(deviations: &[f64]) -> Result<f64> {
    Ok(2.0 * rms(deviations)?)
}
