//! The carbon in the fuel and the DEF.

use crate::framework::missing;
use crate::framework::prelude::*;
use crate::procedures::balances::{carbon, fuel};
use crate::vocabulary::fluids::{DEF, FUEL, FUEL_CARBON};

/// The carbon mass fraction of the fuel alone.
pub fn of_fuel(reading: Reading, findings: &mut Findings) -> Result<f64> {
    /// More nitrogen than any fuel oil has.
    const MOST_DELTA: f64 = 0.008;
    let ratios @ [.., delta] = fuel::per_carbon(reading.given)?;
    match reading.maybe(&FUEL_CARBON) {
        Some(own) => return Ok(own),
        None if reading.has(&DEF) => return Err(missing(&FUEL_CARBON)),
        None if delta > MOST_DELTA => {
            findings.warn("By δ, the fuel's ratios include DEF. Unless the fuel's mass or flow does too, give w_Cfuel, for the fuel alone.");
        }
        None => {}
    }
    Ok(fuel::carbon_fraction(ratios, findings))
}

/// Kilograms of carbon in the fuel that was used and in the DEF.
pub fn in_fluids(reading: Reading, used: Mass, findings: &mut Findings) -> Result<f64> {
    let fraction = of_fuel(reading, findings)?;
    carbon::in_fluids(reading, FUEL.is(used), fraction, findings)
}
