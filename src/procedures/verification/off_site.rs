//! Entrance effects on a venturi that was calibrated away from its CVS, 1065.340(c)(3).

use super::propane::THC;
use crate::cfr::statistics::{are_bunched, different, extremes, furthest_from_zero};
use crate::cfr::tracer::power_fit;
use crate::framework::prelude::*;
use crate::framework::{ROW, UNSTEADY_COLUMN, USED};
use crate::table::Cell;
use crate::vocabulary::exhaust::N_DEXH;

const FLOW: Var<MolarFlow> = N_DEXH.positive().usually(0.1, 1e3);
const READING: Var<f64> = THC.labelled("Mean reading of the diluted propane").aliases("THC, HC, x_HC");
const FIRST: Var<f64> = THC.like("x_bkgndstart", "Background at the beginning").usually(-1e-6, 50e-6);
const LAST: Var<f64> = FIRST.like("x_bkgndend", "Background at the end");
const CORRECTED: Var<f64> = THC.like("x_THCcor", "Reading less the mean background");
const COMBINATION: Var<f64> = Var::count("combination", "Which venturis are open, such as A+C").symbol("");
const COMBINATIONS: Var<f64> =
    Var::count("combinations", "Possible combinations of the venturis").symbol("").bounds(Bounds::Whole(2.0, 1e4));
const FLOWS: Var<f64> = Var::count("flows", "Different flows").symbol("N");
const FACTOR: Var<f64> = Var::new("a", "Factor, for mol/s from µmol/mol", &kind::NUMBER);
const EXPONENT: Var<f64> = Var::new("b", "Exponent", &kind::NUMBER);
const FITTED: Var<MolarFlow> = FLOW.like("n_fit", "Flow by the fit").symbol("ṅ_fit");
const RESIDUAL: Var<f64> = Var::new("residual", "Flow less the fit, over the fit", &kind::PERCENTAGE).digits(3);
const WORST: Var<f64> = RESIDUAL.like("difference", "Largest difference from the fit");

const IS_SUBSONIC: Choice<bool> =
    Choice::new("meter", "Venturi", &[("ssv", "An SSV"), ("cfv", "Several CFVs")], &[true, false]);

const TOLERANCE: f64 = 0.01;
/// The fit is of readings in µmol/mol.
const MICRO: f64 = 1e6;

static LESS_BACKGROUND: Equation =
    Equation::formula("1065.340(c)(3)(iii)", r"$x_THC$ - \frac{$x_bkgndstart$ + $x_bkgndend$}{2}")
        .in_units(&["umol/mol"]);
static FIT: Equation =
    Equation::stated("1065.340(c)(3)(iv)", r"\ln \dot{n}_\text{dexh} = \ln a + b \cdot \ln x_\text{THCcor}");
static ON_CURVE: Equation =
    Equation::formula("1065.340(c)(3)(iv)", r"$a$ \cdot $x_THCcor$^$b$").in_units(&["umol/mol"]);
static DIFFERENCE: Equation = Equation::formula("1065.340(c)(3)(iv)", r"\left|\frac$n_dexh$$n_fit$ - 1\right|");

static POINTS: TableSpec = TableSpec::required(
    "points",
    "Flows and readings",
    &[Column::required(&FLOW), Column::required(&READING), Column::optional(&COMBINATION).of_names(), UNSTEADY_COLUMN],
)
.hint("One row of means to each flow, all with the same flow of propane.");
static RESULTS: ResultTable =
    ResultTable::new("points", "Points", &[&ROW.0, &USED.0, &FLOW.0, &CORRECTED.0, &FITTED.0, &RESIDUAL.0])
        .omitting_from(&POINTS);

const ENOUGH_FLOWS: Criterion = Criterion::new("Different flows", "1065.340(c)(3)(ii)");
const NEAR_FIT: Criterion = Criterion::new("Largest difference from the fit", "1065.340(c)(3)(iv)");
const INVERSE: Criterion = Criterion::new("Exponent", "1065.340(c)(3)(iv)");

pub static OFF_SITE: Procedure = Procedure {
    id: "venturi-off-site",
    title: "Venturi calibrated off site",
    paragraph: "1065.340(c)(3)",
    summary: "Whether a constant flow of propane is diluted in proportion to the flow that the installed venturi gives.",
    topic: Topic::Verification,
    editions: Editions::Only2024,
    groups: &[
        Group::new("CVS", &[Input::choice(&IS_SUBSONIC), Input::optional(&COMBINATIONS).only_with(&IS_SUBSONIC, &["cfv"])])
            .of_set_up(),
        Group::new("Dilution air", &[Input::required(&FIRST), Input::required(&LAST)]),
    ],
    tables: &[&POINTS],
    outputs: &[&EXPONENT.0, &WORST.0, &FACTOR.0, &FLOWS.0],
    result_tables: &[&RESULTS],
    criteria: &[ENOUGH_FLOWS, NEAR_FIT, INVERSE],
    examples: &[Example::sample("An SSV at ten flows", &[("x_bkgndstart", "2.1 umol/mol"), ("x_bkgndend", "2.3 umol/mol")])
        .tables(&[(
            "points",
            "n_dexh (mol/s),x_THC (umol/mol)\n40,114.8\n20,227.0\n55,83.9\n30,152.4\n65,71.5\n25,182.1\n50,92.3\n35,130.6\n60,77.1\n45,102.3\n",
        )])],
    compute: verify,
};

