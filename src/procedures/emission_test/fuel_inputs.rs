//! The inputs that say what an engine burns.

use crate::cfr::emissions::fuel::Elements;
use crate::framework::prelude::*;
use crate::vocabulary::exhaust::FUEL_FLOW;
use crate::vocabulary::fluids::{ALPHA, BETA, DELTA, FUEL, GAMMA, NITROGEN, OXYGEN, SULFUR};

#[derive(Clone, Copy, PartialEq)]
pub enum Composition {
    Absent,
    Given,
    /// Atoms of carbon, hydrogen, oxygen, sulfur and nitrogen.
    Typical(Elements),
}

/// A choice of `$first` options, and then of the typical fuels.
macro_rules! fuel_choice {
    ($name:literal, $label:literal, $($first:expr => $meaning:expr),+) => {
        fuel_choice!(@ $name, $label, [$($first => $meaning),+]
            "diesel" "Typical No. 2 diesel, CH1.80" [1.0, 1.80, 0.0, 0.0, 0.0]
            "diesel-1" "Typical No. 1 diesel, CH1.93" [1.0, 1.93, 0.0, 0.0, 0.0]
            "gasoline" "Typical gasoline, CH1.85" [1.0, 1.85, 0.0, 0.0, 0.0]
            "e10" "Typical E10, CH1.92 O0.03" [1.0, 1.92, 0.03, 0.0, 0.0]
            "e85" "Typical E85, CH2.73 O0.38" [1.0, 2.73, 0.38, 0.0, 0.0]
            "lpg" "Typical LPG, CH2.64" [1.0, 2.64, 0.0, 0.0, 0.0]
            "natural-gas" "Typical natural gas, CH3.78 O0.016" [1.0, 3.78, 0.016, 0.0, 0.0]
            "ethanol" "Pure ethanol" [1.0, 3.0, 0.5, 0.0, 0.0]
            "methanol" "Pure methanol" [1.0, 4.0, 1.0, 0.0, 0.0]
            "hydrogen" "Pure hydrogen" [0.0, 2.0, 0.0, 0.0, 0.0]
            "ammonia" "Pure ammonia" [0.0, 3.0, 0.0, 0.0, 1.0]
        )
    };
    (@ $name:literal, $label:literal, [$($first:expr => $meaning:expr),+] $($id:literal $title:literal $atoms:tt)+) => {
        Choice::new($name, $label, &[$($first,)+ $(($id, $title)),+], &[$($meaning,)+ $(Composition::Typical($atoms)),+])
    };
}

pub const FIRST_FUEL: Choice<Composition> =
    fuel_choice!("fuel", "Fuel", ("given", "By its own ratios") => Composition::Given);
pub const SECOND_FUEL: Choice<Composition> = fuel_choice!(
    "fuel_2", "Second fuel", ("none", "None") => Composition::Absent, ("given", "By its own ratios") => Composition::Given
);
pub const MIXES_DEF: Choice<bool> = Choice::new(
    "DEF",
    "DEF",
    &[("in-ratios", "None, or part of the fuel's ratios"), ("urea", "32.5 % urea, mixed in by its flow or total")],
    &[false, true],
);

pub const FIRST_RATIOS: [&Var<f64>; 4] = [&ALPHA, &BETA, &GAMMA, &DELTA];
pub const SECOND_RATIOS: [&Var<f64>; 4] = [
    &ALPHA.like("alpha_2", "Its atoms of hydrogen per atom of carbon").symbol("α_2"),
    &BETA.like("beta_2", "Its atoms of oxygen per atom of carbon").symbol("β_2"),
    &GAMMA.like("gamma_2", "Its atoms of sulfur per atom of carbon").symbol("γ_2"),
    &DELTA.like("delta_2", "Its atoms of nitrogen per atom of carbon").symbol("δ_2"),
];
pub const SECOND_FLOW: Var<MassRate> =
    FUEL_FLOW.like("m_fuel2", "Flow of the second fuel").symbol("ṁ_fuel2").usually_reaching(2e-6);
pub const SECOND_USED: Var<Mass> =
    FUEL.like("m_fuel2total", "Second fuel used over the test interval").symbol("m_fuel2");
pub const DEF_FLOW: Var<MassRate> = FUEL_FLOW
    .like("m_DEF", "DEF flow")
    .symbol("ṁ_DEF")
    .keywords("def; ecu consumption")
    .usually(-1e-4, 0.05)
    .usually_reaching(2e-7);

const GIVEN: &[&str] = &["given"];
pub const FUEL_GROUP: Group = Group::new(
    "Fuel",
    &[
        Input::choice(&FIRST_FUEL),
        Input::required(&ALPHA).only_with(&FIRST_FUEL, GIVEN),
        OXYGEN.only_with(&FIRST_FUEL, GIVEN),
        SULFUR.only_with(&FIRST_FUEL, GIVEN),
        NITROGEN.only_with(&FIRST_FUEL, GIVEN),
    ],
)
.hint("A typical fuel is not read from Table 2 of 1065.655, which is published as a picture.")
.of_set_up();
pub const OTHER_FLUIDS: Group = Group::new(
    "DEF and a second fuel",
    &[
        Input::choice(&MIXES_DEF),
        Input::choice(&SECOND_FUEL),
        Input::optional(SECOND_RATIOS[0]).only_with(&SECOND_FUEL, GIVEN),
        Input::with_default(SECOND_RATIOS[1], "0").only_with(&SECOND_FUEL, GIVEN),
        Input::with_default(SECOND_RATIOS[2], "0").only_with(&SECOND_FUEL, GIVEN),
        Input::with_default(SECOND_RATIOS[3], "0").only_with(&SECOND_FUEL, GIVEN),
        Input::optional(&SECOND_USED).of_test(),
    ],
)
.hint("Each is mixed with the fuel by mass: from the log's m_fuel, m_fuel2 and m_DEF, or from their totals.")
.of_set_up()
.folded();
