//! CFV calibration, 1065.640(e).

use super::conditions::{self, NO_LEAK, STEADY_INLET};
use super::cvs;
use super::reference::{self, M_REF, P_ACT, T_ACT, V_ACTREF, V_STDREF};
use super::venturi::{self, Geometry, OF_A_VENTURI, OUTLET_RATIO, critical_flow_coefficient, discharge_coefficient};
use crate::cfr::constants::{P_STD, T_STD};
use crate::cfr::statistics::{extremes, mean, standard_deviation};
use crate::cfr::{self, Edition, cfv, reference_flow};
use crate::error::listed;
use crate::framework::prelude::*;
use crate::framework::upper_limit;
use crate::framework::{ROW, UNSTEADY_COLUMN, USED};
use crate::vocabulary::air::{self, T_DEW, X_H2O};
use crate::vocabulary::calibration::{N_REF, POINTS_USED};
use crate::vocabulary::gas_state::{M_MIX, P_IN, T_IN};
use crate::vocabulary::venturi_meter::{
    BY_TABLE_2, C_D, C_F, COMBINED, GAS, GEOMETRY, K_V, M_MIXCAL, OUTLET_DROP, R_MAX, RATIO, THROATS,
};

const MEAN: Var<f64> = C_D.labelled("Mean discharge coefficient");
const SIGMA: Var<f64> = Var::new("sigma", "Standard deviation of C_d", &kind::NUMBER).symbol("σ");
const SPREAD: Var<f64> = Var::new("spread", "Standard deviation over the mean", &kind::PERCENTAGE).digits(4);
const RESIDUAL: Var<f64> = Var::new("residual", "Difference from the mean", &kind::PERCENTAGE).digits(3);

static MEAN_OF: Equation = Equation::stated("Eq. 1065.602-1", r"C_\text{d} = \frac{\sum C_{\text{d}i}}{N}");
static SIGMA_OF: Equation =
    Equation::stated("Eq. 1065.602-2", r"\sigma = \sqrt{\frac{\sum (C_{\text{d}i} - C_\text{d})^2}{N - 1}}");
static SPREAD_OF: Equation = Equation::formula("1065.640(e)(3)", r"\frac$sigma$$C_d$");

pub static POINTS: TableSpec = TableSpec::required(
    "points",
    "Calibration points",
    &[
        Column::one_of(&N_REF),
        Column::one_of(&V_STDREF),
        Column::one_of(&V_ACTREF),
        Column::one_of(&M_REF),
        Column::required(&P_IN),
        Column::required(&T_IN),
        Column::required(&OUTLET_DROP),
        Column::optional(&P_ACT),
        Column::optional(&T_ACT),
        Column::optional(&M_MIX),
        Column::optional(&X_H2O),
        Column::optional(&T_DEW),
        UNSTEADY_COLUMN,
    ],
)
.hint(reference::ONE_FLOW);
static RESULTS: ResultTable =
    ResultTable::new("points", "Points", &[&ROW.0, &USED.0, &N_REF.0, &P_IN.0, &T_IN.0, &RATIO.0, &C_D.0, &RESIDUAL.0])
        .omitting_from(&POINTS);

const SCATTER: Criterion = Criterion::new("Standard deviation of C_d over its mean", "1065.640(e)(3)");
const ENOUGH_POINTS: Criterion = Criterion::new("Points used", "1065.640(e)(5)");

