//! Nonroad compression-ignition engines after model year 2014: 1039.101.
//!
//! Its Table 1 is published as a picture. Two rows are those of 2014 in 1039.102; a user confirms any other.

use super::set::{Cap, Fuel, PER_KILOWATT_HOUR, Part, Pollutant, Standards, whole};
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Application {
    Other,
    GeneratorSet,
    /// Hand-startable, air-cooled and with direct injection, 1039.101(c).
    HandStarted,
}

/// The rows that were not read. Each is in the words that a user confirms it by.
pub const UNDER_8: &str = "Under 8 kW: NOx+NMHC 7.5, PM 0.40, CO 8.0";
pub const FROM_8: &str = "8 to 18 kW: NOx+NMHC 7.5, PM 0.40, CO 6.6";
pub const FROM_37: &str = "37 to 55 kW: NOx+NMHC 4.7, PM 0.03, CO 5.0";
pub const FROM_130: &str = "130 to 560 kW: NOx 0.40, NMHC 0.19, PM 0.02, CO 3.5";
pub const LARGE_GENERATORS: &str = "Generator sets over 560 kW: NOx 0.67, NMHC 0.19, PM 0.03, CO 3.5";
pub const LARGE_OTHERS: &str = "Others over 560 kW: NOx 3.5, NMHC 0.19, PM 0.04, CO 3.5";

/// The caps of NOx, alone or with NMHC, and of PM: 1039.101(d)(1), or else (d)(2).
fn caps(kilowatts: u32, is_generator: bool, are_alternate: bool) -> (&'static str, &'static str) {
    let (primary, alternate) = match kilowatts {
        0..8 => (("10.5", "0.80"), ("10.5", "0.80")),
        8..19 => (("9.5", "0.80"), ("9.5", "0.80")),
        19..56 => (("7.5", "0.05"), ("7.5", "0.30")),
        56..75 => (("0.80", "0.04"), ("4.4", "0.40")),
        75..130 => (("0.80", "0.04"), ("3.8", "0.30")),
        130..=560 => (("0.80", "0.04"), ("3.8", "0.20")),
        _ if is_generator => (("1.07", "0.05"), ("3.5", "0.10")),
        _ => (("6.2", "0.07"), ("6.2", "0.10")),
    };
    if are_alternate { alternate } else { primary }
}

/// The power is rounded to a whole kilowatt first, 1039.140(a).
pub fn part_1039(kilowatts: f64, application: Application, alternate_caps: bool, fuel: Fuel) -> Result<Standards> {
    let (kilowatts, is_generator) = (whole(kilowatts)? as u32, application == Application::GeneratorSet);
    let is_hand_started = application == Application::HandStarted;
    let (row, nox, pm, co, useful_life) = match kilowatts {
        0..8 => (UNDER_8, "7.5", if is_hand_started { "0.60" } else { "0.40" }, "8.0", 3000.0),
        _ if is_hand_started => return Err(Error::new("must be under 8 kW for the PM standard of 1039.101(c)")),
        8..19 => (FROM_8, "7.5", "0.40", "6.6", 3000.0),
        19..37 => ("19 to 36 kW, as 1039.102(b) gives it for 2014", "4.7", "0.03", "5.5", 5000.0),
        37..56 => (FROM_37, "4.7", "0.03", "5.0", 8000.0),
        56..130 => ("56 to 129 kW, as 1039.102(b) gives it for 2014", "0.40", "0.02", "5.0", 8000.0),
        130..=560 => (FROM_130, "0.40", "0.02", "3.5", 8000.0),
        _ if is_generator => (LARGE_GENERATORS, "0.67", "0.03", "3.5", 8000.0),
        _ => (LARGE_OTHERS, "3.5", "0.04", "3.5", 8000.0),
    };
    let (nox_cap, pm_cap) = caps(kilowatts, is_generator, alternate_caps);
    let hydrocarbons = fuel.hydrocarbons(Pollutant::Thce, Pollutant::Nmhc);
    // The alternate caps start later than the standards, by Table 3.
    let first_year = match kilowatts {
        19..130 if alternate_caps => 2016,
        561.. if alternate_caps => 2019,
        _ => 2015,
    };
    let set = Standards::new(Part::Part1039, "1039.101", PER_KILOWATT_HOUR)
        .of_row(row)
        .since(first_year)
        .lasting(useful_life);
    let set = match kilowatts {
        0..56 => set.with(hydrocarbons.with_nox(), nox, Cap::At(nox_cap)),
        _ => set.with(Pollutant::Nox, nox, Cap::At(nox_cap)).with(hydrocarbons, "0.19", Cap::NoFel),
    };
    let mut set = set.with(Pollutant::Pm, pm, Cap::At(pm_cap)).with(Pollutant::Co, co, Cap::NoFel);
    for own in &mut set.listed {
        own.is_read = matches!(kilowatts, 19..37 | 56..130) || is_hand_started && own.pollutant == Pollutant::Pm;
    }
    Ok(set)
}
