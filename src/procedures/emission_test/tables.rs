//! The tables of an emission test.

use super::condition_inputs::{DP_TUNNEL, N_BAG, N_FIL, N_FILDIL, P_AMB, P_FIL, T_AMB, T_DIL, T_FIL};
use super::fuel_inputs::{DEF_FLOW, SECOND_FLOW, SECOND_USED};
use super::inputs::{
    DILUTION_DEWPOINT, DILUTION_RH, DRAWN_OFF, DRYER, FILTER_AIR, FILTER_GAS, FILTER_MASS, INTAKE_DEWPOINT,
    INTAKE_MASS, INTAKE_RH, PM_BACKGROUND, STARTS, T_INT,
};
use super::species::{EMISSION_NAMES, GAS_NAMES, Gas, MEASURED};
use crate::framework::prelude::*;
use crate::procedures::compliance::factors::{PLUS, REGENERATION, TIMES};
use crate::procedures::cycles::feedback::{self, ENHANCED_IDLE};
use crate::support::const_list::ConstList;
use crate::vocabulary::air::{P_ABS, X_H2O};
use crate::vocabulary::analyzer::{
    AT_ANALYZER, DELAY, PF_C2H6, PF_CH4, POSTSPAN, POSTZERO, PRESPAN, PREZERO, REFSPAN, REFZERO, RESPONSE,
};
use crate::vocabulary::cvs_meter;
use crate::vocabulary::engine::{SPEED, TORQUE};
use crate::vocabulary::exhaust::{
    DURATION, FUEL_FLOW, N_DEXH, N_DIL, N_EXH, N_INT, WEIGHT, X_H2ODIL, X_H2OINT, concentration,
};
use crate::vocabulary::fluids::{DEF, FUEL};
use crate::vocabulary::shaft_work::{
    ACCESSORIES, CRANKING, OTHER_WORK, REFERENCE_SPEED, REFERENCE_TORQUES, STARTED, ZERO_LOAD,
};
use crate::vocabulary::test_interval::{END, START, TIME};

pub const SPECIES: Var<f64> =
    Var::count("species", "Gas: CO2, CO, NOx, THC, CH4, N2O and others").symbol("").aliases("gas, analyzer");
pub const BASIS: Var<f64> = Var::count("basis", "dry or wet").symbol("");
pub const BACKGROUND: Var<f64> =
    concentration("background", "Reading of the dilution air").symbol("").aliases("x_bkgnd, bkgnd, bkg, ambient");
pub const BAG: Var<f64> = concentration("bag", "Reading of a bag, in place of the log's column").symbol("");
pub const INITIAL: Var<f64> = concentration("x_init", "Initial contamination").aliases("init");
pub const RANGE: Var<f64> = concentration("range", "Top of the analyzer's range")
    .bounds(Bounds::Between(1e-9, 1.0))
    .symbol("")
    .usually(1e-6, 0.5);
pub const INTERVAL: Var<f64> =
    Var::count("interval", "Test interval, by its row; empty for all").symbol("").bounds(Bounds::Whole(1.0, 1e6));
pub const WHICH_LOG: Var<f64> =
    Var::count("log", "1, or 2 for the second log").symbol("").bounds(Bounds::Whole(1.0, 2.0));

pub const ADJUSTED: Var<f64> = SPECIES.labelled("Emission, such as NOx or NOx+NMHC");

pub const ROLE: Var<f64> =
    Var::count("role", "Empty, or high, background or raw for a gas's other analyzers").symbol("");
pub const ROLES: &[&str] = &["sample", "high", "background", "raw"];
pub const SWITCH: Var<f64> =
    RANGE.like("switch", "Reading above which the high range is used").symbol("").aliases("switch point");
pub const CORRECTED_BACKGROUND: Var<f64> = concentration("x_bkgndcor", "Background, wet and already corrected");
pub const MARK: Var<f64> = Var::count("zero_span", "1 or zero while zero gas flows, 2 or span for span gas")
    .symbol("")
    .bounds(Bounds::Whole(0.0, 2.0));
/// In the order of their numbers.
pub const MARKS: &[&str] = &["sample", "zero", "span"];
pub const DEMAND: Var<f64> = feedback::DEMAND.aliases("").keywords(feedback::DEMAND.0.keywords);
const LOGGED_IDLE: Var<Frequency> = ENHANCED_IDLE.aliases("");

