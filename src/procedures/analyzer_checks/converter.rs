//! The efficiency of an NO₂-to-NO converter, 1065.378.

use super::readings::{MEANS, NO2_EXPECTED, check_no2_measured, gas, percentage, warn_of_copy};
use crate::cfr::analyzers::{converter_efficiency, difference};
use crate::framework::prelude::*;
use crate::vocabulary::exhaust::IN_PPM;

const NO_REF: Var<f64> = gas("x_NOref", "NO mode: the span gas alone");
const NO_MIXED: Var<f64> = gas("x_NO_O2mix", "NO mode: with O₂, ozonator off").symbol("x_NO+O2mix");
const NO_LEFT: Var<f64> = gas("x_NOmeas", "NO mode: ozonator on").between(-1e-5, 1.0);
const NOX_CONVERTED: Var<f64> = gas("x_NOxmeas", "NOx mode: ozonator on");
const NOX_MIXED: Var<f64> = gas("x_NOx_O2mix", "NOx mode: with O₂, ozonator off").symbol("x_NOx+O2mix");
const NOX_REF: Var<f64> = gas("x_NOxref", "NOx mode: the span gas alone");
const CONVERTED: Var<f64> = percentage("efficiency", "Converter efficiency");
const NO2_MADE: Var<f64> = gas("x_NO2", "NO₂ that the ozonator made");
const UNREACTED: Var<f64> = percentage("unreacted", "NO left unreacted");
const EXCESS: Var<f64> = percentage("excess", "NOx above NO in the span gas");

static EFFICIENCY_OF: Equation = Equation::formula(
    "1065.378(d)(4), as in 86.123-78(a)(11)",
    r"1 + \frac{$x_NOxmeas$ - $x_NOx_O2mix$}{$x_NO_O2mix$ - $x_NOmeas$}",
)
.in_units(IN_PPM);
static NO2_OF: Equation = Equation::formula("1065.378(d)(3)(iv)", "$x_NO_O2mix$ - $x_NOmeas$").in_units(IN_PPM);
static UNREACTED_OF: Equation = Equation::formula("1065.378(d)(3)(iv)", r"\frac$x_NOmeas$$x_NOref$").in_units(IN_PPM);
static EXCESS_OF: Equation =
    Equation::formula("1065.378(d)(3)(vii)", r"\frac{$x_NOxref$ - $x_NOref$}$x_NOref$").in_units(IN_PPM);

const EFFICIENT: Criterion = Criterion::new("Converter efficiency", "1065.378(d)(5)");
const NO_IS_LEFT: Criterion = Criterion::new("NO left unreacted", "1065.378(d)(3)(iv)");
const ENOUGH_NO2: Criterion = Criterion::new("NO₂ made, against the most expected", "1065.378(c), (d)(3)(iv)");
const PURE_GAS: Criterion = Criterion::new("NOx above NO in the span gas", "1065.378(d)(3)(ii), (vii)");

pub static EFFICIENCY: Procedure = Procedure {
    id: "converter-efficiency",
    title: "NO₂-to-NO converter efficiency",
    paragraph: "1065.378",
    summary: "Whether a NOx analyzer's converter turns at least 95 % of an ozonator's NO2 back into NO.",
    topic: Topic::Analyzers,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Readings, in the order taken",
            &[
                Input::required(&NO_REF),
                Input::required(&NO_MIXED),
                Input::required(&NO_LEFT),
                Input::required(&NOX_CONVERTED),
                Input::required(&NOX_MIXED),
                Input::required(&NOX_REF),
            ],
        )
        .hint(MEANS),
        Group::new("In testing", &[Input::optional(&NO2_EXPECTED)])
            .hint("Needed unless the ozonator brings the NO down to about 20 %.")
            .of_set_up(),
    ],
    outputs: &[&CONVERTED.0, &NO2_MADE.0, &UNREACTED.0, &EXCESS.0],
    criteria: &[EFFICIENT, NO_IS_LEFT, ENOUGH_NO2, PURE_GAS],
    examples: &[Example::sample(
        "A sound converter",
        &[
            ("x_NOref", "801.2 umol/mol"),
            ("x_NO_O2mix", "722.5 umol/mol"),
            ("x_NOmeas", "161.8 umol/mol"),
            ("x_NOxmeas", "715.6 umol/mol"),
            ("x_NOx_O2mix", "725.1 umol/mol"),
            ("x_NOxref", "804.0 umol/mol"),
            ("x_NO2exp", "450 umol/mol"),
        ],
    )],
    compute: verify,
    ..Procedure::BASE
};

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    let terms = given.terms([&NO_REF, &NO_MIXED, &NO_LEFT, &NOX_CONVERTED, &NOX_MIXED, &NOX_REF])?;
    let [no_ref, no_mixed, no_left, nox_converted, nox_mixed, nox_ref] = terms;
    if no_left.si >= no_mixed.si {
        return Err(Error::about(NO_LEFT.name, "must be below x_NO_O2mix, since the ozonator turns NO into NO₂"));
    }
    let efficiency = CONVERTED.is(converter_efficiency([no_mixed.si, no_left.si], [nox_mixed.si, nox_converted.si]));
    let (made, unreacted) = (NO2_MADE.is(no_mixed.si - no_left.si), UNREACTED.is(no_left.si / no_ref.si));
    let excess = EXCESS.is(difference(nox_ref.si, no_ref.si));
    findings.solve(&EFFICIENCY_OF, efficiency, &terms);
    findings.solve(&NO2_OF, made, &terms);
    findings.solve(&UNREACTED_OF, unreacted, &terms);
    findings.solve(&EXCESS_OF, excess, &terms);

    check_no2_measured(EFFICIENT, efficiency, findings);
    findings.check(NO_IS_LEFT, unreacted, Limit::AtLeast(0.10));
    match given.maybe(&NO2_EXPECTED) {
        Some(expected) => drop(findings.check(ENOUGH_NO2, made, Limit::AtLeast(expected))),
        // The usual steps turn 70 % of the gas into NO₂. With little of it, the efficiency is mostly noise.
        None if !Limit::AtMost(0.3).allows(unreacted.si) || made.si < 0.5 * no_ref.si => {
            findings.not_shown(ENOUGH_NO2, "x_NO2exp, since the NO was not brought down to about 20 % of x_NOref");
        }
        None => findings.not_checked(ENOUGH_NO2, "there is no x_NO2exp"),
    }
    findings.check(PURE_GAS, excess, Limit::AtMost(0.05));

    warn_of_copy(nox_converted, nox_mixed, findings);
    if !(0.8..0.97).contains(&(no_mixed.si / no_ref.si)) {
        findings.warn("x_NO_O2mix should be about 10 % below x_NOref, 1065.378(d)(3)(iii); check both.");
    }
    if excess.si < -0.02 || difference(nox_mixed.si / no_mixed.si, nox_ref.si / no_ref.si).abs() > 0.03 {
        findings
            .warn("With the ozonator off, the NOx readings do not follow the NO readings; check them, and for drift.");
    }
    Ok(())
}
