//! Unit conversion, and gauge to absolute pressure.

use crate::error::quoted;
use crate::framework::prelude::*;
use crate::framework::typed_number;
use crate::table::{Cell, P_ATMOS};
use crate::units::{Datum, Measure, Unit, number, pretty_unit};

const VALUE: Var<f64> = Var::new("value", "Value with its unit, such as 29.92 inHg", &kind::ANY);
const UNIT: Var<f64> = Var::new("unit", "Unit wanted", &kind::ANY);
const CONVERTED: Var<f64> = Var::new("converted", "The same quantity", &kind::ANY).digits(7);
const FACTOR: Var<f64> = Var::new("k", "Size of the given unit in the wanted one", &kind::NUMBER).digits(9);
const OFFSET: Var<f64> = Var::new("c", "Zero of the given unit in the wanted one", &kind::NUMBER).digits(9);

static SCALED: Equation = Equation::formula("1065.20(a), NIST SP 811", r"$k$ \cdot $value$");
static SHIFTED: Equation = Equation::formula("1065.20(a), NIST SP 811", r"$k$ \cdot $value$ + $c$");
static EQUIVALENTS: ResultTable = ResultTable::new("equivalents", "In other units", &[&CONVERTED.0, &UNIT.0]);

pub static CONVERT: Procedure = Procedure {
    id: "convert",
    title: "Unit conversion",
    paragraph: "1065.20(a)",
    summary: "Converts between SI and US customary units, with the factors of NIST SP 811.",
    groups: &[Group::new(
        "Quantity",
        &[Input::required(&VALUE).form(Form::Text), Input::optional(&UNIT).form(Form::Text)],
    )
    .hint("A temperature is taken as a reading, not as a difference.")],
    outputs: &[&CONVERTED.0],
    result_tables: &[&EQUIVALENTS],
    examples: &[
        Example::printed(
            "1065.640(a)",
            "Standard pressure",
            &[("value", "29.9213 inHg"), ("unit", "kPa")],
            &[Printed::new("converted", "101.325")],
        ),
        Example::printed(
            "1065.640(a)",
            "Standard volume rate",
            &[("value", "1000.00 ft3/min"), ("unit", "m3/s")],
            &[Printed::new("converted", "0.471948").rounding(
                "The exact value is 0.4719474. A cubic foot rounded to 0.02831685 m³ gives the printed one.",
                || 1000.0 * 0.028_316_85 / 60.0,
            )],
        ),
    ],
    compute: convert,
    ..Procedure::BASE
};

fn known(text: &str, name: &'static str) -> Result<Unit> {
    Unit::parse(text).ok_or_else(|| Error::about(name, format!("{} is not a known unit", quoted(text))))
}

/// The kind whose own units include this one, or else the first that can take it.
fn kind_of(text: &str, unit: Unit) -> Option<&'static Measure> {
    let fitting = || kind::CONVERTIBLE.into_iter().filter(|m| m.unit(text).is_ok() && !m.needs_barometer(unit));
    fitting().find(|measure| measure.choices().any(|own| Unit::parse(own) == Some(unit))).or_else(|| fitting().next())
}

/// Both units in one SI unit. `scfm` and `mol/s` agree only as molar flows.
fn on_one_scale(from: &str, to: &str) -> Result<(Unit, Unit)> {
    let (source, target) = (known(from, "value")?, known(to, "unit")?);
    if source.dimension == target.dimension && source.datum == target.datum {
        return Ok((source, target));
    }
    let both = |measure: &Measure| {
        let pair = (measure.unit(from).ok()?, measure.unit(to).ok()?);
        (measure.needs_barometer(pair.0) == measure.needs_barometer(pair.1)).then_some(pair)
    };
    kind::CONVERTIBLE.into_iter().find_map(both).ok_or_else(|| {
        let is_gauge = source.dimension == target.dimension && [source.datum, target.datum].contains(&Datum::Gauge);
        let why =
            if is_gauge { "that needs the barometer; use absolute-pressure" } else { "they measure different things" };
        Error::about("unit", format!("cannot convert {} to {}: {why}", quoted(from), quoted(to)))
    })
}

