//! Analyzers' delays, suggested by cross-correlation. They change no result until they are accepted.

use super::analyzers::{Analyzer, Role, gas_of};
use super::inputs::Route;
use super::sources::Sources;
use super::tables::{ANALYZER_COLUMNS, ANALYZERS, SPECIES};
use crate::cfr::emissions::alignment;
use crate::framework::prelude::*;
use crate::support::const_list::ConstList;
use crate::table::Cell;
use crate::vocabulary::analyzer::DELAY;

/// Below this, a gas does not follow the load well enough to be timed by it.
const LEAST_CORRELATION: f64 = 0.5;

pub static SUGGESTED: ResultTable = ResultTable::new(
    "delays",
    "Suggested delays",
    &[
        &SPECIES.0,
        &DELAY.0,
        &DELAY.like("suggested", "Suggested delay").symbol("").digits(3).0,
        &Var::new("r", "Correlation of the changes", &kind::NUMBER).digits(3).0,
    ],
);
static ALIGNED_COLUMNS: [&Variable; ANALYZER_COLUMNS.len()] = {
    let (mut columns, mut index) = (ConstList::empty(&SPECIES.0), 0);
    while index < ANALYZER_COLUMNS.len() {
        columns.push(ANALYZER_COLUMNS[index].variable);
        index += 1;
    }
    columns.finish()
};
pub static ALIGNED: ResultTable = ResultTable::new("aligned", "Analyzers with the suggested delays", &ALIGNED_COLUMNS);

/// What the gases follow: the power that goes with a mole of exhaust, or else the flow.
fn cause(sources: &Sources) -> Vec<(f64, f64)> {
    let Sources { log, span, flows, .. } = sources;
    let mut shaft = log.shaft.as_ref().map(|own| own.points(&log.timeline, span, sources.place.reading));
    let least_flow = 0.1 * flows.metered.iter().sum::<f64>() / flows.metered.len() as f64;
    let at = |(row, flow): (usize, &f64)| {
        let per = if log.route == Route::Fuel { 1.0 } else { flow.max(least_flow) };
        (span.time[row], shaft.as_mut().map_or(*flow, |own| own.at(row).counted_power(false) / per))
    };
    span.rows.clone().zip(flows.metered.iter()).map(at).collect()
}

pub fn suggest(sources: &Sources, findings: &mut Findings) -> Result<()> {
    let (cause, time) = (cause(sources), sources.span.time);
    let mut found: Vec<(&Analyzer, Option<f64>, Option<f64>)> = Vec::new();
    for (analyzer, signal) in sources.analyzers.iter().zip(&sources.signals) {
        let Some(signal) = signal else { continue };
        let readings: Vec<_> = time.iter().copied().zip(signal.iter().copied()).filter(|own| !own.1.is_nan()).collect();
        let best = alignment::delay(&cause, &readings);
        let delay = best.filter(|own| own.1 >= LEAST_CORRELATION).map(|own| (own.0 * 10.0).round() / 10.0);
        found.push((analyzer, delay, best.map(|own| own.1)));
    }
    let (names, number) = (found.iter().map(|own| own.0.name()).collect::<Vec<_>>(), |own: Option<f64>| {
        own.map_or(Cell::Blank, Cell::Number)
    });
    let rows = found
        .iter()
        .zip(&names)
        .map(|((own, delay, r), name)| vec![Cell::Word(name), Cell::Number(own.delay()), number(*delay), number(*r)]);
    findings.table_of_cells(&SUGGESTED, rows);
    findings.note("A suggested delay is where a gas's changes follow the load's best. It stands in for the measured t50 of 1065.308, and is not used until it is accepted.");
    if found.iter().all(|own| own.1.is_none()) {
        findings.warn("No delay can be suggested, since no gas follows the load's changes closely.");
        return Ok(());
    }
    let rows = sources.place.reading.given.values(&ANALYZERS, &mut Findings::default(), |reading, _| {
        let own = (gas_of(reading)?, Role::of(reading)?);
        let delay = found.iter().find(|(analyzer, ..)| (analyzer.gas, analyzer.role) == own).and_then(|own| own.1);
        let cell =
            |column: &&Variable| delay.filter(|_| column.name == DELAY.name).map(Cell::Number).or(reading.cell(column));
        Ok(ALIGNED.columns.iter().map(|column| cell(column).unwrap_or(Cell::Blank)).collect())
    })?;
    findings.table_of_cells(&ALIGNED, rows);
    let accept = Handoff::new("Accept the suggested delays", "emission-test", &[], &[]).setting("delays", "given");
    findings.hand_off(accept.with_table(ANALYZERS.name, ALIGNED.name));
    Ok(())
}
