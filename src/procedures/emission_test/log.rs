//! A test's log, and which of its flows was sampled.

use std::borrow::Cow;

use super::analyzers::{Analyzer, Role};
use super::condition_inputs::{N_FIL, N_FILDIL};
use super::fuel_inputs::{DEF_FLOW, SECOND_FLOW};
use super::inputs::{
    DILUTED_DELAY, DILUTION_DELAY, EXHAUST_DELAY, FILTER_DELAY, FUEL_DELAY, INTAKE_DELAY, INTAKE_MASS, RAW_ROUTE,
    Route, SAMPLING, Sampling,
};
use super::places::{Place, Places};
use super::reference::Reference;
use super::species::{Gas, MEASURED};
use super::tables::MODES;
use crate::cfr::emissions::integration::{Rule, Span};
use crate::error::quoted;
use crate::framework::Columns;
use crate::framework::prelude::*;
use crate::procedures::mass_and_work::work::{Shaft, idle_periods};
use crate::procedures::timeline::{OFTEN_ENOUGH, Reach, Timeline};
use crate::units::Unit;
use crate::vocabulary::cvs_meter::{self, METER};
use crate::vocabulary::engine::{F_NIDLE, SPEED, TORQUE};
use crate::vocabulary::exhaust::{DURATION, FUEL_FLOW, N_DEXH, N_DIL, N_EXH, N_INT};
use crate::vocabulary::shaft_work::{REFERENCE_TORQUE, SHIFT, ZERO_LOAD};

/// Each delay, and the columns that it is for.
const DELAYS: [(&Var<Time>, &[&Variable]); 6] = [
    (&INTAKE_DELAY, &[&N_INT.0, &INTAKE_MASS.0]),
    (&EXHAUST_DELAY, &[&N_EXH.0]),
    (
        &DILUTED_DELAY,
        &[
            &N_DEXH.0,
            &cvs_meter::P_IN.0,
            &cvs_meter::T_IN.0,
            &cvs_meter::DROP.0,
            &cvs_meter::P_OUT.0,
            &cvs_meter::PUMP_SPEED.0,
        ],
    ),
    (&DILUTION_DELAY, &[&N_DIL.0]),
    (&FUEL_DELAY, &[&FUEL_FLOW.0, &SECOND_FLOW.0]),
    (&FILTER_DELAY, &[&N_FIL.0, &N_FILDIL.0]),
];

pub struct Log<'a> {
    pub columns: Columns<'a>,
    pub timeline: Timeline<'a>,
    /// `None` where it has no torque.
    pub shaft: Option<Shaft<'a>>,
    pub route: Route,
    /// Whether it is read for the raw results that stand beside the diluted ones.
    pub is_beside: bool,
    /// Whether each row is the means of one mode.
    pub is_of_means: bool,
}

impl<'a> Log<'a> {
    /// The one at `index` among the test's logs.
    pub fn of(
        places: &Places<'a>,
        index: usize,
        reference: Option<&Reference>,
        is_beside: bool,
        findings: &mut Findings,
    ) -> Result<Self> {
        let (given, spec) = (places.all[0].reading.given, places.logs[index]);
        let (columns, is_of_means) = (given.columns(spec, findings)?, spec.name == MODES.name);
        warn_of_def_flow(&columns, spec, findings);
        let timeline = if is_of_means { Timeline::of_rows(&columns) } else { Timeline::of(&columns)? };
        let route = route(&columns, is_beside)?;
        let is_marked = columns.has(&ZERO_LOAD) || columns.has(&REFERENCE_TORQUE);
        let shaft = match reference {
            _ if !columns.has(&TORQUE) => {
                remark_on_no_torque(&columns, findings);
                None
            }
            _ if is_of_means => {
                let idling =
                    columns.maybe(&ZERO_LOAD).iter().flat_map(|flags| flags.iter()).map(|flag| *flag == 1.0).collect();
                let mut shaft = Shaft::idling_at(&columns, idling)?;
                shaft.shift = 0.0;
                Some(shaft)
            }
            Some(reference) if !is_marked => {
                let mut marked = Vec::new();
                if let Some(idle) = given.maybe(&F_NIDLE) {
                    marked.resize(timeline.time.len(), false);
                    for place in places.all.iter().filter(|place| place.log == index) {
                        reference.mark_zero_load(
                            &timeline.time,
                            reference.offset(&timeline.time, place.reading),
                            idle,
                            &mut marked,
                        )?;
                    }
                    // A cycle may well have no idle.
                    marked.truncate(if marked.contains(&true) { usize::MAX } else { 0 });
                }
                Some(Shaft::idling_at(&columns, idle_periods(&marked, findings))?)
            }
            _ => Some(Shaft::of(&columns, findings)?),
        };
        Ok(Self { columns, timeline, shaft, route, is_beside, is_of_means })
    }

