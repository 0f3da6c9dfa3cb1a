//! An instrument's accuracy, repeatability and noise, 1065.305.

use crate::cfr::analyzers::{noise, repeatability};
use crate::cfr::statistics::{accuracy, extremes};
use crate::error::quoted;
use crate::framework::prelude::*;
use crate::framework::{Comparison, ROW, UNSTEADY_COLUMN, USED};
use crate::procedures::statistics::samples::{N, Y, Y_REF, common_unit};
use crate::units::Unit;

const REPEATS_NEEDED: f64 = 10.0;

const fn figure(name: &'static str, label: &'static str) -> Var<f64> {
    Var::new(name, label, &kind::ANY).symbol("").not_negative()
}

const REFERENCE: Var<f64> = Y_REF.labelled("Reference quantity, if constant");
const SIGMA: Var<f64> =
    figure("sigma", "Standard deviation of 30 s at zero").symbol("σ").aliases("sd, standard deviation");
const ERROR: Var<f64> = Var::new("error", "Mean less the reference", &kind::ANY).symbol("ε");
const ACCURACY: Var<f64> = figure("accuracy", "Accuracy");
const REPEATABILITY: Var<f64> = figure("repeatability", "Repeatability");
const NOISE: Var<f64> = figure("noise", "Noise");
const MOST_ACCURACY: Var<f64> = figure("accuracy_max", "Limit on accuracy");
const MOST_REPEATABILITY: Var<f64> = figure("repeatability_max", "Limit on repeatability");
const MOST_NOISE: Var<f64> = figure("noise_max", "Limit on noise");

static ACCURACY_OF: Equation = Equation::stated(
    "1065.305(d)(9)(i)",
    r"\text{accuracy} = \left| \frac{1}{N} \sum (\bar{y}_i - y_{\text{ref}i}) \right|",
);
static REPEATABILITY_OF: Equation =
    Equation::stated("1065.305(d)(9)(ii)", r"\text{repeatability} = 2 \cdot \sigma_\varepsilon");
static NOISE_OF: Equation =
    Equation::stated("1065.305(d)(9)(iii)", r"\text{noise} = 2 \cdot \sqrt{\frac{1}{N} \sum \sigma_i^2}");

static REPEATS: TableSpec = TableSpec::required(
    "repeats",
    "Ten means of the reference quantity",
    &[Column::required(&Y), Column::optional(&Y_REF), UNSTEADY_COLUMN],
)
.hint("Zero and span the instrument before each. Add a y_ref column where the reference is not constant.");
static ZEROS: TableSpec =
    TableSpec::optional("zeros", "Ten standard deviations of a zero signal", &[Column::required(&SIGMA)])
        .hint("For noise.");
static ERRORS: ResultTable = ResultTable::new("errors", "Errors", &[&ROW.0, &USED.0, &ERROR.0]).omitting_from(&REPEATS);

const ENOUGH: Criterion = Criterion::new("Means of the reference", "1065.305(d)(8)");
const ACCURATE: Criterion = Criterion::new("Accuracy", "1065.305(d)(9)(i)");
const REPEATABLE: Criterion = Criterion::new("Repeatability", "1065.305(d)(9)(ii)");
const QUIET: Criterion = Criterion::new("Noise", "1065.305(d)(9)(iii)");

