//! The t-tests and the F-test.

use super::samples::{MEAN, MEAN_REF, N, SIGMA, Y, Y_REF, common_unit};
use crate::cfr::significance::{self, Confidence, Sample};
use crate::cfr::statistics;
use crate::framework::prelude::*;
use crate::table::Cell;

const COUNT: Var<f64> = N.bounds(Bounds::Whole(2.0, 1e7));
const COUNT_REF: Var<f64> = COUNT.like("N_ref", "Number of reference values");
const SIGMA_REF: Var<f64> = SIGMA.like("sigma_ref", "Standard deviation of the reference values").symbol("σ_ref");
const MEAN_ERROR: Var<f64> = Var::new("mean_error", "Mean of the differences", &kind::ANY).symbol("ε\u{304}");
const SIGMA_ERROR: Var<f64> = SIGMA.like("sigma_error", "Standard deviation of the differences").symbol("σ_ε");
const T: Var<f64> = Var::new("t", "t statistic", &kind::NUMBER);
const T_CRIT: Var<f64> = Var::new("t_crit", "Critical value, Table 1", &kind::NUMBER).digits(4);
const FREEDOM: Var<f64> = Var::new("v", "Degrees of freedom", &kind::NUMBER).symbol("ν");
const F: Var<f64> = Var::new("F", "F statistic", &kind::NUMBER);
const F_CRIT: Var<f64> = Var::new("F_crit", "Critical value", &kind::NUMBER).digits(4);

const CONFIDENCE: Choice<Confidence> = Choice::new(
    "confidence",
    "Confidence",
    &[("95 %", "95 %"), ("90 %", "90 %")],
    &[Confidence::NinetyFive, Confidence::Ninety],
);
const LEVEL: Group = Group::new("Test", &[Input::choice(&CONFIDENCE)]);
const OR_TABLE: &str = "Give these, or the values themselves in the table.";

static TWO_SETS: TableSpec =
    TableSpec::optional("values", "Values", &[Column::required(&Y).or_blank(), Column::required(&Y_REF).or_blank()])
        .hint("The two columns may differ in length.");
static PAIRS: TableSpec = TableSpec::optional("values", "Pairs", &[Column::required(&Y), Column::required(&Y_REF)]);

static UNPAIRED_T: Equation = Equation::formula(
    "Eq. 1065.602-5",
    r"\frac{\left|$mean_ref$ - $mean$\right|}{\sqrt{\frac{$sigma_ref$^2}$N_ref$ + \frac{$sigma$^2}$N$}}",
);
static UNPAIRED_FREEDOM: Equation = Equation::formula(
    "Eq. 1065.602-6",
    r"\frac{\left(\frac{$sigma_ref$^2}$N_ref$ + \frac{$sigma$^2}$N$\right)^2}
    {\frac{($sigma_ref$^2 / $N_ref$)^2}{$N_ref$ - 1} + \frac{($sigma$^2 / $N$)^2}{$N$ - 1}}",
);
static PAIRED_T: Equation =
    Equation::formula("Eq. 1065.602-7", r"\frac{\left|$mean_error$\right| \cdot \sqrt$N$}$sigma_error$");
static PAIRED_FREEDOM: Equation = Equation::formula("1065.602(f)(2)", "$N$ - 1");
static F_RATIO: Equation = Equation::formula("Eq. 1065.602-8", r"\frac{$sigma$^2}{$sigma_ref$^2}");

const BELOW_T: Criterion = Criterion::new("t against its critical value", "1065.602(f)(3)");

pub static UNPAIRED: Procedure = Procedure {
    id: "t-test",
    title: "Unpaired t-test",
    paragraph: "1065.602(f)(1)",
    summary: "Whether two sets of values have the same mean.",
    topic: Topic::Statistics,
    groups: &[
        Group::new("Measured", &[Input::optional(&MEAN), Input::optional(&SIGMA), Input::optional(&COUNT)])
            .hint(OR_TABLE),
        Group::new(
            "Reference",
            &[Input::optional(&MEAN_REF), Input::optional(&SIGMA_REF), Input::optional(&COUNT_REF)],
        ),
        LEVEL,
    ],
    tables: &[&TWO_SETS],
    outputs: &[&T.0, &FREEDOM.0, &T_CRIT.0],
    criteria: &[BELOW_T],
    examples: &[Example::printed(
        "1065.602(f)(1)",
        "Seven values against eleven",
        &[
            ("mean", "1123.8"),
            ("sigma", "10.583"),
            ("N", "7"),
            ("mean_ref", "1205.3"),
            ("sigma_ref", "9.399"),
            ("N_ref", "11"),
        ],
        &[Printed::new("t", "16.63"), Printed::new("v", "11.76")],
    )],
    compute: unpaired,
    ..Procedure::BASE
};

pub static PAIRED: Procedure = Procedure {
    id: "paired-t-test",
    title: "Paired t-test",
    paragraph: "1065.602(f)(2)",
    summary: "Whether the differences within pairs of values have a mean of zero.",
    topic: Topic::Statistics,
    groups: &[
        Group::new(
            "Differences",
            &[Input::optional(&MEAN_ERROR), Input::optional(&SIGMA_ERROR), Input::optional(&COUNT)],
        )
        .hint(OR_TABLE),
        LEVEL,
    ],
    tables: &[&PAIRS],
    outputs: &[&T.0, &FREEDOM.0, &T_CRIT.0],
    criteria: &[BELOW_T],
    examples: &[Example::printed(
        "1065.602(f)(2)",
        "Sixteen pairs",
        &[("mean_error", "-0.12580"), ("sigma_error", "0.04837"), ("N", "16")],
        &[Printed::new("t", "10.403"), Printed::new("v", "15")],
    )],
    compute: paired,
    ..Procedure::BASE
};

