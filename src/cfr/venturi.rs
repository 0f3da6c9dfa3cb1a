//! The governing equations of both kinds of venturi, 1065.640(c).

use std::f64::consts::FRAC_PI_4;

use super::constants::R;
use super::curve::interpolate;
use super::messages::in_kpa;
use crate::error::{Error, Result};
use crate::units::{Area, Length, MolarFlow, MolarMass, Pressure, Temperature, si, within};

/// The gas at a venturi's inlet.
#[derive(Clone, Copy, Debug)]
pub struct Inlet {
    pub pressure: Pressure,
    pub temperature: Temperature,
    pub molar_mass: MolarMass,
    pub compressibility: f64,
}

pub fn throat_area(diameter: Length) -> Area {
    FRAC_PI_4 * diameter * diameter
}

pub fn throat_diameter(area: Area) -> Length {
    (area / FRAC_PI_4).sqrt()
}

/// d_t of venturis calibrated together, 1065.640(e).
pub fn combined_diameter(throats: &[Length]) -> Length {
    si(throats.iter().map(|throat| throat.value.powi(2)).sum::<f64>().sqrt())
}

/// Eq. 1065.640-4.
pub fn flow(discharge_coefficient: f64, flow_coefficient: f64, throat: Area, inlet: &Inlet) -> MolarFlow {
    let root = (inlet.compressibility * inlet.molar_mass * R * inlet.temperature).sqrt();
    discharge_coefficient * flow_coefficient * throat * inlet.pressure / root
}

/// Eq. 1065.640-5.
pub fn discharge_coefficient(reference: MolarFlow, flow_coefficient: f64, throat: Area, inlet: &Inlet) -> f64 {
    (reference / flow(1.0, flow_coefficient, throat, inlet)).value
}

/// Eq. 1065.640-6, for 0 < r < 1, 0 ≤ β < 1 and γ > 1.
pub fn flow_coefficient(r: f64, beta: f64, gamma: f64) -> f64 {
    let above = 2.0 * gamma * (r.powf((gamma - 1.0) / gamma) - 1.0);
    (above / ((gamma - 1.0) * (beta.powi(4) - r.powf(-2.0 / gamma)))).sqrt()
}

/// Eqs. 1065.640-7 and -13.
pub fn pressure_ratio(drop: Pressure, inlet: Pressure) -> Result<f64> {
    if drop >= inlet {
        return Err(Error::about("dp", format!("must be below p_in, {}, but found {}", in_kpa(inlet), in_kpa(drop))));
    }
    Ok(1.0 - (drop / inlet).value)
}

/// r_CFV, the root of Eq. 1065.640-8. Its left side falls all the way from r = 0 to 1, so halving finds it.
pub fn critical_ratio(beta: f64, gamma: f64) -> f64 {
    let (mut low, mut high) = (0.0_f64, 1.0);
    for _ in 0..60 {
        let r = low.midpoint(high);
        let left = r.powf((1.0 - gamma) / gamma) + (gamma - 1.0) / 2.0 * beta.powi(4) * r.powf(2.0 / gamma);
        (low, high) = if left > (gamma + 1.0) / 2.0 { (r, high) } else { (low, r) };
    }
    low
}

/// Table 2: β, then C_fCFV at γ = 1.385 and at γ = 1.399.
#[rustfmt::skip]
const TABLE_2: [(f64, f64, f64); 21] = [
    (0.000, 0.6822, 0.6846), (0.400, 0.6857, 0.6881), (0.500, 0.6910, 0.6934), (0.550, 0.6953, 0.6977),
    (0.600, 0.7011, 0.7036), (0.625, 0.7047, 0.7072), (0.650, 0.7089, 0.7114), (0.675, 0.7137, 0.7163),
    (0.700, 0.7193, 0.7219), (0.720, 0.7245, 0.7271), (0.740, 0.7303, 0.7329), (0.760, 0.7368, 0.7395),
    (0.770, 0.7404, 0.7431), (0.780, 0.7442, 0.7470), (0.790, 0.7483, 0.7511), (0.800, 0.7527, 0.7555),
    (0.810, 0.7573, 0.7602), (0.820, 0.7624, 0.7652), (0.830, 0.7677, 0.7707), (0.840, 0.7735, 0.7765),
    (0.850, 0.7798, 0.7828),
];

/// C_fCFV from Table 2, interpolated in β and in γ.
pub fn tabulated_flow_coefficient(beta: f64, gamma: f64) -> Result<f64> {
    let outside = |name, range, found| {
        Error::about(name, format!("Table 2 covers {range}, but found {found}; take C_f from the equation"))
    };
    if !within(gamma, 1.385, 1.399) {
        return Err(outside("gamma", "1.385 to 1.399", gamma));
    } else if !within(beta, 0.0, 0.85) {
        return Err(outside("beta", "0 to 0.85", beta));
    }
    let share = (gamma - 1.385) / (1.399 - 1.385);
    let column = TABLE_2.map(|(beta, exhaust, air)| (beta, exhaust + (air - exhaust) * share));
    Ok(interpolate(&column, beta.clamp(0.0, 0.85)).unwrap_or(f64::NAN))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_equations_give_every_entry_of_table_2() {
        for (beta, exhaust, air) in TABLE_2 {
            for (gamma, printed) in [(1.385, exhaust), (1.399, air)] {
                let computed = flow_coefficient(critical_ratio(beta, gamma), beta, gamma);
                assert!((computed - printed).abs() < 1e-4, "β {beta}, γ {gamma}: {computed}");
            }
        }
    }

    #[test]
    fn a_free_standing_venturi_chokes_at_the_textbook_ratio() {
        assert!((critical_ratio(0.0, 1.4) - (2.0_f64 / 2.4).powf(3.5)).abs() < 1e-14);
    }

    #[test]
    fn table_2_is_interpolated_and_never_extrapolated() {
        let mean_of_corners = (0.6857 + 0.6881 + 0.6910 + 0.6934) / 4.0;
        assert!((tabulated_flow_coefficient(0.45, 1.392).unwrap() - mean_of_corners).abs() < 1e-12);
        assert!(tabulated_flow_coefficient(0.86, 1.399).is_err() && tabulated_flow_coefficient(0.5, 1.4).is_err());
    }
}