const SHAFT_AND_FLOW: &[Column] = &[
    Column::required(&SPEED).dispensable(),
    Column::required(&TORQUE).signed().or_share().dispensable(),
    Column::usual(&N_INT).keeping_mass(),
    Column::optional(&N_EXH).keeping_mass(),
    Column::optional(&N_DEXH).keeping_mass(),
];
const OTHER_COLUMNS: &[Column] = &[
    Column::optional(&INTAKE_MASS),
    Column::optional(&FUEL_FLOW),
    Column::optional(&N_DIL).keeping_mass(),
    Column::optional(&X_H2OINT),
    Column::optional(&X_H2ODIL),
    Column::optional(&INTAKE_DEWPOINT),
    Column::optional(&DILUTION_DEWPOINT),
    Column::optional(&P_ABS),
    Column::optional(&cvs_meter::P_IN),
    Column::optional(&cvs_meter::T_IN),
    Column::optional(&cvs_meter::DROP),
    Column::optional(&cvs_meter::P_OUT),
    Column::optional(&cvs_meter::PUMP_SPEED),
    Column::optional(&ZERO_LOAD),
    Column::optional(&ACCESSORIES),
    Column::incidental(&INTAKE_RH),
    Column::incidental(&T_INT),
    Column::incidental(&DILUTION_RH),
    Column::incidental(&DRYER),
    Column::incidental(&DRAWN_OFF),
    Column::incidental(&SECOND_FLOW),
    Column::incidental(&DEF_FLOW),
    Column::incidental(&T_AMB),
    Column::incidental(&P_AMB),
    Column::incidental(&T_DIL),
    Column::incidental(&DP_TUNNEL),
    Column::incidental(&T_FIL),
    Column::incidental(&P_FIL),
    Column::incidental(&N_FIL),
    Column::incidental(&N_FILDIL),
];
const OF_LOG_ALONE: &[Column] = &[
    Column::optional(&REFERENCE_SPEED),
    REFERENCE_TORQUES,
    Column::optional(&CRANKING),
    Column::incidental(&N_BAG),
    Column::incidental(&DEMAND),
    Column::incidental(&LOGGED_IDLE),
    Column::incidental(&MARK).or_words(MARKS).or_blank(),
];
const OF_MODE_ALONE: &[Column] = &[
    Column::optional(&DURATION),
    Column::optional(&FILTER_MASS),
    Column::optional(&FILTER_GAS),
    Column::optional(&FILTER_AIR),
    Column::optional(&PM_BACKGROUND),
];

const USUAL_GASES: usize = 4;
const SHARED: usize = SHAFT_AND_FLOW.len() + MEASURED.len() + 2 * USUAL_GASES + OTHER_COLUMNS.len();

/// What a log's samples and a mode's means both have, between one column before and some after.
const fn readings<const N: usize>(first: Column, last: &[Column]) -> [Column; N] {
    let (mut columns, mut index) = (ConstList::starting_with(&[first]), 0);
    columns.extend(SHAFT_AND_FLOW);
    while index < MEASURED.len() {
        let own = &MEASURED[index];
        let is_incidental = own.gas.is_of_balance() || matches!(own.gas, Gas::Nh3);
        columns.push(Column { is_usual: own.is_usual, is_incidental, ..Column::optional(&own.recorded) });
        index += 1;
    }
    columns.extend(OTHER_COLUMNS);
    columns.extend(last);
    index = 0;
    while index < MEASURED.len() {
        if MEASURED[index].is_usual {
            columns.extend(&[Column::incidental(&MEASURED[index].high), Column::incidental(&MEASURED[index].raw)]);
        }
        index += 1;
    }
    columns.finish()
}

static LOG_COLUMNS: [Column; 1 + SHARED + OF_LOG_ALONE.len()] = readings(Column::required(&TIME), OF_LOG_ALONE);
static MODE_COLUMNS: [Column; 1 + SHARED + OF_MODE_ALONE.len()] =
    readings(Column::required(&WEIGHT).or_ratio(), OF_MODE_ALONE);

pub static LOG: TableSpec = TableSpec::required("log", "Recorded log", &LOG_COLUMNS).hint(
    "Time, speed, torque, one flow and each analyzer's readings as they were recorded. With no torque, masses alone.",
);
pub static SECOND_LOG: TableSpec = TableSpec::optional("log_2", "Second log", &LOG_COLUMNS)
    .read_like("log", &STARTS.variable)
    .hint("A hot start in a file of its own. With cold and hot starts chosen, the first log's columns serve it too.");
pub static MODES: TableSpec = TableSpec::optional("modes", "Discrete modes", &MODE_COLUMNS)
    .replacing("log")
    .hint("In place of a log: one row of means to a mode, with its weighting factor.");

