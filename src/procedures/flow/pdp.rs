//! What the PDP's calibration and flow share, and the form for one calibration point.

use super::reference;
use crate::cfr::constants::R;
use crate::cfr::pdp;
use crate::framework::prelude::*;
use crate::vocabulary::calibration::N_REF;
use crate::vocabulary::gas_state::{GAS_CONSTANT, P_IN, T_IN};
use crate::vocabulary::pump_meter::{P_OUT, SPEED};

pub const V_REV: Var<Volume> =
    Var::new("V_rev", "Volume per revolution", &kind::VOLUME_PER_REVOLUTION).positive().usually(1e-3, 1.0);
pub const K_S: Var<Time> = Var::new("K_s", "Slip correction factor", &kind::TIME_PER_REVOLUTION);

static PUMPED: Equation =
    Equation::formula("Eq. 1065.640-2", r"\frac{$n_ref$ \cdot $R$ \cdot $T_in$}{$p_in$ \cdot $f_nPDP$}");
static SLIP: Equation =
    Equation::formula("Eq. 1065.640-3", r"\frac{1}$f_nPDP$ \cdot \sqrt{\frac{$p_out$ - $p_in$}$p_out$}");

pub static POINT: Procedure = Procedure {
    id: "pdp-point",
    title: "PDP calibration point",
    paragraph: "1065.640(b)(1), (2)",
    summary: "Volume per revolution and the slip correction factor at one restrictor position.",
    topic: Topic::Calibration,
    groups: &[Group::new(
        "Mean values",
        &[
            Input::required(&N_REF),
            Input::required(&SPEED),
            Input::required(&P_IN),
            Input::required(&P_OUT),
            Input::required(&T_IN),
        ],
    )],
    outputs: &[&V_REV.0, &K_S.0],
    examples: &[Example::printed(
        "1065.640(b)",
        "At 1205.1 r/min",
        &[
            ("n_ref", "25.096 mol/s"),
            ("f_nPDP", "1205.1 r/min"),
            ("p_in", "98.290 kPa"),
            ("p_out", "100.103 kPa"),
            ("T_in", "299.5 K"),
        ],
        &[Printed::new("V_rev", "0.03166 m3/r"), Printed::new("K_s", "0.006700 s/r")],
    )],
    compute: |given, findings| {
        // This form has no other kind of reference flow to ask for.
        given.require(&N_REF)?;
        let point = Point::of(given.reading(), findings)?;
        findings.outputs([V_REV.is(point.volume), K_S.is(point.slip)]);
        Ok(())
    },
    ..Procedure::BASE
};

pub fn pump(reading: Reading) -> Result<pdp::Reading> {
    let (speed, temperature) = (reading.get(&SPEED)?, reading.get(&T_IN)?);
    Ok(pdp::Reading { speed, inlet: reading.get(&P_IN)?, outlet: reading.get(&P_OUT)?, temperature })
}

/// The pump's readings and R, for an equation to pick from.
pub fn terms(pump: &pdp::Reading) -> [Term; 5] {
    [SPEED.is(pump.speed), P_IN.is(pump.inlet), P_OUT.is(pump.outlet), T_IN.is(pump.temperature), GAS_CONSTANT.is(R)]
}

pub struct Point {
    pub pump: pdp::Reading,
    pub flow: MolarFlow,
    pub volume: Volume,
    pub slip: Time,
}

impl Point {
    pub fn of(reading: Reading, findings: &mut Findings) -> Result<Self> {
        let (flow, pump) = (reference::molar_flow(reading, None, findings)?, pump(reading)?);
        let (volume, slip) = (pump.volume_per_revolution(flow), pump.slip_factor()?);
        findings.step(&PUMPED, V_REV.is(volume), &[&[N_REF.is(flow)], &terms(&pump)[..]].concat());
        findings.screen(V_REV.is(volume), "the reference flow, the speed and their units")?;
        findings.step(&SLIP, K_S.is(slip), &terms(&pump));
        Ok(Self { pump, flow, volume, slip })
    }
}
