//! Raw exhaust flow from a chemical balance, 1065.655(f) and (g), and 1065.656(f) and (g).

use super::fuel::{FLUID_FLOW, W_H};
use crate::cfr::constants::M_C;
use crate::cfr::emissions::exhaust_flow;
use crate::framework::prelude::*;
use crate::vocabulary::exhaust::{
    CARBON_MASS, FUEL_FLOW, IN_GRAMS, N_DEXH, N_EXH, N_INT, W_C, X_CCOMB, X_H2OEXH, X_H2OEXHDRY, X_HCOMB, X_INT, X_RAW,
    flow,
};

const CARBON_FLOW: Var<MassRate> = FUEL_FLOW.like("m_C", "Carbon in the fluids, Σ ṁ·w_C").symbol("ṁ_C");
const BOTH_FLOW: Var<MassRate> = FUEL_FLOW.like("m_CH", "Their carbon and hydrogen").symbol("ṁ_CH");
const CRANKCASE: Var<MolarFlow> = flow("n_crank", "ṅ_crank", "Crankcase vent flow, if not zero").not_negative();

#[derive(Clone, Copy)]
enum Route {
    Intake,
    Fuel,
    Dilute,
    Hydrogen,
}

const ROUTE: Choice<Route> = Choice::new(
    "route",
    "From",
    &[
        ("intake", "Intake air flow"),
        ("fuel", "Fuel flow"),
        ("dilute", "Intake air and diluted exhaust flows"),
        ("fuel-hydrogen", "Fuel flow, with the hydrogen-based balance"),
    ],
    &[Route::Intake, Route::Fuel, Route::Dilute, Route::Hydrogen],
);

static BY_INTAKE: Equation =
    Equation::formula("1065.655(f)(2)", r"\frac$n_int${1 + \frac{$x_int_exhdry$ - $x_raw_exhdry$}{1 + $x_H2Oexhdry$}}");
static BY_FUEL: Equation =
    Equation::formula("1065.655(f)(3)", r"\frac{$m_C$ \cdot (1 + $x_H2Oexhdry$)}{$M_C$ \cdot $x_Ccombdry$}")
        .in_units(IN_GRAMS);
static BY_DILUTE: Equation = Equation::formula(
    "1065.655(g)(2)",
    r"($x_raw_exhdry$ - $x_int_exhdry$) \cdot (1 - $x_H2Oexh$) \cdot $n_dexh$ + $n_int$",
);
static BY_HYDROGEN: Equation = Equation::formula(
    "Eq. 1065.656-40, unverified",
    r"\frac{$m_CH$ \cdot (1 + $x_H2Oexhdry$)}{12.0107 \cdot $x_Ccombdry$ + 1.00794 \cdot $x_Hcombdry$}",
)
.in_units(IN_GRAMS);

static FLUIDS: TableSpec = TableSpec::optional(
    "fluids",
    "Several fuels and injected fluids",
    &[Column::required(&FLUID_FLOW), Column::required(&W_C), Column::usual(&W_H)],
)
.hint("In place of one fuel's flow and mass fractions.");

const BY_AIR: &[&str] = &["intake", "dilute"];
const BY_FLUIDS: &[&str] = &["fuel", "fuel-hydrogen"];
const PRINTED_INTAKE: &[(&str, &str)] =
    &[("n_int", "3.780 mol/s"), ("x_int_exhdry", "0.69021"), ("x_raw_exhdry", "1.10764"), ("x_H2Oexhdry", "0.10764")];

pub static EXHAUST_FLOW: Procedure = Procedure {
    id: "exhaust-flow",
    title: "Raw exhaust flow",
    paragraph: "1065.655(f), (g); 1065.656(f), (g)",
    summary: "Raw exhaust flow from intake air, fuel or diluted exhaust, and the terms of a chemical balance.",
    topic: Topic::Balances,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Flows",
            &[
                Input::choice(&ROUTE),
                Input::optional(&N_INT).only_with(&ROUTE, BY_AIR),
                Input::optional(&N_DEXH).only_with(&ROUTE, &["dilute"]),
                Input::optional(&FLUID_FLOW).only_with(&ROUTE, BY_FLUIDS),
                Input::optional(&W_C).only_with(&ROUTE, BY_FLUIDS),
                Input::optional(&W_H).only_with(&ROUTE, &["fuel-hydrogen"]),
                Input::optional(&CRANKCASE),
            ],
        ),
        Group::new(
            "From the chemical balance",
            &[
                Input::optional(&X_INT).only_with(&ROUTE, BY_AIR),
                Input::optional(&X_RAW).only_with(&ROUTE, BY_AIR),
                Input::optional(&X_H2OEXH).only_with(&ROUTE, &["dilute"]),
                Input::optional(&X_H2OEXHDRY).only_with(&ROUTE, &["intake", "fuel", "fuel-hydrogen"]),
                Input::optional(&X_CCOMB).only_with(&ROUTE, BY_FLUIDS),
                Input::optional(&X_HCOMB).only_with(&ROUTE, &["fuel-hydrogen"]),
            ],
        ),
    ],
    tables: &[&FLUIDS],
    outputs: &[&N_EXH.0],
    examples: &[
        Example::printed("1065.655(f)(2)", "From intake air", PRINTED_INTAKE, &[Printed::in_picture("n_exh")]),
        Example::printed(
            "1065.655(f)(3)",
            "From fuel",
            &[
                ("route", "fuel"),
                ("m", "7.559 g/s"),
                ("w_C", "0.869"),
                ("x_Ccombdry", "0.09987"),
                ("x_H2Oexhdry", "0.10764"),
            ],
            &[Printed::new("n_exh", "6.066 mol/s")],
        ),
        Example::printed(
            "1065.655(g)(2)",
            "From diluted exhaust",
            &[
                ("route", "dilute"),
                ("n_int", "7.930 mol/s"),
                ("n_dexh", "49.02 mol/s"),
                ("x_int_exhdry", "0.1451"),
                ("x_raw_exhdry", "0.1544"),
                ("x_H2Oexh", "0.03246"),
            ],
            &[Printed::new("n_exh", "8.371 mol/s")],
        ),
        Example::printed(
            "1065.656(f)(3)",
            "From diesel and ammonia",
            &[
                ("route", "fuel-hydrogen"),
                ("x_H2Oexhdry", "0.312013"),
                ("x_Ccombdry", "0.00645541"),
                ("x_Hcombdry", "0.641384"),
            ],
            &[Printed::in_picture("n_exh")],
        )
        .tables(&[("fluids", "m (g/s),w_C (g/g),w_H (g/g)\n0.167974,0.820628,0.123961\n7.39103,0,0.177553\n")]),
    ],
    compute: raw_flow,
    ..Procedure::BASE
};