struct Point<'a> {
    flow: f64,
    corrected: f64,
    combination: Option<&'a str>,
}

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    let (first, last) = (given.term(&FIRST)?, given.term(&LAST)?);
    let is_subsonic = given.choice(&IS_SUBSONIC);
    let needed = if is_subsonic { 10.0 } else { given.get(&COMBINATIONS)? };
    let rows = given.all_rows(&POINTS, findings, |reading, findings| {
        let read = reading.term(&READING)?;
        let corrected = read.si - first.si.midpoint(last.si);
        if corrected <= 0.0 {
            return Err(Error::about(READING.name, "must be above the mean background"));
        }
        findings.step(&LESS_BACKGROUND, CORRECTED.is(corrected), &[read, first, last]);
        let name = if is_subsonic { None } else { reading.cell(&COMBINATION) };
        let combination = if let Some(Cell::Word(name)) = name { Some(name) } else { None };
        Ok(Point { flow: reading.get(&FLOW)?.value, corrected, combination })
    })?;
    let used = || rows.iter().filter(|row| !row.is_omitted);
    let (readings, flows): (Vec<f64>, Vec<f64>) =
        used().map(|row| (MICRO * row.value.corrected, row.value.flow)).unzip();
    // Two combinations may have the same flow, so their names go first.
    let names: std::collections::BTreeSet<String> =
        used().filter_map(|row| row.value.combination).map(str::to_lowercase).collect();
    let count = FLOWS.is(if names.is_empty() { different(flows.iter().copied()) } else { names.len() } as f64);
    if findings.check(ENOUGH_FLOWS, count, Limit::AtLeast(needed)) && are_bunched(flows.iter().copied()) {
        findings.warn(
            "The flows stand close together, as if read at one or two settings; they should step through the range.",
        );
    }
    if given.left_out(&POINTS, findings) > 0 {
        findings.warn("Rows are left out, but 1065.340(c)(3)(iv) fits all the pairs.");
    }
    let (factor, exponent) = power_fit(&readings, &flows).map_err(|error| error.in_table(POINTS.name))?;
    let fitted = |corrected: f64| factor * (MICRO * corrected).powf(exponent);
    let residual = |point: &Point| point.flow / fitted(point.corrected) - 1.0;
    let worst = WORST.is(furthest_from_zero(used().map(|row| residual(&row.value))).abs());
    let (factor, exponent) = (FACTOR.is(factor), EXPONENT.is(exponent));
    findings.solve(&FIT, exponent, &[factor]);
    if let Some(Row { id, value: point, .. }) = used().find(|row| residual(&row.value).abs() == worst.si) {
        findings.worked_for(format_args!("points row {}", id.number), |findings| {
            let on_curve = FITTED.is(si(fitted(point.corrected)));
            findings.step(&ON_CURVE, on_curve, &[factor, CORRECTED.is(point.corrected), exponent]);
            findings.step(&DIFFERENCE, worst, &[FLOW.is(si(point.flow)), on_curve]);
        });
    }
    findings.outputs([worst, factor, count]);
    findings.check(NEAR_FIT, worst, Limit::Below(TOLERANCE));
    findings.check(INVERSE, exponent, Limit::Between(-1.005, -0.995));
    findings.note("Each flow also needs a propane check of its own, 1065.340(c)(2).");
    let terms = |row: &Row<Point>| {
        let Point { flow, corrected, .. } = row.value;
        row.with(&[
            FLOW.is(si(flow)),
            CORRECTED.is(corrected),
            FITTED.is(si(fitted(corrected))),
            RESIDUAL.is(residual(&row.value)),
        ])
    };
    findings.table(&RESULTS, rows.iter().map(terms));
    let span = extremes(rows.iter().map(|row| row.value.corrected));
    let plot = Plot::new("Flow against concentration", &CORRECTED, &FLOW).omitting_from(POINTS.name);
    let points = Series::of_rows("Points", &rows, |point| (point.corrected, point.flow));
    findings.plot(plot.with(Series::curve(Style::Line, "Fit", span, fitted)).with(points));
    let plot = Plot::new("Residuals", &CORRECTED, &RESIDUAL).omitting_from(POINTS.name);
    let points = Series::of_rows("", &rows, |point| (point.corrected, residual(point)));
    findings.plot(plot.with(points).with_band("Limit", span, Some(TOLERANCE)));
    Ok(())
}
