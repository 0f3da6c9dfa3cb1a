//! A CVS's calibrated flow meter, as part of an emission test. The flow procedures do the work.

use std::sync::Arc;

use super::cfv_flow::{self, R_MAX};
use super::cfv_flow_kv::{self, K_V, M_MIXCAL};
use super::pdp::{self, CALIBRATED_SPEED, LARGEST_RISE, LOWEST_INLET};
use super::series::FLOW;
use super::ssv::{COEFFICIENTS, FORM, RE_MAX, RE_MIN};
use super::venturi::{self, A_T, BY_TABLE_2, C_D, D_T, Z};
use super::{pdp_flow, ssv_flow};
use crate::error::{Error, Result};
use crate::framework::*;
use crate::procedures::symbols::{self, M_MIX};
use crate::table::{ReadColumn, Table, TableSource, Text};
use crate::units::*;

// A test's fuel has a β and a γ of its own, and a pump's coefficients are not a venturi's.
const BETA: Var<f64> = venturi::BETA.like("beta_CVS", "Throat over inlet diameter").symbol("β");
const GAMMA: Var<f64> = venturi::GAMMA.like("gamma_CVS", "Isentropic exponent").symbol("γ");
const PUMP_SLOPE: Var<VolumeRate> = pdp::A1.like("a1_PDP", "Slope").symbol("a_1");
const PUMP_INTERCEPT: Var<Volume> = pdp::A0.like("a0_PDP", "Intercept").symbol("a_0");

// A log has other pressures and temperatures, and rows from before the CVS was started.
pub const P_IN: Var<Pressure> = symbols::P_IN.like("p_in", "CVS inlet pressure, absolute");
pub const T_IN: Var<Temperature> = symbols::T_IN.like("T_in", "CVS inlet temperature");
pub const P_OUT: Var<Pressure> = pdp::P_OUT.like("p_out", "PDP outlet pressure, absolute");
pub const DROP: Var<Pressure> =
    venturi::THROAT_DROP.like("dp", "Venturi's differential pressure").between(-1e6, 1e6).usually(-1e3, 2e5);
pub const PUMP_SPEED: Var<Frequency> =
    Var::new("f_nPDP", "PDP speed", &kind::SPEED).not_negative().usually(0.0, 200.0).usually_reaching(0.5);

static METERS: [Option<&Procedure>; 5] = [
    None,
    Some(&cfv_flow::CFV_FLOW),
    Some(&cfv_flow_kv::CFV_FLOW_KV),
    Some(&ssv_flow::SSV_FLOW),
    Some(&pdp_flow::PDP_FLOW),
];
pub const METER: Choice<Option<&Procedure>> = Choice::new(
    "meter",
    "Diluted exhaust flow from",
    &[("column", "The log's n_dexh"), ("cfv", "CFV by C_d"), ("cfv-kv", "CFV by K_v"), ("ssv", "SSV"), ("pdp", "PDP")],
    &METERS,
);

