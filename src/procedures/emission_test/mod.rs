//! A whole emission test, from its recorded log to its rounded results.

mod analyzers;
mod by_hydrogen;
mod carbon;
mod channel;
mod condition_inputs;
mod cutter;
mod cycle;
mod delays;
mod drift;
pub mod field;
mod flows;
mod fluids;
mod fuel_inputs;
mod held_to;
mod humidity;
mod inputs;
mod interval;
mod log;
mod marks;
mod particulate;
mod passes;
mod places;
mod recipes;
mod reference;
mod results;
mod sampler;
mod samples;

mod signals;
mod sources;
mod species;
mod standards;
mod tables;
mod totals;
mod validity;
mod verdicts;
mod void_readings;
mod working;

use crate::cfr::emissions::composite::Durations;
use crate::framework::prelude::*;
use crate::procedures::balances::carbon::BALANCED;
use crate::procedures::balances::chemical::CARBON_BASED;
use crate::procedures::compliance::applicable::WITHIN_CAP;
use crate::procedures::compliance::factors::FOR_COMPLIANCE;
use crate::procedures::corrections::drift::SMALL_DRIFT;
use crate::procedures::mass_and_work::composite::check_intervals;
use crate::procedures::mass_and_work::standard;
use crate::procedures::timeline::OFTEN_ENOUGH;
use crate::procedures::verification::dilution_ratio::{OVERALL_RATIO, PRIMARY_RATIO};
use analyzers::{Entry, Role, Surroundings};
use cutter::CutterFactors;
use cycle::Cycle;
use inputs::{DRYER, GROUPS, Route, SAMPLING, SUGGESTS_DELAYS, Sampling};
use interval::Interval;
use log::Log;
use marks::Marks;
use places::Places;
use reference::Reference;
use sampler::Sampler;
use samples::SAMPLES;
use sources::Sources;
use tables::{ADJUSTMENTS, ANALYZERS, CHECKS, CUTTER, INTERVALS, LOG, MODES, REFERENCE, SECOND_LOG, STRETCHES};
use validity::conditions::{CONDITIONS, Conditions};
use validity::{ambient, followed};

pub static EMISSION_TEST: Procedure = Procedure {
    id: "emission-test",
    title: "Emission test from its log",
    paragraph: "1065.650",
    summary: "Mass, work and brake-specific emissions from a recorded log, and whether the test was valid.",
    topic: Topic::Emissions,
    editions: Editions::Only2024,
    groups: GROUPS,
    tables: &[
        &LOG,
        &ANALYZERS,
        &INTERVALS,
        &SECOND_LOG,
        &ADJUSTMENTS,
        &REFERENCE,
        &CHECKS,
        &STRETCHES,
        &MODES,
        &CUTTER,
    ],
    outputs: &results::OUTPUTS,
    result_tables: &[
        &results::BY_SPECIES,
        &results::BY_INTERVAL,
        &CONDITIONS,
        &results::SIDE_BY_SIDE,
        &delays::SUGGESTED,
        &delays::ALIGNED,
        &FOR_COMPLIANCE,
        &SAMPLES,
    ],
    criteria: &[
        standard::MET,
        WITHIN_CAP,
        OFTEN_ENOUGH,
        SMALL_DRIFT,
        BALANCED,
        CARBON_BASED,
        verdicts::CONVERGED,
        verdicts::IN_RANGE,
        verdicts::UNCONTAMINATED,
        OVERALL_RATIO,
        PRIMARY_RATIO,
        followed::CYCLE_FOLLOWED,
        validity::sampler::IN_PROPORTION,
        ambient::TEMPERATURE,
        ambient::PRESSURE,
        ambient::NEAR_MAP,
        ambient::DILUTION_AIR,
        ambient::TUNNEL,
        validity::sampler::FILTER_TEMPERATURE,
        validity::sampler::FACE_VELOCITY,
        validity::sampler::RESIDENCE,
        validity::sampler::LAST_RESIDENCE,
    ],
    examples: &[Example::sample(
        "A diesel engine, sampled raw",
        &[
            ("start", "0 s"),
            ("end", "60 s"),
            ("alpha", "1.8"),
            ("x_H2Oint", "0.0119 mol/mol"),
            ("x_H2Odryer", "0.0086 mol/mol"),
            ("std_NOx", "4.0 g/(kW*hr)"),
            ("std_CO", "3.5 g/(kW*hr)"),
        ],
    )
    .tables(&[("log", sample!("emission-log.csv")), ("analyzers", sample!("analyzers.csv"))])],
    compute: test,
};

