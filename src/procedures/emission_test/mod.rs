//! A whole emission test, from its recorded log to its rounded results.

mod analyzers;
mod carbon;
mod cycle;
mod drift;
mod flows;
mod fuel_carbon;
mod inputs;
mod interval;
mod log;
mod particulate;
mod passes;
mod results;
mod sampler;
mod samples;
mod signal_shape;
mod signals;
mod species;
mod standards;
mod totals;
mod verdicts;
mod working;

use crate::cfr::emissions::composite::Durations;
use crate::framework::prelude::*;
use crate::procedures::balances::carbon::BALANCED;
use crate::procedures::balances::chemical::{self, CARBON_BASED};
use crate::procedures::corrections::drift::SMALL_DRIFT;
use crate::procedures::mass_and_work::composite::check_weights;
use crate::procedures::mass_and_work::standard;
use crate::procedures::timeline::OFTEN_ENOUGH;
use crate::procedures::verification::dilution_ratio::{OVERALL_RATIO, PRIMARY_RATIO};
use crate::vocabulary::fluids::{DEF, FUEL};
use crate::vocabulary::shaft_work::OTHER_WORK;
use crate::vocabulary::test_interval::DURATIONS;
use cycle::Cycle;
use inputs::{
    ADJUSTMENTS, ANALYZERS, FILTER_AIR, FILTER_GAS, FILTER_MASS, GROUPS, INTERVALS, LOG, SECOND_LOG, WHICH_LOG,
};
use interval::{Interval, Plan};
use log::Log;
use samples::SAMPLES;

/// Far more than any duty cycle has modes.
const MOST_INTERVALS: usize = 100;

pub static EMISSION_TEST: Procedure = Procedure {
    id: "emission-test",
    title: "Emission test from its log",
    paragraph: "1065.650",
    summary: "Mass, work and brake-specific emissions from a recorded log, with the drift and carbon-balance verdicts.",
    topic: Topic::Emissions,
    editions: Editions::Only2024,
    groups: GROUPS,
    tables: &[&LOG, &ANALYZERS, &INTERVALS, &SECOND_LOG, &ADJUSTMENTS],
    outputs: &results::OUTPUTS,
    result_tables: &[&results::BY_SPECIES, &results::BY_INTERVAL, &SAMPLES],
    criteria: &[
        standard::MET,
        OFTEN_ENOUGH,
        SMALL_DRIFT,
        BALANCED,
        CARBON_BASED,
        verdicts::CONVERGED,
        verdicts::IN_RANGE,
        verdicts::UNCONTAMINATED,
        OVERALL_RATIO,
        PRIMARY_RATIO,
        verdicts::CYCLE_FOLLOWED,
        verdicts::IN_PROPORTION,
        verdicts::AMBIENT,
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

/// Each interval's row, or the inputs alone.
fn plans<'a>(given: &'a Given<'a>, findings: &mut Findings) -> Result<Vec<Row<Plan<'a>>>> {
    let rows = given.rows_or_inputs(&INTERVALS, findings, |reading, _| Ok(reading))?;
    let totals: [&Variable; 6] = [&FUEL, &DEF, &FILTER_MASS, &FILTER_GAS, &FILTER_AIR, &OTHER_WORK];
    if rows.len() > MOST_INTERVALS {
        return Err(
            Error::new(format!("has {} rows, and the limit is {MOST_INTERVALS}", rows.len())).in_table(INTERVALS.name)
        );
    } else if let Some(total) = totals.iter().find(|total| rows.len() > 1 && given.has(total)) {
        return Err(Error::about(
            total.name,
            "belongs to one test interval; give it as a column of the table of intervals",
        ));
    }
    let last = rows.iter().map(|row| row.id.number as usize).fold(1, usize::max);
    let (analyzers, count) = (analyzers::read(given, last, findings)?, rows.len());
    let plan = |row: Row<Reading<'a>>| {
        let number = (row.id.number as usize).max(1);
        let analyzers = analyzers::of_interval(&analyzers, number, findings)?;
        Ok(row.map(|reading| Plan { number, count, reading, analyzers }))
    };
    rows.into_iter().map(plan).collect()
}

fn test(given: &Given, findings: &mut Findings) -> Result<()> {
    let plans = plans(given, findings)?;
    let which = |plan: &Plan| usize::from(plan.reading.maybe(&WHICH_LOG) == Some(2.0));
    let mut logs = vec![Log::of(given, &LOG, findings)?];
    if plans.iter().any(|plan| which(&plan.value) == 1) {
        logs.push(Log::of(given, &SECOND_LOG, findings)?);
    } else if given.has_table(&SECOND_LOG) {
        return Err(Error::new("is in no test interval; give the table of intervals, with a row whose log is 2")
            .in_table(SECOND_LOG.name));
    }
    if let Some(request) = given.requested.filter(|request| request.table == SAMPLES.name) {
        let intervals: Vec<_> = plans.iter().map(|plan| (&logs[which(&plan.value)], &plan.value)).collect();
        return samples::write(&intervals, request, findings);
    }
    let mut cycle = Cycle { intervals: Vec::new(), durations: given.choice(&DURATIONS) };
    for Row { id, value: plan, .. } in &plans {
        let work = |findings: &mut Findings| interval::work_out(&logs[which(plan)], plan, findings);
        let interval = if cycle.intervals.is_empty() { work(findings) } else { findings.quietly(work) };
        let is_of_row = |error: &Error| {
            error.table.is_none()
                && INTERVALS
                    .columns
                    .iter()
                    .any(|own| error.subject == Some(own.variable.name) && given.has_column(&INTERVALS, own.variable))
        };
        cycle.intervals.push(
            interval
                .map_err(|error| if is_of_row(&error) { error.in_table(INTERVALS.name).in_row(*id) } else { error })?,
        );
    }
    remark_on_intervals(&cycle, logs.get(1).is_some_and(|second| second.is_copy_of(&logs[0])), findings);
    results::outputs(given, &cycle, findings);
    standards::judge(given, &cycle, findings)?;
    drift::judge(given, &cycle, findings);
    let carbon_errors = verdicts::carbon_balance(given, &cycle, findings)?;
    verdicts::samples(&cycle, findings);
    verdicts::contamination(given, &cycle, findings);
    verdicts::dilution(given, &cycle, findings);
    chemical::check_fuel(given, findings)?;
    verdicts::others(&cycle, findings);
    results::tables(given, &cycle, &carbon_errors, findings);
    results::charts(&cycle, findings);
    Ok(())
}

fn remark_on_intervals(cycle: &Cycle, are_logs_the_same: bool, findings: &mut Findings) {
    findings
        .note("The working shows the sample with the most exhaust carbon; every sample is worked out in the same way.");
    let [first, others @ ..] = &cycle.intervals[..] else { return };
    check_weights(cycle.intervals.iter().map(|interval| interval.weighting_factor).sum(), findings);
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
    }
    if cycle.durations == Durations::Prescribed
        && others.iter().any(|other| (other.duration / first.duration - 1.0).abs() > 0.01)
    {
        findings.warn("The intervals differ in length but are weighted by total; for discrete modes, choose that durations may vary.");
    }
}
