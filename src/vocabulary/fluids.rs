//! Fuel and DEF: what they are made of, and how much is used.

use super::exhaust::{mass, mass_fraction};
use crate::framework::prelude::*;

pub const FUEL: Var<Mass> = mass("m_fueltotal", "Fuel used over the test interval").symbol("m_fuel").not_negative();
pub const DEF: Var<Mass> = FUEL.like("m_DEFtotal", "DEF used over the test interval").symbol("m_DEF");
pub const FUEL_CARBON: Var<f64> = mass_fraction("w_Cfuel", "Carbon mass fraction of the fuel").usually(0.3, 0.95);
pub const DEF_CARBON: Var<f64> = mass_fraction("w_CDEF", "Carbon mass fraction of the DEF").usually(0.03, 0.2);

pub const fn atoms(name: &'static str, symbol: &'static str, label: &'static str) -> Var<f64> {
    Var::new(name, label, &kind::NUMBER).symbol(symbol).between(0.0, 1e4).usually(0.0, 100.0)
}

pub const ALPHA: Var<f64> = atoms("alpha", "α", "Atoms of hydrogen per atom of carbon").usually(0.5, 20.0);
pub const BETA: Var<f64> = atoms("beta", "β", "Atoms of oxygen per atom of carbon").usually(0.0, 2.0);
pub const GAMMA: Var<f64> = atoms("gamma", "γ", "Atoms of sulfur per atom of carbon").usually(0.0, 0.05);
pub const DELTA: Var<f64> = atoms("delta", "δ", "Atoms of nitrogen per atom of carbon").usually(0.0, 2.0);

pub const OXYGEN: Input = Input::with_default(&BETA, "0");
pub const SULFUR: Input = Input::with_default(&GAMMA, "0");
pub const NITROGEN: Input = Input::with_default(&DELTA, "0");
pub const RATIOS_GROUP: Group = Group::new("Fuel, with any DEF", &[Input::required(&ALPHA), OXYGEN, SULFUR, NITROGEN]);
