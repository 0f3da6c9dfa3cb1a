//! The methane and ethane that get through a nonmethane cutter, 1065.365.

use super::humidified::{self, COVERED, ENOUGH_LEVELS, WATER};
use super::readings::{MEANS, gas, warn_of_copy};
use crate::cfr::analyzers::response_factor;
use crate::framework::prelude::*;
use crate::support::sorting::sort_numbers;
use crate::vocabulary::analyzer::{METHOD as METHANE_FROM, PF_C2H6, PF_CH4};
use crate::vocabulary::exhaust::{IN_PPM, concentration};

/// 1065.365(c) recommends less.
const MOST_ETHANE: f64 = 0.02;
/// How far a FID's zero may put a factor below 0. It is the zero tolerance of 1065.362(d)(6).
const ZERO_ERROR: f64 = 0.005;

const METHANE_BOTTLE: Var<f64> = gas("x_CH4ref", "Methane bottle, for humidified readings").usually(1e-6, 0.05);
const METHANE_CUT: Var<f64> = METHANE_BOTTLE.like("x_CH4cutter", "Methane through the cutter");
const METHANE_BYPASSED: Var<f64> = METHANE_BOTTLE.like("x_CH4bypass", "Methane bypassing it");
const METHANE_WET: Var<f64> = METHANE_BOTTLE.like("x_CH4wet", "Humidified methane through the cutter");
const ETHANE_BOTTLE: Var<f64> = METHANE_BOTTLE.like("x_C2H6ref", "Ethane bottle, as C₁");
const ETHANE_CUT: Var<f64> =
    concentration("x_C2H6cutter", "Ethane through the cutter").usually(-1e-6, 1e-3).usually_reaching(1e-8);
const ETHANE_BYPASSED: Var<f64> = METHANE_BOTTLE.like("x_C2H6bypass", "Ethane bypassing it");
const ETHANE_WET: Var<f64> = ETHANE_CUT.like("x_C2H6wet", "Humidified ethane through the cutter");

/// What the FID is spanned on, and how.
#[derive(Clone, Copy, PartialEq)]
enum Span {
    MethaneThrough,
    PropaneBypassing,
    MethaneBypassing,
}

const METHOD: Choice<Span> = Choice::new(
    "method",
    "The FID is spanned on",
    &[
        ("nmc-d", "Methane, through the cutter: (d)"),
        ("nmc-e", "Propane, bypassing the cutter: (e)"),
        ("nmc-f", "Methane, bypassing the cutter: (f)"),
    ],
    &[Span::MethaneThrough, Span::PropaneBypassing, Span::MethaneBypassing],
);
const IS_GASEOUS: Choice<bool> = Choice::new(
    "fuels",
    "Engines tested",
    &[("liquid", "None burns a gaseous fuel"), ("gaseous", "Gaseous-fueled, dual- or flexible-fuel too")],
    &[false, true],
);

static METHANE_OF: Equation =
    Equation::formula("1065.365(e)(11), (f)(14)", r"\frac$x_CH4cutter$$x_CH4bypass$").in_units(IN_PPM);
static METHANE_IS_ONE: Equation = Equation::stated("1065.365(d)(10)", r"\text{RFPF}_\text{CH4} = 1");
static ETHANE_OF: Equation =
    Equation::formula("1065.365(e)(10)", r"\frac$x_C2H6cutter$$x_C2H6bypass$").in_units(IN_PPM);
static WITH_RESPONSE: Equation =
    Equation::formula("1065.365(d)(9), (f)(9)", r"\frac$x_C2H6cutter$$x_C2H6ref$").in_units(IN_PPM);
static WET_METHANE_OF: Equation =
    Equation::formula("1065.365(d)(10)", r"\frac$x_CH4wet${$x_CH4ref$ \cdot (1 - $x_H2O$)}");
static WET_ETHANE_OF: Equation =
    Equation::formula("1065.365(d)(9)", r"\frac$x_C2H6wet${$x_C2H6ref$ \cdot (1 - $x_H2O$)}");

static HUMIDIFIED: TableSpec = TableSpec::optional(
    "humidified",
    "Readings of humidified gas",
    &[Column::required(&WATER), Column::required(&METHANE_WET), Column::required(&ETHANE_WET)],
)
.hint("For the factors against water under (d), which a gaseous fuel needs.");
/// With the columns of the emission test's table, and no others.
static FACTORS: ResultTable = ResultTable::new("factors", "Factors against water", &[&WATER.0, &PF_CH4.0, &PF_C2H6.0]);

