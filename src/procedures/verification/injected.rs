//! The propane that a propane check injects: weighed or metered, pure or diluted. 1065.341(a) and (b)(1).

use super::cylinder;
use crate::cfr::constants::{M_AIR, M_C3H8};
use crate::cfr::tracer::{M_N2, mass_fraction};
use crate::error::Remedy;
use crate::framework::prelude::*;
use crate::units::{Datum, Unit, at_most};
use crate::vocabulary::weighing::{AFTER, BEFORE};

pub const REFERENCE: Var<Mass> = Var::new("m_ref", "Reference mass of propane", &kind::MASS).positive();
pub const MOLAR_MASS: Var<MolarMass> = Var::new("M_C3H8", "Molar mass of propane", &kind::MOLAR_MASS);
const BALANCE: Var<MolarMass> = MOLAR_MASS.like("M_bal", "Molar mass of the balance gas");
const RELEASED: Var<Mass> = REFERENCE.like("m_gas", "Mass of the gas that was injected");
const BY_MASS: Var<MassRate> = Var::new("m_rateref", "Mass flow of the injected gas", &kind::FUEL_FLOW)
    .symbol("ṁ_ref")
    .positive()
    .usually(1e-7, 0.01);
const BY_AMOUNT: Var<MolarFlow> = Var::new("n_ref", "Molar flow of the injected gas", &kind::MOLAR_FLOW)
    .symbol("ṅ_ref")
    .positive()
    .usually(1e-6, 0.3);
const COMPRESSIBILITY: Var<f64> = Var::new("Z_std", "Compressibility at the flow's standard conditions", &kind::NUMBER)
    .between(0.9, 1.1)
    .usually(0.97, 1.01);
const LENGTH: Var<Time> =
    Var::new("dt_ref", "Length of the injection", &kind::TIME).symbol("Δt_ref").positive().usually(10.0, 1e4);
const AMOUNT: Var<f64> =
    Var::new("x_C3H8", "Propane in the mixture, as C₃H₈", &kind::CONCENTRATION).positive().usually(1e-4, 0.5);

/// Each with the molar mass of its balance gas.
const TRACER: Choice<Option<MolarMass>> = Choice::new(
    "tracer",
    "Injected gas",
    &[("pure", "Pure propane"), ("in-nitrogen", "Propane in nitrogen"), ("in-air", "Propane in air")],
    &[None, Some(M_N2), Some(M_AIR)],
);

pub const BY_FLOW: Group = Group::new(
    "Reference flow",
    &[
        Input::optional(&BY_MASS),
        Input::optional(&BY_AMOUNT),
        Input::optional(&COMPRESSIBILITY).of_set_up(),
        Input::optional(&LENGTH),
    ],
)
.hint("In place of a weighing: one mean flow, such as a critical-flow orifice's, and how long it ran.")
.folded();
pub const MIXTURE: Group = Group::new(
    "Diluted propane",
    &[Input::choice(&TRACER), Input::optional(&AMOUNT).only_with(&TRACER, &["in-nitrogen", "in-air"])],
)
.hint("The weighings or the flow are then of the whole mixture.")
.of_set_up()
.folded();

static FROM_MASS_FLOW: Equation =
    Equation::formula("1065.341(d)(6)", r"$m_rateref$ \cdot $dt_ref$").in_units(&["g", "g/s"]);
static FROM_MOLAR_FLOW: Equation =
    Equation::formula("1065.341(a), (d)(6)", r"$M_C3H8$ \cdot $x_C3H8$ \cdot \frac$n_ref$$Z_std$ \cdot $dt_ref$")
        .in_units(&["g", "g/mol"]);
static IN_MIXTURE: Equation = Equation::formula(
    "1065.341(b)(1)",
    r"$m_gas$ \cdot \frac{$x_C3H8$ \cdot $M_C3H8$}{$x_C3H8$ \cdot $M_C3H8$ + (1 - $x_C3H8$) \cdot $M_bal$}",
)
.in_units(&["g", "g/mol"]);

