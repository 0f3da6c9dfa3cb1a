//! Quantities as refusals and warnings write them.

use crate::units::{Frequency, Pressure, Temperature, shortest};

pub(super) fn in_kpa(pressure: Pressure) -> String {
    format!("{} kPa", shortest(pressure.value / 1e3, 7))
}

pub(super) fn in_celsius(temperature: Temperature) -> String {
    format!("{} °C", shortest(((temperature.value - 273.15) * 1e9).round() / 1e9, 7))
}

pub fn in_rpm(speed: Frequency) -> String {
    format!("{} r/min", shortest(speed.value * 60.0, 6))
}
