//! Cycle validation, 1065.514.

use super::feedback::{ALIGNMENT, FEEDBACK, Pair, RECORDED, REFERENCE, Run, SHIFT};
use super::feedback_faults;
use super::omissions::{self, RULES, TABLE_1};
use super::quantity::Quantity;
use super::validation_charts as charts;
use super::validation_criteria::{Limits, OTHER_LIMITS, REGRESSIONS, Statistic};
use crate::cfr::regression::{self, Fit};
use crate::cfr::statistics::extremes;
use crate::framework::prelude::*;
use crate::procedures::statistics::regression::{DETERMINATION, INTERCEPT, SLOPE, STANDARD_ERROR};
use crate::support::const_list::ConstList;
use crate::table::{Cell, Values};
use crate::units::within;
use crate::vocabulary::calibration::R2;
use crate::vocabulary::engine::{F_NIDLE, F_NTEST, IS_CONSTANT_SPEED, P_MAX, T_MAX};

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
    let mut outputs = ConstList::starting_with(&[&UNOMITTED.0, &SHIFT.0]);
    outputs.extend(&REGRESSIONS.speed.statistics());
    outputs.extend(&REGRESSIONS.torque.statistics());
    outputs.extend(&REGRESSIONS.power.statistics());
    outputs.finish()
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
        )
        .of_set_up(),
        ALIGNMENT,
        TABLE_1,
        OTHER_LIMITS,
    ],
    tables: &[&REFERENCE, &FEEDBACK],
    outputs: &OUTPUTS,
    result_tables: &[&COMPARISON, &RULES, &charts::POINTS],
    criteria: &[REGRESSIONS.speed.criterion, REGRESSIONS.torque.criterion, REGRESSIONS.power.criterion, RECORDED],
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
    fn of<'a>(quantity: Quantity, pairs: impl Iterator<Item = &'a Pair>, limits: &Limits) -> Result<Self> {
        let (x, y): (Vec<f64>, Vec<f64>) =
            pairs.map(|pair| (pair.reference[quantity], pair.feedback[quantity])).unzip();
        let refuse = |why: &str| {
            Error::new(format!("the regression of {} cannot be made: {why}", REGRESSIONS[quantity].name))
                .in_table(REFERENCE.name)
        };
        if x.len() < 3 {
            return Err(refuse(&format!("only {} points remain", x.len())));
        }
        let fit = regression::line(&x, &y)
            .map_err(|_| refuse("its reference never changes. For speed, say that the engine is constant-speed"))?;
        Ok(Self { comparisons: limits.compare(&fit)?, count: x.len(), fit })
    }

    fn passes(&self) -> bool {
        self.comparisons.iter().all(|(_, comparison)| comparison.limit.allows(comparison.term.si))
    }

    fn report(&self, quantity: Quantity, findings: &mut Findings) {
        let (own, fit) = (&REGRESSIONS[quantity], &self.fit);
        let points = Term { variable: &own.points, si: self.count as f64 };
        let statistics = [
            (&SLOPE, &own.slope, Some(fit.a1())),
            (&INTERCEPT, &own.intercept, Some(fit.a0())),
            (&STANDARD_ERROR, &own.see, fit.see),
            (&DETERMINATION, &own.r2, fit.r2),
        ];
        findings.worked_for(format_args!("feedback on reference {}", own.name), |findings| {
            for (equation, variable, value) in statistics {
                value.inspect(|si| findings.solve(equation, Term { variable, si: *si }, &[points]));
            }
        });
        findings.outputs([points]);
        for (case, comparison) in self.comparisons.clone() {
            findings.check_rounded(case, comparison);
        }
    }

    fn row(&self, quantity: Quantity, which: &'static str, limits: &Limits) -> [Cell<'static>; 7] {
        let number = |value: Option<f64>| value.map_or(Cell::Blank, Cell::Number);
        [
            Cell::Word(REGRESSIONS[quantity].name),
            Cell::Word(which),
            Cell::Number(self.fit.a1()),
            Cell::Number(self.fit.a0() / limits.base_of_intercept),
            number(self.fit.see.map(|see| see / limits.base_of_see)),
            number(self.fit.r2),
            Cell::Word(if self.passes() { "pass" } else { "fail" }),
        ]
    }
}

fn validate(given: &Given, findings: &mut Findings) -> Result<()> {
    let is_constant_speed = given.choice(&IS_CONSTANT_SPEED);
    let judged = if is_constant_speed { &[Quantity::Torque][..] } else { &Quantity::ALL };
    let limits = judged.iter().map(|quantity| Limits::of(given, *quantity)).collect::<Result<Vec<_>>>()?;
    let run = Run::read(given, is_constant_speed, findings)?;
    warn_of_another_engine(given, &run.pairs, is_constant_speed, findings);
    feedback_faults::warn(&run, is_constant_speed, findings);
    let omissions = omissions::find(given, &run.pairs, findings)?;
    let (mut rows, mut passes_unomitted) = (Vec::new(), true);
    for (&quantity, limits) in judged.iter().zip(&limits) {
        let kept =
            run.pairs.iter().zip(&omissions).filter(|(_, omission)| !omission.is_some_and(|o| o.covers(quantity)));
        let (remaining, all) = (
            Judged::of(quantity, kept.map(|(pair, _)| pair), limits)?,
            Judged::of(quantity, run.pairs.iter(), limits)?,
        );
        remaining.report(quantity, findings);
        findings.plot(charts::scatter(quantity, &run.pairs, &omissions, &remaining.fit, limits));
        rows.extend([remaining.row(quantity, "after omissions", limits), all.row(quantity, "all", limits)]);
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
        [Quantity::Speed, Quantity::Power]
            .into_iter()
            .for_each(|quantity| findings.does_not_apply(REGRESSIONS[quantity].criterion));
    }
    findings.note("Slopes and r² are rounded to their limits' digits, 1065.514(e). Limits that are percentages are not, 1065.20(e)(7).");
    findings.plot(charts::trace(Quantity::Speed, &run));
    findings.plot(charts::trace(Quantity::Torque, &run));
    charts::table(&run.pairs, &omissions, findings);
    Ok(())
}

/// These inputs scale the limits, so one that is too large passes a poor run.
fn warn_of_another_engine(given: &Given, pairs: &[Pair], is_constant_speed: bool, findings: &mut Findings) {
    let [speeds, torques, powers] =
        Quantity::ALL.map(|quantity| extremes(pairs.iter().map(|pair| pair.reference[quantity])));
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
