//! Mean, median, spread, accuracy and the flow-weighted mean.

use super::samples::{MEAN, MEAN_EQUATION, N, SIGMA, SIGMA_EQUATION, Y, Y_REF, common_unit};
use crate::cfr::statistics;
use crate::framework::prelude::*;

const RMS: Var<f64> = Var::new("rms", "Root mean square", &kind::ANY).symbol("rms_y");
const MEDIAN: Var<f64> = Var::new("median", "Median", &kind::ANY).symbol("M");
const RANK: Var<f64> = Var::count("i", "Rank of the value, or of the lower of the two, that gives the median");

static RMS_EQUATION: Equation =
    Equation::stated("Eq. 1065.602-3", r"\text{rms}_y = \sqrt{\frac{1}{N} \sum_{i=1}^{N} y_i^2}");
static EVEN_MEDIAN: Equation =
    Equation::stated("Eqs. 1065.602-18 and -19", r"M = \frac{y_i + y_{i+1}}{2}, \quad i = \frac{N}{2}");
static ODD_MEDIAN: Equation = Equation::stated("Eq. 1065.602-20", r"M = y_i, \quad i = \frac{N + 1}{2}");
static VALUES: TableSpec = TableSpec::required("values", "Values", &[Column::required(&Y)]);

pub static SUMMARY: Procedure = Procedure {
    id: "statistics",
    title: "Mean, median, standard deviation and rms",
    paragraph: "1065.602(b) to (d), (m)",
    summary: "The summary statistics of one set of values, in the values' own unit.",
    topic: Topic::Statistics,
    tables: &[&VALUES],
    outputs: &[&N.0, &MEAN.0, &MEDIAN.0, &RANK.0, &SIGMA.0, &RMS.0],
    examples: &[
        Example::printed(
            "1065.602(b) to (d)",
            "Three values",
            &[],
            &[Printed::new("mean", "11.20"), Printed::new("sigma", "0.6619"), Printed::new("rms", "11.21")],
        )
        .tables(&[("values", "y\n10.60\n11.91\n11.09\n")]),
        Example::printed(
            "1065.602(m)(1)",
            "Median of four",
            &[],
            &[Printed::new("i", "2"), Printed::in_picture("median")],
        )
        .tables(&[("values", "y\n41.515\n41.780\n41.861\n41.902\n")]),
        Example::printed("1065.602(m)(2)", "Median of three", &[], &[Printed::in_picture("median")])
            .tables(&[("values", "y\n41.515\n41.780\n41.861\n")]),
    ],
    compute: summarise,
    ..Procedure::BASE
};

fn summarise(given: &Given, findings: &mut Findings) -> Result<()> {
    let mut unit = "";
    let values = given.values(&VALUES, findings, |reading, _| {
        unit = common_unit(reading)?;
        reading.get(&Y)
    })?;
    let (count, mean) = (N.is(values.len() as f64), MEAN.is(statistics::mean(&values)?));
    let (rank, median) = statistics::median(&values)?;
    let rank = RANK.is(rank as f64);
    let mut show = |equation, result, terms: &[_]| {
        findings.step(equation, result, terms);
        findings.output_as(result, Some(unit), None);
    };
    show(&MEAN_EQUATION, mean, &[count]);
    show(if values.len() % 2 == 0 { &EVEN_MEDIAN } else { &ODD_MEDIAN }, MEDIAN.is(median), &[count, rank]);
    show(&RMS_EQUATION, RMS.is(statistics::rms(&values)?), &[count]);
    match statistics::standard_deviation(&values) {
        Ok(sigma) => show(&SIGMA_EQUATION, SIGMA.is(sigma), &[mean, count]),
        Err(_) => findings.warn("One value has no standard deviation."),
    }
    findings.outputs([count, rank]);
    Ok(())
}

const ACCURACY_VALUE: Var<f64> = Var::new("accuracy", "Accuracy", &kind::ANY);

