//! PDP flow, 1065.642(a).

use super::pdp::{self, V_REV};
use super::series::{self, FLOW, MEAN_FLOW};
use crate::cfr::pdp::SPEED_TOLERANCE;
use crate::framework::ROW;
use crate::framework::prelude::*;
use crate::vocabulary::calibration;
use crate::vocabulary::gas_state::{P_IN, T_IN};
use crate::vocabulary::pump_meter::{A0, A1, CALIBRATED_SPEED, LARGEST_RISE, LOWEST_INLET, P_OUT, SPEED};
use crate::vocabulary::test_interval::TIME;

const RISE: Var<Pressure> = LARGEST_RISE.like("dp", "p_out − p_in").symbol("Δp");

static VOLUME: Equation =
    Equation::formula("Eq. 1065.642-2", r"\frac$a1$$f_nPDP$ \cdot \sqrt{\frac{$p_out$ - $p_in$}$p_out$} + $a0$");
static PUMP_FLOW: Equation =
    Equation::formula("Eq. 1065.642-1", r"$f_nPDP$ \cdot \frac{$p_in$ \cdot $V_rev$}{$R$ \cdot $T_in$}");

static READINGS: TableSpec = TableSpec::optional(
    "points",
    "Table of readings",
    &[
        Column::usual(&TIME),
        Column::usual(&SPEED),
        Column::required(&P_IN),
        Column::usual(&P_OUT),
        Column::usual(&T_IN),
    ],
);
static RESULTS: ResultTable =
    ResultTable::new("points", "Flow", &[&ROW.0, &TIME.0, &FLOW.0, &V_REV.0, &SPEED.0, &P_IN.0, &RISE.0]);

const CUT: &str = "The example cuts V_rev = 0.063836 to 0.06383 where rounding gives 0.06384, and goes on with that.";

const AT_SPEED: Criterion = Criterion::new("Pump speed", "1065.642(a)(1)");
const ABOVE_INLET: Criterion = Criterion::new("Inlet pressure", "1065.340(f)(13)");
const BELOW_RISE: Criterion = Criterion::new("Differential pressure", "1065.340(f)(13)");

pub static PDP_FLOW: Procedure = Procedure {
    id: "pdp-flow",
    title: "PDP flow",
    paragraph: "1065.642(a)",
    summary: "Molar flow through a calibrated positive-displacement pump, for one point or a table.",
    topic: Topic::Flow,
    groups: &[
        Group::new("Calibration", &[Input::required(&A1), Input::required(&A0)]).of_set_up(),
        Group::new(
            "Readings",
            &[Input::optional(&SPEED), Input::optional(&P_IN), Input::optional(&P_OUT), Input::optional(&T_IN)],
        )
        .hint(calibration::ONE_OR_TABLE),
        Group::new(
            "Calibrated range",
            &[Input::optional(&CALIBRATED_SPEED), Input::optional(&LOWEST_INLET), Input::optional(&LARGEST_RISE)],
        )
        .of_set_up()
        .hint(calibration::RANGE_HINT)
        .folded(),
    ],
    tables: &[&READINGS],
    outputs: &[&FLOW.0, &V_REV.0, &SPEED.0, &P_IN.0, &RISE.0, &MEAN_FLOW.0],
    result_tables: &[&RESULTS],
    criteria: &[AT_SPEED, ABOVE_INLET, BELOW_RISE],
    examples: &[Example::printed(
        "1065.642(a)",
        "At 12.58 r/s",
        &[
            ("a1", "0.8405 m3/s"),
            ("a0", "0.056 m3/r"),
            ("f_nPDP", "12.58 r/s"),
            ("p_in", "98.575 kPa"),
            ("p_out", "99.950 kPa"),
            ("T_in", "323.5 K"),
        ],
        &[
            Printed::new("V_rev", "0.06383 m3/r")
                .rounding(CUT, || ((0.8405 / 12.58 * (1.375_f64 / 99.950).sqrt() + 0.056) * 1e5).floor() / 1e5),
            Printed::new("n", "29.428 mol/s").rounding(CUT, || 12.58 * 98_575.0 * 0.06383 / (8.314_472 * 323.5)),
        ],
    )],
    compute: flow,
    ..Procedure::BASE
};

fn flow(given: &Given, findings: &mut Findings) -> Result<()> {
    let (slope, intercept) = (given.get(&A1)?, given.get(&A0)?);
    let rows = given.rows_or_inputs(&READINGS, findings, |reading, findings| {
        let pump = pdp::pump(reading)?;
        let volume = pump.calibrated_volume(slope, intercept)?;
        findings.screen(V_REV.is(volume), "a0, a1 and their units")?;
        let (flow, readings) = (FLOW.is(pump.flow(volume)), pdp::terms(&pump));
        findings.step(&VOLUME, V_REV.is(volume), &[&[A1.is(slope), A0.is(intercept)], &readings[..]].concat());
        findings.step(&PUMP_FLOW, flow, &[&[V_REV.is(volume)], &readings[..]].concat());
        let terms = [flow, V_REV.is(volume), readings[0], readings[1], RISE.is(pump.outlet - pump.inlet)];
        Ok(series::Point { time: reading.maybe(&TIME), terms })
    })?;
    let near =
        |speed: Frequency| Limit::Between(speed.value * (1.0 - SPEED_TOLERANCE), speed.value * (1.0 + SPEED_TOLERANCE));
    let limits = [
        (AT_SPEED, given.maybe(&CALIBRATED_SPEED).map(near)),
        (ABOVE_INLET, given.maybe(&LOWEST_INLET).map(|lowest| Limit::AtLeast(lowest.value))),
        (BELOW_RISE, given.maybe(&LARGEST_RISE).map(|largest| Limit::AtMost(largest.value))),
    ];
    for (index, (criterion, limit)) in limits.into_iter().enumerate() {
        series::check_range(&rows, criterion, limit, |point| point.terms[2 + index], findings);
    }
    series::report(&rows, &RESULTS, &MEAN_FLOW, findings)
}
