//! Background emissions in dilution air, 1065.667.

use crate::framework::prelude::*;
use crate::vocabulary::emission_choice::{EMISSION_INPUT, OWN_MOLAR_MASS, PM_INPUT, is_pm, loading, of_gas};
use crate::vocabulary::exhaust::{IN_GRAMS, M, X_DIL, amount, concentration, mass};
use crate::vocabulary::results::{AIR, M_BKGND, UNCORRECTED};

const BACKGROUND: Var<f64> =
    concentration("x_bkgnd", "Background concentration, corrected and wet").usually(-1e-6, 2e-3);
const DILUTED: Var<Amount> = amount("n_dexh", "Total diluted exhaust");
const RAW: Var<Amount> = amount("n_exh", "Total raw exhaust");
const SHARE: Var<f64> = X_DIL.bounds(Bounds::Between(0.0, 1.0));
const IN_DILUTED: Var<Mass> = mass("m_bkgnddexh", "Background, were all the flow dilution air");
const CORRECTED: Var<Mass> = M.labelled("Mass corrected for background");

static BY_DIFFERENCE: Equation = Equation::formula("1065.667(c)", "$n_dexh$ - $n_exh$");
static BY_BALANCE: Equation = Equation::formula("1065.667(d)", r"$x_dil_exh$ \cdot $n_dexh$");
static OF_GAS: Equation = Equation::formula("1065.667(a)", r"$M$ \cdot $x_bkgnd$ \cdot $n_dil$").in_units(IN_GRAMS);
static OF_PM: Equation = Equation::formula("1065.667(a)", r"$M_PM$ \cdot $n_dil$").in_units(IN_GRAMS);
pub static SUBTRACTED: Equation = Equation::formula("1065.667(a)", "$m_dexh$ - $m_bkgnd$").in_units(IN_GRAMS);

const PRINTED: &[(&str, &str)] =
    &[("x_bkgnd", "0.05 umol/mol"), ("n_dexh", "23280.5 mol"), ("x_dil_exh", "0.843 mol/mol")];

pub static CORRECT: Procedure = Procedure {
    id: "background",
    title: "Dilution air background",
    paragraph: "1065.667",
    summary: "The mass that dilution air brought in, and the emission's mass without it.",
    topic: Topic::Corrections,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Background",
            &[EMISSION_INPUT, OWN_MOLAR_MASS, of_gas(&BACKGROUND), PM_INPUT, Input::optional(&UNCORRECTED)],
        ),
        Group::new(
            "Dilution air",
            &[Input::optional(&AIR), Input::optional(&DILUTED), Input::optional(&RAW), Input::optional(&SHARE)],
        )
        .hint("Give n_dil; or n_dexh with either n_exh or x_dil/exh. For a mass rate, give the moles of one hour."),
    ],
    outputs: &[&M_BKGND.0, &CORRECTED.0, &AIR.0, &IN_DILUTED.0],
    examples: &[
        Example::printed(
            "1065.667(e)",
            "NOx",
            PRINTED,
            &[
                Printed::new("m_bkgnddexh", "0.0536 g"),
                Printed::new("m_bkgnd", "0.0452 g").rounding("The example goes on with 0.0536 g.", || 0.843 * 0.0536),
            ],
        ),
        Example::printed(
            "1065.667(f)",
            "NOx as a rate",
            PRINTED,
            &[Printed::new("m_bkgnd", "0.0452 g/hr").not_recomputable(
                "It repeats the figures of (e) with the flow in mol/s, which gives g/s and not g/hr.",
            )],
        ),
    ],
    compute: correct,
    ..Procedure::BASE
};

fn dilution_air(given: &Given, loading: f64, findings: &mut Findings) -> Result<Term> {
    if given.has(&AIR) || !given.has(&DILUTED) {
        return given.term(&AIR);
    }
    let diluted = given.term(&DILUTED)?;
    let (equation, other, air) = match given.maybe(&RAW) {
        Some(raw) if raw.value > diluted.si => return Err(Error::about(RAW.name, "must not be above n_dexh")),
        Some(raw) => (&BY_DIFFERENCE, RAW.is(raw), diluted.si - raw.value),
        None => (&BY_BALANCE, given.term(&SHARE)?, diluted.si * given.get(&SHARE)?),
    };
    findings.solve(equation, AIR.is(si(air)), &[diluted, other]);
    findings.outputs([IN_DILUTED.is(si(loading * diluted.si))]);
    Ok(AIR.is(si(air)))
}

fn correct(given: &Given, findings: &mut Findings) -> Result<()> {
    let (loading, terms) = loading(given, &BACKGROUND)?;
    let air = dilution_air(given, loading, findings)?;
    let background = M_BKGND.is(si(loading * air.si));
    findings.solve(if is_pm(given) { &OF_PM } else { &OF_GAS }, background, &[terms, vec![air]].concat());
    if let Some(total) = given.maybe(&UNCORRECTED) {
        findings.solve(
            &SUBTRACTED,
            CORRECTED.is(si(total.value - background.si)),
            &[UNCORRECTED.is(total), background],
        );
    }
    Ok(())
}
