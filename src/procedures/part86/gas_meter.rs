//! A sample gas meter against a standard device, 86.1320-90.

use crate::cfr::statistics::{different, extremes, furthest_from_zero, mean};
use crate::framework::prelude::*;
use crate::framework::{ROW, UNSTEADY_COLUMN, USED};
use crate::units::{Datum, Unit, at_most};
use crate::vocabulary::calibration::{P_STANDARD, POINTS_USED, T_STANDARD};
use crate::vocabulary::gas_state::{GAS_PRESSURE, GAS_TEMPERATURE};

struct Device {
    volume: Var<Volume>,
    pressure: Var<Pressure>,
    temperature: Var<Temperature>,
    at_standard: Var<Volume>,
}

const VOLUME: Var<Volume> = Var::new("V", "Indicated volume", &kind::GAS_VOLUME).positive().usually(1e-3, 10.0);
const PRESSURE: Var<Pressure> = GAS_PRESSURE.like("p", "Absolute pressure");
const TEMPERATURE: Var<Temperature> = GAS_TEMPERATURE.like("T", "Temperature");
static METER: Device = Device {
    volume: VOLUME.like("V_meter", "The meter's volume").aliases("meter volume"),
    pressure: PRESSURE.like("p_meter", "Absolute pressure at the meter").aliases("meter pressure"),
    temperature: TEMPERATURE.like("T_meter", "Temperature at the meter").aliases("meter temperature, meter temp"),
    at_standard: VOLUME.like("V_meterstd", "The meter's volume at standard conditions"),
};
static STANDARD: Device = Device {
    volume: VOLUME.like("V_ref", "The standard device's volume").aliases("reference volume, ref volume"),
    pressure: PRESSURE
        .like("p_ref", "Absolute pressure at the standard device")
        .aliases("reference pressure, ref pressure"),
    temperature: TEMPERATURE
        .like("T_ref", "Temperature at the standard device")
        .aliases("reference temperature, reference temp, ref temp"),
    at_standard: VOLUME.like("V_refstd", "Reference volume at standard conditions"),
};
const PERIOD: Var<Time> =
    Var::new("t", "Length of the run", &kind::TIME).positive().aliases("time, duration").usually(10.0, 1e4);
const TOLERANCE: Var<f64> = Var::new("limit", "Limit on each point's error, ±", &kind::PERCENTAGE)
    .symbol("")
    .bounds(Bounds::Between(0.0, 0.5))
    .usually(1e-3, 0.1);
const RANGE: Var<VolumeRate> =
    Var::new("Q_max", "Or the meter's maximum operating range", &kind::STANDARD_FLOW).positive().usually(1e-6, 0.1);
const ALLOWED: Var<f64> = Var::new("error_allowed", "Limit of 86.120-94(a)(6), ±", &kind::PERCENTAGE).digits(4);
const RATES: Var<f64> = Var::count("rates", "Different flow rates");
const ERROR: Var<f64> = Var::new("error", "Meter less standard device", &kind::PERCENTAGE).digits(4);
const WORST: Var<f64> = ERROR.like("error_max", "Largest error").symbol("");
const FACTOR: Var<f64> = Var::new("factor", "Mean of standard device over meter", &kind::NUMBER);

static CORRECTED: Equation =
    Equation::formula("86.1320-90(a), ideal gas", r"$V$ \cdot \frac$p$$p_std$ \cdot \frac$T_std$$T$");
static ERROR_OF: Equation = Equation::formula("86.1320-90(a)", r"\frac{$V_meterstd$ - $V_refstd$}$V_refstd$");