const fn of<Q>(var: &'static Var<Q>, meters: &'static [&'static str]) -> Input {
    Input::optional(var).only_with(&METER, meters)
}

const VENTURIS: &[&str] = &["cfv", "ssv"];
const CALIBRATION: &[Input] = &[
    Input::choice(&METER),
    of(&M_MIX, &["cfv", "cfv-kv", "ssv"]),
    of(&C_D, VENTURIS),
    Input::choice(&BY_TABLE_2).only_with(&METER, &["cfv"]),
    of(&K_V, &["cfv-kv"]),
    of(&M_MIXCAL, &["cfv-kv"]),
    of(&R_MAX, &["cfv", "cfv-kv"]),
    Input::choice(&FORM).only_with(&METER, &["ssv"]),
    of(&COEFFICIENTS[0], &["ssv"]),
    of(&COEFFICIENTS[1], &["ssv"]),
    Input::optional(&COEFFICIENTS[2]).only_with(&FORM, &["polynomial"]),
    Input::optional(&COEFFICIENTS[3]).only_with(&FORM, &["polynomial"]),
    Input::optional(&COEFFICIENTS[4]).only_with(&FORM, &["polynomial"]),
    of(&RE_MIN, &["ssv"]),
    of(&RE_MAX, &["ssv"]),
    of(&D_T, VENTURIS),
    of(&A_T, VENTURIS),
    of(&BETA, VENTURIS),
    Input::with_default(&GAMMA, "1.399").only_with(&METER, VENTURIS),
    Input::with_default(&Z, "1").only_with(&METER, VENTURIS),
    of(&PUMP_SLOPE, &["pdp"]),
    of(&PUMP_INTERCEPT, &["pdp"]),
    of(&CALIBRATED_SPEED, &["pdp"]),
    of(&LOWEST_INLET, &["pdp"]),
    of(&LARGEST_RISE, &["pdp"]),
];
pub const GROUP: Group = Group::new("CVS flow meter", CALIBRATION)
    .hint("For a log of pressures and temperatures. A calibration that passes, or its record, fills this in.")
    .folded();

/// What a test calls an input of the flow procedure `id`.
fn name_in_test(id: &str, name: &'static str) -> &'static str {
    match (id, name) {
        (_, "beta") => BETA.name,
        (_, "gamma") => GAMMA.name,
        ("pdp-flow", "a0") => PUMP_INTERCEPT.name,
        ("pdp-flow", "a1") => PUMP_SLOPE.name,
        _ => name,
    }
}

/// Offers a calibration to its flow procedure, and to an emission test as well.
pub fn hand_off(to_flow: Handoff, label_in_test: impl Into<String>, findings: &mut Findings) {
    let id = to_flow.procedure;
    let value = |input: &Input| {
        let handed = to_flow.inputs.iter().find(|(name, _)| name_in_test(id, name) == input.name());
        (input.name(), handed.map(|(_, value)| value.clone()).unwrap_or_default())
    };
    let mut to_test = Handoff::new(label_in_test, "emission-test", &[], &[]);
    // The first two are the choice of meter and the test's own molar mass.
    to_test.inputs.extend(CALIBRATION[2..].iter().map(value));
    findings.hand_off(to_flow);
    findings.hand_off(to_test.setting(METER.variable.name, &id.replace("-flow", "")).setting("sampling", "dilute"));
}

/// The flow in some rows of a log, with the meter's criteria and working under `label`.
pub fn flows(
    meter: &'static Procedure,
    log: &Columns,
    rows: std::ops::Range<usize>,
    label: &str,
    findings: &mut Findings,
) -> Result<Vec<f64>> {
    let (given, points) = (log.given, meter.tables[0].name);
    let mut job = Job::new(meter.id);
    for input in meter.inputs() {
        let own = CALIBRATION.iter().find(|own| own.name() == name_in_test(meter.id, input.name()));
        if let Some(own) = own.filter(|own| given.value(own.variable).is_some()) {
            job.inputs.extend(given.typed(own.variable).map(|text| (input.name().to_owned(), Text(text.to_owned()))));
        }
    }
    let needed: &[&Variable] = match meter.id {
        "pdp-flow" => &[&P_IN, &T_IN, &P_OUT, &PUMP_SPEED],
        "ssv-flow" => &[&P_IN, &T_IN, &DROP],
        _ if log.has(&DROP) => &[&P_IN, &T_IN, &DROP],
        _ => &[&P_IN, &T_IN],
    };
    let mut table = Table { rows: rows.clone().map(|row| log.rows.at(row)).collect(), ..Table::default() };
    for column in
        meter.tables[0].columns.iter().filter(|column| needed.iter().any(|own| own.name == column.variable.name))
    {
        let (variable, values) = (column.variable, log.get(column.variable)?[rows.clone()].to_vec());
        if let Some(row) = values.iter().position(|value| !variable.bounds.allow(*value)) {
            variable.admit(values[row], "").map_err(|error| log.fault(rows.start + row, error))?;
        }
        table.columns.push(ReadColumn { variable, heading: String::new(), unit: String::new(), values: values.into() });
    }
    job.tables.insert(points.to_owned(), TableSource::default());
    let as_in_test = |error: Error| Error {
        subject: error.subject.map(|name| name_in_test(meter.id, name)),
        table: error.table.map(|_| log.name),
        ..error
    };
    let part = work_out_part(meter, &job, &Tables::from([(points, Arc::new(table))])).map_err(as_in_test)?;
    let flows = part.column(points, FLOW.name).to_vec();
    findings.adopt_part(label, part);
    Ok(flows)
}
