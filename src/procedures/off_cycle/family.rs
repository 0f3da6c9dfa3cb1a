//! An engine family's verdict from its engines' off-cycle results, 1036.425 and 1036.150(z).

use super::inputs::{
    CLASS, CO, FEL, FIGURES, Figure, HC, IDLE_NOX, IS_IN_USE, MEAN_AMBIENT, MODEL_YEAR, NOX, PM, column,
};
use super::limits;
use crate::cfr::off_cycle::family::{Decision, decide, has_alternate_criteria};
use crate::framework::ROW;
use crate::framework::prelude::*;
use crate::procedures::compliance::applicable::WITHIN_CAP;
use crate::table::Cell;

const TESTED: Var<f64> = Var::count("engines", "Engines that the verdict rests on").symbol("N");
const FAILING: Var<f64> = Var::count("failing", "Of those, engines over a limit").symbol("");
const COMPLIES: Var<f64> = Var::count("complies", "Complies fully").symbol("");

const REQUIRED: Column = Column::required(&MEAN_AMBIENT);
const USUAL: Column = Column::usual(&MEAN_AMBIENT);
static ENGINES: TableSpec = TableSpec::required(
    "engines",
    "Engines",
    &[
        REQUIRED,
        column(&IDLE_NOX.result, REQUIRED),
        column(&NOX.result, REQUIRED),
        column(&CO.result, USUAL),
        column(&HC.result, USUAL),
        column(&PM.result, USUAL),
    ],
)
.read_whole()
.hint("One row to an engine, in the order of testing, from valid tests with enough windows in both bins.");
static EACH: ResultTable = ResultTable::new(
    "engines",
    "Each engine",
    &[&ROW.0, &COMPLIES.0, &IDLE_NOX.result, &IDLE_NOX.limit, &NOX.result, &NOX.limit],
);

const FEW_FAIL: Criterion = Criterion::new("Engines over a limit", "1036.425");
const MEAN_MET: Criterion = Criterion::new("Mean of the engines", "1036.425(c)");

pub static FAMILY: Procedure = Procedure {
    id: "off-cycle-family",
    title: "Off-cycle verdict of an engine family",
    paragraph: "1036.425",
    summary: "Whether a family passes on the engines tested in use so far, or how many more it takes.",
    topic: Topic::Compliance,
    editions: Editions::AsOfApril2024,
    groups: &[Group::new(
        "Family",
        &[Input::choice(&CLASS), Input::required(&MODEL_YEAR), Input::choice(&IS_IN_USE), Input::optional(&FEL)],
    )
    .hint("Model years 2027 and 2028 are judged by 1036.150(z).")
    .of_set_up()],
    tables: &[&ENGINES],
    outputs: &[&TESTED.0, &FAILING.0, &IDLE_NOX.result, &NOX.result, &HC.result, &PM.result, &CO.result],
    result_tables: &[&EACH],
    criteria: &[FEW_FAIL, MEAN_MET, WITHIN_CAP],
    examples: &[Example::sample(
        "Six engines, of which one fails",
        &[("service_class", "heavy"), ("model_year", "2029")],
    )
    .tables(&[(
        "engines",
        "T_amb (degC),NOx_bin1 (g/hr),e_NOx_bin2 (mg/(hp*hr)),e_CO_bin2 (g/(hp*hr))\n\
         21.5,6.2,51,0.8\n27.0,7.9,83,1.1\n14.2,9.4,88,0.9\n24.1,5.5,47,0.7\n18.8,8.1,62,1.3\n22.6,6.8,55,0.9\n",
    )])],
    compute: judge,
};

/// One engine's result for each figure that was measured, and its limit.
type Results = Vec<(f64, f64)>;

