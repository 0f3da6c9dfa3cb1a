//! Corrections for water: that removed by a dryer, 1065.659, and intake humidity's effect on NOx, 1065.670.

use crate::cfr::emissions::corrections::{Dryer, Ignition};
use crate::framework::prelude::*;
use crate::vocabulary::analyzer::AT_ANALYZER;
use crate::vocabulary::exhaust::{IGNITION, X, X_H2OEXH, X_H2OINT, concentration};

const MEASURED: Var<f64> = concentration("x_meas", "Concentration behind the dryer");
const WET: Var<f64> = X.labelled("Concentration at the flow meter");
const UNCORRECTED: Var<f64> = concentration("x_NOxuncor", "NOx before this correction");
const CORRECTED: Var<f64> = concentration("x_NOxcor", "NOx corrected for intake humidity");
const INTAKE: Var<f64> = X_H2OINT.like("x_H2O", "Water in the intake air");

static REWETTED: Equation = Equation::formula("1065.659(d)", r"$x_meas$ \cdot \frac{1 - $x_H2Oexh$}{1 - $x_H2Omeas$}");
static COMPRESSION: Equation = Equation::formula("1065.670(a)", r"$x_NOxuncor$ \cdot (9.953 \cdot $x_H2O$ + 0.832)");
static SPARK: Equation = Equation::formula("1065.670(b)", r"$x_NOxuncor$ \cdot (18.840 \cdot $x_H2O$ + 0.68094)");

pub static REMOVED_WATER: Procedure = Procedure {
    id: "removed-water",
    title: "Removed water",
    paragraph: "1065.659",
    summary: "A concentration measured behind a dryer, as it was at the flow meter.",
    topic: Topic::Corrections,
    editions: Editions::Only2024,
    groups: &[Group::new(
        "Sample",
        &[Input::required(&MEASURED), Input::required(&AT_ANALYZER), Input::required(&X_H2OEXH)],
    )],
    outputs: &[&WET.0],
    examples: &[Example::sample(
        "CO",
        &[("x_meas", "29.0 umol/mol"), ("x_H2Omeas", "8.601 mmol/mol"), ("x_H2Oexh", "34.04 mmol/mol")],
    )],
    compute: |given, findings| {
        let wet = rewet(given.get(&MEASURED)?, given.get(&AT_ANALYZER)?, given.get(&X_H2OEXH)?, findings);
        findings.outputs([WET.is(wet)]);
        Ok(())
    },
    ..Procedure::BASE
};

pub static NOX_HUMIDITY: Procedure = Procedure {
    id: "nox-humidity",
    title: "NOx and intake humidity",
    paragraph: "1065.670",
    summary: "NOx corrected for the water in the intake air.",
    topic: Topic::Corrections,
    editions: Editions::Only2024,
    groups: &[Group::new(
        "Sample",
        &[Input::choice(&IGNITION), Input::required(&UNCORRECTED), Input::required(&INTAKE)],
    )
    .hint("On a fuel with no carbon, lean burn goes as compression ignition and stoichiometric as spark.")],
    outputs: &[&CORRECTED.0],
    examples: &[
        Example::printed(
            "1065.670(a)",
            "Compression ignition",
            &[("x_NOxuncor", "700.5 umol/mol"), ("x_H2O", "0.022 mol/mol")],
            &[Printed::new("x_NOxcor", "736.2 umol/mol")],
        ),
        Example::printed(
            "1065.670(b)",
            "Spark ignition",
            &[("ignition", "spark"), ("x_NOxuncor", "154.7 umol/mol"), ("x_H2O", "0.022 mol/mol")],
            &[Printed::new("x_NOxcor", "169.5 umol/mol")],
        ),
    ],
    compute: |given, findings| {
        let corrected = for_humidity(given.get(&UNCORRECTED)?, given.choice(&IGNITION), given.get(&INTAKE)?, findings);
        findings.outputs([CORRECTED.is(corrected)]);
        Ok(())
    },
    ..Procedure::BASE
};

pub fn rewet(measured: f64, at_analyzer: f64, at_flow_meter: f64, findings: &mut Findings) -> f64 {
    let wet = measured * Dryer::leaving(at_analyzer).factor(at_flow_meter);
    let terms = [MEASURED.is(measured), X_H2OEXH.is(at_flow_meter), AT_ANALYZER.is(at_analyzer.min(at_flow_meter))];
    findings.step(&REWETTED, WET.is(wet), &terms);
    if at_analyzer > at_flow_meter {
        findings.note("The gas holds less water than the dryer leaves, so none was removed, 1065.659(b).");
    }
    wet
}

pub fn for_humidity(nox: f64, ignition: Ignition, water: f64, findings: &mut Findings) -> f64 {
    let (corrected, equation) =
        (nox * ignition.humidity_factor(water), if ignition == Ignition::Spark { &SPARK } else { &COMPRESSION });
    findings.step(equation, CORRECTED.is(corrected), &[UNCORRECTED.is(nox), INTAKE.is(water)]);
    corrected
}