static POINTS: TableSpec = TableSpec::required(
    "points",
    "Runs",
    &[
        Column::required(&METER.volume),
        Column::usual(&METER.pressure),
        Column::usual(&METER.temperature),
        Column::required(&STANDARD.volume),
        Column::usual(&STANDARD.pressure),
        Column::usual(&STANDARD.temperature),
        Column::usual(&PERIOD),
        UNSTEADY_COLUMN,
    ],
)
.hint("A volume with no pressure and temperature is taken to be at standard conditions already.");
static RESULTS: ResultTable = ResultTable::new(
    "points",
    "Runs",
    &[&ROW.0, &USED.0, &METER.at_standard.0, &STANDARD.at_standard.0, &ERROR.0, &ALLOWED.0],
)
.omitting_from(&POINTS);

const AGREES: Criterion = Criterion::new("Largest error", "86.120-94(a)(6)");
const BRACKETS: Criterion = Criterion::new("Flow rates", "86.120-94(a)(5)");

pub static GAS_METER: Procedure = Procedure {
    id: "part86-gas-meter",
    title: "Part 86 sample gas meter",
    paragraph: "86.1320-90",
    summary: "A particulate, methanol or formaldehyde sample meter against a standard device, both at standard conditions.",
    topic: Topic::Part86,
    editions: Editions::OfPart86,
    groups: &[Group::new(
        "Limit and standard conditions",
        &[
            Input::optional(&TOLERANCE),
Input::optional(&RANGE),
            Input::with_default(&P_STANDARD, "101.3 kPa"),
            Input::with_default(&T_STANDARD, "20 °C"),
        ],
    ).of_set_up()
    .hint(
        "The text at hand ends before the section's own limit. With Q_max and each run's t, the limit is that of its light-duty twin, 86.120-94(a)(6): 2 % of the point or 1 % of the range, whichever is smaller.",
    )],
    tables: &[&POINTS],
    outputs: &[&WORST.0, &FACTOR.0, &POINTS_USED.0],
    result_tables: &[&RESULTS],
    criteria: &[AGREES, BRACKETS],
    examples: &[Example::sample("Three flow rates", &[("limit", "2 %")]).tables(&[(
        "points",
        "V_meter (L),p_meter (kPa),T_meter (°C),V_ref (L),p_ref (kPa),T_ref (°C),t (min)\n\
         236.9,93.1,26.2,220.4,99.0,24.1,5\n263.8,92.4,26.4,244.1,98.9,24.2,5\n291.3,91.6,26.5,267.9,98.8,24.2,5\n",
    )])],
    compute: calibrate,
};

impl Device {
    fn standard_volume(&'static self, reading: Reading, findings: &mut Findings) -> Result<Volume> {
        let Self { volume, pressure, temperature, at_standard: result } = self;
        let indicated = reading.get(volume)?;
        if reading.unit(volume).and_then(Unit::parse).is_some_and(|unit| unit.datum == Datum::Standard) {
            findings.note(format!("{} is at standard conditions already, by its unit.", volume.name));
            return Ok(indicated);
        } else if !reading.has(pressure) && !reading.has(temperature) {
            findings.warn(format!(
                "{} is taken to be at standard conditions, having no pressure or temperature.",
                volume.name
            ));
            return Ok(indicated);
        }
        let in_table = |error: Error| error.in_table(POINTS.name);
        let (p, t) = (reading.get(pressure).map_err(in_table)?, reading.get(temperature).map_err(in_table)?);
        let (p_std, t_std) = (reading.get(&P_STANDARD)?, reading.get(&T_STANDARD)?);
        let corrected = indicated * (p / p_std).value * (t_std.value / t.value);
        findings.step(
            &CORRECTED,
            result.is(corrected),
            &[VOLUME.is(indicated), PRESSURE.is(p), P_STANDARD.is(p_std), T_STANDARD.is(t_std), TEMPERATURE.is(t)],
        );
        Ok(corrected)
    }
}

