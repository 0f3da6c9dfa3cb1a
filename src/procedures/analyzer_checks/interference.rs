//! What an analyzer reads on gases other than its own: 1065.350, 355, 357, 366, 369, 375 and 377.

use super::readings::{
    MEANS, gas, mean, moisture, note_if_above_recommended, warn_of_next_to_nothing, warn_of_steep_scaling,
};
use crate::cfr::analyzers::{LEAST_WATER_TO_SCALE, scaled_interference};
use crate::framework::prelude::*;
use crate::table::Cell;
use crate::vocabulary::exhaust::{IN_PPM, concentration};

/// 1065.357(d)(2) asks for approximately the most CO₂ expected, and gives no figure.
const NEARLY: f64 = 0.9;

const AT_STANDARD: Var<f64> = mean("x_std", "Mean of the analyzer's gas expected at the standard");
const WATER_USED: Var<f64> = moisture("x_H2Oused", "Water in the test gas");
const WATER_EXPECTED: Var<f64> = moisture("x_H2Oexp", "Most water expected at the analyzer");
const CO2_USED: Var<f64> = gas("x_CO2used", "CO₂ in the test gas").usually(1e-3, 0.25);
const CO2_EXPECTED: Var<f64> = CO2_USED.like("x_CO2exp", "Most CO₂ expected at the analyzer");
const READING: Var<f64> = concentration("x_meas", "Analyzer's reading of the test gas").usually(-1e-3, 1e-3);
const BY_WATER: Var<f64> = READING.like("x_byH2O", "Reading with water alone");
const BY_CO2: Var<f64> = READING.like("x_byCO2", "Reading with CO₂ alone");
const SPECIES: Var<f64> = Var::count("species", "Interfering gas").symbol("");
const USED: Var<f64> = gas("x_used", "In the test gas").usually(1e-6, 0.25);
const EXPECTED: Var<f64> = USED.like("x_exp", "Most expected in testing");
const ALONE: Var<f64> = READING.like("x_by", "Reading with that gas alone");
const SCALED: Var<f64> = READING.like("x_scaled", "Interference of that gas");
const TOTAL: Var<f64> = READING.like("interference", "Combined interference");
const LIMIT: Var<f64> = READING.like("limit", "Most that is allowed, either way");

#[derive(Clone, Copy, PartialEq)]
enum Tolerance {
    Fixed(f64),
    ShareOfStandard(f64),
}

/// The gases that a section tests with.
#[derive(Clone, Copy, PartialEq)]
enum Gases {
    Water,
    Co2,
    WaterAndCo2,
    WaterCo2AndCo,
    /// Water, and whichever others the analyzer's principle calls for.
    Chosen,
}

#[derive(Clone, Copy)]
struct Section {
    gases: Gases,
    tolerance: Tolerance,
    of_limit: &'static str,
    of_levels: &'static str,
    recommends_half: bool,
}

const fn section(gases: Gases, tolerance: Tolerance, of_limit: &'static str, of_levels: &'static str) -> Section {
    Section { gases, tolerance, of_limit, of_levels, recommends_half: true }
}

const SECTION: Choice<Section> = Choice::new(
    "section",
    "Analyzer",
    &[
        ("350", "CO₂ by NDIR, 1065.350"),
        ("355", "CO by NDIR, 1065.355"),
        ("357", "H₂O by FTIR, 1065.357"),
        ("366", "Hydrocarbons by FTIR, 1065.366"),
        ("369", "Alcohol, photoacoustic, 1065.369"),
        ("375", "N₂O, 1065.375"),
        ("377", "NH₃, 1065.377"),
    ],
    &[
        section(Gases::Water, Tolerance::Fixed(0.4e-3), "1065.350(c)", "1065.350(d)(2)"),
        section(Gases::WaterAndCo2, Tolerance::ShareOfStandard(0.02), "1065.355(c)", "1065.355(d)(2), (9)"),
        section(Gases::Co2, Tolerance::Fixed(0.4e-3), "1065.357(c)", "1065.357(d)(2)"),
        section(Gases::Chosen, Tolerance::ShareOfStandard(0.02), "1065.366(c)", "1065.375(d)(2), (9)"),
        section(Gases::WaterCo2AndCo, Tolerance::Fixed(0.5e-6), "1065.369(c)", "1065.375(d)(2), (9)"),
        section(Gases::Chosen, Tolerance::Fixed(1e-6), "1065.375(c)", "1065.375(d)(2), (9)"),
        Section {
            recommends_half: false,
            ..section(Gases::Chosen, Tolerance::Fixed(2e-6), "1065.377(c)", "1065.377(d)(2), (9)")
        },
    ],
);
const WITH_WATER: &[&str] = &["350", "355", "366", "369", "375", "377"];
const WITH_CO2: &[&str] = &["355", "357", "366", "369", "375", "377"];

#[derive(Clone, Copy, PartialEq)]
enum Runs {
    Together,
    Scaled,
    ScaledUpOnly,
}

