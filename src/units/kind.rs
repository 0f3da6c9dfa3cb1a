//! Kinds of quantity: the units that each accepts, offers and is shown in.

use std::marker::PhantomData;

use serde::{Deserialize, Serialize};

use super::quantity::{
    Acceleration, Amount, Angle, Area, Density, Energy, Frequency, Length, Mass, MassRate, MolarFlow,
    MolarHeatCapacity, MolarMass, Power, Pressure, Temperature, Time, Torque, Viscosity, Volume, VolumeRate,
};
use super::spellings;
use super::unit::{Datum, Unit};
use crate::error::{Error, Result, quoted};

/// Moles in a cubic metre at 293.15 K and 101.325 kPa, with the R of 1065.1005.
const STANDARD_MOLAR_DENSITY: f64 = 101_325.0 / (8.314_472 * 293.15);

/// An inch of fluid is 1/13.5955 of an inch of mercury for each unit of specific gravity, 86.1319-90(c)(7)(ii).
const PASCALS_PER_METRE_OF_FLUID: f64 = 3386.389 / 13.5955 / 0.0254;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum UnitSystem {
    #[default]
    Si,
    Us,
}

#[derive(Debug, PartialEq)]
pub struct Measure {
    /// With its article, for messages.
    pub name: &'static str,
    /// The coherent SI unit, in which values are held.
    pub si: &'static str,
    /// The units on offer. The first is the usual SI one, and the second the usual US one.
    pub units: &'static [&'static str],
    datums: &'static [Datum],
}

/// Beyond any measurement, and small enough that products of a few inputs stay finite.
pub const LARGEST: f64 = 1e40;

/// A [`Measure`] tied to the type that holds its values, with the largest size that is possible and that is usual.
pub struct Kind<Q>(pub Measure, pub(super) (f64, f64), PhantomData<Q>);

const fn kind<Q>(name: &'static str, si: &'static str, units: &'static [&'static str]) -> Kind<Q> {
    Kind(Measure { name, si, units, datums: &[] }, (LARGEST, LARGEST), PhantomData)
}

impl<Q> Kind<Q> {
    /// In SI. What is possible takes in a ship's engine; what is usual ends near a locomotive's. A variable narrows them.
    const fn up_to(mut self, usual: f64, possible: f64) -> Self {
        self.1 = (possible, usual);
        self
    }

    const fn also(mut self, datums: &'static [Datum]) -> Self {
        self.0.datums = datums;
        self
    }
}

pub const NUMBER: Kind<f64> = kind("a plain number", "", &[""]);
/// Data for the statistics, which work in whatever unit the data has.
pub const ANY: Kind<f64> = kind("a number", "", &[""]);
pub const PERCENTAGE: Kind<f64> =
    kind("a percentage", "", &["%", "%", "fraction"]).also(&[Datum::Saturation]).up_to(1.5, 100.0);
pub const MOLE_FRACTION: Kind<f64> =
    kind("an amount per mole", "mol/mol", &["mol/mol", "mol/mol", "mmol/mol", "umol/mol", "%", "ppm"])
        .also(&[Datum::Carbon])
        .up_to(0.5, 1.0);
pub const CONCENTRATION: Kind<f64> =
    kind("an amount per mole", "mol/mol", &["umol/mol", "ppm", "mmol/mol", "mol/mol", "%"])
        .also(&[Datum::Carbon])
        .up_to(0.5, 1.0);
pub const ANGLE: Kind<Angle> = kind("an angle", "rad", &["deg", "deg", "rad"]).up_to(1.6, 7.0);
pub const LENGTH: Kind<Length> = kind("a length", "m", &["mm", "in", "m", "cm", "ft"]).up_to(10.0, 1000.0);
pub const AREA: Kind<Area> = kind("an area", "m2", &["m2", "in2", "cm2", "mm2", "ft2"]).up_to(10.0, 1000.0);
pub const VOLUME: Kind<Volume> = kind("a volume", "m3", &["L", "in3", "m3", "cm3", "ft3", "gal"]).up_to(1.0, 1000.0);
pub const VOLUME_PER_REVOLUTION: Kind<Volume> =
    kind("a volume per revolution", "m3/r", &["m3/r", "ft3/r", "L/r"]).up_to(1.0, 100.0);
