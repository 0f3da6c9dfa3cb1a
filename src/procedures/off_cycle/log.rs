//! From a PEMS's logs to shift-days, with each point's rates and any reason to exclude it.

use std::borrow::Cow;
use std::ops::Range;

use super::bins::Basis;
use super::columns::{
    CO2_RATE, COLUMNS, COOLANT, EMERGENCY, LOG, RATES, REGENERATING, SECOND_LOG, STOPPED, THIRD_LOG, ZEROING, flags,
    optional,
};
use super::day::Day;
use super::inputs::{CLASS, ELEVATION, IDLE_REDUCTION, IdleReduction, T_AMB};
use super::pems::{Analysis, Checks, IN_RANGE};
use super::record;
use crate::cfr::emissions::corrections::Ignition;
use crate::cfr::emissions::work::net_power;
use crate::cfr::off_cycle::exclusions::{Conditions, Reason, exclude_lone_points};
use crate::cfr::off_cycle::standards::Pollutant;
use crate::cfr::standards::highway::ServiceClass;
use crate::cfr::statistics::extremes;
use crate::framework::Columns;
use crate::framework::prelude::*;
use crate::procedures::emission_test::field::{self, Instrument, Rates};
use crate::procedures::timeline::Timeline;
use crate::support::runs::runs_by;
use crate::vocabulary::engine::{POWER, SPEED, TORQUE};
use crate::vocabulary::exhaust::IGNITION;
use crate::vocabulary::test_interval::TIME;

/// A pause in a log that begins another shift-day.
const NIGHT: f64 = 6.0 * 3600.0;
const MOST_DAYS: usize = 30;
/// In kg/s: far less CO₂ than any engine gives at idle.
const NO_CO2: f64 = 1e-4;

/// A whole log's columns. One that it lacks is empty.
struct Log<'a> {
    time: Cow<'a, [f64]>,
    speed: Cow<'a, [f64]>,
    ambient: Cow<'a, [f64]>,
    elevation: Cow<'a, [f64]>,
    coolant: Cow<'a, [f64]>,
    zeroing: Vec<f64>,
    regenerating: Vec<f64>,
    emergency: Vec<f64>,
    stopped: Vec<f64>,
    load: Vec<f64>,
    rates: [Vec<f64>; 4],
}

/// Also judges what each day's record and its analyzers must meet.
pub fn days<'a>(given: &'a Given<'a>, basis: Basis, findings: &mut Findings) -> Result<Vec<Day>> {
    let (checks, mut days) = (Checks::read(given, findings)?, Vec::<Day>::new());
    for spec in [&LOG, &SECOND_LOG, &THIRD_LOG].into_iter().filter(|spec| given.has_table(spec)) {
        let columns = given.columns(spec, findings)?;
        // A cell with no reading excludes its point, and `record` says what that does to the verdict.
        COLUMNS.iter().for_each(|column| columns.tolerate_holes(column.variable));
        let timeline = Timeline::of(&columns).map_err(with_advice_on_restarts)?;
        let (spans, first) = (runs_by(&timeline.time, |a, b| b - a < NIGHT), days.len() + 1);
        if days.len() + spans.len() > MOST_DAYS {
            return Err(Error::about(TIME.name, format!("makes more than {MOST_DAYS} shift-days; check its unit"))
                .in_table(spec.name));
        }
        let without_drift = |instrument: &Instrument| checks.correct(instrument, first, &spans, &timeline.time);
        let (instruments, sampled) = sample(given, spec, &without_drift, findings)?;
        let log = Log::read(&columns, &timeline, (&instruments, &sampled), basis, findings)?;
        let (earliest, latest) = extremes(instruments.iter().map(|own| own.delay).chain([0.0]));
        for (index, recorded) in spans.iter().enumerate() {
            let (from, to) = (log.time[recorded.start] - earliest, log.time[recorded.end - 1] - latest);
            let start = log.time.partition_point(|time| *time < from - timeline.slack());
            let rows = start..log.time.partition_point(|time| *time <= to + timeline.slack()).max(start);
            let mut day = log.day(first + index, rows.clone());
            record::judge_start(&day, log.coolant.get(rows.clone()).filter(|own| !own.is_empty()), findings);
            let analysis = Analysis {
                instruments: &instruments,
                sampled: &sampled,
                zeroing: &log.zeroing,
                recorded: recorded.clone(),
                first_row: rows.start,
            };
            checks.judge(&mut day, &analysis, basis, findings);
            for own in instruments.iter().filter(|own| own.gas == "NOx") {
                record::screen_concentration(&day, &own.readings[rows.clone()], findings);
            }
            record::check_against(&day, &days).map_err(|error| error.in_table(spec.name))?;
            days.push(day);
        }
    }
    checks.check_days(days.len())?;
    Ok(days)
}

