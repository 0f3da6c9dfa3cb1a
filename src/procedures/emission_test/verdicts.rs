//! Whether a test is valid, apart from drift: convergence, range, contamination, dilution and the carbon balance.

use super::cycle::Cycle;
use super::interval::Interval;
use super::species::{Emission, Gas, HYDROCARBONS, MEASURED};
use super::tables::INITIAL;
use crate::cfr::constants::M_HC;
use crate::cfr::emissions::composite::Durations;
use crate::cfr::emissions::hydrocarbons::contamination_limit;
use crate::error::listed;
use crate::framework::prelude::*;
use crate::procedures::balances::carbon::{self, Imbalance};
use crate::procedures::balances::chemical;
use crate::procedures::verification::dilution_ratio::{LEAST_PRIMARY, OVERALL_LIMITS, OVERALL_RATIO, PRIMARY_RATIO};
use crate::units::at_most;
use crate::vocabulary::results::{OVERALL, PRIMARY};

const UNSOLVED: Var<f64> = Var::count("unsolved", "Samples whose balance did not converge");
const OF_RANGE: Var<f64> = Var::new("of_range", "Highest reading as a share of the range", &kind::PERCENTAGE);

pub const CONVERGED: Criterion = Criterion::new("Samples whose balance did not converge", "1065.655(c)(2)");
pub const IN_RANGE: Criterion = Criterion::new("Analyzers within their range", "1065.550(a)");
pub const UNCONTAMINATED: Criterion = Criterion::new("Initial THC contamination", "1065.520(g)(8)");

pub fn samples(cycle: &Cycle, findings: &mut Findings) {
    let unsolved: usize = cycle.intervals.iter().map(|interval| interval.unsolved).sum();
    findings.check(CONVERGED, UNSOLVED.is(unsolved as f64), Limit::AtMost(0.0));
    let mut without_range = Vec::new();
    for gas in MEASURED.iter().map(|measured| measured.gas) {
        let peaks = || cycle.intervals.iter().flat_map(|interval| &interval.peaks).filter(|peak| peak.gas == gas);
        let case = IN_RANGE.named(format!("{} within its range", gas.name()));
        match peaks().filter_map(|peak| peak.share_of_range).reduce(f64::max) {
            Some(highest) if at_most(highest, 1.0) && peaks().any(|peak| peak.is_clipped) => {
                findings.not_shown(case, "a higher range, since the readings stand at the top of this one");
            }
            Some(highest) if at_most(highest, 1.0) && cycle.intervals[0].is_of_means => {
                findings.not_checked(case, "a mode's mean does not show its highest reading");
            }
            Some(highest) => drop(findings.check(case, OF_RANGE.is(highest), Limit::AtMost(1.0))),
            None => {}
        }
        if gas.follows_load() && is_frozen(cycle, gas) {
            findings.warn(format!(
                "{} holds one value in intervals of different loads; check that it was being read.",
                gas.name()
            ));
        }
        without_range.extend(peaks().any(|peak| peak.share_of_range.is_none()).then_some(gas.name()));
    }
    if !without_range.is_empty() {
        findings.not_checked(IN_RANGE, format!("no range is given for {}", listed(without_range)));
    }
}

fn is_frozen(cycle: &Cycle, gas: Gas) -> bool {
    let held = |interval: &Interval| {
        let value = interval.peaks.iter().find(|peak| peak.gas == gas)?.only_value?;
        Some((value, interval.work / interval.duration))
    };
    cycle.intervals.windows(2).filter_map(|pair| held(&pair[0]).zip(held(&pair[1]))).any(
        |((value, power), (next, next_power))| {
            value == next && (power - next_power).abs() > 0.2 * power.max(next_power)
        },
    )
}

pub fn contamination(given: &Given, cycle: &Cycle, findings: &mut Findings) {
    let measured = || cycle.intervals.iter().filter_map(|interval| Some((interval, interval.contamination?)));
    let Some(highest) = measured().filter_map(|(_, (initial, _))| initial).reduce(f64::max) else {
        return match measured().next() {
            Some(_) => findings.not_checked(UNCONTAMINATED, "THC has no x_init"),
            None => findings.does_not_apply(UNCONTAMINATED),
        };
    };

    let standard = HYDROCARBONS.iter().filter_map(|own| own.standard(given)).reduce(f64::min).unwrap_or(0.0);
    let flow: f64 = measured().map(|(interval, _)| interval.total_flow).sum();
    let at_standard: f64 = measured().map(|(interval, _)| standard * interval.work / M_HC.value).sum();
    let found: f64 = measured().map(|(_, (_, moles))| moles).sum();
    let limit = Limit::AtMost(contamination_limit(at_standard / flow, found / flow));
    if !findings.check(UNCONTAMINATED, INITIAL.is(highest), limit) {
        findings.warn("The contamination is subtracted, but above its limit it must be removed, or the system approved under 1065.10.");
    }
}

