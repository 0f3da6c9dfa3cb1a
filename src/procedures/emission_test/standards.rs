//! A test's results, with regeneration and deterioration, against their standards: 1065.650(h) and 1065.680.

use super::analyzers::{interval_of, word};
use super::cycle::Cycle;
use super::interval::Interval;
use super::species::{EMISSION_NAMES, Emission, HYDROCARBONS, REPORTED, Reported};
use super::tables::{ADJUSTED, ADJUSTMENTS, INTERVAL, PLUS, REGENERATION, TIMES};
use crate::cfr::emissions::composite::Durations;
use crate::error::listed;
use crate::framework::prelude::*;
use crate::procedures::mass_and_work::standard;
use crate::vocabulary::exhaust::{E, IN_GRAMS, specific};

const FINAL: Var<f64> = specific("e_final", "With regeneration and deterioration");

static ADJUSTMENT: Equation =
    Equation::formula("1065.650(h)", r"($e$ + $AF$) \cdot $DF_times$ + $DF_plus$").in_units(IN_GRAMS);

/// A row of the table of adjustments.
struct Adjustment {
    emission: Emission,
    /// `None` for the whole cycle.
    interval: Option<usize>,
    regeneration: f64,
    times: Option<f64>,
    plus: Option<f64>,
}

fn adjustments(given: &Given, cycle: &Cycle, findings: &mut Findings) -> Result<Vec<Adjustment>> {
    let last = cycle.intervals.iter().map(|interval| interval.number).max().unwrap_or(1);
    let mut deteriorated = Vec::new();
    let all = given.values(&ADJUSTMENTS, findings, |reading, findings| {
        let Reported { emission, name, .. } = REPORTED[word(reading, &ADJUSTED, EMISSION_NAMES)?];
        let (interval, times, plus) = (interval_of(reading, last)?, reading.maybe(&TIMES), reading.maybe(&PLUS));
        let deteriorates = times.is_some() || plus.is_some();
        if deteriorates && deteriorated.contains(&emission) {
            return Err(Error::about(
                ADJUSTED.name,
                format!("{name} has a deterioration factor in another row already"),
            ));
        } else if interval.is_some() && last > 1 && (times.is_some() || plus.is_some()) {
            return Err(Error::about(
                INTERVAL.name,
                "a deterioration factor is for the whole cycle; give it in a row with no interval",
            ));
        }
        deteriorated.extend(deteriorates.then_some(emission));
        if times.is_some_and(|factor| factor < 1.0) {
            findings.warn(format!("DF_times of {name} is below 1, so 1 is used, as in 1039.240(c)(2) and 1036.240."));
        }
        if plus.is_some_and(|factor| factor < 0.0) {
            findings.warn(format!("DF_plus of {name} is below 0, so 0 is used, as in 1039.240(c)(1) and 1036.240."));
        }
        let regeneration = reading.or_zero(&REGENERATION).si;
        let has_no_work = |own: &Interval| Some(own.number) == interval && own.work <= 0.0;
        if regeneration != 0.0 && interval.is_none() && last > 1 && cycle.durations == Durations::Varying {
            findings.warn(format!(
                "The AF of {name} names no interval, so it is applied to every mode; 1065.680(b)(1) has one for each."
            ));
        } else if regeneration != 0.0 && cycle.intervals.iter().any(has_no_work) {
            findings.warn(format!("An AF of {name} is for an interval with no work, so it changes nothing."));
        }
        Ok(Adjustment { emission, interval, regeneration, times, plus })
    })?;
    let has_factors = [&TIMES, &PLUS].iter().any(|factor| given.has_column(&ADJUSTMENTS, factor));
    for (index, own) in all.iter().enumerate() {
        let name = own.emission.reported().name;
        if has_factors && own.interval.is_none() && !deteriorated.contains(&own.emission) {
            findings.warn(format!("The deterioration factor of {name} is blank, so none is applied."));
        }
        let is_of_same = |other: &&Adjustment| (other.emission, other.interval) == (own.emission, own.interval);
        match all[..index].iter().filter(is_of_same).find(|other| other.regeneration * own.regeneration != 0.0) {
            Some(other) if other.regeneration == own.regeneration => {
                findings.warn(format!("{name} has the same AF in two rows, and both are added; check that they are for two types of regeneration."));
            }
            Some(_) => {
                findings.note(format!("The AFs of {name} are added, one for each type of regeneration, 1065.680(c)."))
            }
            None => {}
        }
    }
    Ok(all)
}

