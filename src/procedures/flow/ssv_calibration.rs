//! SSV calibration, 1065.640(d).

use super::conditions::{self, NO_LEAK, STEADY_INLET};
use super::reference::{self, M_REF, P_ACT, T_ACT, V_ACTREF, V_STDREF};
use super::ssv::Ssv;
use super::venturi::{self, OF_A_VENTURI};
use super::{cvs, ssv as shared};
use crate::cfr::regression::{Fit, standard_error};
use crate::cfr::statistics::{different, extremes};
use crate::cfr::{Edition, ssv};
use crate::framework::prelude::*;
use crate::framework::{ROW, UNSTEADY_COLUMN, USED};
use crate::framework::{lower_limit, upper_limit};
use crate::procedures::gas_properties::viscosity;
use crate::vocabulary::air::{self, T_DEW, X_H2O};
use crate::vocabulary::calibration::{N_REF, POINTS_USED, R2};
use crate::vocabulary::gas_state::{M_MIX, P_IN, T_IN};
use crate::vocabulary::venturi_meter::{
    self, C_D, C_F, COEFFICIENTS, FIT, FORM, GAS, GEOMETRY, RATIO, RE, RE_MAX, RE_MIN, THROAT_DROP,
};

const SEE: Var<f64> = Var::new("SEE", "Standard error of the estimate, of C_d", &kind::NUMBER);
const SEE_FLOW: Var<MolarFlow> = Var::new("SEE_n", "Standard error of the estimate, of flow", &kind::MOLAR_FLOW);
const C_DMAX: Var<f64> = C_D.like("C_dmax", "Largest discharge coefficient");
const FITTED: Var<f64> = C_D.like("C_dfit", "Discharge coefficient from the fit");
const RESIDUAL: Var<f64> = Var::new("residual", "Measured less fitted", &kind::NUMBER).digits(3);
const COUNT: Var<f64> = Var::count("k", "Coefficients in the fit");

static ERROR_OF_FIT: Equation =
    Equation::stated("Eq. 1065.602-12", r"\text{SEE} = \sqrt{\frac{\sum (C_{\text{d}i} - C_{\text{dfit}i})^2}{N - k}}");
static ERROR_OF_FLOW: Equation = Equation::stated(
    "Eq. 1065.602-12",
    r"\text{SEE}_n = \sqrt{\frac{\sum (\dot{n}_{\text{ref}i} \cdot C_{\text{dfit}i} / C_{\text{d}i} - \dot{n}_{\text{ref}i})^2}{N - k}}",
);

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
        Column::required(&THROAT_DROP),
        Column::optional(&P_ACT),
        Column::optional(&T_ACT),
        Column::optional(&M_MIX),
        Column::optional(&X_H2O),
        Column::optional(&T_DEW),
        UNSTEADY_COLUMN,
    ],
)
.hint(reference::ONE_FLOW);
static RESULTS: ResultTable = ResultTable::new(
    "points",
    "Points",
    &[&ROW.0, &USED.0, &N_REF.0, &RATIO.0, &C_F.0, &RE.0, &C_D.0, &FITTED.0, &RESIDUAL.0],
)
.omitting_from(&POINTS);

const SCATTER: Criterion = Criterion::new("SEE, within 0.5 % of C_dmax", "1065.640(d)(4)");
const DETERMINATION: Criterion = Criterion::new("Coefficient of determination", "1065.640(d)(4)");
const ENOUGH_POINTS: Criterion = Criterion::new("Points used", "1065.640(d)(5)");

