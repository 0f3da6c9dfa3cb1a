//! An analyzer's response and its updating and recording, 1065.308 and 1065.309.

mod cycles;
mod rate;

use self::cycles::{Cycle, READING, STEPS, VALVE, VALVE_WORDS};
use self::rate::{FREQUENCY, LOGGED_IN_FULL, OFTEN_ENOUGH, RECORDING, UPDATING};
use crate::cfr::response::{self, LONGEST_RISE, STABLE_WITHIN};
use crate::cfr::statistics::{extremes, mean};
use crate::framework::RowOf;
use crate::framework::prelude::*;
use crate::procedures::timeline::Timeline;
use crate::units::at_most;
use crate::vocabulary::analyzer::{AT_ANALYZER, DELAY};
use crate::vocabulary::test_interval::TIME;

const RANGE: Var<f64> =
    Var::new("range", "Top of the range in use", &kind::CONCENTRATION).symbol("").positive().usually(1e-6, 0.5);
const TO_TEE: Var<Time> =
    Var::new("t_tee", "Transport from the probe's inlet to the tee", &kind::TIME).between(0.0, 60.0).usually(0.0, 3.0);
const AFTER_DRYER: Var<f64> = AT_ANALYZER.like("x_H2Omax", "Most water downstream of the dryer");
const RISE: Var<Time> = cycles::RISE.labelled("Mean rise time");
const FALL: Var<Time> = cycles::FALL.labelled("Mean fall time");
const UP: Var<Time> = cycles::UP.labelled("Mean time to half of a rise");
const DOWN: Var<Time> = cycles::DOWN.labelled("Mean time to half of a fall");
const TRANSFORMATION: Var<Time> = RISE.like("t_50", "Transformation time").usually(0.25, 60.0);
const COUNT: Var<f64> = Var::count("cycles", "Full cycles").symbol("N");
const SHARE: Var<f64> = Var::new("share", "Share", &kind::PERCENTAGE).digits(4);

const SPECIES: Choice<()> = Choice::new(
    "species",
    "Gas that is timed",
    &[
        ("none", "Choose…"),
        ("CO2", "CO₂"),
        ("CO", "CO"),
        ("NOx", "NOx"),
        ("THC", "THC"),
        ("NO", "NO"),
        ("NO2", "NO₂"),
        ("CH4", "CH₄"),
        ("NMC", "FID behind a cutter"),
        ("C2H6", "C₂H₆"),
        ("N2O", "N₂O"),
        ("NH3", "NH₃"),
        ("H2O", "H₂O"),
        ("O2", "O₂"),
        ("H2", "H₂"),
    ],
    &[(); 15],
);
const COMPENSATION: Choice<()> = Choice::new(
    "compensation",
    "Compensated for other gases",
    &[
        ("none", "No, 1065.308"),
        ("continuous", "Yes, 1065.309"),
        ("after-dryer", "Yes, with dry span gas, 1065.309(h)"),
    ],
    &[(); 3],
);
const USES_AMBIENT_AIR: Choice<bool> = Choice::new(
    "between_steps",
    "Between steps",
    &[("zero-gas", "Zero gas"), ("ambient-air", "Ambient air, 1065.308(g)")],
    &[false, true],
);

static MEAN_RISE: Equation = Equation::stated("1065.308(e)(1)", r"t_\text{10-90} = \frac{\sum (t_{90i} - t_{10i})}{N}");
static MEAN_FALL: Equation = Equation::stated("1065.308(e)(1)", r"t_\text{90-10} = \frac{\sum (t_{10i} - t_{90i})}{N}");
static AVERAGE: Equation = Equation::formula("1065.308(f)", r"\frac{$t_up$ + $t_down$}{2}");
static FROM_PROBE: Equation = Equation::formula("1065.308(d)(2), (f)", r"\frac{$t_up$ + $t_down$}{2} + $t_tee$");