const BELOW_F: Criterion = Criterion::new("F against its critical value", "1065.602(g)");

pub static F_TEST: Procedure = Procedure {
    id: "f-test",
    title: "F-test",
    paragraph: "1065.602(g)",
    summary: "Whether a set of values scatters no more than a reference set.",
    topic: Topic::Statistics,
    groups: &[
        Group::new("Measured", &[Input::optional(&SIGMA), Input::optional(&COUNT)]).hint(OR_TABLE),
        Group::new("Reference", &[Input::optional(&SIGMA_REF), Input::optional(&COUNT_REF)]),
        LEVEL,
    ],
    tables: &[&TWO_SETS],
    outputs: &[&F.0, &F_CRIT.0],
    criteria: &[BELOW_F],
    examples: &[Example::printed(
        "1065.602(g)",
        "Seven values against eleven",
        &[("sigma", "10.583"), ("N", "7"), ("sigma_ref", "9.399"), ("N_ref", "11")],
        &[Printed::new("F", "1.268")],
    )],
    compute: f_test,
    ..Procedure::BASE
};

fn sample_of(values: &[f64], column: &'static str) -> Result<Sample> {
    let deviation = statistics::standard_deviation(values).map_err(|error| error.of(column).in_table("values"))?;
    Ok(Sample { mean: statistics::mean(values)?, deviation, count: values.len() as f64 })
}

/// The measured and the reference set. The F-test has no use for typed means.
fn two_samples(given: &Given, findings: &mut Findings, needs_means: bool) -> Result<[Sample; 2]> {
    if !given.has_table(&TWO_SETS) {
        let typed = |mean, sigma, count| -> Result<Sample> {
            let mean = if needs_means { given.get(mean)? } else { 0.0 };
            Ok(Sample { mean, deviation: given.get(sigma)?, count: given.get(count)? })
        };
        return Ok([typed(&MEAN, &SIGMA, &COUNT)?, typed(&MEAN_REF, &SIGMA_REF, &COUNT_REF)?]);
    }
    let rows = given.values(&TWO_SETS, findings, |reading, _| {
        common_unit(reading)?;
        Ok([reading.cell(&Y), reading.cell(&Y_REF)])
    })?;
    let column = |index: usize| -> Vec<f64> {
        rows.iter()
            .filter_map(|row| if let Some(Cell::Number(value)) = row[index] { Some(value) } else { None })
            .collect()
    };
    Ok([sample_of(&column(0), "y")?, sample_of(&column(1), "y_ref")?])
}

fn judge_t(given: &Given, findings: &mut Findings, t: f64, freedom: f64) {
    let critical = significance::t_critical(freedom, given.choice(&CONFIDENCE));
    findings.outputs([T_CRIT.is(critical)]);
    findings.check(BELOW_T, T.is(t), Limit::Below(critical));
}

fn unpaired(given: &Given, findings: &mut Findings) -> Result<()> {
    let [own, other] = two_samples(given, findings, true)?;
    let (t, freedom) = significance::unpaired_t(own, other)?;
    let terms = [
        MEAN.is(own.mean),
        MEAN_REF.is(other.mean),
        SIGMA.is(own.deviation),
        SIGMA_REF.is(other.deviation),
        COUNT.is(own.count),
        COUNT_REF.is(other.count),
    ];
    findings.solve(&UNPAIRED_T, T.is(t), &terms);
    findings.solve(&UNPAIRED_FREEDOM, FREEDOM.is(freedom), &terms[2..]);
    judge_t(given, findings, t, freedom);
    Ok(())
}

fn paired(given: &Given, findings: &mut Findings) -> Result<()> {
    let difference =
        |reading, _: &mut Findings| common_unit(reading).and_then(|_| Ok(reading.get(&Y)? - reading.get(&Y_REF)?));
    let errors = match given.has_table(&PAIRS) {
        true => sample_of(&given.values(&PAIRS, findings, difference)?, "y")?,
        false => {
            Sample { mean: given.get(&MEAN_ERROR)?, deviation: given.get(&SIGMA_ERROR)?, count: given.get(&COUNT)? }
        }
    };
    let (t, freedom) = significance::paired_t(errors)?;
    let terms = [MEAN_ERROR.is(errors.mean), SIGMA_ERROR.is(errors.deviation), COUNT.is(errors.count)];
    findings.solve(&PAIRED_T, T.is(t), &terms);
    findings.solve(&PAIRED_FREEDOM, FREEDOM.is(freedom), &terms[2..]);
    judge_t(given, findings, t, freedom);
    Ok(())
}

fn f_test(given: &Given, findings: &mut Findings) -> Result<()> {
    let [own, other] = two_samples(given, findings, false)?;
    let f = significance::f_statistic(own.deviation, other.deviation).map_err(|error| error.of("sigma_ref"))?;
    let critical = significance::f_critical(own.count - 1.0, other.count - 1.0, given.choice(&CONFIDENCE))?;
    findings.solve(&F_RATIO, F.is(f), &[SIGMA.is(own.deviation), SIGMA_REF.is(other.deviation)]);
    findings.outputs([F_CRIT.is(critical)]);
    findings.note("F_crit is the quantile of the F distribution, which Tables 2 and 3 list to three decimals.");
    findings.check(BELOW_F, F.is(f), Limit::Below(critical));
    Ok(())
}
