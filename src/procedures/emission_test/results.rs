//! A test's outputs, tables and charts.

use super::cycle::Cycle;
use super::drift::interval_drift;
use super::interval::Interval;
use super::passes::Pass;
use super::species::{EMISSIONS, Emission, REPORTED, Reported};
use super::tables::{INTERVAL, SPECIES};
use crate::cfr::emissions::composite::Durations;
use crate::framework::prelude::*;
use crate::procedures::mass_and_work::brake_specific::{PER_WORK, warn_of_no_work};
use crate::procedures::mass_and_work::composite::{self, BY_DURATIONS, BY_TOTALS};
use crate::table::{Cell, Values};
use crate::vocabulary::exhaust::{DURATION, E, M, N_DEXH, N_EXH, W, WEIGHT, mass};
use crate::vocabulary::results::{ABSOLUTE, BEFORE, COMPOSITE_ERROR, DRIFT, M_BKGND, RATE, RELATIVE, TOTAL};
use crate::vocabulary::test_interval::{self, START, TIME};

const MASS_BEFORE: Var<Mass> = mass("m_uncor", "Mass without drift correction");

const OTHERS: [&Variable; 6] = [&W.0, &TOTAL.0, &RELATIVE.0, &ABSOLUTE.0, &RATE.0, &COMPOSITE_ERROR.0];
/// The rounded results, the brake-specific ones, the masses and the others.
pub const OUTPUTS: [&Variable; 3 * EMISSIONS + OTHERS.len()] = {
    let (mut outputs, mut index) = ([OTHERS[0]; 3 * EMISSIONS + OTHERS.len()], 0);
    while index < outputs.len() {
        let own = &REPORTED[index % EMISSIONS];
        outputs[index] = match index / EMISSIONS {
            0 => &own.rounded.0,
            1 => &own.specific.0,
            2 => &own.mass.0,
            _ => OTHERS[index % EMISSIONS],
        };
        index += 1;
    }
    outputs
};

pub static BY_SPECIES: ResultTable = ResultTable::new(
    "species",
    "Before and after drift correction",
    &[&INTERVAL.0, &SPECIES.0, &MASS_BEFORE.0, &M.0, &BEFORE.0, &E.0, &DRIFT.0, &M_BKGND.0],
);
pub static BY_INTERVAL: ResultTable = ResultTable::new(
    "intervals",
    "Test intervals",
    &[&INTERVAL.0, &WEIGHT.0, &START.0, &DURATION.0, &W.0, &TOTAL.0, &ABSOLUTE.0, &RATE.0, &RELATIVE.0],
);

pub static SIDE_BY_SIDE: ResultTable = ResultTable::new(
    "raw",
    "Diluted and raw exhaust",
    &[
        &SPECIES.0,
        &mass("m_dilute", "Mass, from diluted exhaust").0,
        &mass("m_raw", "Mass, from raw exhaust").0,
        &E.like("e_dilute", "Result, from diluted exhaust").0,
        &E.like("e_raw", "Result, from raw exhaust").0,
        &DRIFT.like("difference", "Raw above diluted").symbol("").0,
    ],
);

/// A combined emission is given only beside its standard.
fn wanted<'a>(given: &'a Given) -> impl Iterator<Item = &'static Reported> + use<'a> {
    REPORTED.iter().filter(|reported| reported.emission.parts().len() == 1 || reported.emission.has_standard(given))
}

pub fn outputs(given: &Given, cycle: &Cycle, findings: &mut Findings) {
    let count = test_interval::INTERVALS.is(cycle.intervals.len() as f64);
    if cycle.per_work(&|_| Some(0.0)).is_none() && cycle.intervals.iter().all(|interval| interval.has_torque) {
        warn_of_no_work(findings);
    }
    for Reported { emission, name, mass, specific, .. } in wanted(given) {
        let masses = || cycle.intervals.iter().map(|interval| &interval.masses.corrected);
        let is_known: Vec<bool> = masses().map(|masses| masses.get(*emission).is_some()).collect();
        if is_known.contains(&true) && is_known.contains(&false) {
            findings.warn(format!("{name} is not measured in every interval, so it has no composite."));
        } else if cycle.is_clipped(*emission)
            && masses().any(|masses| masses.get(*emission) != masses.at_least_zero(*emission))
        {
            composite::note_negative_masses(findings);
        }
        match (&cycle.intervals[..], cycle.result(*emission)) {
            ([only], result) => {
                let masses = &only.masses.corrected;
                let own =
                    if cycle.is_clipped(*emission) { masses.at_least_zero(*emission) } else { masses.get(*emission) };
                findings.outputs(own.map(|own| mass.is(si(own))));
                if let Some((own, result)) = own.zip(result) {
                    findings.solve(&PER_WORK, specific.is(result), &[M.is(si(own)), W.is(si(only.work))]);
                }
            }
            (_, Some(result)) if cycle.durations == Durations::Varying => {
                findings.solve(&BY_DURATIONS, specific.is(result), &[count])
            }
            (_, Some(result)) => findings.solve(&BY_TOTALS, specific.is(result), &[count]),
            (_, None) => {}
        }
        let part = |own: &Interval| {
            Some((own.name.clone(), own.masses.corrected.get(*emission).filter(|_| own.work > 0.0)? / own.work))
        };
        if cycle.intervals.len() > 1 {
            findings.compose(specific, cycle.intervals.iter().filter_map(part).collect());
        }
    }
    if let [only] = &cycle.intervals[..] {
        findings
            .outputs(only.has_torque.then(|| W.is(si(only.work))).into_iter().chain([TOTAL.is(si(only.total_flow))]));
    }
}

