//! SSV flow, 1065.642(b).

use super::series::{self, FLOW, MEAN_FLOW};
use super::ssv as shared;
use super::ssv::Ssv;
use super::venturi::{self, Geometry};
use crate::cfr::{self, ssv};
use crate::framework::ROW;
use crate::framework::prelude::*;
use crate::procedures::gas_properties::viscosity;
use crate::vocabulary::air::{self, T_DEW, X_H2O};
use crate::vocabulary::calibration;
use crate::vocabulary::gas_state::{M_MIX, P_IN, T_IN};
use crate::vocabulary::test_interval::TIME;
use crate::vocabulary::venturi_meter::{
    self, C_D, C_F, COEFFICIENTS, CONSTANT, CURVE, FORM, GAS, GEOMETRY, RANGE, RATIO, RE, RE_MAX, RE_MIN, THROAT_DROP,
};

static READINGS: TableSpec = TableSpec::optional(
    "points",
    "Table of readings",
    &[
        Column::usual(&TIME),
        Column::usual(&P_IN),
        Column::usual(&T_IN),
        Column::required(&THROAT_DROP),
        Column::optional(&M_MIX),
        Column::optional(&X_H2O),
        Column::optional(&T_DEW),
    ],
);
static RESULTS: ResultTable =
    ResultTable::new("points", "Flow", &[&ROW.0, &TIME.0, &FLOW.0, &RE.0, &C_D.0, &C_F.0, &RATIO.0]);

const IN_RANGE: Criterion = Criterion::new("Reynolds number", "1065.640(d)(7)");

pub static SSV_FLOW: Procedure = Procedure {
    id: "ssv-flow",
    title: "SSV flow",
    paragraph: "1065.642(b)",
    summary: "Molar flow through a calibrated subsonic venturi, iterating on the Reynolds number, for one point or a table.",
    topic: Topic::Flow,
    groups: &[
        CURVE,
        GEOMETRY,
        Group::new("Readings", &[Input::optional(&P_IN), Input::optional(&T_IN), Input::optional(&THROAT_DROP)]).hint(calibration::ONE_OR_TABLE),
        GAS,
        air::FROM_HUMIDITY,
        venturi_meter::MODEL,
        RANGE,
    ],
    tables: &[&READINGS],
    outputs: &[&FLOW.0, &RE.0, &C_D.0, &C_F.0, &RATIO.0, &MEAN_FLOW.0],
    result_tables: &[&RESULTS],
    criteria: &[IN_RANGE],
    examples: &[
        Example::printed(
            "1065.642(b)",
            "With C_d = 0.990",
            &[("C_d", "0.990"), ("A_t", "0.01824 m2"), ("beta", "0.8"), ("p_in", "99.132 kPa"), ("T_in", "298.15 K"), ("dp", "2.312 kPa"), ("M_mix", "28.7805 g/mol")],
            &[
                Printed::new("r", "0.997").misprint("1 − 2.312 / 99.132 is 0.977, which is also what gives the printed C_f."),
                Printed::new("C_f", "0.274"),
                Printed::new("Re", "7.232e5").misprint("Eq. 1065.640-10 gives about 7.6e5 for the example's own flow and throat."),
                Printed::new("n", "58.173 mol/s").rounding(
                    "The example prints C_d to three digits only. Values that round to 0.990 give 58.12 to 58.18 mol/s.",
                    || {
                        let ideal = 0.274_403 * 0.01824 * 99_132.0 / (0.028_780_5 * 8.314_472 * 298.15_f64).sqrt();
                        58.173_f64.clamp(0.9895 * ideal, 0.9905 * ideal)
                    },
                ),
            ],
        ),
        Example::sample(
            "With a fitted C_d",
            &[("a0", "0.9965"), ("a1", "0.0105"), ("d_t", "152.4 mm"), ("beta", "0.5"), ("p_in", "98.6 kPa"), ("T_in", "38 °C"), ("dp", "4.2 kPa"), ("M_mix", "28.7805 g/mol")],
        ),
    ],
    compute: flow,
    ..Procedure::BASE
};

/// A known C_d is a polynomial of degree 0.
pub fn curve(given: &Given) -> Result<(ssv::Form, Vec<f64>)> {
    if let Some(constant) = given.maybe(&CONSTANT) {
        return match given.has(&COEFFICIENTS[0]) {
            true => Err(Error::about(C_D.name, "cannot be given together with a0; clear one")),
            false => Ok((ssv::Form::Polynomial, vec![constant])),
        };
    }
    let form = given.choice(&FORM);
    let highest = COEFFICIENTS.iter().rposition(|var| given.has(var)).unwrap_or(0).max(1);
    if form == ssv::Form::InverseRoot && highest > 1 {
        return Err(Error::about(COEFFICIENTS[highest].name, "belongs to a polynomial; choose that fit, or clear it"));
    }
    Ok((form, COEFFICIENTS[..=highest].iter().map(|var| given.get(var)).collect::<Result<_>>()?))
}

fn flow(given: &Given, findings: &mut Findings) -> Result<()> {
    let ((form, coefficients), ssv) = (curve(given)?, Ssv::of(given, findings)?);
    let Geometry { diameter, area, .. } = ssv.geometry;
    let rows = given.rows_or_inputs(&READINGS, findings, |reading, findings| {
        let shared::State { inlet, ratio, flow_coefficient } = ssv.state(reading, findings)?;
        let viscosity = viscosity::of_gas(reading, findings)?;
        let ideal = ssv::reynolds_number(
            cfr::venturi::flow(1.0, flow_coefficient, area, &inlet),
            inlet.molar_mass,
            diameter,
            viscosity,
        );
        let coefficient = ssv::settle(ideal, |reynolds| form.discharge_coefficient(&coefficients, reynolds))?;
        if coefficients.len() > 1 {
            shared::show_fitted(form, &coefficients, coefficient * ideal, findings);
        }
        let flow = venturi::flow(coefficient, flow_coefficient, area, &inlet, findings);
        let reynolds = viscosity::reynolds(flow, inlet.molar_mass, diameter, viscosity, findings);
        let terms = [FLOW.is(flow), RE.is(reynolds), C_D.is(coefficient), C_F.is(flow_coefficient), RATIO.is(ratio)];
        Ok(series::Point { time: reading.maybe(&TIME), terms })
    })?;
    if coefficients.len() > 1 {
        findings.note("C_d and Re were iterated until each gives the other; the working shows the settled values.");
    }
    if let Some(coefficient) = rows.iter().map(|row| row.value.terms[2].si).find(|value| C_D.is_unusual(*value)) {
        venturi::screen(coefficient, findings)?;
    }
    series::check_range(&rows, IN_RANGE, range(given)?, |point| point.terms[1], findings);
    series::report(&rows, &RESULTS, &MEAN_FLOW, findings)
}

pub fn range(given: &Given) -> Result<Option<Limit>> {
    Ok(match (given.maybe(&RE_MIN), given.maybe(&RE_MAX)) {
        (Some(low), Some(high)) if low > high => return Err(Error::about(RE_MIN.name, "must not be above Re_max")),
        (Some(low), Some(high)) => Some(Limit::Between(low, high)),
        (low, high) => low.map(Limit::AtLeast).or(high.map(Limit::AtMost)),
    })
}
