//! Each second's mass rates from a PEMS's concentrations and exhaust flow, by the sampler of a laboratory test.

use std::borrow::Cow;
use std::ops::Range;

use super::analyzers::{self, Surroundings};
use super::by_hydrogen::ByHydrogen;
use super::condition_inputs::T_AMB;
use super::cutter::CutterFactors;
use super::flows::Flows;
use super::fluids::Fluids;
use super::fuel_inputs::FIRST_FUEL;
use super::humidity::{Humidity, OF_INTAKE};
use super::inputs::{DRYER, INTAKE_DEWPOINT, INTAKE_RH, Route};
use super::log::Log;
use super::passes::Pass;
use super::places::Places;
use super::recipes;
use super::sampler::Sampler;
use super::sources::Sources;
use super::species::{Emission, GAS_NAMES, Gas};
use super::tables::{BASIS, INITIAL, RANGE, SPECIES};
use crate::cfr::emissions::hydrocarbons::MOST_NMHC;
use crate::cfr::emissions::integration::{Rule, Span};
use crate::framework::prelude::*;
use crate::framework::{Columns, Signal};
use crate::procedures::timeline::Timeline;
use crate::support::simd;
use crate::vocabulary::air::{INTAKE_CO2_INPUT, P_ABS, WATER_GAS_INPUT};
use crate::vocabulary::analyzer::{DELAY, METHOD, PF_C2H6, PF_CH4, REFSPAN, REFZERO, RF_CH4, with_cutter};
use crate::vocabulary::exhaust::{IGNITION, N_EXH, X_H2OINT};
use crate::vocabulary::fluids::{ALPHA, NITROGEN, OXYGEN, SULFUR};

pub const GAS_COLUMN: Column = Column::required(&SPECIES).or_words(GAS_NAMES);

const fn recorded(gas: Gas) -> Column {
    Column::incidental(&super::species::MEASURED[gas as usize].recorded)
}

/// Of the log, beside its time and its ambient temperature.
pub const COLUMNS: &[Column] = &[
    Column::incidental(&N_EXH).keeping_mass(),
    recorded(Gas::Co2),
    recorded(Gas::Co),
    recorded(Gas::Nox),
    recorded(Gas::No),
    recorded(Gas::No2),
    recorded(Gas::Thc),
    recorded(Gas::Ch4),
    recorded(Gas::Nmc),
    recorded(Gas::Nh3),
    recorded(Gas::H2o),
    recorded(Gas::O2),
    recorded(Gas::H2),
    Column::incidental(&X_H2OINT),
    Column::incidental(&INTAKE_DEWPOINT),
    Column::incidental(&INTAKE_RH),
    Column::incidental(&P_ABS),
];

pub static ANALYZERS: TableSpec = TableSpec::optional(
    "analyzers",
    "Analyzers, for a log of concentrations",
    &[
        GAS_COLUMN,
        Column::required(&BASIS).or_words(&["dry", "wet"]),
        Column::usual(&DELAY).or_blank(),
        Column::required(&REFSPAN),
        Column::usual(&RANGE).or_blank(),
        Column::optional(&REFZERO).or_blank(),
        Column::optional(&INITIAL).or_blank().of_test(),
    ],
)
.read_whole()
.of_set_up()
.hint("One row to a gas. With this table, masses come from the log's concentrations, exhaust flow and humidity.");

const GIVEN: &[&str] = &["given"];
pub const GROUP: Group = Group::new(
    "For a log of concentrations",
    &[
        Input::choice(&IGNITION),
        Input::choice(&FIRST_FUEL),
        Input::optional(&ALPHA).only_with(&FIRST_FUEL, GIVEN),
        OXYGEN.only_with(&FIRST_FUEL, GIVEN),
        SULFUR.only_with(&FIRST_FUEL, GIVEN),
        NITROGEN.only_with(&FIRST_FUEL, GIVEN),
        Input::optional(&DRYER),
        Input::choice(&METHOD),
        Input::optional(&RF_CH4),
        with_cutter(&PF_CH4),
        with_cutter(&PF_C2H6),
        INTAKE_CO2_INPUT,
        WATER_GAS_INPUT,
    ],
)
.of_set_up()
.folded();

/// A vehicle's intake air is the ambient air.
const AMBIENT: Humidity = Humidity { temperature: &T_AMB, ..OF_INTAKE };

pub struct Instrument {
    pub gas: &'static str,
    pub delay: f64,
    pub range: Option<f64>,
    /// Its zero and span gases.
    pub reference: [f64; 2],
    /// As recorded.
    pub readings: Vec<f64>,
}

/// Of CO2, NOx, HC or CO, in kg/s, with NaN where a reading is missing or the balance has no solution.
pub struct Rates {
    pub name: &'static str,
    pub uncorrected: Vec<f64>,
    pub corrected: Vec<f64>,
}

pub fn gas_name(reading: Reading) -> Result<&'static str> {
    analyzers::gas_of(reading).map(Gas::name)
}

