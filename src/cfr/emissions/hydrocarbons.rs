//! Methane and nonmethane hydrocarbon, 1065.660, and their masses, 1065.650(c)(5) and (6).

use crate::error::{Error, Result};

/// NMHC is at most this share of THC, and is that where methane is not measured.
pub const MOST_NMHC: f64 = 0.98;
/// NMNEHC's share of NMHC where ethane is not measured and the fuel has less than 0.010 mol/mol of it.
pub const NMNEHC_OF_LOW_ETHANE_FUEL: f64 = 0.95;

/// How a nonmethane cutter's penetration was found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cutter {
    /// 1065.365(d) and (f): the methane factor includes the FID's response.
    WithResponse,
    /// 1065.365(e): the THC FID itself reads through the cutter.
    PenetrationOnly,
}

/// NMHC and CH₄, each as what the THC FID's and the cutter's readings are multiplied by and summed.
/// They solve THC = NMHC + RF·CH₄ together with the like equation for the cutter.
pub fn cutter_weights(cutter: Cutter, methane: f64, ethane: f64, response: f64) -> Result<[[f64; 2]; 2]> {
    let methane = if cutter == Cutter::PenetrationOnly { methane * response } else { methane };
    let determinant = methane - ethane * response;
    if determinant <= 0.0 {
        return Err(Error::new("the cutter must pass more methane than ethane; check its two factors"));
    }
    Ok([[methane / determinant, -response / determinant], [-ethane / determinant, 1.0 / determinant]])
}

/// The most initial THC, 1065.520(g)(8), from the flow-weighted means at the standard and in testing.
pub fn contamination_limit(at_standard: f64, measured: f64) -> f64 {
    (0.02 * at_standard.max(measured)).max(2e-6)
}

pub fn nmhc_mass(thc: f64, nmhc: Option<f64>) -> f64 {
    nmhc.map_or(MOST_NMHC * thc, |nmhc| nmhc.min(MOST_NMHC * thc))
}
