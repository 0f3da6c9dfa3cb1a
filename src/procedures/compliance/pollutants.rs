//! The variables of each pollutant that a built-in standard may be for.

use crate::cfr::standards::set::Pollutant;
use crate::framework::prelude::*;
use crate::vocabulary::exhaust::specific;
use crate::vocabulary::results::STANDARD;

pub const SPECIES: Var<f64> =
    Var::count("species", "Pollutant, such as NOx, NMHC or NOx+NMHC").symbol("").aliases("pollutant, emission");

pub struct Named {
    pub name: &'static str,
    pub standard: Var<f64>,
    pub rounded: Var<f64>,
    pub margin: Var<f64>,
}

macro_rules! named {
    ($($key:literal $name:literal),+) => {
        [$(Named {
            name: $name,
            standard: STANDARD.like(concat!("std_", $key), $name).symbol(""),
            rounded: specific(concat!("rounded_", $key), concat!($name, ", final and rounded")).symbol(""),
            margin: specific(concat!("margin_", $key), concat!($name, ", margin below its standard")).symbol(""),
        }),+]
    };
}

pub const COUNT: usize = Pollutant::NAMES.len();

/// In the order of [`Pollutant`].
pub static POLLUTANTS: [Named; COUNT] = named![
    "NOx" "NOx", "THC" "THC", "NMHC" "NMHC", "NMNEHC" "NMNEHC", "THCE" "THCE", "NMHCE" "NMHCE", "NOxTHC" "NOx+THC",
    "NOxNMHC" "NOx+NMHC", "NOxNMNEHC" "NOx+NMNEHC", "NOxTHCE" "NOx+THCE", "PM" "PM", "CO" "CO"
];

const TYPED_INPUTS: [Input; COUNT] = {
    let (mut inputs, mut index) = ([Input::optional(&STANDARD); COUNT], 0);
    while index < COUNT {
        inputs[index] = Input::optional(&POLLUTANTS[index].standard);
        index += 1;
    }
    inputs
};

pub const TYPED: Group = Group::new("Typed standards", &TYPED_INPUTS)
    .hint("Each takes the place of a built-in one, or adds to them. Write all its decimal places, as in 0.40.")
    .of_set_up()
    .folded();

/// The rounded results, their margins, and the standards.
pub const OUTPUTS: [&Variable; 3 * COUNT] = {
    let (mut outputs, mut index) = ([&STANDARD.0; 3 * COUNT], 0);
    while index < COUNT {
        let own = &POLLUTANTS[index];
        (outputs[index], outputs[COUNT + index], outputs[2 * COUNT + index]) =
            (&own.rounded.0, &own.margin.0, &own.standard.0);
        index += 1;
    }
    outputs
};
