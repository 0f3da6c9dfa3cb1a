//! A positive-displacement pump and its calibration.

use super::gas_state::{GAS_PRESSURE, P_IN};
use crate::framework::prelude::*;

pub const SPEED: Var<Frequency> = Var::new("f_nPDP", "Pump speed", &kind::SPEED)
    .positive()
    .usually(0.5, 200.0)
    .aliases("pump speed, PDP speed, blower speed, speed, rpm, f_n")
    .keywords("pump; cvs");
pub const P_OUT: Var<Pressure> = GAS_PRESSURE
    .like("p_out", "Outlet pressure, absolute")
    .aliases("outlet pressure, pressure out, p_outlet, outlet, p2")
    .keywords("outlet; pump cvs");
pub const A1: Var<VolumeRate> = Var::new("a1", "Slope", &kind::VOLUME_FLOW).symbol("a_1").usually(-5.0, 5.0);
pub const A0: Var<Volume> = Var::new("a0", "Intercept", &kind::VOLUME_PER_REVOLUTION).symbol("a_0").usually(1e-3, 1.0);
pub const CALIBRATED_SPEED: Var<Frequency> = SPEED.like("f_ncal", "Speed of the calibration");
pub const LOWEST_INLET: Var<Pressure> = P_IN.like("p_inmin", "Lowest inlet pressure calibrated");
pub const LARGEST_RISE: Var<Pressure> =
    Var::new("dp_max", "Largest p_out − p_in calibrated", &kind::PRESSURE_DIFFERENCE).symbol("Δp_max").not_negative();
