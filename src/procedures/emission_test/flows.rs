//! The flows and the humidity of one test interval.

use std::borrow::Cow;

use super::fuel_carbon;
use super::inputs::{DILUTION_DEWPOINT, INTAKE_DEWPOINT, INTAKE_MASS, Route};
use super::log::Log;
use crate::cfr::emissions::integration::Span;
use crate::cfr::humidity::{Surface, vapor_pressure, water_fraction};
use crate::cfr::molar_mass::humid_air;
use crate::cfr::statistics::extremes;
use crate::framework::prelude::*;
use crate::framework::{Columns, Signal, missing};
use crate::procedures::flow::cvs;
use crate::procedures::gas_properties::humidity::at_dewpoint;
use crate::vocabulary::air::P_ABS;
use crate::vocabulary::cvs_meter::METER;
use crate::vocabulary::exhaust::{FUEL_FLOW, N_DEXH, N_DIL, N_EXH, N_INT, X_H2ODIL, X_H2OINT};
use crate::vocabulary::fluids::DEF;

/// Each column starts at the interval's first row.
pub struct Flows<'a> {
    pub route: Route,
    pub first_row: usize,
    /// The flow that the route starts from.
    pub metered: Cow<'a, [f64]>,
    /// Whether that is exhaust in kg/s, whose molar mass each sample's balance gives.
    pub is_by_mass: bool,
    pub intake_water: Signal<'a>,
    /// For raw exhaust, that of the intake air.
    pub dilution_water: Signal<'a>,
    pub intake: Option<Cow<'a, [f64]>>,
    pub dilution: Option<Cow<'a, [f64]>>,
    /// Where the route is by fuel flow: the carbon in a kilogram of fuel and in the DEF that goes with it.
    pub carbon_per_fuel: f64,
}

fn part<'a>(column: Cow<'a, [f64]>, span: &Span) -> Cow<'a, [f64]> {
    match column {
        Cow::Borrowed(all) => all[span.rows.clone()].into(),
        Cow::Owned(all) => all[span.rows.clone()].to_vec().into(),
    }
}

impl<'a> Flows<'a> {
    /// `name` is the interval's.
    pub fn of(log: &Log<'a>, reading: Reading, span: &Span, name: &str, findings: &mut Findings) -> Result<Self> {
        let (columns, route) = (&log.columns, log.route);
        let maybe = |variable: &Variable| columns.maybe(variable).map(|column| part(column, span));
        let get = |variable: &Variable| columns.get(variable).map(|column| part(column, span));
        let in_intake = humidity(columns, reading, span, (&X_H2OINT, &INTAKE_DEWPOINT), findings)?;
        let in_moles = |masses: Cow<[f64]>, water: &Signal| {
            masses.iter().enumerate().map(|(row, mass)| mass / humid_air(water.at(row)).value).collect()
        };
        let air = |variable: &Variable, water: &Signal| {
            maybe(variable).map(|flows| if columns.is_by_mass(variable) { in_moles(flows, water) } else { flows })
        };
        let in_dilution = match route {
            Route::Dilute => humidity(columns, reading, span, (&X_H2ODIL, &DILUTION_DEWPOINT), findings)?,
            _ => in_intake.clone(),
        };
        let dilution = if route == Route::Dilute { air(&N_DIL, &in_dilution) } else { None };
        if route == Route::Intake && !columns.has(&INTAKE_MASS) {
            columns.pick(&N_INT, &|_| true)?;
        }
        let intake = air(&N_INT, &in_intake).or_else(|| maybe(&INTAKE_MASS).map(|masses| in_moles(masses, &in_intake)));
        let metered = match (route, reading.given.choice(&METER)) {
            (_, Some(meter)) => {
                cvs::flows(meter, columns, span.rows.clone(), format!("CVS {name}").trim_end(), findings)?.into()
            }
            (Route::Intake, _) => intake.clone().map_or_else(|| get(&N_INT), Ok)?,
            (Route::Exhaust, _) => get(&N_EXH)?,
            (Route::Fuel, _) => get(&FUEL_FLOW)?,
            (Route::Dilute, _) => get(&N_DEXH)?,
        };
        let is_by_mass = match route {
            Route::Exhaust => columns.is_by_mass(&N_EXH),
            Route::Dilute => reading.given.choice(&METER).is_none() && columns.is_by_mass(&N_DEXH),
            Route::Intake | Route::Fuel => false,
        };
        if is_by_mass {
            findings.note(
                "Exhaust flow is by mass, and was divided by the molar mass that each sample's chemical balance gives.",
            );
        }
        if columns.is_by_mass(&N_INT) || dilution.is_some() && columns.is_by_mass(&N_DIL) {
            findings.note("Air flow is by mass, and was divided by the molar mass of humid air, Eq. 1065.640-9.");
        }
        findings.note(match (route, &dilution, &intake) {
            (Route::Exhaust, ..) => "Raw exhaust flow is the log's n_exh.",
            (Route::Intake, ..) => "Raw exhaust flow is from intake air flow and the chemical balance, 1065.655(f)(2).",
            (Route::Fuel, ..) => "Raw exhaust flow is from fuel flow and the chemical balance, 1065.655(f)(3).",
            (_, Some(_), _) => "Dilution air flow is the log's n_dil, 1065.667(b).",
            (_, _, Some(_)) => "Dilution air flow is diluted less raw exhaust flow, 1065.667(c).",
            _ => "Dilution air flow is from the chemical balance, and so includes excess air, 1065.667(d).",
        });
        let carbon_per_fuel =
            if route == Route::Fuel { carbon_per_fuel(reading, &metered, span, findings)? } else { 0.0 };
        Ok(Self {
            route,
            first_row: span.rows.start,
            metered,
            is_by_mass,
            intake_water: in_intake,
            dilution_water: in_dilution,
            intake,
            dilution,
            carbon_per_fuel,
        })
    }
}

