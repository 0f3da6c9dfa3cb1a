//! Linearity verification, 1065.307.

use crate::cfr::linearity::{self, Criteria, TABLE_1};
use crate::cfr::regression::{self, Fit};
use crate::cfr::statistics::{are_bunched, different, extremes, furthest_from_zero};
use crate::error::{Remedy, quoted};
use crate::framework::prelude::*;
use crate::framework::{ROW, UNSTEADY_COLUMN, USED, typed_number};
use crate::procedures::statistics::regression::{DETERMINATION, INTERCEPT, SLOPE, STANDARD_ERROR};
use crate::procedures::statistics::samples::{Y, Y_REF};
use crate::support::const_list::ConstList;
use crate::units::{Datum, Measure, Unit, number, within};
use crate::vocabulary::calibration::{POINTS_USED, R2};

pub const A1: Var<f64> = Var::new("a1", "Slope", &kind::NUMBER).symbol("a_1");
const A0: Var<f64> = Var::new("a0", "Intercept", &kind::ANY).symbol("a_0");
const SEE: Var<f64> = A0.like("SEE", "Standard error of the estimate");
const X_MIN: Var<f64> = A0.like("x_min", "Reference value nearest to zero");
const MAX: Var<f64> = A0.like("max", "The value that scales the limits");
pub const OFFSET_SHARE: Var<f64> = Var::new("offset", "Offset at x_min, over max", &kind::PERCENTAGE).digits(4);
pub const SEE_SHARE: Var<f64> = OFFSET_SHARE.like("SEE_share", "SEE over max").symbol("");
pub const RESIDUAL: Var<f64> = OFFSET_SHARE.like("residual", "Measured less fitted, over max").digits(3);

const FUEL_RATE: Var<MassRate> =
    Var::new("m_maxfuel", "Maximum fuel rate of the lowest-power engine", &kind::FUEL_FLOW)
        .symbol("ṁ_max,fuel")
        .positive()
        .usually(2e-5, 0.3);
const SHORTEST: Var<Time> = Var::new("t_min", "Shortest test interval", &kind::TIME).positive().usually(30.0, 7200.0);
const OF_FUEL: Var<Mass> = Var::new("m_max", "The fuel that the scale must resolve", &kind::MASS);
const OF_DEF: Var<Mass> = OF_FUEL.like("m_maxDEF", "The DEF that the scale must resolve");
const SCALES: &[&str] = &["fuel-scale", "def-scale"];

/// Where none is chosen, it is speed or it is asked for.
const SYSTEM: Choice<Criteria> = Choice::new(
    "system",
    "Measurement system",
    &[
        ("auto", "Choose…"),
        ("speed", "Speed"),
        ("torque", "Torque"),
        ("electrical-power", "Electrical power"),
        ("current", "Current"),
        ("voltage", "Voltage"),
        ("fuel-flow", "Fuel flow rate"),
        ("fuel-scale", "Fuel mass scale"),
        ("def-flow", "DEF flow rate"),
        ("def-scale", "DEF mass scale"),
        ("intake-air-flow", "Intake-air flow rate"),
        ("dilution-air-flow", "Dilution air flow rate"),
        ("diluted-exhaust-flow", "Diluted exhaust flow rate"),
        ("raw-exhaust-flow", "Raw exhaust flow rate"),
        ("batch-sampler-flow", "Batch sampler flow rate"),
        ("gas-divider", "Gas divider"),
        ("gas-analyzer", "Gas analyzer, laboratory"),
        ("gc-ecd", "Gas analyzer, GC-ECD"),
        ("field-gas-analyzer", "Gas analyzer, field"),
        ("aerosol-analyzer", "Electrical aerosol analyzer, field"),
        ("photoacoustic-analyzer", "Photoacoustic analyzer, field"),
        ("pm-balance", "PM balance"),
        ("pressure", "Pressure"),
        ("dewpoint", "Dewpoint: intake air and PM rooms"),
        ("other-dewpoint", "Dewpoint: other"),
        ("temperature", "Temperature signal"),
    ],
    &ROWS,
);
const ROWS: [Criteria; TABLE_1.len() + 1] = {
    let mut rows = ConstList::starting_with(&[linearity::SPEED]);
    rows.extend(&TABLE_1);
    rows.finish()
};
const JUDGES_SLOPE: Choice<bool> = Choice::new(
    "signal",
    "The test needs",
    &[("absolute", "The actual value"), ("proportional", "Only a proportional signal")],
    &[true, false],
);

static OFFSET: Equation =
    Equation::formula("1065.307, Table 1", r"\frac{\left|$x_min$ \cdot ($a1$ - 1) + $a0$\right|}$max$");