pub const MASS: Kind<Mass> = kind("a mass", "kg", &["g", "g", "kg", "mg", "lb"]).up_to(1e4, 1e7);
pub const AMOUNT: Kind<Amount> = kind("an amount of substance", "mol", &["mol", "lbmol", "kmol"]).up_to(1e7, 1e10);
pub const DENSITY: Kind<Density> = kind("a density", "kg/m3", &["kg/m3", "lb/ft3", "g/cm3", "g/ft3"]).up_to(2.2e4, 3e4);
pub const TIME: Kind<Time> = kind("a time", "s", &["s", "s", "min", "hr", "ms"]).up_to(1e6, 1e9);
pub const SERVICE_TIME: Kind<Time> = kind("a time", "s", &["hr"]).up_to(3e8, 4e9);
/// Seconds from some start, a clock time, or a date and time.
pub const INSTANT: Kind<Time> = kind("a time or a clock time", "s", &["s", "s", "min", "hr", "ms"]).up_to(5e9, 1e12);
pub const TIME_PER_REVOLUTION: Kind<Time> = kind("a time per revolution", "s/r", &["s/r", "min/r"]).up_to(10.0, 1000.0);
pub const TEMPERATURE: Kind<Temperature> = kind("a temperature", "K", &["°C", "°F", "K", "°R"]).up_to(1500.0, 3000.0);
pub const PRESSURE: Kind<Pressure> =
    kind("an absolute pressure", "Pa", &["kPa", "inHg", "Pa", "hPa", "bar", "mbar", "psia", "mmHg", "inH2O", "atm"])
        .also(&[Datum::Absolute, Datum::Gauge])
        .up_to(1e6, 1e8);
pub const PRESSURE_DIFFERENCE: Kind<Pressure> =
    kind("a pressure difference", "Pa", &["kPa", "inH2O", "Pa", "mbar", "bar", "psi", "inHg", "mmHg", "mmH2O"])
        .also(&[Datum::Gauge, Datum::Difference])
        .up_to(3e5, 1e8);
pub const MANOMETER: Kind<Pressure> = kind(
    "a pressure difference or a manometer reading",
    "Pa",
    &["kPa", "in fluid", "inH2O", "inHg", "mm fluid", "Pa", "mbar", "psi"],
)
.also(&[Datum::Gauge, Datum::Difference])
.up_to(1e5, 1e7);
pub const VELOCITY: Kind<f64> = kind("a velocity", "m/s", &["cm/s", "cm/s", "m/s", "ft/min"]).up_to(100.0, 1e4);
pub const ACCELERATION: Kind<Acceleration> = kind("an acceleration", "m/s2", &["m/s2", "ft/s2"]).up_to(10.0, 100.0);
pub const SPEED: Kind<Frequency> =
    kind("a rotational speed", "r/s", &["r/min", "r/min", "r/s", "rad/s"]).up_to(334.0, 5000.0);
pub const SAMPLE_RATE: Kind<f64> = kind("a frequency", "Hz", &["Hz"]).up_to(200.0, 1e5);
pub const TORQUE: Kind<Torque> = kind("a torque", "N*m", &["N*m", "lbf*ft", "kN*m", "lbf*in"]).up_to(1e5, 2e7);
pub const POWER: Kind<Power> = kind("a power", "W", &["kW", "hp", "W"]).up_to(1e7, 2e8);
pub const WORK: Kind<Energy> = kind("an amount of work", "J", &["kW*hr", "hp*hr", "MJ", "kJ"]).up_to(1e11, 1e14);
pub const BRAKE_SPECIFIC: Kind<f64> =
    kind("a mass per unit of work", "kg/J", &["g/(kW*hr)", "g/(hp*hr)", "g/MJ"]).up_to(5e3 / 3.6e9, 1e7 / 3.6e9);
pub const MOLAR_MASS: Kind<MolarMass> =
    kind("a molar mass", "kg/mol", &["g/mol", "lb/lbmol", "kg/mol"]).up_to(0.15, 1.0);
pub const MOLAR_FLOW: Kind<MolarFlow> =
    kind("a molar flow", "mol/s", &["mol/s", "scfm", "mol/min", "kmol/hr", "mmol/s", "lbmol/hr"]).up_to(2000.0, 1e5);
pub const MASS_FLOW: Kind<MassRate> =
    kind("a mass flow", "kg/s", &["kg/min", "lb/min", "kg/s", "g/s", "kg/hr", "lb/hr"]).up_to(60.0, 3000.0);
pub const VOLUME_FLOW: Kind<VolumeRate> =
    kind("an actual volume flow", "m3/s", &["m3/s", "ft3/min", "m3/min", "m3/hr", "L/min", "L/s"])
        .also(&[Datum::Actual])
        .up_to(50.0, 3000.0);
