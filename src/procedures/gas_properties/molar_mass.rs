//! The molar mass of humid air, and whether one constant value will do, 1065.640(c)(5).

use super::humidity;
use crate::cfr::constants::{M_AIR, M_H2O};
use crate::cfr::humidity::{Surface, vapor_pressure, water_fraction};
use crate::cfr::molar_mass::{CONSTANT_TOLERANCE, TABLE_3, humid_air};
use crate::cfr::statistics::extremes;
use crate::framework::missing;
use crate::framework::prelude::*;
use crate::table::{Cell, P_ATMOS};
use crate::vocabulary::air::{P_ABS, T_DEW, WATER_INPUTS, X_H2O};
use crate::vocabulary::gas_state::M_MIX;

const DRY_AIR: Var<MolarMass> = M_MIX.like("M_air", "Molar mass of dry air");
const WATER: Var<MolarMass> = M_MIX.like("M_H2O", "Molar mass of water");

static MIXTURE: Equation =
    Equation::formula("Eq. 1065.640-9", r"$M_air$ \cdot (1 - $x_H2O$) + $M_H2O$ \cdot $x_H2O$").in_units(&["g/mol"]);

/// M_mix as given, or else that of air with the water that is given.
pub fn of_gas(reading: Reading, findings: &mut Findings) -> Result<MolarMass> {
    match reading.has(&M_MIX) || !(reading.has(&X_H2O) || reading.has(&T_DEW)) {
        true => reading.get(&M_MIX),
        false => of_air(reading, findings),
    }
}

fn of_air(reading: Reading, findings: &mut Findings) -> Result<MolarMass> {
    let water = if reading.has(&X_H2O) || !reading.has(&T_DEW) {
        reading.get(&X_H2O)?
    } else {
        let pressure = reading.maybe(&P_ABS).or_else(|| reading.maybe(&P_ATMOS)).ok_or_else(|| missing(&P_ABS))?;
        humidity::at_dewpoint(reading, &T_DEW, pressure, findings)?.1
    };
    let mixture = humid_air(water);
    findings.step(&MIXTURE, M_MIX.is(mixture), &[DRY_AIR.is(M_AIR), X_H2O.is(water), WATER.is(M_H2O)]);
    Ok(mixture)
}

pub static MOLAR_MASS: Procedure = Procedure {
    id: "molar-mass",
    title: "Molar mass of humid air",
    paragraph: "1065.640(c)(5)(iv)",
    summary: "M_mix of calibration air, dilution air or diluted exhaust, from its water.",
    topic: Topic::Gas,
    groups: &[Group::new("Water", WATER_INPUTS).hint("Give the amount of water, or a dewpoint and its pressure.")],
    outputs: &[&M_MIX.0],
    examples: &[Example::printed(
        "1065.640(c)(5)(iv)",
        "Air with 16.9 mmol/mol of water",
        &[("x_H2O", "0.0169 mol/mol")],
        &[Printed::new("M_mix", "28.7805 g/mol")],
    )],
    compute: |given, findings| {
        let mixture = of_air(given.reading(), findings)?;
        findings.outputs([M_MIX.is(mixture)]);
        Ok(())
    },
    ..Procedure::BASE
};

const ASSUMED: Var<MolarMass> = M_MIX.like("M_mix", "Constant molar mass to be assumed").digits(7);
const CALIBRATION: Var<Temperature> = T_DEW.like("T_dewcal", "Dewpoint in calibration").digits(0);
const DRIEST: Var<Temperature> = T_DEW.like("T_dewmin", "Lowest dewpoint in testing").digits(0);
const WETTEST: Var<Temperature> = T_DEW.like("T_dewmax", "Highest dewpoint in testing").digits(0);
const P_MIN: Var<Pressure> = P_ABS.like("p_min", "Lowest atmospheric pressure");
const P_MAX: Var<Pressure> = P_ABS.like("p_max", "Highest atmospheric pressure");
const LIGHTEST: Var<MolarMass> = ASSUMED.like("M_mixmin", "Lowest molar mass");
const HEAVIEST: Var<MolarMass> = ASSUMED.like("M_mixmax", "Highest molar mass");
const DIFFERENCE: Var<f64> = Var::new("difference", "Difference from the assumed value", &kind::PERCENTAGE);

static FROM_LIGHTEST: Equation =
    Equation::formula("1065.640(c)(5)(v)", r"\frac{$M_mix$ - $M_mixmin$}$M_mixmin$").in_units(&["g/mol"]);
static FROM_HEAVIEST: Equation =
    Equation::formula("1065.640(c)(5)(v)", r"\frac{$M_mix$ - $M_mixmax$}$M_mixmax$").in_units(&["g/mol"]);
