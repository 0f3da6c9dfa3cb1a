//! One emission's factors for regeneration and deterioration.

use super::pollutants::SPECIES;
use crate::cfr::standards::deterioration::{Kind, deteriorated};
use crate::framework::prelude::*;
use crate::table::Cell;
use crate::vocabulary::exhaust::{E, IN_GRAMS, specific};

pub const REGENERATION: Var<f64> =
    specific("AF", "Regeneration factor: UAF, or minus DAF").usually(-5.0 / 3.6e9, 5.0 / 3.6e9);
pub const TIMES: Var<f64> = Var::new("DF_times", "Multiplicative deterioration factor", &kind::NUMBER)
    .between(0.0, 1e3)
    .positive()
    .usually(0.5, 5.0);
pub const PLUS: Var<f64> = specific("DF_plus", "Additive deterioration factor").usually(-5.0 / 3.6e9, 5.0 / 3.6e9);
pub const RESULT: Var<f64> = specific("result", "Measured result, with no factor").symbol("e");
pub const FINAL: Var<f64> = specific("e_final", "With regeneration and deterioration");

/// As `compliance` takes them.
pub static FOR_COMPLIANCE: ResultTable = ResultTable::new(
    "results",
    "Results and their factors",
    &[&SPECIES.0, &RESULT.0, &REGENERATION.0, &TIMES.0, &PLUS.0],
);

static ADJUSTMENT: Equation =
    Equation::formula("1065.650(h)", r"($e$ + $AF$) \cdot $DF_times$ + $DF_plus$").in_units(IN_GRAMS);

#[derive(Clone, Copy, Default)]
pub struct Factors {
    pub regeneration: f64,
    pub times: Option<f64>,
    pub plus: Option<f64>,
}

impl Factors {
    pub fn read(reading: Reading, name: &str, findings: &mut Findings) -> Self {
        let (times, plus) = (reading.maybe(&TIMES), reading.maybe(&PLUS));
        if times.is_some_and(|factor| factor < 1.0) {
            findings.warn(format!("DF_times of {name} is below 1, so 1 is used, as in 1039.240(c)(2) and 1036.240."));
        }
        if plus.is_some_and(|factor| factor < 0.0) {
            findings.warn(format!("DF_plus of {name} is below 0, so 0 is used, as in 1039.240(c)(1) and 1036.240."));
        }
        Self { regeneration: reading.or_zero(&REGENERATION).si, times, plus }
    }

    pub fn deteriorates(&self) -> bool {
        self.times.is_some() || self.plus.is_some()
    }

    pub fn apply(&self, name: &str, result: f64, findings: &mut Findings) -> f64 {
        let at_least = |factor: Option<f64>, kind: Kind| factor.map_or(kind.least(), |own| own.max(kind.least()));
        let (times, plus) = (at_least(self.times, Kind::Multiplicative), at_least(self.plus, Kind::Additive));
        let value = deteriorated(result, self.regeneration, times, plus);
        let terms = [E.is(result), REGENERATION.is(self.regeneration), TIMES.is(times), PLUS.is(plus)];
        findings.worked_for(name, |findings| findings.step(&ADJUSTMENT, FINAL.is(value), &terms));
        value
    }

    /// A row of [`FOR_COMPLIANCE`].
    pub fn cells<'a>(&self, name: &'a str, result: Option<f64>) -> Vec<Cell<'a>> {
        let figures = [result, (self.regeneration != 0.0).then_some(self.regeneration), self.times, self.plus];
        [Cell::Word(name)].into_iter().chain(figures.map(|own| own.map_or(Cell::Blank, Cell::Number))).collect()
    }
}
