//! The water in a test's intake and dilution air.

use super::condition_inputs::T_DIL;
use super::inputs::{DILUTION_DEWPOINT, DILUTION_RH, INTAKE_DEWPOINT, INTAKE_RH, T_INT};
use super::log::Log;
use crate::cfr::emissions::integration::Span;
use crate::cfr::humidity::{Surface, vapor_pressure, water_fraction};
use crate::framework::Signal;
use crate::framework::prelude::*;
use crate::procedures::gas_properties::humidity::at_dewpoint;
use crate::vocabulary::air::P_ABS;
use crate::vocabulary::exhaust::{X_H2ODIL, X_H2OINT};

/// The ways in which one air's water may be given.
#[derive(Clone, Copy)]
pub struct Humidity {
    pub water: &'static Var<f64>,
    pub dewpoint: &'static Var<Temperature>,
    pub relative: &'static Var<f64>,
    pub temperature: &'static Var<Temperature>,
}

pub const OF_INTAKE: Humidity =
    Humidity { water: &X_H2OINT, dewpoint: &INTAKE_DEWPOINT, relative: &INTAKE_RH, temperature: &T_INT };
pub const OF_DILUTION: Humidity =
    Humidity { water: &X_H2ODIL, dewpoint: &DILUTION_DEWPOINT, relative: &DILUTION_RH, temperature: &T_DIL };

impl Humidity {
    /// From the interval's first row. A column of the log goes before a constant, and an amount of water before a
    /// dewpoint. Relative humidity counts only where there is neither.
    pub fn water<'a>(
        &self,
        log: &Log<'a>,
        interval: Reading,
        span: &Span,
        findings: &mut Findings,
    ) -> Result<Signal<'a>> {
        let (Self { water, dewpoint, relative, temperature }, columns) = (*self, &log.columns);
        let has = |variable: &Variable| columns.has(variable) || interval.has(variable);
        if !has(water)
            && !has(dewpoint)
            && !has(relative)
            && !columns.pick(water, &|_| true)?
            && !columns.pick(dewpoint, &|_| true)?
        {
            columns.pick(relative, &|_| true)?;
        }
        if let Some(column) = log.maybe(water, span) {
            return Ok(Signal::Column(column));
        } else if !columns.has(dewpoint) && (interval.has(water) || !has(dewpoint) && !has(relative)) {
            return interval.get(water).map(Signal::Constant);
        }
        let signal = |variable: &'static Variable| {
            if !interval.has(variable) {
                columns.pick(variable, &|_| true)?;
            }
            log.maybe(variable, span).map_or_else(
                || interval.term(variable).map(|term| Signal::Constant(term.si)),
                |own| Ok(Signal::Column(own)),
            )
        };
        let (saturated, share) =
            if has(dewpoint) { (dewpoint, Signal::Constant(1.0)) } else { (temperature, signal(relative)?) };
        let (pressure, at) = (signal(&P_ABS)?, signal(saturated)?);
        let water_at = |row: usize| {
            let vapor = vapor_pressure(si(at.at(row)), Surface::Water);
            vapor
                .and_then(|vapor| water_fraction(vapor * share.at(row), si(pressure.at(row))))
                .map_err(|error| error.of(saturated.name))
        };
        if !has(dewpoint) {
            findings.note(format!("{} is from {} and {}, 1065.645(c).", water.name, relative.name, temperature.name));
        }
        match (&pressure, &at, &share) {
            (Signal::Constant(pressure), Signal::Constant(_), _) if has(dewpoint) => {
                Ok(Signal::Constant(at_dewpoint(interval, dewpoint, si(*pressure), findings)?.1))
            }
            (Signal::Constant(_), Signal::Constant(_), Signal::Constant(_)) => water_at(0).map(Signal::Constant),
            _ => {
                let in_row = |row: usize| water_at(row).map_err(|error| columns.fault(span.rows.start + row, error));
                Ok(Signal::Column((0..span.rows.len()).map(in_row).collect::<Result<Vec<f64>>>()?.into()))
            }
        }
    }
}