/// `without_drift` gives an instrument's readings, corrected.
pub fn mass_rates(
    columns: Columns,
    without_drift: &dyn Fn(&Instrument) -> Result<Vec<f64>>,
    findings: &mut Findings,
) -> Result<(Vec<Instrument>, Vec<Rates>)> {
    let (given, timeline) = (columns.given, Timeline::of(&columns)?);
    let log = Log { columns, timeline, shaft: None, route: Route::Exhaust, is_beside: false, is_of_means: false };
    let (places, entries) = (Places::of(given, findings)?, analyzers::read(given, 1, findings)?);
    let around = Surroundings {
        is_dilute: false,
        is_beside: false,
        is_of_means: false,
        has_dryer_column: false,
        marked: &|_, _| Ok([None; 4]),
    };
    let analyzers = analyzers::of_interval(&entries, 1, &around, findings)?;
    let mut instruments = Vec::new();
    for (analyzer, entry) in analyzers.iter().zip(&entries) {
        instruments.push(Instrument {
            gas: analyzer.gas.name(),
            delay: analyzer.delay(),
            range: analyzer.range,
            reference: [entry.reading.or_zero(&REFZERO).si, entry.reading.get(&REFSPAN)?],
            readings: log.readings(analyzer)?.into_owned(),
        });
    }
    let (span, cutter) = (span(&log, 0..log.timeline.time.len()), CutterFactors::of(given, findings)?);
    let fluids = Fluids::of(&log, given.reading(), &span, findings)?;
    let water = Signal::Column(water(&log, findings)?.into());
    let mut sources = Sources {
        log: &log,
        place: &places.all[0],
        recipes: recipes::recipes(given, &analyzers, cutter.as_ref())?,
        signals: instruments.iter().map(|own| Some(Cow::Owned(own.readings.clone()))).collect(),
        dryer: None,
        flows: Flows {
            route: Route::Exhaust,
            first_row: 0,
            metered: log.columns.get(&N_EXH)?,
            is_by_mass: log.columns.is_by_mass(&N_EXH),
            intake_water: water.clone(),
            dilution_water: water,
            intake: None,
            dilution: None,
            drawn_off: None,
        },
        cutter: cutter.as_ref(),
        by_hydrogen: ByHydrogen::choose(&fluids, &analyzers, findings)?,
        analyzers,
        span,
        fluids,
    };
    let uncorrected = solve(&sources)?;
    for (signal, instrument) in sources.signals.iter_mut().zip(&instruments) {
        *signal = Some(without_drift(instrument)?.into());
    }
    let corrected = solve(&sources)?;
    Ok((instruments, named(&sources, [uncorrected, corrected], findings)))
}

fn span<'a>(log: &'a Log, rows: Range<usize>) -> Span<'a> {
    Span { time: &log.timeline.time, rows, rule: Rule::Rectangular, last_step: log.timeline.step }
}

/// In the air, with NaN where a reading that it rests on is missing.
fn water(log: &Log, findings: &mut Findings) -> Result<Vec<f64>> {
    let (columns, reading) = (&log.columns, log.columns.given.reading());
    let mut of =
        |rows| AMBIENT.water(log, reading, &span(log, rows), findings).map_err(|error| error.in_table(columns.name));
    // This settles which columns it comes from.
    of(0..0)?;
    let variables: &[&Variable] = match (columns.has(AMBIENT.water), columns.has(AMBIENT.dewpoint)) {
        (true, _) => &[AMBIENT.water],
        (_, true) => &[AMBIENT.dewpoint, &P_ABS],
        _ => &[AMBIENT.relative, AMBIENT.temperature, &P_ABS],
    };
    let mut water = vec![0.0; log.timeline.time.len()];
    for values in variables.iter().filter_map(|variable| columns.maybe(variable)) {
        water.iter_mut().zip(values.iter()).filter(|(_, value)| value.is_nan()).for_each(|(own, _)| *own = f64::NAN);
    }
    let mut start = 0;
    for run in water.chunk_by_mut(|a, b| a.is_nan() == b.is_nan()) {
        if !run[0].is_nan() {
            let signal = of(start..start + run.len())?;
            run.iter_mut().enumerate().for_each(|(row, own)| *own = signal.at(row));
        }
        start += run.len();
    }
    Ok(water)
}

/// A column to a recipe.
fn solve(sources: &Sources) -> Result<Vec<Vec<f64>>> {
    let (mut sampler, mut columns) = (Sampler::new(sources)?, vec![Vec::new(); sources.recipes.len()]);
    for run in simd::runs(sources.span.rows.clone()) {
        let are_solved = sampler.advance(&run);
        for (lane, row) in run.enumerate() {
            let is_read = sampler.channels.iter().all(|own| !own.reading.as_array()[lane].is_nan());
            let is_known = is_read && are_solved.holds(lane) && !sources.flows.intake_water.at(row).is_nan();
            for (recipe, column) in sources.recipes.iter().zip(&mut columns) {
                let moles = if is_known { sampler.emission(recipe, Pass::Uncorrected, lane).1 } else { f64::NAN };
                column.push(moles * recipe.sampled.molar_mass.value);
            }
        }
    }
    Ok(columns)
}

fn named(sources: &Sources, passes: [Vec<Vec<f64>>; 2], findings: &mut Findings) -> Vec<Rates> {
    let of = |name: &'static str, emission: Emission, share: f64| {
        let index = sources.recipes.iter().position(|recipe| recipe.emission == emission)?;
        let scaled = |pass: usize| passes[pass][index].iter().map(|rate| share * rate).collect();
        Some(Rates { name, uncorrected: scaled(0), corrected: scaled(1) })
    };
    let total = |rates: &Rates| rates.corrected.iter().filter(|rate| !rate.is_nan()).sum::<f64>();
    let hydrocarbons = match (of("HC", Emission::Thc, MOST_NMHC), of("HC", Emission::Nmhc, 1.0)) {
        (Some(most), Some(measured)) if total(&measured) <= total(&most) => Some(measured),
        (most, _) => most.inspect(|_| findings.note("HC is NMHC, taken as 0.98 of THC, 1065.650(c)(5).")),
    };
    [of("CO2", Emission::Co2, 1.0), of("NOx", Emission::Nox, 1.0), of("CO", Emission::Co, 1.0), hydrocarbons]
        .into_iter()
        .flatten()
        .collect()
}
