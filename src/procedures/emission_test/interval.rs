//! One test interval, from its samples to its masses and its work.

use std::ops::Range;

use super::analyzers::find;
use super::inputs::Route;
use super::log::Log;
use super::passes::{Pass, Passes};
use super::recipes::Recipe;
use super::sampler::Sampler;
use super::signals::{self, Peak};
use super::sources::Sources;
use super::species::{Emission, Gas, Masses};
use super::totals::{self, Totals, Traces};
use super::{carbon, particulate, working};
use crate::cfr::emissions::carbon_balance::Carbon;
use crate::cfr::emissions::hydrocarbons::nmhc_mass;
use crate::cfr::emissions::integration::Span;
use crate::error::listed;
use crate::framework::prelude::*;
use crate::procedures::corrections::background::SUBTRACTED;
use crate::procedures::mass_and_work::mass::{SUMMED, TOTAL_FLOW};
use crate::procedures::timeline::{self, seconds};
use crate::vocabulary::analyzer::ETHANE;
use crate::vocabulary::exhaust::MOLAR_MASS;
use crate::vocabulary::results::{M_BKGND, TOTAL, UNCORRECTED};
use crate::vocabulary::shaft_work::OTHER_WORK;

/// About as many points to a trace as a wide chart has pixels when zoomed in a few times.
const TRACE_POINTS: usize = 3000;
/// In seconds; no duty cycle samples a mode for less.
const SHORTEST_USUAL: f64 = 10.0;

pub struct Interval {
    pub number: usize,
    /// Empty where it is the only one.
    pub name: String,
    pub weighting_factor: f64,
    pub table: &'static str,
    pub rows: Range<usize>,
    pub start: f64,
    pub duration: f64,
    /// Zero where the log has no torque.
    pub work: f64,
    pub has_torque: bool,
    pub is_of_means: bool,
    /// `None` for a balance by hydrogen.
    pub alpha: Option<f64>,
    /// What the chemical balance rests on.
    pub balanced: Vec<Emission>,
    pub masses: Passes<Masses>,
    pub backgrounds: Masses,
    pub total_flow: f64,
    pub is_dilute: bool,
    pub carbon: Option<Carbon>,
    pub unsolved: usize,
    /// Each emission that rests on an analyzer with no zero and span checks, and that analyzer.
    pub unchecked: Vec<(Emission, String)>,
    pub peaks: Vec<Peak>,
    /// The THC FID's initial contamination, if it is given, and the moles of THC. `None` where there is no such FID.
    pub contamination: Option<(Option<f64>, f64)>,
    /// The lowest dilution ratio of the CVS.
    pub primary_dilution: Option<f64>,
    /// Otherwise that ratio is from the balance, which counts the engine's excess air, and the true one is lower.
    pub shows_dilution: bool,
    /// The mean ratio of the dilution that is for PM alone. `None` where there is no filter.
    pub filter_dilution: Option<f64>,
    /// The lowest ratio of all the dilution of the PM sample, where the log has that sample's flows.
    pub lowest_dilution: Option<f64>,
    pub traces: Traces,
    pub traced: Vec<Emission>,
}

