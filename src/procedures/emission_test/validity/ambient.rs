//! The air in the cell and in the tunnel: 1065.520(b), 1065.530(j) and 1065.140.

use super::conditions::{Conditions, Readings};
use crate::framework::prelude::*;
use crate::procedures::emission_test::condition_inputs::{DP_TUNNEL, IS_THROUGHOUT, P_AMB, P_MAP, T_AMB, T_DIL};
use crate::procedures::emission_test::inputs::Route;
use crate::procedures::emission_test::sources::Sources;

pub const TEMPERATURE: Criterion = Criterion::new("Ambient temperature", "1065.520(b)(1)");
pub const PRESSURE: Criterion = Criterion::new("Atmospheric pressure", "1065.520(b)(2)");
pub const NEAR_MAP: Criterion = Criterion::new("Atmospheric pressure less that of the map", "1065.520(b)(2)");
pub const DILUTION_AIR: Criterion = Criterion::new("Dilution air temperature", "1065.140(e)(1)");
pub const TUNNEL: Criterion = Criterion::new("Tunnel inlet less atmospheric pressure", "1065.140(c)(2)");

const SINCE_MAP: Var<Pressure> = DP_TUNNEL.like("dp_map", "Atmospheric pressure less that of the map");
/// 20 to 30 °C.
const ROOM: Limit = Limit::Between(293.15, 303.15);
/// 15 °C, for gases alone.
const NOT_COLD: Limit = Limit::AtLeast(288.15);

/// `samples_pm` is whether the interval has a PM sample.
pub fn judge(sources: &Sources, samples_pm: bool, conditions: &mut Conditions, findings: &mut Findings) {
    let (given, is_dilute) = (sources.place.reading.given, sources.log.route == Route::Dilute);
    match Readings::of(sources, &T_AMB, TEMPERATURE, findings) {
        Some(own) if !sources.log.columns.has(&T_AMB) && given.choice(&IS_THROUGHOUT) => {
            at_start(&own, TEMPERATURE, ROOM, true, conditions, findings);
            findings.not_checked(
                TEMPERATURE.named("Ambient temperature during the test").under("1065.530(j)"),
                "that needs a column T_amb",
            );
        }
        Some(own) if given.choice(&IS_THROUGHOUT) => conditions.judge(&own, TEMPERATURE, ROOM, findings),
        Some(own) => at_start(&own, TEMPERATURE, ROOM, true, conditions, findings),
        None => {}
    }
    pressure(sources, conditions, findings);
    match (is_dilute || samples_pm).then(|| Readings::of(sources, &T_DIL, DILUTION_AIR, findings)) {
        Some(Some(own)) if samples_pm => conditions.judge(&own, DILUTION_AIR, ROOM, findings),
        Some(Some(own)) if own.is_whole(DILUTION_AIR, findings) => {
            let case = own.case(DILUTION_AIR).under("1065.140(a)");
            let is_met = findings.check(case, T_DIL.is(si(own.worst(NOT_COLD))), NOT_COLD);
            conditions.list(&own, DILUTION_AIR, (NOT_COLD, ""), Some(is_met));
        }
        Some(_) => {}
        None => findings.does_not_apply(DILUTION_AIR),
    }
    match is_dilute.then(|| Readings::of(sources, &DP_TUNNEL, TUNNEL, findings)) {
        Some(own) => own.into_iter().for_each(|own| conditions.judge(&own, TUNNEL, Limit::PlusMinus(1.2e3), findings)),
        None => findings.does_not_apply(TUNNEL),
    }
}

fn pressure(sources: &Sources, conditions: &mut Conditions, findings: &mut Findings) {
    let Some(own) = Readings::of(sources, &P_AMB, PRESSURE, findings) else {
        return findings.does_not_apply(NEAR_MAP);
    };
    // It is verified once, before the test: not again before a hot start.
    let is_first = sources.place.index == 0;
    at_start(&own, PRESSURE, Limit::Between(80e3, 103_325.0), is_first, conditions, findings);
    let Some(of_map) = sources.place.reading.maybe(&P_MAP) else {
        return findings.not_checked(NEAR_MAP, "there is no p_map");
    };
    let since =
        Readings { variable: &SINCE_MAP, values: own.values.iter().map(|now| now - of_map.value).collect(), ..own };
    at_start(&since, NEAR_MAP, Limit::PlusMinus(5e3), is_first, conditions, findings);
}

/// For a limit that applies before the test. One that is broken later gets a warning.
fn at_start(
    own: &Readings,
    criterion: Criterion,
    limit: Limit,
    is_judged: bool,
    conditions: &mut Conditions,
    findings: &mut Findings,
) {
    let (first, mut is_met) = (own.values[0], None);
    if is_judged && first.is_nan() {
        findings.not_shown(own.case(criterion), "a reading at the start of the test interval");
    } else if is_judged {
        is_met = Some(findings.check(own.case(criterion), Term { variable: own.variable, si: first }, limit));
    }
    if is_met != Some(false) && own.values.iter().any(|value| !value.is_nan() && !limit.allows(*value)) {
        let place = own.sources.place.named(" in ");
        findings.warn(format!("{} leaves its limits{place}, which apply only at the start.", criterion.name));
    }
    conditions.list(own, criterion, (limit, " at the start"), is_met);
}
