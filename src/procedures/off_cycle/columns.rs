//! What a PEMS's log may hold.

use super::inputs::{ELEVATION, T_AMB};
use crate::framework::Columns;
use crate::framework::prelude::*;
use crate::procedures::emission_test::field;
use crate::support::const_list::ConstList;
use crate::vocabulary::engine::{POWER, SPEED, TORQUE};
use crate::vocabulary::test_interval::TIME;

pub const COOLANT: Var<Temperature> = T_AMB
    .like("T_coolant", "Coolant temperature")
    .aliases("coolant temperature, coolant temp")
    .between(200.0, 450.0)
    .usually(233.0, 400.0);

macro_rules! mass_rate {
    ($gas:literal, $most:literal, $of_pems:literal) => {
        Var::new(concat!("m_", $gas), concat!($gas, " mass rate"), &kind::EMISSION_RATE)
            .symbol(concat!("ṁ_", $gas))
            .aliases(concat!($gas, ", ", $gas, " mass, ", $of_pems, " mass ", $gas))
            .keywords(concat!($gas, "; wet corrected exhaust"))
            .between(-$most, 10.0 * $most)
            .usually(-$most / 50.0, $most)
    };
}
pub const CO2_RATE: Var<MassRate> = mass_rate!("CO2", 0.15, "instantaneous").usually_reaching(1e-3);
/// In the order of [`Pollutant`].
pub static RATES: [Var<MassRate>; 4] = [
    mass_rate!("NOx", 2e-3, "corrected instantaneous").usually_reaching(1e-8),
    mass_rate!("HC", 2e-3, "instantaneous").aliases("HC, HC mass, NMHC, m_NMHC, m_NMNEHC, m_NMHCE"),
    mass_rate!("PM", 2e-4, "instantaneous"),
    mass_rate!("CO", 2e-2, "instantaneous"),
];

/// For 0 and 1 in turn: those of `zeroing` alone, of any flag, and of any other flag.
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "sample", "zero", "measure", "span", "measuring", "calibration",
    "false", "true", "no", "yes", "off", "on",
    "inactive", "active",
];
const ZEROING_WORDS: &[&str] = WORDS.split_at(12).0;
const FLAG_WORDS: &[&str] = WORDS.split_at(6).1;

const fn flag(name: &'static str, label: &'static str) -> Var<f64> {
    Var::count(name, label).symbol("").bounds(Bounds::Whole(0.0, 1.0))
}
pub const ZEROING: Var<f64> = flag("zeroing", "1 while an instrument is zeroed or spanned, and until it has settled")
    .aliases("zero check, gas path");
pub const REGENERATING: Var<f64> = flag("regenerating", "1 during an infrequent regeneration")
    .aliases("regeneration, regen, regen active, regeneration active");
pub const EMERGENCY: Var<f64> = flag("emergency", "1 while an AECD for emergency vehicles is active");
pub const STOPPED: Var<f64> = flag("stop_start", "1 while tamper-resistant idle reduction has the engine off");

const OWN_COLUMNS: &[Column] = &[
    Column::required(&TIME),
    Column::required(&SPEED),
    Column::required(&T_AMB),
    Column::required(&ELEVATION),
    Column::usual(&CO2_RATE),
    Column::usual(&RATES[0]),
    Column::optional(&RATES[1]),
    Column::optional(&RATES[2]),
    Column::usual(&RATES[3]),
    Column::usual(&ZEROING).or_words(ZEROING_WORDS),
    Column::usual(&REGENERATING).or_words(FLAG_WORDS),
    Column::optional(&EMERGENCY).or_words(FLAG_WORDS),
    Column::optional(&STOPPED).or_words(FLAG_WORDS),
    Column::optional(&COOLANT),
    Column::incidental(&POWER),
    Column::incidental(&TORQUE).signed().or_share(),
];
pub static COLUMNS: [Column; OWN_COLUMNS.len() + field::COLUMNS.len()] = {
    let mut columns = ConstList::starting_with(OWN_COLUMNS);
    columns.extend(field::COLUMNS);
    columns.finish()
};

pub static LOG: TableSpec = TableSpec::required("log", "PEMS log", &COLUMNS)
    .hint("At 1 Hz, from before the engine starts: mass rates, or concentrations and exhaust flow. A pause of 6 hr begins another shift-day.");
pub static SECOND_LOG: TableSpec =
    TableSpec::optional("second_log", "Second shift-day", &COLUMNS).hint("Where one day has too few windows.");
pub static THIRD_LOG: TableSpec =
    TableSpec::optional("third_log", "Third shift-day", &COLUMNS).hint("For more days, join them in one file.");

/// NaN where a cell has no reading, and empty where the log has no such column.
pub fn optional(columns: &Columns, variable: &Variable) -> Result<Vec<f64>> {
    columns.refuse_if_empty(variable)?;
    columns.pick(variable, &|_| true)?;
    Ok(columns.maybe(variable).unwrap_or_default().into_owned())
}

/// As [`optional`], with each word as 0 or 1.
pub fn flags(columns: &Columns, variable: &Variable) -> Result<Vec<f64>> {
    let mut flags = optional(columns, variable)?;
    // The first place is that of a blank.
    let codes = columns.codes(variable, &[&[""], WORDS].concat()).unwrap_or_default();
    for (flag, code) in flags.iter_mut().zip(codes).filter(|(flag, code)| flag.is_nan() && *code > 0) {
        *flag = ((code - 1) % 2) as f64;
    }
    if 2 * flags.iter().filter(|flag| flag.is_nan()).count() > flags.len() {
        let message = "has no reading in most rows; every row needs 1 or 0, true or false, yes or no, or on or off (or sample or zero, for zeroing)";
        return Err(Error::about(variable.name, message).in_table(columns.name));
    }
    Ok(flags)
}
