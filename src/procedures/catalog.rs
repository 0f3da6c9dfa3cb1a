//! Every procedure.

use super::{
    analyzer_checks, balances, compliance, corrections, cycles, emission_test, flow, gas_properties, general,
    mass_and_work, off_cycle, part86, statistics, verification, weighing,
};
use crate::error::quoted;
use crate::framework::prelude::*;
use crate::support::const_list::ConstList;

/// Within a topic, in the order of the start page.
pub static CATALOG: &[&Procedure] = &{
    let mut all = ConstList::<_, COUNT>::starting_with(LISTED_HERE);
    all.extend(weighing::PROCEDURES);
    all.extend(analyzer_checks::PROCEDURES);
    all.extend(compliance::PROCEDURES);
    all.extend(off_cycle::PROCEDURES);
    all.finish()
};

const COUNT: usize = LISTED_HERE.len()
    + weighing::PROCEDURES.len()
    + analyzer_checks::PROCEDURES.len()
    + compliance::PROCEDURES.len()
    + off_cycle::PROCEDURES.len();

const LISTED_HERE: &[&Procedure] = &[
    &flow::pdp_calibration::CALIBRATION,
    &flow::ssv_calibration::CALIBRATION,
    &flow::cfv_calibration::CALIBRATION,
    &flow::reference::REFERENCE_FLOW,
    &flow::pdp::POINT,
    &flow::coefficients::SSV_POINT,
    &flow::coefficients::FLOW_COEFFICIENT,
    &flow::pdp_flow::PDP_FLOW,
    &flow::ssv_flow::SSV_FLOW,
    &flow::cfv_flow::CFV_FLOW,
    &flow::cfv_flow_kv::CFV_FLOW_KV,
    &verification::leak_rate::LEAK_RATE,
    &cycles::map::ENGINE_MAP,
    &cycles::denormalize::DENORMALIZE,
    &cycles::validation::VALIDATION,
    &cycles::clean_idle::CLEAN_IDLE,
    &cycles::speeds::TEST_SPEED,
    &cycles::speeds::ALTERNATE_SPEED,
    &cycles::speeds::REFERENCE_SPEED,
    &cycles::speeds::LETTERED_SPEEDS,
    &emission_test::EMISSION_TEST,
    &mass_and_work::brake_specific::FROM_TOTALS,
    &mass_and_work::brake_specific::STEADY,
    &mass_and_work::ratio::RATIO,
    &mass_and_work::composite::COMPOSITE,
    &mass_and_work::mass::CONTINUOUS,
    &mass_and_work::mass::BATCH,
    &mass_and_work::mass::NONMETHANE,
    &mass_and_work::work::WORK,
    &mass_and_work::regeneration::REGENERATION,
    &balances::chemical::BALANCE,
    &balances::hydrogen::BALANCE,
    &balances::exhaust_flow::EXHAUST_FLOW,
    &balances::fuel::FROM_ANALYSIS,
    &balances::fuel::FROM_ATOMS,
    &balances::carbon::BALANCE,
    &balances::carbon::COMPOSITE,
    &corrections::drift::CORRECT,
    &corrections::water::REMOVED_WATER,
    &corrections::hydrocarbons::FROM_FID,
    &corrections::hydrocarbons::FROM_FTIR,
    &corrections::oxygenates::OXYGENATES,
    &corrections::water::NOX_HUMIDITY,
    &corrections::background::CORRECT,
    &corrections::buoyancy::BUOYANCY,
    &verification::linearity::LINEARITY,
    &verification::torque::TORQUE_CALIBRATION,
    &verification::propane::PROPANE_CHECK,
    &verification::off_site::OFF_SITE,
    &verification::response::RESPONSE,
    &verification::leak::LEAK_VERIFICATION,
    &verification::proportional::PROPORTIONAL,
    &corrections::drift::VERIFY,
    &corrections::quench::VERIFY,
    &verification::dilution_ratio::DILUTION_RATIO,
    &part86::pdp::CALIBRATION,
    &part86::cfv::CALIBRATION,
    &part86::sonic::SONIC_CHECK,
    &part86::ssv_calibration::CALIBRATION,
    &part86::ssv::FLOW,
    &part86::recovery::VERIFICATION,
    &part86::gas_meter::GAS_METER,
    &part86::comparison::PDP,
    &part86::comparison::CFV,
    &part86::comparison::SSV,
    &gas_properties::humidity::DEWPOINT,
    &gas_properties::humidity::RELATIVE,
    &gas_properties::molar_mass::MOLAR_MASS,
    &gas_properties::molar_mass::CONSTANT_CHECK,
    &gas_properties::viscosity::VISCOSITY,
    &gas_properties::viscosity::REYNOLDS,
    &statistics::summary::SUMMARY,
    &statistics::summary::ACCURACY,
    &statistics::significance::UNPAIRED,
    &statistics::significance::PAIRED,
    &statistics::significance::F_TEST,
    &statistics::regression::REGRESSION,
    &statistics::regression::FROM_MEANS,
    &statistics::summary::FLOW_WEIGHTED,
    &statistics::expected::RAW,
    &statistics::expected::DILUTE,
    &general::convert::CONVERT,
    &general::convert::ABSOLUTE_PRESSURE,
    &general::rounding::ROUND,
    &general::rounding::PERCENT_LIMIT,
    &general::gravity::GRAVITY,
];

pub fn find(id: &str) -> Result<&'static Procedure> {
    let found = CATALOG.iter().find(|procedure| procedure.id == id).copied();
    found.ok_or_else(|| Error::new(format!("there is no procedure {}; `calc1065 list` names them all", quoted(id))))
}