/// What a test's diluted and raw sides share.
struct Test<'a> {
    places: Places<'a>,
    analyzers: Vec<Entry<'a>>,
    reference: Option<Reference<'a>>,
    cutter: Option<CutterFactors>,
}

impl<'a> Test<'a> {
    fn logs(&self, is_beside: bool, findings: &mut Findings) -> Result<Vec<Log<'a>>> {
        (0..self.places.logs.len())
            .map(|index| Log::of(&self.places, index, self.reference.as_ref(), is_beside, findings))
            .collect()
    }

    fn sources<'b>(&'b self, logs: &'b [Log<'b>], findings: &mut Findings) -> Result<Vec<Sources<'b>>> {
        let marks = Marks::of(logs[0].columns.given, logs, findings)?;
        let mut all = Vec::new();
        for place in &self.places.all {
            let log = &logs[place.log];
            let around = Surroundings {
                is_dilute: log.route == Route::Dilute,
                is_beside: log.is_beside,
                is_of_means: log.is_of_means,
                has_dryer_column: log.columns.has(&DRYER),
                marked: &|analyzer, findings| marks.responses(logs, place, analyzer, findings),
            };
            let analyzers = analyzers::of_interval(&self.analyzers, place.number, &around, findings)?;
            let cutter = self.cutter.as_ref().filter(|_| !log.is_beside);
            let of = |findings: &mut Findings| Sources::of(log, place, analyzers, (cutter, &marks), findings);
            let sources = if all.is_empty() { of(findings) } else { findings.quietly(of) };
            all.push(sources.map_err(|error| place.blame(error))?);
        }
        Ok(all)
    }

    /// The working is shown for the first interval.
    fn cycle(&self, all: &[Sources], findings: &mut Findings) -> Result<Cycle> {
        let (mut cycle, mut conditions) =
            (Cycle { intervals: Vec::new(), durations: self.places.durations }, Conditions::default());
        for sources in all {
            let mut work = |findings: &mut Findings| {
                let sampler = Sampler::new(sources)?;
                let mut interval = interval::work_out(sources, &sampler, all.len(), findings)?;
                if !sources.log.is_beside {
                    followed::judge(sources, self.reference.as_ref(), self.places.durations, findings)?;
                    ambient::judge(
                        sources,
                        validity::sampler::samples_pm(sources, &interval),
                        &mut conditions,
                        findings,
                    );
                    validity::sampler::judge(sources, &sampler, &mut interval, &mut conditions, findings);
                }
                Ok(interval)
            };
            let interval = if cycle.intervals.is_empty() { work(findings) } else { findings.quietly(work) };
            cycle.intervals.push(interval.map_err(|error| sources.place.blame(error))?);
        }
        conditions.table(findings);
        Ok(cycle)
    }

    /// Its drift, range and convergence count toward the verdict.
    fn raw_side(&self, given: &Given, findings: &mut Findings) -> Result<Cycle> {
        if self.analyzers.iter().all(|own| own.role != Role::Raw) {
            return Err(Error::new("has no row whose role is raw, which raw exhaust beside diluted needs")
                .in_table(ANALYZERS.name));
        }
        let mut own = Findings::default();
        let logs = self.logs(true, &mut own)?;
        let cycle = self.cycle(&self.sources(&logs, &mut own)?, &mut own)?;
        drift::judge(given, &cycle, &mut own);
        verdicts::samples(&cycle, &mut own);
        findings.adopt_remarks("Raw", own);
        Ok(cycle)
    }
}

