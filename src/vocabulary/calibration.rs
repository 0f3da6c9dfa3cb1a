//! What calibrations and the flows that rest on them share.

use super::gas_state::{GAS_PRESSURE, GAS_TEMPERATURE};
use crate::framework::prelude::*;

pub const N_REF: Var<MolarFlow> = Var::new("n_ref", "Reference molar flow", &kind::MOLAR_FLOW)
    .symbol("ṅ_ref")
    .positive()
    .aliases("molar flow, reference flow, ref flow, flow")
    .usually(0.1, 1e3);
pub const P_STANDARD: Var<Pressure> = GAS_PRESSURE.like("p_std", "Standard pressure").usually(95e3, 105e3);
pub const T_STANDARD: Var<Temperature> = GAS_TEMPERATURE.like("T_std", "Standard temperature").usually(273.0, 300.0);

pub const ONE_OR_TABLE: &str =
    "For one point. A table's columns take their place, and they fill in for a column that it lacks.";
pub const RANGE_HINT: &str = "Filled in when a calibration is handed over. Flow outside it fails.";
pub const R2: Var<f64> = Var::new("r2", "Coefficient of determination", &kind::NUMBER).symbol("r^2");
pub const POINTS_USED: Var<f64> = Var::count("points_used", "Points used").symbol("N");
