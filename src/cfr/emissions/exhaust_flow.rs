//! Raw exhaust flow in mol/s from a chemical balance, 1065.655(f) and (g), and 1065.656(f) and (g).

use crate::cfr::constants::{M_C, M_H};
use crate::support::simd::Real;

/// 1065.655(f)(2). `intake`, `raw` and `water` are per mole of dry exhaust.
#[inline(always)]
pub fn from_intake_air<T: Real>(air_flow: T, intake: T, raw: T, water: T) -> T {
    let total = water + 1.0.into();
    air_flow * total / (total + intake - raw)
}

/// 1065.655(f)(3). `carbon_flow` is in kg/s.
#[inline(always)]
pub fn from_fuel<T: Real>(carbon_flow: T, carbon: T, water: T) -> T {
    carbon_flow * (water + 1.0.into()) / (carbon * M_C.value.into())
}

/// 1065.656(f)(3). `flow` is that of carbon and hydrogen together, in kg/s.
pub fn from_fuel_with_hydrogen<T: Real>(flow: T, carbon: T, hydrogen: T, water: T) -> T {
    flow * (water + 1.0.into()) / (carbon * M_C.value.into() + hydrogen * M_H.value.into())
}

/// 1065.655(g)(2). `water` is per mole of diluted exhaust, with its water.
#[inline(always)]
pub fn from_dilute<T: Real>(air_flow: T, dilute_flow: T, intake: T, raw: T, water: T) -> T {
    (raw - intake) * (T::from(1.0) - water) * dilute_flow + air_flow
}
