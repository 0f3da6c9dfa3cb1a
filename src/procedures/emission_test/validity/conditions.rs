//! A condition that must hold over a test interval, with its least, mean and greatest value.

use crate::cfr::statistics::extremes;
use crate::framework::Case;
use crate::framework::prelude::*;
use crate::procedures::emission_test::sources::Sources;
use crate::procedures::emission_test::tables::INTERVAL;
use crate::table::Cell;
use crate::units::{Unit, shortest};

const FIGURE: Var<f64> = Var::new("", "", &kind::ANY).digits(5);
pub static CONDITIONS: ResultTable = ResultTable::new(
    "conditions",
    "Conditions of the test",
    &[
        &INTERVAL.0,
        &Var::count("condition", "Condition").symbol("").0,
        &FIGURE.like("minimum", "Minimum").symbol("").0,
        &FIGURE.like("mean", "Mean").symbol("").0,
        &FIGURE.like("maximum", "Maximum").symbol("").0,
        &Var::count("unit", "Unit").symbol("").0,
        &Var::count("limit", "Limit").symbol("").0,
        &Var::count("verdict", "Verdict").symbol("").0,
    ],
);

struct Condition {
    interval: Option<usize>,
    name: &'static str,
    /// In `unit`.
    spread: [f64; 3],
    unit: &'static str,
    limit: String,
    verdict: &'static str,
}

#[derive(Default)]
pub struct Conditions(Vec<Condition>);

/// One interval's readings of a quantity, in SI.
pub struct Readings<'a> {
    pub sources: &'a Sources<'a>,
    pub variable: &'static Variable,
    pub values: Vec<f64>,
}

impl<'a> Readings<'a> {
    /// From the log's column, or else the input. With neither, the criterion is listed as not checked.
    pub fn of(
        sources: &'a Sources,
        variable: &'static Variable,
        criterion: Criterion,
        findings: &mut Findings,
    ) -> Option<Self> {
        let found = Self::maybe(sources, variable);
        if found.is_none() {
            findings.not_checked(criterion, lacking(sources, variable));
        }
        found
    }

    pub fn maybe(sources: &'a Sources, variable: &'static Variable) -> Option<Self> {
        if sources.log.columns.has_empty(variable) && !sources.place.reading.given.has(variable) {
            return Some(Self { sources, variable, values: vec![f64::NAN] });
        }
        sources.log.columns.tolerate_holes(variable);
        let typed = || sources.place.reading.given.term(variable).ok().map(|term| vec![term.si]);
        let values = sources.log.maybe(variable, &sources.span).map(|own| own.into_owned()).or_else(typed)?;
        Some(Self { sources, variable, values })
    }

    pub fn case(&self, criterion: Criterion) -> Case {
        criterion.named(format!("{}{}", criterion.name, self.sources.place.named(", ")))
    }

    /// Whether every sample has a reading. If not, the criterion is not shown.
    pub fn is_whole(&self, criterion: Criterion, findings: &mut Findings) -> bool {
        let is_whole = !self.values.is_empty() && !self.values.iter().any(|value| value.is_nan());
        if !is_whole {
            findings.not_shown(self.case(criterion), "a reading at every sample of the test interval");
        }
        is_whole
    }

    /// The value that is nearest to breaking the limit, or furthest beyond it.
    pub fn worst(&self, limit: Limit) -> f64 {
        let (low, high) = extremes(self.values.iter().copied());
        match limit {
            Limit::AtLeast(_) => low,
            Limit::Between(least, most) if low - least < most - high => low,
            Limit::PlusMinus(_) if -low > high => low,
            _ => high,
        }
    }
}

/// Why a quantity is not known, for a criterion that is not checked.
pub fn lacking(sources: &Sources, variable: &Variable) -> String {
    match sources.log.columns.spare_headings(variable) {
        headings if headings.is_empty() => format!("there is no {}", variable.name),
        headings => format!("there is no {}; choose its heading, which may be {headings}", variable.name),
    }
}

impl Conditions {
    /// Holds every reading to the limit.
    pub fn judge(&mut self, readings: &Readings, criterion: Criterion, limit: Limit, findings: &mut Findings) {
        if readings.is_whole(criterion, findings) {
            let is_met = findings.check(
                readings.case(criterion),
                Term { variable: readings.variable, si: readings.worst(limit) },
                limit,
            );
            self.list(readings, criterion, (limit, ""), Some(is_met));
        }
    }

    /// `remark` follows the limit. `is_met` is `None` where it was not judged.
    pub fn list(
        &mut self,
        readings: &Readings,
        criterion: Criterion,
        (limit, remark): (Limit, &str),
        is_met: Option<bool>,
    ) {
        let (measure, place) = (readings.variable.measure, readings.sources.place);
        let known: Vec<f64> = readings.values.iter().copied().filter(|value| !value.is_nan()).collect();
        if known.is_empty() {
            return;
        }
        let (unit, (low, high)) = (measure.units[0], extremes(known.iter().copied()));
        let express = |si: f64| measure.unit(unit).unwrap_or(Unit::ONE).express(si);
        let write = |si: f64| shortest(express(si), 6);
        let limit = match limit {
            Limit::AtMost(most) | Limit::Below(most) => format!("≤ {}", write(most)),
            Limit::AtLeast(least) => format!("≥ {}", write(least)),
            Limit::Between(least, most) => format!("{} to {}", write(least), write(most)),
            Limit::PlusMinus(size) => format!("± {}", write(size)),
        };
        self.0.push(Condition {
            interval: (!place.name.is_empty()).then_some(place.number),
            name: criterion.name,
            spread: [low, known.iter().sum::<f64>() / known.len() as f64, high].map(express),
            unit,
            limit: limit + remark,
            verdict: is_met.map_or("not judged", |is_met| if is_met { "pass" } else { "fail" }),
        });
    }

    pub fn table(&self, findings: &mut Findings) {
        let rows = self.0.iter().map(|own| {
            let interval = own.interval.map_or(Cell::Blank, |number| Cell::Number(number as f64));
            let words = [own.unit, &own.limit, own.verdict].map(Cell::Word);
            [&[interval, Cell::Word(own.name)], &own.spread.map(Cell::Number)[..], &words].concat()
        });
        findings.table_of_cells(&CONDITIONS, rows);
    }
}
