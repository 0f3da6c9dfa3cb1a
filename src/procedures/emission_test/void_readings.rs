//! Readings that cannot be those of exhaust show no standard to be met, however low they make the result.

use super::cycle::Cycle;
use super::species::{Emission, Gas, HYDROCARBONS, REPORTED};
use crate::framework::prelude::*;
use crate::procedures::mass_and_work::standard::MET;

fn rests_on(emission: Emission, gas: Gas) -> bool {
    let is_read_by = |part: &Emission| {
        part.gas() == Some(gas)
            || *part == Emission::Nox && gas.is_nox()
            || gas == Gas::Thc && HYDROCARBONS.contains(part)
    };
    emission.parts().iter().any(is_read_by)
}

/// After the standards have been judged.
pub fn judge(cycle: &Cycle, findings: &mut Findings) {
    let peaks = || cycle.intervals.iter().flat_map(|interval| &interval.peaks);
    for reported in &REPORTED {
        let void =
            peaks().find_map(|peak| Some((peak.gas, peak.lacks.filter(|_| rests_on(reported.emission, peak.gas))?)));
        if let Some((gas, lacks)) = void.filter(|_| findings.output(reported.rounded.name).is_some()) {
            let case = MET.named(format!("{} was measured", reported.name));
            findings.not_shown(case, format!("readings of {} {lacks}", gas.name()));
        }
    }
}
