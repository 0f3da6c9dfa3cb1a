//! The carbon that goes into a test interval and comes out of it, 1065.643.

use super::fluids::Fluids;
use super::inputs::Route;
use super::log::Log;
use super::species::{Emission, Masses};
use super::totals::Totals;
use crate::cfr::constants::M_C;
use crate::cfr::emissions::carbon_balance::Carbon;
use crate::cfr::emissions::integration::Span;
use crate::framework::prelude::*;
use crate::procedures::balances::carbon;
use crate::vocabulary::exhaust::IN_GRAMS;
use crate::vocabulary::results::IN_AIR;

static OF_AIR: Equation = Equation::stated(
    "1065.643(b)",
    r"m_\text{Cair} = M_\text{C} \cdot \sum_{i=1}^N \dot{n}_{\text{int}i} \cdot x_{\text{CO2int}i} \cdot \Delta t",
)
.in_units(IN_GRAMS);

/// `None` where the fuel used is not known, or is not independent of the exhaust flow.
pub fn of_interval(
    log: &Log,
    reading: Reading,
    (span, fluids): (&Span, &Fluids),
    (totals, masses): (&Totals, &Masses),
    findings: &mut Findings,
) -> Result<Option<Carbon>> {
    if !fluids.burns_carbon() {
        findings.does_not_apply(carbon::BALANCED);
        return Ok(None);
    } else if log.route == Route::Fuel {
        findings.not_checked(carbon::BALANCED, "the exhaust flow rests on the fuel flow");
        return Ok(None);
    }
    let Some(used) = fluids.carbon(log, reading, span, findings)? else {
        findings.not_checked(carbon::BALANCED, "that needs the fuel used, as m_fueltotal or a column m_fuel");

        return Ok(None);
    };
    let (fluids, air) = (used.total, M_C.value * totals.intake_co2());
    findings.step(&OF_AIR, IN_AIR.is(si(air)), &[]);
    let emitted = [Emission::Co2, Emission::Co, Emission::Thc].map(|emission| masses.get(emission).unwrap_or(0.0));
    Ok(Some(Carbon { exhaust: carbon::in_exhaust(emitted, findings), fluids, air }))
}