/// `count` is the number of the test's intervals.
pub fn work_out(sources: &Sources, sampler: &Sampler, count: usize, findings: &mut Findings) -> Result<Interval> {
    let Sources { log, analyzers, recipes, span, flows, fluids, .. } = sources;
    let (reading, given, place) = (sources.place.reading, sources.place.reading.given, sources.place.named(" in "));
    let (totals, traces) = totals::sum(sampler, span, recipes, TRACE_POINTS / count);
    let shown = remark_on_samples(log, span, &totals, findings)?;
    working::show(sources, &sampler.at(shown), shown, findings)?;
    findings.step(&TOTAL_FLOW, TOTAL.is(si(totals.flow())), &timeline::terms(span));
    let (mut masses, mut backgrounds) = gas_masses(given, recipes, &totals, span, findings);
    let filter = if log.is_beside { None } else { particulate::filter(sources, &totals, findings)? };
    if let Some(filter) = &filter {
        Pass::BOTH.into_iter().for_each(|pass| masses[pass].set(Emission::Pm, Some(filter.mass)));
        backgrounds.set(Emission::Pm, filter.background);
    }
    let unchecked =
        |recipe: &Recipe| Some((recipe.emission, recipe.analyzers(analyzers).find_map(|own| own.0.unchecked())?));
    let peaks = signals::screen(sources, &place, findings);
    let work = log.shaft.as_ref().map_or(0.0, |shaft| shaft.work(&log.timeline, span, reading, findings).value);
    if !log.shaft.as_ref().is_some_and(|shaft| shaft.has_storage) && !reading.has(&OTHER_WORK) {
        check_fuel_burnt(sources, &totals, work, &place, findings)?;
    }
    if totals.is_beyond_cutter {
        findings.warn(format!("The sample's water{place} leaves the range of the cutter's factors, which 1065.365(g)(1) asks to cover it. The nearest were used."));
    }
    if span.duration() < SHORTEST_USUAL {
        findings.warn(format!(
            "The test interval lasts only {}{place}; check its start and end.",
            seconds(span.duration())
        ));
    }
    let shows_dilution = log.route == Route::Dilute && (flows.dilution.is_some() || flows.intake.is_some());
    let fids = || analyzers.iter().enumerate().filter(|(_, own)| own.gas == Gas::Thc);
    let initial = fids().flat_map(|(_, own)| own.with_partner()).filter_map(|own| own.initial).reduce(f64::max);
    Ok(Interval {
        number: sources.place.number,
        name: sources.place.name.clone(),
        weighting_factor: sources.place.weight,
        table: log.columns.name,
        rows: span.rows.clone(),
        start: span.time[span.rows.start],
        duration: span.duration(),
        work,
        has_torque: log.shaft.is_some(),
        is_of_means: log.is_of_means,
        alpha: sources.by_hydrogen.is_none().then_some(fluids.atoms[1]),
        balanced: sources.by_hydrogen.map_or(vec![Emission::Co2], |own| own.rests_on()),
        masses,
        backgrounds,
        total_flow: totals.flow(),
        is_dilute: log.route == Route::Dilute,
        carbon: if log.is_beside {
            None
        } else {
            carbon::of_interval(log, reading, (span, fluids), (&totals, &masses.corrected), findings)?
        },
        unsolved: totals.unsolved.len(),
        unchecked: recipes.iter().filter_map(unchecked).collect(),
        peaks,
        contamination: find(analyzers, Gas::Thc).map(|_| (initial, fids().map(|(index, _)| totals.moles(index)).sum())),
        primary_dilution: (totals.most_raw() > 0.0).then(|| totals.most_raw().recip()),
        shows_dilution,
        filter_dilution: filter.map(|filter| filter.dilution),
        lowest_dilution: None,
        traces,
        traced: recipes.iter().map(|recipe| recipe.emission).collect(),
    })
}

/// Work takes fuel, so the exhaust's carbon and the shaft's work vouch for each other.
fn check_fuel_burnt(sources: &Sources, totals: &Totals, work: f64, place: &str, findings: &mut Findings) -> Result<()> {
    /// In mol/J, from 100 and 20,000 g of CO2 to the kW·hr. An engine under load gives 400 to 1500.
    const USUAL: (f64, f64) = (100.0 / 44.0 / 3.6e6, 20e3 / 44.0 / 3.6e6);
    const MOST_EFFICIENT: f64 = 0.55;
    // Any fuel gives about 420 kJ to a mole of the oxygen that burns it.
    let heat_per_carbon = 420e3 * (1.0 + sources.fluids.atoms[1] / 4.0 - sources.fluids.atoms[2] / 2.0);
    let (log, gas) = (sources.log, if sources.by_hydrogen.is_some() { "H2O" } else { "CO2" });
    let advice = format!("check that the analyzers were sampling, and the units of {gas}, the flow and the torque");
    let carbon = totals.fuel_carbon();
    if carbon <= 0.0 && work > 0.0 {
        let message = format!("the engine does work{place}, but its exhaust has less {gas} than air; {advice}");
        return Err(Error::new(message).in_table(log.columns.name));
    } else if carbon <= 0.0 {
        findings.warn(format!("The exhaust has less {gas} than air{place}; {advice}."));
    } else if carbon < USUAL.0 * work {
        findings.warn(format!("There is far less {gas}{place} than that much work takes; {advice}."));
    } else if sources.by_hydrogen.is_none() && work > MOST_EFFICIENT * carbon * heat_per_carbon {
        let efficiency = 100.0 * work / (carbon * heat_per_carbon);
        findings.warn(format!(
            "The work{place} is about {efficiency:.0} % of the heat of the fuel that the exhaust shows, more than engines reach; {advice}."
        ));
    } else if work > 0.0 && carbon > USUAL.1 * work && place.is_empty() {
        // Among several intervals, one may be an idle mode.
        findings.warn(format!("There is far more {gas} than that much work takes; unless the engine idled, {advice}."));
    }
    Ok(())
}

