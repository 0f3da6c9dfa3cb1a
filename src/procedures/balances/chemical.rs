//! The carbon-based chemical balance of one sample, 1065.655(c).

use super::fuel;
use crate::cfr::emissions::chemical_balance::{Air, Balance, Gases, Setting};
use crate::framework::prelude::*;
use crate::vocabulary::air::{
    DILUTION_CO2, DILUTION_CO2_INPUT, INTAKE_CO2, INTAKE_CO2_INPUT, WATER_GAS, WATER_GAS_INPUT,
};
use crate::vocabulary::exhaust::{
    X_CCOMB, X_DIL, X_DILDRY, X_H2, X_H2ODIL, X_H2OEXH, X_H2OEXHDRY, X_H2OINT, X_INT, X_RAW, concentration, share,
    water,
};
use crate::vocabulary::fluids;

pub const CO2: Var<f64> = concentration("x_CO2meas", "CO₂ as measured").usually_reaching(3e-4);
pub const CO: Var<f64> = concentration("x_COmeas", "CO as measured");
pub const THC: Var<f64> = concentration("x_THCmeas", "THC as measured");
pub const NO: Var<f64> = concentration("x_NOmeas", "NO as measured");
pub const NO2: Var<f64> = concentration("x_NO2meas", "NO₂ as measured");
pub const AT_CO2: Var<f64> = water("x_H2OCO2meas", "At the CO₂ analyzer");
pub const AT_CO: Var<f64> = water("x_H2OCOmeas", "At the CO analyzer");
pub const AT_THC: Var<f64> = water("x_H2OTHCmeas", "At the THC analyzer");
pub const AT_NO: Var<f64> = water("x_H2ONOmeas", "At the NO analyzer");
pub const AT_NO2: Var<f64> = water("x_H2ONO2meas", "At the NO₂ analyzer");
/// Each gas, with the water at its analyzer, in the order of [`Gases`].
pub const MEASURED: [(&Var<f64>, &Var<f64>); 5] =
    [(&CO2, &AT_CO2), (&CO, &AT_CO), (&THC, &AT_THC), (&NO, &AT_NO), (&NO2, &AT_NO2)];
static DRY: [Var<f64>; 5] = [
    share("x_CO2dry", "CO₂ per dry mole"),
    share("x_COdry", "CO per dry mole"),
    share("x_THCdry", "THC per dry mole"),
    share("x_NOdry", "NO per dry mole"),
    share("x_NO2dry", "NO₂ per dry mole"),
];
const O2_IN: Var<f64> = share("x_O2int", "O₂ per mole of intake air");
pub const CO2_IN: Var<f64> =
    concentration("x_CO2int", "CO₂ per mole of intake air").usually(0.0, 2e-3).usually_reaching(3e-4);
const CO2_DILUTING: Var<f64> = share("x_CO2dil", "CO₂ per mole of dilution air");
pub const AIR: Group =
    Group::new("Air", &[Input::required(&X_H2OINT), Input::optional(&X_H2ODIL), INTAKE_CO2_INPUT, DILUTION_CO2_INPUT])
        .hint("For raw exhaust leave x_H2Odil empty: its excess air is intake air.");

const SOURCE: &str = "1065.655(c)(4)";
static TO_DRY: Equation = Equation::stated(SOURCE, r"x_\text{dry} = \frac{x_\text{meas}}{1 - x_\text{H2Omeas}}");
static CARBON: Equation = Equation::formula(
    SOURCE,
    r"$x_CO2dry$ + $x_COdry$ + $x_THCdry$ - $x_CO2dil$ \cdot $x_dil_exhdry$ - $x_CO2int$ \cdot $x_int_exhdry$",
);
static HYDROGEN: Equation = Equation::formula(
    "Eq. 1065.655-4",
    r"\frac{$x_COdry$ \cdot ($x_H2Oexhdry$ - $x_H2Odil$ \cdot $x_dil_exhdry$)}
    {$K_H2Ogas$ \cdot ($x_CO2dry$ - $x_CO2dil$ \cdot $x_dil_exhdry$)}",
);
static TRUNCATED: Equation =
    Equation::stated("1065.650(a)", r"\text{Eq. 1065.655-4, with each factor that is below zero taken as zero}");