pub static CALIBRATION: Procedure = Procedure {
    id: "ssv-calibration",
    title: "SSV calibration",
    paragraph: "1065.640(d)",
    summary: "Fits a subsonic venturi's discharge coefficient against the Reynolds number.",
    topic: Topic::Calibration,
    editions: Editions::Differ(
        "The 2010 form limits SEE to 0.5 % of the largest reference flow and asks for r² ≥ 0.995. \
         SEE is taken on flow, fitted against reference, and r² on the fit of C_d.",
    ),
    groups: &[GEOMETRY, GAS, FIT, air::FROM_HUMIDITY, reference::CONDITIONS, venturi_meter::MODEL],
    tables: &[&POINTS],
    outputs: &[
        &COEFFICIENTS[0].0,
        &COEFFICIENTS[1].0,
        &COEFFICIENTS[2].0,
        &COEFFICIENTS[3].0,
        &COEFFICIENTS[4].0,
        &SEE.0,
        &SEE_FLOW.0,
        &R2.0,
        &C_DMAX.0,
        &RE_MIN.0,
        &RE_MAX.0,
        &POINTS_USED.0,
    ],
    result_tables: &[&RESULTS],
    criteria: &[SCATTER, DETERMINATION, ENOUGH_POINTS, STEADY_INLET, NO_LEAK],
    examples: &[Example::sample(
        "A 152.4 mm throat",
        &[("d_t", "152.4 mm"), ("beta", "0.5"), ("M_mix", "28.7805 g/mol")],
    )
    .tables(&[("points", sample!("ssv.csv"))])],
    compute: calibrate,
};

struct Point {
    flow: MolarFlow,
    temperature: f64,
    ratio: f64,
    flow_coefficient: f64,
    reynolds: f64,
    discharge_coefficient: f64,
}

fn point(ssv: &Ssv, reading: Reading, findings: &mut Findings) -> Result<Point> {
    let shared::State { inlet, ratio, flow_coefficient } = ssv.state(reading, findings)?;
    let flow = reference::molar_flow(reading, Some(inlet.molar_mass), findings)?;
    let discharge_coefficient =
        venturi::discharge_coefficient(flow, flow_coefficient, ssv.geometry.area, &inlet, findings);
    let viscosity = viscosity::of_gas(reading, findings)?;
    let reynolds = viscosity::reynolds(flow, inlet.molar_mass, ssv.geometry.diameter, viscosity, findings);
    Ok(Point { flow, temperature: inlet.temperature.value, ratio, flow_coefficient, reynolds, discharge_coefficient })
}

fn calibrate(given: &Given, findings: &mut Findings) -> Result<()> {
    let ssv = Ssv::of(given, findings)?;
    let rows = given.all_rows(&POINTS, findings, |reading, findings| point(&ssv, reading, findings))?;
    let used: Vec<&Point> = rows.iter().filter(|row| !row.is_omitted).map(|row| &row.value).collect();
    let (form, fit) = shared::fit_curve(
        given,
        used.iter().map(|point| (point.reynolds, point.discharge_coefficient)).collect(),
        findings,
    )?;
    let range = extremes(used.iter().map(|point| point.reynolds));
    let largest = extremes(used.iter().map(|point| point.discharge_coefficient)).1;
    let (count, span) = (POINTS_USED.is(used.len() as f64), [RE_MIN.is(range.0), RE_MAX.is(range.1)]);
    if let Some(fit) = &fit {
        findings.worked_for("the fit, at the first point in use", |f| {
            shared::show_fitted(form, &fit.coefficients, used[0].reynolds, f)
        });
        judge(given.edition, form, fit, &used, largest, findings);
        let limits = vec![lower_limit(span[0]), upper_limit(span[1])];
        let handed = [shared::coefficient_terms(&fit.coefficients), limits, ssv.geometry.handed(given)?].concat();
        let cleared: Vec<&Variable> =
            COEFFICIENTS.iter().map(|var| &var.0).chain(OF_A_VENTURI).chain([&C_D.0]).collect();
        let handoff = Handoff::new("Work out flow with this calibration", "ssv-flow", &handed, &cleared);
        cvs::hand_off(handoff.setting(FORM.variable.name, given.chosen(&FORM)), "Use in an emission test", findings);
    }
    findings.outputs([C_DMAX.is(largest), span[0], span[1], count]);
    let flows = used.iter().map(|point| point.flow.value).collect();
    conditions::check_count(ENOUGH_POINTS, &[flows], ssv::FEWEST_POINTS, findings);
    let temperatures: Vec<f64> = used.iter().map(|point| point.temperature).collect();
    conditions::check(&temperatures, ["1065.340(g)(4)", "1065.340(g)(2)"], findings)?;
    if given.edition == Edition::Y2024 {
        findings.does_not_apply(DETERMINATION);
    }
    venturi::screen(largest, findings)?;
    conditions::warn_if_few_recorded(
        different(rows.iter().map(|row| row.value.flow.value)),
        "1065.340(g)(8)",
        findings,
    );
    let fitted =
        |reynolds| fit.as_ref().map_or(f64::NAN, |fit| form.discharge_coefficient(&fit.coefficients, reynolds));
    show_points(&rows, &fitted, range, (given.edition == Edition::Y2024).then_some(ssv::SEE_LIMIT * largest), findings);
    Ok(())
}