    /// The samples of one test interval.
    pub fn span(&self, place: &Place, analyzers: &[Analyzer], findings: &mut Findings) -> Result<Span<'_>> {
        if !self.is_of_means {
            let is_logged = |flow: &&Variable| self.columns.has(flow) || self.columns.has_spare(flow);
            let flows = DELAYS.iter().filter_map(|(_, flows)| Some(self.delay(flows.iter().copied().find(is_logged)?)));
            let delays =
                analyzers.iter().map(Analyzer::delay).chain(flows).chain(self.shaft.as_ref().map(|own| own.shift));
            return self.timeline.span(place.reading, delays.fold(Reach::default(), Reach::with), findings);
        }
        DELAYS.iter().map(|own| own.0).chain([&SHIFT]).for_each(|delay| self.columns.given.excuse(delay));
        findings.not_checked(OFTEN_ENOUGH, "the modes are given as means");
        // A shorter time would let the carbon balance pass on its absolute limit.
        let last_step = place.reading.or_else(&DURATION, 3600.0, || "1 hr, so that each mass is a rate".to_owned()).si;
        Ok(Span { time: &self.timeline.time, rows: place.index..place.index + 1, rule: Rule::Rectangular, last_step })
    }

    fn delay(&self, column: &Variable) -> f64 {
        let own =
            DELAYS.iter().find(|(_, columns)| !self.is_of_means && columns.iter().any(|own| own.name == column.name));
        own.and_then(|(delay, _)| self.columns.given.maybe(delay)).map_or(0.0, Si::to_si)
    }

    /// A column's values for the rows of a span, time-aligned if it is a flow with a delay.
    pub fn maybe(&self, column: &Variable, span: &Span) -> Option<Cow<'a, [f64]>> {
        Some(self.timeline.aligned(self.columns.maybe(column)?, self.delay(column), span))
    }

    pub fn get(&self, column: &Variable, span: &Span) -> Result<Cow<'a, [f64]>> {
        Ok(self.timeline.aligned(self.columns.get(column)?, self.delay(column), span))
    }

    /// The column that an analyzer writes. A high range with none of its own shares that of the low one.
    pub fn column_of(&self, analyzer: &Analyzer) -> &'static Var<f64> {
        let own = &MEASURED[analyzer.gas as usize];
        match analyzer.role {
            Role::Raw => &own.raw,
            Role::High if self.columns.has(&own.high) || self.columns.has_spare(&own.high) => &own.high,
            _ => &own.recorded,
        }
    }

    /// Of a lab's own headings, only one for the gas that was sampled, as dry or wet as it was measured, will do.
    pub fn readings(&self, analyzer: &Analyzer) -> Result<Cow<'a, [f64]>> {
        let (is_dilute, other_basis) =
            (self.route == Route::Dilute, if analyzer.dryer.is_some() { "wet" } else { "dry" });
        self.columns.get_suiting(self.column_of(analyzer), &|heading| {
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

fn remark_on_no_torque(log: &Columns, findings: &mut Findings) {
    let remark = format!("Table {} has no torque, so there are masses and no work.", log.name);
    match log.has(&SPEED) && !log.given.waives(log.name, &TORQUE) {
        true => findings.warn(format!("{remark} If it should have one, choose its heading.")),
        false => findings.note(remark),
    }
}

/// For a heading that is not read as DEF's flow, such as one by volume.
fn warn_of_def_flow(log: &Columns, spec: &TableSpec, findings: &mut Findings) {
    let is_def = |word: &str| ["def", "urea", "adblue"].contains(&word.to_lowercase().as_str());
    let is_flow = |word: &str| {
        Unit::parse(word)
            .is_some_and(|unit| kind::MASS_FLOW.0.has_dimension_of(unit) || kind::VOLUME_FLOW.0.has_dimension_of(unit))
    };
    for heading in log.given.unread(spec).iter().filter(|_| !log.has(&DEF_FLOW) && !log.has_spare(&DEF_FLOW)) {
        if heading.split(|c: char| !c.is_alphanumeric()).any(is_def)
            && heading.split(['(', ')', '[', ']', ' ']).any(is_flow)
        {
            findings.warn(format!(
                "Table {}: {} is not used. For DEF to count, give its flow by mass as m_DEF, or its total as m_DEFtotal.",
                spec.name,
                quoted(heading)
            ));
        }
    }
}

fn route(log: &Columns, is_beside: bool) -> Result<Route> {
    let refuse = |message: &str| Err(Error::about(SAMPLING.variable.name, message));
    if log.given.choice(&SAMPLING) != Sampling::Raw && !is_beside {
        return Ok(Route::Dilute);
    } else if log.given.choice(&METER).is_some() && !is_beside {
        return refuse("is raw, but a CVS flow meter is chosen; choose diluted exhaust, or clear the meter");
    }
    let has =
        [(Route::Exhaust, &N_EXH.0), (Route::Intake, &N_INT), (Route::Intake, &INTAKE_MASS), (Route::Fuel, &FUEL_FLOW)];
    // A lab's own headings count only where no flow has its usual name.
    let named = has.into_iter().find(|(_, column)| log.has(column));
    let has_dilute = !is_beside && (log.has(&N_DEXH) || named.is_none() && log.has_spare(&N_DEXH));
    match (log.given.choice(&RAW_ROUTE), named.or_else(|| has.into_iter().find(|(_, column)| log.has_spare(column)))) {
        (Some(chosen), _) => Ok(chosen),
        // The same log may serve raw and dilute analyzers, and the default must not pick between them.
        (None, Some(_)) if has_dilute && !log.given.has(&SAMPLING.variable) => {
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
