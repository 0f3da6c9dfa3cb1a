//! A THC FID's response factor to methane or ethane, 1065.360(d) to (f).

use super::humidified::{self, COVERED, ENOUGH_LEVELS, WATER};
use super::readings::{MEANS, gas, percentage, warn_of_copy};
use crate::cfr::analyzers::{difference, response_factor};
use crate::framework::prelude::*;
use crate::framework::{ROW, UNSTEADY_COLUMN, USED};
use crate::vocabulary::analyzer::{RF_C2H6, RF_CH4};
use crate::vocabulary::exhaust::IN_PPM;

/// A factor to ethane is near 1, or near 2 if its bottle was not counted as C₁.
const MOST_FOR_ETHANE: f64 = 1.6;

const BOTTLE: Var<f64> = gas("x_ref", "Bottle of that gas, as C₁").usually(1e-6, 0.05);
const READING: Var<f64> = BOTTLE.like("x_meas", "THC FID's reading of the dry gas");
const WET_READING: Var<f64> = BOTTLE.like("x_wet", "THC FID's reading of the humidified gas");
const FACTOR: Var<f64> = RF_CH4.like("RF", "Response factor").positive();
const LAST: Var<f64> = FACTOR.like("RF_last", "Most recent factor before this one");
const CHANGE: Var<f64> = percentage("change", "Change from the last factor");

/// Each with the input that its factor is in other forms.
const GAS: Choice<&Var<f64>> =
    Choice::new("gas", "Hydrocarbon", &[("CH4", "Methane"), ("C2H6", "Ethane")], &[&RF_CH4, &RF_C2H6]);
const IS_FIRST: Choice<bool> = Choice::new(
    "purpose",
    "Purpose",
    &[("verify", "Verify the last factor"), ("determine", "A new factor, after optimizing the FID")],
    &[false, true],
);

static FACTOR_OF: Equation = Equation::formula("1065.360(d)(11)", r"\frac$x_meas$$x_ref$").in_units(IN_PPM);
static WET_FACTOR_OF: Equation = Equation::formula("1065.360(d)(12)(ii)", r"\frac$x_wet${$x_ref$ \cdot (1 - $x_H2O$)}");
static CHANGE_OF: Equation = Equation::formula("1065.360(e)(1)", r"\frac{$RF$ - $RF_last$}$RF_last$");

static HUMIDIFIED: TableSpec = TableSpec::optional(
    "humidified",
    "Readings of humidified gas",
    &[Column::required(&WATER), Column::required(&WET_READING), UNSTEADY_COLUMN],
)
.hint("For the factor against water, 1065.360(d)(12).");
static FACTORS: ResultTable =
    ResultTable::new("factors", "Factor against water", &[&ROW.0, &USED.0, &WATER.0, &FACTOR.0])
        .omitting_from(&HUMIDIFIED);

const UNCHANGED: Criterion = Criterion::new("Change from the last factor", "1065.360(e)(1)");

pub static DETERMINE: Procedure = Procedure {
    id: "fid-response-factor",
    title: "FID response factor",
    paragraph: "1065.360",
    summary: "A THC FID's response to methane or ethane, and whether it is within 5 % of the last one.",
    topic: Topic::Analyzers,
    editions: Editions::Only2024,
    groups: &[
        Group::new("Gas", &[Input::choice(&GAS), Input::required(&BOTTLE)])
            .hint("Ethane counts twice: type a bottle of 50 ppm as 50 ppmC2, or as 100 ppm.")
            .of_set_up(),
        Group::new(
            "Response",
            &[
                Input::required(&READING),
                Input::choice(&IS_FIRST).of_test(),
                Input::optional(&LAST).only_with(&IS_FIRST, &["verify"]),
            ],
        )
        .hint(MEANS),
        humidified::RANGE,
    ],
    tables: &[&HUMIDIFIED],
    outputs: &[&FACTOR.0, &CHANGE.0],
    result_tables: &[&FACTORS],
    criteria: &[UNCHANGED, ENOUGH_LEVELS, COVERED],
    examples: &[
        Example::printed(
            "1065.360(e)(1)",
            "From 1.05 to 1.10",
            &[("x_ref", "100 umol/mol"), ("x_meas", "110 umol/mol"), ("RF_last", "1.05")],
            &[Printed::new("change", "4.8 %")],
        ),
        Example::sample(
            "Methane, against water",
            &[
                ("x_ref", "90.2 umol/mol"),
                ("x_meas", "98.5 umol/mol"),
                ("RF_last", "1.08"),
                ("x_H2Omin", "0.02 mol/mol"),
                ("x_H2Omax", "0.15 mol/mol"),
            ],
        )
        .tables(&[(
            "humidified",
            "x_H2O (mol/mol),x_wet (umol/mol)\n0.01,97.4\n0.05,93.0\n0.09,88.6\n0.13,84.3\n0.17,80.0\n",
        )]),
    ],
    compute: determine,
};

