//! The interference of hydrocarbons and water with an NDUV analyzer, 1065.372.

use super::readings::{
    HC_AT_STANDARD, MEANS, gas, mean, note_if_above_recommended, percentage, warn_of_copy, warn_of_steep_scaling,
};
use crate::cfr::analyzers::scaled_interference;
use crate::framework::prelude::*;
use crate::vocabulary::exhaust::{IN_PPM, concentration};

const LIMIT: f64 = 0.02;

const NDUV: Var<f64> = concentration("x_NOxNDUV", "NOx by the NDUV analyzer").usually(0.0, 0.01);
const CLD: Var<f64> = NDUV.like("x_NOxCLD", "NOx by the reference CLD");
const HC: Var<f64> = gas("x_HCmeas", "HC by the FID, as C₁");
const NOX_AT_STANDARD: Var<f64> = mean("x_NOxstd", "Mean NOx expected at the standard");
const SCALED: Var<f64> = concentration("x_interference", "Interference at the standard's HC");
const SHARE: Var<f64> = percentage("interference", "Interference over the NOx at the standard");

static SCALED_OF: Equation =
    Equation::formula("1065.372(d)(6), (7)", r"($x_NOxNDUV$ - $x_NOxCLD$) \cdot \frac$x_HCstd$$x_HCmeas$")
        .in_units(IN_PPM);
static SHARE_OF: Equation = Equation::formula("1065.372(c)", r"\frac$x_interference$$x_NOxstd$").in_units(IN_PPM);

const SMALL: Criterion = Criterion::new("Interference of HC and water", "1065.372(c)");

pub static INTERFERENCE: Procedure = Procedure {
    id: "nduv-interference",
    title: "NDUV interference",
    paragraph: "1065.372",
    summary: "Whether hydrocarbons and water move an NDUV analyzer by no more than 2 % of the NOx at the standard.",
    topic: Topic::Analyzers,
    editions: Editions::Only2024,
    groups: &[
        Group::new("At the standard", &[Input::required(&NOX_AT_STANDARD), Input::required(&HC_AT_STANDARD)])
            .of_set_up(),
        Group::new("Readings of one exhaust", &[Input::required(&NDUV), Input::required(&CLD), Input::required(&HC)])
            .hint(MEANS),
    ],
    outputs: &[&SHARE.0, &SCALED.0],
    criteria: &[SMALL],
    examples: &[Example::sample(
        "Diesel exhaust",
        &[
            ("x_NOxstd", "42 umol/mol"),
            ("x_HCstd", "60 umol/mol"),
            ("x_NOxNDUV", "118.9 umol/mol"),
            ("x_NOxCLD", "118.4 umol/mol"),
            ("x_HCmeas", "85 umol/mol"),
        ],
    )],
    compute: verify,
    ..Procedure::BASE
};

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    let terms = given.terms([&NOX_AT_STANDARD, &HC_AT_STANDARD, &NDUV, &CLD, &HC])?;
    let [nox_at_standard, hc_at_standard, nduv, cld, hc] = terms;
    let scaled = SCALED.is(scaled_interference(nduv.si - cld.si, hc_at_standard.si, hc.si));
    let share = SHARE.is(scaled.si / nox_at_standard.si);
    findings.solve(&SCALED_OF, scaled, &terms);
    findings.solve(&SHARE_OF, share, &[scaled, nox_at_standard]);
    findings.check(SMALL, share, Limit::PlusMinus(LIMIT));
    note_if_above_recommended(share, LIMIT, findings);
    warn_of_copy(nduv, cld, findings);
    warn_of_steep_scaling(hc_at_standard, hc, findings);
    Ok(())
}
