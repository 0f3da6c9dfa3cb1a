//! Whether a day's record is whole, and what looks wrong in it.

use super::bins::Basis;
use super::columns::COOLANT;
use super::day::{Day, Stretch};
use crate::cfr::off_cycle::exclusions::{Reason, WARMEST_COOLANT};
use crate::cfr::off_cycle::standards::{NOX, Pollutant};
use crate::cfr::off_cycle::windows::{GAP, LONGEST_STEP};
use crate::error::listed;
use crate::framework::prelude::*;
use crate::procedures::timeline::seconds;
use crate::vocabulary::test_interval::STEP;

const MISSING: Var<Time> = Var::new("t_missing", "Time with no reading", &kind::TIME);

pub const COLD_START: Criterion = Criterion::new("Coolant when the engine starts", "1036.530(b)(2)");
pub const AT_1_HZ: Criterion = Criterion::new("Mean time between points", "1036.530(c)(2)(i)");
pub const WHOLE: Criterion = Criterion::new("Time with no reading", "1036.415(f)");

/// What may have no reading at one time, and as a share of a day's included points. The regulation sets neither.
const LONGEST_LOSS: f64 = 30.0;
const MOST_LOST: f64 = 0.01;
/// Of the bin 2 standard: about 0.1 ppm, which is less than an analyzer's noise.
const LEAST_NOX: f64 = 0.01;
const LONGEST_ZEROING: usize = 900;
/// The included points for which a rate may hold one value before it is taken to have stuck.
const STUCK_FROM: usize = 300;
/// The included points that two days may begin with alike.
const SAME_FROM: usize = 600;
/// In kelvins: more than the air changes by in a second.
const AMBIENT_JUMP: f64 = 8.0;
/// In metres.
const ELEVATION_JUMP: f64 = 300.0;
const LONGEST_SHIFT: f64 = 16.0 * 3600.0;

pub fn judge_start(day: &Day, coolant: Option<&[f64]>, findings: &mut Findings) {
    let (case, started) =
        (COLD_START.named(day.named(COLD_START.name)), day.speed.iter().position(|speed| *speed > 0.0));
    if started == Some(0) {
        findings.warn(format!(
            "Day {} begins with the engine running; 1036.530(b)(2) has sampling begin before it starts.",
            day.number
        ));
    }
    // An engine's computer may report nothing until it runs.
    match coolant.zip(started).map(|(coolant, point)| coolant[point..].iter().find(|own| !own.is_nan())) {
        Some(Some(coolant)) => _ = findings.check(case, COOLANT.is(si(*coolant)), Limit::AtMost(WARMEST_COOLANT)),
        Some(None) => findings.not_shown(case, "a reading of T_coolant"),
        None => findings.not_checked(COLD_START, "the log has no T_coolant at a start"),
    }
}

/// Days are pooled, so each must be another day, with the same pollutants.
pub fn check_against(day: &Day, earlier: &[Day]) -> Result<()> {
    let nox = |day: &Day| {
        day.included(day.all())
            .take(SAME_FROM)
            .map(|point| day.rate(Pollutant::Nox)[point] + day.load[point])
            .collect::<Vec<_>>()
    };
    if day.included(day.all()).next().is_none() {
        let reasons = Reason::ALL
            .into_iter()
            .filter(|reason| day.reasons.contains(&Some(*reason)))
            .map(|own| own.words().to_lowercase());
        return Err(Error::new(format!(
            "day {} has no point that is not excluded ({}); check the columns and their units",
            day.number,
            listed(reasons)
        )));
    }
    for other in earlier {
        if let Some(own) =
            Pollutant::ALL.into_iter().find(|own| day.rate(*own).is_empty() != other.rate(*own).is_empty())
        {
            return Err(Error::new(format!(
                "only one of days {} and {} has {}; give it for every day",
                other.number,
                day.number,
                own.name()
            )));
        } else if nox(day) == nox(other) {
            return Err(Error::new(format!(
                "day {} has the same readings as day {}; a day counts once",
                day.number, other.number
            )));
        }
    }
    Ok(())
}

