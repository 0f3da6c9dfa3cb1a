//! Propane as a tracer: 1065.340(c)(3) and 1065.341.

use super::constants::M_C3H8;
use super::regression;
use crate::error::Result;
use crate::units::{MolarMass, si};

/// Of a mixture's balance gas, 1065.1005(f).
pub const M_N2: MolarMass = si(28.0134e-3);

/// Propane's share of the mass of a mixture that has this amount of it per mole.
pub fn mass_fraction(amount: f64, balance: MolarMass) -> f64 {
    (M_C3H8 * amount / (M_C3H8 * amount + balance * (1.0 - amount))).value
}

/// The a and b of y = a·x^b, by least squares on the logarithms, so that each point counts by its relative error.
pub fn power_fit(x: &[f64], y: &[f64]) -> Result<(f64, f64)> {
    let logarithms = |values: &[f64]| values.iter().map(|value| value.ln()).collect::<Vec<f64>>();
    let fit = regression::line(&logarithms(x), &logarithms(y))?;
    Ok((fit.a0().exp(), fit.a1()))
}