/// `ppmC` is read as `ppm`, and `ppmC3` as three times that.
fn is_as_carbon(unit: &str) -> bool {
    unit.contains(['C', 'c']) && unit.to_lowercase().contains("ppm")
        || Unit::parse(unit).is_some_and(|unit| unit.datum == Datum::Carbon)
}

fn amount_in_mixture(given: &Given) -> Result<f64> {
    if given.unit(&AMOUNT).is_some_and(is_as_carbon) {
        return Err(Error::about(AMOUNT.name, "counts molecules of propane and not carbon; give it in ppm or %"));
    }
    given.get(&AMOUNT)
}

fn from_molar_flow(given: &Given, is_pure: bool, findings: &mut Findings) -> Result<Mass> {
    let (flow, length) = (given.get(&BY_AMOUNT)?, given.get(&LENGTH)?);
    let amount = if is_pure { 1.0 } else { amount_in_mixture(given)? };
    // A standard volume was read as moles of an ideal gas, which for propane is out by nearly the whole tolerance.
    let is_volume = given.unit(&BY_AMOUNT).and_then(Unit::parse).is_some_and(|unit| unit.datum == Datum::Standard);
    let compressibility = match is_volume {
        true if is_pure && !given.has(&COMPRESSIBILITY) => {
            let message = "is needed, since n_ref is a standard volume and propane is no ideal gas, 1065.341(a)";
            return Err(Error::about(COMPRESSIBILITY.name, message).with(Remedy::Supply));
        }
        true => given.reading().or_else(&COMPRESSIBILITY, 1.0, || "1".to_owned()).si,
        false => 1.0,
    };
    let mass = M_C3H8 * amount * flow / compressibility * length;
    let terms = [
        MOLAR_MASS.is(M_C3H8),
        AMOUNT.is(amount),
        BY_AMOUNT.is(flow),
        COMPRESSIBILITY.is(compressibility),
        LENGTH.is(length),
    ];
    findings.step(&FROM_MOLAR_FLOW, REFERENCE.is(mass), &terms);
    Ok(mass)
}

/// As given, or else from the weighings, or else from a flow.
pub fn propane(given: &Given, findings: &mut Findings) -> Result<Mass> {
    let (balance, is_weighed) = (given.choice(&TRACER), given.has(&BEFORE) || given.has(&AFTER));
    let gas = if balance.is_some() { &RELEASED } else { &REFERENCE };
    let released = if given.has(&REFERENCE) || !(is_weighed || given.has(&BY_MASS) || given.has(&BY_AMOUNT)) {
        return given.get(&REFERENCE);
    } else if is_weighed {
        cylinder::released(given, gas, findings)?
    } else if given.has(&BY_MASS) {
        let (flow, length) = (given.get(&BY_MASS)?, given.get(&LENGTH)?);
        findings.step(&FROM_MASS_FLOW, gas.is(flow * length), &[BY_MASS.is(flow), LENGTH.is(length)]);
        flow * length
    } else {
        return from_molar_flow(given, balance.is_none(), findings);
    };
    let Some(balance) = balance else { return Ok(released) };
    let amount = amount_in_mixture(given)?;
    let mass = released * mass_fraction(amount, balance);
    let terms = [RELEASED.is(released), AMOUNT.is(amount), MOLAR_MASS.is(M_C3H8), BALANCE.is(balance)];
    findings.step(&IN_MIXTURE, REFERENCE.is(mass), &terms);
    Ok(mass)
}

pub fn compare_lengths(given: &Given, sampling: Time, findings: &mut Findings) {
    let is_metered = !given.has(&REFERENCE) && !given.has(&BEFORE);
    if is_metered && given.maybe(&LENGTH).is_some_and(|length| !at_most(length.value, sampling.value)) {
        findings.warn("The injection is longer than the sampling, which must take in all of it, 1065.341(d)(8).");
    }
}