fn show(equation: &'static Equation, flow: f64, terms: &[Term], findings: &mut Findings) -> f64 {
    findings.step(equation, N_EXH.is(si(flow)), terms);
    flow
}

pub fn by_intake(air: f64, intake: f64, raw: f64, water: f64, findings: &mut Findings) -> f64 {
    let terms = [N_INT.is(si(air)), X_INT.is(intake), X_RAW.is(raw), X_H2OEXHDRY.is(water)];
    show(&BY_INTAKE, exhaust_flow::from_intake_air(air, intake, raw, water), &terms, findings)
}

pub fn by_fuel(carbon_flow: f64, carbon: f64, water: f64, findings: &mut Findings) -> f64 {
    let terms = [CARBON_FLOW.is(si(carbon_flow)), X_H2OEXHDRY.is(water), CARBON_MASS.is(M_C), X_CCOMB.is(carbon)];
    findings.note("In a laboratory, exhaust flow from fuel flow is valid only for steady-state testing, 1065.655(f).");
    show(&BY_FUEL, exhaust_flow::from_fuel(carbon_flow, carbon, water), &terms, findings)
}

/// The flow of some elements in all the fluids.
fn element_flow(given: &Given, elements: &[&Var<f64>], findings: &mut Findings) -> Result<f64> {
    let of_fluid = |reading: Reading, _: &mut Findings| {
        Ok(reading.get(&FLUID_FLOW)?.value * elements.iter().map(|var| reading.get(var)).sum::<Result<f64>>()?)
    };
    Ok(given.rows_or_inputs(&FLUIDS, findings, of_fluid)?.iter().map(|row| row.value).sum())
}

fn raw_flow(given: &Given, findings: &mut Findings) -> Result<()> {
    let flow = match given.choice(&ROUTE) {
        Route::Intake => {
            let (air, [intake, raw, water]) = (given.get(&N_INT)?, given.terms([&X_INT, &X_RAW, &X_H2OEXHDRY])?);
            by_intake(air.value, intake.si, raw.si, water.si, findings)
        }
        Route::Fuel => {
            let (flow, [carbon, water]) =
                (element_flow(given, &[&W_C], findings)?, given.terms([&X_CCOMB, &X_H2OEXHDRY])?);
            by_fuel(flow, carbon.si, water.si, findings)
        }
        Route::Dilute => {
            let ([air, total], [intake, raw, water]) =
                (given.terms([&N_INT, &N_DEXH])?, given.terms([&X_INT, &X_RAW, &X_H2OEXH])?);
            let flow = exhaust_flow::from_dilute(air.si, total.si, intake.si, raw.si, water.si);
            show(&BY_DILUTE, flow, &[raw, intake, water, total, air], findings)
        }
        Route::Hydrogen => {
            let both = BOTH_FLOW.is(si(element_flow(given, &[&W_C, &W_H], findings)?));
            let [carbon, hydrogen, water] = given.terms([&X_CCOMB, &X_HCOMB, &X_H2OEXHDRY])?;
            findings.warn(
                "Unverified: Eq. 1065.656-40 and its result are published as pictures. This form conserves the mass of \
                 carbon and hydrogen; one that conserves their moles differs where fuel flows and concentrations disagree.",
            );
            let flow = exhaust_flow::from_fuel_with_hydrogen(both.si, carbon.si, hydrogen.si, water.si);
            show(&BY_HYDROGEN, flow, &[both, water, carbon, hydrogen], findings)
        }
    } - given.or_zero(&CRANKCASE).si;
    if !(flow.is_finite() && flow >= 0.0) {
        return Err(Error::new("these values give no exhaust flow; check the terms of the balance and their units"));
    } else if given.has(&CRANKCASE) {
        findings.note("The crankcase vent flow is subtracted, 1065.655(f)(1).");
    }
    findings.outputs([N_EXH.is(si(flow))]);
    Ok(())
}