static FUEL_SCALE: Equation = Equation::formula("Eq. 1065.307-1", r"$m_maxfuel$ \cdot $t_min$");
static DEF_SCALE: Equation = Equation::formula("1065.307(e)(3)(iv)", r"0.1 \cdot $m_max$");
static POINTS: TableSpec = TableSpec::required(
    "points",
    "Reference and measured means",
    &[Column::required(&Y_REF), Column::required(&Y), UNSTEADY_COLUMN],
);
static RESULTS: ResultTable =
    ResultTable::new("points", "Points", &[&ROW.0, &USED.0, &Y_REF.0, &Y.0, &RESIDUAL.0]).omitting_from(&POINTS);

const ENOUGH_VALUES: Criterion = Criterion::new("Different reference values", "1065.307(c)(6)");
pub const SMALL_OFFSET: Criterion = Criterion::new("Offset, over max", "1065.307, Table 1");
pub const TRUE_SLOPE: Criterion = Criterion::new("Slope", "1065.307, Table 1");
pub const SMALL_SEE: Criterion = Criterion::new("SEE, over max", "1065.307, Table 1");
pub const HIGH_R2: Criterion = Criterion::new("Coefficient of determination", "1065.307, Table 1");

pub static LINEARITY: Procedure = Procedure {
    id: "linearity",
    title: "Linearity verification",
    paragraph: "1065.307",
    summary: "Regresses an instrument on its reference values, against any row of Table 1.",
    topic: Topic::Verification,
    editions: Editions::Only2024,
    groups: &[Group::new(
        "Instrument",
        &[
            Input::choice(&SYSTEM),
            Input::optional(&MAX).form(Form::Text),
            Input::optional(&FUEL_RATE).only_with(&SYSTEM, SCALES),
            Input::optional(&SHORTEST).only_with(&SYSTEM, SCALES),
            Input::choice(&JUDGES_SLOPE),
        ],
    )
    .of_set_up()
    .hint("max is the reference value furthest from zero, but for the systems for which (e)(3) names another: give that.")],
    tables: &[&POINTS],
    outputs: &[&A1.0, &A0.0, &SEE.0, &R2.0, &OFFSET_SHARE.0, &SEE_SHARE.0, &MAX.0, &POINTS_USED.0],
    result_tables: &[&RESULTS],
    criteria: &[ENOUGH_VALUES, SMALL_OFFSET, TRUE_SLOPE, SMALL_SEE, HIGH_R2],
    examples: &[Example::sample("A NOx analyzer", &[("system", "gas-analyzer")]).tables(&[(
        "points",
        "y_ref (ppm),y (ppm)\n0,0.3\n100,99.4\n200,199.1\n300,299.6\n400,398.8\n500,499.7\n600,600.4\n700,699.2\n800,801.1\n900,900.6\n1000,1001.2\n",
    )])],
    compute: verify,
};

