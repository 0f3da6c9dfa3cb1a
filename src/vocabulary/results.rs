//! Results that one procedure gives and another gives too, and their standard.

use super::exhaust::{M_RATE, amount, mass, specific};
use crate::framework::prelude::*;

pub const IN_FLUIDS: Var<Mass> = mass("m_Cfluid", "Carbon in the fuel and other fluids").not_negative();
pub const IN_AIR: Var<Mass> = IN_FLUIDS.like("m_Cair", "Carbon in the intake air");
pub const ABSOLUTE: Var<Mass> = mass("eps_aC", "Carbon mass absolute error").symbol("ε_aC");
pub const RATE: Var<MassRate> = M_RATE.like("eps_aCrate", "Carbon mass rate absolute error").symbol("ε_aCrate");
pub const RELATIVE: Var<f64> = Var::new("eps_rC", "Carbon mass relative error", &kind::NUMBER).symbol("ε_rC");
pub const COMPOSITE_ERROR: Var<f64> = RELATIVE.like("eps_rCcomp", "Composite relative error").symbol("ε_rCcomp");
pub const AIR: Var<Amount> = amount("n_dil", "Total dilution air");
pub const M_BKGND: Var<Mass> = mass("m_bkgnd", "Mass of background");
pub const UNCORRECTED: Var<Mass> = mass("m_dexh", "Mass in the diluted exhaust");
pub const BEFORE: Var<f64> = specific("e_uncor", "Result without drift correction");
pub const DRIFT: Var<f64> = Var::new("drift", "Change by drift correction", &kind::PERCENTAGE).symbol("");
pub const PRIMARY: Var<f64> = Var::new("DR_1", "Primary dilution ratio, at its lowest", &kind::NUMBER);
pub const OVERALL: Var<f64> = PRIMARY.like("DR", "Overall dilution ratio, at its lowest");
pub const TOTAL: Var<Amount> = Var::new("n_total", "Total flow over the test interval", &kind::AMOUNT);

pub const STANDARD: Var<f64> =
    specific("standard", "Emission standard").symbol("").positive().usually(1e-4 / 3.6e9, 2e3 / 3.6e9);

pub const DECIMALS_HINT: &str = "Write a standard with all its decimal places, as in 0.40: the result is converted to \
                                 its unit and then rounded to as many.";
