//! CFV calibration, 86.1319-90(d).

use super::readings::{
    self, CONDITIONS, P_B, PPI, Q_S, SYSTEM, absolute_pressure, absolute_temperature, in_both, offer_comparison,
    temperature,
};
use crate::cfr::cfv::calibration_coefficient;
use crate::cfr::part86::{CFV_FEWEST_POINTS, CFV_SPREAD_LIMIT};
use crate::cfr::statistics::{extremes, mean, standard_deviation};
use crate::framework::prelude::*;
use crate::framework::upper_limit;
use crate::framework::{ROW, UNSTEADY_COLUMN, USED};
use crate::procedures::flow::conditions;
use crate::vocabulary::calibration::POINTS_USED;
use crate::vocabulary::gas_state::GAS_PRESSURE;

const T_V: Var<Temperature> = temperature("T_v", "Temperature at the venturi's inlet");
pub const P_V: Var<Pressure> =
    GAS_PRESSURE.like("P_in", "Inlet pressure, absolute").symbol("P_v").aliases("P_v, inlet pressure");
pub const P_OUT: Var<Pressure> =
    GAS_PRESSURE.like("P_out", "Outlet pressure, absolute").usually(40e3, 400e3).aliases("PPO, outlet pressure");
pub const K_V: Var<f64> =
    Var::new("K_v", "Calibration coefficient", &kind::PART_86_COEFFICIENT).positive().usually(1e-6, 2e-3);
const SIGMA: Var<f64> = K_V.like("sigma", "Standard deviation of K_v").symbol("σ");
const SPREAD: Var<f64> = Var::new("spread", "Standard deviation over the mean", &kind::PERCENTAGE).digits(4);
const DEVIATION: Var<f64> = SPREAD.like("deviation", "Difference from the mean").digits(3);
pub const RATIO_LIMIT: Var<f64> = Var::new("Pr_ratio_lim", "Pressure-ratio limit", &kind::NUMBER)
    .symbol("Pr_ratio-lim")
    .bounds(Bounds::UpTo(0.0, 1.0))
    .usually(0.3, 0.98);

static COEFFICIENT: [Equation; 2] = in_both("86.1319-90(d)(7)(ii)", r"\frac{$Q_s$ \cdot \sqrt$T_v$}$P_in$");
static SPREAD_OF: [Equation; 2] = in_both("86.1319-90(d)(7)(iv), (v)", r"\frac$sigma$$K_v$");
pub static RATIO: [Equation; 2] = in_both("86.1319-90(d)(8)(i)", r"\frac$P_out$$P_in$");

pub static POINTS: TableSpec = TableSpec::required(
    "points",
    "Calibration points",
    &[Column::required(&Q_S), Column::required(&PPI), Column::required(&T_V), Column::usual(&P_OUT), Column::optional(&P_B), UNSTEADY_COLUMN],
)
.hint("Tap the points that are outside the critical region to leave them out. The outlet pressure gives the pressure-ratio limit.");
static RESULTS: ResultTable =
    ResultTable::new("points", "Points", &[&ROW.0, &USED.0, &Q_S.0, &P_V.0, &K_V.0, &DEVIATION.0])
        .omitting_from(&POINTS);

pub const SAMPLE_POINTS: (&str, &str) = ("points", sample!("part86-cfv.csv"));

const SCATTER: Criterion = Criterion::new("Standard deviation of K_v over its mean", "86.1319-90(d)(7)(v)");
const ENOUGH_POINTS: Criterion = Criterion::new("Points in the critical region", "86.1319-90(d)(7)(iv)");

pub static CALIBRATION: Procedure = Procedure {
    id: "part86-cfv-calibration",
    title: "Part 86 CFV calibration",
    paragraph: "86.1319-90(d)",
    summary: "The mean K_v in the critical region, and the pressure ratio up to which the venturi is known to be choked.",
    topic: Topic::Part86,
    editions: Editions::OfPart86,
    groups: &[CONDITIONS],
    tables: &[&POINTS],
    outputs: &[&K_V.0, &SIGMA.0, &SPREAD.0, &RATIO_LIMIT.0, &POINTS_USED.0],
    result_tables: &[&RESULTS],
    criteria: &[SCATTER, ENOUGH_POINTS],
    examples: &[Example::sample("Ten points", &[("system", "si"), ("P_B", "99.2 kPa")]).tables(&[SAMPLE_POINTS])],
    compute: |given, findings| {
        let rows = points(given, findings)?;
        calibrate(given, &rows, findings)?;
        offer_comparison(given, &CALIBRATION, "part86-cfv-comparison", findings);
        Ok(())
    },
};

