//! Variables that procedures on several subjects share.

use crate::framework::MIXTURE;
use crate::framework::prelude::*;

pub const GAS_CONSTANT: Var<MolarHeatCapacity> = Var::new("R", "Molar gas constant", &kind::GAS_CONSTANT);

/// The pressure and temperature of gas in a test cell's ducts.
pub const GAS_PRESSURE: Var<Pressure> = Var::new("p", "", &kind::PRESSURE).between(1e3, 1e7).usually(30e3, 400e3);
pub const GAS_TEMPERATURE: Var<Temperature> =
    Var::new("T", "", &kind::TEMPERATURE).between(150.0, 1500.0).usually(230.0, 500.0);

pub const P_IN: Var<Pressure> = GAS_PRESSURE
    .like("p_in", "Inlet pressure, absolute")
    .aliases("inlet pressure, pressure in, p_inlet, inlet, p1, upstream pressure")
    .keywords("inlet; venturi pump cvs");
pub const T_IN: Var<Temperature> = GAS_TEMPERATURE
    .like("T_in", "Inlet temperature")
    .aliases("inlet temperature, inlet temp, temperature, temp, T_inlet, inlet, T1")
    .keywords("inlet|venturi; pump cvs");
pub const M_MIX: Var<MolarMass> = MIXTURE.aliases("molar mass");