fn carbon_per_fuel(reading: Reading, flows: &[f64], span: &Span, findings: &mut Findings) -> Result<f64> {
    let (lowest, highest) = extremes(flows.iter().copied());
    if lowest < 0.5 * highest {
        findings.warn("The fuel flow is far from steady. In a laboratory, 1065.655(f) allows exhaust flow from it only at steady state.");
    }
    let used = span.integral(&mut |row| flows[row - span.rows.start]);
    match reading.has(&DEF) && used > 0.0 {
        true => Ok(fuel_carbon::in_fluids(reading, si(used), findings)? / used),
        false => fuel_carbon::of_fuel(reading, findings),
    }
}

/// A column of the log goes before a constant, and an amount of water before a dewpoint.
fn humidity<'a>(
    log: &Columns<'a>,
    reading: Reading,
    span: &Span,
    (water, dewpoint): (&Var<f64>, &Var<Temperature>),
    findings: &mut Findings,
) -> Result<Signal<'a>> {
    let is_given = log.has(dewpoint) || reading.has(water) || reading.has(dewpoint);
    if !is_given && !log.pick(water, &|_| true)? {
        log.pick(dewpoint, &|_| true)?;
    }
    if let Some(column) = log.maybe(water) {
        return Ok(Signal::Column(part(column, span)));
    } else if !log.has(dewpoint) && (reading.has(water) || !reading.has(dewpoint)) {
        return reading.get(water).map(Signal::Constant);
    }
    if !log.given.has(&P_ABS) {
        log.pick(&P_ABS, &|_| true)?;
    }
    let pressure = log.signal(&P_ABS).ok_or_else(|| missing(&P_ABS))?;
    if let (false, Signal::Constant(pressure)) = (log.has(dewpoint), &pressure) {
        return Ok(Signal::Constant(at_dewpoint(reading, dewpoint, si(*pressure), findings)?.1));
    }
    let temperature = log.signal(dewpoint).ok_or_else(|| missing(dewpoint))?;
    let at = |row: usize| {
        let vapor = vapor_pressure(si(temperature.at(row)), Surface::Water);
        vapor
            .and_then(|vapor| water_fraction(vapor, si(pressure.at(row))))
            .map_err(|error| log.fault(row, error.of(dewpoint.name)))
    };
    Ok(Signal::Column(span.rows.clone().map(at).collect::<Result<Vec<f64>>>()?.into()))
}
