//! One test interval, from its samples to its masses and its work.

use std::borrow::Cow;
use std::ops::Range;

use super::analyzers::{self, Analyzer, Recipe, find};
use super::flows::Flows;
use super::inputs::Route;
use super::log::Log;
use super::passes::{Pass, Passes};
use super::sampler::Sampler;
use super::signals::{self, Peak};
use super::species::{Emission, Gas, MEASURED, Masses};
use super::totals::{self, Totals, Traces};
use super::{carbon, particulate, working};
use crate::cfr::emissions::carbon_balance::Carbon;
use crate::cfr::emissions::hydrocarbons::nmhc_mass;
use crate::cfr::emissions::integration::Span;
use crate::error::listed;
use crate::framework::prelude::*;
use crate::procedures::corrections::background::SUBTRACTED;
use crate::procedures::mass_and_work::mass::{SUMMED, TOTAL_FLOW};
use crate::procedures::timeline::{self, Reach, seconds};
use crate::vocabulary::analyzer::ETHANE;
use crate::vocabulary::exhaust::{MOLAR_MASS, WEIGHT};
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
    pub work: f64,
    pub masses: Passes<Masses>,
    pub backgrounds: Masses,
    pub total_flow: f64,
    pub is_dilute: bool,
    pub carbon: Option<Carbon>,
    pub unsolved: usize,
    /// Each emission that rests on an analyzer with no zero and span checks, and that analyzer.
    pub unchecked: Vec<(Emission, Gas)>,
    pub peaks: Vec<Peak>,
    /// The THC FID's initial contamination, if it is given, and the moles of THC. `None` where there is no such FID.
    pub contamination: Option<(Option<f64>, f64)>,
    /// The lowest dilution ratio of the CVS.
    pub primary_dilution: Option<f64>,
    /// Otherwise that ratio is from the balance, which counts the engine's excess air, and the true one is lower.
    pub shows_dilution: bool,
    /// The mean ratio of the dilution that is for PM alone. `None` where there is no filter.
    pub filter_dilution: Option<f64>,
    pub has_bag: bool,
    pub traces: Traces,
    pub traced: Vec<Emission>,
}

/// Which interval of how many, and its analyzers.
pub struct Plan<'a> {
    pub number: usize,
    pub count: usize,
    pub reading: Reading<'a>,
    pub analyzers: Vec<Analyzer>,
}

/// Each analyzer's column of the log, or `None` for a bag.
fn columns<'a>(log: &Log<'a>, analyzers: &[Analyzer], findings: &mut Findings) -> Result<Vec<Option<Cow<'a, [f64]>>>> {
    for measured in &MEASURED {
        let (name, is_logged) = (measured.gas.name(), log.columns.has(&measured.recorded));
        match find(analyzers, measured.gas).map(|index| &analyzers[index]) {
            None if is_logged => {
                findings.warn(format!("The log has {name}, but the analyzers have no row for it, so it is not used."))
            }
            None if measured.gas == Gas::Co || measured.gas == Gas::Thc => {
                findings.warn(format!("{name} is not measured, so the chemical balance takes it as zero."));
            }
            Some(analyzer) if analyzer.lacks_checks() => {
                findings.warn(format!(
                    "{name} has no zero and span checks, so its drift is neither corrected nor verified."
                ));
            }
            Some(analyzer) if analyzer.background.is_none() && log.route == Route::Dilute => {
                findings.note(format!("{name} has no background reading, so none is subtracted."));
            }
            _ => {}
        }
    }
    let is_co2_bagged = analyzers.iter().any(|analyzer| analyzer.gas == Gas::Co2 && analyzer.bag.is_some());
    if is_co2_bagged && analyzers.iter().any(|analyzer| analyzer.bag.is_none() && analyzer.dryer.is_some()) {
        findings
            .warn("With CO2 from a bag, removed water is corrected by its mean; 1065.659(a) asks for each sample's.");
    }
    analyzers.iter().map(|analyzer| analyzer.bag.is_none().then(|| log.readings(analyzer)).transpose()).collect()
}

/// What an interval's samples are worked out from.
pub struct Sources<'a> {
    name: String,
    pub recipes: Vec<Recipe>,
    pub signals: Vec<Option<Cow<'a, [f64]>>>,
    pub span: Span<'a>,
    pub flows: Flows<'a>,
}

pub fn sources<'a>(log: &'a Log<'a>, plan: &Plan, findings: &mut Findings) -> Result<Sources<'a>> {
    let (Plan { reading, analyzers, .. }, given) = (plan, plan.reading.given);
    let name = if plan.count > 1 { format!("interval {}", plan.number) } else { String::new() };
    let (recipes, signals) = (analyzers::recipes(given, analyzers)?, columns(log, analyzers, findings)?);
    analyzers::check_backgrounds(&recipes, analyzers)?;
    let reach = analyzers.iter().map(Analyzer::delay).chain([log.shaft.shift]).fold(Reach::default(), Reach::with);
    let span = log.timeline.span(*reading, reach, findings)?;
    let flows = Flows::of(log, *reading, &span, &name, findings)?;
    Ok(Sources { name, recipes, signals, span, flows })
}