/// `result` with the factors of that emission, if it has any.
fn adjusted(emission: Emission, result: f64, all: &[Adjustment], cycle: &Cycle, findings: &mut Findings) -> f64 {
    let rows = || all.iter().filter(|row| row.emission == emission);
    if rows().next().is_none() {
        return result;
    }
    // An interval's factor reaches the composite by that interval's share of the weighted work.
    let added = |interval: &Interval| {
        let own = rows().filter(|row| row.interval.is_none_or(|number| number == interval.number));
        Some(own.map(|row| row.regeneration * interval.work).sum())
    };
    let regeneration = cycle.per_work(&added).unwrap_or(0.0);
    let times = rows().filter_map(|row| row.times).fold(1.0, f64::max);
    let plus = rows().filter_map(|row| row.plus).fold(0.0, f64::max);
    let value = (result + regeneration) * times + plus;
    let terms = [E.is(result), REGENERATION.is(regeneration), TIMES.is(times), PLUS.is(plus)];
    findings.worked_for(emission.reported().name, |findings| findings.step(&ADJUSTMENT, FINAL.is(value), &terms));
    value
}

pub fn judge(given: &Given, cycle: &Cycle, findings: &mut Findings) -> Result<()> {
    let (adjustments, mut judged) = (adjustments(given, cycle, findings)?, Vec::new());
    for reported in REPORTED.iter().filter(|reported| given.has(&reported.standard)) {
        let (emission, name) = (reported.emission, reported.name);
        judged.extend(emission.parts().iter().chain([&emission]).copied());
        if cycle.intervals.iter().any(|interval| interval.masses.corrected.get(emission).is_none()) {
            let message = format!("is given, but {name} is not measured in every interval");
            return Err(Error::about(reported.standard.name, message));
        }
        let result = match (cycle.result(emission), emission.parts()) {
            (None, _) => {
                standard::without_work(given, name, &reported.standard, findings);
                continue;
            }
            (Some(result), [_]) => result,
            (_, parts) => {
                for part in parts {
                    let unclipped = cycle.per_work(&|interval| interval.masses.corrected.get(*part));
                    standard::warn_if_below_zero(
                        part.reported().name,
                        unclipped.unwrap_or(0.0),
                        given.get(&reported.standard)? / 10.0,
                        findings,
                    );
                }
                let own = |part: &Emission| cycle.per_work(&|interval| interval.masses.corrected.at_least_zero(*part));
                parts
                    .iter()
                    .map(|part| adjusted(*part, own(part).unwrap_or_default(), &adjustments, cycle, findings))
                    .sum()
            }
        };
        let result = adjusted(emission, result, &adjustments, cycle, findings);
        standard::judge(given, (name, result), (&reported.standard, &reported.rounded), findings)?;
    }
    let is_unjudged = |own: &Emission| !judged.contains(own) && cycle.intervals[0].masses.corrected.get(*own).is_some();
    let has_hydrocarbons = judged.iter().any(|own| HYDROCARBONS.contains(own));
    let usual =
        [Emission::Nox, Emission::Co, Emission::Pm].into_iter().chain((!has_hydrocarbons).then_some(Emission::Thc));
    match usual.filter(is_unjudged).map(|own| own.reported().name).collect::<Vec<_>>() {
        _ if judged.is_empty() => findings.not_checked(standard::MET, "no standard is given"),
        names if names.is_empty() => {}
        names => findings.not_checked(standard::MET, format!("no standard is given for {}", listed(names))),
    }
    for row in adjustments.iter().filter(|row| !judged.contains(&row.emission)) {
        findings.warn(format!(
            "{} has adjustments but no standard, so they are not applied.",
            row.emission.reported().name
        ));
    }
    Ok(())
}
