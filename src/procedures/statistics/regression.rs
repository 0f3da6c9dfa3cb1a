//! Least-squares regression, and the steps that other procedures show for theirs.

use super::samples::{MEAN, MEAN_REF, N, Y, Y_REF};
use crate::cfr::regression::{self, Fit};
use crate::cfr::statistics::{extremes, mean};
use crate::framework::prelude::*;
use crate::framework::{ROW, UNSTEADY_COLUMN, USED};
use crate::vocabulary::calibration::R2;

const A1: Var<f64> = Var::new("a1", "Slope", &kind::ANY).symbol("a_1");
const A0: Var<f64> = Var::new("a0", "Intercept", &kind::ANY).symbol("a_0");
const SEE: Var<f64> = Var::new("SEE", "Standard error of the estimate", &kind::ANY);
const RESIDUAL: Var<f64> = Var::new("residual", "Measured less fitted", &kind::ANY);

pub static SLOPE: Equation = Equation::stated(
    "Eq. 1065.602-9",
    r"a_1 = \frac{\sum (y_i - \bar{y}) \cdot (y_{\text{ref}i} - \bar{y}_\text{ref})}{\sum (y_{\text{ref}i} - \bar{y}_\text{ref})^2}",
);
pub static SLOPE_THROUGH_ZERO: Equation =
    Equation::stated("Eq. 1065.602-10", r"a_1 = \frac{\sum y_i \cdot y_{\text{ref}i}}{\sum y_{\text{ref}i}^2}");
pub static INTERCEPT: Equation = Equation::stated("Eq. 1065.602-11", r"a_0 = \bar{y} - a_1 \cdot \bar{y}_\text{ref}");
static INTERCEPT_OF_MEANS: Equation = Equation::formula("Eq. 1065.602-11", r"$mean$ - $a1$ \cdot $mean_ref$");
pub static STANDARD_ERROR: Equation = Equation::stated(
    "Eq. 1065.602-12",
    r"\text{SEE} = \sqrt{\frac{\sum (y_i - a_0 - a_1 \cdot y_{\text{ref}i})^2}{N - 2}}",
);
pub static STANDARD_ERROR_THROUGH_ZERO: Equation =
    Equation::stated("Eq. 1065.602-13", r"\text{SEE} = \sqrt{\frac{\sum (y_i - a_1 \cdot y_{\text{ref}i})^2}{N - 1}}");
pub static DETERMINATION: Equation = Equation::stated(
    "Eq. 1065.602-14",
    r"r^2 = 1 - \frac{\sum (y_i - a_0 - a_1 \cdot y_{\text{ref}i})^2}{\sum (y_i - \bar{y})^2}",
);

const THROUGH_ZERO: Choice<bool> =
    Choice::new("intercept", "Intercept", &[("floating", "Floating"), ("zero", "Forced through zero")], &[false, true]);
static POINTS: TableSpec =
    TableSpec::required("points", "Points", &[Column::required(&Y_REF), Column::required(&Y), UNSTEADY_COLUMN]);
static RESULTS: ResultTable =
    ResultTable::new("points", "Points", &[&ROW.0, &USED.0, &Y_REF.0, &Y.0, &RESIDUAL.0]).omitting_from(&POINTS);

pub static REGRESSION: Procedure = Procedure {
    id: "regression",
    title: "Least-squares regression",
    paragraph: "1065.602(h) to (k)",
    summary: "Slope, intercept, SEE and r² of measured on reference values, floating or through zero.",
    topic: Topic::Statistics,
    groups: &[Group::new("Fit", &[Input::choice(&THROUGH_ZERO)])],
    tables: &[&POINTS],
    outputs: &[&A1.0, &A0.0, &SEE.0, &R2.0, &N.0],
    result_tables: &[&RESULTS],
    examples: &[Example::sample("Eight points", &[]).tables(&[(
        "points",
        "y_ref,y\n250.0,237.1\n500.0,492.6\n750.0,735.9\n1000.0,998.3\n1250.0,1243.0\n1500.0,1505.2\n1750.0,1749.4\n2045.0,2045.8\n",
    )])],
    compute: regress,
    ..Procedure::BASE
};

const ONE_OF_6000: &str = "The example prints only the first of its 6000 points.";

