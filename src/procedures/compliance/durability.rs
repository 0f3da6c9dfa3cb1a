//! Deterioration factors from the results of durability tests.

use super::aging::TOTAL;
use super::applicable::{self, WITHIN_CAP, fuel_adjustment};
use super::category::{self, Category, STANDARDS};
use super::durability_fit::{
    BY_PEAK, CO, COLUMNS, ENGINE, Engine, HC, KINDS_OF_HC, MOST_ENGINES, NOX, OF_SUM, PM, POINTS, Subject, Test,
};
use super::durability_plan::{self, AGE, COVERED, ENOUGH, Plan, RUN_IN, SPACED};
use super::factors::FOR_COMPLIANCE;
use super::pollutants::{POLLUTANTS, TYPED};
use crate::cfr::standards::set::{Part, Pollutant, Standards};
use crate::framework::prelude::*;
use crate::procedures::mass_and_work::standard::MET;

pub static DETERIORATION: Procedure = Procedure {
    id: "deterioration-factor",
    title: "Deterioration factors",
    paragraph: "1039.245",
    summary: "Each pollutant's factor from durability tests, by the rule of the engine's part.",
    topic: Topic::Compliance,
    editions: Editions::AsOfApril2024,
    groups: &[
        category::GROUP,
        durability_plan::GROUP,
        Group::new(
            "Kind of factor",
            &[
                Input::choice(&NOX.kind),
                Input::choice(&HC.kind),
                Input::choice(&PM.kind),
                Input::choice(&CO.kind),
                Input::choice(&BY_PEAK),
            ],
        )
        .hint("Parts 1048 and 1054 have multiplicative factors, and the others additive ones."),
        TYPED,
    ],
    tables: &[&POINTS],
    outputs: &[&NOX.factor.0, &HC.factor.0, &OF_SUM.0, &PM.factor.0, &CO.factor.0, &TOTAL.0],
    result_tables: &[&FOR_COMPLIANCE],
    criteria: &[ENOUGH, SPACED, COVERED, RUN_IN, MET, WITHIN_CAP],
    examples: &[Example::sample(
        "A nonroad diesel, run for half its life",
        &[("standards", "1039"), ("P_engine", "90 kW"), ("useful_life", "8000 hr"), ("kind_NOx", "multiplicative")],
    )
    .tables(&[(
        "points",
        "hours (hr),NOx (g/(kW*hr)),NMHC (g/(kW*hr)),PM (g/(kW*hr)),CO (g/(kW*hr))\n\
         125,0.212,0.021,0.0081,0.31\n1400,0.229,0.024,0.0086,0.36\n2700,0.236,0.025,0.0088,0.37\n4000,0.255,0.029,0.0095,0.43\n",
    )])],
    compute: find,
};

fn places_of(pollutant: Pollutant) -> &'static [usize] {
    match pollutant {
        Pollutant::Nox => &[0],
        Pollutant::Pm => &[2],
        Pollutant::Co => &[3],
        _ if pollutant.is_sum() => &[0, 1],
        _ => &[1],
    }
}

fn tests(given: &Given, set: &Standards, findings: &mut Findings) -> Result<Vec<Row<Test>>> {
    let added = [0.0, 0.0, fuel_adjustment(Some(set), Pollutant::Pm.name(), findings)?, 0.0];
    let is_regulated = |place: usize| set.listed.iter().any(|own| places_of(own.pollutant).contains(&place));
    let own_kind = KINDS_OF_HC.iter().find(|own| own.name.strip_prefix("e_") == Some(set.hydrocarbons().name()));
    let rows = given.all_rows(&POINTS, findings, |reading, _| {
        let measured = |place: usize| match own_kind.filter(|own| place == 1 && reading.has(own)) {
            Some(own) => reading.maybe(own),
            None => reading.maybe(&COLUMNS[place].column),
        };
        let result = |place: usize| is_regulated(place).then(|| Some(measured(place)? + added[place]))?;
        let (engine, age) = (reading.maybe(&ENGINE).unwrap_or(1.0), reading.get(&AGE)?.to_si());
        Ok(Test { engine, age, results: [0, 1, 2, 3].map(result) })
    })?;
    for pair in rows.windows(2).filter(|pair| !pair[0].is_omitted && !pair[1].is_omitted) {
        let (before, own) = (&pair[0].value, &pair[1].value);
        if (before.age, before.results) == (own.age, own.results) {
            findings.warn("A test is in two rows, and so counts twice; check that it was repeated.");
        } else if before.engine == own.engine && own.age < before.age {
            findings.warn("The tests of an engine are not in the order of their hours; check that none are swapped.");
        }
    }
    Ok(rows)
}

fn find(given: &Given, findings: &mut Findings) -> Result<()> {
    let set = applicable::leading(given, findings)?.ok_or_else(applicable::no_category)?;
    if Category::of(given) == Category::OceanGoing {
        return Err(Error::about(
            STANDARDS.variable.name,
            "Category 3 has its factors from an engineering analysis, 1042.240(e)",
        ));
    }
    let (plan, rows) = (Plan::of(given, &set, findings)?, tests(given, &set, findings)?);
    let mut engines = Vec::new();
    for number in 1..=MOST_ENGINES {
        let own: Vec<_> = rows.iter().filter(|row| row.value.engine == f64::from(number)).collect();
        let ages: Vec<f64> = own.iter().filter(|row| !row.is_omitted).map(|row| row.value.age).collect();
        if !ages.is_empty() {
            let label = if own.len() == rows.len() { String::new() } else { format!(" of engine {number}") };
            let span = plan.span(given, &ages, &label, findings).map_err(|error| error.in_table(POINTS.name))?;
            engines.push(Engine { label, rows: own, span });
        }
    }
    let mut table = Vec::new();
    for pollutant in set.listed.iter().map(|own| own.pollutant) {
        let named = &POLLUTANTS[pollutant as usize];
        let Some(applicable) = applicable::of(given, Some(&set), (named.name, &named.standard), findings)? else {
            continue;
        };
        let whole = Subject { name: named.name, places: places_of(pollutant) };
        if whole.level(&rows[0].value).is_none() {
            findings
                .not_checked(applicable.case(), format!("the tests have no {}", named.name.replace('+', " or no ")));
            continue;
        }
        whole.check_tests(&rows, &engines, &applicable, findings)?;
        // Only Part 1054 has a factor of the sum, and only from tests that cover the useful life.
        let subjects = match set.part == Part::Part1054 && engines.iter().all(|engine| engine.span.is_whole) {
            true => vec![whole],
            false => named
                .name
                .split('+')
                .zip(whole.places.chunks(1))
                .map(|(name, places)| Subject { name, places })
                .collect(),
        };
        for subject in subjects {
            let factors = subject.factor(given, set.part, &engines, &applicable, findings)?;
            table.push(factors.cells(subject.name, None));
        }
    }
    if table.is_empty() {
        return Err(Error::new("needs the results of a pollutant that has a standard").in_table(POINTS.name));
    }
    findings.table_of_cells(&FOR_COMPLIANCE, table);
    findings.hand_off(
        applicable::handoff(given, "Apply these factors to results").with_table("factors", FOR_COMPLIANCE.name),
    );
    Ok(())
}