pub fn tables(given: &Given, cycle: &Cycle, carbon_errors: &[[Term; 3]], findings: &mut Findings) {
    let mut columns: Vec<(&'static Variable, Values)> =
        BY_SPECIES.columns.iter().map(|column| (*column, Values::default())).collect();
    for interval in &cycle.intervals {
        for Reported { emission, name, .. } in wanted(given) {
            let [before, Some(after)] = Pass::BOTH.map(|pass| interval.masses[pass].get(*emission)) else {
                continue;
            };
            let per_work = |mass: Option<f64>| mass.filter(|_| interval.work > 0.0).map(|mass| mass / interval.work);
            let drift = interval_drift(given, cycle, interval, *emission).filter(|_| *emission != Emission::Pm);
            let figures = [
                before,
                Some(after),
                per_work(before),
                per_work(Some(after)),
                drift,
                interval.backgrounds.get(*emission),
            ];
            let labels = [Cell::Number(interval.number as f64), Cell::Word(name)];
            let cells = labels.into_iter().chain(figures.map(|figure| figure.map_or(Cell::Blank, Cell::Number)));
            columns.iter_mut().zip(cells).for_each(|((_, values), cell)| values.push(cell));
        }
    }
    let is_several = cycle.intervals.len() > 1;
    columns.retain(|(variable, values)| {
        values.iter().any(|cell| cell != Cell::Blank) && (is_several || variable.name != INTERVAL.name)
    });
    findings.table_of_columns(&BY_SPECIES, columns);
    let row = |(index, interval): (usize, &Interval)| {
        let own = [
            INTERVAL.is(interval.number as f64),
            WEIGHT.is(interval.weighting_factor),
            START.is(si(if interval.is_of_means { f64::NAN } else { interval.start })),
            DURATION.is(si(interval.duration)),
            W.is(si(if interval.has_torque { interval.work } else { f64::NAN })),
            TOTAL.is(si(interval.total_flow)),
        ];
        own.into_iter().chain(carbon_errors.get(index).into_iter().flatten().copied())
    };
    if is_several {
        findings.table(&BY_INTERVAL, cycle.intervals.iter().enumerate().map(row));
    }
}

/// Each emission by diluted and by raw sampling.
pub fn side_by_side(dilute: &Cycle, raw: &Cycle, findings: &mut Findings) {
    let total = |cycle: &Cycle, emission| {
        cycle
            .intervals
            .iter()
            .map(|own| Some(cycle.weight(own) * own.masses.corrected.get(emission)?))
            .sum::<Option<f64>>()
    };
    let row = |Reported { emission, name, .. }: &Reported| {
        let [of_dilute, of_raw] = [total(dilute, *emission)?, total(raw, *emission)?];
        let only = |mass: f64| (dilute.intervals.len() == 1).then(|| mass / dilute.weight(&dilute.intervals[0]));
        let difference = (of_dilute != 0.0).then(|| of_raw / of_dilute - 1.0);
        let figures = [only(of_dilute), only(of_raw), dilute.result(*emission), raw.result(*emission), difference];
        Some([Cell::Word(name)].into_iter().chain(figures.map(|own| own.map_or(Cell::Blank, Cell::Number))).collect())
    };
    findings
        .table_of_cells(&SIDE_BY_SIDE, REPORTED.iter().filter(|own| own.emission.parts().len() == 1).filter_map(row));
    findings.note(
        "The results and the standards are those of the diluted exhaust. Raw exhaust is beside them, in its own table.",
    );
}

pub fn charts(cycle: &Cycle, findings: &mut Findings) {
    if cycle.intervals[0].is_of_means {
        return;
    }
    type Trace<'a> = &'a dyn Fn(&Interval) -> Option<&Vec<(f64, f64)>>;
    let mut plot = |title: String, variable: &'static Variable, trace: Trace| {
        let mut plot = Plot::new(title, &TIME, variable);
        for (index, interval) in cycle.intervals.iter().enumerate() {
            // There are four colours, and more names than that would not tell the lines apart.
            let label = if cycle.intervals.len() <= 4 { interval.name.as_str() } else { "" };
            plot.series.extend(
                trace(interval).map(|points| Series::new(Style::Line, label, points.iter().copied()).coloured(index)),
            );
        }
        if !plot.series.is_empty() {
            findings.plot(plot);
        }
    };
    let flow = if cycle.intervals[0].is_dilute { &N_DEXH } else { &N_EXH };
    let title = match cycle.intervals.iter().map(|interval| interval.traces.stride).max() {
        Some(samples @ 2..) => format!("{}, as means of up to {samples} samples", flow.label),
        _ => flow.label.to_owned(),
    };
    plot(title, flow, &|interval| Some(&interval.traces.flow));
    for emission in [Emission::Nox, Emission::Co, Emission::Thc, Emission::Co2, Emission::Ch4, Emission::N2o] {
        let Reported { name, mass, .. } = emission.reported();
        plot(format!("Cumulative mass of {name}"), mass, &|interval| {
            interval.traces.masses.get(interval.traced.iter().position(|own| *own == emission)?)
        });
    }
}
