//! The working of one sample, in the order of 1065.650(c)(1).

use super::analyzers::{Analyzer, find};
use super::inputs::Route;
use super::passes::Pass;
use super::sampler::Sampler;
use super::species::Gas;
use crate::cfr::emissions::corrections::Dryer;
use crate::framework::prelude::*;
use crate::procedures::balances::{chemical, exhaust_flow};
use crate::procedures::corrections::{drift, hydrocarbons, water};
use crate::procedures::timeline::seconds;
use crate::support::simd::Lanes;
use crate::vocabulary::analyzer::METHOD;

/// `sampler` has just solved the sample at `time`.
pub fn show(
    given: &Given,
    sampler: &Sampler,
    analyzers: &[Analyzer],
    (route, time): (Route, f64),
    findings: &mut Findings,
) -> Result<()> {
    let (at, balance) = (seconds(time), sampler.solved.corrected.balance.lane(0));
    let first = |lanes: Lanes| lanes.as_array()[0];
    let metered = first(sampler.metered);
    let each = || {
        analyzers
            .iter()
            .zip(&sampler.channels)
            .map(|(own, channel)| (own, channel, format!("{} at {at}", own.gas.name())))
    };
    for (analyzer, channel, place) in each() {
        findings.worked_for(place, |findings| {
            let checks = analyzer.drift.as_ref();
            let steady = checks.map_or(Ok(first(channel.reading)), |checks| {
                drift::correct(first(channel.reading), checks, findings)
            })?;
            if let Some(initial) = analyzer.initial {
                hydrocarbons::less_contamination(steady, initial, findings);
            }
            Ok::<_, Error>(())
        })?;
    }
    findings.worked_for(format_args!("at {at}"), |findings| {
        let gases = sampler.gases(Pass::Corrected, Some(&balance.water.into())).map(|gases| gases.map(first));
        chemical::show(&sampler.setting, gases, &balance, findings);
        match route {
            Route::Intake => exhaust_flow::by_intake(metered, balance.intake, balance.raw, balance.water_dry, findings),
            Route::Fuel => exhaust_flow::by_fuel(
                metered * sampler.flows.carbon_per_fuel,
                balance.carbon,
                balance.water_dry,
                findings,
            ),
            Route::Exhaust | Route::Dilute => metered,
        }
    });
    for (analyzer, channel, place) in each() {
        if let Some(dryer) = analyzer.dryer {
            findings.worked_for(place, |findings| {
                water::rewet(first(channel.net.corrected), dryer, balance.water, findings)
            });
        }
    }
    let wet = |gas| find(analyzers, gas).map(|index| first(sampler.channels[index].wet.corrected));
    if let Some((thc, other)) =
        wet(Gas::Thc).zip(wet(if given.choice(&METHOD).is_some() { Gas::Nmc } else { Gas::Ch4 }))
    {
        findings.worked_for(format_args!("at {at}"), |findings| hydrocarbons::split(given, thc, other, findings))?;
    }
    for (analyzer, channel, place) in each().filter(|(analyzer, ..)| analyzer.gas.is_nox()) {
        let nox = first(channel.net.corrected)
            * analyzer.dryer.map_or(1.0, |water| Dryer::leaving(water).factor(balance.water));
        if let Some(ignition) = sampler.humidity_correction {
            findings.worked_for(place, |findings| {
                water::for_humidity(nox, ignition, first(sampler.setting.intake.water), findings)
            });
        }
    }
    Ok(())
}
