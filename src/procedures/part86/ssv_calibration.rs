//! SSV calibration, 86.1319-90(e).

use super::readings::{P_B, Q_S, offer_comparison};
use super::ssv::{
    self, AIR, DENSITY, DP, GEOMETRY, MU, P_1, Q_M, State, T_1, THEORETICAL, UNITS, VAPOR, Venturi, WEIGHT, Y,
};
use crate::cfr::part86::ssv::{FEWEST_POINTS, STANDARD_DENSITY, TOLERANCE};
use crate::cfr::statistics::{extremes, furthest_from_zero};
use crate::framework::prelude::*;
use crate::framework::{ROW, UNSTEADY_COLUMN, USED};
use crate::procedures::flow::conditions;
use crate::procedures::flow::ssv::fit_curve;
use crate::procedures::flow::venturi::screen;
use crate::vocabulary::calibration::POINTS_USED;
use crate::vocabulary::venturi_meter::{C_D, COEFFICIENTS, FIT, RE, RE_MAX, RE_MIN};

const FITTED: Var<VolumeRate> = Q_S.like("Q_sfit", "Flow from the fit");
const DEVIATION: Var<f64> = Var::new("deviation", "Fitted less reference flow", &kind::PERCENTAGE).digits(3);
const WORST: Var<f64> = DEVIATION.like("deviation_max", "Largest deviation").symbol("");
const UNSOLVED: Var<f64> = Var::count("unsolved", "Points where the iteration does not converge");

static ACTUAL: Equation = Equation::formula("86.1319-90(e)(1)(i), (v)", r"1.2041 \cdot $Q_s$").in_units(UNITS);
static DISCHARGE: Equation = Equation::formula("86.1319-90(e)(8)", r"\frac$Q_m$$Q_mtheo$").in_units(UNITS);

pub static POINTS: TableSpec = TableSpec::required(
    "points",
    "Calibration points",
    &[
        Column::required(&Q_S),
        Column::required(&P_1),
        Column::required(&DP),
        Column::required(&T_1),
        Column::optional(&P_B),
        Column::optional(&VAPOR),
        UNSTEADY_COLUMN,
    ],
);
static RESULTS: ResultTable = ResultTable::new(
    "points",
    "Points",
    &[&ROW.0, &USED.0, &Y.0, &WEIGHT.0, &DENSITY.0, &MU.0, &RE.0, &C_D.0, &FITTED.0, &DEVIATION.0],
)
.omitting_from(&POINTS);

pub const SAMPLE: Example = Example::sample(
    "In the tunnel",
    &[("system", "si"), ("P_B", "99.2 kPa"), ("P_v", "1.2 kPa"), ("d", "152.4 mm"), ("D", "304.8 mm")],
)
.tables(&[("points", sample!("part86-ssv.csv"))]);

const CLOSE_FIT: Criterion = Criterion::new("Largest deviation of flow", "86.1319-90(e)(8)(ii)");
const ENOUGH_POINTS: Criterion = Criterion::new("Flow steps", "86.1319-90(e)(6)");

pub static CALIBRATION: Procedure = Procedure {
    id: "part86-ssv-calibration",
    title: "Part 86 SSV calibration",
    paragraph: "86.1319-90(e)",
    summary: "Fits C_d against the Reynolds number, and checks the flow that the fit gives at every point.",
    topic: Topic::Part86,
    editions: Editions::OfPart86,
    groups: &[GEOMETRY, AIR, FIT],
    tables: &[&POINTS],
    outputs: &[
        &COEFFICIENTS[0].0,
        &COEFFICIENTS[1].0,
        &COEFFICIENTS[2].0,
        &COEFFICIENTS[3].0,
        &COEFFICIENTS[4].0,
        &WORST.0,
        &RE_MIN.0,
        &RE_MAX.0,
        &POINTS_USED.0,
    ],
    result_tables: &[&RESULTS],
    criteria: &[CLOSE_FIT, ENOUGH_POINTS],
    examples: &[SAMPLE],
    compute: |given, findings| {
        let (venturi, rows) = points(given, findings)?;
        calibrate(given, &venturi, &rows, findings)?;
        offer_comparison(given, &CALIBRATION, "part86-ssv-comparison", findings);
        Ok(())
    },
};

pub struct Point {
    pub flow: MassRate,
    pub state: State,
    reynolds: f64,
    coefficient: f64,
}

