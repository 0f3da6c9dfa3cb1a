//! The choice of one emission, for the forms that work out one at a time.

use super::exhaust::{M_PM_PER_MOLE, MOLAR_MASS};
use crate::cfr::constants::{M_CH4, M_CO, M_CO2, M_HC, M_N2O, M_NH3, M_NOX};
use crate::framework::prelude::*;

/// `None` for PM, and for a gas whose molar mass is given.
const EMISSION: Choice<Option<MolarMass>> = Choice::new(
    "species",
    "Emission",
    &[
        ("NOx", "NOx"),
        ("CO", "CO"),
        ("CO2", "CO₂"),
        ("HC", "THC, NMHC, NMNEHC or their equivalents"),
        ("CH4", "CH₄"),
        ("N2O", "N₂O"),
        ("NH3", "NH₃"),
        ("other", "Another gas"),
        ("PM", "PM"),
    ],
    &[Some(M_NOX), Some(M_CO), Some(M_CO2), Some(M_HC), Some(M_CH4), Some(M_N2O), Some(M_NH3), None, None],
);
pub const EMISSION_INPUT: Input = Input::choice(&EMISSION);
pub const OWN_MOLAR_MASS: Input = Input::optional(&MOLAR_MASS).only_with(&EMISSION, &["other"]);
pub const PM_INPUT: Input = Input::optional(&M_PM_PER_MOLE).only_with(&EMISSION, &["PM"]);

pub const fn of_gas(concentration: &'static Var<f64>) -> Input {
    Input::optional(concentration).only_with(&EMISSION, &["NOx", "CO", "CO2", "HC", "CH4", "N2O", "NH3", "other"])
}

pub fn is_pm(given: &Given) -> bool {
    given.choice(&EMISSION).is_none() && given.chosen(&EMISSION) == "PM"
}

/// `gas` is as a heading's wording has it.
pub fn is_chosen_gas(given: &Given, gas: &str) -> bool {
    match given.chosen(&EMISSION) {
        "HC" => gas == "thc" || gas == "nmhc",
        chosen => chosen.eq_ignore_ascii_case(gas),
    }
}

pub fn molar_mass(given: &Given) -> Result<MolarMass> {
    match given.choice(&EMISSION) {
        Some(known) => Ok(known),
        None if is_pm(given) => Err(Error::about("species", "PM is sampled in batches, not continuously")),
        None => given.get(&MOLAR_MASS),
    }
}

/// Kilograms of the emission in a mole of the sample, and the terms that it is the product of.
pub fn loading(given: &Given, concentration: &'static Var<f64>) -> Result<(f64, Vec<Term>)> {
    let terms = match is_pm(given) {
        true => vec![M_PM_PER_MOLE.is(given.get(&M_PM_PER_MOLE)?)],
        false => vec![MOLAR_MASS.is(molar_mass(given)?), given.term(concentration)?],
    };
    Ok((terms.iter().map(|term| term.si).product(), terms))
}