pub struct Point {
    pub flow: VolumeRate,
    pub inlet: Pressure,
    pub outlet: Option<Pressure>,
    /// As it was measured.
    pub temperature: Temperature,
    coefficient: f64,
}

pub fn points(given: &Given, findings: &mut Findings) -> Result<Vec<Row<Point>>> {
    let system = readings::system(given, findings);
    given.all_rows(&POINTS, findings, |reading, findings| {
        let (flow, absolute) = (reading.get(&Q_S)?, absolute_temperature(reading, system, &T_V, &T_V, findings)?);
        let (inlet, outlet) = (absolute_pressure(reading, &PPI, &P_V, findings)?, reading.maybe(&P_OUT));
        if outlet.is_some_and(|outlet| outlet >= inlet) {
            return Err(Error::about(
                P_OUT.name,
                format!("must be below the inlet's {}", P_V.written(inlet.value, "kPa")),
            ));
        }
        let coefficient = calibration_coefficient(flow, inlet, absolute);
        findings.step(
            &COEFFICIENT[system as usize],
            K_V.is(coefficient),
            &[Q_S.is(flow), T_V.is(absolute), P_V.is(inlet)],
        );
        Ok(Point { flow, inlet, outlet, temperature: reading.get(&T_V)?, coefficient })
    })
}

/// Returns each row's calculated flow over its measured one.
pub fn calibrate(given: &Given, rows: &[Row<Point>], findings: &mut Findings) -> Result<Vec<f64>> {
    let system = given.choice(&SYSTEM) as usize;
    let used: Vec<&Row<Point>> = rows.iter().filter(|row| !row.is_omitted).collect();
    let coefficients: Vec<f64> = used.iter().map(|row| row.value.coefficient).collect();
    let (average, count) = (mean(&coefficients)?, POINTS_USED.is(used.len() as f64));
    findings.outputs([K_V.is(average), count]);
    if let Ok(sigma) = standard_deviation(&coefficients) {
        let spread = SPREAD.is(sigma / average);
        findings.outputs([SIGMA.is(sigma)]);
        findings.solve(&SPREAD_OF[system], spread, &[SIGMA.is(sigma), K_V.is(average)]);
        if !findings.check(SCATTER, spread, Limit::AtMost(CFV_SPREAD_LIMIT)) {
            findings.note("Every point that you have not left out counts as critical. If K_v falls at low pressure, leave those points out.");
        }
    }
    let positions = used.iter().map(|row| row.value.inlet.value).collect();
    conditions::check_count(ENOUGH_POINTS, &[positions], CFV_FEWEST_POINTS as f64, findings);
    findings.screen(K_V.is(average), "the reference flow and its unit")?;
    let lowest = used.iter().min_by(|a, b| a.value.inlet.value.total_cmp(&b.value.inlet.value));
    match lowest.and_then(|row| Some((row.id.number, row.value.inlet, row.value.outlet?))) {
        Some((row, inlet, outlet)) => {
            let limit = RATIO_LIMIT.is((outlet / inlet).value);
            let context = format!("points row {row}, which has the lowest inlet pressure");
            findings.worked_for(context, |findings| {
                findings.solve(&RATIO[system], limit, &[P_OUT.is(outlet), P_V.is(inlet)])
            });
            findings.hand_off(Handoff::new(
                "Check a test for sonic flow",
                "part86-sonic-check",
                &[upper_limit(limit)],
                &[],
            ));
        }
        None => findings.note("There is no pressure-ratio limit, since the points have no outlet pressure."),
    }
    let deviation = |point: &Point| point.coefficient / average - 1.0;
    let terms = |row: &Row<Point>| {
        row.with(&[
            Q_S.is(row.value.flow),
            P_V.is(row.value.inlet),
            K_V.is(row.value.coefficient),
            DEVIATION.is(deviation(&row.value)),
        ])
    };
    findings.table(&RESULTS, rows.iter().map(terms));
    let span = extremes(rows.iter().map(|row| row.value.inlet.value));
    let plot = Plot::new("K_v against inlet pressure", &P_V, &K_V).omitting_from(POINTS.name).with(Series::curve(
        Style::Line,
        "Mean",
        span,
        |_| average,
    ));
    findings.plot(plot.with(Series::of_rows("Points", rows, |point| (point.inlet.value, point.coefficient))));
    let plot =
        Plot::new("Residuals", &P_V, &DEVIATION)
            .omitting_from(POINTS.name)
            .with(Series::of_rows("", rows, |point| (point.inlet.value, deviation(point))));
    findings.plot(plot.with_band("Limit on the standard deviation", span, Some(CFV_SPREAD_LIMIT)));
    Ok(rows.iter().map(|row| average / row.value.coefficient).collect())
}
