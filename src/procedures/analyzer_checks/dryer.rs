//! The verification of a sample dryer, 1065.342.

use super::readings::{
    DRYER_WATER, Humidity, OUTLET_PRESSURE, OUTLET_WATER, dewpoint, moisture, pressure, warn_of_copy,
};
use crate::cfr::analyzers::{DRYER_DEWPOINT_MARGIN, DRYER_WATER_MARGIN};
use crate::cfr::humidity;
use crate::framework::prelude::*;

const SPECIFIED_DEWPOINT: Var<Temperature> = dewpoint("T_dewspec", "Highest dewpoint that the dryer is specified for");
const DRYER_PRESSURE: Var<Pressure> = pressure("p_total", "Absolute pressure in the dryer");
const EXPECTED: Var<f64> = moisture("x_H2Oexp", "Most water expected in the sample");
const INLET_DEWPOINT: Var<Temperature> = dewpoint("T_dewin", "Dewpoint at the inlet").usually(280.0, 345.0);
const INLET_PRESSURE: Var<Pressure> = pressure("p_inlet", "Absolute pressure where that is measured");
const INLET_WATER: Var<f64> = moisture("x_H2Oin", "Water at the inlet, in place of those");
const OUTLET_DEWPOINT: Var<Temperature> = dewpoint("T_dewout", "Dewpoint at the outlet");
const AT_DRYER: Var<Temperature> = dewpoint("T_dewdryer", "Outlet's dewpoint at the dryer's pressure").digits(4);
const LEFT: Var<f64> = OUTLET_WATER.labelled("Water at the outlet");
const BROUGHT: Var<f64> = INLET_WATER.labelled("Water at the inlet");

const SPECIFIED: Humidity =
    Humidity { place: "specification", water: &DRYER_WATER, dewpoint: &SPECIFIED_DEWPOINT, pressure: &DRYER_PRESSURE };
const INLET: Humidity =
    Humidity { place: "inlet", water: &BROUGHT, dewpoint: &INLET_DEWPOINT, pressure: &INLET_PRESSURE };
const OUTLET: Humidity =
    Humidity { place: "outlet", water: &LEFT, dewpoint: &OUTLET_DEWPOINT, pressure: &OUTLET_PRESSURE };

/// Each with when it is due.
const DRYER: Choice<&str> = Choice::new(
    "dryer",
    "Kind of dryer",
    &[("chiller", "Thermal chiller"), ("membrane", "Osmotic membrane")],
    &[
        "A chiller is verified on installation and after major maintenance, 1065.342(a).",
        "A membrane is verified on installation, after major maintenance and within 35 days of testing, 1065.342(a).",
    ],
);

static DEWPOINT_OF: Equation = Equation::stated(
    "1065.342(d)(6), by Eq. 1065.645-5",
    r"T_\text{dew} = f(p_\text{H2O}), \quad p_\text{H2O} = x_\text{H2O} \cdot p_\text{total}",
);
static WATER_RULE: Equation = Equation::stated("1065.342(d)(7)", r"x_\text{H2Oout} < x_\text{H2Odryer} + 0.002");

const DRY_ENOUGH: Criterion = Criterion::new("Water at the outlet", "1065.342(d)(7)");
const WET_ENOUGH: Criterion = Criterion::new("Water at the inlet", "1065.342(d)(5)");

