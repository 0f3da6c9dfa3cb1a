//! A test's results, with regeneration and deterioration, against their standards: 1065.650(h) and 1065.680.

use super::analyzers::interval_of;
use super::cycle::Cycle;
use super::fuel_inputs::FIRST_FUEL;
use super::interval::Interval;
use super::species::{EMISSION_NAMES, Emission, HYDROCARBONS, REPORTED, Reported};
use super::tables::{ADJUSTED, ADJUSTMENTS, INTERVAL};
use crate::cfr::emissions::composite::Durations;
use crate::cfr::standards::highway::DutyCycle;
use crate::cfr::standards::set::{Fuel, Pollutant};
use crate::error::listed;
use crate::framework::prelude::*;
use crate::procedures::compliance::applicable;
use crate::procedures::compliance::category::{Category, FUEL_TYPE};
use crate::procedures::compliance::factors::{FOR_COMPLIANCE, Factors, PLUS, TIMES};
use crate::procedures::compliance::verdict::{Measured, NEEDS_FACTORS, Share};
use crate::procedures::mass_and_work::standard;

/// A row of the table of adjustments.
struct Adjustment {
    emission: Emission,
    /// `None` for the whole cycle.
    interval: Option<usize>,
    factors: Factors,
}

fn adjustments(given: &Given, cycle: &Cycle, findings: &mut Findings) -> Result<Vec<Adjustment>> {
    let last = cycle.intervals.iter().map(|interval| interval.number).max().unwrap_or(1);
    let mut deteriorated = Vec::new();
    let all = given.values(&ADJUSTMENTS, findings, |reading, findings| {
        let Reported { emission, name, .. } = REPORTED[reading.word(&ADJUSTED, EMISSION_NAMES)?];
        let (interval, factors) = (interval_of(reading, last)?, Factors::read(reading, name, findings));
        let (regeneration, deteriorates) = (factors.regeneration, factors.deteriorates());
        if deteriorates && deteriorated.contains(&emission) {
            return Err(Error::about(
                ADJUSTED.name,
                format!("{name} has a deterioration factor in another row already"),
            ));
        } else if interval.is_some() && last > 1 && deteriorates {
            return Err(Error::about(
                INTERVAL.name,
                "a deterioration factor is for the whole cycle; give it in a row with no interval",
            ));
        }
        deteriorated.extend(deteriorates.then_some(emission));
        let has_no_work = |own: &Interval| Some(own.number) == interval && own.work <= 0.0;
        if regeneration != 0.0 && interval.is_none() && last > 1 && cycle.durations == Durations::Varying {
            findings.warn(format!(
                "The AF of {name} names no interval, so it is applied to every mode; 1065.680(b)(1) has one for each."
            ));
        } else if regeneration != 0.0 && cycle.intervals.iter().any(has_no_work) {
            findings.warn(format!("An AF of {name} is for an interval with no work, so it changes nothing."));
        }
        Ok(Adjustment { emission, interval, factors })
    })?;
    let has_factors = [&TIMES, &PLUS].iter().any(|factor| given.has_column(&ADJUSTMENTS, factor));
    for (index, own) in all.iter().enumerate() {
        let name = own.emission.reported().name;
        if has_factors && own.interval.is_none() && !deteriorated.contains(&own.emission) {
            findings.warn(format!("The deterioration factor of {name} is blank, so none is applied."));
        }
        let is_of_same = |other: &&Adjustment| (other.emission, other.interval) == (own.emission, own.interval);
        match all[..index]
            .iter()
            .filter(is_of_same)
            .find(|other| other.factors.regeneration * own.factors.regeneration != 0.0)
        {
            Some(other) if other.factors.regeneration == own.factors.regeneration => {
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

/// Those of the whole cycle, if the emission has any.
fn factors_of(emission: Emission, all: &[Adjustment], cycle: &Cycle) -> Option<Factors> {
    let rows = || all.iter().filter(|row| row.emission == emission);
    let first = rows().find(|row| row.factors.deteriorates()).or(rows().next())?;
    // An interval's factor reaches the composite by that interval's share of the weighted work.
    let added = |interval: &Interval| {
        let own = rows().filter(|row| row.interval.is_none_or(|number| number == interval.number));
        Some(own.map(|row| row.factors.regeneration * interval.work).sum())
    };
    Some(Factors { regeneration: cycle.per_work(&added).unwrap_or(0.0), ..first.factors })
}

/// `None` where there is no work. `size` is the standard.
fn measured(
    emission: Emission,
    size: f64,
    all: &[Adjustment],
    cycle: &Cycle,
    findings: &mut Findings,
) -> Option<Measured> {
    let share =
        |own: Emission, result| Share { name: own.reported().name, result, factors: factors_of(own, all, cycle) };
    let result = cycle.result(emission)?;
    if let [_] = emission.parts() {
        return Some(Measured { shares: vec![share(emission, result)], of_sum: None });
    }
    let part = |part: &Emission| {
        let unclipped = cycle.per_work(&|interval| interval.masses.corrected.get(*part));
        standard::warn_if_below_zero(part.reported().name, unclipped.unwrap_or(0.0), size / 10.0, findings);
        share(*part, cycle.per_work(&|interval| interval.masses.corrected.at_least_zero(*part)).unwrap_or_default())
    };
    Some(Measured { shares: emission.parts().iter().map(part).collect(), of_sum: factors_of(emission, all, cycle) })
}

/// A composite counts such a mass as zero, which would hide it. An idle mode has too little work to tell by.
fn warn_of_intervals_below_zero(emission: Emission, size: f64, cycle: &Cycle, findings: &mut Findings) {
    let power = |own: &Interval| own.work / own.duration;
    let most = cycle.intervals.iter().map(power).fold(0.0, f64::max);
    for own in cycle.intervals.iter().filter(|own| !own.name.is_empty() && power(own) > 0.05 * most) {
        let (name, mass) = (emission.reported().name, own.masses.corrected.get(emission).unwrap_or(0.0));
        standard::warn_if_below_zero(&format!("{name} in {}", own.name), mass / own.work, size, findings);
    }
}

/// The results before any factor, with the factors beside them.
fn hand_over(given: &Given, all: &[Adjustment], cycle: &Cycle, findings: &mut Findings) {
    let row = |own: &Reported| {
        let (result, factors) = (cycle.result(own.emission)?, factors_of(own.emission, all, cycle));
        match own.emission.parts() {
            [_] => Some(factors.unwrap_or_default().cells(own.name, Some(result))),
            _ => Some(factors?.cells(own.name, None)),
        }
    };
    let rows: Vec<_> = REPORTED.iter().filter(|own| Pollutant::NAMES.contains(&own.name)).filter_map(row).collect();
    if rows.is_empty() {
        return;
    }
    findings.table_of_cells(&FOR_COMPLIANCE, rows);
    let handoff = applicable::handoff(given, "Compare with the standards")
        .setting(NEEDS_FACTORS.variable.name, given.typed(&NEEDS_FACTORS.variable).unwrap_or_default())
        .with_table("results", FOR_COMPLIANCE.name);
    let has_factors = all.iter().any(|row| row.factors.deteriorates());
    findings.hand_off(if has_factors { handoff.with_table("factors", "") } else { handoff });
}

fn warn_of_other_fuel(given: &Given, findings: &mut Findings) {
    let burned = match given.chosen(&FIRST_FUEL) {
        "given" | "hydrogen" | "ammonia" => return,
        "e85" | "ethanol" | "methanol" => Fuel::Alcohol,
        "natural-gas" => Fuel::NaturalGas,
        "lpg" => Fuel::OtherGas,
        _ => Fuel::Other,
    };
    if given.choice(&FUEL_TYPE) != burned {
        findings.warn(
            "The standards are for another type of fuel than the test's, and so for other hydrocarbons; check both.",
        );
    }
}

/// A hot start alone is lower than the composite that the FTP's standards are for.
fn check_starts(category: Category, cycle: &Cycle, findings: &mut Findings) {
    let has_cold_share = |share: f64| match &cycle.intervals[..] {
        [first, second] => {
            let (first, second) = (first.weighting_factor, second.weighting_factor);
            (first.min(second) / (first + second) - share).abs() < 1e-3
        }
        _ => false,
    };
    let (is_ftp, is_nrtc) = (has_cold_share(1.0 / 7.0), has_cold_share(0.05));
    match category {
        Category::Highway(DutyCycle::Ftp) if !is_ftp => findings.not_shown(
            standard::MET.named("The composite of the FTP").under("1036.512"),
            "a cold start and a hot one, weighted 1/7 and 6/7",
        ),
        Category::Highway(DutyCycle::Ftp) | Category::EarlierHighway if is_ftp => {}
        Category::Nonroad(_) if is_nrtc => {}
        _ if is_ftp || is_nrtc => {
            findings.warn("The starts are weighted as for a cycle that the chosen standards are not for; check both.");
        }
        _ => {}
    }
}

pub fn judge(given: &Given, cycle: &Cycle, findings: &mut Findings) -> Result<()> {
    let (set, mut judged) = (applicable::built_in(given, findings)?, Vec::new());
    let (set, adjustments) = (set.as_ref(), adjustments(given, cycle, findings)?);
    for reported in &REPORTED {
        let (emission, name) = (reported.emission, reported.name);
        let Some(applicable) = applicable::of(given, set, (name, &reported.standard), findings)? else { continue };
        judged.extend(emission.parts().iter().chain([&emission]).copied());
        if cycle.intervals.iter().any(|interval| interval.masses.corrected.get(emission).is_none()) {
            if given.has(&reported.standard) {
                let message = format!("is given, but {name} is not measured in every interval");
                return Err(Error::about(reported.standard.name, message));
            }
            findings.not_shown(applicable.case(), format!("{name} to be measured in every interval"));
        } else if let Some(own) = measured(emission, applicable.standard.si(), &adjustments, cycle, findings) {
            own.judge(set, &applicable, &reported.rounded, findings)
                .map_err(|error| error.of(reported.standard.name))?;
            warn_of_intervals_below_zero(emission, applicable.standard.si(), cycle, findings);
            let has_factor = |row: &Adjustment| row.factors.deteriorates();
            let is_its_own = |row: &Adjustment| row.emission == emission || emission.parts().contains(&row.emission);
            if set.is_some() {
                own.check_factors(given, set, &applicable, &[&ADJUSTMENTS], findings);
            } else if adjustments.iter().any(has_factor) && !adjustments.iter().any(is_its_own) {
                findings.warn(format!(
                    "{name} has no deterioration factor where others have one; give 1 or 0 if that is meant."
                ));
            }
        } else {
            findings.not_shown(applicable.case(), standard::SOME_WORK);
        }
    }
    if set.is_some() {
        warn_of_other_fuel(given, findings);
        check_starts(Category::of(given), cycle, findings);
    }
    hand_over(given, &adjustments, cycle, findings);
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
