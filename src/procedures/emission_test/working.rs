//! The working of one sample, in the order of 1065.650(c)(1).

use super::analyzers::find;
use super::inputs::Route;
use super::passes::Pass;
use super::sampler::Sampler;
use super::sources::Sources;
use super::species::Gas;
use crate::cfr::emissions::corrections::Dryer;
use crate::cfr::emissions::hydrogen_balance;
use crate::framework::prelude::*;
use crate::procedures::balances::{chemical, exhaust_flow, hydrogen};
use crate::procedures::corrections::{drift, hydrocarbons, water};
use crate::procedures::timeline::seconds;
use crate::support::simd::Lanes;
use crate::vocabulary::analyzer::{PF_C2H6, PF_CH4};

/// `sampler` has just solved the sample in `row`.
pub fn show(sources: &Sources, sampler: &Sampler, row: usize, findings: &mut Findings) -> Result<()> {
    let Sources { log, analyzers, .. } = sources;
    let (given, solved) = (log.columns.given, &sampler.solved.corrected);
    let at = if log.is_of_means { "its means".to_owned() } else { seconds(sources.span.time[row]) };
    let balance = solved.balance.lane(0);
    let first = |lanes: Lanes| lanes.as_array()[0];
    let metered = first(sampler.metered);
    let is_idle = |index: usize| {
        sources
            .ranges()
            .any(|(low, high, switch)| index == if first(sampler.channels[low].reading) <= switch { high } else { low })
    };
    let each = || {
        let in_use = analyzers.iter().zip(&sampler.channels).enumerate().filter(|(index, _)| !is_idle(*index));
        in_use.map(|(_, (own, channel))| (own, channel, format!("{} at {at}", own.name())))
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
        if sources.by_hydrogen.is_some() {
            let (fuel_hydrogen, dilution) = (first(solved.of_fuel.hydrogen), balance.dilution_dry);
            let (carbon, hydrogen, intake, raw) = (balance.carbon, balance.hydrogen, balance.intake, balance.raw);
            let own = hydrogen_balance::Balance { carbon, fuel_hydrogen, hydrogen, intake, dilution, raw };
            hydrogen::show(&own, balance.water_dry, findings);
        } else {
            let gases = sampler.gases(Pass::Corrected, Some(&balance.water.into())).map(|gases| gases.map(first));
            chemical::show(&sampler.setting, gases, &balance, findings);
        }
        match log.route {
            Route::Intake => exhaust_flow::by_intake(metered, balance.intake, balance.raw, balance.water_dry, findings),
            Route::Fuel if sources.by_hydrogen.is_none() => {
                exhaust_flow::by_fuel(metered, balance.carbon, balance.water_dry, findings)
            }
            _ => metered,
        }
    });
    for (_, channel, place) in each() {
        if let Some(dryer) = channel.dryer {
            findings.worked_for(place, |findings| {
                water::rewet(first(channel.net.corrected), first(dryer.water), balance.water, findings)
            });
        }
    }
    let wet = |gas| find(analyzers, gas).map(|_| first(sampler.of_gas(gas, &|channel| channel.wet.corrected)));
    if let Some((thc, other)) = wet(Gas::Thc).zip(wet(if sources.cutter.is_some() { Gas::Nmc } else { Gas::Ch4 })) {
        let factors = sources
            .cutter
            .map(|own| own.at(first(sampler.cutter_water)))
            .map(|[methane, ethane]| [PF_CH4.is(methane), PF_C2H6.is(ethane)]);
        findings.worked_for(format_args!("at {at}"), |findings| {
            hydrocarbons::split(given, thc, other, factors, findings)
        })?;
    }
    for (_, channel, place) in each().filter(|(analyzer, ..)| analyzer.gas.is_nox()) {
        let nox = first(channel.net.corrected)
            * channel.dryer.map_or(1.0, |own| Dryer::leaving(first(own.water)).factor(balance.water));
        if let Some(ignition) = sampler.humidity_correction {
            findings.worked_for(place, |findings| {
                water::for_humidity(nox, ignition, first(sampler.setting.intake.water), findings)
            });
        }
    }
    Ok(())
}