/// Gives the time that has no reading, where it is short enough for a pass to be possible.
pub fn judge(day: &Day, basis: Basis, findings: &mut Findings) -> f64 {
    let (mut sum, mut count, mut paused) = (0.0, 0.0, 0.0);
    for (point, step) in day.time.windows(2).map(|pair| pair[1] - pair[0]).enumerate() {
        if step > GAP && day.is_paused_after(point) {
            paused += step - 1.0;
        } else if step <= LONGEST_STEP && day.reasons[point].is_none() {
            (sum, count) = (sum + step, count + 1.0);
        }
    }
    // Faster data would give more windows than the day has seconds.
    let case = AT_1_HZ.named(day.named(AT_1_HZ.name));
    match count > 0.0 {
        true => _ = findings.check(case, STEP.is(si(sum / count)), Limit::Between(0.98, 1.02)),
        false => findings.not_shown(case, "a point each second; check the unit of time"),
    }
    if paused > 0.0 {
        findings.warn(format!(
            "Day {} has no points for {} within its stops and zero checks, which are taken to have lasted through that time.",
            day.number,
            MISSING.written(paused, "s")
        ));
    }
    let running = running(day);
    judge_signals(day, &running, basis, findings);
    let exclusions = day.exclusions();
    screen(day, &running, &exclusions, basis, findings);
    judge_missing(day, exclusions, findings)
}

fn running(day: &Day) -> Vec<usize> {
    day.included(day.all()).filter(|point| day.speed[*point] > 0.0).collect()
}

fn load_name(basis: Basis) -> &'static str {
    if matches!(basis, Basis::Work) { "power" } else { "CO2" }
}

/// Nothing says what was emitted while there was no reading, so no pass can rest on the rest unless that was brief.
fn judge_missing(day: &Day, mut missing: Vec<Stretch>, findings: &mut Findings) -> f64 {
    let case = WHOLE.named(day.named(WHOLE.name));
    missing.retain(|own| own.reason == Reason::NoReading);
    let places = listed(missing.iter().map(|own| format!("from {} to {}", seconds(own.from), seconds(own.to))));
    if !missing.is_empty() {
        findings.note("A blank cell, a gap or a chemical balance with no solution is no exclusion of 1036.530(c)(3). The figures leave such time out, but for a gap of up to 10 s, which has the rates before it.");
    }
    if !missing.iter().all(|own| Limit::AtMost(LONGEST_LOSS).allows(own.to - own.from)) {
        findings.not_shown(
            case,
            format!("every reading {places}, where nothing excludes the data (a stopped engine needs a speed of 0)"),
        );
        return 0.0;
    }
    let lost = missing.iter().fold(0.0, |sum, own| sum + own.to - own.from);
    findings.check(case, MISSING.is(si(lost)), Limit::AtMost(MOST_LOST * day.included(day.all()).count() as f64));
    if lost > 0.0 {
        findings.warn(format!("Day {} has no reading {places}. The regulation does not provide for that; a result passes only if it would with the highest rate recorded in that time's place.", day.number));
    }
    // Each stretch takes the step before it too.
    lost + missing.len() as f64
}

/// Where `values` hold one value though `other` changes much, and whether that changes from point to point as a
/// measurement does.
fn held(day: &Day, running: &[usize], values: &[f64], other: &[f64]) -> Option<(String, bool)> {
    let varies =
        |run: &[usize]| run.iter().any(|point| (other[*point] - other[run[0]]).abs() > 0.3 * other[run[0]].abs());
    let run = running.chunk_by(|a, b| values[*a] == values[*b]).find(|run| run.len() >= STUCK_FROM && varies(run))?;
    let [from, to] = [run[0], run[run.len() - 1]].map(|point| seconds(day.time[point]));
    let changes = run.windows(2).filter(|pair| other[pair[0]] != other[pair[1]]).count();
    Some((format!("holds one value from {from} to {to} while the load changes"), 4 * changes > run.len()))
}