fn test(given: &Given, findings: &mut Findings) -> Result<()> {
    let places = Places::of(given, findings)?;
    let analyzers = analyzers::read(given, places.last(), findings)?;
    let test = Test {
        places,
        analyzers,
        reference: Reference::of(given, findings)?,
        cutter: CutterFactors::of(given, findings)?,
    };
    let logs = test.logs(false, findings)?;
    let sources = test.sources(&logs, findings)?;
    if let Some(request) = given.requested.filter(|request| request.table == SAMPLES.name) {
        return samples::write(&sources, request);
    }
    let cycle = test.cycle(&sources, findings)?;
    remark_on_intervals(&cycle, logs.get(1).is_some_and(|second| second.is_copy_of(&logs[0])), findings);
    results::outputs(given, &cycle, findings);
    standards::judge(given, &cycle, findings)?;
    void_readings::judge(&cycle, findings);
    drift::judge(given, &cycle, findings);
    let carbon_errors = verdicts::carbon_balance(given, &cycle, findings)?;
    verdicts::samples(&cycle, findings);
    verdicts::contamination(given, &cycle, findings);
    verdicts::dilution(given, &cycle, findings);
    verdicts::fuel(&cycle, findings);
    results::tables(given, &cycle, &carbon_errors, findings);
    results::charts(&cycle, findings);
    if given.choice(&SAMPLING) == Sampling::Both {
        let raw = test.raw_side(given, findings)?;
        if raw.intervals.iter().zip(&cycle.intervals).any(|(raw, dilute)| raw.rows != dilute.rows) {
            findings.warn("With their delays, raw and diluted exhaust cover different times; give a start and an end that both reach.");
        }
        results::side_by_side(&cycle, &raw, findings);
    } else if test.analyzers.iter().any(|own| own.role == Role::Raw) {
        findings
            .warn("The analyzers whose role is raw are not used; for them, choose diluted exhaust with raw beside it.");
    }
    if given.choice(&SUGGESTS_DELAYS) && !logs[0].is_of_means {
        delays::suggest(&sources[0], findings)?;
    }
    Ok(())
}

fn remark_on_intervals(cycle: &Cycle, are_logs_the_same: bool, findings: &mut Findings) {
    findings
        .note("The working shows the sample with the most exhaust carbon; every sample is worked out in the same way.");
    let [first, others @ ..] = &cycle.intervals[..] else { return };
    check_intervals(&cycle.intervals.iter().map(|own| (own.weighting_factor, own.work)).collect::<Vec<_>>(), findings);
    if !others.is_empty() {
        findings.note(format!("The working is that of {}; the results are the composite of all.", first.name));
    }
    let overlaps = |a: &Interval, b: &Interval| {
        // Two intervals may share the sample between them.
        (a.table == b.table || are_logs_the_same) && a.rows.end.min(b.rows.end) > a.rows.start.max(b.rows.start) + 1
    };
    for (index, later) in cycle.intervals.iter().enumerate() {
        if let Some(earlier) = cycle.intervals[..index].iter().find(|earlier| overlaps(earlier, later)) {
            let advice = if earlier.table == later.table {
                "check each one's start and end"
            } else {
                "the two logs are one file"
            };
            findings.warn(format!("The same samples are in {} and in {}; {advice}.", earlier.name, later.name));
        }
        let is_copy = |earlier: &&Interval| (earlier.work, earlier.total_flow) == (later.work, later.total_flow);
        if let Some(earlier) = cycle.intervals[..index].iter().find(is_copy).filter(|_| later.is_of_means) {
            findings.warn(format!(
                "The work and the flow of {} are those of {}; check both rows.",
                later.name, earlier.name
            ));
        }
    }
    if cycle.durations == Durations::Prescribed
        && others.iter().any(|other| (other.duration / first.duration - 1.0).abs() > 0.01)
    {
        findings.warn("The intervals differ in length but are weighted by total; for discrete modes, choose that durations may vary.");
    }
}
