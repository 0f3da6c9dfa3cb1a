//! Whether a CFV stayed choked through a test, 86.1319-90(d)(8)(i)(B).

use super::cfv::{P_OUT, P_V, RATIO, RATIO_LIMIT};
use super::readings::{CONDITIONS, P_B, PPI, absolute_pressure};
use crate::cfr::statistics::extremes;
use crate::error::listed;
use crate::framework::ROW;
use crate::framework::prelude::*;
use crate::procedures::timeline::check_unbroken;
use crate::units::{at_most, shortest};
use crate::vocabulary::test_interval::TIME;

const EACH: Var<f64> = Var::new("Pr_ratio", "Pressure ratio", &kind::NUMBER);
const HIGHEST: Var<f64> = EACH.like("Pr_ratio_max", "Highest pressure ratio").symbol("Pr_ratio-max");
const ABOVE: Var<f64> = Var::count("rows_above", "Rows above the limit").symbol("");

static LOG: TableSpec = TableSpec::required(
    "log",
    "Test log",
    &[
        Column::usual(&TIME),
        Column::one_of(&P_V),
        Column::one_of(&PPI),
        Column::required(&P_OUT),
        Column::optional(&P_B),
    ],
);
static RESULTS: ResultTable = ResultTable::new("log", "Pressure ratios", &[&ROW.0, &TIME.0, &EACH.0]);

const CHOKED: Criterion = Criterion::new("Highest pressure ratio", "86.1319-90(d)(8)(i)(B)");

const UNBROKEN: Criterion = Criterion::new("An unbroken record", "86.1319-90(d)(8)(i)(B)");

pub static SONIC_CHECK: Procedure = Procedure {
    id: "part86-sonic-check",
    title: "Part 86 sonic-flow check",
    paragraph: "86.1319-90(d)(8)",
    summary: "Compares every pressure ratio in a test's log with the calibration's limit.",
    topic: Topic::Part86,
    editions: Editions::OfPart86,
    groups: &[
        Group::new("Calibration", &[Input::required(&RATIO_LIMIT)]).of_set_up(),
        CONDITIONS.hint("Only for an inlet pressure given as a depression, PPI.").folded(),
    ],
    tables: &[&LOG],
    outputs: &[&HIGHEST.0, &ABOVE.0],
    result_tables: &[&RESULTS],
    criteria: &[CHOKED, UNBROKEN],
    examples: &[Example::sample("Five seconds", &[("Pr_ratio_lim", "0.802")]).tables(&[(
        "log",
        "time (s),P_in (kPa),P_out (kPa)\n0,97.8,70.1\n1,97.6,70.4\n2,96.9,71.8\n3,96.2,73.0\n4,97.1,71.2\n",
    )])],
    compute: check,
};

fn check(given: &Given, findings: &mut Findings) -> Result<()> {
    let limit = given.get(&RATIO_LIMIT)?;
    let rows = given.rows(&LOG, findings, |reading, findings| {
        let inlet = reading.maybe(&P_V).map_or_else(|| absolute_pressure(reading, &PPI, &P_V, findings), Ok)?;
        let outlet = reading.get(&P_OUT)?;
        findings.step(&RATIO[1], EACH.is((outlet / inlet).value), &[P_OUT.is(outlet), P_V.is(inlet)]);
        Ok((reading.maybe(&TIME), (outlet / inlet).value))
    })?;
    let place = |row: &Row<(Option<Time>, f64)>| row.value.0.map_or(row.number(), |time| TIME.is(time));
    let above = || rows.iter().filter(|row| !at_most(row.value.1, limit));
    let highest = HIGHEST.is(extremes(rows.iter().map(|row| row.value.1)).1);
    findings.outputs([highest, ABOVE.is(above().count() as f64)]);
    if !findings.check(CHOKED, highest, Limit::AtMost(limit)) {
        let when = |row: &Row<(Option<Time>, f64)>| {
            row.value.0.map_or(row.id.to_string(), |time| format!("{} s", shortest(time.value, 9)))
        };
        findings.warn(format!("The limit is passed at {}.", listed(above().map(when))));
    }
    let times: Vec<_> = rows.iter().filter_map(|row| Some((row.id, row.value.0?.value))).collect();
    match given.left_out(&LOG, findings) {
        0 => check_unbroken(UNBROKEN, &times, findings),
        count => findings.not_shown(
            UNBROKEN,
            format!("every row of the test, but {count} are left out; filter the log to the test instead"),
        ),
    }
    findings.table(&RESULTS, rows.iter().map(|row| [place(row), EACH.is(row.value.1)]));
    let line = Series::new(Style::Line, "", rows.iter().map(|row| (place(row).si, row.value.1)));
    let span = extremes(rows.iter().map(|row| place(row).si));
    findings.plot(Plot::new("Pressure ratio", place(&rows[0]).variable, &EACH).with(line).with_limits(
        "Limit",
        span,
        &[limit],
    ));
    Ok(())
}
