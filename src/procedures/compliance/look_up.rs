//! The standards themselves, with no result to hold to them.

use super::applicable::{self, WITHIN_CAP};
use super::category::{self, GRAMS_PER_KILOWATT_HOUR, SELECTED_CO};
use super::pollutants::{COUNT, OUTPUTS, POLLUTANTS};
use crate::cfr::standards::spark::{Formula, OF_DUTY_CYCLES, OF_FIELD_TESTS};
use crate::framework::prelude::*;
use crate::procedures::mass_and_work::standard::MET;
use crate::units::UnitSystem;
use crate::vocabulary::exhaust::IN_GRAMS;
use crate::vocabulary::results::STANDARD;

pub static LOOK_UP: Procedure = Procedure {
    id: "emission-standards",
    title: "Look up the standards",
    paragraph: "1036.104",
    summary: "The duty-cycle standards of an engine's category, with any family emission limits held to their caps.",
    topic: Topic::Compliance,
    editions: Editions::AsOfApril2024,
    groups: &[category::GROUP],
    outputs: OUTPUTS.split_at(2 * COUNT).1,
    criteria: &[MET, WITHIN_CAP],
    examples: &[Example::printed(
        "1036.104(c)(3)",
        "An FEL scaled to the SET; the printed one is above its cap",
        &[
            ("standards", "1036-set"),
            ("service_class", "medium"),
            ("model_year", "2029"),
            ("FEL_NOx", "121 mg/(hp*hr)"),
        ],
        &[Printed::new("std_NOx", "121 mg/(hp*hr)")],
    )],
    compute: look_up,
    ..Procedure::BASE
};

fn look_up(given: &Given, findings: &mut Findings) -> Result<()> {
    let set = applicable::leading(given, findings)?.ok_or_else(applicable::no_category)?;
    for pollutant in &POLLUTANTS {
        if let Some(own) = applicable::of(given, Some(&set), (pollutant.name, &pollutant.standard), findings)? {
            own.settled(findings);
            own.standard.output(&pollutant.standard, own.standard.figure, findings);
        }
    }
    findings.hand_off(applicable::handoff(given, "Hold results to these standards"));
    Ok(())
}

const TESTING: Choice<Formula> = Choice::new(
    "testing",
    "Kind of test",
    &[("duty-cycle", "Transient or steady-state"), ("field", "Field")],
    &[OF_DUTY_CYCLES, OF_FIELD_TESTS],
);
const LEVEL: Var<f64> = STANDARD.like("e_HCNOx", "Level of HC+NOx that just meets the formula");
const HC_NOX: Var<f64> = STANDARD.like("std_HCNOx", "Highest HC+NOx standard").symbol("").digits(3);
const CO: Var<f64> = STANDARD.like("std_CO", "CO standard").symbol("").digits(3);
const PRODUCT: Var<f64> = Var::new("L", "Limit of the formula", &kind::NUMBER);
const EXPONENT: Var<f64> = Var::new("n", "Exponent of the formula", &kind::NUMBER);

static FORMULA: Equation = Equation::formula("1048.101", r"\frac{$L$}{$CO_selected$^$n$}").in_units(IN_GRAMS);
static EACH_PAIR: ResultTable = ResultTable::new("pairs", "Pairs of standards", &[&HC_NOX.0, &CO.0]);

pub static PAIRS: Procedure = Procedure {
    id: "standard-pairs",
    title: "HC+NOx and CO pairs of large spark-ignition engines",
    paragraph: "1048.101",
    summary: "The highest HC+NOx standard that may be selected beside each level of CO.",
    topic: Topic::Compliance,
    editions: Editions::AsOfApril2024,
    groups: &[Group::new("Selection", &[Input::choice(&TESTING), Input::required(&SELECTED_CO).form(Form::List)])],
    result_tables: &[&EACH_PAIR],
    examples: &[
        Example::printed(
            "1048.101(a)(3)",
            "Pairs for duty cycles",
            &[("CO_selected", "4.4; 5.6; 7.9; 11.1; 15.5; 20.6 g/(kW*hr)")],
            &[Printed::new("pairs.std_HCNOx", "2.7; 2.2; 1.7; 1.3; 1.0; 0.8 g/(kW*hr)")],
        ),
        Example::printed(
            "1048.101(c)(3)",
            "Pairs for field tests",
            &[("testing", "field"), ("CO_selected", "6.5; 8.5; 11.7; 16.8; 23.1; 31.0 g/(kW*hr)")],
            &[Printed::new("pairs.std_HCNOx", "3.8; 3.1; 2.4; 1.8; 1.4; 1.1 g/(kW*hr)")],
        ),
    ],
    compute: pairs,
    ..Procedure::BASE
};

fn pairs(given: &Given, findings: &mut Findings) -> Result<()> {
    let (formula, mut rows) = (given.choice(&TESTING), Vec::new());
    given.require(&SELECTED_CO)?;
    for level in given.list(&SELECTED_CO).unwrap_or_default() {
        let in_grams = level * GRAMS_PER_KILOWATT_HOUR;
        let pair = formula.pair(in_grams).map_err(|error| error.of(SELECTED_CO.name))?;
        if rows.is_empty() {
            let terms = [PRODUCT.is(formula.product), SELECTED_CO.is(level), EXPONENT.is(formula.exponent)];
            findings.step(&FORMULA, LEVEL.is(formula.hc_nox(in_grams) / GRAMS_PER_KILOWATT_HOUR), &terms);
        }
        let [hc_nox, co] = pair.map(|figure| figure.parse().unwrap_or(f64::NAN) / GRAMS_PER_KILOWATT_HOUR);
        rows.push(vec![HC_NOX.is(hc_nox), CO.is(co)]);
    }
    findings.unit_system = Some(UnitSystem::Si);
    findings.table(&EACH_PAIR, rows);
    Ok(())
}