pub const ANALYZER_COLUMNS: &[Column] = &[
    Column::required(&SPECIES).or_words(GAS_NAMES),
    Column::required(&BASIS).or_words(&["dry", "wet"]).or_blank(),
    Column::usual(&DELAY).or_blank(),
    Column::usual(&BACKGROUND).or_blank().of_test(),
    Column::usual(&REFZERO).or_blank(),
    Column::usual(&REFSPAN).or_blank(),
    Column::usual(&PREZERO).or_blank().of_test(),
    Column::usual(&PRESPAN).or_blank().of_test(),
    Column::usual(&POSTZERO).or_blank().of_test(),
    Column::usual(&POSTSPAN).or_blank().of_test(),
    Column::optional(&BAG).or_blank().of_test(),
    Column::optional(&INITIAL).or_blank().of_test(),
    Column::optional(&CORRECTED_BACKGROUND).or_blank().of_test(),
    Column::optional(&AT_ANALYZER).or_blank(),
    Column::optional(&RANGE).or_blank(),
    Column::optional(&RESPONSE).or_blank(),
    Column::incidental(&ROLE).or_words(ROLES).or_blank(),
    Column::incidental(&SWITCH).or_blank(),
    Column::optional(&INTERVAL).or_blank(),
];
pub static ANALYZERS: TableSpec = TableSpec::required("analyzers", "Analyzers", ANALYZER_COLUMNS)
    .read_whole()
    .of_set_up()
    .hint("One row to a gas: whether it is measured dry or wet, its delay (0 for none), and its zero and span checks.");

pub static CHECKS: TableSpec = TableSpec::optional(
    "checks",
    "This test's checks",
    &[
        Column::required(&SPECIES).or_words(GAS_NAMES),
        Column::usual(&PREZERO).or_blank(),
        Column::usual(&PRESPAN).or_blank(),
        Column::usual(&POSTZERO).or_blank(),
        Column::usual(&POSTSPAN).or_blank(),
        Column::usual(&BACKGROUND).or_blank(),
        Column::optional(&BAG).or_blank(),
        Column::optional(&INITIAL).or_blank(),
        Column::optional(&CORRECTED_BACKGROUND).or_blank(),
        Column::optional(&ROLE).or_words(ROLES).or_blank(),
        Column::optional(&INTERVAL).or_blank(),
    ],
)
.read_whole()
.hint("For checks that come in a file of their own, or analyzers that come from a set-up.");

pub static STRETCHES: TableSpec = TableSpec::optional(
    "stretches",
    "Zero and span in the log",
    &[
        Column::required(&MARK).or_words(MARKS),
        Column::required(&START),
        Column::required(&END),
        Column::usual(&SPECIES).or_words(GAS_NAMES).or_blank(),
        Column::optional(&ROLE).or_words(ROLES).or_blank(),
        Column::optional(&WHICH_LOG),
    ],
)
.read_whole()
.hint("When each gas flowed, for a log with no zero_span column. A row with no species is for every analyzer.");

pub static INTERVALS: TableSpec = TableSpec::optional(
    "intervals",
    "Several test intervals",
    &[
        Column::required(&WEIGHT).or_ratio().dispensable(),
        Column::usual(&START).or_blank().of_test(),
        Column::usual(&END).or_blank().of_test(),
        Column::optional(&WHICH_LOG),
        Column::optional(&X_H2OINT).of_test(),
        Column::optional(&X_H2ODIL).of_test(),
        Column::optional(&FUEL).of_test(),
        Column::optional(&SECOND_USED).of_test(),
        Column::optional(&DEF).of_test(),
        Column::optional(&FILTER_MASS).of_test(),
        Column::optional(&FILTER_GAS).of_test(),
        Column::optional(&FILTER_AIR).of_test(),
        Column::optional(&PM_BACKGROUND).of_test(),
        Column::optional(&STARTED).or_blank().of_test(),
        Column::optional(&OTHER_WORK).of_test(),
    ],
)
.read_whole()
.of_set_up()
.hint("What differs between a cold and a hot start; or the modes in one log, choosing under Method that durations may vary.");

pub static REFERENCE: TableSpec = TableSpec::optional("reference", "Reference cycle", feedback::REFERENCE.columns)
    .of_set_up()
    .hint("Each test interval is validated against it, and its zero-load idle counts as no work.");

pub static CUTTER: TableSpec = TableSpec::optional(
    "cutter",
    "Cutter's factors against water",
    &[Column::required(&X_H2O), Column::required(&PF_CH4), Column::required(&PF_C2H6)],
)
.read_whole()
.of_set_up()
.hint("In place of constant factors, 1065.365(d)(9) and (10). The water is that at the FID, after any dryer.");

pub static ADJUSTMENTS: TableSpec = TableSpec::optional(
    "adjustments",
    "Regeneration and deterioration",
    &[
        Column::required(&ADJUSTED).or_words(EMISSION_NAMES),
        Column::usual(&REGENERATION).or_blank(),
        Column::usual(&TIMES).or_blank(),
        Column::usual(&PLUS).or_blank(),
        Column::optional(&INTERVAL).or_blank(),
    ],
)
.read_whole()
.of_set_up()
.hint("Applied to a result before it is rounded against its standard. Several AFs of one emission add up; that of one mode names its interval.");
