//! Cycle validation, 1065.514.

use super::feedback::{ALIGNMENT, FEEDBACK, Pair, RECORDED, REFERENCE, Run, SHIFT};
use super::omissions::{self, RULES, TABLE_1};
use super::symbols::*;
use super::validation_charts as charts;
use super::validation_criteria::{Limits, OTHER_LIMITS, QUANTITIES, Statistic};
use crate::cfr::regression::{self, Fit};
use crate::cfr::statistics::extremes;
use crate::error::{Error, Result};
use crate::framework::*;
use crate::procedures::statistics::regression::{DETERMINATION, INTERCEPT, R2, SLOPE, STANDARD_ERROR};
use crate::table::{Cell, Values};
use crate::units::*;

const UNOMITTED: Var<f64> = Var::count("passes_without_omissions", "Verdict with no point omitted").symbol("");
const QUANTITY: Var<f64> = Var::count("quantity", "Quantity");
const WHICH: Var<f64> = Var::count("points", "Points in the regression");
const SLOPE_OF: Var<f64> = Var::new("a1", "Slope", &kind::NUMBER).symbol("a_1");
const INTERCEPT_SHARE: Var<f64> =
    Var::new("a0", "Intercept, as a share of what Table 2 compares it with", &kind::PERCENTAGE).symbol("a_0").digits(4);
const SEE_SHARE: Var<f64> = INTERCEPT_SHARE.like("SEE", "SEE, as a share of what Table 2 compares it with");
const VERDICT: Var<f64> = Var::count("verdict", "Verdict");

static COMPARISON: ResultTable = ResultTable::new(
    "comparison",
    "With and without omissions",
    &[&QUANTITY.0, &WHICH.0, &SLOPE_OF.0, &INTERCEPT_SHARE.0, &SEE_SHARE.0, &R2.0, &VERDICT.0],
);

static OUTPUTS: [&Variable; 17] = {
    let mut outputs = [&UNOMITTED.0; 17];
    outputs[1] = &SHIFT.0;
    let mut index = 0;
    while index < 15 {
        outputs[2 + index] = &QUANTITIES[index / 5].statistics[index % 5];
        index += 1;
    }
    outputs
};

pub static VALIDATION: Procedure = Procedure {
    id: "cycle-validation",
    title: "Cycle validation",
    paragraph: "1065.514",
    summary: "Regresses a recorded run on its reference cycle, and judges speed, torque and power.",
    topic: Topic::Cycles,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Engine",
            &[
                Input::choice(&IS_CONSTANT_SPEED),
                Input::optional(&F_NIDLE),
                Input::optional(&F_NTEST),
                Input::required(&T_MAX),
                Input::optional(&P_MAX),
            ],
        ),
        ALIGNMENT,
        TABLE_1,
        OTHER_LIMITS,
    ],
    tables: &[&REFERENCE, &FEEDBACK],
    outputs: &OUTPUTS,
    result_tables: &[&COMPARISON, &RULES, &charts::POINTS],
    criteria: &[QUANTITIES[0].criterion, QUANTITIES[1].criterion, QUANTITIES[2].criterion, RECORDED],
    examples: &[Example::sample(
        "A run of the short transient cycle",
        &[
            ("f_nidle", "700 r/min"),
            ("f_ntest", "2100 r/min"),
            ("T_max", "1450 N*m"),
            ("P_max", "250 kW"),
            ("alignment", "search"),
        ],
    )
    .tables(&[("reference", sample!("reference.csv")), ("feedback", sample!("feedback.csv"))])],
    compute: validate,
};

/// One regression and how it fares.
struct Judged {
    fit: Fit,
    count: usize,
    comparisons: [Statistic; 4],
}

impl Judged {
    fn of<'a>(index: usize, pairs: impl Iterator<Item = &'a Pair>, limits: &Limits) -> Result<Self> {
        let (x, y): (Vec<f64>, Vec<f64>) = pairs.map(|pair| (pair.reference[index], pair.feedback[index])).unzip();
        let refuse = |why: &str| {
            Error::new(format!("the regression of {} cannot be made: {why}", QUANTITIES[index].name))
                .in_table(REFERENCE.name)
        };
        if x.len() < 3 {
            return Err(refuse(&format!("only {} points remain", x.len())));
        }
        let fit = regression::line(&x, &y)
            .map_err(|_| refuse("its reference never changes. For speed, say that the engine is constant-speed"))?;
        Ok(Self { comparisons: limits.compare(&QUANTITIES[index], &fit)?, count: x.len(), fit })
    }

    fn passes(&self) -> bool {
        self.comparisons.iter().all(|(_, comparison)| comparison.limit.allows(comparison.term.si))
    }

    fn report(&self, index: usize, findings: &mut Findings) {
        let (quantity, fit) = (&QUANTITIES[index], &self.fit);
        let values = [Some(fit.a1()), Some(fit.a0()), fit.see, fit.r2, Some(self.count as f64)];
        let term = |which: usize| Some(Term { variable: &quantity.statistics[which], si: values[which]? });
        findings.outputs((0..5).filter_map(term));
        findings.worked_for(format_args!("feedback on reference {}", quantity.name), |findings| {
            for (which, equation) in [&SLOPE, &INTERCEPT, &STANDARD_ERROR, &DETERMINATION].into_iter().enumerate() {
                term(which).inspect(|result| findings.step(equation, *result, term(4).as_slice()));
            }
        });
        for (case, comparison) in self.comparisons.clone() {
            findings.check_rounded(case, comparison);
        }
    }

    fn row(&self, index: usize, which: &'static str, limits: &Limits) -> [Cell<'static>; 7] {
        let number = |value: Option<f64>| value.map_or(Cell::Blank, Cell::Number);
        [
            Cell::Word(QUANTITIES[index].name),
            Cell::Word(which),
            Cell::Number(self.fit.a1()),
            Cell::Number(self.fit.a0() / limits.bases[0]),
            number(self.fit.see.map(|see| see / limits.bases[1])),
            number(self.fit.r2),
            Cell::Word(if self.passes() { "pass" } else { "fail" }),
        ]
    }
}