pub static FROM_MEANS: Procedure = Procedure {
    id: "regression-intercept",
    title: "Intercept from the means",
    paragraph: "1065.602(i)",
    summary: "The intercept of a regression whose slope and means are known.",
    topic: Topic::Statistics,
    groups: &[Group::new("Regression", &[Input::required(&MEAN), Input::required(&A1), Input::required(&MEAN_REF)])],
    outputs: &[&A0.0],
    examples: &[Example::printed(
        "1065.602(h) to (k)",
        "A regression of 6000 points",
        &[("mean", "1050.1"), ("a1", "1.0110"), ("mean_ref", "1055.3")],
        &[
            Printed::new("a0", "-16.8083"),
            Printed::new("a1", "1.0110").not_recomputable(ONE_OF_6000),
            Printed::new("SEE", "5.348").not_recomputable(ONE_OF_6000),
            Printed::new("SEE through zero", "5.347").not_recomputable(ONE_OF_6000),
        ],
    )],
    compute: |given, findings| {
        let (mean, slope, reference) = (given.get(&MEAN)?, given.get(&A1)?, given.get(&MEAN_REF)?);
        let intercept = A0.is(regression::intercept(mean, slope, reference));
        findings.solve(&INTERCEPT_OF_MEANS, intercept, &[MEAN.is(mean), A1.is(slope), MEAN_REF.is(reference)]);
        Ok(())
    },
    ..Procedure::BASE
};

fn regress(given: &Given, findings: &mut Findings) -> Result<()> {
    let mut unit = "";
    let rows = given.all_rows(&POINTS, findings, |reading, _| {
        unit = reading.unit(&Y).unwrap_or_default();
        Ok((reading.get(&Y_REF)?, reading.get(&Y)?))
    })?;
    let (x, y): (Vec<f64>, Vec<f64>) = rows.iter().filter(|row| !row.is_omitted).map(|row| row.value).unzip();
    let through_zero = given.choice(&THROUGH_ZERO);
    let fit = if through_zero { regression::line_through_zero(&x, &y) } else { regression::line(&x, &y) };
    let fit = fit.map_err(|error| error.of("y_ref").in_table("points"))?;
    let (count, slope, intercept) = (N.is(x.len() as f64), A1.is(fit.a1()), A0.is(fit.a0()));
    let means = [MEAN.is(mean(&y)?), MEAN_REF.is(mean(&x)?)];
    if through_zero {
        findings.solve(&SLOPE_THROUGH_ZERO, slope, &[count]);
    } else {
        findings.solve(&SLOPE, slope, &[count, means[0], means[1]]);
        findings.step(&INTERCEPT_OF_MEANS, intercept, &[means[0], slope, means[1]]);
    }
    findings.output_as(intercept, Some(unit), None);
    match fit.see {
        Some(see) => {
            let equation = if through_zero { &STANDARD_ERROR_THROUGH_ZERO } else { &STANDARD_ERROR };
            findings.step(equation, SEE.is(see), &[count, intercept, slope]);
            findings.output_as(SEE.is(see), Some(unit), None);
        }
        None => findings.warn("SEE needs more points than the fit has coefficients."),
    }
    match fit.r2 {
        Some(r2) => findings.solve(&DETERMINATION, R2.is(r2), &[intercept, slope, means[0]]),
        None => findings.warn("r² is undefined, since y does not vary."),
    }
    findings.outputs([count]);
    show_points(&rows, &fit, findings);
    Ok(())
}

fn show_points(rows: &[Row<(f64, f64)>], fit: &Fit, findings: &mut Findings) {
    let residual = |(x, y): (f64, f64)| y - fit.at(x);
    let terms =
        |row: &Row<(f64, f64)>| row.with(&[Y_REF.is(row.value.0), Y.is(row.value.1), RESIDUAL.is(residual(row.value))]);
    findings.table(&RESULTS, rows.iter().map(terms));
    let span = extremes(rows.iter().map(|row| row.value.0));
    let points = Series::markers("Points", rows.iter().map(|row| (row.value, row.marker())));
    let line = Series::curve(Style::Line, "Fit", span, |x| fit.at(x));
    findings.plot(Plot::new("Regression", &Y_REF, &Y).omitting_from(POINTS.name).with(line).with(points));
    let residuals = Series::markers("", rows.iter().map(|row| ((row.value.0, residual(row.value)), row.marker())));
    let plot = Plot::new("Residuals", &Y_REF, &RESIDUAL).omitting_from(POINTS.name).with(residuals);
    findings.plot(plot.with_band("± SEE", span, fit.see));
}
