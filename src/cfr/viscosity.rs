//! The Sutherland viscosity model, 1065.640(d)(1).

use super::messages::in_kpa;
use crate::error::{Error, Result};
use crate::units::{Pressure, Temperature, Viscosity, at_most, shortest, si, within};

/// A row of Table 4.
#[derive(Clone, Copy, Debug)]
pub struct Gas {
    pub name: &'static str,
    pub mu_0: Viscosity,
    pub t_0: Temperature,
    pub s: Temperature,
    kelvin_range: (f64, f64),
    highest_kpa: f64,
}

const fn gas(name: &'static str, mu_0: f64, t_0: f64, s: f64, kelvin_range: (f64, f64), highest_kpa: f64) -> Gas {
    Gas { name, mu_0: si(mu_0), t_0: si(t_0), s: si(s), kelvin_range, highest_kpa }
}

pub const AIR: Gas = gas("air", 1.716e-5, 273.0, 111.0, (170.0, 1900.0), 1800.0);
pub const CO2: Gas = gas("CO2", 1.370e-5, 273.0, 222.0, (190.0, 1700.0), 3600.0);
pub const H2O: Gas = gas("H2O", 1.12e-5, 350.0, 1064.0, (360.0, 1500.0), 10_000.0);
pub const O2: Gas = gas("O2", 1.919e-5, 273.0, 139.0, (190.0, 2000.0), 2500.0);
pub const N2: Gas = gas("N2", 1.663e-5, 273.0, 107.0, (100.0, 1500.0), 1600.0);

impl Gas {
    /// Eq. 1065.640-11, within Table 4's range of temperature and, where it is known, of pressure.
    pub fn viscosity(&self, temperature: Temperature, pressure: Option<Pressure>) -> Result<Viscosity> {
        let (t, (low, high), name) = (temperature.value, self.kelvin_range, self.name);
        if !within(t, low, high) {
            let found = shortest(t, 6);
            let message = format!("Table 4 gives the viscosity of {name} from {low} to {high} K, but found {found} K");
            return Err(Error::about("T_in", message));
        }
        if let Some(pressure) = pressure.filter(|pressure| !at_most(pressure.value, 1e3 * self.highest_kpa)) {
            let (limit, found) = (self.highest_kpa, in_kpa(pressure));
            let message = format!("Table 4 gives the viscosity of {name} up to {limit} kPa, but found {found}");
            return Err(Error::about("p_in", message));
        }
        let (t_0, s) = (self.t_0.value, self.s.value);
        Ok(self.mu_0 * (t / t_0).powf(1.5) * (t_0 + s) / (t + s))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_gas_at_400_k() {
        // Eq. 1065.640-11 with Table 4, worked in Python; in µPa·s.
        for (gas, expected) in [(AIR, 22.8704), (CO2, 19.3367), (H2O, 13.2164), (O2, 26.0153), (N2, 22.1062)] {
            assert!((gas.viscosity(si(400.0), None).unwrap().value * 1e6 - expected).abs() < 1e-4, "{}", gas.name);
        }
    }

    #[test]
    fn table_4_limits_are_enforced() {
        assert!(H2O.viscosity(si(300.0), None).is_err());
        assert!(AIR.viscosity(si(300.0), Some(si(1.8e6))).is_ok());
        assert!(AIR.viscosity(si(300.0), Some(si(1.801e6))).is_err());
    }
}