/// A value in `from`, as one in `to`. Where either has no unit, they are taken to be the same.
fn converted(value: f64, from: &str, to: &str) -> Result<f64> {
    // A standard volume flow is a molar flow, and a plain pressure unit may be gauge or absolute.
    let is_pressure = |unit: Unit| kind::PRESSURE.0.has_dimension_of(unit);
    let is_alike =
        |a: Unit, b: Unit| a.datum == b.datum || is_pressure(a) && (a.datum == Datum::Plain || b.datum == Datum::Plain);
    if let (false, Ok(a), Ok(b)) = (from == to, kind::MOLAR_FLOW.0.unit(from), kind::MOLAR_FLOW.0.unit(to)) {
        return Ok(b.express(a.to_si(value)));
    }
    match (Unit::parse(from), Unit::parse(to)) {
        _ if from == to || from.is_empty() || to.is_empty() => Ok(value),
        (Some(a), Some(b)) if a.dimension == b.dimension && is_alike(a, b) => Ok(b.express(a.to_si(value))),
        _ => Err(Error::new(format!("{} cannot be compared with {}", quoted(from), quoted(to)))),
    }
}

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    let (criteria, mut unit, mut of_columns) = (given.choice(&SYSTEM), "", "");
    let rows = given.all_rows(&POINTS, findings, |reading, _| {
        let [of_reference, of_measured] = [&Y_REF, &Y].map(|var| reading.unit(var).unwrap_or_default());
        of_columns = if of_reference.is_empty() { of_measured } else { of_reference };
        unit = if criteria.is_temperature { "K" } else { of_columns };
        if criteria.is_temperature && (of_reference.is_empty() || of_measured.is_empty()) {
            return Err(Error::new(
                "temperatures are judged in kelvin, so both columns need their unit in the heading",
            ));
        }
        Ok((converted(reading.get(&Y_REF)?, of_reference, unit)?, converted(reading.get(&Y)?, of_measured, unit)?))
    })?;
    check_system(given, of_columns, findings)?;
    let own_max = || -> Result<f64> {
        let text = given.text(&MAX)?;
        let (digits, its_unit) = number::split_unit(text);
        if !its_unit.is_empty() && of_columns.is_empty() {
            return Err(Error::new(format!(
                "is in {}, but the columns have no unit; put theirs in their headings",
                quoted(its_unit)
            )));
        }
        let its_unit = if its_unit.is_empty() { of_columns } else { its_unit };
        MAX.positive().admit(converted(typed_number(digits, text)?.parse().unwrap_or(f64::NAN), its_unit, unit)?, "")
    };
    let max = match given.has(&MAX) {
        true => Some(own_max().map_err(|error| error.of(MAX.name))?),
        false => max_of_scale(given, unit, findings)?,
    };
    let references = || rows.iter().filter(|row| !row.is_omitted).map(|row| row.value.0);
    let count = POINTS_USED.is(different(references()) as f64);
    if findings.check(ENOUGH_VALUES, count, Limit::AtLeast(criteria.fewest_points)) && are_bunched(references()) {
        findings.warn("The reference values stand close together, as if read at one or two settings; they should step through the range.");
    }
    if !given.choice(&JUDGES_SLOPE) && !given.chosen(&SYSTEM).ends_with("-flow") {
        findings.warn(
            "The slope is not judged, but a test needs the actual value of nearly all but a flow; check that choice.",
        );
    }
    let line = Line::judge(&rows, &criteria, max, given.choice(&JUDGES_SLOPE), findings)?;
    for term in
        [Some(A0.is(line.fit.a0())), line.fit.see.map(|see| SEE.is(see)), Some(MAX.is(line.max))].into_iter().flatten()
    {
        findings.output_as(term, Some(unit), None);
    }
    findings.outputs([count]);
    findings.table(
        &RESULTS,
        rows.iter()
            .map(|row| row.with(&[Y_REF.is(row.value.0), Y.is(row.value.1), RESIDUAL.is(line.residual(row.value))])),
    );
    line.plot(&rows, &criteria, [&Y_REF, &Y], findings);
    findings.name_unit_of_plain_axes(unit);
    Ok(())
}

/// The m_max of a fuel or DEF scale in the columns' unit, where the engine is given in its place.
fn max_of_scale(given: &Given, unit: &str, findings: &mut Findings) -> Result<Option<f64>> {
    let system = given.chosen(&SYSTEM);
    if !SCALES.contains(&system) || !(given.has(&FUEL_RATE) || given.has(&SHORTEST)) {
        return Ok(None);
    } else if unit.is_empty() {
        return Err(Error::about(
            FUEL_RATE.name,
            "gives a mass, but the columns have no unit; put theirs in their headings",
        ));
    }
    let (rate, interval) = (given.get(&FUEL_RATE)?, given.get(&SHORTEST)?);
    let mut max = OF_FUEL.is(linearity::fuel_scale_max(rate, interval));
    findings.step(&FUEL_SCALE, max, &[FUEL_RATE.is(rate), SHORTEST.is(interval)]);
    if system == "def-scale" {
        let of_def = OF_DEF.is(si(linearity::DEF_SHARE * max.si));
        findings.step(&DEF_SCALE, of_def, &[max]);
        max = of_def;
    }
    converted(max.si, "kg", unit).map(Some).map_err(|error| error.of(FUEL_RATE.name))
}

/// What the readings of a system can be. Empty where they may be anything.
fn measures_of(system: &str) -> &'static [&'static Measure] {
    match system {
        "auto" | "speed" => &[&kind::SPEED.0],
        "torque" => &[&kind::TORQUE.0],
        "electrical-power" => &[&kind::POWER.0],
        "fuel-scale" | "def-scale" | "pm-balance" => &[&kind::MASS.0],
        "pressure" => &[&kind::PRESSURE.0],
        "gas-divider" | "gas-analyzer" | "field-gas-analyzer" | "gc-ecd" => &[&kind::CONCENTRATION.0],
        flow if flow.ends_with("-flow") => &[&kind::MOLAR_FLOW.0, &kind::MASS_FLOW.0, &kind::VOLUME_FLOW.0],
        _ => &[],
    }
}

