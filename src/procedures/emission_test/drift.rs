//! Drift verification of a test, 1065.550(b).

use super::cycle::Cycle;
use super::interval::Interval;
use super::passes::Pass;
use super::species::{Emission, REPORTED, Reported};
use crate::cfr::emissions::corrections::{DRIFT_LIMIT, drift_share};
use crate::error::listed;
use crate::framework::prelude::*;
use crate::procedures::corrections::drift::SMALL_DRIFT;
use crate::vocabulary::results::DRIFT;

const LIMIT: Limit = Limit::PlusMinus(DRIFT_LIMIT);

/// Those with a standard, those of the chemical balance, and where no standard says otherwise the ones that nearly always have one.
fn needs_drift_verified(given: &Given, cycle: &Cycle, emission: Emission) -> bool {
    use Emission::{Co, Nmhc, Nmhce, Nmnehc, Nox, NoxAndNmhc, NoxAndNmnehc, NoxAndThc, NoxAndThce, Pm, Thc, Thce};
    let any_standard = |among: &[Emission]| among.iter().any(|other| other.has_standard(given));
    match emission {
        _ if cycle.is_balanced_by(emission) => true,
        Co => true,
        Pm => false,
        _ if any_standard(&[emission]) => true,
        Nox => !any_standard(&[NoxAndNmhc, NoxAndNmnehc, NoxAndThc, NoxAndThce]),
        Thc => !any_standard(&[Nmhc, Nmnehc, Thce, Nmhce, NoxAndNmhc, NoxAndNmnehc, NoxAndThc, NoxAndThce]),
        _ => false,
    }
}

/// 1065.550(b)(3)(i)(A), by whichever of its two measures is kinder.
pub fn interval_drift(given: &Given, cycle: &Cycle, interval: &Interval, emission: Emission) -> Option<f64> {
    let standard = emission.standard(given).unwrap_or(0.0) * interval.work.max(cycle.composite_work(interval));
    Some(drift_share(interval.masses.uncorrected.get(emission)?, interval.masses.corrected.get(emission)?, standard))
}

/// An analyzer that the emission rests on in this interval, and that has no zero and span checks.
fn unchecked(interval: &Interval, emission: Emission) -> Option<&str> {
    // A result that is a fixed share of another rests on that one's analyzers.
    let source = |part: &Emission| {
        [*part, Emission::Nmhc].into_iter().find(|own| interval.traced.contains(own)).unwrap_or(Emission::Thc)
    };
    let lacking = |part| interval.unchecked.iter().find(|(own, _)| *own == source(part)).map(|(_, name)| name.as_str());
    emission.parts().iter().find_map(lacking)
}

pub fn judge(given: &Given, cycle: &Cycle, findings: &mut Findings) {
    for reported in REPORTED.iter().filter(|reported| needs_drift_verified(given, cycle, reported.emission)) {
        let Reported { emission, name, .. } = *reported;
        let each = cycle
            .intervals
            .iter()
            .filter_map(|interval| Some((interval_drift(given, cycle, interval, emission)?, interval)));
        let Some((worst, interval)) = each.max_by(|a, b| a.0.abs().total_cmp(&b.0.abs())) else { continue };
        let is_all_checked = list_unchecked(given, cycle, reported, findings);
        // What was not checked counts as having no drift, which must neither pass nor water down what was measured.
        if !is_all_checked && LIMIT.allows(worst) {
            continue;
        }
        let composite = |pass: Pass| cycle.per_work(&|interval| interval.masses[pass].get(emission));
        let standard = emission.standard(given).unwrap_or(0.0);
        let whole =
            composite(Pass::Uncorrected).zip(composite(Pass::Corrected)).map(|(a, b)| drift_share(a, b, standard));
        let (share, place) = match whole.filter(|_| is_all_checked) {
            _ if cycle.intervals.len() == 1 => (worst, String::new()),
            Some(whole) if !LIMIT.allows(worst) && whole.abs() < worst.abs() => (whole, ", composite".to_owned()),
            _ => (worst, format!(", {}, the worst", interval.name)),
        };
        let is_met = findings.check(SMALL_DRIFT.named(format!("Drift of {name}{place}")), DRIFT.is(share), LIMIT);
        if !is_met && standard == 0.0 && !cycle.is_balanced_by(emission) {
            let input = reported.standard.name;
            findings.warn(format!("The drift of {name} is judged against its own result. If its standard is greater, give {input}: that then counts."));
        }
    }
}

/// Says where an emission's drift cannot be verified, and gives whether it can be everywhere.
fn list_unchecked(given: &Given, cycle: &Cycle, reported: &Reported, findings: &mut Findings) -> bool {
    let place = |interval: &Interval| {
        let gas = unchecked(interval, reported.emission)?;
        Some(if interval.name.is_empty() { gas.to_owned() } else { format!("{gas} in {}", interval.name) })
    };
    let places: Vec<String> = cycle.intervals.iter().filter_map(place).collect();
    if places.is_empty() {
        return true;
    }
    // Any result that is held to a standard rests on the chemical balance, and so on its gases.
    let is_required = match reported.emission {
        own if cycle.is_balanced_by(own) => REPORTED.iter().any(|own| own.emission.has_standard(given)),
        _ => reported.emission.has_standard(given),
    };
    let (case, places) = (SMALL_DRIFT.named(format!("Drift of {}", reported.name)), listed(places));
    match is_required {
        true => findings.not_shown(case, format!("the zero and span checks of {places}")),
        false => findings.not_checked(case, format!("there are no zero and span checks of {places}")),
    }
    false
}
