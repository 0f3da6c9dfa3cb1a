//! The NO₂ that gets through a chiller, 1065.376.

use super::readings::{
    Humidity, MEANS, NO2_EXPECTED, OUTLET_PRESSURE, OUTLET_WATER, check_no2_measured, dewpoint, gas, percentage,
    warn_of_copy,
};
use crate::cfr::analyzers::{difference, dry};
use crate::framework::prelude::*;
use crate::vocabulary::exhaust::IN_PPM;

/// Saturation at 33 °C and one atmosphere. More would be the dewpoint generator's water, and would hide a loss.
const MOST_WATER: f64 = 0.05;

const BOTTLE: Var<f64> = gas("x_NO2gas", "NO₂ calibration gas");
const BEFORE: Var<f64> = gas("x_NOxref", "NOx before the system is saturated");
const AFTER: Var<f64> = gas("x_NOxmeas", "NOx just after it was saturated");
const OUTLET_TEMPERATURE: Var<Temperature> =
    dewpoint("T_chiller", "Temperature at the chiller's outlet").usually(270.0, 293.15);
const LEFT: Var<f64> = OUTLET_WATER.labelled("Water at the outlet");
const DRY: Var<f64> = gas("x_NOxdry", "NOx after, corrected for the water left");
const SHARE: Var<f64> = percentage("penetration", "NO₂ penetration");
const OFFSET: Var<f64> = percentage("offset", "Calibration gas against the most NO₂ expected");

const OUTLET: Humidity =
    Humidity { place: "outlet", water: &LEFT, dewpoint: &OUTLET_TEMPERATURE, pressure: &OUTLET_PRESSURE };

static DRY_OF: Equation = Equation::formula("1065.376(d)(2)(viii)", r"\frac$x_NOxmeas${1 - $x_H2Oout$}");
static SHARE_OF: Equation = Equation::formula("1065.376(d)(3)", r"\frac$x_NOxdry$$x_NOxref$").in_units(IN_PPM);
static OFFSET_OF: Equation =
    Equation::formula("1065.376(d)(2)(ii)", r"\frac{$x_NO2gas$ - $x_NO2exp$}$x_NO2exp$").in_units(IN_PPM);

const PENETRATES: Criterion = Criterion::new("NO₂ penetration", "1065.376(d)(3)");
const RIGHT_GAS: Criterion = Criterion::new("Calibration gas against the most NO₂ expected", "1065.376(d)(2)(ii)");

pub static PENETRATION: Procedure = Procedure {
    id: "chiller-penetration",
    title: "Chiller NO₂ penetration",
    paragraph: "1065.376",
    summary: "Whether at least 95 % of NO2 gets through a wet chiller that has no converter ahead of it.",
    topic: Topic::Analyzers,
    editions: Editions::Only2024,
    groups: &[
        Group::new("Gas", &[Input::optional(&BOTTLE), Input::optional(&NO2_EXPECTED)]).of_set_up(),
        Group::new("Readings", &[Input::required(&BEFORE), Input::required(&AFTER)]).hint(MEANS),
        Group::new(
            "Chiller's outlet",
            &[Input::optional(&OUTLET_TEMPERATURE), Input::optional(&OUTLET_PRESSURE), Input::optional(&OUTLET_WATER)],
        ),
    ],
    outputs: &[&SHARE.0, &DRY.0, &LEFT.0],
    criteria: &[PENETRATES, RIGHT_GAS],
    examples: &[Example::sample(
        "A chiller at 4 °C",
        &[
            ("x_NO2gas", "203 umol/mol"),
            ("x_NO2exp", "200 umol/mol"),
            ("x_NOxref", "201.4 umol/mol"),
            ("x_NOxmeas", "194.2 umol/mol"),
            ("T_chiller", "4 °C"),
            ("p_outlet", "98.6 kPa"),
        ],
    )],
    compute: verify,
    ..Procedure::BASE
};

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    let [before, after] = given.terms([&BEFORE, &AFTER])?;
    let water = OUTLET.term(given, findings)?;
    if water.si > MOST_WATER {
        let (found, name) =
            (LEFT.written(water.si, "mol/mol"), if given.has(&LEFT) { LEFT.name } else { OUTLET_TEMPERATURE.name });
        return Err(Error::about(
            name,
            format!("means {found} of water, which no chiller leaves; give its outlet's state"),
        ));
    }
    let corrected = DRY.is(dry(after.si, water.si));
    let share = SHARE.is(corrected.si / before.si);
    findings.outputs([water]);
    findings.solve(&DRY_OF, corrected, &[after, water]);
    findings.solve(&SHARE_OF, share, &[corrected, before]);
    check_no2_measured(PENETRATES, share, findings);
    warn_of_copy(after, before, findings);

    let bottle = given.maybe(&BOTTLE);
    match bottle.zip(given.maybe(&NO2_EXPECTED)) {
        Some((bottle, expected)) => {
            let offset = OFFSET.is(difference(bottle, expected));
            findings.step(&OFFSET_OF, offset, &[BOTTLE.is(bottle), NO2_EXPECTED.is(expected)]);
            findings.check(RIGHT_GAS, offset, Limit::PlusMinus(0.05));
        }
        None => findings.not_shown(RIGHT_GAS, "x_NO2gas and x_NO2exp"),
    }
    if bottle.is_some_and(|bottle| difference(before.si, bottle).abs() > 0.1) {
        findings
            .warn("x_NOxref is more than 10 % from the calibration gas; check the span, and that the system was dry.");
    }
    Ok(())
}
