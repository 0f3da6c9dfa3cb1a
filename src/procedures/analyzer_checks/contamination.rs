//! The hydrocarbon contamination of a sampling system, 1065.520(g).

use super::readings::{HC_AT_STANDARD, mean, warn_of_next_to_nothing};
use crate::cfr::emissions::hydrocarbons::contamination_limit;
use crate::framework::RowOf;
use crate::framework::prelude::*;
use crate::procedures::corrections::drift;
use crate::vocabulary::analyzer::{POSTSPAN, POSTZERO, PRESPAN, PREZERO, REFSPAN, REFZERO};
use crate::vocabulary::exhaust::{IN_PPM, concentration};

const SAMPLE: Var<f64> =
    concentration("x_THCinit", "Initial THC in the exhaust's sampling system").usually(-0.5e-6, 50e-6);
const BACKGROUND: Var<f64> = SAMPLE.like("x_THCinitbkgnd", "Initial THC in the background's, if there is one");
const HANDED: Var<f64> = SAMPLE.like("x_init", "Initial contamination");
const IN_TESTING: Var<f64> = mean("x_HCtest", "Mean HC measured in testing, as C₁");
const LIMIT: Var<f64> = concentration("limit", "Most that is allowed");

static LIMIT_OF: Equation =
    Equation::formula("1065.520(g)(8)", r"\max(0.02 \cdot \max($x_HCstd$, $x_HCtest$), 2)").in_units(IN_PPM);

const CLEAN: Criterion = Criterion::new("Initial THC contamination", "1065.520(g)(8)");

pub static VERIFY: Procedure = Procedure {
    id: "hc-contamination",
    title: "Hydrocarbon contamination",
    paragraph: "1065.520(g)",
    summary: "Whether a FID reads little enough on zero gas that overflows its probe, within 8 hours before a test.",
    topic: Topic::Analyzers,
    editions: Editions::Only2024,
    groups: &[
        Group::new("Readings of zero gas", &[Input::required(&SAMPLE), Input::optional(&BACKGROUND)]),
        Group::new(
            "Flow-weighted means",
            &[Input::optional(&HC_AT_STANDARD).of_set_up(), Input::optional(&IN_TESTING)],
        )
        .hint("The limit is 2 % of the greater, or 2 µmol/mol if that is more."),
        Group::new(
            "Drift correction",
            &[
                Input::optional(&REFZERO).of_set_up(),
                Input::optional(&REFSPAN).of_set_up(),
                Input::optional(&PREZERO),
                Input::optional(&PRESPAN),
                Input::optional(&POSTZERO),
                Input::optional(&POSTSPAN),
            ],
        )
        .hint("Optional, 1065.520(g)(7): the responses before and after the readings of zero gas.")
        .folded(),
    ],
    outputs: &[&SAMPLE.0, &BACKGROUND.0, &LIMIT.0],
    criteria: &[CLEAN],
    examples: &[Example::sample(
        "A CVS and its background bag",
        &[("x_THCinit", "0.62 umol/mol"), ("x_THCinitbkgnd", "0.21 umol/mol"), ("x_HCstd", "14 umol/mol")],
    )],
    compute: verify,
    ..Procedure::BASE
};

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    let readings = [Some(given.term(&SAMPLE)?), given.term(&BACKGROUND).ok()];
    let means = [given.or_zero(&HC_AT_STANDARD), given.or_zero(&IN_TESTING)];
    let limit = contamination_limit(means[0].si, means[1].si);
    findings.solve(&LIMIT_OF, LIMIT.is(limit), &means);
    let is_corrected = [&PREZERO, &PRESPAN, &POSTZERO, &POSTSPAN].iter().any(|var| given.has(var));
    let drift = is_corrected.then(|| drift::responses(given, &|var| given.maybe(var))).transpose()?;
    // The gases stay in a set-up, whether or not this day's readings are corrected.
    given.excuse(&REFZERO);
    given.excuse(&REFSPAN);
    for (reading, system) in readings.into_iter().zip(["exhaust", "background"]) {
        let case = CLEAN.named(format!("Initial THC, {system}"));
        let Some(mut reading) = reading else {
            findings.not_checked(case, "there is no x_THCinitbkgnd, which a background system needs");
            continue;
        };
        warn_of_next_to_nothing(reading, contamination_limit(0.0, 0.0), findings);
        if let Some(drift) = &drift {
            // Zero gas reads far below the span, which is no fault here.
            drift::warn_of_unlikely_checks("the FID", drift, drift.reference[1], findings);
            reading.si = findings.worked_for(system, |findings| drift::correct(reading.si, drift, findings))?;
        }
        findings.outputs([reading]);
        if Limit::AtLeast(-limit).allows(reading.si) {
            findings.check(case, reading, Limit::AtMost(limit));
        } else {
            findings.not_shown(case, "a new zero: a reading this far below it could hide as much contamination");
        }
        if reading.variable.name == SAMPLE.name {
            findings.hand_off(Handoff::new("Correct a THC reading", "hydrocarbons", &[reading], &[]));
            let to_test = Handoff::new("Use in an emission test", "emission-test", &[], &[]);
            findings.hand_off(to_test.with_cell("analyzers", RowOf::Gas("THC"), HANDED.is(reading.si)));
        }
    }
    Ok(())
}
