//! The hydrogen-based chemical balance of one sample, 1065.656(c).

use super::chemical::{self, CO, CO2, NO, NO2, THC};
use super::fuel::{FRACTIONS, W_H, W_N, W_O, W_S};
use crate::cfr::emissions::fuel::{SUM_TOLERANCE, atoms};
use crate::cfr::emissions::hydrogen_balance::{Balance, Exhaust, Measured, solve};
use crate::framework::missing;
use crate::framework::prelude::*;
use crate::units::{at_most, shortest};
use crate::vocabulary::exhaust::{
    W_C, X_CCOMB, X_DIL, X_DILDRY, X_H2OEXHDRY, X_HCOMB, X_INT, X_RAW, concentration, share, water,
};

const WATER: Var<f64> = water("x_H2Omeas", "Water in the exhaust, as measured wet").usually_reaching(2e-3);
const O2: Var<f64> = concentration("x_O2meas", "O₂ as measured");
const H2: Var<f64> = concentration("x_H2meas", "H₂ as measured");
const NH3: Var<f64> = concentration("x_NH3meas", "NH₃ as measured");
const N2O: Var<f64> = concentration("x_N2Omeas", "N₂O as measured");
const AT_O2: Var<f64> = water("x_H2OO2meas", "At the O₂ analyzer");
const AT_H2: Var<f64> = water("x_H2OH2meas", "At the H₂ analyzer");
const AT_N2O: Var<f64> = water("x_H2ON2Omeas", "At the N₂O analyzer");
const X_H2: Var<f64> = share("x_H2exhdry", "H₂ per mole of dry exhaust");

static CARBON: Equation = Equation::stated(
    "Eq. 1065.656-1",
    r"x_\text{Ccombdry} = x_\text{CO2} + x_\text{CO} + x_\text{THC} - x_\text{CO2dil} \cdot x_\text{dil} - x_\text{CO2int} \cdot x_\text{int}",
);
static HYDROGEN: Equation = Equation::stated(
    "Balance of hydrogen",
    r"x_\text{Hcombdry} = 2 (w + x_\text{H2}) + 3 x_\text{NH3} + 1.85 x_\text{THC} \quad
    w = x_\text{H2O} - x_\text{H2Odil} \cdot x_\text{dil} - x_\text{H2Oint} \cdot x_\text{int}",
);
static OXYGEN: Equation = Equation::stated(
    "Balance of oxygen",
    r"2 x_\text{O2int} \cdot x_\text{int} = 2 (x_\text{Ccombdry} - x_\text{THC}) - x_\text{CO} + w + x_\text{NO} + 2 x_\text{NO2}
    + x_\text{N2O} + \frac{2 \xi - \phi}{\chi} x_\text{Hcombdry}",
);
static MOLES: Equation = Equation::stated(
    "Balance of moles",
    r"x_\text{raw} = (1 - x_\text{O2int}) x_\text{int} + x_\text{Ccombdry} + w + x_\text{H2} + \frac{x_\text{NO} + x_\text{NO2} + x_\text{NH3}}{2}
    + \frac{2 \xi + \omega}{2 \chi} x_\text{Hcombdry}",
);
static REST: Equation = Equation::stated(
    "Balance of moles",
    r"x_\text{dil} = 1 + x_\text{H2O} - x_\text{raw} \quad x_\text{O2} = x_\text{O2dil} \cdot x_\text{dil}",
);

pub static BALANCE: Procedure = Procedure {
    id: "hydrogen-balance",
    title: "Hydrogen-based chemical balance",
    paragraph: "1065.656(c)",
    summary: "The balance for hydrogen, ammonia and their mixtures, from measured water and either O₂ or H₂.",
    topic: Topic::Balances,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Concentrations",
            &[
                Input::required(&WATER),
                Input::optional(&O2),
                Input::optional(&H2),
                Input::optional(&NO),
                Input::optional(&NO2),
                Input::optional(&NH3),
                Input::optional(&N2O),
                Input::optional(&CO2),
                Input::optional(&CO),
                Input::optional(&THC),
            ],
        )
        .hint("Give O₂ or H₂. A gas left empty counts as none, 1065.656(c)(4), but for the air's own CO₂."),
        Group::new(
            "Fuel",
            &[
                Input::optional(&W_C),
                Input::required(&W_H),
                Input::optional(&W_O),
                Input::optional(&W_S),
                Input::optional(&W_N),
            ],
        ),
        chemical::AIR,
        Group::new(
            "Water left by a dryer",
            &[
                Input::optional(&AT_O2),
                Input::optional(&AT_H2),
                Input::optional(&chemical::AT_NO),
                Input::optional(&chemical::AT_NO2),
                Input::optional(&AT_N2O),
                Input::optional(&chemical::AT_CO2),
                Input::optional(&chemical::AT_CO),
                Input::optional(&chemical::AT_THC),
            ],
        )
        .hint("Leave empty for a gas that is measured wet.")
        .folded(),
    ],
    outputs: &[&X_INT.0, &X_DILDRY.0, &X_H2.0, &X_RAW.0, &X_HCOMB.0, &X_CCOMB.0, &X_H2OEXHDRY.0, &X_DIL.0],
    examples: &[Example::sample(
        "A lean hydrogen engine",
        &[
            ("x_H2Omeas", "0.1650 mol/mol"),
            ("x_H2meas", "800 umol/mol"),
            ("x_NOmeas", "120 umol/mol"),
            ("w_H", "1"),
            ("x_H2Oint", "11.9 mmol/mol"),
        ],
    )],
    compute: balance,
    ..Procedure::BASE
};

