//! The flows and the humidity of one test interval.

use std::borrow::Cow;

use super::fluids::Fluids;
use super::humidity::{OF_DILUTION, OF_INTAKE};
use super::inputs::{DRAWN_OFF, INTAKE_MASS, Route};
use super::log::Log;
use super::places::Place;
use crate::cfr::emissions::integration::Span;
use crate::cfr::molar_mass::humid_air;
use crate::cfr::statistics::extremes;
use crate::framework::Signal;
use crate::framework::prelude::*;
use crate::procedures::flow::cvs;
use crate::vocabulary::cvs_meter::METER;
use crate::vocabulary::exhaust::{N_DEXH, N_DIL, N_EXH, N_INT};

/// Each column starts at the interval's first row.
pub struct Flows<'a> {
    pub route: Route,
    pub first_row: usize,
    /// The flow that the route starts from. For fuel it is that of its carbon, and in a balance by hydrogen that too.
    pub metered: Cow<'a, [f64]>,
    /// Whether that is exhaust in kg/s, whose molar mass each sample's balance gives.
    pub is_by_mass: bool,
    pub intake_water: Signal<'a>,
    /// For raw exhaust, that of the intake air.
    pub dilution_water: Signal<'a>,
    pub intake: Option<Cow<'a, [f64]>>,
    pub dilution: Option<Cow<'a, [f64]>>,
    /// What is sampled ahead of the CVS's meter.
    pub drawn_off: Option<Signal<'a>>,
}

impl<'a> Flows<'a> {
    pub fn of(
        log: &Log<'a>,
        place: &Place,
        span: &Span,
        fluids: &Fluids,
        is_by_hydrogen: bool,
        findings: &mut Findings,
    ) -> Result<Self> {
        let (columns, route, reading) = (&log.columns, log.route, place.reading);
        let maybe = |variable: &Variable| log.maybe(variable, span);
        let get = |variable: &Variable| log.get(variable, span);
        let in_intake = OF_INTAKE.water(log, reading, span, findings)?;
        let in_moles = |masses: Cow<[f64]>, water: &Signal| {
            masses.iter().enumerate().map(|(row, mass)| mass / humid_air(water.at(row)).value).collect()
        };
        let air = |variable: &Variable, water: &Signal| {
            maybe(variable).map(|flows| if columns.is_by_mass(variable) { in_moles(flows, water) } else { flows })
        };
        let in_dilution = match route {
            Route::Dilute => OF_DILUTION.water(log, reading, span, findings)?,
            _ => in_intake.clone(),
        };
        let dilution = if route == Route::Dilute { air(&N_DIL, &in_dilution) } else { None };
        if route == Route::Intake && !columns.has(&INTAKE_MASS) {
            columns.pick(&N_INT, &|_| true)?;
        }
        let intake = air(&N_INT, &in_intake).or_else(|| maybe(&INTAKE_MASS).map(|masses| in_moles(masses, &in_intake)));
        let metered = match (route, reading.given.choice(&METER)) {
            (Route::Dilute, Some(meter)) => {
                cvs::flows(meter, columns, span.rows.clone(), &get, &format!("CVS{}", place.named(" ")), findings)?
                    .into()
            }
            (Route::Intake, _) => intake.clone().map_or_else(|| get(&N_INT), Ok)?,
            (Route::Exhaust, _) => get(&N_EXH)?,
            (Route::Fuel, _) => of_fuel(log, place, span, fluids, is_by_hydrogen, findings)?.into(),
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
        let typed = || reading.maybe(&DRAWN_OFF).map(|flow| Signal::Constant(flow.value));
        let drawn_off =
            (route == Route::Dilute).then(|| maybe(&DRAWN_OFF).map(Signal::Column).or_else(typed)).flatten();
        if drawn_off.is_some() {
            findings.note("n_sample is drawn off ahead of the CVS's meter, and is added to its flow.");
        }
        Ok(Self {
            route,
            first_row: span.rows.start,
            metered,
            is_by_mass,
            intake_water: in_intake,
            dilution_water: in_dilution,
            intake,
            dilution,
            drawn_off,
        })
    }
}

fn of_fuel(
    log: &Log,
    place: &Place,
    span: &Span,
    fluids: &Fluids,
    is_by_hydrogen: bool,
    findings: &mut Findings,
) -> Result<Vec<f64>> {
    let flows = fluids.element_flows(log, place.reading, span, is_by_hydrogen, findings)?;
    let (lowest, highest) = extremes(flows.iter().copied());
    if lowest < 0.5 * highest {
        findings.warn("The fuel flow is far from steady. In a laboratory, 1065.655(f) allows exhaust flow from it only at steady state.");
    }
    if is_by_hydrogen {
        findings
            .warn("Unverified: Eq. 1065.656-40 is a picture. The form used conserves the mass of carbon and hydrogen.");
    }
    Ok(flows)
}