static PRINTED_RANGES: ResultTable =
    ResultTable::new("table_3", "Table 3 of 1065.640", &[&CALIBRATION.0, &ASSUMED.0, &DRIEST.0, &WETTEST.0]);

const NEARLY_CONSTANT: Criterion = Criterion::new("Constant molar mass", "1065.640(c)(5)(v)");

pub static CONSTANT_CHECK: Procedure = Procedure {
    id: "molar-mass-check",
    title: "Constant molar mass check",
    paragraph: "1065.640(c)(5)(v)",
    summary: "Whether one M_mix is within ±1 % over the dewpoints of calibration and testing, as in Table 3.",
    topic: Topic::Gas,
    groups: &[
        Group::new("Dewpoints", &[Input::optional(&CALIBRATION), Input::optional(&DRIEST), Input::required(&WETTEST)])
            .hint("Leave a dewpoint empty for dry air."),
        Group::new(
            "Assumption",
            &[
                Input::optional(&ASSUMED),
                Input::with_default(&P_MIN, "80.000 kPa"),
                Input::with_default(&P_MAX, "103.325 kPa"),
            ],
        )
        .hint("Left empty, M_mix is Table 3's for the calibration dewpoint, or that air's at the middle pressure."),
    ],
    outputs: &[&ASSUMED.0, &LIGHTEST.0, &HEAVIEST.0],
    result_tables: &[&PRINTED_RANGES],
    criteria: &[NEARLY_CONSTANT],
    examples: &[Example::sample(
        "Table 3's row for 25 °C",
        &[("T_dewcal", "25 °C"), ("T_dewmin", "12 °C"), ("T_dewmax", "31 °C")],
    )],
    compute: check_constant,
    ..Procedure::BASE
};

fn check_constant(given: &Given, findings: &mut Findings) -> Result<()> {
    let (low, high, wettest) = (given.get(&P_MIN)?, given.get(&P_MAX)?, given.get(&WETTEST)?);
    if given.maybe(&DRIEST).is_some_and(|driest| driest > wettest) {
        return Err(Error::about(DRIEST.name, "must not be above T_dewmax"));
    } else if low > high {
        return Err(Error::about(P_MIN.name, "must not be above p_max"));
    }
    let air = |var: &Var<Temperature>, pressure| -> Result<f64> {
        let water = |dewpoint| water_fraction(vapor_pressure(dewpoint, Surface::Water)?, pressure);
        Ok(humid_air(given.maybe(var).map_or(Ok(0.0), water).map_err(|error| error.of(var.name))?).value)
    };
    let corners = [&CALIBRATION, &DRIEST, &WETTEST].into_iter().flat_map(|var| [air(var, low), air(var, high)]);
    let (lightest, heaviest) = extremes(corners.collect::<Result<Vec<f64>>>()?);
    let celsius = given.maybe(&CALIBRATION).map(|dewpoint| ((dewpoint.value - 273.15) * 1e6).round() / 1e6);
    let assumed = match (given.maybe(&ASSUMED), TABLE_3.iter().find(|row| row.0 == celsius)) {
        (Some(own), _) => own.value,
        (None, Some(row)) => row.1 / 1e3,
        (None, None) => air(&CALIBRATION, (low + high) / 2.0)?,
    };
    let terms = [ASSUMED.is(si(assumed)), LIGHTEST.is(si(lightest)), HEAVIEST.is(si(heaviest))];
    findings.outputs(terms);
    for (equation, extreme, name) in
        [(&FROM_LIGHTEST, terms[1], "Against the lowest"), (&FROM_HEAVIEST, terms[2], "Against the highest")]
    {
        let difference = DIFFERENCE.is(assumed / extreme.si - 1.0);
        findings.step(equation, difference, &[terms[0], extreme]);
        findings.check(NEARLY_CONSTANT.named(name), difference, Limit::PlusMinus(CONSTANT_TOLERANCE));
    }
    let dewpoints = |pick: fn(usize) -> Option<f64>| {
        (0..TABLE_3.len())
            .map(|row| pick(row).map_or(Cell::Word("dry"), |celsius| Cell::Number(celsius + 273.15)))
            .collect()
    };
    let masses = TABLE_3.iter().map(|row| Cell::Number(row.1 / 1e3)).collect();
    findings.table_of_columns(
        &PRINTED_RANGES,
        vec![
            (&CALIBRATION, dewpoints(|row| TABLE_3[row].0)),
            (&ASSUMED, masses),
            (&DRIEST, dewpoints(|row| TABLE_3[row].2)),
            (&WETTEST, dewpoints(|row| Some(TABLE_3[row].3))),
        ],
    );
    Ok(())
}