fn balance(given: &Given, findings: &mut Findings) -> Result<()> {
    let water = given.get(&WATER)?;
    let dry = |gas: &Var<f64>, at: &Var<f64>| {
        given.maybe(gas).map(|x| x / (1.0 - given.maybe(at).unwrap_or(water).min(water)))
    };
    let measured = match (dry(&O2, &AT_O2), dry(&H2, &AT_H2)) {
        (Some(_), Some(_)) => return Err(Error::about(H2.name, "cannot be given together with x_O2meas; clear one")),
        (Some(oxygen), None) => Measured::Oxygen(oxygen),
        (None, hydrogen) => Measured::Hydrogen(hydrogen.ok_or_else(|| missing(&O2))?),
    };
    let (fractions, [intake, dilution]) = (FRACTIONS.map(|var| given.or_zero(var).si), chemical::airs(given)?);
    let sum: f64 = fractions.iter().sum();
    if given.get(&W_H)? == 0.0 || !at_most((sum - 1.0).abs(), SUM_TOLERANCE) {
        let message = format!("must be above 0, and the mass fractions add up to 1; their sum is {}", shortest(sum, 6));
        return Err(Error::about(W_H.name, message));
    } else if fractions[0] > 0.0 {
        given.get(&CO2)?;
    }
    let exhaust = Exhaust {
        water: water / (1.0 - water),
        gases: chemical::MEASURED.map(|(gas, at)| dry(gas, at).unwrap_or_else(|| given.or_zero(gas).si)),
        has_carbon: given.has(&CO2),
        nh3: dry(&NH3, &WATER).unwrap_or(0.0),
        n2o: dry(&N2O, &AT_N2O).unwrap_or(0.0),
        measured,
    };
    let balance = solve(&exhaust, atoms(fractions), intake, dilution).ok_or_else(chemical::no_solution)?;
    let terms = show(&balance, exhaust.water, findings);
    findings.outputs(terms.into_iter().chain([X_DIL.is(balance.dilution * (1.0 - water))]));
    if given.or_zero(&THC).si != 0.0 {
        findings.warn(THC_UNVERIFIED);
    }
    if balance.hydrogen < -1e-3 {
        findings.warn("x_H2exhdry is below zero: the water and the O₂ that were measured do not agree.");
    }
    Ok(())
}

pub const THC_UNVERIFIED: &str =
    "Unverified: THC is taken as CH1.85, as in 1065.1005(f)(2); the published equation may differ.";

/// Shows the working of one sample, and gives what it found.
pub fn show(balance: &Balance, water_dry: f64, findings: &mut Findings) -> [Term; 7] {
    let terms @ [carbon, fuel_hydrogen, intake, raw, dilution, hydrogen, water_dry] = [
        X_CCOMB.is(balance.carbon),
        X_HCOMB.is(balance.fuel_hydrogen),
        X_INT.is(balance.intake),
        X_RAW.is(balance.raw),
        X_DILDRY.is(balance.dilution),
        X_H2.is(balance.hydrogen),
        X_H2OEXHDRY.is(water_dry),
    ];
    findings.step(&CARBON, carbon, &[]);
    findings.step(&HYDROGEN, fuel_hydrogen, &[water_dry, hydrogen]);
    findings.step(&OXYGEN, intake, &[]);
    findings.step(&MOLES, raw, &[]);
    findings.step(&REST, dilution, &[]);
    findings.note(
        "Each x in the working is per mole of dry exhaust. The published equations and their example could not be read; \
         these are the balances that the section's symbols define.",
    );
    terms
}
