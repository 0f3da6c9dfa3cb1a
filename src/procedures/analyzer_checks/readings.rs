//! What the checks share: their kinds of reading, and the slips that would let a faulty instrument pass.

use crate::cfr::analyzers::LEAST_NO2_MEASURED;
use crate::framework::prelude::*;
use crate::framework::{Case, missing};
use crate::procedures::gas_properties::humidity::at_dewpoint;
use crate::vocabulary::exhaust::{concentration, water};

pub const MEANS: &str = "Each reading is the mean of 30 s, once it is stable.";

/// A bottle, or a reading of one.
pub const fn gas(name: &'static str, label: &'static str) -> Var<f64> {
    concentration(name, label).bounds(Bounds::Above(0.0, 1.0)).usually(1e-6, 0.01)
}

/// A flow-weighted mean, which a limit is a share of.
pub const fn mean(name: &'static str, label: &'static str) -> Var<f64> {
    gas(name, label).usually(1e-7, 5e-3)
}

pub const fn percentage(name: &'static str, label: &'static str) -> Var<f64> {
    Var::new(name, label, &kind::PERCENTAGE).digits(4)
}

pub const fn moisture(name: &'static str, label: &'static str) -> Var<f64> {
    water(name, label).bounds(Bounds::UpTo(1e-9, 1.0)).usually(2e-3, 0.3)
}

pub const fn dewpoint(name: &'static str, label: &'static str) -> Var<Temperature> {
    Var::new(name, label, &kind::TEMPERATURE).positive().usually(230.0, 298.15)
}

pub const fn pressure(name: &'static str, label: &'static str) -> Var<Pressure> {
    Var::new(name, label, &kind::PRESSURE).positive().usually(4e4, 3e5)
}

pub const NO2_EXPECTED: Var<f64> = gas("x_NO2exp", "Most NO₂ expected in testing");
pub const HC_AT_STANDARD: Var<f64> = mean("x_HCstd", "Mean HC expected at the standard, as C₁");
pub const DRYER_WATER: Var<f64> =
    moisture("x_H2Odryer", "Water that the dryer is specified to leave").usually(1e-4, 0.03);
pub const OUTLET_WATER: Var<f64> = moisture("x_H2Oout", "Water at the outlet, in place of those").usually(1e-4, 0.03);
pub const OUTLET_PRESSURE: Var<Pressure> = pressure("p_outlet", "Absolute pressure where that is measured");

/// An amount of water, which is given as such or by a dewpoint and its pressure.
pub struct Humidity {
    pub place: &'static str,
    pub water: &'static Var<f64>,
    pub dewpoint: &'static Var<Temperature>,
    pub pressure: &'static Var<Pressure>,
}

impl Humidity {
    pub fn is_given(&self, given: &Given) -> bool {
        given.has(self.water) || given.has(self.dewpoint)
    }

    pub fn term(&self, given: &Given, findings: &mut Findings) -> Result<Term> {
        match (given.has(self.water), given.has(self.dewpoint)) {
            (true, true) => {
                Err(Error::about(self.water.name, format!("give this or {}, not both", self.dewpoint.name)))
            }
            (true, false) => given.term(self.water),
            (false, false) => Err(missing(self.dewpoint)),
            (false, true) => {
                let pressure = given.get(self.pressure)?;
                let worked = findings
                    .worked_for(self.place, |findings| at_dewpoint(given.reading(), self.dewpoint, pressure, findings));
                let is_of_dewpoint = |error: &Error| error.subject == Some(self.dewpoint.name);
                let (_, water) = worked
                    .map_err(|error| if is_of_dewpoint(&error) { error } else { error.of(self.pressure.name) })?;
                Ok(self.water.is(water))
            }
        }
    }
}

/// Two means of different gases seldom agree in every digit, and their difference is what is judged.
pub fn warn_of_copy(first: Term, second: Term, findings: &mut Findings) {
    if first.si == second.si {
        let (first, second) = (first.variable.name, second.variable.name);
        findings.warn(format!("{first} is exactly {second}; check that it is a reading of its own."));
    }
}

/// A reading that should be small looks smaller still in too small a unit, or where an analyzer hides negative ones.
pub fn warn_of_next_to_nothing(reading: Term, limit: f64, findings: &mut Findings) {
    if reading.si.abs() < limit / 200.0 {
        let name = reading.variable.name;
        findings.warn(format!(
            "{name} is next to nothing beside its limit; check its unit, and that the analyzer shows negative readings."
        ));
    }
}

/// A level in the wrong unit would scale any interference away.
pub fn warn_of_steep_scaling(expected: Term, used: Term, findings: &mut Findings) {
    if used.si > 20.0 * expected.si {
        let (expected, used) = (expected.variable.name, used.variable.name);
        findings.warn(format!(
            "{used} is over 20 times {expected}, which scales the interference down as far; check both and their units."
        ));
    }
}

/// Holds a level to at least another. Where either is blank, that is not shown.
pub fn check_level(
    case: Case,
    used: &'static Var<f64>,
    least: &'static Var<f64>,
    given: &Given,
    findings: &mut Findings,
) {
    match (given.maybe(used), given.maybe(least)) {
        (Some(level), Some(least)) => drop(findings.check(case, used.is(level), Limit::AtLeast(least))),
        _ => findings.not_shown(case, format!("{} and {}", used.name, least.name)),
    }
}

/// No device makes NO₂. Two readings in each other's place put a share as far above 100 % as it truly is below.
pub fn check_no2_measured(criterion: Criterion, share: Term, findings: &mut Findings) {
    const SCATTER: f64 = 0.01;
    if !Limit::AtMost(2.0 - LEAST_NO2_MEASURED).allows(share.si) {
        return findings.not_shown(criterion, "readings that give no more than 105 %; check their order and units");
    }
    findings.check(criterion, share, Limit::AtLeast(LEAST_NO2_MEASURED));
    if share.si > 1.0 + SCATTER {
        findings.warn(format!("The {} is above 101 %; check the readings, and for drift.", share.variable.name));
    }
}

/// The tighter limit that a section recommends is half of the one that it sets.
pub fn note_if_above_recommended(value: Term, limit: f64, findings: &mut Findings) {
    if !Limit::PlusMinus(limit / 2.0).allows(value.si) {
        let half = value.variable.written(limit / 2.0, value.variable.measure.units[0]);
        findings.note(format!("The section strongly recommends an interference within ± {half}."));
    }
}
