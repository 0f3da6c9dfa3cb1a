//! Gravimetric verification of the whole CVS, 86.1319-90(f).

use super::readings::SYSTEM;
use crate::cfr::part86::{RECOVERY_TOLERANCE, recovery_error};
use crate::framework::prelude::*;
use crate::procedures::verification::cylinder;
use crate::units::number;
use crate::vocabulary::weighing::{AFTER, BEFORE};

#[derive(Clone, Copy, PartialEq)]
enum Gas {
    Propane,
    CarbonMonoxide,
    Methanol,
}

/// In g/ft³ and in kg/m³, by [`Gas`]: (f)(5) for propane, to a carbon atom, and for methanol; 86.1342-90(d) for CO.
const DENSITIES: [[&str; 2]; 3] =
    [["17.30 g/ft3", "0.6109 kg/m3"], ["32.97 g/ft3", "1.164 kg/m3"], ["37.71 g/ft3", "1.332 kg/m3"]];

const GRAVIMETRIC: Var<Mass> = Var::new("m_gravimetric", "Mass released, by weighing", &kind::MASS).positive();
const MEASURED: Var<Mass> = Var::new("m_CVS", "Mass that the CVS measured", &kind::MASS);
const V_MIX: Var<Volume> = Var::new("V_mix", "CVS volume at standard conditions", &kind::GAS_VOLUME).positive();
const SAMPLE: Var<f64> = Var::new("x_e", "Concentration in the sample; propane as carbon", &kind::CONCENTRATION)
    .bounds(Bounds::Between(0.0, 1.0))
    .usually(0.0, 0.01);
const BACKGROUND: Var<f64> =
    SAMPLE.like("x_d", "Concentration in the dilution air").bounds(Bounds::Between(-1e-4, 1.0)).usually(-1e-6, 50e-6);
const DILUTION: Var<f64> = Var::new("DF", "Dilution factor, if the background is to be scaled", &kind::NUMBER)
    .between(1.0, 1e5)
    .usually(1.0, 500.0);
const DENSITY: Var<Density> =
    Var::new("density", "Density, if not the section's", &kind::DENSITY).symbol("ρ").positive().usually(0.3, 3.0);
const ALLOWANCE: Var<f64> =
    Var::new("methanol_limit", "Tolerance that the Administrator has allowed, ±", &kind::PERCENTAGE)
        .symbol("")
        .bounds(Bounds::Between(0.02, 0.06))
        .usually(0.021, 0.06);
const ERROR: Var<f64> = Var::new("error", "Measured less gravimetric", &kind::PERCENTAGE).digits(4);

const GAS: Choice<Gas> = Choice::new(
    "gas",
    "Gas",
    &[("propane", "Propane"), ("CO", "Carbon monoxide"), ("methanol", "Methanol")],
    &[Gas::Propane, Gas::CarbonMonoxide, Gas::Methanol],
);

static MASS: Equation =
    Equation::formula("86.1319-90(f)(5), 86.1342", r"$V_mix$ \cdot $density$ \cdot ($x_e$ - $x_d$)");
static MASS_SCALED: Equation = Equation::formula(
    "86.1319-90(f)(5), 86.1342",
    r"$V_mix$ \cdot $density$ \cdot \left($x_e$ - $x_d$ \cdot \left(1 - \frac{1}$DF$\right)\right)",
);
static ERROR_OF: Equation =
    Equation::formula("86.1319-90(f)(6)", r"\frac{$m_CVS$ - $m_gravimetric$}$m_gravimetric$").in_units(&["g"]);

const RECOVERED: Criterion = Criterion::new("Recovery error", "86.1319-90(f)(7)");

pub static VERIFICATION: Procedure = Procedure {
    id: "part86-cvs-verification",
    title: "Part 86 CVS verification",
    paragraph: "86.1319-90(f)",
    summary: "Compares the mass of propane, CO or methanol that the CVS measured with the mass that was released.",
    topic: Topic::Part86,
    editions: Editions::OfPart86,
    groups: &[
        Group::new(
            "Gas released",
            &[
                Input::choice(&GAS),
                Input::optional(&GRAVIMETRIC),
                Input::optional(&BEFORE),
                Input::optional(&AFTER),
                Input::optional(&ALLOWANCE).only_with(&GAS, &["methanol"]),
            ],
        )
        .hint("Give the mass, or the cylinder's two weighings."),
        Group::new(
            "Gas measured",
            &[
                Input::optional(&MEASURED),
                Input::optional(&V_MIX),
                Input::optional(&SAMPLE),
                Input::with_default(&BACKGROUND, "0 ppm"),
                Input::optional(&DILUTION),
                Input::optional(&DENSITY),
                Input::choice(&SYSTEM),
            ],
        )
        .hint("Give the mass, or the volume and concentration."),
    ],
    outputs: &[&ERROR.0, &MEASURED.0, &GRAVIMETRIC.0],
    criteria: &[RECOVERED],
    examples: &[Example::sample(
        "Propane, from volume and concentration",
        &[
            ("m_before", "1262.41 g"),
            ("m_after", "1242.38 g"),
            ("V_mix", "5000 ft3"),
            ("x_e", "232.1 ppm"),
            ("x_d", "2.4 ppm"),
        ],
    )],
    compute: verify,
    ..Procedure::BASE
};

fn measured_mass(given: &Given, gas: Gas, findings: &mut Findings) -> Result<Mass> {
    if given.has(&MEASURED) || !given.has(&V_MIX) {
        return given.get(&MEASURED);
    }
    let density = match given.maybe(&DENSITY) {
        Some(own) => own,
        None => {
            let printed = DENSITIES[gas as usize][given.choice(&SYSTEM) as usize];
            findings.note(format!("The density is {printed}."));
            let (digits, unit) = number::split_unit(printed);
            si(DENSITY.measure.unit(unit)?.to_si(digits.parse().unwrap_or(f64::NAN)))
        }
    };
    let (volume, sample, background, dilution) =
        (given.get(&V_MIX)?, given.get(&SAMPLE)?, given.get(&BACKGROUND)?, given.maybe(&DILUTION));
    let mass = volume * density * (sample - background * (1.0 - dilution.map_or(0.0, f64::recip)));
    let terms = [
        V_MIX.is(volume),
        DENSITY.is(density),
        SAMPLE.is(sample),
        BACKGROUND.is(background),
        DILUTION.is(dilution.unwrap_or(1.0)),
    ];
    findings.step(if dilution.is_some() { &MASS_SCALED } else { &MASS }, MEASURED.is(mass), &terms);
    Ok(mass)
}

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    let gas = given.choice(&GAS);
    let (released, measured) =
        (cylinder::released(given, &GRAVIMETRIC, findings)?, measured_mass(given, gas, findings)?);
    let (error, masses) =
        (ERROR.is(recovery_error(measured.value, released.value)), [MEASURED.is(measured), GRAVIMETRIC.is(released)]);
    findings.solve(&ERROR_OF, error, &masses);
    findings.outputs(masses);
    let allowance = (gas == Gas::Methanol).then(|| given.maybe(&ALLOWANCE)).flatten();
    let paragraph = if allowance.is_some() { "86.1319-90(f)(8)" } else { "86.1319-90(f)(7)" };
    if !findings.check(RECOVERED.under(paragraph), error, Limit::PlusMinus(allowance.unwrap_or(RECOVERY_TOLERANCE)))
        && gas == Gas::Methanol
    {
        findings.note("For methanol, up to ±6 % is allowed by waiver, (f)(8), and was allowed from 1991 to 1995, (f)(7): give methanol_limit.");
    }
    Ok(())
}