static LOG: TableSpec = TableSpec::required(
    "log",
    "Recorded steps",
    &[Column::required(&TIME), Column::required(&VALVE).or_words(VALVE_WORDS), Column::required(&READING)],
)
.hint("Seven steps from zero gas to span gas and back, as recorded, with no interpolation or filter added.");

const SEVEN_CYCLES: Criterion = Criterion::new("Full cycles", "1065.308(d)(3)(viii)");
const QUICK_RISE: Criterion = Criterion::new("Mean rise time", "1065.308(c)");
const QUICK_FALL: Criterion = Criterion::new("Mean fall time", "1065.308(c)");
const SETTLED: Criterion = Criterion::new("Full response before each switch", "1065.308(d)(3)(v), (vii)");
const LARGE_STEP: Criterion = Criterion::new("Smallest step, over the range", "1065.308(d)(2)");
const STABLE: Criterion = Criterion::new("Stability, over the step", "1065.308(g)(3)");
const HUMIDIFIED: Criterion = Criterion::new("Water in the span gas", "1065.309(d)(2)");
const DRY_ENOUGH: Criterion = Criterion::new("Water downstream of the dryer", "1065.309(h)(2)");

pub static RESPONSE: Procedure = Procedure {
    id: "analyzer-response",
    title: "Analyzer response",
    paragraph: "1065.308, 1065.309",
    summary: "Rise, fall and transformation times from a recorded series of steps, and whether the recording keeps up.",
    topic: Topic::Analyzers,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Analyzer",
            &[
                Input::choice(&SPECIES),
                Input::optional(&RANGE),
                Input::optional(&UPDATING),
                Input::optional(&RECORDING),
            ],
        )
        .hint("Left empty, the frequencies are the log's own.")
        .of_set_up(),
        Group::new(
            "Method",
            &[
                Input::choice(&COMPENSATION),
                Input::optional(&AFTER_DRYER).only_with(&COMPENSATION, &["after-dryer"]),
                Input::choice(&USES_AMBIENT_AIR),
                Input::optional(&TO_TEE),
            ],
        )
        .of_set_up()
        .folded(),
    ],
    tables: &[&LOG],
    outputs: &[&TRANSFORMATION.0, &RISE.0, &FALL.0, &FREQUENCY.0, &UP.0, &DOWN.0, &COUNT.0],
    result_tables: &[&STEPS],
    criteria: &[
        SEVEN_CYCLES,
        QUICK_RISE,
        QUICK_FALL,
        OFTEN_ENOUGH,
        LOGGED_IN_FULL,
        SETTLED,
        LARGE_STEP,
        STABLE,
        HUMIDIFIED,
        DRY_ENOUGH,
    ],
    examples: &[Example::sample("A NOx analyzer, recorded at 2 Hz", &[("species", "NOx"), ("range", "1000 ppm")])
        .tables(&[("log", sample!("response.csv"))])],
    compute: verify,
};

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    let columns = given.columns(&LOG, findings)?;
    let timeline = Timeline::of(&columns)?;
    let cycles = cycles::find(&columns, &timeline, findings)?;
    let mean_of = |value: fn(&Cycle) -> f64| mean(&cycles.iter().map(value).collect::<Vec<f64>>());
    let count = COUNT.is(cycles.len() as f64);
    findings.outputs([count]);
    findings.check(SEVEN_CYCLES, count, Limit::AtLeast(response::CYCLES));
    check_method(given, &cycles, findings);
    if cycles.is_empty() {
        return Ok(());
    }
    let rise = RISE.is(si(mean_of(|cycle| cycle.rise.duration())?));
    let fall = FALL.is(si(mean_of(|cycle| cycle.fall.duration())?));
    for (equation, criterion, time) in [(&MEAN_RISE, QUICK_RISE, rise), (&MEAN_FALL, QUICK_FALL, fall)] {
        findings.solve(equation, time, &[count]);
        findings.check(criterion, time, Limit::AtMost(LONGEST_RISE));
    }
    rate::check(given, timeline.step, &cycles, [rise, fall], findings)?;
    let creep = mean_of(|cycle| cycle.rise.creep)?.abs().max(mean_of(|cycle| cycle.fall.creep)?.abs());
    check_settled(creep, rise.si.max(fall.si), findings);

    let up = UP.is(si(mean_of(|cycle| cycle.rise.crossings[1])?));
    let down = DOWN.is(si(mean_of(|cycle| cycle.fall.crossings[1])?));
    let to_tee = TO_TEE.is(given.maybe(&TO_TEE).unwrap_or(si(0.0)));
    let transformation = TRANSFORMATION.is(si(up.si.midpoint(down.si) + to_tee.si));
    findings.solve(if given.has(&TO_TEE) { &FROM_PROBE } else { &AVERAGE }, transformation, &[up, down, to_tee]);
    findings.outputs([up, down]);
    findings.screen(transformation, "the unit of time, and the column of the valve")?;
    match given.chosen(&SPECIES) {
        "none" => findings.note("Choose the gas to use t_50 as its analyzer's delay in an emission test."),
        gas => findings.hand_off(
            Handoff::new(format!("Use as the delay of {gas} in an emission test"), "emission-test", &[], &[])
                .with_cell("analyzers", RowOf::Gas(gas), DELAY.is(si(transformation.si))),
        ),
    }
    Ok(())
}