fn validate(given: &Given, findings: &mut Findings) -> Result<()> {
    let is_constant_speed = given.choice(&IS_CONSTANT_SPEED);
    let judged = if is_constant_speed { 1..2 } else { 0..3 };
    let limits = judged.clone().map(|index| Limits::of(given, index)).collect::<Result<Vec<_>>>()?;
    let run = Run::read(given, is_constant_speed, findings)?;
    warn_of_another_engine(given, &run.pairs, is_constant_speed, findings);
    let omissions = omissions::find(given, &run.pairs, findings)?;
    let (mut rows, mut passes_unomitted) = (Vec::new(), true);
    for (index, limits) in judged.zip(&limits) {
        let kept = run.pairs.iter().zip(&omissions).filter(|(_, omission)| !omission.is_some_and(|o| o.covers(index)));
        let (remaining, all) =
            (Judged::of(index, kept.map(|(pair, _)| pair), limits)?, Judged::of(index, run.pairs.iter(), limits)?);
        remaining.report(index, findings);
        findings.plot(charts::scatter(index, &run.pairs, &omissions, &remaining.fit, limits));
        rows.extend([remaining.row(index, "after omissions", limits), all.row(index, "all", limits)]);
        passes_unomitted &= all.passes();
    }
    if omissions.iter().any(Option::is_some) {
        let verdict = if passes_unomitted { "pass" } else { "fail" };
        findings.output_as(UNOMITTED.is(f64::from(u8::from(passes_unomitted))), None, Some(verdict.to_owned()));
        let column = |index: usize| rows.iter().map(|row| row[index]).collect::<Values>();
        findings.table_of_columns(
            &COMPARISON,
            COMPARISON.columns.iter().enumerate().map(|(index, variable)| (*variable, column(index))).collect(),
        );
    }
    if is_constant_speed {
        // These come with a hand-over, and torque alone is judged.
        [&F_NIDLE.0, &F_NTEST.0, &P_MAX.0].into_iter().for_each(|variable| given.excuse(variable));
        [0, 2].into_iter().for_each(|index| findings.does_not_apply(QUANTITIES[index].criterion));
    }
    findings.note("Slopes and r² are rounded to their limits' digits, 1065.514(e). Limits that are percentages are not, 1065.20(e)(7).");
    findings.plot(charts::trace(0, &run));
    findings.plot(charts::trace(1, &run));
    charts::table(&run.pairs, &omissions, findings);
    Ok(())
}

/// These inputs scale the limits, so one that is too large passes a poor run.
fn warn_of_another_engine(given: &Given, pairs: &[Pair], is_constant_speed: bool, findings: &mut Findings) {
    let [speeds, torques, powers] = [0, 1, 2].map(|index| extremes(pairs.iter().map(|pair| pair.reference[index])));
    // Each with the figure of the reference cycle that it is near, and how near. A light cycle stays far below the map.
    let expected: [(&'static Variable, f64, &str, (f64, f64)); 4] = [
        (&T_MAX, torques.1, "highest torque", (0.95, 3.0)),
        (&P_MAX, powers.1, "highest power", (0.95, 4.0)),
        (&F_NTEST, speeds.1, "highest speed", (0.8, 2.0)),
        (&F_NIDLE, speeds.0, "lowest speed", (0.2, 1.3)),
    ];
    for (variable, own, what, (low, high)) in expected.into_iter().take(if is_constant_speed { 1 } else { 4 }) {
        if given.term(variable).is_ok_and(|term| !within(term.si, low * own, high * own)) {
            let own = variable.written(own, given.unit(variable).unwrap_or(variable.measure.si));
            findings.warn(format!(
                "{} is far from the reference cycle's {what}, {own}; check both and their units.",
                variable.name
            ));
        }
    }
}
