//! Cycle validation of a test interval, by the procedure of 1065.514.

use std::ops::Range;

use crate::cfr::emissions::composite::Durations;
use crate::framework::prelude::*;
use crate::framework::{Columns, Part};
use crate::procedures::cycles::feedback::{self, CRANKING, ENHANCED_IDLE};
use crate::procedures::cycles::omissions::TABLE_1;
use crate::procedures::cycles::validation::VALIDATION;
use crate::procedures::cycles::validation_criteria::OTHER_LIMITS;
use crate::procedures::emission_test::condition_inputs::CYCLE_GROUP;
use crate::procedures::emission_test::reference::Reference;
use crate::procedures::emission_test::sources::Sources;
use crate::procedures::emission_test::tables::DEMAND;
use crate::procedures::timeline::seconds;
use crate::table::Table;
use crate::vocabulary::engine::{F_NIDLE, IS_IDLE, P_MAX, SPEED, T_MAX, TORQUE};
use crate::vocabulary::shaft_work::{REFERENCE_SPEED, REFERENCE_TORQUE, SHIFT, STARTED};
use crate::vocabulary::test_interval::TIME;

pub const CYCLE_FOLLOWED: Criterion = Criterion::new("Cycle validation", "1065.514");

/// These rows of some columns, each under the name that cycle validation has for it, and `offset` seconds earlier.
fn table(from: &Columns, rows: &[usize], offset: f64, names: &[(&Variable, &'static Variable)]) -> Result<Table> {
    let column = |(own, theirs): &(&Variable, &'static Variable)| {
        let (all, shift) = (from.maybe(own)?, if own.name == TIME.name { offset } else { 0.0 });
        Some((*theirs, rows.iter().map(|row| all[*row] - shift).collect()))
    };
    Table::of_columns(rows.iter().map(|row| from.rows.at(*row)).collect(), names.iter().filter_map(column).collect())
}

/// The first row of each second.
fn whole_seconds(time: &[f64], rows: Range<usize>) -> Vec<usize> {
    let second = |row: usize| (time[row] - time[rows.start] + 1e-6).floor();
    rows.clone().filter(|row| *row == rows.start || second(*row) != second(row - 1)).collect()
}

pub fn judge(
    sources: &Sources,
    reference: Option<&Reference>,
    durations: Durations,
    findings: &mut Findings,
) -> Result<()> {
    let Sources { log, place, span, .. } = sources;
    let (given, columns, time) = (place.reading.given, &log.columns, span.time);
    let label = format!("{}{}", CYCLE_FOLLOWED.name, place.named(", "));
    let is_in_log = columns.has(&REFERENCE_SPEED) && columns.has(&REFERENCE_TORQUE);
    let reason = match reference {
        _ if durations == Durations::Varying => Some("discrete modes are not validated by regression"),
        None if !is_in_log => Some("there is no reference cycle, nor speed_ref and torque_ref in the log"),
        None if !given.has(&T_MAX) => Some("there is no T_max, which the limits on speed_ref and torque_ref need"),
        _ => None,
    };
    if let Some(reason) = reason {
        if reference.is_some() || is_in_log && durations != Durations::Varying {
            findings.warn(format!("The reference cycle is not validated against: {reason}."));
        }
        findings.not_checked(CYCLE_FOLLOWED, reason);
        return Ok(());
    }
    let Some(shaft) = &log.shaft else {
        findings.not_shown(CYCLE_FOLLOWED.named(label), "a log with speed and torque");
        return Ok(());
    };
    let offset = reference.map_or(0.0, |own| own.offset(time, place.reading));
    let cycle = match reference {
        Some(own) => {
            remark_on_clock(own, sources, offset, findings);
            let rows: Vec<usize> = (0..own.time.len()).collect();
            table(
                &own.columns,
                &rows,
                0.0,
                &[(&TIME, &TIME), (&SPEED, &SPEED), (&TORQUE, &TORQUE), (&IS_IDLE, &IS_IDLE)],
            )
        }
        None => {
            let names = [(&TIME.0, &TIME.0), (&REFERENCE_SPEED, &SPEED), (&REFERENCE_TORQUE, &TORQUE)];
            table(columns, &whole_seconds(time, span.rows.clone()), 0.0, &names)
        }
    };
    columns.pick(&DEMAND, &|_| true)?;
    let names = [
        (&TIME.0, &TIME.0),
        (&SPEED, &SPEED),
        (&TORQUE, &TORQUE),
        (&DEMAND, &DEMAND),
        (&ENHANCED_IDLE, &ENHANCED_IDLE),
    ];
    let signals: Vec<_> = names.iter().filter_map(|(own, _)| columns.maybe(own)).collect();
    // The cycle's last point may be the interval's end, which is itself left out of the interval.
    let reach = shaft.shift.abs() + 1.0 + log.timeline.step;
    let [from, to] = [time[span.rows.start] - reach, time[span.rows.end - 1] + reach]
        .map(|at| time.partition_point(|own| *own <= at));
    let rows: Vec<usize> = (from..to).filter(|row| signals.iter().all(|values| !values[*row].is_nan())).collect();
    let inputs = [&CYCLE_GROUP, &TABLE_1, &OTHER_LIMITS].into_iter().flat_map(Group::variables);
    let mut part = Part::new(&VALIDATION).passing(given, inputs.chain([&F_NIDLE.0, &P_MAX.0, &SHIFT.0]));
    if let Some(started) = place.reading.maybe(&STARTED) {
        part = part.input(CRANKING.name, &seconds(started.value - offset));
    }
    let Ok(cycle) = cycle else {
        findings.not_shown(
            CYCLE_FOLLOWED.named(label),
            "a number for each reference speed and torque, motoring points too",
        );
        return Ok(());
    };
    match part
        .table(feedback::REFERENCE.name, cycle)
        .table(feedback::FEEDBACK.name, table(columns, &rows, offset, &names)?)
        .work_out()
    {
        Ok(own) => {
            findings.adopt_with_charts(&label, own);
            findings.does_not_apply(CYCLE_FOLLOWED);
        }
        Err(error) if error.table.is_none() => return Err(error),
        Err(error) => findings
            .not_shown(CYCLE_FOLLOWED.named(label), format!("a test interval that holds the whole cycle ({error})")),
    }
    Ok(())
}

fn remark_on_clock(reference: &Reference, sources: &Sources, offset: f64, findings: &mut Findings) {
    let (first, last, place) =
        (reference.time[0], reference.time[reference.time.len() - 1], sources.place.named(" of "));
    findings.note(format!(
        "The reference cycle's {} is at {} in the log{place}.",
        seconds(first),
        seconds(first + offset)
    ));
    if sources.span.duration() > last - first + 5.0 {
        let [interval, cycle] = [sources.span.duration(), last - first].map(seconds);
        findings.warn(format!(
            "The test interval{place} lasts {interval}, but the reference cycle {cycle}; check its start and end."
        ));
    }
}