/// Of the PM sample, 1065.546. A filter's totals give the mean of its own dilution, which the lowest cannot be above.
pub fn dilution(given: &Given, cycle: &Cycle, findings: &mut Findings) {
    let (least, most) = OVERALL_LIMITS;
    let mut known = Vec::new();
    for interval in &cycle.intervals {
        let Some(own) = interval.filter_dilution else { continue };
        let overall = |primary: f64| interval.lowest_dilution.unwrap_or(primary * own);
        let place = if interval.name.is_empty() { String::new() } else { format!(", {}", interval.name) };
        match (interval.primary_dilution, interval.is_dilute) {
            (Some(primary), _) if interval.shows_dilution => known.push((place, primary, overall(primary))),
            (None, false) if interval.lowest_dilution.is_some() || interval.is_of_means => {
                known.push((place, overall(1.0), overall(1.0)))
            }
            (Some(bound), _) if !at_most(LEAST_PRIMARY, bound) || !at_most(least, overall(bound)) => {
                findings.note("The dilution ratio is from the chemical balance, which counts excess air; the true one is lower still.");
                known.push((place, bound, overall(bound)));
            }
            (None, false) if !at_most(least, own) => {
                findings.check(
                    OVERALL_RATIO.named(format!("Mean PM dilution ratio{place}")),
                    OVERALL.is(own),
                    Limit::AtLeast(least),
                );
            }
            (None, false) => findings.not_checked(
                OVERALL_RATIO.named("Lowest PM dilution ratio"),
                "a filter's totals give only its mean; the log has no n_fil and n_fildil",
            ),
            _ => findings.not_checked(
                OVERALL_RATIO.named("Lowest PM dilution ratio"),
                "that needs n_dil or the intake air flow in the log",
            ),
        }
    }
    let primary = PRIMARY_RATIO.named("Lowest primary dilution ratio");
    match known.iter().map(|(_, primary, _)| *primary).reduce(f64::min) {
        Some(lowest) => drop(findings.check(primary, PRIMARY.is(lowest), Limit::AtLeast(LEAST_PRIMARY))),
        None => findings.does_not_apply(PRIMARY_RATIO),
    }
    if cycle.durations == Durations::Varying {
        // Discrete modes are diluted for the one with the most exhaust.
        known = known.into_iter().min_by(|a, b| a.2.total_cmp(&b.2)).into_iter().collect();
    }
    // Too much dilution does not lower the result, so it fails only a test that is held to a PM standard.
    let is_regulated = Emission::Pm.has_standard(given);
    for (place, _, overall) in known {
        let limit = if is_regulated { Limit::Between(least, most) } else { Limit::AtLeast(least) };
        findings.check(OVERALL_RATIO.named(format!("Lowest PM dilution ratio{place}")), OVERALL.is(overall), limit);
        if !is_regulated && !at_most(overall, most) {
            findings.warn(format!(
                "The lowest PM dilution ratio{place} is above the {most} that 1065.140(e)(2) allows for certification."
            ));
        }
    }
    if cycle.intervals.iter().all(|interval| interval.filter_dilution.is_none()) {
        findings.does_not_apply(OVERALL_RATIO);
    }
}

/// Whether the balance by carbon was the one to use.
pub fn fuel(cycle: &Cycle, findings: &mut Findings) {
    match cycle.intervals.iter().filter_map(|interval| interval.alpha).reduce(f64::max) {
        Some(alpha) => chemical::check_fuel(alpha, findings),
        None => findings.does_not_apply(chemical::CARBON_BASED),
    }
}

/// Gives each interval's three errors, or none unless the carbon is known for all.
pub fn carbon_balance(given: &Given, cycle: &Cycle, findings: &mut Findings) -> Result<Vec<[Term; 3]>> {
    let known = || cycle.intervals.iter().filter(|interval| interval.carbon.is_some());
    let weighted: Vec<_> = known().filter_map(|interval| Some((cycle.weight(interval), interval.carbon?))).collect();
    let (mut errors, mut worst) = (Vec::new(), None::<(Imbalance, &str)>);
    for (interval, (_, masses)) in known().zip(&weighted) {
        let judge = |findings: &mut Findings| carbon::errors(given, masses, interval.duration, findings);
        let (own, best) =
            if errors.is_empty() { findings.worked_for(&interval.name, judge) } else { findings.quietly(judge) }?;
        errors.push(own);
        if worst.is_none_or(|(other, _)| best.share_of_limit() > other.share_of_limit()) {
            worst = Some((best, &interval.name));
        }
    }
    match (worst, &errors[..]) {
        (Some((worst, name)), _) if errors.len() < cycle.intervals.len() => {
            findings.warn(
                "The fuel used is not known for every interval, so the carbon balance is judged only where it is.",
            );
            worst.check(&format!(" of {name}"), findings);
            errors.clear();
        }
        (Some((only, _)), [own]) => {
            findings.outputs(*own);
            only.check("", findings);
        }
        (Some((worst, name)), _) => match carbon::composite_error(&weighted, findings)? {
            whole if whole.is_met() && !worst.is_met() => whole.check("", findings),
            _ => worst.check(&format!(" of {name}, the worst"), findings),
        },
        (None, _) => {}
    }
    Ok(errors)
}