const RUNS: Choice<Runs> = Choice::new(
    "runs",
    "The gases are run",
    &[
        ("together", "Together, or there is only one"),
        ("separate", "Separately, scaled to the levels expected"),
        ("unscaled", "Separately, never scaled down"),
    ],
    &[Runs::Together, Runs::Scaled, Runs::ScaledUpOnly],
);

/// 1065.355(d)(9) and 1065.377(d)(9) say the same.
static SCALED_OF: Equation = Equation::formula("1065.375(d)(9)", r"$x_by$ \cdot \frac$x_exp$$x_used$").in_units(IN_PPM);
static SUM_OF: Equation =
    Equation::stated("1065.375(d)(9)", r"\text{interference} = \sum x_{\text{scaled}i}").in_units(IN_PPM);
static AS_READ: Equation = Equation::formula("as read", "$x_meas$").in_units(IN_PPM);
static LIMIT_OF: Equation = Equation::formula("1065.355(c), 1065.366(c)", r"0.02 \cdot $x_std$").in_units(IN_PPM);

static OTHERS: TableSpec = TableSpec::optional(
    "others",
    "Other interfering gases",
    &[
        Column::required(&SPECIES).or_words(&["CO", "NO", "NO2", "N2O", "NH3", "SO2", "CH4", "C2H6", "C3H8", "other"]),
        Column::required(&USED),
        Column::required(&EXPECTED),
        Column::usual(&ALONE).or_blank(),
    ],
)
.read_whole()
.hint("Any besides water and CO₂; 1065.369 needs CO. Leave x_by empty where the gases are run together.");
static PARTS: ResultTable =
    ResultTable::new("gases", "Each gas's interference", &[&SPECIES.0, &USED.0, &EXPECTED.0, &ALONE.0, &SCALED.0]);

const SMALL: Criterion = Criterion::new("Combined interference", "1065.355(c)");
const STRONG_ENOUGH: Criterion = Criterion::new("Levels in the test gas", "1065.355(d)(2)");

pub static VERIFY: Procedure = Procedure {
    id: "interference",
    title: "Interference of other gases",
    paragraph: "1065.350 to 377",
    summary: "What water, CO2 and other gases make an NDIR, FTIR, photoacoustic, N2O or NH3 analyzer read: 1065.350, 1065.355, 1065.357, 1065.366, 1065.369, 1065.375 and 1065.377.",
    topic: Topic::Analyzers,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Analyzer, and what it meets in testing",
            &[
                Input::choice(&SECTION),
                Input::required(&AT_STANDARD).only_with(&SECTION, &["355", "366"]),
                Input::required(&WATER_EXPECTED).only_with(&SECTION, WITH_WATER),
                Input::optional(&CO2_EXPECTED).only_with(&SECTION, WITH_CO2),
            ],
        )
        .of_set_up(),
        Group::new(
            "Test gas and readings",
            &[
                Input::required(&WATER_USED).only_with(&SECTION, WITH_WATER),
                Input::optional(&CO2_USED).only_with(&SECTION, WITH_CO2),
                Input::choice(&RUNS),
                Input::required(&READING).only_with(&RUNS, &["together"]),
                Input::required(&BY_WATER).only_with(&RUNS, &["separate", "unscaled"]),
                Input::optional(&BY_CO2).only_with(&RUNS, &["separate", "unscaled"]),
            ],
        )
        .hint(MEANS),
    ],
    tables: &[&OTHERS],
    outputs: &[&TOTAL.0, &LIMIT.0],
    result_tables: &[&PARTS],
    criteria: &[SMALL, STRONG_ENOUGH],
    examples: &[
        Example::sample(
            "Water on a CO₂ analyzer",
            &[("x_H2Oexp", "0.0086 mol/mol"), ("x_H2Oused", "0.012 mol/mol"), ("x_meas", "0.06 mmol/mol")],
        ),
        Example::sample(
            "Three gases on an N₂O analyzer, separately",
            &[
                ("section", "375"),
                ("runs", "separate"),
                ("x_H2Oexp", "0.06 mol/mol"),
                ("x_CO2exp", "4 %"),
                ("x_H2Oused", "0.03 mol/mol"),
                ("x_CO2used", "5 %"),
                ("x_byH2O", "0.08 umol/mol"),
                ("x_byCO2", "0.15 umol/mol"),
            ],
        )
        .tables(&[("others", "species,x_used (umol/mol),x_exp (umol/mol),x_by (umol/mol)\nCO,500,300,0.11\n")]),
    ],
    compute: verify,
};

/// One gas of the test.
struct Interferent<'a> {
    name: &'a str,
    used: Term,
    expected: Term,
    /// `None` where the gases are run together.
    alone: Option<Term>,
}

