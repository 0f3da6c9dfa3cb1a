//! The inputs and tables of an emission test.

use super::species::{EMISSION_NAMES, EMISSIONS, Emission, GAS_NAMES, MEASURED, Measured, REPORTED};
use crate::framework::prelude::*;
use crate::support::const_list::ConstList;
use crate::vocabulary::air::{DILUTION_CO2_INPUT, INTAKE_CO2_INPUT, P_ABS, T_DEW, WATER_GAS_INPUT};
use crate::vocabulary::analyzer::{
    AT_ANALYZER, DELAY, ETHANE, METHOD, PF_C2H6, PF_CH4, POSTSPAN, POSTZERO, PRESPAN, PREZERO, REFSPAN, REFZERO,
    RESPONSE, RF_C2H6, RF_CH4, with_cutter,
};
use crate::vocabulary::cvs_meter;
use crate::vocabulary::engine::{P_MAX, SPEED, TORQUE};
use crate::vocabulary::exhaust::{
    FUEL_FLOW, IGNITION, M_PM_PER_MOLE, N_DEXH, N_DIL, N_EXH, N_INT, WEIGHT, X_H2ODIL, X_H2OINT, amount, concentration,
    specific,
};
use crate::vocabulary::fluids::{self, DEF, DEF_CARBON, FUEL, FUEL_CARBON};
use crate::vocabulary::results::DECIMALS_HINT;
use crate::vocabulary::shaft_work::{
    self, ACCESSORIES, CRANKING, OTHER_WORK, REFERENCE_SPEED, REFERENCE_TORQUES, STARTED, ZERO_LOAD,
};
use crate::vocabulary::test_interval::{DURATIONS, END, INTERVAL_HINT, RULE, START, TIME};

/// Where the flow that was sampled comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    Exhaust,
    Intake,
    Fuel,
    Dilute,
}

pub const IS_DILUTE: Choice<bool> =
    Choice::new("sampling", "Sampling", &[("raw", "Raw exhaust"), ("dilute", "Diluted exhaust")], &[false, true]);
pub const RAW_ROUTE: Choice<Option<Route>> = Choice::new(
    "flow_from",
    "Exhaust flow from",
    &[("auto", "What the log has"), ("exhaust", "Exhaust flow"), ("intake", "Intake air flow"), ("fuel", "Fuel flow")],
    &[None, Some(Route::Exhaust), Some(Route::Intake), Some(Route::Fuel)],
);
pub const CORRECTS_NOX: Choice<bool> = Choice::new(
    "NOx_humidity",
    "NOx and intake humidity",
    &[("corrected", "Corrected, 1065.670"), ("uncorrected", "Not corrected")],
    &[true, false],
);

pub const DRYER: Var<f64> = AT_ANALYZER.like("x_H2Odryer", "Water left by the sample dryer");
pub const INTAKE_DEWPOINT: Var<Temperature> =
    T_DEW.like("T_dewint", "Dewpoint of the intake air").keywords("dewpoint; intake inlet air engine ambient cell");
pub const DILUTION_DEWPOINT: Var<Temperature> =
    T_DEW.like("T_dewdil", "Dewpoint of the dilution air").keywords("dewpoint dilute air;");
pub const NO2_SHARE: Var<f64> = Var::new("NO2_share", "NO₂ in NOx, for the balance", &kind::PERCENTAGE)
    .symbol("")
    .bounds(Bounds::Between(0.0, 1.0))
    .usually(0.0, 0.8);
pub const INTAKE_MASS: Var<MassRate> = Var::new("m_int", "Intake air flow by mass, with its water", &kind::MASS_FLOW)
    .symbol("ṁ_int")
    .usually(-0.03, 30.0)
    .usually_reaching(1e-3);

pub const FILTER_MASS: Var<Mass> = Var::new("m_PMfil", "PM on the filter, corrected for buoyancy", &kind::SMALL_MASS)
    .between(-1e-5, 1e-3)
    .usually(-2e-8, 1e-5);