/// A step that is cut short looks smaller than it is, and so quicker. The regulation gives no figure for that.
fn check_settled(creep: f64, slower: f64, findings: &mut Findings) {
    const UNSETTLED: f64 = 0.02;
    // For a first-order lag, the time comes out short by less than this many times the creep.
    const SHORTFALL: f64 = 5.0;
    let moving = format!("the reading still moves by {} of the step near the end", SHARE.written(creep, "%"));
    let could_be_too_slow = at_most(slower, LONGEST_RISE) && slower * (1.0 + SHORTFALL * creep) > LONGEST_RISE;
    if creep > UNSETTLED || creep > STABLE_WITHIN && could_be_too_slow {
        return findings.not_shown(SETTLED, format!("each gas held for longer, since {moving}"));
    } else if creep > STABLE_WITHIN {
        findings.warn(format!("The times may be a little short, since {moving}; hold each gas for longer."));
    }
    findings.does_not_apply(SETTLED);
}

fn check_method(given: &Given, cycles: &[Cycle], findings: &mut Findings) {
    let edges = || cycles.iter().flat_map(|cycle| [cycle.rise, cycle.fall]);
    match given.maybe(&RANGE) {
        Some(_) if cycles.is_empty() => {}
        Some(range) => {
            let (smallest, largest) = extremes(edges().map(|edge| edge.step.abs() / range));
            findings.check(LARGE_STEP, SHARE.is(smallest), Limit::AtLeast(response::LEAST_STEP));
            if largest > 1.05 {
                findings.warn("The step is larger than the range; check the range and its unit.");
            }
        }
        None => findings.not_checked(LARGE_STEP, "range is not given"),
    }
    if !given.choice(&USES_AMBIENT_AIR) {
        findings.does_not_apply(STABLE);
    } else if !cycles.is_empty() {
        findings.check(STABLE, SHARE.is(extremes(edges().map(|edge| edge.scatter)).1), Limit::AtMost(STABLE_WITHIN));
    }
    let compensation = given.chosen(&COMPENSATION);
    if compensation != "none" {
        findings.note(
            "The signal is the compensated one. 1065.309(c) to (g) have the limits of the same paragraphs of 1065.308.",
        );
    }
    if compensation == "continuous" {
        findings.not_checked(HUMIDIFIED, "where water is compensated for, it must be as wet as the wettest sample");
    } else {
        findings.does_not_apply(HUMIDIFIED);
    }
    if compensation != "after-dryer" {
        findings.does_not_apply(DRY_ENOUGH);
    } else if let Some(water) = given.maybe(&AFTER_DRYER) {
        findings.check(DRY_ENOUGH, AFTER_DRYER.is(water), Limit::AtMost(0.010));
    } else {
        findings.not_shown(DRY_ENOUGH, "x_H2Omax, from the dryer's verification");
    }
}