pub static CALIBRATION: Procedure = Procedure {
    id: "cfv-calibration",
    title: "CFV calibration",
    paragraph: "1065.640(e)",
    summary: "The mean discharge coefficient of a critical-flow venturi, or of several in combination, omitting unchoked points.",
    topic: Topic::Calibration,
    editions: Editions::Differ(
        "The 2010 form omits the point at the lowest pressure ratio, where the 2024 form omits the highest.",
    ),
    groups: &[
        GEOMETRY,
        GAS,
        Group::new("Method", &[Input::choice(&BY_TABLE_2)]),
        COMBINED,
        air::FROM_HUMIDITY,
        reference::CONDITIONS,
    ],
    tables: &[&POINTS],
    outputs: &[&MEAN.0, &SIGMA.0, &SPREAD.0, &R_MAX.0, &POINTS_USED.0, &C_F.0, &K_V.0],
    result_tables: &[&RESULTS],
    criteria: &[SCATTER, ENOUGH_POINTS, STEADY_INLET, NO_LEAK],
    examples: &[Example::sample(
        "Twelve points, two unchoked",
        &[("d_t", "76.2 mm"), ("beta", "0.4"), ("M_mix", "28.7805 g/mol")],
    )
    .tables(&[("points", sample!("cfv.csv"))])],
    compute: calibrate,
};

struct Point {
    flow: MolarFlow,
    inlet: cfr::venturi::Inlet,
    figures: cfv::Point,
}

fn calibrate(given: &Given, findings: &mut Findings) -> Result<()> {
    let geometry = Geometry::of(given.reading(), findings)?;
    let flow_coefficient = critical_flow_coefficient(given, geometry.beta, findings)?;
    let mut rows = given.all_rows(&POINTS, findings, |reading, findings| {
        let (inlet, drop) = (venturi::inlet(reading, findings)?, reading.get(&OUTLET_DROP)?);
        let flow = reference::molar_flow(reading, Some(inlet.molar_mass), findings)?;
        let discharge_coefficient = discharge_coefficient(flow, flow_coefficient, geometry.area, &inlet, findings);
        let pressure_ratio = cfr::venturi::pressure_ratio(drop, inlet.pressure)?;
        findings.step(&OUTLET_RATIO, RATIO.is(pressure_ratio), &[OUTLET_DROP.is(drop), P_IN.is(inlet.pressure)]);
        Ok(Point { flow, inlet, figures: cfv::Point { pressure_ratio, discharge_coefficient } })
    })?;
    let temperatures: Vec<f64> =
        rows.iter().filter(|row| !row.is_omitted).map(|row| row.value.inlet.temperature.value).collect();
    omit_unchoked(&mut rows, given.edition, findings);
    let used: Vec<&Point> = rows.iter().filter(|row| !row.is_omitted).map(|row| &row.value).collect();
    let of_used = |value: &dyn Fn(&Point) -> f64| used.iter().map(|point| value(point)).collect::<Vec<f64>>();
    let coefficients = of_used(&|point| point.figures.discharge_coefficient);
    let (count, average) = (POINTS_USED.is(used.len() as f64), MEAN.is(mean(&coefficients)?));
    findings.solve(&MEAN_OF, average, &[count]);
    if let Ok(sigma) = standard_deviation(&coefficients) {
        let spread = SPREAD.is(sigma / average.si);
        findings.solve(&SIGMA_OF, SIGMA.is(sigma), &[average, count]);
        findings.solve(&SPREAD_OF, spread, &[SIGMA.is(sigma), average]);
        findings.check(SCATTER, spread, Limit::AtMost(cfv::SPREAD_LIMIT));
    }
    conditions::check_count(ENOUGH_POINTS, &positions(&used), cfv::FEWEST_POINTS as f64, findings);
    conditions::check(&temperatures, ["1065.340(h)(4)", "1065.340(h)(2)"], findings)?;
    let highest = R_MAX.is(extremes(of_used(&|point| point.figures.pressure_ratio)).1);
    let k_v = K_V.is(mean(&of_used(&|point| {
        cfv::calibration_coefficient(
            reference_flow::to_volume(point.flow, P_STD, T_STD),
            point.inlet.pressure,
            point.inlet.temperature,
        )
    }))?);
    findings.outputs([highest, count, C_F.is(flow_coefficient), k_v]);
    let handed = [vec![average, upper_limit(highest)], geometry.handed(given)?].concat();
    let handoff = Handoff::new(
        "Work out flow by discharge coefficient",
        "cfv-flow",
        &handed,
        &[&OF_A_VENTURI[..], &[&THROATS.0]].concat(),
    );
    let handoff = handoff.setting(BY_TABLE_2.variable.name, given.chosen(&BY_TABLE_2)).with_table("venturis", "");
    cvs::hand_off(handoff, "Use in an emission test", findings);
    let molar_mass = M_MIXCAL.is(si(mean(&of_used(&|point| point.inlet.molar_mass.value))?));
    findings.hand_off(Handoff::new(
        "Work out flow by calibration coefficient",
        "cfv-flow-kv",
        &[k_v, molar_mass, upper_limit(highest)],
        &[&V_STDREF],
    ));
    venturi::screen(average.si, findings)?;
    conditions::warn_if_few_recorded(
        conditions::count_different(&positions(&rows.iter().map(|row| &row.value).collect::<Vec<_>>())),
        "1065.340(h)(8)",
        findings,
    );
    show_points(&rows, average.si, findings);
    Ok(())
}