pub static PENETRATION: Procedure = Procedure {
    id: "cutter-penetration",
    title: "Nonmethane cutter penetration",
    paragraph: "1065.365",
    summary: "The factors of an NMC for methane and ethane, in each of its three configurations, and against water.",
    topic: Topic::Analyzers,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Cutter and gases",
            &[
                Input::choice(&METHOD),
                Input::choice(&IS_GASEOUS),
                Input::required(&ETHANE_BOTTLE).only_with(&METHOD, &["nmc-d", "nmc-f"]),
                Input::optional(&METHANE_BOTTLE).only_with(&METHOD, &["nmc-d"]),
            ],
        )
        .hint("Ethane counts twice: type a bottle of 50 ppm as 50 ppmC2, or as 100 ppm.")
        .of_set_up(),
        Group::new(
            "Readings of dry gas",
            &[
                Input::required(&ETHANE_CUT),
                Input::required(&ETHANE_BYPASSED).only_with(&METHOD, &["nmc-e"]),
                Input::required(&METHANE_CUT).only_with(&METHOD, &["nmc-e", "nmc-f"]),
                Input::required(&METHANE_BYPASSED).only_with(&METHOD, &["nmc-e", "nmc-f"]),
            ],
        )
        .hint(MEANS),
        humidified::RANGE,
    ],
    tables: &[&HUMIDIFIED],
    outputs: &[&PF_CH4.0, &PF_C2H6.0],
    result_tables: &[&FACTORS],
    criteria: &[ENOUGH_LEVELS, COVERED],
    examples: &[
        Example::sample(
            "Spanned on propane, bypassing it",
            &[
                ("method", "nmc-e"),
                ("x_C2H6cutter", "2.7 umol/mol"),
                ("x_C2H6bypass", "182.4 umol/mol"),
                ("x_CH4cutter", "93.1 umol/mol"),
                ("x_CH4bypass", "98.5 umol/mol"),
            ],
        ),
        Example::sample(
            "For natural gas, against water",
            &[
                ("fuels", "gaseous"),
                ("x_C2H6ref", "180 umol/mol"),
                ("x_CH4ref", "900 umol/mol"),
                ("x_C2H6cutter", "1.9 umol/mol"),
                ("x_H2Omin", "0.02 mol/mol"),
                ("x_H2Omax", "0.15 mol/mol"),
            ],
        )
        .tables(&[(
            "humidified",
            "x_H2O (mol/mol),x_CH4wet (umol/mol),x_C2H6wet (umol/mol)\n\
             0.01,897,2.3\n0.05,876,3.4\n0.09,849,4.2\n0.13,817,4.8\n0.17,783,5.2\n",
        )]),
    ],
    compute: determine,
};

fn determine(given: &Given, findings: &mut Findings) -> Result<()> {
    let (span, is_gaseous) = (given.choice(&METHOD), given.choice(&IS_GASEOUS));
    if span != Span::MethaneThrough && (is_gaseous || given.has_table(&HUMIDIFIED)) {
        let why = if is_gaseous { "a gaseous-fueled engine" } else { "factors against water" };
        return Err(Error::about(METHOD.variable.name, format!("must be nmc-d for {why}, 1065.365(d)")));
    }
    let dry = dry_factors(span, given, findings)?;
    let mut to_test = Handoff::new("Use in an emission test", "emission-test", &dry, &[]).with_table("cutter", "");
    let mut constant = Some(dry);
    if given.has_table(&HUMIDIFIED) {
        constant = against_water(given, findings)?;
        to_test = Handoff::new(to_test.label, to_test.procedure, &[], &[&PF_CH4, &PF_C2H6])
            .with_table("cutter", FACTORS.name);
    } else if is_gaseous {
        findings.not_shown(ENOUGH_LEVELS.under("1065.365(d)(9)"), "readings of humidified gas, for a gaseous fuel");
        findings.does_not_apply(COVERED);
    } else {
        humidified::does_not_apply(findings);
    }
    let to_form = constant.map(|factors| Handoff::new("Work out NMHC", "hydrocarbons", &factors, &[]));
    for handoff in [Some(to_test), to_form].into_iter().flatten() {
        findings.hand_off(handoff.setting(METHANE_FROM.variable.name, given.chosen(&METHOD)));
    }
    Ok(())
}

