//! A reference meter's reading as a molar flow, 1065.640(a).

use crate::cfr::constants::{P_STD, R, T_STD};
use crate::cfr::reference_flow;
use crate::framework::prelude::*;
use crate::procedures::gas_properties::molar_mass;
use crate::units::{Datum, Unit};
use crate::vocabulary::air;
use crate::vocabulary::calibration::{N_REF, P_STANDARD, T_STANDARD};
use crate::vocabulary::gas_state::{GAS_CONSTANT, GAS_PRESSURE, GAS_TEMPERATURE, M_MIX};

pub const V_STDREF: Var<VolumeRate> =
    Var::new("V_stdref", "Reference flow at standard conditions", &kind::STANDARD_FLOW)
        .symbol("V̇_stdref")
        .positive()
        .aliases("standard flow, V_std, Q_s, Q_std, reference flow, ref flow, flow")
        .usually(2e-3, 25.0);
pub const V_ACTREF: Var<VolumeRate> = Var::new("V_actref", "Reference flow at actual conditions", &kind::VOLUME_FLOW)
    .symbol("V̇_actref")
    .positive()
    .aliases("actual flow, V_act, Q_a, Q_act, reference flow, ref flow, flow")
    .usually(2e-3, 25.0);
pub const M_REF: Var<MassRate> = Var::new("m_ref", "Reference mass flow", &kind::MASS_FLOW)
    .symbol("ṁ_ref")
    .positive()
    .aliases("mass flow, Q_m, reference flow, ref flow, flow")
    .usually(3e-3, 30.0);
pub const P_ACT: Var<Pressure> = GAS_PRESSURE.like("p_act", "Absolute pressure at the reference meter");
pub const T_ACT: Var<Temperature> = GAS_TEMPERATURE.like("T_act", "Temperature at the reference meter");

static FROM_STANDARD: Equation =
    Equation::formula("Eq. 1065.640-1", r"\frac{$V_stdref$ \cdot $p_std$}{$T_std$ \cdot $R$}");
static FROM_ACTUAL: Equation =
    Equation::formula("Eq. 1065.640-1", r"\frac{$V_actref$ \cdot $p_act$}{$T_act$ \cdot $R$}");
static FROM_MASS: Equation = Equation::formula("Eq. 1065.640-1", r"\frac$m_ref$$M_mix$");

const STANDARD_PRESSURE: Input = Input::with_default(&P_STANDARD, "101.325 kPa").of_set_up();
const STANDARD_TEMPERATURE: Input = Input::with_default(&T_STANDARD, "293.15 K").of_set_up();

/// What a calibration needs where its reference flow is a volume.
pub const CONDITIONS: Group = Group::new(
    "Reference meter's conditions",
    &[STANDARD_PRESSURE, STANDARD_TEMPERATURE, Input::optional(&P_ACT), Input::optional(&T_ACT)],
)
.hint("Only for a reference flow that is a standard or an actual volume.")
.folded();

pub const ONE_FLOW: &str =
    "One row to a restrictor position, with the reference flow as n_ref, V_stdref, V_actref or m_ref.";

pub static REFERENCE_FLOW: Procedure = Procedure {
    id: "reference-flow",
    title: "Reference meter conversion",
    paragraph: "1065.640(a)",
    summary: "Turns a standard volume rate, an actual volume rate or a mass rate into a molar flow.",
    topic: Topic::Calibration,
    groups: &[
        Group::new(
            "From a standard volume rate",
            &[Input::optional(&V_STDREF), STANDARD_PRESSURE, STANDARD_TEMPERATURE],
        )
        .hint("Fill in one of the three groups."),
        Group::new(
            "From an actual volume rate",
            &[Input::optional(&V_ACTREF), Input::optional(&P_ACT), Input::optional(&T_ACT)],
        ),
        Group::new("From a mass rate", &[Input::optional(&M_REF), Input::optional(&M_MIX)]),
        air::FROM_HUMIDITY,
    ],
    outputs: &[&N_REF.0],
    examples: &[
        Example::printed(
            "1065.640(a)",
            "Standard volume rate",
            &[("V_stdref", "1000.00 ft3/min"), ("p_std", "29.9213 inHg"), ("T_std", "68.0 °F")],
            &[Printed::new("n_ref", "19.619 mol/s")],
        ),
        Example::printed(
            "1065.640(a)",
            "Mass rate",
            &[("m_ref", "17.2683 kg/min"), ("M_mix", "28.7805 g/mol")],
            &[Printed::new("n_ref", "10.0000 mol/s")],
        ),
    ],
    compute: |given, findings| {
        let rates: [&Variable; 3] = [&V_STDREF, &V_ACTREF, &M_REF];
        if let [first, second, ..] = rates.into_iter().filter(|rate| given.has(rate)).collect::<Vec<_>>()[..] {
            return Err(Error::about(second.name, format!("cannot be given together with {}; clear one", first.name)));
        }
        let flow = molar_flow(given.reading(), None, findings)?;
        findings.outputs([N_REF.is(flow)]);
        Ok(())
    },
    ..Procedure::BASE
};

/// `molar_mass` is the gas's, where the caller has already worked it out.
pub fn molar_flow(reading: Reading, molar_mass: Option<MolarMass>, findings: &mut Findings) -> Result<MolarFlow> {
    if let Some(flow) = reading.maybe(&N_REF) {
        return Ok(flow);
    }
    if let Some(rate) = reading.maybe(&M_REF) {
        let molar_mass = molar_mass.map_or_else(|| molar_mass::of_gas(reading, findings), Ok)?;
        let flow = reference_flow::from_mass(rate, molar_mass);
        findings.step(&FROM_MASS, N_REF.is(flow), &[M_REF.is(rate), M_MIX.is(molar_mass)]);
        return Ok(flow);
    }
    let (equation, rate, pressure, temperature) = match reading.has(&V_ACTREF) {
        true => (&FROM_ACTUAL, &V_ACTREF, &P_ACT, &T_ACT),
        false => (&FROM_STANDARD, &V_STDREF, &P_STANDARD, &T_STANDARD),
    };
    let (v, p, t) = (reading.get(rate)?, reading.get(pressure)?, reading.get(temperature)?);
    let is_other_standard = ((p / P_STD).value * T_STD.value / t.value - 1.0).abs() > 1e-4;
    if is_other_standard && reading.unit(rate).and_then(Unit::parse).is_some_and(|unit| unit.datum == Datum::Standard) {
        findings
            .warn("The flow's unit implies 68 °F and 101.325 kPa, but the p_std and T_std that were given were used.");
    }
    let flow = reference_flow::from_volume(v, p, t);
    findings.step(equation, N_REF.is(flow), &[rate.is(v), pressure.is(p), temperature.is(t), GAS_CONSTANT.is(R)]);
    Ok(flow)
}
