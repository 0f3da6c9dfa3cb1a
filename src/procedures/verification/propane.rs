//! The propane check, 1065.341.

use super::injected::{self, BY_FLOW, MIXTURE, MOLAR_MASS, REFERENCE};
use crate::cfr::constants::M_C3H8;
use crate::cfr::part86::recovery_error;
use crate::framework::prelude::*;
use crate::vocabulary::weighing::{AFTER, BEFORE};

const CALCULATED: Var<Mass> = Var::new("m_C3H8", "Calculated mass of propane", &kind::MASS);
const FLOW: Var<MolarFlow> = Var::new("n_dexh", "Mean flow of the CVS or stack", &kind::MOLAR_FLOW)
    .symbol("ṅ_dexh")
    .positive()
    .usually(0.1, 1e3);
const DURATION: Var<Time> =
    Var::new("dt", "Length of the sampling", &kind::TIME).symbol("Δt").positive().usually(10.0, 1e4);
pub const THC: Var<f64> = Var::new("x_THC", "Mean or bag reading, as carbon (C₁)", &kind::CONCENTRATION)
    .bounds(Bounds::Between(-1e-4, 1.0))
    .usually(0.0, 0.01);
const INITIAL: Var<f64> = THC.like("x_THCinit", "Contamination, from overflow zero air").usually(-1e-6, 50e-6);
const BACKGROUND: Var<f64> = THC.like("x_THCbkgnd", "Background, less its own contamination").usually(-1e-6, 50e-6);
const DILUTION: Var<f64> =
    Var::new("DR", "Dilution ratio of the PFD", &kind::NUMBER).between(1.0, 1e5).usually(1.0, 500.0);
const ERROR: Var<f64> = Var::new("error", "Calculated less reference", &kind::PERCENTAGE).digits(4);

/// Each with its tolerance and paragraph.
const SYSTEM: Choice<(f64, &str)> = Choice::new(
    "sampler",
    "What is checked",
    &[("cvs", "A CVS"), ("pfd", "A PFD"), ("pfd-pm", "A PFD for PM only")],
    &[(0.02, "1065.341(e)(5)"), (0.02, "1065.341(g)(4)"), (0.05, "1065.341(g)(4)")],
);

static MASS: Equation = Equation::formula(
    "1065.341(e)(2), (3)",
    r"\frac$M_C3H8${3} \cdot ($x_THC$ - $x_THCinit$ - $x_THCbkgnd$) \cdot $DR$ \cdot $n_dexh$ \cdot $dt$",
)
.in_units(&["g", "g/mol"]);
static ERROR_OF: Equation = Equation::formula("1065.341(e)(5)", r"\frac{$m_C3H8$ - $m_ref$}$m_ref$").in_units(&["g"]);

const RECOVERED: Criterion = Criterion::new("Recovery error", "1065.341(e)(5)");
const CLEAN: Criterion = Criterion::new("Contamination", "1065.341(c)(6)");

pub static PROPANE_CHECK: Procedure = Procedure {
    id: "propane-check",
    title: "Propane check",
    paragraph: "1065.341",
    summary: "Compares the mass of propane that a CVS or a partial-flow system measured with the mass that was injected.",
    topic: Topic::Verification,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Injected",
            &[Input::choice(&SYSTEM), Input::optional(&REFERENCE), Input::optional(&BEFORE), Input::optional(&AFTER)],
        )
        .hint("Give the mass, the cylinder's two weighings, or a reference flow."),
        BY_FLOW,
        MIXTURE,
        Group::new(
            "Measured",
            &[
                Input::optional(&CALCULATED),
                Input::optional(&FLOW),
                Input::optional(&DURATION),
                Input::optional(&THC),
                Input::with_default(&INITIAL, "0 umol/mol"),
                Input::with_default(&BACKGROUND, "0 umol/mol"),
                Input::optional(&DILUTION).only_with(&SYSTEM, &["pfd", "pfd-pm"]),
            ],
        )
        .hint("Give the mass, or the flow and the readings."),
    ],
    outputs: &[&ERROR.0, &CALCULATED.0, &REFERENCE.0],
    criteria: &[RECOVERED, CLEAN],
    examples: &[
        Example::sample(
            "Ten minutes in a CVS",
            &[
                ("m_ref", "40.12 g"),
                ("n_dexh", "50.20 mol/s"),
                ("dt", "600 s"),
                ("x_THC", "92.6 umol/mol"),
                ("x_THCinit", "0.3 umol/mol"),
                ("x_THCbkgnd", "2.2 umol/mol"),
            ],
        ),
        Example::sample(
            "Diluted propane, by a reference flow",
            &[
                ("tracer", "in-nitrogen"),
                ("x_C3H8", "5.02 %"),
                ("n_ref", "3.1 mmol/s"),
                ("dt_ref", "600 s"),
                ("n_dexh", "5.10 mol/s"),
                ("dt", "620 s"),
                ("x_THC", "91.5 umol/mol"),
                ("x_THCinit", "0.3 umol/mol"),
                ("x_THCbkgnd", "2.2 umol/mol"),
            ],
        ),
    ],
    compute: check,
    ..Procedure::BASE
};

fn calculated_mass(given: &Given, findings: &mut Findings) -> Result<Mass> {
    if given.has(&CALCULATED) || !(given.has(&FLOW) || given.has(&THC)) {
        return given.get(&CALCULATED);
    }
    let (flow, duration, reading) = (given.get(&FLOW)?, given.get(&DURATION)?, given.get(&THC)?);
    injected::compare_lengths(given, duration, findings);
    let (initial, background) = (given.get(&INITIAL)?, given.get(&BACKGROUND)?);
    let dilution = if given.chosen(&SYSTEM) == "cvs" { 1.0 } else { given.get(&DILUTION)? };
    // The FID counts carbon atoms, and propane has three.
    let mass = M_C3H8 / 3.0 * (reading - initial - background) * dilution * flow * duration;
    let terms = [
        MOLAR_MASS.is(M_C3H8),
        THC.is(reading),
        INITIAL.is(initial),
        BACKGROUND.is(background),
        DILUTION.is(dilution),
        FLOW.is(flow),
        DURATION.is(duration),
    ];
    findings.step(&MASS, CALCULATED.is(mass), &terms);
    Ok(mass)
}

fn check(given: &Given, findings: &mut Findings) -> Result<()> {
    let (reference, calculated) = (injected::propane(given, findings)?, calculated_mass(given, findings)?);
    let (error, masses) = (
        ERROR.is(recovery_error(calculated.value, reference.value)),
        [CALCULATED.is(calculated), REFERENCE.is(reference)],
    );
    let (tolerance, paragraph) = given.choice(&SYSTEM);
    findings.solve(&ERROR_OF, error, &masses);
    findings.outputs(masses);
    findings.check(RECOVERED.under(paragraph), error, Limit::PlusMinus(tolerance));
    if given.has(&INITIAL) {
        findings.check(CLEAN, INITIAL.is(given.get(&INITIAL)?), Limit::AtMost(2e-6));
    } else {
        findings.not_checked(CLEAN, "x_THCinit is not given");
    }
    Ok(())
}
