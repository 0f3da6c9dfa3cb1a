//! Quench of a chemiluminescent detector, 1065.675, against 1065.370(c).

use crate::cfr::emissions::corrections::{QUENCH_LIMIT, blended_no, co2_quench, water_quench};
use crate::framework::prelude::*;
use crate::vocabulary::exhaust::{concentration, water};

const fn gas(name: &'static str, label: &'static str) -> Var<f64> {
    concentration(name, label).bounds(Bounds::UpTo(1e-9, 1.0))
}

const NO_DRY: Var<f64> = gas("x_NOdry", "NO before the humidity generator");
const NO_WET: Var<f64> = gas("x_NOwet", "NO measured after it");
const WATER: Var<f64> = water("x_H2Omeas", "Water measured in the check").bounds(Bounds::UpTo(1e-9, 1.0));
const EXPECTED_WATER: Var<f64> = water("x_H2Oexp", "Most water expected in testing");
const NO_MEASURED: Var<f64> = gas("x_NOmeas", "NO measured in the blend");
const NO_SPAN: Var<f64> = gas("x_NOspan", "NO span gas");
const NO_ACTUAL: Var<f64> = gas("x_NOact", "NO actually in the blend");
const CO2_SPAN: Var<f64> = gas("x_CO2span", "CO₂ span gas");
const CO2: Var<f64> = gas("x_CO2act", "CO₂ in the blend");
const EXPECTED_CO2: Var<f64> = gas("x_CO2exp", "Most CO₂ expected in testing").usually(1e-3, 0.25);
const QUENCH: Var<f64> = Var::new("quench", "Combined quench", &kind::PERCENTAGE).digits(8);
const BY_WATER: Var<f64> = QUENCH.like("quench_H2O", "Quench by water");
const BY_CO2: Var<f64> = QUENCH.like("quench_CO2", "Quench by CO₂");

static ACTUAL: Equation =
    Equation::formula("Eq. 1065.675-2", r"\left(1 - \frac$x_CO2act$$x_CO2span$\right) \cdot $x_NOspan$");
static OF_WATER: Equation = Equation::formula(
    "Eq. 1065.675-1",
    r"\left(\frac{$x_NOwet$ / (1 - $x_H2Omeas$)}$x_NOdry$ - 1\right) \cdot \frac$x_H2Oexp$$x_H2Omeas$",
);
static OF_CO2: Equation =
    Equation::formula("Eq. 1065.675-1", r"\left(\frac$x_NOmeas$$x_NOact$ - 1\right) \cdot \frac$x_CO2exp$$x_CO2act$");
static COMBINED: Equation = Equation::formula("Eq. 1065.675-1", "$quench_H2O$ + $quench_CO2$");

const SMALL_QUENCH: Criterion = Criterion::new("Combined quench", "1065.370(c)");

pub static VERIFY: Procedure = Procedure {
    id: "quench",
    title: "CLD quench",
    paragraph: "1065.675",
    summary: "Whether water and CO₂ together quench a NOx analyzer by no more than 2 %.",
    topic: Topic::Verification,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Water",
            &[
                Input::required(&NO_DRY),
                Input::required(&NO_WET),
                Input::required(&WATER),
                Input::optional(&EXPECTED_WATER),
            ],
        )
        .hint("Leave x_H2Oexp empty if the humid gas went in ahead of a sample dryer."),
        Group::new(
            "CO₂",
            &[
                Input::required(&NO_SPAN),
                Input::required(&CO2_SPAN),
                Input::required(&CO2),
                Input::required(&NO_MEASURED),
                Input::required(&EXPECTED_CO2),
            ],
        ),
    ],
    outputs: &[&QUENCH.0, &BY_WATER.0, &BY_CO2.0, &NO_ACTUAL.0],
    criteria: &[SMALL_QUENCH],
    examples: &[Example::printed(
        "1065.675(d)",
        "With 3 % of water and 3.2 % of CO₂",
        &[
            ("x_NOdry", "1800.0 umol/mol"),
            ("x_NOwet", "1739.6 umol/mol"),
            ("x_H2Omeas", "0.030 mol/mol"),
            ("x_H2Oexp", "0.030 mol/mol"),
            ("x_NOspan", "3001.6 umol/mol"),
            ("x_CO2span", "6.1 %"),
            ("x_CO2act", "2.98 %"),
            ("x_NOmeas", "1515.2 umol/mol"),
            ("x_CO2exp", "3.2 %"),
        ],
        &[
            Printed::new("quench_H2O", "-0.36655 %"),
            Printed::new("quench_CO2", "-1.4020171 %"),
            Printed::new("quench", "-1.7685671 %")
                .rounding("The example adds its two rounded terms.", || -0.36655 - 1.402_017_1),
        ],
    )],
    compute: verify,
    ..Procedure::BASE
};

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    let [dry, wet, water] = given.terms([&NO_DRY, &NO_WET, &WATER])?;
    let [span, co2_span, co2, measured, expected_co2] =
        given.terms([&NO_SPAN, &CO2_SPAN, &CO2, &NO_MEASURED, &EXPECTED_CO2])?;
    if co2.si >= co2_span.si {
        return Err(Error::about(CO2.name, "must be below x_CO2span, since the blend dilutes that gas"));
    } else if !given.has(&EXPECTED_WATER) {
        findings.note("x_H2Oexp was set equal to x_H2Omeas, as it is for gas that passes a sample dryer, 1065.675(b).");
    }
    let expected_water = EXPECTED_WATER.is(given.maybe(&EXPECTED_WATER).unwrap_or(water.si));
    let by_water = BY_WATER.is(water_quench(dry.si, wet.si, water.si, expected_water.si));
    findings.solve(&OF_WATER, by_water, &[wet, water, dry, expected_water]);
    let actual = NO_ACTUAL.is(blended_no(span.si, co2.si, co2_span.si));
    findings.solve(&ACTUAL, actual, &[co2, co2_span, span]);
    let by_co2 = BY_CO2.is(co2_quench(measured.si, actual.si, co2.si, expected_co2.si));
    findings.solve(&OF_CO2, by_co2, &[measured, actual, expected_co2, co2]);
    let quench = QUENCH.is(by_water.si + by_co2.si);
    findings.solve(&COMBINED, quench, &[by_water, by_co2]);
    findings.check(SMALL_QUENCH, quench, Limit::PlusMinus(QUENCH_LIMIT));
    Ok(())
}
