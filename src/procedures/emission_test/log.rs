//! A test's log, and which of its flows was sampled.

use std::borrow::Cow;

use super::analyzers::Analyzer;
use super::inputs::{INTAKE_MASS, IS_DILUTE, RAW_ROUTE, Route};
use super::species::Gas;
use crate::error::quoted;
use crate::framework::Columns;
use crate::framework::prelude::*;
use crate::procedures::mass_and_work::work::Shaft;
use crate::procedures::timeline::Timeline;
use crate::units::Unit;
use crate::vocabulary::cvs_meter::METER;
use crate::vocabulary::engine::{SPEED, TORQUE};
use crate::vocabulary::exhaust::{FUEL_FLOW, N_DEXH, N_EXH, N_INT};

pub struct Log<'a> {
    pub columns: Columns<'a>,
    pub timeline: Timeline<'a>,
    pub shaft: Shaft<'a>,
    pub route: Route,
}

impl<'a> Log<'a> {
    pub fn of(given: &'a Given<'a>, spec: &'static TableSpec, findings: &mut Findings) -> Result<Self> {
        let columns = given.columns(spec, findings)?;
        warn_of_def_flow(given, spec, findings);
        Ok(Self {
            timeline: Timeline::of(&columns)?,
            route: route(&columns)?,
            shaft: Shaft::of(&columns, findings)?,
            columns,
        })
    }

    /// Of a lab's own headings, only one for the gas that was sampled, as dry or wet as it was measured, will do.
    pub fn readings(&self, analyzer: &Analyzer) -> Result<Cow<'a, [f64]>> {
        let (is_dilute, other_basis) =
            (self.route == Route::Dilute, if analyzer.dryer.is_some() { "wet" } else { "dry" });
        self.columns.get_suiting(analyzer.gas.column(), &|heading| {
            let is_raw_exhaust = heading.has("exhaust").then_some(false);
            heading.is_dilute().or(is_raw_exhaust).is_none_or(|own| own == is_dilute) && !heading.has(other_basis)
        })
    }

    /// Whatever their times, which an export may have moved.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        [&TORQUE.0, &SPEED.0, &Gas::Co2.column().0].into_iter().all(|variable| {
            let [own, other] = [self, other].map(|log| log.columns.maybe(variable).unwrap_or_default());
            own.len() == other.len() && own.iter().zip(other.iter()).all(|(a, b)| a == b || a.is_nan() && b.is_nan())
        })
    }
}

/// The carbon of DEF counts only as a total, so a column of its flow would be passed over.
fn warn_of_def_flow(given: &Given, spec: &TableSpec, findings: &mut Findings) {
    let is_def = |word: &str| ["def", "urea", "adblue"].contains(&word.to_lowercase().as_str());
    let is_flow = |word: &str| {
        Unit::parse(word)
            .is_some_and(|unit| kind::MASS_FLOW.0.has_dimension_of(unit) || kind::VOLUME_FLOW.0.has_dimension_of(unit))
    };
    for heading in given.unread(spec) {
        if heading.split(|c: char| !c.is_alphanumeric()).any(is_def)
            && heading.split(['(', ')', '[', ']', ' ']).any(is_flow)
        {
            findings.warn(format!(
                "Table {}: {} is not used. For DEF to count, give its total as m_DEFtotal.",
                spec.name,
                quoted(heading)
            ));
        }
    }
}

fn route(log: &Columns) -> Result<Route> {
    let refuse = |message: &str| Err(Error::about(IS_DILUTE.variable.name, message));
    if log.given.choice(&IS_DILUTE) {
        return Ok(Route::Dilute);
    } else if log.given.choice(&METER).is_some() {
        return refuse("is raw, but a CVS flow meter is chosen; choose diluted exhaust, or clear the meter");
    }
    let has =
        [(Route::Exhaust, &N_EXH.0), (Route::Intake, &N_INT), (Route::Intake, &INTAKE_MASS), (Route::Fuel, &FUEL_FLOW)];
    // A lab's own headings count only where no flow has its usual name.
    let named = has.into_iter().find(|(_, column)| log.has(column));
    let has_dilute = log.has(&N_DEXH) || named.is_none() && log.has_spare(&N_DEXH);
    match (log.given.choice(&RAW_ROUTE), named.or_else(|| has.into_iter().find(|(_, column)| log.has_spare(column)))) {
        (Some(chosen), _) => Ok(chosen),
        // The same log may serve raw and dilute analyzers, and the default must not pick between them.
        (None, Some(_)) if has_dilute && !log.given.has(&IS_DILUTE.variable) => {
            refuse("the log has n_dexh as well as a raw flow; choose diluted exhaust, or what the exhaust flow is from")
        }
        (None, Some((route, _))) => Ok(route),
        (None, None) if has_dilute => refuse("is raw, but the log's only flow is n_dexh; choose diluted exhaust"),
        (None, None) => {
            Err(Error::about(N_INT.name, "not found; raw sampling needs one of n_exh, n_int, m_int and m_fuel")
                .in_table(log.name))
        }
    }
}
