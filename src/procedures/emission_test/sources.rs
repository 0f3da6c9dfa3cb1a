//! What one test interval's samples are worked out from.

use std::borrow::Cow;

use super::analyzers::{Analyzer, Dried, Role, find};
use super::by_hydrogen::ByHydrogen;
use super::condition_inputs::{N_BAG, N_FIL, N_FILDIL};
use super::cutter::CutterFactors;
use super::flows::Flows;
use super::fluids::Fluids;
use super::inputs::{DRAWN_OFF, DRYER, Route};
use super::log::Log;
use super::marks::Marks;
use super::places::Place;
use super::recipes::{self, Recipe};
use super::species::{Gas, MEASURED};
use crate::cfr::emissions::integration::Span;
use crate::framework::prelude::*;

pub struct Sources<'a> {
    pub log: &'a Log<'a>,
    pub place: &'a Place<'a>,
    pub analyzers: Vec<Analyzer>,
    pub recipes: Vec<Recipe>,
    /// Each analyzer's column of the whole log, or `None` for a bag.
    pub signals: Vec<Option<Cow<'a, [f64]>>>,
    /// The dryer's water, where some analyzer takes it from the log.
    pub dryer: Option<Cow<'a, [f64]>>,
    pub span: Span<'a>,
    pub fluids: Fluids,
    pub flows: Flows<'a>,
    pub cutter: Option<&'a CutterFactors>,
    pub by_hydrogen: Option<ByHydrogen>,
}

impl<'a> Sources<'a> {
    pub fn of(
        log: &'a Log<'a>,
        place: &'a Place<'a>,
        analyzers: Vec<Analyzer>,
        (cutter, marks): (Option<&'a CutterFactors>, &Marks),
        findings: &mut Findings,
    ) -> Result<Self> {
        let of_high =
            analyzers.iter().filter(|own| own.role == Role::High).map(|own| &MEASURED[own.gas as usize].high.0);
        of_high
            .chain([&N_FIL.0, &N_FILDIL.0, &N_BAG.0, &DRAWN_OFF.0])
            .try_for_each(|column| log.columns.refuse_if_empty(column))?;
        let recipes = recipes::recipes(place.reading.given, &analyzers, cutter)?;
        let signals = signals(log, &analyzers, findings)?;
        recipes::check_backgrounds(&recipes, &analyzers)?;
        let span = log.span(place, &analyzers, findings)?;
        for analyzer in &analyzers {
            marks.check_outside(log, place, &log.timeline.rows_read(&span, analyzer.delay()))?;
        }
        let fluids = Fluids::of(log, place.reading, &span, findings)?;
        let by_hydrogen = ByHydrogen::choose(&fluids, &analyzers, findings)?;
        for gas in
            [Gas::Co, Gas::Thc].into_iter().filter(|gas| fluids.burns_carbon() && find(&analyzers, *gas).is_none())
        {
            findings.warn(format!("{} is not measured, so the chemical balance takes it as zero.", gas.name()));
        }
        let flows = Flows::of(log, place, &span, &fluids, by_hydrogen.is_some(), findings)?;
        let is_logged = analyzers.iter().any(|own| own.dryer == Some(Dried::AsLogged));
        let dryer = is_logged.then(|| log.columns.get(&DRYER)).transpose()?;
        Ok(Self { log, place, analyzers, recipes, signals, dryer, span, fluids, flows, cutter, by_hydrogen })
    }

    /// Each gas with two ranges: the indices of its low and its high analyzer, and the switch point.
    pub fn ranges(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.analyzers
            .iter()
            .enumerate()
            .filter_map(|(high, own)| Some((find(&self.analyzers, own.gas)?, high, own.switch?)))
    }
}

fn signals<'a>(log: &Log<'a>, analyzers: &[Analyzer], findings: &mut Findings) -> Result<Vec<Option<Cow<'a, [f64]>>>> {
    for own in MEASURED.iter().filter(|own| !own.gas.is_of_balance()) {
        let name = own.gas.name();
        let has = |role| analyzers.iter().any(|analyzer| (analyzer.gas, analyzer.role) == (own.gas, role));
        let columns = if log.is_beside {
            &[(&own.raw, Role::Raw)][..]
        } else {
            &[(&own.recorded, Role::Sample), (&own.high, Role::High)]
        };
        for (column, role) in columns.iter().filter(|(column, role)| log.columns.has(column) && !has(*role)) {
            let name = if *role == Role::Sample { name } else { column.name };
            findings.warn(format!("The log has {name}, but the analyzers have no row for it, so it is not used."));
        }
    }
    for analyzer in analyzers {
        if let Some(name) = analyzer.unchecked() {
            findings
                .warn(format!("{name} has no zero and span checks, so its drift is neither corrected nor verified."));
        } else if analyzer.background.is_none() && analyzer.role == Role::Sample && log.route == Route::Dilute {
            findings.note(format!("{} has no background reading, so none is subtracted.", analyzer.name()));
        }
    }
    let is_co2_bagged = analyzers.iter().any(|analyzer| analyzer.gas == Gas::Co2 && analyzer.bag.is_some());
    if is_co2_bagged && analyzers.iter().any(|analyzer| analyzer.bag.is_none() && analyzer.dryer.is_some()) {
        findings
            .warn("With CO2 from a bag, removed water is corrected by its mean; 1065.659(a) asks for each sample's.");
    }
    let signals =
        analyzers.iter().map(|own| own.bag.is_none().then(|| log.readings(own)).transpose()).collect::<Result<_>>()?;
    // A low range that has no reading is over its range, and the high one is then used.
    for high in
        analyzers.iter().filter(|own| own.role == Role::High && log.column_of(own).name != own.gas.column().name)
    {
        log.columns.tolerate_holes(high.gas.column());
    }
    Ok(signals)
}