impl<'a> Interferent<'a> {
    fn of(
        name: &'a str,
        reading: Reading,
        [used, expected, alone]: [&'static Var<f64>; 3],
        runs: Runs,
    ) -> Result<Self> {
        let [expected, used] = reading.terms([expected, used])?;
        Ok(Self { name, used, expected, alone: (runs != Runs::Together).then(|| reading.term(alone)).transpose()? })
    }
}

const WATER: &str = "H2O";

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    let (section, runs) = (given.choice(&SECTION), given.choice(&RUNS));
    if runs != Runs::Together && matches!(section.gases, Gases::Water | Gases::Co2) {
        return Err(Error::about(
            RUNS.variable.name,
            "must be together, since this section has one gas and no scaling",
        ));
    }
    let limit = match section.tolerance {
        Tolerance::Fixed(limit) => limit,
        Tolerance::ShareOfStandard(share) => {
            let at_standard = given.term(&AT_STANDARD)?;
            findings.step(&LIMIT_OF, LIMIT.is(share * at_standard.si), &[at_standard]);
            share * at_standard.si
        }
    };
    let gases = interferents(section, runs, given, findings)?;
    let total = if runs == Runs::Together {
        let reading = given.term(&READING)?;
        warn_of_next_to_nothing(reading, limit, findings);
        findings.step(&AS_READ, TOTAL.is(reading.si), &[reading]);
        TOTAL.is(reading.si)
    } else {
        for alone in gases.iter().filter_map(|gas| gas.alone) {
            warn_of_next_to_nothing(alone, limit, findings);
        }
        sum(&gases, runs, findings)
    };
    findings.outputs([total, LIMIT.is(limit)]);
    findings.check(SMALL.under(section.of_limit), total, Limit::PlusMinus(limit));
    if section.recommends_half {
        note_if_above_recommended(total, limit, findings);
    }
    check_levels(section, &gases, findings);
    Ok(())
}

fn interferents<'a>(
    section: Section,
    runs: Runs,
    given: &'a Given<'a>,
    findings: &mut Findings,
) -> Result<Vec<Interferent<'a>>> {
    let mut gases = Vec::new();
    if section.gases != Gases::Co2 {
        gases.push(Interferent::of(WATER, given.reading(), [&WATER_USED, &WATER_EXPECTED, &BY_WATER], runs)?);
    }
    let of_co2 = [&CO2_USED, &CO2_EXPECTED, &BY_CO2];
    let has_co2 = match section.gases {
        Gases::Water => false,
        Gases::Chosen => of_co2.iter().any(|var| given.has(var)),
        _ => true,
    };
    if has_co2 {
        gases.push(Interferent::of("CO2", given.reading(), of_co2, runs)?);
    } else if section.gases == Gases::Chosen {
        findings.warn("The test gas has no CO₂, which suits only an engine whose exhaust has none.");
    }
    if matches!(section.gases, Gases::Chosen | Gases::WaterCo2AndCo) {
        gases.extend(given.values(&OTHERS, findings, |reading, _| match reading.cell(&SPECIES) {
            Some(Cell::Word(name)) => Interferent::of(name, reading, [&USED, &EXPECTED, &ALONE], runs),
            _ => Err(Error::about(SPECIES.name, "must be a gas's formula, such as CO, or the word other")),
        })?);
    }
    Ok(gases)
}

fn sum(gases: &[Interferent], runs: Runs, findings: &mut Findings) -> Term {
    let (mut total, mut rows) = (TOTAL.is(0.0), Vec::new());
    for (gas, alone) in gases.iter().filter_map(|gas| Some((gas, gas.alone?))) {
        let (used, expected, mut scaled) = (gas.used.si, gas.expected.si, alone.si);
        if runs == Runs::Scaled || used < expected {
            scaled = scaled_interference(alone.si, expected, used);
            let terms = [ALONE.is(alone.si), EXPECTED.is(expected), USED.is(used)];
            findings.worked_for(gas.name, |findings| findings.step(&SCALED_OF, SCALED.is(scaled), &terms));
            warn_of_steep_scaling(gas.expected, gas.used, findings);
        }
        total.si += scaled;
        rows.push([&[Cell::Word(gas.name)], &[used, expected, alone.si, scaled].map(Cell::Number)[..]].concat());
    }
    findings.step(&SUM_OF, total, &[]);
    findings.table_of_cells(&PARTS, rows);
    total
}

fn check_levels(section: Section, gases: &[Interferent], findings: &mut Findings) {
    let case = |name: &str| STRONG_ENOUGH.named(format!("{name} in the test gas")).under(section.of_levels);
    for gas in gases {
        let least = match section.gases {
            Gases::Co2 => NEARLY * gas.expected.si,
            _ if gas.name == WATER && gas.alone.is_some() => gas.expected.si.min(LEAST_WATER_TO_SCALE),
            _ => gas.expected.si,
        };
        findings.check(case(gas.name), gas.used, Limit::AtLeast(least));
    }
    if section.gases == Gases::WaterCo2AndCo && gases.iter().all(|gas| gas.name != "CO") {
        findings.not_shown(case("CO"), "a row for CO among the other gases");
    }
}
