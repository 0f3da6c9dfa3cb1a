//! Heavy-duty highway engines: 1036.104 from model year 2027, and 86.007-11 before it.

use super::set::{Cap, Fuel, PER_HORSEPOWER_HOUR, Part, Pollutant, Standards};
use crate::error::{Error, Result};

pub const MILLIGRAMS: &str = "mg/(hp*hr)";
/// In mg/(hp·hr).
pub const FTP_NOX: &str = "35";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ServiceClass {
    Light,
    Medium,
    Heavy,
    Spark,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DutyCycle {
    Ftp,
    Set,
    Llc,
}

impl ServiceClass {
    /// 1036.104(e), from model year 2027.
    pub fn useful_life_in_miles(self) -> f64 {
        match self {
            Self::Spark => 200e3,
            Self::Light => 270e3,
            Self::Medium => 350e3,
            Self::Heavy => 650e3,
        }
    }

    /// k of 1036.245(c)(5).
    pub fn aging_factor(self) -> f64 {
        if self == Self::Heavy { 1.15 } else { 1.0 }
    }

    /// 1036.245(c)(2).
    pub fn least_dynamometer_hours(self) -> f64 {
        match self {
            Self::Spark => 300.0,
            Self::Light => 1250.0,
            Self::Medium | Self::Heavy => 1500.0,
        }
    }
}

/// 1036.104(c)(2): of the FEL that is declared for the FTP, in mg/(hp·hr).
pub fn nox_cap(model_year: f64) -> &'static str {
    if model_year <= 2030.0 { "65" } else { "50" }
}

/// 1036.104(a)(1), (a)(2) and (d).
pub fn part_1036(class: ServiceClass, cycle: DutyCycle, model_year: f64, fuel: Fuel) -> Result<Standards> {
    let is_spark = class == ServiceClass::Spark;
    let (nox, hydrocarbons, co) = match (cycle, is_spark) {
        (DutyCycle::Llc, true) => {
            return Err(Error::new("a spark-ignition engine has no LLC standards, 1036.104(a)(2)"));
        }
        (DutyCycle::Llc, false) => ("50", "140", "6.0"),
        (DutyCycle::Set, true) => (FTP_NOX, "60", "14.4"),
        _ => (FTP_NOX, "60", "6.0"),
    };
    Ok(Standards::new(Part::Part1036, if is_spark { "1036.104(a)(2)" } else { "1036.104(a)(1)" }, MILLIGRAMS)
        .since(2027)
        .with(Pollutant::Nox, nox, Cap::At(nox_cap(model_year)))
        .with(fuel.hydrocarbons(Pollutant::Nmhce, Pollutant::Nmhc), hydrocarbons, Cap::NoFel)
        .with(Pollutant::Pm, "5", Cap::NoFel)
        .in_unit(PER_HORSEPOWER_HOUR)
        .with(Pollutant::Co, co, Cap::NoFel))
}

/// 1036.104(c)(3). The equation is a picture; the footnote of (a)(3) calls it a scaling.
pub fn scaled_fel(standard_of_cycle: f64, fel_of_ftp: f64, standard_of_ftp: f64) -> f64 {
    standard_of_cycle * fel_of_ftp / standard_of_ftp
}

/// 1036.245(c)(5), from miles and miles an hour. The equation is a picture; this gives its example's 18,567.
pub fn aging_hours(factor: f64, useful_life: f64, mean_speed: f64) -> f64 {
    factor * useful_life / mean_speed
}

/// 86.007-11(a)(1), which (a)(3) applies to the SET too.
pub fn part_86(model_year: f64, fuel: Fuel) -> Standards {
    Standards::new(Part::Part86, "86.007-11(a)(1)", PER_HORSEPOWER_HOUR)
        .since(2007)
        .until(2026)
        .with(Pollutant::Nox, "0.20", Cap::At(if model_year < 2010.0 { "2.00" } else { "0.50" }))
        .with(fuel.hydrocarbons(Pollutant::Nmhce, Pollutant::Nmhc), "0.14", Cap::NoFel)
        .with(Pollutant::Pm, "0.01", Cap::At("0.02"))
        .with(Pollutant::Co, "15.5", Cap::NoFel)
}