fn calibrate(given: &Given, findings: &mut Findings) -> Result<()> {
    let rows = given.all_rows(&POINTS, findings, |reading, findings| {
        let (meter, standard) = (METER.standard_volume(reading, findings)?, STANDARD.standard_volume(reading, findings)?);
        let terms = [METER.at_standard.is(meter), STANDARD.at_standard.is(standard), ERROR.is((meter / standard).value - 1.0)];
        findings.step(&ERROR_OF, terms[2], &terms);
        if reading.maybe(&PERIOD).is_some_and(|period| !at_most(300.0, period.value)) {
            findings.warn("A run is shorter than five minutes. 86.1320-90(a)(3) allows that only if the standard device gives ±1 %.");
        }
        Ok((terms, reading.maybe(&PERIOD).map(|period| standard.value / period.value)))
    })?;
    let rates: Option<Vec<f64>> = rows.iter().map(|row| row.value.1).collect();
    let rows: Vec<Row<[Term; 3]>> = rows.into_iter().map(|row| row.map(|(terms, _)| terms)).collect();
    let errors = || rows.iter().filter(|row| !row.is_omitted).map(|row| row.value[2].si);
    let (worst, limit) = (WORST.is(furthest_from_zero(errors())), given.maybe(&TOLERANCE));
    findings.outputs([
        worst,
        FACTOR.is(mean(&errors().map(|error| 1.0 / (1.0 + error)).collect::<Vec<_>>())?),
        POINTS_USED.is(errors().count() as f64),
    ]);
    let mut allowed = Vec::new();
    match (limit, rates) {
        (Some(limit), _) => {
            findings.check(AGREES.under("as given"), worst, Limit::PlusMinus(limit));
            findings.does_not_apply(BRACKETS);
        }
        (None, Some(rates)) if given.has(&RANGE) => {
            allowed = judge_as_light_duty(&rows, &rates, given.get(&RANGE)?, findings)
        }
        (None, _) => {
            findings.not_shown(AGREES, "a limit, or else Q_max and each run's t for the limit of that section");
            findings.does_not_apply(BRACKETS);
        }
    }
    let terms = |(index, row): (usize, &Row<[Term; 3]>)| {
        row.with(&[&row.value[..], allowed.get(index).copied().as_slice()].concat())
    };
    findings.table(&RESULTS, rows.iter().enumerate().map(terms));
    let plot = Plot::new("Error of the meter", &STANDARD.at_standard, &ERROR)
        .omitting_from(POINTS.name)
        .with(Series::of_rows("", &rows, |terms| (terms[1].si, terms[2].si)));
    findings.plot(plot.with_band("Limit", extremes(rows.iter().map(|row| row.value[1].si)), limit));
    Ok(())
}

/// By 86.120-94(a)(5) and (6), from each run's reference flow. Gives each run's limit.
fn judge_as_light_duty(
    rows: &[Row<[Term; 3]>],
    rates: &[f64],
    range: VolumeRate,
    findings: &mut Findings,
) -> Vec<Term> {
    let allowed = |rate: &f64| (0.01 * range.value / rate).min(0.02);
    let used = || rows.iter().zip(rates).filter(|(row, _)| !row.is_omitted);
    let share_of_limit = |(row, rate): &(&Row<[Term; 3]>, &f64)| row.value[2].si.abs() / allowed(rate);
    if let Some((row, rate)) = used().max_by(|a, b| share_of_limit(a).total_cmp(&share_of_limit(b))) {
        let case = AGREES.named(format!("Error of row {}, the worst beside its limit", row.id.number));
        findings.check(case, row.value[2], Limit::PlusMinus(allowed(rate)));
    }
    findings.check(BRACKETS, RATES.is(different(used().map(|(_, rate)| *rate)) as f64), Limit::AtLeast(2.0));
    if used().all(|(_, rate)| *rate < 0.1 * range.value) {
        findings.warn("No run reaches a tenth of Q_max; check it and its unit.");
    }
    findings.note("The limits are those of 86.120-94, for light-duty vehicles, since the text of 86.1320-90 at hand ends before its own.");
    rates.iter().map(|rate| ALLOWED.is(allowed(rate))).collect()
}
