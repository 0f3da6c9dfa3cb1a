//! The minimum dilution ratio for PM sampling, 1065.546, against 1065.140(e)(2).

use crate::framework::prelude::*;
use crate::vocabulary::exhaust::{N_DEXH, N_DIL, N_EXH, concentration};
use crate::vocabulary::results::{OVERALL, PRIMARY};
use crate::vocabulary::test_interval::TIME;

const RAW: Var<f64> = concentration("x_exh", "Tracer gas in raw exhaust, wet");
const DILUTE: Var<f64> = concentration("x_dexh", "Tracer gas in diluted exhaust, wet");
const BACKGROUND: Var<f64> = concentration("x_dil", "Tracer gas in dilution air, wet");
const SECONDARY: Var<f64> =
    PRIMARY.like("DR_2", "Secondary dilution ratio").between(1.0, 1e5).usually(1.0, 500.0).usually(1.0, 20.0);

static BY_FLOW: Equation = Equation::formula("1065.546(a)", r"\frac$n_dexh$$n_exh$");
static BY_TRACER: Equation = Equation::formula("1065.546(b)", r"\frac{$x_exh$ - $x_dil$}{$x_dexh$ - $x_dil$}");
static BOTH: Equation = Equation::formula("1065.546", r"$DR_1$ \cdot $DR_2$");

static LOG: TableSpec = TableSpec::optional(
    "log",
    "Recorded log, or each mode's means",
    &[
        Column::usual(&TIME),
        Column::usual(&N_EXH),
        Column::usual(&N_DEXH),
        Column::optional(&N_DIL),
        Column::optional(&RAW),
        Column::optional(&DILUTE),
        Column::optional(&BACKGROUND),
        Column::optional(&SECONDARY),
    ],
)
.hint("Its columns take the place of the inputs of the same name.");

pub const OVERALL_LIMITS: (f64, f64) = (5.0, 7.0);
pub const LEAST_PRIMARY: f64 = 2.0;

pub const OVERALL_RATIO: Criterion = Criterion::new("Lowest overall ratio", "1065.140(e)(2)");
pub const PRIMARY_RATIO: Criterion = Criterion::new("Lowest primary ratio", "1065.140(e)(2)");

pub static DILUTION_RATIO: Procedure = Procedure {
    id: "dilution-ratio",
    title: "Minimum dilution ratio for PM",
    paragraph: "1065.546",
    summary: "Whether the lowest overall dilution ratio is from 5 to 7, and the primary one at least 2.",
    topic: Topic::Verification,
    editions: Editions::Only2024,
    groups: &[
        Group::new("Flows", &[Input::optional(&N_EXH), Input::optional(&N_DEXH), Input::optional(&N_DIL)])
            .hint("Any two, at the highest exhaust flow."),
        Group::new("Second stage", &[Input::with_default(&SECONDARY, "1")]).of_set_up(),
        Group::new("Tracer gas", &[Input::optional(&RAW), Input::optional(&DILUTE), Input::optional(&BACKGROUND)])
            .hint("In place of the flows.")
            .folded(),
    ],
    tables: &[&LOG],
    outputs: &[&OVERALL.0, &PRIMARY.0],
    criteria: &[OVERALL_RATIO, PRIMARY_RATIO],
    examples: &[Example::sample("Two stages", &[("n_exh", "16 mol/s"), ("n_dexh", "48 mol/s"), ("DR_2", "2")])],
    compute: verify,
    ..Procedure::BASE
};

/// The diluted and the raw quantity whose ratio it is, with the terms of its equation.
fn primary(reading: Reading) -> Result<(f64, f64, Vec<Term>)> {
    if reading.has(&RAW) {
        let [raw, dilute, air] = [reading.term(&RAW)?, reading.term(&DILUTE)?, reading.term(&BACKGROUND)?];
        return Ok((raw.si - air.si, dilute.si - air.si, vec![raw, dilute, air]));
    }
    let (total, raw) = match (reading.has(&N_EXH), reading.has(&N_DEXH)) {
        (true, false) if reading.has(&N_DIL) => (reading.get(&N_EXH)? + reading.get(&N_DIL)?, reading.get(&N_EXH)?),
        (false, true) if reading.has(&N_DIL) => (reading.get(&N_DEXH)?, reading.get(&N_DEXH)? - reading.get(&N_DIL)?),
        _ => (reading.get(&N_DEXH)?, reading.get(&N_EXH)?),
    };
    Ok((total.value, raw.value, vec![N_DEXH.is(total), N_EXH.is(raw)]))
}

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    let mut equation = &BY_FLOW;
    // The lowest primary ratio and the lowest overall one, each with its terms.
    let mut lowest: [Option<(f64, Vec<Term>)>; 2] = [None, None];
    let tracers =
        given.values(&LOG, findings, |reading, _| Ok(if reading.has(&RAW) { primary(reading)?.0 } else { 0.0 }))?;
    // With the fuel cut, the ratio of tracers is one of two noises.
    let least = 0.1 * tracers.into_iter().fold(0.0, f64::max);
    let mut rows = given.rows_or_inputs(&LOG, findings, |reading, _| {
        let ((above, below, terms), second) = (primary(reading)?, reading.term(&SECONDARY)?);
        equation = if reading.has(&RAW) { &BY_TRACER } else { &BY_FLOW };
        let ratio = (above > least && below > 0.0).then(|| above / below);
        let both = ratio.map(|ratio| [(ratio, terms), (ratio * second.si, vec![PRIMARY.is(ratio), second])]);
        for (so_far, own) in lowest.iter_mut().zip(both.into_iter().flatten()) {
            if so_far.as_ref().is_none_or(|so_far| own.0 < so_far.0) {
                *so_far = Some(own);
            }
        }
        Ok(reading.maybe(&TIME).zip(ratio).map(|(time, ratio)| (time.value, (ratio * second.si).min(30.0))))
    })?;
    let [Some(first), Some(overall)] = lowest else {
        return Err(Error::new("no reading has any raw exhaust in it, so there is no dilution ratio"));
    };
    findings.solve(equation, PRIMARY.is(first.0), &first.1);
    findings.solve(&BOTH, OVERALL.is(overall.0), &overall.1);
    findings.check(OVERALL_RATIO, OVERALL.is(overall.0), Limit::Between(OVERALL_LIMITS.0, OVERALL_LIMITS.1));
    findings.check(PRIMARY_RATIO, PRIMARY.is(first.0), Limit::AtLeast(LEAST_PRIMARY));
    if least > 0.0 {
        findings.note("Rows with less than a tenth of the most tracer gas in raw exhaust are left out.");
    }
    rows.retain(|row| row.value.is_some());
    if rows.len() > 1 {
        let line = Series::new(Style::Line, "", rows.iter().filter_map(|row| row.value));
        findings.plot(Plot::new("Overall dilution ratio, cut off at 30", &TIME, &OVERALL).with(line));
    }
    Ok(())
}