fn with_advice_on_restarts(mut error: Error) -> Error {
    if error.message.starts_with("runs backwards") {
        error.message += ". Make the times run on, or give another shift-day a log of its own";
    }
    error
}

/// Nothing, for a log of mass rates.
fn sample<'a>(
    given: &'a Given<'a>,
    spec: &'static TableSpec,
    without_drift: &dyn Fn(&Instrument) -> Result<Vec<f64>>,
    findings: &mut Findings,
) -> Result<(Vec<Instrument>, Vec<Rates>)> {
    if !given.has_table(&field::ANALYZERS) {
        findings
            .note("The log's mass rates are taken as time-aligned, and as corrected for drift and, for NOx, humidity.");
        return Ok(Default::default());
    } else if given.choice(&CLASS) == ServiceClass::Spark && given.choice(&IGNITION) != Ignition::Spark {
        return Err(Error::about(
            IGNITION.variable.name,
            "must be spark for a spark-ignition HDE, since it decides how NOx is corrected",
        ));
    }
    findings.note("Each reading is corrected for drift by the verifications on either side of it, and NOx for ambient humidity. A point whose delayed reading falls in a zero check is excluded with it.");
    // The rows that are left out are listed already.
    field::mass_rates(given.columns(spec, &mut Findings::default())?, without_drift, findings)
}

impl<'a> Log<'a> {
    fn read(
        columns: &Columns<'a>,
        timeline: &Timeline<'a>,
        (instruments, sampled): (&[Instrument], &[Rates]),
        basis: Basis,
        findings: &mut Findings,
    ) -> Result<Self> {
        let rate = |name: &str, variable: &Variable, is_needed: bool| match sampled.iter().find(|own| own.name == name)
        {
            Some(own) => Ok(own.corrected.clone()),
            None if is_needed => columns.get(variable).map(Cow::into_owned).map_err(|error| Error {
                message: format!("{}. For a concentration, give {name} a row among the analyzers", error.message),
                ..error
            }),
            None => optional(columns, variable),
        };
        let (speed, mut rates) = (columns.get(&SPEED)?, <[Vec<f64>; 4]>::default());
        for pollutant in Pollutant::ALL {
            rates[pollutant as usize] =
                rate(pollutant.name(), &RATES[pollutant as usize], pollutant == Pollutant::Nox)?;
        }
        let mut log = Self {
            time: timeline.time.clone(),
            ambient: columns.get(&T_AMB)?,
            elevation: columns.get(&ELEVATION)?,
            coolant: optional(columns, &COOLANT)?.into(),
            zeroing: flags(columns, &ZEROING)?,
            regenerating: flags(columns, &REGENERATING)?,
            emergency: flags(columns, &EMERGENCY)?,
            stopped: flags(columns, &STOPPED)?,
            load: if matches!(basis, Basis::Work) {
                positive_power(columns, &speed)?
            } else {
                rate("CO2", &CO2_RATE, true)?
            },
            speed,
            rates,
        };
        for (name, rates) in [("NOx", &log.rates[0]), ("HC", &log.rates[1]), ("CO", &log.rates[3]), ("CO2", &log.load)]
        {
            let is_logged = !rates.is_empty() && (name != "CO2" || matches!(basis, Basis::Co2(_)));
            if is_logged && !sampled.is_empty() && sampled.iter().all(|own| own.name != name) {
                findings.not_checked(
                    IN_RANGE.named(format!("Range and drift correction of {name}")),
                    "it has no row among the analyzers, so its mass rate is taken as corrected",
                );
            }
        }
        if log.zeroing.is_empty() {
            findings.warn(format!(
                "Table {} has no column zeroing, so any zero gas in it counts as exhaust.",
                columns.name
            ));
        }
        if log.regenerating.is_empty() {
            findings
                .note(format!("Table {} has no column regenerating, so no regeneration is excluded.", columns.name));
        }
        let marked = log.zeroing.clone();
        for instrument in instruments.iter().filter(|_| !marked.is_empty()) {
            let mut delayed = timeline.delayed(&marked, instrument.delay, 0);
            log.zeroing
                .iter_mut()
                .enumerate()
                .filter(|(row, _)| delayed.at(*row) > 0.0)
                .for_each(|(_, own)| *own = 1.0);
        }
        if matches!(basis, Basis::Co2(_)) {
            log.stop_where_silent(findings);
        }
        log.count_stops(columns.given, findings);
        Ok(log)
    }