pub static VERIFY: Procedure = Procedure {
    id: "instrument-performance",
    title: "Accuracy, repeatability and noise",
    paragraph: "1065.305",
    summary: "The three figures of any instrument, from ten repeats, in the readings' own unit.",
    topic: Topic::Analyzers,
    editions: Editions::Only2024,
    groups: &[
        Group::new("Reference", &[Input::optional(&REFERENCE)]).hint("In the readings' unit.").of_set_up(),
        Group::new(
            "Limits",
            &[Input::optional(&MOST_ACCURACY), Input::optional(&MOST_REPEATABILITY), Input::optional(&MOST_NOISE)],
        )
        .hint("In the readings' unit, not as a share of them. Table 1 of 1065.205 recommends limits; none is required.")
        .of_set_up(),
    ],
    tables: &[&REPEATS, &ZEROS],
    outputs: &[&ACCURACY.0, &REPEATABILITY.0, &NOISE.0],
    result_tables: &[&ERRORS],
    criteria: &[ENOUGH, ACCURATE, REPEATABLE, QUIET],
    examples: &[Example::sample(
        "A NOx analyzer",
        &[("y_ref", "250"), ("accuracy_max", "5"), ("repeatability_max", "2.5"), ("noise_max", "1")],
    )
    .tables(&[
        ("repeats", "y (ppm)\n251.2\n250.7\n251.6\n250.9\n251.4\n250.3\n251.1\n251.8\n250.6\n251.0\n"),
        ("zeros", "sigma (ppm)\n0.11\n0.09\n0.12\n0.10\n0.13\n0.08\n0.11\n0.10\n0.12\n0.09\n"),
    ])],
    compute: verify,
};

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    let mut unit = "";
    let rows = given.all_rows(&REPEATS, findings, |reading, _| {
        unit = common_unit(reading)?;
        Ok(reading.get(&Y)? - reading.get(&REFERENCE)?)
    })?;
    let errors: Vec<f64> = rows.iter().filter(|row| !row.is_omitted).map(|row| row.value).collect();
    let deviations = given.values(&ZEROS, findings, |reading, _| {
        let own = reading.unit(&SIGMA).unwrap_or_default();
        match own.is_empty() || own == unit || Unit::parse(own).is_some_and(|own| Some(own) == Unit::parse(unit)) {
            true => reading.get(&SIGMA),
            false => {
                Err(Error::new(format!("sigma is in {} and y in {}; give both in one unit", quoted(own), quoted(unit))))
            }
        }
    })?;
    let (means, zeros) = (N.is(errors.len() as f64), N.is(deviations.len() as f64));
    findings.check(ENOUGH, means, Limit::AtLeast(REPEATS_NEEDED));
    if !deviations.is_empty() {
        findings.check(ENOUGH.named("Standard deviations at zero"), zeros, Limit::AtLeast(REPEATS_NEEDED));
    }
    for (criterion, equation, variable, value, count, most, needs) in [
        (ACCURATE, &ACCURACY_OF, &ACCURACY, accuracy(&errors), means, &MOST_ACCURACY, "a mean"),
        (
            REPEATABLE,
            &REPEATABILITY_OF,
            &REPEATABILITY,
            repeatability(&errors),
            means,
            &MOST_REPEATABILITY,
            "more means",
        ),
        (QUIET, &NOISE_OF, &NOISE, noise(&deviations), zeros, &MOST_NOISE, "standard deviations of a zero signal"),
    ] {
        let term = value.ok().map(|value| variable.is(value));
        if let Some(term) = term {
            findings.step(equation, term, &[count]);
            findings.output_as(term, Some(unit), None);
        }
        match (term, given.maybe(most)) {
            (_, None) => findings.not_checked(criterion, format!("there is no {}", most.name)),
            (None, Some(_)) => findings.not_shown(criterion, needs),
            (Some(term), Some(most)) => {
                let (limit, unit) = (Limit::AtMost(most), Some(unit.to_owned()));
                findings.check_rounded(criterion, Comparison { term, limit, unit, decimals: None });
            }
        }
    }
    if [&MOST_ACCURACY, &MOST_REPEATABILITY, &MOST_NOISE].iter().all(|most| !given.has(most)) {
        findings.warn("No limit is given, so only the number of repeats is judged, and not the instrument.");
    }
    for (values, what) in [(&errors, "error"), (&deviations, "standard deviation")] {
        let (low, high) = extremes(values.iter().copied());
        if values.len() > 1 && low == high {
            findings.warn(format!(
                "Every {what} is the same; check that each is a reading of its own, with enough digits."
            ));
        }
    }
    findings.table(&ERRORS, rows.iter().map(|row| row.with(&[ERROR.is(row.value)])));
    let points = Series::markers("", rows.iter().map(|row| ((row.number().si, row.value), row.marker())));
    findings.plot(Plot::new("Errors", &ROW, &ERROR).omitting_from(REPEATS.name).with(points));
    findings.name_unit_of_plain_axes(unit);
    Ok(())
}