/// A restrictor changes the inlet pressure, and a blower's speed the pressure ratio.
fn positions(points: &[&Point]) -> [Vec<f64>; 2] {
    let (inlets, ratios) =
        points.iter().map(|point| (point.inlet.pressure.value, point.figures.pressure_ratio)).unzip();
    [inlets, ratios]
}

fn omit_unchoked(rows: &mut [Row<Point>], edition: Edition, findings: &mut Findings) {
    let mut candidates: Vec<&mut Row<Point>> = rows.iter_mut().filter(|row| !row.is_omitted).collect();
    let omissions = cfv::omissions(&candidates.iter().map(|row| row.value.figures).collect::<Vec<_>>(), edition);
    let end = if edition == Edition::Y2010 { "lowest" } else { "highest" };
    for (index, _) in &omissions {
        candidates[*index].is_omitted = true;
        findings.omit(
            &POINTS,
            candidates[*index].id,
            format!("the {end} r while the spread was above 0.3 %, 1065.640(e)(4)"),
        );
    }
    if !omissions.is_empty() {
        let spreads = listed(omissions.iter().map(|(_, spread)| SPREAD.written(*spread, "%")));
        findings.note(format!("Before each omission the spread was {spreads}."));
    }
    if edition == Edition::Y2010 && !omissions.is_empty() {
        findings.warn("The 2010 text omits points at the lowest r, but a venturi unchokes at high r. The 2024 text corrects this.");
    }
}

fn show_points(rows: &[Row<Point>], mean: f64, findings: &mut Findings) {
    let residual = |point: &Point| point.figures.discharge_coefficient / mean - 1.0;
    let terms = |row: &Row<Point>| {
        let Point { flow, inlet, figures } = &row.value;
        row.with(&[
            N_REF.is(*flow),
            P_IN.is(inlet.pressure),
            T_IN.is(inlet.temperature),
            RATIO.is(figures.pressure_ratio),
            C_D.is(figures.discharge_coefficient),
            RESIDUAL.is(residual(&row.value)),
        ])
    };
    findings.table(&RESULTS, rows.iter().map(terms));
    let span = extremes(rows.iter().map(|row| row.value.figures.pressure_ratio));
    let markers = |label, y: &dyn Fn(&Point) -> f64| {
        Series::markers(label, rows.iter().map(|row| ((row.value.figures.pressure_ratio, y(&row.value)), row.marker())))
    };
    let plot = Plot::new("Discharge coefficient against pressure ratio", &RATIO, &C_D).omitting_from(POINTS.name);
    let line = Series::new(Style::Line, "Mean", [(span.0, mean), (span.1, mean)]);
    findings.plot(plot.with(line).with(markers("Points", &|point| point.figures.discharge_coefficient)));
    let plot = Plot::new("Residuals", &RATIO, &RESIDUAL).omitting_from(POINTS.name).with(markers("", &residual));
    findings.plot(plot.with_band("Limit on the standard deviation", span, Some(cfv::SPREAD_LIMIT)));
}