    /// An engine's computer reports no speed while its key is off.
    fn stop_where_silent(&mut self, findings: &mut Findings) {
        let mut points = 0;
        for (speed, co2) in self.speed.to_mut().iter_mut().zip(&self.load) {
            if speed.is_nan() && co2.abs() < NO_CO2 {
                (*speed, points) = (0.0, points + 1);
            }
        }
        if points > 0 {
            findings.warn(format!("{points} points have no speed and no CO₂, so the engine is taken to be off there."));
        }
    }

    /// 1036.415(g). It leaves `stopped` at 1 only where the engine is off and the point is kept.
    fn count_stops(&mut self, given: &Given, findings: &mut Findings) {
        if given.choice(&IDLE_REDUCTION) == IdleReduction::None && std::mem::take(&mut self.stopped).contains(&1.0) {
            findings.warn("The log marks stop_start, but no tamper-resistant idle reduction is chosen, so those stops are excluded.");
        }
        let mut is_running = false;
        for (row, stopped) in self.stopped.iter_mut().enumerate().filter(|own| *own.1 == 1.0) {
            if self.speed[row] <= 0.0 {
                self.rates
                    .iter_mut()
                    .chain([&mut self.load])
                    .filter_map(|own| own.get_mut(row))
                    .for_each(|rate| *rate = 0.0);
            } else {
                (*stopped, is_running) = (0.0, true);
            }
        }
        if is_running {
            findings.warn("The log marks stop_start where the engine turns; those points keep their measured rates.");
        }
    }

    fn day(&self, number: usize, rows: Range<usize>) -> Day {
        let reason = |row: usize| {
            let is_on = |flags: &[f64]| flags.get(row) == Some(&1.0);
            let conditions = Conditions {
                is_zeroing: is_on(&self.zeroing),
                is_off: self.speed[row] <= 0.0 && !is_on(&self.stopped),
                is_regenerating: is_on(&self.regenerating),
                is_emergency: is_on(&self.emergency),
                ambient: self.ambient[row],
                elevation: self.elevation[row],
            };
            conditions.reason()
        };
        let mut reasons: Vec<Option<Reason>> = rows.clone().map(reason).collect();
        exclude_lone_points(&mut reasons);
        let part = |values: &[f64]| values.get(rows.clone()).unwrap_or_default().to_vec();
        let needed: [&[f64]; 7] = [
            &self.speed,
            &self.ambient,
            &self.elevation,
            &self.zeroing,
            &self.regenerating,
            &self.emergency,
            &self.load,
        ];
        for values in needed.into_iter().chain(self.rates.iter().map(Vec::as_slice)) {
            for (reason, _) in
                reasons.iter_mut().zip(values.get(rows.clone()).unwrap_or_default()).filter(|own| own.1.is_nan())
            {
                reason.get_or_insert(Reason::NoReading);
            }
        }
        Day {
            number,
            time: part(&self.time),
            reasons,
            speed: part(&self.speed),
            ambient: part(&self.ambient),
            elevation: part(&self.elevation),
            load: part(&self.load),
            rates: self.rates.each_ref().map(|own| part(own)),
        }
    }
}

/// 1036.530(j)(1). A hybrid's comes as a column of power.
fn positive_power(columns: &Columns, speed: &[f64]) -> Result<Vec<f64>> {
    let power: Vec<f64> = match columns.maybe(&POWER) {
        Some(power) => power.into_owned(),
        None => {
            columns.get(&TORQUE)?.iter().zip(speed).map(|(torque, speed)| net_power(*speed, *torque, 0.0)).collect()
        }
    };
    Ok(power.into_iter().map(|power| if power < 0.0 { 0.0 } else { power }).collect())
}
