//! A CVS's calibrated flow meter, as part of an emission test. The flow procedures do the work.

use std::borrow::Cow;

use super::series::FLOW;
use super::{cfv_flow, cfv_flow_kv, pdp_flow, ssv_flow};
use crate::framework::prelude::*;
use crate::framework::{Columns, Part};
use crate::table::Table;
use crate::vocabulary::cvs_meter::{
    BETA, CALIBRATION, DROP, GAMMA, METER, Meter, P_IN, P_OUT, PUMP_INTERCEPT, PUMP_SLOPE, PUMP_SPEED, T_IN,
};
use crate::vocabulary::gas_state::M_MIX;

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
    let is_calibrated = |input: &&Input| ![METER.variable.name, M_MIX.name].contains(&input.name());
    to_test.inputs.extend(CALIBRATION.iter().filter(is_calibrated).map(value));
    findings.hand_off(to_flow);
    findings.hand_off(to_test.setting(METER.variable.name, &id.replace("-flow", "")).setting("sampling", "dilute"));
}

/// The flow in some rows of a log, with the meter's criteria and working under `label`. `readings` gives a column's
/// values for those rows.
pub fn flows<'a>(
    kind: Meter,
    log: &Columns,
    rows: std::ops::Range<usize>,
    readings: &dyn Fn(&Variable) -> Result<Cow<'a, [f64]>>,
    label: &str,
    findings: &mut Findings,
) -> Result<Vec<f64>> {
    let meter = match kind {
        Meter::Cfv => &cfv_flow::CFV_FLOW,
        Meter::CfvByCoefficient => &cfv_flow_kv::CFV_FLOW_KV,
        Meter::Ssv => &ssv_flow::SSV_FLOW,
        Meter::Pdp => &pdp_flow::PDP_FLOW,
    };
    let (given, points) = (log.given, meter.tables[0].name);
    let mut part = Part::new(meter);
    for input in meter.inputs() {
        if let Some(own) = CALIBRATION.iter().find(|own| own.name() == name_in_test(meter.id, input.name())) {
            part = part.passing_as(given, own.variable, input.name());
        }
    }
    let needed: &[&Variable] = match kind {
        Meter::Pdp => &[&P_IN, &T_IN, &P_OUT, &PUMP_SPEED],
        Meter::Ssv => &[&P_IN, &T_IN, &DROP],
        _ if log.has(&DROP) => &[&P_IN, &T_IN, &DROP],
        _ => &[&P_IN, &T_IN],
    };
    let columns =
        meter.tables[0].columns.iter().filter(|column| needed.iter().any(|own| own.name == column.variable.name));
    let columns = columns.map(|column| Ok((column.variable, readings(column.variable)?.into_owned())));
    let table = Table::of_columns(rows.clone().map(|row| log.rows.at(row)).collect(), columns.collect::<Result<_>>()?);
    let table = table.map_err(|error| error.in_table(log.name))?;

    let as_in_test = |error: Error| Error {
        subject: error.subject.map(|name| name_in_test(meter.id, name)),
        table: error.table.map(|_| log.name),
        ..error
    };
    let part = part.table(points, table).work_out().map_err(as_in_test)?;
    let flows = part.column(points, FLOW.name).to_vec();
    findings.adopt_part(label, part);
    Ok(flows)
}