/// Names the samples that are at fault, and gives the one whose working is to be shown.
fn remark_on_samples(log: &Log, span: &Span, totals: &Totals, findings: &mut Findings) -> Result<usize> {
    let hint = match log.route {
        Route::Fuel => {
            "With the fuel cut, fuel flow gives no exhaust flow: choose intake air as flow_from, or check the readings and their units."
        }
        _ => "Check the readings there and their units.",
    };
    let times = listed(totals.unsolved.iter().map(|row| seconds(span.time[*row])));
    let Some(shown) = totals.shown else {
        return Err(Error::new(format!("the chemical balance converges for no sample: {times}. {hint}"))
            .in_table(log.columns.name));
    };
    if !totals.unsolved.is_empty() {
        let table = log.columns.name;
        findings.warn(format!("Table {table}: the chemical balance did not converge at {times}. Those samples are missing from the masses. {hint}"));
    }
    if let Some(row) = totals.too_rich {
        let time = seconds(span.time[row]);
        findings.warn(format!(
            "From {time}, a sample has more burnt carbon than air can account for; check the delays and the units."
        ));
    }
    if totals.flow() <= 0.0 {
        findings.warn("The total flow is not above zero; check the flow column and its sign.");
    } else if totals.dilution() > 1.01 * totals.flow() {
        findings.warn("There is more dilution air than diluted exhaust; check the flows and their units.");
    } else if totals.dilution() < -0.01 * totals.flow() {
        let message = "the dilution air comes out below zero, since there is more raw than diluted exhaust; check the flows and their units";
        return Err(Error::new(message).in_table(log.columns.name));
    } else if totals.most_raw() > 1.01 {
        findings.warn(
            "At times there is more raw than diluted exhaust, so the dilution air is below zero; check the flows.",
        );
    }
    Ok(shown)
}

/// The masses before and after drift correction, and the backgrounds that were taken from the latter.
fn gas_masses(
    given: &Given,
    recipes: &[Recipe],
    totals: &Totals,
    span: &Span,
    findings: &mut Findings,
) -> (Passes<Masses>, Masses) {
    let (mut masses, mut backgrounds) = (Passes::<Masses>::default(), Masses::default());
    for recipe in recipes {
        let both = Passes::of(|pass| totals.mass(recipe, pass));
        for pass in Pass::BOTH {
            let (all, background) = both[pass];
            masses[pass].set(recipe.emission, Some(all - background));
        }
        let ((all, background), net) = (both.corrected, &recipe.emission.reported().mass);
        let (summed, [count, step]) = (if background == 0.0 { net } else { &UNCORRECTED }, timeline::terms(span));
        findings.step(&SUMMED, summed.is(si(all)), &[MOLAR_MASS.is(recipe.sampled.molar_mass), count, step]);
        if background != 0.0 {
            backgrounds.set(recipe.emission, Some(background));
            findings.step(
                &SUBTRACTED,
                net.is(si(all - background)),
                &[UNCORRECTED.is(si(all)), M_BKGND.is(si(background))],
            );
        }
    }
    let measured = masses.corrected.get(Emission::Nmhc);
    for pass in Pass::BOTH {
        let masses = &mut masses[pass];
        let nmhc = masses.get(Emission::Thc).map(|thc| nmhc_mass(thc, masses.get(Emission::Nmhc)));
        masses.set(Emission::Nmhc, nmhc);
        if masses.get(Emission::Nmnehc).is_none()
            && [Emission::Nmnehc, Emission::NoxAndNmnehc].iter().any(|own| own.has_standard(given))
        {
            masses.set(Emission::Nmnehc, nmhc.map(|nmhc| nmhc * given.choice(&ETHANE)));
            findings.note("Ethane is not measured, so NMNEHC is the share of NMHC that 1065.650(c)(6) gives.");
        }
    }
    if measured != masses.corrected.get(Emission::Nmhc) {
        let why = if measured.is_some() { "as measured it is more" } else { "methane is not measured" };
        findings.note(format!("NMHC is taken as 0.98 of THC, since {why}, 1065.650(c)(5)."));
    }
    (masses, backgrounds)
}
