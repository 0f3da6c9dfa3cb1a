//! The buoyancy of PM sample media, 1065.690.

use crate::cfr::constants::R;
use crate::cfr::emissions::corrections::{air_density, without_buoyancy};
use crate::framework::prelude::*;
use crate::procedures::gas_properties::molar_mass;
use crate::vocabulary::air::{OVER, P_ABS, T_DEW, X_H2O};
use crate::vocabulary::gas_state::{GAS_CONSTANT, GAS_TEMPERATURE, M_MIX};

pub const WEIGHED: Var<Mass> =
    Var::new("m_uncor", "Mass as weighed", &kind::SMALL_MASS).not_negative().digits(8).usually(1e-5, 5e-3);
pub const CORRECTED: Var<Mass> = WEIGHED.like("m_cor", "Mass corrected for buoyancy");
pub const AIR: Var<Density> = Var::new("rho_air", "Density of the air", &kind::DENSITY).symbol("ρ_air");
pub const MEDIA: Var<Density> =
    AIR.like("rho_media", "Density of the sample media").symbol("ρ_media").positive().usually(500.0, 5000.0);
pub const WEIGHT: Var<Density> =
    MEDIA.like("rho_weight", "Density of the calibration weight").symbol("ρ_weight").usually(2000.0, 22_000.0);
pub const PRESSURE: Var<Pressure> = P_ABS.labelled("Absolute pressure at the balance");
pub const AMBIENT: Var<Temperature> = GAS_TEMPERATURE.like("T_amb", "Temperature at the balance");

/// 1065.690(b).
pub const COMMON_MEDIA: Form = Form::Named(&[
    ("PTFE-coated glass", "2300 kg/m3"),
    ("PTFE with polymethylpentene ring", "920 kg/m3"),
    ("PTFE with PTFE ring", "2144 kg/m3"),
]);

static DENSITY: Equation = Equation::formula("Eq. 1065.690-2", r"\frac{$p_abs$ \cdot $M_mix$}{$R$ \cdot $T_amb$}");
static CORRECTION: Equation = Equation::formula(
    "1065.690(e)",
    r"$m_uncor$ \cdot \frac{1 - \frac$rho_air$$rho_weight$}{1 - \frac$rho_air$$rho_media$}",
)
.in_units(&["mg"]);

pub static BUOYANCY: Procedure = Procedure {
    id: "buoyancy",
    title: "Buoyancy of a PM filter",
    paragraph: "1065.690",
    summary: "One weighing of PM sample media, corrected for the air that it displaces.",
    topic: Topic::Corrections,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Weighing",
            &[
                Input::required(&WEIGHED),
                Input::required(&MEDIA).form(COMMON_MEDIA).of_set_up(),
                Input::required(&WEIGHT).of_set_up(),
            ],
        )
        .hint("Correct the weighings before and after the test each on its own; their difference is the PM."),
        Group::new(
            "Air",
            &[
                Input::required(&PRESSURE),
                Input::required(&AMBIENT),
                Input::optional(&T_DEW),
                Input::choice(&OVER),
                Input::optional(&X_H2O),
                Input::optional(&M_MIX),
            ],
        )
        .hint("Give the dewpoint, the amount of water or M_mix."),
    ],
    outputs: &[&CORRECTED.0, &AIR.0],
    examples: &[Example::sample(
        "A membrane filter of 100 mg",
        &[
            ("m_uncor", "100.0000 mg"),
            ("rho_media", "920 kg/m3"),
            ("rho_weight", "8000 kg/m3"),
            ("p_abs", "99.980 kPa"),
            ("T_amb", "22 °C"),
            ("T_dew", "9.5 °C"),
        ],
    )],
    compute: correct,
    ..Procedure::BASE
};

fn correct(given: &Given, findings: &mut Findings) -> Result<()> {
    let (weighed, ..) = (given.get(&WEIGHED)?, given.get(&MEDIA)?, given.get(&WEIGHT)?);
    let air = air_at_balance(given.reading(), findings)?;
    let mass = corrected(given, weighed, air, findings)?;
    findings.outputs([AIR.is(air), CORRECTED.is(mass)]);
    Ok(())
}

pub fn air_at_balance(reading: Reading, findings: &mut Findings) -> Result<Density> {
    let (pressure, temperature) = (reading.get(&PRESSURE)?, reading.get(&AMBIENT)?);
    let mixture = molar_mass::of_gas(reading, findings)?;
    let air = air_density(pressure, mixture, temperature);
    findings.step(
        &DENSITY,
        AIR.is(air),
        &[PRESSURE.is(pressure), M_MIX.is(mixture), GAS_CONSTANT.is(R), AMBIENT.is(temperature)],
    );
    Ok(air)
}

/// A density that is given, of something that does not float.
pub fn denser_than(air: Density, given: &Given, var: &Var<Density>) -> Result<Density> {
    match given.get(var)? {
        density if density > air => Ok(density),
        _ => Err(Error::about(var.name, format!("must be above the air's {}", AIR.written(air.value, "kg/m3")))),
    }
}

pub fn corrected(given: &Given, weighed: Mass, air: Density, findings: &mut Findings) -> Result<Mass> {
    let (media, weight) = (denser_than(air, given, &MEDIA)?, denser_than(air, given, &WEIGHT)?);
    let mass = without_buoyancy(weighed, air, weight, media);
    findings.step(
        &CORRECTION,
        CORRECTED.is(mass),
        &[WEIGHED.is(weighed), AIR.is(air), WEIGHT.is(weight), MEDIA.is(media)],
    );
    Ok(mass)
}