fn convert(given: &Given, findings: &mut Findings) -> Result<()> {
    let text = given.text(&VALUE)?;
    let (digits, from) = number::split_unit(text);
    let value: f64 = typed_number(digits, text).map_err(|error| error.of("value"))?.parse().unwrap_or(f64::NAN);
    if from.is_empty() {
        return Err(Error::about("value", format!("{} needs its unit, such as 29.92 inHg", quoted(text))));
    }
    let unit = known(from, "value")?;
    let measure = kind_of(from, unit);
    if measure == Some(&kind::TEMPERATURE.0) && unit.to_si(value) < 0.0 {
        return Err(Error::about("value", format!("{} is below absolute zero", quoted(text))));
    }
    let to = match (given.has(&UNIT), measure) {
        (false, Some(measure)) => measure.units[0],
        _ => given.text(&UNIT)?,
    };
    let in_unit =
        |to: &str, value: f64| on_one_scale(from, to).map(|(source, target)| target.express(source.to_si(value)));
    let (converted, offset) = (in_unit(to, value)?, in_unit(to, 0.0)?);
    let terms = [VALUE.is(value), FACTOR.is(in_unit(to, 1.0)? - offset), OFFSET.is(offset)];
    match offset == 0.0 {
        true => findings.step(&SCALED, CONVERTED.is(converted), &terms[..2]),
        false => findings.step(&SHIFTED, CONVERTED.is(converted), &terms),
    }
    findings.output_as(CONVERTED.is(converted), Some(to), None);
    if [unit.datum, known(to, "unit")?.datum].contains(&Datum::Gauge) {
        findings.warn("Both values are gauge pressures: no barometer was added or taken off.");
    }
    if let Some(measure) = measure {
        let others = measure.choices().filter_map(|other| Some((in_unit(other, value).ok()?, pretty_unit(other))));
        let (values, units): (Vec<f64>, Vec<String>) = others.unzip();
        let units = units.iter().map(|unit| Cell::Word(unit)).collect();
        findings.table_of_columns(&EQUIVALENTS, vec![(&CONVERTED, values.into()), (&UNIT, units)]);
    }
    Ok(())
}

const P_GAUGE: Var<Pressure> =
    Var::new("p_gauge", "Gauge pressure, negative for a vacuum", &kind::PRESSURE_DIFFERENCE).usually(-1e5, 1e6);
const P_ABS: Var<Pressure> = Var::new("p_abs", "Absolute pressure", &kind::PRESSURE);

static ABSOLUTE: Equation = Equation::formula("1065.20(c)", "$p_atmos$ + $p_gauge$");

pub static ABSOLUTE_PRESSURE: Procedure = Procedure {
    id: "absolute-pressure",
    title: "Gauge to absolute pressure",
    paragraph: "1065.20(c)",
    summary: "Adds the atmospheric pressure to a gauge reading.",
    groups: &[Group::new("Pressures", &[Input::required(&P_GAUGE), Input::required(&P_ATMOS)])],
    outputs: &[&P_ABS.0],
    examples: &[Example::sample("A depression of 12 inH₂O", &[("p_gauge", "-12 inH2O"), ("p_atmos", "29.21 inHg")])],
    compute: |given, findings| {
        let (gauge, barometer) = (given.get(&P_GAUGE)?, given.get(&P_ATMOS)?);
        if (gauge + barometer).value < 0.0 {
            let found = P_GAUGE.written(gauge.value, given.unit(&P_GAUGE).unwrap_or("Pa"));
            return Err(Error::about("p_gauge", format!("{found} is a deeper vacuum than the barometer allows")));
        }
        findings.solve(&ABSOLUTE, P_ABS.is(gauge + barometer), &[P_ATMOS.is(barometer), P_GAUGE.is(gauge)]);
        Ok(())
    },
    ..Procedure::BASE
};
