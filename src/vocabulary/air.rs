//! The water and CO2 in air.

use super::exhaust::concentration;
use super::gas_state::GAS_PRESSURE;
use crate::cfr::humidity::Surface;
use crate::framework::prelude::*;

const AIR_CO2: Var<f64> =
    concentration("x", "").bounds(Bounds::Between(0.0, 0.01)).usually(0.0, 2e-3).usually_reaching(3e-4);
pub const INTAKE_CO2: Var<f64> = AIR_CO2.like("x_CO2intdry", "CO₂ in dry intake air");
pub const DILUTION_CO2: Var<f64> = AIR_CO2.like("x_CO2dildry", "CO₂ in dry dilution air");
pub const WATER_GAS: Var<f64> =
    Var::new("K_H2Ogas", "Water-gas equilibrium coefficient", &kind::NUMBER).between(0.01, 100.0).usually(1.0, 10.0);

pub const INTAKE_CO2_INPUT: Input = Input::with_default(&INTAKE_CO2, "375 umol/mol");
pub const DILUTION_CO2_INPUT: Input = Input::with_default(&DILUTION_CO2, "375 umol/mol");
pub const WATER_GAS_INPUT: Input = Input::with_default(&WATER_GAS, "3.5");

pub const T_DEW: Var<Temperature> = Var::new("T_dew", "Dewpoint", &kind::TEMPERATURE)
    .positive()
    .aliases("dewpoint, dew point")
    .keywords("dewpoint; inlet air ambient cell")
    .usually(200.0, 345.0);
pub const P_ABS: Var<Pressure> =
    GAS_PRESSURE.like("p_abs", "Absolute pressure at the humidity sensor").keywords("baro|ambient; cell air");
pub const X_H2O: Var<f64> = Var::new("x_H2O", "Amount of water", &kind::MOLE_FRACTION)
    .humidity()
    .bounds(Bounds::Between(0.0, 1.0))
    .usually(0.0, 0.3)
    .usually_reaching(1e-4);

pub const OVER: Choice<Surface> = Choice::new(
    "over",
    "Saturation over",
    &[("water", "Water (below 0 °C too)"), ("ice", "Ice (frost point)")],
    &[Surface::Water, Surface::Ice],
);

pub const WATER_INPUTS: &[Input] =
    &[Input::optional(&X_H2O), Input::optional(&T_DEW), Input::optional(&P_ABS), Input::choice(&OVER)];

/// The other way to give M_mix, for the procedures that take it.
pub const FROM_HUMIDITY: Group = Group::new("Molar mass from humidity", WATER_INPUTS)
    .hint("For air, in place of M_mix: the amount of water, or a dewpoint.")
    .folded();
