//! Drift correction, 1065.672, and its verification, 1065.550(b).

use crate::cfr::emissions::corrections::{DRIFT_LIMIT, Drift, drift_share};
use crate::framework::missing;
use crate::framework::prelude::*;
use crate::procedures::mass_and_work::standard;
use crate::vocabulary::analyzer::{POSTSPAN, POSTZERO, PRESPAN, PREZERO, REFSPAN, REFZERO};
use crate::vocabulary::exhaust::{IN_GRAMS, IN_PPM, X, concentration, specific};
use crate::vocabulary::results::{BEFORE, DRIFT, STANDARD};

const RECORDED: Var<f64> = X.labelled("Concentration as recorded");
const CORRECTED: Var<f64> = concentration("x_driftcor", "Concentration corrected for drift");
const AFTER: Var<f64> = specific("e_cor", "Result with drift correction");

static CORRECTION: Equation = Equation::formula(
    "1065.672(d)(2)",
    r"$refzero$ + ($refspan$ - $refzero$) \cdot \frac{2 \cdot $x$ - ($prezero$ + $postzero$)}
    {($prespan$ + $postspan$) - ($prezero$ + $postzero$)}",
)
.in_units(IN_PPM);
static CHANGE: Equation = Equation::stated(
    "1065.550(b)(3)",
    r"\text{drift} = \frac{e_\text{cor} - e_\text{uncor}}{\max(|e_\text{uncor}|, \text{standard})}",
)
.in_units(IN_GRAMS);

pub static CORRECT: Procedure = Procedure {
    id: "drift-correction",
    title: "Drift correction",
    paragraph: "1065.672",
    summary: "A concentration corrected by the analyzer's zero and span responses before and after the test.",
    topic: Topic::Corrections,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Reading and gases",
            &[Input::required(&RECORDED), Input::optional(&REFZERO).of_set_up(), Input::required(&REFSPAN).of_set_up()],
        ),
        Group::new(
            "Responses",
            &[
                Input::optional(&PREZERO),
                Input::optional(&PRESPAN),
                Input::required(&POSTZERO),
                Input::required(&POSTSPAN),
            ],
        )
        .hint("A response not recorded before the test is taken as its gas's own concentration."),
    ],
    outputs: &[&CORRECTED.0],
    examples: &[Example::printed(
        "1065.672(d)(2)",
        "435.5 µmol/mol",
        &[
            ("x", "435.5 umol/mol"),
            ("refspan", "1800.0 umol/mol"),
            ("prezero", "0.6 umol/mol"),
            ("prespan", "1800.5 umol/mol"),
            ("postzero", "-5.2 umol/mol"),
            ("postspan", "1695.8 umol/mol"),
        ],
        &[Printed::new("x_driftcor", "450.2 umol/mol")],
    )],
    compute: |given, findings| {
        let (recorded, drift) = (given.get(&RECORDED)?, responses(given, &|var| given.maybe(var))?);
        warn_of_unlikely_checks("the analyzer", &drift, recorded, findings);
        let corrected = correct(recorded, &drift, findings)?;
        findings.outputs([CORRECTED.is(corrected)]);
        Ok(())
    },
    ..Procedure::BASE
};

pub const SMALL_DRIFT: Criterion = Criterion::new("Drift", "1065.550(b)(3)");

pub static VERIFY: Procedure = Procedure {
    id: "drift-verification",
    title: "Drift verification",
    paragraph: "1065.550(b)",
    summary: "Whether drift correction changes a result by no more than 4 % of itself or of the standard.",
    topic: Topic::Verification,
    editions: Editions::Only2024,
    groups: &[Group::new(
        "Results",
        &[Input::required(&BEFORE), Input::required(&AFTER), Input::optional(&STANDARD).of_set_up()],
    )
    .hint("Of one test interval, or the composite. Leave a negative result as it is.")],
    outputs: &[&DRIFT.0],
    criteria: &[SMALL_DRIFT],
    examples: &[Example::sample(
        "NOx",
        &[("e_uncor", "0.312 g/(kW*hr)"), ("e_cor", "0.325 g/(kW*hr)"), ("standard", "0.40 g/(kW*hr)")],
    )],
    compute: |given, findings| {
        let terms = [given.term(&BEFORE)?, given.term(&AFTER)?, given.or_zero(&STANDARD)];
        standard::warn_if_far_below("e_cor", terms[1].si, terms[2].si, findings);
        let drift = DRIFT.is(drift_share(terms[0].si, terms[1].si, terms[2].si));
        findings.solve(&CHANGE, drift, &terms);
        findings.check(SMALL_DRIFT, drift, Limit::PlusMinus(DRIFT_LIMIT));
        Ok(())
    },
    ..Procedure::BASE
};

/// With the defaults of 1065.672(d)(5) to (7).
pub fn responses(given: &Given, value: &dyn Fn(&Var<f64>) -> Option<f64>) -> Result<Drift> {
    let get = |var: &Var<f64>| value(var).ok_or_else(|| missing(var));
    let or_else = |var: &Var<f64>, default: f64, words: &str| {
        value(var).unwrap_or_else(|| {
            given.assume(var, || words.to_owned());
            default
        })
    };
    let reference = [or_else(&REFZERO, 0.0, &REFZERO.written(0.0, REFZERO.measure.units[0])), get(&REFSPAN)?];
    let before = [or_else(&PREZERO, reference[0], "refzero"), or_else(&PRESPAN, reference[1], "refspan")];
    let drift = Drift { reference, before, after: [get(&POSTZERO)?, get(&POSTSPAN)?] };
    drift.line().map(|_| drift)
}

/// `whose` names the analyzer, and `peak` is its highest reading.
pub fn warn_of_unlikely_checks(whose: &str, drift: &Drift, peak: f64, findings: &mut Findings) {
    let (span, ppm) = (drift.reference[1], |x: f64| X.written(x, "umol/mol"));
    let is_far = |(response, gas): (&f64, &f64)| (response - gas).abs() > 0.2 * span;
    if [drift.before, drift.after].iter().any(|responses| responses.iter().zip(&drift.reference).any(is_far)) {
        findings.warn(format!("A zero or span response of {whose} is off by more than a fifth of the span gas; check the values and their units."));
    }
    if peak > 3.0 * span || peak.abs() < span / 500.0 {
        let (span, peak) = (ppm(span), ppm(peak));
        findings.warn(format!(
            "The span gas of {whose} is {span}, but its highest reading is {peak}; check both and their units."
        ));
    }
}

pub fn correct(recorded: f64, drift: &Drift, findings: &mut Findings) -> Result<f64> {
    let (gain, offset) = drift.line()?;
    let terms = [
        RECORDED.is(recorded),
        REFZERO.is(drift.reference[0]),
        REFSPAN.is(drift.reference[1]),
        PREZERO.is(drift.before[0]),
        PRESPAN.is(drift.before[1]),
        POSTZERO.is(drift.after[0]),
        POSTSPAN.is(drift.after[1]),
    ];
    findings.step(&CORRECTION, CORRECTED.is(gain * recorded + offset), &terms);
    Ok(gain * recorded + offset)
}