/// Each system has its own limits, so the readings must be that system's.
fn check_system(given: &Given, unit: &str, findings: &mut Findings) -> Result<()> {
    let (system, parsed) = (given.chosen(&SYSTEM), Unit::parse(unit).filter(|_| !unit.is_empty()));
    let measures = measures_of(system);
    let fits = parsed.map(|unit| measures.is_empty() || measures.iter().any(|own| own.has_dimension_of(unit)));
    match (system != "auto", fits) {
        (false, Some(true)) => {}
        (false, None) if unit.is_empty() => findings.warn("No system is chosen, so the limits are those for speed."),
        (false, _) => {
            let message = format!("choose it, since readings in {} are not speeds", quoted(unit));
            return Err(Error::about(SYSTEM.variable.name, message).with(Remedy::Supply));
        }
        (true, Some(false)) => {
            findings.warn(format!("The system is {system}, but the readings are in {}.", quoted(unit)))
        }
        (true, _) => {}
    }
    Ok(())
}

/// The "max" of 1065.307(e)(3): the one given where that paragraph asks for one, or else the `furthest` reference value.
fn scale_of_limits(criteria: &Criteria, given: Option<f64>, furthest: f64, findings: &mut Findings) -> f64 {
    match (given, criteria.max_is) {
        (None, Some(meant)) => findings.warn(format!(
            "The limits are scaled by the largest reference value, but 1065.307(e)(3) asks for {meant}; give that."
        )),
        (Some(max), Some(_)) => {
            if max > 2.0 * furthest {
                findings.warn("The value that scales the limits is more than twice the largest reference value; check it and its unit.");
            }
            return max;
        }
        (Some(max), None) if !within(max / furthest, 0.9999, 1.0001) => findings
            .warn("max is not used: for this system, 1065.307(e)(3) takes the reference value furthest from zero."),
        _ => {}
    }
    furthest
}

/// Measured on reference values, from a table named `points`.
pub struct Line {
    pub fit: Fit,
    pub max: f64,
}

impl Line {
    /// Applies a row of Table 1, and gives the slope, r² and the two shares as outputs.
    pub fn judge(
        rows: &[Row<(f64, f64)>],
        criteria: &Criteria,
        max: Option<f64>,
        judges_slope: bool,
        findings: &mut Findings,
    ) -> Result<Self> {
        let (x, y): (Vec<f64>, Vec<f64>) = rows.iter().filter(|row| !row.is_omitted).map(|row| row.value).unzip();
        let fit = regression::line(&x, &y).map_err(|error| error.in_table("points"))?;
        let max = scale_of_limits(criteria, max, furthest_from_zero(x.iter().copied()).abs(), findings);
        let nearest = x.iter().copied().min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0);
        let (slope, count, offset) =
            (A1.is(fit.a1()), POINTS_USED.is(x.len() as f64), OFFSET_SHARE.is(linearity::offset(&fit, nearest) / max));
        findings.solve(&SLOPE, slope, &[count]);
        findings.step(&INTERCEPT, A0.is(fit.a0()), &[slope]);
        findings.solve(&OFFSET, offset, &[X_MIN.is(nearest), slope, A0.is(fit.a0()), MAX.is(max)]);
        findings.check(SMALL_OFFSET, offset, Limit::AtMost(criteria.offset));
        if judges_slope {
            findings.check(TRUE_SLOPE, slope, Limit::Between(1.0 - criteria.slope, 1.0 + criteria.slope));
        } else {
            findings.not_checked(TRUE_SLOPE.under("1065.307(e)(6)"), "only a proportional signal is needed");
        }
        if let Some(see) = fit.see {
            findings.step(&STANDARD_ERROR, SEE.is(see), &[count]);
            findings.outputs([SEE_SHARE.is(see / max)]);
            findings.check(SMALL_SEE, SEE_SHARE.is(see / max), Limit::AtMost(criteria.see));
        }
        // A reading that never moves has no r², and fails as if it were 0.
        let r2 = R2.is(fit.r2.unwrap_or(0.0));
        findings.solve(&DETERMINATION, r2, &[count]);
        findings.check(HIGH_R2, r2, Limit::AtLeast(criteria.r2));
        Ok(Self { fit, max })
    }

    pub fn residual(&self, (x, y): (f64, f64)) -> f64 {
        (y - self.fit.at(x)) / self.max
    }

    pub fn plot(
        &self,
        rows: &[Row<(f64, f64)>],
        criteria: &Criteria,
        [x, y]: [&'static Variable; 2],
        findings: &mut Findings,
    ) {
        let span = extremes(rows.iter().map(|row| row.value.0));
        let plot = Plot::new("Measured against reference", x, y).omitting_from("points").with(Series::curve(
            Style::Line,
            "Fit",
            span,
            |x| self.fit.at(x),
        ));
        findings.plot(plot.with(Series::of_rows("Points", rows, |point| *point)));
        let plot =
            Plot::new("Residuals", x, &RESIDUAL)
                .omitting_from("points")
                .with(Series::of_rows("", rows, |point| (point.0, self.residual(*point))));
        findings.plot(plot.with_band("Limit on SEE", span, Some(criteria.see)));
    }
}