fn judge(edition: Edition, form: ssv::Form, fit: &Fit, used: &[&Point], largest: f64, findings: &mut Findings) {
    let terms = [POINTS_USED.is(used.len() as f64), COUNT.is(fit.coefficients.len() as f64)];
    if let Some(see) = fit.see {
        findings.solve(&ERROR_OF_FIT, SEE.is(see), &terms);
        if edition == Edition::Y2024 {
            findings.check(SCATTER, SEE.is(see), Limit::AtMost(ssv::SEE_LIMIT * largest));
        }
    }
    findings.outputs(fit.r2.map(|r2| R2.is(r2)));
    if edition == Edition::Y2010 {
        let error = |point: &&Point| {
            point.flow.value
                * (form.discharge_coefficient(&fit.coefficients, point.reynolds) / point.discharge_coefficient - 1.0)
        };
        if let Some(see) = standard_error(used.iter().map(error), fit.coefficients.len()) {
            let limit = Limit::AtMost(ssv::SEE_LIMIT * extremes(used.iter().map(|point| point.flow.value)).1);
            findings.solve(&ERROR_OF_FLOW, SEE_FLOW.is(si(see)), &terms);
            findings.check(
                SCATTER.named("SEE, within 0.5 % of the largest reference flow"),
                SEE_FLOW.is(si(see)),
                limit,
            );
        }
        if let Some(r2) = fit.r2 {
            findings.check(DETERMINATION, R2.is(r2), Limit::AtLeast(ssv::LOWEST_R2));
        }
    }
}

fn show_points(
    rows: &[Row<Point>],
    fitted: &dyn Fn(f64) -> f64,
    range: (f64, f64),
    limit: Option<f64>,
    findings: &mut Findings,
) {
    let residual = |point: &Point| point.discharge_coefficient - fitted(point.reynolds);
    let terms = |row: &Row<Point>| {
        let point = &row.value;
        row.with(&[
            N_REF.is(point.flow),
            RATIO.is(point.ratio),
            C_F.is(point.flow_coefficient),
            RE.is(point.reynolds),
            C_D.is(point.discharge_coefficient),
            FITTED.is(fitted(point.reynolds)),
            RESIDUAL.is(residual(point)),
        ])
    };
    findings.table(&RESULTS, rows.iter().map(terms));
    let markers = |label, y: &dyn Fn(&Point) -> f64| {
        Series::markers(label, rows.iter().map(|row| ((row.value.reynolds, y(&row.value)), row.marker())))
    };
    let plot = Plot::new("Discharge coefficient against Reynolds number", &RE, &C_D).omitting_from(POINTS.name);
    findings.plot(
        plot.with(Series::curve(Style::Line, "Fit", range, fitted))
            .with(markers("Points", &|point| point.discharge_coefficient)),
    );
    let plot = Plot::new("Residuals", &RE, &RESIDUAL).omitting_from(POINTS.name).with(markers("", &residual));
    findings.plot(plot.with_band("Limit on SEE", range, limit));
}