fn judge(given: &Given, findings: &mut Findings) -> Result<()> {
    let engine = limits::engine_with_standards(given, findings)?;
    let is_alternate = has_alternate_criteria(given.get(&MODEL_YEAR)?) && given.choice(&IS_IN_USE);
    let measured: Vec<&'static Figure> =
        FIGURES.into_iter().filter(|own| given.has_column(&ENGINES, &own.result)).collect();
    let rows = given.rows(&ENGINES, findings, |reading, findings| {
        let (ambient, mut results) = (limits::mean_ambient(reading)?, Results::new());
        for figure in &measured {
            let (result, limit) =
                (reading.term(&figure.result)?.si, limits::limit(figure, engine, ambient, findings).si);
            limits::screen(figure.title, result, limit, findings);
            limits::warn_if_rounding_decides(figure, (result, limit), findings);
            results.push((result, limit));
        }
        Ok(results)
    })?;
    if given.left_out(&ENGINES, findings) > 0 {
        findings.warn("An engine is left out. The verdict stands only if its test was void.");
    }
    let is_repeat = |index: usize| rows[..index].iter().any(|earlier| earlier.value == rows[index].value);
    if let Some(index) = (0..rows.len().min(15)).find(|index| is_repeat(*index)) {
        findings.warn(format!(
            "Row {} has the same results as an earlier row; check that it is another engine.",
            rows[index].id.number
        ));
    }
    findings
        .note("Each engine is held to its own limits, with its temperature adjustment, the margins and any allowance.");
    let is_over = |(result, limit): &(f64, f64)| !Limit::AtMost(*limit).allows(*result);
    let fails: Vec<bool> = rows.iter().map(|row| row.value.iter().any(is_over)).collect();
    let cells = |(row, fails): (&Row<Results>, &bool)| {
        let figures =
            row.value.iter().take(2).flat_map(|(result, limit)| [Cell::Number(*result), Cell::Number(*limit)]);
        [Cell::Number(row.number().si), Cell::Word(if *fails { "No" } else { "Yes" })]
            .into_iter()
            .chain(figures)
            .collect()
    };
    findings.table_of_cells(&EACH, rows.iter().zip(&fails).map(cells).collect::<Vec<Vec<Cell>>>());
    for figure in FIGURES.into_iter().filter(|own| !given.has_column(&ENGINES, &own.result)) {
        limits::not_measured(FEW_FAIL, figure, findings);
    }

    let decision = decide(&fails, is_alternate);
    let (Decision::ByCount { engines, .. } | Decision::ByMean { engines } | Decision::Needs { engines }) = decision;
    let failing = FAILING.is(fails.iter().take(engines).filter(|fails| **fails).count() as f64);
    let case = FEW_FAIL.under(if is_alternate { "1036.150(z)" } else { FEW_FAIL.paragraph });
    findings.outputs([TESTED.is(engines.min(rows.len()) as f64), failing]);
    if rows.len() > engines {
        findings
            .warn(format!("The first {engines} engines decide, so the other {} are not used.", rows.len() - engines));
    }
    match decision {
        Decision::Needs { .. } => {
            findings.not_shown(case, format!("{engines} engines in all, and there are {}", rows.len()))
        }
        Decision::ByCount { may_fail, .. } => _ = findings.check(case, failing, Limit::AtMost(may_fail as f64)),
        Decision::ByMean { .. } => {
            findings.does_not_apply(FEW_FAIL);
            judge_means(&measured, &rows[..engines], findings);
            if is_alternate {
                findings.note("The mean is that of 10 to 15 engines, 1036.150(z)(3).");
            }
            return Ok(());
        }
    }
    findings.does_not_apply(MEAN_MET);
    Ok(())
}

fn judge_means(measured: &[&'static Figure], engines: &[Row<Results>], findings: &mut Findings) {
    findings.note("Each result shown is the engines' mean, with a negative one as zero, 1036.530(g)(2). It is held to the mean of their limits.");
    for (index, figure) in measured.iter().enumerate() {
        let (mut result, mut limit) = (0.0, 0.0);
        for engine in engines {
            result += engine.value[index].0.max(0.0) / engines.len() as f64;
            limit += engine.value[index].1 / engines.len() as f64;
        }
        findings.outputs([Term { variable: &figure.result, si: result }]);
        limits::judge(MEAN_MET, figure, (result, limit), findings);
    }
}