pub const STANDARD_FLOW: Kind<VolumeRate> =
    kind("a standard volume flow", "m3/s", &["m3/s", "scfm", "m3/min", "m3/hr", "L/min", "ft3/min"])
        .also(&[Datum::Standard])
        .up_to(50.0, 3000.0);
pub const VISCOSITY: Kind<Viscosity> =
    kind("a dynamic viscosity", "kg/(m*s)", &["kg/(m*s)", "lb/(ft*s)", "Pa*s", "cP"]).up_to(1e-4, 0.01);
pub const GAS_CONSTANT: Kind<MolarHeatCapacity> = kind("a gas constant", "J/(mol*K)", &["J/(mol*K)"]);
pub const CFV_COEFFICIENT: Kind<f64> = kind(
    "a CFV calibration coefficient",
    "m4*s*K^0.5/kg",
    &["m4*s*K^0.5/kg", "scfm*R^0.5/psi", "m3*K^0.5/(min*kPa)", "scfm*R^0.5/inHg"],
)
.also(&[Datum::Standard])
.up_to(0.01, 1.0);

pub const PART_86_COEFFICIENT: Kind<f64> = kind(
    "a CFV calibration coefficient",
    "m4*s*K^0.5/kg",
    &["m3*K^0.5/(min*kPa)", "scfm*R^0.5/inHg", "scfm*R^0.5/psi", "m4*s*K^0.5/kg"],
)
.also(&[Datum::Standard])
.up_to(0.01, 1.0);
pub const MINUTES_PER_REVOLUTION: Kind<Time> =
    kind("a time per revolution", "s/r", &["min/r", "min/r", "s/r"]).up_to(10.0, 1000.0);
pub const SLIP_FLOW: Kind<VolumeRate> =
    kind("an actual volume flow", "m3/s", &["m3/min", "ft3/min", "m3/s"]).up_to(50.0, 3000.0);
pub const WEIGHT: Kind<Mass> = kind("a mass", "kg", &["kg", "lb", "g"]).up_to(5000.0, 1e6);
pub const GAS_VOLUME: Kind<Volume> =
    kind("a volume", "m3", &["m3", "ft3", "L"]).also(&[Datum::Standard]).up_to(1e5, 1e7);
pub const SMALL_MASS: Kind<Mass> = kind("a mass", "kg", &["mg", "mg", "ug", "g"]).up_to(0.005, 1.0);
pub const EMISSION_RATE: Kind<MassRate> =
    kind("a mass flow", "kg/s", &["g/hr", "g/hr", "g/s", "mg/s", "kg/hr"]).up_to(2.0, 100.0);
pub const FUEL_FLOW: Kind<MassRate> =
    kind("a mass flow", "kg/s", &["g/s", "lb/hr", "kg/hr", "kg/s", "g/min"]).up_to(1.0, 20.0);
pub const ELEVATION: Kind<Length> = kind("a length", "m", &["ft", "ft", "m"]).up_to(4500.0, 9000.0);
/// In the units of Part 1036.
pub const GRAMS_PER_HP_HR: Kind<f64> =
    kind("a mass per unit of work", "kg/J", &["g/(hp*hr)", "g/(hp*hr)", "g/(kW*hr)"]).up_to(100.0 / 3.6e9, 1e5 / 3.6e9);
pub const MILLIGRAMS_PER_HP_HR: Kind<f64> =
    kind("a mass per unit of work", "kg/J", &["mg/(hp*hr)", "mg/(hp*hr)", "g/(hp*hr)", "g/(kW*hr)"])
        .up_to(5.0 / 3.6e9, 1e3 / 3.6e9);
pub const MASS_PER_MOLE: Kind<MolarMass> =
    kind("a mass per mole of gas", "kg/mol", &["ug/mol", "ug/mol", "mg/mol", "g/mol"]).up_to(2e-5, 0.03);
pub const MASS_FRACTION: Kind<f64> =
    kind("a mass fraction", "", &["g/g", "g/g", "%", "mg/kg"]).also(&[Datum::ByMass]).up_to(1.0, 1.0);