fn warn_of_held(day: &Day, name: &str, place: &str, findings: &mut Findings) {
    findings.warn(format!("On day {}, {name} {place}; check that it had not stuck.", day.number));
}

/// A stuck analyzer's mass rate still follows the flow. A clean engine's reading may be steady, so this only warns.
pub fn screen_concentration(day: &Day, readings: &[f64], findings: &mut Findings) {
    if let Some((place, _)) = held(day, &running(day), readings, &day.load) {
        warn_of_held(day, "x_NOx", &place, findings);
    }
}

/// Numbers that no analyzer and flow meter could have given are no readings.
fn judge_signals(day: &Day, running: &[usize], basis: Basis, findings: &mut Findings) {
    let nox = day.rate(Pollutant::Nox);
    let case = |name: &str| WHOLE.named(day.named(&format!("Readings of {name}")));
    let total = |rates: &[f64]| running.iter().map(|point| rates[*point].abs()).sum::<f64>();
    if total(nox) < LEAST_NOX * NOX.plain() * basis.work(total(&day.load)) {
        findings.not_shown(case("NOx"), "more NOx than an analyzer's noise; check its column and its unit");
    }
    for (name, values, other) in [("NOx", nox, &day.load), (load_name(basis), &day.load, &day.speed)] {
        match held(day, running, values, other) {
            Some((place, true)) => findings.not_shown(
                case(name),
                format!("its rate as measured, with every digit and below zero too: it {place}"),
            ),
            Some((place, false)) => warn_of_held(day, name, &place, findings),
            None => {}
        }
    }
}

fn screen(day: &Day, running: &[usize], exclusions: &[Stretch], basis: Basis, findings: &mut Findings) {
    let (number, load) = (day.number, load_name(basis));
    for own in exclusions.iter().filter(|own| own.reason == Reason::Zeroing) {
        if day.between(own.from, own.to).filter(|point| day.speed[*point] > 0.0).count() > LONGEST_ZEROING {
            let time = seconds(own.from);
            findings.warn(format!(
                "On day {number}, the zero check from {time} excludes over 15 min of running; check its flag."
            ));
        }
    }
    // A sensor that drops out would exclude its points, and nothing else would show it.
    for (name, values, most) in [("T_amb", &day.ambient, AMBIENT_JUMP), ("elevation", &day.elevation, ELEVATION_JUMP)] {
        let is_jump = |point: &usize| {
            (values[*point] - values[point - 1]).abs() > most
                && day.time[*point] - day.time[point - 1] <= LONGEST_STEP
                && day.speed[*point].max(day.speed[point - 1]) > 0.0
        };
        if let Some(point) = (1..values.len()).find(is_jump) {
            let time = seconds(day.time[point]);
            findings.warn(format!(
                "On day {number}, {name} jumps at {time}; check its sensor, since it decides what is excluded."
            ));
        }
    }
    let mean_load = running.iter().map(|point| day.load[*point]).sum::<f64>() / running.len() as f64;
    let is_working =
        |point: &usize| day.reasons[*point] == Some(Reason::EngineOff) && day.load[*point] > 0.5 * mean_load;
    let working = day.all().filter(is_working).count();
    if working > 30 {
        findings.warn(format!("On day {number}, {working} points are excluded for a speed of 0 though their {load} is that of an engine under load; check the speed."));
    }
    if day.speed.iter().filter(|speed| **speed > 0.0).count() > 2 * running.len() {
        findings.warn(format!("On day {number}, more than half of the time that the engine ran is excluded; check the reasons and their columns."));
    }
    if day.time[day.time.len() - 1] - day.time[0] > LONGEST_SHIFT {
        findings.warn(format!("Day {number} is over 16 hr long. If it is several shift-days, give each its own log, since each has its own checks."));
    }
}