fn dry_factors(span: Span, given: &Given, findings: &mut Findings) -> Result<[Term; 2]> {
    let (equation, whole) =
        if span == Span::PropaneBypassing { (&ETHANE_OF, &ETHANE_BYPASSED) } else { (&WITH_RESPONSE, &ETHANE_BOTTLE) };
    let [whole, cut] = given.terms([whole, &ETHANE_CUT])?;
    let (mut methane, ethane) = (PF_CH4.is(1.0), PF_C2H6.is(cut.si / whole.si));
    findings.solve(equation, ethane, &[cut, whole]);
    if span == Span::MethaneThrough {
        findings.solve(&METHANE_IS_ONE, methane, &[]);
    } else {
        let [cut, bypassed] = given.terms([&METHANE_CUT, &METHANE_BYPASSED])?;
        methane.si = cut.si / bypassed.si;
        findings.solve(&METHANE_OF, methane, &[cut, bypassed]);
        warn_of_copy(cut, bypassed, findings);
        if methane.si > 1.01 {
            findings.warn("More methane is read through the cutter than around it; check the order of the readings.");
        }
    }
    if !Limit::Below(MOST_ETHANE).allows(ethane.si) {
        findings.warn("The factor for ethane is not below the 0.02 that 1065.365(c) recommends; adjust the cutter's temperature, or replace its catalyst.");
    }
    usable(methane.si, ethane.si, ETHANE_CUT.name, findings)
}

/// The factors as other forms take them. `of_ethane` names the reading that a refusal is about.
fn usable(methane: f64, ethane: f64, of_ethane: &'static str, findings: &mut Findings) -> Result<[Term; 2]> {
    if ethane < -ZERO_ERROR {
        return Err(Error::about(of_ethane, "is too far below zero; zero the FID and read it again"));
    } else if ethane >= methane {
        return Err(Error::about(
            of_ethane,
            "a cutter must pass less ethane than methane; check the readings and their units",
        ));
    } else if ethane <= 0.0 {
        findings.warn(
            "Ethane through the cutter reads zero or less, so its factor is handed over as 0; check the FID's zero.",
        );
    }
    let factors = [PF_CH4.is(methane), PF_C2H6.is(ethane.max(0.0))];
    factors.iter().try_for_each(|factor| findings.screen(*factor, "the readings and their units"))?;
    Ok(factors)
}

/// Where there is one level only, its factors.
fn against_water(given: &Given, findings: &mut Findings) -> Result<Option<[Term; 2]>> {
    let [methane_bottle, ethane_bottle] = given.terms([&METHANE_BOTTLE, &ETHANE_BOTTLE])?;
    let rows = given.rows(&HUMIDIFIED, findings, |reading, findings| {
        let [water, methane, ethane] = reading.terms([&WATER, &METHANE_WET, &ETHANE_WET])?;
        let of_methane = response_factor(methane.si, methane_bottle.si, water.si);
        let of_ethane = response_factor(ethane.si, ethane_bottle.si, water.si);
        findings.step(&WET_METHANE_OF, PF_CH4.is(of_methane), &[methane, methane_bottle, water]);
        findings.step(&WET_ETHANE_OF, PF_C2H6.is(of_ethane), &[ethane, ethane_bottle, water]);
        Ok([water.si, of_methane, of_ethane])
    })?;
    let (mut table, mut levels) = (Vec::new(), Vec::new());
    for Row { id, value: [water, methane, ethane], .. } in &rows {
        let factors = usable(*methane, *ethane, ETHANE_WET.name, findings);
        let [methane, ethane] = factors.map_err(|error| error.in_table(HUMIDIFIED.name).in_row(*id))?;
        table.push(vec![WATER.is(*water), methane, ethane]);
        levels.push(*water);
    }
    sort_numbers(&mut levels);
    if levels.windows(2).any(|pair| pair[0] == pair[1]) {
        return Err(
            Error::about(WATER.name, "is the same in two rows; keep one row to a level").in_table(HUMIDIFIED.name)
        );
    }
    humidified::judge(&levels, given, findings)?;
    for (title, factor, column) in [("Methane against water", &PF_CH4, 1), ("Ethane against water", &PF_C2H6, 2)] {
        let points = Series::of_rows("", &rows, |row| (row[0], row[column]));
        findings.plot(Plot::new(title, &WATER, factor).with(points));
    }
    let only = if let [row] = &table[..] { Some([row[1], row[2]]) } else { None };
    findings.table(&FACTORS, table);
    Ok(only)
}