pub fn points(given: &Given, findings: &mut Findings) -> Result<(Venturi, Vec<Row<Point>>)> {
    let venturi = Venturi::of(given, findings)?;
    let rows = given.all_rows(&POINTS, findings, |reading, findings| {
        let (state, standard) = (venturi.state(reading, findings)?, reading.get(&Q_S)?);
        let flow = standard * STANDARD_DENSITY;
        let coefficient = (flow / state.theoretical).value;
        findings.step(&ACTUAL, Q_M.is(flow), &[Q_S.is(standard)]);
        findings.step(&DISCHARGE, C_D.is(coefficient), &[Q_M.is(flow), THEORETICAL.is(state.theoretical)]);
        Ok(Point { flow, reynolds: venturi.reynolds(flow, &state, findings), state, coefficient })
    })?;
    Ok((venturi, rows))
}

/// Returns each row's calculated flow over its measured one.
pub fn calibrate(given: &Given, venturi: &Venturi, rows: &[Row<Point>], findings: &mut Findings) -> Result<Vec<f64>> {
    let used = || rows.iter().enumerate().filter(|(_, row)| !row.is_omitted);
    let (form, fit) =
        fit_curve(given, used().map(|(_, row)| (row.value.reynolds, row.value.coefficient)).collect(), findings)?;
    let (range, count) = (extremes(used().map(|(_, row)| row.value.reynolds)), POINTS_USED.is(used().count() as f64));
    let mut shares = vec![f64::NAN; rows.len()];
    if let Some(fit) = &fit {
        let shown = used().next().map(|(index, _)| index);
        for (index, row) in rows.iter().enumerate() {
            let work =
                |findings: &mut Findings| venturi.fitted_flow(&row.value.state, form, &fit.coefficients, findings);
            let fitted = if Some(index) == shown {
                findings.worked_for(format_args!("the fit, at points row {}", row.id.number), work)
            } else {
                findings.quietly(work)
            };
            shares[index] = fitted.map_or(f64::NAN, |(coefficient, _)| coefficient / row.value.coefficient);
        }
        let deviations = || used().map(|(index, _)| shares[index] - 1.0);
        let worst = WORST.is(furthest_from_zero(deviations().filter(|deviation| !deviation.is_nan())));
        findings.outputs([worst]);
        findings.check(CLOSE_FIT, worst, Limit::PlusMinus(TOLERANCE));
        if let unsolved @ 1.. = deviations().filter(|deviation| deviation.is_nan()).count() {
            let case = CLOSE_FIT.named("Points where the fit gives no flow").under("86.1319-90(e)(7)");
            findings.check(case, UNSOLVED.is(unsolved as f64), Limit::AtMost(0.0));
        }
        findings.hand_off(ssv::handoff(given, venturi, &fit.coefficients, range));
    }
    findings.outputs([RE_MIN.is(range.0), RE_MAX.is(range.1), count]);
    let steps = used().map(|(_, row)| row.value.flow.value).collect();
    conditions::check_count(ENOUGH_POINTS, &[steps], FEWEST_POINTS, findings);
    screen(extremes(used().map(|(_, row)| row.value.coefficient)).1, findings)?;
    let terms = |(row, share): (&Row<Point>, &f64)| {
        let Point { flow, state, reynolds, coefficient } = &row.value;
        let air = [Y.is(state.expansion), WEIGHT.is(state.weight), DENSITY.is(state.density), MU.is(state.viscosity)];
        row.with(
            &[
                air,
                [
                    RE.is(*reynolds),
                    C_D.is(*coefficient),
                    FITTED.is(*share * *flow / STANDARD_DENSITY),
                    DEVIATION.is(share - 1.0),
                ],
            ]
            .concat(),
        )
    };
    findings.table(&RESULTS, rows.iter().zip(&shares).map(terms));
    let curve = |reynolds| fit.as_ref().map_or(f64::NAN, |fit| form.discharge_coefficient(&fit.coefficients, reynolds));
    let plot = Plot::new("Discharge coefficient against Reynolds number", &RE, &C_D)
        .omitting_from(POINTS.name)
        .with(Series::curve(Style::Line, "Fit", range, curve));
    findings.plot(plot.with(Series::of_rows("Points", rows, |point| (point.reynolds, point.coefficient))));
    let deviations = Series::markers(
        "",
        rows.iter().zip(&shares).map(|(row, share)| ((row.value.reynolds, share - 1.0), row.marker())),
    );
    findings.plot(Plot::new("Residuals", &RE, &DEVIATION).omitting_from(POINTS.name).with(deviations).with_band(
        "Limit",
        range,
        Some(TOLERANCE),
    ));
    Ok(shares)
}
