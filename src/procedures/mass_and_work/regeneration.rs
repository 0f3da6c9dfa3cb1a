//! Adjustment factors for aftertreatment that regenerates infrequently, 1065.680.

use crate::cfr::emissions::corrections::{average_emission_factor, regeneration_frequency};
use crate::framework::prelude::*;
use crate::vocabulary::exhaust::{IN_GRAMS, specific};

const LOW: Var<f64> = specific("EF_L", "Emissions with no regeneration");
const HIGH: Var<f64> = specific("EF_H", "Emissions with regeneration");
const AVERAGE: Var<f64> = specific("EF_A", "Average emission factor");
const UP: Var<f64> = specific("UAF", "Added to a test with no regeneration");
const DOWN: Var<f64> = specific("DAF", "Taken from a test with regeneration");
const FREQUENCY: Var<f64> =
    Var::new("F", "Frequency of regeneration", &kind::NUMBER).bounds(Bounds::Between(0.0, 1.0)).usually(0.0, 0.7);
const DURING: Var<f64> = Var::new("i_r", "Test segments to complete a regeneration", &kind::NUMBER)
    .positive()
    .between(0.0, 1e6)
    .positive()
    .usually(0.01, 50.0);
const BETWEEN: Var<f64> = DURING.like("i_f", "Test segments between two regenerations").usually(1.0, 5e3);
const SEGMENT: Var<Time> =
    Var::new("t_segment", "Duration of a test segment", &kind::TIME).positive().usually(30.0, 1e4);
const EVENT: Var<Time> = SEGMENT.like("t_regen", "Duration of a regeneration");
const PAUSE: Var<Time> = SEGMENT.like("t_between", "Time between two regenerations").usually(600.0, 1e7);

static OF_SEGMENTS: Equation = Equation::formula("1065.680(a)(5)", r"\frac$i_r${$i_r$ + $i_f$}");
static WEIGHTED: Equation =
    Equation::formula("1065.680(a)(4)", r"$F$ \cdot $EF_H$ + (1 - $F$) \cdot $EF_L$").in_units(IN_GRAMS);
static UPWARD: Equation = Equation::formula("1065.680(a)(1)", "$EF_A$ - $EF_L$").in_units(IN_GRAMS);
static DOWNWARD: Equation = Equation::formula("1065.680(a)(2)", "$EF_H$ - $EF_A$").in_units(IN_GRAMS);

pub static REGENERATION: Procedure = Procedure {
    id: "regeneration",
    title: "Regeneration adjustment factors",
    paragraph: "1065.680",
    summary: "The upward and downward factors for aftertreatment that regenerates infrequently.",
    topic: Topic::Emissions,
    editions: Editions::Only2024,
    groups: &[
        Group::new("Emissions", &[Input::required(&LOW), Input::required(&HIGH)]),
        Group::new(
            "How often",
            &[
                Input::optional(&SEGMENT),
                Input::optional(&EVENT),
                Input::optional(&PAUSE),
                Input::optional(&DURING),
                Input::optional(&BETWEEN),
                Input::optional(&FREQUENCY),
            ],
        )
        .hint("Give the three times, or i_r and i_f, or F."),
    ],
    outputs: &[&UP.0, &DOWN.0, &AVERAGE.0, &FREQUENCY.0, &DURING.0, &BETWEEN.0],
    examples: &[Example::printed(
        "1065.680(a)",
        "A ramped-modal cycle of 28 minutes",
        &[
            ("EF_L", "0.11 g/(kW*hr)"),
            ("EF_H", "0.50 g/(kW*hr)"),
            ("t_segment", "28 min"),
            ("t_regen", "30 min"),
            ("t_between", "500 min"),
        ],
        &[
            Printed::new("i_r", "2"),
            Printed::new("i_f", "17.86"),
            Printed::new("F", "0.10"),
            Printed::new("EF_A", "0.15 g/(kW*hr)"),
            Printed::new("UAF", "0.04 g/(kW*hr)"),
            Printed::new("DAF", "0.35 g/(kW*hr)"),
        ],
    )],
    compute: factors,
    ..Procedure::BASE
};

fn frequency(given: &Given, findings: &mut Findings) -> Result<f64> {
    let (during, between) = match (given.maybe(&FREQUENCY), given.has(&DURING)) {
        (Some(_), true) => return Err(Error::about(FREQUENCY.name, "cannot be given together with i_r; clear one")),
        (Some(own), _) => return Ok(own),
        (None, true) => (given.get(&DURING)?, given.get(&BETWEEN)?),
        (None, false) => {
            let segment = given.get(&SEGMENT)?;
            ((given.get(&EVENT)? / segment).value, (given.get(&PAUSE)? / segment).value)
        }
    };
    // A whole number that a change of units has left a hair too high is not rounded up.
    let terms = [DURING.is((during * (1.0 - 1e-12)).ceil()), BETWEEN.is(between)];
    let frequency = regeneration_frequency(terms[0].si, between);
    findings.step(&OF_SEGMENTS, FREQUENCY.is(frequency), &terms);
    findings.outputs(terms);
    Ok(frequency)
}

fn factors(given: &Given, findings: &mut Findings) -> Result<()> {
    let (low, high, frequency) = (given.term(&LOW)?, given.term(&HIGH)?, FREQUENCY.is(frequency(given, findings)?));
    if high.si < low.si {
        findings
            .warn("EF_H is below EF_L, so UAF lowers a result. That can be so; check that the two are not swapped.");
    }
    let average = AVERAGE.is(average_emission_factor(frequency.si, high.si, low.si));
    findings.solve(&WEIGHTED, average, &[frequency, high, low]);
    findings.solve(&UPWARD, UP.is(average.si - low.si), &[average, low]);
    findings.solve(&DOWNWARD, DOWN.is(high.si - average.si), &[high, average]);
    findings.outputs([frequency]);
    Ok(())
}