pub static VERIFY: Procedure = Procedure {
    id: "sample-dryer",
    title: "Sample dryer verification",
    paragraph: "1065.342",
    summary: "Whether a chiller or a membrane dries the wettest sample to within 2 °C, or 0.002 mol/mol, of its specification.",
    topic: Topic::Analyzers,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Dryer",
            &[
                Input::choice(&DRYER),
                Input::optional(&SPECIFIED_DEWPOINT),
                Input::optional(&DRYER_PRESSURE),
                Input::optional(&DRYER_WATER),
                Input::optional(&EXPECTED),
            ],
        )
        .hint("Specify it by a dewpoint and its pressure, or by x_H2Odryer. Dewpoints are over water, below 0 °C too.")
        .of_set_up(),
        Group::new(
            "Inlet",
            &[Input::optional(&INLET_DEWPOINT), Input::optional(&INLET_PRESSURE), Input::optional(&INLET_WATER)],
        ),
        Group::new(
            "Outlet",
            &[Input::optional(&OUTLET_DEWPOINT), Input::optional(&OUTLET_PRESSURE), Input::optional(&OUTLET_WATER)],
        ),
    ],
    outputs: &[&LEFT.0, &AT_DRYER.0, &DRYER_WATER.0, &BROUGHT.0],
    criteria: &[DRY_ENOUGH, WET_ENOUGH],
    examples: &[Example::sample(
        "A chiller set to 5 °C",
        &[
            ("T_dewspec", "5 °C"),
            ("p_total", "105 kPa"),
            ("x_H2Oexp", "0.11 mol/mol"),
            ("T_dewin", "50.2 °C"),
            ("p_inlet", "101.1 kPa"),
            ("T_dewout", "4.6 °C"),
            ("p_outlet", "99.4 kPa"),
        ],
    )],
    compute: verify,
    ..Procedure::BASE
};

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    let (specified, left) = (SPECIFIED.term(given, findings)?, OUTLET.term(given, findings)?);
    findings.outputs([specified, left]);
    findings.step(&WATER_RULE, left, &[specified]);
    let by_water = Limit::Below(specified.si + DRYER_WATER_MARGIN);
    let dewpoints =
        (dewpoint_in_dryer(&OUTLET, left, given, findings), dewpoint_in_dryer(&SPECIFIED, specified, given, findings));
    findings.outputs(dewpoints.0.map(|own| AT_DRYER.is(own)));
    let by_dewpoint = dewpoints
        .0
        .zip(dewpoints.1)
        .map(|(own, specified)| (AT_DRYER.is(own), Limit::Below(specified.value + DRYER_DEWPOINT_MARGIN)));
    // Either limit is enough, so the dewpoint is judged only where it is what passes.
    match by_dewpoint.filter(|(own, limit)| limit.allows(own.si) && !by_water.allows(left.si)) {
        Some((own, limit)) => findings.check(DRY_ENOUGH.named("Water at the outlet, by its dewpoint"), own, limit),
        None => findings.check(DRY_ENOUGH, left, by_water),
    };
    if !by_water.allows(left.si) && !given.has(&DRYER_PRESSURE) {
        findings.note("With p_total, the dewpoint could be judged in place of the amount of water.");
    }
    warn_of_copy(left, specified, findings);

    let brought = INLET.is_given(given).then(|| INLET.term(given, findings)).transpose()?;
    findings.outputs(brought);
    match brought.zip(given.maybe(&EXPECTED)) {
        Some((brought, expected)) => drop(findings.check(WET_ENOUGH, brought, Limit::AtLeast(expected))),
        None => findings.not_shown(WET_ENOUGH, "x_H2Oexp, and the inlet's dewpoint or water"),
    }
    if brought.is_some_and(|brought| by_water.allows(brought.si) || brought.si <= left.si) {
        findings.warn("The gas at the inlet is already dry, so this does not show that the dryer takes out any water.");
    }
    findings.note(given.choice(&DRYER));
    findings.hand_off(Handoff::new("Use the specification in an emission test", "emission-test", &[specified], &[]));
    Ok(())
}

/// `None` without the dryer's pressure. A dewpoint that was given at that pressure stands as it is.
fn dewpoint_in_dryer(source: &Humidity, water: Term, given: &Given, findings: &mut Findings) -> Option<Temperature> {
    let pressure = given.maybe(&DRYER_PRESSURE)?;
    if given.has(source.dewpoint) && given.maybe(source.pressure) == Some(pressure) {
        return given.maybe(source.dewpoint);
    }
    let dewpoint = humidity::dewpoint(water.si * pressure)?;
    let result = if source.place == OUTLET.place { &AT_DRYER } else { &SPECIFIED_DEWPOINT };
    findings.step(&DEWPOINT_OF, result.is(dewpoint), &[water, DRYER_PRESSURE.is(pressure)]);
    Some(dewpoint)
}
