//! CFV flow by the discharge coefficient, 1065.642(c)(1).

use super::series::{self, FLOW, MEAN_FLOW};
use super::venturi::{self, Geometry, OUTLET_RATIO, critical_flow_coefficient};
use crate::cfr;
use crate::framework::ROW;
use crate::framework::prelude::*;
use crate::vocabulary::air::{self, T_DEW, X_H2O};
use crate::vocabulary::calibration;
use crate::vocabulary::gas_state::{M_MIX, P_IN, T_IN};
use crate::vocabulary::test_interval::TIME;
use crate::vocabulary::venturi_meter::{
    A_T, BETA, BY_TABLE_2, C_D, C_F, COMBINED, D_T, GAS, GEOMETRY, INLET_DIAMETER, OUTLET_DROP, R_MAX, RATIO,
};

static SUM: Equation = Equation::stated("1065.642(c)", r"\dot{n} = \sum \dot{n}_i \text{ over the venturis}");

pub static READINGS: TableSpec = TableSpec::optional(
    "points",
    "Table of readings",
    &[
        Column::usual(&TIME),
        Column::required(&P_IN),
        Column::usual(&T_IN),
        Column::optional(&OUTLET_DROP),
        Column::optional(&M_MIX),
        Column::optional(&X_H2O),
        Column::optional(&T_DEW),
    ],
);
static VENTURIS: TableSpec = TableSpec::optional(
    "venturis",
    "Venturis calibrated one by one",
    &[
        Column::required(&C_D),
        Column::one_of(&D_T),
        Column::one_of(&A_T),
        Column::usual(&BETA),
        Column::optional(&INLET_DIAMETER),
    ],
)
.hint("One row to an active venturi. Their flows are added.")
.of_set_up();
pub static RESULTS: ResultTable = ResultTable::new("points", "Flow", &[&ROW.0, &TIME.0, &FLOW.0]);

pub const READING_INPUTS: Group =
    Group::new("Readings", &[Input::optional(&P_IN), Input::optional(&T_IN)]).hint(calibration::ONE_OR_TABLE);
pub const RANGE: Group =
    Group::new("Calibrated range", &[Input::optional(&R_MAX), Input::optional(&OUTLET_DROP).of_test()])
        .of_set_up()
        .hint(calibration::RANGE_HINT)
        .folded();

pub const CHOKED: Criterion = Criterion::new("Pressure ratio", "1065.640(e)(3)");

pub static CFV_FLOW: Procedure = Procedure {
    id: "cfv-flow",
    title: "CFV flow by C_d",
    paragraph: "1065.642(c)(1)",
    summary: "Molar flow through one or more calibrated critical-flow venturis, for one point or a table.",
    topic: Topic::Flow,
    groups: &[
        Group::new("Calibration", &[Input::optional(&C_D), Input::choice(&BY_TABLE_2)]).of_set_up(),
        GEOMETRY,
        READING_INPUTS,
        GAS,
        COMBINED,
        air::FROM_HUMIDITY,
        RANGE,
    ],
    tables: &[&READINGS, &VENTURIS],
    outputs: &[&FLOW.0, &MEAN_FLOW.0, &C_F.0],
    result_tables: &[&RESULTS],
    criteria: &[CHOKED],
    examples: &[Example::printed(
        "1065.642(c)(1)",
        "With C_d = 0.985",
        &[
            ("C_d", "0.985"),
            ("A_t", "0.00456 m2"),
            ("beta", "0.7"),
            ("p_in", "98.836 kPa"),
            ("T_in", "378.15 K"),
            ("M_mix", "28.7805 g/mol"),
        ],
        &[
            Printed::new("C_f", "0.7219"),
            Printed::new("n", "33.690 mol/s").rounding("The example takes C_f as 0.7219, from Table 2.", || {
                0.985 * 0.7219 * 0.00456 * 98_836.0 / (0.028_780_5 * 8.314_472 * 378.15_f64).sqrt()
            }),
        ],
    )],
    compute: flow,
    ..Procedure::BASE
};

/// More than any CVS has, and few enough that every reading can go through each.
const MOST_VENTURIS: usize = 50;

fn flow(given: &Given, findings: &mut Findings) -> Result<()> {
    let venturis = given.rows_or_inputs(&VENTURIS, findings, |reading, findings| {
        let (coefficient, geometry) = (reading.get(&C_D)?, Geometry::of(reading, findings)?);
        Ok((coefficient, critical_flow_coefficient(given, geometry.beta, findings)?, geometry.area))
    })?;
    if venturis.len() > MOST_VENTURIS {
        return Err(Error::new(format!("has {} rows, and the limit is {MOST_VENTURIS}", venturis.len()))
            .in_table(VENTURIS.name));
    }
    report(given, findings, |reading, findings| {
        let inlet = venturi::inlet(reading, findings)?;
        let each = venturis
            .iter()
            .map(|Row { value: (c_d, c_f, area), .. }| venturi::flow(*c_d, *c_f, *area, &inlet, findings));
        let total: MolarFlow = each.sum();
        if venturis.len() > 1 {
            findings.step(&SUM, FLOW.is(total), &[]);
        }
        Ok(total)
    })?;
    if let [only] = &venturis[..] {
        findings.outputs([C_F.is(only.value.1)]);
    }
    Ok(())
}

/// Works out each reading's flow, and checks that the venturi stayed choked.
pub fn report(
    given: &Given,
    findings: &mut Findings,
    flow: impl Fn(Reading, &mut Findings) -> Result<MolarFlow>,
) -> Result<()> {
    let limit = given.maybe(&R_MAX).map(Limit::AtMost);
    let rows = given.rows_or_inputs(&READINGS, findings, |reading, findings| {
        let point = series::Point { time: reading.maybe(&TIME), terms: [FLOW.is(flow(reading, findings)?)] };
        let Some(drop) = reading.maybe(&OUTLET_DROP) else { return Ok((point, None)) };
        let inlet = reading.get(&P_IN)?;
        let ratio = cfr::venturi::pressure_ratio(drop, inlet)?;
        findings.step(&OUTLET_RATIO, RATIO.is(ratio), &[OUTLET_DROP.is(drop), P_IN.is(inlet)]);
        Ok((point, Some(ratio)))
    })?;
    if rows[0].value.1.is_some() {
        series::check_range(&rows, CHOKED, limit, |(_, ratio)| RATIO.is(ratio.unwrap_or(f64::NAN)), findings);
        if limit.is_some_and(|limit| rows.iter().filter_map(|row| row.value.1).any(|ratio| !limit.allows(ratio))) {
            findings.warn("The venturi may no longer be choked, and its flow is then less than is shown.");
        }
    } else if limit.is_some() {
        findings.not_checked(CHOKED, "that needs dp, the inlet less the outlet pressure");
        findings.warn("r_max is given, but with no dp, whether the venturi was choked is not checked.");
    } else {
        findings.not_checked(CHOKED, "whether the venturi was choked takes r_max and dp");
    }
    series::report(
        &rows.into_iter().map(|row| row.map(|(point, _)| point)).collect::<Vec<_>>(),
        &RESULTS,
        &MEAN_FLOW,
        findings,
    )
}
