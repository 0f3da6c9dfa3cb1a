//! A CVS's flow meter, as an emission test takes it.

use super::gas_state::{self, M_MIX};
use super::pump_meter::{self, CALIBRATED_SPEED, LARGEST_RISE, LOWEST_INLET};
use super::venturi_meter::{
    self, A_T, BY_TABLE_2, C_D, COEFFICIENTS, D_T, FORM, K_V, M_MIXCAL, R_MAX, RE_MAX, RE_MIN, Z,
};
use crate::framework::prelude::*;

// A test's fuel has a β and a γ of its own, and a pump's coefficients are not a venturi's.
pub const BETA: Var<f64> = venturi_meter::BETA.like("beta_CVS", "Throat over inlet diameter").symbol("β");
pub const GAMMA: Var<f64> = venturi_meter::GAMMA.like("gamma_CVS", "Isentropic exponent").symbol("γ");
pub const PUMP_SLOPE: Var<VolumeRate> = pump_meter::A1.like("a1_PDP", "Slope").symbol("a_1");
pub const PUMP_INTERCEPT: Var<Volume> = pump_meter::A0.like("a0_PDP", "Intercept").symbol("a_0");

// A log has other pressures and temperatures, and rows from before the CVS was started.
pub const P_IN: Var<Pressure> =
    gas_state::P_IN.like("p_in", "CVS inlet pressure, absolute").keywords("cvs|venturi; inlet, pump inlet; cvs");
pub const T_IN: Var<Temperature> =
    gas_state::T_IN.like("T_in", "CVS inlet temperature").keywords("cvs|venturi; inlet, pump inlet; cvs");
pub const P_OUT: Var<Pressure> =
    pump_meter::P_OUT.like("p_out", "PDP outlet pressure, absolute").keywords("cvs|pump outlet;");
pub const DROP: Var<Pressure> = venturi_meter::THROAT_DROP
    .like("dp", "Venturi's differential pressure")
    .keywords("differential cvs|venturi;")
    .between(-1e6, 1e6)
    .usually(-1e3, 2e5);
pub const PUMP_SPEED: Var<Frequency> = Var::new("f_nPDP", "PDP speed", &kind::SPEED)
    .keywords("pump; cvs")
    .not_negative()
    .usually(0.0, 200.0)
    .usually_reaching(0.5);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meter {
    Cfv,
    CfvByCoefficient,
    Ssv,
    Pdp,
}

pub const METER: Choice<Option<Meter>> = Choice::new(
    "meter",
    "Diluted exhaust flow from",
    &[("column", "The log's n_dexh"), ("cfv", "CFV by C_d"), ("cfv-kv", "CFV by K_v"), ("ssv", "SSV"), ("pdp", "PDP")],
    &[None, Some(Meter::Cfv), Some(Meter::CfvByCoefficient), Some(Meter::Ssv), Some(Meter::Pdp)],
);

const fn of<Q>(var: &'static Var<Q>, meters: &'static [&'static str]) -> Input {
    Input::optional(var).only_with(&METER, meters)
}

const VENTURIS: &[&str] = &["cfv", "ssv"];
pub const CALIBRATION: &[Input] = &[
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
    .of_set_up()
    .folded();
