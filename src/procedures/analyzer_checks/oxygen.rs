//! The interference of oxygen with a FID, 1065.362.

use super::readings::{MEANS, gas, percentage, warn_of_copy};
use crate::cfr::analyzers::difference;
use crate::cfr::statistics::furthest_from_zero;
use crate::framework::prelude::*;
use crate::vocabulary::exhaust::{IN_PPM, concentration};

const SPAN: Var<f64> = gas("x_span", "Gas that the FID is spanned with").usually(1e-6, 0.05);
const BOTTLE: Var<f64> = SPAN.like("x_ref", "Bottle");
const READING: Var<f64> = SPAN.like("x_meas", "Reading");
const ZERO: Var<f64> = concentration("x_zero", "Zero after spanning").usually(-2e-4, 2e-4);
const OF_SPAN: Var<f64> = percentage("zero", "Zero response over the span gas");
const WORST: Var<f64> = percentage("interference", "O₂ interference");

/// One of the three span gases, and the zero check that follows it.
struct Level {
    bottle: Var<f64>,
    reading: Var<f64>,
    zero: Var<f64>,
    difference: Var<f64>,
    zero_paragraph: &'static str,
}

static LEAST: Level = Level {
    bottle: SPAN.like("x_O2minHCref", "Bottle with the least O₂"),
    reading: SPAN.like("x_O2minHC", "Reading with the least O₂"),
    zero: ZERO.like("x_zeromin", "Zero after the least O₂"),
    difference: WORST.like("d_O2min", "Difference with the least O₂"),
    zero_paragraph: "1065.362(d)(8)",
};
static AVERAGE: Level = Level {
    bottle: SPAN.like("x_O2avgHCref", "Bottle with the average O₂"),
    reading: SPAN.like("x_O2avgHC", "Reading with the average O₂"),
    zero: ZERO.like("x_zeroavg", "Zero after the average O₂"),
    difference: WORST.like("d_O2avg", "Difference with the average O₂"),
    zero_paragraph: "1065.362(d)(10)",
};
static MOST: Level = Level {
    bottle: SPAN.like("x_O2maxHCref", "Bottle with the most O₂"),
    reading: SPAN.like("x_O2maxHC", "Reading with the most O₂"),
    zero: ZERO.like("x_zeromax", "Zero after the most O₂"),
    difference: WORST.like("d_O2max", "Difference with the most O₂"),
    zero_paragraph: "1065.362(d)(12)",
};

const HAS_AVERAGE: Choice<bool> = Choice::new(
    "average",
    "Gas with the average O₂",
    &[("read", "Is read like the others"), ("calibration", "Is what the FID is calibrated with")],
    &[true, false],
);

static ZERO_OF: Equation = Equation::formula("1065.362(d)(6)", r"\frac$x_zero$$x_span$").in_units(IN_PPM);
static DIFFERENCE_OF: Equation =
    Equation::formula("1065.362(d)(13)", r"\frac{$x_meas$ - $x_ref$}$x_ref$").in_units(IN_PPM);

const SMALL: Criterion = Criterion::new("O₂ interference", "1065.362(d)(14)");
const STEADY_ZERO: Criterion = Criterion::new("Zero response", "1065.362(d)(6)");

pub static INTERFERENCE: Procedure = Procedure {
    id: "fid-o2-interference",
    title: "FID O₂ interference",
    paragraph: "1065.362",
    summary: "Whether a raw-exhaust FID reads span gas within 2 % at the least, the average and the most oxygen (O2).",
    topic: Topic::Analyzers,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Gases",
            &[
                Input::required(&SPAN),
                Input::required(&LEAST.bottle),
                Input::choice(&HAS_AVERAGE),
                Input::required(&AVERAGE.bottle).only_with(&HAS_AVERAGE, &["read"]),
                Input::required(&MOST.bottle),
            ],
        )
        .hint("The hydrocarbon in each, as C₁: type 100 ppm of propane as 100 ppmC3, or as 300 ppm.")
        .of_set_up(),
        Group::new(
            "Readings, in the order taken",
            &[
                Input::optional(&ZERO),
                Input::required(&LEAST.reading),
                Input::optional(&LEAST.zero),
                Input::required(&AVERAGE.reading).only_with(&HAS_AVERAGE, &["read"]),
                Input::optional(&AVERAGE.zero).only_with(&HAS_AVERAGE, &["read"]),
                Input::required(&MOST.reading),
                Input::optional(&MOST.zero),
            ],
        )
        .hint(MEANS),
    ],
    outputs: &[&WORST.0, &LEAST.difference.0, &AVERAGE.difference.0, &MOST.difference.0],
    criteria: &[SMALL, STEADY_ZERO],
    examples: &[Example::sample(
        "Three propane gases",
        &[
            ("x_span", "300.6 umol/mol"),
            ("x_O2minHCref", "298.5 umol/mol"),
            ("x_O2avgHCref", "301.2 umol/mol"),
            ("x_O2maxHCref", "303.0 umol/mol"),
            ("x_zero", "0.1 umol/mol"),
            ("x_O2minHC", "302.1 umol/mol"),
            ("x_zeromin", "0.3 umol/mol"),
            ("x_O2avgHC", "302.0 umol/mol"),
            ("x_zeroavg", "0.2 umol/mol"),
            ("x_O2maxHC", "300.4 umol/mol"),
            ("x_zeromax", "0.4 umol/mol"),
        ],
    )],
    compute: verify,
    ..Procedure::BASE
};

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    let span = given.term(&SPAN)?;
    let levels: &[&'static Level] =
        if given.choice(&HAS_AVERAGE) { &[&LEAST, &AVERAGE, &MOST] } else { &[&LEAST, &MOST] };
    let (mut differences, mut earlier) = (Vec::new(), Vec::new());
    for level in levels {
        let [bottle, reading] = given.terms([&level.bottle, &level.reading])?;
        let own = level.difference.is(difference(reading.si, bottle.si));
        findings.solve(&DIFFERENCE_OF, own, &[READING.is(reading.si), BOTTLE.is(bottle.si)]);
        differences.push(own.si);
        for other in earlier.iter().chain([&bottle]) {
            warn_of_copy(reading, *other, findings);
        }
        earlier.push(reading);
        if !(0.5..=2.0).contains(&(bottle.si / span.si)) {
            findings.warn(format!("{} is far from x_span; check that both are as C₁.", bottle.variable.name));
        }
    }
    let worst = WORST.is(furthest_from_zero(differences));
    findings.outputs([worst]);
    findings.check(SMALL, worst, Limit::PlusMinus(0.02));
    check_zero(&ZERO, STEADY_ZERO.paragraph, span, given, findings);
    for level in levels {
        check_zero(&level.zero, level.zero_paragraph, span, given, findings);
    }
    Ok(())
}

fn check_zero(zero: &Var<f64>, paragraph: &'static str, span: Term, given: &Given, findings: &mut Findings) {
    let case = STEADY_ZERO.named(zero.label).under(paragraph);
    let Some(reading) = given.maybe(zero) else { return findings.not_shown(case, zero.name) };
    let share = OF_SPAN.is(reading / span.si);
    if zero.name == ZERO.name {
        findings.step(&ZERO_OF, share, &[ZERO.is(reading), span]);
    }
    findings.check(case, share, Limit::PlusMinus(0.005));
}