pub fn work_out(log: &Log, plan: &Plan, findings: &mut Findings) -> Result<Interval> {
    let (Plan { reading, analyzers, .. }, given) = (plan, plan.reading.given);
    let Sources { name, recipes, signals, span, flows } = sources(log, plan, findings)?;
    let sampler = Sampler::new(log, &flows, analyzers, &signals)?;
    let (totals, traces) = totals::sum(&sampler, &span, &recipes, TRACE_POINTS / plan.count);
    let shown = remark_on_samples(log, &span, &totals, findings)?;
    working::show(given, &sampler.at(shown), analyzers, (log.route, span.time[shown]), findings)?;
    findings.step(&TOTAL_FLOW, TOTAL.is(si(totals.flow())), &timeline::terms(&span));
    let (mut masses, mut backgrounds) = gas_masses(given, &recipes, &totals, &span, findings);
    let filter = particulate::filter(*reading, &totals, findings)?;
    if let Some(filter) = &filter {
        Pass::BOTH.into_iter().for_each(|pass| masses[pass].set(Emission::Pm, Some(filter.mass)));
        backgrounds.set(Emission::Pm, filter.background);
    }
    let unchecked = |recipe: &Recipe| {
        let lacking = recipe.weights.iter().map(|(index, _)| &analyzers[*index]).find(|own| own.lacks_checks());
        Some((recipe.emission, lacking?.gas))
    };
    let place = if name.is_empty() { String::new() } else { format!(" in {name}") };
    let peaks = signals::screen(log, &span, analyzers, &signals, &place, findings);
    let work = log.shaft.work(&log.timeline, &span, *reading, findings).value;
    if !log.shaft.has_storage && !reading.has(&OTHER_WORK) {
        check_fuel_burnt(log, &totals, work, &place, findings)?;
    }
    if span.duration() < SHORTEST_USUAL {
        findings.warn(format!(
            "The test interval lasts only {}{place}; check its start and end.",
            seconds(span.duration())
        ));
    }
    let shows_dilution = log.route == Route::Dilute && (flows.dilution.is_some() || flows.intake.is_some());
    Ok(Interval {
        number: plan.number,
        name,
        weighting_factor: reading.maybe(&WEIGHT).unwrap_or(1.0),
        table: log.columns.name,
        rows: span.rows.clone(),
        start: span.time[span.rows.start],
        duration: span.duration(),
        work,
        masses,
        backgrounds,
        total_flow: totals.flow(),
        is_dilute: log.route == Route::Dilute,
        carbon: carbon::of_interval(log, *reading, &span, (&totals, &masses.corrected), findings)?,
        unsolved: totals.unsolved.len(),
        unchecked: recipes.iter().filter_map(unchecked).collect(),
        peaks,
        contamination: find(analyzers, Gas::Thc).map(|index| (analyzers[index].initial, totals.moles(index))),
        primary_dilution: (totals.most_raw() > 0.0).then(|| totals.most_raw().recip()),
        shows_dilution,
        filter_dilution: filter.map(|filter| filter.dilution),
        has_bag: analyzers.iter().any(|own| own.bag.is_some()),
        traces,
        traced: recipes.iter().map(|recipe| recipe.emission).collect(),
    })
}

/// Work takes fuel, so the exhaust's carbon and the shaft's work vouch for each other.
fn check_fuel_burnt(log: &Log, totals: &Totals, work: f64, place: &str, findings: &mut Findings) -> Result<()> {
    /// In mol/J, from 100 and 20,000 g of CO2 to the kW·hr. An engine under load gives 400 to 1500.
    const USUAL: (f64, f64) = (100.0 / 44.0 / 3.6e6, 20e3 / 44.0 / 3.6e6);
    const ADVICE: &str = "check that the analyzers were sampling, and the units of CO2, the flow and the torque";
    let carbon = totals.fuel_carbon();
    if carbon <= 0.0 && work > 0.0 {
        let message = format!("the engine does work{place}, but its exhaust has less CO2 than air; {ADVICE}");
        return Err(Error::new(message).in_table(log.columns.name));
    } else if carbon <= 0.0 {
        findings.warn(format!("The exhaust has less CO2 than air{place}; {ADVICE}."));
    } else if carbon < USUAL.0 * work {
        findings.warn(format!("There is far less CO2{place} than that much work takes; {ADVICE}."));
    } else if work > 0.0 && carbon > USUAL.1 * work && place.is_empty() {
        // Among several intervals, one may be an idle mode.
        findings.warn(format!("There is far more CO2 than that much work takes; unless the engine idled, {ADVICE}."));
    }
    Ok(())
}

/// Names the samples that are at fault, and gives the one whose working is to be shown.
fn remark_on_samples(log: &Log, span: &Span, totals: &Totals, findings: &mut Findings) -> Result<usize> {
    let hint = match log.route {
        Route::Fuel => {
            "With the fuel cut, fuel flow gives no exhaust flow; check that, and the readings and their units."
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
        if masses.get(Emission::Nmnehc).is_none() && given.has(&Emission::Nmnehc.reported().standard) {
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