pub const FILTER_GAS: Var<Amount> = amount("n_PMfil", "Gas through the filter").positive().usually(0.5, 2e3);
pub const FILTER_AIR: Var<Amount> = amount("n_PMdil", "Of that, dilution air added for PM alone");
pub const PM_BACKGROUND: Var<MolarMass> =
    M_PM_PER_MOLE.like("M_PMbkgnd", "PM per mole of dilution air").usually(-1e-9, 1e-8);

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
pub const REGENERATION: Var<f64> = specific("AF", "Added first: UAF, or minus DAF").usually(-5.0 / 3.6e9, 5.0 / 3.6e9);
pub const TIMES: Var<f64> = Var::new("DF_times", "Multiplicative deterioration factor", &kind::NUMBER)
    .positive()
    .between(0.0, 1e3)
    .positive()
    .usually(0.5, 5.0);
pub const PLUS: Var<f64> = specific("DF_plus", "Additive deterioration factor").usually(-5.0 / 3.6e9, 5.0 / 3.6e9);

const fn standard(emission: Emission) -> Input {
    Input::optional(&emission.reported().standard)
}

const USUAL_STANDARDS: [Input; 5] = [
    standard(Emission::Nox),
    standard(Emission::Co),
    standard(Emission::Nmhc),
    standard(Emission::NoxAndNmhc),
    standard(Emission::Pm),
];
const OTHER_STANDARDS: [Input; EMISSIONS - USUAL_STANDARDS.len()] = {
    let (mut inputs, mut index) = (ConstList::empty(standard(Emission::Co2)), 0);
    while index < EMISSIONS {
        match REPORTED[index].emission {
            Emission::Nox | Emission::Co | Emission::Nmhc | Emission::NoxAndNmhc | Emission::Pm => {}
            other => inputs.push(standard(other)),
        }
        index += 1;
    }
    inputs.finish()
};

pub const GROUPS: &[Group] = &[
    Group::new(
        "Test",
        &[
            Input::choice(&IS_DILUTE),
            Input::choice(&RAW_ROUTE).only_with(&IS_DILUTE, &["raw"]),
            Input::choice(&IGNITION),
            Input::optional(&START),
            Input::optional(&END),
        ],
    )
    .hint(INTERVAL_HINT),
    fluids::RATIOS_GROUP,
    Group::new(
        "Water",
        &[Input::optional(&X_H2OINT), Input::optional(&X_H2ODIL).only_with(&IS_DILUTE, &["dilute"]), Input::optional(&DRYER)],
    )
    .hint("A column of the log takes the place of the intake or the dilution air's value."),
    Group::new("Standards", &USUAL_STANDARDS).hint(DECIMALS_HINT),
    Group::new(
        "Other standards",
        &OTHER_STANDARDS,
    )
    .folded(),
    cvs_meter::GROUP,
    Group::new("Humidity as a dewpoint", &[Input::optional(&INTAKE_DEWPOINT), Input::optional(&DILUTION_DEWPOINT), Input::optional(&P_ABS)])
        .hint("In place of the amounts of water. Each may be a column of the log.")
        .folded(),
    Group::new(
        "PM filter",
        &[Input::optional(&FILTER_MASS), Input::optional(&FILTER_GAS), Input::optional(&FILTER_AIR), Input::optional(&PM_BACKGROUND)],
    )
    .hint("A proportional sample. n_PMdil is the air of secondary or of partial-flow dilution.")
    .folded(),
    Group::new(
        "Methane and ethane",
        &[
            Input::choice(&METHOD),
            Input::optional(&RF_CH4),
            with_cutter(&PF_CH4),
            with_cutter(&PF_C2H6),
            Input::optional(&RF_C2H6),
            Input::choice(&ETHANE),
        ],
    )
    .hint("Among the analyzers, CH4 is a GC-FID or an FTIR, and NMC is a FID behind a cutter.")
    .folded(),
    Group::new(
        "Carbon balance",
        &[Input::optional(&FUEL), Input::optional(&FUEL_CARBON), Input::optional(&DEF), Input::optional(&DEF_CARBON), Input::optional(&P_MAX)],
    )
    .hint("Judged where the fuel used is given here or the log has m_fuel. Left empty, w_Cfuel follows from α, β, γ and δ.")
    .folded(),
    shaft_work::EXCLUSIONS,
    Group::new(
        "Method",
        &[
            Input::choice(&DURATIONS),
            Input::choice(&RULE),
            Input::choice(&CORRECTS_NOX),
            Input::optional(&NO2_SHARE),
            INTAKE_CO2_INPUT,
            DILUTION_CO2_INPUT,
            WATER_GAS_INPUT,
        ],
    )
    .folded(),
];