static ACCURACY_EQUATION: Equation = Equation::stated(
    "Eq. 1065.602-4",
    r"\text{accuracy} = \left| \frac{1}{N} \sum_{i=1}^{N} (y_i - y_{\text{ref}i}) \right|",
);
static READINGS: TableSpec =
    TableSpec::required("values", "Readings of the standard", &[Column::required(&Y), Column::optional(&Y_REF)]);

pub static ACCURACY: Procedure = Procedure {
    id: "accuracy",
    title: "Accuracy",
    paragraph: "1065.602(e)",
    summary: "The size of the mean difference between readings and the known value of a standard.",
    topic: Topic::Statistics,
    groups: &[Group::new("Standard", &[Input::optional(&Y_REF)]).hint("One known value here, or a y_ref column.")],
    tables: &[&READINGS],
    outputs: &[&ACCURACY_VALUE.0, &N.0],
    examples: &[Example::printed(
        "1065.602(e)",
        "Three readings",
        &[("y_ref", "1800.0")],
        &[Printed::new("accuracy", "2.8")],
    )
    .tables(&[("values", "y\n1806.4\n1803.1\n1798.9\n")])],
    compute: |given, findings| {
        let mut unit = "";
        let errors = given.values(&READINGS, findings, |reading, _| {
            unit = common_unit(reading)?;
            Ok(reading.get(&Y)? - reading.get(&Y_REF)?)
        })?;
        let (accuracy, count) = (ACCURACY_VALUE.is(statistics::accuracy(&errors)?), N.is(errors.len() as f64));
        findings.step(&ACCURACY_EQUATION, accuracy, &[count]);
        findings.output_as(accuracy, Some(unit), None);
        findings.outputs([count]);
        Ok(())
    },
    ..Procedure::BASE
};

const X: Var<f64> = Var::new("x", "Concentration, or other value", &kind::ANY).aliases("y, value, concentration");
const FLOW: Var<f64> = Var::new("n", "Flow, in any one unit", &kind::ANY).symbol("ṅ").aliases("flow, n_exh, n_dexh");
const WEIGHTED: Var<f64> = Var::new("mean", "Flow-weighted mean", &kind::ANY).symbol("x\u{304}");

static WEIGHTED_EQUATION: Equation =
    Equation::stated("1065.602(l)", r"\bar{x} = \frac{\sum_{i=1}^{N} x_i \cdot \dot{n}_i}{\sum_{i=1}^{N} \dot{n}_i}");
static SAMPLES: TableSpec = TableSpec::required("values", "Samples", &[Column::required(&X), Column::required(&FLOW)])
    .hint("Equally spaced in time.");

pub static FLOW_WEIGHTED: Procedure = Procedure {
    id: "flow-weighted-mean",
    title: "Flow-weighted mean",
    paragraph: "1065.602(l)",
    summary: "The mean of a concentration, weighted by the flow that it was measured in.",
    topic: Topic::Statistics,
    tables: &[&SAMPLES],
    outputs: &[&WEIGHTED.0, &N.0],
    examples: &[Example::sample("Four samples", &[])
        .tables(&[("values", "x (umol/mol),n (mol/s)\n84.5,2.876\n86.0,2.224\n140.2,5.310\n121.7,4.105\n")])],
    compute: |given, findings| {
        let mut unit = "";
        let pairs = given.values(&SAMPLES, findings, |reading, _| {
            unit = reading.unit(&X).unwrap_or_default();
            Ok((reading.get(&X)?, reading.get(&FLOW)?))
        })?;
        let (values, flows): (Vec<f64>, Vec<f64>) = pairs.into_iter().unzip();
        let mean = statistics::flow_weighted_mean(&values, &flows).map_err(|error| error.of("n").in_table("values"))?;
        findings.step(&WEIGHTED_EQUATION, WEIGHTED.is(mean), &[N.is(values.len() as f64)]);
        findings.output_as(WEIGHTED.is(mean), Some(unit), None);
        findings.outputs([N.is(values.len() as f64)]);
        Ok(())
    },
    ..Procedure::BASE
};
