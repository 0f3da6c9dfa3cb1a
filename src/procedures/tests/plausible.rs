//! The spoiled values that are plausible in themselves, and so go unremarked. Each has its reason.

use Spoil::{Blank, Dropped, Flipped, Larger, Smaller};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spoil {
    Blank,
    Larger,
    Smaller,
    Flipped,
    /// The middle third of a table's rows.
    Dropped,
}

pub struct Plausible {
    /// Ids, parted by spaces.
    pub procedures: &'static str,
    /// Inputs, tables and `table.column`s, parted by spaces; `*` for all.
    names: &'static str,
    spoils: &'static [Spoil],
    pub reason: &'static str,
}

impl Plausible {
    pub fn covers(&self, name: &str, spoil: Spoil) -> bool {
        self.spoils.contains(&spoil) && self.names.split(' ').any(|own| own == "*" || own == name)
    }
}

pub const fn plausible(
    procedures: &'static str,
    names: &'static str,
    spoils: &'static [Spoil],
    reason: &'static str,
) -> Plausible {
    Plausible { procedures, names, spoils, reason }
}

const SIZE: &[Spoil] = &[Larger, Smaller];
const ANY_VALUE: &[Spoil] = &[Larger, Smaller, Flipped];

const ANY_DATA: &str = "It works on any numbers, in any unit";
const COOL: &str = "0 °C, or as far below it as the value was above, is a temperature that air can have";
const TRACE: &str = "Concentrations run from a few parts in a billion to per cent, and read a little below zero";
const AMOUNT: &str = "Nothing else in the job says what is emitted or for how long, so any amount is possible";
const LITTLE: &str = "There may be next to none of it";
const FEWER: &str = "A table of that kind may have any number of rows, and the result says how many it had";

#[rustfmt::skip]
pub const PLAUSIBLE: &[Plausible] = &[
    plausible("t-test paired-t-test f-test regression-intercept convert percent-limit", "*", ANY_VALUE, ANY_DATA),
    plausible("statistics accuracy regression flow-weighted-mean round", "*", &[Larger, Smaller, Flipped, Dropped], ANY_DATA),
    plausible("statistics accuracy", "values.y", &[Blank], "In a table of one column, a blank cell is an empty line"),
    plausible("proportional-sampling", "log.n_sample log.n_total", SIZE, "Each flow may be in any unit, and the verdict is the same"),
    plausible("pdp-calibration", "points.T_in", &[Smaller, Flipped], COOL),
    plausible("ssv-flow", "T_in", &[Smaller, Flipped], COOL),
    plausible("part86-pdp-calibration part86-pdp-comparison", "points.PTI", &[Smaller], COOL),
    plausible("part86-cfv-calibration part86-cfv-comparison", "points.T_v", &[Smaller, Flipped], COOL),
    plausible("part86-ssv-calibration part86-ssv-comparison part86-ssv-flow", "points.T_1 T_1", &[Smaller, Flipped], COOL),
    plausible("buoyancy humidity-dewpoint humidity-relative", "T_amb T_dew", &[Smaller, Flipped], COOL),
    plausible("pdp-flow ssv-flow part86-ssv-flow", "a1", &[Smaller, Flipped], "A meter's slope may be of either sign, or nearly none"),
    plausible("emission-test drift-correction", "analyzers.prezero analyzers.postzero prezero postzero", &[Smaller, Flipped], "A zero response lies on either side of zero"),
    plausible("brake-specific-steady brake-specific-ratio mass-continuous mass-batch", "x log.x", SIZE, TRACE),
    plausible("removed-water nox-humidity background", "x_meas x_NOxuncor x_bkgnd", ANY_VALUE, TRACE),
    plausible("chemical-balance hydrogen-balance", "x_COmeas x_THCmeas x_NOmeas x_NO2meas x_H2meas", SIZE, TRACE),
    plausible("hydrocarbons hydrocarbons-ftir oxygenates", "x_THC x_THCcor x_CH4 x_C2H6 x_NMC species.x", ANY_VALUE, TRACE),
    plausible("hydrocarbons propane-check part86-cvs-verification", "x_THCinit x_THCbkgnd x_d", &[Smaller, Flipped], TRACE),
    plausible("brake-specific mass-batch mass-nmhc", "m W M_PM n m_dil m_THC", SIZE, AMOUNT),
    plausible("composite", "intervals.m intervals.W intervals.m_rate intervals.P", SIZE, AMOUNT),
    plausible("background", "n_dexh", &[Smaller], AMOUNT),
    plausible("regeneration expected-raw-concentration expected-dilute-concentration", "EF_H EF_L e_std", SIZE, "Results and standards run from mg to hundreds of g to the kW·hr, and the emission is not named"),
    plausible("chemical-balance fuel-mass-fractions", "beta gamma delta chi omega", SIZE, "A fuel may hold next to none of an element, or as much nitrogen as DEF brings"),
    plausible("fuel-composition", "fluids.w_S fluids.w_N", &[Smaller], LITTLE),
    plausible("carbon-balance carbon-balance-composite", "m_CO m_THC m_DEFtotal intervals.m_Cair", &[Smaller], LITTLE),
    plausible("leak-verification", "n_leak", &[Smaller], LITTLE),
    plausible("part86-ssv-calibration part86-ssv-comparison part86-ssv-flow", "P_v", &[Smaller], LITTLE),
    plausible("hydrocarbons oxygenates", "PF_C2H6 species.RF", &[Smaller], "A cutter lets next to no ethane through, and a FID hardly sees formaldehyde"),
    plausible("absolute-pressure", "p_gauge", &[Smaller, Flipped], "A gauge pressure lies on either side of zero"),
    plausible("torque-calibration gravity", "angle latitude", &[Smaller], "An arm may be level, and a place on the equator"),
    plausible("carbon-balance", "P_max", &[Blank], "It gives only the two other limits, which this interval does not need"),
    plausible("hydrocarbons-ftir", "x_C2H6", &[Blank], "It gives only NMNEHC, which is then left out"),
    plausible("part86-sonic-check", "log.time", &[Smaller], "Time only names the rows, which may be recorded at any rate"),
    plausible("max-test-speed exhaust-flow fuel-composition hydrocarbons-ftir oxygenates part86-gas-meter", "map fluids species points", &[Dropped], FEWER),
];