const SHAFT_AND_FLOW: &[Column] = &[
    Column::required(&TIME),
    Column::required(&SPEED),
    Column::required(&TORQUE).signed().or_share(),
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
    Column::optional(&REFERENCE_SPEED),
    REFERENCE_TORQUES,
    Column::optional(&ZERO_LOAD),
    Column::optional(&CRANKING),
    Column::optional(&ACCESSORIES),
];

static LOG_COLUMNS: [Column; SHAFT_AND_FLOW.len() + MEASURED.len() + OTHER_COLUMNS.len()] = {
    let (mut columns, mut index) = (ConstList::starting_with(SHAFT_AND_FLOW), 0);
    while index < MEASURED.len() {
        let Measured { recorded, is_usual, .. } = &MEASURED[index];
        columns.push(if *is_usual { Column::usual(recorded) } else { Column::optional(recorded) });
        index += 1;
    }
    columns.extend(OTHER_COLUMNS);
    columns.finish()
};

pub static LOG: TableSpec = TableSpec::required("log", "Recorded log", &LOG_COLUMNS)
    .hint("Time, speed, torque, one flow and each analyzer's readings as they were recorded.");
pub static SECOND_LOG: TableSpec = TableSpec::optional("log_2", "Second log", &LOG_COLUMNS)
    .hint("For a hot start in a file of its own. The table of test intervals says which log each is in.");

pub static ANALYZERS: TableSpec = TableSpec::required(
    "analyzers",
    "Analyzers",
    &[
        Column::required(&SPECIES).or_words(GAS_NAMES),
        Column::required(&BASIS).or_words(&["dry", "wet"]).or_blank(),
        Column::usual(&DELAY).or_blank(),
        Column::usual(&BACKGROUND).or_blank(),
        Column::usual(&REFZERO).or_blank(),
        Column::usual(&REFSPAN).or_blank(),
        Column::usual(&PREZERO).or_blank(),
        Column::usual(&PRESPAN).or_blank(),
        Column::usual(&POSTZERO).or_blank(),
        Column::usual(&POSTSPAN).or_blank(),
        Column::optional(&BAG).or_blank(),
        Column::optional(&INITIAL).or_blank(),
        Column::optional(&AT_ANALYZER).or_blank(),
        Column::optional(&RANGE).or_blank(),
        Column::optional(&RESPONSE).or_blank(),
        Column::optional(&INTERVAL).or_blank(),
    ],
)
.read_whole()
.hint("One row to a gas: whether it is measured dry or wet, its delay (0 for none), and its zero and span checks.");

pub static INTERVALS: TableSpec = TableSpec::optional(
    "intervals",
    "Several test intervals",
    &[
        Column::required(&WEIGHT),
        Column::usual(&START).or_blank(),
        Column::usual(&END).or_blank(),
        Column::optional(&WHICH_LOG),
        Column::optional(&X_H2OINT),
        Column::optional(&X_H2ODIL),
        Column::optional(&FUEL),
        Column::optional(&DEF),
        Column::optional(&FILTER_MASS),
        Column::optional(&FILTER_GAS),
        Column::optional(&FILTER_AIR),
        Column::optional(&PM_BACKGROUND),
        Column::optional(&STARTED).or_blank(),
        Column::optional(&OTHER_WORK),
    ],
)
.read_whole()
.hint("Cold and hot starts, or the modes of a discrete-mode test; for modes, choose under Method that durations may vary.");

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
.hint("Applied to a result before it is rounded against its standard. An AF of one mode names its interval.");