static WATER_DRY: Equation = Equation::formula(
    SOURCE,
    r"\frac$alpha${2} \cdot ($x_Ccombdry$ - $x_THCdry$) + $x_H2Odil$ \cdot $x_dil_exhdry$ + $x_H2Oint$ \cdot $x_int_exhdry$ - $x_H2dry$",
);
static INTAKE: Equation = Equation::formula(
    SOURCE,
    r"\frac{1}{2 \cdot $x_O2int$} \cdot ((\frac$alpha${2} - $beta$ + 2 + 2 \cdot $gamma$) \cdot ($x_Ccombdry$ - $x_THCdry$)
    - ($x_COdry$ - $x_NOdry$ - 2 \cdot $x_NO2dry$ + $x_H2dry$))",
);
static RAW: Equation = Equation::formula(
    SOURCE,
    r"\frac{1}{2} \cdot ((\frac$alpha${2} + $beta$ + $delta$) \cdot ($x_Ccombdry$ - $x_THCdry$)
    + (2 \cdot $x_THCdry$ + $x_COdry$ - $x_NO2dry$ + $x_H2dry$)) + $x_int_exhdry$",
);
static DILUTION: Equation = Equation::formula(SOURCE, r"1 - \frac$x_raw_exhdry${1 + $x_H2Oexhdry$}");
static WATER: Equation = Equation::formula(SOURCE, r"\frac$x_H2Oexhdry${1 + $x_H2Oexhdry$}");

pub const MOST_ALPHA: f64 = 6.0;
pub const CARBON_BASED: Criterion = Criterion::new("α, for a balance by carbon", "1065.520(f)(3)");

pub static BALANCE: Procedure = Procedure {
    id: "chemical-balance",
    title: "Chemical balance",
    paragraph: "1065.655(c)",
    summary: "Water, dilution and fuel carbon in raw or diluted exhaust, from its CO₂, CO, THC and NOx.",
    topic: Topic::Balances,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Concentrations",
            &[Input::required(&CO2), Input::required(&CO), Input::required(&THC), Input::required(&NO), Input::required(&NO2)],
        )
        .hint("Where only NOx is measured, take it as all NO for spark ignition, and as 75 % NO for compression ignition."),
        Group::new(
            "Water left by a dryer",
            &[
                Input::optional(&AT_CO2),
                Input::optional(&AT_CO),
                Input::optional(&AT_THC),
                Input::optional(&AT_NO),
                Input::optional(&AT_NO2),
            ],
        )
        .hint("Leave empty for a gas that is measured wet."),
        AIR,
        fluids::RATIOS_GROUP,
        Group::new("Water-gas equilibrium", &[WATER_GAS_INPUT]),
    ],
    outputs: &[&X_H2OEXH.0, &X_DIL.0, &X_CCOMB.0, &X_H2OEXHDRY.0, &X_DILDRY.0, &X_INT.0, &X_RAW.0, &X_H2.0],
    criteria: &[CARBON_BASED],
    examples: &[Example::sample(
        "Diluted diesel exhaust",
        &[
            ("x_CO2meas", "24980 umol/mol"),
            ("x_COmeas", "29.0 umol/mol"),
            ("x_THCmeas", "46 umol/mol"),
            ("x_NOmeas", "50.0 umol/mol"),
            ("x_NO2meas", "12.0 umol/mol"),
            ("x_H2OCO2meas", "8.601 mmol/mol"),
            ("x_H2OCOmeas", "8.601 mmol/mol"),
            ("x_H2ONOmeas", "8.601 mmol/mol"),
            ("x_H2ONO2meas", "8.601 mmol/mol"),
            ("x_H2Oint", "16.93 mmol/mol"),
            ("x_H2Odil", "11.87 mmol/mol"),
            ("alpha", "1.8"),
            ("beta", "0.05"),
            ("gamma", "0.0003"),
            ("delta", "0.0001"),
        ],
    )],
    compute: balance,
    ..Procedure::BASE
};

/// Intake air and dilution air.
pub fn airs(given: &Given) -> Result<[Air; 2]> {
    let (water, co2) = (given.get(&X_H2OINT)?, given.get(&INTAKE_CO2)?);
    let is_raw = !given.has(&X_H2ODIL) && !given.has(&DILUTION_CO2);
    let dilution_co2 = if is_raw { co2 } else { given.get(&DILUTION_CO2)? };
    Ok([
        Air::new(water, co2),
        Air::new(given.reading().or_else(&X_H2ODIL, water, || X_H2OINT.name.to_owned()).si, dilution_co2),
    ])
}