/// The kinds that a bare conversion looks among, the likelier of two with one dimension first.
#[rustfmt::skip]
pub const CONVERTIBLE: [&Measure; 27] = [
    &PRESSURE.0, &PRESSURE_DIFFERENCE.0, &TEMPERATURE.0, &TORQUE.0, &WORK.0, &POWER.0, &SPEED.0, &VOLUME_FLOW.0,
    &STANDARD_FLOW.0, &MOLAR_FLOW.0, &MASS_FLOW.0, &LENGTH.0, &AREA.0, &VOLUME.0, &MASS.0, &AMOUNT.0, &DENSITY.0,
    &TIME.0, &ANGLE.0, &ACCELERATION.0, &BRAKE_SPECIFIC.0, &MOLAR_MASS.0, &VISCOSITY.0, &MOLE_FRACTION.0,
    &CFV_COEFFICIENT.0, &VOLUME_PER_REVOLUTION.0, &TIME_PER_REVOLUTION.0,
];

impl Measure {
    pub fn usual_unit(&self, system: UnitSystem) -> &'static str {
        match (system, self.units) {
            (UnitSystem::Us, [_, us, ..]) => us,
            _ => self.units[0],
        }
    }

    /// The units on offer, each once.
    pub fn choices(&self) -> impl Iterator<Item = &'static str> {
        let units = self.units;
        units.iter().enumerate().filter(move |(index, unit)| !units[..*index].contains(unit)).map(|(_, unit)| *unit)
    }

    pub fn is_plain_number(&self) -> bool {
        self.units == [""]
    }

    pub fn is_dimensionless(&self) -> bool {
        self.has_dimension_of(Unit::ONE)
    }

    pub fn has_dimension_of(&self, unit: Unit) -> bool {
        Unit::parse(self.si).is_some_and(|own| own.dimension == unit.dimension)
    }

    /// Whether a value in this unit needs the barometer before it can be used.
    pub fn needs_barometer(&self, unit: Unit) -> bool {
        *self == PRESSURE.0 && unit.datum == Datum::Gauge
    }

    /// Reads a unit, and refuses one that measures something else.
    pub fn unit(&self, text: &str) -> Result<Unit> {
        if *self == ANY.0 {
            return Ok(Unit::ONE);
        }
        let hint = || match self.is_plain_number() {
            true => "give the number alone".to_owned(),
            false => format!("use a unit such as {}", self.choices().take(4).collect::<Vec<_>>().join(", ")),
        };
        let Some(unit) = Unit::parse(text) else {
            return Err(Error::new(format!("{} is not a known unit; {}", quoted(text), hint())));
        };
        let is_by_amount = *self == MASS_FRACTION.0 && spellings::is_by_amount(text);
        let has_datum = unit.datum == Datum::Plain && !is_by_amount || self.datums.contains(&unit.datum);
        let is_misnamed =
            *self == TORQUE.0 && spellings::is_of_work(text) || !self.is_plain_number() && spellings::is_no_unit(text);
        if self.has_dimension_of(unit) && has_datum && !is_misnamed {
            Ok(unit)
        } else if *self == MOLAR_FLOW.0 && unit.datum == Datum::Standard && STANDARD_FLOW.0.has_dimension_of(unit) {
            Ok(unit.scaled(STANDARD_MOLAR_DENSITY))
        } else if *self == MANOMETER.0 && LENGTH.0.has_dimension_of(unit) {
            Ok(Unit { datum: Datum::Fluid, ..unit.scaled(PASCALS_PER_METRE_OF_FLUID) })
        } else {
            Err(Error::new(format!("needs {}, but found the unit {}; {}", self.name, quoted(text), hint())))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_of_another_kind_is_refused() {
        for (measure, unit) in [
            (&SPEED.0, "mph"),
            (&TEMPERATURE.0, "kPa"),
            (&VOLUME_FLOW.0, "scfm"),
            (&STANDARD_FLOW.0, "acfm"),
            (&MOLAR_FLOW.0, "ft3/min"),
            (&MOLE_FRACTION.0, "g/kg"),
            (&MOLE_FRACTION.0, "%RH"),
            (&MOLE_FRACTION.0, "wt%"),
            (&MOLE_FRACTION.0, "% m/m"),
            (&CONCENTRATION.0, "ppmw"),
            (&MASS_FRACTION.0, "vol%"),
            (&MASS_FRACTION.0, "mol/mol"),
            (&SPEED.0, "rpm/s"),
            (&MASS.0, "lbf"),
            (&PRESSURE.0, "psid"),
            (&PRESSURE_DIFFERENCE.0, "psia"),
        ] {
            assert!(measure.unit(unit).unwrap_err().to_string().contains(unit));
        }
    }

    #[test]
    fn scfm_is_a_molar_flow_as_in_example_1_of_1065_640() {
        assert_eq!(format!("{:.3}", MOLAR_FLOW.0.unit("scfm").unwrap().to_si(1000.0)), "19.619");
    }
}
