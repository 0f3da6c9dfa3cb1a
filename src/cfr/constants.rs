//! Constants of 1065.1005, as its sections print them.

use crate::units::{MolarHeatCapacity, MolarMass, Pressure, Temperature, si};

pub const R: MolarHeatCapacity = si(8.314_472);
pub const M_AIR: MolarMass = si(28.965_59e-3);
pub const M_H2O: MolarMass = si(18.015_28e-3);
pub const M_C3H8: MolarMass = si(44.095_62e-3);
pub const M_C: MolarMass = si(12.0107e-3);
pub const M_H: MolarMass = si(1.007_94e-3);
pub const M_O: MolarMass = si(15.9994e-3);
pub const M_S: MolarMass = si(32.065e-3);
pub const M_N: MolarMass = si(14.0067e-3);
pub const M_CO: MolarMass = si(28.0101e-3);
pub const M_CO2: MolarMass = si(44.0095e-3);
pub const M_CH4: MolarMass = si(16.0425e-3);
pub const M_N2O: MolarMass = si(44.0128e-3);
pub const M_H2: MolarMass = si(2.015_88e-3);
pub const M_O2: MolarMass = si(31.9988e-3);
pub const M_NH3: MolarMass = si(17.030_52e-3);
/// That of NO₂, whatever the mixture.
pub const M_NOX: MolarMass = si(46.0055e-3);
/// Of THC, THCE, NMHC, NMHCE and NMNEHC, on a C₁ basis.
pub const M_HC: MolarMass = si(13.875_389e-3);
/// The hydrogen-to-carbon ratio behind [`M_HC`].
pub const HC_HYDROGEN: f64 = 1.85;
/// O₂ and CO₂ together, per mole of dry air.
pub const AIR_O2_AND_CO2: f64 = 0.209_445 + 0.000_375;
pub const P_STD: Pressure = si(101_325.0);
pub const T_STD: Temperature = si(293.15);