pub fn no_solution() -> Error {
    Error::new("the balance does not converge on any mixture that can exist; check the concentrations and their units")
}

pub fn terms(balance: &Balance) -> [Term; 8] {
    [
        X_CCOMB.is(balance.carbon),
        X_H2.is(balance.hydrogen),
        X_H2OEXHDRY.is(balance.water_dry),
        X_INT.is(balance.intake),
        X_RAW.is(balance.raw),
        X_DIL.is(balance.dilution),
        X_H2OEXH.is(balance.water),
        X_DILDRY.is(balance.dilution_dry),
    ]
}

/// Puts the solution back into each equation. The air is that of the first lane.
pub fn show(setting: &Setting, [dried, wet]: [Gases; 2], balance: &Balance, findings: &mut Findings) {
    let solved = terms(balance);
    let dry: [Term; 5] = std::array::from_fn(|gas| DRY[gas].is(dried[gas] + wet[gas] * (1.0 + balance.water_dry)));
    findings.step(&TO_DRY, dry[0], &dry[1..]);
    let (intake, dilution) = (setting.intake.lane(0), setting.dilution.lane(0));
    let air = [
        O2_IN.is(intake.o2),
        CO2_IN.is(intake.co2),
        CO2_DILUTING.is(dilution.co2),
        X_H2OINT.is(intake.water),
        X_H2ODIL.is(dilution.water),
        WATER_GAS.is(setting.water_gas),
    ];
    let all = [&dry[..], &solved, &air, &fuel::ratio_terms(setting.fuel.map(|atoms| atoms.as_array()[0]))].concat();
    let is_whole = dry[1].si >= 0.0
        && balance.water_dry > dilution.water * balance.dilution_dry
        && dry[0].si > dilution.co2 * balance.dilution_dry;
    let hydrogen = if is_whole { &HYDROGEN } else { &TRUNCATED };
    for (equation, result) in [&CARBON, hydrogen, &WATER_DRY, &INTAKE, &RAW, &DILUTION, &WATER].into_iter().zip(solved)
    {
        findings.step(equation, result, if *equation == TRUNCATED { &[] } else { &all });
    }
}

fn balance(given: &Given, findings: &mut Findings) -> Result<()> {
    let (mut dried, mut wet) = ([0.0; 5], [0.0; 5]);
    for (index, (gas, water)) in MEASURED.into_iter().enumerate() {
        match (given.get(gas)?, given.maybe(water)) {
            (measured, Some(water)) => dried[index] = measured / (1.0 - water),
            (measured, None) => {
                given.assume(water, || "x_H2Oexh, as for a gas measured wet".to_owned());
                wet[index] = measured;
            }
        }
    }
    let [intake, dilution] = airs(given)?.map(Air::from);
    let setting = Setting::new(fuel::per_carbon(given)?.map(Into::into), intake, dilution, given.get(&WATER_GAS)?);
    let balance = setting.solve_one(&dried, &wet).ok_or_else(no_solution)?;
    show(&setting, [dried, wet], &balance, findings);
    findings.outputs(terms(&balance));
    check_fuel(given.get(&fluids::ALPHA)?, findings);
    findings.note("The equations are solved together; the working puts the solution back into each.");
    if let Some((_, at)) = MEASURED.iter().find(|(_, at)| given.maybe(at).is_some_and(|water| water > balance.water)) {
        findings.warn(format!("{} is above x_H2Oexh, but a dryer adds no water; clear it, 1065.659(b).", at.name));
    }
    if balance.carbon < 0.0 {
        findings.warn("x_Ccombdry is below zero: the gas has less carbon than air; check x_CO2meas and its unit.");
    } else if balance.dilution < -0.05 {
        findings.warn("x_dil/exh is well below zero: there is more burnt carbon than air can account for.");
    }
    Ok(())
}

/// A mixture with too little carbon needs the balance of 1065.656.
pub fn check_fuel(alpha: f64, findings: &mut Findings) {
    if !findings.check(CARBON_BASED, fluids::ALPHA.is(alpha), Limit::AtMost(MOST_ALPHA)) {
        findings.warn("With α above 6, use the hydrogen-based balance of 1065.656.");
    }
}