fn determine(given: &Given, findings: &mut Findings) -> Result<()> {
    let (handed, [bottle, reading]) = (given.choice(&GAS), given.terms([&BOTTLE, &READING])?);
    let factor = FACTOR.is(response_factor(reading.si, bottle.si, 0.0));
    findings.screen(factor, "x_meas, x_ref and their units")?;
    if handed.name == RF_C2H6.name && factor.si > MOST_FOR_ETHANE {
        return Err(Error::about(
            BOTTLE.name,
            "must be as C₁, twice the ethane on the bottle's label; or use the unit ppmC2",
        ));
    }
    findings.solve(&FACTOR_OF, factor, &[reading, bottle]);
    warn_of_copy(reading, bottle, findings);
    if given.choice(&IS_FIRST) {
        findings.does_not_apply(UNCHANGED);
    } else if let Some(last) = given.maybe(&LAST) {
        let change = CHANGE.is(difference(factor.si, last));
        findings.solve(&CHANGE_OF, change, &[factor, LAST.is(last)]);
        if !findings.check(UNCHANGED, change, Limit::PlusMinus(0.05)) {
            findings.note("Check the FID's flows and repeat; failing that, optimize it and determine a new factor, 1065.360(e)(2) to (4).");
        }
    } else {
        findings.not_checked(UNCHANGED, "there is no RF_last");
        findings.warn("Without RF_last this verifies nothing; give it, or choose a new factor as the purpose.");
    }
    against_water(given, bottle, findings)?;
    for (label, procedure) in [("Use in an emission test", "emission-test"), ("Work out NMHC", "hydrocarbons")] {
        findings.hand_off(Handoff::new(label, procedure, &[handed.is(factor.si)], &[]));
    }
    Ok(())
}

fn against_water(given: &Given, bottle: Term, findings: &mut Findings) -> Result<()> {
    if !given.has_table(&HUMIDIFIED) {
        humidified::does_not_apply(findings);
        return Ok(());
    }
    let rows = given.all_rows(&HUMIDIFIED, findings, |reading, findings| {
        let [water, wet] = reading.terms([&WATER, &WET_READING])?;
        let factor = response_factor(wet.si, bottle.si, water.si);
        findings.step(&WET_FACTOR_OF, FACTOR.is(factor), &[wet, bottle, water]);
        Ok((water.si, factor))
    })?;
    let mut levels = Vec::new();
    for Row { value: (water, factor), .. } in rows.iter().filter(|row| !row.is_omitted) {
        findings.screen(FACTOR.is(*factor), "the humidified readings and their units")?;
        levels.push(*water);
    }
    humidified::judge(&levels, given, findings)?;
    findings.table(&FACTORS, rows.iter().map(|row| row.with(&[WATER.is(row.value.0), FACTOR.is(row.value.1)])));
    let plot = Plot::new(FACTORS.title, &WATER, &FACTOR).omitting_from(HUMIDIFIED.name);
    findings.plot(plot.with(Series::of_rows("", &rows, |point| *point)));
    findings.note("The factor that is verified and handed over is that of the dry gas.");
    Ok(())
}
